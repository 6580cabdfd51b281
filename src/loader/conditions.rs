//! Conditional compilation: which branch of each open `:- if` is being read.

use crate::diagnostic::Span;
use crate::engine::{Exception, Formal, Outcome};
use crate::error_number::ErrorNumber;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Taken,
    /// No condition has held yet.
    Searching,
    /// An earlier branch was taken, or the whole `if` lies in a skipped one.
    Past,
}

struct Conditional {
    branch: Branch,
    has_else: bool,
    span: Span,
}

#[derive(Default)]
pub(super) struct Conditions(Vec<Conditional>);

impl Conditions {
    pub fn is_skipping(&self) -> bool {
        self.0.last().is_some_and(|open| open.branch != Branch::Taken)
    }

    /// The place of an `if` that has not ended.
    pub fn unclosed(&self) -> Option<Span> {
        self.0.last().map(|open| open.span)
    }

    pub fn begin(&mut self, span: Span, holds: impl FnOnce() -> Outcome) -> Result<(), Exception> {
        let branch = if self.is_skipping() { Branch::Past } else { Branch::Searching };
        self.0.push(Conditional { branch, has_else: false, span });
        self.next_branch("if", holds)
    }

    /// `elif`, or `else` with a condition that holds. One that raises an error does not.
    pub fn next_branch(&mut self, keyword: &str, holds: impl FnOnce() -> Outcome) -> Result<(), Exception> {
        let open = self.0.last_mut().ok_or_else(|| misplaced(keyword, "has no `:- if`"))?;
        if std::mem::replace(&mut open.has_else, keyword == "else") {
            (open.branch, open.has_else) = (Branch::Past, true);
            return Err(misplaced(keyword, "follows an `:- else`"));
        }
        open.branch = match open.branch {
            Branch::Searching if holds()? => Branch::Taken,
            Branch::Searching => Branch::Searching,
            Branch::Taken | Branch::Past => Branch::Past,
        };
        Ok(())
    }

    pub fn end(&mut self) -> Result<(), Exception> {
        self.0.pop().map(drop).ok_or_else(|| misplaced("endif", "has no `:- if`"))
    }
}

fn misplaced(keyword: &str, fault: &str) -> Exception {
    Exception::from(Formal::Syntax(format!("this `:- {keyword}` {fault}"))).numbered(ErrorNumber::UNEXPECTED_TOKEN)
}
