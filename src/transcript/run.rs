//! One query's steps beside the page's claims about them. The page decides how many solutions are asked for.

use super::answer::{Claim, Mark, Reader, Site, Style};
use super::compare::undefined_name;
use super::page::Spot;
use super::step::{Found, Outcome, Printed, Step};
use super::tape::{Input, Tape};
use super::typing::Typed;
use crate::engine::{Exception, Machine};
use crate::streams::StreamId;
use crate::toplevel::{Ending, Next, Solution};

/// How many solutions beyond those on the page are sought, to show them or to bless them.
pub const EXTRA_SOLUTIONS: usize = 10;
/// How many are sought where the page does not say which of them it shows.
const MOST_SOLUTIONS: usize = 1000;

pub struct Run<'page> {
    pub reader: Reader<'page>,
    pub query: &'page Typed,
    tape: Tape,
    pub site: Site,
    pub steps: Vec<Step>,
    pub claims: Vec<Claim>,
    pub is_any_order: bool,
    /// Whether one solution will do if the page shows none.
    pub may_be_unanswered: bool,
}

impl<'page> Run<'page> {
    pub fn new(reader: Reader<'page>, query: &'page Typed, tape: &Tape) -> Run<'page> {
        let site = Site::Below(query.end.line + 1);
        let reads_clauses = ["[user]", "compile(user)", "consult(user)"].iter().any(|goal| query.text.contains(goal));
        tape.wind_to(site.start());
        tape.offer(if reads_clauses { Input::Clauses } else { Input::Lines });
        let (steps, claims) = (Vec::new(), Vec::new());
        Run { reader, query, tape: tape.clone(), site, steps, claims, is_any_order: false, may_be_unanswered: false }
    }

    /// Just past what has been read of the answer.
    pub fn end(&self) -> Spot {
        self.claims.last().map_or(self.site.start(), |claim| claim.end)
    }

    /// The first line that is no part of the query or its answer.
    pub fn next_line(&self) -> usize {
        if let Site::Comment(_) = self.site { self.query.end.line + 1 } else { self.end().next_line() }
    }

    pub fn is_answered(&self) -> bool {
        self.end() != self.site.start()
    }

    /// Whether the steps need not come in the order of the claims.
    pub fn is_loose(&self) -> bool {
        self.is_any_order || self.claims.iter().any(|claim| claim.follows_gap)
    }

    pub fn expects_step(&self) -> bool {
        self.claims.last().is_none_or(|claim| claim.mark == Mark::More)
    }

    pub fn next_claim(&self, printed: &[Printed]) -> Claim {
        self.site.read_step(&self.reader, self.end(), printed)
    }

    fn read_claim(&mut self, printed: &[Printed]) {
        let claim;
        if self.claims.is_empty() {
            (self.site, claim) = Site::find(&self.reader, &self.query.text, self.query.end, printed);
        } else {
            claim = self.next_claim(printed);
        }
        self.claims.push(claim);
    }

    fn add_step(&mut self, outcome: Outcome) {
        let printed = self.tape.take();
        if self.expects_step() {
            self.read_claim(&printed);
        }
        match self.site {
            Site::Comment(_) => self.tape.offer(Input::Nothing),
            _ => self.tape.wind_to(self.end()),
        }
        self.steps.push(Step { printed, outcome });
    }

    /// Where the page says that a solution is the last, only backtracking can show that it is.
    pub fn on_solution(&mut self, machine: &mut Machine, solution: &Solution) -> Result<Next, Exception> {
        let found = Found::of(machine, solution)?;
        let is_ground = found.bindings.is_empty();
        self.add_step(Outcome::Solution { found, may_have_more: solution.may_have_more });
        let has_enough = self.claims.last().is_some_and(|claim| match claim.mark {
            _ if self.is_loose() => self.steps.len() >= MOST_SOLUTIONS,
            // The page's author may have stopped because the search goes on for ever.
            Mark::More => self.next_claim(&[]).mark == Mark::Cut,
            Mark::Stop | Mark::Further | Mark::Cut => true,
            _ if self.may_be_unanswered && !self.is_answered() => true,
            // The older toplevels never ask after a query without variables.
            _ if is_ground && claim.style.is_none_or(|style| style == Style::Classic) => true,
            _ => self.steps.len() >= self.claims.len() + EXTRA_SOLUTIONS,
        });
        Ok(if has_enough { Next::Stop } else { Next::Backtrack })
    }

    pub fn finish(&mut self, machine: &mut Machine, ending: Ending) {
        _ = machine.streams().flush_all();
        let unread = machine.streams().buffered(StreamId::STDIN).len();
        machine.streams().take(StreamId::STDIN, unread);
        match ending {
            Ending::Yes if self.steps.is_empty() => {
                self.add_step(Outcome::Solution { found: Found::nothing(machine), may_have_more: false });
            }
            // What a cleanup goal prints comes after the last solution has been shown.
            Ending::Yes => _ = self.tape.take(),
            Ending::No => self.add_step(Outcome::No),
            Ending::Halt(_) => self.add_step(Outcome::Halt),
            Ending::Abort(message) => {
                message.iter().for_each(|message| self.tape.report(message));
                self.add_step(Outcome::Abort(message.map(|message| message.title).unwrap_or_default()));
            }
        }
        self.read_rest();
    }

    /// Reads the claims for which there is no step.
    pub fn read_rest(&mut self) {
        while self.expects_step() {
            self.read_claim(&[]);
        }
        self.tape.offer(Input::Nothing);
    }

    /// The name of an undefined predicate that has ended the query, unless the page shows an error too.
    pub fn lacking(&self) -> Option<&str> {
        let Outcome::Abort(error) = &self.steps.last()?.outcome else { return None };
        undefined_name(error).filter(|_| !self.claims.iter().any(Claim::is_error))
    }

    pub fn is_claimed_endless(&self) -> bool {
        self.claims.last().is_some_and(|claim| claim.mark == Mark::Endless)
    }

    /// Whether the page itself shows the query being stopped by Ctrl-C.
    pub fn is_shown_unfinished(&self) -> bool {
        (self.query.end.line + 1..self.next_line())
            .any(|line| self.reader.page.line(line).trim().ends_with("interrupted"))
    }

    pub fn precedes_shell(&self, claim: &Claim) -> bool {
        (self.query.end.line + 1..claim.end.line).any(|line| self.reader.page.line(line).contains('$'))
    }

    /// That of its answer. `Abort` is the same in two styles, and a `;` in four, so these are no sign of any.
    pub fn style(&self) -> Option<Style> {
        let telling = self.claims.iter().filter(|claim| claim.mark != Mark::Abort || claim.error.is_some());
        let styles: Vec<Style> = telling.filter_map(|claim| claim.style).collect();
        match styles[..] {
            [Style::Swi, .., last] if last != Style::Scryer => Some(last),
            [Style::Classic | Style::Eclipse7, .., last] => Some(last),
            _ => styles.first().copied(),
        }
    }
}
