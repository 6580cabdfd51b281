//! The variables of the top level: how routines reach them, and how they come from the module and go back to it.

use rustc_hash::FxHashSet;

use super::Checker;
use super::scopes::{EARLIER, Start, TOP_LEVEL};
use crate::diagnostic::Span;
use crate::gazprea::error::{Kind, Result};
use crate::gazprea::program::{Action, Home, Value, VariableId};
use crate::gazprea::routines::{RoutineId, Slot};
use crate::gazprea::runtime::Support;
use crate::gazprea::tree::Qualifier;
use crate::gazprea::world::{Declared, Known, Names};
use crate::term::Atom;

fn include<T: PartialEq>(items: &mut Vec<T>, item: T) {
    if !items.contains(&item) {
        items.push(item);
    }
}

impl Checker<'_> {
    fn global_name(&self, id: VariableId) -> Option<Atom> {
        self.bindings[id.0].name.filter(|_| self.bindings[id.0].scope <= TOP_LEVEL)
    }

    fn share(&mut self, id: VariableId, name: Atom) -> Slot {
        let slot = self.routines.slot(name, &self.bindings[id.0].declared.ty);
        self.bindings[id.0].home = Home::Shared(slot);
        slot
    }

    /// Sees to it that the variable has its value when the statement in hand runs.
    pub(super) fn note_use(&mut self, id: VariableId, span: Span) -> Result<()> {
        let Some(name) = self.global_name(id) else { return Ok(()) };
        if self.is_in_function() && self.bindings[id.0].declared.qualifier == Some(Qualifier::Var) {
            let error = Kind::Global.at(span, format!("a function cannot use the mutable global `{name}`"));
            return Err(error.help("make it `const`, or pass it as an argument"));
        }
        if self.routine.is_some() {
            let slot = self.share(id, name);
            self.routine.iter_mut().for_each(|(_, needs)| include(&mut needs.globals, slot));
        } else if self.bindings[id.0].start == Start::Unused {
            self.bindings[id.0].start = Start::Fetched(span);
        }
        Ok(())
    }

    pub(super) fn note_change(&mut self, id: VariableId, span: Span) -> Result<()> {
        self.bindings[id.0].changed_at.get_or_insert(span);
        let Some(name) = self.global_name(id) else { return Ok(()) };
        if self.is_in_function() {
            return Err(Kind::Assign.at(span, format!("a function cannot change the global `{name}`")));
        }
        if self.routine.is_some() {
            let slot = self.share(id, name);
            self.routine.iter_mut().for_each(|(_, needs)| include(&mut needs.changes, slot));
        } else {
            self.bindings[id.0].is_saved = true;
        }
        Ok(())
    }

    pub(super) fn note_call(&mut self, id: RoutineId, span: Span) {
        match &mut self.routine {
            Some((_, needs)) => include(&mut needs.calls, id),
            None => self.calls.push((id, span)),
        }
    }

    /// A global without a qualifier is mutable, but only so long as no function relies on it.
    pub(super) fn check_purity(&self) -> Result<()> {
        for binding in self.bindings.iter().filter(|binding| binding.scope <= TOP_LEVEL) {
            if let Some((name, span)) = binding.name.zip(binding.changed_at)
                && let Some(function) = self.routines.function_reading(name, &binding.declared.ty)
            {
                let error = Kind::Assign.at(span, format!("`{name}` is a constant"));
                return Err(error.note(format!("the function `{function}` relies on its value")));
            }
        }
        Ok(())
    }

    /// Gives values to the globals that the text uses before it sets them, itself or through its calls. What comes
    /// from the module is checked, since Prolog may have changed it.
    pub(super) fn prologue(&mut self) -> Result<Vec<Action>> {
        let (mut met, mut early) = (FxHashSet::default(), Vec::new());
        for (called, span) in std::mem::take(&mut self.calls) {
            for routine in self.routines.reached(called, &mut met) {
                self.provide_for(routine, span, &mut early)?;
            }
        }
        let mut actions = Vec::new();
        for (index, binding) in self.bindings.iter().enumerate() {
            let (id, ty) = (VariableId(index), Value::Type(binding.declared.ty.clone()));
            match (binding.name, binding.start) {
                (Some(name), Start::Fetched(span)) => {
                    actions.push(Action::Bind(id, Support::Admit.of([Value::Saved(name), ty], span)));
                }
                // A call may come before the declaration of a variable that it leads to.
                _ if early.contains(&id) => actions.push(Action::Bind(id, Support::Zero.of([ty], Span::default()))),
                _ => {}
            }
        }
        Ok(actions)
    }

    /// Shares the variables of a routine that the call at `span` leads to. `early` gets those that are declared later.
    fn provide_for(&mut self, routine: RoutineId, span: Span, early: &mut Vec<VariableId>) -> Result<()> {
        let user = self.routines.signature(routine).name;
        let undefined = || Kind::Definition.at(span, format!("this needs `{user}`, which is declared but not defined"));
        let needs = self.routines.needs(routine).ok_or_else(undefined)?;
        let uses: Vec<_> = needs.globals.iter().map(|slot| (*slot, needs.changes.contains(slot))).collect();
        for (slot, is_changed) in uses {
            let (name, ty) = self.routines.variable_in(slot).clone();
            let Some(id) = self.find_variable(name).filter(|id| self.bindings[id.0].declared.ty == ty) else {
                let error = Kind::Type.at(span, format!("`{user}` uses `{name}`, which is no longer of type `{ty}`"));
                return Err(error.help(format!("declare `{user}` again")));
            };
            let binding = &mut self.bindings[id.0];
            if is_changed && binding.declared.qualifier == Some(Qualifier::Const) {
                return Err(Kind::Assign.at(span, format!("`{user}` changes `{name}`, which is now a constant")));
            }
            binding.home = Home::Shared(slot);
            binding.is_saved |= is_changed;
            if binding.scope == EARLIER {
                binding.start = Start::Fetched(span);
            } else if binding.declared_at.start > span.start {
                include(early, id);
            }
        }
        Ok(())
    }

    /// Hands the module the new structs, and the variables that are new or have changed.
    pub(super) fn epilogue(&mut self) -> Vec<Action> {
        let mut actions: Vec<Action> = self.new_structs.drain(..).map(Action::Declare).collect();
        for (index, binding) in self.bindings.iter().enumerate().filter(|(_, binding)| binding.is_saved) {
            let (value, ty) = (Value::Variable(VariableId(index)), &binding.declared.ty);
            let value = match ty.summary().has_vector {
                true => Support::Export.of([value, Value::Type(ty.clone())], Span::default()),
                false => value,
            };
            let is_hidden =
                |name: &Atom| binding.scope == EARLIER && self.scopes[TOP_LEVEL].variables.contains_key(name);
            actions.extend(binding.name.filter(|name| !is_hidden(name)).map(|name| Action::Save(name, value)));
        }
        actions
    }

    pub(super) fn into_names(mut self) -> Names {
        let top_level = std::mem::take(&mut self.scopes[TOP_LEVEL]);
        let lasting = |id: VariableId| match self.bindings[id.0].declared.clone() {
            constant @ Declared { qualifier: Some(Qualifier::Const), .. } => constant,
            variable => Declared { known: Known::Nothing, ..variable },
        };
        let variables = top_level.variables.into_iter().map(|(name, id)| (name, lasting(id))).collect();
        Names { variables, types: top_level.types, routines: self.routines }
    }
}
