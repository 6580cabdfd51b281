//! `reclipse check`: replays the sessions that it finds in pages, and compares their answers.
//!
//! A page is read as its queries run, because only a query's real output tells output from prose.
//!
//! | from the bottom | job |
//! |---|---|
//! | `page` | a file in any format, as lines, blocks, prompts and markers; edits that keep its markup |
//! | `compare`, `answer` | when two texts or terms mean the same; what a page claims about each step of a query |
//! | `typing`, `program` | the queries at a prompt, and the clauses between them |
//! | `mention`, `additions`, `outlook`, `flaws` | the blocks that only quote, that add clauses, that are needed early, and that are faulty |
//! | `tape`, `stage`, `run`, `judge` | a machine for the page, one query's run in it, and the verdict |
//! | `render`, `revise`, `bless` | the real answer in the page's style, and writing it there |
//! | `replay`, `review`, `marking` | a page from top to bottom; second looks at it; many submissions |
//! | `record`, `report`, `junit` | the results as text |

mod additions;
mod answer;
mod bless;
mod compare;
mod files;
mod flaws;
mod judge;
mod junit;
mod looks;
mod marking;
mod mention;
mod options;
mod outlook;
pub mod page;
pub mod program;
mod record;
mod render;
mod replay;
mod report;
mod review;
mod revise;
mod run;
mod stage;
mod step;
mod tape;
pub mod typing;
mod watchdog;

use std::path::{Path, PathBuf};

use self::files::{absolute, cannot, in_folder_of, open_page};
use self::junit::Suite;
pub use self::marking::{WORKER_OPTION, work};
pub use self::options::Options;
use self::page::Format;
use self::record::{Record, Status, Tally, printable};
use self::review::{Review, options_for, review};
use self::stage::Stage;
use crate::diagnostic::Diagnostic;
use crate::encoding;
use crate::toplevel::Console;

pub struct Request {
    /// Pages, and folders of them.
    pub paths: Vec<PathBuf>,
    /// Programs, and folders of them, with each of which the pages are checked.
    pub submissions: Vec<PathBuf>,
    pub junit: Option<PathBuf>,
}

impl Request {
    /// A shell turns `--each *.pl` into one submission and many paths, which are no less meant as submissions.
    fn pages_and_submissions(&self) -> (Vec<PathBuf>, Vec<PathBuf>) {
        let (programs, pages): (Vec<_>, Vec<_>) =
            self.paths.iter().cloned().partition(|path| Format::of(path) == Some(Format::Code));
        if self.submissions.is_empty() || pages.is_empty() {
            return (self.paths.clone(), self.submissions.clone());
        }
        (pages, [self.submissions.clone(), programs].concat())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conclusion {
    Agrees,
    Differs,
    /// Something could not be checked at all. A message has said what.
    Incomplete,
}

/// Checks files and folders, and reports on the console.
pub fn check(request: &Request, mut options: Options, console: &Console) -> Conclusion {
    options.setup.files.iter_mut().for_each(|file| *file = absolute(file));
    let mut checker = Checker { options, console, suites: Vec::new(), is_incomplete: false, is_stuck: false };
    if let Some(path) = request.junit.as_ref().filter(|path| holds_other_work(path)) {
        checker.give_up(&Diagnostic::error(format!(
            "{} exists and is no XML report, so it is left alone",
            path.display()
        )));
        return Conclusion::Incomplete;
    }
    let (paths, submissions) = request.pages_and_submissions();
    let pages = files::pages(&paths);
    if submissions.is_empty() {
        for path in pages {
            if !checker.is_stuck && !console.screen.is_lost() {
                path.and_then(|path| checker.check_page(&path)).unwrap_or_else(|error| checker.give_up(&error));
            }
        }
    } else {
        checker.mark(pages, &submissions).unwrap_or_else(|error| checker.give_up(&error));
    }
    checker.conclude(request.junit.as_deref())
}

/// A report replaces an earlier one, but `--junit notes.md` is a slip that must not cost the notes.
fn holds_other_work(path: &Path) -> bool {
    let is_report =
        |text: String| text.trim().is_empty() || text.starts_with("<?xml") || text.starts_with("<testsuite");
    let is_xml = path.extension().is_some_and(|extension| extension == "xml");
    path.is_file() && !is_xml && !encoding::read_text(path).is_ok_and(is_report)
}

struct Checker<'a> {
    options: Options,
    console: &'a Console,
    suites: Vec<Suite>,
    is_incomplete: bool,
    /// A file given with `-f` does not load, so no page can run.
    is_stuck: bool,
}

impl Checker<'_> {
    fn check_page(&mut self, path: &Path) -> Result<(), Diagnostic> {
        let (page, original) = open_page(path)?;
        let options = options_for(&page, &self.options)?;
        let reviewed = in_folder_of(path, || review(&page, &options))?;
        let Review { mut queries, warnings } = reviewed.inspect_err(|_| self.is_stuck = true)?;
        let blessed =
            if options.should_bless { bless::bless(path, &page, &original, &mut queries) } else { Ok(Vec::new()) };
        let is_blessed = |index: usize| blessed.as_ref().is_ok_and(|blessed| blessed.get(index) == Some(&true));
        let mut records: Vec<Record> = queries.iter().map(|query| Record::of(&page, query)).collect();
        let mut blessings = String::new();
        for (_, record) in records.iter_mut().enumerate().filter(|(index, _)| is_blessed(*index)) {
            blessings.push_str(&report::blessing(record, self.console.palette));
            record.status = Status::Passed;
        }
        self.show_failures(&records);
        self.console.screen.show(&blessings);
        self.console.screen.flush();
        let guess = original.format.warning(page.name()).filter(|_| !records.is_empty());
        guess.iter().chain(&warnings).for_each(Console::complain);
        self.suites.extend((!records.is_empty()).then(|| Suite {
            name: printable(page.name()),
            records,
            complaints: String::new(),
        }));
        blessed.map(drop)
    }

    /// What is wrong with the teacher's own files is said once, before any submission runs.
    fn mark(&mut self, paths: Vec<Result<PathBuf, Diagnostic>>, submissions: &[PathBuf]) -> Result<(), Diagnostic> {
        let mut pages = Vec::new();
        for path in paths {
            let path = path?;
            let (page, _) = open_page(&path)?;
            let options = options_for(&page, &self.options)?;
            if page.next_prompt(0).is_some() {
                in_folder_of(&path, || Stage::new(&page, &options).map(drop))??;
                pages.push((path, page));
            }
        }
        let submissions = files::submissions(submissions).into_iter().collect::<Result<Vec<_>, _>>()?;
        if submissions.is_empty() {
            return Err(Diagnostic::error("no submissions found")
                .note("a folder is searched for .pl, .ecl, .pro and .prolog files"));
        }
        for path in &submissions {
            encoding::open(path).map(drop).unwrap_or_else(|error| self.give_up(&cannot("read", path, &error)));
        }
        let suites = marking::mark_all(&pages, &submissions, &self.options);
        self.suites =
            suites.map_err(|error| Diagnostic::error(format!("cannot start marking: {}", encoding::cause(&error))))?;
        for suite in
            self.suites.iter().filter(|suite| Tally::of(&suite.records).failed > 0 || !suite.complaints.is_empty())
        {
            self.console.screen.show(&report::heading(&suite.name, &suite.complaints, self.console.palette));
            self.show_failures(&suite.records);
        }
        let rows: Vec<(&str, Tally)> =
            self.suites.iter().map(|suite| (&suite.name[..], Tally::of(&suite.records))).collect();
        self.console.screen.show(&report::marks(&rows, self.console.palette));
        Ok(())
    }

    fn show_failures(&self, records: &[Record]) {
        let failures = records.iter().filter(|record| record.status == Status::Failed);
        failures.for_each(|record| self.console.screen.show(&report::failure(record, self.console.palette)));
    }

    fn conclude(mut self, junit: Option<&Path>) -> Conclusion {
        let tally = Tally::of(self.suites.iter().flat_map(|suite| &suite.records));
        if tally.total() == 0 && !self.is_incomplete {
            let error = Diagnostic::error("no queries found");
            self.give_up(&error.note("a query follows a prompt such as `[eclipse 1]:` or `?-` at the start of a line"));
        }
        if let Some(path) = junit
            && let Err(error) = junit::write(&self.suites).and_then(|report| std::fs::write(path, report))
        {
            self.give_up(&cannot("write to", path, &error));
        }
        self.console.screen.show(&report::summary(tally, self.console.palette));
        match tally.failed {
            _ if self.is_incomplete => Conclusion::Incomplete,
            0 => Conclusion::Agrees,
            _ => Conclusion::Differs,
        }
    }

    fn give_up(&mut self, message: &Diagnostic) {
        self.console.screen.flush();
        Console::complain(message);
        self.is_incomplete = true;
    }
}

#[cfg(test)]
mod tests;
