//! What about a page's programs may explain a failure: a block that is faulty, or one that comes too late.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::answer::is_explanation;
use super::looks::{pieces, starts_clause};
use super::page::Page;
use crate::diagnostic::Source;
use crate::error_number::ErrorNumber;

/// How many faulty blocks one failure names.
const MOST_NAMED: usize = 3;

#[derive(Default)]
pub struct Flaws {
    all: Vec<Flaw>,
    /// The first of them that no query has come after.
    fresh: usize,
    /// For each name, the lines of all the blocks that define it. Only a failure needs them.
    definitions: OnceCell<FxHashMap<String, Vec<usize>>>,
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
        self.all.push(Flaw { names: defined_names(block), note });
    }

    pub fn mend_with(&mut self, block: &Source) {
        let defined = defined_names(block);
        self.all.iter_mut().for_each(|flaw| flaw.names.retain(|name| !defined.contains(name)));
    }

    /// Notes on the faulty blocks that define a name which the query or its real answer has. Failing those, on a later
    /// block that defines what is undefined, or else on a faulty block right before the query.
    pub fn suspects(&self, query: &str, answer: &[String], page: &Page, line: usize) -> Vec<String> {
        let undefined = answer.iter().find_map(|line| undefined_name(line));
        let words: Vec<&str> = match undefined {
            Some(name) => vec![name],
            None => answer.iter().map(String::as_str).chain([query]).flat_map(pieces).collect(),
        };
        let defines_word = |names: &[String]| names.iter().any(|name| words.contains(&&name[..]));
        let named = self.all.iter().rev().filter(|flaw| defines_word(&flaw.names)).take(MOST_NAMED);
        let notes: Vec<String> = named.map(|flaw| flaw.note.clone()).collect();
        if !notes.is_empty() {
            return notes;
        }
        let later = undefined.and_then(|name| {
            let numbers = self.definitions.get_or_init(|| definitions(page)).get(name)?;
            let number = numbers.iter().find(|&&number| number > page.number(line))?;
            Some(format!("the block at {}:{number} has `{name}`, but is loaded only where it stands", page.name()))
        });
        later.or_else(|| Some(self.all[self.fresh..].last()?.note.clone())).into_iter().collect()
    }
}

fn definitions(page: &Page) -> FxHashMap<String, Vec<usize>> {
    let mut definitions = FxHashMap::<String, Vec<usize>>::default();
    for block in page.stretches(0..page.len()) {
        for name in defined_names(&block) {
            definitions.entry(name).or_default().push(block.shown_line_of(0));
        }
    }
    definitions
}

fn undefined_name(line: &str) -> Option<&str> {
    pieces(line.split_once(ErrorNumber::UNDEFINED_PROCEDURE.wording()?)?.1.trim_start()).next()
}

fn defined_names(block: &Source) -> Vec<String> {
    let heads = block.text().lines().filter(|line| starts_clause(line));
    heads.filter_map(|line| pieces(line.trim_start()).next()).filter(|name| *name != ":").map(str::to_owned).collect()
}
