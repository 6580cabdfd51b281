//! Two terms of any kind stay different.
//!
//! They cannot become the same without the last binding that unifying them would make, so only that is watched.

use super::support::Ran;
use crate::constraints::store::{Class, Failed, Kind, Narrowed, Status, Store};
use crate::constraints::variable::{Event, record, unpack};
use crate::term::{Heap, Term};

static KIND: Kind = Kind { run, goal, class: Class::Exact };

/// `name` is that of the predicate, for showing it.
pub fn post(store: &mut Store, left: Term, right: Term, name: Term) -> Narrowed {
    let Some(bindings) = store.heap.unifier(left, right) else { return Ok(()) };
    let &[var, value] = bindings.last().ok_or(Failed)?;
    let data = record(store.heap, &[left, right, name]);
    store.watch(&KIND, data, [(var, Event::Alias), (value, Event::Alias)]);
    Ok(())
}

fn run(store: &mut Store, data: Term) -> Ran {
    let [left, right, name] = unpack(store.heap, data);
    post(store, left, right, name).map(|()| Status::Entailed)
}

fn goal(heap: &mut Heap, data: Term) -> Option<Term> {
    let [left, right, name] = unpack(heap, data);
    let name = name.as_atom().filter(|_| heap.can_unify(left, right))?;
    Some(heap.compound(name, &[left, right]))
}
