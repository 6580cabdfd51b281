//! Delimited continuations: setting aside what is left of a goal, to run it later any number of times.
//!
//! A continuation copies the live slots of the frames that were entered since the innermost delimiter.
//! When it is resumed, a cut in it reaches no further back than the resumption.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Machine;
use super::liveness::{live_slots, open_conditions};
use super::solver::marked_height;
use super::stacks::{Alternative, Frames, Position};
use crate::database::Module;
use crate::database::code::{EXIT_CATCH, Goal, Slot};
use crate::term::{Functor, Stored, Term, atoms};

pub struct Continuation {
    /// Innermost first.
    frames: Box<[Frame]>,
    /// One compound: the term that was captured with it, then the slots of each frame.
    values: Stored,
    /// Whether it goes on inside a condition whose else branch may run meanwhile.
    pub is_conditional: bool,
}

struct Frame {
    point: Rc<Point>,
    size: usize,
    /// Of a `catch/3`, the module of its recovery goal.
    catches_in: Option<Module>,
}

/// A goal at which frames wait, and what it needs of them.
struct Point {
    goal: usize,
    live: Vec<Slot>,
    conditions: Vec<Slot>,
}

type OnUnwind = fn(&mut Machine);

#[derive(Default)]
pub(super) struct Continuations {
    /// The index of each delimiter's choice point.
    delimiters: Vec<(usize, OnUnwind)>,
    points: FxHashMap<usize, Rc<Point>>,
}

impl Continuations {
    /// The goals that some continuation will run, whose clauses must not be freed.
    pub(super) fn waiting_goals(&mut self) -> impl Iterator<Item = usize> {
        self.points.retain(|_, point| Rc::strong_count(point) > 1);
        self.points.keys().copied()
    }

    fn point(&mut self, goals: &[Goal], goal: usize) -> Rc<Point> {
        let live = || if goal == EXIT_CATCH { vec![1, 2] } else { live_slots(goals, goal) };
        let new = || Rc::new(Point { goal, live: live(), conditions: open_conditions(goals, goal) });
        self.points.entry(goal).or_insert_with(new).clone()
    }
}

impl Machine {
    /// Makes a delimiter of the running built-in's next choice point, which it renews on each retry until it
    /// closes the delimiter. If an exception passes first, `on_unwind` is called instead.
    pub fn open_delimiter(&mut self, on_unwind: OnUnwind) {
        self.continuations.delimiters.push((self.choices.len(), on_unwind));
    }

    pub fn close_delimiter(&mut self) {
        self.continuations.delimiters.pop();
    }

    /// To be called when the choice points from `height` on are dropped.
    pub(super) fn unwind_delimiters(&mut self, height: usize) {
        while let Some((_, on_unwind)) = self.continuations.delimiters.pop_if(|(index, _)| *index >= height) {
            on_unwind(self);
        }
    }

    /// What follows the running built-in inside the innermost delimiter, and `term` with it; then all that it has
    /// copied. `None` if it returns to the machine itself, as the goal of `findall/3` or of a nested query does.
    pub fn capture(&mut self, term: Term) -> Option<(Continuation, Term)> {
        let &(delimiter, _) = self.continuations.delimiters.last()?;
        if self.query.barrier > delimiter {
            return None;
        }
        let (mut frames, mut values, mut is_conditional) = (Vec::new(), vec![term], false);
        let Position { mut goal, mut frame } = self.continuation;
        while frame != 0 && self.locals.barrier(frame) > delimiter {
            if let Goal::Return = self.database.goals[goal] {
                return None;
            }
            let point = self.continuations.point(&self.database.goals, goal);
            values.extend(point.live.iter().map(|&slot| self.locals[frame + slot as usize]));
            let alternative_at = |height: usize| self.choices.get(height).map(|choice| choice.alternative);
            is_conditional |= point.conditions.iter().any(|&mark| {
                matches!(
                    alternative_at(marked_height(self.locals[frame + mark as usize])),
                    Some(Alternative::Branch(_))
                )
            });
            let catches_in = match alternative_at(self.locals.barrier(frame)) {
                Some(Alternative::Catch(module)) if goal == EXIT_CATCH => Some(module),
                _ => None,
            };
            frames.push(Frame { point, size: self.locals.end(frame) - frame, catches_in });
            Position { goal, frame } = self.locals.continuation(frame);
        }
        let values = self.heap.compound(atoms::NIL, &values);
        Some((Continuation { frames: frames.into(), values: self.heap.store(values), is_conditional }, values))
    }

    /// Puts a fresh copy of the continuation before what follows the running built-in, and returns its term.
    pub fn resume(&mut self, continuation: &Continuation) -> Term {
        let values = self.heap.load(&continuation.values);
        let mut unread = self.heap.functor(values).map_or(0, Functor::arity);
        for Frame { point, size, catches_in } in continuation.frames.iter().rev() {
            let frame = self.new_frame(self.top, self.continuation);
            self.top = frame + size;
            self.reserve_locals(self.top);
            self.locals.open(frame, self.choices.len(), *size);
            for &slot in point.live.iter().rev() {
                unread -= 1;
                self.locals[frame + slot as usize] = self.heap.raw_arg(values, unread);
            }
            if let Some(module) = *catches_in {
                self.push_choice(Alternative::Catch(module), frame, *size);
            }
            for &mark in &point.conditions {
                self.locals[frame + mark as usize] = self.choices.len().into();
                self.push_choice(Alternative::Spent, frame, *size);
            }
            self.continuation = Position { goal: point.goal, frame };
        }
        self.heap.arg(values, 0)
    }
}
