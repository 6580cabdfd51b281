//! The functions to which ISO gives other types or other errors.

use crate::engine::arithmetic::Function;
use crate::numbers::reals::{self, Rounding};
use crate::numbers::{Fault, Value, integers};
use crate::term::Number;

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("floor", Function::Unary(|number| Rounding::Floor.to_integer(number))),
    ("ceiling", Function::Unary(|number| Rounding::Ceiling.to_integer(number))),
    ("round", Function::Unary(|number| Rounding::HalfUp.to_integer(number))),
    ("integer", Function::Unary(|number| Rounding::HalfUp.to_integer(number))),
    ("truncate", Function::Unary(|number| Rounding::Truncate.to_integer(number))),
    ("//", Function::Binary(quotient)),
    ("^", Function::Binary(power)),
    ("**", Function::Binary(float_power)),
];

fn quotient(left: Number, right: Number) -> Value {
    if left == Number::Int(0) && right == left { Err(Fault::Undefined) } else { integers::quotient(left, right) }
}

/// An integer to the power of an integer is an integer or an error.
fn power(base: Number, exponent: Number) -> Value {
    match integers::bits(&base) {
        _ if !base.is_integer() || !exponent.is_integer() || !exponent.is_negative() => reals::power(base, exponent),
        0 => Err(Fault::Undefined),
        1 => reals::power(base, exponent),
        _ => Err(Fault::Type("float", base)),
    }
}

fn float_power(base: Number, exponent: Number) -> Value {
    if base.to_float() < 0.0 && !exponent.is_integer() {
        return Err(Fault::Undefined);
    }
    reals::checked(base.to_float().powf(exponent.to_float()))
}
