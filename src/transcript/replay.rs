//! Runs the queries of one page in a machine of its own, asking for as many solutions as the page does.

use std::convert::Infallible;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::Options;
use super::claim::{Claim, Mark, Style, follows_clauses};
use super::compare::{Agreement, Found};
use super::page::{Page, Prompt, Venue};
use super::render::Layout;
use super::tape::{Printed, Tape};
use crate::database::Module;
use crate::diagnostic::Diagnostic;
use crate::engine::{Exception, Machine};
use crate::loader;
use crate::streams::StreamId;
use crate::term::{Interrupt, Term};
use crate::toplevel::{Ending, Entry, Next, Session, Solution, ends_clauses};

/// How many solutions beyond those on the page are sought, to show them or to bless them.
const EXTRA_SOLUTIONS: usize = 10;

/// One stretch of a query's run: up to a solution, or to its end.
pub struct Step {
    pub printed: Vec<Printed>,
    pub outcome: Outcome,
}

pub enum Outcome {
    Solution { found: Found, may_have_more: bool },
    No,
    Abort,
    Halt,
}

/// A query whose answer is not the page's.
pub struct Difference {
    /// Of its prompt, from 0.
    pub line: usize,
    pub query: String,
    pub reason: &'static str,
    /// The lines of the page that hold its answer.
    pub answer: Range<usize>,
    /// The lines that should.
    pub actual: Vec<String>,
    /// False if the fault is the query's, so that rewriting the answer would hide it.
    pub is_blessable: bool,
}

/// How many queries agree with the page, and those that do not. An error is that of a file given with `-f`.
pub fn replay(page: &Rc<Page>, options: &Options) -> Result<(usize, Vec<Difference>), Diagnostic> {
    let (mut passed, mut differences) = (0, Vec::new());
    let (mut cursor, mut style, mut running) = (0, None, None);
    while let Some(prompt) = page.next_prompt(cursor) {
        let mut replay = match running.take() {
            Some(replay) => replay,
            None => Replay::start(page, options)?,
        };
        (replay.cursor, replay.style) = (prompt.line + 1, style);
        for verdict in replay.run_prompt(&prompt) {
            passed += usize::from(verdict.is_none());
            differences.extend(verdict);
        }
        (cursor, style) = (replay.cursor, replay.style);
        // What follows `halt` on a page is a new session.
        running = (!replay.has_halted).then_some(replay);
    }
    Ok((passed, differences))
}

struct Replay<'a> {
    page: &'a Page,
    timeout: Duration,
    session: Session,
    tape: Tape,
    /// The first line that has not been read.
    cursor: usize,
    /// Of the last answer that had one.
    style: Option<Style>,
    has_halted: bool,
}

impl<'a> Replay<'a> {
    fn start(page: &'a Rc<Page>, options: &Options) -> Result<Replay<'a>, Diagnostic> {
        let (tape, timeout) = (Tape::new(page), options.timeout);
        let mut session = Session::new(tape.streams(), &options.setup);
        for path in &options.setup.files {
            let (ending, _) = within(timeout, &mut session, |session| session.load_file(path));
            if let Ending::Abort(Some(message)) = ending {
                return Err(message);
            }
            let printed: Vec<String> = tape.take().into_iter().map(|line| line.text).collect();
            if !matches!(ending, Ending::Yes) || loader::error_count(&session.machine) > 0 {
                return Err(Diagnostic::error(format!("{} does not load", path.display())).note(printed.join("\n")));
            }
        }
        Ok(Replay { page, timeout, session, tape, cursor: 0, style: None, has_halted: false })
    }

    /// Runs each query that starts on the prompt's line.
    fn run_prompt(&mut self, prompt: &Prompt) -> Vec<Option<Difference>> {
        self.session.is_gazprea = prompt.venue == Venue::Gazprea;
        if let Venue::Module(name) = prompt.venue {
            self.session.enter_module(Module::named(name));
        }
        let (mut text, mut verdicts) = (format!("{}\n", prompt.text), Vec::new());
        while !self.session.notation().skip_layout(&text).is_empty() && !self.has_halted {
            let notation = self.session.notation();
            let Ok(length) = notation.take_entry(&mut text, || Ok::<_, Infallible>(self.next_typed(prompt)));
            let query: String = text.drain(..length).collect();
            verdicts.push(self.run_query(prompt, notation.skip_layout(&query).trim_end()));
        }
        verdicts
    }

    fn next_typed(&mut self, prompt: &Prompt) -> Option<String> {
        let line = self.page.reach(self.cursor).next()?;
        self.cursor += 1;
        Some(prompt.continuation(self.page.line(line)))
    }

    /// The clauses after `[user].`: up to the line that ends them if there is one, and else up to the answer.
    fn read_clauses(&mut self, prompt: &Prompt) -> String {
        let page = self.page;
        let end = page.reach(self.cursor).find(|&line| ends_clauses(&prompt.continuation(page.line(line))));
        let mut clauses = String::new();
        for line in page.reach(self.cursor) {
            let is_answer = || follows_clauses(page, line) && self.session.notation().is_complete(&clauses);
            if end.map_or_else(is_answer, |end| line == end) {
                break;
            }
            clauses.extend(self.next_typed(prompt));
        }
        self.cursor += usize::from(end.is_some());
        clauses
    }

    fn run_query(&mut self, prompt: &Prompt, query: &str) -> Option<Difference> {
        let entry = self.session.classify(query);
        let is_unreadable = matches!(entry, Entry::Unreadable(_));
        let clauses = matches!(entry, Entry::Clauses).then(|| self.read_clauses(prompt));
        let (start, module) = (self.cursor, self.session.module());
        let mut run =
            Run { page: self.page, venue: prompt.venue, tape: self.tape.clone(), start, steps: vec![], claims: vec![] };
        self.tape.wind_to(start);
        let (ending, is_late) = within(self.timeout, &mut self.session, |session| match clauses {
            Some(clauses) => session.load_clauses(&clauses),
            None => session.run(entry, &mut |machine, solution| run.on_solution(machine, solution)),
        });
        self.has_halted = matches!(ending, Ending::Halt(_));
        run.finish(&mut self.session.machine, ending);
        self.cursor = run.cursor();
        // `Abort` is the same in two styles, so it is no sign of either.
        let styles = run.claims.iter().filter(|claim| claim.mark != Mark::Abort || claim.style == Some(Style::Swi));
        let foreign = if prompt.venue == Venue::Current { Style::Classic } else { Style::Swi };
        self.style = styles.filter_map(|claim| claim.style).next_back().or(self.style.filter(|&last| last != foreign));

        let is_switch = query.starts_with("module(") || self.session.is_gazprea;
        let reason = match run.fault(&mut self.session.machine, module, is_switch) {
            _ if is_late && !run.is_shown_unfinished() => "the query took too long",
            _ if is_late => return None,
            Some(_) if is_unreadable => "the query cannot be read",
            fault => fault?,
        };
        let actual = Layout::of(self.page, prompt, start..self.cursor, self.style).render(&run.steps);
        let (query, is_blessable) = (query.to_owned(), !is_late && !is_unreadable);
        Some(Difference { line: prompt.line, query, reason, answer: start..self.cursor, actual, is_blessable })
    }
}

/// Interrupts the work if it outlasts the limit, and says whether it did.
fn within(limit: Duration, session: &mut Session, work: impl FnOnce(&mut Session) -> Ending) -> (Ending, bool) {
    let alarm = Arc::clone(session.machine.heap.alarm());
    let (working, finished) = mpsc::channel::<Infallible>();
    let watchdog = std::thread::spawn(move || {
        let mut is_late = false;
        // It rings again for a cleanup goal that runs away in its turn.
        while finished.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
            alarm.ring(Interrupt::Timeout);
            is_late = true;
        }
        is_late
    });
    let ending = work(session);
    drop(working);
    let is_late = watchdog.join().unwrap_or(false) && matches!(ending, Ending::Abort(_));
    session.machine.heap.alarm().take();
    (ending, is_late)
}

/// The steps of one query, beside what the page claims about each.
struct Run<'a> {
    page: &'a Page,
    venue: Venue<'a>,
    tape: Tape,
    start: usize,
    steps: Vec<Step>,
    claims: Vec<Claim>,
}

impl Run<'_> {
    fn cursor(&self) -> usize {
        self.claims.last().map_or(self.start, |claim| claim.end)
    }

    fn expects_step(&self) -> bool {
        self.claims.last().is_none_or(|claim| claim.mark == Mark::More)
    }

    fn add_step(&mut self, outcome: Outcome) {
        let printed = self.tape.take();
        if self.expects_step() {
            self.claims.push(Claim::read(self.page, self.cursor(), self.venue, &printed));
        }
        self.tape.wind_to(self.cursor());
        self.steps.push(Step { printed, outcome });
    }

    /// Where the page says that a solution is the last, only backtracking can show that it is.
    fn on_solution(&mut self, machine: &mut Machine, solution: &Solution) -> Result<Next, Exception> {
        let bindings = solution.bindings(machine)?;
        let values = solution.visible().map(|variable| variable.term).collect::<Vec<Term>>();
        let is_ground = values.is_empty();
        let values = machine.heap.list(&values);
        let found = Found { bindings, values: machine.heap.store(values) };
        self.add_step(Outcome::Solution { found, may_have_more: solution.may_have_more });
        let has_enough = self.claims.last().is_some_and(|claim| match claim.mark {
            Mark::More => false,
            Mark::Stop => true,
            // ECLiPSe's older toplevel never asks after a query without variables.
            _ if is_ground && claim.style.is_none_or(|style| style == Style::Classic) => true,
            _ => self.steps.len() >= self.claims.len() + EXTRA_SOLUTIONS,
        });
        Ok(if has_enough { Next::Stop } else { Next::Backtrack })
    }

    fn finish(&mut self, machine: &mut Machine, ending: Ending) {
        _ = machine.streams().flush_all();
        let unread = machine.streams().buffered(StreamId::STDIN).len();
        machine.streams().take(StreamId::STDIN, unread);
        match ending {
            Ending::Yes if self.steps.is_empty() => {
                let found = Found { bindings: Vec::new(), values: machine.heap.store(Term::NIL) };
                self.add_step(Outcome::Solution { found, may_have_more: false });
            }
            // What a cleanup goal prints comes after the last solution has been shown.
            Ending::Yes => _ = self.tape.take(),
            Ending::No => self.add_step(Outcome::No),
            Ending::Halt(_) => self.add_step(Outcome::Halt),
            Ending::Abort(message) => {
                message.inspect(|message| self.tape.report(message));
                self.add_step(Outcome::Abort);
            }
        }
        while self.expects_step() {
            self.claims.push(Claim::read(self.page, self.cursor(), self.venue, &[]));
        }
    }

    /// Whether the page itself shows the query being stopped by Ctrl-C.
    fn is_shown_unfinished(&self) -> bool {
        (self.start..self.cursor()).any(|line| self.page.line(line).trim().ends_with("interrupted"))
    }

    /// The first way in which the page is wrong. A choice point that leads nowhere is no part of the meaning.
    fn fault(&self, machine: &mut Machine, module: Module, is_switch: bool) -> Option<&'static str> {
        let mut pairs = self.steps.iter().zip(&self.claims);
        pairs.find_map(|(step, claim)| self.step_fault(step, claim, machine, module, is_switch)).or_else(|| {
            match (self.steps.get(self.claims.len()).map(|step| &step.outcome), self.claims.get(self.steps.len())) {
                (Some(Outcome::Solution { .. }), _) => Some("there are more solutions than the page shows"),
                (Some(Outcome::Abort | Outcome::Halt), _) => Some("looking for another solution ends the query badly"),
                (_, Some(claim)) if claim.mark != Mark::No => Some("there are fewer solutions than the page shows"),
                (_, Some(claim)) if !claim.shows_output => Some("the output differs"),
                _ => None,
            }
        })
    }

    fn step_fault(
        &self,
        step: &Step,
        claim: &Claim,
        machine: &mut Machine,
        module: Module,
        is_switch: bool,
    ) -> Option<&'static str> {
        let has_output = step.printed.iter().any(|line| !line.text.trim().is_empty());
        let may_be_tacit = !claim.precedes_prose || is_switch || self.venue == Venue::Current && has_output;
        let may_be_tacit = may_be_tacit || self.venue == Venue::Gazprea;
        Some(match (&step.outcome, claim.mark) {
            (Outcome::Solution { .. }, Mark::No | Mark::Abort) => "the query succeeds",
            (Outcome::No, mark) if mark != Mark::No => "the query has no such solution",
            (Outcome::Halt, mark) if mark != Mark::Missing => "the query halts",
            (Outcome::Abort, Mark::Abort) if !claim.shows_output => "the error or the output differs",
            (Outcome::Abort, mark) if mark != Mark::Abort && !(mark == Mark::Missing && claim.shows_error) => {
                "the query raises an error"
            }
            (Outcome::Solution { found, .. }, Mark::Missing) if !found.bindings.is_empty() || !may_be_tacit => {
                "the answer is missing, or has no last line"
            }
            _ if !claim.shows_output => "the output differs",
            (Outcome::Solution { found, .. }, _) => match found.compare(&claim.bindings, machine, module) {
                Agreement::Same => return None,
                Agreement::Different => "the bindings differ",
                Agreement::Unreadable => "the answer cannot be read",
            },
            _ if !claim.bindings.trim().is_empty() => "the query has no such solution",
            _ => return None,
        })
    }
}
