//! Reads what was typed at a prompt: its queries, and the clauses after `[user].`

use std::convert::Infallible;

use super::answer::{eclipse_ending, is_load_message, is_verdict, starts_answer, word_ending};
use super::compare::ELLIPSIS;
use super::looks::{ends_clause, foreign_comment, indentation, is_whole_term, tokens, without_comment};
use super::page::{Page, Prompt, Spot};
use crate::syntax::{TokenKind, is_symbol};
use crate::toplevel::{Notation, ends_clauses};

pub struct Typist<'page> {
    page: &'page Page,
    prompt: Prompt<'page>,
    /// What has been read and not used yet: the end of the last line typed.
    pending: String,
    has_read_query: bool,
    last_typed: usize,
    /// The first line that has not been read.
    pub cursor: usize,
}

pub struct Typed {
    pub text: String,
    /// Where a comment behind it would start.
    pub end: Spot,
    /// False if the page leaves it out, and it has been added.
    pub has_full_stop: bool,
}

impl<'page> Typist<'page> {
    pub fn new(page: &'page Page, prompt: Prompt<'page>) -> Typist<'page> {
        let (pending, cursor) = (format!("{}\n", prompt.text), prompt.line + 1);
        let mut typist = Typist { page, prompt, pending, has_read_query: false, last_typed: prompt.line, cursor };
        let hangs_below =
            page.block(cursor).is_some() && indentation(page.line(cursor)).len() > prompt.indentation.len();
        if prompt.text.is_empty() && hangs_below {
            typist.pending = typist.next_line().unwrap_or_default();
        }
        typist
    }

    /// The next of the queries that start on the prompt's line.
    pub fn next_query(&mut self, notation: Notation) -> Option<Typed> {
        let is_answer = self.has_read_query && (foreign_comment(&self.pending).is_some() || is_verdict(&self.pending));
        if notation.skip_layout(&self.pending).is_empty() || is_answer && notation != Notation::Gazprea {
            return None;
        }
        self.has_read_query = true;
        let mut text = std::mem::take(&mut self.pending);
        let mut so_far = text.clone();
        let Ok(length) = notation.take_entry(&mut text, || {
            let is_answered = notation != Notation::Gazprea && self.is_answer_next() && is_whole_term(&so_far);
            let line = if is_answered { None } else { self.next_line() };
            so_far.extend(line.as_deref());
            Ok::<_, Infallible>(line)
        });
        self.pending = text.split_off(length);
        let mut query = notation.skip_layout(&text).trim_end().to_owned();
        let has_full_stop = notation == Notation::Gazprea || ends_clause(&query) || !is_whole_term(&query);
        let (mut line, mut behind) = (self.last_typed, self.pending.trim_end_matches('\n').len());
        if !has_full_stop {
            query.truncate(without_comment(&query).len());
            let last = query.lines().last().unwrap_or_default().trim_start();
            line = (self.prompt.line..=line).rfind(|&line| self.page.line(line).contains(last)).unwrap_or(line);
            behind = self.page.line(line).split_once(last).map_or(0, |(_, rest)| rest.len());
            self.cursor = line + 1;
            query.push_str(if query.ends_with(is_symbol) { " ." } else { "." });
        } else if line + 1 != self.cursor {
            (line, behind) = (self.cursor - 1, 0);
        }
        let end = Spot { line, column: self.page.line(line).len().saturating_sub(behind) };
        Some(Typed { text: query, end, has_full_stop })
    }

    /// Up to the line that ends them if there is one, and else up to the answer.
    pub fn clauses(&mut self, notation: Notation) -> String {
        let page = self.page;
        let end = page.reach(self.cursor).find(|&line| ends_clauses(self.prompt.continuation(".", page.line(line))));
        let mut clauses = String::new();
        for line in page.reach(self.cursor) {
            let is_answer = || follows_clauses(page.line(line)) && notation.is_complete(&clauses);
            if end.map_or_else(is_answer, |end| line == end) {
                break;
            }
            // A toplevel may first load its compiler, and say so.
            let is_typed = |text: &String| text.trim() != ELLIPSIS && (ends_clause(text) || !is_load_message(text));
            clauses.push_str(&self.next_line().filter(is_typed).unwrap_or_else(|| "\n".to_owned()));
        }
        self.cursor += usize::from(end.is_some());
        clauses
    }

    /// An operand cannot continue a whole term, so it is output.
    fn is_answer_next(&self) -> bool {
        let next = self.page.reach(self.cursor).find(|&line| !self.page.is_blank(line));
        let line = next.map_or("", |line| self.page.line(line));
        let first = tokens(line).next().map(|token| token.kind);
        starts_answer(line) || matches!(first, Some(TokenKind::Number(_) | TokenKind::Variable(_)))
    }

    fn next_line(&mut self) -> Option<String> {
        let line = self.page.reach(self.cursor).next()?;
        let above = (self.prompt.line..line).rfind(|&above| !self.page.is_blank(above)).unwrap_or(line);
        (self.last_typed, self.cursor) = (line, line + 1);
        Some(format!("{}\n", self.prompt.continuation(self.page.line(above), self.page.line(line))))
    }
}

/// Whether the clauses after a `[user].` that shows no `end_of_file.` stop before this line.
pub fn follows_clauses(line: &str) -> bool {
    let text = line.trim();
    let is_message = ["warning: ", "syntax error: ", "ERROR:"].iter().any(|start| text.starts_with(start));
    is_load_message(text) || is_message || eclipse_ending(text).or_else(|| word_ending(text)).is_some()
}
