//! What several propagators need.

use dashu_int::IBig;

use crate::constraints::store::{Failed, Status, Store};
use crate::constraints::variable::{Event, fields};
use crate::term::{Heap, Term, atoms};

pub type Ran = Result<Status, Failed>;

pub fn watching(terms: &[Term], event: Event) -> impl Iterator<Item = (Term, Event)> + '_ {
    terms.iter().map(move |&term| (term, event))
}

/// An integer of any size.
pub fn exact(heap: &Heap, term: Term) -> Option<IBig> {
    heap.as_number(term)?.to_big()
}

pub fn term_of(heap: &mut Heap, value: IBig) -> Term {
    heap.number(value.into())
}

/// Ends a propagator whose result is known.
pub fn conclude(store: &mut Store, result: Term, value: IBig) -> Ran {
    let value = term_of(store.heap, value);
    store.unify(result, value).map(|()| Status::Entailed)
}

/// `Result #= name(Operands...)`
pub fn equation(heap: &mut Heap, result: Term, name: &str, operands: &[Term]) -> Option<Term> {
    let expression = heap.build(name, operands);
    Some(heap.build("#=", &[result, expression]))
}

/// `name(Operands...)`, with lists in the place of the arrays, which a program must not get hold of.
pub fn call(heap: &mut Heap, name: &str, operands: &[Term]) -> Option<Term> {
    let operands: Vec<Term> = operands.iter().map(|&operand| as_lists(heap, operand)).collect();
    Some(heap.build(name, &operands))
}

pub fn as_lists(heap: &mut Heap, term: Term) -> Term {
    if heap.functor(term).is_none_or(|functor| functor.name() != atoms::NIL) {
        return term;
    }
    let items: Vec<Term> = fields(heap, term).into_iter().map(|item| as_lists(heap, item)).collect();
    heap.list(&items)
}

/// The relation itself, or `Truth #= Relation`.
pub fn reified(heap: &mut Heap, relation: Term, truth: Term) -> Term {
    if heap.deref(truth).as_int() == Some(1) { relation } else { heap.build("#=", &[truth, relation]) }
}

/// Sleeps unless all the terms have values. They must be as they were before the propagator changed any.
pub fn status_of(terms: &[Term]) -> Ran {
    Ok(if terms.iter().any(|term| term.is_var()) { Status::Sleeping } else { Status::Entailed })
}
