//! The library as the passes see it. Its predicates are Prolog, and each `%!` comment is also a signature.
//!
//! `%! 'list.length'(+List, =Length)` is `list.length`. The `=` marks a function, which may also be called as a
//! predicate, unless there is one of its name; it is then named `'list.length func'`. An argument that is named after
//! the module tells, by its value, which module an unqualified name belongs to.

use rustc_hash::FxHashMap;

use super::forms::refusal;
use super::order::{is_char, order_key};
use super::program::{Mode, Signature};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::term::{Atom, Functor, Number, Term, functors};

macro_rules! sources {
    ($($name:literal)*) => {
        &[$((concat!("mercury/", $name), include_str!(concat!("../../../stdlib/dialects/mercury/", $name, ".ecl")))),*]
    };
}

pub const SOURCES: &[(&str, &str)] =
    sources!("array" "builtin" "char" "io" "list" "map" "numbers" "set" "string" "writing");

/// Every module sees this one.
pub const BUILTIN: &str = "builtin";
pub const MODULES: &str = "array assoc_list bool builtin char exception float int io list map math maybe pair prolog \
    require set solutions std_util string unit univ";
pub const FUNCTION_SUFFIX: &str = " func";

/// The constructors of the library's types that have several, in their order.
pub const TYPES: [&[(&str, usize)]; 3] = [
    &[("no", 0), ("yes", 0), ("yes", 1)],
    &[("ok", 0), ("ok", 1), ("eof", 0), ("error", 1), ("error", 2)],
    &[("succeeded", 1), ("failed", 0), ("exception", 1)],
];

pub const TABLE: &[Builtin] = &[
    Builtin::det("'builtin.-'(?Left, ?Right, -Result)", "Subtracts two numbers, or else makes a pair.", minus),
    Builtin::det("'builtin./'(+Left, +Right, -Result)", "Divides; the quotient of two integers is truncated.", divide),
    Builtin::det("'$order_key'(+Value, -Key)", "Keys are in standard order when values are in Mercury's.", order_key),
    Builtin::det("'$is char'(?Term)", "Term is an atom of one letter, which no type has as a constructor.", is_char),
    Builtin::det("'$offset'(+String, ?Letters, ?Bytes)", "The same position in letters and in bytes.", offset),
    Builtin::det("'$reject'(+Reason, ?Culprit)", "Raises the error for arguments with no result.", |machine, args| {
        Err(Exception::domain("arguments", args[1]).about(args[1]).note(machine.expect_text(args[0])?))
    }),
    Builtin::det("'$refuse'(+Topic, ?Culprit)", "Raises the error for what is left out.", |machine, args| {
        Err(refusal(machine.expect_text(args[0])?, args[1]))
    }),
];

pub fn has_module(name: &str) -> bool {
    MODULES.split(' ').any(|known| known == name)
}

pub fn is_constructor(functor: Functor) -> bool {
    is_format_item(functor)
        || TYPES.iter().any(|constructors| constructors.contains(&functor.shape()))
        || matches!(functor.shape(), ("[]" | "{}" | "unit", 0) | ("{}" | "software_error", 1) | ("." | ",", 2))
}

pub fn is_format_item(functor: Functor) -> bool {
    matches!(functor.shape(), ("s" | "i" | "f" | "c", 1))
}

thread_local! {
    static INDEX: FxHashMap<Atom, Vec<Signature>> = {
        let mut index: FxHashMap<Atom, Vec<Signature>> = FxHashMap::default();
        for (name, signature) in SOURCES.iter().flat_map(|(_, text)| text.lines()).filter_map(parse) {
            index.entry(name).or_default().push(signature);
        }
        index
    };
}

/// Whatever has this name, in any module.
pub fn signatures(name: Atom) -> Vec<Signature> {
    INDEX.with(|index| index.get(&name).cloned().unwrap_or_default())
}

pub fn names() -> Vec<Atom> {
    INDEX.with(|index| index.keys().copied().collect())
}

fn parse(line: &str) -> Option<(Atom, Signature)> {
    let (predicate, rest) = line.strip_prefix("%! '")?.split_once('\'')?;
    let (home, name) = predicate.split_once('.')?;
    let listed = rest.strip_prefix('(').and_then(|rest| rest.split_once(')')).unwrap_or_default().0;
    let arguments: Vec<(&str, &str)> = listed.split(", ").filter_map(|it| it.split_at_checked(1)).collect();
    let mode = |&(sign, _): &(&str, &str)| match sign {
        "+" => Mode::In,
        ":" => Mode::Closure,
        "?" => Mode::Either,
        _ => Mode::Out,
    };
    let kind = |&(_, name): &(&str, &str)| name.eq_ignore_ascii_case(home).then(|| Atom::new(home));
    let signature = Signature {
        home: Atom::new(home),
        predicate: Functor::named(predicate, arguments.len()),
        is_function: matches!(arguments.last(), Some(("=", _))),
        is_declared: true,
        is_exported: true,
        has_clauses: true,
        modes: arguments.iter().map(mode).collect(),
        types: arguments.iter().map(kind).collect(),
    };
    Some((Atom::new(name.trim_end_matches(FUNCTION_SUFFIX)), signature))
}

fn minus(machine: &mut Machine, args: Args) -> Outcome {
    let pair = machine.heap.flat(functors::PAIR, &[args[0], args[1]]);
    let is_difference = [args[0], args[1]].iter().all(|&arg| machine.heap.as_number(arg).is_some());
    if is_difference { evaluate(machine, pair, pair, args) } else { Ok(machine.unify(args[2], pair)) }
}

fn divide(machine: &mut Machine, args: Args) -> Outcome {
    let is_integer = |&arg: &Term| matches!(machine.heap.as_number(arg), Some(Number::Int(_) | Number::Big(_)));
    let operator = if [args[0], args[1]].iter().all(is_integer) { "//" } else { "/" };
    let [quotient, written] = [operator, "/"].map(|name| machine.heap.build(name, &[args[0], args[1]]));
    evaluate(machine, quotient, written, args)
}

fn evaluate(machine: &mut Machine, expression: Term, written: Term, args: Args) -> Outcome {
    let value = machine.evaluate(expression, args.module).map_err(|error| error.about(written))?;
    let value = machine.heap.number(value);
    Ok(machine.unify(args[2], value))
}

/// Fails outside the string.
fn offset(machine: &mut Machine, args: Args) -> Outcome {
    let (text, [given, wanted]) = (machine.expect_string(args[0])?, if args[1].is_var() { [2, 1] } else { [1, 2] });
    let found = match usize::try_from(machine.expect_integer(args[given])?) {
        Ok(letters) if given == 1 => text.byte_offset(letters),
        Ok(bytes) if text.is_char_boundary(bytes) => Some(text.chars_before(bytes)),
        Ok(bytes) if bytes < text.len() => return Err(refusal("positions inside a character", args[0])),
        _ => None,
    };
    Ok(found.is_some_and(|found| machine.unify(args[wanted], found)))
}
