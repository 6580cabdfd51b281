//! The machine in which a page runs, with the files and the page's own programs loaded into it.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::flaws::Flaws;
use super::looks::clauses;
use super::mention::is_mention;
use super::options::Options;
use super::page::{PROGRAM_EXTENSIONS, Page};
use super::program::{self, Reading};
use super::step::Channel;
use super::tape::Tape;
use super::watchdog::within;
use crate::database::Module;
use crate::diagnostic::{Diagnostic, Source};
use crate::toplevel::{Ending, Session};
use crate::{loader, teaching};

pub struct Stage<'a> {
    page: &'a Rc<Page>,
    options: &'a Options,
    pub session: Session,
    pub tape: Tape,
    /// The page's programs so far, each with its module.
    programs: Vec<(Source, Module)>,
    pub flaws: Flaws,
    /// What went wrong while the submission was loaded.
    pub complaints: Vec<String>,
}

impl<'a> Stage<'a> {
    /// An error is that of a file given with `-f`.
    pub fn new(page: &'a Rc<Page>, options: &'a Options) -> Result<Stage<'a>, Diagnostic> {
        let tape = Tape::new(page);
        let mut session = Session::new(tape.streams(), &options.setup);
        teaching::fix_width(&mut session.machine);
        let mut stage =
            Stage { page, options, session, tape, programs: vec![], flaws: Flaws::default(), complaints: vec![] };
        for path in &options.setup.files {
            match stage.load_file(path) {
                (Ending::Abort(Some(message)), _) => return Err(message),
                (Ending::Yes, _) if loader::error_count(&stage.session.machine) == 0 => {}
                (_, messages) => {
                    return Err(
                        Diagnostic::error(format!("{} does not load", path.display())).note(messages.join("\n"))
                    );
                }
            }
        }
        if let Some(path) = &options.submission {
            let (ending, messages) = stage.load_file(path);
            let has_errors = loader::error_count(&stage.session.machine) > 0;
            stage.complaints = if has_errors { messages } else { Vec::new() };
            stage.complaints.extend(match ending {
                Ending::Abort(Some(message)) => Some(format!("loading ends early: {}", message.title)),
                Ending::Abort(None) | Ending::Halt(_) => {
                    Some("loading ends early: the program halts or aborts".to_owned())
                }
                Ending::Yes | Ending::No => None,
            });
        }
        Ok(stage)
    }

    /// What follows `halt` on a page is a new session, with the same programs.
    pub fn restart(&mut self) -> Result<(), Diagnostic> {
        let former = std::mem::replace(self, Stage::new(self.page, self.options)?);
        let first = self.session.module();
        for (source, module) in former.programs {
            self.session.enter_module(module);
            self.load(source);
        }
        self.session.enter_module(first);
        self.flaws = former.flaws;
        Ok(())
    }

    pub fn has_programs(&self) -> bool {
        !self.programs.is_empty()
    }

    /// Loads those stretches of code before a query that are programs.
    pub fn take(&mut self, stretches: Vec<Source>) {
        self.flaws.pass_query();
        for source in stretches {
            match program::read(&mut self.session, &source) {
                Reading::Program if !self.is_mention(&source) => self.load(source),
                Reading::Faulty(error) => {
                    self.flaws.add(&source, "is not loaded, since it does not read", &error.render(false));
                }
                Reading::Program | Reading::Other => {}
            }
        }
    }

    fn is_mention(&self, source: &Source) -> bool {
        let is_library = |name: &str| {
            let mut builtins = self.session.machine.builtins().iter();
            builtins.any(|builtin| builtin.template.split('(').next() == Some(name))
                || loader::documented().any(|entry| entry.functor.shape().0 == name)
        };
        is_mention(source.text(), self.programs.iter().rev().map(|(source, _)| source), is_library)
    }

    /// Whether the query does nothing but load a file that is loaded in another way: the submission, or a file that
    /// does not exist because the page has told its reader to write it.
    pub fn stands_in_for(&self, query: &str, line: usize) -> bool {
        let Some(file) = loaded_file(query) else { return false };
        let names = PROGRAM_EXTENSIONS.map(|extension| file.with_extension(extension));
        let is_namesake = |other: &PathBuf| other.file_stem() == file.file_stem();
        let is_submission = self.options.submission.as_ref().map(is_namesake);
        let is_named = |text: &str| names.iter().any(|name| text.contains(&*name.to_string_lossy()));
        let is_given = self.options.setup.files.iter().any(is_namesake)
            || (self.has_programs() || is_submission.is_some())
                && (0..line).any(|above| is_named(self.page.line(above)));
        is_submission == Some(true) || is_given && !file.exists() && !names.iter().any(|name| name.exists())
    }

    fn load(&mut self, source: Source) {
        let module = self.session.module();
        let (ending, _) = within(self.options.timeout, &mut self.session, |session| program::load(session, &source));
        let messages = self.messages().join("\n");
        self.flaws.mend_with(&source);
        match ending {
            Ending::Abort(Some(error)) => self.flaws.add(&source, "is not loaded to its end", &error.render(false)),
            Ending::Abort(None) => self.flaws.add(&source, "has errors", &messages),
            _ => {}
        }
        self.programs.push((source, module));
    }

    fn load_file(&mut self, path: &Path) -> (Ending, Vec<String>) {
        let (ending, _) = within(self.options.timeout, &mut self.session, |session| session.load_file(path));
        (ending, self.messages())
    }

    /// What loading has printed is dropped.
    fn messages(&mut self) -> Vec<String> {
        _ = self.session.machine.streams().flush_all();
        self.tape.take().into_iter().filter(|line| line.channel == Channel::Message).map(|line| line.text).collect()
    }
}

/// Of `[family].` or `consult('family.pl').`
fn loaded_file(query: &str) -> Option<&Path> {
    match clauses(query).first()?[..] {
        ["[", name, "]", _] | ["consult" | "compile" | "ensure_loaded", "(", name, ")", _] => {
            Some(Path::new(name.trim_matches(['\'', '"'])))
        }
        _ => None,
    }
}
