//! `X #= Y + C`, where a hole in one domain is a hole in the other.

use super::support::{Ran, call, status_of};
use crate::constraints::domain::{INFINITY, Range};
use crate::constraints::store::{Class, Kind, Narrowed, Status, Store};
use crate::constraints::variable::{Event, cell, integer_at, record, unpack};
use crate::term::{Heap, Term};

static KIND: Kind = Kind { run, goal, class: Class::Cheap };

pub fn post(store: &mut Store, x: Term, y: Term, offset: i64) -> Narrowed {
    let data = record(store.heap, &[x, y, cell(offset)]);
    store.post(&KIND, data, [(x, Event::Constrained), (y, Event::Constrained)])
}

fn run(store: &mut Store, data: Term) -> Ran {
    let ([x, y], offset) = (unpack(store.heap, data), integer_at(store.heap, data, 2));
    if x == y {
        return store.fix(cell(offset), 0).map(|()| Status::Entailed);
    }
    for (source, target, offset) in [(y, x, offset), (x, y, -offset)] {
        let shift = |end: i64| if end.abs() == INFINITY { end } else { end + offset };
        let ranges = store.domain(source).ranges(store.heap).map(|(from, to)| (shift(from), shift(to)));
        store.intersect(target, &ranges.collect::<Vec<Range>>())?;
    }
    status_of(&[x, y])
}

fn goal(heap: &mut Heap, data: Term) -> Option<Term> {
    let operands: [Term; 3] = unpack(heap, data);
    call(heap, "ac_eq", &operands)
}
