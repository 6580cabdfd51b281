//! `reclipse check`: replays the sessions that it finds in pages of text, and compares their answers.
//!
//! A page is read as its queries run, because only a query's real output tells output from prose.

mod claim;
mod compare;
mod page;
mod render;
mod replay;
mod report;
mod tape;

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;
use std::{env, fs, io};

use self::page::Page;
use self::replay::{Difference, replay};
use crate::diagnostic::Diagnostic;
use crate::encoding;
use crate::toplevel::{Console, Setup, replace_file};

/// The files of a folder that are searched.
const EXTENSIONS: &[&str] = &["md", "markdown", "txt", "text", "rst", "transcript"];

pub struct Options {
    pub setup: Setup,
    /// For each query.
    pub timeout: Duration,
    /// Rewrites the answers that differ.
    pub should_bless: bool,
}

#[derive(Default)]
pub struct Tally {
    pub passed: usize,
    pub failed: usize,
    /// Whether something could not be checked at all. A message has said what.
    pub is_incomplete: bool,
}

/// Checks files and folders, and reports on the console.
pub fn check(paths: &[PathBuf], mut options: Options, console: &Console) -> Tally {
    // Each page runs in its own folder.
    for file in &mut options.setup.files {
        *file = std::path::absolute(&*file).unwrap_or_else(|_| file.clone());
    }
    let mut checker = Checker { options, console, tally: Tally::default(), is_stuck: false };
    paths.iter().for_each(|path| checker.visit(path));
    let Tally { passed, failed, is_incomplete } = checker.tally;
    if passed + failed == 0 && !is_incomplete {
        let error = Diagnostic::error("no queries found");
        checker.give_up(&error.note("a query follows a prompt such as `[eclipse 1]:` or `?-` at the start of a line"));
    }
    console.screen.show(&report::summary(passed, failed, console.palette));
    checker.tally
}

struct Checker<'a> {
    options: Options,
    console: &'a Console,
    tally: Tally,
    /// A file given with `-f` does not load, so no page can run.
    is_stuck: bool,
}

impl Checker<'_> {
    fn visit(&mut self, path: &Path) {
        if self.is_stuck || self.console.screen.is_lost() {
            return;
        }
        let outcome = if path.is_dir() {
            entries_of(path)
                .map(|entries| entries.iter().for_each(|entry| self.visit(entry)))
                .map_err(|error| cannot("search", path, &error))
        } else {
            self.check_file(path)
        };
        if let Err(message) = outcome {
            self.give_up(&message);
        }
    }

    fn check_file(&mut self, path: &Path) -> Result<(), Diagnostic> {
        let (text, format) = encoding::read_with_format(path).map_err(|error| cannot("read", path, &error))?;
        format.warning(path.display()).inspect(Console::complain);
        let page = Rc::new(Page::new(&text, has_extension(path, &["md", "markdown"])));
        let replayed = in_folder_of(path, || replay(&page, &self.options));
        let replayed = replayed.map_err(|error| cannot("enter the folder of", path, &error))?;
        let (passed, differences) = replayed.inspect_err(|_| self.is_stuck = true)?;
        self.tally.passed += passed;
        let (blessed, failed): (Vec<Difference>, Vec<Difference>) =
            differences.into_iter().partition(|difference| self.options.should_bless && difference.is_blessable);
        for difference in &failed {
            self.console.screen.show(&report::failure(path, &page, difference, self.console.palette));
        }
        self.tally.failed += failed.len();
        if !blessed.is_empty() {
            let text = page.with_replacements(blessed.iter().map(|each| (each.answer.clone(), &each.actual[..])));
            replace_file(path, &format.encode(&text)).map_err(|error| cannot("rewrite", path, &error))?;
            blessed
                .iter()
                .for_each(|each| self.console.screen.show(&report::blessing(path, each, self.console.palette)));
            self.tally.passed += blessed.len();
        }
        self.console.screen.flush();
        Ok(())
    }

    fn give_up(&mut self, message: &Diagnostic) {
        self.console.screen.flush();
        Console::complain(message);
        self.tally.is_incomplete = true;
    }
}

/// The pages and the folders in a folder, in order. Hidden ones, links to folders and build caches are passed over.
fn entries_of(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        let is_folder = entry.file_type()?.is_dir() && !path.join("CACHEDIR.TAG").exists();
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        if !is_hidden && (is_folder || path.is_file() && has_extension(&path, EXTENSIONS)) {
            entries.push(path);
        }
    }
    entries.sort();
    Ok(entries)
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|known| found.eq_ignore_ascii_case(known)))
}

fn in_folder_of<T>(file: &Path, work: impl FnOnce() -> T) -> io::Result<T> {
    let (start, file) = (env::current_dir()?, std::path::absolute(file)?);
    env::set_current_dir(file.parent().unwrap_or(&start))?;
    let result = work();
    env::set_current_dir(start).map(|()| result)
}

fn cannot(action: &str, path: &Path, error: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot {action} {}: {}", path.display(), encoding::cause(error)))
}

#[cfg(test)]
mod tests;
