//! The classes of characters, by SWI-Prolog's names for them.

use super::operands::{Unit, any_character};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::syntax::is_symbol;
use crate::term::{Heap, Term};

const TYPES: &str =
    "The types are alnum, alpha, ascii, cntrl, csym, csymf, digit, end_of_line, graph, lower, newline, paren,
period, print, prolog_symbol, punct, quote, space, upper and white, and digit(Weight), xdigit(Weight),
lower(Upper), upper(Lower), to_lower(Lower), to_upper(Upper) and code(Code).";

pub const TABLE: &[Builtin] = &[
    Builtin::nondet("char_type(?Char, ?Type)", "Char is a character of that type.", |machine, args| {
        classify(machine, args, Unit::Char)
    })
    .details(TYPES)
    .library(),
    Builtin::nondet("code_type(?Code, ?Type)", "Code stands for a character of that type.", |machine, args| {
        classify(machine, args, Unit::Code)
    })
    .details(TYPES)
    .library(),
];

/// A type is an atom, or has an argument that is a number or another character.
#[derive(Clone, Copy)]
enum Class {
    Plain(fn(char) -> bool),
    Valued(fn(char) -> Option<u32>),
    Cased(fn(char) -> Option<char>),
}

use Class::{Cased, Plain, Valued};

const CLASSES: &[(&str, Class)] = &[
    ("alnum", Plain(char::is_alphanumeric)),
    ("alpha", Plain(char::is_alphabetic)),
    ("digit", Plain(|letter| letter.is_ascii_digit())),
    ("digit", Valued(|letter| letter.to_digit(10))),
    ("space", Plain(char::is_whitespace)),
    ("white", Plain(|letter| matches!(letter, ' ' | '\t'))),
    ("upper", Plain(char::is_uppercase)),
    ("lower", Plain(char::is_lowercase)),
    ("punct", Plain(|letter| is_graphic(letter) && !letter.is_alphanumeric())),
    ("csym", Plain(|letter| letter.is_alphanumeric() || letter == '_')),
    ("csymf", Plain(|letter| letter.is_alphabetic() || letter == '_')),
    ("graph", Plain(is_graphic)),
    ("print", Plain(|letter| !letter.is_control())),
    ("ascii", Plain(|letter| letter.is_ascii())),
    ("cntrl", Plain(char::is_control)),
    ("end_of_line", Plain(|letter| matches!(letter, '\n' | '\r'))),
    ("newline", Plain(|letter| letter == '\n')),
    ("period", Plain(|letter| matches!(letter, '.' | '!' | '?'))),
    ("quote", Plain(|letter| matches!(letter, '\'' | '"' | '`'))),
    ("paren", Plain(|letter| "()[]{}".contains(letter))),
    ("prolog_symbol", Plain(is_symbol)),
    ("xdigit", Valued(|letter| letter.to_digit(16))),
    ("code", Valued(|letter| Some(letter.into()))),
    ("upper", Cased(|letter| letter.is_uppercase().then(|| lower(letter)))),
    ("lower", Cased(|letter| letter.is_lowercase().then(|| upper(letter)))),
    ("to_lower", Cased(|letter| Some(lower(letter)))),
    ("to_upper", Cased(|letter| Some(upper(letter)))),
];

fn is_graphic(letter: char) -> bool {
    !letter.is_whitespace() && !letter.is_control()
}

/// A letter whose other case is several letters stays as it is.
fn single(letter: char, mut other: impl ExactSizeIterator<Item = char>) -> char {
    if other.len() == 1 { other.next().unwrap_or(letter) } else { letter }
}

fn lower(letter: char) -> char {
    single(letter, letter.to_lowercase())
}

fn upper(letter: char) -> char {
    single(letter, letter.to_uppercase())
}

impl Class {
    fn arity(self) -> usize {
        usize::from(!matches!(self, Plain(_)))
    }

    /// If the letter is in the class, the type's argument; `[]` where it has none.
    fn argument(self, letter: char, unit: Unit) -> Option<Term> {
        match self {
            Plain(test) => test(letter).then_some(Term::NIL),
            Valued(value) => value(letter).map(|value| Term::from(value as usize)),
            Cased(other) => other(letter).map(|other| unit.make(other)),
        }
    }

    /// The first character, from that code on, that is in the class and fits the type's argument.
    fn first_from(self, heap: &Heap, argument: Term, from: u32) -> Option<char> {
        let mut all = (from..=char::MAX.into()).filter_map(char::from_u32);
        let known = any_character(heap, argument);
        match self {
            Plain(test) => all.find(|&letter| test(letter)),
            Valued(value) if argument.is_var() => all.find(|&letter| value(letter).is_some()),
            Cased(other) if argument.is_var() => all.find(|&letter| other(letter).is_some()),
            Valued(value) => (all.take_while(char::is_ascii).chain(known))
                .find(|&letter| u32::from(letter) >= from && value(letter) == known.map(u32::from)),
            Cased(other) => ([known?, lower(known?), upper(known?)].into_iter())
                .filter(|&letter| u32::from(letter) >= from && other(letter) == known)
                .min(),
        }
    }
}

fn classify(machine: &mut Machine, args: Args, unit: Unit) -> Outcome {
    let (subject, kind) = (args[0], args[1]);
    let given = any_character(&machine.heap, subject);
    if given.is_none() && (!subject.is_var() || kind.is_var()) {
        let is_end_of_file = subject.as_int() == Some(-1) || subject == Term::named("end_of_file");
        return if is_end_of_file { Ok(kind == Term::named("end_of_file")) } else { Err(Unit::Char.refusal(subject)) };
    }
    if let Some(letter) = given.filter(|_| kind.is_var()) {
        let describe = |&(name, class): &(&str, Class)| {
            let argument = class.argument(letter, unit)?;
            Some(if class.arity() == 0 { Term::named(name) } else { machine.heap.build(name, &[argument]) })
        };
        let kinds = CLASSES.iter().filter_map(describe).collect();
        return machine.unify_each(args, kind, kinds);
    }
    let Some(class) = class_named(&machine.heap, kind)? else { return Ok(false) };
    let argument = machine.heap.args(kind).next().unwrap_or(Term::NIL);
    if let Some(letter) = given {
        return Ok(match (class, any_character(&machine.heap, argument)) {
            (Cased(other), known @ Some(_)) => other(letter) == known,
            _ => class.argument(letter, unit).is_some_and(|found| machine.unify(argument, found)),
        });
    }
    let from = args.retry.map_or(0, |code| code as u32);
    let Some(letter) = class.first_from(&machine.heap, argument, from) else { return Ok(false) };
    if let Some(next) = class.first_from(&machine.heap, argument, u32::from(letter) + 1) {
        machine.retry_later(args, next.into());
    }
    let found = class.argument(letter, unit).unwrap_or_default();
    Ok((!argument.is_var() || machine.unify(argument, found)) && machine.unify(subject, unit.make(letter)))
}

/// `None` for `end_of_file`, the type that no character has.
fn class_named(heap: &Heap, kind: Term) -> Result<Option<Class>, Exception> {
    let shape = heap.shape(kind).unwrap_or_default();
    match CLASSES.iter().find(|&&(name, class)| (name, class.arity()) == shape) {
        Some(&(_, class)) => Ok(Some(class)),
        None if shape == ("end_of_file", 0) => Ok(None),
        None => Err(Exception::domain("char_type", kind).did_you_mean(shape.0, CLASSES.iter().map(|&(name, _)| name))),
    }
}
