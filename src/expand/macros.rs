//! User macros.

use super::Expander;
use crate::engine::Exception;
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
