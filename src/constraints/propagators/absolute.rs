//! `Z #= abs(X)`, on bounds.

use dashu_base::Abs;

use super::support::{Ran, conclude, equation, exact, watching};
use crate::constraints::domain::Range;
use crate::constraints::store::{Class, Kind, Narrowed, Status, Store};
use crate::constraints::variable::{Event, record, unpack};
use crate::term::{Heap, Term};

static KIND: Kind = Kind { run, goal, class: Class::Exact };

pub fn post(store: &mut Store, x: Term, z: Term) -> Narrowed {
    let data = record(store.heap, &[x, z]);
    store.post(&KIND, data, watching(&[x, z], Event::Bounds))
}

fn run(store: &mut Store, data: Term) -> Ran {
    let [x, z] = unpack(store.heap, data);
    if let Some(value) = exact(store.heap, x) {
        return conclude(store, z, value.abs());
    }
    let (min, max) = magnitudes(store.bounds(x));
    store.restrict(z, min, max)?;
    keep_magnitude(store, x, store.bounds(z)).map(|()| Status::Sleeping)
}

/// The least and the greatest absolute value in a range.
pub fn magnitudes((min, max): Range) -> Range {
    (min.max(-max).max(0), max.max(-min))
}

pub fn keep_magnitude(store: &mut Store, x: Term, (least, most): Range) -> Narrowed {
    let (min, max) = store.bounds(x);
    store.restrict(x, if min > -least { least } else { -most }, if max < least { -least } else { most })
}

fn goal(heap: &mut Heap, data: Term) -> Option<Term> {
    let [x, z] = unpack(heap, data);
    equation(heap, z, "abs", &[x])
}
