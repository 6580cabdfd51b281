//! Dot and caret access.

use super::Expander;
use crate::engine::Exception;
use crate::term::Term;

pub(super) fn expand_head(_: &mut Expander, term: Term) -> Result<Term, Exception> {
    Ok(term)
}

pub(super) fn expand_goal(_: &mut Expander, term: Term) -> Result<Term, Exception> {
    Ok(term)
}
