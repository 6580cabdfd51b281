//! The standard order of terms: variable, number, string, atom, compound.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use super::{Functor, Heap, Term, View, atoms, functors};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TermOrder {
    /// Floats, then rationals, then integers.
    ByType,
    /// Numbers by value, and by type if they are equal. `[]` is the first atom, and a list's name is `'[|]'`.
    ByValue,
}

impl From<Ordering> for Term {
    fn from(order: Ordering) -> Term {
        [atoms::LESS, atoms::EQUALS, atoms::GREATER][(order as i8 + 1) as usize].into()
    }
}

impl Heap {
    #[inline]
    pub fn compare(&mut self, left: Term, right: Term) -> Ordering {
        self.compare_in(TermOrder::ByType, left, right)
    }

    #[inline]
    pub fn compare_in(&mut self, order: TermOrder, left: Term, right: Term) -> Ordering {
        let (left, right) = (self.deref(left), self.deref(right));
        match (left.as_int(), right.as_int()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ if left == right => Ordering::Equal,
            _ if left.is_var() && right.is_var() => left.address().cmp(&right.address()),
            _ if left.is_compound() && right.is_compound() => self.compare_compounds(order, left, right),
            _ => self.compare_tops(order, left, right),
        }
    }

    /// `==/2`.
    #[inline]
    pub fn are_identical(&mut self, left: Term, right: Term) -> bool {
        let (left, right) = (self.deref(left), self.deref(right));
        left == right
            || self.are_equal_boxes(left, right)
            || left.is_compound()
                && right.is_compound()
                && self.compare_compounds(TermOrder::ByType, left, right).is_eq()
    }

    fn compare_compounds(&mut self, order: TermOrder, left: Term, right: Term) -> Ordering {
        self.walk_in_step(left, right, |heap, left, right| match heap.compare_tops(order, left, right) {
            Ordering::Equal => ControlFlow::Continue(()),
            order => ControlFlow::Break(order),
        })
        .break_value()
        .unwrap_or(Ordering::Equal)
    }

    /// Compares two dereferenced terms without looking at their arguments.
    #[inline]
    fn compare_tops(&self, order: TermOrder, left: Term, right: Term) -> Ordering {
        let by_value = if order == TermOrder::ByValue { self.compare_by_value(left, right) } else { None };
        by_value.unwrap_or_else(|| self.compare_by_type(left, right))
    }

    /// `None` where the two orders agree.
    fn compare_by_value(&self, left: Term, right: Term) -> Option<Ordering> {
        let name = |functor: Functor| if functor == functors::CONS { "[|]" } else { functor.name().name() };
        match (self.view(left), self.view(right)) {
            (View::Atom(_), View::Atom(_)) if left == Term::NIL || right == Term::NIL => {
                Some((left != Term::NIL).cmp(&(right != Term::NIL)))
            }
            (View::Compound(left), View::Compound(right)) if left != right => {
                Some((left.arity(), name(left)).cmp(&(right.arity(), name(right))))
            }
            (View::Int(_), View::Int(_)) | (View::Atom(_) | View::Compound(_), _) => None,
            _ => self.as_number(left)?.compare(&self.as_number(right)?),
        }
        .filter(|order| order.is_ne())
    }

    fn compare_by_type(&self, left: Term, right: Term) -> Ordering {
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
