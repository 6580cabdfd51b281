//! The functions that take only integers.

use dashu_base::{Abs, BitTest, Gcd, UnsignedAbs};
use dashu_int::IBig;

use super::fault::{Fault, Value};
use super::number::Number;

/// About ten million digits. An operation on one number cannot be interrupted, so each must end in seconds.
pub const MOST_BITS: usize = 1 << 25;

pub fn check_size(bits: usize) -> Result<(), Fault> {
    if bits <= MOST_BITS { Ok(()) } else { Err(Fault::TooLarge) }
}

/// The length of an exact number's magnitude.
pub fn bits(number: &Number) -> usize {
    match number {
        Number::Int(value) => (u64::BITS - value.unsigned_abs().leading_zeros()) as usize,
        Number::Big(value) => value.bit_len(),
        Number::Rational(value) => value.numerator().bit_len().max(value.denominator().bit_len()),
        Number::Float(_) => 0,
    }
}

fn integer(number: Number) -> Result<IBig, Fault> {
    match number {
        Number::Int(value) => Ok(value.into()),
        Number::Big(value) => Ok(value),
        other => Err(Fault::Type("integer", other)),
    }
}

/// The dividend and a divisor that is not zero.
fn division(left: Number, right: Number) -> Result<(IBig, IBig), Fault> {
    let (left, right) = (integer(left)?, integer(right)?);
    if right.is_zero() { Err(Fault::ZeroDivisor) } else { Ok((left, right)) }
}

pub fn quotient(left: Number, right: Number) -> Value {
    division(left, right).map(|(left, right)| (left / right).into())
}

pub fn remainder(left: Number, right: Number) -> Value {
    division(left, right).map(|(left, right)| (left % right).into())
}

pub fn floor_quotient(left: Number, right: Number) -> Value {
    division(left, right).map(|(left, right)| ((&left - floor_remainder(&left, &right)) / right).into())
}

pub fn modulo(left: Number, right: Number) -> Value {
    division(left, right).map(|(left, right)| floor_remainder(&left, &right).into())
}

fn floor_remainder(left: &IBig, right: &IBig) -> IBig {
    let remainder = left % right;
    if remainder.is_zero() || remainder.sign() == right.sign() { remainder } else { remainder + right }
}

fn common_divisor(left: &IBig, right: &IBig) -> IBig {
    if left.is_zero() { right.abs() } else { left.gcd(right).into() }
}

pub fn gcd(left: Number, right: Number) -> Value {
    Ok(common_divisor(&integer(left)?, &integer(right)?).into())
}

pub fn lcm(left: Number, right: Number) -> Value {
    check_size(bits(&left) + bits(&right))?;
    let (left, right) = (integer(left)?, integer(right)?);
    let divisor = common_divisor(&left, &right).max(IBig::ONE);
    Ok((left / divisor * right).abs().into())
}

pub fn bitwise(left: Number, right: Number, operation: fn(IBig, IBig) -> IBig) -> Value {
    Ok(operation(integer(left)?, integer(right)?).into())
}

pub fn shift_left(number: Number, distance: Number) -> Value {
    shift(integer(number)?, integer(distance)?)
}

pub fn shift_right(number: Number, distance: Number) -> Value {
    shift(integer(number)?, -integer(distance)?)
}

fn shift(number: IBig, leftward: IBig) -> Value {
    let distance = usize::try_from((&leftward).unsigned_abs()).unwrap_or(usize::MAX);
    if leftward < IBig::ZERO || number.is_zero() {
        let distance = distance.min(number.bit_len() + 1);
        return Ok((number >> distance).into());
    }
    check_size(distance.saturating_add(number.bit_len()))?;
    Ok((number << distance).into())
}

pub fn bit(index: Number) -> Value {
    if index.is_negative() && index.is_integer() { Err(Fault::Undefined) } else { shift_left(Number::Int(1), index) }
}

pub fn get_bit(number: Number, index: Number) -> Value {
    if index.is_negative() && index.is_integer() {
        return Err(Fault::Undefined);
    }
    bitwise(shift_right(number, index)?, Number::Int(1), |left, right| left & right)
}

pub fn most_significant_bit(number: Number) -> Value {
    let value = Some(integer(number)?).filter(|value| *value > IBig::ZERO).ok_or(Fault::Undefined)?;
    Ok(Number::Int(value.bit_len() as i64 - 1))
}
