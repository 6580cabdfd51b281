//! Arithmetic, logic and comparison. Integers have 32 bits and wrap around; reals follow IEEE 754.

use super::sequences::{Items, elements, lengths, new_array};
use super::{Result, integer, make_room, malformed};
use crate::engine::Machine;
use crate::gazprea::error::{self, Error, Kind};
use crate::nesting;
use crate::term::{Heap, Term, View};

pub fn unequal_sizes(left: usize, right: usize) -> Error {
    Kind::Size.error(format!("the operands have different sizes, {left} and {right}"))
}

pub fn integer_operation(operator: &str, left: i32, right: i32) -> error::Result<i32> {
    Ok(match operator {
        "+" => left.wrapping_add(right),
        "-" => left.wrapping_sub(right),
        "*" => left.wrapping_mul(right),
        "/" | "%" if right == 0 => return Err(Kind::Math.error("division by zero")),
        "/" => left.wrapping_div(right),
        "%" => left.wrapping_rem(right),
        "^" if left == 0 && right <= 0 => {
            return Err(Kind::Math.error(format!("0 to the power of {right} is undefined")));
        }
        "^" if right < 0 && left.unsigned_abs() > 1 => 0,
        "^" => left.wrapping_pow(right.unsigned_abs()),
        _ => return Err(Kind::Type.error(format!("`{operator}` makes no integer"))),
    })
}

fn real(heap: &Heap, term: Term) -> Option<f64> {
    match heap.view(term) {
        View::Int(value) => Some(value as f64),
        View::Float(value) => Some(value),
        _ => None,
    }
}

fn scalar_operation(heap: &mut Heap, operator: &str, left: Term, right: Term) -> Result<Term> {
    let are_integers = left.as_int().is_some() && right.as_int().is_some();
    Ok(match (operator, real(heap, left).zip(real(heap, right))) {
        ("and", None) => (left == Term::TRUE && right == Term::TRUE).into(),
        ("or", None) => (left == Term::TRUE || right == Term::TRUE).into(),
        ("xor", None) => (left != right).into(),
        ("<", Some((left, right))) => (left < right).into(),
        (">", Some((left, right))) => (left > right).into(),
        ("<=", Some((left, right))) => (left <= right).into(),
        (">=", Some((left, right))) => (left >= right).into(),
        _ if are_integers => integer_operation(operator, integer(left)?, integer(right)?)?.into(),
        ("+", Some((left, right))) => heap.float(left + right),
        ("-", Some((left, right))) => heap.float(left - right),
        ("*", Some((left, right))) => heap.float(left * right),
        ("/", Some((left, right))) => heap.float(left / right),
        ("%", Some((left, right))) => heap.float(left % right),
        ("^", Some((left, right))) => heap.float(left.powf(right)),
        _ => return Err(malformed()),
    })
}

/// The corresponding elements of two sequences, or each element of one with the scalar. `None` for two scalars.
fn paired(heap: &Heap, left: Term, right: Term) -> Result<Option<Vec<(Term, Term)>>> {
    Ok(Some(match (elements(heap, left), elements(heap, right)) {
        (None, None) => return Ok(None),
        (Some(one), Some(another)) if one.len() != another.len() => {
            return Err(unequal_sizes(one.len(), another.len()).into());
        }
        (Some(one), Some(another)) => one.into_iter().zip(another).collect(),
        (Some(one), None) => one.into_iter().map(|element| (element, right)).collect(),
        (None, Some(another)) => another.into_iter().map(|element| (left, element)).collect(),
    }))
}

pub(super) fn operate(machine: &mut Machine, [operator, left, right]: [Term; 3]) -> Result<Term> {
    let Some(pairs) = paired(&machine.heap, left, right)? else {
        return scalar_operation(&mut machine.heap, operator.as_atom().ok_or_else(malformed)?.name(), left, right);
    };
    let _level = nesting::enter()?;
    make_room(machine, pairs.len())?;
    let results = pairs.into_iter().map(|(left, right)| operate(machine, [operator, left, right]));
    let results = results.collect::<Result<Vec<Term>>>()?;
    Ok(new_array(&mut machine.heap, &results))
}

pub(super) fn equal(machine: &mut Machine, [left, right]: [Term; 2]) -> Result<Term> {
    let heap = &machine.heap;
    if let Some((one, another)) = Items::of(heap, left).zip(Items::of(heap, right))
        && one.length != another.length
    {
        return Err(unequal_sizes(one.length, another.length).into());
    }
    are_equal(heap, left, right).map(Term::from)
}

/// Strings of different lengths are merely unequal, and so are such arrays inside other values.
fn are_equal(heap: &Heap, left: Term, right: Term) -> Result<bool> {
    let _level = nesting::enter()?;
    let pairs = match paired(heap, left, right) {
        Err(_) => return Ok(false),
        Ok(Some(pairs)) => pairs,
        Ok(None) if left.is_compound() => heap.args(left).zip(heap.args(right)).collect(),
        Ok(None) => {
            let numbers = real(heap, left).zip(real(heap, right));
            return Ok(numbers.map_or(left == right, |(left, right)| left == right));
        }
    };
    for (left, right) in pairs {
        if !are_equal(heap, left, right)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn sum_of_products(heap: &mut Heap, mut pairs: impl Iterator<Item = (Term, Term)>, zero: Term) -> Result<Term> {
    pairs.try_fold(zero, |sum, (left, right)| {
        let product = scalar_operation(heap, "*", left, right)?;
        scalar_operation(heap, "+", sum, product)
    })
}

pub(super) fn dot(machine: &mut Machine, [left, right, zero]: [Term; 3]) -> Result<Term> {
    let pairs = paired(&machine.heap, left, right)?.ok_or_else(malformed)?;
    sum_of_products(&mut machine.heap, pairs.into_iter(), zero)
}

/// The rows of a matrix. A scalar stands for a matrix like the `other` operand, which must then be square.
fn rows(heap: &Heap, operand: Term, other: Term) -> Result<Vec<Vec<Term>>> {
    if let Some(rows) = Items::of(heap, operand) {
        return rows.iter(heap).map(|row| elements(heap, row).ok_or_else(malformed)).collect();
    }
    match lengths(heap, other).take(2).collect::<Vec<_>>()[..] {
        [height, width] if height == width => Ok(vec![vec![operand; width]; height]),
        _ => Err(Kind::Size.error("`**` takes a scalar only with a square matrix").into()),
    }
}

pub(super) fn product(machine: &mut Machine, [left, right, zero]: [Term; 3]) -> Result<Term> {
    let (left, right) = (rows(&machine.heap, left, right)?, rows(&machine.heap, right, left)?);
    if let Some(row) = left.first().filter(|row| row.len() != right.len()) {
        let message = format!("the first matrix has {} columns, and the second {} rows", row.len(), right.len());
        return Err(Kind::Size.error(message).into());
    }
    let width = right.first().map_or(0, Vec::len);
    make_room(machine, width.saturating_mul(left.len()))?;
    let mut results = Vec::new();
    for row in &left {
        machine.check_interrupt()?;
        let pairs = |column: usize| {
            row.iter().zip(&right).filter_map(move |(&entry, other)| Some((entry, *other.get(column)?)))
        };
        let entries = (0..width).map(|column| sum_of_products(&mut machine.heap, pairs(column), zero));
        let entries = entries.collect::<Result<Vec<Term>>>()?;
        results.push(new_array(&mut machine.heap, &entries));
    }
    Ok(new_array(&mut machine.heap, &results))
}
