//! The types of expressions: names, paths and casts.

use super::{Checker, Typed};
use crate::diagnostic::Span;
use crate::gazprea::error::{Error, Kind, Result};
use crate::gazprea::program::Value;
use crate::gazprea::runtime::Support;
use crate::gazprea::tree::{Expression, Form, Literal, Name, Operand, TypeName};
use crate::gazprea::types::{Struct, Type};
use crate::nesting;
use crate::term::Atom;

/// The position, from 1, and the type of a field of a struct or a tuple. `span` is that of the whole.
pub(super) fn field_of(whole: &Type, field: Name, span: Span) -> Result<(usize, Type)> {
    match whole {
        Type::Struct(declared) => {
            field_index(declared, field).map(|index| (index + 1, declared.fields[index].1.clone()))
        }
        Type::Tuple(members) => {
            let position = field.text.parse().ok().filter(|position| (1..=members.len()).contains(position));
            position.map(|position| (position, members[position - 1].clone())).ok_or_else(|| {
                let kind = if field.text.starts_with(char::is_numeric) { Kind::Size } else { Kind::Symbol };
                let error = kind.at(field.span, format!("`{whole}` has no member `{}`", field.text));
                error.note(format!("its members are numbered from 1 to {}", members.len()))
            })
        }
        _ => Err(Kind::Type.at(span, format!("only a struct or a tuple has fields, and this is `{whole}`"))),
    }
}

pub(super) fn field_index(declared: &Struct, field: Name) -> Result<usize> {
    declared.field_names().position(|name| name == field.text).ok_or_else(|| {
        Kind::Symbol
            .at(field.span, format!("`{}` has no field `{}`", declared.name, field.text))
            .note(format!("its fields are {}", declared.field_names().collect::<Vec<_>>().join(", ")))
            .did_you_mean(field.text, declared.field_names())
    })
}

pub(super) fn element_of(whole: &Type, span: Span) -> Result<&Type> {
    whole.element().ok_or_else(|| {
        let error = Kind::Type.at(span, format!("expected an array or a string, found `{whole}`"));
        if matches!(whole, Type::Tuple(_)) { error.help("a tuple's members are `.1`, `.2`, ...") } else { error }
    })
}

/// The type of some of the elements of an array, a vector or a string.
pub(super) fn part_of(whole: &Typed) -> Result<Type> {
    let element = element_of(&whole.ty, whole.span)?;
    Ok(if let Type::String(_) = whole.ty { Type::String(None) } else { element.clone().array(None) })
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
            Form::Literal(Literal::Real(value)) => (Value::Real(*value), Type::Real),
            Form::String(text) => (Value::String(text.clone()), Type::String(None)),
            Form::Variable(name) => return self.variable(*name).and_then(|id| self.read(id, span)),
            Form::Field(container, field) => self.field(container, *field)?,
            Form::Index(array, index) => {
                let array = self.complete_expression(array)?;
                let element = element_of(&array.ty, array.span)?.clone();
                (Support::Element.of([array.value, self.integer(index)?], index.span), element)
            }
            Form::Slice(array, bounds) => self.slice(array, bounds, span)?,
            Form::Unary(operator, operand) => self.unary(operator, operand, span)?,
            Form::Chain(first, operations) => self.chain(first, operations)?,
            Form::Cast(target, operand) => self.cast(target, operand, span)?,
            Form::Array(elements) => self.array(elements, wanted, span)?,
            Form::Generator(domains, element) => self.generator(domains, element, wanted, span)?,
            Form::Group(arguments) => self.group(arguments, wanted.map(Type::base), span)?,
            Form::Call(name, arguments) => self.call(*name, arguments, span)?,
            Form::Method(receiver, name, arguments) => self.method(receiver, *name, arguments, span)?,
            Form::StreamState => {
                self.forbid_in_function(span, "read")?;
                (Support::StreamState.of([], span), Type::Integer)
            }
        };
        Ok(Typed { value, ty, span })
    }

    /// An expression that has to say its own type.
    pub(super) fn complete_expression(&mut self, expression: &Expression) -> Result<Typed> {
        let typed = self.expression(expression, None)?;
        let is_untyped = |ty: &Type| *ty.base() == Type::Nothing;
        if is_untyped(&typed.ty) || matches!(typed.ty.base(), Type::Tuple(members) if members.iter().any(is_untyped)) {
            let error = Kind::Type.at(typed.span, "`[]` has no type of its own");
            return Err(error.help("declare a variable for it, as in `integer[*] none = [];`"));
        }
        Ok(typed)
    }

    pub(super) fn expression_of(&mut self, expression: &Expression, ty: &Type) -> Result<Typed> {
        self.expression(expression, Some(ty))?.promoted(ty)
    }

    pub(super) fn integer(&mut self, expression: &Expression) -> Result<Value> {
        self.expression_of(expression, &Type::Integer).map(|integer| integer.value)
    }

    fn field(&mut self, container: &Expression, field: Name) -> Result<(Value, Type)> {
        let Typed { value, ty, span } = self.expression(container, None)?;
        let (position, field_type) = field_of(&ty, field, span)?;
        let refused = match container.form {
            Form::Call(name, _) if self.routines.named(name.text).is_some() => "call",
            Form::Group(_) | Form::Call(..) => "literal",
            _ => return Ok((Value::Field(Box::new(value), position, Some(Atom::new(field.text))), field_type)),
        };
        let kind = if let Type::Tuple(_) = ty { "tuple" } else { "struct" };
        let error = Kind::Type.at(span, format!("the dot applies to a {kind}'s instance, never to a {refused}"));
        Err(error.help("put the value in a variable first"))
    }

    /// The bounds of a slice. One that is left out is the atom `*`.
    pub(super) fn bounds(&mut self, [first, end]: &[Option<Operand>; 2]) -> Result<[Value; 2]> {
        let mut bound =
            |bound: &Option<Operand>| bound.as_ref().map_or(Ok(Value::atom("*")), |bound| self.integer(bound));
        Ok([bound(first)?, bound(end)?])
    }

    fn slice(&mut self, array: &Expression, bounds: &[Option<Operand>; 2], span: Span) -> Result<(Value, Type)> {
        let array = self.complete_expression(array)?;
        let (ty, [first, end]) = (part_of(&array)?, self.bounds(bounds)?);
        Ok((Support::Slice.of([array.value, first, end], span), ty))
    }

    fn cast(&mut self, target: &TypeName, operand: &Expression, span: Span) -> Result<(Value, Type)> {
        let (target, operand) = (self.written_type(target)?, self.complete_expression(operand)?);
        if [&operand.ty, &target.ty].iter().any(|ty| matches!(ty.base(), Type::Struct(_))) {
            return Err(Kind::Type.at(span, "a struct cannot be cast").help("cast its fields one by one"));
        }
        if !operand.ty.casts_to(&target.ty) {
            return Err(Kind::Type.at(span, format!("`{}` cannot be cast to `{}`", operand.ty, target.ty)));
        }
        Ok((Support::Cast.of([operand.value, target.description()], span), target.ty))
    }
}
