//! The command line and the environment variables.

use rustc_hash::FxHashMap;

use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::term::Term;

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("argc(-Count)", "Counts the program's arguments, its own name included.", |machine, args| {
        let count = machine.state::<ProgramArguments>().0.len();
        Ok(machine.unify(args[0], count))
    }),
    Builtin::det("argv(+Index, -Argument)", "Gives an argument as a string, from 0, or with all their list.", argv),
    Builtin::det("getenv(+Name, -Value)", "Gives an environment variable as a string; fails if it is unset.", getenv),
    Builtin::det("setenv(+Name, +Value)", "Sets an environment variable, as getenv/2 sees it.", setenv),
];

/// The command line as `argv/2` sees it, as the machine's state. The first is the program.
#[derive(Default)]
pub struct ProgramArguments(pub Vec<String>);

/// What `setenv/2` has set. The process's own environment cannot safely change while other threads run.
#[derive(Default)]
struct Environment(FxHashMap<String, String>);

fn argv(machine: &mut Machine, args: Args) -> Outcome {
    let arguments = machine.state::<ProgramArguments>().0.clone();
    let strings: Vec<Term> = arguments.iter().map(|argument| machine.heap.string(argument)).collect();
    let value = match args[0].as_atom().map(|atom| atom.name()) {
        Some("all") => Some(machine.heap.list(&strings)),
        Some(_) => None,
        None => strings.get(machine.expect_count(args[0])?).copied(),
    };
    let note = || format!("give all, or an index below {}", strings.len());
    Ok(machine.unify(args[1], value.ok_or_else(|| Exception::domain("argument_index", args[0]).note(note()))?))
}

pub(super) fn environment_variable(machine: &Machine, name: &str) -> Option<String> {
    let own = machine.peek_state().and_then(|Environment(set)| set.get(name).cloned());
    own.or_else(|| Some(std::env::var_os(name)?.to_string_lossy().into_owned()))
}

fn getenv(machine: &mut Machine, args: Args) -> Outcome {
    let value = environment_variable(machine, machine.expect_text(args[0])?).map(|value| machine.heap.string(&value));
    Ok(value.is_some_and(|value| machine.unify(args[1], value)))
}

fn setenv(machine: &mut Machine, args: Args) -> Outcome {
    let name = machine.expect_text(args[0])?.to_owned();
    let value = match args[1].as_int() {
        Some(number) => number.to_string(),
        None => machine.expect_text(args[1])?.to_owned(),
    };
    machine.state::<Environment>().0.insert(name, value);
    Ok(true)
}
