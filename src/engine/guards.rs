//! The tests that run inside a clause without a call: types, order and arithmetic comparison.

use super::arithmetic::quick;
use super::building::value_of;
use super::stacks::Slots;
use crate::database::code::{Test, TypeTest};
use crate::term::{Heap, Tag, Term, View};

/// `None` if it takes the general evaluator, or the work that a binding would wake.
#[inline(always)]
pub(super) fn decide(heap: &mut Heap, slots: Slots, test: &Test) -> Option<bool> {
    match test {
        Test::Compare(relation, left, right, _) => Some(relation.admits(quick::compare(heap, slots, [left, right])?)),
        Test::Type(test, operand) => Some(has_type(heap, heap.deref(value_of(slots, *operand)), *test)),
        _ => relate_terms(heap, slots, test),
    }
}

#[inline(never)]
fn relate_terms(heap: &mut Heap, slots: Slots, test: &Test) -> Option<bool> {
    let (Test::Identical(left, right) | Test::Unifiable(left, right) | Test::Order(.., left, right)) = *test else {
        return None;
    };
    let (left, right) = (value_of(slots, left), value_of(slots, right));
    match test {
        Test::Order(relation, order, ..) => Some(relation.admits(heap.compare_in(*order, left, right))),
        Test::Unifiable(..) => heap.surely_unify(left, right),
        _ => Some(heap.are_identical(left, right)),
    }
}

#[inline(always)]
fn has_type(heap: &Heap, term: Term, test: TypeTest) -> bool {
    match (test, term.tag()) {
        (TypeTest::Var, tag) => tag == Tag::Var,
        (TypeTest::Nonvar, tag) => tag != Tag::Var,
        (TypeTest::Atom, tag) => tag == Tag::Atom,
        (TypeTest::Name, tag) => tag == Tag::Atom && term != Term::NIL,
        (TypeTest::Named, Tag::Atom) => term != Term::NIL,
        (TypeTest::Compound, _) => term.is_compound(),
        (TypeTest::Atomic, _) => !term.is_var() && !term.is_compound(),
        (TypeTest::Callable | TypeTest::Named, tag) => {
            tag == Tag::Atom || term.is_compound() && heap.as_dict(term).is_none()
        }
        (TypeTest::Integer, Tag::Boxed) => matches!(heap.view(term), View::Big(_)),
        (TypeTest::Integer, tag) => tag == Tag::Int,
        (TypeTest::Number, Tag::Boxed) => matches!(heap.view(term), View::Big(_) | View::Rational(_) | View::Float(_)),
        (TypeTest::Number, tag) => matches!(tag, Tag::Int | Tag::Float),
    }
}
