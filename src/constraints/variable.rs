//! What a marked variable carries: its *traits*, which a copy of it gets too, and its *waits*, which it does not.
//!
//! Both are flat records that no program can reach, so their fields are read unchecked.

use crate::term::{Attribute, Heap, Term, atoms};

/// The fields of the traits. A bound that is no integer is infinite.
pub const MIN: usize = 0;
pub const MAX: usize = 1;
pub const HOLES: usize = 2;
pub const IS_INTEGER: usize = 3;
/// `Module-Value` pairs, from `put_attr/3`.
pub const COPIED_ATTRIBUTES: usize = 4;

/// The waits have a list of watchers for each event, the newest first. Getting a value is every event at once.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Event {
    Value,
    /// Any change at all.
    Constrained,
    /// Being unified with another marked variable.
    Alias,
    Min,
    Max,
    Hole,
    Bounds,
}

pub const EVENTS: [Event; 7] =
    [Event::Value, Event::Constrained, Event::Alias, Event::Min, Event::Max, Event::Hole, Event::Bounds];

/// After those lists: `Name-Attribute` pairs, from `add_attribute/3`.
pub const PRIVATE_ATTRIBUTES: usize = EVENTS.len();

/// A flat record or array.
pub fn record(heap: &mut Heap, fields: &[Term]) -> Term {
    heap.compound(atoms::NIL, fields)
}

/// The fields of a record, dereferenced.
pub fn fields(heap: &Heap, record: Term) -> Vec<Term> {
    (0..heap.args(record).len()).map(|index| heap.deref(heap.field(record, index))).collect()
}

/// The first fields of a record, dereferenced.
#[inline(always)]
pub fn unpack<const COUNT: usize>(heap: &Heap, record: Term) -> [Term; COUNT] {
    std::array::from_fn(|index| heap.deref(heap.field(record, index)))
}

/// A field that is known to hold an integer that fits a cell.
#[inline(always)]
pub fn integer_at(heap: &Heap, record: Term, index: usize) -> i64 {
    heap.field(record, index).as_int().unwrap_or_default()
}

/// The cell of an integer that is known to fit one.
#[inline(always)]
pub fn cell(value: i64) -> Term {
    Term::small_int(value).unwrap_or_default()
}

/// The elements of a list that was built here.
pub fn elements(heap: &Heap, list: Term) -> impl Iterator<Item = Term> + '_ {
    let cell = |list: Term| (list != Term::NIL).then(|| heap.flat_pair(list));
    std::iter::successors(cell(list), move |&[_, rest]| cell(rest)).map(|[element, _]| element)
}

/// Of an unbound variable, which is marked if it was not.
pub fn traits(heap: &mut Heap, var: Term) -> Term {
    attribute(heap, var, Attribute::Copied, &[Term::NIL; COPIED_ATTRIBUTES + 1])
}

pub fn waits(heap: &mut Heap, var: Term) -> Term {
    attribute(heap, var, Attribute::Private, &[Term::NIL; PRIVATE_ATTRIBUTES + 1])
}

fn attribute(heap: &mut Heap, var: Term, which: Attribute, blank: &[Term]) -> Term {
    let var = heap.marked(heap.deref(var));
    if heap.attribute(var, which) == Term::NIL {
        let blank = record(heap, blank);
        heap.set_attribute(var, which, blank);
    }
    heap.attribute(var, which)
}

/// A field of the traits or the waits of any dereferenced term; `[]` if it has none.
pub fn peek(heap: &Heap, term: Term, which: Attribute, index: usize) -> Term {
    if term.is_var() && term.is_marked() { field_of(heap, heap.attribute(term, which), index) } else { Term::NIL }
}

/// The same, given the attribute.
#[inline(always)]
pub fn field_of(heap: &Heap, attribute: Term, index: usize) -> Term {
    if attribute == Term::NIL { Term::NIL } else { heap.field(attribute, index) }
}

/// Whether a dereferenced term is an unbound variable that can only be an integer.
pub fn has_domain(heap: &Heap, term: Term) -> bool {
    peek(heap, term, Attribute::Copied, IS_INTEGER) == Term::TRUE
}

/// Gives an unbound variable the domain of all integers, unless it has one. Returns what the term now is.
pub fn with_domain(heap: &mut Heap, term: Term) -> Term {
    let term = heap.deref(term);
    if term.is_var() && !has_domain(heap, term) {
        let traits = traits(heap, term);
        heap.set_field(traits, IS_INTEGER, Term::TRUE);
    }
    heap.deref(term)
}
