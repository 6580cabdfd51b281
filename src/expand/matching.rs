//! A matching clause takes its arguments apart with tests, so that it binds no variable of the caller's.
//!
//! `p(f(X, a), X) ?- Body`, or `p(f(X, a), X) :- -?-> Body`, becomes
//! `p(A, B) :- nonvar(A), A = f(X, C), B == X, nonvar(C), C = a, Body`. The database indexes on the first two goals.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::Expander;
use crate::engine::Exception;
use crate::term::{Heap, Term, functors};

/// The pattern `'$attributed'(Variable, [Name:Attribute, ...])`.
pub(super) const ATTRIBUTED: &str = "$attributed";

pub(super) fn expand(expander: &mut Expander, clause: Term) -> Result<Term, Exception> {
    let Some([head, body]) = as_matching(&expander.machine.heap, clause) else { return Ok(clause) };
    let mut matcher = Matcher::default();
    let head = matcher.outline(&mut expander.machine.heap, head);
    let mut goals = Vec::new();
    while let Some((subject, pattern)) = matcher.pending.pop_front() {
        expander.machine.reserve_cells(goals.len() + matcher.pending.len(), 8)?;
        let heap = &mut expander.machine.heap;
        if let Some([variable, pairs]) = heap.parts(pattern, ATTRIBUTED) {
            for pair in heap.list_items(pairs).unwrap_or_default() {
                let Some([name, pattern]) = heap.unpack(pair, functors::COLON) else { continue };
                let attribute = matcher.stand_in(heap, pattern);
                goals.push(heap.build("$attribute", &[subject, name, attribute]));
            }
            goals.push(heap.build(if matcher.seen.insert(variable) { "=" } else { "==" }, &[variable, subject]));
        } else if !pattern.is_var() {
            let outline = matcher.outline(heap, pattern);
            goals.extend([heap.build("nonvar", &[subject]), heap.flat(functors::EQUALS, &[subject, outline])]);
        } else {
            goals.push(heap.build("==", &[subject, pattern]));
        }
    }
    goals.push(body);
    expander.because(|_| "the head is matched by tests, which bind no variable of the caller's".to_owned());
    let body = expander.splice(&goals);
    Ok(expander.machine.heap.flat(functors::RULE, &[head, body]))
}

pub(super) fn as_matching(heap: &Heap, clause: Term) -> Option<[Term; 2]> {
    heap.parts(clause, "?-").or_else(|| {
        let [head, body] = heap.unpack(clause, functors::RULE)?;
        heap.parts(body, "-?->").map(|[body]| [head, body])
    })
}

#[derive(Default)]
struct Matcher {
    seen: FxHashSet<Term>,
    /// Variables, each with the pattern that its value has yet to match.
    pending: VecDeque<(Term, Term)>,
}

impl Matcher {
    /// The pattern's top, with arguments that are distinct variables and so unify with anything.
    fn outline(&mut self, heap: &mut Heap, pattern: Term) -> Term {
        let Some(functor) = heap.functor(pattern) else { return pattern };
        let parts: Vec<Term> = heap.args(pattern).collect();
        let args: Vec<Term> = parts.into_iter().map(|part| self.stand_in(heap, part)).collect();
        heap.flat(functor, &args)
    }

    fn stand_in(&mut self, heap: &mut Heap, pattern: Term) -> Term {
        if pattern.is_var() && self.seen.insert(pattern) {
            return pattern;
        }
        let subject = heap.new_var();
        self.pending.push_back((subject, pattern));
        subject
    }
}
