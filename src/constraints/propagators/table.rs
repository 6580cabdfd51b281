//! A tuple is one of the rows of a table, and every value that is left is in a row that still fits.
//!
//! The data is `[](Tuple, Rows, Count)`; the rows behind the first `Count` do not fit.

use super::support::{Ran, as_lists, call, status_of, watching};
use crate::constraints::domain::normalised;
use crate::constraints::store::{Class, Failed, Kind, Narrowed, Store};
use crate::constraints::variable::{Event, fields, integer_at, record, unpack};
use crate::term::{Heap, Term};

static KIND: Kind = Kind { run, goal, class: Class::Costly };

/// Each row is a record of as many integers as the tuple has terms.
pub fn post(store: &mut Store, tuple: &[Term], rows: &[Term]) -> Narrowed {
    let arrays = [tuple, rows].map(|items| record(store.heap, items));
    let data = record(store.heap, &[arrays[0], arrays[1], rows.len().into()]);
    store.post(&KIND, data, watching(tuple, Event::Constrained))
}

fn run(store: &mut Store, data: Term) -> Ran {
    let ([tuple, rows], before) = (unpack(store.heap, data), integer_at(store.heap, data, 2) as usize);
    let tuple = fields(store.heap, tuple);
    let domains: Vec<_> = tuple.iter().map(|&term| store.domain(term)).collect();
    let (mut count, mut index) = (before, 0);
    while index < count {
        let (row, heap) = (store.heap.field(rows, index), &mut *store.heap);
        if domains.iter().enumerate().all(|(column, domain)| domain.contains(heap, integer_at(heap, row, column))) {
            index += 1;
            continue;
        }
        count -= 1;
        heap.overwrite_field(rows, index, heap.field(rows, count));
        heap.overwrite_field(rows, count, row);
    }
    if count == 0 {
        return Err(Failed);
    }
    store.heap.set_field(data, 2, count.into());
    for (column, &var) in tuple.iter().enumerate().filter(|(_, term)| term.is_var()) {
        let values = (0..count).map(|index| integer_at(store.heap, store.heap.field(rows, index), column));
        store.intersect(var, &normalised(values.map(|value| (value, value)).collect()))?;
    }
    status_of(&tuple)
}

fn goal(heap: &mut Heap, data: Term) -> Option<Term> {
    let [tuple, rows] = unpack(heap, data);
    let fitting: Vec<Term> = heap.args(rows).take(integer_at(heap, data, 2) as usize).collect();
    let (tuple, rows) = (as_lists(heap, tuple), record(heap, &fitting));
    let tuples = heap.list(&[tuple]);
    call(heap, "table", &[tuples, rows])
}
