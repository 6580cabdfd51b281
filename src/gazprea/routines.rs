//! A module's functions and procedures: their signatures, what they call, and the global variables that they use.
//!
//! A routine that is declared again with the same signature keeps its number, so that its callers get the new body.
//! With another signature it is a new routine, and they go on calling the old one.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::types::Type;
use crate::database::Module;
use crate::term::Atom;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct RoutineId(pub usize);

/// A position, from 1, in the term that holds the global variables for the routines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Slot(pub usize);

#[derive(PartialEq, Eq)]
pub struct Parameter {
    pub ty: Type,
    pub is_var: bool,
}

#[derive(PartialEq, Eq)]
pub struct Signature {
    pub name: Atom,
    pub is_function: bool,
    pub parameters: Vec<Parameter>,
    pub result: Option<Type>,
}

impl Signature {
    pub fn kind(&self) -> &'static str {
        if self.is_function { "function" } else { "procedure" }
    }
}

impl std::fmt::Display for Signature {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let show = |Parameter { ty, is_var }: &Parameter| format!("{}{ty}", if *is_var { "var " } else { "" });
        let parameters: Vec<String> = self.parameters.iter().map(show).collect();
        write!(formatter, "{} {}({})", self.kind(), self.name, parameters.join(", "))?;
        self.result.iter().try_for_each(|result| write!(formatter, " returns {result}"))
    }
}

/// What a body needs from outside itself.
#[derive(Default)]
pub struct Needs {
    pub calls: Vec<RoutineId>,
    pub globals: Vec<Slot>,
    /// Those of the globals that it assigns.
    pub changes: Vec<Slot>,
}

#[derive(Clone, Default)]
pub struct Routines {
    by_name: FxHashMap<Atom, RoutineId>,
    /// One that has had only a prototype has no needs.
    all: Vec<(Rc<Signature>, Option<Rc<Needs>>)>,
    slots: Vec<(Atom, Type)>,
}

impl Routines {
    pub fn named(&self, name: &str) -> Option<RoutineId> {
        self.by_name.get(&Atom::new(name)).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> + '_ {
        self.by_name.keys().map(|name| name.name())
    }

    pub fn signature(&self, id: RoutineId) -> &Rc<Signature> {
        &self.all[id.0].0
    }

    /// The name of the predicate that its body becomes.
    pub fn predicate(&self, module: Module, id: RoutineId) -> Atom {
        Atom::new(&format!("{module}.{}#{}", self.signature(id).name, id.0 + 1))
    }

    pub fn needs(&self, id: RoutineId) -> Option<&Needs> {
        self.all.get(id.0)?.1.as_deref()
    }

    pub fn declare(&mut self, signature: Signature) -> RoutineId {
        let same = self.named(signature.name.name()).filter(|&id| **self.signature(id) == signature);
        same.unwrap_or_else(|| {
            let id = RoutineId(self.all.len());
            self.by_name.insert(signature.name, id);
            self.all.push((Rc::new(signature), None));
            id
        })
    }

    pub fn define(&mut self, id: RoutineId, needs: Needs) {
        self.all[id.0].1 = Some(Rc::new(needs));
    }

    /// The routines that a call of `first` may lead to, itself included, but for those that have been `met`.
    pub fn reached(&self, first: RoutineId, met: &mut FxHashSet<RoutineId>) -> Vec<RoutineId> {
        let (mut reached, mut pending) = (Vec::new(), vec![first]);
        while let Some(id) = pending.pop() {
            if met.insert(id) {
                reached.push(id);
                pending.extend(self.needs(id).iter().flat_map(|needs| &needs.calls));
            }
        }
        reached
    }

    /// Whether the body itself names the variable in this slot.
    pub fn uses(&self, id: RoutineId, slot: Slot) -> bool {
        self.needs(id).is_some_and(|needs| needs.globals.contains(&slot))
    }

    /// The name of a function that reads this variable.
    pub fn function_reading(&self, name: Atom, ty: &Type) -> Option<Atom> {
        let slot = self.find_slot(name, ty)?;
        let readers = self.by_name.values().copied().filter(|&id| self.uses(id, slot)).map(|id| self.signature(id));
        readers.filter(|signature| signature.is_function).map(|function| function.name).min_by_key(|name| name.name())
    }

    fn find_slot(&self, name: Atom, ty: &Type) -> Option<Slot> {
        self.slots.iter().position(|slot| slot.0 == name && slot.1 == *ty).map(|index| Slot(index + 1))
    }

    /// A variable that is declared again with the same type keeps its slot.
    pub fn slot(&mut self, name: Atom, ty: &Type) -> Slot {
        self.find_slot(name, ty).unwrap_or_else(|| {
            self.slots.push((name, ty.clone()));
            Slot(self.slots.len())
        })
    }

    pub fn slot_count(&self) -> usize {
        self.slots.len()
    }

    pub fn variable_in(&self, slot: Slot) -> &(Atom, Type) {
        &self.slots[slot.0 - 1]
    }
}
