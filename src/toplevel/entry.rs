//! Finds where one entry at the prompt ends and the next begins.

use crate::gazprea;
use crate::syntax::{Conventions, Lexer, TokenKind, is_alphanumeric};

pub const END_OF_CLAUSES: &str = "end_of_file.";
pub const CONTROL_D: char = '\u{4}';

/// What the prompt reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Prolog(Conventions),
    Gazprea,
}

impl Notation {
    /// Gazprea's tokens are close enough to ECLiPSe's for colour and completion.
    pub fn conventions(self) -> Conventions {
        if let Notation::Prolog(conventions) = self { conventions } else { Conventions::ECLIPSE }
    }

    /// The text without the layout, the comments and any pasted prompt that come before its first entry.
    pub fn skip_layout(self, text: &str) -> &str {
        let text = self.skip_comments(text);
        after_pasted_prompt(text).map_or(text, |rest| self.skip_comments(rest))
    }

    fn skip_comments(self, text: &str) -> &str {
        match self {
            Notation::Prolog(conventions) => {
                Lexer::new(text, 0, conventions).next().map_or("", |first| &text[first.span.start..])
            }
            Notation::Gazprea => text.trim_start(),
        }
    }

    /// Whether the text stops between two entries.
    pub fn is_complete(self, text: &str) -> bool {
        match self {
            Notation::Prolog(conventions) => {
                Lexer::new(text, 0, conventions).last().is_none_or(|last| matches!(last.kind, TokenKind::End))
            }
            Notation::Gazprea => text.trim().is_empty() || gazprea::is_complete(text),
        }
    }

    /// What an unfinished text needs next, in words; `None` if it is complete.
    pub fn awaited(self, text: &str) -> Option<String> {
        let text = Some(self.skip_layout(text)).filter(|text| !self.is_complete(text))?;
        let mut closers = Vec::new();
        for token in Lexer::new(text, 0, self.conventions()) {
            match token.kind {
                TokenKind::Punctuation('(') => closers.push(')'),
                TokenKind::Punctuation('[') => closers.push(']'),
                TokenKind::Punctuation('{') => closers.push('}'),
                TokenKind::Punctuation(found) => _ = closers.pop_if(|closer| *closer == found),
                TokenKind::End if self != Notation::Gazprea => closers.clear(),
                TokenKind::Unclosed(_) => {
                    let quote = text[token.span.start..].chars().next().filter(|&first| first != '/');
                    return Some(
                        quote.map_or("the comment's closing */".to_owned(), |it| format!("a closing quote {it}")),
                    );
                }
                _ => {}
            }
        }
        let is_hidden = text.trim_end().lines().last().is_some_and(|line| line.contains('%') && line.ends_with('.'));
        let end = match self {
            Notation::Gazprea => "a semicolon",
            _ if is_hidden => "a full stop, since % has begun a comment",
            _ => "a full stop",
        };
        Some(closers.last().map_or(end.to_owned(), |closer| format!("a closing bracket {closer}")))
    }

    /// The length of the text's first entry, which takes further lines from `read_line` as it needs them.
    /// If they run out, the entry is the unfinished rest.
    pub fn take_entry<E>(
        self,
        text: &mut String,
        mut read_line: impl FnMut() -> Result<Option<String>, E>,
    ) -> Result<usize, E> {
        let mut scanned = 0;
        loop {
            if let Some(end) = self.entry_end(text, &mut scanned) {
                return Ok(end);
            }
            match read_line()? {
                Some(line) => text.push_str(&line),
                None => return Ok(self.unfinished_end(text, scanned)),
            }
        }
    }

    /// Moves `scanned` to the last token, where the search can go on once the text has grown.
    fn entry_end(self, text: &str, scanned: &mut usize) -> Option<usize> {
        let Notation::Prolog(conventions) = self else {
            let line_ends = text.match_indices('\n').map(|(newline, _)| newline + 1);
            let end = line_ends.filter(|end| end > scanned).find(|&end| gazprea::is_complete(&text[..end]));
            *scanned = text.len();
            return end.filter(|&end| !text[..end].trim().is_empty());
        };
        for token in Lexer::new(text, *scanned, conventions) {
            match token.kind {
                TokenKind::End => return Some(token.span.end),
                _ if token.is_spaced => *scanned = token.span.start,
                _ => {}
            }
        }
        None
    }

    /// A quote that never closes spoils one query, and not those on the lines after it.
    fn unfinished_end(self, text: &str, scanned: usize) -> usize {
        let Notation::Prolog(conventions) = self else { return text.len() };
        Lexer::new(text, scanned, conventions)
            .find(|token| matches!(token.kind, TokenKind::Unclosed(_)) && !text[token.span.start..].starts_with("/*"))
            .and_then(|quote| Some(quote.span.start + text[quote.span.start..].find(".\n")? + 1))
            .unwrap_or(text.len())
    }
}

/// Whether a line, or an entry, ends the clauses that follow `[user].`
pub fn ends_clauses(text: &str) -> bool {
    let text = text.split('%').next().unwrap_or_default().trim();
    text == END_OF_CLAUSES || text == "^D" || text.starts_with(CONTROL_D)
}

/// What follows `[eclipse 1]:`, `| ?-`, `2 ?-` or `[debug] ?-`. A plain `?-` is an operator, and is read as one.
fn after_pasted_prompt(text: &str) -> Option<&str> {
    let is_number = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    let line = text.lines().next()?;
    let numbered = line.split_once("]:").filter(|(label, _)| {
        let parts = label.strip_prefix('[').and_then(|label| label.split_once(' '));
        parts.is_some_and(|(module, number)| module.chars().all(is_alphanumeric) && is_number(number))
    });
    let asking = line.split_once("?-").filter(|(label, _)| {
        !label.is_empty()
            && label.split_whitespace().all(|it| is_number(it) || matches!(it, "|" | "[debug]" | "[trace]"))
    });
    numbered.or(asking).map(|(_, rest)| &text[line.len() - rest.len()..])
}

/// The words that are a whole entry without a full stop, when they have a line to themselves. One that ends in `(`
/// takes an argument.
#[derive(Clone, Copy)]
pub struct Commands(pub &'static [&'static str]);

impl Commands {
    pub const NONE: Commands = Commands(&[]);
    pub const OF_PROMPT: Commands = Commands(&["help", "help(", "halt", "quit", "exit", "tutorial"]);

    pub fn has(self, line: &str) -> bool {
        let line = line.trim();
        let takes_argument = |start: &str| {
            let argument = line.strip_prefix(start).and_then(|rest| rest.strip_suffix(')'));
            start.ends_with('(') && argument.is_some_and(|argument| !argument.contains(['(', ')', '\n']))
        };
        self.0.iter().any(|&command| takes_argument(command) || command == line && !command.ends_with('('))
    }
}
