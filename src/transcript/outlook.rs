//! The programs further down a page, which often shows what a predicate should do before it shows the predicate.

use rustc_hash::FxHashMap;

use super::looks::{defined_names, starts_clause};
use super::mention::is_mention;
use super::page::{Page, Stretch};
use crate::diagnostic::Source;

pub struct Outlook {
    /// In the page's order. Each is given out once.
    stretches: Vec<Option<Stretch>>,
    /// For each name, which of them define it.
    definers: FxHashMap<String, Vec<usize>>,
}

impl Outlook {
    pub fn of(page: &Page) -> Outlook {
        let (mut stretches, mut start) = (Vec::new(), 0);
        while start < page.len() {
            let end = page.next_prompt(start).map_or(page.len(), |prompt| prompt.line);
            stretches.extend(page.stretches(start..end));
            start = past_answer(page, end);
        }
        // Goals without a prompt define nothing.
        stretches.retain(|stretch| !is_mention(stretch.source.text(), [].iter(), |_| true));
        let mut definers = FxHashMap::<String, Vec<usize>>::default();
        for (index, stretch) in stretches.iter().enumerate() {
            defined_names(stretch.source.text()).for_each(|name| definers.entry(name.into()).or_default().push(index));
        }
        Outlook { stretches: stretches.into_iter().map(Some).collect(), definers }
    }

    /// The nearest code below the line that has a clause of this name.
    pub fn take_definition(&mut self, name: &str, line: usize) -> Option<Source> {
        let mut indices = self.definers.get(name)?.iter();
        indices.find_map(|&index| self.stretches[index].take_if(|it| it.line > line)).map(|stretch| stretch.source)
    }
}

/// Only running a query tells where its answer ends, but a clause after a blank line is likely past it.
fn past_answer(page: &Page, prompt: usize) -> usize {
    let is_past = |&line: &usize| {
        page.prompt(line).is_some()
            || page.block(line) != page.block(prompt)
            || starts_clause(page.line(line))
                && (page.is_blank(line - 1) || page.line(line - 1).trim_start().starts_with('%'))
    };
    (prompt + 1..page.len()).find(is_past).unwrap_or(page.len())
}
