//! Joining texts, and splitting them again.

use std::fmt::Write;

use super::lists::{any_text, spell_out};
use super::operands::{Kind, Spelling, Unit, make_room};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::term::{Term, Text};

const CONCAT: &str = "Whole is Front followed by Back. Given only Whole, gives each way to cut it in two.";
const JOIN: &str = "Joins the atoms, strings and numbers of List.";
const JOIN_WITH: &str = "Joins the atoms, strings and numbers of List, with Separator between them.";

pub const TABLE: &[Builtin] = &[
    Builtin::nondet("atom_concat(?Front, ?Back, ?Whole)", CONCAT, |machine, args| {
        concat(machine, args, Kind::AnyToAtom)
    })
    .library(),
    Builtin::nondet("append_strings(?Front, ?Back, ?Whole)", CONCAT, |machine, args| {
        concat(machine, args, Kind::String)
    }),
    Builtin::nondet("string_concat(?Front, ?Back, ?Whole)", CONCAT, |machine, args| {
        concat(machine, args, Kind::AnyToString)
    }),
    Builtin::nondet("text_concat(?Front, ?Back, ?Whole)", CONCAT, text_concat).library(),
    Builtin::det("concat_atoms(+Front, +Back, -Atom)", "Joins two atoms.", |machine, args| {
        join_two(machine, args, Kind::Atom)
    }),
    Builtin::det("concat_strings(+Front, +Back, -String)", "Joins two strings.", |machine, args| {
        join_two(machine, args, Kind::String)
    }),
    Builtin::det("concat_atom(+List, -Atom)", JOIN, |machine, args| join(machine, args, Kind::Atom)),
    Builtin::det("concat_string(+List, -String)", JOIN, |machine, args| join(machine, args, Kind::String)),
    Builtin::det("atomics_to_string(+List, -String)", JOIN, |machine, args| join(machine, args, Kind::String)),
    Builtin::det("atomic_list_concat(+List, -Atom)", JOIN, |machine, args| join(machine, args, Kind::AnyToAtom))
        .library(),
    Builtin::det("join_string(+List, +Separator, -String)", JOIN_WITH, |machine, args| {
        machine.expect_text(args[1])?;
        join(machine, args, Kind::String)
    }),
    Builtin::det("atomics_to_string(+List, +Separator, -String)", JOIN_WITH, |machine, args| {
        join(machine, args, Kind::String)
    }),
    Builtin::det(
        "atomic_list_concat(?List, +Separator, ?Atom)",
        "Joins List with Separator between its elements, or splits Atom at each Separator.",
        join_or_split,
    )
    .library(),
    Builtin::det("concat_atom(?List, +Separator, ?Atom)", "An older name for atomic_list_concat/3.", join_or_split)
        .library(),
    Builtin::det(
        "split_string(+String, +Separators, +Padding, -Parts)",
        "Splits String at each of the characters Separators, and strips the characters Padding from the parts.",
        split_string,
    )
    .details(
        "Where a character is both, a run of them separates as one, and not at all at either end.
    [eclipse 1]: split_string(\"a, b,, c\", \",\", \" \", Parts).

    Parts = [\"a\", \"b\", \"\", \"c\"]
    yes.",
    ),
];

fn join_two(machine: &mut Machine, args: Args, kind: Kind) -> Outcome {
    let (front, back) = (kind.read(&machine.heap, args[0])?, kind.read(&machine.heap, args[1])?);
    make_room(machine, 2 * (front.len() + back.len()))?;
    kind.unify(machine, args[2], &[&*front, &*back].concat())
}

fn concat(machine: &mut Machine, args: Args, kind: Kind) -> Outcome {
    if !args[0].is_var() && !args[1].is_var() {
        return join_two(machine, args, kind);
    }
    let whole = kind.read(&machine.heap, args[2])?;
    let [front, back] = [0, 1].map(|index| kind.read_if_bound(&machine.heap, args[index]));
    let Some((front, back)) = cut(machine, args, &whole, [front?, back?]) else { return Ok(false) };
    Ok(kind.unify(machine, args[0], front)? && kind.unify(machine, args[1], back)?)
}

/// Cuts `whole` after a known front or before a known back, or else at each place in turn.
fn cut<'a>(
    machine: &mut Machine,
    args: Args,
    whole: &'a str,
    ends: [Option<Spelling>; 2],
) -> Option<(&'a str, &'a str)> {
    let offset = match ends {
        [Some(front), _] => whole.starts_with(&*front).then(|| front.len())?,
        [_, Some(back)] => whole.strip_suffix(&*back)?.len(),
        [None, None] => {
            let offset = args.retry.unwrap_or(0) as usize;
            if let Some(letter) = whole.get(offset..)?.chars().next() {
                machine.retry_later(args, (offset + letter.len_utf8()) as u64);
            }
            offset
        }
    };
    whole.split_at_checked(offset)
}

/// Results are strings if an argument is one, else lists if an argument is one, and else atoms.
fn text_concat(machine: &mut Machine, args: Args) -> Outcome {
    let (heap, given) = (&machine.heap, args.as_slice());
    let has_string = given.iter().any(|&term| heap.as_string(term).is_some());
    let element = given.iter().find_map(|&term| heap.uncons(term)).filter(|_| !has_string);
    let unit = element.map(|[first, _]| if first.as_int().is_some() { Unit::Code } else { Unit::Char });
    let kind = if has_string { Kind::AnyToString } else { Kind::AnyToAtom };
    let unify = |machine: &mut Machine, term: Term, text: &str| match unit {
        _ if !term.is_var() => Ok(*any_text(machine, term)? == *text),
        Some(unit) => spell_out(machine, text, unit).map(|list| machine.unify(term, list)),
        None => kind.unify(machine, term, text),
    };
    let [front, back] = [0, 1].map(|index| (!args[index].is_var()).then(|| any_text(machine, args[index])).transpose());
    match [front?, back?] {
        [Some(front), Some(back)] => unify(machine, args[2], &[&*front, &*back].concat()),
        ends => {
            let whole = any_text(machine, args[2])?;
            let Some((front, back)) = cut(machine, args, &whole, ends) else { return Ok(false) };
            Ok(unify(machine, args[0], front)? && unify(machine, args[1], back)?)
        }
    }
}

fn separator_of(machine: &Machine, args: Args) -> Result<Spelling, Exception> {
    if args.len() == 3 { Spelling::of_atomic(&machine.heap, args[1]) } else { Ok(Spelling::Name("")) }
}

/// Most joined texts fit, and so are not moved as they grow.
const USUAL_LENGTH: usize = 64;

fn join(machine: &mut Machine, args: Args, kind: Kind) -> Outcome {
    let (separator, mut joined) = (separator_of(machine, args)?, String::with_capacity(USUAL_LENGTH));
    for (index, item) in machine.expect_list(args[0])?.into_iter().enumerate() {
        joined.push_str(if index == 0 { "" } else { &separator });
        match item.as_int() {
            Some(value) => _ = write!(joined, "{value}"),
            None => joined.push_str(&Spelling::of_atomic(&machine.heap, item)?),
        }
        make_room(machine, joined.len())?;
    }
    kind.unify(machine, args.last(), &joined)
}

fn join_or_split(machine: &mut Machine, args: Args) -> Outcome {
    if args[2].is_var() || machine.heap.is_ground(args[0]) {
        return join(machine, args, Kind::AnyToAtom);
    }
    let (separator, whole) = (separator_of(machine, args)?, Spelling::of_atomic(&machine.heap, args[2])?);
    if separator.is_empty() {
        return Err(Exception::domain("non_empty_atom", args[1]).help("atom_chars/2 splits an atom into characters"));
    }
    let parts = list_of(machine, whole.split(&*separator), Kind::Atom)?;
    Ok(machine.unify(args[0], parts))
}

fn split_string(machine: &mut Machine, args: Args) -> Outcome {
    let [text, separators, padding] = [0, 1, 2].map(|index| Kind::String.read(&machine.heap, args[index]));
    let (text, separators, padding) = (text?, separators?, padding?);
    machine.expect_partial_list(args[3])?;
    let (is_separator, is_padding) = (membership(&separators), membership(&padding));
    let is_both = |letter: char| is_padding(letter) && is_separator(letter);
    let mut rest = Some(text.trim_matches(is_both));
    let parts = std::iter::from_fn(|| {
        let text = rest?;
        let (part, after) = text.split_at(text.find(&is_separator).unwrap_or(text.len()));
        rest = match after.chars().next() {
            Some(separator) if is_both(separator) => Some(after.trim_start_matches(is_both)),
            separator => separator.map(|separator| &after[separator.len_utf8()..]),
        };
        Some(part.trim_matches(&is_padding))
    });
    let parts = list_of(machine, parts, Kind::String)?;
    Ok(machine.unify(args[3], parts))
}

/// The test for being one of these characters, however many they are.
#[inline]
pub fn membership(letters: &str) -> impl Fn(char) -> bool {
    let mut ascii = [0_u64; 2];
    letters.bytes().filter(u8::is_ascii).for_each(|letter| ascii[usize::from(letter / 64)] |= 1 << (letter % 64));
    let mut others: Vec<char> = letters.chars().filter(|letter| !letter.is_ascii()).collect();
    others.sort_unstable();
    move |letter| match ascii.get(letter as usize / 64) {
        Some(set) => set >> (u32::from(letter) % 64) & 1 != 0,
        None => others.binary_search(&letter).is_ok(),
    }
}

pub fn list_of<'a>(machine: &mut Machine, parts: impl Iterator<Item = &'a str>, kind: Kind) -> Result<Term, Exception> {
    let mut terms = Vec::new();
    for part in parts {
        terms.push(kind.make(machine, part)?);
        make_room(machine, terms.len() * size_of::<Text>())?;
    }
    Ok(machine.heap.list(&terms))
}
