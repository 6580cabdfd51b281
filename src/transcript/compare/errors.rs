//! Compares errors: ECLiPSe's by their first line, and those of other systems by their kind.

use super::handles::without_addresses;
use super::text::{ELLIPSIS, Renaming, is_variable};
use crate::error_number::ErrorNumber;
use crate::transcript::looks::pieces;

/// A kind of error: how other systems say it, in lower case, and the errors here that are of that kind.
struct Kind(&'static [&'static str], &'static [ErrorNumber]);

/// A text is of the first kind that fits.
const KINDS: &[Kind] = &[
    Kind(
        &["unknown procedure", "undefined procedure", "existence_error(procedure", "existence error in user:"],
        &[ErrorNumber::UNDEFINED_PROCEDURE],
    ),
    Kind(&["uninstantiated argument", "uninstantiation"], &[ErrorNumber::TYPE]),
    Kind(&["not sufficiently instantiated", "instantiation"], &[ErrorNumber::INSTANTIATION]),
    Kind(
        &["type error", "type_error", "evaluable", "is not a function"],
        &[ErrorNumber::TYPE, ErrorNumber::NUMBER_EXPECTED, ErrorNumber::UNDEFINED_EXPRESSION],
    ),
    Kind(&["domain error", "domain_error", "cannot represent", "representation"], &[ErrorNumber::RANGE]),
    Kind(
        &["evaluation error", "evaluation_error", "zero_divisor", "by zero", "arithmetic: "],
        &[ErrorNumber::ARITHMETIC],
    ),
    Kind(
        &["permission"],
        &[
            ErrorNumber::GENERAL,
            ErrorNumber::NOT_DYNAMIC,
            ErrorNumber::ALREADY_DEFINED,
            ErrorNumber::SYSTEM_PREDICATE,
            ErrorNumber::PROCEDURE_REDEFINITION,
            ErrorNumber::STREAM_MODE,
            ErrorNumber::PAST_END,
        ],
    ),
    Kind(
        &["does not exist", "existence"],
        &[ErrorNumber::NO_SUCH_OBJECT, ErrorNumber::NO_SUCH_FILE, ErrorNumber::SYSTEM, ErrorNumber::NOT_A_STREAM],
    ),
    Kind(&["stack", "resource", "memory"], &[ErrorNumber::MEMORY]),
];
const SYNTAX: &[&str] = &["syntax error", "syntax_error"];
const THROWN: &[&str] = &["unhandled exception", "unknown message", "uncaught exception:", "throw(", "caught:"];

/// The terms in a message may be spaced in any way.
pub fn are_same_messages(shown: &str, actual: &str) -> bool {
    let (shown, actual) = (without_addresses(shown), without_addresses(actual));
    let (shown, actual) = (unspaced(&shown), unspaced(&actual));
    Renaming::default().are_same(&shown, &actual) || names_operation(&shown, &actual)
}

fn unspaced(text: &str) -> Vec<&str> {
    pieces(text).filter(|piece| !piece.trim().is_empty()).collect()
}

/// ECLiPSe blames the one operation, as a predicate with a result: `+(X, 1, _7)` for our `Y is X + 1`.
fn names_operation(shown: &[&str], actual: &[&str]) -> bool {
    let Some(wording) = shown.iter().position(|&piece| piece == "in").map(|index| index + 1) else { return false };
    let (Some(goal), [call @ .., ",", result, ")"]) = (actual.strip_prefix(&shown[..wording]), &shown[wording..])
    else {
        return false;
    };
    let Some(bracket) = call.iter().position(|&piece| piece == "(").filter(|_| is_variable(result)) else {
        return false;
    };
    let (name, operands) = (&call[..bracket], &call[bracket + 1..]);
    let mut depth = 0_i64;
    let comma = operands.iter().position(|&piece| {
        depth += i64::from(matches!(piece, "(" | "[")) - i64::from(matches!(piece, ")" | "]"));
        piece == "," && depth == 0
    });
    let as_operator = match comma {
        Some(comma) => [&operands[..comma], name, &operands[comma + 1..]].concat(),
        None => [name, operands].concat(),
    };
    let is_arithmetic = goal.iter().any(|piece| matches!(*piece, "is" | "<" | ">" | "="));
    let is_in_goal =
        |form: &Vec<&str>| goal.windows(form.len().max(1)).any(|part| Renaming::default().are_same(form, part));
    is_arithmetic && [as_operator, [call, &[")"]].concat()].iter().any(is_in_goal)
}

/// Whether another system's message tells of the error whose first line is `actual`.
pub fn is_error_of_kind(shown: &str, actual: &str) -> bool {
    let lower = shown.to_lowercase();
    let says = |phrases: &[&str]| phrases.iter().any(|phrase| lower.contains(phrase));
    if is_our_wording(shown) {
        return are_same_messages(shown.trim(), actual);
    }
    if let Some(ball) = actual.strip_prefix(&format!("{} in throw(", ErrorNumber::UNCAUGHT)) {
        let (ball, words) = (unspaced(ball.strip_suffix(')').unwrap_or(ball)), unspaced(shown));
        let is_error_term = ball.first() == Some(&"error");
        return (says(THROWN) || is_error_term)
            && words.windows(ball.len().max(1)).any(|part| Renaming::default().are_same(part, &ball));
    }
    if says(SYNTAX) {
        return actual.starts_with(SYNTAX[0]) || actual.starts_with(&ErrorNumber::BAD_FORMAT.to_string());
    }
    let kind = KINDS.iter().find(|Kind(phrases, _)| says(phrases));
    let is_of = |Kind(_, numbers): &Kind| numbers.iter().any(|number| actual.starts_with(&number.to_string()));
    // Dots may stand for the kind.
    kind.map_or_else(|| shown.trim_start().trim_start_matches("error(").starts_with(ELLIPSIS), is_of)
}

/// As `type error in atom_length(1, N)`; SICStus has a capital there, and SWI-Prolog a colon.
fn is_our_wording(shown: &str) -> bool {
    let rests = ErrorNumber::known().filter_map(|number| shown.trim().strip_prefix(number.wording()?));
    rests.into_iter().any(|rest| rest.starts_with(' ') && rest.contains('('))
}

/// Whether a text says which kind of error it is about.
pub fn names_foreign_kind(text: &str) -> bool {
    let lower = text.to_lowercase();
    KINDS.iter().flat_map(|Kind(phrases, _)| *phrases).chain(SYNTAX).any(|phrase| lower.contains(phrase))
}

/// Whether a line starts as one of our errors does.
pub fn names_an_error(line: &str) -> bool {
    let mut wordings = ErrorNumber::known().filter_map(ErrorNumber::wording).chain([SYNTAX[0]]);
    wordings.any(|wording| line.trim_start().starts_with(wording))
}

/// The name of the predicate, if a line tells of a call to one that is undefined.
pub fn undefined_name(line: &str) -> Option<&str> {
    pieces(line.split_once(ErrorNumber::UNDEFINED_PROCEDURE.wording()?)?.1.trim_start()).next()
}
