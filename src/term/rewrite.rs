//! Term-to-term rewriting without recursion, for the passes that expand notation.

use rustc_hash::FxHashMap;

use super::{Heap, Term};

/// After this many compounds, a shared one is rewritten only once.
const UNTRACKED_NODES: usize = 1 << 16;

/// What to do with a subterm on the way down.
pub enum Visit {
    /// Rewrite its arguments, then call [`Rewriter::leave`].
    Descend,
    /// Put this in its place and look no further.
    Replace(Term),
}

pub trait Rewriter {
    type Error;

    fn heap(&mut self) -> &mut Heap;

    fn enter(&mut self, _term: Term) -> Result<Visit, Self::Error> {
        Ok(Visit::Descend)
    }

    /// Gets each subterm, innermost first and left to right: as it was, and with its arguments rewritten.
    fn leave(&mut self, _original: Term, rebuilt: Term) -> Result<Term, Self::Error> {
        Ok(rebuilt)
    }
}

enum Task {
    Enter(Term),
    Leave(Term),
}

/// Runs a [`Rewriter`].
pub trait Rewrite: Rewriter {
    /// Unchanged subterms keep their identity, and so their place in the source. A cycle is left as it is.
    fn rewrite(&mut self, term: Term) -> Result<Term, Self::Error> {
        let mut tasks = vec![Task::Enter(self.heap().deref(term))];
        let mut results: Vec<Term> = Vec::new();
        let mut known: FxHashMap<Term, Term> = FxHashMap::default();
        let mut compounds = 0;
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(term) if known.contains_key(&term) => results.push(known[&term]),
                Task::Enter(term) => match self.enter(term)? {
                    Visit::Replace(replacement) => results.push(replacement),
                    Visit::Descend if !term.has_frame() => results.push(self.leave(term, term)?),
                    Visit::Descend => {
                        compounds += self.heap().args(term).len();
                        if compounds > UNTRACKED_NODES {
                            known.insert(term, term);
                        }
                        tasks.push(Task::Leave(term));
                        tasks.extend(self.heap().args(term).rev().map(Task::Enter));
                    }
                },
                Task::Leave(term) => {
                    let heap = self.heap();
                    let functor = heap.functor_of(term);
                    let first = results.len() - functor.arity();
                    let is_unchanged = heap.args(term).eq(results[first..].iter().copied());
                    let rebuilt = if is_unchanged { term } else { heap.flat(functor, &results[first..]) };
                    results.truncate(first);
                    let result = self.leave(term, rebuilt)?;
                    if compounds > UNTRACKED_NODES {
                        known.insert(term, result);
                    }
                    results.push(result);
                }
            }
        }
        Ok(results.pop().unwrap_or(term))
    }
}

impl<R: Rewriter> Rewrite for R {}
