//! Calling grammar rules, and the mark of a matching clause where it has no meaning.

use crate::engine::{Args, Builtin, Exception, Machine, Step};
use crate::error_number::ErrorNumber;
use crate::expand::Expander;
use crate::expand::grammar::{self, phrase_goal};
use crate::term::Term;

pub const TABLE: &[Builtin] = &[
    Builtin::control("phrase(:Body, ?List)", "The grammar Body describes all of List.", phrase),
    Builtin::control(
        "phrase(:Body, ?Before, ?After)",
        "The grammar Body leads from Before to After: from a list to its rest, or from any state to another.",
        phrase,
    ),
    Builtin::det(
        "dcg_translate_rule(+Rule, -Clause)",
        "Gives the clause that a grammar rule stands for.",
        |machine, args| {
            if machine.expect_callable(args[0])?.shape() != ("-->", 2) {
                return Ok(false);
            }
            let clause = grammar::expand(&mut Expander::new(machine, args.module), args[0])?;
            Ok(machine.unify(args[1], clause))
        },
    )
    .library(),
    Builtin::det("'C'(?List, ?Terminal, ?Rest)", "List is [Terminal|Rest].", |machine, args| {
        let list = machine.heap.cons(args[1], args[2]);
        Ok(machine.unify(args[0], list))
    })
    .library(),
    Builtin::det(
        "-?->(:Body)",
        "At the start of a clause's body, makes its head match a call without binding the caller's variables.",
        |_, args| {
            Err(Exception::domain("goal", args[0])
                .numbered(ErrorNumber::CLAUSE_BODY)
                .note("-?-> can only start the body of a clause that is compiled, and not asserted"))
        },
    ),
];

fn phrase(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    let (body, start, end) = (args[0], args[1], args.get(2).unwrap_or(Term::NIL));
    if machine.heap.as_string(body).is_none() {
        machine.expect_callable(body)?;
    }
    if args.len() == 2 && machine.heap.as_string(start).is_some() {
        return Err(Exception::expected("list", start).help("turn the string into a list with string_codes/2"));
    }
    let goal = phrase_goal(&mut Expander::new(machine, args.module), body, start, end)?;
    Ok(Step::Call(goal, args.module))
}
