//! Which variables may have a value at a point of a clause, going from left to right.
//!
//! This is no mode checker: a variable counts as soon as it has been mentioned. That is enough to find most of the
//! goals that Mercury would move, and what a lambda shares with its clause.

use rustc_hash::FxHashSet;

use crate::engine::Exception;
use crate::expand::Expander;
use crate::term::{Heap, Term};

#[derive(Clone, Default)]
pub struct Flow {
    mentioned: FxHashSet<Term>,
    /// First mentioned in a condition, a negation or a lambda that is over.
    tested: FxHashSet<Term>,
}

impl Flow {
    pub fn has_value(&self, variable: Term) -> bool {
        self.mentioned.contains(&variable)
    }

    pub fn give(&mut self, heap: &Heap, term: Term) {
        self.mentioned.extend(heap.variables(term));
    }

    /// Starts afresh, and returns the flow so far.
    pub fn enter_lambda(&mut self, shared: &[Term]) -> Flow {
        std::mem::replace(self, Flow { mentioned: shared.iter().copied().collect(), tested: FxHashSet::default() })
    }

    /// Notes the variables that only a lambda has mentioned.
    pub fn end_lambda(&mut self, locals: Vec<Term>) {
        self.tested.extend(locals);
    }

    /// Adds what an arm of a choice has done.
    pub fn join(&mut self, arm: Flow) {
        self.mentioned.extend(arm.mentioned);
        self.tested.extend(arm.tested);
    }

    /// Notes the variables that only a test has mentioned: those of `condition` that `otherwise` lacks.
    pub fn end_test(&mut self, condition: &Flow, otherwise: &Flow) {
        self.tested.extend(condition.mentioned.difference(&otherwise.mentioned));
    }

    pub fn check_input(&self, expander: &Expander, variables: &[Term], goal: Term) -> Result<(), Exception> {
        let unbound = variables.iter().find(|&&variable| !self.has_value(variable));
        unbound.map_or(Ok(()), |&variable| Err(out_of_order(expander, variable, goal, "has no value yet")))
    }

    pub fn check_output(&self, expander: &Expander, variable: Term, goal: Term) -> Result<(), Exception> {
        let is_late = self.tested.contains(&variable);
        if is_late {
            Err(out_of_order(expander, variable, goal, "gets its value only after a test or a lambda that uses it"))
        } else {
            Ok(())
        }
    }
}

fn out_of_order(expander: &Expander, variable: Term, goal: Term, fault: &str) -> Exception {
    let original = expander.originals.iter().find(|&&(made, _)| made == variable).map_or(variable, |&(_, it)| it);
    let name = expander.variables.iter().find(|named| named.term == original).map_or("a variable", |named| &named.name);
    Exception::instantiation()
        .about(goal)
        .note(format!("{name} {fault}: goals run from left to right here, and this one would need reordering"))
        .help("put the goal that gives the value before those that use it")
}
