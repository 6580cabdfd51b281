//! The types of operations. Those on integers and booleans become Prolog's own; the rest call the run-time support.

use super::expressions::part_of;
use super::{Checker, Typed};
use crate::diagnostic::Span;
use crate::gazprea::error::{Error, Kind, Result};
use crate::gazprea::program::Value;
use crate::gazprea::runtime::unequal_sizes;
use crate::gazprea::tree::{Expression, Form};
use crate::gazprea::types::Type;

fn inapplicable(operator: &str, left: &Typed, right: &Typed, span: Span) -> Error {
    let error = Kind::Type.at(span, format!("`{operator}` does not apply to `{}` and `{}`", left.ty, right.ty));
    match (&left.ty, &right.ty) {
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
            let mut error = unequal_sizes(one, another);
            error.span = span;
            return Err(error);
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
        let with =
            |operator, value, constant| Value::Support("operate", vec![Value::atom(operator), value, constant], span);
        let value = match (operator, &ty, ty.base()) {
            ("not", Type::Boolean, _) => negation(value),
            ("not", _, Type::Boolean) => with("xor", value, Value::atom("true")),
            ("+", _, Type::Integer | Type::Real) => value,
            ("-", Type::Integer, _) => Value::Arithmetic("-", vec![Value::Integer(0), value]),
            ("-", _, Type::Integer | Type::Real) => with("*", value, Value::Integer(-1)),
            _ => return Err(Kind::Type.at(span, format!("`{operator}` does not apply to `{ty}`"))),
        };
        Ok((value, ty))
    }

    pub(super) fn binary(
        &mut self,
        operator: &str,
        left: &Expression,
        right: &Expression,
        span: Span,
    ) -> Result<(Value, Type)> {
        match operator {
            ".." => self.range(left, right, span),
            "by" => {
                let array = self.complete_expression(left)?;
                let ty = part_of(&array)?;
                Ok((Value::Support("stride", vec![array.value, self.integer(right)?], right.span), ty))
            }
            "==" | "!=" => {
                let (left, right) = self.operands(left, right)?;
                let equality = self.equality(operator, left, right, span)?;
                Ok((if operator == "==" { equality } else { negation(equality) }, Type::Boolean))
            }
            _ => {
                let (left, right) = self.operands(left, right)?;
                match operator {
                    "||" => self.concatenation(left, right, span),
                    "**" => product(left, right, span),
                    _ => elementwise(operator, left, right, span),
                }
            }
        }
    }

    /// A bare literal is of the same struct as the other operand.
    fn operands(&mut self, left: &Expression, right: &Expression) -> Result<(Typed, Typed)> {
        if matches!(left.form, Form::Group(_)) {
            let right = self.expression(right, None)?;
            return Ok((self.expression(left, Some(&right.ty))?, right));
        }
        let left = self.expression(left, None)?;
        let right = self.expression(right, Some(&left.ty))?;
        Ok((left, right))
    }

    fn range(&mut self, first: &Expression, last: &Expression, span: Span) -> Result<(Value, Type)> {
        let (first, last) = (self.integer(first)?, self.integer(last)?);
        let length = first.constant().zip(last.constant()).map(|(first, last)| (first..=last).size_hint().0);
        Ok((Value::Support("range", vec![first, last], span), Type::Integer.array(length)))
    }

    fn equality(&mut self, operator: &str, left: Typed, right: Typed, span: Span) -> Result<Value> {
        let string = Type::String(None);
        let is_text = |ty: &Type| ty.promotes_to(&string);
        if is_text(&left.ty) && is_text(&right.ty) && left.ty.rank() + right.ty.rank() < 2 {
            let texts = vec![self.promote(left, &string)?.value, self.promote(right, &string)?.value];
            return Ok(Value::Comparison("==", texts));
        }
        let (left, right) = (self.spelled_out(left)?, self.spelled_out(right)?);
        let base = left.ty.base().common(right.ty.base()).ok_or_else(|| inapplicable(operator, &left, &right, span))?;
        let is_plain = shared_sizes(&left.ty, &right.ty, span)?.is_empty() && base.is_scalar() && base != Type::Real;
        let operands = vec![left.value, right.value];
        Ok(if is_plain { Value::Comparison("==", operands) } else { Value::Support("equal", operands, span) })
    }

    /// A string as an array of characters, and anything else as it is.
    fn spelled_out(&mut self, operand: Typed) -> Result<Typed> {
        if matches!(operand.ty, Type::String(_)) { self.as_array(operand) } else { Ok(operand) }
    }

    fn concatenation(&mut self, left: Typed, right: Typed, span: Span) -> Result<(Value, Type)> {
        let error = inapplicable("||", &left, &right, span);
        let is_string = [&left, &right].iter().any(|operand| matches!(operand.ty, Type::String(_)));
        let [left, right] = [left, right].map(|operand| match operand.ty.element() {
            Some(_) => operand,
            None => {
                Typed { value: Value::array(vec![operand.value]), ty: operand.ty.array(Some(1)), span: operand.span }
            }
        });
        let elements = left.ty.element().zip(right.ty.element());
        let element = elements.and_then(|(one, another)| one.common(another)).ok_or(error)?;
        if is_string {
            let string = Type::String(None);
            let texts = vec![self.promote(left, &string)?.value, self.promote(right, &string)?.value];
            return Ok((Value::Support("join", texts, span), string));
        }
        let length = left.ty.sizes()[0].zip(right.ty.sizes()[0]).and_then(|(one, another)| one.checked_add(another));
        let is_uniform = left.ty.element() == right.ty.element();
        self.evened(
            Value::Support("join", vec![left.value, right.value], span),
            element.array(length),
            is_uniform,
            span,
        )
    }
}

/// The dot product of two arrays, or the product of two matrices.
fn product(left: Typed, right: Typed, span: Span) -> Result<(Value, Type)> {
    let base = left.ty.base().common(right.ty.base()).filter(Type::is_numeric);
    let (base, sizes) = match (base, &left.ty.sizes()[..], &right.ty.sizes()[..]) {
        (Some(base), [_], [_]) => (base, Vec::new()),
        (Some(base), [rows, _], [_, columns]) => (base, vec![*rows, *columns]),
        _ => return Err(inapplicable("**", &left, &right, span).help("the power of a number is written with `^`")),
    };
    let zero = if base == Type::Real { Value::Real(0.0) } else { Value::Integer(0) };
    let support = if sizes.is_empty() { "dot" } else { "product" };
    Ok((Value::Support(support, vec![left.value, right.value, zero], span), base.with_sizes(&sizes)))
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
    let mut operands = vec![left.value, right.value];
    let value = match (operator, is_plain) {
        ("+", true) => Value::Arithmetic("+", operands),
        ("-", true) => Value::Arithmetic("-", operands),
        ("*", true) => Value::Arithmetic("*", operands),
        ("<", true) => Value::Comparison("<", operands),
        (">", true) => Value::Comparison(">", operands),
        ("<=", true) => Value::Comparison("=<", operands),
        (">=", true) => Value::Comparison(">=", operands),
        ("and", true) => Value::Connective(",", operands),
        ("or", true) => Value::Connective(";", operands),
        _ => {
            operands.insert(0, Value::atom(operator));
            Value::Support("operate", operands, span)
        }
    };
    Ok((value, base.with_sizes(&sizes)))
}
