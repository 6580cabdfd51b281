//! Arithmetic, logic and comparison. Integers have 32 bits and wrap around; reals follow IEEE 754.

use super::{array_length, integer, make_room, malformed, new_array};
use crate::engine::{Args, Machine, Outcome};
use crate::gazprea::error::{Error, Kind, Result};
use crate::nesting;
use crate::term::{Heap, Term, View};

pub fn unequal_sizes(left: usize, right: usize) -> Error {
    Kind::Size.error(format!("the operands have different sizes, {left} and {right}"))
}

pub(super) fn wrap(machine: &mut Machine, args: Args) -> Outcome {
    let low_bits = match machine.heap.view(args[0]) {
        View::Int(value) => value,
        View::Big(value) => value % (1_i64 << i32::BITS),
        _ => return Err(machine.wrong_type("integer", args[0])),
    };
    Ok(machine.unify(args[1], low_bits as i32))
}

pub fn integer_operation(operator: &str, left: i32, right: i32) -> Result<i32> {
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
        _ => return Err(malformed()),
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

/// The corresponding elements of two arrays, or each element of one with the scalar. `None` for two scalars.
fn paired(heap: &Heap, left: Term, right: Term) -> Result<Option<Vec<(Term, Term)>>> {
    Ok(Some(match (array_length(heap, left), array_length(heap, right)) {
        (None, None) => return Ok(None),
        (Some(one), Some(another)) if one != another => return Err(unequal_sizes(one, another)),
        (Some(_), Some(_)) => heap.args(left).zip(heap.args(right)).collect(),
        (Some(_), None) => heap.args(left).map(|element| (element, right)).collect(),
        (None, Some(_)) => heap.args(right).map(|element| (left, element)).collect(),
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
    paired(&machine.heap, left, right)?;
    are_equal(&mut machine.heap, left, right).map(Term::from)
}

/// Inside a struct, arrays of different sizes are merely unequal.
fn are_equal(heap: &mut Heap, left: Term, right: Term) -> Result<bool> {
    let _level = nesting::enter()?;
    let pairs = match paired(heap, left, right) {
        Err(_) => return Ok(false),
        Ok(Some(pairs)) => pairs,
        Ok(None) if left.is_compound() => heap.args(left).zip(heap.args(right)).collect(),
        Ok(None) => {
            let numbers = real(heap, left).zip(real(heap, right));
            return Ok(numbers.map_or_else(|| heap.are_identical(left, right), |(left, right)| left == right));
        }
    };
    for (left, right) in pairs {
        if !are_equal(heap, left, right)? {
            return Ok(false);
        }
    }
    Ok(true)
}

pub(super) fn dot(machine: &mut Machine, [left, right, zero]: [Term; 3]) -> Result<Term> {
    let heap = &mut machine.heap;
    paired(heap, left, right)?.ok_or_else(malformed)?.into_iter().try_fold(zero, |sum, (left, right)| {
        let product = scalar_operation(heap, "*", left, right)?;
        scalar_operation(heap, "+", sum, product)
    })
}

pub(super) fn product(machine: &mut Machine, [left, right, zero]: [Term; 3]) -> Result<Term> {
    let rows: Vec<Term> = machine.heap.args(left).collect();
    let width = machine.heap.args(right).next().map_or(0, |row| machine.heap.args(row).len());
    make_room(machine, width.saturating_mul(rows.len() + machine.heap.args(right).len()))?;
    let heap = &mut machine.heap;
    let column = |index| {
        let entries: Vec<Term> = heap.args(right).filter_map(|row| heap.args(row).nth(index)).collect();
        new_array(heap, &entries)
    };
    let columns: Vec<Term> = (0..width).map(column).collect();
    let mut results = Vec::new();
    for row in rows {
        let entries = columns.iter().map(|&column| dot(machine, [row, column, zero])).collect::<Result<Vec<Term>>>()?;
        results.push(new_array(&mut machine.heap, &entries));
    }
    Ok(new_array(&mut machine.heap, &results))
}
