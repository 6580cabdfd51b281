//! `circuit(Successors)`: no path that is known so far may close before it has passed every node.

use super::distinct;
use super::support::{Ran, call, status_of, watching};
use crate::constraints::store::{Class, Failed, Kind, Narrowed, Store};
use crate::constraints::variable::{Event, fields, record};
use crate::term::{Heap, Term};

static KIND: Kind = Kind { run, goal, class: Class::Costly };

pub fn post(store: &mut Store, successors: &[Term]) -> Narrowed {
    successors.iter().try_for_each(|&next| store.restrict(next, 1, successors.len() as i64))?;
    distinct::post(store, successors)?;
    let data = record(store.heap, successors);
    store.post(&KIND, data, watching(successors, Event::Value))
}

fn run(store: &mut Store, data: Term) -> Ran {
    let successors = fields(store.heap, data);
    let (count, next) = (successors.len(), |node: usize| successors[node].as_int().map(|next| next as usize - 1));
    let (mut is_entered, mut passed) = (vec![false; count], 0);
    if (0..count).filter_map(next).any(|node| std::mem::replace(&mut is_entered[node], true)) {
        return Err(Failed);
    }
    let path_from =
        |first: usize| std::iter::successors(Some(first), move |&node| next(node).filter(|&next| next != first));
    for first in (0..count).filter(|&node| !is_entered[node]) {
        let (length, last) = path_from(first).fold((0, first), |(length, _), node| (length + 1, node));
        passed += length;
        if length < count {
            store.exclude(successors[last], first as i64 + 1)?;
        }
    }
    // The nodes that lie on no path lie on circles.
    if passed < count && (passed > 0 || path_from(0).count() < count) {
        return Err(Failed);
    }
    status_of(&successors)
}

fn goal(heap: &mut Heap, data: Term) -> Option<Term> {
    call(heap, "circuit", &[data])
}
