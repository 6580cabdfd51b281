//! Gazprea's errors, which are the same whether the checker or the running program finds them.

use crate::diagnostic::{Diagnostic, Source, Span, nearest};
use crate::nesting::TooDeep;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Syntax,
    Symbol,
    Type,
    Assign,
    Aliasing,
    Call,
    Definition,
    Global,
    Literal,
    Main,
    Return,
    Statement,
    Size,
    Index,
    Math,
    Stride,
}

#[derive(Debug)]
pub struct Error {
    pub kind: Kind,
    pub message: String,
    pub span: Span,
    /// As `n = 0`.
    pub values: Vec<String>,
    note: Option<String>,
    help: Option<String>,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Kind {
    /// Its name in the specification.
    pub fn class(self) -> String {
        format!("{self:?}Error")
    }

    /// An error whose place is filled in later.
    pub fn error(self, message: impl Into<String>) -> Error {
        self.at(Span::default(), message)
    }

    pub fn at(self, span: Span, message: impl Into<String>) -> Error {
        Error { kind: self, message: message.into(), span, values: Vec::new(), note: None, help: None }
    }
}

impl Error {
    pub fn at(self, span: Span) -> Error {
        Error { span, ..self }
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

    pub fn title(&self, source: &Source) -> String {
        format!("{} on line {}: {}", self.kind.class(), source.line_of(self.span.start), self.message)
    }

    pub fn diagnostic(self, source: &Source) -> Diagnostic {
        let diagnostic = Diagnostic::error(self.title(source)).at(source, self.span, "");
        let diagnostic = self.values.into_iter().fold(diagnostic, Diagnostic::value);
        let diagnostic = self.note.into_iter().fold(diagnostic, Diagnostic::note);
        self.help.into_iter().fold(diagnostic, Diagnostic::help)
    }
}

impl From<TooDeep> for Error {
    fn from(_: TooDeep) -> Error {
        Error::too_deep(Span::default())
    }
}
