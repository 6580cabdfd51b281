//! Structs with their fields' names: `person(ann, _, 30)` is presented as `person{name:ann, age:30}`.

use std::convert::Infallible;

use rustc_hash::FxHashMap;

use crate::builtins::system::{Flags, PrintStructs};
use crate::database::Module;
use crate::engine::Machine;
use crate::syntax::Variable;
use crate::term::{Heap, Rewrite, Rewriter, Term, functors};

/// An answer as the flag `print_structs` wants it: with `named`, structs become braces for the writer.
///
/// As in a literal, a field is left out if it holds a variable that neither the answer nor `named` has again.
pub fn presented(machine: &mut Machine, term: Term, named: &[Variable], module: Module) -> Term {
    let is_wanted = machine.peek_state::<Flags>().is_some_and(|flags| flags.print_structs == PrintStructs::Named);
    if !is_wanted || !machine.heap.is_acyclic(term) {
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
