//! Struct and dict literals.

use super::Expander;
use crate::engine::Exception;
use crate::term::Term;

pub(super) fn expand(_: &mut Expander, term: Term) -> Result<Term, Exception> {
    Ok(term)
}
