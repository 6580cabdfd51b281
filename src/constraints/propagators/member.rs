//! `Truth #= (X :: Domain)`.

use super::support::{Ran, reified};
use crate::constraints::display::domain_term;
use crate::constraints::domain::{INFINITY, Range, complement, intersection};
use crate::constraints::store::{Class, Kind, Narrowed, Status, Store};
use crate::constraints::variable::{Event, cell, fields, record, unpack};
use crate::term::{Heap, Term};

static KIND: Kind = Kind { run, goal, class: Class::Exact };

/// The ranges are in order and apart.
pub fn post(store: &mut Store, x: Term, ranges: &[Range], truth: Term) -> Narrowed {
    let ends: Vec<Term> = ranges.iter().flat_map(|&(from, to)| [cell(from), cell(to)]).collect();
    let ends = record(store.heap, &ends);
    let data = record(store.heap, &[x, ends, truth]);
    store.post(&KIND, data, [(x, Event::Constrained), (truth, Event::Value)])
}

fn ranges_in(heap: &Heap, ends: Term) -> Vec<Range> {
    let range = |ends: &[Term]| (ends[0].as_int().unwrap_or(-INFINITY), ends[1].as_int().unwrap_or(INFINITY));
    fields(heap, ends).chunks(2).map(range).collect()
}

fn run(store: &mut Store, data: Term) -> Ran {
    let [x, ends, truth] = unpack(store.heap, data);
    let inside = ranges_in(store.heap, ends);
    let sides = [complement(&inside), inside];
    if let Some(truth) = truth.as_int() {
        return store.intersect(x, &sides[usize::from(truth != 0)]).map(|()| Status::Entailed);
    }
    match sides.iter().position(|side| intersection(store.domain(x).ranges(store.heap), side).is_empty()) {
        Some(impossible) => store.fix(truth, 1 - impossible as i64).map(|()| Status::Entailed),
        None => Ok(Status::Stable),
    }
}

fn goal(heap: &mut Heap, data: Term) -> Option<Term> {
    let [x, ends, truth] = unpack(heap, data);
    let domain = domain_term(heap, &ranges_in(heap, ends));
    let relation = heap.build("::", &[x, domain]);
    Some(reified(heap, relation, truth))
}
