//! A call to a tabled predicate: it reads a complete table, waits for an incomplete one, or fills a new one.
//!
//! A copy of a constrained variable would lose its goals. So a call is made without its constraints, and one in a
//! waiting clause or in an answer is an error.

use std::rc::Rc;

use super::answers::Answers;
use super::tables::{Delivery, Table, Tables};
use super::{State, spell};
use crate::constraints::is_attributed;
use crate::engine::{Args, Builtin, Exception, Formal, Machine, Outcome, Step};
use crate::term::{Handle, Term, View, atoms, functors};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::control(
        "'$tabled'(+Call, ?Aggregate, -Tuple, -Table, :Producer)",
        "Gives the answers of Call, which is Module:Goal. If it is new, Producer adds them to Table and fails.",
        tabled,
    )
    .nondeterministic(),
    Builtin::det("'$add_answer'(+Table, +Tuple)", "Adds an answer, and succeeds if there can be no other.", add_answer),
    Builtin::det("'$aggregate'(+Table, +Tuple, -Aggregate)", "Gives the aggregate that Tuple has so far.", aggregate),
    Builtin::det("'$set_aggregate'(+Table, +Tuple, +Aggregate)", "Gives Tuple a new aggregate.", set_aggregate),
];

// The arguments of '$tabled'/5. For its retries, the first two become where the answers are and where they go.
const CALL: usize = 0;
const AGGREGATE: usize = 1;
const TUPLE: usize = 2;
const PLACE: usize = 3;
const PRODUCER: usize = 4;
const ANSWERS: usize = CALL;
const PATTERN: usize = AGGREGATE;

/// The state of a retry that goes on with an evaluation. Any other is a position in a complete table.
const EVALUATING: u64 = u64::MAX;

fn tabled(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    match args.retry {
        None => call(machine, args),
        Some(EVALUATING) => evaluate(machine, args).map(Step::from),
        Some(position) => {
            let View::Handle(handle) = machine.heap.view(args[ANSWERS]) else { return Ok(Step::Fail) };
            let answers = handle.object::<Rc<Answers>>().cloned();
            Ok(answers.is_some_and(|answers| read(machine, args, &answers, position as usize)).into())
        }
    }
}

fn call(machine: &mut Machine, mut args: Args) -> Result<Step, Exception> {
    if constrained_variable(machine, args[CALL]).is_some() {
        return Ok(Step::Call(machine.heap.build("call_unconstrained", args.as_slice()), args.module));
    }
    spell(machine, args[CALL])?;
    let (State { tables, speller, .. }, heap) = machine.state_and_heap();
    let has_modes = args[AGGREGATE] != Term::NIL;
    let tuple = heap.callable(atoms::NIL, &speller.variables);
    args[PATTERN] = if has_modes { heap.flat(functors::PAIR, &[tuple, args[AGGREGATE]]) } else { tuple };
    if let Some(table) = tables.find(&speller.variant) {
        return consume(machine, args, table).map(Step::from);
    }
    let place = tables.begin(speller.variant.clone(), Answers::new(&speller.variant, has_modes, heap));
    let is_ready = machine.unify(args[TUPLE], tuple) && machine.unify(args[PLACE], place);
    let producer = std::mem::take(&mut args[PRODUCER]);
    machine.open_delimiter(|machine| machine.state::<State>().tables.abandon());
    machine.retry_later(args, EVALUATING);
    Ok(if is_ready { Step::Call(producer, args.module) } else { Step::Fail })
}

/// The producer has failed, or the latest consumer has. Each of these ends in the producer's failure.
fn evaluate(machine: &mut Machine, args: Args) -> Outcome {
    let tables = &mut machine.state::<State>().tables;
    let Some(Delivery { continuation, source, position }) = tables.next_delivery() else {
        let table = tables.finish();
        machine.close_delimiter();
        return table.map_or(Ok(false), |table| consume(machine, args, table));
    };
    machine.retry_later(args, EVALUATING);
    if continuation.is_conditional {
        let error = incomplete(machine, source, "a negation or a condition has taken it to have no answer, but it has");
        // An event handler would go on in the place of this goal, and leave the evaluation open.
        return Err(Exception::Throw(machine.ball_of(error, args.module)?));
    }
    let pattern = machine.resume(&continuation);
    let (State { tables, buffer, .. }, heap) = machine.state_and_heap();
    Ok(tables.incomplete[source].answers.unify(position, pattern, heap, buffer))
}

fn consume(machine: &mut Machine, args: Args, table: Table) -> Outcome {
    match table {
        Table::Complete(answers) => Ok(read(machine, args, &answers, 0)),
        Table::Incomplete(source) => wait(machine, args[PATTERN], source),
    }
}

fn read(machine: &mut Machine, mut args: Args, answers: &Rc<Answers>, position: usize) -> bool {
    let Some(position) = answers.seek(position) else { return false };
    if let Some(next) = answers.seek(position + 1) {
        if position == 0 {
            args[ANSWERS] = machine.heap.handle(Handle::new("table", answers.clone()));
        }
        machine.retry_later(args, next as u64);
    }
    let (State { buffer, .. }, heap) = machine.state_and_heap();
    answers.unify(position, args[PATTERN], heap, buffer)
}

fn wait(machine: &mut Machine, pattern: Term, source: usize) -> Outcome {
    // A call without variables has nothing to wait for once it has an answer.
    if pattern == Term::NIL && machine.state::<State>().tables.incomplete[source].answers.seek(0).is_some() {
        return Ok(true);
    }
    let Some((continuation, live)) = machine.capture(pattern) else {
        return Err(incomplete(machine, source, "it is called inside findall/3 or a like goal, which cannot wait"));
    };
    if let Some(variable) = constrained_variable(machine, live) {
        let reason = "this call must wait for its answers, and the rest of its clause has a constrained variable";
        return Err(constrained(machine, source, variable, reason));
    }
    machine.state::<State>().tables.wait_for(source, continuation);
    Ok(false)
}

fn constrained_variable(machine: &mut Machine, term: Term) -> Option<Term> {
    let variables = if machine.heap.has_marks() { machine.heap.variables(term) } else { return None };
    variables.into_iter().find(|&variable| is_attributed(machine, variable))
}

fn goal_of(machine: &mut Machine, table: usize) -> Term {
    let (State { tables, .. }, heap) = machine.state_and_heap();
    let mut parts = Vec::new();
    tables.incomplete[table].call.build(heap, &mut parts);
    parts.pop().unwrap_or_default()
}

fn check_answer(machine: &mut Machine, args: Args, answer: Term) -> Result<(), Exception> {
    let Some(variable) = constrained_variable(machine, answer) else { return Ok(()) };
    let place = expect_place(&machine.state::<State>().tables, args[0])?;
    Err(constrained(machine, place, variable, "an answer of this call has a constrained variable"))
}

#[cold]
fn constrained(machine: &mut Machine, table: usize, variable: Term, reason: &str) -> Exception {
    Exception::from(Formal::Type("free_of_attvar", variable))
        .about(goal_of(machine, table))
        .note(format!("{reason}, which a table cannot hold"))
        .help("put the constraint after the tabled call")
}

#[cold]
fn incomplete(machine: &mut Machine, table: usize, reason: &str) -> Exception {
    let goal = goal_of(machine, table);
    Exception::permission("access", "incomplete_table", goal)
        .about(goal)
        .note(format!("the answers of this call depend on the call itself, and {reason}"))
        .help("a tabled predicate must not recurse through a negation, a condition or the collecting of solutions")
}

fn add_answer(machine: &mut Machine, args: Args) -> Outcome {
    check_answer(machine, args, args[1])?;
    spell(machine, args[1])?;
    let (State { tables, speller, .. }, heap) = machine.state_and_heap();
    let place = expect_place(tables, args[0])?;
    if tables.incomplete[place].answers.add(&speller.variant, heap) {
        tables.wake_consumers(place);
    }
    Ok(args[1] == Term::NIL)
}

fn aggregate(machine: &mut Machine, args: Args) -> Outcome {
    spell(machine, args[1])?;
    let (State { tables, speller, buffer, .. }, heap) = machine.state_and_heap();
    let answers = &tables.incomplete[expect_place(tables, args[0])?].answers;
    let pattern = heap.flat(functors::PAIR, &[args[1], args[2]]);
    Ok(answers.aggregate_of(&speller.variant).is_some_and(|position| answers.unify(position, pattern, heap, buffer)))
}

fn set_aggregate(machine: &mut Machine, args: Args) -> Outcome {
    check_answer(machine, args, args[1]).and_then(|()| check_answer(machine, args, args[2]))?;
    spell(machine, args[1])?;
    let (State { tables, speller, .. }, heap) = machine.state_and_heap();
    let (place, answer) = (expect_place(tables, args[0])?, heap.flat(functors::PAIR, &[args[1], args[2]]));
    tables.incomplete[place].answers.replace(&speller.variant, answer, heap);
    tables.wake_consumers(place);
    Ok(true)
}

fn expect_place(tables: &Tables, table: Term) -> Result<usize, Exception> {
    let place = table.as_int().and_then(|place| usize::try_from(place).ok());
    place.filter(|&place| place < tables.incomplete.len()).ok_or_else(|| Exception::existence("table", table))
}
