//! The prompts that start a query, and those that continue one.

use crate::syntax::{TokenKind, is_alphanumeric};
use crate::transcript::looks::{ends_operand, indentation, tokens};

/// Where a prompt says that its query runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Venue<'page> {
    Module(&'page str),
    Gazprea,
    /// `?-`, which names no module.
    Current,
}

#[derive(Clone, Copy)]
pub struct Prompt<'page> {
    pub line: usize,
    pub indentation: &'page str,
    pub venue: Venue<'page>,
    /// The prompt itself, such as `| ?-`.
    pub label: &'page str,
    /// The rest of its line.
    pub text: &'page str,
}

impl<'page> Prompt<'page> {
    pub fn read(line: usize, whole: &'page str) -> Option<Prompt<'page>> {
        let indentation = indentation(whole);
        let rest = &whole[indentation.len()..];
        let (venue, text) = match without_state(rest).strip_prefix("?-") {
            Some(text) => (Venue::Current, text),
            None => {
                let (label, text) = rest.strip_prefix('[')?.split_once("]:")?;
                let name = module_label(label)?;
                (if name == "gazprea" { Venue::Gazprea } else { Venue::Module(name) }, text)
            }
        };
        Some(Prompt { line, indentation, venue, label: &rest[..rest.len() - text.len()], text: text.trim_start() })
    }

    /// Whether it is that of GNU and SICStus Prolog.
    pub fn has_bar(&self) -> bool {
        self.venue == Venue::Current && self.label.contains('|')
    }

    /// Whether, in Markdown's prose, the line is a row of a table or the definition of a link.
    pub fn is_markup(&self) -> bool {
        let is_numbered =
            self.label.trim_end_matches(|it: char| it.is_ascii_digit() || "]:".contains(it)).ends_with(' ');
        match self.venue {
            Venue::Current => self.has_bar() && self.text.trim_end().ends_with('|'),
            _ => !is_numbered && is_link_target(self.text),
        }
    }

    /// A later line of what was typed, without the page's indentation and without its own prompt.
    pub fn continuation<'line>(&self, above: &str, line: &'line str) -> &'line str {
        let text = line.trim_start();
        let sure =
            ["|:", "|   "].iter().find_map(|mark| text.strip_prefix(mark)).filter(|_| self.venue == Venue::Current);
        // Between two operands, the mark is an operator.
        let is_operator = |rest: &str| {
            let starts_operand = |kind| match kind {
                TokenKind::Name(name) => name.starts_with(is_alphanumeric) || matches!(name, "-" | "!" | "\\+"),
                TokenKind::Punctuation(mark) => "([{".contains(mark),
                kind => !matches!(kind, TokenKind::End),
            };
            tokens(above).last().is_none_or(|last| ends_operand(&last))
                && tokens(rest).next().is_none_or(|first| starts_operand(first.kind))
        };
        let marked =
            text.strip_prefix(['|', '>']).filter(|rest| rest.is_empty() || rest.starts_with(char::is_whitespace));
        let marked = || marked.filter(|rest| self.venue != Venue::Gazprea && !is_operator(rest));
        sure.or_else(marked).or_else(|| line.strip_prefix(self.indentation)).unwrap_or(line)
    }
}

/// Without what may stand before `?-`: `[debug]`, the level of a break, the number of the query, and a bar.
fn without_state(mut line: &str) -> &str {
    while let Some((state, rest)) = line.strip_prefix('[').and_then(|rest| rest.split_once(']'))
        && (matches!(state, "debug" | "trace") || state.parse::<u32>().is_ok())
    {
        line = rest.trim_start();
    }
    line.strip_prefix('|').unwrap_or(line.trim_start_matches(|letter: char| letter.is_ascii_digit())).trim_start()
}

/// The module of `eclipse 3`, `m` or `'My module' 1`.
fn module_label(label: &str) -> Option<&str> {
    let unnumbered = label.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let is_numbered = unnumbered.len() < label.len() && unnumbered.ends_with(char::is_whitespace);
    let name = if is_numbered { unnumbered.trim_end() } else { label };
    let is_word = name.starts_with(|first: char| first.is_alphabetic() && !first.is_uppercase())
        && name.chars().all(is_alphanumeric);
    let quoted = name.strip_prefix('\'').and_then(|name| name.strip_suffix('\''));
    quoted.or(is_word.then_some(name))
}

/// What follows `[label]:` in Markdown's definition of a link: an address, and perhaps a title.
fn is_link_target(text: &str) -> bool {
    let mut words = text.split_whitespace();
    words.next().is_some_and(|address| {
        let is_goal = address.ends_with(['.', ',']) || address.contains('(');
        (address.contains("://") && !address.contains(['"', '\'']) || !is_goal)
            && words.next().is_none_or(|title| title.starts_with(['"', '\'', '(']) && !text.trim_end().ends_with('.'))
    })
}
