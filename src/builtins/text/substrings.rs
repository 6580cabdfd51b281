//! The parts of a text, by position. Solutions are found one at a time, each with a look at the next.

use super::operands::{Kind, Spelling, Unit};
use super::positions::Positions;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::term::Term;

const SUBTEXT: &str = "Part is the Length characters of Text that have Before characters before them and After after.";

pub const TABLE: &[Builtin] = &[
    Builtin::det("atom_length(+Atom, -Length)", "Counts the characters of Atom.", |machine, args| {
        length(machine, args, Kind::Atom)
    }),
    Builtin::det("string_length(+String, -Length)", "Counts the characters of String.", |machine, args| {
        length(machine, args, Kind::String)
    }),
    Builtin::nondet("sub_atom(+Text, ?Before, ?Length, ?After, ?Part)", SUBTEXT, |machine, args| {
        subtext(machine, args, Kind::AnyToAtom)
    })
    .library(),
    Builtin::nondet("sub_string(+Text, ?Before, ?Length, ?After, ?Part)", SUBTEXT, |machine, args| {
        subtext(machine, args, Kind::AnyToString)
    }),
    Builtin::nondet("substring(+Text, ?Before, ?Length, ?After, ?Part)", SUBTEXT, |machine, args| {
        subtext(machine, args, Kind::String)
    }),
    Builtin::nondet(
        "substring(+String, ?Position, ?Length, ?Part)",
        "Part is the Length characters of String that start at Position, from 1.",
        substring_at,
    ),
    Builtin::det(
        "substring(+String, +Part, ?Position)",
        "Finds where Part first occurs in String, from 1, or tests that it occurs there.",
        first_place,
    ),
    Builtin::nondet(
        "string_code(?Position, +String, ?Code)",
        "Code is that of the character of String at Position, from 1.",
        string_code,
    ),
    Builtin::nondet(
        "string_char(?Position, +String, ?Char)",
        "Char is the character of String at Position, from 1.",
        |machine, args| character_at(machine, args, Unit::Char),
    ),
    Builtin::det(
        "get_string_code(+Position, +String, -Code)",
        "The same as string_code/3, but a Position outside String is an error.",
        |machine, args| code_within(machine, args[0], args[1], args[2]),
    ),
];

fn positions(machine: &mut Machine, term: Term, kind: Kind) -> Result<Positions, Exception> {
    let text = kind.read(&machine.heap, term)?;
    Positions::of(machine, text)
}

fn count_if_bound(machine: &Machine, term: Term) -> Result<Option<usize>, Exception> {
    if term.is_var() { Ok(None) } else { machine.expect_count(term).map(Some) }
}

fn length(machine: &mut Machine, args: Args, kind: Kind) -> Outcome {
    let count = match kind.read(&machine.heap, args[0])? {
        Spelling::Text(string) => string.char_count(),
        name => Positions::of(machine, name)?.count(),
    };
    if !args[1].is_var() && args[1].as_int().is_none() {
        machine.expect_count(args[1])?;
    }
    Ok(machine.unify(args[1], count))
}

/// Where a part lies: how many characters come before it, and how many it has.
type Place = (usize, usize);

/// What a call says about the part that it wants.
struct Wanted<'a> {
    before: Option<usize>,
    length: Option<usize>,
    after: Option<usize>,
    part: Option<&'a str>,
}

impl Wanted<'_> {
    /// The first place that fits and does not precede `from`.
    fn first_from(&self, text: &Positions, from: Place) -> Option<Place> {
        let total = text.count();
        let length = self.part.map(|part| part.chars().count()).or(self.length);
        let rest = |first: usize, second: usize| total.checked_sub(first)?.checked_sub(second);
        let place = match (self.before, length, self.after) {
            (Some(before), Some(length), _) => (before, length),
            (Some(before), None, Some(after)) => (before, rest(before, after)?),
            (None, Some(length), Some(after)) => (rest(length, after)?, length),
            (Some(before), None, None) => (before, from.1),
            (None, Some(length), None) => {
                let before = from.0 + usize::from(from.1 > length);
                (self.part.map_or(Some(before), |part| text.find(part, before))?, length)
            }
            (None, None, Some(after)) => {
                let before = from.0 + usize::from(from.1 > rest(from.0, after)?);
                (before, rest(before, after)?)
            }
            (None, None, None) if from.0 + from.1 > total => (from.0 + 1, 0),
            (None, None, None) => from,
        };
        let found = text.slice(place.0, place.1).filter(|_| place >= from)?;
        self.part.is_none_or(|part| part == found).then_some(place)
    }

    /// The place for this solution. If there is another after it, the built-in will be tried again.
    fn next(&self, machine: &mut Machine, args: Args, text: &Positions) -> Option<Place> {
        let unpack = |state: u64| ((state >> 32) as usize, state as u32 as usize);
        let (before, length) = args.retry.map(unpack).or_else(|| self.first_from(text, (0, 0)))?;
        if let Some((before, length)) = self.first_from(text, (before, length + 1)) {
            machine.retry_later(args, (before as u64) << 32 | length as u64);
        }
        Some((before, length))
    }
}

fn subtext(machine: &mut Machine, args: Args, kind: Kind) -> Outcome {
    let text = positions(machine, args[0], kind)?;
    let part = kind.read_if_bound(&machine.heap, args[4])?;
    let takes_negatives = kind != Kind::Atom && kind != Kind::String;
    if takes_negatives && args.as_slice()[1..4].iter().any(|count| count.as_int().is_some_and(i64::is_negative)) {
        return Ok(false);
    }
    let [before, length, after] = [1, 2, 3].map(|index| count_if_bound(machine, args[index]));
    let wanted = Wanted { before: before?, length: length?, after: after?, part: part.as_deref() };
    let Some((before, length)) = wanted.next(machine, args, &text) else { return Ok(false) };
    Ok(machine.unify(args[1], before)
        && machine.unify(args[2], length)
        && machine.unify(args[3], text.count() - before - length)
        && kind.unify(machine, args[4], text.slice(before, length).unwrap_or_default())?)
}

fn substring_at(machine: &mut Machine, args: Args) -> Outcome {
    let text = positions(machine, args[0], Kind::String)?;
    let part = Kind::String.read_if_bound(&machine.heap, args[3])?;
    let before = match count_if_bound(machine, args[1])? {
        Some(0) => return Err(Exception::domain("positive_integer", args[1])),
        position => position.map(|position| position - 1),
    };
    let wanted = Wanted { before, length: count_if_bound(machine, args[2])?, after: None, part: part.as_deref() };
    let Some((before, length)) = wanted.next(machine, args, &text) else { return Ok(false) };
    Ok(machine.unify(args[1], before + 1)
        && machine.unify(args[2], length)
        && Kind::String.unify(machine, args[3], text.slice(before, length).unwrap_or_default())?)
}

fn first_place(machine: &mut Machine, args: Args) -> Outcome {
    let (text, part) = (positions(machine, args[0], Kind::String)?, Kind::String.read(&machine.heap, args[1])?);
    let skipped = count_if_bound(machine, args[2])?.map_or(0, |position| position.saturating_sub(1));
    Ok(text.find(&part, skipped).is_some_and(|before| machine.unify(args[2], before + 1)))
}

fn string_code(machine: &mut Machine, args: Args) -> Outcome {
    // Older programs put the string first.
    if machine.heap.as_string(args[0]).is_some() {
        return code_within(machine, args[1], args[0], args[2]);
    }
    character_at(machine, args, Unit::Code)
}

fn character_at(machine: &mut Machine, args: Args, unit: Unit) -> Outcome {
    let text = positions(machine, args[1], Kind::AnyToString)?;
    let before = match count_if_bound(machine, args[0])? {
        None => {
            let part = unit.read(args[2]).map(String::from);
            let wanted = Wanted { before: None, length: Some(1), after: None, part: part.as_deref() };
            wanted.next(machine, args, &text).map(|(before, _)| before)
        }
        Some(position) => position.checked_sub(1),
    };
    let Some((before, letter)) = before.zip(before.and_then(|before| text.letter(before))) else { return Ok(false) };
    Ok(machine.unify(args[0], before + 1) && machine.unify(args[2], unit.make(letter)))
}

fn code_within(machine: &mut Machine, position: Term, string: Term, code: Term) -> Outcome {
    let text = positions(machine, string, Kind::String)?;
    match machine.expect_count(position)?.checked_sub(1).and_then(|before| text.letter(before)) {
        Some(letter) => Ok(machine.unify(code, letter)),
        None => Err(Exception::domain("string_index", position)
            .note(format!("positions go from 1 to the string's length, which is {}", text.count()))),
    }
}
