//! Between the solver's goals and those of an interpreter, such as the tracer, which runs copies of the rules.

use super::callers::Stack;
use super::reading::{ClauseId, Reading};
use crate::engine::Machine;
use crate::term::Term;

/// For each active `catch/3`, from the newest on, the index of the goal that an interpreter runs under it, if any.
pub fn interpreted_goals(machine: &mut Machine) -> Vec<Option<usize>> {
    let catchers: Vec<Term> = machine.waiting_goals().filter_map(|(_, catcher)| catcher).collect();
    catchers.into_iter().map(|catcher| machine.with_scratch(|machine| interpreted_goal(machine, catcher))).collect()
}

/// An interpreter names it with the catcher `'$within'(Clause, Body, Goal)`.
fn interpreted_goal(machine: &mut Machine, catcher: Term) -> Option<usize> {
    let [clause, body, goal] = machine.heap.parts(catcher, "$within")?;
    let clause = ClauseId::from_term(machine, clause)?;
    let reading = Reading::without_text(machine, clause)?;
    let (own, earlier) = reading.original_of(&machine.heap, body, goal)?;
    let Machine { heap, database, .. } = machine;
    let acting = database.acting_goals(heap, reading.body, reading.module);
    let mut twins = 0;
    for term in earlier {
        twins += super::plain_goals(heap, term).into_iter().filter(|&other| heap.are_identical(other, own)).count();
    }
    let is_it = |other: Term| {
        let inner = heap.parts(other, "$traced").map_or(other, |[inner]| inner);
        heap.are_identical(inner, own)
    };
    let matches: Vec<bool> = acting.into_iter().map(is_it).collect();
    let owned = database.predicate(clause.predicate).clause(clause.number).owned.as_ref()?;
    let indices = owned.goals.clone().map(|index| index as usize).filter(|&index| database.goals[index].acts());
    indices.zip(matches).filter(|&(_, is_it)| is_it).nth(twins).map(|(index, _)| index)
}

/// The rule that has called the running built-in, a copy of its body, and that call in the copy.
pub fn running_goal(machine: &mut Machine) -> Option<(ClauseId, Term, Term)> {
    let site = machine.calling_goal();
    let (frame, _) = Stack::new(machine).frame_at(site, 1)?;
    let (reading, goals) = frame.read(machine)?;
    Some((frame.clause, reading.body, *goals.last()?))
}
