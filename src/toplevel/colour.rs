//! Colour for Prolog text, token by token. It adds escape sequences and changes nothing else.

use std::fmt::Write;

use owo_colors::OwoColorize;
pub use owo_colors::Style;

use crate::syntax::{Conventions, Lexer, Token, TokenKind};

const VARIABLE: Style = Style::new().cyan();
const NUMBER: Style = Style::new().magenta();
const QUOTED: Style = Style::new().green();
const FIELD: Style = Style::new().yellow();
const TAG: Style = Style::new().blue().bold();
const FAULT: Style = Style::new().red();
const PAIRED_BRACKET: Style = Style::new().bold().underline();
pub const COMMENT: Style = Style::new().dimmed();
pub const ADDED: Style = Style::new().green();
pub const REMOVED: Style = Style::new().red();
pub const HEADING: Style = Style::new().bold();
pub const SUCCESS: Style = Style::new().green().bold();
pub const FAILURE: Style = Style::new().red().bold();

/// Whether text gets colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Palette {
    Plain,
    Coloured,
}

impl Palette {
    /// For a stream, given what `NO_COLOR` and `TERM` say.
    pub fn of(stream: &impl std::io::IsTerminal) -> Palette {
        let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        if stream.is_terminal() && !is_refused && !is_dumb_terminal() { Palette::Coloured } else { Palette::Plain }
    }

    pub fn paint(self, text: &str, style: Style) -> String {
        if self == Palette::Coloured { text.style(style).to_string() } else { text.to_owned() }
    }

    /// If the cursor touches a bracket, that bracket and its partner stand out.
    pub fn highlight(self, text: &str, conventions: Conventions, cursor: Option<usize>) -> String {
        if self == Palette::Plain {
            return text.to_owned();
        }
        let tokens: Vec<Token> = Lexer::new(text, 0, conventions).collect();
        let pair = cursor.and_then(|cursor| bracket_pair(&tokens, cursor));
        let (mut coloured, mut end) = (String::new(), 0);
        let mut push = |piece: &str, style: Style| _ = write!(coloured, "{}", piece.style(style));
        let style_of_gap = |gap: &str| if gap.trim().is_empty() { Style::new() } else { COMMENT };
        for (index, token) in tokens.iter().enumerate() {
            let gap = &text[end..token.span.start];
            let is_paired = pair.is_some_and(|pair| pair.contains(&index));
            end = token.span.end;
            push(gap, style_of_gap(gap));
            push(&text[token.span.start..end], if is_paired { PAIRED_BRACKET } else { style_of(&tokens, index) });
        }
        push(&text[end..], style_of_gap(&text[end..]));
        coloured
    }
}

/// Whether `TERM` names a terminal that understands no escape sequences.
pub fn is_dumb_terminal() -> bool {
    std::env::var("TERM").is_ok_and(|name| ["dumb", "cons25", "emacs"].contains(&name.to_lowercase().as_str()))
}

/// The text without the escape sequences that colour it.
pub fn without_colour(text: &str) -> String {
    let mut pieces = text.split("\x1b[");
    let first = pieces.next().unwrap_or_default();
    pieces.fold(first.to_owned(), |plain, piece| {
        let rest = piece.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == ';');
        plain + rest.strip_prefix('m').unwrap_or(piece)
    })
}

fn style_of(tokens: &[Token], index: usize) -> Style {
    let previous = index.checked_sub(1).map(|previous| &tokens[previous].kind);
    let next = tokens.get(index + 1);
    match (previous, &tokens[index].kind, next.map(|next| &next.kind)) {
        (_, TokenKind::Variable(_), _) => VARIABLE,
        (_, TokenKind::Number(_), _) => NUMBER,
        (_, TokenKind::QuotedName(_) | TokenKind::String(_) | TokenKind::BackQuoted(_), _) => QUOTED,
        (_, TokenKind::Unclosed(_), _) => QUOTED,
        (_, TokenKind::Invalid(_), _) => FAULT,
        (_, TokenKind::Name(_), Some(TokenKind::Punctuation('{'))) if next.is_some_and(|next| !next.is_spaced) => TAG,
        (Some(TokenKind::Dot | TokenKind::Name("^" | "=^")), TokenKind::Name(_), _)
        | (Some(TokenKind::Punctuation('{' | ',')), TokenKind::Name(_), Some(TokenKind::Name(":")))
        | (_, TokenKind::Name(_), Some(TokenKind::Name("of"))) => FIELD,
        _ => Style::new(),
    }
}

/// The indices of the bracket just before the cursor, or else under it, and of its partner.
fn bracket_pair(tokens: &[Token], cursor: usize) -> Option<[usize; 2]> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            TokenKind::Punctuation('(') => open.push((index, ')')),
            TokenKind::Punctuation('[') => open.push((index, ']')),
            TokenKind::Punctuation('{') => open.push((index, '}')),
            TokenKind::Punctuation(found) => {
                pairs.extend(open.pop_if(|&mut (_, closer)| closer == found).map(|(opener, _)| [opener, index]));
            }
            _ => {}
        }
    }
    let at = |start: usize| pairs.iter().copied().find(|pair| pair.iter().any(|&end| tokens[end].span.start == start));
    cursor.checked_sub(1).and_then(at).or_else(|| at(cursor))
}
