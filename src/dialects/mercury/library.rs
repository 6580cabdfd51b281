//! The library as the passes see it. Its predicates are Prolog, and each `%!` comment is also a signature.
//!
//! `%! 'list.length'(+List, =Length)` is `list.length`. The `=` marks a function, which may also be called as a
//! predicate, unless there is one of its name; it is then named `'list.length func'`. An argument that is named after
//! the module tells, by its value, which module an unqualified name belongs to.

use rustc_hash::FxHashMap;

use super::program::{Mode, Programs, Signature};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::term::{Atom, Functor, Heap, Rewrite, Rewriter, Term, functors};

macro_rules! sources {
    ($($name:literal)*) => {
        &[$((concat!("mercury/", $name), include_str!(concat!("../../../stdlib/dialects/mercury/", $name, ".ecl")))),*]
    };
}

pub const SOURCES: &[(&str, &str)] = sources!("array" "builtin" "io" "list" "map" "numbers" "string");

/// Every module sees this one.
pub const BUILTIN: &str = "builtin";
pub const MODULES: [&str; 18] = [
    "array",
    "assoc_list",
    "bool",
    BUILTIN,
    "char",
    "exception",
    "float",
    "int",
    "io",
    "list",
    "map",
    "math",
    "maybe",
    "pair",
    "require",
    "solutions",
    "string",
    "unit",
];
pub const FUNCTION_SUFFIX: &str = " func";

/// The constructors of the library's types.
const CONSTRUCTORS: &[(usize, &str)] =
    &[(0, "[] {} no yes unit ok eof"), (1, "{} yes ok error s i f c software_error"), (2, ". ,")];

pub const TABLE: &[Builtin] = &[Builtin::det(
    "'$order_key'(+Value, -Key)",
    "Keys are in standard order when values are in Mercury's, which has constructors as they were declared.",
    order_key,
)];

pub fn has_module(name: &str) -> bool {
    MODULES.contains(&name)
}

pub fn is_constructor(functor: Functor) -> bool {
    let (name, arity) = functor.shape();
    CONSTRUCTORS.iter().any(|&(known, names)| known == arity && names.split(' ').any(|known| known == name))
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
    let (predicate, rest) = line.strip_prefix("%! '")?.split_once("'(")?;
    let (home, name) = predicate.split_once('.')?;
    let arguments: Vec<(&str, &str)> =
        rest.split_once(')')?.0.split(", ").filter_map(|it| it.split_at_checked(1)).collect();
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
        is_function: arguments.last()?.0 == "=",
        is_declared: true,
        is_exported: true,
        has_clauses: true,
        modes: arguments.iter().map(mode).collect(),
        types: arguments.iter().map(kind).collect(),
    };
    Some((Atom::new(name.trim_end_matches(FUNCTION_SUFFIX)), signature))
}

fn order_key(machine: &mut Machine, args: Args) -> Outcome {
    let (Programs { ranks, .. }, heap) = machine.state_and_heap();
    let key = Ranker { heap, ranks }.rewrite(args[0])?;
    Ok(machine.unify(args[1], key))
}

struct Ranker<'a> {
    heap: &'a mut Heap,
    ranks: &'a FxHashMap<Functor, usize>,
}

impl Rewriter for Ranker<'_> {
    type Error = Exception;

    fn heap(&mut self) -> &mut Heap {
        self.heap
    }

    fn leave(&mut self, _: Term, term: Term) -> Result<Term, Exception> {
        let functor = self.heap.callable_functor(term).filter(|&functor| !is_constructor(functor));
        let rank = functor.and_then(|functor| self.ranks.get(&functor));
        Ok(rank.map_or(term, |&rank| self.heap.flat(functors::PAIR, &[rank.into(), term])))
    }
}
