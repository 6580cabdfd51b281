//! The declarations of functions and procedures, their bodies, and `return`.

use std::rc::Rc;

use super::Checker;
use super::built_ins::BUILT_IN;
use super::scopes::{TOP_LEVEL, already_declared};
use crate::diagnostic::Span;
use crate::gazprea::error::{Error, Kind, Result};
use crate::gazprea::program::{Action, Definition, Home, Loop, Rounds, Value};
use crate::gazprea::routines::{Needs, Parameter, RoutineId, Signature};
use crate::gazprea::tree::{BaseType, Expression, Name, Qualifier, Routine, Setting, Statement, TypeName};
use crate::gazprea::types::Type;
use crate::term::Atom;

/// A routine that the text declares.
#[derive(Clone, Copy)]
pub(super) struct Heading {
    id: RoutineId,
    /// Of its name, where that is first declared.
    span: Span,
    is_defined: bool,
}

pub(super) fn defines_main(statement: &Statement) -> bool {
    matches!(statement, Statement::Routine(routine) if routine.name.text == "main" && routine.body.is_some())
}

/// Whether no path leads past the actions. Any loop is taken to end, unless the checker `trusts_endless_loops`.
fn always_returns(actions: &[Action], trusts_endless_loops: bool) -> bool {
    actions.iter().any(|action| match action {
        Action::Return(_) => true,
        Action::If(_, then, otherwise) => {
            [then, otherwise].iter().all(|branch| always_returns(branch, trusts_endless_loops))
        }
        Action::Loop(Loop { rounds: Rounds::Endless, body, .. }) => trusts_endless_loops && !may_break(body),
        _ => false,
    })
}

fn may_break(actions: &[Action]) -> bool {
    actions.iter().any(|action| match action {
        Action::If(_, then, otherwise) => may_break(then) || may_break(otherwise),
        other => matches!(other, Action::Break),
    })
}

impl Checker<'_> {
    pub(super) fn heading(&self, name: &str) -> Option<Heading> {
        self.headings.get(&self.routines.named(name)?).copied()
    }

    pub(super) fn is_in_function(&self) -> bool {
        self.routine.as_ref().is_some_and(|(signature, _)| signature.is_function)
    }

    pub(super) fn forbid_in_function(&self, span: Span, deed: &str) -> Result<()> {
        let error = || Kind::Statement.at(span, format!("a function cannot {deed}")).help("make it a procedure");
        if self.is_in_function() { Err(error()) } else { Ok(()) }
    }

    pub(super) fn routine(&mut self, routine: &Routine) -> Result<()> {
        let name = routine.name;
        if !self.is_at_top_level() {
            return Err(Kind::Statement.at(name.span, "functions and procedures are declared at the top level only"));
        }
        if BUILT_IN.contains(&name.text) {
            return Err(Kind::Symbol.at(name.span, format!("`{}` is built in, and cannot be declared", name.text)));
        }
        let signature = self.signature(routine)?;
        let is_variable = self.scopes[TOP_LEVEL].variables.contains_key(&signature.name);
        match self.heading(name.text) {
            Some(_) if self.prototype_of(routine).is_some() => self.match_prototype(routine, &signature)?,
            None if !is_variable => {}
            _ => return Err(already_declared(name)),
        }
        let id = self.routines.declare(signature);
        self.headings.insert(id, Heading { id, span: name.span, is_defined: routine.body.is_some() });
        routine.body.as_ref().map_or(Ok(()), |body| self.define(id, routine, body))
    }

    /// The prototype that a definition is for.
    fn prototype_of(&self, routine: &Routine) -> Option<&Signature> {
        let heading =
            self.heading(routine.name.text).filter(|heading| !heading.is_defined && routine.body.is_some())?;
        Some(&**self.routines.signature(heading.id)).filter(|promised| promised.is_function == routine.is_function)
    }

    fn match_prototype(&self, routine: &Routine, signature: &Signature) -> Result<()> {
        let Some(promised) = self.prototype_of(routine).filter(|&promised| promised != signature) else {
            return Ok(());
        };
        let error = Kind::Definition.at(routine.name.span, format!("`{}` differs from its prototype", promised.name));
        Err(error.note(format!("that is `{promised}`")))
    }

    /// An error in a definition yet to come that differs from its prototype. It is the likely cause of an earlier one.
    pub(super) fn broken_promise(&mut self, statements: &[Statement]) -> Option<Error> {
        statements.iter().find_map(|statement| {
            let Statement::Routine(routine) = statement else { return None };
            self.prototype_of(routine)?;
            let signature = self.signature(routine).ok()?;
            self.match_prototype(routine, &signature).err()
        })
    }

    fn signature(&mut self, routine: &Routine) -> Result<Signature> {
        let &Routine { is_function, name: Name { text, span }, .. } = routine;
        let mut parameters = Vec::new();
        for parameter in &routine.parameters {
            parameters.push(Parameter { ty: self.type_in_signature(&parameter.type_name)?, is_var: parameter.is_var });
        }
        let result = routine.result.as_ref().map(|result| self.type_in_signature(result)).transpose()?;
        if text == "main" && (is_function || !parameters.is_empty() || result != Some(Type::Integer)) {
            return Err(Kind::Main.at(span, "`main` is declared as `procedure main() returns integer`"));
        }
        Ok(Signature { name: Atom::new(text), is_function, parameters, result })
    }

    fn type_in_signature(&mut self, type_name: &TypeName) -> Result<Type> {
        if let BaseType::Struct(..) = type_name.base {
            let error = Kind::Definition.at(type_name.span, "a struct cannot be declared in a signature");
            return Err(error.help("declare it before, and give its name here"));
        }
        self.fixed_type(type_name)
    }

    fn define(&mut self, id: RoutineId, routine: &Routine, body: &[Statement]) -> Result<()> {
        let (signature, name) = (Rc::clone(self.routines.signature(id)), routine.name);
        self.routine = Some((Rc::clone(&signature), Needs::default()));
        let (parameters, actions) = self.scoped(|checker| {
            let mut parameters = Vec::new();
            let names = routine.parameters.iter().filter_map(|parameter| parameter.name);
            for (name, Parameter { ty, is_var }) in names.zip(&signature.parameters) {
                let (qualifier, home) =
                    if *is_var { (Qualifier::Var, Home::Cell) } else { (Qualifier::Const, Home::Direct) };
                let id = checker.declare(name, ty.clone(), Some(qualifier))?;
                (checker.bindings[id.0].home, checker.bindings[id.0].is_parameter) = (home, true);
                parameters.push(id);
            }
            Ok((parameters, checker.scoped(|checker| checker.sequence(body))?))
        })?;
        if signature.result.is_some() && !always_returns(&actions, name.text == "main") {
            let message = format!("the {} `{}` can reach its end without a `return`", signature.kind(), name.text);
            return Err(Kind::Return.at(name.span, message).note("any condition may be false, and any loop may end"));
        }
        self.routines.define(id, self.routine.take().map(|(_, needs)| needs).unwrap_or_default());
        self.definitions.push(Definition { routine: id, span: name.span, parameters, actions });
        Ok(())
    }

    pub(super) fn return_statement(&mut self, span: Span, result: Option<&Expression>) -> Result<Action> {
        let outside = || self.misplaced(span, "`return` belongs inside a function or a procedure");
        let signature = Rc::clone(&self.routine.as_ref().ok_or_else(outside)?.0);
        let (kind, name) = (signature.kind(), signature.name);
        match (result, &signature.result) {
            (None, None) => Ok(Action::Return(Value::atom("nothing"))),
            (None, Some(ty)) => Err(Kind::Return.at(span, format!("the {kind} `{name}` must return `{ty}`"))),
            (Some(result), None) => {
                let error = Kind::Return.at(result.span, format!("the {kind} `{name}` returns no value"));
                Err(error.help("give it a result with `returns TYPE`"))
            }
            (Some(result), Some(ty)) => {
                let result = self.expression(result, Some(ty))?.promoted(ty);
                Ok(Action::Return(
                    result.map_err(|error| error.note(format!("it is the result of `{signature}`")))?.value,
                ))
            }
        }
    }

    pub(super) fn call_of_main(&mut self) -> Option<Action> {
        let Heading { id, span, .. } = self.heading("main").filter(|main| main.is_defined)?;
        self.note_call(id, span);
        Some(Action::Discard(Value::Call(id, Vec::new(), None)))
    }

    /// A file defines what it declares, and one that is run has something to run. At the prompt both can wait.
    pub(super) fn check_completeness(&self, statements: &[Statement]) -> Result<()> {
        let undefined = self.headings.values().filter(|heading| !heading.is_defined && self.setting != Setting::Prompt);
        if let Some(&Heading { id, span, .. }) = undefined.min_by_key(|heading| heading.span.start) {
            let name = self.routines.signature(id).name;
            return Err(Kind::Definition.at(span, format!("`{name}` is declared but not defined")));
        }
        let only_declares = statements.iter().all(|statement| {
            matches!(
                statement,
                Statement::Struct(_) | Statement::Alias(..) | Statement::Declaration(_) | Statement::Routine(_)
            )
        });
        if self.setting == Setting::Program && only_declares && self.calls.is_empty() && !self.headings.is_empty() {
            let error = Kind::Main.error("there is no procedure `main`, so nothing would run");
            return Err(error.help("add `procedure main() returns integer { ... }`"));
        }
        Ok(())
    }
}
