//! Unification, and the walk over two terms in step that comparison shares with it.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::heap::Arguments;
use super::{Heap, Tag, Term};

/// Ends walks over cyclic terms and heavily shared ones, at no cost to those over trees.
pub(super) struct Revisits<T> {
    free_steps: usize,
    seen: Option<FxHashSet<T>>,
}

impl<T: std::hash::Hash + Eq> Revisits<T> {
    #[inline]
    pub(super) fn after(free_steps: usize) -> Revisits<T> {
        Revisits { free_steps, seen: None }
    }

    /// Whether to skip `node`, which has `arity` arguments.
    #[inline]
    pub(super) fn is_repeat(&mut self, node: T, arity: usize) -> bool {
        match self.free_steps.checked_sub(arity) {
            Some(left) => {
                self.free_steps = left;
                false
            }
            None => self.remember(node),
        }
    }

    #[cold]
    fn remember(&mut self, node: T) -> bool {
        self.free_steps = 0;
        !self.seen.get_or_insert_default().insert(node)
    }

    pub(super) fn is_tracking(&self) -> bool {
        self.seen.is_some()
    }
}

impl Heap {
    /// On failure some bindings may remain, for backtracking to undo.
    #[inline(always)]
    pub fn unify(&mut self, left: Term, right: Term) -> bool {
        self.unify_with(left, right, Heap::unify_compounds)
    }

    /// Leaves two different compounds to `deeper`.
    #[inline(always)]
    fn unify_with(&mut self, left: Term, right: Term, deeper: impl FnOnce(&mut Heap, Term, Term) -> bool) -> bool {
        let (var, value) = match self.resolve(left) {
            Ok(left) => match self.resolve(right) {
                Ok(right) if left == right => return true,
                Ok(right) if left.is_compound() => return right.is_compound() && deeper(self, left, right),
                Ok(right) => return self.are_equal_boxes(left, right),
                Err(right) => (right, left),
            },
            Err(left) => match self.resolve(right) {
                Err(right) if left == right => return true,
                Err(right) if right.rank() > left.rank() => (right, left),
                Ok(right) | Err(right) => (left, right),
            },
        };
        self.bind(var, value);
        true
    }

    #[inline(always)]
    pub fn are_equal_boxes(&self, left: Term, right: Term) -> bool {
        left.is(Tag::Boxed) && right.is(Tag::Boxed) && self.boxes.are_equal(left, right)
    }

    /// Most unifications end at the first level, which needs none of the bookkeeping of a walk.
    #[inline(never)]
    fn unify_compounds(&mut self, left: Term, right: Term) -> bool {
        let functor = self.functor_of(left);
        let Some(rights) = self.arguments_if(right, functor) else { return false };
        self.arguments(left).specialise(
            #[inline(always)]
            |lefts| {
                rights.specialise(
                    #[inline(always)]
                    |rights| self.unify_arguments(lefts, rights, functor.arity()),
                )
            },
        )
    }

    #[inline(always)]
    fn unify_arguments(&mut self, lefts: Arguments, rights: Arguments, arity: usize) -> bool {
        for index in 0..arity {
            if !self.unify_with(self.read(lefts, index), self.read(rights, index), Heap::unify_deeply) {
                return false;
            }
        }
        true
    }

    #[inline(never)]
    fn unify_deeply(&mut self, left: Term, right: Term) -> bool {
        self.walk_in_step(
            left,
            right,
            #[inline(always)]
            |heap, left, right| {
                let unifies = heap.unify_with(left, right, |_, _, _| false);
                if unifies { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            },
        )
        .is_continue()
    }

    /// Walks two terms left to right, descending where the functors agree. `differ` gets every other pair
    /// of subterms that are not one and the same.
    #[inline(always)]
    pub(super) fn walk_in_step<B>(
        &mut self,
        left: Term,
        right: Term,
        mut differ: impl FnMut(&mut Heap, Term, Term) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut revisits = Revisits::after(self.tree_bound());
        let mut pair = (left, right);
        self.pending_pairs.clear();
        loop {
            let (left, right) = (self.deref(pair.0), self.deref(pair.1));
            if left == right {
            } else if !left.is_compound() || !self.has_functor(right, self.functor_of(left)) {
                differ(self, left, right)?;
            } else {
                let arity = self.functor_of(left).arity();
                let arity = if revisits.is_repeat((left, right), arity) { 0 } else { arity };
                if let Some(nested) = self.walk_leading_leaves(left, right, arity, &mut differ)? {
                    pair = nested;
                    continue;
                }
            }
            match self.pending_pairs.pop() {
                Some(next) => pair = next,
                None => return ControlFlow::Continue(()),
            }
        }
    }

    /// Settles arguments up to the first pair of compounds, which it returns; the later ones wait on the stack.
    #[inline(always)]
    fn walk_leading_leaves<B>(
        &mut self,
        left: Term,
        right: Term,
        arity: usize,
        differ: &mut impl FnMut(&mut Heap, Term, Term) -> ControlFlow<B>,
    ) -> ControlFlow<B, Option<(Term, Term)>> {
        let (left, right) = (self.arguments(left), self.arguments(right));
        for index in 0..arity {
            let pair = (self.deref(self.read(left, index)), self.deref(self.read(right, index)));
            if pair.0 == pair.1 {
                continue;
            }
            if pair.0.is_compound() && pair.1.is_compound() {
                for later in (index + 1..arity).rev() {
                    self.pending_pairs.push((self.read(left, later), self.read(right, later)));
                }
                return ControlFlow::Continue(Some(pair));
            }
            differ(self, pair.0, pair.1)?;
        }
        ControlFlow::Continue(None)
    }

    /// Whether the terms unify; binds nothing.
    pub fn can_unify(&mut self, left: Term, right: Term) -> bool {
        self.tentatively(|heap| heap.unify(left, right))
    }

    /// Whether binding only the variables of `general` makes it `specific`; binds nothing.
    pub fn subsumes(&mut self, general: Term, specific: Term) -> bool {
        let variables = self.variables(specific);
        self.tentatively(|heap| {
            let mut distinct = FxHashSet::default();
            heap.unify(general, specific)
                && variables.iter().map(|&var| heap.deref(var)).all(|var| var.is_var() && distinct.insert(var))
        })
    }

    /// Whether the terms are equal up to a renaming of their variables.
    pub fn are_variants(&mut self, left: Term, right: Term) -> bool {
        self.tentatively(|heap| {
            let renamed = heap.copy(left);
            heap.subsumes(renamed, right) && heap.subsumes(right, renamed)
        })
    }
}
