//! `Z #= X * Y`, on bounds. Once a factor is known, it is a linear constraint.

use dashu_int::IBig;

use super::linear::Sum;
use super::power;
use super::support::{Ran, equation, exact, watching};
use crate::constraints::domain::{INFINITY, Range, saturated};
use crate::constraints::store::{Class, Kind, Narrowed, Status, Store};
use crate::constraints::variable::{Event, record, unpack};
use crate::term::{Heap, Term};

static KIND: Kind = Kind { run, goal, class: Class::Exact };

pub fn post(store: &mut Store, x: Term, y: Term, z: Term) -> Narrowed {
    let data = record(store.heap, &[x, y, z]);
    store.post(&KIND, data, watching(&[x, y, z], Event::Bounds))
}

fn run(store: &mut Store, data: Term) -> Ran {
    let [x, y, z] = unpack(store.heap, data);
    if let Some((factor, other)) = exact(store.heap, x).zip(Some(y)).or_else(|| exact(store.heap, y).zip(Some(x))) {
        let sum = Sum { terms: vec![(other, factor), (z, IBig::NEG_ONE)], constant: IBig::ZERO };
        return sum.post_zero(store).map(|()| Status::Entailed);
    }
    if x == y {
        return power::post(store, x, 2.into(), z).map(|()| Status::Entailed);
    }
    let (min, max) = hull(corners(store.bounds(x), store.bounds(y)).map(|(x, y)| saturated(x * y)));
    store.restrict(z, min, max)?;
    divide(store, z, y, x)?;
    divide(store, z, x, y)?;
    Ok(Status::Sleeping)
}

fn divide(store: &mut Store, product: Term, known: Term, other: Term) -> Narrowed {
    let (dividend, divisor) = (store.bounds(product), store.bounds(known));
    if dividend.0 <= 0 && dividend.1 >= 0 && divisor.0 <= 0 && divisor.1 >= 0 {
        return Ok(());
    }
    let (mut min, mut max) = (INFINITY, -INFINITY);
    for (dividend, divisor) in without_zero(divisor).flat_map(|part| corners(dividend, part)) {
        min = min.min(-floor_quotient(-dividend, divisor));
        max = max.max(floor_quotient(dividend, divisor));
    }
    store.restrict(other, min, max)
}

/// The negative and the positive part of a range, where it has them.
pub fn without_zero((min, max): Range) -> impl Iterator<Item = Range> {
    [(min, max.min(-1)), (min.max(1), max)].into_iter().filter(|(from, to)| from <= to)
}

pub fn corners(left: Range, right: Range) -> impl Iterator<Item = (i128, i128)> {
    let pairs = [(left.0, right.0), (left.0, right.1), (left.1, right.0), (left.1, right.1)];
    pairs.into_iter().map(|(left, right)| (left.into(), right.into()))
}

/// The range that holds them all; an empty one if there are none.
pub fn hull(values: impl Iterator<Item = i64>) -> Range {
    values.fold((INFINITY, -INFINITY), |(min, max), value| (min.min(value), max.max(value)))
}

/// Of two bounds. An infinite dividend stays infinite.
pub fn floor_quotient(dividend: i128, divisor: i128) -> i64 {
    let (dividend, divisor) = ((dividend * divisor.signum()) as i64, divisor.abs() as i64);
    if dividend.abs() == INFINITY { dividend } else { dividend.div_euclid(divisor) }
}

fn goal(heap: &mut Heap, data: Term) -> Option<Term> {
    let [x, y, z] = unpack(heap, data);
    equation(heap, z, "*", &[x, y])
}
