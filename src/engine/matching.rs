//! What patterns do at run time: match a term, or build one. `slots` is the clause's local frame.

use super::stacks::Slots;
use crate::database::code::{Argument, Leaf, LeafKind, Pattern, Shared, Shortcut};
use crate::term::{Functor, Heap, Term, functors};

#[inline(always)]
pub(super) fn build_leaf(heap: &mut Heap, slots: Slots, leaf: LeafKind) -> Term {
    match leaf {
        LeafKind::Later(slot) => slots.get(slot),
        LeafKind::First(slot) => {
            let var = heap.new_var();
            slots.set(slot, var);
            var
        }
        LeafKind::Void => heap.new_var(),
        LeafKind::Constant(constant) => constant,
    }
}

#[inline(always)]
pub(super) fn build(heap: &mut Heap, slots: Slots, pattern: &Pattern) -> Term {
    match pattern {
        Pattern::Known(leaf) => slots.get(leaf.slot()),
        Pattern::Constant(leaf) => leaf.constant(),
        Pattern::Leaf(leaf) => build_leaf(heap, slots, leaf.kind()),
        compound => build_compound(heap, slots, compound),
    }
}

#[inline(always)]
fn build_pair(heap: &mut Heap, slots: Slots, functor: Functor, [left, right]: [LeafKind; 2]) -> Term {
    let args = [build_leaf(heap, slots, left), build_leaf(heap, slots, right)];
    heap.pair(functor, args)
}

#[inline(never)]
fn build_compound(heap: &mut Heap, slots: Slots, pattern: &Pattern) -> Term {
    match pattern {
        Pattern::Known(leaf) | Pattern::Constant(leaf) | Pattern::Leaf(leaf) => build_leaf(heap, slots, leaf.kind()),
        Pattern::NewPair(functor, leaves) | Pattern::OpenPair(functor, leaves) | Pattern::Pair(functor, leaves) => {
            build_pair(heap, slots, *functor, [leaves[0].kind(), leaves[1].kind()])
        }
        Pattern::Flat(functor, leaves) => Heap::flat_over(*functor, build_frame(heap, slots, false, leaves)),
        Pattern::Shared(shared) => Heap::molecule_over(shared.skeleton, build_frame(heap, slots, true, &shared.slots)),
    }
}

#[inline(always)]
fn build_frame(heap: &mut Heap, slots: Slots, has_header: bool, leaves: &[Leaf]) -> usize {
    heap.frame(has_header, leaves, |leaf, new_vars| match leaf.kind() {
        LeafKind::Later(slot) => slots.get(slot),
        LeafKind::First(slot) => {
            slots.set(slot, new_vars.take());
            slots.get(slot)
        }
        LeafKind::Void => new_vars.take(),
        LeafKind::Constant(constant) => constant,
    })
}

#[inline(always)]
pub(super) fn match_head(heap: &mut Heap, slots: Slots, head: &[Argument]) -> bool {
    for Argument { slot, pattern } in head {
        if !matches(heap, slots, pattern, slots.get(*slot)) {
            return false;
        }
    }
    true
}

#[inline(always)]
pub(super) fn match_leaf(heap: &mut Heap, slots: Slots, leaf: LeafKind, term: Term) -> bool {
    match leaf {
        LeafKind::First(slot) => slots.set(slot, term),
        LeafKind::Later(slot) => return heap.unify(slots.get(slot), term),
        LeafKind::Void => {}
        LeafKind::Constant(constant) => {
            let term = heap.deref(term);
            if !term.is_var() {
                return term == constant || heap.are_equal_boxes(term, constant);
            }
            heap.bind(term, constant);
        }
    }
    true
}

#[inline(always)]
pub(super) fn matches(heap: &mut Heap, slots: Slots, pattern: &Pattern, term: Term) -> bool {
    use LeafKind::{First, Later};
    let (functor, leaves) = match pattern {
        Pattern::Known(leaf) => return heap.unify(slots.get(leaf.slot()), term),
        Pattern::Constant(leaf) => return match_leaf(heap, slots, LeafKind::Constant(leaf.constant()), term),
        Pattern::Leaf(leaf) => return match_leaf(heap, slots, leaf.kind(), term),
        Pattern::NewPair(functor, [left, right]) => {
            return match_pair(heap, slots, *functor, [First(left.slot()), First(right.slot())], term);
        }
        Pattern::OpenPair(functor, [left, right]) => {
            return match_pair(heap, slots, *functor, [Later(left.slot()), First(right.slot())], term);
        }
        Pattern::Pair(functor, leaves) => (*functor, leaves),
        Pattern::Flat(..) | Pattern::Shared(_) => return match_compound(heap, slots, pattern, heap.deref(term)),
    };
    match_pair(heap, slots, functor, [leaves[0].kind(), leaves[1].kind()], term)
}

#[inline(always)]
fn match_pair(heap: &mut Heap, slots: Slots, functor: Functor, leaves: [LeafKind; 2], term: Term) -> bool {
    let term = heap.deref(term);
    if term.is_var() {
        let built = build_pair(heap, slots, functor, leaves);
        heap.bind(term, built);
        return true;
    }
    let Some([left, right]) = heap.raw_pair(term, functor) else { return false };
    match_leaf(heap, slots, leaves[0], left) && match_leaf(heap, slots, leaves[1], right)
}

#[inline(always)]
fn match_compound(heap: &mut Heap, slots: Slots, pattern: &Pattern, term: Term) -> bool {
    match pattern {
        _ if term.is_var() => {
            let built = build_compound(heap, slots, pattern);
            heap.bind(term, built);
            true
        }
        Pattern::Flat(functor, leaves) => heap.has_functor(term, *functor) && match_leaves(heap, slots, leaves, term),
        Pattern::Shared(shared) => heap.has_functor(term, shared.functor) && match_shared(heap, slots, shared, term),
        _ => false,
    }
}

#[inline(never)]
fn match_leaves(heap: &mut Heap, slots: Slots, leaves: &[Leaf], compound: Term) -> bool {
    let arguments = heap.arguments(compound);
    for (index, leaf) in leaves.iter().enumerate() {
        match leaf.kind() {
            LeafKind::First(slot) => slots.set(slot, heap.read(arguments, index)),
            LeafKind::Void => {}
            kind if match_leaf(heap, slots, kind, heap.read(arguments, index)) => {}
            _ => return false,
        }
    }
    true
}

/// Recurses only as deep as the pattern, which analysis keeps shallow.
#[inline(never)]
fn match_shared(heap: &mut Heap, slots: Slots, shared: &Shared, compound: Term) -> bool {
    let Some(patterns) = &shared.args else {
        let built = Heap::molecule_over(shared.skeleton, build_frame(heap, slots, true, &shared.slots));
        return heap.unify(built, compound);
    };
    let arguments = heap.arguments(compound);
    for (index, pattern) in patterns.iter().enumerate() {
        if !matches(heap, slots, pattern, heap.read(arguments, index)) {
            return false;
        }
    }
    true
}

/// Beyond this, `functor/3` must ask whether there is memory.
const MOST_BUILT_ARGUMENTS: i64 = 256;

/// The usual case of `arg/3`, `functor/3` or `compare/3`; `None` for any other, with nothing changed.
#[inline(never)]
pub(super) fn take_shortcut(heap: &mut Heap, slots: Slots, shortcut: Shortcut, args: &[Leaf; 3]) -> Option<bool> {
    let given = |leaf: Leaf| match leaf.kind() {
        LeafKind::Later(slot) => Some(heap.deref(slots.get(slot))),
        LeafKind::Constant(constant) => Some(constant),
        LeafKind::First(_) | LeafKind::Void => None,
    };
    match shortcut {
        Shortcut::Arg => {
            let (index, compound) = (usize::try_from(given(args[0])?.as_int()? - 1).ok()?, given(args[1])?);
            if !compound.is_compound() || index >= heap.functor_of(compound).arity() {
                return None;
            }
            Some(match_leaf(heap, slots, args[2].kind(), heap.read(heap.arguments(compound), index)))
        }
        Shortcut::Compare(order) if matches!(args[0].kind(), LeafKind::First(_)) => {
            let order = heap.compare_in(order, given(args[1])?, given(args[2])?);
            Some(match_leaf(heap, slots, args[0].kind(), order.into()))
        }
        Shortcut::Compare(_) => None,
        Shortcut::FunctorButList if heap.has_functor(given(args[0])?, functors::CONS) => None,
        Shortcut::Functor | Shortcut::FunctorButList => {
            let Some(term) = given(args[0]).filter(|term| !term.is_var()) else {
                let (name, arity) = (given(args[1])?.as_atom()?, given(args[2])?.as_int()?);
                let is_usual = (1..=MOST_BUILT_ARGUMENTS).contains(&arity) && matches!(shortcut, Shortcut::Functor);
                let built = heap.most_general(is_usual.then(|| Functor::new(name, arity as usize))?);
                return Some(match_leaf(heap, slots, args[0].kind(), built));
            };
            let (name, arity) = if term.is_compound() {
                (heap.functor_of(term).name().into(), heap.functor_of(term).arity())
            } else {
                (term, 0)
            };
            Some(match_leaf(heap, slots, args[1].kind(), name) && match_leaf(heap, slots, args[2].kind(), arity.into()))
        }
    }
}
