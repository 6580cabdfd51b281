//! The types of expressions: names, paths, casts and calls.

use super::declarations::Written;
use super::{Checker, Typed};
use crate::diagnostic::Span;
use crate::gazprea::error::{Error, Kind, Result};
use crate::gazprea::program::Value;
use crate::gazprea::tree::{Argument, Expression, Form, Literal, Name, Operand, TypeName};
use crate::gazprea::types::{Struct, Type};
use crate::nesting;

const FUNCTIONS: [&str; 6] = ["length", "rows", "columns", "shape", "reverse", "format"];

/// The position, from 1, and the type of a struct's field.
pub(super) fn field_of(container: &Typed, field: Name) -> Result<(usize, Type)> {
    let Type::Struct(declared) = &container.ty else {
        return Err(Kind::Type.at(container.span, format!("only a struct has fields, and this is `{}`", container.ty)));
    };
    field_index(declared, field).map(|index| (index + 1, declared.fields[index].1.clone()))
}

pub(super) fn field_index(declared: &Struct, field: Name) -> Result<usize> {
    declared.field_names().position(|name| name == field.text).ok_or_else(|| {
        Kind::Symbol
            .at(field.span, format!("`{}` has no field `{}`", declared.name, field.text))
            .note(format!("its fields are {}", declared.field_names().collect::<Vec<_>>().join(", ")))
            .did_you_mean(field.text, declared.field_names())
    })
}

fn not_an_array(found: &Typed) -> Error {
    Kind::Type.at(found.span, format!("expected an array or a string, found `{}`", found.ty))
}

/// The type of some of the elements of an array or a string.
pub(super) fn part_of(whole: &Typed) -> Result<Type> {
    match &whole.ty {
        Type::String(_) => Ok(Type::String(None)),
        Type::Array(element, _) => Ok(Type::Array(element.clone(), None)),
        _ => Err(not_an_array(whole)),
    }
}

impl Checker<'_> {
    /// `wanted` is the type of the expression's place, which a literal such as `(1, 2.0)` needs to know.
    pub(super) fn expression(&mut self, expression: &Expression, wanted: Option<&Type>) -> Result<Typed> {
        let span = expression.span;
        let _level = nesting::enter().map_err(|_| Error::too_deep(span))?;
        let (value, ty) = match &expression.form {
            Form::Literal(Literal::Boolean(truth)) => (Value::atom(&truth.to_string()), Type::Boolean),
            Form::Literal(Literal::Character(letter)) => (Value::atom(&letter.to_string()), Type::Character),
            Form::Literal(Literal::Integer(value)) => (Value::Integer(*value), Type::Integer),
            Form::Literal(Literal::Real(text)) => (Value::Real(text.parse().unwrap_or(f64::NAN)), Type::Real),
            Form::String(text) => (Value::String(text.clone()), Type::String(None)),
            Form::Variable(name) => return self.read(*name),
            Form::Field(container, field) => self.field(container, *field)?,
            Form::Index(array, index) => {
                let array = self.complete_expression(array)?;
                let element = array.ty.element().cloned().ok_or_else(|| not_an_array(&array))?;
                (Value::Support("element", vec![array.value, self.integer(index)?], index.span), element)
            }
            Form::Slice(array, bounds) => self.slice(array, bounds, span)?,
            Form::Unary(operator, operand) => self.unary(operator, operand, span)?,
            Form::Binary(operator, left, right) => self.binary(operator, left, right, span)?,
            Form::Cast(target, operand) => self.cast(target, operand, span)?,
            Form::Array(elements) => self.array(elements, wanted.and_then(Type::element), span)?,
            Form::Generator(domains, element) => self.generator(domains, element, wanted.map(Type::base), span)?,
            Form::Group(arguments) => self.group(arguments, wanted.map(Type::base), span)?,
            Form::Call(name, arguments) => self.call(*name, arguments, span)?,
        };
        Ok(Typed { value, ty, span })
    }

    /// An expression that has to say its own type.
    pub(super) fn complete_expression(&mut self, expression: &Expression) -> Result<Typed> {
        let typed = self.expression(expression, None)?;
        if *typed.ty.base() == Type::Nothing {
            let error = Kind::Type.at(typed.span, "`[]` has no type of its own");
            return Err(error.help("declare a variable for it, as in `integer[*] none = [];`"));
        }
        Ok(typed)
    }

    pub(super) fn expression_of(&mut self, expression: &Expression, ty: &Type) -> Result<Typed> {
        let typed = self.expression(expression, Some(ty))?;
        self.promote(typed, ty)
    }

    pub(super) fn integer(&mut self, expression: &Expression) -> Result<Value> {
        self.expression_of(expression, &Type::Integer).map(|integer| integer.value)
    }

    /// An array as it is, and a string as an array of characters.
    pub(super) fn as_array(&mut self, values: Typed) -> Result<Typed> {
        match values.ty {
            Type::Array(..) => Ok(values),
            Type::String(_) => self.promote(values, &Type::Character.array(None)),
            _ => Err(not_an_array(&values)),
        }
    }

    fn field(&mut self, container: &Expression, field: Name) -> Result<(Value, Type)> {
        if matches!(container.form, Form::Group(_) | Form::Call(..)) {
            let error = Kind::Type.at(container.span, "the dot applies to a struct's instance, never to a literal");
            return Err(error.help("put the literal in a variable first"));
        }
        let container = self.expression(container, None)?;
        let (position, ty) = field_of(&container, field)?;
        Ok((Value::Field(Box::new(container.value), position), ty))
    }

    fn slice(&mut self, array: &Expression, bounds: &[Option<Operand>; 2], span: Span) -> Result<(Value, Type)> {
        let array = self.complete_expression(array)?;
        let ty = part_of(&array)?;
        let mut operands = vec![array.value];
        for bound in bounds {
            operands.push(bound.as_ref().map_or(Ok(Value::atom("*")), |bound| self.integer(bound))?);
        }
        Ok((Value::Support("slice", operands, span), ty))
    }

    fn cast(&mut self, target: &TypeName, operand: &Expression, span: Span) -> Result<(Value, Type)> {
        let Written { ty, sizes } = self.written_type(target)?;
        let is_literal = matches!(operand.form, Form::Group(_));
        let operand = if is_literal { None } else { Some(self.complete_expression(operand)?) };
        let is_struct = |ty: &Type| matches!(ty.base(), Type::Struct(_));
        let Some(operand) = operand.filter(|operand| !is_struct(&operand.ty) && !is_struct(&ty)) else {
            return Err(Kind::Type.at(span, "a struct cannot be cast").help("cast its fields one by one"));
        };
        if !operand.ty.casts_to(&ty) {
            return Err(Kind::Type.at(span, format!("`{}` cannot be cast to `{ty}`", operand.ty)));
        }
        Ok((Value::Support("cast", vec![operand.value, self.describe_sized(ty.base(), sizes)], span), ty))
    }

    fn call(&mut self, name: Name, arguments: &[Argument], span: Span) -> Result<(Value, Type)> {
        if name.text == "stream_state" {
            return Err(Error::unsupported(name.span, "input streams"));
        }
        if let Some(function) = FUNCTIONS.into_iter().find(|&function| function == name.text) {
            let [Argument { label: None, value }] = arguments else {
                return Err(Kind::Type.at(span, format!("`{function}` takes one argument")));
            };
            return self.function(function, value, span);
        }
        match self.named_type(name, "struct or built-in function", &FUNCTIONS)? {
            Type::Struct(declared) if declared.name.name() == name.text => self.literal(&declared, arguments, span),
            aliased => Err(Kind::Type
                .at(name.span, format!("`{}` is an alias of `{aliased}`, and builds nothing", name.text))
                .note("a literal starts with the name that its struct was declared with")),
        }
    }

    fn function(&mut self, function: &'static str, argument: &Expression, span: Span) -> Result<(Value, Type)> {
        let argument = self.complete_expression(argument)?;
        let wrong =
            |wanted| Kind::Type.at(argument.span, format!("`{function}` takes {wanted}, not `{}`", argument.ty));
        let (support, ty) = match function {
            "format" if argument.ty.is_scalar() => (function, Type::String(None)),
            "format" => return Err(wrong("a scalar")),
            "rows" | "columns" if argument.ty.rank() != 2 => return Err(wrong("a matrix")),
            _ if argument.ty.element().is_none() => return Err(wrong("an array")),
            "reverse" => (function, argument.ty.clone()),
            "shape" => {
                let rank = argument.ty.rank().max(1);
                let size = |name| Value::Support(name, vec![argument.value.clone()], span);
                let sizes = ["length", "columns"].into_iter().take(rank).map(size).collect();
                return Ok((Value::array(sizes), Type::Integer.array(Some(rank))));
            }
            "columns" => (function, Type::Integer),
            _ => ("length", Type::Integer),
        };
        Ok((Value::Support(support, vec![argument.value], span), ty))
    }
}
