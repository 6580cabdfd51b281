//! Explains why a term could not be read, and names the usual slips.

use super::{Construct, Operand, Parser};
use crate::diagnostic::Span;
use crate::error_number::ErrorNumber;
use crate::syntax::{Fixity, SyntaxError, Token, TokenKind};

pub(super) const MISSING_FULL_STOP: &str = "a full stop is missing at the end of this clause";

/// The words that begin a directive only with a library, each with its name.
const LIBRARY_DIRECTIVES: [(&str, &str); 3] = [("table", "tabling"), ("record", "record"), ("type", "mercury")];

impl Parser<'_> {
    fn spelling(&self, span: Span) -> &str {
        const LONGEST: usize = 30;
        let text = &self.text[span.start..span.end];
        text.char_indices().nth(LONGEST).map_or(text, |(offset, _)| &text[..offset])
    }

    pub(super) fn missing_term(&self, found: &Token) -> SyntaxError {
        let previous = self.tokens.get(self.next.wrapping_sub(2)).map(|token| &token.kind);
        let error = match found.kind {
            TokenKind::End if found.span.start == found.span.end => {
                SyntaxError::new(ErrorNumber::UNEXPECTED_END, "unexpected end of file", found.span)
            }
            TokenKind::End => SyntaxError::new(ErrorNumber::UNEXPECTED_FULL_STOP, "unexpected full stop", found.span),
            TokenKind::Punctuation(',') => {
                SyntaxError::new(ErrorNumber::UNEXPECTED_COMMA, "unexpected comma", found.span)
            }
            TokenKind::Punctuation(_) => {
                SyntaxError::new(ErrorNumber::UNEXPECTED_BRACKET, "unexpected closing bracket", found.span)
            }
            _ => SyntaxError::new(
                ErrorNumber::UNEXPECTED_TOKEN,
                format!("unexpected `{}`", self.spelling(found.span)),
                found.span,
            ),
        };
        match previous {
            Some(TokenKind::Punctuation(',')) => error.help("remove the comma before it, or write a term between them"),
            _ => error.help("a term is needed here"),
        }
    }

    /// The next token can neither extend `operand` nor close the construct around it.
    pub(super) fn missing_operator(&self, operand: Operand) -> SyntaxError {
        let found = self.peek(0);
        let spelling = self.spelling(found.span);
        if let Some(help) = self.missing_library() {
            return SyntaxError::new(ErrorNumber::OPERATOR_EXPECTED, "postfix/infix operator expected", found.span)
                .help(help);
        }
        let is_infix = |name| self.syntax.operators.get(name, Fixity::Infix).is_some();
        if self.operator_name().is_some_and(is_infix) && !self.follows_line_break() {
            return SyntaxError::new(
                ErrorNumber::BRACKET_NEEDED,
                format!("bracket necessary: `{spelling}` cannot take this left operand"),
                found.span,
            )
            .help("put one of the two operations in brackets");
        }
        match found.kind {
            TokenKind::End | TokenKind::Punctuation(')' | ']' | '}') => self.unbalanced(found),
            TokenKind::Punctuation(',' | '|') => {
                SyntaxError::new(ErrorNumber::LIST_TAIL, format!("unexpected `{spelling}`"), found.span)
                    .help("a list has at most one `|`, before its last term, and nothing else has any")
            }
            _ => self.adjacent_terms(operand, found),
        }
    }

    /// What to add, if all that has been read is the start of such a directive as `:- table p/1`.
    fn missing_library(&self) -> Option<String> {
        let [neck, word] = self.tokens.get(..self.next)? else { return None };
        let is_meant =
            |&&(known, _): &&(&str, &str)| (self.spelling(neck.span), self.spelling(word.span)) == (":-", known);
        let (word, library) = LIBRARY_DIRECTIVES.iter().find(is_meant)?;
        Some(format!("`:- {word}` comes with a library: add the line `:- lib({library}).` before it"))
    }

    /// Of the innermost construct, if that is a bracket.
    fn closer(&self) -> Option<char> {
        match self.innermost.construct {
            Construct::Parentheses | Construct::Arguments(_) | Construct::Function(..) => Some(')'),
            Construct::List | Construct::ListTail | Construct::Subscript(_) => Some(']'),
            Construct::Curly | Construct::Braces(_) => Some('}'),
            _ => None,
        }
    }

    fn still_open(&self, end: usize) -> String {
        let opened = self.spelling(Span::new(self.innermost.start, end)).lines().next().unwrap_or_default();
        format!("`{opened}` is still open")
    }

    fn unbalanced(&self, found: &Token) -> SyntaxError {
        let Some(closer) = self.closer() else {
            return SyntaxError::new(ErrorNumber::UNEXPECTED_BRACKET, "unexpected closing bracket", found.span)
                .help("nothing is open here");
        };
        let error = match found.kind {
            TokenKind::End => SyntaxError::new(
                ErrorNumber::UNEXPECTED_FULL_STOP,
                format!("the clause ends before its `{closer}`"),
                found.span,
            ),
            _ => SyntaxError::new(
                ErrorNumber::UNEXPECTED_BRACKET,
                format!("expected `{closer}`, found `{}`", self.spelling(found.span)),
                found.span,
            ),
        };
        error.help(self.still_open(found.span.start))
    }

    fn adjacent_terms(&self, operand: Operand, found: &Token) -> SyntaxError {
        let end = self.previous_end();
        let previous = &self.tokens[self.next - 1];
        let name = self.spelling(previous.span);
        let error = SyntaxError::new(ErrorNumber::OPERATOR_EXPECTED, "postfix/infix operator expected", found.span);
        let is_name = matches!(previous.kind, TokenKind::Name(_) | TokenKind::QuotedName(_));
        let is_variable = matches!(previous.kind, TokenKind::Variable(_));
        let starts_line = self.text[..found.span.start].ends_with('\n');
        match found.kind {
            _ if self.follows_line_break() && matches!(self.innermost.construct, Construct::Clause) => {
                let help = if starts_line { MISSING_FULL_STOP } else { "a comma or a full stop is missing here" };
                SyntaxError { span: Span::new(end, end), ..error }.help(help)
            }
            _ if starts_line && self.closer().is_some() => SyntaxError { span: Span::new(end, end), ..error }
                .help(format!("{}, or a comma is missing here", self.still_open(end))),
            TokenKind::Punctuation(bracket @ ('(' | '{'))
                if found.is_spaced && (is_name || is_variable && bracket == '{') =>
            {
                SyntaxError::new(
                    ErrorNumber::SPACE_BEFORE_BRACKET,
                    format!("space between `{name}` and `{bracket}`"),
                    Span::new(end, found.span.start),
                )
                .help(format!("remove the space: `{name}{bracket}`"))
            }
            TokenKind::Punctuation('(') if is_variable => error.help(format!(
                "`{name}` is a variable: start a name with a small letter, or call a goal with `call({name}, ...)`"
            )),
            TokenKind::Dot if operand.term.is_compound() || is_name => {
                error.help("a full stop needs a space after it; a dot that selects needs a record on its left")
            }
            TokenKind::Name("in") if matches!(self.peek(1).kind, TokenKind::Punctuation('[')) => {
                error.help("`member(X, List)` gives each element of a list")
            }
            TokenKind::Name("in") => error.help("the operator `in` comes with `:- use_module(library(clpfd)).`"),
            _ => error.help("is a comma or an operator missing before it?"),
        }
    }

    fn follows_line_break(&self) -> bool {
        self.text[self.previous_end()..self.peek(0).span.start].contains('\n')
    }
}
