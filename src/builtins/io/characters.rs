//! Input and output of single characters, codes and bytes.

use super::ends::{self, Unit};
use crate::engine::{Args, Builtin, Exception, Formal, Machine, Outcome};
use crate::term::{Atom, Term};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("get(-Code)", "Reads a character's code; -1 at the end.", read_code::<true>),
    Builtin::det("get(+Stream, -Code)", "Reads a character's code from Stream.", read_code::<true>),
    Builtin::det("get_code(-Code)", "Reads a character's code; -1 at the end.", read_code::<true>),
    Builtin::det("get_code(+Stream, -Code)", "Reads a character's code from Stream.", read_code::<true>),
    Builtin::det("peek_code(-Code)", "Looks at the next code, and leaves it there.", read_code::<false>),
    Builtin::det("peek_code(+Stream, -Code)", "Looks at the next code of Stream.", read_code::<false>),
    Builtin::det("get_char(-Char)", "Reads a character as a string; fails at the end.", get_char),
    Builtin::det("get_char(+Stream, -Char)", "Reads a character from Stream.", get_char),
    Builtin::det("peek_char(-Char)", "Looks at the next character, as an atom.", read_atom::<false>),
    Builtin::det("peek_char(+Stream, -Char)", "Looks at the next character of Stream.", read_atom::<false>),
    Builtin::det("get_byte(-Byte)", "Reads a byte; -1 at the end.", read_byte::<true>),
    Builtin::det("get_byte(+Stream, -Byte)", "Reads a byte from Stream.", read_byte::<true>),
    Builtin::det("peek_byte(-Byte)", "Looks at the next byte, and leaves it there.", read_byte::<false>),
    Builtin::det("peek_byte(+Stream, -Byte)", "Looks at the next byte of Stream.", read_byte::<false>),
    Builtin::det("unget(+Stream)", "Has the last character of Stream read again.", |machine, args| {
        let id = machine.expect_input_stream(args[0])?;
        machine.streams().unread(id).map(|()| true)
    }),
    Builtin::det("put(+Code)", "Writes the character with this code.", put_code),
    Builtin::det("put(+Stream, +Code)", "Writes the character with this code on Stream.", put_code),
    Builtin::det("put_code(+Code)", "Writes the character with this code.", put_code),
    Builtin::det("put_code(+Stream, +Code)", "Writes the character with this code on Stream.", put_code),
    Builtin::det("put_char(+Char)", "Writes an atom or string of one character.", put_char),
    Builtin::det("put_char(+Stream, +Char)", "Writes an atom or string of one character on Stream.", put_char),
    Builtin::det("put_byte(+Byte)", "Writes a byte.", put_byte),
    Builtin::det("put_byte(+Stream, +Byte)", "Writes a byte on Stream.", put_byte),
    Builtin::det("nl", "Ends the line.", nl),
    Builtin::det("nl(+Stream)", "Ends the line on Stream.", nl),
    Builtin::det("tab(+Count)", "Writes so many spaces; Count is evaluated.", tab).library(),
    Builtin::det("tab(+Stream, +Count)", "Writes so many spaces on Stream.", tab).library(),
];

/// Checks the output argument, and returns it with the next character.
fn next<const CONSUMES: bool>(
    machine: &mut Machine,
    args: Args,
    unit: Unit,
    check: fn(&Machine, Term) -> Result<(), Exception>,
) -> Result<(Term, Option<char>), Exception> {
    let (id, [result]) = ends::input(machine, args, unit)?;
    if !result.is_var() {
        check(machine, result)?;
    }
    let letter = if CONSUMES { machine.streams().read_char(id) } else { machine.streams().peek(id) }?;
    if CONSUMES && letter.is_none() {
        ends::pass_end(machine, id)?;
    }
    Ok((result, letter))
}

pub(super) fn code_term(letter: Option<char>) -> Term {
    letter.map_or(Term::from(-1), Term::from)
}

pub(super) fn char_of_code(code: i64) -> Option<char> {
    u32::try_from(code).ok().and_then(char::from_u32)
}

pub(super) fn expect_code(machine: &Machine, term: Term) -> Result<char, Exception> {
    char_of_code(machine.expect_integer(term)?).ok_or_else(|| Formal::Representation("character_code").into())
}

fn read_code<const CONSUMES: bool>(machine: &mut Machine, args: Args) -> Outcome {
    let (result, letter) = next::<CONSUMES>(machine, args, Unit::Code, |machine, given| {
        let code = machine.expect_integer(given)?;
        if code == -1 || char_of_code(code).is_some() {
            Ok(())
        } else {
            Err(Formal::Representation("in_character_code").into())
        }
    })?;
    Ok(machine.unify(result, code_term(letter)))
}

fn read_byte<const CONSUMES: bool>(machine: &mut Machine, args: Args) -> Outcome {
    let (result, letter) = next::<CONSUMES>(machine, args, Unit::Code, |_, given| match given.as_int() {
        Some(-1..=255) => Ok(()),
        _ => Err(Exception::expected("in_byte", given)),
    })?;
    Ok(machine.unify(result, code_term(letter)))
}

pub fn read_atom<const CONSUMES: bool>(machine: &mut Machine, args: Args) -> Outcome {
    let (result, letter) = next::<CONSUMES>(machine, args, Unit::Text, |_, given| match given.as_atom() {
        Some(atom) if atom.as_char().is_some() || atom.name() == "end_of_file" => Ok(()),
        _ => Err(Exception::expected("in_character", given)),
    })?;
    Ok(machine.unify(result, letter.map_or_else(|| Atom::new("end_of_file"), Atom::from_char)))
}

fn get_char(machine: &mut Machine, args: Args) -> Outcome {
    let (result, letter) =
        next::<true>(machine, args, Unit::Text, |machine, given| machine.expect_string(given).map(drop))?;
    let text = letter.map(|letter| machine.heap.string(letter.encode_utf8(&mut [0; 4])));
    Ok(text.is_some_and(|text| machine.unify(result, text)))
}

fn put_code(machine: &mut Machine, args: Args) -> Outcome {
    let (id, [code]) = ends::output(machine, args, Unit::Code)?;
    if machine.streams().stream(id)?.is_binary {
        return put_byte(machine, args);
    }
    let letter = expect_code(machine, code)?;
    machine.streams().write(id, letter.encode_utf8(&mut [0; 4])).map(|()| true)
}

fn put_char(machine: &mut Machine, args: Args) -> Outcome {
    let (id, [given]) = ends::output(machine, args, Unit::Text)?;
    let mut letters = machine.heap.as_text(given).unwrap_or_default().chars();
    let (Some(letter), None) = (letters.next(), letters.next()) else {
        return Err(Exception::expected("character", given));
    };
    machine.streams().write(id, letter.encode_utf8(&mut [0; 4])).map(|()| true)
}

fn put_byte(machine: &mut Machine, args: Args) -> Outcome {
    let (id, [given]) = ends::output(machine, args, Unit::Code)?;
    let byte = given.as_int().and_then(|value| u8::try_from(value).ok());
    machine.streams().write_byte(id, byte.ok_or_else(|| Exception::expected("byte", given))?).map(|()| true)
}

fn nl(machine: &mut Machine, args: Args) -> Outcome {
    let (id, []) = ends::output(machine, args, Unit::Text)?;
    machine.streams().write(id, "\n").map(|()| true)
}

fn tab(machine: &mut Machine, args: Args) -> Outcome {
    let (id, [expression]) = ends::output(machine, args, Unit::Text)?;
    let value = machine.evaluate(expression, args.module)?;
    let is_negative = value.is_integer() && value.is_negative();
    let value = machine.heap.number(value);
    let spaces = repeated(machine, ' ', if is_negative { 0 } else { machine.expect_count(value)? })?;
    machine.streams().write(id, &spaces).map(|()| true)
}

/// For a count that the program has picked.
pub(super) fn repeated(machine: &Machine, letter: char, count: usize) -> Result<String, Exception> {
    machine.reserve(count.saturating_mul(2 * letter.len_utf8()))?;
    Ok(letter.to_string().repeat(count))
}
