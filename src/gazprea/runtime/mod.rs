//! The private built-ins that a lowered program calls.
//!
//! Values are ordinary terms: `true`, a one-letter atom, an integer, a float, a string, `[](...)`, `tuple(...)`, a
//! struct's compound, and a vector (see [`sequences`]). Most built-ins end in `Result, Site`, the number of the place
//! in the source that an error points at.

mod conversion;
mod faults;
mod input;
mod operators;
mod sequences;
mod text;

use rustc_hash::FxHashMap;

use super::error::{Error, Kind};
use super::types::Type;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::nesting::TooDeep;
use crate::term::{Atom, Term};
pub use conversion::{admitted, too_long, wrong_length};
pub use faults::{Fault, Site, Trace, is_exhaustion};
pub use operators::{integer_operation, unequal_sizes};

/// The types that lowered programs mention, by the atoms that stand for them.
#[derive(Default)]
pub struct Descriptions(FxHashMap<Atom, Type>);

impl Descriptions {
    /// The type as it is written, and marked if another is written alike.
    pub fn describe(&mut self, ty: &Type) -> Atom {
        let mut key = Atom::new(&ty.to_string());
        while self.0.entry(key).or_insert_with(|| ty.clone()) != ty {
            key = Atom::new(&format!("{key}+"));
        }
        key
    }
}

/// Why a built-in has no result.
pub enum Stop {
    Error(Error),
    /// An interrupt, or the failure of a stream.
    Exception(Exception),
}

type Result<T> = std::result::Result<T, Stop>;

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Error(error)
    }
}

impl From<Exception> for Stop {
    fn from(exception: Exception) -> Stop {
        Stop::Exception(exception)
    }
}

impl From<TooDeep> for Stop {
    fn from(error: TooDeep) -> Stop {
        Stop::Error(error.into())
    }
}

macro_rules! supports {
    ($($variant:ident $name:literal($($mode:literal),*) $summary:literal $function:path;)*) => {
        /// The built-ins that have a result and a site.
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Support { $($variant),* }

        impl Support {
            pub fn predicate(self) -> &'static str {
                match self { $(Support::$variant => concat!("$gaz_", $name)),* }
            }
        }

        pub const SUPPORTS: &[Builtin] = &[$(
            Builtin::det(concat!("'$gaz_", $name, "'(", $($mode, ", ",)* "-Result, +Site)"), $summary, |machine, args| {
                let result = $function(machine, std::array::from_fn(|index| args[index]));
                finish(machine, args, result)
            })
        ),*];
    };
}

supports! {
    Zero "zero"("+Type") "What a variable starts as." conversion::zero;
    Fit "fit"("+Value", "+Type") "Copies a value, promoting and padding it." conversion::fit;
    Refit "refit"("+Value", "+Type", "+Old") "The same, to the sizes that Old has." conversion::refit;
    Cast "cast"("+Value", "+Type") "The operator as<Type>." conversion::cast;
    Exact "exact"("+Value", "+Type") "Copies a value that has to have the type's sizes." conversion::exact;
    Admit "admit"("+Term", "+Type") "Copies a variable's value from Prolog." conversion::admit;
    Export "export"("+Value", "+Type") "Copies a value for Prolog." conversion::export;
    Push "push"("+Vector", "+Item", "+Type") "Adds one element to a vector, in place." conversion::push;
    Append "append"("+Vector", "+Items", "+Type") "The same for any number of them." conversion::append;
    Operate "operate"("+Operator", "+Left", "+Right") "Applies an operator, element by element." operators::operate;
    Equal "equal"("+Left", "+Right") "The operator ==." operators::equal;
    Dot "dot"("+Left", "+Right", "+Zero") "The operator ** on arrays." operators::dot;
    Product "product"("+Left", "+Right", "+Zero") "The operator ** on matrices." operators::product;
    Range "range"("+First", "+Last") "The operator `..`." sequences::range;
    Element "element"("+Array", "+Index") "Indexes an array or a string." sequences::element;
    Replace "replace"("+Array", "+Index", "+Value") "Changes one element." sequences::replace;
    Slice "slice"("+Array", "+First", "+End") "The elements from First to before End." sequences::slice;
    Splice "splice"("+Array", "+First", "+Values") "Changes the elements from First on." sequences::splice;
    Stride "stride"("+Array", "+Step") "The operator by." sequences::stride;
    Join "join"("+Left", "+Right") "The operator ||." sequences::join;
    Reverse "reverse"("+Array") "The elements, backwards." sequences::reverse;
    Length "length"("+Array") "How many elements or rows there are." sequences::length;
    Columns "columns"("+Matrix") "How long its rows are." sequences::columns;
    Shape "shape"("+Array", "+Rank") "Its length in each dimension." sequences::shape;
    Format "format"("+Value") "A value as std_output shows it." text::format;
    Answer "answer"("+Value", "+Type") "A value as the prompt shows it." text::answer;
    Read "read"("+Type") "The next value of std_input." input::read;
    StreamState "stream_state"() "How the last read ended." input::stream_state;
}

pub const TABLE: &[Builtin] = &[
    Builtin::det("'$gaz_cell'(+Value, -Cell)", "Makes the place of a `var` argument.", cell),
    Builtin::det("'$gaz_enter'(+Site)", "Notes a call, for the message of an error.", faults::enter),
    Builtin::det("'$gaz_leave'", "Notes that the latest call has returned.", faults::leave),
];

#[inline]
fn finish(machine: &mut Machine, args: Args, result: Result<Term>) -> Outcome {
    match result {
        Ok(value) => Ok(machine.unify(args[args.len() - 2], value)),
        Err(Stop::Error(error)) => Err(faults::raise(machine, error, args)),
        Err(Stop::Exception(exception)) => Err(exception),
    }
}

/// A cell written into the goal itself would be older than the query, and each change to it would be trailed.
fn cell(machine: &mut Machine, args: Args) -> Outcome {
    let cell = machine.heap.build("var", &[args[0]]);
    Ok(machine.unify(args[1], cell))
}

/// For a term that no checked program passes.
fn malformed() -> Stop {
    Kind::Type.error("this is not a value of Gazprea").into()
}

/// The character -1, as a byte has it. A read gives it at the end of the input.
const END_OF_INPUT: char = '\u{FF}';

fn character(letter: char) -> Term {
    Atom::from_char(letter).into()
}

fn integer(term: Term) -> Result<i32> {
    term.as_int().and_then(|value| i32::try_from(value).ok()).ok_or_else(malformed)
}

/// Checks that there is room for a value of so many cells, and for the vector that it is built from.
fn make_room(machine: &Machine, cells: usize) -> Result<()> {
    let too_large = |_| Kind::Size.error("this value is too large for the memory limit").into();
    machine.reserve_cells(cells, 2).map_err(too_large)
}
