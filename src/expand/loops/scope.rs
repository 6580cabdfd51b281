//! What a loop's variables mean to the text around it.
//!
//! A variable of the body that no specifier names is new each time round. But ECLiPSe does not compile a query
//! or the argument of a meta-predicate, so there such a variable keeps any value that it has when the loop starts.
//! Such a loop runs compiled if those values are ground, and is otherwise deferred to `do/2`, as is one whose parts
//! are still unbound.

use rustc_hash::{FxHashMap, FxHashSet};

use super::iterators::{Iteration, as_loop};
use crate::engine::Exception;
use crate::expand::{Expander, Role, Warning};
use crate::term::{Heap, Term, functors};

/// Of how many variables one clause gets a warning.
const MOST_REPORTED: usize = 20;

/// A loop is known by its specifiers, which keep their identity while loops inside it are replaced.
pub(super) struct Scope {
    deferred: FxHashSet<Term>,
    /// For each loop, the list of the variables that keep their values in it although no specifier names them.
    outsiders: FxHashMap<Term, Term>,
}

impl Scope {
    /// Also warns of each variable that a loop cannot see, and would have no other use for.
    pub(super) fn survey(expander: &mut Expander, body: Term) -> Result<Scope, Exception> {
        let (mut loops, mut interpreted, mut deferred) = (Vec::new(), FxHashSet::default(), FxHashSet::default());
        expander.map_goals(body, &mut |expander, goal, roles| {
            let heap = &expander.machine.heap;
            match heap.shape(goal) {
                Some(("do", 2)) => loops.push(goal),
                Some((";" | "|" | "->" | "*->", 2) | ("\\+" | "not" | "once" | "-?->", 1)) => {}
                // A helper predicate would not be visible in the other module.
                Some(("@", 2)) => note_loops(heap, goal, &mut deferred),
                _ if roles.iter().any(|&role| role != Role::Data) => note_loops(heap, goal, &mut interpreted),
                _ => {}
            }
            Ok(goal)
        })?;
        let head = expander.head;
        let whole = expander.machine.heap.flat(functors::RULE, &[head.unwrap_or_default(), body]);
        let (everywhere, mut reported) = (occurrences(&expander.machine.heap, whole), FxHashSet::default());
        let mut outsiders = FxHashMap::default();
        for goal in loops {
            expander.machine.check_interrupt()?;
            let Some([specifiers, body]) = as_loop(&expander.machine.heap, goal) else { continue };
            if is_open(&expander.machine.heap, specifiers) {
                deferred.insert(specifiers);
                continue;
            }
            let locals = Iteration::of(expander.machine, specifiers, expander.module)?.locals;
            let heap = &mut expander.machine.heap;
            let named: FxHashSet<Term> = locals.into_iter().flat_map(|local| heap.variables(local)).collect();
            let inside = occurrences(heap, body);
            let mut unseen = heap.variables(body);
            unseen.retain(|var| !named.contains(var) && everywhere.get(var) > inside.get(var));
            let is_interpreted = head.is_none() || interpreted.contains(&specifiers);
            if body.is_var() && !unseen.is_empty() {
                deferred.insert(specifiers);
            } else if is_interpreted && !unseen.is_empty() {
                outsiders.insert(specifiers, heap.list(&unseen));
            } else if !deferred.contains(&specifiers) {
                unseen.retain(|&var| {
                    inside.get(&var) == Some(&1) && reported.len() < MOST_REPORTED && reported.insert(var)
                });
                for var in unseen {
                    let heap = &expander.machine.heap;
                    let user = heap.find(body, |part| heap.args(part).any(|arg| arg == var)).unwrap_or(body);
                    let warning = missing_parameter(expander, var, user);
                    expander.warnings.extend(warning);
                }
            }
        }
        Ok(Scope { deferred, outsiders })
    }

    pub(super) fn outsiders(&self, specifiers: Term) -> Option<Term> {
        self.outsiders.get(&specifiers).copied()
    }

    pub(super) fn is_deferred(&self, specifiers: Term) -> bool {
        self.deferred.contains(&specifiers)
    }
}

/// `None` for a variable whose name says that it does not matter, or that has no name.
fn missing_parameter(expander: &Expander, var: Term, culprit: Term) -> Option<Warning> {
    let name = &expander.variables.iter().find(|variable| variable.term == var)?.name;
    (!name.starts_with('_')).then(|| Warning {
        message: format!("{name} in this loop is a new variable, not the {name} outside it"),
        help: Some(format!("add `param({name})` to the loop's specifiers")),
        culprit,
    })
}

fn note_loops(heap: &Heap, goal: Term, loops: &mut FxHashSet<Term>) {
    heap.find(goal, |part| {
        loops.extend(as_loop(heap, part).map(|[specifiers, _]| specifiers));
        false
    });
}

fn occurrences(heap: &Heap, term: Term) -> FxHashMap<Term, usize> {
    let mut counts = FxHashMap::default();
    heap.count_variables(term, &mut counts);
    counts
}

/// Whether a variable stands for one of the specifiers.
fn is_open(heap: &Heap, specifiers: Term) -> bool {
    let (mut pending, mut seen) = (vec![specifiers], FxHashSet::default());
    while let Some(specifier) = pending.pop() {
        match heap.shape(specifier) {
            Some(("," | "*" | ">>", 2)) if seen.insert(specifier) => pending.extend(heap.args(specifier)),
            _ if specifier.is_var() => return true,
            _ => {}
        }
    }
    false
}
