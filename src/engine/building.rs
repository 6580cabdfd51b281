//! Building the term that a pattern stands for. `slots` is the clause's local frame.

use super::stacks::Slots;
use crate::database::code::{Leaf, LeafKind, Pattern};
use crate::term::{Fresh, Functor, Heap, Term};

/// Of a leaf that is not a first occurrence.
#[inline(always)]
pub(super) fn value_of(slots: Slots, leaf: Leaf) -> Term {
    if let LeafKind::Later(slot) = leaf.kind() { slots.get(slot) } else { leaf.constant() }
}

#[inline(always)]
fn build_leaf(fresh: Fresh, slots: Slots, leaf: Leaf) -> Term {
    let LeafKind::First(slot) = leaf.kind() else { return value_of(slots, leaf) };
    let var = fresh.var();
    slots.set(slot, var);
    var
}

#[inline(always)]
pub(super) fn build(heap: &mut Heap, slots: Slots, pattern: &Pattern) -> Term {
    match pattern {
        Pattern::Known(leaf) => slots.get(leaf.slot()),
        Pattern::Constant(leaf) => leaf.constant(),
        Pattern::New(leaf) => {
            slots.set(leaf.slot(), heap.new_var());
            slots.get(leaf.slot())
        }
        compound => build_compound(heap, slots, compound),
    }
}

/// These two tell the optimiser what a leaf is known to be.
#[inline(always)]
pub(super) fn first(leaf: Leaf) -> Leaf {
    Leaf::new(LeafKind::First(leaf.slot()))
}

#[inline(always)]
pub(super) fn later(leaf: Leaf) -> Leaf {
    Leaf::new(LeafKind::Later(leaf.slot()))
}

#[inline(always)]
pub(super) fn build_flat(heap: &mut Heap, slots: Slots, functor: Functor, leaves: &[Leaf]) -> Term {
    heap.instance(Term::flat(functor, 0), leaves, |fresh, &leaf| build_leaf(fresh, slots, leaf))
}

#[inline(always)]
fn build_compound(heap: &mut Heap, slots: Slots, pattern: &Pattern) -> Term {
    match pattern {
        Pattern::Ground(skeleton) => build_shared(heap, slots, *skeleton, &[]),
        Pattern::List(parts) => build_list(heap, slots, parts),
        Pattern::Shared(shared) => build_shared(heap, slots, shared.skeleton, &shared.slots),
        Pattern::NewPair(functor, leaves) | Pattern::OpenPair(functor, leaves) | Pattern::Pair(functor, leaves) => {
            build_pair(heap, slots, *functor, leaves)
        }
        Pattern::NewFlat(functor, leaves) | Pattern::Flat(functor, leaves) => {
            build_leaves(heap, slots, *functor, leaves)
        }
        Pattern::Known(_) | Pattern::Constant(_) | Pattern::New(_) => Term::NIL,
    }
}

#[inline(never)]
fn build_pair(heap: &mut Heap, slots: Slots, functor: Functor, leaves: &[Leaf; 2]) -> Term {
    build_flat(heap, slots, functor, leaves)
}

#[inline(never)]
pub(super) fn build_leaves(heap: &mut Heap, slots: Slots, functor: Functor, leaves: &[Leaf]) -> Term {
    build_flat(heap, slots, functor, leaves)
}

#[inline(never)]
pub(super) fn build_list(heap: &mut Heap, slots: Slots, [item, rest]: &[Pattern; 2]) -> Term {
    let (item, rest) = (build(heap, slots, item), build(heap, slots, rest));
    heap.cons(item, rest)
}

#[inline(never)]
pub(super) fn build_shared(heap: &mut Heap, slots: Slots, skeleton: Term, leaves: &[Leaf]) -> Term {
    heap.instance(skeleton, leaves, |fresh, &leaf| build_leaf(fresh, slots, leaf))
}
