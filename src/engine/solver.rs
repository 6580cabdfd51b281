//! The inner loop: runs the goals of clauses, until something needs the rest of the machine.
//!
//! It comes in two copies: until a variable is marked, it never looks for woken work.

use super::Machine;
use super::arithmetic::quick;
use super::building::build;
use super::guards::decide;
use super::matching::{match_head, match_leaf, try_match};
use super::shortcuts::take_shortcut;
use super::stacks::{Alternative, Choice, Frames, HEADER, Position, SPARE_SLOTS, Slots};
use crate::database::code::{Argument, BACKTRACK, FAIL, Goal, PROCEED};
use crate::database::{Database, PredicateId, ProcedureId};
use crate::term::{Heap, Term};
use crate::trusted::{Place, Trusted, Window};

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
    /// Tries this clause, whose frame has its arguments and its cut barrier.
    Clause(PredicateId, u32, usize),
    Backtrack,
}

/// Why the solver stopped.
pub(super) enum Request {
    /// The callee's switch is closed, or leaves many clauses to search.
    Call(Call),
    /// The local stack must grow before this call, or the alarm is due.
    Pause(Call),
    /// This goal needs the general evaluator or woken work, cuts a cleanup goal, or returns to the machine.
    Goal(Position),
    /// Marked variables have been bound, and their work comes before this goal.
    Wake(Position),
    /// The same, as part of a condition whose choice point is the newest.
    WakeInCondition(Position),
    /// The newest choice point is not the solver's own. Its state is restored.
    Retry,
}

/// The machine while neither its program nor the size of its local stack changes.
pub(super) struct Solver<'m> {
    pub heap: &'m mut Heap,
    pub database: &'m Database,
    pub locals: Slots<'m>,
    pub choices: &'m mut Vec<Choice>,
    pub protected_top: &'m mut usize,
    cleanups: &'m Vec<usize>,
    site: &'m mut usize,
    /// The last frame that has room for any clause.
    pub highest_frame: usize,
}

/// What is left of a clause: the patterns to match, then the goals from this one on.
pub(super) struct Rest<'m> {
    pub patterns: &'m [Argument],
    pub goal: Place<'m, Goal>,
    pub frame: usize,
}

impl Machine {
    #[inline(always)]
    pub(super) fn solver(&mut self) -> Solver<'_> {
        let Machine { heap, database, locals, choices, protected_top, cleanups, raiser, .. } = self;
        let highest_frame = locals.len().saturating_sub(database.largest_frame() + SPARE_SLOTS);
        let (locals, site) = (Window::new(locals, 0), &mut raiser.site);
        Solver { heap, database, locals, choices, protected_top, cleanups, site, highest_frame }
    }
}

impl<'m> Solver<'m> {
    #[inline(always)]
    pub(super) fn run<const WAKES: bool>(mut self, resume: Resume) -> Request {
        let mut rest = match resume {
            Resume::At(position) => self.rest_at(position),
            Resume::Backtrack => self.rest_at(Position { goal: FAIL, frame: 0 }),
            Resume::Clause(id, number, frame) => {
                self.enter(self.database.predicate(id).clause(number).entrance(), frame, self.locals.barrier(frame))
            }
            Resume::Call(call) => match self.select(call) {
                Ok(rest) => rest,
                Err(request) => return request,
            },
        };
        let goals = &self.database.goals;
        'clauses: loop {
            let Rest { patterns, mut goal, mut frame } = rest;
            let mut slots = self.locals.skip(frame);
            if match_head(self.heap, slots, patterns) {
                // Goals are run up to the next call or failure.
                let call = loop {
                    let here = || Position { goal: goal.index_in(goals), frame };
                    if WAKES && self.heap.has_woken() && here().goal != FAIL {
                        return Request::Wake(here());
                    }
                    let (heap, mut locals) = (&mut *self.heap, self.locals);
                    // How far on the next goal is.
                    let offset = match goal.item() {
                        Goal::Call { callee, args } => {
                            let base = locals.end(frame).max(*self.protected_top) + HEADER;
                            locals.set_continuation(base, Position { goal: here().goal + 1, frame });
                            let mut place = locals.skip(base);
                            for pattern in args {
                                place.set(0, build(heap, slots, pattern));
                                place = place.skip(1);
                            }
                            break Some(Call { callee: *callee, frame: base });
                        }
                        Goal::LastCall { callee, changed, args } if *self.protected_top < frame => {
                            for argument in args.trusted(..*changed as usize) {
                                slots.set(argument.slot, build(heap, slots, &argument.pattern));
                            }
                            break Some(Call { callee: *callee, frame });
                        }
                        Goal::LastCall { callee, args, .. } => {
                            let base = locals.end(frame).max(*self.protected_top) + HEADER;
                            locals.set_continuation(base, locals.continuation(frame));
                            for argument in args {
                                locals.skip(base).set(argument.slot, build(heap, slots, &argument.pattern));
                            }
                            break Some(Call { callee: *callee, frame: base });
                        }
                        Goal::Proceed => {
                            Rest { goal, frame, .. } = self.rest_at(locals.continuation(frame));
                            slots = locals.skip(frame);
                            continue;
                        }
                        Goal::Shortcut(shortcut, args) => match take_shortcut(heap, slots, *shortcut, args) {
                            None => 1,
                            Some(true) => 2,
                            Some(false) => BACKTRACK,
                        },
                        Goal::Set(argument) => {
                            slots.set(argument.slot, build(heap, slots, &argument.pattern));
                            1
                        }
                        Goal::Match { argument, otherwise: BACKTRACK } => {
                            goal.skip(1);
                            rest = Rest { patterns: std::slice::from_ref(argument), goal, frame };
                            continue 'clauses;
                        }
                        Goal::Match { argument, otherwise } => {
                            let mark = heap.mark();
                            if !try_match(heap, slots, argument) {
                                *otherwise
                            } else if WAKES && heap.has_woken() {
                                let branch = Alternative::Branch(here().goal as u32 + otherwise);
                                self.push_choice(branch, frame, locals.end(frame).max(*self.protected_top), mark);
                                return Request::WakeInCondition(Position { goal: here().goal + 1, frame });
                            } else {
                                1
                            }
                        }
                        Goal::Test { test, expected, otherwise } => {
                            let Some(outcome) = decide(heap, slots, test) else { return Request::Goal(here()) };
                            if outcome == *expected { 1 } else { *otherwise }
                        }
                        Goal::Evaluate { result, expression, .. } => {
                            let Some(value) = quick::evaluate(heap, slots, expression) else {
                                return Request::Goal(here());
                            };
                            match_leaf(heap, slots, *result, value).into()
                        }
                        Goal::Cut => {
                            if !self.cut(locals.barrier(frame)) {
                                return Request::Goal(here());
                            }
                            1
                        }
                        &Goal::CutTo { mark, spares_try } => {
                            if !self.cut(marked_height(slots.get(mark)) + usize::from(spares_try)) {
                                return Request::Goal(here());
                            }
                            1
                        }
                        &Goal::Try { otherwise, mark } => {
                            if let Some(mark) = mark {
                                slots.set(mark, self.choices.len().into());
                            }
                            let branch = Alternative::Branch(here().goal as u32 + otherwise);
                            let branch = if otherwise == BACKTRACK { Alternative::Spent } else { branch };
                            let mark = heap.mark();
                            self.push_choice(branch, frame, locals.end(frame).max(*self.protected_top), mark);
                            1
                        }
                        Goal::SoftCut { mark } => {
                            let height = marked_height(slots.get(*mark));
                            self.choices[height].alternative = Alternative::Spent;
                            self.pop_if_newest(height);
                            1
                        }
                        Goal::ExitCatch => {
                            self.pop_if_newest(locals.barrier(frame));
                            goal = Place::new(goals, PROCEED);
                            continue;
                        }
                        Goal::Jump(distance) => *distance,
                        Goal::Fail => BACKTRACK,
                        Goal::Return => return Request::Goal(here()),
                    };
                    if offset == BACKTRACK {
                        break None;
                    }
                    goal.skip(offset as usize);
                };
                if let Some(call) = call {
                    rest = match self.select(call) {
                        Ok(rest) => rest,
                        Err(request) => {
                            *self.site = goal.index_in(goals);
                            return request;
                        }
                    };
                    continue;
                }
            }
            let Some(alternative) = self.backtrack() else { return Request::Retry };
            rest = alternative;
        }
    }

    #[inline(always)]
    pub(super) fn rest_at(&self, Position { goal, frame }: Position) -> Rest<'m> {
        Rest { patterns: &[], goal: Place::new(&self.database.goals, goal), frame }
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
pub(super) fn marked_height(mark: Term) -> usize {
    mark.as_int().unwrap_or_default() as usize
}
