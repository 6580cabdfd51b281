//! Do-loops become helper predicates.
//!
//! `( foreach(X, Xs), param(K) do p(X, K) )` becomes `do__1(Xs, K)`, with
//!
//! ```text
//! do__1([], _) :- !.
//! do__1([X|T], K) :- p(X, K), do__1(T, K).
//! ```
//!
//! A loop that cannot be known until it runs is left for `do/2`, which goes by the same two clauses.

mod combinations;
mod iterators;
mod scope;

pub use iterators::Iteration;

use self::iterators::as_loop;
use self::scope::Scope;
use super::{Expander, quotation};
use crate::engine::Exception;
use crate::term::{Atom, Functor, Term, functors};

const HELPER: &str = "do__";

/// Whether this is the name that a loop got, which no other will get.
pub fn is_helper(functor: Functor) -> bool {
    functor.name().name().starts_with(HELPER)
}

/// How many helper predicates have been named; a state of the machine.
#[derive(Default)]
struct LoopCount(usize);

pub(super) fn expand(expander: &mut Expander, body: Term) -> Result<Term, Exception> {
    let heap = &expander.machine.heap;
    let has_loop = heap.find(body, |part| as_loop(heap, part).is_some()).is_some();
    if !has_loop || expander.machine.database.rules(expander.module).lacks_operator("do") {
        return Ok(body);
    }
    let scope = Scope::survey(expander, body)?;
    expander.map_goals(body, &mut |expander, goal, _| match as_loop(&expander.machine.heap, goal) {
        Some([specifiers, _]) if scope.is_deferred(specifiers) => Ok(goal),
        Some([specifiers, body]) => match scope.outsiders(specifiers) {
            Some(outsiders) => compile_if_ground(expander, goal, [specifiers, body], outsiders),
            None => compile(expander, goal),
        },
        None => Ok(goal),
    })
}

/// `( ground(Outsiders) -> ( Specifiers, param(Outsiders) do Body ) ; Goal )`, with the first loop compiled.
fn compile_if_ground(
    expander: &mut Expander,
    goal: Term,
    [specifiers, body]: [Term; 2],
    outsiders: Term,
) -> Result<Term, Exception> {
    let heap = &mut expander.machine.heap;
    let (test, parameter) = (heap.build("ground", &[outsiders]), heap.build("param", &[outsiders]));
    let specifiers = heap.conjunction(&[specifiers, parameter]);
    let closed = heap.build("do", &[specifiers, body]);
    let compiled = compile(expander, closed)?;
    Ok(combinations::if_then_else(&mut expander.machine.heap, test, compiled, goal))
}

/// Adds the clauses of a loop's helper, and returns the goals that start it. Any other goal is left alone.
fn compile(expander: &mut Expander, goal: Term) -> Result<Term, Exception> {
    let Some([specifiers, body]) = as_loop(&expander.machine.heap, goal) else { return Ok(goal) };
    let mut iteration = Iteration::of(expander.machine, specifiers, expander.module)?;
    // The outer part of `>>` is a loop in its own right.
    for goal in &mut iteration.before {
        *goal = expander.map_goals(*goal, &mut |expander, goal, _| compile(expander, goal))?;
    }
    let name = iteration.name.unwrap_or_else(|| {
        let LoopCount(count) = expander.machine.state();
        *count += 1;
        Atom::new(&format!("{HELPER}{count}"))
    });
    let arity = iteration.arguments.len();
    expander.because(|_| format!("the loop becomes the recursive predicate {name}/{arity}"));

    let [first, last, this, next] = iteration.calls(&mut expander.machine.heap, name);
    let step = expander.splice(&[&iteration.prelude[..], &[body], &iteration.postlude, &[next]].concat());
    for parts in [[last, Term::named("!")], [this, step]] {
        let clause = expander.machine.heap.flat(functors::RULE, &parts);
        let clause = quotation::strip(expander, clause)?;
        expander.auxiliaries.push(clause);
    }
    iteration.before.push(first);
    Ok(expander.splice(&iteration.before))
}
