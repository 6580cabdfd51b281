//! What the engine hands over when nothing is going to catch a ball: the goals that are under way.

use super::Machine;
use super::stacks::{Frames, Position};
use crate::database::code::{EXIT_CATCH, EXIT_QUERY};
use crate::term::Term;

/// Where a ball comes from. A last call leaves no frame, so the continuation alone would not tell.
#[derive(Clone, Copy, Default)]
pub struct Raiser {
    /// The latest goal that the solver has handed over; 0 if none has led here.
    pub site: usize,
    /// The call that has raised an error, with its arguments.
    pub goal: Option<Term>,
    /// The goal of the innermost query.
    pub query: Term,
    /// Whether the ball has ended a nested query, whose frames have been handed over already.
    pub is_passed_on: bool,
}

impl Machine {
    /// The ball to unwind with: `abort` in the place of an error that only a catcher of `abort` would stop.
    pub(super) fn before_unwinding(&mut self, ball: Term) -> Term {
        let raiser = self.raiser;
        self.raiser = Raiser { query: raiser.query, ..Raiser::default() };
        if self.has_catcher(ball) {
            return ball;
        }
        (self.hooks.note_uncaught)(self, ball, raiser);
        let abort = Term::named("abort");
        if self.has_catcher(abort) && (self.hooks.report_error)(self, ball) { abort } else { ball }
    }

    fn has_catcher(&mut self, ball: Term) -> bool {
        let mut catches = positions(&self.locals, self.continuation).filter(|position| position.goal == EXIT_CATCH);
        catches.any(|catch| self.heap.can_unify(self.locals[catch.frame + 1], ball))
    }

    /// For each frame of the innermost query, from the newest on, the goal that it waits for, and its catcher if it
    /// is that of a `catch/3`.
    pub fn waiting_goals(&self) -> impl Iterator<Item = (usize, Option<Term>)> + '_ {
        positions(&self.locals, self.continuation).map(|Position { goal, frame }| {
            (goal.saturating_sub(1), (goal == EXIT_CATCH).then(|| self.locals[frame + 1]))
        })
    }

    /// The goal that has called the running built-in, unless another built-in has.
    pub fn calling_goal(&self) -> usize {
        self.raiser.site
    }
}

fn positions(locals: &[Term], first: Position) -> impl Iterator<Item = Position> + '_ {
    let within = |position: Position| (position.goal != EXIT_QUERY).then_some(position);
    std::iter::successors(within(first), move |position| within(locals.continuation(position.frame)))
}
