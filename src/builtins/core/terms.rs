//! Taking terms apart, building and copying them.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use crate::constraints;
use crate::engine::{Args, Builtin, Exception, Formal, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::term::{Functor, Term, View, functors};

pub const TABLE: &[Builtin] = &[
    Builtin::det(
        "functor(?Term, ?Name, ?Arity)",
        "Term has this name and arity; an unbound Term gets new variables as arguments.",
        functor,
    ),
    Builtin::det("arity(+Term, -Arity)", "Counts the arguments of Term.", arity),
    Builtin::det("=..(?Term, ?List)", "List holds the name of Term, then its arguments.", univ),
    Builtin::det(
        "compound_name_arity(?Compound, ?Name, ?Arity)",
        "As functor/3, but an arity of 0 means name().",
        compound_name_arity,
    )
    .library(),
    Builtin::det(
        "compound_name_arguments(?Compound, ?Name, ?Arguments)",
        "Compound has this name and this list of arguments.",
        compound_name_arguments,
    )
    .library(),
    Builtin::det("copy_term(?Term, -Copy)", "Copy is Term with new variables.", copy_term),
    Builtin::det(
        "copy_term(?Term, -Copy, -Attributes)",
        "Copy has plain variables; Attributes lists as [Old|New] those that were not.",
        copy_apart,
    ),
    Builtin::det("duplicate_term(?Term, -Copy)", "The same as copy_term/2, which shares nothing either.", copy_term)
        .library(),
    Builtin::det(
        "term_variables(?Term, -Variables)",
        "Lists the variables of Term, each once, from left to right.",
        term_variables,
    ),
    Builtin::det(
        "numbervars(?Term, +Start, -End)",
        "Binds the variables of Term to '$VAR'(Start) and up, which print as letters.",
        numbervars,
    )
    .library(),
    Builtin::det("numbervars(?Term)", "Numbers the variables of Term from 0.", numbervars).library(),
    Builtin::det(
        "term_hash(?Term, +Depth, +Range, -Hash)",
        "Hashes Term to Depth (-1 for all) into 0..Range-1; Hash stays unbound if that part is not ground.",
        term_hash,
    ),
    Builtin::det("term_hash(?Term, -Hash)", "Hashes the whole of a ground Term.", |machine, args| {
        unify_hash(machine, args, usize::MAX, 1 << 24)
    })
    .library(),
];

fn functor(machine: &mut Machine, args: Args) -> Outcome {
    if !args[0].is_var() {
        let (name, arity) =
            machine.heap.functor(args[0]).map_or((args[0], 0), |functor| (functor.name().into(), functor.arity()));
        return Ok(machine.unify(args[1], name) && machine.unify(args[2], arity));
    }
    if args[1].is_var() || args[1].is_compound() {
        return Err(Exception::expected("atomic", args[1]));
    }
    if args[2] == Term::from(0) { Ok(machine.unify(args[0], args[1])) } else { build_most_general(machine, args) }
}

fn build_most_general(machine: &mut Machine, args: Args) -> Outcome {
    let (arity, name) = (machine.expect_count(args[2])?, machine.expect_atom(args[1])?);
    if arity == usize::MAX {
        return Err(Formal::Representation("max_arity").into());
    }
    machine.reserve_cells(arity, 2)?;
    let term = machine.heap.most_general(Functor::new(name, arity));
    Ok(machine.unify(args[0], term))
}

fn arity(machine: &mut Machine, args: Args) -> Outcome {
    if args[0].is_var() {
        return Err(Exception::instantiation());
    }
    let arity = machine.heap.args(args[0]).len();
    Ok(machine.unify(args[1], arity))
}

fn univ(machine: &mut Machine, args: Args) -> Outcome {
    if !args[0].is_var() {
        machine.expect_partial_list(args[1])?;
        let name = machine.heap.functor(args[0]).map_or(args[0], |functor| functor.name().into());
        let parts: Vec<Term> = std::iter::once(name).chain(machine.heap.args(args[0])).collect();
        let list = machine.heap.list(&parts);
        return Ok(machine.unify(args[1], list));
    }
    let term = match machine.expect_list(args[1])?[..] {
        [] => return Err(Exception::domain("non_empty_list", args[1]).numbered(ErrorNumber::TYPE)),
        [name] if name.is_var() || name.is_compound() => return Err(Exception::expected("atomic", name)),
        [constant] => constant,
        [name, ref arguments @ ..] => machine.heap.compound(machine.expect_atom(name)?, arguments),
    };
    Ok(machine.unify(args[0], term))
}

fn compound_name_arity(machine: &mut Machine, args: Args) -> Outcome {
    if args[0].is_var() {
        return build_most_general(machine, args);
    }
    machine.expect_compound(args[0])?;
    functor(machine, args)
}

fn compound_name_arguments(machine: &mut Machine, args: Args) -> Outcome {
    if args[0].is_var() {
        let term = machine.heap.compound(machine.expect_atom(args[1])?, &machine.expect_list(args[2])?);
        return Ok(machine.unify(args[0], term));
    }
    let name = machine.expect_compound(args[0])?.name();
    let list = machine.heap.list(&machine.heap.args(args[0]).collect::<Vec<Term>>());
    Ok(machine.unify(args[1], name) && machine.unify(args[2], list))
}

fn copy_term(machine: &mut Machine, args: Args) -> Outcome {
    let copy = constraints::copy(machine, args[0])?;
    Ok(machine.unify(args[1], copy))
}

fn copy_apart(machine: &mut Machine, args: Args) -> Outcome {
    let mut originals = machine.heap.variables(args[0]);
    originals.retain(|&var| constraints::is_attributed(machine, var));
    let heap = &mut machine.heap;
    let all = heap.list(&originals);
    let all = heap.cons(args[0], all);
    let all = constraints::plain_copy(heap, all);
    let copies = heap.list_items(all).unwrap_or_default();
    let pairs: Vec<Term> = originals.iter().zip(&copies[1..]).map(|(&old, &new)| heap.cons(old, new)).collect();
    let pairs = heap.list(&pairs);
    Ok(heap.unify(args[1], copies[0]) && heap.unify(args[2], pairs))
}

fn term_variables(machine: &mut Machine, args: Args) -> Outcome {
    machine.expect_partial_list(args[1])?;
    let list = machine.heap.list(&machine.heap.variables(args[0]));
    Ok(machine.unify(args[1], list))
}

fn numbervars(machine: &mut Machine, args: Args) -> Outcome {
    let mut next = args.get(1).map_or(Ok(0), |start| machine.expect_integer(start))?;
    for var in machine.heap.variables(args[0]) {
        let number = machine.heap.integer(next);
        let name = machine.heap.flat(functors::NUMBERED_VAR, &[number]);
        machine.unify(var, name);
        next = next.checked_add(1).ok_or(Formal::Representation("max_integer"))?;
    }
    let end = machine.heap.integer(next);
    Ok(args.get(2).is_none_or(|wanted| machine.unify(wanted, end)))
}

fn term_hash(machine: &mut Machine, args: Args) -> Outcome {
    let depth = usize::try_from(machine.expect_integer(args[1])?).unwrap_or(usize::MAX);
    match machine.expect_integer(args[2])? {
        range @ 1.. => unify_hash(machine, args, depth, range as u64),
        _ => Err(Exception::domain("positive_integer", args[2])),
    }
}

/// By names, so that a term has the same hash in every run.
fn unify_hash(machine: &mut Machine, args: Args, depth: usize, range: u64) -> Outcome {
    /// Bounds the work, which also ends a cycle.
    const MOST_NODES: usize = 1 << 16;
    let heap = &machine.heap;
    let (mut hasher, mut pending) = (FxHasher::default(), vec![(args[0], depth)]);
    for _ in 0..MOST_NODES {
        let Some((term, depth)) = pending.pop() else { break };
        match heap.view(term) {
            _ if depth == 0 => {}
            View::Var => return Ok(true),
            View::Atom(_) | View::Compound(_) => {
                heap.shape(term).hash(&mut hasher);
                pending
                    .extend(heap.args(term).take(MOST_NODES.saturating_sub(pending.len())).map(|arg| (arg, depth - 1)));
            }
            _ => heap.key(term).hash(&mut hasher),
        }
    }
    let hash = machine.heap.integer((hasher.finish() % range) as i64);
    Ok(machine.unify(args.last(), hash))
}
