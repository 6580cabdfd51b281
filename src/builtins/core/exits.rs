//! Leaving a query or the program, and raising errors from a library.

use crate::database::Module;
use crate::engine::{Args, Builtin, Exception, Formal, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::term::{Stored, Term};

pub const TABLE: &[Builtin] = &[
    Builtin::det("halt", "Ends the program with status 0.", |_, _| Err(Exception::Halt(0))),
    Builtin::det("halt(+Status)", "Ends the program with this status.", exit),
    Builtin::det("exit(+Status)", "Ends the program with this status.", exit),
    Builtin::det("at_halt(:Goal)", "Has Goal called when the program ends, before those given earlier.", at_halt)
        .library(),
    Builtin::det("abort", "Throws the atom abort, which ends the query without a message.", |_, _| {
        Err(Exception::Throw(Term::named("abort")))
    }),
    Builtin::det(
        "'$raise'(+Formal, ?Culprit)",
        "Raises an ISO error as a built-in would, with its usual number.",
        raise,
    ),
];

/// As the system does, it keeps the lowest eight bits.
fn exit(machine: &mut Machine, args: Args) -> Outcome {
    Err(Exception::Halt(machine.expect_integer(args[0])? as u8))
}

/// The goals of `at_halt/1`, oldest first.
#[derive(Default)]
pub struct LastGoals(pub Vec<(Stored, Module)>);

fn at_halt(machine: &mut Machine, args: Args) -> Outcome {
    machine.expect_callable(args[0])?;
    let goal = machine.heap.store(args[0]);
    machine.state::<LastGoals>().0.push((goal, args.module));
    Ok(true)
}

fn raise(machine: &mut Machine, args: Args) -> Outcome {
    let number = machine.usual_number(args[0]).unwrap_or(ErrorNumber::GENERAL);
    Err(Exception::from(Formal::Other(args[0])).numbered(number).about(args[1]))
}
