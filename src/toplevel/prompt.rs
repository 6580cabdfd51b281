//! The dialogue at the prompt: it reads an entry, shows its solutions, and says how it ended.
//!
//! No error ends it; only `halt`, the end of the input, or the loss of standard output.

use std::io;

use super::answer::{ABORT, DELAYED_GOALS, GAP, MORE, NO, YES};
use super::colour::{COMMENT, FAILURE, HEADING, SUCCESS};
use super::console::Console;
use super::entry::Commands;
use super::query::{Ending, Next, OnSolution, Solution};
use super::session::{Entry, Session};
use crate::diagnostic::Diagnostic;
use crate::engine::{Exception, Formal, Machine};
use crate::streams::StreamId;
use crate::syntax::quoted_atom;

const KEYS: &str = "\
% ;, the space bar or Tab   the next solution
% a                         all the solutions
% h or ?                    this list
% Enter, or any other key   no more";

pub struct Prompt {
    pub session: Session,
    pub console: Console,
    pub commands: Commands,
    /// Of the entry that was read last.
    number: usize,
}

impl Prompt {
    pub fn new(session: Session, console: &Console) -> Prompt {
        Prompt { session, console: console.clone(), commands: Commands::OF_PROMPT, number: 0 }
    }

    /// The next entry's text; `None` once there can be no more.
    pub fn read(&mut self) -> Option<String> {
        self.number += 1;
        let module = quoted_atom(self.session.module().0.name(), self.session.notation().conventions());
        let prompt = format!("[{} {}]: ", if self.session.is_gazprea { "gazprea" } else { &module }, self.number);
        while !self.console.screen.is_lost() {
            self.console.reclaim_input(self.session.machine.streams());
            match self.console.read_entry(&prompt, &self.session, self.commands) {
                Ok(text) => return text,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => self.console.screen.record("\n"),
                Err(error) => {
                    self.session.machine.streams().report(&unreadable_input(&error));
                    break;
                }
            }
        }
        None
    }

    /// Runs an entry and shows its answer, whose message has then been shown too.
    pub fn answer(&mut self, text: &str) -> Ending {
        self.answer_watched(text, &mut |_, _| Ok(Next::Backtrack))
    }

    /// The same, with `watch` seeing each solution first. It can rule out asking for another.
    pub fn answer_watched(&mut self, text: &str, watch: &mut OnSolution) -> Ending {
        self.console.attend(&self.session.machine);
        let is_gazprea = self.session.is_gazprea;
        let (mut has_solution, mut wants_all) = (false, false);
        let ending = match self.session.classify(text) {
            Entry::Clauses => self.load_clauses(),
            entry => self.session.run(entry, &mut |machine, solution| {
                has_solution = true;
                let may_have_more = watch(machine, solution)? == Next::Backtrack && solution.may_have_more;
                show_solution(&self.console, machine, &Solution { may_have_more, ..*solution }, &mut wants_all)
            }),
        };
        self.console.step_past_control_c();
        let streams = self.session.machine.streams();
        let flushed = streams.flush_all();
        let (gap, verdict, style) = match &ending {
            Ending::Halt(_) => ("", "", HEADING),
            Ending::Yes if is_gazprea => ("", "", HEADING),
            Ending::Yes => (if has_solution { "" } else { "\n" }, YES, SUCCESS),
            Ending::No => ("\n", NO, FAILURE),
            Ending::Abort(_) => ("", ABORT, FAILURE),
        };
        if streams.column(StreamId::STDOUT) > 0 || !gap.is_empty() {
            _ = streams.write(StreamId::STDOUT, "\n");
        }
        if let Ending::Abort(Some(message)) = &ending {
            streams.report(message);
        }
        if !verdict.is_empty() {
            _ = streams.write(StreamId::STDOUT, &format!("{}\n", self.console.palette.paint(verdict, style)));
        }
        if let Err(exception) = flushed {
            self.session.report(exception);
        }
        ending
    }

    fn load_clauses(&mut self) -> Ending {
        if self.console.is_terminal {
            let advice = self.console.palette.paint("% Type clauses; end with Ctrl-D or `end_of_file.`", COMMENT);
            self.console.screen.show_unrecorded(&format!("{advice}\n"));
        }
        match self.console.read_clauses(self.session.notation()) {
            Ok(text) => self.session.load_clauses(&text),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {
                Ending::Abort(Some(Diagnostic::error("interrupted").note("none of these clauses was loaded")))
            }
            Err(error) => Ending::Abort(Some(unreadable_input(&error))),
        }
    }
}

fn unreadable_input(error: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot read standard input: {error}"))
}

fn show_solution(
    console: &Console,
    machine: &mut Machine,
    solution: &Solution,
    wants_all: &mut bool,
) -> Result<Next, Exception> {
    let (palette, conventions) = (console.palette, machine.database.conventions(solution.module));
    let bindings = solution.bindings(machine)?;
    let remarks = bindings.iter().filter_map(|binding| Some(palette.paint(&binding.remark()?, COMMENT)));
    let equations = bindings.iter().map(|binding| palette.highlight(&binding.to_string(), conventions, None));
    let mut lines: Vec<String> = [String::new()].into_iter().chain(remarks).chain(equations).collect();
    let delayed = solution.delayed_goals(machine);
    if !delayed.is_empty() {
        lines.extend((!bindings.is_empty()).then(String::new).into_iter().chain([DELAYED_GOALS.to_owned()]));
        lines.extend(delayed.iter().map(|goal| format!("\t{}", palette.highlight(goal, conventions, None))));
    }
    let last = if solution.may_have_more && !bindings.is_empty() && delayed.is_empty() { lines.pop() } else { None };
    machine.streams().write(StreamId::STDOUT, &(lines.join("\n") + "\n"))?;
    if !solution.may_have_more {
        return Ok(Next::Stop);
    }
    machine.streams().flush_all()?;
    console.reclaim_input(machine.streams());
    let offer = last.map_or(String::new(), |binding| binding + GAP) + &palette.paint(MORE, HEADING);
    if *wants_all {
        return machine.streams().write(StreamId::STDOUT, &format!("{offer}\n")).map(|()| Next::Backtrack);
    }
    let ask = || console.ask(&offer, "; \tah?");
    let mut reply = ask();
    while let Ok(Some('h' | '?')) = reply {
        reply = console.screen.unrecorded(|| {
            console.screen.show(&format!("{}\n", palette.paint(KEYS, COMMENT)));
            ask()
        });
    }
    *wants_all = matches!(reply, Ok(Some('a')));
    match reply {
        Ok(key) => Ok(if key.is_some() { Next::Backtrack } else { Next::Stop }),
        Err(error) if error.kind() == io::ErrorKind::Interrupted => Ok(Next::Stop),
        Err(error) => Err(Formal::System(error.to_string()).into()),
    }
}
