//! `occurrences(Value, Items, Count)`.

use super::support::{Ran, call, watching};
use crate::constraints::store::{Class, Kind, Narrowed, Status, Store};
use crate::constraints::variable::{Event, cell, integer_at, record, unpack};
use crate::term::{Heap, Term};

static KIND: Kind = Kind { run, goal, class: Class::Cheap };

/// The items behind the first so many are decided, and so many of those have the value.
const OPEN: usize = 3;
const CERTAIN: usize = 4;

/// The value fits a cell.
pub fn post(store: &mut Store, value: Term, items: &[Term], count: Term) -> Narrowed {
    let array = record(store.heap, items);
    let data = record(store.heap, &[value, array, count, items.len().into(), 0.into()]);
    store.post(&KIND, data, watching(items, Event::Constrained).chain([(count, Event::Bounds)]))
}

fn run(store: &mut Store, data: Term) -> Ran {
    let [_, items, count] = unpack(store.heap, data);
    let [value, before, mut certain] = [0, OPEN, CERTAIN].map(|index| integer_at(store.heap, data, index));
    let (mut open, mut index) = (before as usize, 0);
    while index < open {
        let item = store.heap.field(items, index);
        let domain = store.domain(item);
        let is_possible = domain.contains(store.heap, value);
        if is_possible && domain.min < domain.max {
            index += 1;
            continue;
        }
        (open, certain) = (open - 1, certain + i64::from(is_possible));
        store.heap.overwrite_field(items, index, store.heap.field(items, open));
        store.heap.overwrite_field(items, open, item);
    }
    if open as i64 != before {
        store.heap.set_field(data, OPEN, open.into());
        store.heap.set_field(data, CERTAIN, cell(certain));
    }
    let possible = certain + open as i64;
    store.restrict(count, certain, possible)?;
    let change = match store.value(count) {
        Some(count) if count == certain => Store::exclude,
        Some(count) if count == possible => Store::fix,
        _ => return Ok(Status::Sleeping),
    };
    (0..open).try_for_each(|index| change(store, store.heap.field(items, index), value)).map(|()| Status::Entailed)
}

fn goal(heap: &mut Heap, data: Term) -> Option<Term> {
    call(heap, "occurrences", &unpack::<3>(heap, data))
}
