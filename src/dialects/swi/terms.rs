//! Terms as SWI-Prolog shows them: `[]` is no atom, a list's name is `'[|]'`, and `#` is any dict's tag.

use super::arithmetic::random_fraction;
use crate::dialects::amended::{Ending, base, check_count};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome, Step};
use crate::expand::{Expander, access};
use crate::records::dicts::{expect_dict_or_pairs, expect_key};
use crate::term::{Atom, Functor, Heap, Key, ListEnd, Number, Term, atoms, functors};

const LIST_NAME: &str = "[|]";
const ANY_TAG: &str = "#";
const NAMED: &str = "As in the base, but the name of a list is '[|]'.";
const REPLACE: &str = "Replaces an argument, and fails if there is no such argument.";
const MATCH: &str = "As in the base, but the tag # matches any.";

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("atom(?Term)", "Term is an atom; [] is none.", |_, args| {
        Ok(args[0].as_atom().is_some_and(|atom| atom != atoms::NIL))
    }),
    Builtin::control("callable(?Term)", "Term is an atom or a compound; [] is neither.", |machine, args| {
        if args[0] == Term::NIL { Ok(Step::Fail) } else { base(machine, args) }
    }),
    Builtin::det("rational(?Term)", "Term is an integer or a rational.", |machine, args| {
        Ok(machine.heap.as_number(args[0]).is_some_and(|number| !matches!(number, Number::Float(_))))
    }),
    Builtin::nondet("arg(?Position, +Compound, ?Argument)", "Gives each argument, or fails if there is none.", arg),
    Builtin::control("setarg(+Position, +Compound, ?Value)", REPLACE, replace_argument),
    Builtin::control("nb_setarg(+Position, +Compound, ?Value)", REPLACE, replace_argument),
    Builtin::control("functor(?Term, ?Name, ?Arity)", NAMED, with_list_name),
    Builtin::control("compound_name_arity(?Compound, ?Name, ?Arity)", NAMED, with_list_name),
    Builtin::control("compound_name_arguments(?Compound, ?Name, ?Arguments)", NAMED, name_and_arguments),
    Builtin::control("=..(?Term, ?List)", "A dict comes apart into its tag, and each value and its key.", univ),
    Builtin::control("length(?List, ?Length)", "What is no list or no length is an error.", length).nondeterministic(),
    Builtin::control("succ(?Number, ?Next)", "A negative number is an error.", |machine, args| {
        args.as_slice().iter().try_for_each(|&number| check_count(machine, number))?;
        base(machine, args)
    }),
    Builtin::det(
        "same_term(?Left, ?Right)",
        "The two are one compound in memory, or else identical.",
        |machine, args| Ok(args[0] == args[1] || !args[0].is_compound() && machine.heap.are_identical(args[0], args[1])),
    ),
    Builtin::control(
        "expand_goal(:Goal, -Expanded)",
        "Evaluates dots before the goals that have them.",
        |machine, mut args| {
            args[0] = access::expand_goal(&mut Expander::new(machine, args.module), args[0])?;
            base(machine, args)
        },
    ),
    Builtin::det("random(-Float)", "A random float between 0 and 1.", |machine, args| {
        let fraction = random_fraction(machine);
        let fraction = machine.heap.float(fraction);
        Ok(machine.unify(args[0], fraction))
    }),
    Builtin::det("get_dict(+Key, +Dict, -Value, -NewDict, ?NewValue)", "Reads a value and replaces it.", exchange),
    Builtin::control("':<'(+Part, +Dict)", MATCH, match_dicts),
    Builtin::control("'>:<'(+Left, +Right)", MATCH, match_dicts),
    Builtin::control("select_dict(+Part, +Dict, -Rest)", MATCH, match_dicts),
];

fn arg(machine: &mut Machine, args: Args) -> Outcome {
    let arity = machine.expect_compound(args[1])?.arity();
    let position = if args[0].is_var() { args.retry.unwrap_or(1) as usize } else { machine.expect_count(args[0])? };
    if args[0].is_var() && position < arity {
        machine.retry_later(args, position as u64 + 1);
    }
    Ok((1..=arity).contains(&position)
        && machine.unify(args[0], position)
        && machine.unify(args[2], machine.heap.raw_arg(args[1], position - 1)))
}

fn replace_argument(machine: &mut Machine, args: Args) -> Ending {
    let (position, arity) = (machine.expect_count(args[0])?, machine.expect_compound(args[1])?.arity());
    if (1..=arity).contains(&position) { base(machine, args) } else { Ok(Step::Fail) }
}

/// For `functor/3` and its like, whose third argument is an arity or the arguments.
fn with_list_name(machine: &mut Machine, mut args: Args) -> Ending {
    let is_list = if args[0].is_var() {
        let is_binary = args[2] == 2.into() || machine.heap.list_items(args[2]).is_some_and(|items| items.len() == 2);
        is_binary && args[1].as_atom().is_some_and(|name| name.name() == LIST_NAME)
    } else {
        machine.heap.has_functor(args[0], functors::CONS)
    };
    if is_list {
        if !machine.unify(args[1], Atom::new(LIST_NAME)) {
            return Ok(Step::Fail);
        }
        args[1] = functors::CONS.name().into();
    }
    base(machine, args)
}

/// A dict comes apart, and goes together again, as it does by `=..`.
fn name_and_arguments(machine: &mut Machine, mut args: Args) -> Ending {
    if machine.heap.as_dict(args[0]).is_none() && args[1] != atoms::DICT.into() {
        return with_list_name(machine, args);
    }
    (args[1], args.functor) = (machine.heap.cons(args[1], args[2]), Functor::named("=..", 2));
    univ(machine, args)
}

fn univ(machine: &mut Machine, args: Args) -> Ending {
    let heap = &mut machine.heap;
    let parts = if let Some([head, tail]) = heap.uncons(args[0]) {
        vec![Term::named(LIST_NAME), head, tail]
    } else if let Some(dict) = heap.as_dict(args[0]) {
        let pairs = dict.pairs(heap).flat_map(|(key, value)| [value, key.term()]);
        [atoms::DICT.into(), dict.tag(heap)].into_iter().chain(pairs).collect()
    } else if args[0].is_var()
        && let Some(term) = list_or_dict(heap, args[1])
    {
        return Ok(machine.unify(args[0], term).into());
    } else {
        return base(machine, args);
    };
    let list = heap.list(&parts);
    Ok(machine.unify(args[1], list).into())
}

/// The way back from [`univ`], if these are the parts of a list cell or a dict.
fn list_or_dict(heap: &mut Heap, parts: Term) -> Option<Term> {
    let name = heap.uncons(parts)?[0].as_atom().filter(|&name| name == atoms::DICT || name.name() == LIST_NAME)?;
    match heap.list_items(parts)?[1..] {
        [head, tail] if name != atoms::DICT => Some(heap.cons(head, tail)),
        [tag, ref fields @ ..] if name == atoms::DICT => {
            let pairs = fields.chunks(2).map(|field| Some((Key::new(*field.get(1)?)?, field[0])));
            heap.dict(tag, pairs.collect::<Option<_>>()?).ok()
        }
        _ => None,
    }
}

fn length(machine: &mut Machine, args: Args) -> Ending {
    check_count(machine, args[1])?;
    match base(machine, args)? {
        Step::Fail if machine.heap.walk_list(args[0], |_| {}) == ListEnd::Improper => {
            Err(Exception::expected("list", args[0]))
        }
        step => Ok(step),
    }
}

fn exchange(machine: &mut Machine, args: Args) -> Outcome {
    let (key, dict, heap) = (expect_key(machine, args[0])?, expect_dict_or_pairs(machine, args[1])?, &mut machine.heap);
    Ok(dict.get(heap, key).is_some_and(|old| heap.unify(args[2], old))
        && dict.replace(heap, key, args[4]).is_some_and(|new| heap.unify(args[3], new)))
}

/// What `select_dict/3` leaves has the tag `#` if either dict has.
fn match_dicts(machine: &mut Machine, mut args: Args) -> Ending {
    let heap = &mut machine.heap;
    let tags = [0, 1].map(|index| heap.as_dict(args[index]).map(|dict| dict.tag(heap)));
    let is_any = |tag: &Option<Term>| tag.and_then(Term::as_atom).is_some_and(|tag| tag.name() == ANY_TAG);
    let is_unbound = |tag: &Option<Term>| tag.is_some_and(Term::is_var);
    let Some(index) = tags.iter().position(is_any).filter(|_| !tags.iter().any(is_unbound)) else {
        return base(machine, args);
    };
    let (open_tag, rest, wanted) = (heap.new_var(), heap.new_var(), args.get(2));
    args[index] = heap.with_arg(args[index], 0, open_tag);
    args[2] = rest;
    let has_matched = matches!(base(machine, args)?, Step::Succeed);
    let is_rest = |wanted| {
        machine.unify(machine.heap.arg(machine.heap.deref(rest), 0), Atom::new(ANY_TAG)) && machine.unify(wanted, rest)
    };
    Ok((has_matched && wanted.is_none_or(is_rest)).into())
}
