//! The machine in which a page runs, with the files and the page's own programs loaded into it.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::additions::is_addition;
use super::flaws::Flaws;
use super::looks::clauses;
use super::mention::is_mention;
use super::options::Options;
use super::outlook::Outlook;
use super::page::{PROGRAM_EXTENSIONS, Page, Stretch};
use super::program::{self, Reading};
use super::step::Channel;
use super::tape::Tape;
use super::watchdog::within;
use crate::database::Module;
use crate::diagnostic::{Diagnostic, Source};
use crate::loader::{self, Merging};
use crate::teaching;
use crate::toplevel::{Ending, Session};

pub struct Stage<'a> {
    page: &'a Rc<Page>,
    options: &'a Options,
    pub session: Session,
    pub tape: Tape,
    /// The page's programs so far.
    programs: Vec<Program>,
    /// Made when a query first calls what is undefined.
    outlook: Option<Outlook>,
    pub flaws: Flaws,
    /// What went wrong while the submission was loaded.
    pub complaints: Vec<String>,
}

struct Program {
    source: Source,
    module: Module,
    merging: Merging,
}

impl<'a> Stage<'a> {
    /// An error is that of a file given with `-f`.
    pub fn new(page: &'a Rc<Page>, options: &'a Options) -> Result<Stage<'a>, Diagnostic> {
        let tape = Tape::new(page);
        let mut session = Session::new(tape.streams(), &options.setup);
        teaching::fix_width(&mut session.machine);
        let (programs, flaws, complaints) = Default::default();
        let mut stage = Stage { page, options, session, tape, programs, outlook: None, flaws, complaints };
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
        for Program { source, module, merging } in former.programs {
            self.session.enter_module(module);
            self.load(source, merging);
        }
        self.session.enter_module(first);
        self.flaws = former.flaws;
        Ok(())
    }

    pub fn has_programs(&self) -> bool {
        !self.programs.is_empty()
    }

    /// Loads those stretches of code before a query that are programs.
    pub fn take(&mut self, stretches: Vec<Stretch>) {
        self.flaws.pass_query();
        for stretch in stretches {
            if self.is_program(&stretch.source) && !self.is_mention(&stretch.source) {
                let adds = is_addition(self.page, &stretch, self.programs.iter().map(|it| &it.source));
                self.load(stretch.source, if adds { Merging::Append } else { Merging::Replace });
            }
        }
    }

    /// Loads the next program below a line that has a clause of this name. False if there is none, and for a
    /// submission, which must not get its marks from a model solution.
    pub fn look_ahead(&mut self, name: &str, line: usize) -> bool {
        while self.options.submission.is_none()
            && let Some(source) = self.outlook.get_or_insert_with(|| Outlook::of(self.page)).take_definition(name, line)
        {
            if self.is_program(&source) {
                self.load(source, Merging::Supply);
                return true;
            }
        }
        false
    }

    /// A faulty one is none, and is noted.
    fn is_program(&mut self, source: &Source) -> bool {
        let reading = program::read(&mut self.session, source);
        if let Reading::Faulty(error) = &reading {
            self.flaws.add(source, "is not loaded, since it does not read", &error.render(false));
        }
        matches!(reading, Reading::Program)
    }

    fn is_mention(&self, source: &Source) -> bool {
        let is_library = |name: &str| {
            let mut builtins = self.session.machine.builtins().iter();
            builtins.any(|builtin| builtin.template.split('(').next() == Some(name))
                || loader::documented().any(|entry| entry.functor.shape().0 == name)
        };
        let above = self.programs.iter().rev().filter(|program| program.merging != Merging::Supply);
        is_mention(source.text(), above.map(|program| &program.source), is_library)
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

    fn load(&mut self, source: Source, merging: Merging) {
        let module = self.session.module();
        let (ending, _) =
            within(self.options.timeout, &mut self.session, |session| program::load(session, &source, merging));
        let messages = self.messages().join("\n");
        self.flaws.mend_with(&source);
        match ending {
            Ending::Abort(Some(error)) => self.flaws.add(&source, "is not loaded to its end", &error.render(false)),
            Ending::Abort(None) => self.flaws.add(&source, "has errors", &messages),
            _ => {}
        }
        self.programs.push(Program { source, module, merging });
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
