//! How atoms, strings and numbers are written.

use std::borrow::Cow;
use std::fmt::Write;

use super::Conventions;
use super::characters::{is_alphanumeric, is_symbol, is_symbol_or_picture, starts_name};
use crate::term::Number;

pub(super) fn is_word(name: &str) -> bool {
    name.starts_with(starts_name) && name.chars().all(is_alphanumeric)
}

/// An atom's name, in quotes if it could not be read back without.
pub fn quoted_atom(name: &str, conventions: Conventions) -> Cow<'_, str> {
    let is_symbolic = if conventions.has_picture_symbols { is_symbol_or_picture } else { is_symbol };
    let is_plain = match name {
        "" | "." => false,
        "[]" | "{}" | "!" | ";" => true,
        "|" => conventions.writes_bare_punctuation,
        _ => is_word(name) || name.chars().all(is_symbolic) && !name.starts_with("/*"),
    };
    if is_plain { name.into() } else { in_quotes(name, '\'', conventions).into() }
}

pub fn quoted_string(text: &str, conventions: Conventions) -> String {
    in_quotes(text, '"', conventions)
}

pub(super) fn in_quotes(text: &str, quote: char, conventions: Conventions) -> String {
    let mut quoted = String::with_capacity(text.len() + 2);
    quoted.push(quote);
    for letter in text.chars() {
        match letter {
            '\x07'..='\r' => quoted.extend(['\\', b"abtnvfr"[letter as usize - 7] as char]),
            _ if letter == quote || letter == '\\' => quoted.extend(['\\', letter]),
            _ if letter.is_control() && conventions.has_hex_escapes => _ = write!(quoted, "\\x{:X}\\", letter as u32),
            _ if letter.is_control() => {
                let closer = if conventions.closes_escapes { "\\" } else { "" };
                let _ = write!(quoted, "\\{:03o}{closer}", letter as u32);
            }
            _ => quoted.push(letter),
        }
    }
    quoted.push(quote);
    quoted
}

/// A number as the base's `writeq/1` writes it.
pub fn number_text(number: &Number) -> String {
    number_text_in(number, Conventions::ECLIPSE)
}

pub fn number_text_in(number: &Number, conventions: Conventions) -> String {
    match number {
        Number::Int(value) => value.to_string(),
        Number::Big(value) => value.to_string(),
        Number::Rational(value) => {
            let separator = if conventions.groups_digits { 'r' } else { '_' };
            format!("{}{separator}{}", value.numerator(), value.denominator())
        }
        Number::Float(value) => float_text(*value, true, conventions),
    }
}

/// Fifteen digits; if `is_exact`, seventeen where fifteen would not read back.
pub fn float_text(value: f64, is_exact: bool, conventions: Conventions) -> String {
    if value.is_nan() {
        return "1.5NaN".into();
    }
    if value.is_infinite() {
        return if value < 0.0 { "-1.0Inf" } else { "1.0Inf" }.into();
    }
    let text = match general_float(value, 15) {
        _ if conventions.writes_shortest_floats => shortest_float(value),
        rounded if is_exact && rounded.parse() != Ok(value) => general_float(value, 17),
        rounded => rounded,
    };
    let text = text.replace("e-0", "e-");
    match text.split_once('e') {
        Some((digits, exponent)) if !conventions.writes_bare_exponents && !digits.contains('.') => {
            format!("{digits}.0e{exponent}")
        }
        None if !text.contains('.') => text + ".0",
        _ => text,
    }
}

fn shortest_float(value: f64) -> String {
    match value.abs() {
        1e15.. => format!("{value:e}").replace('e', "e+"),
        0.0 | 1e-4.. => value.to_string(),
        _ => format!("{value:e}"),
    }
}

/// A finite float as C's `%.*g` writes it.
pub fn general_float(value: f64, significant_digits: usize) -> String {
    /// No float has more significant digits than this.
    const MOST_DIGITS: usize = 800;
    let decimals = significant_digits.clamp(1, MOST_DIGITS) - 1;
    let scientific = format!("{value:.decimals$e}");
    let Some((digits, exponent)) = scientific.split_once('e') else { return scientific.to_lowercase() };
    let exponent: isize = exponent.parse().unwrap_or_default();
    let trimmed = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }.to_owned()
    };
    match decimals.checked_add_signed(-exponent).filter(|_| exponent >= -4) {
        Some(decimals) => trimmed(&format!("{value:.decimals$}")),
        None => format!("{}e{exponent:+03}", trimmed(digits)),
    }
}
