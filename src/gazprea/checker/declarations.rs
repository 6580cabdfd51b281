//! Declarations, the types that they name, and the conversion of a value to the type of its place.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Checker, Typed};
use crate::diagnostic::Span;
use crate::gazprea::error::{Error, Kind, Result};
use crate::gazprea::program::{Action, Value};
use crate::gazprea::runtime::too_long;
use crate::gazprea::tree::{Declaration, Expression, Name, TypeName};
use crate::gazprea::types::{Struct, Type};
use crate::gazprea::world::Constant;
use crate::term::Atom;

/// A type as it was written.
pub(super) struct Written {
    pub ty: Type,
    /// For each dimension, the outermost first: an integer, or the atom `*`.
    pub sizes: Vec<Value>,
}

fn size_value(size: Option<usize>) -> Value {
    size.and_then(|size| i32::try_from(size).ok()).map_or_else(|| Value::atom("*"), Value::Integer)
}

fn needs_constant(span: Span) -> Error {
    Kind::Size.at(span, "this size must be known before the program runs").help("use a number, or a `const` integer")
}

pub(super) fn at_most_a_matrix(ty: Type, span: Span) -> Result<Type> {
    if ty.rank() > 2 { Err(Kind::Type.at(span, "an array has at most two dimensions")) } else { Ok(ty) }
}

impl Checker<'_> {
    pub(super) fn declaration(&mut self, declaration: &Declaration) -> Result<Action> {
        let Declaration { is_constant, type_name, name, value } = declaration;
        let (ty, value) = match (type_name, value) {
            (Some(type_name), value) => self.typed_declaration(type_name, value.as_ref())?,
            (None, Some(value)) => {
                let value = self.complete_expression(value)?;
                (value.ty.clone(), self.owned(value))
            }
            (None, None) => {
                let error = Kind::Type.at(name.span, format!("the type of `{}` cannot be inferred", name.text));
                return Err(error.help("give it a type or a value"));
            }
        };
        let constant = is_constant.then(|| value.constant().map_or(Constant::Other, Constant::Integer));
        Ok(Action::Bind(self.declare(*name, ty, constant)?, value))
    }

    fn typed_declaration(&mut self, type_name: &TypeName, value: Option<&Expression>) -> Result<(Type, Value)> {
        let Written { ty, sizes } = self.written_type(type_name)?;
        let description = self.describe_sized(ty.base(), sizes.clone());
        let Some(value) = value else { return Ok((ty, Value::Support("zero", vec![description], type_name.span))) };
        let source = self.expression(value, Some(&ty))?;
        let mut known = ty.sizes();
        for ((known, written), given) in known.iter_mut().zip(&sizes).zip(source.ty.sizes()) {
            if matches!(written, Value::Atom(_)) {
                *known = given;
            }
        }
        let value = self.initial_value(source, &ty, description)?;
        Ok((ty.base().clone().with_sizes(&known), value))
    }

    pub(super) fn alias(&mut self, aliased: &TypeName, name: Name) -> Result<()> {
        let ty = self.fixed_type(aliased)?;
        self.declare_type(name, ty)
    }

    /// A type whose sizes do not depend on the run.
    pub(super) fn fixed_type(&mut self, type_name: &TypeName) -> Result<Type> {
        let Written { ty, sizes } = self.written_type(type_name)?;
        let is_fixed = sizes.iter().all(|size| matches!(size, Value::Atom(_) | Value::Integer(_)));
        if is_fixed { Ok(ty) } else { Err(needs_constant(type_name.span)) }
    }

    pub(super) fn written_type(&mut self, type_name: &TypeName) -> Result<Written> {
        let TypeName { name, fields, sizes, span } = type_name;
        let mut element = match fields {
            Some(fields) => self.declare_struct(*name, fields)?,
            None => self.named_type(*name, "type", &Type::PRIMITIVE_NAMES)?,
        };
        let mut sizes = sizes.iter().take(4).map(|size| self.size(size.as_ref())).collect::<Result<Vec<_>>>()?;
        let known = |size: &Value| size.constant().and_then(|size| usize::try_from(size).ok());
        if name.text == "string" && !sizes.is_empty() {
            let bound = sizes.remove(0);
            let is_fixed = matches!(bound, Value::Atom(_) | Value::Integer(_));
            element = is_fixed.then(|| Type::String(known(&bound))).ok_or_else(|| needs_constant(*span))?;
        }
        let ty = element.clone().with_sizes(&sizes.iter().map(known).collect::<Vec<_>>());
        sizes.extend(element.sizes().into_iter().map(size_value));
        Ok(Written { ty: at_most_a_matrix(ty, *span)?, sizes })
    }

    fn size(&mut self, size: Option<&Expression>) -> Result<Value> {
        let Some(size) = size else { return Ok(size_value(None)) };
        let value = self.integer(size)?;
        match value.constant() {
            Some(..0) => Err(Kind::Size.at(size.span, "a size cannot be negative")),
            constant => Ok(constant.map_or(value, Value::Integer)),
        }
    }

    fn declare_struct(&mut self, name: Name, written: &[(TypeName, Name)]) -> Result<Type> {
        let (mut fields, mut seen) = (Vec::new(), FxHashSet::default());
        for (type_name, field) in written {
            if !seen.insert(field.text) {
                return Err(Kind::Symbol.at(field.span, format!("`{}` has two fields `{}`", name.text, field.text)));
            }
            fields.push((Atom::new(field.text), self.fixed_type(type_name)?));
        }
        let declared = Struct::new(Atom::new(name.text), fields).ok_or_else(|| Error::too_deep(name.span))?;
        if self.is_at_top_level() {
            self.program.new_structs.push(Rc::clone(&declared));
        }
        self.declare_type(name, Type::Struct(Rc::clone(&declared)))?;
        Ok(Type::Struct(declared))
    }

    /// The term that tells the run-time support a type: `real`, `string(8)`, `array(3, point)`.
    pub(super) fn describe(&mut self, ty: &Type) -> Value {
        self.describe_sized(ty.base(), ty.sizes().into_iter().map(size_value).collect())
    }

    pub(super) fn describe_sized(&mut self, base: &Type, sizes: Vec<Value>) -> Value {
        let base = match base {
            Type::String(bound @ Some(_)) => Value::Compound(Atom::new("string"), vec![size_value(*bound)]),
            Type::Struct(declared) => {
                // Structs of different scopes may share a name.
                let mut key = declared.name;
                while self.program.described.entry(key).or_insert_with(|| Rc::clone(declared)) != declared {
                    key = Atom::new(&format!("{key}+"));
                }
                Value::Atom(key)
            }
            Type::Nothing => Value::atom("integer"),
            primitive => Value::atom(&primitive.to_string()),
        };
        sizes.into_iter().rev().fold(base, |element, size| Value::Compound(Atom::new("array"), vec![size, element]))
    }

    /// The value as a `target`. It may still be shared with a variable.
    pub(super) fn promote(&mut self, source: Typed, target: &Type) -> Result<Typed> {
        check_promotion(&source, target)?;
        let value = match source.value {
            value if source.ty == *target => value,
            Value::Integer(value) if *target == Type::Real => Value::Real(value.into()),
            value => Value::Support("fit", vec![value, self.describe(target)], source.span),
        };
        Ok(Typed { value, ty: target.clone(), span: source.span })
    }

    /// The value as a `target` that is safe to store; `description` has the sizes.
    pub(super) fn initial_value(&mut self, source: Typed, target: &Type, description: Value) -> Result<Value> {
        if !matches!(target, Type::Array(..) | Type::Struct(_)) {
            return Ok(self.promote(source, target)?.value);
        }
        check_promotion(&source, target)?;
        Ok(Value::Support("fit", vec![source.value, description], source.span))
    }

    /// The value, safe to store.
    pub(super) fn owned(&mut self, Typed { value, ty, span }: Typed) -> Value {
        match ty {
            Type::Array(..) | Type::Struct(_) => Value::Support("fit", vec![value, self.describe(&ty)], span),
            _ => value,
        }
    }
}

fn check_promotion(source: &Typed, target: &Type) -> Result<()> {
    let Typed { value, ty, span } = source;
    if !ty.promotes_to(target) {
        let error = Kind::Type.at(*span, format!("expected `{target}`, found `{ty}`"));
        return Err(match (ty, target) {
            (Type::Struct(_), Type::Struct(_)) if ty.to_string() == target.to_string() => {
                error.note("these are two different declarations of one name")
            }
            (Type::Struct(_), _) => error.note("a struct is never promoted"),
            _ if ty.casts_to(target) => error.help(format!("convert it with `as<{target}>(...)`")),
            _ => error,
        });
    }
    let given = match value {
        Value::String(text) if matches!(target.element(), Some(Type::Character)) => vec![Some(text.chars().count())],
        _ => ty.sizes(),
    };
    let room = if let Type::String(bound) = target { vec![*bound] } else { target.sizes() };
    match given.into_iter().zip(room).find(|&(given, room)| room.is_some() && given > room) {
        Some((Some(given), Some(room))) => {
            let mut error = too_long(given, room);
            error.span = *span;
            Err(error)
        }
        _ => Ok(()),
    }
}
