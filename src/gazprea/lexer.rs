//! Text to tokens. Keywords are words like any other; the parser tells them apart.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_until, take_while, take_while_m_n, take_while1};
use nom::character::complete::{char, digit1, none_of, one_of, satisfy};
use nom::combinator::{map_opt, not, opt, recognize};
use nom::multi::{many0, many0_count};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::error::{Error, Kind, Result};
use crate::diagnostic::Span;

/// A symbol comes before any that it starts with.
const SYMBOLS: &[&str] = &[
    "->", "..", "==", "!=", "<=", ">=", "||", "**", "(", ")", "[", "]", "{", "}", ",", ";", ":", ".", "=", "<", ">",
    "+", "-", "*", "/", "%", "^", "|",
];

pub const ESCAPES: &[(char, char)] = &[
    ('0', '\0'),
    ('a', '\x07'),
    ('b', '\x08'),
    ('t', '\t'),
    ('n', '\n'),
    ('r', '\r'),
    ('"', '"'),
    ('\'', '\''),
    ('\\', '\\'),
];

#[derive(Clone, Debug, PartialEq)]
pub enum Lexeme {
    Word,
    Symbol,
    Integer,
    Real,
    Character(char),
    String(String),
    End,
}

#[derive(Clone, Debug)]
pub struct Token<'text> {
    pub lexeme: Lexeme,
    pub text: &'text str,
    pub span: Span,
}

/// All the tokens, the last being [`Lexeme::End`]. An error that more text could mend reaches the end of the text.
pub fn tokenize(text: &str) -> Result<Vec<Token<'_>>> {
    let (mut tokens, mut rest) = (Vec::<Token>::new(), text);
    loop {
        rest = layout(rest).map_or(rest, |(after, _)| after);
        let start = text.len() - rest.len();
        if rest.is_empty() {
            let end = tokens.last().map_or(0, |last| last.span.end);
            tokens.push(Token { lexeme: Lexeme::End, text: "", span: Span::new(end, text.len() + 1) });
            return Ok(tokens);
        }
        if rest.starts_with("/*") {
            return Err(Kind::Syntax.at(Span::new(start, text.len() + 1), "this comment has no closing `*/`"));
        }
        let (after, lexeme) = lexeme(rest).map_err(|_| unreadable(rest, start))?;
        let span = Span::new(start, text.len() - after.len());
        tokens.push(Token { lexeme, text: &text[span.start..span.end], span });
        rest = after;
    }
}

fn layout(text: &str) -> IResult<&str, usize> {
    let line_comment = preceded(tag("//"), take_till(|letter| letter == '\n'));
    let block_comment = delimited(tag("/*"), take_until("*/"), tag("*/"));
    many0_count(alt((take_while1(char::is_whitespace), line_comment, block_comment))).parse(text)
}

fn lexeme(text: &str) -> IResult<&str, Lexeme> {
    let word = (
        satisfy(|first| first.is_alphabetic() || first == '_'),
        take_while(|letter: char| letter.is_alphanumeric() || letter == '_'),
    );
    alt((
        word.map(|_| Lexeme::Word),
        real.map(|_| Lexeme::Real),
        digit1.map(|_| Lexeme::Integer),
        delimited(char('\''), letter("'\\\n"), char('\'')).map(Lexeme::Character),
        delimited(char('"'), many0(letter("\"\\\n")), char('"'))
            .map(|letters| Lexeme::String(String::from_iter(letters))),
        symbol,
    ))
    .parse(text)
}

/// `4.2`, `42.`, `.42` or `42e6`; the `1` of `1..10` is none.
pub fn real(text: &str) -> IResult<&str, &str> {
    let exponent = || (one_of("eE"), opt(one_of("+-")), digit1);
    alt((
        // At the end of the text, nom's `digit0` makes `recognize` drop the digits.
        recognize((digit1, char('.'), not(char('.')), opt(digit1), opt(exponent()))),
        recognize((char('.'), digit1, opt(exponent()))),
        recognize((digit1, exponent())),
    ))
    .parse(text)
}

fn symbol(text: &str) -> IResult<&str, Lexeme> {
    let longest = SYMBOLS.iter().find(|symbol| text.starts_with(**symbol)).unwrap_or(&SYMBOLS[0]);
    tag(*longest).map(|_| Lexeme::Symbol).parse(text)
}

/// A character inside quotes: an escape, or any but the `special` ones.
fn letter(special: &'static str) -> impl Fn(&str) -> IResult<&str, char> {
    move |text| {
        let digits = take_while_m_n(1, 2, |digit: char| digit.is_ascii_hexdigit());
        let coded = map_opt(preceded(char('x'), digits), |digits| u8::from_str_radix(digits, 16).ok().map(char::from));
        let named = map_opt(none_of(""), |name| ESCAPES.iter().find(|escape| escape.0 == name).map(|escape| escape.1));
        alt((preceded(char('\\'), alt((coded, named))), none_of(special))).parse(text)
    }
}

fn unreadable(rest: &str, start: usize) -> Error {
    let first = rest.chars().next().unwrap_or_default();
    let error = |message: &str| Kind::Syntax.at(Span::new(start, start + first.len_utf8()), message);
    let escapes = r#"the escapes are \0 \a \b \t \n \r \" \' \\ and \xHH"#;
    match first {
        '\'' => error("expected one character between single quotes").note(escapes).help("a string has double quotes"),
        '"' => error("this string has an unknown escape, or does not end on its line").note(escapes),
        '“' | '”' | '‘' | '’' => error("this is a curly quote").help("type a straight one: \" or '"),
        '!' => error("unexpected `!`").help("negation is spelled `not`"),
        '&' => error("unexpected `&`").help("conjunction is spelled `and`"),
        _ => error(&format!("unexpected `{}`", first.escape_debug())),
    }
}

/// Whether a block is still open. An error inside one is reported when it is closed, so that the rest of the block
/// is not taken for entries of its own.
pub fn has_open_brace(text: &str) -> bool {
    let count = |tokens: &[Token], brace| tokens.iter().filter(|token| token.text == brace).count();
    tokenize(text).is_ok_and(|tokens| count(&tokens, "{") > count(&tokens, "}"))
}
