//! Reads numbers: `42`, `1_3`, `2.5e-3`, `1.0Inf`, `0'a`, `16'ff`, `0xff`.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{anychar, char, digit1, one_of};
use nom::combinator::{map_opt, opt, recognize, value, verify};
use nom::sequence::{preceded, separated_pair, terminated};
use nom::{IResult, Parser};

use super::Conventions;
use super::literal::escape;
use crate::term::Number;

/// The number that is all of `text`, which may start with a sign.
pub fn parse_number(text: &str, conventions: Conventions) -> Option<Number> {
    let (rest, (sign, number)) = (opt(one_of("+-")), |input| numeral(input, conventions)).parse(text).ok()?;
    rest.is_empty().then(|| if sign == Some('-') { number.negated() } else { number })
}

pub(super) fn numeral(input: &str, conventions: Conventions) -> IResult<&str, Number> {
    let (rest, number) = decimal(input)?;
    if !rest.starts_with(['\'', '.', '_', 'e', 'E', 'x', 'o', 'b']) {
        return Ok((rest, number));
    }
    let code = |input| character_code(input, conventions);
    alt((code, with_radix, with_prefix, |input| float(input, conventions), rational, decimal)).parse(input)
}

pub(super) fn decimal(input: &str) -> IResult<&str, Number> {
    digits(input, 10)
}

fn digits(input: &str, radix: u32) -> IResult<&str, Number> {
    let convert = |text: &str| match i64::from_str_radix(text, radix) {
        Ok(small) => Some(Number::Int(small)),
        Err(_) => IBig::from_str_radix(text, radix).ok().map(Number::from),
    };
    map_opt(take_while1(|letter: char| letter.is_digit(radix)), convert).parse(input)
}

fn character_code(input: &str, conventions: Conventions) -> IResult<&str, Number> {
    let letter = alt((value('\'', tag("''")), |at| escape(at, conventions), verify(anychar, |&letter| letter != '\\')));
    preceded(tag("0'"), letter).map(|letter| Number::Int(letter as i64)).parse(input)
}

fn with_radix(input: &str) -> IResult<&str, Number> {
    let radix = map_opt(digit1, |text: &str| text.parse().ok().filter(|radix| (2..=36).contains(radix)));
    let (rest, radix) = terminated(radix, char('\'')).parse(input)?;
    digits(rest, radix)
}

fn with_prefix(input: &str) -> IResult<&str, Number> {
    let (rest, radix) = alt((value(16, tag("0x")), value(8, tag("0o")), value(2, tag("0b")))).parse(input)?;
    digits(rest, radix)
}

fn float(input: &str, conventions: Conventions) -> IResult<&str, Number> {
    let exponent = || (one_of("eE"), opt(one_of("+-")), digit1);
    let with_point = recognize((digit1, char('.'), digit1, opt(exponent())));
    let without_point = verify(recognize((digit1, exponent())), |_: &str| conventions.reads_bare_exponents);
    let finite = map_opt(alt((with_point, without_point)), |text: &str| text.parse().ok());
    alt((value(f64::INFINITY, tag("1.0Inf")), value(f64::NAN, tag("1.5NaN")), finite)).map(Number::Float).parse(input)
}

fn rational(input: &str) -> IResult<&str, Number> {
    let convert = |(numerator, denominator): (&str, &str)| {
        let denominator = denominator.parse::<UBig>().ok().filter(|denominator| !denominator.is_zero())?;
        Some(Number::from(RBig::from_parts(numerator.parse().ok()?, denominator)))
    };
    map_opt(separated_pair(digit1, char('_'), digit1), convert).parse(input)
}
