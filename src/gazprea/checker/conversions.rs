//! The conversion of a value to the type of its place.

use super::Typed;
use super::expressions::element_of;
use crate::gazprea::error::{Kind, Result};
use crate::gazprea::program::Value;
use crate::gazprea::runtime::{Support, too_long};
use crate::gazprea::types::Type;

impl Typed {
    /// The value as a `target`. It may still be shared with a variable.
    pub(super) fn promoted(self, target: &Type) -> Result<Typed> {
        self.check_promotion(target)?;
        let value = match self.value {
            value if self.ty.serves_as(target) => value,
            Value::Integer(value) if *target == Type::Real => Value::Real(value.into()),
            value => Support::Fit.of([value, Value::Type(target.clone())], self.span),
        };
        Ok(Typed { value, ty: target.clone(), span: self.span })
    }

    /// The value as a `target` that is safe to store. `description` may have sizes that the type lacks.
    pub(super) fn stored(self, target: &Type, description: Value) -> Result<Value> {
        if !target.is_compound() {
            return Ok(self.promoted(target)?.value);
        }
        self.check_promotion(target)?;
        Ok(Support::Fit.of([self.value, description], self.span))
    }

    /// The value, safe to store.
    pub(super) fn owned(self) -> Value {
        if self.ty.is_compound() { Support::Fit.of([self.value, Value::Type(self.ty)], self.span) } else { self.value }
    }

    /// An array, a vector or a string as an array.
    pub(super) fn into_array(self) -> Result<Typed> {
        let array = match self.ty {
            Type::Array(..) => return Ok(self),
            _ => element_of(&self.ty, self.span)?.clone().array(None),
        };
        self.promoted(&array)
    }

    pub(super) fn check_promotion(&self, target: &Type) -> Result<()> {
        let Typed { value, ty, span } = self;
        if !ty.promotes_to(target) {
            let error = Kind::Type.at(*span, format!("expected `{target}`, found `{ty}`"));
            return Err(match ty {
                _ if ty.to_string() == target.to_string() => error.note(HOMONYMS),
                Type::Struct(_) => error.note("a struct is never promoted"),
                _ if ty.casts_to(target) => error.help(format!("convert it with `as<{target}>(...)`")),
                _ => error,
            });
        }
        let given = match value {
            Value::String(text) if target.element() == Some(&Type::Character) => vec![Some(text.chars().count())],
            _ => ty.sizes(),
        };
        let room = if let Type::String(bound) = target { vec![*bound] } else { target.sizes() };
        match given.into_iter().zip(room).find(|&(given, room)| room.is_some() && given > room) {
            Some((Some(given), Some(room))) => Err(too_long(given, room).at(*span)),
            _ => Ok(()),
        }
    }
}

/// The note for two types that are written alike.
pub(super) const HOMONYMS: &str = "these are two different declarations of one name";
