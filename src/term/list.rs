//! Lists: building them, and walking them without being trapped by a cycle.

use super::{Heap, Term, functors};
use crate::trusted::Room;

/// What a chain of list cells ends in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListEnd {
    Nil,
    Var(Term),
    /// Any other term, or a cycle.
    Improper,
}

impl Heap {
    #[inline]
    pub fn cons(&mut self, head: Term, tail: Term) -> Term {
        self.instance(Term::flat(functors::CONS, 0), &[head, tail], |_, &arg| arg)
    }

    #[inline]
    pub fn uncons(&self, list: Term) -> Option<[Term; 2]> {
        self.raw_pair(self.deref(list), functors::CONS).map(|[item, others]| [self.deref(item), self.deref(others)])
    }

    pub fn list(&mut self, items: &[Term]) -> Term {
        self.list_with_tail(items, Term::NIL)
    }

    pub fn list_with_tail(&mut self, items: &[Term], tail: Term) -> Term {
        let first = self.cells.len();
        let cell =
            |index: usize| if index < items.len() { Term::flat(functors::CONS, first + 2 * index) } else { tail };
        let mut room = Room::new(&mut self.cells, 2 * items.len());
        for (index, &item) in items.iter().enumerate() {
            let address = room.take(2);
            room.fill(address, item);
            room.fill(address + 1, cell(index + 1));
        }
        cell(0)
    }

    /// Calls `visit` on each element, and on some more than once if the list is cyclic.
    #[inline]
    pub fn walk_list(&self, list: Term, mut visit: impl FnMut(Term)) -> ListEnd {
        // Brent's cycle detection: the landmark moves up at each power of two.
        let mut rest = self.deref(list);
        let (mut landmark, mut steps) = (rest, 0_usize);
        while let Some([item, others]) = self.raw_pair(rest, functors::CONS) {
            visit(self.deref(item));
            rest = self.deref(others);
            if rest == landmark {
                return ListEnd::Improper;
            }
            steps += 1;
            if steps.is_power_of_two() {
                landmark = rest;
            }
        }
        match rest {
            Term::NIL => ListEnd::Nil,
            _ if rest.is_var() => ListEnd::Var(rest),
            _ => ListEnd::Improper,
        }
    }

    /// The elements of a proper list.
    pub fn list_items(&self, list: Term) -> Option<Vec<Term>> {
        let mut items = Vec::new();
        (self.walk_list(list, |item| items.push(item)) == ListEnd::Nil).then_some(items)
    }

    /// A fact's body is `true`.
    pub fn head_and_body(&self, clause: Term) -> [Term; 2] {
        self.unpack(clause, functors::RULE).unwrap_or([clause, Term::TRUE])
    }

    /// `(a, b, c)` from its goals; `true` from none.
    pub fn conjunction(&mut self, goals: &[Term]) -> Term {
        goals.iter().rev().copied().reduce(|rest, goal| self.flat(functors::COMMA, &[goal, rest])).unwrap_or(Term::TRUE)
    }

    /// The operands of a tree of commas, left to right. `None` if it is cyclic or too large to spell out.
    pub fn conjuncts(&self, conjunction: Term) -> Option<Vec<Term>> {
        let (mut found, mut pending) = (Vec::new(), vec![self.deref(conjunction)]);
        while let Some(term) = pending.pop() {
            match self.unpack(term, functors::COMMA) {
                Some(_) if found.len() + pending.len() > self.tree_bound() + 1024 => return None,
                Some([left, right]) => pending.extend([right, left]),
                None => found.push(term),
            }
        }
        Some(found)
    }
}
