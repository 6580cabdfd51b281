//! Words a record of failures as a tree, of which only so much is shown.

use rustc_hash::FxHashMap;

use super::facts::place_of_clause;
use super::{Call, Failure, own_predicate, reasons};
use crate::constraints::domain_text;
use crate::database::{Module, PredicateId};
use crate::engine::{Exception, Machine};
use crate::messages::shown_with_braces;
use crate::sources::{ClauseId, Reading, plain_goals};
use crate::teaching::difference::{Difference, Sameness, first_difference};
use crate::teaching::naming::in_notation;
use crate::term::Term;

const MOST_LINES: usize = 40;
/// Of a long chain of calls, so many are shown from its start and from its end.
const FIRST_CALLS: usize = 3;
const LAST_CALLS: usize = 2;
/// Of a predicate's clauses, so many that were entered are shown, and so many that were not.
const MOST_CLAUSES: usize = 4;
/// So many heads are compared with their goals in all.
const MOST_COMPARED: usize = 200_000;

pub(super) struct Report<'a> {
    machine: &'a mut Machine,
    calls: &'a [Call],
    lines: Vec<String>,
    compared: usize,
}

/// What became of one clause.
enum Fate<'a> {
    Entered(&'a Failure),
    Missed(Difference),
    /// Its head matches.
    Untried,
}

struct Tried<'a> {
    clause: ClauseId,
    /// From 1.
    ordinal: usize,
    fate: Fate<'a>,
}

impl<'a> Report<'a> {
    /// The first call is that of `why_not/1` itself.
    pub fn of(machine: &'a mut Machine, calls: &'a [Call]) -> Result<String, Exception> {
        let mut report = Report { machine, calls, lines: Vec::new(), compared: 0 };
        for failure in calls.iter().take(1).flat_map(|call| &call.failures) {
            report.failure(failure, 0)?;
        }
        if report.lines.len() > MOST_LINES {
            report.lines.splice(MOST_LINES.., ["...\n".to_owned()]);
        }
        Ok(report.lines.concat())
    }

    fn line(&mut self, indent: usize, text: &str) {
        self.lines.push(format!("{}{text}\n", "  ".repeat(indent)));
    }

    fn call_of(&self, failure: &Failure) -> Option<&'a Call> {
        self.calls.get(failure.call?)
    }

    /// Each call takes two levels of indentation: one for the goal, and one for its clauses.
    fn failure(&mut self, mut failure: &'a Failure, indent: usize) -> Result<(), Exception> {
        if self.lines.len() > MOST_LINES {
            return Ok(());
        }
        if indent >= 2 * FIRST_CALLS && failure.depth > LAST_CALLS + 1 {
            self.line(indent, &format!("... and {} calls further down:", failure.depth + 1 - LAST_CALLS));
            while failure.depth >= LAST_CALLS
                && let Some(cause) =
                    self.call_of(failure).and_then(|call| call.failures.iter().max_by_key(|it| it.depth))
            {
                failure = cause;
            }
        }
        let (goal, module) = (self.machine.heap.load(&failure.goal), failure.module);
        let call = self.call_of(failure);
        if let Some(call) = call.filter(|call| self.is_loop(call)) {
            return self.rounds(call, indent);
        }
        let others = match failure.times {
            ..=1 => String::new(),
            2 => ", and so does the one other try".to_owned(),
            times => format!(", and so do {} other tries", times - 1),
        };
        let written = in_notation(self.machine, goal, module, false);
        let written = shown_with_braces(self.machine, written, module, domain_text);
        self.line(indent, &format!("{written} fails{others}"));
        match (call, own_predicate(self.machine, goal, module)) {
            (Some(call), Some((head, home, predicate))) => self.clauses(call, head, home, predicate, indent + 1)?,
            (Some(call), None) => call.failures.iter().try_for_each(|cause| self.failure(cause, indent + 1))?,
            (None, Some(_)) => self.line(indent + 1, "it was not followed, after so many calls; ask why_not of it"),
            (None, None) => reasons::of(self.machine, goal, module).iter().for_each(|it| self.line(indent + 1, it)),
        }
        Ok(())
    }

    fn is_loop(&self, call: &Call) -> bool {
        let Some(predicate) = call.predicate.map(|id| self.machine.database.predicate(id)) else { return false };
        let rule = predicate.numbers().next().and_then(|number| predicate.rule(number));
        predicate.functor.name().name().starts_with("do__")
            || rule.and_then(|rule| rule.written.as_ref()).is_some_and(|written| written.helper.is_some())
    }

    /// Each round of a loop is a call of its helper predicate.
    fn rounds(&mut self, mut call: &'a Call, indent: usize) -> Result<(), Exception> {
        let mut round = 1;
        while let Some(next) = call.failures.last().and_then(|failure| self.call_of(failure))
            && next.predicate == call.predicate
        {
            (call, round) = (next, round + 1);
        }
        let Some(failure) = call.failures.last() else {
            self.line(indent, &format!("in round {round}, the loop's iterators can neither all end nor all go on"));
            return Ok(());
        };
        let goal = self.machine.heap.load(&failure.goal);
        let called = own_predicate(self.machine, goal, failure.module).map(|(_, _, predicate)| predicate);
        if called == call.predicate {
            self.line(indent, &format!("the loop fails after round {round}, and was not followed so far"));
            return Ok(());
        }
        let furthest = self.furthest(failure);
        self.line(indent, &format!("in round {round}, the loop {furthest}"));
        self.failure(failure, indent + 1)
    }

    fn furthest(&mut self, failure: &Failure) -> String {
        let reading = failure.clause.and_then(|clause| Reading::of(self.machine, clause));
        let place = reading.and_then(|reading| {
            let goals = plain_goals(&self.machine.heap, reading.body);
            reading.place_of(&self.machine.heap, *goals.get(failure.position)?, &goals[..failure.position])
        });
        place.map_or("fails in its body".to_owned(), |place| format!("gets as far as {} ({place})", place.text))
    }

    fn clauses(
        &mut self,
        call: &'a Call,
        goal: Term,
        home: Module,
        predicate: PredicateId,
        indent: usize,
    ) -> Result<(), Exception> {
        let count = self.machine.database.predicate(predicate).clause_count();
        if count == 0 {
            self.line(indent, &format!("{} has no clauses", self.machine.database.predicate(predicate).functor));
        }
        let (mut entered, mut others): (Vec<Tried>, Vec<Tried>) = self
            .fates(call, goal, home, predicate)?
            .into_iter()
            .partition(|tried| matches!(tried.fate, Fate::Entered(_)));
        let rank = |tried: &Tried| match &tried.fate {
            Fate::Entered(failure) => (0, usize::MAX - failure.depth - failure.position),
            Fate::Untried => (0, 0),
            Fate::Missed(difference) => (difference.misses, usize::MAX - difference.hits),
        };
        for kind in [&mut entered, &mut others] {
            kind.sort_by_key(rank);
            kind.truncate(MOST_CLAUSES);
        }
        entered.append(&mut others);
        entered.sort_by_key(|tried| tried.ordinal);
        for Tried { clause, ordinal, fate } in &entered {
            let place = place_of_clause(self.machine, *clause, *ordinal, home);
            let name = format!("clause {ordinal}{}", place.map_or(String::new(), |place| format!(" ({place})")));
            match fate {
                Fate::Entered(failure) => {
                    let furthest = self.furthest(failure);
                    self.line(indent, &format!("{name} {furthest}"));
                    self.failure(failure, indent + 1)?;
                }
                Fate::Missed(difference) => {
                    let reason = difference.sentence(["the goal", "the clause"]);
                    self.line(indent, &format!("{name} does not match: {reason}"));
                }
                Fate::Untried if call.failures.is_empty() => self.line(indent, &format!("{name} did not match")),
                Fate::Untried => self.line(indent, &format!("{name} matches, but a cut has ruled it out")),
            }
        }
        match count.saturating_sub(entered.len()) {
            0 => {}
            1 => self.line(indent, "1 other clause comes no closer"),
            rest => self.line(indent, &format!("{rest} other clauses come no closer")),
        }
        Ok(())
    }

    /// Compares the goal with the head of each clause that has no failure on record.
    fn fates(
        &mut self,
        call: &'a Call,
        goal: Term,
        home: Module,
        predicate: PredicateId,
    ) -> Result<Vec<Tried<'a>>, Exception> {
        let entered: FxHashMap<ClauseId, &Failure> =
            call.failures.iter().filter_map(|failure| Some((failure.clause?, failure))).collect();
        let numbers: Vec<u32> = self.machine.database.predicate(predicate).numbers().collect();
        let mut fates = Vec::new();
        for (number, ordinal) in numbers.into_iter().zip(1..) {
            self.machine.check_interrupt()?;
            let clause = ClauseId { predicate, number };
            let fate = match entered.get(&clause) {
                Some(failure) => Fate::Entered(failure),
                None if self.compared == MOST_COMPARED => continue,
                None => {
                    self.compared += 1;
                    let difference = self.machine.with_scratch(|machine| {
                        let head = machine.head_of(predicate, number);
                        first_difference(machine, [goal, head], Sameness::Unifiable, home)
                    });
                    difference.map_or(Fate::Untried, Fate::Missed)
                }
            };
            fates.push(Tried { clause, ordinal, fate });
        }
        Ok(fates)
    }
}
