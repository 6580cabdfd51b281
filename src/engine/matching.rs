//! What patterns do at run time: match a term, or build one. `slots` is the clause's local frame.

use crate::database::code::{Argument, Leaf, LeafKind, Pattern, Shared, Shortcut};
use crate::term::{Functor, Heap, Term, functors};

#[inline(always)]
pub(super) fn build_leaf(heap: &mut Heap, slots: &mut [Term], leaf: LeafKind) -> Term {
    match leaf {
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
        Pattern::Known(leaf) => slots[leaf.slot() as usize],
        Pattern::Leaf(leaf) => build_leaf(heap, slots, leaf.kind()),
        compound => build_compound(heap, slots, compound),
    }
}

#[inline(always)]
fn build_pair(heap: &mut Heap, slots: &mut [Term], functor: Functor, [left, right]: [LeafKind; 2]) -> Term {
    let args = [build_leaf(heap, slots, left), build_leaf(heap, slots, right)];
    heap.flat(functor, &args)
}

#[inline(never)]
fn build_compound(heap: &mut Heap, slots: &mut [Term], pattern: &Pattern) -> Term {
    match pattern {
        Pattern::Known(leaf) | Pattern::Leaf(leaf) => build_leaf(heap, slots, leaf.kind()),
        Pattern::NewPair(functor, leaves) | Pattern::OpenPair(functor, leaves) | Pattern::Pair(functor, leaves) => {
            build_pair(heap, slots, *functor, [leaves[0].kind(), leaves[1].kind()])
        }
        Pattern::Flat(functor, leaves) => Heap::flat_over(*functor, build_frame(heap, slots, 0, leaves)),
        Pattern::Shared(shared) => Heap::molecule_over(shared.skeleton, build_frame(heap, slots, 1, &shared.slots)),
    }
}

#[inline(always)]
fn build_frame(heap: &mut Heap, slots: &mut [Term], header: usize, leaves: &[Leaf]) -> usize {
    let frame = heap.open_frame(header + leaves.len());
    for (address, &leaf) in (frame + header..).zip(leaves) {
        let value = build_leaf(heap, slots, leaf.kind());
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
pub(super) fn match_leaf(heap: &mut Heap, slots: &mut [Term], leaf: LeafKind, term: Term) -> bool {
    match leaf {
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
    use LeafKind::{First, Later};
    let (functor, leaves) = match pattern {
        Pattern::Known(leaf) => return heap.unify(slots[leaf.slot() as usize], term),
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
fn match_pair(heap: &mut Heap, slots: &mut [Term], functor: Functor, leaves: [LeafKind; 2], term: Term) -> bool {
    let term = heap.deref(term);
    let [left, right] = if term.is_flat(functor) {
        heap.flat_pair(term)
    } else if term.is_var() {
        let built = build_pair(heap, slots, functor, leaves);
        heap.bind(term, built);
        return true;
    } else if heap.has_functor(term, functor) {
        let arguments = heap.arguments(term);
        [heap.read(arguments, 0), heap.read(arguments, 1)]
    } else {
        return false;
    };
    match_leaf(heap, slots, leaves[0], left) && match_leaf(heap, slots, leaves[1], right)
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
        Pattern::Flat(functor, _) if !heap.has_functor(term, *functor) => false,
        Pattern::Flat(_, leaves) => {
            let arguments = heap.arguments(term);
            for (index, leaf) in leaves.iter().enumerate() {
                if !match_leaf(heap, slots, leaf.kind(), heap.read(arguments, index)) {
                    return false;
                }
            }
            true
        }
        Pattern::Shared(shared) => match &**shared {
            Shared { functor, .. } if !heap.has_functor(term, *functor) => false,
            Shared { args: Some(args), .. } => {
                let arguments = heap.arguments(term);
                for (index, pattern) in args.iter().enumerate() {
                    if !matches(heap, slots, pattern, heap.read(arguments, index)) {
                        return false;
                    }
                }
                true
            }
            Shared { args: None, .. } => {
                let built = build_compound(heap, slots, pattern);
                heap.unify(built, term)
            }
        },
        simple => matches(heap, slots, simple, term),
    }
}

/// The usual case of `arg/3` or `functor/3`; `None` for any other, with nothing changed.
#[inline(never)]
pub(super) fn take_shortcut(heap: &mut Heap, slots: &mut [Term], shortcut: Shortcut, args: &[Leaf; 3]) -> Option<bool> {
    let given = |leaf: Leaf| match leaf.kind() {
        LeafKind::Later(slot) => Some(heap.deref(slots[slot as usize])),
        LeafKind::Constant(constant) => Some(constant),
        LeafKind::First(_) | LeafKind::Void => None,
    };
    match shortcut {
        Shortcut::Arg => {
            let (index, compound) = (usize::try_from(given(args[0])?.as_int()? - 1).ok()?, given(args[1])?);
            (index < heap.functor(compound)?.arity())
                .then(|| match_leaf(heap, slots, args[2].kind(), heap.raw_arg(compound, index)))
        }
        Shortcut::FunctorButList if heap.has_functor(given(args[0])?, functors::CONS) => None,
        Shortcut::Functor | Shortcut::FunctorButList => {
            let term = given(args[0]).filter(|term| !term.is_var())?;
            let (name, arity) =
                heap.functor(term).map_or((term, 0), |functor| (functor.name().into(), functor.arity()));
            Some(match_leaf(heap, slots, args[1].kind(), name) && match_leaf(heap, slots, args[2].kind(), arity.into()))
        }
    }
}
