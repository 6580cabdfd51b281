//! Reads numbers: `42`, `1_3` or `1r3`, `2.5e-3`, `1.0Inf`, `0'a`, `16'ff`, `0xff`.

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
    if conventions.groups_digits
        && let Some(found) = grouped(input, conventions)
    {
        return Ok(found);
    }
    if !rest.starts_with(['\'', '.', '_', 'e', 'E', 'x', 'o', 'b']) {
        return Ok((rest, number));
    }
    let code = |input| character_code(input, conventions);
    let rational = |input| verify(|at| rational(at, '_'), |_| !conventions.groups_digits).parse(input);
    alt((code, with_radix, with_prefix, |input| float(input, conventions), rational, decimal)).parse(input)
}

/// `1r3`, or a number whose digits stand in groups: `1 000`, `0xFF_FF`, or `1_000` with any layout after the `_`.
fn grouped(input: &str, conventions: Conventions) -> Option<(&str, Number)> {
    let (radix, start) = prefix(input).map_or((10, 0), |(rest, radix)| (radix, input.len() - rest.len()));
    let is_digit = |letter: char| letter.is_digit(radix);
    let (mut rest, mut joined, mut groups) = (&input[start..], input[..start].to_owned(), 1);
    loop {
        let after = rest.trim_start_matches(is_digit);
        joined += &rest[..rest.len() - after.len()];
        let next = after.strip_prefix('_').map(str::trim_start).or(after.strip_prefix(' ').filter(|_| radix == 10));
        match next.filter(|next| next.starts_with(is_digit) && after.len() < rest.len()) {
            Some(next) => (rest, groups) = (next, groups + 1),
            None => break rest = after,
        }
    }
    if groups == 1 && !rest.starts_with('r') {
        return None;
    }
    // What may follow the last group is a fraction, an exponent or a denominator.
    let ending = joined.len();
    joined.extend(rest.chars().take_while(|&letter| letter.is_ascii_digit() || ".eE+-r".contains(letter)));
    let (unread, number) =
        alt((with_prefix, |at| rational(at, 'r'), |at| float(at, conventions), decimal)).parse(&joined).ok()?;
    Some((rest.get((joined.len() - unread.len()).checked_sub(ending)?..)?, number.simplified()))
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

fn prefix(input: &str) -> IResult<&str, u32> {
    alt((value(16, tag("0x")), value(8, tag("0o")), value(2, tag("0b")))).parse(input)
}

fn with_prefix(input: &str) -> IResult<&str, Number> {
    let (rest, radix) = prefix(input)?;
    digits(rest, radix)
}

fn float(input: &str, conventions: Conventions) -> IResult<&str, Number> {
    let exponent = || (one_of("eE"), opt(one_of("+-")), digit1);
    let with_point = recognize((digit1, char('.'), digit1, opt(exponent())));
    let without_point = verify(recognize((digit1, exponent())), |_: &str| conventions.reads_bare_exponents);
    let finite = map_opt(alt((with_point, without_point)), |text: &str| text.parse().ok());
    alt((value(f64::INFINITY, tag("1.0Inf")), value(f64::NAN, tag("1.5NaN")), finite)).map(Number::Float).parse(input)
}

fn rational(input: &str, separator: char) -> IResult<&str, Number> {
    let convert = |(numerator, denominator): (&str, &str)| {
        let denominator = denominator.parse::<UBig>().ok().filter(|denominator| !denominator.is_zero())?;
        Some(Number::from(RBig::from_parts(numerator.parse().ok()?, denominator)))
    };
    map_opt(separated_pair(digit1, char(separator), digit1), convert).parse(input)
}
