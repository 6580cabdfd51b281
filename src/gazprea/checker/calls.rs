//! Calls of functions and procedures, and where each may stand.

use std::rc::Rc;

use super::built_ins::BUILT_IN;
use super::places::Place;
use super::scopes::TOP_LEVEL;
use super::{Checker, Typed};
use crate::diagnostic::Span;
use crate::gazprea::error::{Error, Kind, Result};
use crate::gazprea::program::{Action, Home, Value};
use crate::gazprea::routines::RoutineId;
use crate::gazprea::runtime::{Support, wrong_length};
use crate::gazprea::tree::{Argument, Expression, Form, Name};
use crate::gazprea::types::Type;
use crate::term::Atom;

/// The values of a call that must have `count` of them.
pub(super) fn positional<'a, 'text>(
    name: Name,
    arguments: &'a [Argument<'text>],
    count: usize,
    span: Span,
) -> Result<Vec<&'a Expression<'text>>> {
    if let Some(label) = arguments.iter().find_map(|argument| argument.label) {
        return Err(Kind::Syntax.at(label.span, "only the values of a struct's literal can be named"));
    }
    if arguments.len() != count {
        let wanted = if count == 1 { "one argument".to_owned() } else { format!("{count} arguments") };
        return Err(Kind::Type.at(span, format!("`{}` takes {wanted}, not {}", name.text, arguments.len())));
    }
    Ok(arguments.iter().map(|argument| &argument.value).collect())
}

pub(super) fn returns_nothing(name: Name, span: Span) -> Error {
    Kind::Call.at(span, format!("`{}` returns no value", name.text))
}

impl Checker<'_> {
    /// The source of a declaration or an assignment may be a procedure's result, under unary operators and casts.
    pub(super) fn allow_procedure(&mut self, mut source: &Expression) {
        while let Form::Unary(_, operand) | Form::Cast(_, operand) = &source.form {
            source = operand;
        }
        self.open_to_procedure = Some(source.span);
    }

    /// Routines and variables have one name space, so a local variable hides a routine.
    fn routine_named(&self, name: Name) -> Option<RoutineId> {
        let is_hidden =
            self.scopes[TOP_LEVEL + 1..].iter().any(|scope| scope.variables.contains_key(&Atom::new(name.text)));
        self.routines.named(name.text).filter(|_| !is_hidden)
    }

    /// Whether it is a call that has no value for the prompt to show.
    pub(super) fn is_command(&self, expression: &Expression) -> bool {
        match expression.form {
            Form::Call(name, _) => {
                self.routine_named(name).is_some_and(|id| self.routines.signature(id).result.is_none())
            }
            Form::Method(_, name, _) => name.text != "len",
            _ => false,
        }
    }

    pub(super) fn call_statement(&mut self, call: &Expression) -> Result<Action> {
        self.open_to_procedure = Some(call.span);
        let routine = if let Form::Call(name, _) = call.form { self.routine_named(name) } else { None };
        let procedure = routine.filter(|&id| !self.routines.signature(id).is_function);
        Ok(Action::Discard(match (&call.form, procedure) {
            (Form::Call(name, arguments), Some(id)) => self.invoke(id, *name, arguments, call.span)?,
            (Form::Method(receiver, name, arguments), _) if name.text != "len" => {
                self.grow(receiver, *name, arguments, call.span)?
            }
            (Form::Method(..) | Form::StreamState, _) => self.expression(call, None)?.value,
            _ => {
                self.expression(call, None)?;
                let error = Kind::Call.at(call.span, "`call` is for procedures only");
                return Err(error.note("a function's result is used in an expression"));
            }
        }))
    }

    /// A routine and a struct may have one name; then a literal of the struct names its fields.
    pub(super) fn call(&mut self, name: Name, arguments: &[Argument], span: Span) -> Result<(Value, Type)> {
        if BUILT_IN.contains(&name.text) {
            return self.built_in(name.text, positional(name, arguments, 1, span)?[0], span);
        }
        let is_literal =
            arguments.iter().any(|argument| argument.label.is_some()) && self.find_type(name.text).is_some();
        if let Some(id) = self.routine_named(name).filter(|_| !is_literal) {
            let value = self.invoke(id, name, arguments, span)?;
            return Ok((value, self.routines.signature(id).result.clone().ok_or_else(|| returns_nothing(name, span))?));
        }
        if self.find_type(name.text).is_none() && self.find_variable(Atom::new(name.text)).is_some() {
            let error = Kind::Symbol.at(name.span, format!("`{}` is a variable here, and cannot be called", name.text));
            return Err(match self.routines.named(name.text) {
                Some(id) => error.note(format!("it hides `{}`", self.routines.signature(id))),
                None => error.help("an index goes in `[...]`"),
            });
        }
        match self.named_type(name, "function, procedure or struct", self.routines.names().chain(BUILT_IN))? {
            Type::Struct(declared) if declared.name.name() == name.text => self.literal(&declared, arguments, span),
            aliased => Err(Kind::Symbol
                .at(name.span, format!("`{}` is an alias of `{aliased}`, and builds nothing", name.text))
                .note("a literal starts with the name that its struct was declared with")),
        }
    }

    /// A `var` argument goes into a cell, and back to its place afterwards. Without aliasing, that is a reference.
    fn invoke(&mut self, id: RoutineId, name: Name, arguments: &[Argument], span: Span) -> Result<Value> {
        let signature = Rc::clone(self.routines.signature(id));
        let with_signature = |error: Error| error.note(format!("it is `{signature}`"));
        let arguments = positional(name, arguments, signature.parameters.len(), span).map_err(with_signature)?;
        if !signature.is_function {
            self.check_procedure_call(name, span)?;
        }
        let (mut before, mut after, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (argument, parameter) in arguments.iter().zip(&signature.parameters) {
            values.push(if parameter.is_var {
                self.var_argument(argument, &parameter.ty, &mut before, &mut after)?
            } else {
                let value = self.expression_of(argument, &parameter.ty)?;
                if !signature.is_function && self.may_change_meanwhile(argument) { value.owned() } else { value.value }
            });
        }
        self.check_arguments(id, &arguments)?;
        self.note_call(id, span);
        let call = Value::Call(id, values, Some(span));
        if after.is_empty() {
            return Ok(call);
        }
        let result = self.settled(call, &mut before);
        before.append(&mut after);
        Ok(result.after(before))
    }

    fn check_procedure_call(&self, name: Name, span: Span) -> Result<()> {
        if self.is_in_function() {
            Err(Kind::Call.at(span, format!("a function cannot call the procedure `{}`", name.text)))
        } else if self.open_to_procedure != Some(span) {
            Err(Kind::Call
                .at(span, format!("the procedure `{}` cannot be called here", name.text))
                .note("it stands after `call`, or as the value of a declaration or an assignment")
                .help("put its result in a variable first"))
        } else {
            Ok(())
        }
    }

    fn var_argument(
        &mut self,
        argument: &Expression,
        ty: &Type,
        before: &mut Vec<Action>,
        after: &mut Vec<Action>,
    ) -> Result<Value> {
        let place = self.place(argument, before).map_err(|error| match error.kind {
            Kind::Assign => error.note("it is the argument of a `var` parameter"),
            _ => error,
        })?;
        let given = Typed { value: self.as_parameter(&place, ty)?, ty: ty.clone(), span: place.span };
        let cell = self.temporary(given.value, before);
        self.bindings[cell.0].home = Home::Cell;
        let changed = Typed { value: Value::Variable(cell), ..given };
        let is_alike = place.ty == *ty || matches!(place.ty, Type::Array(..)) && place.ty.serves_as(ty);
        after.push(if is_alike { self.put(&place, changed.value)? } else { self.store(&place, changed)? });
        Ok(Value::Cell(cell))
    }

    /// What a place holds, for a `var` parameter. It is never promoted or padded, but a vector may serve as an array.
    fn as_parameter(&mut self, place: &Place, ty: &Type) -> Result<Value> {
        let given = match (self.contents(place)?, ty) {
            (given @ Typed { ty: Type::String(_), .. }, Type::Array(..)) => given.into_array()?,
            (given, _) => given,
        };
        if !given.ty.is_like(ty) || matches!((&given.ty, ty), (Type::Array(..), Type::Vector(_))) {
            let error = Kind::Type.at(place.span, format!("expected a variable of type `{ty}`, found `{}`", place.ty));
            return Err(error.note("a `var` argument is never promoted"));
        }
        let mut sizes = given.ty.sizes().into_iter().zip(ty.sizes()).filter_map(|(given, wanted)| given.zip(wanted));
        match sizes.find(|(given, wanted)| given != wanted) {
            Some((given, wanted)) => Err(wrong_length(given, wanted).at(place.span)),
            None if given.ty.serves_as(ty) => Ok(given.value),
            None => Ok(Support::Exact.of([given.value, Value::Type(ty.clone())], place.span)),
        }
    }
}
