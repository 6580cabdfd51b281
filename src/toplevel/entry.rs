//! Finds where one entry at the prompt ends and the next begins.

use crate::gazprea;
use crate::syntax::{Conventions, Lexer, TokenKind};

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

    /// The text without the layout and the comments that come before its first entry.
    pub fn skip_layout(self, text: &str) -> &str {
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
