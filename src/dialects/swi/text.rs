//! SWI-Prolog's text predicates take text in any form. Most convert it, and leave the rest to the base.

use crate::builtins::text::joining::{list_of, membership};
use crate::builtins::text::lists::{any_text, spell_out};
use crate::builtins::text::operands::{Kind, Spelling, Unit, any_character};
use crate::dialects::amended::{Ending, base};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::syntax::number_text_in;
use crate::term::{Atom, Heap, Term, View};

const fn lenient(template: &'static str, run: fn(&mut Machine, Args) -> Ending) -> Builtin {
    Builtin::control(template, "As in the base, for text in any form.", run)
}

pub(super) const TABLE: &[Builtin] = &[
    lenient("atom_length(+Text, ?Length)", length),
    lenient("string_length(+Text, ?Length)", length),
    Builtin::det("atom_string(?Atom, ?String)", "Converts text in any form to the other kind.", atom_string),
    lenient("atom_chars(?Atom, ?Chars)", |machine, args| spell(machine, args, Unit::Char)),
    lenient("atom_codes(?Atom, ?Codes)", |machine, args| spell(machine, args, Unit::Code)),
    lenient("number_chars(?Number, ?Chars)", |machine, args| spell(machine, args, Unit::Char)),
    lenient("number_codes(?Number, ?Codes)", |machine, args| spell(machine, args, Unit::Code)),
    lenient("name(?Atomic, ?Codes)", |machine, args| spell(machine, args, Unit::Code)),
    lenient("string_chars(?String, ?Chars)", |machine, args| spell_text(machine, args, Unit::Char)),
    lenient("string_codes(?String, ?Codes)", |machine, args| spell_text(machine, args, Unit::Code)),
    lenient("number_string(?Number, ?String)", |machine, args| spell_number(machine, args, [0, 1], Kind::String)),
    lenient("atom_number(?Atom, ?Number)", |machine, args| spell_number(machine, args, [1, 0], Kind::Atom)),
    lenient("atom_concat(?Front, ?Back, ?Whole)", with_numbers).nondeterministic(),
    lenient("string_concat(?Front, ?Back, ?Whole)", with_numbers).nondeterministic(),
    lenient("atomic_list_concat(+List, -Atom)", join),
    lenient("atomic_list_concat(?List, +Separator, ?Atom)", join),
    lenient("atomics_to_string(+List, -String)", join),
    Builtin::det(
        "split_string(+Text, +Separators, +Padding, -Parts)",
        "Splits Text at each of Separators. Padding is skipped before each part, and taken off its end.",
        split_string,
    ),
    lenient("char_type(?Char, ?Type)", classify).nondeterministic(),
    lenient("code_type(?Code, ?Type)", classify).nondeterministic(),
];

fn is_fraction(heap: &Heap, term: Term) -> bool {
    matches!(heap.view(term), View::Float(_) | View::Rational(_))
}

/// A float or a rational as a string, since the base would spell it otherwise. Any other term stays.
fn respelled(machine: &mut Machine, term: Term, args: Args) -> Term {
    if !is_fraction(&machine.heap, term) {
        return term;
    }
    let Some(number) = machine.heap.as_number(term) else { return term };
    machine.heap.string(&number_text_in(&number, machine.database.conventions(args.module)))
}

fn text_at(machine: &mut Machine, args: Args, index: usize) -> Result<Spelling, Exception> {
    let term = respelled(machine, args[index], args);
    any_text(machine, term)
}

fn is_list(machine: &Machine, term: Term) -> bool {
    term == Term::NIL || machine.heap.uncons(term).is_some()
}

fn length(machine: &mut Machine, args: Args) -> Ending {
    if !args[1].is_var() {
        machine.expect_integer(args[1])?;
    }
    let is_own_kind = match machine.heap.view(args[0]) {
        View::Atom(_) => args[0] != Term::NIL && args.functor.name().name() == "atom_length",
        View::String(_) => args.functor.name().name() == "string_length",
        _ => false,
    };
    if is_own_kind {
        return base(machine, args);
    }
    let length = text_at(machine, args, 0)?.chars().count();
    Ok(machine.unify(args[1], length).into())
}

fn atom_string(machine: &mut Machine, args: Args) -> Outcome {
    let (given, wanted, kind) = if args[0].is_var() { (1, 0, Kind::AnyToAtom) } else { (0, 1, Kind::AnyToString) };
    let text = text_at(machine, args, given)?;
    if args[wanted].is_var() {
        kind.unify(machine, args[wanted], &text)
    } else {
        Ok(*text_at(machine, args, wanted)? == *text)
    }
}

/// A list of characters will do for one of codes, and the reverse.
fn spell(machine: &mut Machine, mut args: Args, unit: Unit) -> Ending {
    let is_other_unit =
        machine.heap.uncons(args[1]).is_some_and(|[first, _]| !first.is_var() && unit.read(first).is_none());
    if is_other_unit && let Ok(text) = any_text(machine, args[1]) {
        args[1] = machine.heap.string(&text);
    }
    let spelled = respelled(machine, args[0], args);
    // Many texts spell one number, so a text that is given is read and not compared.
    let is_read = || args.functor.name().name().starts_with("number") && machine.heap.is_ground(args[1]);
    if spelled == args[0] || is_read() {
        return base(machine, args);
    }
    let list = spell_out(machine, &any_text(machine, spelled)?, unit)?;
    Ok(machine.unify(args[1], list).into())
}

fn spell_text(machine: &mut Machine, mut args: Args, unit: Unit) -> Ending {
    if is_list(machine, args[0]) {
        let text = any_text(machine, args[0])?;
        args[0] = machine.heap.string(&text);
    }
    spell(machine, args, unit)
}

fn spell_number(machine: &mut Machine, mut args: Args, [number, text]: [usize; 2], kind: Kind) -> Ending {
    if args[text].is_var() {
        machine.expect_number(args[number])?;
        let spelling = text_at(machine, args, number)?;
        return kind.unify(machine, args[text], &spelling).map(Into::into);
    }
    if kind == Kind::String && machine.heap.as_string(args[text]).is_none() {
        let spelling = text_at(machine, args, text)?;
        args[text] = machine.heap.string(&spelling);
    }
    base(machine, args)
}

fn with_numbers(machine: &mut Machine, mut args: Args) -> Ending {
    for index in 0..args.len() {
        args[index] = respelled(machine, args[index], args);
    }
    base(machine, args)
}

fn join(machine: &mut Machine, mut args: Args) -> Ending {
    let mut has_fraction = false;
    let heap = &machine.heap;
    heap.walk_list(args[0], |item| has_fraction |= is_fraction(heap, item));
    if has_fraction && let Some(items) = heap.list_items(args[0]) {
        let items: Vec<Term> = items.into_iter().map(|item| respelled(machine, item, args)).collect();
        args[0] = machine.heap.list(&items);
    }
    base(machine, args)
}

fn split_string(machine: &mut Machine, args: Args) -> Outcome {
    let (text, separators, padding) =
        (text_at(machine, args, 0)?, text_at(machine, args, 1)?, text_at(machine, args, 2)?);
    let (is_separator, is_padding) = (membership(&separators), membership(&padding));
    let mut rest = Some(text.trim_end_matches(&is_padding));
    let parts = std::iter::from_fn(|| {
        let text = rest?.trim_start_matches(&is_padding);
        let split = text.split_once(&is_separator);
        rest = split.map(|(_, after)| after);
        Some(split.map_or(text, |(part, _)| part).trim_end_matches(&is_padding))
    });
    let parts = list_of(machine, parts, Kind::String)?;
    Ok(machine.unify(args[3], parts))
}

/// In `char_type(Char, to_lower(Other))` it is Char that is the lower case of Other.
fn classify(machine: &mut Machine, mut args: Args) -> Ending {
    let heap = &mut machine.heap;
    if let Some((name @ ("to_lower" | "to_upper"), 1)) = heap.shape(args[1]) {
        let (letter, other) = (args[0], heap.arg(args[1], 0));
        if letter.is_var() && any_character(heap, other).is_some() {
            (args[0], args[1]) = (other, heap.with_arg(args[1], 0, letter));
        } else if !letter.is_var() {
            args[1] = heap.compound(Atom::new(if name == "to_lower" { "to_upper" } else { "to_lower" }), &[other]);
        }
    }
    base(machine, args)
}
