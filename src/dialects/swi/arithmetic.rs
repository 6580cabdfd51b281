//! SWI-Prolog's arithmetic: results are exact where they can be, and never infinite.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::builtins::core::counting::Random;
use crate::builtins::system::processor_time;
use crate::builtins::text::operands::any_character;
use crate::database::Module;
use crate::engine::arithmetic::Function;
use crate::engine::{Exception, Machine};
use crate::nesting;
use crate::numbers::mixed::{add, divide, max, min, multiply, subtract};
use crate::numbers::reals::{self, Rounding, checked};
use crate::numbers::{Fault, Value, integers};
use crate::term::{Number, Term};

macro_rules! real {
    ($function:expr) => {
        Function::Unary(|number| settled(reals::on_float(number, $function)?))
    };
}

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("+", Function::Binary(|left, right| settled(add(left, right)?))),
    ("-", Function::Binary(|left, right| settled(subtract(left, right)?))),
    ("*", Function::Binary(|left, right| settled(multiply(left, right)?))),
    ("/", Function::Binary(quotient)),
    ("rdiv", Function::Binary(|left, right| quotient(reals::fraction(left)?.into(), reals::fraction(right)?.into()))),
    ("**", Function::Binary(power)),
    ("^", Function::Binary(power)),
    ("min", Function::Binary(|left, right| pick(left, right, true))),
    ("max", Function::Binary(|left, right| pick(left, right, false))),
    ("floor", Function::Unary(|number| whole(number, Rounding::Floor))),
    ("ceiling", Function::Unary(|number| whole(number, Rounding::Ceiling))),
    ("ceil", Function::Unary(|number| whole(number, Rounding::Ceiling))),
    ("truncate", Function::Unary(|number| whole(number, Rounding::Truncate))),
    ("trunc", Function::Unary(|number| whole(number, Rounding::Truncate))),
    ("round", Function::Unary(|number| whole(number, Rounding::HalfAway))),
    ("integer", Function::Unary(|number| whole(number, Rounding::HalfAway))),
    ("float_integer_part", Function::Unary(|number| Ok(Rounding::Truncate.keeping_type(number).simplified()))),
    ("float_fractional_part", Function::Unary(fractional_part)),
    ("sign", Function::Unary(sign)),
    ("float", real!(std::convert::identity)),
    ("rational", Function::Unary(|number| settled(number.to_rational().ok_or(Fault::Undefined)?.into()))),
    ("rationalize", Function::Unary(|number| settled(reals::rationalize(number)?))),
    ("exp", real!(f64::exp)),
    ("log", real!(f64::ln)),
    ("log10", real!(f64::log10)),
    ("sinh", real!(f64::sinh)),
    ("cosh", real!(f64::cosh)),
    ("asinh", real!(f64::asinh)),
    ("acosh", real!(f64::acosh)),
    ("atanh", real!(f64::atanh)),
    ("cot", real!(|value| 1.0 / value.tan())),
    ("acot", real!(|value| value.recip().atan())),
    ("erf", real!(libm::erf)),
    ("erfc", real!(libm::erfc)),
    ("lgamma", real!(libm::lgamma)),
    ("copysign", Function::Binary(|size, sign| Ok(Number::Float(size.to_float().copysign(sign.to_float()))))),
    ("atan2", Function::Binary(|y, x| checked(y.to_float().atan2(x.to_float())))),
    ("nexttoward", Function::Binary(|from, to| checked(libm::nextafter(from.to_float(), to.to_float())))),
    ("lsb", Function::Unary(|number| Ok(count(natural(number)?.trailing_zeros().ok_or(Fault::Undefined)?)))),
    ("popcount", Function::Unary(|number| Ok(count(natural(number)?.count_ones())))),
    ("succ", Function::Unary(|number| add(IBig::from(natural(number)?).into(), Number::Int(1)))),
    ("plus", Function::Binary(|left, right| settled(add(left, right)?))),
    ("nan", Function::Constant(|| Number::Float(f64::NAN))),
    ("epsilon", Function::Constant(|| Number::Float(f64::EPSILON))),
    ("max_integer", Function::Constant(|| Number::Int(i64::MAX))),
    ("min_integer", Function::Constant(|| Number::Int(i64::MIN))),
    ("max_tagged_integer", Function::Constant(|| Number::Int((1 << 60) - 1))),
    ("min_tagged_integer", Function::Constant(|| Number::Int(-(1 << 60)))),
    ("powm", Function::Special(3, modular_power)),
    ("random", Function::Special(1, random_below)),
    ("random_float", Function::Special(0, |machine, _, _| Ok(Number::Float(random_fraction(machine))))),
    ("cputime", Function::Constant(|| Number::Float(processor_time().as_secs_f64()))),
    ("realtime", Function::Constant(|| Number::Int(jiff::Timestamp::now().as_second()))),
    (".", Function::Special(2, code_in_list)),
];

/// A whole rational is an integer, and an infinite result an error.
fn settled(result: Number) -> Value {
    match result {
        Number::Float(value) if value.is_infinite() => Err(Fault::Overflow),
        other => Ok(other.simplified()),
    }
}

fn equals(number: &Number, integer: i64) -> bool {
    number.compare(&Number::Int(integer)).is_some_and(|order| order.is_eq())
}

/// Two integers give an integer if one divides the other.
fn quotient(left: Number, right: Number) -> Value {
    match (&left, &right) {
        (Number::Float(_), _) | (_, Number::Float(_)) if equals(&left, 0) && equals(&right, 0) => Err(Fault::Undefined),
        _ if equals(&right, 0) => Err(Fault::ZeroDivisor),
        _ if integers::remainder(left.clone(), right.clone()).is_ok_and(|rest| equals(&rest, 0)) => {
            integers::quotient(left, right)
        }
        _ => settled(divide(left, right)?),
    }
}

fn power(base: Number, exponent: Number) -> Value {
    match base {
        _ if equals(&exponent, 0) => Ok(Number::Int(1)),
        _ if equals(&base, 0) && exponent.is_negative() => Err(Fault::ZeroDivisor),
        Number::Int(0 | 1) => Ok(base),
        _ => settled(reals::power(base, exponent)?),
    }
}

/// Keeps the type of the operand that it picks.
fn pick(left: Number, right: Number, wants_least: bool) -> Value {
    match left.compare(&right) {
        Some(order) if order.is_ne() => Ok(if order.is_lt() == wants_least { left } else { right }),
        None => Ok(Number::Float(f64::NAN)),
        _ if wants_least => min(left, right),
        _ => max(left, right),
    }
}

fn whole(number: Number, rounding: Rounding) -> Value {
    match number {
        Number::Float(value) if !value.is_finite() => Ok(number),
        _ => rounding.to_integer(number),
    }
}

fn fractional_part(number: Number) -> Value {
    settled(subtract(number.clone(), Rounding::Truncate.keeping_type(number))?)
}

fn sign(number: Number) -> Value {
    Ok(match number {
        Number::Float(value) if value == 0.0 || value.is_nan() => number,
        Number::Float(value) => Number::Float(value.signum()),
        _ => Number::Int(number.compare(&Number::Int(0)).map_or(0, |order| order as i64)),
    })
}

fn natural(number: Number) -> Result<UBig, Fault> {
    match number.to_big() {
        Some(value) if !number.is_negative() => Ok(value.unsigned_abs()),
        Some(_) => Err(Fault::Type("not_less_than_zero", number)),
        None => Err(Fault::Type("integer", number)),
    }
}

fn count(bits: usize) -> Number {
    Number::Int(bits as i64)
}

/// The value of a function's argument, which must be an integer of at least 1, or of at least 0.
fn natural_argument(
    machine: &mut Machine,
    argument: Term,
    is_positive: bool,
    module: Module,
) -> Result<UBig, Exception> {
    let _level = nesting::enter()?;
    let value = machine.evaluate(argument, module)?;
    natural(value.clone()).ok().filter(|value| !(is_positive && value.is_zero())).ok_or_else(|| {
        let domain = if is_positive { "not_less_than_one" } else { "not_less_than_zero" };
        let (is_integer, found) = (value.is_integer(), machine.heap.number(value));
        if is_integer { Exception::domain(domain, found) } else { Exception::expected("integer", found) }
    })
}

fn modular_power(machine: &mut Machine, call: Term, module: Module) -> Result<Number, Exception> {
    let [base, exponent, modulus] =
        [0, 1, 2].map(|index| natural_argument(machine, machine.heap.arg(call, index), index == 2, module));
    let (base, exponent, modulus) = (base?, exponent?, modulus?);
    let (base, mut result) = (base % &modulus, UBig::ONE % &modulus);
    for bit in (0..exponent.bit_len()).rev() {
        machine.check_interrupt()?;
        result = result.sqr() % &modulus;
        if exponent.bit(bit) {
            result = result * &base % &modulus;
        }
    }
    Ok(IBig::from(result).into())
}

fn random_below(machine: &mut Machine, call: Term, module: Module) -> Result<Number, Exception> {
    let limit = natural_argument(machine, machine.heap.arg(call, 0), true, module)?;
    let Random(source) = machine.state();
    if let Ok(limit) = i64::try_from(&limit) {
        return Ok(Number::Int(source.i64(0..limit)));
    }
    // With 64 bits to spare, the remainder is as good as uniform.
    let bytes: Vec<u8> = (0..limit.bit_len() / 8 + 9).map(|_| source.u8(..)).collect();
    Ok(IBig::from(UBig::from_le_bytes(&bytes) % limit).into())
}

/// Above 0 and below 1.
pub(super) fn random_fraction(machine: &mut Machine) -> f64 {
    machine.state::<Random>().0.f64().max(f64::MIN_POSITIVE)
}

/// `[0'a]` and `[a]` are 97.
fn code_in_list(machine: &mut Machine, list: Term, _: Module) -> Result<Number, Exception> {
    let [element, rest] = [0, 1].map(|index| machine.heap.arg(list, index));
    if rest != Term::NIL {
        return Err(Exception::expected("[]", list).note("only a list of one character has a value"));
    }
    let letter = any_character(&machine.heap, element).ok_or_else(|| Exception::expected("character", element))?;
    Ok(Number::Int(letter as i64))
}
