//! What Tab offers.

use super::entry::Notation;
use super::session::Session;

#[derive(Default)]
pub struct Vocabulary(Vec<&'static str>);

impl Vocabulary {
    pub fn of(session: &Session) -> Vocabulary {
        Vocabulary(session.machine.builtins().iter().map(|builtin| builtin.functor().name().name()).collect())
    }

    /// Where the word before the cursor starts, and what may replace it.
    pub fn complete(&self, line: &str, cursor: usize, _: Notation) -> (usize, Vec<String>) {
        let start = line[..cursor].trim_end_matches(crate::syntax::is_alphanumeric).len();
        (
            start,
            self.0.iter().filter(|name| name.starts_with(&line[start..cursor])).map(|&name| name.to_owned()).collect(),
        )
    }
}
