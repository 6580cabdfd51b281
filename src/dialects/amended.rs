//! What the dialects' libraries share: the way back to the base, and the entries in which ISO and SWI-Prolog agree.

use crate::builtins::io::characters::read_atom;
use crate::builtins::io::reading::{self, Strictness};
use crate::database::{Definition, Module};
use crate::engine::{Args, Builtin, Exception, Machine, Step};
use crate::term::{Term, atoms, functors};

pub(super) type Ending = Result<Step, Exception>;

/// Ends a built-in that has checked or converted its arguments, by running the base's of the same name.
pub(super) fn base(machine: &mut Machine, args: Args) -> Ending {
    let database = &machine.database;
    match database.find_procedure(Module::KERNEL, args.functor).and_then(|id| database.procedure(id).definition) {
        Some(Definition::Builtin(id)) => { *machine.builtin(id) }.run(machine, args),
        _ => Err(Exception::existence("procedure", machine.heap.indicator(args.functor))),
    }
}

const GET_CHAR: &str = "Reads a character as an atom; end_of_file at the end.";
const READ: &str = "Reads a term up to its full stop, and throws any syntax error.";

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("get_char(-Char)", GET_CHAR, read_atom::<true>),
    Builtin::det("get_char(+Stream, -Char)", GET_CHAR, read_atom::<true>),
    Builtin::det("read(-Term)", READ, |machine, args| reading::read(machine, args, Strictness::Strict)),
    Builtin::det("read(+Stream, -Term)", READ, |machine, args| reading::read(machine, args, Strictness::Strict)),
];

/// The first argument of `compare/3`.
pub(super) fn check_order(machine: &Machine, order: Term) -> Result<(), Exception> {
    let is_order =
        order.is_var() || matches!(machine.expect_atom(order)?, atoms::LESS | atoms::EQUALS | atoms::GREATER);
    if is_order { Ok(()) } else { Err(Exception::domain("order", order)) }
}

/// The arguments of `keysort/2`.
pub(super) fn check_pairs(machine: &Machine, args: Args) -> Result<(), Exception> {
    let mut pairs = machine.expect_list(args[0])?;
    machine.heap.walk_list(args[1], |pair| pairs.extend((!pair.is_var()).then_some(pair)));
    let other = pairs.into_iter().find(|&pair| !machine.heap.has_functor(pair, functors::PAIR));
    other.map_or(Ok(()), |other| Err(Exception::expected("pair", other)))
}

/// For an argument that may be unbound, and must otherwise be an integer that is not negative.
pub(super) fn check_count(machine: &Machine, count: Term) -> Result<(), Exception> {
    if count.is_var() { Ok(()) } else { machine.expect_count(count).map(drop) }
}
