//! The functions that work on every type of number, in the more general of their operands' types.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::fault::{Fault, Value};
use super::integers::{self, check_size};
use super::number::Number;
use super::reals::{self, checked};

/// Two operands in the more general of their types.
enum Operands {
    Small(i64, i64),
    Big(IBig, IBig),
    Rational(RBig, RBig),
    Float(f64, f64),
}

#[inline(always)]
fn operands(left: Number, right: Number) -> Operands {
    match (left, right) {
        (Number::Int(left), Number::Int(right)) => Operands::Small(left, right),
        (Number::Big(left), Number::Big(right)) => Operands::Big(left, right),
        (Number::Big(left), Number::Int(right)) => Operands::Big(left, right.into()),
        (Number::Int(left), Number::Big(right)) => Operands::Big(left.into(), right),
        (left @ Number::Float(_), right) | (left, right @ Number::Float(_)) => {
            Operands::Float(left.to_float(), right.to_float())
        }
        (left, right) => {
            Operands::Rational(left.to_rational().unwrap_or_default(), right.to_rational().unwrap_or_default())
        }
    }
}

pub fn add(left: Number, right: Number) -> Value {
    Ok(match operands(left, right) {
        Operands::Small(left, right) => {
            left.checked_add(right).map_or_else(|| (IBig::from(left) + right).into(), Number::Int)
        }
        Operands::Big(left, right) => (left + right).into(),
        Operands::Rational(left, right) => (left + right).into(),
        Operands::Float(left, right) => checked(left + right)?,
    })
}

/// Promoting first keeps the sign of a zero.
pub fn subtract(left: Number, right: Number) -> Value {
    if let (Number::Int(left), Number::Int(right)) = (&left, &right)
        && let Some(difference) = left.checked_sub(*right)
    {
        return Ok(Number::Int(difference));
    }
    let right = promoted(right, &left);
    add(left, right.negated())
}

pub fn multiply(left: Number, right: Number) -> Value {
    check_size(integers::bits(&left) + integers::bits(&right))?;
    Ok(match operands(left, right) {
        Operands::Small(left, right) => {
            left.checked_mul(right).map_or_else(|| (IBig::from(left) * right).into(), Number::Int)
        }
        Operands::Big(left, right) => (left * right).into(),
        Operands::Rational(left, right) => (left * right).into(),
        Operands::Float(left, right) => checked(left * right)?,
    })
}

/// The quotient of two integers is a float.
pub fn divide(left: Number, right: Number) -> Value {
    match operands(left, right) {
        Operands::Small(left, right) => checked(left as f64 / right as f64),
        Operands::Big(left, right) if right.is_zero() => checked(left.to_f64().value() / 0.0),
        Operands::Big(left, right) => checked(RBig::from_parts_signed(left, right).to_f64().value()),
        Operands::Rational(_, right) if right.is_zero() => Err(Fault::ZeroDivisor),
        Operands::Rational(left, right) => Ok((left / right).into()),
        Operands::Float(left, right) => checked(left / right),
    }
}

pub fn divide_exactly(left: Number, right: Number) -> Value {
    divide(as_rational(left), right)
}

pub fn power_exactly(base: Number, exponent: Number) -> Value {
    reals::power(if exponent.is_negative() { as_rational(base) } else { base }, exponent)
}

fn as_rational(number: Number) -> Number {
    number.to_rational().filter(|_| number.is_integer()).map_or(number, Number::from)
}

pub fn min(left: Number, right: Number) -> Value {
    Ok(if order(&left, &right)?.is_le() { promoted(left, &right) } else { promoted(right, &left) })
}

pub fn max(left: Number, right: Number) -> Value {
    Ok(if order(&left, &right)?.is_ge() { promoted(left, &right) } else { promoted(right, &left) })
}

fn order(left: &Number, right: &Number) -> Result<Ordering, Fault> {
    left.compare(right).ok_or(Fault::Undefined)
}

pub fn signum(number: &Number) -> Result<i64, Fault> {
    order(number, &Number::Int(0)).map(|order| order as i64)
}

/// `number` in the type of `other`, if that is more general.
pub fn promoted(number: Number, other: &Number) -> Number {
    match other {
        Number::Float(_) => Number::Float(number.to_float()),
        Number::Rational(_) => as_rational(number),
        _ => number,
    }
}

pub fn with_sign(number: Number, is_negative: bool) -> Number {
    if number.is_negative() == is_negative { number } else { number.negated() }
}
