//! A syntax error, and its wording.

use crate::diagnostic::{Diagnostic, Source, Span};
use crate::error_number::ErrorNumber;

#[derive(Clone, Debug, thiserror::Error)]
#[error("syntax error: {message}")]
pub struct SyntaxError {
    pub message: String,
    pub span: Span,
    pub help: Option<String>,
    pub number: ErrorNumber,
}

impl SyntaxError {
    pub(super) fn new(number: ErrorNumber, message: impl Into<String>, span: Span) -> SyntaxError {
        SyntaxError { message: message.into(), span, help: None, number }
    }

    pub(super) fn help(self, help: impl Into<String>) -> SyntaxError {
        SyntaxError { help: Some(help.into()), ..self }
    }

    pub fn diagnostic(&self, source: &Source) -> Diagnostic {
        self.help.iter().fold(Diagnostic::error(self.to_string()).at(source, self.span, ""), Diagnostic::help)
    }
}
