//! The faulty blocks of a page, which may explain a failure.

use super::answer::is_explanation;
use super::compare::undefined_name;
use super::looks::{defined_names, pieces};
use crate::diagnostic::Source;

/// How many faulty blocks one failure names.
const MOST_NAMED: usize = 3;

#[derive(Default)]
pub struct Flaws {
    all: Vec<Flaw>,
    /// The first of them that no query has come after.
    fresh: usize,
}

/// A block that does not read, or does not load.
struct Flaw {
    /// Those that its clauses begin with, less any that a later block has defined.
    names: Vec<String>,
    note: String,
}

impl Flaws {
    pub fn pass_query(&mut self) {
        self.fresh = self.all.len();
    }

    pub fn add(&mut self, block: &Source, what: &str, messages: &str) {
        let mut lines = messages.lines().skip_while(|line| line.starts_with("warning: ") || is_explanation(line));
        let error = lines.next().unwrap_or_default();
        let place = lines.next().and_then(|line| line.trim().strip_prefix("--> "));
        let place = place.map_or(String::new(), |place| format!(" (at {place})"));
        let note = format!("the block at {}:{} {what}: {error}{place}", block.name(), block.shown_line_of(0));
        // A block that a query has needed early is met again where it stands.
        self.all.retain(|flaw| flaw.note != note);
        self.fresh = self.fresh.min(self.all.len());
        self.all.push(Flaw { names: defined_names(block.text()).map(str::to_owned).collect(), note });
    }

    pub fn mend_with(&mut self, block: &Source) {
        let defined: Vec<&str> = defined_names(block.text()).collect();
        self.all.iter_mut().for_each(|flaw| flaw.names.retain(|name| !defined.contains(&&name[..])));
    }

    /// Notes on the faulty blocks that define a name which the query or its real answer has, or failing those, on a
    /// faulty block right before the query.
    pub fn suspects(&self, query: &str, answer: &[String]) -> Vec<String> {
        let words: Vec<&str> = match answer.iter().find_map(|line| undefined_name(line)) {
            Some(name) => vec![name],
            None => answer.iter().map(String::as_str).chain([query]).flat_map(pieces).collect(),
        };
        let defines_word = |flaw: &&Flaw| flaw.names.iter().any(|name| words.contains(&&name[..]));
        let mut named: Vec<&Flaw> = self.all.iter().rev().filter(defines_word).take(MOST_NAMED).collect();
        if named.is_empty() {
            named.extend(self.all[self.fresh..].last());
        }
        named.into_iter().map(|flaw| flaw.note.clone()).collect()
    }
}
