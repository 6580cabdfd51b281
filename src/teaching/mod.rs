//! Explaining, showing, help and tracing.

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] = &[];

/// Adds to the error for an undefined procedure what may have been meant.
pub fn explain_undefined(
    _: &mut crate::engine::Machine,
    _: crate::database::ProcedureId,
    error: crate::engine::Exception,
) -> crate::engine::Exception {
    error
}

/// The goal to run for an expanded query: itself, or its tracing while the tracer is on.
pub fn traced_query(
    _: &mut crate::engine::Machine,
    goal: crate::term::Term,
    _: crate::database::Module,
) -> crate::term::Term {
    goal
}

/// An answer as the flag `print_structs` wants it: with `named`, structs become braces for the writer.
pub fn presented(
    _: &mut crate::engine::Machine,
    term: crate::term::Term,
    _: crate::database::Module,
) -> crate::term::Term {
    term
}
