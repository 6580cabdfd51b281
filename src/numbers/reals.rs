//! Powers, rounding, and the functions on floats and rationals.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::fault::{Fault, Value};
use super::integers::{bits, check_size};
use super::number::Number;

/// Overflow gives infinity; only a result that is no number is an error.
pub fn checked(value: f64) -> Value {
    if value.is_nan() { Err(Fault::Undefined) } else { Ok(Number::Float(value)) }
}

pub fn on_float(number: Number, function: fn(f64) -> f64) -> Value {
    checked(function(number.to_float()))
}

#[derive(Clone, Copy)]
pub enum Rounding {
    Floor,
    Ceiling,
    Truncate,
    /// Halves go to the even neighbour.
    Nearest,
    HalfUp,
    HalfAway,
}

impl Rounding {
    pub fn keeping_type(self, number: Number) -> Number {
        match number {
            Number::Float(value) => Number::Float(self.of_float(value)),
            Number::Rational(value) => RBig::from(self.of_rational(&value)).into(),
            integer => integer,
        }
    }

    pub fn to_integer(self, number: Number) -> Value {
        match number {
            Number::Float(value) if value.abs() < 1e18 => Ok(Number::Int(self.of_float(value) as i64)),
            other => Ok(self.of_rational(&other.to_rational().ok_or(Fault::Undefined)?).into()),
        }
    }

    fn of_float(self, value: f64) -> f64 {
        match self {
            Rounding::Floor => value.floor(),
            Rounding::Ceiling => value.ceil(),
            Rounding::Truncate => value.trunc(),
            Rounding::Nearest => value.round_ties_even(),
            Rounding::HalfAway => value.round(),
            Rounding::HalfUp => value.floor() + f64::from(value - value.floor() >= 0.5),
        }
    }

    fn of_rational(self, value: &RBig) -> IBig {
        match self {
            Rounding::Floor => value.floor(),
            Rounding::Ceiling => value.ceil(),
            Rounding::Truncate => value.trunc(),
            Rounding::Nearest | Rounding::HalfUp | Rounding::HalfAway => value.round(),
        }
    }
}

/// `integer/1` changes a number's type, and never its value.
pub fn exact_integer(number: Number) -> Value {
    number.to_rational().filter(RBig::is_int).map(|value| value.trunc().into()).ok_or(Fault::Undefined)
}

pub fn rationalize(number: Number) -> Value {
    let value = if let Number::Float(value) = number { RBig::simplest_from_f64(value) } else { number.to_rational() };
    value.map(Number::from).ok_or(Fault::Undefined)
}

pub fn fraction(number: Number) -> Result<RBig, Fault> {
    number.to_rational().filter(|_| !matches!(number, Number::Float(_))).ok_or(Fault::Type("rational", number))
}

pub fn power(base: Number, exponent: Number) -> Value {
    match (&base, exponent.to_big()) {
        (Number::Rational(value), Some(exponent)) => {
            let count = repetitions(&base, &exponent)?;
            let (numerator, denominator) = (value.numerator().pow(count), IBig::from(value.denominator().pow(count)));
            match exponent < IBig::ZERO {
                true if numerator.is_zero() => Err(Fault::ZeroDivisor),
                true => Ok(RBig::from_parts_signed(denominator, numerator).into()),
                false => Ok(RBig::from_parts_signed(numerator, denominator).into()),
            }
        }
        (Number::Int(_) | Number::Big(_), Some(exponent)) if exponent >= IBig::ZERO || bits(&base) == 1 => {
            Ok(base.to_big().unwrap_or_default().pow(repetitions(&base, &exponent)?).into())
        }
        _ => checked(base.to_float().powf(exponent.to_float())),
    }
}

/// How often an exact base must be multiplied by itself. For 0, 1 and -1 only the parity counts.
fn repetitions(base: &Number, exponent: &IBig) -> Result<usize, Fault> {
    let magnitude = exponent.unsigned_abs();
    if bits(base) <= 1 && !magnitude.is_zero() {
        return Ok(if magnitude.bit(0) { 1 } else { 2 });
    }
    let count = usize::try_from(magnitude).unwrap_or(usize::MAX);
    check_size(count.saturating_mul(bits(base).saturating_sub(1))).map(|()| count)
}

pub fn atan2(y: Number, x: Number) -> Value {
    let (y, x) = (y.to_float(), x.to_float());
    if y == 0.0 && x == 0.0 { Err(Fault::Undefined) } else { checked(y.atan2(x)) }
}
