//! The one path by which a query is read, expanded and run.
//!
//! However a query ends, it leaves no term on the heap and no choice point.

use super::recall::{self, Disguised, Recalled};
use crate::database::Module;
use crate::diagnostic::{Diagnostic, Source};
use crate::engine::{Exception, Machine, Query, Scratch};
use crate::error_number::ErrorNumber;
use crate::messages::Origin;
use crate::syntax::{Parsed, Reader, Variable};
use crate::term::Term;
use crate::{loader, teaching};

const HOW_TO_DEFINE: &str = "type `[user].`, then the clauses, then `end_of_file.`; or load them from a file";

/// The state of a query that has just succeeded.
pub struct Solution<'query> {
    /// All of the query's named variables, in order of first appearance.
    pub variables: &'query [Variable],
    pub module: Module,
    /// Whether a choice point remains.
    pub may_have_more: bool,
}

/// What to do after a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    Stop,
    Backtrack,
}

#[derive(Debug)]
pub enum Ending {
    /// After a solution, because it was the last or no other was wanted.
    Yes,
    /// There was no solution, or no further one.
    No,
    /// With the message that has still to be shown, if there is one.
    Abort(Option<Diagnostic>),
    Halt(u8),
}

impl Ending {
    /// How an exception that nothing has caught ends a query.
    pub fn of(machine: &mut Machine, exception: Exception, module: Module, origin: Option<Origin>) -> Ending {
        match exception {
            Exception::Halt(status) => Ending::Halt(status),
            exception => Ending::Abort(machine.describe(exception, module, origin)),
        }
    }
}

/// Hears of each solution, and says whether another is wanted. It must not run goals itself.
pub type OnSolution<'a> = dyn FnMut(&mut Machine, &Solution) -> Result<Next, Exception> + 'a;

/// Runs the one query in `source`, whose full stop is optional.
pub fn run_query(machine: &mut Machine, source: &Source, module: Module, on_solution: &mut OnSolution) -> Ending {
    let mut running = match Running::start(machine, source, module) {
        Ok(running) => running,
        Err(ending) => return ending,
    };
    let mut enumerate = || {
        while let Some(solution) = running.next(machine)? {
            if on_solution(machine, &solution)? == Next::Stop || !solution.may_have_more {
                return Ok(Ending::Yes);
            }
        }
        Ok(Ending::No)
    };
    let outcome = enumerate();
    running.finish(machine, source, outcome)
}

/// A query that has been read and expanded, and must be [finished](Running::finish).
pub struct Running {
    scratch: Scratch,
    query: Query,
    parsed: Parsed,
    module: Module,
}

impl Running {
    pub fn start(machine: &mut Machine, source: &Source, module: Module) -> Result<Running, Ending> {
        let scratch = machine.open_scratch();
        let opened =
            read_query(machine, source, module).map_err(|error| Ending::Abort(Some(error))).and_then(|parsed| {
                let origin = Origin { source, parsed: &parsed };
                let recalled = Recalled::find(machine, source, &parsed).map_err(|error| Ending::Abort(Some(error)))?;
                let query = open(machine, origin, recalled, module)
                    .map_err(|exception| Ending::of(machine, exception, module, Some(origin)))?;
                Ok((parsed, query))
            });
        match opened {
            Ok((parsed, query)) => Ok(Running { scratch, query, parsed, module }),
            Err(ending) => {
                close(machine, scratch);
                Err(ending)
            }
        }
    }

    pub fn next(&mut self, machine: &mut Machine) -> Result<Option<Solution<'_>>, Exception> {
        let has_succeeded = machine.next_solution(&mut self.query)?;
        let (variables, module) = (&self.parsed.variables, self.module);
        Ok(has_succeeded.then(|| Solution { variables, module, may_have_more: machine.has_alternatives() }))
    }

    pub fn finish(self, machine: &mut Machine, source: &Source, outcome: Result<Ending, Exception>) -> Ending {
        let Running { scratch, query, parsed, module } = self;
        let ending_of = |machine: &mut Machine, exception| {
            Ending::of(machine, exception, module, Some(Origin { source, parsed: &parsed }))
        };
        // The message is worded while the query's bindings still stand.
        let ending = outcome.unwrap_or_else(|exception| ending_of(machine, exception));
        let ending = match (machine.close_query(query), ending) {
            (Err(exception), Ending::Yes | Ending::No) => ending_of(machine, exception),
            (_, Ending::Abort(Some(message))) if looks_like_fact(machine, &parsed, module, &message) => {
                Ending::Abort(Some(message.help(format!("if this is meant as a fact, {HOW_TO_DEFINE}"))))
            }
            (_, Ending::Abort(Some(message))) => {
                let hint = recall::hint(machine, &parsed, &message);
                Ending::Abort(Some(hint.into_iter().fold(message, Diagnostic::help)))
            }
            (_, ending) => ending,
        };
        close(machine, scratch);
        machine.collect_between_queries();
        ending
    }
}

fn read_query(machine: &mut Machine, source: &Source, module: Module) -> Result<Parsed, Diagnostic> {
    let disguised = Disguised::new(machine, source.text(), module);
    let mut reader = Reader::new(&disguised.text, 0).with_optional_full_stop();
    let mut read =
        || reader.read(&mut machine.heap, machine.database.syntax(module)).map_err(|error| error.diagnostic(source));
    let mut parsed = read()?.ok_or_else(|| Diagnostic::error("syntax error: the query is empty"))?;
    disguised.restore_names(&mut parsed);
    if let Some(second) = read()? {
        let error = Diagnostic::error("syntax error: text after the query's full stop").at(source, second.span, "");
        return Err(error.help("goals are joined with a comma"));
    }
    if matches!(machine.heap.shape(parsed.term), Some((":-" | "-->", 2))) {
        let error = Diagnostic::error("this is a clause, but the prompt runs queries").at(source, parsed.span, "");
        return Err(error.help(format!("to define a predicate, {HOW_TO_DEFINE}")));
    }
    Ok(parsed)
}

fn open(machine: &mut Machine, origin: Origin, recalled: Recalled, module: Module) -> Result<Query, Exception> {
    let goal = loader::prepare_goal(machine, without_neck(machine, origin.parsed.term), origin, module)?;
    recalled.bind(machine);
    teaching::name_in_pictures(machine, &origin.parsed.variables);
    let goal = teaching::traced_query(machine, goal, module);
    machine.open_query(goal, module)
}

fn close(machine: &mut Machine, scratch: Scratch) {
    teaching::name_in_pictures(machine, &[]);
    machine.close_scratch(scratch);
}

/// A directive pasted from a file, or a query pasted with its `?-`, means its goal.
fn without_neck(machine: &Machine, query: Term) -> Term {
    [":-", "?-"].iter().find_map(|neck| machine.heap.parts(query, neck)).map_or(query, |[goal]| goal)
}

/// Whether the query is one ground goal, such as `likes(ann, tea)`, that failed for want of a definition.
fn looks_like_fact(machine: &Machine, parsed: &Parsed, module: Module, message: &Diagnostic) -> bool {
    let is_unknown = |functor| machine.database.lookup(module, functor).is_none();
    let is_library = |functor| loader::documented().any(|entry| entry.functor == functor);
    machine.heap.is_ground(parsed.term)
        && machine.heap.shape(parsed.term) != Some(("?-", 1))
        && !message.has_help()
        && message.title.starts_with(&ErrorNumber::UNDEFINED_PROCEDURE.to_string())
        && machine.heap.functor(parsed.term).is_some_and(|functor| is_unknown(functor) && !is_library(functor))
}
