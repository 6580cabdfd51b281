//! Term-to-term passes that take notation out of a clause or a goal before it runs.
//!
//! Queries, `-e` goals, directives and clauses all go through the same passes. A pass returns the very
//! term that it was given if it has nothing to change, and leaves `no_macro_expansion/1` for the last one.

pub mod access;
mod coroutines;
mod definitions;
mod expander;
mod explanation;
pub mod grammar;
mod layout;
mod literals;
pub mod loops;
pub mod macros;
mod matching;
mod quotation;
mod tracing;
mod updates;
mod walker;

pub use expander::{Change, DialectPasses, Expander, Pass, Passes, Warning};
pub use layout::Layout;
pub use walker::{MetaPredicates, Role};

use crate::engine::Exception;
use crate::term::{Term, functors};

/// For every term that is read, data too.
const TERM_PASSES: &[(&str, Pass)] = &[
    ("macros", macros::expand_term),
    ("attribute patterns", coroutines::expand_patterns),
    ("struct and dict literals", literals::expand),
];

/// Function heads and grammar rules become plain clauses first, so that the passes after see every goal.
/// Accesses precede loops: the variables that they add must be local to the loop's body.
const CLAUSE_PASSES: &[(&str, Pass)] = &[
    ("delay clause", coroutines::expand_delay),
    ("function definition", definitions::expand),
    ("grammar rule", grammar::expand),
    ("field access", access::expand_head),
    ("matching clause", matching::expand),
];
const GOAL_PASSES: &[(&str, Pass)] = &[
    ("tracing", tracing::expand),
    ("field access", access::expand_goal),
    ("struct update", updates::expand),
    ("inlining", macros::expand_goal),
    ("do-loops", loops::expand),
];

const LAST_PASS: &[(&str, Pass)] = &[("no_macro_expansion", quotation::strip)];

impl Expander<'_> {
    /// A term that is data, as `read/1` gives it.
    pub fn term(&mut self, term: Term) -> Result<Term, Exception> {
        let term = self.run([self.added.term, TERM_PASSES], term)?;
        self.run([LAST_PASS], term)
    }

    /// A query or a directive.
    pub fn goal(&mut self, goal: Term) -> Result<Term, Exception> {
        let goal = explanation::quote_in_goal(self, goal)?;
        let goal = self.run([self.added.term, TERM_PASSES], goal)?;
        let goal = self.run([self.added.query, self.added.goal, GOAL_PASSES], goal)?;
        self.run([LAST_PASS], goal)
    }

    /// What is not a directive. A clause macro may turn one clause into any number, and into directives.
    pub fn clauses(&mut self, clause: Term) -> Result<Vec<Term>, Exception> {
        let clause = explanation::quote_in_clause(self, clause)?;
        let clause = self.run([self.added.term, TERM_PASSES], clause)?;
        macros::expand_clause(self, clause)?.into_iter().map(|clause| self.plain_clause(clause)).collect()
    }

    fn plain_clause(&mut self, clause: Term) -> Result<Term, Exception> {
        if self.machine.heap.shape(clause).is_some_and(|shape| matches!(shape, (":-" | "?-", 1))) {
            return Ok(clause);
        }
        let mut clause = self.run([self.added.clause, CLAUSE_PASSES], clause)?;
        if let Some([head, body]) = self.machine.heap.unpack(clause, functors::RULE) {
            self.head = Some(head);
            let body = self.run([self.added.goal, GOAL_PASSES], body)?;
            clause = self.machine.heap.flat(functors::RULE, &[head, body]);
        }
        self.run([LAST_PASS], clause)
    }

    fn run<const LISTS: usize>(
        &mut self,
        passes: [&[(&'static str, Pass)]; LISTS],
        term: Term,
    ) -> Result<Term, Exception> {
        passes.into_iter().flatten().try_fold(self.machine.heap.deref(term), |before, &(pass, apply)| {
            self.goals_walked = 0;
            let result = apply(self, before).map_err(|error| self.as_written(error))?;
            if result != before {
                self.record(pass, result);
            }
            Ok(result)
        })
    }

    fn as_written(&self, mut exception: Exception) -> Exception {
        if let Exception::Error(error) = &mut exception {
            let earlier = |term, &(made, original)| if made == term { original } else { term };
            error.culprit = error.culprit.map(|culprit| self.originals.iter().rev().fold(culprit, earlier));
        }
        exception
    }

    /// Adds a helper clause that a dialect's pass has made, once the standard passes are through with it.
    pub fn add_auxiliary(&mut self, head: Term, body: Term) -> Result<(), Exception> {
        let (outer, changes) = (self.head.replace(head), self.changes.take());
        let clause = self.run([GOAL_PASSES], body).and_then(|body| {
            let clause = self.machine.heap.flat(functors::RULE, &[head, body]);
            self.run([LAST_PASS], clause)
        });
        (self.head, self.changes) = (outer, changes);
        self.auxiliaries.push(clause?);
        Ok(())
    }
}
