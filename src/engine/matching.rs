//! What patterns do at run time: match a term, or build one. `slots` is the clause's local frame.

use super::stacks::Slots;
use crate::database::code::{Argument, Leaf, LeafKind, Pattern, Shared, Shortcut};
use crate::term::{Arguments, Builder, Functor, Heap, Term, functors};

/// Of a leaf that is not a first occurrence.
#[inline(always)]
pub(super) fn value_of(slots: Slots, leaf: Leaf) -> Term {
    if let LeafKind::Later(slot) = leaf.kind() { slots.get(slot) } else { leaf.constant() }
}

#[inline(always)]
fn build_leaf(builder: &mut Builder, slots: Slots, leaf: Leaf) -> Term {
    let LeafKind::First(slot) = leaf.kind() else { return value_of(slots, leaf) };
    let var = builder.new_var();
    slots.set(slot, var);
    var
}

#[inline(always)]
pub(super) fn build(heap: &mut Heap, slots: Slots, pattern: &Pattern) -> Term {
    match pattern {
        Pattern::Known(leaf) => slots.get(leaf.slot()),
        Pattern::Constant(leaf) => leaf.constant(),
        Pattern::New(leaf) => build_leaf(&mut heap.builder(0), slots, first(*leaf)),
        compound => build_compound(heap, slots, compound),
    }
}

/// These two tell the optimiser what a leaf is known to be.
#[inline(always)]
fn first(leaf: Leaf) -> Leaf {
    Leaf::new(LeafKind::First(leaf.slot()))
}

#[inline(always)]
fn later(leaf: Leaf) -> Leaf {
    Leaf::new(LeafKind::Later(leaf.slot()))
}

#[inline(always)]
fn build_flat(heap: &mut Heap, slots: Slots, functor: Functor, leaves: &[Leaf]) -> Term {
    heap.builder(leaves.len()).flat(functor, leaves, |builder, &leaf| build_leaf(builder, slots, leaf))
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
fn build_leaves(heap: &mut Heap, slots: Slots, functor: Functor, leaves: &[Leaf]) -> Term {
    build_flat(heap, slots, functor, leaves)
}

#[inline(never)]
fn build_list(heap: &mut Heap, slots: Slots, [item, rest]: &[Pattern; 2]) -> Term {
    let (item, rest) = (build(heap, slots, item), build(heap, slots, rest));
    heap.cons(item, rest)
}

#[inline(never)]
fn build_shared(heap: &mut Heap, slots: Slots, skeleton: Term, leaves: &[Leaf]) -> Term {
    heap.builder(leaves.len()).molecule(skeleton, leaves, |builder, &leaf| build_leaf(builder, slots, leaf))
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

/// Beyond this, `functor/3` must ask whether there is memory.
const MOST_BUILT_ARGUMENTS: i64 = 256;

/// The usual case of `arg/3`, `functor/3` or `compare/3`; `None` for any other, with nothing changed.
#[inline(never)]
pub(super) fn take_shortcut(heap: &mut Heap, slots: Slots, shortcut: Shortcut, args: &[Leaf; 3]) -> Option<bool> {
    let given = |leaf: Leaf| match leaf.kind() {
        LeafKind::Later(slot) => Some(heap.deref(slots.get(slot))),
        LeafKind::Constant(constant) => Some(constant),
        LeafKind::First(_) => None,
    };
    match shortcut {
        Shortcut::Arg => {
            let (index, compound) = (usize::try_from(given(args[0])?.as_int()? - 1).ok()?, given(args[1])?);
            if !compound.is_compound() || index >= heap.functor_of(compound).arity() {
                return None;
            }
            Some(match_leaf(heap, slots, args[2], heap.read(heap.arguments(compound), index)))
        }
        Shortcut::Compare(order) if matches!(args[0].kind(), LeafKind::First(_)) => {
            let order = heap.compare_in(order, given(args[1])?, given(args[2])?);
            Some(match_leaf(heap, slots, args[0], order.into()))
        }
        Shortcut::Compare(_) => None,
        Shortcut::FunctorButList if heap.has_functor(given(args[0])?, functors::CONS) => None,
        Shortcut::Functor | Shortcut::FunctorButList => {
            let Some(term) = given(args[0]).filter(|term| !term.is_var()) else {
                let (name, arity) = (given(args[1])?.as_atom()?, given(args[2])?.as_int()?);
                let is_usual = (1..=MOST_BUILT_ARGUMENTS).contains(&arity) && matches!(shortcut, Shortcut::Functor);
                let built = heap.most_general(is_usual.then(|| Functor::new(name, arity as usize))?);
                return Some(match_leaf(heap, slots, args[0], built));
            };
            let (name, arity) = if term.is_compound() {
                (heap.functor_of(term).name().into(), heap.functor_of(term).arity())
            } else {
                (term, 0)
            };
            Some(match_leaf(heap, slots, args[1], name) && match_leaf(heap, slots, args[2], arity.into()))
        }
    }
}
