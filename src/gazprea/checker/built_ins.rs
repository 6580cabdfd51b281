//! The built-in functions, and the methods of vectors and strings.

use super::calls::{positional, returns_nothing};
use super::{Checker, Typed};
use crate::diagnostic::Span;
use crate::gazprea::error::{Kind, Result};
use crate::gazprea::program::{Action, Value};
use crate::gazprea::runtime::Support;
use crate::gazprea::tree::{Argument, Expression, Form, Name};
use crate::gazprea::types::Type;

pub(super) const BUILT_IN: [&str; 7] = ["length", "rows", "columns", "shape", "reverse", "format", "stream_state"];
const METHODS: [&str; 4] = ["len", "push", "append", "concat"];

impl Checker<'_> {
    pub(super) fn built_in(&mut self, function: &str, argument: &Expression, span: Span) -> Result<(Value, Type)> {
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
        let is_slice = matches!(receiver.form, Form::Slice(..));
        let receiver = self.expression(receiver, None)?;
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
    pub(super) fn grow(
        &mut self,
        target: &Expression,
        name: Name,
        arguments: &[Argument],
        span: Span,
    ) -> Result<Value> {
        let receiver = self.receiver(target, name)?;
        let argument = positional(name, arguments, 1, span)?[0];
        let (support, wanted) = match receiver.ty.element().filter(|_| name.text == "push") {
            Some(element) => (Support::Push, element),
            None => (Support::Append, &receiver.ty),
        };
        let items = self.expression(argument, Some(&wanted.without_vector()))?;
        items.check_promotion(wanted)?;
        if target.root().is_none() {
            return Ok(items.value.after(vec![Action::Discard(receiver.value)]));
        }
        let mut actions = Vec::new();
        let place = self.place(target, &mut actions)?;
        let current = self.contents(&place)?;
        if let Type::Vector(_) = place.ty {
            return Ok(support.of([current.value, items.value, Value::Type(place.ty)], items.span).after(actions));
        }
        let ty = Type::String(None);
        let value = Support::Join.of([current.value, items.promoted(&ty)?.value], span);
        actions.push(self.store(&place, Typed { value, ty, span })?);
        Ok(Value::atom("nothing").after(actions))
    }
}
