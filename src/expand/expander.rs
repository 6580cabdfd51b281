//! What the passes share while they work on one term: its module, and all that they have to say about it.

use rustc_hash::FxHashMap;

use crate::database::Module;
use crate::diagnostic::{Diagnostic, Span};
use crate::engine::{Exception, Machine};
use crate::messages::Origin;
use crate::syntax::{Parsed, Variable};
use crate::term::Term;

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
    pub(super) added: Passes,
    reasons: Vec<String>,
    /// Of the clause whose body is in hand; `None` for a query or a directive.
    pub(super) head: Option<Term>,
    /// By the running pass.
    pub(super) goals_walked: usize,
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

    /// Notes a step for `explain/1`, with the reasons given since the last. A pass may show one halfway.
    pub fn record(&mut self, pass: &'static str, result: Term) {
        let Some(changes) = &mut self.changes else { return };
        if !self.reasons.is_empty() || changes.last().is_none_or(|last| last.result != result) {
            changes.push(Change { pass, reasons: std::mem::take(&mut self.reasons), result });
        }
    }

    /// Says why the running pass makes a change. The words are made only if changes are being recorded.
    pub fn because(&mut self, reason: impl FnOnce(&Expander) -> String) {
        if self.changes.is_some() {
            self.reasons.push(reason(self));
        }
    }

    pub(super) fn shown(&self, term: Term) -> String {
        self.machine.excerpt(term, self.module)
    }
}
