//! `lex_le(Xs, Ys)` and `lex_lt(Xs, Ys)`, for lists of one length.

use super::support::{Ran, call, watching};
use crate::constraints::store::{Class, Failed, Kind, Narrowed, Status, Store};
use crate::constraints::variable::{Event, fields, record, unpack};
use crate::term::{Heap, Term};

static KIND: Kind = Kind { run, goal, class: Class::Cheap };

pub fn post(store: &mut Store, xs: &[Term], ys: &[Term], is_strict: bool) -> Narrowed {
    let arrays = [xs, ys].map(|items| record(store.heap, items));
    let data = record(store.heap, &[arrays[0], arrays[1], is_strict.into()]);
    store.post(&KIND, data, watching(xs, Event::Bounds).chain(watching(ys, Event::Bounds)))
}

fn run(store: &mut Store, data: Term) -> Ran {
    let [xs, ys, is_strict] = unpack(store.heap, data);
    let is_strict = is_strict == Term::TRUE;
    let mut pairs = fields(store.heap, xs).into_iter().zip(fields(store.heap, ys)).filter(|(x, y)| x != y);
    let Some((x, y)) = pairs.next() else { return if is_strict { Err(Failed) } else { Ok(Status::Entailed) } };
    if store.bounds(x).1 < store.bounds(y).0 {
        return Ok(Status::Entailed);
    }
    // Unless the rest can be in order, this pair must decide.
    let mut best_orders = pairs.map(|(x, y)| store.bounds(x).0.cmp(&store.bounds(y).1));
    let gap = i64::from(best_orders.find(|order| order.is_ne()).map_or(is_strict, |order| order.is_gt()));
    store.at_most(x, store.bounds(y).1 - gap)?;
    store.at_least(y, store.bounds(x).0 + gap).map(|()| Status::Sleeping)
}

fn goal(heap: &mut Heap, data: Term) -> Option<Term> {
    let [xs, ys, is_strict] = unpack(heap, data);
    call(heap, if is_strict == Term::TRUE { "lex_lt" } else { "lex_le" }, &[xs, ys])
}
