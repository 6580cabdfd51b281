//! Finds the first way in which a page is wrong about a query.

use std::fmt;

use super::answer::{Claim, Mark, Site, Style};
use super::compare::{Agreement, Strings, compare_bindings, is_error_of_kind};
use super::page::Venue;
use super::run::Run;
use super::step::{Found, Outcome, Step, has_output};
use crate::database::Module;
use crate::engine::Machine;
use crate::error_number::ErrorNumber;
use crate::messages::TIMEOUT;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    TooLong,
    UnreadableQuery,
    UnreadableAnswer,
    Unanswered,
    /// What follows the query may be prose, or an answer that is cut off or misspelt.
    Unended,
    Terminates,
    Succeeds,
    NoSuchSolution,
    MoreSolutions,
    FewerSolutions,
    EndsBadly,
    Halts,
    Raises,
    Error,
    Output,
    Bindings,
    Domains,
    DelayedGoals,
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Reason::TooLong => "the query took too long",
            Reason::UnreadableQuery => "the query cannot be read",
            Reason::UnreadableAnswer => "the answer cannot be read",
            Reason::Unanswered => "the page shows no answer",
            Reason::Unended => "the answer is missing, or has no last line",
            Reason::Terminates => "the query comes to an end",
            Reason::Succeeds => "the query succeeds",
            Reason::NoSuchSolution => "the query has no such solution",
            Reason::MoreSolutions => "there are more solutions than the page shows",
            Reason::FewerSolutions => "there are fewer solutions than the page shows",
            Reason::EndsBadly => "looking for another solution ends the query badly",
            Reason::Halts => "the query halts",
            Reason::Raises => "the query raises an error",
            Reason::Error => "the error or the output differs",
            Reason::Output => "the output differs",
            Reason::Bindings => "the bindings differ",
            Reason::Domains => "the domains differ",
            Reason::DelayedGoals => "only one of the answers has delayed goals",
        })
    }
}

pub struct Judge<'a> {
    pub machine: &'a mut Machine,
    /// The one that the query was read in.
    pub module: Module,
}

impl Judge<'_> {
    /// A choice point that leads nowhere is no part of the meaning.
    pub fn fault(&mut self, run: &mut Run) -> Option<Reason> {
        let order = if run.is_loose() { self.align(run) } else { (0..run.steps.len()).collect() };
        let steps: Vec<&Step> = order.into_iter().map(|index| &run.steps[index]).collect();
        let fault = steps.iter().zip(&run.claims).find_map(|(step, claim)| self.step_fault(run, step, claim));
        let is_complete =
            run.claims.last().is_some_and(|last| !matches!(last.mark, Mark::Stop | Mark::Further | Mark::Cut));
        let fault = fault.or_else(|| {
            match (
                steps.get(run.claims.len()).filter(|_| is_complete).map(|step| &step.outcome),
                run.claims.get(steps.len()),
            ) {
                (Some(Outcome::Solution { .. }), _) => Some(Reason::MoreSolutions),
                (Some(Outcome::Abort(_) | Outcome::Halt), _) => Some(Reason::EndsBadly),
                (_, Some(claim)) if claim.mark == Mark::Endless => Some(Reason::Terminates),
                (_, Some(claim)) if !matches!(claim.mark, Mark::No | Mark::Cut) => Some(Reason::FewerSolutions),
                (_, Some(claim)) if !claim.bindings.trim().is_empty() => Some(Reason::FewerSolutions),
                (_, Some(claim)) if !claim.shows_output => Some(Reason::Output),
                _ => None,
            }
        })?;
        Some(match run.claims.first() {
            _ if run.is_answered() => fault,
            Some(claim) if claim.precedes_prose && run.reader.prompt.venue != Venue::Current => Reason::Unended,
            _ => Reason::Unanswered,
        })
    }

    /// Reads the claims again, each beside the first step that it may be about and agrees with.
    fn align(&mut self, run: &mut Run) -> Vec<usize> {
        let (mut order, mut unused): (_, Vec<usize>) = (Vec::new(), (0..run.steps.len()).collect());
        run.claims.clear();
        while run.expects_step() && !unused.is_empty() {
            let first = run.next_claim(&run.steps[unused[0]].printed);
            let may_choose = run.is_any_order || first.follows_gap;
            let steps =
                unused.iter().map(|&index| &run.steps[index]).take_while(|step| may_choose && step.is_solution());
            let chosen = steps.enumerate().find_map(|(place, step)| {
                let claim = run.next_claim(&step.printed);
                self.step_fault(run, step, &claim).is_none().then_some((place, claim))
            });
            let (place, claim) = chosen.unwrap_or((0, first));
            order.push(unused.remove(place));
            unused.drain(..if claim.follows_gap { place } else { 0 });
            run.claims.push(claim);
        }
        run.read_rest();
        [order, unused].concat()
    }

    fn step_fault(&mut self, run: &Run, step: &Step, claim: &Claim) -> Option<Reason> {
        Some(match (&step.outcome, claim.mark) {
            (_, Mark::Cut) | (Outcome::Solution { .. }, Mark::Further) => return None,
            (Outcome::Abort(error), Mark::Endless) if is_runaway(error) => return None,
            (Outcome::Abort(_), Mark::Endless) => Reason::Raises,
            (Outcome::No | Outcome::Halt, Mark::Endless) => Reason::Terminates,
            (Outcome::Solution { .. }, Mark::No | Mark::Abort | Mark::Endless) => Reason::Succeeds,
            // The page breaks off at a `;`.
            (Outcome::No, Mark::Missing) if run.steps.len() > 1 && claim.shows_output && !claim.precedes_prose => {
                return None;
            }
            (Outcome::No, mark) if mark != Mark::No => Reason::NoSuchSolution,
            (Outcome::Halt, mark) if mark != Mark::Missing => Reason::Halts,
            // What follows is the shell's.
            (Outcome::Halt, _) if !has_output(&step.printed) && run.precedes_shell(claim) => return None,
            (Outcome::Abort(error), Mark::Abort) => {
                let is_alike =
                    claim.shows_error || claim.error.as_ref().is_none_or(|shown| is_error_of_kind(shown, error));
                return (!claim.shows_output || !is_alike).then_some(Reason::Error);
            }
            (Outcome::Abort(_), mark) if mark != Mark::Missing || !claim.shows_error => Reason::Raises,
            _ if !claim.shows_output => Reason::Output,
            (Outcome::Solution { found, .. }, Mark::Missing) => {
                let binds_nothing = found.bindings.is_empty()
                    || has_output(&step.printed) && self.bindings_fault(found, claim, None).is_none();
                return (!binds_nothing || !may_be_tacit(run, step, claim)).then_some(Reason::Unended);
            }
            (Outcome::Solution { found, .. }, _) => return self.bindings_fault(found, claim, run.style()),
            _ if !claim.bindings.trim().is_empty() => Reason::NoSuchSolution,
            _ => return None,
        })
    }

    fn bindings_fault(&mut self, found: &Found, claim: &Claim, style: Option<Style>) -> Option<Reason> {
        let strings =
            if style.or(claim.style) == Some(Style::Scryer) { Strings::AlsoCharacters } else { Strings::Themselves };
        let mut compare = |shown| compare_bindings(shown, strings, found, self.machine, self.module);
        match compare(&claim.bindings) {
            Agreement::Same => None,
            _ if claim.longer_bindings.as_ref().is_some_and(|longer| compare(longer) == Agreement::Same) => None,
            Agreement::Values => Some(Reason::Bindings),
            Agreement::Domains => Some(Reason::Domains),
            Agreement::DelayedGoals => Some(Reason::DelayedGoals),
            Agreement::Unreadable => Some(Reason::UnreadableAnswer),
        }
    }
}

/// Whether the page need not say that a query which binds nothing succeeds.
fn may_be_tacit(run: &Run, step: &Step, claim: &Claim) -> bool {
    let has_printed = step.printed.iter().any(|line| !line.text.trim().is_empty());
    let is_plain = !claim.precedes_prose && run.query.has_full_stop || run.query.text.starts_with("module(");
    match run.reader.prompt.venue {
        Venue::Gazprea => true,
        Venue::Current => is_plain || has_printed,
        Venue::Module(_) => is_plain || run.is_answered() && matches!(run.site, Site::Comment(_)),
    }
}

/// Whether an error's first line tells of the limit on time or on memory.
fn is_runaway(error: &str) -> bool {
    error == TIMEOUT || error.starts_with(&ErrorNumber::MEMORY.to_string())
}
