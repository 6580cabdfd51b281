//! Tokens to statements, by recursive descent.

mod declarations;
mod expressions;

use super::error::{Error, Kind, Result};
use super::lexer::{Lexeme, Token, tokenize};
use super::tree::{Expression, Form, Name, Repetition, Setting, Statement};
use crate::diagnostic::Span;
use crate::nesting::{self, Level};

const TYPE_WORDS: &[&str] = &["boolean", "character", "integer", "real", "string", "struct", "tuple", "vector"];
const OTHER_KEYWORDS: &[&str] = &[
    "and",
    "as",
    "break",
    "by",
    "call",
    "const",
    "continue",
    "else",
    "false",
    "function",
    "if",
    "in",
    "loop",
    "not",
    "or",
    "procedure",
    "return",
    "returns",
    "std_input",
    "std_output",
    "true",
    "typealias",
    "var",
    "while",
    "xor",
];

pub fn parse(text: &str, setting: Setting) -> Result<Vec<Statement<'_>>> {
    let mut parser = Parser { tokens: tokenize(text)?, next: 0, setting, height: 0, is_in_subscript: false };
    let mut statements = Vec::new();
    while parser.peek(0).lexeme != Lexeme::End {
        statements.push(parser.statement()?);
    }
    Ok(statements)
}

struct Parser<'text> {
    tokens: Vec<Token<'text>>,
    next: usize,
    setting: Setting,
    /// The height of the tallest tree among the operands in hand.
    height: usize,
    /// There, `..` parts the bounds of a slice, and is no operator.
    is_in_subscript: bool,
}

/// Tokens.
impl<'text> Parser<'text> {
    fn peek(&self, ahead: usize) -> &Token<'text> {
        &self.tokens[(self.next + ahead).min(self.tokens.len() - 1)]
    }

    fn advance(&mut self) -> Name<'text> {
        let &Token { text, span, .. } = self.peek(0);
        self.next += 1;
        Name { text, span }
    }

    fn is_at(&self, text: &str) -> bool {
        self.peek(0).text == text
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.is_at(text);
        self.next += usize::from(is_there);
        is_there
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    fn expected(&self, wanted: &str) -> Error {
        let token = self.peek(0);
        match token.text {
            "" => Kind::Syntax.at(token.span, format!("expected {wanted} before the end of the text")),
            found => Kind::Syntax.at(token.span, format!("expected {wanted}, found `{found}`")),
        }
    }

    /// From `start` to the end of the last token taken.
    fn since(&self, start: Span) -> Span {
        self.tokens.get(self.next.wrapping_sub(1)).map_or(start, |last| start.to(last.span))
    }

    fn descend(&self) -> Result<Level> {
        nesting::enter().map_err(|_| Error::too_deep(self.peek(0).span))
    }

    fn is_name(&self, ahead: usize) -> bool {
        let Token { lexeme, text, .. } = self.peek(ahead);
        *lexeme == Lexeme::Word && !TYPE_WORDS.contains(text) && !OTHER_KEYWORDS.contains(text)
    }

    fn name(&mut self) -> Result<Name<'text>> {
        if self.is_name(0) { Ok(self.advance()) } else { Err(self.expected("a name")) }
    }

    /// Fields have a name space of their own, so any word will do.
    fn field_name(&mut self) -> Result<Name<'text>> {
        if self.peek(0).lexeme == Lexeme::Word { Ok(self.advance()) } else { Err(self.expected("a field's name")) }
    }

    /// One or more items with commas between them, and then `closer`.
    fn list<T>(&mut self, closer: &str, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        if self.eat(closer) { Ok(items) } else { Err(self.expected(&format!("`,` or `{closer}`"))) }
    }

    /// Any number of items, in round brackets.
    fn bracketed<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.expect("(")?;
        if self.eat(")") { Ok(Vec::new()) } else { self.list(")", item) }
    }

    fn end_statement(&mut self) -> Result<()> {
        if self.eat(";") {
            return Ok(());
        }
        let mut error = self.expected("`;`");
        // The caret goes where the semicolon belongs, which may be on an earlier line than the next token.
        if self.peek(0).lexeme != Lexeme::End {
            let end = self.since(error.span).end;
            error.span = Span::new(end, end);
        }
        Err(if self.is_at(".") { error.help("a Gazprea statement ends in `;`") } else { error })
    }
}

/// Statements.
impl<'text> Parser<'text> {
    fn block(&mut self) -> Result<Vec<Statement<'text>>> {
        self.expect("{")?;
        let mut statements = Vec::new();
        while !self.eat("}") {
            if self.peek(0).lexeme == Lexeme::End {
                return Err(self.expected("`}`"));
            }
            statements.push(self.statement()?);
        }
        Ok(statements)
    }

    fn statement(&mut self) -> Result<Statement<'text>> {
        let _level = self.descend()?;
        let &Token { text, span, .. } = self.peek(0);
        self.height = 0;
        match text {
            "{" => self.block().map(Statement::Block),
            "if" => self.conditional(),
            "loop" => self.repetition(),
            "function" | "procedure" => self.routine(),
            "else" => Err(Kind::Syntax
                .at(span, "this `else` follows no `if`")
                .help("at the prompt, put `else` on the line that ends the first branch")),
            _ => self.ended_statement().map_err(|error| match text {
                "while" => error.help("a loop starts with `loop`, as in `loop while (i < n)`"),
                "for" => error.help("a loop starts with `loop`, as in `loop i in 1..n`"),
                "typedef" => error.help("a type gets another name with `typealias`"),
                _ => error,
            }),
        }
    }

    fn ended_statement(&mut self) -> Result<Statement<'text>> {
        let statement = self.simple_statement()?;
        let may_end = matches!(statement, Statement::Query(_)) && self.peek(0).lexeme == Lexeme::End;
        if may_end { Ok(statement) } else { self.end_statement().map(|()| statement) }
    }

    fn condition(&mut self) -> Result<Expression<'text>> {
        self.expect("(")?;
        let condition = self.expression()?;
        self.expect(")").map(|()| condition)
    }

    fn conditional(&mut self) -> Result<Statement<'text>> {
        self.advance();
        let condition = self.condition()?;
        let then = Box::new(self.statement()?);
        let otherwise = if self.eat("else") { Some(Box::new(self.statement()?)) } else { None };
        Ok(Statement::If(condition, then, otherwise))
    }

    fn repetition(&mut self) -> Result<Statement<'text>> {
        self.advance();
        let header = if self.eat("while") {
            Repetition::TestBefore(self.condition()?)
        } else if self.peek(1).text == "in" {
            Repetition::Over(self.domain()?)
        } else {
            Repetition::Forever
        };
        if matches!(header, Repetition::Over(_)) && self.is_at(",") {
            return Err(Kind::Syntax
                .at(self.peek(0).span, "a loop has one domain")
                .help("put one loop inside another"));
        }
        let body = Box::new(self.statement()?);
        if matches!(header, Repetition::Forever) && self.eat("while") {
            let condition = self.expression()?;
            self.end_statement()?;
            return Ok(Statement::Loop(Repetition::TestAfter(condition), body));
        }
        Ok(Statement::Loop(header, body))
    }

    /// A statement that ends in a semicolon, without it.
    fn simple_statement(&mut self) -> Result<Statement<'text>> {
        match self.peek(0).text {
            "break" => Ok(Statement::Break(self.advance().span)),
            "continue" => Ok(Statement::Continue(self.advance().span)),
            "return" if self.peek(1).text == ";" => Ok(Statement::Return(self.advance().span, None)),
            "return" => Ok(Statement::Return(self.advance().span, Some(self.expression()?))),
            "call" => {
                self.advance();
                self.expression().map(Statement::Call)
            }
            "typealias" => {
                self.advance();
                Ok(Statement::Alias(self.type_name()?, self.name()?))
            }
            "var" | "const" => self.declaration(),
            _ if self.is_at_type() => self.declaration(),
            _ => self.expression_statement(),
        }
    }

    fn expression_statement(&mut self) -> Result<Statement<'text>> {
        let first = self.expression()?;
        if self.eat("->") {
            return self.expect("std_output").map(|()| Statement::Output(first));
        }
        if self.is_at_input() {
            self.next += 3;
            return Ok(Statement::Input(first));
        }
        let targets = match first.form {
            _ if self.eat(",") => std::iter::once(first).chain(self.list("=", Self::expression)?).collect(),
            Form::Call(..) if self.is_at("=") => {
                return Err(Kind::Syntax.at(first.span, "a call cannot be assigned").help("an index goes in `[...]`"));
            }
            _ if self.eat("=") => vec![first],
            _ if self.setting == Setting::Prompt => return Ok(Statement::Query(first)),
            Form::Method(..) => return Ok(Statement::Call(first)),
            Form::Call(..) => return Err(self.expected("`=` or `->`").help("put `call` before a procedure's name")),
            _ => return Err(self.expected("`=` or `->`").help("in a file, a value is printed with `-> std_output;`")),
        };
        Ok(Statement::Assignment(targets, self.expression()?))
    }

    /// The arrow is two tokens, since `x<-1` is a comparison.
    fn is_at_input(&self) -> bool {
        [0, 1, 2].map(|ahead| self.peek(ahead).text) == ["<", "-", "std_input"]
    }
}
