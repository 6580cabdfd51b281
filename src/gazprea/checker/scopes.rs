//! What names mean. Types have a name space of their own, and an inner scope hides the outer ones.

use rustc_hash::FxHashMap;

use super::{Checker, Typed};
use crate::diagnostic::Span;
use crate::gazprea::error::{Error, Kind, Result};
use crate::gazprea::program::{Action, Home, Value, VariableId};
use crate::gazprea::tree::{Name, Qualifier};
use crate::gazprea::types::Type;
use crate::gazprea::world::{Declared, Known};
use crate::term::Atom;

pub(super) const EARLIER: usize = 0;
pub(super) const TOP_LEVEL: usize = 1;

pub(super) struct Binding {
    pub name: Option<Atom>,
    pub declared: Declared,
    pub home: Home,
    pub is_parameter: bool,
    pub declared_at: Span,
    /// What encloses its declaration.
    pub scope: usize,
    pub control_depth: usize,
    pub loop_depth: usize,
    /// Its first assignment.
    pub changed_at: Option<Span>,
    /// For a global variable, how its value comes to be there when the text runs.
    pub start: Start,
    /// Whether the module has to be given its value.
    pub is_saved: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    /// Nothing that runs has used it yet.
    Unused,
    /// From the module, for the sake of this use.
    Fetched(Span),
    /// By its declaration, or by an assignment before any other use.
    Set,
}

#[derive(Default)]
pub(super) struct Scope {
    pub variables: FxHashMap<Atom, VariableId>,
    pub types: FxHashMap<Atom, Type>,
}

pub(super) fn already_declared(name: Name) -> Error {
    Kind::Symbol.at(name.span, format!("`{}` is already declared in this scope", name.text))
}

/// Variables.
impl Checker<'_> {
    pub(super) fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.scopes.push(Scope::default());
        let result = work(self);
        self.scopes.pop();
        result
    }

    pub(super) fn is_at_top_level(&self) -> bool {
        self.scopes.len() == TOP_LEVEL + 1
    }

    pub(super) fn declare(&mut self, name: Name, ty: Type, qualifier: Option<Qualifier>) -> Result<VariableId> {
        let (innermost, atom) = (self.scopes.len() - 1, Atom::new(name.text));
        let is_routine = self.is_at_top_level() && self.heading(name.text).is_some();
        if is_routine || self.scopes[innermost].variables.contains_key(&atom) {
            return Err(already_declared(name));
        }
        let id = self.bind(innermost, Some(atom), Declared { ty, qualifier, known: Known::Nothing });
        self.bindings[id.0].declared_at = name.span;
        Ok(id)
    }

    fn bind(&mut self, scope: usize, name: Option<Atom>, declared: Declared) -> VariableId {
        let id = VariableId(self.bindings.len());
        let (control_depth, start) =
            if scope == EARLIER { (0, Start::Unused) } else { (self.control_depth, Start::Set) };
        self.bindings.push(Binding {
            name,
            declared,
            home: Home::Direct,
            is_parameter: false,
            declared_at: Span::default(),
            scope,
            control_depth,
            loop_depth: self.loop_depth,
            changed_at: None,
            start,
            is_saved: scope == TOP_LEVEL && name.is_some(),
        });
        self.scopes[scope].variables.extend(name.map(|name| (name, id)));
        id
    }

    /// A nameless variable, which `actions` will give the value.
    pub(super) fn temporary(&mut self, value: Value, actions: &mut Vec<Action>) -> VariableId {
        let declared = Declared { ty: Type::Nothing, qualifier: None, known: Known::Nothing };
        let id = self.bind(self.scopes.len() - 1, None, declared);
        actions.push(Action::Bind(id, value));
        id
    }

    /// The value as it is once `actions` have run, however late and however often it is used.
    pub(super) fn settled(&mut self, value: Value, actions: &mut Vec<Action>) -> Value {
        match (value.constant(), value) {
            (Some(integer), _) => Value::Integer(integer),
            (_, literal @ (Value::Atom(_) | Value::Real(_) | Value::String(_))) => literal,
            (_, value) => Value::Variable(self.temporary(value, actions)),
        }
    }

    pub(super) fn find_variable(&mut self, name: Atom) -> Option<VariableId> {
        let here = self.scopes.iter().rev().find_map(|scope| scope.variables.get(&name)).copied();
        here.or_else(|| Some(self.bind(EARLIER, Some(name), self.world.variable(name)?.clone())))
    }

    pub(super) fn variable(&mut self, name: Name) -> Result<VariableId> {
        self.find_variable(Atom::new(name.text)).ok_or_else(|| {
            let here = self.scopes.iter().flat_map(|scope| scope.variables.keys()).map(|known| known.name());
            let error = Kind::Symbol.at(name.span, format!("`{}` is not declared", name.text));
            let routine = self.routines.named(name.text).map(|id| self.routines.signature(id).kind());
            match routine.or_else(|| self.find_type(name.text).map(|_| "type")) {
                Some(kind) => error.note(format!("`{}` is a {kind}, and a variable is needed here", name.text)),
                None => error.did_you_mean(name.text, here.chain(self.world.variable_names())),
            }
        })
    }

    pub(super) fn read(&mut self, id: VariableId, span: Span) -> Result<Typed> {
        let Declared { ty, qualifier, known } = self.bindings[id.0].declared.clone();
        let value = match (&ty, qualifier, known) {
            (Type::Integer, Some(Qualifier::Const), Known::Integer(value)) => Value::Integer(value),
            _ => self.note_use(id, span).map(|()| Value::Variable(id))?,
        };
        Ok(Typed { value, ty, span })
    }

    /// A variable that is about to be changed, whole or in part, at `target`.
    pub(super) fn mutable_variable(&mut self, name: Name, target: Span) -> Result<VariableId> {
        let id = self.variable(name)?;
        let binding = &self.bindings[id.0];
        if binding.declared.qualifier == Some(Qualifier::Const) {
            return Err(Kind::Assign.at(target, format!("`{}` is a constant", name.text)).help(match binding {
                Binding { is_parameter: true, .. } if self.is_in_function() => "change a copy of it in a variable",
                _ => "declare it with `var` to change it",
            }));
        }
        self.note_change(id, target).map(|()| id)
    }

    /// What is certain to be overwritten is not fetched, so an assignment mends a value that Prolog has spoilt.
    pub(super) fn overwrite(&mut self, id: VariableId, value: Value, span: Span) -> Result<Action> {
        if self.bindings[id.0].start == Start::Unused && self.control_depth == 0 && self.routine.is_none() {
            self.bindings[id.0].start = Start::Set;
            return Ok(Action::Bind(id, value));
        }
        self.note_use(id, span)?;
        self.assignments.push(id);
        Ok(Action::Assign(id, value))
    }
}

/// Types.
impl Checker<'_> {
    pub(super) fn declare_type(&mut self, name: Name, ty: Type) -> Result<()> {
        let innermost = self.scopes.len() - 1;
        self.scopes[innermost].types.insert(Atom::new(name.text), ty).map_or(Ok(()), |_| Err(already_declared(name)))
    }

    pub(super) fn find_type(&self, name: &str) -> Option<Type> {
        let here = || self.scopes.iter().rev().find_map(|scope| scope.types.get(&Atom::new(name))).cloned();
        Type::primitive(name).or_else(here).or_else(|| self.world.named_type(name))
    }

    /// `kind` says what was looked for, and `others` are further names that would have done.
    pub(super) fn named_type(
        &self,
        name: Name,
        kind: &str,
        others: impl Iterator<Item = &'static str>,
    ) -> Result<Type> {
        self.find_type(name.text).ok_or_else(|| {
            let here = self.scopes.iter().flat_map(|scope| scope.types.keys()).map(|known| known.name());
            let error = Kind::Symbol.at(name.span, format!("there is no {kind} `{}`", name.text));
            match (name.text, self.world.obstacle(name.text)) {
                (_, Some(obstacle)) => error.note(obstacle),
                ("int", _) => error.help("did you mean `integer`?"),
                ("char", _) => error.help("did you mean `character`?"),
                ("bool", _) => error.help("did you mean `boolean`?"),
                ("float" | "double", _) => error.help("did you mean `real`?"),
                _ => error.did_you_mean(name.text, here.chain(self.world.type_names()).chain(others)),
            }
        })
    }
}
