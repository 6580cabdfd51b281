//! Numbers spelled as the directives of `printf/2` and `format/2` ask. The sign is always left to the caller.

use dashu_base::{Abs, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::engine::Exception;
use crate::syntax::general_float;

/// Past this many decimals, every float has only zeros.
const FLOAT_DECIMALS: usize = 1100;

pub(super) fn in_radix(value: IBig, radix: usize) -> Result<String, Exception> {
    match u8::try_from(radix) {
        Ok(radix @ 2..=36) => Ok(value.unsigned_abs().in_radix(radix).to_string()),
        _ => Err(Exception::domain("radix", radix.min(i32::MAX as usize).into()).note("a radix is from 2 to 36")),
    }
}

/// As C's `%e`, `%f` or `%g`, by the letter.
pub(super) fn float_digits(value: f64, letter: char, decimals: usize) -> String {
    let (value, shown) = (value.abs(), decimals.min(FLOAT_DECIMALS));
    let zeros = "0".repeat(decimals - shown);
    let text = match letter.to_ascii_lowercase() {
        _ if !value.is_finite() => value.to_string().to_lowercase(),
        'f' => format!("{value:.shown$}{zeros}"),
        'g' => general_float(value, decimals),
        _ => {
            let scientific = format!("{value:.shown$e}");
            let (digits, exponent) = scientific.split_once('e').unwrap_or_default();
            format!("{digits}{zeros}e{:+03}", exponent.parse::<i32>().unwrap_or_default())
        }
    };
    if letter.is_uppercase() { text.to_uppercase() } else { text }
}

/// Exactly, with a half rounded away from zero.
pub(super) fn rounded(value: RBig, decimals: usize) -> String {
    let scaled = (value.abs() * UBig::from(10_u8).pow(decimals)).round();
    with_point(&scaled.to_string(), decimals, None)
}

/// Puts a point before the last `decimals` digits, and the separator between each three before it.
pub(super) fn with_point(digits: &str, decimals: usize, separator: Option<char>) -> String {
    let digits = "0".repeat((decimals + 1).saturating_sub(digits.len())) + digits;
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let mut text = String::new();
    for (index, digit) in whole.chars().enumerate() {
        text.extend(separator.filter(|_| index > 0 && (whole.len() - index) % 3 == 0));
        text.push(digit);
    }
    if decimals > 0 {
        text.extend([".", fraction]);
    }
    text
}
