//! `why_not/1`: the record of which goals have failed in which clauses. The run is `stdlib/why_not.ecl`.

mod facts;
mod reasons;
mod report;

use self::report::Report;
use crate::database::{Module, PredicateId, Procedure};
use crate::engine::{Args, Builtin, Machine, Outcome};
use crate::messages::{abridged, shown};
use crate::sources::{ClauseId, plain_goals};
use crate::streams::StreamId;
use crate::term::{Stored, Term, functors};

/// Later calls run at full speed, and only whether they fail is seen.
const MOST_CALLS: usize = 20_000;
/// Once the record takes so much, only the start of each goal is kept.
const WHOLE_GOALS_BYTES: usize = 16 << 20;

pub const TABLE: &[Builtin] = &[
    Builtin::det("'$why_begin'(-Call)", "Starts a record of failures.", begin),
    Builtin::det("'$why_home'(+Goal, +Module, -Head, -Home, -Predicate)", "Finds the clauses to step into.", home),
    Builtin::det("'$why_call'(+Way, -Call)", "Numbers a call; fails if there have been too many.", call),
    Builtin::det("'$why_failed'(+In, +Goal, +Module, +Call)", "Notes a goal that has no solution.", failed),
    Builtin::det("'$why_end'(+Outcome, +Goal, +Module)", "Says how the goal has ended.", end),
    Builtin::det("'$why_forget'", "Frees the record, also after an error.", |machine, _| {
        *machine.state() = Record::default();
        Ok(true)
    }),
];

/// A call that was stepped into.
#[derive(Default)]
struct Call {
    /// `None` for a meta-predicate.
    predicate: Option<PredicateId>,
    /// For each clause in whose body a goal has failed, the last such goal of the body.
    failures: Vec<Failure>,
}

struct Failure {
    clause: Option<ClauseId>,
    /// Among the body's plain goals.
    position: usize,
    /// As it was the first time that it failed.
    goal: Stored,
    module: Module,
    times: usize,
    call: Option<usize>,
    /// How many calls further down the cause lies.
    depth: usize,
}

#[derive(Default)]
struct Record {
    calls: Vec<Call>,
    bytes_at_start: usize,
}

fn index_of(term: Term) -> Option<usize> {
    usize::try_from(term.as_int()?).ok()
}

fn begin(machine: &mut Machine, args: Args) -> Outcome {
    let bytes_at_start = machine.memory_used();
    *machine.state() = Record { calls: vec![Call::default()], bytes_at_start };
    Ok(machine.unify(args[0], 0))
}

/// Only a program's own predicates are stepped into.
fn home(machine: &mut Machine, args: Args) -> Outcome {
    let Some((head, home, predicate)) = own_predicate(machine, args[0], machine.expect_module(args[1])?) else {
        return Ok(false);
    };
    Ok(machine.unify(args[2], head) && machine.unify(args[3], home) && machine.unify(args[4], predicate.0 as usize))
}

/// The goal without its qualifier, and the module and the clauses that it calls, if they are the program's.
fn own_predicate(machine: &mut Machine, goal: Term, module: Module) -> Option<(Term, Module, PredicateId)> {
    let Machine { heap, database, .. } = machine;
    let (head, qualifier) = match heap.unpack(goal, functors::COLON) {
        Some([home, head]) => (head, Some(Module(home.as_atom()?))),
        None => (goal, None),
    };
    let called = database.qualified_id(module, heap.callable_functor(head)?, qualifier);
    let found = database.resolve(called)?;
    // A tabled predicate does not simply run its clauses.
    let Procedure { module: home, wrapper: None, .. } = *database.procedure(found) else { return None };
    database.predicate_of(found).filter(|_| !database.scope(home).is_system).map(|predicate| (head, home, predicate))
}

fn call(machine: &mut Machine, args: Args) -> Outcome {
    let number = machine.heap.parts(args[0], "clauses").and_then(|[_, _, predicate]| index_of(predicate));
    let predicate =
        number.filter(|&number| number < machine.database.predicates.len()).map(|it| PredicateId(it as u32));
    let calls = &mut machine.state::<Record>().calls;
    let number = calls.len();
    calls.extend((number < MOST_CALLS).then(|| Call { predicate, failures: Vec::new() }));
    Ok(number < MOST_CALLS && machine.unify(args[1], number))
}

fn failed(machine: &mut Machine, args: Args) -> Outcome {
    let Some([caller, clause, body]) = machine.heap.parts(args[0], "in") else { return Ok(false) };
    let (goal, module, call) = (args[1], machine.expect_module(args[2])?, index_of(args[3]));
    let clause = ClauseId::from_term(machine, clause);
    let position = plain_goals(&machine.heap, body).iter().position(|&other| other == goal).unwrap_or(0);
    let bytes = machine.memory_used();
    let (record, heap) = machine.state_and_heap::<Record>();
    let causes = call.and_then(|call| record.calls.get(call)).into_iter().flat_map(|call| &call.failures);
    let depth = causes.map(|cause| cause.depth + 1).max().unwrap_or(0);
    let is_whole = bytes < record.bytes_at_start + WHOLE_GOALS_BYTES || caller == 0.into();
    let Some(Call { failures, .. }) = index_of(caller).and_then(|caller| record.calls.get_mut(caller)) else {
        return Ok(false);
    };
    // A clause is done with before the next is tried.
    match failures.last_mut().filter(|known| known.clause == clause) {
        Some(known) if known.position >= position => known.times += usize::from(known.position == position),
        known => {
            let goal = if is_whole { goal } else { abridged(heap, goal) };
            let failure = Failure { clause, position, goal: heap.store(goal), module, times: 1, call, depth };
            match known {
                Some(known) => *known = failure,
                None => failures.push(failure),
            }
        }
    }
    Ok(true)
}

fn end(machine: &mut Machine, args: Args) -> Outcome {
    let (Record { calls, .. }, module) = (std::mem::take(machine.state()), machine.expect_module(args[2])?);
    let text = match machine.expect_atom(args[0])?.name() {
        "true" => "the goal succeeds\n".to_owned(),
        "late" => format!("the goal was stopped after five seconds{}\n", busiest(machine, &calls)),
        _ => {
            let text = Report::of(machine, &calls)?;
            if text.is_empty() { format!("{} fails\n", shown(machine, args[1], module)) } else { text }
        }
    };
    let start = if machine.peek_streams().column(StreamId::STDOUT) == 0 { "" } else { "\n" };
    machine.streams().write_prose(StreamId::STDOUT, &format!("{start}{text}")).map(|()| true)
}

/// The predicate that was called most, if it was called often enough to be running in circles.
fn busiest(machine: &Machine, calls: &[Call]) -> String {
    let mut called: Vec<u32> = calls.iter().filter_map(|call| Some(call.predicate?.0)).collect();
    called.sort_unstable();
    let most = called.chunk_by(|left, right| left == right).max_by_key(|run| run.len());
    let functor = most
        .filter(|run| run.len() > MOST_CALLS / 20)
        .map(|run| machine.database.predicate(PredicateId(run[0])).functor);
    functor
        .filter(|functor| !functor.name().name().starts_with("do__"))
        .map_or(String::new(), |functor| format!("; it keeps calling {functor}"))
}
