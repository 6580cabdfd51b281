//! `no_macro_expansion(y of pt)` becomes `y of pt`, once the other passes have left it alone.

use super::Expander;
use crate::engine::Exception;
use crate::term::{Heap, Rewrite, Rewriter, Term, Visit, functors};

/// What the term keeps from expansion, if it is a quotation.
pub(super) fn quoted(heap: &Heap, term: Term) -> Option<Term> {
    heap.unpack(term, functors::QUOTATION).map(|[inner]| inner)
}

pub(super) fn strip(expander: &mut Expander, term: Term) -> Result<Term, Exception> {
    let heap = &mut expander.machine.heap;
    if heap.find(term, |part| heap.has_functor(part, functors::QUOTATION)).is_none() {
        return Ok(term);
    }
    Stripper(heap).rewrite(term)
}

struct Stripper<'heap>(&'heap mut Heap);

impl Rewriter for Stripper<'_> {
    type Error = Exception;

    fn heap(&mut self) -> &mut Heap {
        self.0
    }

    fn enter(&mut self, term: Term) -> Result<Visit, Exception> {
        Ok(quoted(self.0, term).map_or(Visit::Descend, Visit::Replace))
    }
}
