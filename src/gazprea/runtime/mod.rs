//! The private built-ins that a lowered program calls.
//!
//! Values are ordinary terms: `true`, a one-letter atom, an integer, a float, a string, `[](...)` and a struct's
//! compound. Most built-ins end in `Result, at(Start, End)`, the bytes of the source that an error points at.

mod arrays;
mod conversion;
mod operators;
mod text;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::error::{Error, Kind, Result};
use super::types::Struct;
use crate::diagnostic::Span;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::term::{Atom, Heap, Term, atoms};
pub use conversion::too_long;
pub use operators::{integer_operation, unequal_sizes};

/// What the built-ins share with the program that is running.
#[derive(Default)]
pub struct Running {
    pub structs: FxHashMap<Atom, Rc<Struct>>,
    /// The error that has stopped it.
    pub error: Option<Error>,
}

macro_rules! support {
    ($name:literal, $modes:literal, $summary:literal, $function:path) => {
        Builtin::det(concat!("'$gaz_", $name, "'(", $modes, ", -Result, +Place)"), $summary, |machine, args| {
            let result = $function(machine, std::array::from_fn(|index| args[index]));
            finish(machine, args, result)
        })
    };
}

pub const TABLE: &[Builtin] = &[
    Builtin::det("'$gaz_cell'(+Value, -Cell)", "Makes the place of a variable that changes.", cell),
    Builtin::det("'$gaz_wrap'(+Integer, -Wrapped)", "Keeps the low 32 bits, with a sign.", operators::wrap),
    support!("zero", "+Type", "What a variable starts as.", conversion::zero),
    support!("fit", "+Value, +Type", "Copies a value, promoting and padding it.", conversion::fit),
    support!("cast", "+Value, +Type", "The operator as<Type>.", conversion::cast),
    support!("admit", "+Term, +Type", "Copies a term that has to be of the type already.", conversion::admit),
    support!("operate", "+Operator, +Left, +Right", "Applies an operator, element by element.", operators::operate),
    support!("equal", "+Left, +Right", "The operator ==.", operators::equal),
    support!("dot", "+Left, +Right, +Zero", "The operator ** on arrays.", operators::dot),
    support!("product", "+Left, +Right, +Zero", "The operator ** on matrices.", operators::product),
    support!("range", "+First, +Last", "The operator `..`.", arrays::range),
    support!("element", "+Array, +Index", "Indexes an array or a string.", arrays::element),
    support!("position", "+Array, +Index", "The argument that an index means.", arrays::position),
    support!("replace", "+String, +Index, +Character", "Changes one character.", arrays::replace),
    support!("slice", "+Array, +First, +End", "The elements from First to before End.", arrays::slice),
    support!("stride", "+Array, +Step", "The operator by.", arrays::stride),
    support!("join", "+Left, +Right", "The operator ||.", arrays::join),
    support!("reverse", "+Array", "The elements, backwards.", arrays::reverse),
    support!("length", "+Array", "How many elements or rows there are.", arrays::length),
    support!("columns", "+Matrix", "How long its rows are.", arrays::columns),
    support!("format", "+Value", "A value as std_output shows it.", text::format),
    support!("answer", "+Value, +Type", "A value as the prompt shows it.", text::answer),
];

#[inline]
fn finish(machine: &mut Machine, args: Args, result: Result<Term>) -> Outcome {
    match result {
        Ok(value) => Ok(machine.unify(args[args.len() - 2], value)),
        Err(error) => Err(stop(machine, error, args.last())),
    }
}

#[cold]
fn stop(machine: &mut Machine, mut error: Error, place: Term) -> Exception {
    let offsets = machine.heap.parts(place, "at").map(|offsets| offsets.map(|offset| machine.expect_count(offset)));
    if let Some([Ok(start), Ok(end)]) = offsets {
        error.span = Span::new(start, end);
    }
    machine.state::<Running>().error = Some(error);
    Exception::Throw(Term::named("gazprea_error"))
}

/// A cell written into the goal itself would be older than the query, and each change to it would be trailed.
fn cell(machine: &mut Machine, args: Args) -> Outcome {
    let cell = machine.heap.build("var", &[args[0]]);
    Ok(machine.unify(args[1], cell))
}

/// For a term that no checked program passes.
fn malformed() -> Error {
    Kind::Type.error("this is not a value of Gazprea")
}

fn character(letter: char) -> Term {
    Atom::from_char(letter).into()
}

fn integer(term: Term) -> Result<i32> {
    term.as_int().and_then(|value| i32::try_from(value).ok()).ok_or_else(malformed)
}

/// The length of an array; `None` for any other term.
fn array_length(heap: &Heap, term: Term) -> Option<usize> {
    match heap.functor(term) {
        Some(functor) => (functor.name() == atoms::NIL).then(|| functor.arity()),
        None => (term == Term::NIL).then_some(0),
    }
}

fn new_array(heap: &mut Heap, elements: &[Term]) -> Term {
    heap.callable(atoms::NIL, elements)
}

/// Checks that there is room for a value of so many cells, and for the vector that it is built from.
fn make_room(machine: &Machine, cells: usize) -> Result<()> {
    machine.reserve_cells(cells, 2).map_err(|_| Kind::Size.error("this value is too large for the memory limit"))
}
