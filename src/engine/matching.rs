//! Matching a term with a pattern: it reads a bound term, and builds one for a variable.

use super::building::{build_flat, build_leaves, build_list, build_shared, first, later, value_of};
use super::stacks::Slots;
use crate::database::code::{Argument, Leaf, LeafKind, Pattern, Shared};
use crate::term::{Arguments, Functor, Heap, Term, functors};

#[inline(always)]
pub(super) fn match_head(heap: &mut Heap, slots: Slots, head: &[Argument]) -> bool {
    for Argument { slot, pattern } in head {
        if !matches(heap, slots, pattern, slots.get(*slot)) {
            return false;
        }
    }
    true
}

/// Leaves no binding behind if it fails.
#[inline(never)]
pub(super) fn try_match(heap: &mut Heap, slots: Slots, Argument { slot, pattern }: &Argument) -> bool {
    let mark = heap.mark();
    let boundary = heap.set_boundary(mark.heap);
    let has_matched = matches(heap, slots, pattern, slots.get(*slot));
    heap.set_boundary(boundary);
    if !has_matched {
        heap.undo_to(mark);
    }
    has_matched
}

#[inline(always)]
pub(super) fn match_leaf(heap: &mut Heap, slots: Slots, leaf: Leaf, term: Term) -> bool {
    let LeafKind::First(slot) = leaf.kind() else { return heap.unify(value_of(slots, leaf), term) };
    slots.set(slot, term);
    true
}

#[inline(always)]
pub(super) fn matches(heap: &mut Heap, slots: Slots, pattern: &Pattern, term: Term) -> bool {
    let (var, value) = match pattern {
        Pattern::Known(leaf) => return heap.unify(slots.get(leaf.slot()), term),
        Pattern::New(leaf) => return match_leaf(heap, slots, first(*leaf), term),
        Pattern::Constant(leaf) => match heap.resolve(term) {
            Ok(term) => return term == leaf.constant() || heap.are_equal_boxes(term, leaf.constant()),
            Err(var) => (var, leaf.constant()),
        },
        Pattern::NewPair(functor, [left, right]) => match heap.resolve(term) {
            Ok(term) => return match_pair(heap, slots, *functor, &[first(*left), first(*right)], term),
            Err(var) => (var, build_flat(heap, slots, *functor, &[first(*left), first(*right)])),
        },
        Pattern::OpenPair(functor, [left, right]) => match heap.resolve(term) {
            Ok(term) => return match_pair(heap, slots, *functor, &[later(*left), first(*right)], term),
            Err(var) => (var, build_flat(heap, slots, *functor, &[later(*left), first(*right)])),
        },
        Pattern::Pair(functor, leaves) => match heap.resolve(term) {
            Ok(term) => return match_pair(heap, slots, *functor, leaves, term),
            Err(var) => (var, build_flat(heap, slots, *functor, leaves)),
        },
        Pattern::NewFlat(functor, leaves) => match heap.resolve(term) {
            Ok(term) => {
                return heap.arguments_if(term, *functor).map(|all| take_arguments(heap, slots, leaves, all)).is_some();
            }
            Err(var) => (var, build_leaves(heap, slots, *functor, leaves)),
        },
        Pattern::Flat(functor, leaves) => match heap.resolve(term) {
            Ok(term) => {
                return heap.arguments_if(term, *functor).is_some_and(|all| match_leaves(heap, slots, leaves, all));
            }
            Err(var) => (var, build_leaves(heap, slots, *functor, leaves)),
        },
        Pattern::Ground(skeleton) => {
            let built = build_shared(heap, slots, *skeleton, &[]);
            return heap.unify(built, term);
        }
        Pattern::List(parts) => match heap.resolve(term) {
            Ok(term) => {
                return heap.raw_pair(term, functors::CONS).is_some_and(|pair| match_list(heap, slots, parts, pair));
            }
            Err(var) => (var, build_list(heap, slots, parts)),
        },
        Pattern::Shared(shared) => match heap.resolve(term) {
            Ok(term) => return heap.has_functor(term, shared.functor) && match_shared(heap, slots, shared, term),
            Err(var) => (var, build_shared(heap, slots, shared.skeleton, &shared.slots)),
        },
    };
    heap.bind(var, value);
    true
}

#[inline(always)]
fn match_pair(heap: &mut Heap, slots: Slots, functor: Functor, leaves: &[Leaf; 2], term: Term) -> bool {
    let Some([left, right]) = heap.raw_pair(term, functor) else { return false };
    match_leaf(heap, slots, leaves[0], left) && match_leaf(heap, slots, leaves[1], right)
}

#[inline(never)]
fn take_arguments(heap: &Heap, slots: Slots, leaves: &[Leaf], arguments: Arguments) {
    leaves.iter().enumerate().for_each(|(index, leaf)| slots.set(leaf.slot(), heap.read(arguments, index)));
}

#[inline(never)]
fn match_leaves(heap: &mut Heap, slots: Slots, leaves: &[Leaf], arguments: Arguments) -> bool {
    arguments.specialise(
        #[inline(always)]
        |arguments| {
            (0..leaves.len()).all(
                #[inline(always)]
                |index| match_leaf(heap, slots, leaves[index], heap.read(arguments, index)),
            )
        },
    )
}

#[inline(never)]
fn match_list(heap: &mut Heap, slots: Slots, parts: &[Pattern; 2], [item, rest]: [Term; 2]) -> bool {
    matches(heap, slots, &parts[0], item) && matches(heap, slots, &parts[1], rest)
}

/// Recurses only as deep as the pattern, which analysis keeps shallow.
#[inline(never)]
fn match_shared(heap: &mut Heap, slots: Slots, shared: &Shared, compound: Term) -> bool {
    let Some(patterns) = &shared.args else {
        let built = build_shared(heap, slots, shared.skeleton, &shared.slots);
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
