//! Reads quoted text and its escape sequences.

use std::ops::Range;

use nom::branch::alt;
use nom::bytes::complete::take_while_m_n;
use nom::character::complete::{anychar, char, hex_digit1, line_ending, multispace0, oct_digit1};
use nom::combinator::{map_opt, opt, value, verify};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use super::Conventions;

pub(super) enum Fault {
    Unclosed,
    BadEscape(Range<usize>),
}

/// Reads from an opening quote to its partner. Returns the length read, and the text or its first fault.
pub(super) fn quoted(input: &str, quote: char, conventions: Conventions) -> (usize, Result<String, Fault>) {
    // Two quotes in a row stand for one, except that ECLiPSe sees two strings there, and joins them.
    let doubling = quote != '"' || conventions.doubles_string_quotes;
    let (mut text, mut fault) = (String::new(), None);
    let mut rest = &input[1..];
    loop {
        let Some(stop) = rest.find([quote, '\\']) else { return (input.len(), Err(Fault::Unclosed)) };
        text.push_str(&rest[..stop]);
        rest = &rest[stop..];
        if let Some(after) = rest.strip_prefix(quote) {
            match after.strip_prefix(quote).filter(|_| doubling) {
                Some(after_both) => rest = after_both,
                None => return (input.len() - after.len(), fault.map_or(Ok(text), Err)),
            }
            text.push(quote);
        } else if let Ok((after, letter)) =
            alt(((|at| escape(at, conventions)).map(Some), value(None, continuation))).parse(rest)
        {
            text.extend(letter);
            rest = after;
        } else {
            let start = input.len() - rest.len();
            rest = &rest[1..];
            fault.get_or_insert(Fault::BadEscape(start..start + 1 + rest.chars().next().map_or(0, char::len_utf8)));
        }
    }
}

fn continuation(input: &str) -> IResult<&str, &str> {
    preceded(char('\\'), alt((line_ending, preceded(char('c'), multispace0)))).parse(input)
}

pub(super) fn escape(input: &str, conventions: Conventions) -> IResult<&str, char> {
    let code = |radix| move |digits| u32::from_str_radix(digits, radix).ok().and_then(char::from_u32);
    let exactly = |count, radix| take_while_m_n(count, count, move |letter: char| letter.is_digit(radix));
    // ECLiPSe's octal escape has three digits and no closing backslash; ISO's has any number and one.
    let three_digits = verify(exactly(3, 8), move |_: &str| !conventions.closes_escapes);
    let numeric = alt((
        map_opt(delimited(char('x'), hex_digit1, opt(char('\\'))), code(16)),
        map_opt(preceded(char('u'), exactly(4, 16)), code(16)),
        map_opt(preceded(char('U'), exactly(8, 16)), code(16)),
        map_opt(three_digits, code(8)),
        map_opt(terminated(oct_digit1, char('\\')), code(8)),
        map_opt(verify(oct_digit1, move |_: &str| conventions.has_hex_escapes), code(8)),
    ));
    preceded(char('\\'), alt((numeric, map_opt(anychar, named_escape)))).parse(input)
}

fn named_escape(letter: char) -> Option<char> {
    Some(match letter {
        'a' => '\x07',
        'b' => '\x08',
        'd' => '\x7F',
        'e' => '\x1B',
        'f' => '\x0C',
        'n' => '\n',
        'r' => '\r',
        's' => ' ',
        't' => '\t',
        'v' => '\x0B',
        '\\' | '\'' | '"' | '`' => letter,
        _ => return None,
    })
}
