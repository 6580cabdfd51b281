//! What a piece of text looks like, judged by its tokens alone: a sentence, a clause, a binding, an unfinished term.

use crate::syntax::{Conventions, Lexer, Token, TokenKind, is_alphanumeric};

/// Operators that are spelt as words, so that a line which ends in one goes on.
const OPERATOR_WORDS: &[&str] = &["is", "mod", "rem", "div", "xor", "do", "not", "once", "of", "in", "ins", "dynamic"];

pub fn tokens(text: &str) -> Lexer<'_> {
    Lexer::new(text, 0, Conventions::ECLIPSE)
}

pub fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

/// A line up to the end of its last token.
pub fn without_comment(line: &str) -> &str {
    &line[..tokens(line).last().map_or(0, |last| last.span.end)]
}

/// By how much a token changes the depth of brackets.
pub fn nesting(token: &Token) -> isize {
    match token.kind {
        TokenKind::Punctuation('(' | '[' | '{') => 1,
        TokenKind::Punctuation(')' | ']' | '}') => -1,
        _ => 0,
    }
}

pub fn ends_operand(token: &Token) -> bool {
    match token.kind {
        TokenKind::Name(name) => {
            name.starts_with(is_alphanumeric) && !OPERATOR_WORDS.contains(&name) || matches!(name, "!" | "...")
        }
        TokenKind::Punctuation(_) => nesting(token) < 0,
        TokenKind::Dot | TokenKind::End | TokenKind::Unclosed(_) => false,
        _ => true,
    }
}

/// Whether a term could end where the text does.
pub fn is_whole_term(text: &str) -> bool {
    tokens(text).map(|token| nesting(&token)).sum::<isize>() <= 0
        && tokens(text).last().is_some_and(|last| ends_operand(&last))
}

/// The variable of a line that starts `Name =`.
pub fn bound_name(line: &str) -> Option<&str> {
    let mut kinds = tokens(line).map(|token| token.kind);
    match (kinds.next()?, kinds.next()?) {
        (TokenKind::Variable(name), TokenKind::Name(equals)) if equals.starts_with('=') => Some(name),
        _ => None,
    }
}

/// Whether two operands stand side by side, as words do in a sentence and never in a term without word operators.
pub fn is_wordy(line: &str) -> bool {
    let is_word = |token: &Token| match token.kind {
        TokenKind::Name(word) | TokenKind::Variable(word) => word.starts_with(char::is_alphabetic),
        _ => false,
    };
    let all: Vec<Token> = tokens(line).collect();
    all.windows(2).any(|pair| pair[1].is_spaced && pair.iter().all(ends_operand) && is_word(&pair[1]))
}

/// Whether a line starts as a clause or a directive does.
pub fn starts_clause(line: &str) -> bool {
    let mut all = tokens(line);
    let (Some(first), second) = (all.next(), all.next()) else { return false };
    match (first.kind, second) {
        (TokenKind::Name(":-"), _) => true,
        (TokenKind::Name(name), _) if !name.starts_with(char::is_alphabetic) => false,
        (TokenKind::Name(_) | TokenKind::QuotedName(_), Some(second)) => match second.kind {
            TokenKind::Punctuation('(' | '{') => !second.is_spaced,
            kind => matches!(kind, TokenKind::End | TokenKind::Name(":-" | "-->" | "?-" | "=>")),
        },
        _ => false,
    }
}

/// The names that a text's clauses begin with.
pub fn defined_names(text: &str) -> impl Iterator<Item = &str> {
    let heads = text.lines().filter(|line| starts_clause(line));
    heads.filter_map(|line| pieces(line.trim_start()).next()).filter(|name| *name != ":")
}

pub fn ends_clause(line: &str) -> bool {
    tokens(line).last().is_some_and(|last| matches!(last.kind, TokenKind::End))
}

/// The text of each token of each clause.
pub fn clauses(text: &str) -> Vec<Vec<&str>> {
    let all: Vec<Token> = tokens(text).collect();
    let clauses = all.split_inclusive(|token| matches!(token.kind, TokenKind::End));
    clauses.map(|clause| clause.iter().map(|token| &text[token.span.start..token.span.end]).collect()).collect()
}

/// The text of a comment that starts as those of other languages do, or with an arrow.
pub fn foreign_comment(text: &str) -> Option<&str> {
    ["# ", "// ", "==>", "=>", "-->", "->", "⇒", "→"].iter().find_map(|opener| text.trim_start().strip_prefix(opener))
}

/// Words, and each other character by itself.
pub fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let word = text.len() - text.trim_start_matches(is_alphanumeric).len();
        let piece;
        (piece, text) = text.split_at(word.max(text.chars().next()?.len_utf8()));
        Some(piece)
    })
}
