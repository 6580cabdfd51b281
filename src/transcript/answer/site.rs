//! Finds where a query's answer stands: below it, in a comment behind it, or in the next block.

use super::claim::{Claim, Mark};
use super::comment::Comment;
use super::lines::{read_later_step, read_step};
use super::toplevel::Reader;
use crate::transcript::looks::{bound_name, starts_clause};
use crate::transcript::page::{Spot, Venue};
use crate::transcript::step::{Printed, has_output};

pub enum Site {
    /// From this line on.
    Below(usize),
    NextBlock(usize),
    Comment(Comment),
}

impl Site {
    /// Only the real output tells output from prose, so the first step is read on the way.
    pub fn find(reader: &Reader, query: &str, query_end: Spot, printed: &[Printed]) -> (Site, Claim) {
        let read = |site: Site| {
            let claim = site.read_step(reader, site.start(), printed);
            (site, claim)
        };
        let is_shown = |(site, claim): &(Site, Claim)| claim.is_shown(site.start());
        let below = read(Site::Below(query_end.line + 1));
        if reader.prompt.venue == Venue::Gazprea || is_shown(&below) && !below.1.is_doubtful {
            return below;
        }
        let comment = Comment::after(reader.page, query_end).map(|comment| read(Site::Comment(comment)));
        let mut comment = comment.filter(|found| is_shown(found) && is_answer_to(query, &found.1));
        if let Some(found) = comment.take_if(|(_, claim)| claim.shows_output || claim.mark != Mark::Missing) {
            return found;
        }
        let next = reader.next_block(query_end.line).map(|line| (line, read(Site::NextBlock(line))));
        let next = next.filter(|(line, found)| {
            let (claim, first) = (&found.1, reader.page.line(*line));
            let is_astray = !has_output(printed) && !claim.shows_output;
            is_shown(found)
                && is_answer_to(query, claim)
                && !(is_astray && (claim.mark == Mark::Missing || starts_clause(first)))
                && !(claim.mark == Mark::Missing && !claim.shows_output && is_program_start(first, printed))
        });
        let behind = comment.filter(|(site, _)| matches!(site, Site::Comment(comment) if comment.is_behind));
        next.map(|(_, found)| found).or(behind.filter(|_| !is_shown(&below))).unwrap_or(below)
    }

    pub fn start(&self) -> Spot {
        match *self {
            Site::Below(line) | Site::NextBlock(line) => Spot::at(line),
            Site::Comment(_) => Spot::at(0),
        }
    }

    pub fn read_step(&self, reader: &Reader, start: Spot, printed: &[Printed]) -> Claim {
        match self {
            Site::Comment(comment) => comment.read_step(start, printed),
            _ if start == self.start() => read_step(reader, start, printed),
            _ => read_later_step(reader, start, printed),
        }
    }
}

/// Away from the query, an equation is its answer only if the query has variables at all.
fn is_answer_to(query: &str, claim: &Claim) -> bool {
    bound_name(&claim.bindings).is_none() || query.contains(|letter: char| letter.is_uppercase())
}

/// A clause is output only of a query that prints clauses.
fn is_program_start(line: &str, printed: &[Printed]) -> bool {
    let is_clause = |text: &str| {
        starts_clause(text) && (text.trim_end().ends_with('.') || text.contains(":-") || text.contains("-->"))
    };
    is_clause(line) && !printed.iter().any(|line| is_clause(&line.text))
}
