//! Text as a list of characters or codes.

use super::operands::{Kind, Spelling, Unit, any_character, make_room};
use crate::engine::{Args, Builtin, Exception, Formal, Machine, Outcome};
use crate::syntax::{Conventions, Lexer, Token, TokenKind, parse_number};
use crate::term::{Heap, ListEnd, Number, Term, View};

const CHARS: &str = "Converts to and from a list of one-character atoms.";
const CODES: &str = "Converts to and from a list of character codes.";

pub const TABLE: &[Builtin] = &[
    Builtin::det("atom_chars(?Atom, ?Chars)", CHARS, |machine, args| {
        convert(machine, args, Kind::AnyToAtom, Unit::Char)
    })
    .library(),
    Builtin::det("atom_codes(?Atom, ?Codes)", CODES, |machine, args| {
        convert(machine, args, Kind::AnyToAtom, Unit::Code)
    })
    .library(),
    Builtin::det("string_chars(?String, ?Chars)", CHARS, |machine, args| {
        convert(machine, args, Kind::AnyToString, Unit::Char)
    }),
    Builtin::det("string_codes(?String, ?Codes)", CODES, |machine, args| {
        convert(machine, args, Kind::AnyToString, Unit::Code)
    }),
    Builtin::det("string_list(?String, ?Codes)", CODES, |machine, args| {
        convert(machine, args, Kind::String, Unit::Code)
    }),
    Builtin::det(
        "string_list(?String, ?List, +Format)",
        "Converts to and from a list of characters if Format is chars, and of codes if it is codes or utf8.",
        string_list,
    ),
    Builtin::det("number_chars(?Number, ?Chars)", CHARS, |machine, args| convert_number(machine, args, Unit::Char))
        .library(),
    Builtin::det("number_codes(?Number, ?Codes)", CODES, |machine, args| convert_number(machine, args, Unit::Code))
        .library(),
    Builtin::det("name(?Atomic, ?Codes)", "Converts to and from codes, which give a number if they spell one.", name),
];

pub fn spell_out(machine: &mut Machine, text: &str, unit: Unit) -> Result<Term, Exception> {
    spell_onto(machine, text, unit, Term::NIL)
}

pub fn spell_onto(machine: &mut Machine, text: &str, unit: Unit, tail: Term) -> Result<Term, Exception> {
    make_room(machine, text.len() * size_of::<[Term; 3]>())?;
    let mut letters = Vec::with_capacity(text.len());
    text.chars().for_each(|letter| letters.push(unit.make(letter)));
    Ok(machine.heap.list_with_tail(&letters, tail))
}

/// An atom, a string, or a list of characters or codes, but no number. An error is about the whole term.
pub fn expect_any_text(machine: &Machine, term: Term) -> Result<String, Exception> {
    let Some(items) = machine.heap.list_items(term) else {
        return match machine.heap.view(term) {
            // Its spelling leaves an atom free to be collected.
            View::Atom(_) => Ok(Spelling::of_atomic(&machine.heap, term)?.to_string()),
            _ => machine.expect_text(term).map(str::to_owned),
        };
    };
    let letter = |item| Unit::Code.read(item).or_else(|| Unit::Char.read(item));
    items.into_iter().map(letter).collect::<Option<_>>().ok_or_else(|| machine.wrong_type("text", term))
}

/// An atomic term, or a list of characters or codes.
pub fn any_text(machine: &Machine, term: Term) -> Result<Spelling, Exception> {
    if term != Term::NIL && machine.heap.uncons(term).is_none() {
        return Spelling::of(&machine.heap, term).ok_or_else(|| Exception::expected("text", term));
    }
    let letter = |item| any_character(&machine.heap, item).ok_or_else(|| Unit::Char.refusal(item));
    let text = machine.expect_list(term)?.into_iter().map(letter).collect::<Result<String, _>>()?;
    Ok(Spelling::Text(text.as_str().into()))
}

/// The text that a list spells, or `None` if it has a variable for an element or a tail.
pub fn read_list(heap: &Heap, list: Term, unit: Unit) -> Result<Option<String>, Exception> {
    let (mut text, mut is_complete, mut misfit) = (String::new(), true, None);
    let end = heap.walk_list(list, |item| match unit.read(item) {
        Some(letter) => text.push(letter),
        None if item.is_var() => is_complete = false,
        None => _ = misfit.get_or_insert(item),
    });
    match (misfit, end) {
        (Some(item), _) => Err(unit.refusal(item)),
        (None, ListEnd::Improper) => Err(Exception::expected("list", list)),
        (None, end) => Ok((is_complete && end == ListEnd::Nil).then_some(text)),
    }
}

/// A string will do for the list that it spells.
fn read_second(machine: &Machine, args: Args, unit: Unit) -> Result<Option<String>, Exception> {
    match machine.heap.as_string(args[1]) {
        Some(text) => Ok(Some(text.to_string())),
        None => read_list(&machine.heap, args[1], unit),
    }
}

fn convert(machine: &mut Machine, args: Args, kind: Kind, unit: Unit) -> Outcome {
    let Some(text) = kind.read_if_bound(&machine.heap, args[0])? else {
        let text = read_second(machine, args, unit)?.ok_or_else(Exception::instantiation)?;
        return kind.unify(machine, args[0], &text);
    };
    if let Some(other) = machine.heap.as_string(args[1]) {
        return Ok(**other == *text);
    }
    let list = spell_out(machine, &text, unit)?;
    Ok(machine.unify(args[1], list))
}

fn string_list(machine: &mut Machine, args: Args) -> Outcome {
    let unit = match machine.expect_atom(args[2])?.name() {
        "chars" => Unit::Char,
        "codes" | "utf8" | "bytes" | "octet" => Unit::Code,
        _ => return Err(Exception::domain("list_format", args[2]).help("the formats are chars, codes and utf8")),
    };
    convert(machine, args, Kind::String, unit)
}

fn convert_number(machine: &mut Machine, args: Args, unit: Unit) -> Outcome {
    let text = read_second(machine, args, unit)?;
    if !args[0].is_var() || text.is_none() {
        machine.expect_number(args[0])?;
    }
    let Some(text) = text else { return convert(machine, args, Kind::AnyToAtom, unit) };
    let Some(number) = read_number(&text, machine.database.conventions(args.module)) else {
        let error = Exception::from(Formal::Syntax("illegal_number".to_owned()));
        return Err(error.note("the characters do not spell a number"));
    };
    let number = machine.heap.number(number);
    Ok(machine.unify(args[0], number))
}

/// A number as the standard reads it here: layout and comments may come before it, but nothing after.
fn read_number(text: &str, conventions: Conventions) -> Option<Number> {
    let mut tokens = Lexer::new(text, 0, conventions).peekable();
    let sign = tokens.next_if(|token| matches!(token.kind, TokenKind::Name("-" | "+")));
    match (sign.map(|token| token.kind), tokens.next().filter(|token| token.span.end == text.len())?) {
        (Some(TokenKind::Name("-")), Token { kind: TokenKind::Number(number), .. }) => Some(number.negated()),
        (_, Token { kind: TokenKind::Number(number), .. }) => Some(number),
        _ => None,
    }
}

fn name(machine: &mut Machine, args: Args) -> Outcome {
    if !args[0].is_var() {
        return convert(machine, args, Kind::AnyToAtom, Unit::Code);
    }
    let text = read_second(machine, args, Unit::Code)?.ok_or_else(Exception::instantiation)?;
    let constant = match parse_number(&text, machine.database.conventions(args.module)) {
        Some(number) => machine.heap.number(number),
        None => Kind::Atom.make(machine, &text)?,
    };
    Ok(machine.unify(args[0], constant))
}
