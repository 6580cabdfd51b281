//! The table of arithmetic functions, and those that work on every type of number.

use std::cmp::Ordering;
use std::f64::consts;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::fault::{Fault, Value};
use super::integers::{self, bitwise, check_size};
use super::reals::{self, Rounding, checked, on_float};
use crate::database::Module;
use crate::database::code::RealFunction;
use crate::engine::{Exception, Machine};
use crate::term::{Number, Term};

pub type Unary = fn(Number) -> Value;
pub type Binary = fn(Number, Number) -> Value;

#[derive(Clone, Copy)]
pub enum Function {
    Constant(fn() -> Number),
    Unary(Unary),
    Real(RealFunction),
    Binary(Binary),
    /// Combines the elements of a list, starting from this value if it has one.
    Fold(Binary, Option<i32>),
    /// Of this arity. It gets its term as it stands, and the module to evaluate arguments in.
    Special(usize, fn(&mut Machine, Term, Module) -> Result<Number, Exception>),
    Eval,
    Subscript,
}

impl Function {
    pub fn arity(self) -> usize {
        match self {
            Function::Special(arity, _) => arity,
            Function::Constant(_) => 0,
            Function::Unary(_) | Function::Real(_) | Function::Fold(..) | Function::Eval => 1,
            Function::Binary(_) | Function::Subscript => 2,
        }
    }
}

pub const TABLE: &[(&str, Function)] = &[
    ("pi", Function::Constant(|| Number::Float(consts::PI))),
    ("e", Function::Constant(|| Number::Float(consts::E))),
    ("inf", Function::Constant(|| Number::Float(f64::INFINITY))),
    ("eval", Function::Eval),
    ("subscript", Function::Subscript),
    ("sum", Function::Fold(add, Some(0))),
    ("min", Function::Fold(min, None)),
    ("max", Function::Fold(max, None)),
    ("+", Function::Binary(add)),
    ("-", Function::Binary(subtract)),
    ("*", Function::Binary(multiply)),
    ("/", Function::Binary(divide)),
    ("^", Function::Binary(reals::power)),
    ("**", Function::Binary(reals::power)),
    ("min", Function::Binary(min)),
    ("max", Function::Binary(max)),
    ("+", Function::Unary(Ok)),
    ("-", Function::Unary(|number| Ok(number.negated()))),
    ("abs", Function::Unary(|number| Ok(with_sign(number, false)))),
    ("copysign", Function::Binary(|number, sign| Ok(with_sign(number, sign.is_negative())))),
    ("sgn", Function::Unary(|number| Ok(Number::Int(signum(&number)?)))),
    ("sign", Function::Unary(|number| Ok(promoted(Number::Int(signum(&number)?), &number)))),
    ("//", Function::Binary(integers::quotient)),
    ("rem", Function::Binary(integers::remainder)),
    ("div", Function::Binary(integers::floor_quotient)),
    ("mod", Function::Binary(integers::modulo)),
    ("gcd", Function::Binary(integers::gcd)),
    ("lcm", Function::Binary(integers::lcm)),
    ("/\\", Function::Binary(|left, right| bitwise(left, right, |left, right| left & right))),
    ("\\/", Function::Binary(|left, right| bitwise(left, right, |left, right| left | right))),
    ("xor", Function::Binary(|left, right| bitwise(left, right, |left, right| left ^ right))),
    ("\\", Function::Unary(|number| bitwise(number, Number::Int(-1), |left, right| left ^ right))),
    ("<<", Function::Binary(integers::shift_left)),
    (">>", Function::Binary(integers::shift_right)),
    ("getbit", Function::Binary(integers::get_bit)),
    ("setbit", Function::Binary(|number, index| bitwise(number, integers::bit(index)?, |left, right| left | right))),
    ("clrbit", Function::Binary(|number, index| bitwise(number, integers::bit(index)?, |left, right| left & !right))),
    ("msb", Function::Unary(integers::most_significant_bit)),
    ("floor", Function::Unary(|number| Ok(Rounding::Floor.keeping_type(number)))),
    ("ceiling", Function::Unary(|number| Ok(Rounding::Ceiling.keeping_type(number)))),
    ("round", Function::Unary(|number| Ok(Rounding::Nearest.keeping_type(number)))),
    ("truncate", Function::Unary(|number| Ok(Rounding::Truncate.keeping_type(number)))),
    ("fix", Function::Unary(|number| Rounding::Truncate.to_integer(number))),
    ("integer", Function::Unary(reals::exact_integer)),
    ("float", Function::Unary(|number| Ok(Number::Float(number.to_float())))),
    ("rational", Function::Unary(|number| number.to_rational().map(Number::from).ok_or(Fault::Undefined))),
    ("rationalize", Function::Unary(reals::rationalize)),
    ("numerator", Function::Unary(|number| Ok(reals::fraction(number)?.into_parts().0.into()))),
    ("denominator", Function::Unary(|number| Ok(IBig::from(reals::fraction(number)?.into_parts().1).into()))),
    ("float_integer_part", Function::Unary(|number| on_float(number, f64::trunc))),
    ("float_fractional_part", Function::Unary(|number| on_float(number, f64::fract))),
    ("log", Function::Binary(|base, number| checked(number.to_float().ln() / base.to_float().ln()))),
    ("atan", Function::Binary(|y, x| checked(y.to_float().atan2(x.to_float())))),
    ("atan2", Function::Binary(reals::atan2)),
];

/// Two operands in the more general of their types.
enum Operands {
    Small(i64, i64),
    Big(IBig, IBig),
    Rational(RBig, RBig),
    Float(f64, f64),
}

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

pub(super) fn divide_exactly(left: Number, right: Number) -> Value {
    divide(as_rational(left), right)
}

pub(super) fn power_exactly(base: Number, exponent: Number) -> Value {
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

fn signum(number: &Number) -> Result<i64, Fault> {
    order(number, &Number::Int(0)).map(|order| order as i64)
}

/// `number` in the type of `other`, if that is more general.
fn promoted(number: Number, other: &Number) -> Number {
    match other {
        Number::Float(_) => Number::Float(number.to_float()),
        Number::Rational(_) => as_rational(number),
        _ => number,
    }
}

fn with_sign(number: Number, is_negative: bool) -> Number {
    if number.is_negative() == is_negative { number } else { number.negated() }
}
