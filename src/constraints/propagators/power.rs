//! `Z #= X ^ N`, on bounds. Only 1 and -1 have negative powers.

use dashu_base::{Abs, BitTest, UnsignedAbs};
use dashu_int::IBig;

use super::absolute::{keep_magnitude, magnitudes};
use super::support::{Ran, conclude, equation, exact, term_of, watching};
use crate::constraints::domain::{INFINITY, Range};
use crate::constraints::store::{Class, Failed, Kind, Narrowed, Status, Store};
use crate::constraints::variable::{Event, record, unpack};
use crate::engine::Exception;
use crate::numbers::integers::MOST_BITS;
use crate::term::{Heap, Term};

static KIND: Kind = Kind { run, goal, class: Class::Exact };

pub fn post(store: &mut Store, x: Term, n: Term, z: Term) -> Narrowed {
    let data = record(store.heap, &[x, n, z]);
    store.post(&KIND, data, watching(&[x, n, z], Event::Bounds))
}

fn run(store: &mut Store, data: Term) -> Ran {
    let [x, n, z] = unpack(store.heap, data);
    match ([x, n, z].map(|term| exact(store.heap, term)), n.as_int()) {
        ([Some(base), Some(exponent), _], _) => {
            let value = exact_power(store, base, exponent)?;
            return conclude(store, z, value);
        }
        (_, Some(0)) => return conclude(store, z, IBig::ONE),
        ([Some(base), None, Some(value)], _) if (&base).abs() > IBig::ONE && !value.is_zero() => {
            let exponent = term_of(store.heap, value.ilog(&base.unsigned_abs()).into());
            store.unify(n, exponent)?;
        }
        ([None, _, Some(value)], Some(exponent @ 1..)) if z.as_int().is_none() => {
            let (min, max) = store.bounds(x);
            let root = IBig::from((&value).unsigned_abs().nth_root(exponent as usize));
            let is_negative = if exponent % 2 == 1 { value < IBig::ZERO } else { max <= 0 };
            let root = term_of(store.heap, if is_negative { -root } else { root });
            if exponent % 2 == 1 || min >= 0 || max <= 0 {
                store.unify(x, root)?;
            }
        }
        (_, Some(exponent @ 1..)) => with_known_exponent(store, x, exponent, z)?,
        _ => with_open_exponent(store, x, n, z)?,
    }
    Ok(Status::Sleeping)
}

fn exact_power(store: &mut Store, base: IBig, exponent: IBig) -> Result<IBig, Failed> {
    if (&base).abs().is_one() {
        return Ok(if exponent.bit(0) { base } else { IBig::ONE });
    }
    if exponent < IBig::ZERO {
        return Err(Failed);
    }
    match usize::try_from(exponent) {
        Ok(exponent) if exponent.saturating_mul(base.bit_len()) <= MOST_BITS => Ok(base.pow(exponent)),
        _ if base.is_zero() => Ok(base),
        _ => Err(store.raise(Exception::resource("memory", format!("an integer has at most {MOST_BITS} bits")))),
    }
}

fn with_known_exponent(store: &mut Store, x: Term, exponent: i64, z: Term) -> Narrowed {
    let is_even = exponent % 2 == 0;
    let (min, max) = if is_even { magnitudes(store.bounds(x)) } else { store.bounds(x) };
    let odd_power = |base: i64| base.signum() * power(base.abs(), exponent);
    store.restrict(z, odd_power(min), odd_power(max))?;
    let (min, max) = preimage((min, max), store.bounds(z), odd_power);
    if min > max {
        return Err(Failed);
    }
    if is_even { keep_magnitude(store, x, (min, max)) } else { store.restrict(x, min, max) }
}

fn with_open_exponent(store: &mut Store, x: Term, n: Term, z: Term) -> Narrowed {
    if store.bounds(n).1 < 0 {
        store.restrict(x, -1, 1)?;
    }
    let (least, most) = magnitudes(store.bounds(x));
    if least >= 2 {
        store.at_least(n, 0)?;
    }
    let exponents = store.bounds(n);
    let highest = power(most, exponents.1.max(0)).max(1);
    let lowest = match store.bounds(x).0 {
        ..0 => -highest,
        0 => 0,
        least => power(least, exponents.0.max(0)),
    };
    store.restrict(z, lowest, highest)?;
    if least < 2 {
        return Ok(());
    }
    let (smallest, greatest) = magnitudes(store.bounds(z));
    let (min, _) = preimage(exponents, (smallest, INFINITY), |exponent| power(most, exponent));
    let (_, max) = preimage(exponents, (-INFINITY, greatest), |exponent| power(least, exponent));
    store.restrict(n, min, max)
}

/// Of numbers that are not negative, and at most infinity.
fn power(base: i64, exponent: i64) -> i64 {
    base.saturating_pow(exponent.min(64) as u32).min(INFINITY)
}

/// The part of a range that a rising function takes into `image`.
fn preimage((min, max): Range, image: Range, function: impl Fn(i64) -> i64) -> Range {
    let first_beyond = |limit: i64| {
        let (mut low, mut high) = (min, max + 1);
        while low < high {
            let middle = low + (high - low) / 2;
            if function(middle) > limit { high = middle } else { low = middle + 1 }
        }
        low
    };
    (first_beyond(image.0 - 1), first_beyond(image.1) - 1)
}

fn goal(heap: &mut Heap, data: Term) -> Option<Term> {
    let [x, n, z] = unpack(heap, data);
    equation(heap, z, "^", &[x, n])
}
