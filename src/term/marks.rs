//! Marked variables: they carry two attributes, and binding one queues work for whoever gave them.
//!
//! Such a variable is three cells, of which the first points to itself as any variable's does. The queue is a
//! list on the heap, so backtracking and the collector treat it as they do all terms.

use super::heap::{TrailEntry, WOKEN};
use super::{Heap, Term, functors};
use crate::trusted::Trusted;

/// Each is `[]` until it is set.
#[derive(Clone, Copy)]
pub enum Attribute {
    /// A copy of the variable gets a copy of it.
    Copied = 1,
    Private = 2,
}

impl Heap {
    /// Whether any variable has ever been marked.
    #[inline(always)]
    pub fn has_marks(&self) -> bool {
        self.has_marks
    }

    /// The marked variable that an unbound one is from now on.
    pub fn marked(&mut self, var: Term) -> Term {
        if var.is_marked() {
            return var;
        }
        let marked = Term::marked_var(self.cells.len());
        self.cells.extend([marked, Term::NIL, Term::NIL]);
        self.has_marks = true;
        self.bind(var, marked);
        marked
    }

    #[inline(always)]
    pub fn attribute(&self, marked: Term, attribute: Attribute) -> Term {
        self.cells[marked.address() + attribute as usize]
    }

    pub fn set_attribute(&mut self, marked: Term, attribute: Attribute, value: Term) {
        self.assign(marked.address() + attribute as usize, value);
    }

    /// For the owner of the attributes, which does at once what the queue would have asked of it.
    #[inline]
    pub fn bind_quietly(&mut self, marked: Term, value: Term) {
        self.assign(marked.address(), value);
    }

    #[cold]
    #[inline(never)]
    pub(super) fn queue_binding(&mut self, address: usize) {
        let cells = &self.cells;
        let entry = [cells[address], cells[address + 1], cells[address + 2], cells[WOKEN]];
        let entry = self.flat(functors::WOKEN, &entry);
        self.assign(WOKEN, entry);
    }

    #[inline(always)]
    pub fn has_woken(&self) -> bool {
        *self.cells.trusted(WOKEN) != Term::NIL
    }

    /// Empties the queue into `bindings`, the latest first: each is a value, and the attributes of its variable.
    pub fn take_woken(&mut self, bindings: &mut Vec<[Term; 3]>) {
        let mut entry = self.cells[WOKEN];
        self.assign(WOKEN, Term::NIL);
        while entry != Term::NIL {
            bindings.push([0, 1, 2].map(|index| self.field(entry, index)));
            entry = self.field(entry, 3);
        }
    }

    /// Whether the terms unify; `None` if that is up to the attributes of their variables. Binds nothing.
    pub fn surely_unify(&mut self, left: Term, right: Term) -> Option<bool> {
        self.tentatively(|heap| if heap.unify(left, right) { (!heap.has_woken()).then_some(true) } else { Some(false) })
    }

    /// The variables that unifying the terms would bind, each with its value. Binds nothing.
    pub fn unifier(&mut self, left: Term, right: Term) -> Option<Vec<[Term; 2]>> {
        let start = self.trail.len();
        self.tentatively(|heap| {
            heap.unify(left, right).then(|| {
                let bindings = heap.trail[start..].iter().filter(|entry| entry.address != WOKEN);
                bindings.map(|&TrailEntry { address, old }| [old, heap.cells[address]]).collect()
            })
        })
    }
}
