//! User macros.

use super::Expander;
use crate::database::Module;
use crate::engine::{Exception, Machine};
use crate::term::Term;

pub(super) fn expand_term(_: &mut Expander, term: Term) -> Result<Term, Exception> {
    Ok(term)
}

pub(super) fn expand_goal(_: &mut Expander, term: Term) -> Result<Term, Exception> {
    Ok(term)
}

pub(super) fn expand_clause(_: &mut Expander, clause: Term) -> Result<Vec<Term>, Exception> {
    Ok(vec![clause])
}

/// The term as `print/1` and the toplevel show it, after the `portray/3` declarations visible in the module.
pub fn portray(_: &mut Machine, term: Term, _module: Module) -> Result<Term, Exception> {
    Ok(term)
}

pub fn declare(
    _: &mut Machine,
    _: Term,
    _module: Module,
    _home: Module,
    _is_exported: bool,
) -> Result<bool, Exception> {
    Ok(false)
}

pub fn erase_module(_: &mut Machine, _: Module) {}
