//! Compares lines of text, which agree but for their variables, their handles and what a toplevel has cut.

use rustc_hash::FxHashMap;

use super::handles::without_addresses;
use crate::transcript::looks::pieces;

pub const ELLIPSIS: &str = "...";
const NO_BREAK_SPACE: &str = "\u{a0}";

/// A one-to-one pairing of the page's variables with the run's.
#[derive(Default)]
pub struct Renaming {
    forward: FxHashMap<String, String>,
    backward: FxHashMap<String, String>,
    /// Whether only a number may stand for a number, as in an answer, where a name means the query's variable.
    is_strict: bool,
}

impl Renaming {
    pub fn strict() -> Renaming {
        Renaming { is_strict: true, ..Renaming::default() }
    }

    pub fn are_same_lines(&mut self, shown: &str, actual: &str) -> bool {
        let (shown, actual) = (without_addresses(shown), without_addresses(actual));
        self.are_same(&pieces(&shown).collect::<Vec<_>>(), &pieces(&actual).collect::<Vec<_>>())
    }

    /// Only sequences that are the same add to the pairing.
    pub(super) fn are_same(&mut self, mut shown: &[&str], mut actual: &[&str]) -> bool {
        let (mut pairs, mut previous) = (Vec::new(), "");
        while let ([left, shown_rest @ ..], [right, actual_rest @ ..]) = (shown, actual) {
            if let [".", ".", ".", after @ ..] = shown
                && matches!((previous, after.first()), ("," | "|" | "(" | "[", Some(&(")" | "]" | "}"))))
                && !self.is_strict
            {
                (shown, actual) = (after, from_closing_bracket(actual));
                continue;
            }
            if (*left, *right, shown_rest.first()) == ("|", ",", Some(&".")) && !self.is_strict {
                // SWI-Prolog cuts a list as `[1, 2|...]`.
            } else if self.may_pair(left, right) {
                pairs.push((*left, *right));
            } else if left != right && (*left, *right) != (NO_BREAK_SPACE, " ") {
                return false;
            }
            previous = if left.trim().is_empty() { previous } else { left };
            (shown, actual) = (shown_rest, actual_rest);
        }
        shown.is_empty() && actual.is_empty() && pairs.into_iter().all(|(left, right)| self.pair(left, right))
    }

    fn may_pair(&self, shown: &str, actual: &str) -> bool {
        match (is_numbered(shown), is_numbered(actual)) {
            (true, true) => true,
            _ if self.is_strict => false,
            (false, false) => shown == "_" && is_variable(actual),
            _ => is_variable(shown) && is_variable(actual),
        }
    }

    fn pair(&mut self, shown: &str, actual: &str) -> bool {
        shown == "_"
            || self.forward.entry(shown.to_owned()).or_insert_with(|| actual.to_owned()) == actual
                && self.backward.entry(actual.to_owned()).or_insert_with(|| shown.to_owned()) == shown
    }
}

/// What is left once the innermost open bracket is about to close.
fn from_closing_bracket<'a, 'text>(pieces: &'a [&'text str]) -> &'a [&'text str] {
    let mut depth = 0_i64;
    let end = pieces.iter().position(|piece| {
        depth += i64::from(matches!(*piece, "(" | "[" | "{")) - i64::from(matches!(*piece, ")" | "]" | "}"));
        depth < 0
    });
    &pieces[end.unwrap_or(pieces.len())..]
}

pub(super) fn is_variable(word: &str) -> bool {
    word.starts_with(|first: char| first == '_' || first.is_uppercase())
}

/// As `_123`, or `_G123` and `_g123` in older systems.
fn is_numbered(word: &str) -> bool {
    let number = word.strip_prefix('_').map(|rest| rest.strip_prefix(['G', 'g']).unwrap_or(rest));
    number.is_some_and(|number| !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit()))
}
