//! Dots and carets: each access becomes a goal of its own, which runs just before the goal that held it.
//!
//! ```text
//! write(D.key)               '.'(D, key, V), write(V)
//! crew(B, B.crew) :- Body    crew(B, V) :- '.'(B, crew, V), Body
//! ```
//!
//! This file decides where those goals go; `expressions` finds the accesses, and `fields` words those of `^`.

mod expressions;
mod fields;

use rustc_hash::FxHashSet;

use self::expressions::Hoister;
use self::fields::Purpose;
use super::{Expander, Role};
use crate::engine::Exception;
use crate::nesting;
use crate::term::{Heap, Rewrite, Term, functors};

/// Whether the term has a dot or a caret anywhere. Most have none, and cost only this look.
pub(super) fn may_hold_access(heap: &Heap, term: Term) -> bool {
    heap.find(term, |part| matches!(heap.functor(part), Some(functors::DOT | functors::CARET))).is_some()
}

pub(super) fn expand_head(expander: &mut Expander, clause: Term) -> Result<Term, Exception> {
    let heap = &expander.machine.heap;
    let neck = heap.functor(clause).filter(|neck| matches!(neck.shape(), (":-" | "?-", 2)));
    let (head, body) = if neck.is_some() { (heap.arg(clause, 0), Some(heap.arg(clause, 1))) } else { (clause, None) };
    if !may_hold_access(heap, head) {
        return Ok(clause);
    }
    let mut hoister = Hoister::new(expander);
    let plain_head = hoister.arguments(head, &[])?;
    let mut goals = hoister.into_goals();
    if plain_head == head {
        return Ok(clause);
    }
    // `-?->` belongs with the head, and stays first.
    let matched = body.and_then(|body| expander.machine.heap.parts(body, "-?->")).map(|[rest]| rest);
    goals.extend(matched.or(body));
    let mut body = expander.splice(&goals);
    let heap = &mut expander.machine.heap;
    if matched.is_some() {
        body = heap.build("-?->", &[body]);
    }
    Ok(heap.flat(neck.unwrap_or(functors::RULE), &[plain_head, body]))
}

/// In a grammar rule `X =^ Fields` can only be a selection, so an unknown field is an error. That must be seen
/// before the rule is translated to `X = State ^ Fields`, which would stay a term.
pub(super) fn check_selection(expander: &mut Expander, fields: Term) -> Result<(), Exception> {
    Hoister::new(expander).expect_fields(fields, Purpose::Select).map(drop)
}

/// The same for `^ Fields := Value`.
pub(super) fn check_update(expander: &mut Expander, fields: Term) -> Result<(), Exception> {
    Hoister::new(expander).expect_fields(fields, Purpose::Update).map(drop)
}

pub fn expand_goal(expander: &mut Expander, body: Term) -> Result<Term, Exception> {
    if may_hold_access(&expander.machine.heap, body) { Placement::default().body(expander, body) } else { Ok(body) }
}

#[derive(Default)]
struct Placement {
    /// The goals that accesses have become.
    added: FxHashSet<Term>,
}

impl Placement {
    fn body(&mut self, expander: &mut Expander, body: Term) -> Result<Term, Exception> {
        expander.map_goals(body, &mut |expander, goal, roles| self.goal(expander, goal, roles))
    }

    fn goal(&mut self, expander: &mut Expander, goal: Term, roles: &[Role]) -> Result<Term, Exception> {
        let (mut goals, plain) = match expander.machine.heap.shape(goal) {
            Some((":", 2)) => {
                let inner = expander.machine.heap.arg(goal, 1);
                let inner = self.body(expander, inner)?;
                self.qualified(expander, goal, 1, inner)?
            }
            Some(("@", 2)) => self.qualified(expander, goal, 0, expander.machine.heap.arg(goal, 0))?,
            Some(("do", 2)) => do_loop(expander, goal)?,
            _ => {
                let mut hoister = Hoister::new(expander);
                let plain = hoister.goal(goal, roles)?;
                (hoister.into_goals(), plain)
            }
        };
        if goals.is_empty() {
            return Ok(plain.unwrap_or(goal));
        }
        self.added.extend(&goals);
        goals.extend(plain);
        Ok(expander.machine.heap.conjunction(&goals))
    }

    /// `Module:Goal` or `Goal@Module`, whose goal is argument `index` and has been expanded to `inner`. The
    /// accesses of a single goal move out in front: under the qualifier they would make it a conjunction,
    /// which is looked up differently.
    fn qualified(
        &mut self,
        expander: &mut Expander,
        goal: Term,
        index: usize,
        inner: Term,
    ) -> Result<Split, Exception> {
        let conjuncts = expander.machine.heap.conjuncts(inner).unwrap_or_default();
        let (accesses, inner) = match conjuncts.split_last() {
            Some((&last, accesses)) if accesses.iter().all(|access| self.added.contains(access)) => (accesses, last),
            _ => (&[][..], inner),
        };
        let mut hoister = Hoister::new(expander);
        let plain = hoister.argument(goal, 1 - index)?;
        let goals = [&hoister.into_goals(), accesses].concat();
        Ok((goals, Some(replace_argument(&mut expander.machine.heap, plain, index, inner))))
    }
}

/// The goals that run first, and what is left of the goal that held them, if anything is.
type Split = (Vec<Term>, Option<Term>);

/// What an iterator is given is evaluated once, before the loop. What it takes from each round, as in
/// `foreach(P ^ name, Names)`, is evaluated at the end of that round.
fn do_loop(expander: &mut Expander, goal: Term) -> Result<Split, Exception> {
    let (iterators, body) = (expander.machine.heap.arg(goal, 0), expander.machine.heap.arg(goal, 1));
    if !may_hold_access(&expander.machine.heap, iterators) {
        return Ok((Vec::new(), Some(goal)));
    }
    let mut each_round = Hoister::new(expander);
    let iterators = round_arguments(&mut each_round, iterators)?;
    let goals = [vec![body], each_round.into_goals()].concat();
    let body = if goals.len() == 1 { body } else { expander.splice(&goals) };
    let goal = replace_argument(&mut expander.machine.heap, goal, 0, iterators);
    let goal = replace_argument(&mut expander.machine.heap, goal, 1, body);
    let mut once = Hoister::new(expander);
    let goal = once.argument(goal, 0)?;
    Ok((once.into_goals(), Some(goal)))
}

fn round_arguments(hoister: &mut Hoister, iterators: Term) -> Result<Term, Exception> {
    let _level = nesting::enter()?;
    match hoister.expander.machine.heap.shape(iterators) {
        Some((operator @ ("," | "*" | ">>"), 2)) => (0..2).try_fold(iterators, |whole, index| {
            let mut part = round_arguments(hoister, hoister.expander.machine.heap.arg(whole, index))?;
            if (operator, index) == (">>", 1) {
                part = inner_iterators(hoister.expander, part)?;
            }
            Ok(replace_argument(&mut hoister.expander.machine.heap, whole, index, part))
        }),
        Some(("foreach", 2) | ("foreacharg" | "foreachelem", 2 | 3)) => hoister.argument(iterators, 0),
        Some(("fromto", 4)) => hoister.argument(iterators, 2),
        _ => Ok(iterators),
    }
}

/// What `Inner` is given in `Outer >> Inner` is evaluated each time that it starts, since `Outer` may bind it.
fn inner_iterators(expander: &mut Expander, iterators: Term) -> Result<Term, Exception> {
    let mut hoister = Hoister::new(expander);
    let plain = hoister.rewrite(iterators)?;
    let goals = hoister.into_goals();
    let heap = &mut expander.machine.heap;
    let mut parts: Vec<Term> = goals.into_iter().map(|goal| heap.build("$before", &[goal])).collect();
    parts.push(plain);
    Ok(heap.conjunction(&parts))
}

/// The compound itself if it has that argument already.
fn replace_argument(heap: &mut Heap, compound: Term, index: usize, value: Term) -> Term {
    if heap.arg(compound, index) == value { compound } else { heap.with_arg(compound, index, value) }
}
