//! Calls of functions, procedures, built-in functions and methods.

use std::rc::Rc;

use super::places::Place;
use super::scopes::TOP_LEVEL;
use super::{Checker, Typed};
use crate::diagnostic::Span;
use crate::gazprea::error::{Error, Kind, Result};
use crate::gazprea::program::{Action, Home, Value};
use crate::gazprea::routines::{RoutineId, Signature};
use crate::gazprea::runtime::{Support, wrong_length};
use crate::gazprea::tree::{Argument, Expression, Form, Name, Qualifier};
use crate::gazprea::types::Type;

pub(super) const BUILT_IN: [&str; 7] = ["length", "rows", "columns", "shape", "reverse", "format", "stream_state"];
const METHODS: [&str; 4] = ["len", "push", "append", "concat"];

/// The values of a call that must have `count` of them.
fn positional<'a, 'text>(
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

/// No argument may overlap one that is `var`.
fn check_aliasing(signature: &Signature, arguments: &[&Expression]) -> Result<()> {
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
    }
    Ok(())
}

fn returns_nothing(name: Name, span: Span) -> Error {
    Kind::Call.at(span, format!("`{}` returns no value", name.text))
}

/// Functions and procedures.
impl Checker<'_> {
    /// The source of a declaration or an assignment may be a procedure's result, under unary operators and casts.
    pub(super) fn allow_procedure(&mut self, mut source: &Expression) {
        while let Form::Unary(_, operand) | Form::Cast(_, operand) = &source.form {
            source = operand;
        }
        self.open_to_procedure = Some(source.span);
    }

    /// Whether it is a call that has no value for the prompt to show.
    pub(super) fn is_command(&self, expression: &Expression) -> bool {
        match expression.form {
            Form::Call(name, _) => {
                self.routines.named(name.text).is_some_and(|id| self.routines.signature(id).result.is_none())
            }
            Form::Method(_, name, _) => name.text != "len",
            _ => false,
        }
    }

    pub(super) fn call_statement(&mut self, call: &Expression) -> Result<Action> {
        self.open_to_procedure = Some(call.span);
        let routine = if let Form::Call(name, _) = call.form { self.routines.named(name.text) } else { None };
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
        if let Some(id) = self.routines.named(name.text).filter(|_| !is_literal) {
            let value = self.invoke(id, name, arguments, span)?;
            return Ok((value, self.routines.signature(id).result.clone().ok_or_else(|| returns_nothing(name, span))?));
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
                if !signature.is_function && self.is_mutable_global(argument) { value.owned() } else { value.value }
            });
        }
        check_aliasing(&signature, &arguments)?;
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

    /// A procedure could change such an argument while it reads its parameter.
    fn is_mutable_global(&mut self, argument: &Expression) -> bool {
        let binding = argument.root().and_then(|name| self.variable(name).ok()).map(|id| &self.bindings[id.0]);
        binding
            .is_some_and(|binding| binding.scope <= TOP_LEVEL && binding.declared.qualifier != Some(Qualifier::Const))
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

/// What is built in.
impl Checker<'_> {
    fn built_in(&mut self, function: &str, argument: &Expression, span: Span) -> Result<(Value, Type)> {
        let Typed { value, ty, span: argument } = self.complete_expression(argument)?;
        let wrong = |wanted| Kind::Type.at(argument, format!("`{function}` takes {wanted}, not `{ty}`"));
        let (support, result) = match function {
            "format" if ty.is_scalar() => (Support::Format, Type::String(None)),
            "format" => return Err(wrong("a scalar")),
            "rows" | "columns" if ty.rank() != 2 => return Err(wrong("a matrix")),
            _ if ty.element().is_none() => return Err(wrong("an array")),
            "reverse" => (Support::Reverse, ty.without_vector()),
            "shape" => {
                let rank = ty.rank().max(1);
                let shape = Support::Shape.of([value, Value::Integer(rank as i32)], span);
                return Ok((shape, Type::Integer.array(Some(rank))));
            }
            "columns" => (Support::Columns, Type::Integer),
            _ => (Support::Length, Type::Integer),
        };
        Ok((support.of([value], span), result))
    }

    fn receiver(&mut self, receiver: &Expression, method: Name) -> Result<Typed> {
        let receiver = self.expression(receiver, None)?;
        let is_slice = matches!(receiver.value, Value::Support(Support::Slice, ..));
        if is_slice || !matches!(receiver.ty, Type::Vector(_) | Type::String(_)) {
            let found = if is_slice { "a slice".to_owned() } else { format!("`{}`", receiver.ty) };
            let error =
                Kind::Type.at(receiver.span, format!("only vectors and strings have methods, and this is {found}"));
            return Err(if method.text == "len" { error.help("an array has `length(...)`") } else { error });
        }
        if !METHODS.contains(&method.text) {
            let error = Kind::Symbol.at(method.span, format!("there is no method `{}`", method.text));
            return Err(error
                .note(format!("the methods are {}", METHODS.join(", ")))
                .did_you_mean(method.text, METHODS));
        }
        Ok(receiver)
    }

    /// A method that has a result.
    pub(super) fn method(
        &mut self,
        receiver: &Expression,
        name: Name,
        arguments: &[Argument],
        span: Span,
    ) -> Result<(Value, Type)> {
        let receiver = self.receiver(receiver, name)?;
        if name.text != "len" {
            return Err(returns_nothing(name, span));
        }
        positional(name, arguments, 0, span)?;
        Ok((Support::Length.of([receiver.value], span), Type::Integer))
    }

    /// `push`, `append` or `concat`. On what is not a variable they have no effect.
    fn grow(&mut self, target: &Expression, name: Name, arguments: &[Argument], span: Span) -> Result<Value> {
        let receiver = self.receiver(target, name)?;
        let argument = positional(name, arguments, 1, span)?[0];
        let items = match receiver.ty.element().filter(|_| name.text == "push") {
            Some(element) => {
                let item = self.expression(argument, Some(element))?;
                item.check_promotion(element)?;
                Typed { value: Value::array(vec![item.value]), ty: item.ty.array(Some(1)), span: item.span }
            }
            None => self.expression(argument, Some(&receiver.ty.without_vector()))?,
        };
        items.check_promotion(&receiver.ty)?;
        if target.root().is_none() {
            return Ok(items.value.after(vec![Action::Discard(receiver.value)]));
        }
        let mut actions = Vec::new();
        let place = self.place(target, &mut actions)?;
        let current = self.contents(&place)?;
        if let Type::Vector(_) = place.ty {
            return Ok(Support::Append
                .of([current.value, items.value, Value::Type(place.ty)], items.span)
                .after(actions));
        }
        let ty = Type::String(None);
        let value = Support::Join.of([current.value, items.promoted(&ty)?.value], span);
        actions.push(self.store(&place, Typed { value, ty, span })?);
        Ok(Value::atom("nothing").after(actions))
    }
}
