//! The built-ins whose usual case the solver does without a call.

use super::matching::match_leaf;
use super::stacks::Slots;
use crate::database::code::{Leaf, LeafKind, Shortcut};
use crate::term::{Functor, Heap, functors};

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
