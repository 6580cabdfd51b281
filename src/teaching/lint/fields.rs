//! Fields that no visible struct has. A dot may as well read a dict, so it is doubted only where that is unlikely.

use rustc_hash::FxHashSet;

use super::Finding;
use crate::database::{Module, PredicateId};
use crate::diagnostic::{Diagnostic, nearest};
use crate::engine::Machine;
use crate::term::{Atom, Heap, Term, functors};

/// What the program shows of dicts.
pub(super) struct Survey {
    /// Their heads, which may be a great many, are searched only once a field is in doubt.
    unsearched: Vec<PredicateId>,
    uses_dicts: bool,
    keys: FxHashSet<Term>,
}

impl Survey {
    pub fn new(predicates: Vec<PredicateId>) -> Survey {
        Survey { unsearched: predicates, uses_dicts: false, keys: FxHashSet::default() }
    }

    pub fn note(&mut self, heap: &Heap, term: Term) {
        heap.find(term, |part| {
            let name = heap.functor(part).map_or("", |functor| functor.name().name());
            self.uses_dicts |= name.contains("dict") || name.contains("json");
            self.keys.extend(heap.as_dict(part).iter().flat_map(|dict| dict.keys(heap)).map(|key| key.term()));
            let put_key = heap.args(part).next().filter(|_| matches!(name, "put" | "put_dict"));
            self.keys.extend(put_key.filter(|key| key.as_atom().is_some()));
            false
        });
    }

    pub fn check(&mut self, machine: &mut Machine, body: Term, module: Module) -> Vec<Finding> {
        let fields = machine.database.field_names(module);
        let accesses = accesses(machine, body);
        let finding = |(culprit, name): (Term, Atom)| {
            let meant = nearest(name.name(), fields.iter().map(|field| field.name()));
            let warning = Diagnostic::warning(format!("no visible struct has the field {name}"));
            self.search_heads(machine);
            let is_key = self.keys.contains(&name.into());
            let warning = match machine.heap.has_functor(culprit, functors::CARET) {
                // Loading has warned of a caret that is close to a field.
                true if meant.is_some() => return None,
                true if is_key => {
                    warning.help(format!("a dict's key is read with `Dict.{name}` or `Dict ^ elem({name})`"))
                }
                _ if fields.is_empty() => return None,
                true => warning.note("so this ^ stays a term"),
                false if is_key || self.uses_dicts && meant.is_none() => return None,
                false => warning.note("nor does any dict that is written in the program have that key"),
            };
            let warning = meant.into_iter().fold(warning, |it, meant| it.help(format!("did you mean `{meant}`?")));
            Some(Finding { warning, culprit, earlier: Vec::new() })
        };
        accesses.into_iter().filter(|(_, name)| !fields.contains(name)).filter_map(finding).collect()
    }

    fn search_heads(&mut self, machine: &mut Machine) {
        for predicate in std::mem::take(&mut self.unsearched) {
            for number in machine.database.predicate(predicate).numbers().collect::<Vec<u32>>() {
                machine.with_scratch(|machine| {
                    let head = machine.head_of(predicate, number);
                    self.note(&machine.heap, head);
                });
            }
        }
    }
}

/// Each `Variable.name` of an expanded body, and each `Variable ^ name` that has stayed a term.
fn accesses(machine: &Machine, body: Term) -> Vec<(Term, Atom)> {
    let (heap, mut found, mut quantified) = (&machine.heap, Vec::new(), FxHashSet::default());
    // Short names are those of algebra, as in `X ^ pi`.
    let is_algebra = |field: Term| {
        let functor = heap.callable_functor(field);
        functor.is_none_or(|functor| functor.name().name().len() <= 2 || machine.database.functions.contains(&functor))
    };
    heap.find(body, |part| {
        if let Some(("bagof" | "setof" | "aggregate" | "aggregate_all", 3)) = heap.shape(part) {
            let inner = |&goal: &Term| heap.unpack(goal, functors::CARET).map(|[_, inner]| inner);
            quantified.extend(std::iter::successors(Some(heap.arg(part, 1)), inner));
        }
        let caret =
            heap.unpack(part, functors::CARET).filter(|&[_, it]| !is_algebra(it) && !quantified.contains(&part));
        let access = heap.parts(part, ".").map(|[record, key, _]| [record, key]).or(caret);
        found.extend(access.and_then(|[record, field]| Some((part, field.as_atom().filter(|_| record.is_var())?))));
        false
    });
    found
}
