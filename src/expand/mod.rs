//! Term-to-term passes that take notation out of a clause or a goal before it runs.
//!
//! Queries, `-e` goals, directives and clauses all go through the same passes. A pass returns the very
//! term that it was given if it has nothing to change, and leaves `no_macro_expansion/1` for the last one.

pub mod access;
mod coroutines;
mod definitions;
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

pub use layout::Layout;
pub use walker::{MetaPredicates, Role};

use rustc_hash::FxHashMap;

use crate::database::Module;
use crate::diagnostic::{Diagnostic, Span};
use crate::engine::{Exception, Machine};
use crate::messages::Origin;
use crate::syntax::{Parsed, Variable};
use crate::term::{Term, functors};

pub type Pass = fn(&mut Expander, Term) -> Result<Term, Exception>;

/// What a dialect adds. Each list runs before the standard passes of its kind.
#[derive(Clone, Copy)]
pub struct Passes {
    pub term: &'static [(&'static str, Pass)],
    pub clause: &'static [(&'static str, Pass)],
    /// For a query or a directive, but not for a clause's body.
    pub query: &'static [(&'static str, Pass)],
    pub goal: &'static [(&'static str, Pass)],
}

impl Passes {
    pub const NONE: Passes = Passes { term: &[], clause: &[], query: &[], goal: &[] };
}

/// The passes of each dialect in use, by its name; a state of the machine.
#[derive(Default)]
pub struct DialectPasses(pub FxHashMap<&'static str, Passes>);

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

/// Something doubtful in the text, which expansion has let through.
pub struct Warning {
    pub message: String,
    pub help: Option<String>,
    /// The subterm, as it was read, that the caret goes under.
    pub culprit: Term,
}

/// A pass that changed something, for `explain/1`.
pub struct Change {
    pub pass: &'static str,
    pub reasons: Vec<String>,
    /// The goal or clause after the pass; for a pass over a clause's body, the body.
    pub result: Term,
}

/// Expands one clause, goal or term.
pub struct Expander<'machine> {
    pub machine: &'machine mut Machine,
    pub module: Module,
    /// Finished clauses of helper predicates, such as those of loops, which must be added to the module.
    pub auxiliaries: Vec<Term>,
    pub warnings: Vec<Warning>,
    /// Set it to an empty list to have the changes recorded.
    pub changes: Option<Vec<Change>>,
    /// The named variables of the text, if there is one.
    pub variables: &'machine [Variable],
    /// Terms that a pass has made, each with the one that it stands for. Errors and explanations go by the latter.
    pub originals: Vec<(Term, Term)>,
    /// Goals and variables that look nothing like what was written, each with the term that it has come from.
    pub placed: Vec<(Term, Term)>,
    added: Passes,
    reasons: Vec<String>,
    /// Of the clause whose body is in hand; `None` for a query or a directive.
    head: Option<Term>,
    /// By the running pass.
    goals_walked: usize,
}

impl<'machine> Expander<'machine> {
    pub fn new(machine: &'machine mut Machine, module: Module) -> Expander<'machine> {
        let added =
            machine.peek_state::<DialectPasses>().and_then(|all| all.0.get(machine.database.rules(module).name));
        Expander {
            added: added.copied().unwrap_or(Passes::NONE),
            machine,
            module,
            auxiliaries: Vec::new(),
            warnings: Vec::new(),
            changes: None,
            variables: &[],
            originals: Vec::new(),
            placed: Vec::new(),
            reasons: Vec::new(),
            head: None,
            goals_walked: 0,
        }
    }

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

    /// Shows the warnings so far, each at its place in the text if there is one.
    pub fn report_warnings(&mut self, origin: Option<Origin>) {
        for Warning { message, help, culprit } in self.warnings.drain(..) {
            let warning = help.into_iter().fold(Diagnostic::warning(message), Diagnostic::help);
            self.machine.warn_at(origin, culprit, warning);
        }
    }

    /// Where in the text each placed term has come from. The first word on it counts.
    pub fn places(&self, parsed: &Parsed) -> FxHashMap<Term, Span> {
        if self.placed.is_empty() {
            return FxHashMap::default();
        }
        let variables = parsed.variables.iter().map(|variable| (variable.term, variable.span));
        let mut spans: FxHashMap<Term, Span> = parsed.compounds().iter().copied().chain(variables).collect();
        for (made, original) in &self.originals {
            spans.extend(spans.get(original).map(|&span| (*made, span)));
        }
        let place = |&(made, written): &(Term, Term)| Some((self.machine.heap.deref(made), *spans.get(&written)?));
        self.placed.iter().rev().filter_map(place).collect()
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

    /// Notes a step for `explain/1`, with the reasons given since the last. A pass may show one halfway.
    pub fn record(&mut self, pass: &'static str, result: Term) {
        let Some(changes) = &mut self.changes else { return };
        if !self.reasons.is_empty() || changes.last().is_none_or(|last| last.result != result) {
            changes.push(Change { pass, reasons: std::mem::take(&mut self.reasons), result });
        }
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

    /// Says why the running pass makes a change. The words are made only if changes are being recorded.
    pub fn because(&mut self, reason: impl FnOnce(&Expander) -> String) {
        if self.changes.is_some() {
            self.reasons.push(reason(self));
        }
    }
}
