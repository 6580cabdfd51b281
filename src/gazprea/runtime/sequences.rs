//! Indexing and rearranging arrays, vectors and strings. An index counts from 1, or from -1 at the back.
//!
//! A vector is `'$vector'(Length, Array)`, where the array has room to spare, so that a push takes constant time on
//! average. Whatever reads an array reads a vector too. Prolog is only ever given arrays.

use super::{Result, character, integer, make_room, malformed};
use crate::engine::Machine;
use crate::gazprea::error::{Error, Kind};
use crate::term::{Heap, Term, Text, atoms};

const VECTOR: &str = "$vector";

/// The elements of an array or a vector.
#[derive(Clone, Copy)]
pub(super) struct Items {
    array: Term,
    pub length: usize,
}

impl Items {
    /// `None` for any other term.
    #[inline]
    pub fn of(heap: &Heap, term: Term) -> Option<Items> {
        match heap.functor(term) {
            None => (term == Term::NIL).then_some(Items { array: term, length: 0 }),
            Some(functor) if functor.name() == atoms::NIL => Some(Items { array: term, length: functor.arity() }),
            Some(_) => {
                let [length, array] = heap.parts(term, VECTOR)?;
                Some(Items { array, length: heap.args(array).len().min(length.as_int()?.try_into().ok()?) })
            }
        }
    }

    pub fn get(self, heap: &Heap, offset: usize) -> Option<Term> {
        (offset < self.length).then(|| heap.arg(self.array, offset))
    }

    pub fn iter(self, heap: &Heap) -> impl Iterator<Item = Term> + '_ {
        heap.args(self.array).take(self.length)
    }
}

pub(super) fn new_array(heap: &mut Heap, elements: &[Term]) -> Term {
    heap.callable(atoms::NIL, elements)
}

pub(super) fn new_vector(heap: &mut Heap, elements: &[Term]) -> Term {
    let array = new_array(heap, elements);
    heap.build(VECTOR, &[elements.len().into(), array])
}

/// Adds to a vector, in place.
pub(super) fn extend(machine: &mut Machine, vector: Term, added: &[Term]) -> Result<()> {
    let items = machine.heap.parts::<2>(vector, VECTOR).and(Items::of(&machine.heap, vector)).ok_or_else(malformed)?;
    let (mut array, length) = (items.array, items.length + added.len());
    if length > machine.heap.args(array).len() {
        make_room(machine, length.next_power_of_two())?;
        let mut larger: Vec<Term> = items.iter(&machine.heap).collect();
        larger.resize(length.next_power_of_two(), Term::NIL);
        array = new_array(&mut machine.heap, &larger);
        machine.heap.set_arg(vector, 1, array);
    }
    (items.length..).zip(added).for_each(|(offset, &item)| machine.heap.set_arg(array, offset, item));
    machine.heap.set_arg(vector, 0, length.into());
    Ok(())
}

/// The length of an array, a vector or a string.
pub(super) fn length_of(heap: &Heap, term: Term) -> Option<usize> {
    Items::of(heap, term).map(|items| items.length).or_else(|| heap.as_string(term).map(Text::char_count))
}

/// The elements of an array, a vector or a string.
pub(super) fn elements(heap: &Heap, term: Term) -> Option<Vec<Term>> {
    let letters = || heap.as_string(term).map(|text| text.chars().map(character).collect());
    Items::of(heap, term).map(|items| items.iter(heap).collect()).or_else(letters)
}

/// The place, from 0, of a slice's bound. It may be the length itself; one that was left out is the atom `*`.
fn bound_offset(bound: Term, length: usize, default: usize) -> Result<usize> {
    if bound.as_atom().is_some() {
        return Ok(default);
    }
    let index = integer(bound)?;
    let distance = index.unsigned_abs() as usize;
    let offset = if index < 0 { length.checked_sub(distance) } else { distance.checked_sub(1) };
    Ok(offset.filter(|&offset| offset <= length).ok_or_else(|| out_of_bounds(index, length))?)
}

fn element_offset(heap: &Heap, sequence: Term, index: Term) -> Result<usize> {
    let length = length_of(heap, sequence).ok_or_else(malformed)?;
    let offset = bound_offset(index, length, length)?;
    if offset < length { Ok(offset) } else { Err(out_of_bounds(integer(index)?, length).into()) }
}

#[cold]
fn out_of_bounds(index: i32, length: usize) -> Error {
    let error = Kind::Index.error(format!("the index {index} is outside an array of length {length}"));
    if index == 0 { error.help("indices start at 1") } else { error }
}

/// A string if `sequence` is one, and else an array, of the elements as `change` leaves them.
fn rearranged(machine: &mut Machine, sequence: Term, change: impl FnOnce(&mut Vec<Term>)) -> Result<Term> {
    let mut items = elements(&machine.heap, sequence).ok_or_else(malformed)?;
    change(&mut items);
    make_room(machine, items.len())?;
    if machine.heap.as_string(sequence).is_none() {
        return Ok(new_array(&mut machine.heap, &items));
    }
    Ok(machine.heap.string(&items.iter().filter_map(|letter| letter.as_atom()?.as_char()).collect::<String>()))
}

/// The sequence with other elements from an offset on: an array or a vector changed in place, or a new string.
fn overwritten(machine: &mut Machine, sequence: Term, first: usize, values: &[Term]) -> Result<Term> {
    let Some(Items { array, length }) = Items::of(&machine.heap, sequence) else {
        let overwrite =
            |letters: &mut Vec<Term>| letters.iter_mut().skip(first).zip(values).for_each(|(old, new)| *old = *new);
        return rearranged(machine, sequence, overwrite);
    };
    (first..length).zip(values).for_each(|(offset, &value)| machine.heap.set_arg(array, offset, value));
    Ok(sequence)
}

pub(super) fn range(machine: &mut Machine, [first, last]: [Term; 2]) -> Result<Term> {
    let range = integer(first)?..=integer(last)?;
    make_room(machine, range.size_hint().0)?;
    Ok(new_array(&mut machine.heap, &range.map(Term::from).collect::<Vec<_>>()))
}

pub(super) fn element(machine: &mut Machine, [sequence, index]: [Term; 2]) -> Result<Term> {
    let heap = &machine.heap;
    let offset = element_offset(heap, sequence, index)?;
    let element = match heap.as_string(sequence) {
        Some(text) => text.byte_offset(offset).and_then(|start| text[start..].chars().next()).map(character),
        None => Items::of(heap, sequence).and_then(|items| items.get(heap, offset)),
    };
    element.ok_or_else(malformed)
}

pub(super) fn replace(machine: &mut Machine, [sequence, index, value]: [Term; 3]) -> Result<Term> {
    overwritten(machine, sequence, element_offset(&machine.heap, sequence, index)?, &[value])
}

pub(super) fn slice(machine: &mut Machine, [sequence, first, end]: [Term; 3]) -> Result<Term> {
    let heap = &machine.heap;
    let length = length_of(heap, sequence).ok_or_else(malformed)?;
    let range = bound_offset(first, length, 0)?..bound_offset(end, length, length)?;
    let Some(items) = Items::of(heap, sequence) else {
        return rearranged(machine, sequence, |letters| *letters = letters.get(range).unwrap_or_default().to_vec());
    };
    make_room(machine, range.len())?;
    let part: Vec<Term> = range.filter_map(|offset| items.get(heap, offset)).collect();
    Ok(new_array(&mut machine.heap, &part))
}

pub(super) fn splice(machine: &mut Machine, [sequence, first, values]: [Term; 3]) -> Result<Term> {
    let heap = &machine.heap;
    let (length, values) = length_of(heap, sequence).zip(elements(heap, values)).ok_or_else(malformed)?;
    overwritten(machine, sequence, bound_offset(first, length, 0)?, &values)
}

pub(super) fn stride(machine: &mut Machine, [sequence, step]: [Term; 2]) -> Result<Term> {
    let step = usize::try_from(integer(step)?).ok().filter(|&step| step > 0);
    let step = step.ok_or_else(|| Kind::Stride.error("a stride must be positive"))?;
    rearranged(machine, sequence, |items| *items = items.iter().copied().step_by(step).collect())
}

pub(super) fn join(machine: &mut Machine, [left, right]: [Term; 2]) -> Result<Term> {
    if let Some((front, back)) = machine.heap.as_string(left).zip(machine.heap.as_string(right)) {
        make_room(machine, (front.len() + back.len()) / size_of::<Term>())?;
        let joined = [&front[..], &back[..]].concat();
        return Ok(machine.heap.string(&joined));
    }
    let back = elements(&machine.heap, right).ok_or_else(malformed)?;
    rearranged(machine, left, |items| items.extend(back))
}

pub(super) fn reverse(machine: &mut Machine, [sequence]: [Term; 1]) -> Result<Term> {
    rearranged(machine, sequence, |items| items.reverse())
}

/// The lengths of a sequence, of its first element, and so on; zeros once there is none.
pub(super) fn lengths(heap: &Heap, sequence: Term) -> impl Iterator<Item = usize> + '_ {
    let firsts = std::iter::successors(Some(sequence), |&outer| Items::of(heap, outer)?.get(heap, 0));
    firsts.map_while(|first| length_of(heap, first)).chain(std::iter::repeat(0))
}

pub(super) fn length(machine: &mut Machine, [sequence]: [Term; 1]) -> Result<Term> {
    length_of(&machine.heap, sequence).map(Term::from).ok_or_else(malformed)
}

pub(super) fn columns(machine: &mut Machine, [matrix]: [Term; 1]) -> Result<Term> {
    lengths(&machine.heap, matrix).nth(1).map(Term::from).ok_or_else(malformed)
}

pub(super) fn shape(machine: &mut Machine, [sequence, rank]: [Term; 2]) -> Result<Term> {
    let rank = u8::try_from(integer(rank)?).map_err(|_| malformed())?;
    let lengths: Vec<Term> = lengths(&machine.heap, sequence).take(rank.into()).map(Term::from).collect();
    Ok(new_array(&mut machine.heap, &lengths))
}
