//! Tokens to statements, by recursive descent. The parts of Gazprea that are left out are refused here, by name.

mod expressions;

use super::Setting;
use super::error::{Error, Kind, Result};
use super::lexer::{Lexeme, Token, tokenize};
use super::tree::{Declaration, Name, Repetition, Statement, TypeName};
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
const STREAM_WORDS: &[&str] = &["std_input", "std_output", "input_stream", "output_stream", "stream"];

pub fn parse(text: &str, setting: Setting) -> Result<Vec<Statement<'_>>> {
    let mut parser = Parser { tokens: tokenize(text)?, next: 0, setting, height: 0 };
    let mut statements = Vec::new();
    while parser.peek(0).lexeme != Lexeme::End {
        statements.push(if parser.is_at("procedure") { parser.main()? } else { parser.statement()? });
    }
    Ok(statements)
}

struct Parser<'text> {
    tokens: Vec<Token<'text>>,
    next: usize,
    setting: Setting,
    /// The height of the tallest tree among the operands in hand.
    height: usize,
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
            "std_input" => Error::unsupported(token.span, "input streams"),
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
}

/// Statements.
impl<'text> Parser<'text> {
    fn main(&mut self) -> Result<Statement<'text>> {
        let keyword = self.advance();
        if !self.is_at("main") {
            return Err(Error::unsupported(keyword.span, "user procedures other than `main`"));
        }
        let name = self.advance();
        ["(", ")", "returns", "integer"].into_iter().try_for_each(|word| self.expect(word))?;
        Ok(Statement::Main(name, self.block()?))
    }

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
            "function" => Err(Error::unsupported(span, "user functions")),
            "procedure" | "call" => Err(Error::unsupported(span, "user procedures")),
            "else" => Err(Kind::Syntax
                .at(span, "this `else` follows no `if`")
                .help("at the prompt, put `else` on the line that ends the first branch")),
            _ => {
                let statement = self.simple_statement()?;
                let may_end = matches!(statement, Statement::Query(_)) && self.peek(0).lexeme == Lexeme::End;
                if may_end || self.eat(";") { Ok(statement) } else { Err(self.missing_semicolon()) }
            }
        }
    }

    /// The caret goes where the semicolon belongs, which may be on an earlier line than the next token.
    fn missing_semicolon(&self) -> Error {
        let mut error = self.expected("`;`");
        if self.peek(0).lexeme != Lexeme::End {
            let end = self.since(error.span).end;
            error.span = Span::new(end, end);
        }
        if self.is_at(".") { error.help("a Gazprea statement ends in `;`") } else { error }
    }

    fn conditional(&mut self) -> Result<Statement<'text>> {
        self.advance();
        self.expect("(")?;
        let condition = self.expression()?;
        self.expect(")")?;
        let then = Box::new(self.statement()?);
        let otherwise = if self.eat("else") { Some(Box::new(self.statement()?)) } else { None };
        Ok(Statement::If(condition, then, otherwise))
    }

    fn repetition(&mut self) -> Result<Statement<'text>> {
        self.advance();
        let header = if self.eat("while") {
            self.expect("(")?;
            let condition = self.expression()?;
            self.expect(")")?;
            Repetition::TestBefore(condition)
        } else if self.peek(1).text == "in" {
            Repetition::Over(self.domain()?)
        } else {
            Repetition::Forever
        };
        let body = Box::new(self.statement()?);
        if matches!(header, Repetition::Forever) && self.eat("while") {
            let condition = self.expression()?;
            self.expect(";")?;
            return Ok(Statement::Loop(Repetition::TestAfter(condition), body));
        }
        Ok(Statement::Loop(header, body))
    }

    /// A statement that ends in a semicolon, without it.
    fn simple_statement(&mut self) -> Result<Statement<'text>> {
        match self.peek(0).text {
            "break" => Ok(Statement::Break(self.advance().span)),
            "continue" => Ok(Statement::Continue(self.advance().span)),
            "return" => Ok(Statement::Return(self.advance().span, self.expression()?)),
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
        let expression = self.expression()?;
        if self.eat("=") {
            Ok(Statement::Assignment(expression, self.expression()?))
        } else if self.eat("->") {
            self.expect("std_output").map(|()| Statement::Output(expression))
        } else if self.is_at(",") {
            Err(Error::unsupported(self.peek(0).span, "assignments that unpack tuples"))
        } else if self.setting == Setting::Prompt {
            Ok(Statement::Query(expression))
        } else {
            Err(self.expected("`=` or `->`").help("in a file, a value is printed with `-> std_output;`"))
        }
    }

    fn declaration(&mut self) -> Result<Statement<'text>> {
        let is_constant = self.is_at("const");
        let is_qualified = self.eat("const") || self.eat("var");
        let type_name = if self.is_at_type() { Some(self.type_name()?) } else { None };
        match type_name {
            Some(declared) if declared.fields.is_some() && !is_qualified && !self.is_name(0) => {
                Ok(Statement::Struct(declared))
            }
            _ => {
                let name = self.name()?;
                let value = if self.eat("=") { Some(self.expression()?) } else { None };
                Ok(Statement::Declaration(Box::new(Declaration { is_constant, type_name, name, value })))
            }
        }
    }

    /// Whether a type comes next: a type's keyword, or a name that is followed by another, perhaps after sizes.
    fn is_at_type(&self) -> bool {
        if !self.is_name(0) {
            return TYPE_WORDS.contains(&self.peek(0).text);
        }
        let (mut ahead, mut open) = (1, 0_usize);
        loop {
            match self.peek(ahead).text {
                "[" => open += 1,
                "]" if open > 0 => open -= 1,
                "" | ";" => return false,
                _ if open == 0 => return self.is_name(ahead),
                _ => {}
            }
            ahead += 1;
        }
    }

    fn type_name(&mut self) -> Result<TypeName<'text>> {
        let _level = self.descend()?;
        let &Token { text, span, .. } = self.peek(0);
        let (name, fields) = match text {
            "tuple" => return Err(Error::unsupported(span, "tuple variables and types")),
            "vector" => return Err(Error::unsupported(span, "vectors")),
            "struct" => {
                self.advance();
                let name = self.name()?;
                self.expect("(")?;
                (name, Some(self.list(")", Self::field)?))
            }
            _ if self.is_name(0) || TYPE_WORDS.contains(&text) => (self.advance(), None),
            _ => return Err(self.expected("a type")),
        };
        let mut sizes = Vec::new();
        while self.eat("[") {
            sizes.extend(
                self.list("]", |parser| if parser.eat("*") { Ok(None) } else { parser.expression().map(Some) })?,
            );
        }
        Ok(TypeName { name, fields, sizes, span: self.since(span) })
    }

    fn field(&mut self) -> Result<(TypeName<'text>, Name<'text>)> {
        let &Token { text, span, .. } = self.peek(0);
        let forbidden = |what| Kind::Type.at(span, format!("a struct cannot hold a {what}"));
        match text {
            "tuple" => Err(forbidden("tuple").help("declare another struct for these values")),
            _ if STREAM_WORDS.contains(&text) => Err(forbidden("stream")),
            _ => Ok((self.type_name()?, self.field_name()?)),
        }
    }
}
