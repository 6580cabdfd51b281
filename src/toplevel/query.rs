//! The one path by which a query is read, expanded and run.
//!
//! However a query ends, it leaves no term on the heap and no choice point.

use crate::database::Module;
use crate::diagnostic::{Diagnostic, Source};
use crate::engine::{Exception, Machine, Origin, error_wording};
use crate::syntax::{Parsed, Reader, Variable};
use crate::term::Term;
use crate::{loader, teaching};

const UNDEFINED_PROCEDURE: u16 = 68;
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
    let ending = machine.with_scratch(|machine| {
        let parsed = match read_query(machine, source, module) {
            Ok(parsed) => parsed,
            Err(diagnostic) => return Ending::Abort(Some(diagnostic)),
        };
        let origin = Origin { source, parsed: &parsed };
        match solve(machine, origin, module, on_solution) {
            Ok(Ending::Abort(Some(message))) if looks_like_fact(machine, &parsed, module, &message) => {
                Ending::Abort(Some(message.help(format!("if this is meant as a fact, {HOW_TO_DEFINE}"))))
            }
            Ok(ending) => ending,
            Err(exception) => Ending::of(machine, exception, module, Some(origin)),
        }
    });
    machine.collect_between_queries();
    ending
}

fn read_query(machine: &mut Machine, source: &Source, module: Module) -> Result<Parsed, Diagnostic> {
    let mut reader = Reader::new(source.text(), 0).with_optional_full_stop();
    let mut read =
        || reader.read(&mut machine.heap, machine.database.syntax(module)).map_err(|error| error.diagnostic(source));
    let parsed = read()?.ok_or_else(|| Diagnostic::error("syntax error: the query is empty"))?;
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

fn solve(
    machine: &mut Machine,
    origin: Origin,
    module: Module,
    on_solution: &mut OnSolution,
) -> Result<Ending, Exception> {
    let goal = loader::prepare_goal(machine, without_neck(machine, origin.parsed.term), origin, module)?;
    let goal = teaching::traced_query(machine, goal, module);
    let mut query = machine.open_query(goal, module)?;
    let mut enumerate = |machine: &mut Machine| {
        while machine.next_solution(&mut query)? {
            let may_have_more = machine.has_alternatives();
            let next = on_solution(machine, &Solution { variables: &origin.parsed.variables, module, may_have_more })?;
            if next == Next::Stop || !may_have_more {
                return Ok(Ending::Yes);
            }
        }
        Ok(Ending::No)
    };
    // The message is worded while the query's bindings still stand.
    let ending = enumerate(machine).unwrap_or_else(|exception| Ending::of(machine, exception, module, Some(origin)));
    match (machine.close_query(query), ending) {
        (Err(exception), Ending::Yes | Ending::No) => Err(exception),
        (_, ending) => Ok(ending),
    }
}

/// A directive pasted from a file, or a query pasted with its `?-`, means its goal.
fn without_neck(machine: &Machine, query: Term) -> Term {
    [":-", "?-"].iter().find_map(|neck| machine.heap.parts(query, neck)).map_or(query, |[goal]| goal)
}

/// Whether the query is one ground goal, such as `likes(ann, tea)`, that failed for want of a definition.
fn looks_like_fact(machine: &Machine, parsed: &Parsed, module: Module, message: &Diagnostic) -> bool {
    let is_unknown = |functor| machine.database.lookup(module, functor).is_none();
    let is_library = |functor| loader::documented().any(|entry| entry.functor == functor);
    parsed.variables.is_empty()
        && error_wording(UNDEFINED_PROCEDURE).is_some_and(|wording| message.title.starts_with(wording))
        && machine.heap.functor(parsed.term).is_some_and(|functor| is_unknown(functor) && !is_library(functor))
}
