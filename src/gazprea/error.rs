//! Gazprea's errors, which are the same whether the checker or the running program finds them.

use crate::diagnostic::{Diagnostic, Source, Span, nearest};
use crate::nesting::TooDeep;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Syntax,
    Symbol,
    Type,
    Assign,
    Size,
    Index,
    Math,
    Stride,
}

#[derive(Debug)]
pub struct Error {
    kind: Kind,
    message: String,
    pub span: Span,
    note: Option<String>,
    help: Option<String>,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Kind {
    /// An error whose place is filled in later.
    pub fn error(self, message: impl Into<String>) -> Error {
        self.at(Span::default(), message)
    }

    pub fn at(self, span: Span, message: impl Into<String>) -> Error {
        Error { kind: self, message: message.into(), span, note: None, help: None }
    }
}

impl Error {
    /// Refuses a part of Gazprea by its name, which is a plural.
    pub fn unsupported(span: Span, feature: &str) -> Error {
        Kind::Syntax
            .at(span, format!("{feature} are not supported"))
            .note("reclipse covers Gazprea's structs, and the statements that they lean on")
    }

    pub fn too_deep(span: Span) -> Error {
        Kind::Syntax.at(span, "this is nested too deeply").help("name some of its parts with variables")
    }

    pub fn note(self, note: impl Into<String>) -> Error {
        Error { note: Some(note.into()), ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Error {
        Error { help: Some(help.into()), ..self }
    }

    pub fn did_you_mean<'name>(self, name: &str, candidates: impl IntoIterator<Item = &'name str>) -> Error {
        match nearest(name, candidates) {
            Some(meant) => self.help(format!("did you mean `{meant}`?")),
            None => self,
        }
    }

    pub fn diagnostic(self, source: &Source) -> Diagnostic {
        let line = source.line_of(self.span.start);
        let title = format!("{:?}Error on line {line}: {}", self.kind, self.message);
        let diagnostic = Diagnostic::error(title).at(source, self.span, "");
        let diagnostic = self.note.into_iter().fold(diagnostic, Diagnostic::note);
        self.help.into_iter().fold(diagnostic, Diagnostic::help)
    }
}

impl From<TooDeep> for Error {
    fn from(_: TooDeep) -> Error {
        Error::too_deep(Span::default())
    }
}
