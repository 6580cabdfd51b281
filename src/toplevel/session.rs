//! A machine with a current module and notation, and the few commands that are about the session itself.

use std::path::{Path, PathBuf};

use super::editing;
use super::entry::{Commands, Notation};
use super::query::{Ending, OnSolution, run_query};
use super::recall::{self, Disguised};
use crate::builtins::core::exits::LastGoals;
use crate::builtins::modules::lifecycle::{self, PromptModule};
use crate::builtins::system::ProgramArguments;
use crate::database::Module;
use crate::diagnostic::{Diagnostic, Source};
use crate::dialects::{self, Dialect};
use crate::engine::{Builtin, DEFAULT_MEMORY_LIMIT, Exception, Machine};
use crate::streams::{StreamId, Streams};
use crate::syntax::Reader;
use crate::term::{Heap, Term};
use crate::{gazprea, loader, system};

const TABLE: &[Builtin] = &[
    Builtin::det("gazprea", "Switches the prompt to Gazprea's notation; `eclipse;` switches back.", |machine, _| {
        machine.state::<Requests>().gazprea = true;
        Ok(true)
    })
    .library(),
    Builtin::det("tutorial", "Starts the lessons on record syntax, in a database of their own.", |machine, _| {
        machine.state::<Requests>().tutorial = true;
        Ok(true)
    })
    .library(),
];

/// What a query has asked to happen once it is over.
#[derive(Default)]
struct Requests {
    gazprea: bool,
    tutorial: bool,
}

/// What the command line says about every machine.
#[derive(Clone)]
pub struct Setup {
    pub memory_limit: usize,
    pub arguments: Vec<String>,
    pub files: Vec<PathBuf>,
    pub dialect: &'static Dialect,
}

impl Default for Setup {
    fn default() -> Setup {
        Setup { memory_limit: DEFAULT_MEMORY_LIMIT, arguments: Vec::new(), files: Vec::new(), dialect: &dialects::BASE }
    }
}

/// What has been typed at the prompt.
pub enum Entry {
    Query(Source),
    /// `[user].`, whose clauses are for the caller to collect and give to [`Session::load_clauses`].
    Clauses,
    Statement(Source),
    /// `explain STATEMENT`, at the Gazprea prompt.
    Explanation(Source),
    /// `eclipse;`
    LeaveGazprea,
    Unreadable(Diagnostic),
}

pub struct Session {
    pub machine: Machine,
    pub is_gazprea: bool,
}

impl Session {
    pub fn new(streams: Streams, setup: &Setup) -> Session {
        let mut machine = system::new_machine(streams, setup.memory_limit, &[TABLE, editing::TABLE]);
        machine.state::<ProgramArguments>().0.clone_from(&setup.arguments);
        loader::set_default_dialect(&mut machine, setup.dialect);
        Session { machine, is_gazprea: false }
    }

    /// Where queries run: the default module, until `module/1` names another and while that one exists.
    pub fn module(&self) -> Module {
        let chosen = self.machine.peek_state::<PromptModule>().map(|chosen| chosen.0);
        chosen.filter(|&module| self.machine.database.has_module(module)).unwrap_or(Module::DEFAULT)
    }

    pub fn notation(&self) -> Notation {
        if self.is_gazprea {
            Notation::Gazprea
        } else {
            Notation::Prolog(self.machine.database.conventions(self.module()))
        }
    }

    /// Tells the commands from the queries. It runs nothing.
    pub fn classify(&mut self, text: &str) -> Entry {
        if self.is_gazprea {
            return classify_statement(text);
        }
        let (source, module) = (Source::new("query", text), self.module());
        let command = self.machine.with_scratch(|machine| {
            let disguised = Disguised::new(machine, text, module);
            match Reader::new(&disguised.text, 0).read(&mut machine.heap, machine.database.syntax(module)) {
                Ok(Some(parsed)) if means_halt(machine, parsed.term, module) => {
                    Some(Entry::Query(Source::new("query", "halt")))
                }
                Ok(parsed) => loads_user(&machine.heap, parsed?.term).then_some(Entry::Clauses),
                Err(error) => Some(Entry::Unreadable(error.diagnostic(&source))),
            }
        });
        command.unwrap_or(Entry::Query(source))
    }

    pub fn run(&mut self, entry: Entry, on_solution: &mut OnSolution) -> Ending {
        let module = self.module();
        match entry {
            Entry::Query(source) => {
                let ending = run_query(&mut self.machine, &source, module, &mut |machine, solution| {
                    recall::remember(machine, solution.visible());
                    on_solution(machine, solution)
                });
                self.is_gazprea |= std::mem::take(&mut self.machine.state::<Requests>().gazprea);
                ending
            }
            Entry::Clauses => Ending::Yes,
            Entry::Statement(source) => self.attempt(|machine| gazprea::run_entry(machine, &source, module)),
            Entry::Explanation(source) => {
                self.attempt(|machine| match gazprea::explain_entry(machine, &source, module) {
                    Some(goal) => {
                        machine.streams().write(StreamId::STDOUT, &format!("{}\n", goal.trim_end())).map(|()| true)
                    }
                    None => Ok(false),
                })
            }
            Entry::LeaveGazprea => {
                self.is_gazprea = false;
                Ending::Yes
            }
            Entry::Unreadable(message) => Ending::Abort(Some(message)),
        }
    }

    /// As `module/1` does. A module that cannot be entered leaves the prompt where it was.
    pub fn enter_module(&mut self, module: Module) {
        let module = self.machine.database.unalias(module);
        if lifecycle::open(&mut self.machine, module).is_ok() {
            self.machine.state::<PromptModule>().0 = module;
        }
    }

    /// Aborts if any clause has an error, though the others are loaded.
    pub fn load_clauses(&mut self, text: &str) -> Ending {
        let (source, module) = (Source::new("user", text), self.module());
        self.attempt(|machine| {
            let errors = loader::error_count(machine);
            loader::load_source(machine, &source, module).map(|()| loader::error_count(machine) == errors)
        })
    }

    /// Aborts only if the file cannot be loaded at all; the loader counts the errors in it.
    pub fn load_file(&mut self, path: &Path) -> Ending {
        let module = self.module();
        self.attempt(|machine| loader::load_file(machine, path, module).map(|()| true))
    }

    /// Checks a whole Gazprea program, then runs it.
    pub fn run_gazprea(&mut self, source: &Source) -> Ending {
        let module = self.module();
        self.attempt(|machine| gazprea::run_program(machine, source, module))
    }

    /// Calls the goals of `at_halt/1`. An error in one is shown, and does not keep the others from running.
    pub fn run_last_goals(&mut self) {
        for (goal, module) in std::mem::take(&mut self.machine.state::<LastGoals>().0).into_iter().rev() {
            let ending = self.attempt(|machine| {
                let goal = machine.heap.load(&goal);
                machine.solve_once(goal, module)
            });
            if let Ending::Abort(Some(message)) = ending {
                self.machine.streams().report(&message);
            }
        }
    }

    /// Shows an exception that belongs to no query.
    pub fn report(&mut self, exception: Exception) {
        if let Ending::Abort(Some(message)) = self.attempt(|_| Err(exception)) {
            self.machine.streams().report(&message);
        }
    }

    /// Whether a query has called `tutorial/0` since this was last asked.
    pub fn wants_tutorial(&mut self) -> bool {
        std::mem::take(&mut self.machine.state::<Requests>().tutorial)
    }

    /// Runs work that reports its own errors, and returns false if there were any.
    fn attempt(&mut self, work: impl FnOnce(&mut Machine) -> Result<bool, Exception>) -> Ending {
        let module = self.module();
        let ending = self.machine.with_scratch(|machine| match work(machine) {
            Ok(true) => Ending::Yes,
            Ok(false) => Ending::Abort(None),
            Err(exception) => Ending::of(machine, exception, module, None),
        });
        self.machine.collect_between_queries();
        ending
    }
}

/// `quit` and `exit`, unless the program has its own.
fn means_halt(machine: &Machine, query: Term, module: Module) -> bool {
    let functor =
        machine.heap.callable_functor(query).filter(|functor| matches!(functor.shape(), ("quit" | "exit", 0)));
    functor.is_some_and(|functor| machine.database.lookup(module, functor).is_none())
}

fn loads_user(heap: &Heap, query: Term) -> bool {
    let loaded = ["compile", "consult"].iter().find_map(|name| heap.parts(query, name)).map(|[file]| file);
    let listed = || heap.uncons(query).filter(|&[_, rest]| rest == Term::NIL).map(|[file, _]| file);
    loaded.or_else(listed) == Some(Term::named("user"))
}

fn classify_statement(text: &str) -> Entry {
    let bare = text.trim().trim_end_matches([';', '.']).trim_end();
    let source = |text: &str| Source::new("statement", text);
    match bare.strip_prefix("explain") {
        _ if bare == "eclipse" => Entry::LeaveGazprea,
        _ if bare == "halt" => Entry::Query(source(bare)),
        // With a semicolon, each of these would print a variable.
        _ if text.ends_with('.') && matches!(bare, "quit" | "exit") => Entry::Query(source("halt")),
        _ if text.ends_with('.') && Commands::OF_PROMPT.has(bare) => Entry::Query(source(bare)),
        Some(rest) if rest.starts_with('(') && rest.ends_with(')') => {
            Entry::Explanation(source(&terminated(&rest[1..rest.len() - 1])))
        }
        // `explain = 1;` assigns to a variable of that name.
        Some(rest) if rest.starts_with(char::is_whitespace) && !rest.trim_start().starts_with('=') => {
            Entry::Explanation(source(&terminated(rest)))
        }
        _ => Entry::Statement(source(text)),
    }
}

fn terminated(statement: &str) -> String {
    let statement = statement.trim();
    format!("{statement}{}", if statement.ends_with([';', '}']) { "" } else { ";" })
}
