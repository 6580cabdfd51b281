//! What can be changed: a variable, or a field, an element or a slice of a place. Assignment and input change one.

use super::expressions::{element_of, field_of};
use super::{Checker, Typed};
use crate::diagnostic::Span;
use crate::gazprea::error::{Kind, Result};
use crate::gazprea::program::{Action, Value, VariableId};
use crate::gazprea::runtime::Support;
use crate::gazprea::tree::{Expression, Form};
use crate::gazprea::types::Type;

/// Its indices have been settled, so it can be read and written any number of times.
pub(super) struct Place {
    part: Part,
    pub ty: Type,
    pub span: Span,
}

enum Part {
    Variable(VariableId),
    Field(Box<Place>, usize),
    /// With the index and where that is written.
    Element(Box<Place>, Value, Span),
    Slice(Box<Place>, [Value; 2]),
}

impl Place {
    /// Whether reading it gives the very term that is stored, so that a change to that changes the place.
    fn is_read_in_place(&self) -> bool {
        !matches!(self.part, Part::Slice(..)) && !matches!(self.ty, Type::String(_))
    }
}

impl Checker<'_> {
    /// `actions` get what evaluates its indices.
    pub(super) fn place(&mut self, target: &Expression, actions: &mut Vec<Action>) -> Result<Place> {
        let unfit = || Kind::Assign.at(target.span, "only a variable, or a part of one, can be changed");
        let variable = self.mutable_variable(target.root().ok_or_else(unfit)?, target.span)?;
        self.part(variable, target, actions)
    }

    fn part(&mut self, variable: VariableId, path: &Expression, actions: &mut Vec<Action>) -> Result<Place> {
        let (part, ty) = match &path.form {
            Form::Field(whole, name) => {
                let whole = self.part(variable, whole, actions)?;
                let (position, ty) = field_of(&whole.ty, *name, whole.span)?;
                (Part::Field(Box::new(whole), position), ty)
            }
            Form::Index(whole, index) => {
                let whole = self.part(variable, whole, actions)?;
                let (ty, value) = (element_of(&whole.ty, whole.span)?.clone(), self.integer(index)?);
                (Part::Element(Box::new(whole), self.settled(value, actions), index.span), ty)
            }
            Form::Slice(whole, bounds) => {
                let whole = self.part(variable, whole, actions)?;
                let ty = element_of(&whole.ty, whole.span)?.clone().array(None);
                (Part::Slice(Box::new(whole), self.bounds(bounds)?.map(|bound| self.settled(bound, actions))), ty)
            }
            _ => (Part::Variable(variable), self.bindings[variable.0].declared.ty.clone()),
        };
        Ok(Place { part, ty, span: path.span })
    }

    pub(super) fn contents(&mut self, place: &Place) -> Result<Typed> {
        let value = match &place.part {
            Part::Variable(id) => return self.read(*id, place.span),
            Part::Field(whole, position) => Value::Field(Box::new(self.contents(whole)?.value), *position, None),
            Part::Element(whole, index, span) => {
                Support::Element.of([self.contents(whole)?.value, index.clone()], *span)
            }
            Part::Slice(whole, [first, end]) => {
                let array = self.contents(whole)?.into_array()?.value;
                Support::Slice.of([array, first.clone(), end.clone()], place.span)
            }
        };
        Ok(Typed { value, ty: place.ty.clone(), span: place.span })
    }

    /// Stores a value that has the place's type and sizes, and that nothing else will keep.
    pub(super) fn put(&mut self, place: &Place, value: Value) -> Result<Action> {
        let (whole, changed) = match &place.part {
            Part::Variable(id) => return self.overwrite(*id, value, place.span),
            Part::Field(whole, position) => {
                return Ok(Action::SetField { record: self.contents(whole)?.value, position: *position, value });
            }
            Part::Element(whole, index, span) => {
                (whole, Support::Replace.of([self.contents(whole)?.value, index.clone(), value], *span))
            }
            Part::Slice(whole, [first, _]) => {
                (whole, Support::Splice.of([self.contents(whole)?.value, first.clone(), value], place.span))
            }
        };
        if whole.is_read_in_place() { Ok(Action::Discard(changed)) } else { self.put(whole, changed) }
    }

    /// Stores a copy of any value that the place can take. An array keeps the size that it was first given.
    pub(super) fn store(&mut self, place: &Place, source: Typed) -> Result<Action> {
        let description = Value::Type(place.ty.clone());
        let value = if place.ty.summary().has_open_size {
            source.check_promotion(&place.ty)?;
            Support::Refit.of([source.value, description, self.contents(place)?.value], source.span)
        } else {
            source.stored(&place.ty, description)?
        };
        self.put(place, value)
    }

    /// The source is evaluated first, since a procedure there may change an index of the target.
    pub(super) fn assignment(&mut self, targets: &[Expression], source: &Expression) -> Result<Vec<Action>> {
        let (mut actions, mut places) = (Vec::new(), Vec::new());
        for target in targets {
            let mut indexing = Vec::new();
            places.push((self.place(target, &mut indexing)?, indexing));
        }
        self.allow_procedure(source);
        let sources = match &places[..] {
            [(only, _)] => {
                let source = self.expression(source, Some(&only.ty))?;
                vec![Typed { value: self.settled(source.value, &mut actions), ..source }]
            }
            _ => self.unpack(source, targets, &mut actions)?,
        };
        for ((place, indexing), source) in places.into_iter().zip(sources) {
            actions.extend(indexing);
            actions.push(self.store(&place, source)?);
        }
        Ok(actions)
    }

    /// The members of a copy of a tuple, which the assignments to the targets cannot disturb.
    fn unpack(&mut self, source: &Expression, targets: &[Expression], actions: &mut Vec<Action>) -> Result<Vec<Typed>> {
        let tuple = self.expression(source, None)?;
        let (span, count) = (tuple.span, targets.len());
        let Type::Tuple(members) = tuple.ty.clone() else {
            return Err(Kind::Type.at(span, format!("only a tuple can be unpacked, and this is `{}`", tuple.ty)));
        };
        if members.len() != count {
            return Err(Kind::Assign.at(span, format!("this tuple has {} members for {count} targets", members.len())));
        }
        let copy = self.settled(tuple.owned(), actions);
        let member = |(ty, position): (&Type, usize)| Typed {
            value: Value::Field(Box::new(copy.clone()), position, None),
            ty: ty.clone(),
            span,
        };
        Ok(members.iter().zip(1..).map(member).collect())
    }

    pub(super) fn input(&mut self, target: &Expression) -> Result<Vec<Action>> {
        self.forbid_in_function(target.span, "read")?;
        let mut actions = Vec::new();
        let place = self.place(target, &mut actions)?;
        if !place.ty.is_scalar() {
            let error = Kind::Type.at(place.span, format!("`{}` cannot be read from a stream", place.ty));
            return Err(error.note("a stream gives a boolean, a character, an integer or a real"));
        }
        actions.push(self.put(&place, Support::Read.of([Value::Type(place.ty.clone())], place.span))?);
        Ok(actions)
    }
}
