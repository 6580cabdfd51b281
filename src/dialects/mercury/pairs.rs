//! Which `1 - 2` is a pair, and not a difference: one that stands where a declaration says that pairs go.
//!
//! ```text
//! :- func corners = list(pair(int, int)).       corners = [0 - 0, 3 - 4].
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::field_name;
use super::forms::{Call, Head};
use super::program::Program;
use crate::database::Module;
use crate::engine::Machine;
use crate::term::{Atom, Functor, Heap, Term, functors};

/// Types are noted by name, and looked through only when all are known.
#[derive(Default)]
pub struct Pairs {
    synonyms: FxHashMap<Atom, Atom>,
    /// For each argument of a predicate, function or constructor, and then for a result or a field's value.
    types: FxHashMap<Functor, Vec<Option<Atom>>>,
}

impl Pairs {
    fn is_place(&self, owner: Functor, index: usize) -> bool {
        let declared = self.types.get(&owner).and_then(|types| *types.get(index)?);
        let names = std::iter::successors(declared, |name| self.synonyms.get(name).copied());
        names.take(self.synonyms.len() + 1).any(|name| matches!(name.name(), "pair" | "assoc_list"))
            || matches!(owner.name().name(), "fst" | "snd" | "from_assoc_list" | "from_sorted_assoc_list")
    }
}

/// The name of a type, or of what it is a list or a maybe of.
fn element_type(heap: &Heap, module: Module, argument: Term, side: usize) -> Option<Atom> {
    let mut kind = Call::of(heap, module, heap.parts::<2>(argument, "::").map_or(argument, |sides| sides[side]))?;
    while let ("list" | "maybe", &[element]) = (kind.name.name(), &kind.args[..]) {
        kind = Call::of(heap, module, element)?;
    }
    Some(kind.name)
}

pub fn note_synonym(machine: &mut Machine, module: Module, name: Term, body: Term) {
    let [name, meaning] = [name, body].map(|kind| element_type(&machine.heap, module, kind, 0));
    Program::to_change(machine, module).pairs.synonyms.extend(name.zip(meaning));
}

pub fn note_signature(machine: &mut Machine, module: Module, head: &Head) {
    let types = head.parameters().into_iter().map(|it| element_type(&machine.heap, module, it, 0)).collect();
    Program::to_change(machine, module).pairs.types.insert(head.call.functor(), types);
}

pub fn note_constructor(machine: &mut Machine, module: Module, constructor: &Call) {
    let heap = &machine.heap;
    let types: Vec<_> = constructor.args.iter().map(|&it| element_type(heap, module, it, 1)).collect();
    let field = |(&it, &kind)| Some((Functor::new(field_name(heap, it)?.as_atom()?, 1), vec![None, kind]));
    let fields: Vec<_> = constructor.args.iter().zip(&types).filter_map(field).collect();
    Program::to_change(machine, module).pairs.types.extend(fields.into_iter().chain([(constructor.functor(), types)]));
}

/// The subterms that are pairs, lists of them, or variables for either.
pub fn declared(machine: &Machine, module: Module, clause: Term) -> FxHashSet<Term> {
    let (heap, mut pending, mut equations) = (&machine.heap, Vec::new(), Vec::<[Term; 2]>::new());
    let Some(Program { pairs, .. }) = Program::of(machine, module) else { return FxHashSet::default() };
    heap.find(clause, |part| {
        let (value, function) = match heap.functor(part) {
            Some(functors::EQUALS | functors::ASSIGN) => {
                (heap.arg(part, 1), function_of(heap, module, heap.arg(part, 0)))
            }
            _ => (part, None),
        };
        pending.extend(function.filter(|&it| pairs.is_place(it, it.arity())).map(|_| value));
        equations.extend(heap.unpack(part, functors::EQUALS));
        let places =
            heap.functor(part).into_iter().flat_map(|owner| heap.args(part).zip(0..).map(move |it| (owner, it)));
        pending.extend(places.filter(|&(owner, (_, index))| pairs.is_place(owner, index)).map(|(_, (arg, _))| arg));
        false
    });
    let mut found = FxHashSet::default();
    while let Some(term) = pending.pop() {
        match heap.shape(term) {
            _ if !found.insert(term) => {}
            Some(("." | ";", 2) | ("yes", 1)) => pending.extend(heap.args(term)),
            Some(("->" | "*->", 2)) => pending.push(heap.arg(term, 1)),
            _ => pending.extend(equations.iter().filter(|sides| term.is_var() && sides.contains(&term)).flatten()),
        }
    }
    found
}

/// The function that gives a term its value: `f/1` for `f(X)` and for `X ^ g ^ f`.
fn function_of(heap: &Heap, module: Module, mut term: Term) -> Option<Functor> {
    let is_selection = heap.has_functor(term, functors::CARET);
    while let Some([_, fields]) = heap.unpack(term, functors::CARET) {
        term = fields;
    }
    Some(Call::of(heap, module, term)?.functor().extended(usize::from(is_selection)))
}
