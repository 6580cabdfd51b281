//! Goes down one page, loading its programs and running its queries.

use std::ops::ControlFlow;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::answer::{Reader, Style};
use super::judge::{Judge, Reason};
use super::options::Options;
use super::page::{Marker, Page, Prompt, Spot, Venue};
use super::revise::{Difference, difference};
use super::run::Run;
use super::stage::Stage;
use super::step::{Step, help_in};
use super::typing::{Typed, Typist};
use super::watchdog::within;
use crate::database::Module;
use crate::diagnostic::Diagnostic;
use crate::toplevel::{Ending, Entry};

pub struct Checked {
    /// That of its prompt, among the page's lines.
    pub line: usize,
    /// Past the last line of the query and its answer.
    pub end: usize,
    pub query: String,
    pub time: Duration,
    pub verdict: Verdict,
}

pub enum Verdict {
    Passed,
    /// By a marker, or else for want of an answer.
    Skipped {
        is_marked: bool,
    },
    Failed(Box<Failure>),
}

pub struct Failure {
    pub reason: Reason,
    /// The name of an undefined predicate that the query has called, where the page shows no error.
    lacking: Option<String>,
    pub difference: Difference,
    pub notes: Vec<String>,
}

/// What a second look at a page leaves out.
#[derive(Default)]
pub struct Omissions {
    pub programs: bool,
    /// The lines of the prompts whose queries are not run.
    pub prompts: Vec<usize>,
}

/// What a replay has met besides queries.
#[derive(Default)]
pub struct Replayed {
    pub has_programs: bool,
    pub complaints: Vec<String>,
}

/// Tells `on_query` of each query in turn. An error is that of a file given with `-f`.
pub fn replay(
    page: &Rc<Page>,
    options: &Options,
    omissions: &Omissions,
    on_query: &mut dyn FnMut(Checked) -> ControlFlow<()>,
) -> Result<Replayed, Diagnostic> {
    if page.next_prompt(0).is_none() {
        return Ok(Replayed::default());
    }
    let mut replay =
        Replay { page, options, omissions, stage: Stage::new(page, options)?, style: None, has_halted: false };
    let (mut cursor, mut unmarked) = (0, 0);
    'page: while let Some(prompt) = page.next_prompt(cursor) {
        replay.go_to(&prompt)?;
        if !omissions.programs {
            replay.stage.take(page.stretches(cursor..prompt.line));
        }
        let mut typist = Typist::new(page, prompt);
        while !replay.has_halted
            && let Some(query) = typist.next_query(replay.stage.session.notation())
        {
            let markers = page.markers(unmarked..typist.cursor).iter().map(|(_, marker)| marker.clone());
            let markers: Vec<Marker> =
                markers.chain(omissions.prompts.contains(&prompt.line).then_some(Marker::Skip)).collect();
            unmarked = typist.cursor;
            let started = Instant::now();
            let verdict = replay.check(&mut typist, prompt, &query, &markers);
            let checked =
                Checked { line: prompt.line, end: typist.cursor, query: query.text, time: started.elapsed(), verdict };
            if on_query(checked).is_break() {
                break 'page;
            }
        }
        cursor = typist.cursor;
    }
    Ok(Replayed { has_programs: replay.stage.has_programs(), complaints: replay.stage.complaints })
}

struct Replay<'a> {
    page: &'a Page,
    options: &'a Options,
    omissions: &'a Omissions,
    stage: Stage<'a>,
    /// Of the last answer that had one.
    style: Option<Style>,
    has_halted: bool,
}

impl Replay<'_> {
    fn go_to(&mut self, prompt: &Prompt) -> Result<(), Diagnostic> {
        if std::mem::take(&mut self.has_halted) {
            self.stage.restart()?;
        }
        self.stage.session.is_gazprea = prompt.venue == Venue::Gazprea;
        if let Venue::Module(name) = prompt.venue {
            self.stage.session.enter_module(Module::named(name));
        }
        Ok(())
    }

    /// Runs the query again for as long as the page has a definition that it lacks.
    fn check(&mut self, typist: &mut Typist, prompt: Prompt, query: &Typed, markers: &[Marker]) -> Verdict {
        let start = typist.cursor;
        loop {
            let mut failure = match self.attempt(typist, prompt, query, markers) {
                Verdict::Failed(failure) => failure,
                verdict => return verdict,
            };
            let lacking = failure.lacking.as_ref().filter(|_| !self.omissions.programs);
            if !lacking.is_some_and(|name| self.stage.look_ahead(name, prompt.line)) {
                failure.notes.splice(..0, self.stage.flaws.suspects(&query.text, &failure.difference.actual));
                return Verdict::Failed(failure);
            }
            typist.cursor = start;
        }
    }

    /// Leaves the typist below the answer.
    fn attempt(&mut self, typist: &mut Typist, prompt: Prompt, query: &Typed, markers: &[Marker]) -> Verdict {
        let is_loaded = self.stage.stands_in_for(&query.text, prompt.line);
        let Stage { session, tape, .. } = &mut self.stage;
        let (entry, module) = (session.classify(&query.text), session.module());
        let is_unreadable = matches!(entry, Entry::Unreadable(_));
        let clauses = matches!(entry, Entry::Clauses).then(|| typist.clauses(session.notation()));
        let last_line = typist.cursor - 1;
        let end = if clauses.is_some() {
            Spot { line: last_line, column: self.page.line(last_line).len() }
        } else {
            query.end
        };
        let query = Typed { text: query.text.clone(), end, ..*query };
        let mut run = Run::new(Reader { page: self.page, prompt }, &query, tape);
        (run.is_any_order, run.may_be_unanswered) =
            (markers.contains(&Marker::AnyOrder), self.options.allows_unanswered);
        if markers.contains(&Marker::Skip) {
            run.read_rest();
            typist.cursor = run.next_line();
            return Verdict::Skipped { is_marked: true };
        }
        let (ending, is_late) = within(self.options.timeout, session, |session| match clauses {
            Some(clauses) => session.load_clauses(&clauses),
            None if is_loaded => Ending::Yes,
            None => session.run(entry, &mut |machine, solution| run.on_solution(machine, solution)),
        });
        self.has_halted = matches!(ending, Ending::Halt(_));
        run.finish(&mut session.machine, ending);
        let fault = Judge { machine: &mut session.machine, module }.fault(&mut run);
        let is_late = is_late && !run.is_claimed_endless();
        typist.cursor = run.next_line();
        self.style = run.style().or(self.style);
        let reason = match fault {
            Some(_) if self.options.allows_unanswered && !run.is_answered() => {
                return Verdict::Skipped { is_marked: false };
            }
            Some(reason @ (Reason::Bindings | Reason::Domains)) if run.is_shown_unfinished() => reason,
            _ if is_late && run.is_shown_unfinished() => return Verdict::Passed,
            None if !is_late || run.is_loose() => return Verdict::Passed,
            Some(_) if is_unreadable => Reason::UnreadableQuery,
            Some(reason) if !is_late => reason,
            _ => Reason::TooLong,
        };
        let difference = difference(&run, reason, self.style);
        // The styles of other systems show only an error's first line.
        let lacks_help = !difference.actual.iter().any(|line| help_in(line).is_some());
        let notes =
            run.steps.last().filter(|_| lacks_help).into_iter().flat_map(Step::help).map(str::to_owned).collect();
        Verdict::Failed(Box::new(Failure { reason, lacking: run.lacking().map(str::to_owned), difference, notes }))
    }
}
