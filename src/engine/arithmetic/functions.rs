//! The table of the base's arithmetic functions.

use std::f64::consts;

use dashu_int::IBig;

use crate::database::Module;
use crate::database::code::RealFunction;
use crate::engine::{Exception, Machine};
use crate::numbers::integers::{self, bitwise};
use crate::numbers::mixed::{add, divide, max, min, multiply, promoted, signum, subtract, with_sign};
use crate::numbers::reals::{self, Rounding, checked, on_float};
use crate::numbers::{Fault, Value};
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
