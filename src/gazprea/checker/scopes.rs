//! What names mean. Types and variables have separate name spaces, and an inner scope hides the outer ones.

use rustc_hash::FxHashMap;

use super::{Checker, Typed};
use crate::diagnostic::Span;
use crate::gazprea::error::{Error, Kind, Result};
use crate::gazprea::program::{Action, Value, Variable, VariableId};
use crate::gazprea::tree::Name;
use crate::gazprea::types::Type;
use crate::gazprea::world::{Constant, Names};
use crate::term::Atom;

const EARLIER: usize = 0;
const TOP_LEVEL: usize = 1;

#[derive(Clone, Copy)]
struct Binding {
    id: VariableId,
    constant: Option<Constant>,
    control_depth: usize,
    /// Whether the module has to be given its value.
    is_changed: bool,
}

#[derive(Default)]
pub(super) struct Scope {
    variables: FxHashMap<Atom, Binding>,
    types: FxHashMap<Atom, Type>,
    has_main: bool,
}

fn already_declared(name: Name) -> Error {
    Kind::Symbol.at(name.span, format!("`{}` is already declared in this scope", name.text))
}

/// Variables.
impl Checker<'_> {
    pub(super) fn declare(&mut self, name: Name, ty: Type, constant: Option<Constant>) -> Result<VariableId> {
        let innermost = self.scopes.len() - 1;
        if self.scopes[innermost].variables.contains_key(&Atom::new(name.text)) {
            return Err(already_declared(name));
        }
        Ok(self.bind(innermost, name, ty, constant).id)
    }

    fn bind(&mut self, scope: usize, name: Name, ty: Type, constant: Option<Constant>) -> Binding {
        let (name, id) = (Atom::new(name.text), VariableId(self.program.variables.len()));
        self.program.variables.push(Variable { name, ty, is_boxed: false });
        let control_depth = if scope == EARLIER { 0 } else { self.control_depth };
        let binding = Binding { id, constant, control_depth, is_changed: scope != EARLIER };
        self.scopes[scope].variables.insert(name, binding);
        binding
    }

    fn binding(&mut self, name: Name) -> Option<&mut Binding> {
        let name = Atom::new(name.text);
        self.scopes.iter_mut().rev().find_map(|scope| scope.variables.get_mut(&name))
    }

    /// The type of a variable and whether it is a constant, without fetching it.
    fn signature(&mut self, name: Name) -> Result<(Type, Option<Constant>)> {
        match self.binding(name).copied() {
            Some(binding) => Ok((self.program.variables[binding.id.0].ty.clone(), binding.constant)),
            None => self.world.variable(name.text).ok_or_else(|| self.unknown_variable(name)),
        }
    }

    fn unknown_variable(&self, name: Name) -> Error {
        let here = self.scopes.iter().flat_map(|scope| scope.variables.keys()).map(|known| known.name());
        let error = Kind::Symbol.at(name.span, format!("`{}` is not declared", name.text));
        match self.find_type(name.text) {
            Some(_) => error.note(format!("`{}` is a type, and a variable is needed here", name.text)),
            None => error.did_you_mean(name.text, here.chain(self.world.variable_names())),
        }
    }

    /// A variable of an earlier entry is fetched from the module first, and checked: Prolog may have changed it.
    fn fetch(&mut self, name: Name) -> Result<Binding> {
        if let Some(binding) = self.binding(name) {
            return Ok(*binding);
        }
        let (ty, constant) = self.signature(name)?;
        let operands = vec![Value::Global(Atom::new(name.text)), self.describe(&ty)];
        let binding = self.bind(EARLIER, name, ty, constant);
        self.prologue.push(Action::Bind(binding.id, Value::Support("admit", operands, name.span)));
        Ok(binding)
    }

    pub(super) fn read(&mut self, name: Name) -> Result<Typed> {
        let (ty, constant) = self.signature(name)?;
        let value = match constant {
            Some(Constant::Integer(value)) => Value::Integer(value),
            _ => Value::Variable(self.fetch(name)?.id),
        };
        Ok(Typed { value, ty, span: name.span })
    }

    /// The type of a variable that is about to be changed, whole or in part, at `target`.
    pub(super) fn mutable_type(&mut self, name: Name, target: Span) -> Result<Type> {
        let (ty, constant) = self.signature(name)?;
        if constant.is_some() {
            let error = Kind::Assign.at(target, format!("`{}` is a constant", name.text));
            return Err(error.help("declare it with `var` to change it"));
        }
        if target != name.span {
            self.fetch(name)?;
            self.mark_changed(name);
        }
        Ok(ty)
    }

    fn mark_changed(&mut self, name: Name) {
        if let Some(binding) = self.binding(name) {
            binding.is_changed = true;
        }
    }

    /// What is certain to be overwritten is not fetched, so an assignment mends a value that Prolog has spoilt.
    pub(super) fn assign(&mut self, name: Name, value: Value) -> Result<Action> {
        let action = if self.binding(name).is_none() && self.control_depth == 0 {
            let (ty, _) = self.signature(name)?;
            Action::Bind(self.bind(EARLIER, name, ty, None).id, value)
        } else {
            let binding = self.fetch(name)?;
            self.program.variables[binding.id.0].is_boxed |= binding.control_depth != self.control_depth;
            Action::Assign(binding.id, value)
        };
        self.mark_changed(name);
        Ok(action)
    }

    pub(super) fn claim_main(&mut self, name: Name) -> Result<()> {
        let had_main = std::mem::replace(&mut self.scopes[TOP_LEVEL].has_main, true);
        if had_main { Err(already_declared(name)) } else { Ok(()) }
    }

    /// Notes which variables are saved when the program ends, and returns what the top level has declared.
    pub(super) fn lasting_names(&mut self) -> Names {
        let Scope { variables, types, .. } = std::mem::take(&mut self.scopes[TOP_LEVEL]);
        let earlier = self.scopes[EARLIER].variables.iter().filter(|(name, _)| !variables.contains_key(name));
        let changed = earlier.chain(&variables).filter(|(_, binding)| binding.is_changed);
        self.program.saved = changed.map(|(_, binding)| binding.id).collect();
        self.program.saved.sort_by_key(|id| id.0);
        let signature = |binding: Binding| (self.program.variables[binding.id.0].ty.clone(), binding.constant);
        Names { variables: variables.into_iter().map(|(name, binding)| (name, signature(binding))).collect(), types }
    }
}

/// Types.
impl Checker<'_> {
    pub(super) fn declare_type(&mut self, name: Name, ty: Type) -> Result<()> {
        let innermost = self.scopes.len() - 1;
        self.scopes[innermost].types.insert(Atom::new(name.text), ty).map_or(Ok(()), |_| Err(already_declared(name)))
    }

    pub(super) fn is_at_top_level(&self) -> bool {
        self.scopes.len() == TOP_LEVEL + 1
    }

    fn find_type(&self, name: &str) -> Option<Type> {
        let here = || self.scopes.iter().rev().find_map(|scope| scope.types.get(&Atom::new(name))).cloned();
        Type::primitive(name).or_else(here).or_else(|| self.world.named_type(name))
    }

    /// `kind` says what was looked for, and `others` are further names that would have done.
    pub(super) fn named_type(&self, name: Name, kind: &str, others: &[&'static str]) -> Result<Type> {
        self.find_type(name.text).ok_or_else(|| {
            let here = self.scopes.iter().flat_map(|scope| scope.types.keys()).map(|known| known.name());
            let error = Kind::Symbol.at(name.span, format!("there is no {kind} `{}`", name.text));
            match (name.text, self.world.obstacle(name.text)) {
                (_, Some(obstacle)) => error.note(obstacle),
                ("int", _) => error.help("did you mean `integer`?"),
                ("char", _) => error.help("did you mean `character`?"),
                ("bool", _) => error.help("did you mean `boolean`?"),
                ("float" | "double", _) => error.help("did you mean `real`?"),
                _ => error.did_you_mean(name.text, here.chain(self.world.type_names()).chain(others.iter().copied())),
            }
        })
    }
}
