//! What can only be found once the whole program is loaded: for `reclipse lint`, and after `make/0`.
//!
//! Each check would sooner miss a fault than report a program that is right.

mod calls;
mod fields;

use rustc_hash::FxHashSet;

use crate::database::{Module, PredicateId};
use crate::diagnostic::Diagnostic;
use crate::engine::{Builtin, Exception, Machine};
use crate::loader::{self, Initialization};
use crate::sources::{ClauseId, Reading};
use crate::term::{Atom, Term};

pub const TABLE: &[Builtin] = &[Builtin::det(
    "make",
    "Loads again the files that have changed, and warns of undefined predicates and unknown fields.",
    |machine, _| loader::reload_changed(machine).and_then(|()| lint(machine)).map(|()| true),
)];

/// A warning, and the goal or term that it is about.
struct Finding {
    warning: Diagnostic,
    culprit: Term,
    /// The goals of the body before it.
    earlier: Vec<Term>,
}

/// What the checks know of the program as a whole.
struct Survey {
    calls: calls::Survey,
    fields: fields::Survey,
}

/// Warns of what is wrong in the rules that were loaded from a text, and in any initialization goals withheld.
pub fn lint(machine: &mut Machine) -> Result<(), Exception> {
    let (predicates, withheld) = (own_predicates(machine), loader::take_withheld(machine));
    let rules = written_rules(machine, &predicates);
    let mut survey = Survey { calls: calls::Survey::default(), fields: fields::Survey::new(predicates) };
    for &clause in &rules {
        machine.with_scratch(|machine| {
            let Some(Reading { body, module, .. }) = Reading::without_text(machine, clause) else { return Ok(()) };
            survey.note(machine, body, module)
        })?;
    }
    for Initialization { goal, module, .. } in &withheld {
        machine.with_scratch(|machine| {
            let goal = machine.heap.load(goal);
            survey.note(machine, goal, *module)
        })?;
    }
    for &clause in &rules {
        machine.with_scratch(|machine| survey.check_rule(machine, clause))?;
    }
    withheld.iter().try_for_each(|Initialization { goal, module, place }| {
        machine.with_scratch(|machine| {
            let goal = machine.heap.load(goal);
            for Finding { warning, .. } in survey.findings(machine, goal, *module)? {
                machine.streams().report(&warning.note(format!("it is in an initialization goal of {place}")));
            }
            Ok(())
        })
    })
}

fn own_predicates(machine: &Machine) -> Vec<PredicateId> {
    let database = &machine.database;
    let own = database.procedures().filter(|(_, procedure)| !database.scope(procedure.module).is_system);
    own.filter_map(|(id, _)| database.predicate_of(id)).collect()
}

/// File by file, from the first line to the last. The loops of queries are no part of the program.
fn written_rules(machine: &Machine, predicates: &[PredicateId]) -> Vec<ClauseId> {
    let mut rules: Vec<(Atom, u32, ClauseId)> = Vec::new();
    for &predicate in predicates {
        let clauses = machine.database.predicate(predicate);
        rules.extend(clauses.numbers().filter_map(|number| {
            let written = clauses.rule(number)?.written.as_ref()?;
            let is_query = written.helper.is_some() && matches!(written.file.name(), "query" | "-e");
            (!is_query).then_some((written.file, written.line, ClauseId { predicate, number }))
        }));
    }
    rules.sort_by_key(|&(file, line, _)| (file.name(), line));
    rules.into_iter().map(|(_, _, clause)| clause).collect()
}

impl Survey {
    fn note(&mut self, machine: &mut Machine, body: Term, module: Module) -> Result<(), Exception> {
        self.fields.note(&machine.heap, body);
        calls::each_call(machine, body, module, &mut |machine, site| {
            self.calls.note(machine, site);
            Ok(())
        })
    }

    fn check_rule(&mut self, machine: &mut Machine, clause: ClauseId) -> Result<(), Exception> {
        let Some(mut reading) = Reading::without_text(machine, clause) else { return Ok(()) };
        let findings = self.findings(machine, reading.body, reading.module)?;
        if !findings.is_empty() {
            reading.add_text(machine, clause);
        }
        for Finding { warning, culprit, earlier } in findings {
            let heap = &machine.heap;
            let Some(((source, _), span)) = reading.source().zip(reading.span_of(heap, culprit, &earlier)) else {
                continue;
            };
            let warning = warning.at(source, span, format!("in {}", reading.owner(heap)));
            machine.streams().report(&warning);
        }
        Ok(())
    }

    /// A body gets each warning only once.
    fn findings(&mut self, machine: &mut Machine, body: Term, module: Module) -> Result<Vec<Finding>, Exception> {
        let (mut findings, mut titles) = (Vec::new(), FxHashSet::default());
        calls::each_call(machine, body, module, &mut |machine, site| {
            let finding = |warning| Finding { warning, culprit: site.goal, earlier: site.earlier.to_vec() };
            self.calls.check(machine, site).map(|warning| findings.extend(warning.map(finding)))
        })?;
        findings.extend(self.fields.check(machine, body, module));
        findings.retain(|finding| titles.insert(finding.warning.title.clone()));
        Ok(findings)
    }
}
