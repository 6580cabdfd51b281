//! The machine in which a page runs, with the files and the page's own programs loaded into it.

use std::path::Path;
use std::rc::Rc;

use super::answer::is_explanation;
use super::looks::{pieces, starts_clause, tokens};
use super::options::Options;
use super::page::Page;
use super::program::{self, Reading};
use super::step::Channel;
use super::tape::Tape;
use super::watchdog::within;
use crate::database::Module;
use crate::diagnostic::{Diagnostic, Source};
use crate::syntax::{Token, TokenKind};
use crate::toplevel::{Ending, Session};
use crate::{loader, teaching};

/// How many faulty blocks one failure names.
const MOST_NAMED: usize = 3;

pub struct Stage<'a> {
    page: &'a Rc<Page>,
    options: &'a Options,
    pub session: Session,
    pub tape: Tape,
    /// The page's programs so far, each with its module.
    programs: Vec<(Source, Module)>,
    flaws: Vec<Flaw>,
    /// The first of them that no query has come after.
    fresh_flaws: usize,
    /// What went wrong while the submission was loaded.
    pub complaints: Vec<String>,
}

/// A block that does not read, or does not load.
struct Flaw {
    /// Those that its clauses begin with, less any that a later block has defined.
    names: Vec<String>,
    note: String,
}

impl<'a> Stage<'a> {
    /// An error is that of a file given with `-f`.
    pub fn new(page: &'a Rc<Page>, options: &'a Options) -> Result<Stage<'a>, Diagnostic> {
        let tape = Tape::new(page);
        let mut session = Session::new(tape.streams(), &options.setup);
        teaching::fix_width(&mut session.machine);
        let mut stage =
            Stage { page, options, session, tape, programs: vec![], flaws: vec![], fresh_flaws: 0, complaints: vec![] };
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
        self.fresh_flaws = self.flaws.len();
        for source in stretches {
            match program::read(&mut self.session, &source) {
                Reading::Program if !self.is_mention(source.text()) => self.load(source),
                Reading::Faulty(error) => {
                    self.note_flaw(&source, "is not loaded, since it does not read", &error.render(false))
                }
                Reading::Program | Reading::Other => {}
            }
        }
    }

    /// Whether a lone clause with variables or a body only speaks of the latest definition of its name, by quoting one
    /// of its clauses or by being a goal for it. Prose does both all the time.
    fn is_mention(&self, text: &str) -> bool {
        let [clause] = &clauses(text)[..] else { return false };
        let mut earlier = self.programs.iter().rev().map(|(source, _)| clauses(source.text()));
        let Some(definition) = earlier.find(|clauses| clauses.iter().any(|other| other.first() == clause.first()))
        else {
            return false;
        };
        let is_rule = |clause: &[&str]| clause.iter().any(|word| matches!(*word, ":-" | "-->" | "?-" | "=>"));
        let mut variables = clause.iter().filter(|word| word.starts_with(char::is_uppercase)).peekable();
        let is_quotation = (is_rule(clause) || variables.peek().is_some()) && definition.contains(clause);
        let is_goal = !is_rule(clause) && variables.any(|name| clause.iter().filter(|word| *word == name).count() == 1);
        clause.first() != Some(&":-") && (is_quotation || is_goal)
    }

    fn load(&mut self, source: Source) {
        let module = self.session.module();
        let (ending, _) = within(self.options.timeout, &mut self.session, |session| program::load(session, &source));
        let messages = self.messages().join("\n");
        let defined = defined_names(source.text());
        self.flaws.iter_mut().for_each(|flaw| flaw.names.retain(|name| !defined.contains(name)));
        match ending {
            Ending::Abort(Some(error)) => self.note_flaw(&source, "is not loaded to its end", &error.render(false)),
            Ending::Abort(None) => self.note_flaw(&source, "has errors", &messages),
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

    fn note_flaw(&mut self, source: &Source, what: &str, messages: &str) {
        let mut lines = messages.lines().skip_while(|line| line.starts_with("warning: ") || is_explanation(line));
        let error = lines.next().unwrap_or_default();
        let place =
            lines.next().and_then(|line| line.trim().strip_prefix("--> ")).map(|place| format!(" (at {place})"));
        let note = format!(
            "the block at {}:{} {what}: {error}{}",
            source.name(),
            source.shown_line_of(0),
            place.unwrap_or_default()
        );
        self.flaws.push(Flaw { names: defined_names(source.text()), note });
    }

    /// The faulty blocks that define a name which this text has, or else the one right before the query.
    pub fn suspects(&self, text: &str) -> Vec<String> {
        let is_named = |flaw: &&Flaw| pieces(text).any(|word| flaw.names.iter().any(|name| name == word));
        let mut suspects: Vec<&Flaw> = self.flaws.iter().rev().filter(is_named).take(MOST_NAMED).collect();
        suspects.extend(self.flaws.iter().skip(self.fresh_flaws).last().filter(|_| suspects.is_empty()));
        suspects.into_iter().map(|flaw| flaw.note.clone()).collect()
    }
}

fn defined_names(text: &str) -> Vec<String> {
    let heads = text.lines().filter(|line| starts_clause(line)).filter_map(|line| pieces(line.trim_start()).next());
    heads.filter(|name| *name != ":").map(str::to_owned).collect()
}

/// The text of each token of each clause.
fn clauses(text: &str) -> Vec<Vec<&str>> {
    let all: Vec<Token> = tokens(text).collect();
    let clauses = all.split_inclusive(|token| matches!(token.kind, TokenKind::End));
    clauses.map(|clause| clause.iter().map(|token| &text[token.span.start..token.span.end]).collect()).collect()
}
