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

/// The same as text, of a dereferenced variable that has a domain.
pub fn domain_text(heap: &Heap, var: Term) -> Option<String> {
    let end = |end: i64| if end.abs() == INFINITY { format!("{}.0Inf", end.signum()) } else { end.to_string() };
    let ranges: Vec<Range> = has_domain(heap, var).then(|| Domain::of(heap, var))?.ranges(heap).collect();
    let item = |&(from, to): &Range| match to - from {
        0 => end(from),
        1 => format!("{}, {}", end(from), end(to)),
        _ => format!("{} .. {}", end(from), end(to)),
    };
    let items = ranges.iter().map(item).collect::<Vec<String>>().join(", ");
    Some(if items.contains(',') { format!("[{items}]") } else { items })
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
        let printed = printed(machine, var)?;
        let printed = printed.into_iter().map(|part| machine.format(part, module, &WriteOptions::default()));
        let mut shown = printed.collect::<Result<Vec<String>, Exception>>()?;
        shown.extend(domain_text(&machine.heap, machine.heap.deref(var)));
        if !shown.is_empty() {
            let name = names.entry(var).or_insert_with(|| format!("_{}", var.address()));
            *name += &format!("{{{}}}", shown.join(", "));
        }
    }
    Ok(())
}

/// What the print handlers of a variable's attributes give.
fn printed(machine: &mut Machine, var: Term) -> Result<Vec<Term>, Exception> {
    if peek(&machine.heap, var, Attribute::Private, PRIVATE_ATTRIBUTES) == Term::NIL {
        return Ok(Vec::new());
    }
    let list = machine.heap.new_var();
    let goal = machine.heap.build("printed", &[var, list]);
    machine.solve_once(goal, attribute_library())?;
    Ok(machine.heap.list_items(list).unwrap_or_default())
}
