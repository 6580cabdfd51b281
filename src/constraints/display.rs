//! How domains, attributes and delayed goals are shown.

use rustc_hash::FxHashMap;

use super::agenda::Agenda;
use super::domain::{Domain, INFINITY, Range};
use super::store::Store;
use super::variable::{PRIVATE_ATTRIBUTES, cell, has_domain, peek};
use super::waking::attribute_library;
use crate::database::Module;
use crate::engine::{Exception, Machine};
use crate::syntax::WriteOptions;
use crate::term::{Attribute, Heap, Term};

pub fn bound_term(heap: &mut Heap, bound: i64) -> Term {
    if bound.abs() == INFINITY { heap.float(f64::INFINITY.copysign(bound as f64)) } else { cell(bound) }
}

/// `1 .. 5`, `[0, 1]` or `[1, 3 .. 5]`, as ECLiPSe writes them.
pub fn domain_term(heap: &mut Heap, ranges: &[Range]) -> Term {
    let mut items = Vec::new();
    for &(from, to) in ranges {
        let ends = [from, to].map(|end| bound_term(heap, end));
        match to - from {
            0 => items.push(ends[0]),
            1 => items.extend(ends),
            _ => items.push(heap.build("..", &ends)),
        }
    }
    if let [range] = items[..] { range } else { heap.list(&items) }
}

/// The goals and constraints that wait, oldest first, of those that were made after a serial number.
pub fn delayed_since(machine: &mut Machine, serial: i64) -> Vec<Term> {
    let Some(agenda) = Agenda::existing(&machine.heap) else { return Vec::new() };
    let mut store = Store::of(machine);
    let mut watchers = store.living(agenda.watchers(store.heap));
    watchers.retain(|&watcher| store.serial_of(watcher) > serial);
    watchers.into_iter().rev().filter_map(|watcher| store.goal_of(watcher)).collect()
}

/// All that wait, under the names that a module knows them by.
pub fn delayed_as_typed(machine: &mut Machine, module: Module) -> Vec<Term> {
    let mut goals = delayed_since(machine, 0);
    let uses_clpfd = machine.database.imports_declarations(module, Module::named("clpfd"));
    for goal in goals.iter_mut().filter(|_| uses_clpfd) {
        if let Some([items]) = machine.heap.parts(*goal, "alldifferent") {
            *goal = machine.heap.build("all_different", &[items]);
        }
    }
    goals
}

/// Adds to the name of each variable of a term its domain, and what its attributes print, in braces.
pub fn name_attributes(
    machine: &mut Machine,
    term: Term,
    module: Module,
    names: &mut FxHashMap<Term, String>,
) -> Result<(), Exception> {
    if !machine.heap.has_marks() {
        return Ok(());
    }
    for var in machine.heap.variables(term) {
        let shown = shown_of(machine, var)?;
        let shown = shown.into_iter().map(|part| machine.format(part, module, &WriteOptions::default()));
        let shown = shown.collect::<Result<Vec<String>, Exception>>()?;
        if !shown.is_empty() {
            let name = names.entry(var).or_insert_with(|| format!("_{}", var.address()));
            *name += &format!("{{{}}}", shown.join(", "));
        }
    }
    Ok(())
}

fn shown_of(machine: &mut Machine, var: Term) -> Result<Vec<Term>, Exception> {
    let mut shown = Vec::new();
    if peek(&machine.heap, var, Attribute::Private, PRIVATE_ATTRIBUTES) != Term::NIL {
        let list = machine.heap.new_var();
        let goal = machine.heap.build("printed", &[var, list]);
        machine.solve_once(goal, attribute_library())?;
        shown = machine.heap.list_items(list).unwrap_or_default();
    }
    if has_domain(&machine.heap, machine.heap.deref(var)) {
        let ranges: Vec<Range> = Domain::of(&machine.heap, machine.heap.deref(var)).ranges(&machine.heap).collect();
        shown.push(domain_term(&mut machine.heap, &ranges));
    }
    Ok(shown)
}
