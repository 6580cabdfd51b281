//! Runs a cell from the top down, as a page's block is read: `?-` starts a query, and the rest is program.
//!
//! It stops at the first piece that has an error.

use std::ops::Range;

use super::notation::{self, Choice};
use crate::diagnostic::{Diagnostic, Source, Span};
use crate::engine::{Exception, Machine};
use crate::loader;
use crate::loader::Merging;
use crate::streams::StreamId;
use crate::syntax::{Lexer, TokenKind};
use crate::term::Atom;
use crate::toplevel::answer::{DELAYED_GOALS, NO, YES};
use crate::toplevel::{Ending, Entry, Next, Session, Solution};
use crate::transcript::page::{Format, Page, Prompt, Stretch, Venue};
use crate::transcript::program::{self, Reading};
use crate::transcript::typing::Typist;

const MOST_SOLUTIONS: usize = 10;

/// Why a cell has not run to its end.
pub enum Stop {
    /// None, if the program has aborted without a word.
    Errors(Vec<Diagnostic>),
    Halt,
}

/// Tells `on_answer` of each query's answer.
pub fn run(session: &mut Session, name: &str, code: &str, on_answer: &dyn Fn(&str)) -> Result<(), Stop> {
    let (choice, code) = Choice::of(code);
    let source = Source::new(name, code);
    Choice::doubt(&source).inspect(|warning| session.machine.streams().report(warning));
    session.machine.state::<loader::Cells>().0.insert(Atom::new(name));
    let page = Page::new(source, Format::Code);
    let outcome = choice.apply(session, |session| Cell { session, page: &page, choice, on_answer }.run());
    let streams = session.machine.streams();
    // What is left of a typed line is not the next cell's.
    streams.take(StreamId::STDIN, streams.buffered(StreamId::STDIN).len());
    streams.flush_all().unwrap_or_else(|exception| session.report(exception));
    outcome
}

struct Cell<'a> {
    session: &'a mut Session,
    page: &'a Page,
    choice: Choice,
    on_answer: &'a dyn Fn(&str),
}

impl<'a> Cell<'a> {
    fn run(&mut self) -> Result<(), Stop> {
        let mut cursor = 0;
        while let Some(prompt) = self.next_prompt(cursor) {
            self.take_program(cursor..prompt.line)?;
            let mut typist = Typist::new(self.page, prompt);
            self.session.is_gazprea = prompt.venue == Venue::Gazprea;
            while let Some(query) = typist.next_query(self.session.notation()) {
                self.ask(prompt, &query.text, typist.cursor)?;
            }
            cursor = typist.cursor;
        }
        self.take_program(cursor..self.page.len())
    }

    /// A query that has been commented out is none.
    fn next_prompt(&self, start: usize) -> Option<Prompt<'a>> {
        let (page, conventions) = (self.page, self.session.notation().conventions());
        std::iter::successors(page.next_prompt(start), |prompt| page.next_prompt(prompt.line + 1)).find(|prompt| {
            let above: String = (start..prompt.line).flat_map(|line| [page.line(line), "\n"]).collect();
            Lexer::new(&above, 0, conventions).last().is_none_or(|last| {
                !matches!(last.kind, TokenKind::Unclosed(_)) || !above[last.span.start..].starts_with("/*")
            })
        })
    }

    fn take_program(&mut self, lines: Range<usize>) -> Result<(), Stop> {
        self.session.is_gazprea = matches!(self.choice, Choice::Gazprea);
        self.page.stretches(lines).iter().try_for_each(|Stretch { source: code, .. }| {
            // Blank lines, unlike a first line's number, reach whatever keeps a copy of the text.
            let source = Source::new(code.name(), "\n".repeat(code.shown_line_of(0) - 1) + code.text());
            if self.session.is_gazprea { self.run_statements(source) } else { self.load(&source) }
        })
    }

    fn run_statements(&mut self, source: Source) -> Result<(), Stop> {
        let entry = match self.session.classify(source.text()) {
            Entry::Statement(_) => Entry::Statement(source),
            command => command,
        };
        self.keeping_errors(|session| session.run(entry, &mut |_, _| Ok(Next::Stop)))
    }

    fn load(&mut self, source: &Source) -> Result<(), Stop> {
        let (module, conventions) = (self.session.module(), self.session.notation().conventions());
        let mut tokens = Lexer::new(source.text(), 0, conventions);
        if let (Some(first), Reading::Other) = (tokens.next(), program::read(self.session, source)) {
            let mut span = first.span;
            for token in tokens {
                span = span.to(token.span);
                if matches!(token.kind, TokenKind::End) {
                    break;
                }
            }
            return self.refuse_goal(source, span);
        }
        let outcome = self.keeping_errors(|session| program::load(session, source, Merging::Replace));
        let (machine, name) = (&mut self.session.machine, Atom::new(source.name()));
        notation::share(machine, name, module);
        notation::import_begun(machine, name, module).unwrap_or_else(|exception| self.session.report(exception));
        outcome
    }

    /// Loading `writeln(hi).` would cost the notebook its `writeln/1`. Below a query, it may be a pasted answer.
    fn refuse_goal(&mut self, source: &Source, span: Span) -> Result<(), Stop> {
        let title = "this does not read as a clause, so it is not loaded";
        let advise = |it: Diagnostic| it.at(source, span, "").help("to run it as a query, put `?-` before it");
        if self.next_prompt(0).is_none() {
            return Err(Stop::Errors(vec![advise(Diagnostic::error(title))]));
        }
        self.session.machine.streams().report(&advise(Diagnostic::warning(title)));
        Ok(())
    }

    /// For work that reports its own errors.
    fn keeping_errors(&mut self, work: impl FnOnce(&mut Session) -> Ending) -> Result<(), Stop> {
        self.session.machine.streams().kept_errors = Some(Vec::new());
        let ending = work(self.session);
        let streams = self.session.machine.streams();
        let errors = streams.kept_errors.take().unwrap_or_default();
        if !matches!(ending, Ending::Abort(_)) {
            errors.iter().for_each(|error| streams.report(error));
        }
        conclude(ending, errors)
    }

    /// The query lies between its prompt and the line `end`.
    fn ask(&mut self, prompt: Prompt, query: &str, end: usize) -> Result<(), Stop> {
        let source = self.as_written(prompt, query, end);
        let entry = match self.session.classify(query) {
            Entry::Statement(_) | Entry::Explanation(_) => {
                return self.run_statements(Source::new(self.page.name(), "\n".repeat(prompt.line) + query));
            }
            Entry::Query(_) | Entry::Unreadable(_) => Entry::Query(source),
            // What follows `[user].` is loaded anyway.
            Entry::Clauses | Entry::LeaveGazprea => return Ok(()),
        };
        let mut answer = Answer::default();
        let ending = self.session.run(entry, &mut |machine, solution| answer.add(machine, solution));
        let module = self.session.module();
        notation::share(&mut self.session.machine, Atom::new(self.page.name()), module);
        if self.session.wants_tutorial() {
            let error = Diagnostic::error("the lessons need a terminal").help("run `reclipse tutorial` in one");
            return Err(Stop::Errors(vec![error]));
        }
        answer.text(&ending).inspect(|text| (self.on_answer)(text));
        conclude(ending, Vec::new())
    }

    /// The query where the cell has it, so that a message has the cell's lines and columns.
    fn as_written(&self, prompt: Prompt, query: &str, end: usize) -> Source {
        let beginning = query.lines().next().unwrap_or_default().trim_end_matches([' ', '.']);
        let place = (prompt.line..end).find_map(|line| Some((line, self.page.line(line).split_once(beginning)?.0)));
        let (line, before) = place.unwrap_or((prompt.line, ""));
        let margin = match before.chars().count() {
            _ if before.trim() == "?-" => before.to_owned(),
            width => format!("{:width$}", if width > 2 { "?-" } else { "" }),
        };
        Source::new(self.page.name(), margin + query).starting_at_line(self.page.number(line))
    }
}

fn conclude(ending: Ending, mut errors: Vec<Diagnostic>) -> Result<(), Stop> {
    match ending {
        Ending::Yes | Ending::No => Ok(()),
        Ending::Halt(_) => Err(Stop::Halt),
        Ending::Abort(message) => {
            errors.extend(message);
            Err(Stop::Errors(errors))
        }
    }
}

/// The lines of each solution so far.
#[derive(Default)]
struct Answer {
    solutions: Vec<Vec<String>>,
    is_cut_short: bool,
}

impl Answer {
    /// No solution is sought that is not shown, since the search may have effects, or no end. Solutions that have
    /// no variable to show would all look alike.
    fn add(&mut self, machine: &mut Machine, solution: &Solution) -> Result<Next, Exception> {
        let bindings = solution.bindings(machine)?;
        let remarks = bindings.iter().filter_map(|binding| binding.remark());
        let mut lines: Vec<String> = remarks.chain(bindings.iter().map(ToString::to_string)).collect();
        let (is_blank, delayed) = (lines.is_empty(), solution.delayed_goals(machine));
        lines.extend((!delayed.is_empty()).then(|| DELAYED_GOALS.to_owned()));
        lines.extend(delayed.iter().map(|goal| format!("    {goal}")));
        self.solutions.push(lines);
        self.is_cut_short = self.solutions.len() == MOST_SOLUTIONS && solution.may_have_more;
        Ok(if is_blank || self.is_cut_short { Next::Stop } else { Next::Backtrack })
    }

    /// `None` if there is nothing to say but the error.
    fn text(&self, ending: &Ending) -> Option<String> {
        let verdict = match ending {
            Ending::Yes if self.is_cut_short => {
                format!("% These are the first {MOST_SOLUTIONS} solutions, and there may be more.")
            }
            Ending::No if self.solutions.is_empty() => NO.to_owned(),
            Ending::Yes | Ending::No => YES.to_owned(),
            Ending::Abort(_) | Ending::Halt(_) => String::new(),
        };
        let gap = if self.solutions.iter().any(|lines| lines.len() > 1) { " ;\n\n" } else { " ;\n" };
        let solutions = self.solutions.iter().map(|lines| lines.join("\n")).collect::<Vec<_>>().join(gap);
        Some(format!("{solutions}\n{verdict}").trim().to_owned()).filter(|text| !text.is_empty())
    }
}
