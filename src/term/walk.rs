//! Questions about all the subterms of one term.

use std::hash::Hasher;
use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use super::unify::Revisits;
use super::{Heap, Term};

/// How many nodes go into a hash; a bound on the work that also ends a cycle.
const HASHED_NODES: usize = 1 << 12;

impl Heap {
    /// Visits the subterms in pre-order. Returns whether it had to skip compounds that it had seen before,
    /// which it does only where a cycle or heavy sharing would keep it from ending.
    #[inline]
    pub fn walk<B>(&self, term: Term, mut visit: impl FnMut(Term) -> ControlFlow<B>) -> ControlFlow<B, bool> {
        let mut revisits = Revisits::after(self.tree_bound());
        let mut pending = Vec::new();
        let (mut parent, mut next, mut arity) = (Term::NIL, 0, 0);
        let mut term = self.deref(term);
        loop {
            visit(term)?;
            if term.has_frame() {
                let count = self.functor_of(term).arity();
                if !revisits.is_repeat(term, count) {
                    if next < arity {
                        pending.push((parent, next, arity));
                    }
                    (parent, next, arity) = (term, 0, count);
                }
            }
            if next == arity {
                let Some(resumed) = pending.pop() else { return ControlFlow::Continue(revisits.is_tracking()) };
                (parent, next, arity) = resumed;
            }
            term = self.deref(self.read(self.arguments(parent), next));
            next += 1;
        }
    }

    /// The first subterm, in pre-order, that passes the test.
    pub fn find(&self, term: Term, mut test: impl FnMut(Term) -> bool) -> Option<Term> {
        self.walk(term, |part| if test(part) { ControlFlow::Break(part) } else { ControlFlow::Continue(()) })
            .break_value()
    }

    pub fn is_ground(&self, term: Term) -> bool {
        self.find(term, Term::is_var).is_none()
    }

    /// The unbound variables, in order of first appearance.
    pub fn variables(&self, term: Term) -> Vec<Term> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        self.find(term, |part| {
            if part.is_var() && seen.insert(part) {
                found.push(part);
            }
            false
        });
        found
    }

    /// Adds to `counts` each occurrence of an unbound variable.
    pub fn count_variables(&self, term: Term, counts: &mut FxHashMap<Term, usize>) {
        self.find(term, |part| {
            if part.is_var() {
                *counts.entry(part).or_default() += 1;
            }
            false
        });
    }

    pub fn is_acyclic(&self, term: Term) -> bool {
        self.tree_size(term).is_some()
    }

    /// How many subterms there are when shared ones count each time; `None` if the term is cyclic.
    pub fn tree_size(&self, term: Term) -> Option<usize> {
        let mut size = 0;
        let has_skipped = self.walk(term, |_| {
            size += 1;
            ControlFlow::<()>::Continue(())
        });
        if has_skipped == ControlFlow::Continue(false) {
            return Some(size);
        }
        // A compound has no size yet while it is being walked.
        let mut sizes: FxHashMap<Term, Option<usize>> = FxHashMap::default();
        let root = self.deref(term);
        let mut pending = vec![(root, true)];
        while let Some((term, is_entering)) = pending.pop() {
            if !is_entering {
                let size_of = |arg| sizes.get(&arg).copied().flatten().unwrap_or(1);
                sizes.insert(term, Some(self.args(term).map(size_of).fold(1, usize::saturating_add)));
            } else if let Some(known) = sizes.get(&term) {
                (*known)?;
            } else {
                sizes.insert(term, None);
                pending.push((term, false));
                pending.extend(self.args(term).filter(|arg| arg.has_frame()).map(|arg| (arg, true)));
            }
        }
        sizes[&root]
    }

    /// Equal for terms that are variants. It depends on the order in which atoms were first seen.
    pub fn hash(&self, term: Term) -> u64 {
        let mut hasher = FxHasher::default();
        let (mut term, mut pending) = (self.deref(term), Vec::new());
        for _ in 0..HASHED_NODES {
            hasher.write_u64(self.key(term.lasting()));
            let mut args = self.args(term).take(HASHED_NODES.saturating_sub(pending.len()));
            let first = args.next();
            pending.extend(args.rev());
            let Some(next) = first.or_else(|| pending.pop()) else { break };
            term = next;
        }
        hasher.finish()
    }
}
