//! The inner loop: runs goals, selects clauses and backtracks, until something needs the whole machine.

use std::convert::Infallible;

use super::arithmetic::quick;
use super::guards::{decide, passes_guards};
use super::matching::{build, match_head, match_leaf, matches, take_shortcut};
use super::stacks::{Alternative, Choice, Frames, HEADER, Position};
use crate::database::code::{BACKTRACK, Clause, FAIL, Goal, PROCEED};
use crate::database::{Cursor, Definition, Predicate, PredicateId, ProcedureId};
use crate::term::{Heap, Mark, Term};

const FAILED: Position = Position { goal: FAIL, frame: 0 };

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
    /// This goal needs the general evaluator or woken work, cuts a cleanup goal, or returns to the machine.
    Goal(Position),
    /// Marked variables have been bound, and their work comes before this goal.
    Wake(Position),
    /// The same, as part of a condition whose choice point is the newest.
    WakeInCondition(Position),
    /// The newest choice point is not the solver's own. Its state is restored.
    Retry,
}

/// The parts of the machine that the loop needs, borrowed apart. Until a variable is marked, it never looks
/// for woken work.
pub(super) struct Solver<'a, const WAKES: bool> {
    pub goals: &'a [Goal],
    pub targets: &'a [Option<Definition>],
    pub predicates: &'a mut [Predicate],
    pub generation: u64,
    pub heap: &'a mut Heap,
    pub locals: &'a mut [Term],
    pub choices: &'a mut Vec<Choice>,
    /// Cutting to fewer choice points than this runs a cleanup goal.
    pub guarded_choices: usize,
    /// A frame beyond this may not have room.
    pub last_frame: usize,
    /// The `top` of the newest choice point.
    pub protected_top: usize,
    /// Gets the goal whose call is handed over.
    pub site: &'a mut usize,
}

impl<const WAKES: bool> Solver<'_, WAKES> {
    #[inline(never)]
    pub(super) fn run(&mut self, resume: Resume) -> Request {
        let Err(request) = self.run_goals(resume);
        request
    }

    #[inline(always)]
    fn run_goals(&mut self, resume: Resume) -> Result<Infallible, Request> {
        let Position { mut goal, mut frame } = match resume {
            Resume::At(position) => position,
            Resume::Call(call) => self.admit(call).and_then(|id| self.search(call, id))?,
            Resume::Backtrack => FAILED,
        };
        loop {
            let here = Position { goal, frame };
            if self.has_woken() && goal != FAIL {
                return Err(Request::Wake(here));
            }
            let otherwise = match &self.goals[goal] {
                Goal::Call { callee, args } => {
                    let base = self.locals.end(frame).max(self.protected_top) + HEADER;
                    let (slots, outgoing) = self.locals[frame..].split_at_mut(base - frame);
                    for (place, pattern) in outgoing.iter_mut().zip(args) {
                        *place = build(self.heap, slots, pattern);
                    }
                    self.locals.set_continuation(base, Position { goal: goal + 1, frame });
                    Position { goal, frame } = self.call_from(goal, Call { callee: *callee, frame: base })?;
                    continue;
                }
                Goal::LastCall { callee, changed, args } => {
                    let top = self.protected_top;
                    let (mut base, mut args) = (frame, &args[..]);
                    if top < frame {
                        args = &args[..*changed as usize];
                    } else {
                        base = self.locals.end(frame).max(top) + HEADER;
                        self.locals[base - HEADER] = self.locals[frame - HEADER];
                    }
                    let slots = &mut self.locals[frame..];
                    for argument in args {
                        slots[base - frame + argument.slot as usize] = build(self.heap, slots, &argument.pattern);
                    }
                    Position { goal, frame } = self.call_from(goal, Call { callee: *callee, frame: base })?;
                    continue;
                }
                Goal::Proceed => {
                    Position { goal, frame } = self.locals.continuation(frame);
                    continue;
                }
                Goal::Shortcut(shortcut, args) => {
                    match take_shortcut(self.heap, &mut self.locals[frame..], *shortcut, args) {
                        None => 1,
                        Some(true) => 2,
                        Some(false) => BACKTRACK,
                    }
                }
                Goal::Set(argument) => {
                    let slots = &mut self.locals[frame..];
                    slots[argument.slot as usize] = build(self.heap, slots, &argument.pattern);
                    1
                }
                Goal::Match { argument, otherwise } => {
                    let (mark, slots) = (self.heap.mark(), &mut self.locals[frame..]);
                    let boundary = (*otherwise != BACKTRACK).then(|| self.heap.set_boundary(mark.heap));
                    let has_matched = matches(self.heap, slots, &argument.pattern, slots[argument.slot as usize]);
                    if let Some(boundary) = boundary {
                        self.heap.set_boundary(boundary);
                        if !has_matched {
                            self.heap.undo_to(mark);
                        } else if self.has_woken() {
                            let alternative = Alternative::Branch(goal as u32 + otherwise);
                            self.push_choice(alternative, frame, self.locals.end(frame), mark);
                            return Err(Request::WakeInCondition(Position { goal: goal + 1, frame }));
                        }
                    }
                    if has_matched { 1 } else { *otherwise }
                }
                Goal::Test { test, expected, otherwise } => {
                    let outcome = decide(self.heap, &mut self.locals[frame..], test).ok_or(Request::Goal(here))?;
                    if outcome == *expected { 1 } else { *otherwise }
                }
                Goal::Evaluate { result, expression, .. } => {
                    let slots = &mut self.locals[frame..];
                    let value = quick::evaluate(self.heap, slots, expression).ok_or(Request::Goal(here))?;
                    match_leaf(self.heap, slots, result.kind(), value).into()
                }
                Goal::Cut => self.cut(self.locals.barrier(frame), here)?,
                Goal::CutTo { mark, spares_try } => {
                    self.cut(marked_height(self.locals, frame, *mark) + usize::from(*spares_try), here)?
                }
                Goal::Try { otherwise, mark } => {
                    if let Some(mark) = mark {
                        self.locals[frame + *mark as usize] = self.choices.len().into();
                    }
                    let alternative = if *otherwise == BACKTRACK {
                        Alternative::Spent
                    } else {
                        Alternative::Branch(goal as u32 + otherwise)
                    };
                    self.push_choice(alternative, frame, self.locals.end(frame), self.heap.mark());
                    1
                }
                Goal::SoftCut { mark } => {
                    let height = marked_height(self.locals, frame, *mark);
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
                Goal::Return => return Err(Request::Goal(here)),
            };
            if otherwise == BACKTRACK {
                Position { goal, frame } = self.backtrack()?;
            } else {
                goal += otherwise as usize;
            }
        }
    }

    #[inline(always)]
    fn has_woken(&self) -> bool {
        WAKES && self.heap.has_woken()
    }

    /// The predicate to run, unless the machine must look at the call first.
    #[inline(always)]
    fn admit(&self, call: Call) -> Result<PredicateId, Request> {
        match self.targets[call.callee.0 as usize] {
            Some(Definition::Clauses(id))
                if self.heap.height() < self.heap.alarm().height() && call.frame <= self.last_frame =>
            {
                Ok(id)
            }
            _ => Err(Request::Call(call)),
        }
    }

    #[inline(always)]
    fn call_from(&mut self, site: usize, call: Call) -> Result<Position, Request> {
        let id = self.admit(call).inspect_err(|_| *self.site = site)?;
        let predicate = &self.predicates[id.0 as usize];
        let Some(case) = predicate.case_for(self.heap, &mut self.locals[call.frame..]) else {
            return self.search(call, id);
        };
        let others = case.cursor(id);
        Ok(if !others.is_exhausted() {
            self.try_clauses(case.first, others, call.frame)
        } else if case.has_no_clause() {
            FAILED
        } else {
            enter_last(self.heap, self.locals, predicate.clause(case.first), call.frame, self.choices.len())
        })
    }

    #[inline(always)]
    fn search(&mut self, call: Call, id: PredicateId) -> Result<Position, Request> {
        let predicate = &self.predicates[id.0 as usize];
        if predicate.has_dead_clauses() && !is_running(self.choices, predicate, id) {
            return Err(Request::Call(call));
        }
        Ok(self.try_predicate(id, call.frame))
    }

    #[inline(never)]
    fn try_predicate(&mut self, id: PredicateId, frame: usize) -> Position {
        let predicate = &mut self.predicates[id.0 as usize];
        let (first, others) = match predicate.case_for(self.heap, &mut self.locals[frame..]) {
            Some(case) if case.has_no_clause() => return FAILED,
            Some(case) => (case.first, case.cursor(id)),
            None => {
                let mut cursor = predicate.search(id, self.heap, &mut self.locals[frame..], self.generation);
                if cursor.is_exhausted() {
                    return FAILED;
                }
                (predicate.advance(&mut cursor), cursor)
            }
        };
        self.try_clauses(first, others, frame)
    }

    /// Enters the first clause whose head matches, of `number` and those that the cursor has. A choice point
    /// is pushed only when another clause fits too, once the head and the tests after it have succeeded
    /// without a cut.
    #[inline(never)]
    fn try_clauses(&mut self, mut number: u32, mut cursor: Cursor, frame: usize) -> Position {
        let predicate = &self.predicates[cursor.predicate.0 as usize];
        let barrier = self.choices.len();
        loop {
            let clause = predicate.clause(number);
            let mut goal = clause.body as usize;
            self.locals.open(frame, barrier, clause.frame_size as usize);
            let slots = &mut self.locals[frame..];
            let mark = self.heap.mark();
            let boundary = self.heap.set_boundary(mark.heap);
            if match_head(self.heap, slots, &clause.head)
                && (WAKES && self.heap.has_woken() || passes_guards(self.heap, slots, self.goals, &mut goal))
            {
                let is_cut = matches!(self.goals[goal], Goal::Cut) && !self.has_woken();
                if is_cut || cursor.is_exhausted() {
                    self.heap.set_boundary(boundary);
                    return Position { goal: goal + usize::from(is_cut), frame };
                }
                let end = frame + predicate.arity;
                if predicate.is_dynamic {
                    note_choice(self.choices, &mut self.predicates[cursor.predicate.0 as usize], cursor.predicate);
                }
                self.push_choice(Alternative::Clauses(cursor), frame, end, mark);
                return Position { goal, frame };
            }
            self.heap.undo_to(mark);
            self.heap.set_boundary(boundary);
            if cursor.is_exhausted() {
                return FAILED;
            }
            number = predicate.advance(&mut cursor);
        }
    }

    #[inline(always)]
    fn backtrack(&mut self) -> Result<Position, Request> {
        loop {
            let newest = self.choices.len() - 1;
            let Choice { ref alternative, frame, mark, .. } = self.choices[newest];
            let frame = frame as usize;
            self.heap.undo_to(mark);
            match *alternative {
                Alternative::Clauses(mut cursor) => {
                    self.truncate(newest);
                    let predicate = &self.predicates[cursor.predicate.0 as usize];
                    let number = predicate.advance(&mut cursor);
                    let position = if cursor.is_exhausted() {
                        enter_last(self.heap, self.locals, predicate.clause(number), frame, newest)
                    } else {
                        self.try_clauses(number, cursor, frame)
                    };
                    if position.goal != FAIL {
                        return Ok(position);
                    }
                }
                Alternative::Branch(goal) => {
                    self.truncate(newest);
                    return Ok(Position { goal: goal as usize, frame });
                }
                Alternative::Spent | Alternative::Catch(_) => self.truncate(newest),
                _ => return Err(Request::Retry),
            }
        }
    }

    #[inline(always)]
    fn push_choice(&mut self, alternative: Alternative, frame: usize, end: usize, mark: Mark) {
        self.protected_top = end.max(self.protected_top);
        self.choices.push(Choice { alternative, frame: frame as u32, top: self.protected_top as u32, mark });
        self.heap.set_boundary(mark.heap);
    }

    /// Returns the distance to the next goal.
    #[inline(always)]
    fn cut(&mut self, height: usize, here: Position) -> Result<u32, Request> {
        if height < self.choices.len() {
            if height < self.guarded_choices {
                return Err(Request::Goal(here));
            }
            self.truncate(height);
        }
        Ok(1)
    }

    #[inline(always)]
    fn pop_if_newest(&mut self, height: usize) {
        if height + 1 == self.choices.len() {
            self.truncate(height);
        }
    }

    #[inline(always)]
    fn truncate(&mut self, height: usize) {
        self.protected_top = truncate_choices(self.choices, self.heap, height);
    }
}

/// Returns the `top` of the newest choice point that is left; the oldest is never dropped.
#[inline(always)]
pub(super) fn truncate_choices(choices: &mut Vec<Choice>, heap: &mut Heap, height: usize) -> usize {
    choices.truncate(height);
    let newest = &choices[height - 1];
    heap.trail_for(newest.mark);
    newest.top as usize
}

#[inline(always)]
pub(super) fn marked_height(locals: &[Term], frame: usize, mark: u32) -> usize {
    locals[frame + mark as usize].as_int().unwrap_or_default() as usize
}

/// Whether a choice point has clauses of this dynamic predicate left to try.
#[inline]
pub(super) fn is_running(choices: &[Choice], predicate: &Predicate, id: PredicateId) -> bool {
    matches!(
        choices.get(predicate.oldest_choice).map(|choice| choice.alternative),
        Some(Alternative::Clauses(cursor) | Alternative::Inspect(cursor, _)) if cursor.predicate == id
    )
}

/// To be called before a choice point for a dynamic predicate is pushed.
#[inline]
pub(super) fn note_choice(choices: &[Choice], predicate: &mut Predicate, id: PredicateId) {
    if !is_running(choices, predicate, id) {
        predicate.oldest_choice = choices.len();
    }
}

/// Enters a clause that has no alternative.
#[inline(always)]
fn enter_last(heap: &mut Heap, locals: &mut [Term], clause: &Clause, frame: usize, barrier: usize) -> Position {
    locals.open(frame, barrier, clause.frame_size as usize);
    if match_head(heap, &mut locals[frame..], &clause.head) {
        Position { goal: clause.body as usize, frame }
    } else {
        FAILED
    }
}
