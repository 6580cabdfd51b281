//! Evaluates a clause's expression trees over the numbers that fit a cell, and sums and products of any integers.
//!
//! It gives up on anything else, an error included; the general evaluator then starts again.

use std::borrow::Cow;
use std::cmp::Ordering;

use dashu_base::BitTest;
use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::database::code::{Expression, Operation};
use crate::engine::stacks::Slots;
use crate::numbers::integers::check_size;
use crate::term::{Boxed, Functor, Heap, Tag, Term};

#[inline(always)]
pub(in crate::engine) fn evaluate(heap: &mut Heap, slots: Slots, expression: &Expression) -> Option<Term> {
    if let Expression::Offset(slot, offset) = *expression
        && let number = heap.deref(slots.get(slot))
        && number.is(Tag::Int)
    {
        return number.plus(offset.into());
    }
    Some(nested(heap, slots, expression))
        .filter(|&value| value.is(Tag::Int) || value.is(Tag::Float) || as_big(heap, value).is_some())
}

#[inline(always)]
pub(in crate::engine) fn compare(heap: &mut Heap, slots: Slots, [left, right]: [&Expression; 2]) -> Option<Ordering> {
    let (left, right) = (operand(heap, slots, left), operand(heap, slots, right));
    match left.as_ints(right) {
        Some((left, right)) => Some(left.cmp(&right)),
        None => compare_others(heap, left, right),
    }
}

#[inline(never)]
fn compare_others(heap: &Heap, left: Term, right: Term) -> Option<Ordering> {
    match (as_float(left), as_float(right)) {
        (Some(left), Some(right)) => left.partial_cmp(&right),
        _ => Some(as_big(heap, left)?.cmp(&as_big(heap, right)?)),
    }
}

/// The value of a shallow expression that is a term, if it takes small integers to a small one.
pub(super) fn of_term(heap: &Heap, operations: &FxHashMap<Functor, Operation>, term: Term, depth: u8) -> Option<i64> {
    const DEEPEST: u8 = 6;
    let term = heap.deref(term);
    let Some(functor) = heap.functor(term).filter(|_| depth < DEEPEST) else { return term.as_int() };
    let (operation, arguments) = (*operations.get(&functor)?, heap.arguments(term));
    let operand = |index| of_term(heap, operations, heap.read(arguments, index), depth + 1);
    let (left, right) = (operand(0)?, if functor.arity() == 2 { operand(1)? } else { 0 });
    on_integers(operation, left, right).filter(|&value| Term::small_int(value).is_some())
}

/// Stands for "give up"; like any term that is no number, it makes every operation do so.
const UNKNOWN: Term = Term::NIL;

#[inline(always)]
fn operand(heap: &mut Heap, slots: Slots, expression: &Expression) -> Term {
    match expression {
        Expression::Slot(slot) => heap.deref(slots.get(*slot)),
        Expression::Constant(value) => *value,
        _ => nested(heap, slots, expression),
    }
}

/// Recurses only as deep as the tree, which analysis keeps small.
#[inline(always)]
fn nested(heap: &mut Heap, slots: Slots, expression: &Expression) -> Term {
    match expression {
        Expression::Apply(operation, operands) => apply(heap, slots, *operation, operands),
        other => unary(heap, slots, other),
    }
}

#[inline(never)]
fn unary(heap: &mut Heap, slots: Slots, expression: &Expression) -> Term {
    let result = match expression {
        Expression::Offset(slot, offset) => match heap.deref(slots.get(*slot)) {
            number if number.is(Tag::Int) => number.plus((*offset).into()),
            number => number.as_small_float().and_then(|value| Term::small_float(value + f64::from(*offset))),
        },
        Expression::Real(call) | Expression::Round(call) => match operand(heap, slots, &call.1) {
            value if matches!(expression, Expression::Round(..)) && value.is(Tag::Int) => Some(value),
            value => as_float(value).map(call.0).and_then(Term::small_float),
        },
        Expression::General => None,
        other => Some(operand(heap, slots, other)),
    };
    result.unwrap_or(UNKNOWN)
}

#[inline(never)]
fn apply(heap: &mut Heap, slots: Slots, operation: Operation, [left, right]: &[Expression; 2]) -> Term {
    let (left, right) = (operand(heap, slots, left), operand(heap, slots, right));
    let result = match left.as_ints(right) {
        Some((left, right)) => on_integers(operation, left, right).and_then(Term::small_int),
        None => left
            .as_small_float()
            .and_then(|left| Term::small_float(on_floats(operation, left, right.as_small_float()?)?)),
    };
    result.unwrap_or_else(|| operate(heap, operation, left, right).unwrap_or(UNKNOWN))
}

/// What does not take two small numbers of one type to a third.
#[inline(never)]
fn operate(heap: &mut Heap, operation: Operation, left: Term, right: Term) -> Option<Term> {
    match (operation, left.as_int(), right.as_int()) {
        (Operation::Add | Operation::Subtract | Operation::Multiply, ..)
            if !left.is(Tag::Float) && !right.is(Tag::Float) =>
        {
            on_big_integers(heap, operation, left, right)
        }
        (Operation::Element, _, index) => {
            let index = usize::try_from(index? - 1).ok()?;
            (index < heap.functor(left)?.arity()).then(|| heap.arg(left, index))
        }
        (Operation::Fix | Operation::Integer, None, _) => {
            let value = left.as_small_float().filter(|value| operation == Operation::Fix || value.fract() == 0.0)?;
            Term::small_int(value as i64)
        }
        (Operation::ExactDivide, Some(left), Some(right)) if left.checked_rem(right)? == 0 => {
            Term::small_int(left / right)
        }
        (Operation::Divide, Some(_), Some(_)) if heap.prefers_rationals => None,
        (Operation::Least | Operation::Greatest, Some(_), None)
        | (Operation::Least | Operation::Greatest, None, Some(_)) => None,
        (Operation::Divide | Operation::ExactDivide, ..) | (_, None, _) | (_, _, None) => {
            Term::small_float(on_floats(operation, as_float(left)?, as_float(right)?)?)
        }
        _ => None,
    }
}

#[inline(always)]
fn as_float(number: Term) -> Option<f64> {
    number.as_small_float().or_else(|| number.as_int().map(|value| value as f64))
}

fn as_big(heap: &Heap, number: Term) -> Option<Cow<'_, IBig>> {
    match heap.unboxed(number) {
        Some(Boxed::Big(value)) => Some(Cow::Borrowed(value)),
        _ => number.as_int().map(|value| Cow::Owned(value.into())),
    }
}

/// Unlike the general evaluator, it does not copy its operands.
#[inline(never)]
fn on_big_integers(heap: &mut Heap, operation: Operation, left: Term, right: Term) -> Option<Term> {
    let (left, right) = (&*as_big(heap, left)?, &*as_big(heap, right)?);
    check_size(left.bit_len() + right.bit_len()).ok()?;
    let result = match operation {
        Operation::Add => left + right,
        Operation::Subtract => left - right,
        _ => left * right,
    };
    Some(heap.number(result.into()))
}

/// The operands have 61 bits, so only multiplying and shifting can overflow 64.
#[inline(always)]
fn on_integers(operation: Operation, left: i64, right: i64) -> Option<i64> {
    Some(match operation {
        Operation::Add => left + right,
        Operation::Subtract => left - right,
        Operation::Multiply => left.checked_mul(right)?,
        Operation::Quotient => left.checked_div(right)?,
        Operation::Remainder => left.checked_rem(right)?,
        Operation::FloorQuotient if right > 0 => left.div_euclid(right),
        Operation::Modulo if right > 0 => left.rem_euclid(right),
        Operation::Min | Operation::Least => left.min(right),
        Operation::Max | Operation::Greatest => left.max(right),
        Operation::And => left & right,
        Operation::Or => left | right,
        Operation::Xor => left ^ right,
        Operation::ShiftLeft if (0..63).contains(&right) => left.checked_mul(1 << right)?,
        Operation::ShiftRight if (0..64).contains(&right) => left >> right,
        Operation::Power | Operation::ExactPower => left.checked_pow(u32::try_from(right).ok()?)?,
        Operation::Negate => -left,
        Operation::Abs => left.abs(),
        Operation::Fix | Operation::Integer => left,
        _ => return None,
    })
}

/// An infinity or NaN does not fit a cell, so the caller gives up on those.
#[inline(always)]
fn on_floats(operation: Operation, left: f64, right: f64) -> Option<f64> {
    Some(match operation {
        Operation::Add => left + right,
        Operation::Subtract => left - right,
        Operation::Multiply => left * right,
        Operation::Divide | Operation::ExactDivide => left / right,
        Operation::Negate => -left,
        Operation::Abs => left.abs(),
        Operation::Power => left.powf(right),
        Operation::ExactPower => Some(left.powf(right)).filter(|&power| power != 0.0 && power != 1.0)?,
        Operation::Min | Operation::Least if left != right => left.min(right),
        Operation::Max | Operation::Greatest if left != right => left.max(right),
        _ => return None,
    })
}
