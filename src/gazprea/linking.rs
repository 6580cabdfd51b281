//! Putting the clauses of routines into the database, and taking them out again if their text ends in an error.
//!
//! They are in a module of their own, where they are safe from a program's redefinitions and flags.

use rustc_hash::FxHashMap;

use super::lowering::{Lowering, Unit};
use super::runtime::Trace;
use crate::database::{End, Module};
use crate::engine::{Exception, Machine, Outcome};
use crate::expand::Expander;
use crate::term::{Atom, Stored, Term};

/// For the predicate of each routine, the list of its clause and those of its loops.
#[derive(Default)]
struct Linked(FxHashMap<Atom, Stored>);

pub fn home() -> Module {
    Module::named("$gazprea")
}

/// Defines the unit's routines and runs its goal. The routines stay only if that succeeds.
pub fn run(machine: &mut Machine, unit: &Unit) -> Outcome {
    if !machine.database.has_module(home()) {
        machine.database.create_module(home()).is_system = true;
    }
    let mut lowering = Lowering::new(machine, unit);
    let clauses: Vec<Term> = unit.program.definitions.iter().map(|definition| lowering.clause(definition)).collect();
    let mut replaced = Vec::new();
    let outcome = unit.program.definitions.iter().zip(clauses).try_for_each(|(definition, clause)| {
        let (name, clauses) = (unit.predicate(definition.routine), expanded(machine, clause)?);
        let stored = machine.heap.store(clauses);
        replaced.push((name, unlink(machine, name)?));
        link(machine, name, stored)
    });
    let lasting_sites = machine.state::<Trace>().sites.len();
    let outcome = outcome.and_then(|()| solve(machine, unit));
    if matches!(outcome, Ok(true)) {
        machine.state::<Trace>().sites.truncate(lasting_sites);
        return outcome;
    }
    for (name, former) in replaced {
        unlink(machine, name)?;
        former.map_or(Ok(()), |former| link(machine, name, former))?;
    }
    outcome
}

/// The list of a clause and those of its loops, which `do/2` would otherwise interpret.
fn expanded(machine: &mut Machine, clause: Term) -> Result<Term, Exception> {
    let mut expander = Expander::new(machine, home());
    let clauses = [expander.clauses(clause)?, expander.auxiliaries].concat();
    Ok(machine.heap.list(&clauses))
}

/// The predicates of the goal's loops last as long as it runs.
fn solve(machine: &mut Machine, unit: &Unit) -> Outcome {
    let goal = Lowering::new(machine, unit).goal();
    let mut expander = Expander::new(machine, home());
    let (goal, helpers) = (expander.goal(goal)?, expander.auxiliaries);
    let outcome = add(machine, &helpers).and_then(|()| machine.solve_once(goal, home()));
    remove(machine, &helpers).and(outcome)
}

fn link(machine: &mut Machine, name: Atom, stored: Stored) -> Result<(), Exception> {
    let clauses = clauses_of(machine, &stored);
    machine.state::<Linked>().0.insert(name, stored);
    add(machine, &clauses)
}

fn unlink(machine: &mut Machine, name: Atom) -> Result<Option<Stored>, Exception> {
    let Some(stored) = machine.state::<Linked>().0.remove(&name) else { return Ok(None) };
    let clauses = clauses_of(machine, &stored);
    remove(machine, &clauses).map(|()| Some(stored))
}

fn clauses_of(machine: &mut Machine, stored: &Stored) -> Vec<Term> {
    let list = machine.heap.load(stored);
    machine.heap.list_items(list).unwrap_or_default()
}

fn add(machine: &mut Machine, clauses: &[Term]) -> Result<(), Exception> {
    for &clause in clauses {
        let [head, body] = machine.heap.head_and_body(clause);
        let id = machine.database.procedure_id(home(), machine.expect_callable(head)?);
        let predicate =
            machine.database.predicate_of(id).unwrap_or_else(|| machine.database.define_predicate(id, false));
        machine.add_clause(predicate, [head, body], home(), End::Back)?;
    }
    Ok(())
}

fn remove(machine: &mut Machine, clauses: &[Term]) -> Result<(), Exception> {
    for &clause in clauses {
        let [head, _] = machine.heap.head_and_body(clause);
        let id = machine.database.procedure_id(home(), machine.expect_callable(head)?);
        machine.database.change_procedure(id, |procedure| procedure.definition = None);
    }
    Ok(())
}
