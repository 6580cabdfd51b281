//! Values as text: `T` and `F`, reals as C's `%g`, arrays as `[1 2 3]`.

use super::conversion::described;
use super::sequences::Items;
use super::{Result, make_room, malformed};
use crate::diagnostic::shortened;
use crate::engine::Machine;
use crate::gazprea::lexer::ESCAPES;
use crate::gazprea::types::Type;
use crate::nesting;
use crate::syntax::general_float;
use crate::term::{Term, View};

const SIGNIFICANT_DIGITS: usize = 6;
const WIDEST_EXCERPT: usize = 60;

pub(super) fn format(machine: &mut Machine, [value]: [Term; 1]) -> Result<Term> {
    let mut text = String::new();
    write(machine, value, &Type::Nothing, &mut text)?;
    Ok(machine.heap.string(&text))
}

/// A line of its own, in which a struct has its fields' names.
pub(super) fn answer(machine: &mut Machine, [value, description]: [Term; 2]) -> Result<Term> {
    let mut text = String::new();
    write(machine, value, described(machine, description)?.base(), &mut text)?;
    Ok(machine.heap.string(&(text + "\n")))
}

/// The start of a value, for a message. `None` for a struct or a tuple, which only its type could spell.
pub(super) fn excerpt(machine: &Machine, value: Term) -> Option<String> {
    let base = if machine.heap.as_string(value).is_some() { Type::String(None) } else { Type::Nothing };
    let mut text = String::new();
    write_field(machine, value, &base, &mut text).ok()?;
    Some(shortened(text, WIDEST_EXCERPT))
}

/// `base` is the type of the value or of its elements, and matters only for a struct or a tuple.
fn write(machine: &Machine, value: Term, base: &Type, text: &mut String) -> Result<()> {
    let _level = nesting::enter()?;
    let heap = &machine.heap;
    if let Some(items) = Items::of(heap, value) {
        make_room(machine, text.len() / size_of::<Term>())?;
        text.push('[');
        for (index, element) in items.iter(heap).enumerate() {
            text.push_str(if index == 0 { "" } else { " " });
            write(machine, element, base, text)?;
        }
        text.push(']');
        return Ok(());
    }
    match (heap.view(value), base) {
        (View::Compound(_), Type::Tuple(members)) => {
            for (index, (ty, member)) in members.iter().zip(heap.args(value)).enumerate() {
                text.push_str(if index == 0 { "(" } else { ", " });
                write_field(machine, member, ty.base(), text)?;
            }
            text.push(')');
        }
        (View::Compound(_), Type::Struct(declared)) => {
            text.push_str(declared.name.name());
            for (index, ((name, ty), field)) in declared.fields.iter().zip(heap.args(value)).enumerate() {
                text.extend([if index == 0 { "(" } else { ", " }, name.name(), ": "]);
                write_field(machine, field, ty.base(), text)?;
            }
            text.push(')');
        }
        (View::Int(integer), _) => text.push_str(&integer.to_string()),
        (View::Float(real), _) => text.push_str(&general_float(real, SIGNIFICANT_DIGITS)),
        (View::String(string), _) => text.push_str(string),
        (View::Atom(atom), _) => text.push_str(match atom.name() {
            "true" => "T",
            "false" => "F",
            letter => letter,
        }),
        _ => return Err(malformed()),
    }
    Ok(())
}

/// Text is quoted in a struct or a tuple, where an empty string or a zero character would not be seen.
fn write_field(machine: &Machine, value: Term, base: &Type, text: &mut String) -> Result<()> {
    let quote = match base {
        Type::Character | Type::String(_) if Items::of(&machine.heap, value).is_some() => "",
        Type::Character => "'",
        Type::String(_) => "\"",
        _ => return write(machine, value, base, text),
    };
    let mut plain = String::new();
    write(machine, value, base, &mut plain)?;
    text.push_str(quote);
    for letter in plain.chars() {
        match ESCAPES.iter().find(|escape| escape.1 == letter) {
            Some(&(name, _)) if letter != '\'' || quote == "'" => text.extend(['\\', name]),
            _ => text.push(letter),
        }
    }
    text.push_str(quote);
    Ok(())
}
