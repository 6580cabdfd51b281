//! Expressions, by precedence climbing.
//!
//! A chain such as `a + b + c` deepens the tree without deepening the parser, so heights are counted as well.

use super::Parser;
use crate::diagnostic::Span;
use crate::gazprea::error::{Error, Kind, Result};
use crate::gazprea::lexer::Lexeme;
use crate::gazprea::tree::{Argument, Domain, Expression, Form, Literal, Operand};
use crate::nesting;

const UNARY: u8 = 10;
const RANGE: u8 = 11;

/// How tightly an infix operator binds, and how tightly those in its right operand must.
fn binding(operator: &str) -> Option<(u8, u8)> {
    Some(match operator {
        "||" => (1, 1),
        "or" | "xor" => (2, 3),
        "and" => (3, 4),
        "==" | "!=" => (4, 5),
        "<" | ">" | "<=" | ">=" => (5, 6),
        "by" => (6, 7),
        "+" | "-" => (7, 8),
        "*" | "/" | "%" | "**" => (8, 9),
        "^" => (9, 9),
        ".." => (RANGE, RANGE + 1),
        _ => return None,
    })
}

impl<'text> Parser<'text> {
    pub(super) fn expression(&mut self) -> Result<Expression<'text>> {
        self.operation(0)
    }

    pub(super) fn domain(&mut self) -> Result<Domain<'text>> {
        let name = self.name()?;
        self.expect("in")?;
        Ok(Domain { name, values: self.expression()? })
    }

    /// An expression whose infix operators bind at least as tightly as `loosest`.
    fn operation(&mut self, loosest: u8) -> Result<Expression<'text>> {
        let _level = self.descend()?;
        let height_of_siblings = std::mem::take(&mut self.height);
        let start = self.peek(0).span;
        let mut left = self.prefixed(loosest)?;
        while let Some((_, tighter)) = binding(self.peek(0).text).filter(|&(own, _)| own >= loosest)
            && !(self.is_at("..") && self.peek(1).text == "]")
        {
            let operator = self.advance().text;
            let right = self.operation(tighter)?;
            left = self.node(Form::Binary(operator, Box::new(left), Box::new(right)), start)?;
        }
        self.height = self.height.max(height_of_siblings);
        Ok(left)
    }

    fn node(&mut self, form: Form<'text>, start: Span) -> Result<Expression<'text>> {
        self.height += 1;
        let span = self.since(start);
        if self.height > nesting::LIMIT / 2 { Err(Error::too_deep(span)) } else { Ok(Expression { form, span }) }
    }

    /// A minus sign belongs to the digits after it, so that `-3..3` starts at -3.
    fn prefixed(&mut self, loosest: u8) -> Result<Expression<'text>> {
        let is_negative_number = self.is_at("-") && self.peek(1).lexeme == Lexeme::Integer;
        if is_negative_number || !matches!(self.peek(0).text, "+" | "-" | "not") {
            return self.path();
        }
        let operator = self.advance();
        let operand = self.operation(loosest.max(UNARY))?;
        self.node(Form::Unary(operator.text, Box::new(operand)), operator.span)
    }

    /// A primary expression, and the fields and indices after it.
    fn path(&mut self) -> Result<Expression<'text>> {
        let start = self.peek(0).span;
        let mut path = self.primary()?;
        loop {
            if self.is_at(".") && self.peek(1).lexeme == Lexeme::Word {
                self.advance();
                let field = self.field_name()?;
                path = self.node(Form::Field(Box::new(path), field), start)?;
            } else if self.eat("[") {
                let mut is_open = true;
                while is_open {
                    let form = self.subscript(Box::new(path))?;
                    is_open = self.eat(",");
                    if !is_open {
                        self.expect("]")?;
                    }
                    path = self.node(form, start)?;
                }
            } else if self.peek(0).lexeme == Lexeme::Real && self.peek(0).text.starts_with('.') {
                return Err(Error::unsupported(self.peek(0).span, "tuples and their numbered fields"));
            } else {
                return Ok(path);
            }
        }
    }

    fn subscript(&mut self, array: Operand<'text>) -> Result<Form<'text>> {
        if self.eat("..") {
            let end = if self.is_at("]") { None } else { Some(Box::new(self.expression()?)) };
            return Ok(Form::Slice(array, [None, end]));
        }
        Ok(match self.expression()? {
            first if self.eat("..") => Form::Slice(array, [Some(Box::new(first)), None]),
            Expression { form: Form::Binary("..", first, end), .. } => Form::Slice(array, [Some(first), Some(end)]),
            index => Form::Index(array, Box::new(index)),
        })
    }

    fn primary(&mut self) -> Result<Expression<'text>> {
        let token = self.peek(0).clone();
        let form = match (token.lexeme, token.text) {
            (Lexeme::Integer, _) | (_, "-") => self.integer()?,
            (Lexeme::Real, text) => self.taking(Form::Literal(Literal::Real(text))),
            (Lexeme::Character(letter), _) => self.taking(Form::Literal(Literal::Character(letter))),
            (Lexeme::String(text), _) => self.taking(Form::String(text)),
            (_, word @ ("true" | "false")) => self.taking(Form::Literal(Literal::Boolean(word == "true"))),
            (_, "as") => self.cast()?,
            (_, "[") => self.array()?,
            (_, "(") => match self.arguments()? {
                mut only if matches!(only[..], [Argument { label: None, .. }]) => only.remove(0).value.form,
                several => Form::Group(several),
            },
            _ if self.is_name(0) && self.peek(1).text == "(" => Form::Call(self.advance(), self.arguments()?),
            _ if self.is_name(0) => Form::Variable(self.advance()),
            _ => return Err(self.expected("an expression")),
        };
        self.node(form, token.span)
    }

    fn taking(&mut self, form: Form<'text>) -> Form<'text> {
        self.advance();
        form
    }

    fn integer(&mut self) -> Result<Form<'text>> {
        let sign = if self.eat("-") { "-" } else { "" };
        let digits = self.advance();
        let value = format!("{sign}{}", digits.text).parse().map_err(|_| {
            Kind::Syntax.at(digits.span, "this integer does not fit 32 bits").help("add `.0` to make it a real")
        })?;
        Ok(Form::Literal(Literal::Integer(value)))
    }

    fn cast(&mut self) -> Result<Form<'text>> {
        self.advance();
        self.expect("<")?;
        let target = self.type_name()?;
        self.expect(">")?;
        self.expect("(")?;
        let operand = self.expression()?;
        self.expect(")")?;
        Ok(Form::Cast(Box::new(target), Box::new(operand)))
    }

    fn array(&mut self) -> Result<Form<'text>> {
        self.advance();
        if self.eat("]") {
            return Ok(Form::Array(Vec::new()));
        }
        if self.peek(1).text != "in" {
            return self.list("]", Self::expression).map(Form::Array);
        }
        let domains = self.list("|", Self::domain)?;
        if let Some(third) = domains.get(2) {
            return Err(Kind::Syntax.at(third.name.span, "a generator has one or two domains"));
        }
        let element = self.expression()?;
        self.expect("]")?;
        Ok(Form::Generator(domains, Box::new(element)))
    }

    fn arguments(&mut self) -> Result<Vec<Argument<'text>>> {
        self.expect("(")?;
        if self.eat(")") { Ok(Vec::new()) } else { self.list(")", Self::argument) }
    }

    fn argument(&mut self) -> Result<Argument<'text>> {
        let label = if self.peek(1).text == ":" { Some(self.field_name()?) } else { None };
        if label.is_some() {
            self.advance();
        }
        let value = self.expression()?;
        if self.is_at("=") {
            return Err(self.expected("`,` or `)`").help("a field gets its value with `:`, and `==` compares"));
        }
        Ok(Argument { label, value })
    }
}
