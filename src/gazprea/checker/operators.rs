//! The types of operations. Those on integers and booleans become Prolog's own; the rest call the run-time support.

use std::rc::Rc;

use super::conversions::HOMONYMS;
use super::expressions::part_of;
use super::literals::evened;
use super::{Checker, Typed};
use crate::diagnostic::Span;
use crate::gazprea::error::{Error, Kind, Result};
use crate::gazprea::program::{Action, Value};
use crate::gazprea::runtime::{Support, unequal_sizes};
use crate::gazprea::tree::{Expression, Form, SEGMENT};
use crate::gazprea::types::{Type, pairwise};

fn inapplicable(operator: &str, left: &Typed, right: &Typed, span: Span) -> Error {
    let error = Kind::Type.at(span, format!("`{operator}` does not apply to `{}` and `{}`", left.ty, right.ty));
    match (&left.ty, &right.ty) {
        (one, another) if one != another && one.to_string() == another.to_string() => error.note(HOMONYMS),
        (Type::Struct(_), Type::Struct(_)) if matches!(operator, "==" | "!=") => {
            error.note("only structs of the same type can be compared")
        }
        (Type::Struct(_), _) | (_, Type::Struct(_)) => error.note("a struct has `==` and `!=` with its like, and `.`"),
        (Type::String(_), _) if operator == "+" => error.help("strings are joined with `||`"),
        _ => error,
    }
}

/// The sizes of the result of an operation on corresponding elements; a scalar goes with every element.
fn shared_sizes(left: &Type, right: &Type, span: Span) -> Result<Vec<Option<usize>>> {
    let (mut sizes, mut others) = (left.sizes(), right.sizes());
    if sizes.len() < others.len() {
        std::mem::swap(&mut sizes, &mut others);
    }
    for (size, other) in sizes.iter_mut().zip(others) {
        if let Some((one, another)) = size.zip(other).filter(|(one, another)| one != another) {
            return Err(unequal_sizes(one, another).at(span));
        }
        *size = size.or(other);
    }
    Ok(sizes)
}

fn negation(truth: Value) -> Value {
    Value::Connective("\\+", vec![truth])
}

impl Checker<'_> {
    pub(super) fn unary(&mut self, operator: &str, operand: &Expression, span: Span) -> Result<(Value, Type)> {
        let Typed { value, ty, .. } = self.complete_expression(operand)?;
        let with = |operator, value, constant| Support::Operate.of([Value::atom(operator), value, constant], span);
        let value = match (operator, &ty, ty.base()) {
            ("not", Type::Boolean, _) => negation(value),
            ("not", _, Type::Boolean) => with("xor", value, Value::atom("true")),
            ("+", _, Type::Integer | Type::Real) => value,
            ("-", Type::Integer, _) => Value::Arithmetic("-", vec![Value::Integer(0), value]),
            ("-", _, Type::Integer | Type::Real) => with("*", value, Value::Integer(-1)),
            _ => return Err(Kind::Type.at(span, format!("`{operator}` does not apply to `{ty}`"))),
        };
        Ok((value, ty.without_vector()))
    }

    /// The result so far is set aside now and then, so that a long chain does not make a deep value.
    pub(super) fn chain(&mut self, first: &Expression, operations: &[(&str, Expression)]) -> Result<(Value, Type)> {
        let mut steps = operations.iter().enumerate();
        // A bare literal is of the same struct as the other operand.
        let mut result = match (&first.form, operations) {
            (Form::Group(_), [(operator, second), ..]) => {
                steps.next();
                let right = self.expression(second, None)?;
                binary(operator, self.expression(first, Some(&right.ty))?, right)?
            }
            _ => self.expression(first, None)?,
        };
        let mut earlier = Vec::new();
        for (index, (operator, operand)) in steps {
            if index > 0 && index % SEGMENT == 0 {
                result.value = self.settled(result.value, &mut earlier);
            }
            let right = self.expression(operand, Some(&result.ty.without_vector()))?;
            result = binary(operator, result, right)?;
        }
        Ok((result.value.after(earlier), result.ty))
    }
}

fn binary(operator: &str, left: Typed, right: Typed) -> Result<Typed> {
    let span = left.span.to(right.span);
    let are_vectors = matches!((&left.ty, &right.ty), (Type::Vector(_), Type::Vector(_)));
    let (value, ty) = match operator {
        ".." => range(left.promoted(&Type::Integer)?.value, right.promoted(&Type::Integer)?.value, span),
        "by" => {
            let (ty, step) = (part_of(&left)?, right.promoted(&Type::Integer)?);
            (Support::Stride.of([left.value, step.value], step.span), ty)
        }
        "==" => (equality(operator, left, right, span)?, Type::Boolean),
        "!=" => (negation(equality(operator, left, right, span)?), Type::Boolean),
        "||" => concatenation(left, right, span)?,
        "**" => product(left, right, span)?,
        _ => elementwise(operator, left, right, span)?,
    };
    let ty = match ty {
        Type::Array(element, _) if are_vectors => Type::Vector(Rc::clone(&element)),
        other => other,
    };
    Ok(Typed { value, ty, span })
}

fn range(first: Value, last: Value, span: Span) -> (Value, Type) {
    let length = first.constant().zip(last.constant()).map(|(first, last)| (first..=last).size_hint().0);
    (Support::Range.of([first, last], span), Type::Integer.array(length))
}

/// Whether values of the two types could be equal.
fn are_comparable(left: &Type, right: &Type) -> bool {
    let letters = |ty: &Type| if let Type::String(_) = ty { Type::Character } else { ty.base().clone() };
    match (letters(left), letters(right)) {
        (Type::Tuple(these), Type::Tuple(those)) => pairwise(&these, &those, are_comparable),
        (this, that) => this.common(&that).is_some(),
    }
}

fn equality(operator: &str, left: Typed, right: Typed, span: Span) -> Result<Value> {
    let is_comparable = are_comparable(&left.ty, &right.ty);
    if !is_comparable && !matches!((&left.ty, &right.ty), (Type::Tuple(_), Type::Tuple(_))) {
        return Err(inapplicable(operator, &left, &right, span));
    }
    // Tuples of different types are merely unequal.
    if !is_comparable {
        return Ok(Value::atom("false").after(vec![Action::Discard(left.value), Action::Discard(right.value)]));
    }
    shared_sizes(&left.ty, &right.ty, span)?;
    let is_plain = match (&left.ty, &right.ty) {
        (Type::String(_), Type::String(_)) => true,
        (one, another) => one == another && one.is_scalar() && *one != Type::Real,
    };
    let operands = vec![left.value, right.value];
    Ok(if is_plain { Value::Comparison("==", operands) } else { Value::Support(Support::Equal, operands, span) })
}

fn concatenation(left: Typed, right: Typed, span: Span) -> Result<(Value, Type)> {
    let error = inapplicable("||", &left, &right, span);
    let is_string = [&left, &right].iter().any(|operand| matches!(operand.ty, Type::String(_)));
    let [left, right] = [left, right].map(|operand| match operand.ty.element() {
        Some(_) => operand,
        None => Typed { value: Value::array(vec![operand.value]), ty: operand.ty.array(Some(1)), span: operand.span },
    });
    let is_level =
        |(one, another): &(&Type, &Type)| one.rank() == another.rank() || [one, another].contains(&&&Type::Nothing);
    let elements = left.ty.element().zip(right.ty.element()).filter(is_level);
    let element = elements.and_then(|(one, another)| one.common(another)).ok_or(error)?;
    if is_string {
        let string = Type::String(None);
        return Ok((Support::Join.of([left.promoted(&string)?.value, right.promoted(&string)?.value], span), string));
    }
    let length = left.ty.sizes()[0].zip(right.ty.sizes()[0]).and_then(|(one, another)| one.checked_add(another));
    let is_uniform = left.ty.element() == right.ty.element();
    Ok(evened(Support::Join.of([left.value, right.value], span), element.array(length), is_uniform, span))
}

/// The dot product of two arrays, or the product of two matrices. A scalar stands for an array like the other operand.
fn product(left: Typed, right: Typed, span: Span) -> Result<(Value, Type)> {
    let base = left.ty.base().common(right.ty.base()).filter(Type::is_numeric);
    let (base, support, sizes) = match (base, &left.ty.sizes()[..], &right.ty.sizes()[..]) {
        (Some(base), [_], [_] | []) | (Some(base), [], [_]) => (base, Support::Dot, Vec::new()),
        (Some(base), [rows, _], [_, columns])
        | (Some(base), [rows, columns], [])
        | (Some(base), [], [rows, columns]) => (base, Support::Product, vec![*rows, *columns]),
        (Some(_), [], []) => {
            return Err(inapplicable("**", &left, &right, span).help("the power of a number is written with `^`"));
        }
        _ => return Err(inapplicable("**", &left, &right, span)),
    };
    let zero = if base == Type::Real { Value::Real(0.0) } else { Value::Integer(0) };
    Ok((support.of([left.value, right.value, zero], span), base.with_sizes(&sizes)))
}

fn elementwise(operator: &str, left: Typed, right: Typed, span: Span) -> Result<(Value, Type)> {
    let base = match (operator, left.ty.base().common(right.ty.base())) {
        ("and" | "or" | "xor", Some(Type::Boolean)) | ("<" | ">" | "<=" | ">=", Some(Type::Integer | Type::Real)) => {
            Type::Boolean
        }
        ("+" | "-" | "*" | "/" | "%" | "^", Some(base)) if base.is_numeric() => base,
        _ => return Err(inapplicable(operator, &left, &right, span)),
    };
    let sizes = shared_sizes(&left.ty, &right.ty, span)?;
    let is_plain = [&left.ty, &right.ty].iter().all(|ty| matches!(ty, Type::Integer | Type::Boolean));
    let operands = [left.value, right.value];
    let value = match (operator, is_plain) {
        ("+", true) => Value::Arithmetic("+", operands.into()),
        ("-", true) => Value::Arithmetic("-", operands.into()),
        ("*", true) => Value::Arithmetic("*", operands.into()),
        ("/", true) => Value::Division("/", operands.into(), span),
        ("%", true) => Value::Division("%", operands.into(), span),
        ("<", true) => Value::Comparison("<", operands.into()),
        (">", true) => Value::Comparison(">", operands.into()),
        ("<=", true) => Value::Comparison("=<", operands.into()),
        (">=", true) => Value::Comparison(">=", operands.into()),
        ("and", true) => Value::Connective(",", operands.into()),
        ("or", true) => Value::Connective(";", operands.into()),
        _ => {
            let [left, right] = operands;
            Support::Operate.of([Value::atom(operator), left, right], span)
        }
    };
    Ok((value, base.with_sizes(&sizes)))
}
