//! A linear constraint whose sums all fit a machine word: where search spends most of its time.
//!
//! The data is `[](Count, Constant, Truth, Relation, X, A, ...)`. A variable that gets a value is moved behind
//! the first `Count`, and into the constant.

use std::cmp::Ordering;

use super::support::Ran;
use crate::constraints::domain::{Domain, INFINITY};
use crate::constraints::store::{Narrowed, Status, Store};
use crate::constraints::variable::{cell, integer_at, unpack};
use crate::term::{Heap, Term};

pub const COUNT: usize = 0;
pub const CONSTANT: usize = 1;
pub const TRUTH: usize = 2;
pub const RELATION: usize = 3;
pub const TERMS: usize = 4;

/// Of the sum to the constant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    Equal,
    Unequal,
}

impl Relation {
    #[inline(always)]
    pub fn in_data(heap: &Heap, data: Term) -> Relation {
        match integer_at(heap, data, RELATION) {
            0 => Relation::AtMost,
            1 => Relation::Equal,
            _ => Relation::Unequal,
        }
    }

    /// Whether it holds, if the sum's bounds tell: by how they compare with the constant.
    #[inline(always)]
    pub fn decided_by(self, low: Ordering, high: Ordering) -> Option<bool> {
        match self {
            Relation::AtMost => (high.is_le() || low.is_gt()).then_some(high.is_le()),
            _ if low.is_gt() || high.is_lt() => Some(self == Relation::Unequal),
            _ => (low.is_eq() && high.is_eq()).then_some(self == Relation::Equal),
        }
    }
}

/// The variables that are left.
struct Survey {
    count: usize,
    constant: i64,
    low: i64,
    high: i64,
    /// The most that one term can vary by.
    widest: i64,
}

#[inline(always)]
fn term_at(store: &Store, data: Term, index: usize) -> (Term, i64) {
    let factor = integer_at(store.heap, data, TERMS + 2 * index + 1);
    (store.heap.deref(store.heap.field(data, TERMS + 2 * index)), factor)
}

#[inline(always)]
fn survey(store: &mut Store, data: Term) -> Survey {
    let (count, constant) = (integer_at(store.heap, data, COUNT) as usize, integer_at(store.heap, data, CONSTANT));
    let (mut sum, mut index) = (Survey { count, constant, low: 0, high: 0, widest: 0 }, 0);
    while index < sum.count {
        let (var, factor) = term_at(store, data, index);
        if let Some(value) = var.as_int() {
            (sum.count, sum.constant) = (sum.count - 1, sum.constant - factor * value);
            for (here, there) in [0, 1].map(|part| (TERMS + 2 * index + part, TERMS + 2 * sum.count + part)) {
                let moved = store.heap.field(data, here);
                store.heap.overwrite_field(data, here, store.heap.field(data, there));
                store.heap.overwrite_field(data, there, moved);
            }
            continue;
        }
        let Domain { min, max, .. } = Domain::of(store.heap, var);
        let (low, high) = if factor > 0 { (factor * min, factor * max) } else { (factor * max, factor * min) };
        (sum.low, sum.high, sum.widest) = (sum.low + low, sum.high + high, sum.widest.max(high - low));
        index += 1;
    }
    if sum.count != count && sum.count > 1 {
        store.heap.set_field(data, COUNT, sum.count.into());
        store.heap.set_field(data, CONSTANT, cell(sum.constant));
    }
    sum
}

/// With `sees_holes`, an equation in one variable is false as soon as its solution has left the domain.
#[inline(always)]
pub fn run(store: &mut Store, data: Term, sees_holes: bool) -> Ran {
    let (mut sum, relation) = (survey(store, data), Relation::in_data(store.heap, data));
    let truth = store.heap.deref(store.heap.field(data, TRUTH));
    let mut pair = None;
    if sum.count == 2 {
        let ((x, a), (y, b)) = (term_at(store, data, 0), term_at(store, data, 1));
        if a == -b && x == y {
            (sum.low, sum.high) = (0, 0);
        }
        pair = (a == -b && sum.constant == 0).then_some((x, y));
    }
    let mut outcome = relation.decided_by(sum.low.cmp(&sum.constant), sum.high.cmp(&sum.constant));
    if sum.count == 1 && outcome.is_none() && relation != Relation::AtMost {
        let (var, factor) = term_at(store, data, 0);
        if sum.constant % factor != 0 || sees_holes && !store.allows(var, sum.constant / factor) {
            outcome = Some(relation == Relation::Unequal);
        }
    }
    if let Some(holds) = outcome {
        return store.fix(truth, holds.into()).map(|()| Status::Entailed);
    }
    let Some(holds) = truth.as_int().map(|truth| truth != 0) else { return Ok(Status::Stable) };
    let (room_above, room_below) = (sum.constant - sum.low, sum.high - sum.constant);
    match relation {
        Relation::AtMost if holds => narrow(store, data, &sum, room_above, INFINITY),
        Relation::AtMost => narrow(store, data, &sum, INFINITY, room_below - 1),
        _ if holds == (relation == Relation::Equal) => match pair {
            Some((x, y)) => store.unify(x, y).map(|()| Status::Entailed),
            None => narrow(store, data, &sum, room_above, room_below),
        },
        _ if sum.count == 1 => {
            let (var, factor) = term_at(store, data, 0);
            store.exclude(var, sum.constant / factor).map(|()| Status::Entailed)
        }
        _ => Ok(Status::Stable),
    }
}

/// No term may be further above its least value, or below its greatest, than there is room for.
#[inline(always)]
fn narrow(store: &mut Store, data: Term, sum: &Survey, room_above: i64, room_below: i64) -> Ran {
    let room = room_above.min(room_below);
    let mut is_stable = true;
    for index in 0..if sum.widest > room { sum.count } else { 0 } {
        let (var, factor) = term_at(store, data, index);
        let (domain, size) = (Domain::of(store.heap, var), factor.abs());
        if size * (domain.max - domain.min) > room {
            let (up, down) = if factor > 0 { (room_above, room_below) } else { (room_below, room_above) };
            let (up, down) = if size == 1 { (up, down) } else { (up / size, down / size) };
            let (min, max) = (domain.min.max(domain.max - down), domain.max.min(domain.min + up));
            is_stable &= size == 1 && domain.is_interval() && min < max;
            store.restrict(var, min, max)?;
        }
    }
    Ok(match sum.count {
        1 => Status::Entailed,
        _ if is_stable => Status::Stable,
        _ => Status::Sleeping,
    })
}

/// `X #\= Y + C`, with the data `[](X, Y, C)`.
pub fn run_disequation(store: &mut Store, data: Term) -> Ran {
    let ([x, y], offset) = (unpack(store.heap, data), integer_at(store.heap, data, 2));
    let excluded: Narrowed = match (x.as_int(), y.as_int()) {
        (Some(x), _) => store.exclude(y, x - offset),
        (_, Some(y)) => store.exclude(x, y + offset),
        _ if x == y => store.exclude(cell(offset), 0),
        _ => return Ok(Status::Stable),
    };
    excluded.map(|()| Status::Entailed)
}
