//! Making a value of a given type: zeros, promotions, casts, and what passes to and from Prolog.
//!
//! Every compound value that comes out is new. Where the type leaves a size open, that of a *model* is taken: the
//! value that the new one replaces. Without a model the value keeps its own.

use super::sequences::{Items, elements, extend, length_of, new_array, new_vector};
use super::{Descriptions, END_OF_INPUT, Result, Stop, character, integer, make_room, malformed};
use crate::database::Module;
use crate::engine::Machine;
use crate::gazprea::error::{Error, Kind};
use crate::gazprea::types::Type;
use crate::term::{Atom, Heap, Term, View};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Manner {
    /// Pads a short array and refuses a long one.
    Promotion,
    /// Pads or cuts.
    Cast,
    /// Takes nothing but the type itself, or an integer for a real, or a list for an array.
    Admission,
    /// Makes arrays of vectors.
    Export,
}

pub fn too_long(given: usize, room: usize) -> Error {
    Kind::Size.error(format!("a value of length {given} does not fit a size of {room}"))
}

pub fn wrong_length(given: usize, wanted: usize) -> Error {
    Kind::Size.error(format!("expected an array of length {wanted}, found one of length {given}"))
}

/// The type that an atom stands for, or `sized(Atom, Size...)` where only the run can tell some sizes.
pub(super) fn described(machine: &Machine, description: Term) -> Result<Type> {
    let mut parts = machine.heap.args(description);
    let key = parts.next().unwrap_or(description).as_atom();
    let ty = key.and_then(|key| machine.peek_state::<Descriptions>()?.0.get(&key)).ok_or_else(malformed)?;
    if !description.is_compound() {
        return Ok(ty.clone());
    }
    let mut sizes = ty.sizes();
    for (size, late) in sizes.iter_mut().zip(parts) {
        if let Some(late) = late.as_int() {
            *size = Some(usize::try_from(late).map_err(|_| Kind::Size.error("a size cannot be negative"))?);
        }
    }
    Ok(ty.base().clone().with_sizes(&sizes))
}

fn convert(
    machine: &mut Machine,
    [value, description]: [Term; 2],
    model: Option<Term>,
    manner: Manner,
) -> Result<Term> {
    let ty = described(machine, description)?;
    Converter { machine, manner }.value(value, &ty, model)
}

pub(super) fn zero(machine: &mut Machine, [description]: [Term; 1]) -> Result<Term> {
    let ty = described(machine, description)?;
    make_room(machine, ty.summary().cells)?;
    Ok(zero_of(&mut machine.heap, &ty, None))
}

pub(super) fn fit(machine: &mut Machine, operands: [Term; 2]) -> Result<Term> {
    convert(machine, operands, None, Manner::Promotion)
}

pub(super) fn refit(machine: &mut Machine, [value, description, old]: [Term; 3]) -> Result<Term> {
    convert(machine, [value, description], Some(old), Manner::Promotion)
}

pub(super) fn cast(machine: &mut Machine, operands: [Term; 2]) -> Result<Term> {
    convert(machine, operands, None, Manner::Cast)
}

pub(super) fn exact(machine: &mut Machine, operands: [Term; 2]) -> Result<Term> {
    convert(machine, operands, None, Manner::Admission)
}

pub(super) fn export(machine: &mut Machine, operands: [Term; 2]) -> Result<Term> {
    convert(machine, operands, None, Manner::Export)
}

/// A copy of any term that is a value of the type.
pub fn admitted(machine: &mut Machine, term: Term, ty: &Type) -> Option<Term> {
    Converter { machine, manner: Manner::Admission }.value(term, ty, None).ok()
}

pub(super) fn admit(machine: &mut Machine, [value, description]: [Term; 2]) -> Result<Term> {
    let ty = described(machine, description)?;
    admitted(machine, value, &ty).ok_or_else(|| {
        let error = Kind::Type.error(format!("this variable no longer holds a value of type `{ty}`"));
        let error = error.note(format!("Prolog has set it to {}", machine.excerpt(value, Module::DEFAULT)));
        error.help("assign it a whole new value").into()
    })
}

pub(super) fn push(machine: &mut Machine, [vector, item, description]: [Term; 3]) -> Result<Term> {
    let element = element_of(machine, description)?;
    Converter { machine, manner: Manner::Promotion }.grow(vector, vec![item], &element)
}

pub(super) fn append(machine: &mut Machine, [vector, items, description]: [Term; 3]) -> Result<Term> {
    let element = element_of(machine, description)?;
    let mut converter = Converter { machine, manner: Manner::Promotion };
    converter.grow(vector, converter.vector_items(items, &element)?, &element)
}

fn element_of(machine: &Machine, description: Term) -> Result<Type> {
    described(machine, description)?.element().cloned().ok_or_else(malformed)
}

/// An element or a field of a model.
fn part(heap: &Heap, model: Option<Term>, offset: usize) -> Option<Term> {
    match Items::of(heap, model?) {
        Some(items) => items.get(heap, offset),
        None => model.filter(|&record| offset < heap.args(record).len()).map(|record| heap.arg(record, offset)),
    }
}

/// The name of a struct's or a tuple's term, and the types of its arguments.
fn layout(ty: &Type) -> Option<(Atom, Vec<&Type>)> {
    match ty {
        Type::Struct(declared) => Some((declared.name, declared.fields.iter().map(|(_, field)| field).collect())),
        Type::Tuple(members) => Some((Atom::new("tuple"), members.iter().collect())),
        _ => None,
    }
}

fn zero_of(heap: &mut Heap, ty: &Type, model: Option<Term>) -> Term {
    let zero_of_part = |heap: &mut Heap, ty, offset| zero_of(heap, ty, part(heap, model, offset));
    if let Some((name, fields)) = layout(ty) {
        let fields: Vec<Term> =
            fields.into_iter().zip(0..).map(|(ty, offset)| zero_of_part(heap, ty, offset)).collect();
        return heap.compound(name, &fields);
    }
    match ty {
        Type::Boolean => false.into(),
        Type::Character => character('\0'),
        Type::Real => heap.float(0.0),
        Type::String(_) => heap.string(""),
        Type::Vector(_) => new_vector(heap, &[]),
        Type::Array(element, size) => {
            let size = size.or_else(|| length_of(heap, model?)).unwrap_or(0);
            let elements: Vec<Term> = (0..size).map(|offset| zero_of_part(heap, element, offset)).collect();
            new_array(heap, &elements)
        }
        _ => 0.into(),
    }
}

/// The type with the sizes that it leaves open taken from an array.
fn sized_like(heap: &Heap, ty: &Type, array: Option<Term>) -> Type {
    let Type::Array(element, size) = ty else { return ty.clone() };
    sized_like(heap, element, part(heap, array, 0)).array(size.or_else(|| length_of(heap, array?)))
}

/// Whether a value has as many dimensions as arrays of `element` have, as far as that shows.
fn is_array_of(heap: &Heap, value: Term, element: &Type) -> bool {
    match (Items::of(heap, value), element) {
        (None, _) => heap.as_string(value).is_some() && element.is_scalar(),
        (Some(items), Type::Array(inner, _)) => items.get(heap, 0).is_none_or(|first| is_array_of(heap, first, inner)),
        (Some(_), _) => true,
    }
}

struct Converter<'a> {
    machine: &'a mut Machine,
    manner: Manner,
}

impl Converter<'_> {
    fn value(&mut self, value: Term, ty: &Type, model: Option<Term>) -> Result<Term> {
        match ty {
            Type::Array(element, size) => {
                let size = size.or_else(|| length_of(&self.machine.heap, model?));
                let elements = self.elements(value, element, size, model)?;
                Ok(new_array(&mut self.machine.heap, &elements))
            }
            Type::Vector(element) => {
                let elements = self.vector_elements(self.vector_items(value, element)?, element, None)?;
                let make = if self.manner == Manner::Export { new_array } else { new_vector };
                Ok(make(&mut self.machine.heap, &elements))
            }
            Type::String(bound) => self.string(value, *bound),
            _ => match layout(ty) {
                Some((name, fields)) => self.record(value, name, &fields, model),
                None => self.scalar(value, ty),
            },
        }
    }

    fn record(&mut self, value: Term, name: Atom, fields: &[&Type], model: Option<Term>) -> Result<Term> {
        if self.machine.heap.shape(value) != Some((name.name(), fields.len())) {
            return Err(malformed());
        }
        make_room(self.machine, fields.len())?;
        let field = |(offset, ty): (usize, &&Type)| {
            let heap = &self.machine.heap;
            self.value(heap.arg(value, offset), ty, part(heap, model, offset))
        };
        let fields = fields.iter().enumerate().map(field).collect::<Result<Vec<Term>>>()?;
        Ok(self.machine.heap.compound(name, &fields))
    }

    fn scalar(&mut self, value: Term, ty: &Type) -> Result<Term> {
        let (own, number) = match self.machine.heap.view(value) {
            View::Int(_) => (Type::Integer, f64::from(integer(value)?)),
            View::Float(real) => (Type::Real, real),
            View::Atom(atom) => match (atom.name(), atom.as_char()) {
                ("true", _) => (Type::Boolean, 1.0),
                ("false", _) => (Type::Boolean, 0.0),
                (_, Some(END_OF_INPUT)) => (Type::Character, -1.0),
                (_, letter) => (Type::Character, f64::from(u32::from(letter.ok_or_else(malformed)?))),
            },
            _ => return Err(malformed()),
        };
        Ok(match ty {
            _ if own == *ty => value,
            _ if self.manner != Manner::Cast && !own.promotes_to(ty) => return Err(malformed()),
            Type::Boolean => (number != 0.0).into(),
            Type::Character => character(char::from(number as i32 as u8)),
            Type::Real => self.machine.heap.float(number),
            _ if number.trunc() == f64::from(number as i32) => (number as i32).into(),
            _ => return Err(Kind::Math.error("this real is beyond the range of an integer").into()),
        })
    }

    fn string(&mut self, value: Term, bound: Option<usize>) -> Result<Term> {
        let heap = &self.machine.heap;
        let letters = match heap.as_string(value) {
            Some(text) if bound.is_none_or(|bound| text.char_count() <= bound) => return Ok(value),
            None if self.manner == Manner::Admission => return Err(malformed()),
            _ => elements(heap, value).unwrap_or_else(|| vec![value]),
        };
        let room = bound.unwrap_or(usize::MAX);
        if letters.len() > room && self.manner != Manner::Cast {
            return Err(too_long(letters.len(), room).into());
        }
        let letter =
            |&item| self.scalar(item, &Type::Character)?.as_atom().and_then(Atom::as_char).ok_or_else(malformed);
        let text = letters.iter().take(room).map(letter).collect::<Result<String>>()?;
        Ok(self.machine.heap.string(&text))
    }

    /// The elements of a value as they are. Where one element is given, there are `copies` of it.
    fn spread(&self, value: Term, element: &Type, copies: Option<usize>) -> Result<Vec<Term>> {
        let heap = &self.machine.heap;
        if let Some(items) = Items::of(heap, value) {
            return Ok(items.iter(heap).collect());
        }
        if self.manner == Manner::Admission {
            return heap.list_items(value).ok_or_else(malformed);
        }
        if let Some(letters) = elements(heap, value).filter(|_| element.is_scalar()) {
            return Ok(letters);
        }
        let unknown = || Kind::Size.error("one value does not say how long the array is").help("give it a size");
        let copies = copies.ok_or_else(|| Stop::from(unknown()))?;
        make_room(self.machine, copies).map(|()| vec![value; copies])
    }

    /// The elements of an array. Rows whose length nothing else says are as long as the longest.
    fn elements(&mut self, value: Term, element: &Type, size: Option<usize>, model: Option<Term>) -> Result<Vec<Term>> {
        let mut elements = self.spread(value, element, size)?;
        let (given, size, heap) = (elements.len(), size.unwrap_or(elements.len()), &self.machine.heap);
        match self.manner {
            Manner::Admission if given != size => return Err(wrong_length(given, size).into()),
            Manner::Promotion if given > size => return Err(too_long(given, size).into()),
            _ => elements.truncate(size),
        }
        let element = match element {
            Type::Array(inner, None) if model.is_none() => {
                let width = |&row: &Term| length_of(heap, row).or_else(|| heap.list_items(row).map(|row| row.len()));
                Type::Array(inner.clone(), elements.iter().filter_map(width).max())
            }
            other => other.clone(),
        };
        make_room(self.machine, element.summary().cells.saturating_mul(size))?;
        for (offset, place) in elements.iter_mut().enumerate() {
            *place = self.value(*place, &element, part(&self.machine.heap, model, offset))?;
        }
        let heap = &mut self.machine.heap;
        elements.extend((given..size).map(|offset| zero_of(heap, &element, part(heap, model, offset))));
        Ok(elements)
    }

    /// What a value gives a vector, as it is. One of too few dimensions is one element.
    fn vector_items(&self, value: Term, element: &Type) -> Result<Vec<Term>> {
        let is_one = self.manner != Manner::Admission && !is_array_of(&self.machine.heap, value, element);
        if is_one { Ok(vec![value]) } else { self.spread(value, element, None) }
    }

    fn grow(&mut self, vector: Term, items: Vec<Term>, element: &Type) -> Result<Term> {
        let added = self.vector_elements(items, element, part(&self.machine.heap, Some(vector), 0))?;
        extend(self.machine, vector, &added).map(|()| vector)
    }

    /// Converts the elements of a vector, whose rows are as long as its `first`.
    fn vector_elements(&mut self, mut elements: Vec<Term>, element: &Type, first: Option<Term>) -> Result<Vec<Term>> {
        let element = sized_like(&self.machine.heap, element, first.or(elements.first().copied()));
        make_room(self.machine, element.summary().cells.saturating_mul(elements.len()))?;
        for place in &mut elements {
            *place = self.value(*place, &element, None)?;
        }
        Ok(elements)
    }
}
