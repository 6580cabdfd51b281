//! From one atomic type to another, and from one case to the other.

use super::lists::any_text;
use super::operands::{Kind, Spelling, Unit, any_character};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::syntax::parse_number;
use crate::term::{Number, Term};

const UPPER: &str = "Turns every letter to upper case.";
const LOWER: &str = "Turns every letter to lower case.";

pub const TABLE: &[Builtin] = &[
    Builtin::det("atom_string(?Atom, ?String)", "Converts between an atom and a string.", atom_string),
    Builtin::det(
        "number_string(?Number, ?String)",
        "Converts between a number and a string. Fails if String is not a number.",
        |machine, args| number_and_text(machine, args, [args[0], args[1]], Kind::String, |_| true),
    ),
    Builtin::det(
        "atom_number(?Atom, ?Number)",
        "Converts between an atom and a number. Fails if Atom is not a number.",
        |machine, args| number_and_text(machine, args, [args[1], args[0]], Kind::AnyToAtom, |_| true),
    )
    .library(),
    Builtin::det(
        "integer_atom(?Integer, ?Atom)",
        "Converts between an integer and an atom. Fails if Atom is not an integer.",
        |machine, args| number_and_text(machine, args, [args[0], args[1]], Kind::Atom, Number::is_integer),
    ),
    Builtin::det(
        "text_to_string(+Text, -String)",
        "Makes a string of an atom, a string, or a list of characters or codes.",
        text_to_string,
    ),
    Builtin::det("char_code(?Char, ?Code)", "Converts between a one-character atom and its code.", |machine, args| {
        character_and_code(machine, args, Kind::Atom)
    }),
    Builtin::det("char_int(?Char, ?Code)", "Converts between a one-character string and its code.", |machine, args| {
        character_and_code(machine, args, Kind::String)
    }),
    Builtin::det("string_upper(+Text, -String)", UPPER, |machine, args| {
        recase(machine, args, Kind::AnyToString, str::to_uppercase)
    }),
    Builtin::det("string_lower(+Text, -String)", LOWER, |machine, args| {
        recase(machine, args, Kind::AnyToString, str::to_lowercase)
    }),
    Builtin::det("upcase_atom(+Text, -Atom)", UPPER, |machine, args| {
        recase(machine, args, Kind::AnyToAtom, str::to_uppercase)
    })
    .library(),
    Builtin::det("downcase_atom(+Text, -Atom)", LOWER, |machine, args| {
        recase(machine, args, Kind::AnyToAtom, str::to_lowercase)
    })
    .library(),
];

fn atom_string(machine: &mut Machine, args: Args) -> Outcome {
    match Kind::Atom.read_if_bound(&machine.heap, args[0])? {
        Some(name) => Kind::String.unify(machine, args[1], &name),
        None => Kind::Atom.unify(machine, args[0], &Kind::String.read(&machine.heap, args[1])?),
    }
}

fn number_and_text(
    machine: &mut Machine,
    args: Args,
    [number, text]: [Term; 2],
    kind: Kind,
    is_wanted: fn(&Number) -> bool,
) -> Outcome {
    if (!number.is_var() || text.is_var()) && !is_wanted(&machine.expect_number(number)?) {
        return Err(Exception::expected("integer", number));
    }
    let Some(spelling) = kind.read_if_bound(&machine.heap, text)? else {
        return kind.unify(machine, text, &Spelling::of_atomic(&machine.heap, number)?);
    };
    let value = parse_number(&spelling, machine.database.conventions(args.module)).filter(is_wanted);
    Ok(value.map(|value| machine.heap.number(value)).is_some_and(|value| machine.unify(number, value)))
}

fn text_to_string(machine: &mut Machine, args: Args) -> Outcome {
    if machine.heap.as_number(args[0]).is_some() {
        return Err(Exception::expected("text", args[0]).help("number_string/2 converts a number"));
    }
    Kind::String.unify(machine, args[1], &any_text(machine, args[0])?)
}

fn character_and_code(machine: &mut Machine, args: Args, kind: Kind) -> Outcome {
    let (heap, character, code) = (&machine.heap, args[0], args[1]);
    let given = match Unit::Char.read(character) {
        None if heap.as_string(character).is_some() => any_character(heap, character),
        letter => letter,
    };
    if given.is_none() && !character.is_var() {
        return Err(Unit::Char.refusal(character));
    }
    if let Some(letter) = given.filter(|_| code.is_var()) {
        return Ok(machine.unify(code, letter));
    }
    if !heap.as_number(code).is_some_and(|number| number.is_integer()) {
        return Err(Exception::expected("integer", code));
    }
    let letter = Unit::Code.read(code).ok_or_else(|| Unit::Code.refusal(code))?;
    given.map_or_else(|| kind.unify(machine, character, letter.encode_utf8(&mut [0; 4])), |given| Ok(given == letter))
}

fn recase(machine: &mut Machine, args: Args, kind: Kind, change: fn(&str) -> String) -> Outcome {
    kind.unify(machine, args[1], &change(&kind.read(&machine.heap, args[0])?))
}
