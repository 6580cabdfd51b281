//! Reads the toplevel's own part of a step, in any style: the bindings and their ending, or an error.

use super::claim::{Claim, Mark, Style};
use super::endings::{
    Ending, SWI_ERROR, eclipse_ending, elision, mark_ending, starts_answer, starts_error, starts_item, word_ending,
};
use super::output::is_aside;
use crate::syntax::TokenKind;
use crate::transcript::compare::announces_delayed_goals;
use crate::transcript::looks::{
    bound_name, ends_clause, ends_operand, indentation, is_wordy, nesting, starts_clause, tokens, without_comment,
};
use crate::transcript::page::{Language, Page, Prompt, Spot, Venue};

/// Scryer indents an answer by this much.
const SCRYER_INDENTATION: usize = 3;

pub struct Reader<'page> {
    pub page: &'page Page,
    pub prompt: Prompt<'page>,
}

/// The bindings so far.
#[derive(Default)]
struct Gathered<'page> {
    text: String,
    names: Vec<&'page str>,
    depth: isize,
    /// Whether the last token wants another after it.
    is_open: bool,
    is_in_goals: bool,
}

/// What follows a line of bindings that has no ending.
enum Sequel {
    Line(usize),
    /// Text that touches the bindings and is none, nor clearly prose.
    Junk(usize),
    /// Another solution, which begins here.
    Solution(Spot, Option<Style>),
    Nothing,
}

impl<'page> Reader<'page> {
    /// The line at `opening` must start an answer.
    pub fn read(&self, opening: Spot) -> Claim {
        let page = self.page;
        let mut claim = Claim::missing(opening);
        if starts_error(page.rest(opening)) {
            return self.read_error(claim);
        }
        // ECLiPSe's values may end in a full stop or a semicolon, and its own ending follows them.
        let paragraph = page.reach(opening.line).take_while(|&line| !page.is_blank(line));
        let is_eclipse = matches!(self.prompt.venue, Venue::Module(_))
            && paragraph.into_iter().any(|line| eclipse_ending(page.line(line)).is_some());
        let (mut gathered, mut spot) = (Gathered::default(), opening);
        loop {
            let (line, after) = (page.rest(spot), spot.line + 1);
            if let Some(semicolon) = semicolon_before_answer(line, gathered.depth).filter(|_| !is_eclipse) {
                let ending = word_ending(&line[..=semicolon]).or_else(|| mark_ending(&line[..=semicolon]));
                gathered.add(ending.as_ref().map_or("", |ending| ending.rest));
                (claim.mark, claim.style) = (Mark::More, ending.map(|ending| ending.style));
                claim.end = Spot { column: spot.column + semicolon + 1, ..spot };
                break;
            }
            if let Some(ending) = gathered.ending_of(line, is_eclipse) {
                gathered.add(ending.rest);
                self.conclude(&mut claim, &ending, after, !gathered.text.trim().is_empty());
                break;
            }
            gathered.add(line);
            (claim.mark, claim.end) = (Mark::Stop, Spot::at(after));
            match self.sequel(&gathered, opening, after, is_eclipse) {
                Sequel::Line(next) => spot = Spot::at(next),
                Sequel::Junk(next) => (spot, claim.is_doubtful) = (Spot::at(next), true),
                Sequel::Solution(next, style) => {
                    (claim.mark, claim.style, claim.end) = (Mark::More, style, next);
                    break;
                }
                Sequel::Nothing => {
                    claim.is_doubtful |= (gathered.is_open || gathered.depth > 0) && self.touching(after).is_some();
                    break;
                }
            }
        }
        Claim { bindings: gathered.text, ..claim }
    }

    fn sequel(&self, gathered: &Gathered, opening: Spot, after: usize, is_eclipse: bool) -> Sequel {
        let page = self.page;
        let Some(next) = self.next_content(after) else { return Sequel::Nothing };
        let line = page.line(next);
        let touches = !(after..next).any(|line| page.is_blank(line));
        let is_unfinished = gathered.is_open || gathered.depth > 0;
        if let Some(solution) = self.after_semicolon(next).filter(|_| gathered.depth <= 0 && !is_eclipse) {
            return Sequel::Solution(solution, Some(Style::Scryer));
        }
        let is_deeper = indentation(line).len() > indentation(page.line(opening.line)).len();
        let is_item =
            starts_item(line) && (!is_wordy(line) || announces_delayed_goals(line) || touches && is_unfinished);
        if let Some(ending) = eclipse_ending(line).or_else(|| word_ending(line)) {
            let is_last_of_all = ending.mark == Mark::No && self.lists_all(opening.line);
            return if is_last_of_all { Sequel::Solution(Spot::at(after), None) } else { Sequel::Line(next) };
        }
        let repeats_name = is_item && bound_name(line).is_some_and(|name| gathered.names.contains(&name));
        if !is_unfinished && (repeats_name || !is_eclipse && elision(line).is_some()) {
            return Sequel::Solution(Spot::at(after), None);
        }
        let runs_on =
            is_deeper || gathered.is_in_goals && is_eclipse || !is_wordy(line) && (is_unfinished || is_eclipse);
        let is_junk = is_eclipse || page.is_code(next) && !is_wordy(line) && !starts_clause(line);
        // A value with operators that are words looks like prose, but an ending comes right below it.
        let is_ended = bound_name(line).is_some() && self.touching(next + 1).and_then(word_ending).is_some();
        if is_item || touches && (runs_on || is_ended && !is_junk) {
            Sequel::Line(next)
        } else if touches && is_junk {
            Sequel::Junk(next)
        } else {
            Sequel::Nothing
        }
    }

    /// Settles the mark and the end of the step, given what comes after the line of its ending.
    fn conclude(&self, claim: &mut Claim, ending: &Ending, after: usize, has_bindings: bool) {
        let page = self.page;
        let next = self.next_content(after);
        let yes = next.filter(|&next| next == after || page.is_code(next) && page.block(next) == page.block(after - 1));
        let yes = yes.filter(|&next| {
            word_ending(page.line(next)).is_some_and(|it| it.mark == Mark::Stop && it.style != Style::Swi)
        });
        let scryer = next.and_then(|next| self.after_semicolon(next));
        let (mark, style, end) = match (ending.mark, ending.style) {
            // A binding right after the full stop is a further claim, and no prose.
            (Mark::Last, Style::Swi)
                if self.touching(after).is_some_and(|it| bound_name(it).is_some() && !is_wordy(it)) =>
            {
                (Mark::More, Style::Swi, after)
            }
            (Mark::Last, Style::Swi) if self.is_scryer(claim.opening) => (Mark::Last, Style::Scryer, after),
            (Mark::No, Style::Swi) if self.is_scryer(claim.opening) => (Mark::No, Style::Scryer, after),
            (Mark::Last, Style::Swi) => (Mark::Last, Style::Swi, yes.map_or(after, |yes| yes + 1)),
            (Mark::Stop, Style::Swi) if scryer.is_some() => {
                (claim.mark, claim.style, claim.end) = (Mark::More, Some(Style::Scryer), scryer.unwrap_or(claim.end));
                return;
            }
            // The key that was pressed leaves no trace, but for what follows it.
            (Mark::Stop, Style::Gnu) => match next.map(|next| (next, page.line(next))) {
                Some((next, line)) if word_ending(line).is_some_and(|it| it.mark == Mark::Stop) => {
                    (Mark::Stop, Style::Gnu, next + 1)
                }
                Some((_, line)) if starts_answer(line) && !is_wordy(line) => (Mark::More, Style::Gnu, after),
                _ => (Mark::Stop, Style::Gnu, after),
            },
            (Mark::Stop, style @ (Style::Classic | Style::Eclipse7)) => {
                match page.reach(after).find_map(|line| Some((line, eclipse_ending(page.line(line))?))) {
                    None => (Mark::Stop, style, after),
                    Some((line, Ending { mark: Mark::Last, style: Style::Classic, .. }))
                        if line == after || has_bindings && (after..line).all(|index| page.is_blank(index)) =>
                    {
                        (Mark::Stop, style, line + 1)
                    }
                    Some(_) => (Mark::More, style, after),
                }
            }
            // These toplevels would have asked with `?`, had there been a choice left.
            (Mark::Stop, Style::Bare) if self.prompt.has_bar() && has_bindings => (Mark::Last, Style::Gnu, after),
            (mark, Style::Bare) if self.prompt.has_bar() => (mark, Style::Gnu, after),
            (mark, style) => (mark, style, after),
        };
        (claim.mark, claim.style, claim.end) = (mark, Some(style), Spot::at(end));
    }

    fn read_error(&self, claim: Claim) -> Claim {
        let first = self.page.rest(claim.opening).trim();
        let (mut text, mut last, mut end) =
            (first.trim_start_matches(SWI_ERROR).to_owned(), first, claim.opening.line + 1);
        let is_term = ["error(", "throw(", "caught:"].iter().any(|start| first.starts_with(start));
        while let Some(line) = self.touching(end).map(str::trim)
            && (starts_error(line)
                || line.starts_with("Exception: (")
                || is_term && !ends_clause(last) && !is_wordy(line))
        {
            // The lines of a backtrace could name any kind of error.
            if !text.contains("In:") {
                text.extend(["\n", line.trim_start_matches(SWI_ERROR)]);
            }
            (last, end) = (line, end + 1);
        }
        // Some versions of SWI-Prolog then say that the query has failed.
        end += usize::from(self.touching(end).and_then(word_ending).is_some_and(|ending| ending.mark == Mark::No));
        let style = first.starts_with(SWI_ERROR).then_some(Style::Swi);
        Claim { mark: Mark::Abort, style, error: Some(text), end: Spot::at(end), ..claim }
    }

    /// The first line with text of the block that follows, if `last_line` is the last with text in its own.
    pub fn next_block(&self, last_line: usize) -> Option<usize> {
        let page = self.page;
        let next = (last_line + 1..page.len())
            .find(|&line| page.prompt(line).is_some() || page.block(line).is_some() && !is_aside(page.line(line)))?;
        page.block(next).filter(|&block| Some(block) != page.block(last_line) && block.language != Language::Other)?;
        page.prompt(next).is_none().then_some(next)
    }

    /// Whether GNU Prolog has been asked for all solutions, which it then lists without marks.
    fn lists_all(&self, line: usize) -> bool {
        (self.prompt.line..line).any(|above| self.page.line(above).trim_end().ends_with(" ? a"))
    }

    fn next_content(&self, start: usize) -> Option<usize> {
        self.page.reach(start).find(|&line| !is_aside(self.page.line(line)))
    }

    /// The line, unless it is blank or out of reach.
    fn touching(&self, line: usize) -> Option<&'page str> {
        (!self.page.is_blank(line) && !self.page.is_boundary(line)).then(|| self.page.line(line))
    }

    /// Where the next solution starts, if a semicolon begins this line.
    fn after_semicolon(&self, line: usize) -> Option<Spot> {
        let text = self.page.line(line);
        let rest = text.trim_start().strip_prefix(';')?;
        Some(if rest.trim().is_empty() { Spot::at(line + 1) } else { Spot { line, column: text.len() - rest.len() } })
    }

    fn is_scryer(&self, opening: Spot) -> bool {
        let line = self.page.line(opening.line);
        line.trim_start().starts_with(';')
            || indentation(line).len() == self.prompt.indentation.len() + SCRYER_INDENTATION
    }
}

impl<'page> Gathered<'page> {
    fn add(&mut self, line: &'page str) {
        self.is_in_goals |= announces_delayed_goals(line);
        self.names.extend(bound_name(line).filter(|_| self.depth <= 0));
        for token in tokens(line) {
            self.depth += nesting(&token);
            self.is_open = !ends_operand(&token) && !announces_delayed_goals(line);
        }
        self.text.extend([line, "\n"]);
    }

    fn ending_of(&self, line: &'page str, is_eclipse: bool) -> Option<Ending<'page>> {
        if is_eclipse || announces_delayed_goals(line) {
            return eclipse_ending(line);
        }
        let is_enclosed =
            |ending: &Ending| self.depth + tokens(ending.rest).map(|token| nesting(&token)).sum::<isize>() > 0;
        let marked = || mark_ending(line).filter(|ending| ending.mark == Mark::Last || !is_enclosed(ending));
        eclipse_ending(line)
            .or_else(|| word_ending(line).filter(|_| !self.is_open || self.text.trim_end().ends_with(',')))
            .or_else(marked)
    }
}

/// Of several solutions on one line, where the first ends.
fn semicolon_before_answer(line: &str, mut depth: isize) -> Option<usize> {
    let line = without_comment(line);
    let semicolon = tokens(line).find(|token| {
        depth += nesting(token);
        depth <= 0 && matches!(token.kind, TokenKind::Name(";"))
    })?;
    let rest = &line[semicolon.span.end..];
    let first = rest.split(';').next().unwrap_or(rest);
    (starts_answer(rest) || word_ending(first).is_some() || elision(rest).is_some()).then_some(semicolon.span.start)
}
