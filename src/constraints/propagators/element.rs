//! `element(Index, Items, Value)`. Where the items are numbers, every value that is left has an index.

use super::support::{Ran, call, watching};
use crate::constraints::domain::{INFINITY, normalised};
use crate::constraints::store::{Class, Kind, Narrowed, Status, Store};
use crate::constraints::variable::{Event, record, unpack};
use crate::term::{Heap, Term};

static KIND: Kind = Kind { run, goal, class: Class::Cheap };

pub fn post(store: &mut Store, index: Term, items: &[Term], value: Term) -> Narrowed {
    store.restrict(index, 1, items.len() as i64)?;
    let array = record(store.heap, items);
    let data = record(store.heap, &[index, array, value]);
    store.post(&KIND, data, watching(items, Event::Bounds).chain(watching(&[index, value], Event::Constrained)))
}

fn run(store: &mut Store, data: Term) -> Ran {
    let [index, items, value] = unpack(store.heap, data);
    let item_at = |store: &Store, position: i64| store.heap.field(items, position as usize - 1);
    if let Some(position) = index.as_int() {
        return store.unify(item_at(store, position), value).map(|()| Status::Entailed);
    }
    let (wanted, positions) = (store.domain(value), store.domain(index));
    let (mut offered, mut are_numbers, mut next) = (Vec::new(), true, positions.min);
    while next <= positions.max {
        let position = positions.at_least(store.heap, next);
        next = position + 1;
        let (min, max) = store.bounds(item_at(store, position));
        let fits = if min == max { wanted.contains(store.heap, min) } else { min <= wanted.max && max >= wanted.min };
        if fits {
            offered.push((min, max));
            are_numbers &= min == max;
        } else {
            store.exclude(index, position)?;
        }
    }
    if are_numbers && index != value {
        let offered = normalised(offered);
        if offered.iter().map(|(from, to)| to - from + 1).sum::<i64>() != wanted.size(store.heap) {
            store.intersect(value, &offered)?;
        }
        return Ok(if store.value(value).is_some() { Status::Entailed } else { Status::Stable });
    }
    let (min, max) = offered.iter().fold((INFINITY, -INFINITY), |(min, max), item| (min.min(item.0), max.max(item.1)));
    store.restrict(value, min, max).map(|()| Status::Sleeping)
}

fn goal(heap: &mut Heap, data: Term) -> Option<Term> {
    call(heap, "element", &unpack::<3>(heap, data))
}
