//! A value as a message shows it: short, and with its structs' field names.

use std::convert::Infallible;

use rustc_hash::FxHashMap;

use crate::database::Module;
use crate::diagnostic::shortened;
use crate::engine::Machine;
use crate::syntax::{Variable, WriteOptions};
use crate::term::{Heap, Rewrite, Rewriter, Term, functors};

/// How much of each argument an abridged term has.
const KEPT_NODES: usize = 200;
/// A value is cut after so many characters.
const WIDEST_VALUE: usize = 100;

/// A term on one line, with `_` for a variable that it has only once.
pub fn shown(machine: &mut Machine, term: Term, module: Module) -> String {
    shown_with_braces(machine, term, module, |_, _| None)
}

/// The same, with what `inside` says of a variable in braces behind it.
pub fn shown_with_braces(
    machine: &mut Machine,
    term: Term,
    module: Module,
    inside: fn(&Heap, Term) -> Option<String>,
) -> String {
    let term = abridged(&mut machine.heap, term);
    let term = with_field_names(machine, term, &[], module);
    let (mut options, mut counts) = (WriteOptions::quoted(), FxHashMap::default());
    machine.heap.count_variables(term, &mut counts);
    let mut letters = ('A'..='Z').map(|letter| format!("_{letter}"));
    for variable in machine.heap.variables(term) {
        let name = if counts.get(&variable) == Some(&1) { Some("_".to_owned()) } else { letters.next() };
        let braces = inside(&machine.heap, variable).map_or(String::new(), |text| format!("{{{text}}}"));
        options.variable_names.extend(name.map(|name| (variable, name + &braces)));
    }
    shortened(machine.excerpt_with(term, module, options), WIDEST_VALUE)
}

/// The start of a term, with `...` for the rest. Each argument has its own share, and the variables are the term's.
pub fn abridged(heap: &mut Heap, term: Term) -> Term {
    fn start_of(heap: &mut Heap, term: Term, budget: &mut usize) -> Term {
        let Some(functor) = heap.functor(term) else { return term };
        let Some(rest) = budget.checked_sub(functor.arity().max(1)) else { return Term::named("...") };
        *budget = rest;
        let args: Vec<Term> = (0..functor.arity()).map(|index| start_of(heap, heap.arg(term, index), budget)).collect();
        heap.flat(functor, &args)
    }
    let Some(functor) = heap.functor(term) else { return term };
    let args: Vec<Term> = heap.args(term).collect();
    let args: Vec<Term> = args.into_iter().map(|arg| start_of(heap, arg, &mut { KEPT_NODES })).collect();
    heap.flat(functor, &args)
}

/// The term with braces for its structs, as the writer takes them.
///
/// As in a literal, a field is left out if it holds a variable that neither the term nor `named` has again.
pub fn with_field_names(machine: &mut Machine, term: Term, named: &[Variable], module: Module) -> Term {
    if !machine.heap.is_acyclic(term) {
        return term;
    }
    let mut occurrences = FxHashMap::default();
    let others = named.iter().map(|variable| machine.heap.deref(variable.term)).filter(|&other| other != term);
    for part in others.chain([term]) {
        machine.heap.count_variables(part, &mut occurrences);
    }
    let Ok(presented) = Namer { machine, module, occurrences }.rewrite(term);
    presented
}

struct Namer<'machine> {
    machine: &'machine mut Machine,
    module: Module,
    occurrences: FxHashMap<Term, usize>,
}

impl Rewriter for Namer<'_> {
    type Error = Infallible;

    fn heap(&mut self) -> &mut Heap {
        &mut self.machine.heap
    }

    fn leave(&mut self, _: Term, term: Term) -> Result<Term, Infallible> {
        let Machine { heap, database, .. } = &mut *self.machine;
        let Some(declared) = heap.functor(term).and_then(|functor| database.struct_of(self.module, functor)) else {
            return Ok(term);
        };
        let pairs =
            declared.fields.iter().zip(heap.args(term)).filter(|(_, value)| self.occurrences.get(value) != Some(&1));
        let pairs: Vec<[Term; 2]> = pairs.map(|(field, value)| [field.name.into(), value]).collect();
        let items: Vec<Term> = pairs.iter().map(|pair| heap.flat(functors::COLON, pair)).collect();
        let items = heap.list(&items);
        Ok(heap.flat(functors::BRACES, &[declared.name().into(), items]))
    }
}
