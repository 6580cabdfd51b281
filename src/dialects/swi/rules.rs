//! Rules with single sided unification become matching clauses.
//!
//! `area(square(S), A), S > 0 => A is S * S` becomes `area(square(S), A) ?- S > 0, !, A is S * S`. When its file
//! ends, the predicate gets one more clause, which raises an error for a call that no rule has taken.

use crate::builtins::checks::unqualified;
use crate::builtins::modules::interface::Deferred;
use crate::database::{End, Module};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::expand::Expander;
use crate::term::{Term, functors};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("'$end_rules'(+Predicate)", "Adds the clause that follows a predicate's => rules.", end_rules),
    Builtin::det("'$no_rule'(+Goal)", "Raises the error for a goal that no => rule takes.", |_, args| {
        Err(Exception::existence("matching_rule", args[0]).about(args[0]).note("no => rule matches this call"))
    }),
];

pub(super) fn expand(expander: &mut Expander, rule: Term) -> Result<Term, Exception> {
    let Some([left, body]) = expander.machine.heap.parts(rule, "=>") else { return Ok(rule) };
    let [head, guard] = expander.machine.heap.unpack(left, functors::COMMA).unwrap_or([left, Term::TRUE]);
    await_end(expander.machine, head, expander.module)?;
    expander.because(|_| "a => rule matches its head, and commits once its guard holds".to_owned());
    let goals = [guard, Term::named("!"), body];
    let body = expander.splice(&goals[usize::from(guard == Term::TRUE)..]);
    Ok(expander.machine.heap.build("?-", &[head, body]))
}

/// Has the last clause added before any initialization goal runs.
fn await_end(machine: &mut Machine, head: Term, module: Module) -> Result<(), Exception> {
    let (head, module) = unqualified(machine, head, module)?;
    let functor = machine.expect_callable(head)?;
    let indicator = machine.heap.indicator(functor);
    let goal = machine.heap.build("$end_rules", &[indicator]);
    let (Deferred(texts), heap) = machine.state_and_heap();
    let Some(goals) = texts.last_mut() else { return Ok(()) };
    let is_awaited = goals.first().is_some_and(|(first, home)| {
        let first = heap.load(first);
        *home == module && heap.are_identical(first, goal)
    });
    if !is_awaited {
        goals.insert(0, (heap.store(goal), module));
    }
    Ok(())
}

fn end_rules(machine: &mut Machine, args: Args) -> Outcome {
    let functor = machine.expect_indicator(args[0])?;
    let database = &machine.database;
    let predicate = database.find_procedure(args.module, functor).and_then(|id| database.predicate_of(id));
    let Some(predicate) = predicate.filter(|&id| !database.predicate(id).is_dynamic) else { return Ok(true) };
    let head = if functor.arity() == 0 { functor.name().into() } else { machine.heap.most_general(functor) };
    let body = machine.heap.build("$no_rule", &[head]);
    machine.add_clause(predicate, [head, body], args.module, End::Back).map(|()| true)
}
