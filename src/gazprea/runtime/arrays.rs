//! Indexing and rearranging arrays and strings. An index counts from 1, or from -1 at the back.

use super::{array_length, character, integer, make_room, malformed, new_array};
use crate::engine::Machine;
use crate::gazprea::error::{Error, Kind, Result};
use crate::term::{Heap, Term, Text};

fn length_of(heap: &Heap, sequence: Term) -> Result<usize> {
    array_length(heap, sequence).or_else(|| heap.as_string(sequence).map(Text::char_count)).ok_or_else(malformed)
}

/// The place, from 0, of an index. It may be the length itself.
fn offset(index: Term, length: usize) -> Result<usize> {
    let index = integer(index)?;
    let distance = index.unsigned_abs() as usize;
    let offset = if index < 0 { length.checked_sub(distance) } else { distance.checked_sub(1) };
    offset.filter(|&offset| offset <= length).ok_or_else(|| out_of_bounds(index, length))
}

fn element_offset(heap: &Heap, sequence: Term, index: Term) -> Result<usize> {
    let length = length_of(heap, sequence)?;
    let offset = offset(index, length)?;
    if offset < length { Ok(offset) } else { Err(out_of_bounds(integer(index)?, length)) }
}

#[cold]
fn out_of_bounds(index: i32, length: usize) -> Error {
    let error = Kind::Index.error(format!("the index {index} is outside an array of length {length}"));
    if index == 0 { error.help("indices start at 1") } else { error }
}

fn elements(heap: &Heap, sequence: Term) -> Vec<Term> {
    heap.as_string(sequence).map_or_else(|| heap.args(sequence).collect(), |text| text.chars().map(character).collect())
}

/// A string if `sequence` is one, and else an array, of the elements as `change` leaves them.
fn rearranged(machine: &mut Machine, sequence: Term, change: impl FnOnce(&mut Vec<Term>)) -> Result<Term> {
    let mut items = elements(&machine.heap, sequence);
    change(&mut items);
    make_room(machine, items.len())?;
    if machine.heap.as_string(sequence).is_none() {
        return Ok(new_array(&mut machine.heap, &items));
    }
    Ok(machine.heap.string(&items.iter().filter_map(|letter| letter.as_atom()?.as_char()).collect::<String>()))
}

pub(super) fn range(machine: &mut Machine, [first, last]: [Term; 2]) -> Result<Term> {
    let range = integer(first)?..=integer(last)?;
    make_room(machine, range.size_hint().0)?;
    Ok(new_array(&mut machine.heap, &range.map(Term::from).collect::<Vec<_>>()))
}

pub(super) fn element(machine: &mut Machine, [sequence, index]: [Term; 2]) -> Result<Term> {
    let offset = element_offset(&machine.heap, sequence, index)?;
    let Some(text) = machine.heap.as_string(sequence) else { return Ok(machine.heap.arg(sequence, offset)) };
    text.byte_offset(offset).and_then(|start| text[start..].chars().next()).map(character).ok_or_else(malformed)
}

pub(super) fn position(machine: &mut Machine, [array, index]: [Term; 2]) -> Result<Term> {
    Ok((element_offset(&machine.heap, array, index)? + 1).into())
}

pub(super) fn replace(machine: &mut Machine, [string, index, letter]: [Term; 3]) -> Result<Term> {
    let offset = element_offset(&machine.heap, string, index)?;
    rearranged(machine, string, |letters| letters[offset] = letter)
}

/// A bound that was left out is the atom `*`.
pub(super) fn slice(machine: &mut Machine, [sequence, first, end]: [Term; 3]) -> Result<Term> {
    let length = length_of(&machine.heap, sequence)?;
    let bound = |bound: Term, default| if bound.as_atom().is_some() { Ok(default) } else { offset(bound, length) };
    let (first, end) = (bound(first, 0)?, bound(end, length)?);
    rearranged(machine, sequence, |items| *items = items.get(first..end).unwrap_or_default().to_vec())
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
    let back = elements(&machine.heap, right);
    rearranged(machine, left, |items| items.extend(back))
}

pub(super) fn reverse(machine: &mut Machine, [sequence]: [Term; 1]) -> Result<Term> {
    rearranged(machine, sequence, |items| items.reverse())
}

pub(super) fn length(machine: &mut Machine, [sequence]: [Term; 1]) -> Result<Term> {
    length_of(&machine.heap, sequence).map(Term::from)
}

pub(super) fn columns(machine: &mut Machine, [matrix]: [Term; 1]) -> Result<Term> {
    machine.heap.args(matrix).next().map_or(Ok(0), |row| length_of(&machine.heap, row)).map(Term::from)
}
