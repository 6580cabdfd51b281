//! All different, by taking each value that a variable gets away from the others.
//!
//! The data is `[](Count, Items)`; the items behind the first `Count` have been dealt with.

use super::support::{Ran, call, watching};
use crate::constraints::store::{Class, Kind, Narrowed, Status, Store};
use crate::constraints::variable::{Event, integer_at, record};
use crate::term::{Heap, Term};

static KIND: Kind = Kind { run, goal, class: Class::Cheap };

pub fn post(store: &mut Store, items: &[Term]) -> Narrowed {
    let array = record(store.heap, items);
    let data = record(store.heap, &[items.len().into(), array]);
    store.post(&KIND, data, watching(items, Event::Value))
}

fn run(store: &mut Store, data: Term) -> Ran {
    let (before, items) = (integer_at(store.heap, data, 0) as usize, store.heap.field(data, 1));
    let (mut count, mut index) = (before, 0);
    while index < count {
        let item = store.heap.field(items, index);
        let Some(value) = store.value(item) else {
            index += 1;
            continue;
        };
        count -= 1;
        store.heap.overwrite_field(items, index, store.heap.field(items, count));
        store.heap.overwrite_field(items, count, item);
        (0..count).try_for_each(|other| store.exclude(store.heap.field(items, other), value))?;
    }
    if count != before {
        store.heap.set_field(data, 0, count.into());
    }
    Ok(if count < 2 { Status::Entailed } else { Status::Sleeping })
}

fn goal(heap: &mut Heap, data: Term) -> Option<Term> {
    let (count, items) = (integer_at(heap, data, 0) as usize, heap.field(data, 1));
    let mut left: Vec<Term> = heap.args(items).take(count).collect();
    left.sort_by_key(|var| var.address());
    let left = heap.list(&left);
    call(heap, "alldifferent", &[left])
}
