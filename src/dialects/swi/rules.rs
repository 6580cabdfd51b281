//! Rules with single sided unification become matching clauses.
//!
//! `area(square(S), A), S > 0 => A is S * S` becomes `area(square(S), A) ?- S > 0, !, A is S * S`. When its file
//! ends, the predicate gets one more clause, which raises an error for a call that no rule has taken.

use crate::builtins::checks::unqualified;
use crate::builtins::modules::interface::Deferred;
use crate::database::{End, Module};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::expand::Expander;
use crate::term::{Heap, Term, functors};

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
    let mut goals = guard_goals(&mut expander.machine.heap, head, guard);
    goals.extend([Term::named("!"), body]);
    let body = expander.splice(&goals);
    Ok(expander.machine.heap.build("?-", &[head, body]))
}

/// Where a guard begins with `Argument = Pattern`, that is matching too, and binds no argument that is unbound.
fn guard_goals(heap: &mut Heap, head: Term, guard: Term) -> Vec<Term> {
    let goals = heap.conjuncts(guard).unwrap_or_else(|| vec![guard]);
    let matched = goals.iter().map_while(|&goal| heap.unpack(goal, functors::EQUALS));
    let is_match = |&[subject, pattern]: &[Term; 2]| !pattern.is_var() && heap.args(head).any(|arg| arg == subject);
    let subjects: Vec<Term> = matched.filter(is_match).map(|[subject, _]| subject).collect();
    let tests = subjects.into_iter().map(|subject| heap.build("nonvar", &[subject]));
    tests.chain(goals.into_iter().filter(|&goal| goal != Term::TRUE)).collect()
}

/// `$` as a goal is a cut, with a promise of determinism that goes unchecked.
pub(super) fn expand_promise(expander: &mut Expander, body: Term) -> Result<Term, Exception> {
    let promise = Term::named("$");
    if expander.machine.heap.find(body, |part| part == promise).is_none() {
        return Ok(body);
    }
    expander.map_goals(body, &mut |_, goal, _| Ok(if goal == promise { Term::named("!") } else { goal }))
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
