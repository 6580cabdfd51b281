//! The literals of structs, tuples and arrays, and generators.

use std::rc::Rc;

use super::declarations::{at_most_a_matrix, tuple_member};
use super::expressions::field_index;
use super::{Checker, Typed};
use crate::diagnostic::Span;
use crate::gazprea::error::{Error, Kind, Result};
use crate::gazprea::program::Value;
use crate::gazprea::tree::{Argument, Domain, Expression};
use crate::gazprea::types::{Struct, Type};

impl Checker<'_> {
    pub(super) fn group(&mut self, arguments: &[Argument], wanted: Option<&Type>, span: Span) -> Result<(Value, Type)> {
        let wanted = match wanted {
            Some(Type::Struct(declared)) => return self.literal(declared, arguments, span),
            Some(Type::Tuple(members)) => &members[..],
            _ => &[],
        };
        if arguments.len() < 2 || arguments.iter().any(|argument| argument.label.is_some()) {
            let error = Kind::Type.at(span, "this is no tuple, and nothing says which struct it is");
            return Err(error.help("put the struct's name before the bracket, or give the variable a type"));
        }
        let (mut values, mut members) = (Vec::new(), Vec::new());
        for (index, argument) in arguments.iter().enumerate() {
            let Typed { value, ty, span } = self.expression(&argument.value, wanted.get(index))?;
            values.push(value);
            members.push(tuple_member(ty, span)?);
        }
        Ok((Value::compound("tuple", values), Type::Tuple(members.into())))
    }

    pub(super) fn literal(
        &mut self,
        declared: &Rc<Struct>,
        arguments: &[Argument],
        span: Span,
    ) -> Result<(Value, Type)> {
        let name = declared.name;
        let with_fields = |error: Error| {
            let fields: Vec<String> = declared.fields.iter().map(|(field, ty)| format!("{ty} {field}")).collect();
            error.note(format!("the struct is {name}({})", fields.join(", ")))
        };
        let is_labelled = arguments.first().is_some_and(|first| first.label.is_some());
        if let Some(odd) = arguments.iter().find(|argument| argument.label.is_some() != is_labelled) {
            return Err(Kind::Syntax.at(odd.value.span, "name either every field of a literal or none"));
        }
        let mut values = vec![None; declared.fields.len()];
        if !is_labelled && arguments.len() != values.len() {
            let message = format!("a literal of `{name}` has {} values, not {}", values.len(), arguments.len());
            return Err(with_fields(Kind::Type.at(span, message)));
        }
        for (position, Argument { label, value }) in arguments.iter().enumerate() {
            let index = label.map_or(Ok(position), |label| field_index(declared, label))?;
            let (field, ty) = &declared.fields[index];
            if values[index].replace(self.expression_of(value, ty)?.value).is_some() {
                let span = label.map_or(span, |label| label.span);
                return Err(Kind::Symbol.at(span, format!("the field `{field}` is given twice")));
            }
        }
        if let Some((missing, _)) = declared.field_names().zip(&values).find(|(_, value)| value.is_none()) {
            return Err(with_fields(Kind::Type.at(span, format!("this literal lacks the field `{missing}`"))));
        }
        Ok((Value::Compound(name, values.into_iter().flatten().collect()), Type::Struct(Rc::clone(declared))))
    }

    pub(super) fn array(
        &mut self,
        elements: &[Expression],
        wanted: Option<&Type>,
        span: Span,
    ) -> Result<(Value, Type)> {
        let (mut checked, mut common) = (Vec::new(), Type::Nothing);
        for element in elements {
            let Typed { value, ty, span } = self.expression(element, wanted.and_then(Type::element))?;
            let clash = || Kind::Type.at(span, format!("an array cannot hold both `{common}` and `{ty}`"));
            common = common.common(&ty).ok_or_else(clash)?;
            checked.push((value, ty));
        }
        let is_uniform = checked.iter().all(|(_, ty)| *ty == common);
        let value = Value::array(checked.into_iter().map(|(value, _)| value).collect());
        if let Some(Type::Vector(row)) = wanted
            && row.rank() == common.rank()
            && row.sizes().contains(&None)
        {
            // The rows of such a vector take the size of the first, not that of the longest.
            let ty = Type::Vector(Rc::new(common.base().clone().with_sizes(&row.sizes())));
            return Ok((Typed { value, ty: ty.clone(), span }.owned(), ty));
        }
        Ok(evened(value, allowed(common.array(Some(elements.len())), wanted, span)?, is_uniform, span))
    }

    pub(super) fn generator(
        &mut self,
        domains: &[Domain],
        element: &Expression,
        wanted: Option<&Type>,
        span: Span,
    ) -> Result<(Value, Type)> {
        let arrays = domains.iter().map(|domain| self.domain(domain)).collect::<Result<Vec<Typed>>>()?;
        let sizes: Vec<Option<usize>> = arrays.iter().map(|array| array.ty.sizes()[0]).collect();
        let (value, ty) = self.scoped(|checker| {
            let iterations = domains.iter().zip(arrays).map(|(domain, array)| checker.iteration(domain, array));
            let iterations = iterations.collect::<Result<Vec<_>>>()?;
            let Typed { value, ty, .. } = checker.expression(element, wanted.map(Type::base))?;
            let over = |element, iteration| Value::Generator(Box::new(iteration), Box::new(element));
            Ok((iterations.into_iter().rev().fold(value, over), ty))
        })?;
        Ok(evened(value, allowed(ty.without_vector().with_sizes(&sizes), wanted, span)?, true, span))
    }
}

/// Only the value of a vector of matrices may have three dimensions.
fn allowed(ty: Type, wanted: Option<&Type>, span: Span) -> Result<Type> {
    if wanted.is_some_and(|wanted| wanted.rank() >= ty.rank()) { Ok(ty) } else { at_most_a_matrix(ty, span) }
}

/// Gives an array's elements one type and its rows one length, unless they are known to have them.
pub(super) fn evened(value: Value, ty: Type, is_uniform: bool, span: Span) -> (Value, Type) {
    let is_even = is_uniform && ty.sizes().get(1) != Some(&None);
    (if is_even { value } else { Typed { value, ty: ty.clone(), span }.owned() }, ty)
}
