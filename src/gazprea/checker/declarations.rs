//! The declarations of variables and types, and what a written type means.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Checker;
use crate::diagnostic::Span;
use crate::gazprea::error::{Error, Kind, Result};
use crate::gazprea::program::{Action, Value};
use crate::gazprea::runtime::Support;
use crate::gazprea::tree::{BaseType, Declaration, Expression, Name, Qualifier, TypeName};
use crate::gazprea::types::{Struct, Type};
use crate::gazprea::world::Known;
use crate::nesting;
use crate::term::Atom;

/// A type as it was written.
pub(super) struct Written {
    pub ty: Type,
    /// For the dimensions in its own brackets, the outermost first, any size that only the run can tell.
    late_sizes: Vec<Option<Value>>,
}

impl Written {
    /// Whether a dimension has the size `*`.
    fn is_inferred(&self, dimension: usize) -> bool {
        let is_late = matches!(self.late_sizes.get(dimension), Some(Some(_)));
        matches!(self.ty, Type::Array(..)) && self.ty.sizes().get(dimension) == Some(&None) && !is_late
    }

    /// What tells the run-time support this type: `sized(Type, Size...)` if it has late sizes.
    pub fn description(&self) -> Value {
        let ty = Value::Type(self.ty.clone());
        if self.late_sizes.iter().all(Option::is_none) {
            return ty;
        }
        let sizes = self.late_sizes.iter().map(|size| size.clone().unwrap_or_else(|| Value::atom("*")));
        Value::compound("sized", std::iter::once(ty).chain(sizes).collect())
    }
}

pub(super) fn at_most_a_matrix(ty: Type, span: Span) -> Result<Type> {
    if ty.rank() > 2 { Err(Kind::Type.at(span, "an array has at most two dimensions")) } else { Ok(ty) }
}

pub(super) fn tuple_member(ty: Type, span: Span) -> Result<Type> {
    match (&ty, ty.base()) {
        (Type::Struct(_), _) => Err(Kind::Type.at(span, "a tuple cannot hold a struct")),
        (_, Type::Tuple(_)) => Err(Kind::Type.at(span, "a tuple cannot hold a tuple")),
        _ => Ok(ty),
    }
}

fn array_element(ty: Type, span: Span) -> Result<Type> {
    let refusal =
        || Kind::Type.at(span, "a vector cannot be an element").help("use an array, or a struct that holds it");
    if matches!(ty, Type::Vector(_)) { Err(refusal()) } else { Ok(ty) }
}

impl Checker<'_> {
    pub(super) fn declaration(&mut self, declaration: &Declaration) -> Result<Action> {
        let &Declaration { qualifier, ref type_name, name, ref value } = declaration;
        let earlier_calls = self.calls.len();
        value.iter().for_each(|value| self.allow_procedure(value));
        let (ty, value) = match (type_name, value) {
            (Some(type_name), value) => self.typed_declaration(type_name, value.as_ref())?,
            (None, Some(value)) => {
                let value = self.complete_expression(value)?;
                (value.ty.clone(), value.owned())
            }
            (None, None) => {
                let error = Kind::Type.at(name.span, format!("the type of `{}` cannot be inferred", name.text));
                return Err(error.help("give it a type or a value"));
            }
        };
        if self.has_main && self.is_at_top_level() {
            let error = |span, message| Err(Kind::Global.at(span, message).help("declare it inside `main`"));
            match (self.calls.get(earlier_calls), &ty) {
                (Some(&(_, call)), _) => return error(call, "the value of a program's global cannot come from a call"),
                (_, Type::Vector(_)) => return error(name.span, "a program's global cannot be a vector"),
                _ => {}
            }
        }
        let known = match qualifier {
            Some(Qualifier::Var) => Known::Nothing,
            _ => self.known(&value, qualifier.is_none()),
        };
        let id = self.declare(name, ty, qualifier)?;
        self.bindings[id.0].declared.known = known;
        Ok(Action::Bind(id, value))
    }

    fn typed_declaration(&mut self, type_name: &TypeName, value: Option<&Expression>) -> Result<(Type, Value)> {
        let written = self.written_type(type_name)?;
        let mut sizes = written.ty.sizes();
        let Some(value) = value else {
            if (0..sizes.len()).any(|dimension| written.is_inferred(dimension)) {
                let error = Kind::Syntax.at(type_name.span, "an array of size `*` needs a value to take its size from");
                return Err(error.help("give it a size or a value; a `vector` starts empty and can grow"));
            }
            let zero = match written.ty {
                Type::Integer => Value::Integer(0),
                Type::Real => Value::Real(0.0),
                _ => Support::Zero.of([written.description()], type_name.span),
            };
            return Ok((written.ty, zero));
        };
        let source = self.expression(value, Some(&written.ty))?;
        for (dimension, (size, given)) in sizes.iter_mut().zip(source.ty.sizes()).enumerate() {
            if written.is_inferred(dimension) {
                *size = given;
            }
        }
        let value = source.stored(&written.ty, written.description())?;
        let is_array = matches!(written.ty, Type::Array(..));
        Ok((if is_array { written.ty.base().clone().with_sizes(&sizes) } else { written.ty }, value))
    }

    pub(super) fn alias(&mut self, aliased: &TypeName, name: Name) -> Result<()> {
        let ty = self.fixed_type(aliased)?;
        self.declare_type(name, ty)
    }

    pub(super) fn written_type(&mut self, type_name: &TypeName) -> Result<Written> {
        self.meaning(type_name, false)
    }

    /// A type whose sizes do not depend on the run.
    pub(super) fn fixed_type(&mut self, type_name: &TypeName) -> Result<Type> {
        self.meaning(type_name, true).map(|written| written.ty)
    }

    fn meaning(&mut self, type_name: &TypeName, is_fixed: bool) -> Result<Written> {
        let &TypeName { ref base, ref sizes, span } = type_name;
        let _level = nesting::enter().map_err(|_| Error::too_deep(span))?;
        let mut sizes = sizes.iter().take(4).map(Option::as_ref);
        let element = match base {
            BaseType::Named(Name { text: "string", .. }) => Type::String(self.size(sizes.next().flatten(), true)?.0),
            BaseType::Named(name) => self.named_type(*name, "type", Type::PRIMITIVE_NAMES.into_iter())?,
            BaseType::Struct(name, fields) => self.declare_struct(*name, fields)?,
            BaseType::Tuple(members) => {
                let members = members.iter().map(|member| tuple_member(self.fixed_type(member)?, member.span));
                Type::Tuple(members.collect::<Result<_>>()?)
            }
            BaseType::Vector(element) => Type::Vector(Rc::new(array_element(self.fixed_type(element)?, element.span)?)),
        };
        let (known, late_sizes): (Vec<_>, Vec<_>) =
            sizes.map(|size| self.size(size, is_fixed)).collect::<Result<_>>()?;
        if known.is_empty() {
            return Ok(Written { ty: element, late_sizes });
        }
        Ok(Written { ty: at_most_a_matrix(array_element(element, span)?.with_sizes(&known), span)?, late_sizes })
    }

    /// A size that is known, or one that is late. `*` is neither.
    fn size(&mut self, size: Option<&Expression>, is_fixed: bool) -> Result<(Option<usize>, Option<Value>)> {
        let Some(size) = size else { return Ok((None, None)) };
        let value = self.integer(size)?;
        match self.known(&value, is_fixed) {
            Known::Integer(..0) => Err(Kind::Size.at(size.span, "a size cannot be negative")),
            Known::Integer(known) => Ok((usize::try_from(known).ok(), None)),
            _ if is_fixed => Err(Kind::Size
                .at(size.span, "this size must be known before the program runs")
                .help("use a number, or a `const` integer")),
            _ => Ok((None, Some(value))),
        }
    }

    fn declare_struct(&mut self, name: Name, written: &[(TypeName, Name)]) -> Result<Type> {
        let (mut fields, mut seen) = (Vec::new(), FxHashSet::default());
        for (type_name, field) in written {
            if !seen.insert(field.text) {
                return Err(Kind::Symbol.at(field.span, format!("`{}` has two fields `{}`", name.text, field.text)));
            }
            let ty = self.fixed_type(type_name)?;
            if let Type::Tuple(_) = ty {
                let error = Kind::Type.at(type_name.span, "a struct cannot hold a tuple");
                return Err(error.help("declare another struct for these values"));
            }
            fields.push((Atom::new(field.text), ty));
        }
        let local = (!self.is_at_top_level()).then_some(name.span);
        let declared = Struct::new(Atom::new(name.text), fields, local).ok_or_else(|| Error::too_deep(name.span))?;
        if local.is_none() {
            self.new_structs.push(Rc::clone(&declared));
        }
        self.declare_type(name, Type::Struct(Rc::clone(&declared)))?;
        Ok(Type::Struct(declared))
    }
}
