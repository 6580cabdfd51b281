//! The standard order, as ECLiPSe has it: variable, float, rational, integer, string, atom, compound.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use super::{Heap, Term, View};

impl Heap {
    #[inline]
    pub fn compare(&mut self, left: Term, right: Term) -> Ordering {
        let (left, right) = (self.deref(left), self.deref(right));
        match (left.as_int(), right.as_int()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ if left.is_compound() && right.is_compound() => self.compare_compounds(left, right),
            _ => self.compare_tops(left, right),
        }
    }

    /// `==/2`.
    #[inline]
    pub fn are_identical(&mut self, left: Term, right: Term) -> bool {
        let (left, right) = (self.deref(left), self.deref(right));
        left == right
            || self.are_equal_boxes(left, right)
            || left.is_compound() && right.is_compound() && self.compare_compounds(left, right).is_eq()
    }

    fn compare_compounds(&mut self, left: Term, right: Term) -> Ordering {
        self.walk_in_step(left, right, |heap, left, right| match heap.compare_tops(left, right) {
            Ordering::Equal => ControlFlow::Continue(()),
            order => ControlFlow::Break(order),
        })
        .break_value()
        .unwrap_or(Ordering::Equal)
    }

    /// Compares two dereferenced terms without looking at their arguments.
    fn compare_tops(&self, left: Term, right: Term) -> Ordering {
        match (self.view(left), self.view(right)) {
            (View::Int(left), View::Int(right)) => left.cmp(&right),
            (View::Atom(left), View::Atom(right)) => left.cmp(&right),
            (View::Var, View::Var) => left.address().cmp(&right.address()),
            (View::Float(left), View::Float(right)) => left.total_cmp(&right),
            (View::Big(left), View::Big(right)) => left.cmp(right),
            (View::Int(left), View::Big(right)) => right.cmp(&left.into()).reverse(),
            (View::Big(left), View::Int(right)) => left.cmp(&right.into()),
            (View::Rational(left), View::Rational(right)) => left.cmp(right),
            (View::String(left), View::String(right)) => (**left).cmp(right),
            (View::Handle(left), View::Handle(right)) => (left.kind(), left.id()).cmp(&(right.kind(), right.id())),
            (View::Keys(left), View::Keys(right)) => left.as_slice().cmp(right.as_slice()),
            (View::Compound(left), View::Compound(right)) => {
                left.arity().cmp(&right.arity()).then_with(|| left.name().cmp(&right.name()))
            }
            (left, right) => rank(left).cmp(&rank(right)),
        }
    }
}

fn rank(view: View) -> u8 {
    match view {
        View::Var => 0,
        View::Float(_) => 1,
        View::Rational(_) => 2,
        View::Int(_) | View::Big(_) => 3,
        View::String(_) => 4,
        View::Atom(_) => 5,
        View::Compound(_) => 6,
        View::Handle(_) => 7,
        View::Keys(_) => 8,
    }
}
