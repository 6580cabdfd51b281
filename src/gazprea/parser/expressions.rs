//! Expressions, by precedence climbing.
//!
//! A path such as `a.b.c` deepens the tree without deepening the parser, so heights are counted as well.

use super::Parser;
use crate::diagnostic::Span;
use crate::gazprea::error::{Error, Kind, Result};
use crate::gazprea::lexer::Lexeme;
use crate::gazprea::tree::{Argument, Domain, Expression, Form, Literal, Name, Operand, SEGMENT};
use crate::nesting;

const UNARY: u8 = 10;
const RANGE: u8 = 11;
/// The most operators in a row. All of a chain's intermediate results are variables of one clause.
const LONGEST_CHAIN: usize = 16_000;

/// How tightly an infix operator binds, and how tightly those in its right operand must.
fn binding(operator: &str) -> Option<(u8, u8)> {
    Some(match operator {
        "||" => (1, 2),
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
        self.enclosed(false)
    }

    fn enclosed(&mut self, is_in_subscript: bool) -> Result<Expression<'text>> {
        let outer = std::mem::replace(&mut self.is_in_subscript, is_in_subscript);
        let expression = self.operation(0);
        self.is_in_subscript = outer;
        expression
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
        let (mut whole, mut operations) = (self.prefixed(loosest)?, Vec::new());
        while let Some((_, tighter)) = binding(self.peek(0).text).filter(|&(own, _)| own >= loosest)
            && !(self.is_at("..") && self.is_in_subscript || self.is_at_input())
        {
            if operations.len() == LONGEST_CHAIN {
                return Err(Error::too_deep(self.peek(0).span));
            }
            operations.push((self.advance().text, self.operation(tighter)?));
        }
        if !operations.is_empty() {
            self.height += operations.len().min(SEGMENT) - 1;
            let start = whole.span;
            whole = self.node(Form::Chain(Box::new(whole), operations), start)?;
        }
        self.height = self.height.max(height_of_siblings);
        Ok(whole)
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
                let (whole, name) = (Box::new(path), self.advance());
                let form = if self.is_at("(") {
                    Form::Method(whole, name, self.arguments()?)
                } else {
                    Form::Field(whole, name)
                };
                path = self.node(form, start)?;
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
                // The `.1` of `pair.1` has been read as a real.
                let Name { text, span } = self.advance();
                let number = Name { text: &text[1..], span: Span::new(span.start + 1, span.end) };
                path = self.node(Form::Field(Box::new(path), number), start)?;
            } else {
                return Ok(path);
            }
        }
    }

    fn subscript(&mut self, array: Operand<'text>) -> Result<Form<'text>> {
        let first = match if self.is_at("..") { None } else { Some(self.enclosed(true)?) } {
            Some(index) if !self.is_at("..") => return Ok(selection(array, index)),
            first => first,
        };
        self.advance();
        let end = if self.is_at("]") { None } else { Some(self.enclosed(true)?) };
        Ok(Form::Slice(array, [first, end].map(|bound| bound.map(Box::new))))
    }

    fn primary(&mut self) -> Result<Expression<'text>> {
        let token = self.peek(0).clone();
        let form = match (token.lexeme, token.text) {
            (Lexeme::Integer, _) | (_, "-") => self.integer()?,
            (Lexeme::Real, _) => self.real()?,
            (Lexeme::Character(letter), _) => self.taking(Form::Literal(Literal::Character(letter))),
            (Lexeme::String(text), _) => self.taking(Form::String(text)),
            (_, word @ ("true" | "false")) => self.taking(Form::Literal(Literal::Boolean(word == "true"))),
            (_, "as") => self.cast()?,
            (_, "stream_state") if self.peek(1).text == "(" => {
                ["stream_state", "(", "std_input", ")"].into_iter().try_for_each(|word| self.expect(word))?;
                Form::StreamState
            }
            (_, "[") => self.array()?,
            (_, "(") => match self.arguments()? {
                mut only if matches!(only[..], [Argument { label: None, .. }]) => only.remove(0).value.form,
                several => Form::Group(several),
            },
            _ if self.is_name(0) && self.peek(1).text == "(" => Form::Call(self.advance(), self.arguments()?),
            _ if self.is_name(0) => Form::Variable(self.advance()),
            (_, "=") if self.next > 0 && binding(self.tokens[self.next - 1].text).is_some() => {
                return Err(self.expected("an expression").help("an assignment is spelt out, as in `x = x + 1`"));
            }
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
            Kind::Literal.at(digits.span, "this integer does not fit 32 bits").help("add `.0` to make it a real")
        })?;
        Ok(Form::Literal(Literal::Integer(value)))
    }

    fn real(&mut self) -> Result<Form<'text>> {
        let Name { text, span } = self.advance();
        let value = text.parse().ok().filter(|value: &f64| value.is_finite());
        Ok(Form::Literal(Literal::Real(value.ok_or_else(|| Kind::Literal.at(span, "this real does not fit 64 bits"))?)))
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
        self.bracketed(Self::argument)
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

/// `array[index]`, which is a slice if the index is a range in brackets.
fn selection<'text>(array: Operand<'text>, index: Expression<'text>) -> Form<'text> {
    match index.form {
        Form::Chain(first, mut operations) if matches!(operations[..], [("..", _)]) => {
            Form::Slice(array, [Some(first), operations.pop().map(|(_, end)| Box::new(end))])
        }
        _ => Form::Index(array, Box::new(index)),
    }
}
