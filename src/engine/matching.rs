//! What patterns do at run time: match a term, or build one. `slots` is the clause's local frame.

use crate::database::code::{Argument, Leaf, LeafKind, Pattern, Shared};
use crate::term::{Functor, Heap, Term};

#[inline(always)]
pub(super) fn build_leaf(heap: &mut Heap, slots: &mut [Term], leaf: Leaf) -> Term {
    match leaf.kind() {
        LeafKind::Later(slot) => slots[slot as usize],
        LeafKind::First(slot) => {
            let var = heap.new_var();
            slots[slot as usize] = var;
            var
        }
        LeafKind::Void => heap.new_var(),
        LeafKind::Constant(constant) => constant,
    }
}

#[inline(always)]
pub(super) fn build(heap: &mut Heap, slots: &mut [Term], pattern: &Pattern) -> Term {
    match pattern {
        Pattern::Leaf(leaf) => build_leaf(heap, slots, *leaf),
        compound => build_compound(heap, slots, compound),
    }
}

#[inline(always)]
fn build_pair(heap: &mut Heap, slots: &mut [Term], functor: Functor, [left, right]: [Leaf; 2]) -> Term {
    let args = [build_leaf(heap, slots, left), build_leaf(heap, slots, right)];
    heap.flat(functor, &args)
}

#[inline(never)]
fn build_compound(heap: &mut Heap, slots: &mut [Term], pattern: &Pattern) -> Term {
    match pattern {
        Pattern::Leaf(leaf) => build_leaf(heap, slots, *leaf),
        Pattern::Pair(functor, leaves) => build_pair(heap, slots, *functor, *leaves),
        Pattern::Flat(functor, leaves) => Heap::flat_over(*functor, build_frame(heap, slots, 0, leaves)),
        Pattern::Shared(shared) => Heap::molecule_over(shared.skeleton, build_frame(heap, slots, 1, &shared.slots)),
    }
}

#[inline(always)]
fn build_frame(heap: &mut Heap, slots: &mut [Term], header: usize, leaves: &[Leaf]) -> usize {
    let frame = heap.open_frame(header + leaves.len());
    for (address, &leaf) in (frame + header..).zip(leaves) {
        let value = build_leaf(heap, slots, leaf);
        heap.fill_slot(address, value);
    }
    frame
}

#[inline(always)]
pub(super) fn match_head(heap: &mut Heap, slots: &mut [Term], head: &[Argument]) -> bool {
    for Argument { slot, pattern } in head {
        if !matches(heap, slots, pattern, slots[*slot as usize]) {
            return false;
        }
    }
    true
}

#[inline(always)]
pub(super) fn match_leaf(heap: &mut Heap, slots: &mut [Term], leaf: Leaf, term: Term) -> bool {
    match leaf.kind() {
        LeafKind::First(slot) => slots[slot as usize] = term,
        LeafKind::Later(slot) => return heap.unify(slots[slot as usize], term),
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
pub(super) fn matches(heap: &mut Heap, slots: &mut [Term], pattern: &Pattern, term: Term) -> bool {
    match *pattern {
        Pattern::Leaf(leaf) => match_leaf(heap, slots, leaf, term),
        Pattern::Pair(functor, leaves) => {
            let term = heap.deref(term);
            if term.is_flat(functor) {
                let [left, right] = heap.flat_pair(term);
                match_leaf(heap, slots, leaves[0], left) && match_leaf(heap, slots, leaves[1], right)
            } else if term.is_var() {
                let built = build_pair(heap, slots, functor, leaves);
                heap.bind(term, built);
                true
            } else {
                match_compound(heap, slots, pattern, term)
            }
        }
        _ => match_compound(heap, slots, pattern, heap.deref(term)),
    }
}

/// Recurses only as deep as the pattern, which analysis keeps shallow.
#[inline(never)]
fn match_compound(heap: &mut Heap, slots: &mut [Term], pattern: &Pattern, term: Term) -> bool {
    if term.is_var() {
        let built = build_compound(heap, slots, pattern);
        heap.bind(term, built);
        return true;
    }
    match pattern {
        Pattern::Leaf(leaf) => match_leaf(heap, slots, *leaf, term),
        Pattern::Pair(functor, _) | Pattern::Flat(functor, _) => {
            heap.has_functor(term, *functor)
                && pattern
                    .leaves()
                    .iter()
                    .enumerate()
                    .all(|(index, &leaf)| match_leaf(heap, slots, leaf, heap.raw_arg(term, index)))
        }
        Pattern::Shared(shared) => match &**shared {
            Shared { functor, .. } if !heap.has_functor(term, *functor) => false,
            Shared { args: Some(args), .. } => {
                args.iter().enumerate().all(|(index, arg)| matches(heap, slots, arg, heap.raw_arg(term, index)))
            }
            Shared { args: None, .. } => {
                let built = build_compound(heap, slots, pattern);
                heap.unify(built, term)
            }
        },
    }
}
