//! The inner loop: runs the goals of clauses, until something needs the rest of the machine.
//!
//! It comes in two copies: until a variable is marked, it never looks for woken work.

use super::arithmetic::quick;
use super::guards::decide;
use super::matching::{build, match_leaf, matches, take_shortcut};
use super::selection::{FAILED, Selection};
use super::stacks::{Alternative, Frames, HEADER, Position, SPARE_SLOTS};
use super::{Machine, Outcome};
use crate::database::code::{BACKTRACK, FAIL, Goal, PROCEED};
use crate::database::{Definition, ProcedureId};
use crate::term::Term;
use crate::trusted::Trusted;

/// A call whose arguments and continuation are in its frame.
#[derive(Clone, Copy)]
pub(super) struct Call {
    pub callee: ProcedureId,
    pub frame: usize,
}

/// Where the solver is to go on.
#[derive(Clone, Copy)]
pub(super) enum Resume {
    At(Position),
    Call(Call),
    Backtrack,
}

/// Why the solver stopped.
pub(super) enum Request {
    /// The callee is not a predicate that is ready to run, or the alarm is due.
    Call(Call),
    /// A built-in has raised an exception, or marked the first variable.
    Finish(Call, Outcome),
    /// This goal needs the general evaluator or woken work, cuts a cleanup goal, or returns to the machine.
    Goal(Position),
    /// Marked variables have been bound, and their work comes before this goal.
    Wake(Position),
    /// The same, as part of a condition whose choice point is the newest.
    WakeInCondition(Position),
    /// The newest choice point is not the solver's own. Its state is restored.
    Retry,
}

impl Machine {
    #[inline(never)]
    pub(super) fn run<const WAKES: bool>(&mut self, resume: Resume) -> Request {
        let mut selection = match resume {
            Resume::At(position) => Selection::at(position),
            Resume::Backtrack => Selection::at(FAILED),
            Resume::Call(call) => match *self.database.targets.trusted(call.callee.0 as usize) {
                Some(Definition::Clauses(id)) if self.is_ready_for(call) => {
                    self.select_clauses::<WAKES>(id, call.frame)
                }
                _ => return Request::Call(call),
            },
        };
        loop {
            let Position { mut goal, mut frame } = self.enter_first::<WAKES>(selection);
            // Goals are run up to the next call or failure.
            let call = loop {
                let here = Position { goal, frame };
                if WAKES && self.heap.has_woken() && goal != FAIL {
                    return Request::Wake(here);
                }
                let (heap, locals) = (&mut self.heap, &mut self.locals[..]);
                // How far on the next goal is.
                let offset = match self.database.goals.trusted(goal) {
                    Goal::Call { callee, args } => {
                        let base = locals.end(frame).max(self.protected_top) + HEADER;
                        for (place, pattern) in (base..).zip(args) {
                            *locals.trusted_mut(place) = build(heap, locals.slots(frame), pattern);
                        }
                        locals.set_continuation(base, Position { goal: goal + 1, frame });
                        break Some(Call { callee: *callee, frame: base });
                    }
                    Goal::LastCall { callee, changed, args } if self.protected_top < frame => {
                        let slots = locals.slots(frame);
                        for argument in args.trusted(..*changed as usize) {
                            slots.set(argument.slot, build(heap, slots, &argument.pattern));
                        }
                        break Some(Call { callee: *callee, frame });
                    }
                    Goal::LastCall { callee, args, .. } => {
                        let base = locals.end(frame).max(self.protected_top) + HEADER;
                        locals.set_continuation(base, locals.continuation(frame));
                        for argument in args {
                            let value = build(heap, locals.slots(frame), &argument.pattern);
                            locals.slots(base).set(argument.slot, value);
                        }
                        break Some(Call { callee: *callee, frame: base });
                    }
                    Goal::Proceed => {
                        Position { goal, frame } = locals.continuation(frame);
                        continue;
                    }
                    Goal::Shortcut(shortcut, args) => match take_shortcut(heap, locals.slots(frame), *shortcut, args) {
                        None => 1,
                        Some(true) => 2,
                        Some(false) => BACKTRACK,
                    },
                    Goal::Set(argument) => {
                        let slots = locals.slots(frame);
                        slots.set(argument.slot, build(heap, slots, &argument.pattern));
                        1
                    }
                    Goal::Match { argument, otherwise } => {
                        let (mark, slots) = (heap.mark(), locals.slots(frame));
                        let boundary = (*otherwise != BACKTRACK).then(|| heap.set_boundary(mark.heap));
                        let has_matched = matches(heap, slots, &argument.pattern, slots.get(argument.slot));
                        if let Some(boundary) = boundary {
                            heap.set_boundary(boundary);
                            if !has_matched {
                                heap.undo_to(mark);
                            } else if WAKES && heap.has_woken() {
                                let (alternative, end) =
                                    (Alternative::Branch(goal as u32 + otherwise), locals.end(frame));
                                self.push_choice_at(alternative, frame, end, mark);
                                return Request::WakeInCondition(Position { goal: goal + 1, frame });
                            }
                        }
                        if has_matched { 1 } else { *otherwise }
                    }
                    Goal::Test { test, expected, otherwise } => {
                        let Some(outcome) = decide(heap, locals.slots(frame), test) else {
                            return Request::Goal(here);
                        };
                        if outcome == *expected { 1 } else { *otherwise }
                    }
                    Goal::Evaluate { result, expression, .. } => {
                        let slots = locals.slots(frame);
                        let Some(value) = quick::evaluate(heap, slots, expression) else { return Request::Goal(here) };
                        match_leaf(heap, slots, result.kind(), value).into()
                    }
                    Goal::Cut => {
                        if !self.cut(self.locals.barrier(frame)) {
                            return Request::Goal(here);
                        }
                        1
                    }
                    &Goal::CutTo { mark, spares_try } => {
                        if !self.cut(marked_height(&self.locals, frame, mark) + usize::from(spares_try)) {
                            return Request::Goal(here);
                        }
                        1
                    }
                    &Goal::Try { otherwise, mark } => {
                        if let Some(mark) = mark {
                            *locals.trusted_mut(frame + mark as usize) = self.choices.len().into();
                        }
                        let branch = Alternative::Branch(goal as u32 + otherwise);
                        let size = locals.end(frame) - frame;
                        self.push_choice(if otherwise == BACKTRACK { Alternative::Spent } else { branch }, frame, size);
                        1
                    }
                    Goal::SoftCut { mark } => {
                        let height = marked_height(locals, frame, *mark);
                        self.choices[height].alternative = Alternative::Spent;
                        self.pop_if_newest(height);
                        1
                    }
                    Goal::ExitCatch => {
                        self.pop_if_newest(self.locals.barrier(frame));
                        goal = PROCEED;
                        continue;
                    }
                    Goal::Jump(distance) => *distance,
                    Goal::Fail => BACKTRACK,
                    Goal::Return => return Request::Goal(here),
                };
                if offset == BACKTRACK {
                    break None;
                }
                goal += offset as usize;
            };
            let Some(call) = call else {
                let Some(alternative) = self.backtrack::<WAKES>() else { return Request::Retry };
                selection = alternative;
                continue;
            };
            selection = match *self.database.targets.trusted(call.callee.0 as usize) {
                Some(Definition::Clauses(id)) if self.is_ready_for(call) => {
                    self.select_clauses::<WAKES>(id, call.frame)
                }
                Some(Definition::Builtin(id))
                    if self.is_ready_for(call) && self.builtins.trusted(id.0 as usize).is_simple() =>
                {
                    match self.call_simple(goal, call, id) {
                        Ok(succeeds) if WAKES || !self.heap.has_marks() => {
                            Selection::at(if succeeds { self.continuation } else { FAILED })
                        }
                        outcome => return Request::Finish(call, outcome),
                    }
                }
                _ => {
                    self.raiser.site = goal;
                    return Request::Call(call);
                }
            };
        }
    }

    /// Whether neither the stacks nor the alarm need seeing to before this call.
    #[inline(always)]
    fn is_ready_for(&self, call: Call) -> bool {
        call.frame + self.database.largest_frame() + SPARE_SLOTS <= self.locals.len()
            && self.heap.height() < self.heap.alarm().height()
    }

    /// Fails if a cleanup goal is in the way.
    #[inline(always)]
    fn cut(&mut self, height: usize) -> bool {
        if height < self.choices.len() {
            if self.cleanups.last().is_some_and(|&index| index >= height) {
                return false;
            }
            self.truncate_choices(height);
        }
        true
    }

    #[inline(always)]
    fn pop_if_newest(&mut self, height: usize) {
        if height + 1 == self.choices.len() {
            self.truncate_choices(height);
        }
    }
}

#[inline(always)]
pub(super) fn marked_height(locals: &[Term], frame: usize, mark: u32) -> usize {
    locals.trusted(frame + mark as usize).as_int().unwrap_or_default() as usize
}
