//! Text to tokens. A fault is a token too, so that reading can go on to the end of the clause.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_until, take_while1};
use nom::character::complete::char;
use nom::combinator::recognize;
use nom::multi::many0_count;
use nom::{IResult, Parser};

use super::characters::{is_alphanumeric, is_layout, is_symbol, is_symbol_or_picture, starts_name, starts_variable};
use super::literal::{self, Fault};
use super::numeral::{decimal, numeral};
use super::{Conventions, SyntaxError};
use crate::diagnostic::Span;
use crate::error_number::ErrorNumber;
use crate::term::{Atom, Number};

#[derive(Clone, Debug)]
pub enum TokenKind<'text> {
    /// An atom written without quotes.
    Name(&'text str),
    QuotedName(String),
    Variable(&'text str),
    Number(Number),
    String(String),
    BackQuoted(String),
    /// One of `( ) [ ] { } , |`.
    Punctuation(char),
    /// The dot of `Dict.key`.
    Dot,
    /// The full stop that ends a clause.
    End,
    /// A quote or comment that the text ends inside.
    Unclosed(Box<SyntaxError>),
    Invalid(Box<SyntaxError>),
}

#[derive(Clone, Debug)]
pub struct Token<'text> {
    pub kind: TokenKind<'text>,
    pub span: Span,
    /// Whether layout or a comment comes right before it.
    pub is_spaced: bool,
}

impl TokenKind<'_> {
    pub(super) fn atom(&self) -> Option<Atom> {
        match self {
            TokenKind::Name(name) => Some(Atom::new(name)),
            TokenKind::QuotedName(name) => Some(Atom::new(name)),
            _ => None,
        }
    }
}

pub struct Lexer<'text> {
    text: &'text str,
    offset: usize,
    conventions: Conventions,
    follows_dot: bool,
}

impl<'text> Lexer<'text> {
    pub fn new(text: &'text str, offset: usize, conventions: Conventions) -> Lexer<'text> {
        Lexer { text, offset, conventions, follows_dot: false }
    }

    /// The token that starts `input`, and its length.
    fn token(&self, input: &'text str, first: char, is_spaced: bool) -> (usize, TokenKind<'text>) {
        let run = |class: fn(char) -> bool| take_while1::<_, _, ()>(class)(input).map_or("", |(_, run)| run);
        let word = |kind: fn(&'text str) -> TokenKind<'text>, word: &'text str| (word.len(), kind(word));
        match first {
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' => (1, TokenKind::Punctuation(first)),
            '!' | ';' => word(TokenKind::Name, &input[..1]),
            '\'' => self.quoted(input, first, TokenKind::QuotedName),
            '"' => self.quoted(input, first, TokenKind::String),
            '`' => self.quoted(input, first, TokenKind::BackQuoted),
            '0'..='9' => match if self.follows_dot { decimal(input) } else { numeral(input, self.conventions) } {
                Ok((rest, number)) => (input.len() - rest.len(), TokenKind::Number(number)),
                Err(_) => self.invalid(first),
            },
            '/' if input.starts_with("/*") => (input.len(), self.unclosed("comment", "*/", 2)),
            '.' => match input[1..].chars().next() {
                None | Some('%') => (1, TokenKind::End),
                Some(next) if is_layout(next) => (1, TokenKind::End),
                Some(next) if !is_spaced && (is_alphanumeric(next) || next == '\'') => (1, TokenKind::Dot),
                Some('(') if !is_spaced && self.conventions.has_applications => (1, TokenKind::Dot),
                Some(_) => word(TokenKind::Name, run(is_symbol)),
            },
            _ if starts_name(first) => word(TokenKind::Name, run(is_alphanumeric)),
            _ if starts_variable(first) => word(TokenKind::Variable, run(is_alphanumeric)),
            _ if self.conventions.has_picture_symbols && is_symbol_or_picture(first) => {
                word(TokenKind::Name, run(is_symbol_or_picture))
            }
            _ if is_symbol(first) => word(TokenKind::Name, run(is_symbol)),
            _ => self.invalid(first),
        }
    }

    fn quoted(&self, input: &str, quote: char, kind: fn(String) -> TokenKind<'text>) -> (usize, TokenKind<'text>) {
        match literal::quoted(input, quote, self.conventions) {
            (length, Ok(text)) => (length, kind(text)),
            (length, Err(Fault::Unclosed)) => (length, self.unclosed("quote", &input[..1], 1)),
            (length, Err(Fault::BadEscape(place))) => {
                let span = Span::new(self.offset + place.start, self.offset + place.end);
                let error = SyntaxError::new(
                    ErrorNumber::BAD_ESCAPE,
                    format!("unknown escape sequence `{}`", &input[place]),
                    span,
                );
                (length, TokenKind::Invalid(error.help("a backslash itself is written `\\\\`").into()))
            }
        }
    }

    fn unclosed(&self, what: &str, closer: &str, length: usize) -> TokenKind<'text> {
        let span = Span::new(self.offset, self.offset + length);
        let error = SyntaxError::new(ErrorNumber::UNEXPECTED_END, format!("this {what} is never closed"), span);
        TokenKind::Unclosed(error.help(format!("end it with {closer}")).into())
    }

    fn invalid(&self, letter: char) -> (usize, TokenKind<'text>) {
        let span = Span::new(self.offset, self.offset + letter.len_utf8());
        let error = SyntaxError::new(
            ErrorNumber::UNEXPECTED_TOKEN,
            format!("unexpected character `{}`", letter.escape_debug()),
            span,
        );
        let error = match letter {
            '‘' | '’' | '´' => error.help("this is a curly quote, as slides and word processors have; type '"),
            '“' | '”' | '„' => error.help("this is a curly quote, as slides and word processors have; type \""),
            '–' | '—' | '−' => error.help("this is a dash, as slides and word processors have; type -"),
            _ => error.help("put it inside quotes to use it in an atom or a string"),
        };
        (letter.len_utf8(), TokenKind::Invalid(error.into()))
    }
}

fn layout(input: &str) -> IResult<&str, usize> {
    // Most tokens follow the one before at once, or after one space.
    let is_plain = |byte: &u8| byte.is_ascii_graphic() && !b"%/".contains(byte);
    match input.as_bytes() {
        [first, ..] if is_plain(first) => return Ok((input, 0)),
        [b' ', second, ..] if is_plain(second) => return Ok((&input[1..], 1)),
        _ => {}
    }
    let line_comment = recognize((char('%'), take_till(|letter| letter == '\n')));
    let block_comment = recognize((tag("/*"), take_until("*/"), tag("*/")));
    many0_count(alt((take_while1(is_layout), line_comment, block_comment))).parse(input)
}

impl<'text> Iterator for Lexer<'text> {
    type Item = Token<'text>;

    fn next(&mut self) -> Option<Token<'text>> {
        let (input, gaps) = layout(self.text.get(self.offset..)?).ok()?;
        self.offset = self.text.len() - input.len();
        let is_spaced = gaps > 0;
        let (length, kind) = self.token(input, input.chars().next()?, is_spaced);
        let span = Span::new(self.offset, self.offset + length);
        self.offset = span.end;
        self.follows_dot = matches!(kind, TokenKind::Dot);
        Some(Token { kind, span, is_spaced })
    }
}
