//! When a page and a run mean the same: spacing, order and the numbers of variables do not count, and all else does.

use rustc_hash::FxHashMap;

use crate::database::Module;
use crate::engine::Machine;
use crate::expand::Expander;
use crate::syntax::{Conventions, Lexer, Reader, Token, TokenKind, is_alphanumeric};
use crate::term::{Stored, Term};
use crate::toplevel::answer::Binding;

const NO_BREAK_SPACE: &str = "\u{a0}";

/// A one-to-one pairing of the page's numbered variables with the run's.
#[derive(Default)]
pub struct Renaming {
    forward: FxHashMap<String, String>,
    backward: FxHashMap<String, String>,
}

impl Renaming {
    pub fn are_same_lines(&mut self, shown: &str, actual: &str) -> bool {
        self.are_same(pieces(shown), pieces(actual))
    }

    /// The terms in a message may be spaced in any way.
    pub fn are_same_messages(shown: &str, actual: &str) -> bool {
        let unspaced = |text| pieces(text).filter(|piece| !piece.trim().is_empty());
        Renaming::default().are_same(unspaced(shown), unspaced(actual))
    }

    /// Only sequences that are the same add to the pairing.
    fn are_same<'a>(
        &mut self,
        shown: impl Iterator<Item = &'a str>,
        mut actual: impl Iterator<Item = &'a str>,
    ) -> bool {
        let mut pairs = Vec::new();
        for left in shown {
            match actual.next() {
                Some(right) if is_numbered_variable(left) && is_numbered_variable(right) => pairs.push((left, right)),
                Some(right) if left == right || (left, right) == (NO_BREAK_SPACE, " ") => {}
                _ => return false,
            }
        }
        actual.next().is_none() && pairs.into_iter().all(|(left, right)| self.pair(left, right))
    }

    fn pair(&mut self, shown: &str, actual: &str) -> bool {
        self.forward.entry(shown.to_owned()).or_insert_with(|| actual.to_owned()) == actual
            && self.backward.entry(actual.to_owned()).or_insert_with(|| shown.to_owned()) == shown
    }
}

/// Words, and each other character by itself.
fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let word = text.len() - text.trim_start_matches(is_alphanumeric).len();
        let piece;
        (piece, text) = text.split_at(word.max(text.chars().next()?.len_utf8()));
        Some(piece)
    })
}

/// As `_123`, or `_G123` and `_g123` in older systems.
fn is_numbered_variable(word: &str) -> bool {
    let number = word.strip_prefix('_').map(|rest| rest.strip_prefix(['G', 'g']).unwrap_or(rest));
    number.is_some_and(|number| !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit()))
}

/// The bindings of a solution.
pub struct Found {
    pub bindings: Vec<Binding>,
    /// The list of their values.
    pub values: Stored,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Agreement {
    Same,
    Different,
    Unreadable,
}

impl Found {
    /// Takes the page's bindings as equations, so that `X = Y, Y = 1` says what `X = 1, Y = 1` does.
    pub fn compare(&self, shown: &str, machine: &mut Machine, module: Module) -> Agreement {
        let conventions = machine.database.conventions(module);
        let Some(mut equations) = equations(shown, conventions) else { return Agreement::Unreadable };
        equations.sort_unstable();
        let is_known = |name: &str| self.bindings.iter().any(|binding| binding.name == name);
        if equations.windows(2).any(|pair| pair[0].0 == pair[1].0) || !equations.iter().all(|(name, _)| is_known(name))
        {
            return Agreement::Different;
        }
        if self.is_written_as(&equations) {
            return Agreement::Same;
        }
        machine.with_scratch(|machine| match self.solve(&equations, machine, module) {
            None => Agreement::Unreadable,
            Some(claimed) => {
                let actual = machine.heap.load(&self.values);
                if machine.heap.are_variants(claimed, actual) { Agreement::Same } else { Agreement::Different }
            }
        })
    }

    /// For values that do not read back, such as handles and abbreviated terms.
    fn is_written_as(&self, equations: &[(&str, &str)]) -> bool {
        let mut renaming = Renaming::default();
        self.bindings.iter().all(|Binding { name, value, .. }| {
            equations.iter().any(|&(shown_name, shown)| shown_name == name && renaming.are_same_lines(shown, value))
        })
    }

    /// The list of the values that the equations give to the query's variables.
    fn solve(&self, equations: &[(&str, &str)], machine: &mut Machine, module: Module) -> Option<Term> {
        let names = self.bindings.iter().map(|binding| &binding.name[..]).collect::<Vec<_>>().join(", ");
        let (left, right): (Vec<&str>, Vec<String>) =
            equations.iter().map(|&(name, value)| (name, format!("({value}\n)"))).unzip();
        let text = format!("'$answer'([{names}], [{}], [{}]).", left.join(", "), right.join(", "));
        let parsed = Reader::new(&text, 0).read(&mut machine.heap, machine.database.syntax(module)).ok()??;
        let expanded = Expander::new(machine, module).term(parsed.term).ok()?;
        let [values, left, right] = machine.heap.parts(expanded, "$answer")?;
        machine.unify(left, right).then_some(values)
    }
}

/// Each `Name = Value` that starts a line or follows a comma, outside brackets. `None` if there is anything else.
fn equations(text: &str, conventions: Conventions) -> Option<Vec<(&str, &str)>> {
    let tokens: Vec<Token> = Lexer::new(text, 0, conventions).collect();
    let mut found: Vec<(&str, std::ops::Range<usize>)> = Vec::new();
    let (mut depth, mut previous_end, mut follows_comma) = (0_usize, 0, true);
    for (token, next) in tokens.iter().zip(tokens.iter().skip(1).map(Some).chain([None])) {
        let is_at_start = depth == 0 && (follows_comma || text[previous_end..token.span.start].contains('\n'));
        let equals = next.filter(|next| text[next.span.start..].starts_with('='));
        (previous_end, follows_comma) = (token.span.end, matches!(token.kind, TokenKind::Punctuation(',')));
        match (&token.kind, equals) {
            (TokenKind::Variable(name), Some(equals)) if is_at_start => {
                found.push((name, equals.span.start + 1..equals.span.start + 1));
                continue;
            }
            (TokenKind::Punctuation(','), _) if depth == 0 => continue,
            (TokenKind::Punctuation('(' | '[' | '{'), _) => depth += 1,
            (TokenKind::Punctuation(')' | ']' | '}'), _) => depth = depth.saturating_sub(1),
            _ => {}
        }
        found.last_mut()?.1.end = token.span.end;
    }
    Some(found.into_iter().map(|(name, value)| (name, text[value].trim())).collect())
}
