//! While a procedure runs, what it may change has one name only. So a parameter can share its argument's value.

use rustc_hash::FxHashSet;

use super::Checker;
use super::scopes::{Binding, TOP_LEVEL};
use crate::diagnostic::Span;
use crate::gazprea::error::{Kind, Result};
use crate::gazprea::program::{Home, VariableId};
use crate::gazprea::routines::RoutineId;
use crate::gazprea::tree::{Expression, Form, Qualifier};

/// A global variable, or a part of one, as a `var` argument.
pub(super) struct Loan {
    variable: VariableId,
    borrower: RoutineId,
    span: Span,
}

/// The variable and the fields that lead to a place. They stop at an index, which may be any.
fn route<'text>(path: &Expression<'text>) -> Option<(Vec<&'text str>, bool)> {
    match &path.form {
        Form::Variable(name) => Some((vec![name.text], false)),
        Form::Field(whole, field) => route(whole).map(|(mut names, is_indexed)| {
            names.extend((!is_indexed).then(|| field.text.trim_start_matches('0')));
            (names, is_indexed)
        }),
        Form::Index(whole, _) | Form::Slice(whole, _) => route(whole).map(|(names, _)| (names, true)),
        _ => None,
    }
}

impl Checker<'_> {
    /// No argument may overlap one that is `var`.
    pub(super) fn check_arguments(&mut self, called: RoutineId, arguments: &[&Expression]) -> Result<()> {
        let signature = self.routines.signature(called).clone();
        let mut earlier: Vec<(Vec<&str>, bool)> = Vec::new();
        for (argument, parameter) in arguments.iter().zip(&signature.parameters) {
            let Some((names, is_indexed)) = route(argument) else { continue };
            let mut rivals = earlier.iter().filter(|(_, is_var)| *is_var || parameter.is_var).map(|(other, _)| other);
            if let Some(other) = rivals.find(|other| other.starts_with(&names) || names.starts_with(other)) {
                let shared = names[..names.len().min(other.len())].join(".");
                let message = format!("two arguments of `{}` share `{shared}`, and one is `var`", signature.name);
                let error = Kind::Aliasing.at(argument.span, message).help("copy one of them into a variable first");
                return Err(if is_indexed {
                    error.note("an array counts as a whole, whatever the indices")
                } else {
                    error
                });
            }
            earlier.push((names, parameter.is_var));
            if parameter.is_var
                && let Some(variable) = self.mutable_global(argument)
            {
                self.loans.push(Loan { variable, borrower: called, span: argument.span });
            }
        }
        Ok(())
    }

    /// Whether a procedure needs a copy of a constant argument. It does unless that is a place which the rules here
    /// protect, since a value such as `[v]` or `f(v)` may hold any variable's.
    pub(super) fn may_change_meanwhile(&mut self, argument: &Expression) -> bool {
        argument.root().is_none() || self.mutable_global(argument).is_some()
    }

    fn mutable_global(&mut self, place: &Expression) -> Option<VariableId> {
        let id = self.variable(place.root()?).ok()?;
        let Binding { scope, declared, .. } = &self.bindings[id.0];
        (*scope <= TOP_LEVEL && declared.qualifier != Some(Qualifier::Const)).then_some(id)
    }

    /// No procedure may reach its `var` argument as a global too. That is known once every body has been checked.
    pub(super) fn check_loans(&self) -> Result<()> {
        for &Loan { variable, borrower, span } in &self.loans {
            let Binding { name: Some(name), home: Home::Shared(slot), .. } = self.bindings[variable.0] else {
                continue;
            };
            let mut reached = self.routines.reached(borrower, &mut FxHashSet::default()).into_iter();
            if let Some(user) = reached.find(|&id| self.routines.uses(id, slot)) {
                let user = self.routines.signature(user).name;
                let message = format!("`{name}` is a `var` argument here, while `{user}` uses it as a global");
                return Err(Kind::Aliasing.at(span, message).help("copy it into a variable first"));
            }
        }
        Ok(())
    }
}
