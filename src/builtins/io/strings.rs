//! Reading runs of characters: up to a separator, to a length, or by the line.

use super::characters::code_term;
use super::ends::{self, Unit};
use crate::builtins::text::{lists, operands};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::streams::StreamId;
use crate::term::Term;

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("read_string(+Stream, ?Length, -String)", "Reads Length characters, or all that are left.", counted),
    Builtin::det(
        "read_string(+Stream, +Separators, ?Length, -String)",
        "Reads up to one of Separators, or end_of_line; fails at the end of Stream.",
        delimited,
    ),
    Builtin::det(
        "read_string(+Stream, +Separators, +Padding, -Separator, -String)",
        "Reads up to one of Separators and trims Padding; Separator is its code, or -1 at the end.",
        padded,
    ),
    Builtin::det("read_line(-String)", "Reads a line; fails at the end.", read_line).library(),
    Builtin::det("read_line(+Stream, -String)", "Reads a line from Stream; fails at its end.", read_line).library(),
    Builtin::det("read_line_to_string(+Stream, -String)", "Reads a line; end_of_file at the end.", line_to_string)
        .library(),
    Builtin::det("read_line_to_codes(+Stream, -Codes)", "Reads a line as codes; -1 at the end.", line_to_codes)
        .library(),
];

/// At most `limit` characters, and the separator that ended them, which is consumed too.
fn read_until(
    machine: &mut Machine,
    id: StreamId,
    separators: &str,
    limit: usize,
) -> Result<(String, Option<char>), Exception> {
    let (mut text, mut left) = (String::new(), limit);
    while left > 0 && machine.streams().peek(id)?.is_some() {
        let run = machine.streams().buffered(id).chars().take(left).take_while(|&letter| !separators.contains(letter));
        let (count, bytes) = run.fold((0, 0), |(count, bytes), letter| (count + 1, bytes + letter.len_utf8()));
        machine.reserve(2 * (text.len() + bytes))?;
        if count > 0 {
            text += &machine.streams().take(id, bytes);
            left -= count;
        } else if let Some(letter) = machine.streams().read_char(id)? {
            if separators.contains(letter) {
                return Ok((text, Some(letter)));
            }
            // A binary file has no text read ahead, and goes byte by byte.
            text.push(letter);
            left -= 1;
        }
    }
    if limit > 0 && text.is_empty() {
        ends::pass_end(machine, id)?;
    }
    Ok((text, None))
}

fn expect_separators(machine: &Machine, term: Term) -> Result<String, Exception> {
    match term.as_atom().map(|atom| atom.name()) {
        Some("end_of_line") => Ok("\n".to_owned()),
        Some("end_of_file") => Ok(String::new()),
        Some(_) => Err(Exception::domain("separators", term).note("give a string, end_of_line or end_of_file")),
        None => Ok(machine.expect_string(term)?.to_string()),
    }
}

fn expect_limit(machine: &Machine, length: Term) -> Result<usize, Exception> {
    if length.is_var() { Ok(usize::MAX) } else { machine.expect_count(length) }
}

fn deliver(machine: &mut Machine, text: &str, length: Term, result: Term) -> bool {
    let string = machine.heap.string(text);
    (!length.is_var() || machine.unify(length, text.chars().count())) && machine.unify(result, string)
}

fn counted(machine: &mut Machine, args: Args) -> Outcome {
    let (id, [length, result]) = ends::input(machine, args, Unit::Code)?;
    let (text, _) = read_until(machine, id, "", expect_limit(machine, length)?)?;
    Ok(deliver(machine, &text, length, result))
}

fn delimited(machine: &mut Machine, args: Args) -> Outcome {
    let (id, [separators, length, result]) = ends::input(machine, args, Unit::Code)?;
    let limit = expect_limit(machine, length)?;
    let (mut text, separator) = read_until(machine, id, &expect_separators(machine, separators)?, limit)?;
    let is_at_end = limit > 0 && text.is_empty() && separator.is_none();
    drop_return(&mut text, separators);
    Ok(!is_at_end && deliver(machine, &text, length, result))
}

/// A file's line ends are decoded already, but those of a string stream are not.
fn drop_return(text: &mut String, separators: Term) {
    if text.ends_with('\r') && separators == Term::named("end_of_line") {
        text.pop();
    }
}

fn padded(machine: &mut Machine, args: Args) -> Outcome {
    let (id, [separators, padding, found, result]) = ends::input(machine, args, Unit::Code)?;
    let (wanted, padding) = (expect_separators(machine, separators)?, machine.expect_text(padding)?.to_owned());
    while machine.streams().peek(id)?.is_some_and(|letter| padding.contains(letter)) {
        machine.streams().read_char(id)?;
    }
    let (mut text, separator) = read_until(machine, id, &wanted, usize::MAX)?;
    drop_return(&mut text, separators);
    let string = machine.heap.string(text.trim_end_matches(|letter| padding.contains(letter)));
    Ok(machine.unify(found, code_term(separator)) && machine.unify(result, string))
}

fn next_line(machine: &mut Machine, args: Args) -> Result<Option<String>, Exception> {
    let (id, [_]) = ends::input(machine, args, Unit::Text)?;
    let line = machine.streams().read_line(id)?;
    Ok(line.map(|line| line.trim_end_matches('\r').to_owned()))
}

fn read_line(machine: &mut Machine, args: Args) -> Outcome {
    let line = next_line(machine, args)?.map(|line| machine.heap.string(&line));
    Ok(line.is_some_and(|line| machine.unify(args.last(), line)))
}

fn line_to_string(machine: &mut Machine, args: Args) -> Outcome {
    let line = next_line(machine, args)?.map_or(Term::named("end_of_file"), |line| machine.heap.string(&line));
    Ok(machine.unify(args.last(), line))
}

fn line_to_codes(machine: &mut Machine, args: Args) -> Outcome {
    let codes = match next_line(machine, args)? {
        Some(line) => lists::spell_out(machine, &line, operands::Unit::Code)?,
        None => code_term(None),
    };
    Ok(machine.unify(args.last(), codes))
}
