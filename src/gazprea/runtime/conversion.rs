//! Making a value of a given type: zeros, promotions, casts, and the check of what Prolog has stored.
//!
//! Every array and struct that comes out is new.

use super::{Running, array_length, character, integer, make_room, malformed, new_array};
use crate::database::Module;
use crate::engine::Machine;
use crate::gazprea::error::{Error, Kind, Result};
use crate::gazprea::types::Type;
use crate::term::{Atom, Term, View};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Manner {
    /// Pads a short array and refuses a long one.
    Promotion,
    /// Pads or cuts.
    Cast,
    /// Takes nothing but the type itself, or an integer for a real.
    Admission,
}

pub fn too_long(given: usize, room: usize) -> Error {
    Kind::Size.error(format!("a value of length {given} does not fit a size of {room}"))
}

/// The type that a description such as `array(3, real)` stands for.
pub(super) fn described(machine: &Machine, mut description: Term) -> Result<Type> {
    let size = |size: Term| match size.as_int() {
        Some(size) => usize::try_from(size).map(Some).map_err(|_| Kind::Size.error("a size cannot be negative")),
        None => Ok(None),
    };
    let mut sizes = Vec::new();
    while let Some([length, element]) = machine.heap.parts(description, "array").filter(|_| sizes.len() < 2) {
        sizes.push(size(length)?);
        description = element;
    }
    let base = match machine.heap.parts(description, "string") {
        Some([bound]) => Some(Type::String(size(bound)?)),
        None => description.as_atom().and_then(|name| {
            let declared = || machine.peek_state::<Running>()?.structs.get(&name).cloned().map(Type::Struct);
            Type::primitive(name.name()).or_else(declared)
        }),
    };
    Ok(base.ok_or_else(malformed)?.with_sizes(&sizes))
}

pub(super) fn zero(machine: &mut Machine, [description]: [Term; 1]) -> Result<Term> {
    let ty = described(machine, description)?;
    make_room(machine, ty.cells())?;
    Ok(zero_of(machine, &ty))
}

pub(super) fn fit(machine: &mut Machine, [value, description]: [Term; 2]) -> Result<Term> {
    convert(machine, value, &described(machine, description)?, Manner::Promotion)
}

pub(super) fn cast(machine: &mut Machine, [value, description]: [Term; 2]) -> Result<Term> {
    convert(machine, value, &described(machine, description)?, Manner::Cast)
}

pub(super) fn admit(machine: &mut Machine, [value, description]: [Term; 2]) -> Result<Term> {
    let ty = described(machine, description)?;
    convert(machine, value, &ty, Manner::Admission).map_err(|_| {
        Kind::Type
            .error(format!("this variable no longer holds a value of type `{ty}`"))
            .note(format!("Prolog has set it to {}", machine.excerpt(value, Module::DEFAULT)))
            .help("assign it a whole new value")
    })
}

fn zero_of(machine: &mut Machine, ty: &Type) -> Term {
    match ty {
        Type::Boolean => false.into(),
        Type::Character => character('\0'),
        Type::Integer | Type::Nothing => 0.into(),
        Type::Real => machine.heap.float(0.0),
        Type::String(_) => machine.heap.string(""),
        Type::Array(element, size) => {
            let elements: Vec<Term> = (0..size.unwrap_or(0)).map(|_| zero_of(machine, element)).collect();
            new_array(&mut machine.heap, &elements)
        }
        Type::Struct(declared) => {
            let fields: Vec<Term> = declared.fields.iter().map(|(_, field)| zero_of(machine, field)).collect();
            machine.heap.compound(declared.name, &fields)
        }
    }
}

fn convert(machine: &mut Machine, value: Term, ty: &Type, manner: Manner) -> Result<Term> {
    match ty {
        Type::Array(element, size) => to_array(machine, value, element, *size, manner),
        Type::String(bound) => to_string(machine, value, *bound, manner),
        Type::Struct(declared) => {
            if machine.heap.shape(value) != Some((declared.name.name(), declared.fields.len())) {
                return Err(malformed());
            }
            make_room(machine, declared.fields.len())?;
            let fields = declared.fields.iter().enumerate();
            let fields = fields.map(|(index, (_, ty))| convert(machine, machine.heap.arg(value, index), ty, manner));
            let fields = fields.collect::<Result<Vec<Term>>>()?;
            Ok(machine.heap.compound(declared.name, &fields))
        }
        _ => to_scalar(machine, value, ty, manner),
    }
}

fn to_scalar(machine: &mut Machine, value: Term, ty: &Type, manner: Manner) -> Result<Term> {
    let (own, number) = match machine.heap.view(value) {
        View::Int(_) => (Type::Integer, f64::from(integer(value)?)),
        View::Float(real) => (Type::Real, real),
        View::Atom(atom) => match (atom.name(), atom.as_char()) {
            ("true", _) => (Type::Boolean, 1.0),
            ("false", _) => (Type::Boolean, 0.0),
            (_, letter) => (Type::Character, f64::from(u32::from(letter.ok_or_else(malformed)?))),
        },
        _ => return Err(malformed()),
    };
    Ok(match ty {
        _ if own == *ty => value,
        _ if manner != Manner::Cast && !own.promotes_to(ty) => return Err(malformed()),
        Type::Boolean => (number != 0.0).into(),
        Type::Character => character(char::from(number as i32 as u8)),
        Type::Real => machine.heap.float(number),
        _ if number.trunc() == f64::from(number as i32) => (number as i32).into(),
        _ => return Err(Kind::Math.error("this real is beyond the range of an integer")),
    })
}

fn to_string(machine: &mut Machine, value: Term, bound: Option<usize>, manner: Manner) -> Result<Term> {
    let letter = |term: Term| term.as_atom().and_then(Atom::as_char).ok_or_else(malformed);
    let text: String = match machine.heap.as_string(value) {
        Some(text) if bound.is_none_or(|bound| text.char_count() <= bound) => return Ok(value),
        Some(text) => text.chars().collect(),
        None if manner == Manner::Admission || array_length(&machine.heap, value).is_none() => return Err(malformed()),
        None => machine.heap.args(value).map(letter).collect::<Result<_>>()?,
    };
    let (length, room) = (text.chars().count(), bound.unwrap_or(usize::MAX));
    if length > room && manner != Manner::Cast {
        return Err(too_long(length, room));
    }
    Ok(machine.heap.string(&text.chars().take(room).collect::<String>()))
}

fn to_array(machine: &mut Machine, value: Term, element: &Type, size: Option<usize>, manner: Manner) -> Result<Term> {
    let heap = &machine.heap;
    let mut elements: Vec<Term> = match heap.as_string(value) {
        _ if array_length(heap, value).is_some() => heap.args(value).collect(),
        _ if manner == Manner::Admission => return Err(malformed()),
        Some(text) if element.is_scalar() => text.chars().map(character).collect(),
        _ => {
            let unknown = || Kind::Size.error("one value does not say how long the array is").help("give it a size");
            make_room(machine, size.ok_or_else(unknown)?)?;
            vec![value; size.unwrap_or(0)]
        }
    };
    let (given, size) = (elements.len(), size.unwrap_or(elements.len()));
    if given > size && manner != Manner::Cast || given < size && manner == Manner::Admission {
        return Err(too_long(given, size));
    }
    let widest = || elements.iter().filter_map(|&row| array_length(heap, row)).max();
    let element = match element {
        Type::Array(inner, None) => Type::Array(inner.clone(), widest()),
        other => other.clone(),
    };
    make_room(machine, element.cells().saturating_mul(size))?;
    elements.truncate(size);
    for place in &mut elements {
        *place = convert(machine, *place, &element, manner)?;
    }
    elements.resize_with(size, || zero_of(machine, &element));
    Ok(new_array(&mut machine.heap, &elements))
}
