//! The inner loop: runs goals, selects clauses and backtracks, until something needs the whole machine.

use super::arithmetic::quick;
use super::matching::{build, build_leaf, match_head, match_leaf, matches};
use super::stacks::{Alternative, Choice, Frames, HEADER, Position, SPARE_SLOTS};
use crate::database::code::{BACKTRACK, Goal, PROCEED, Test, TypeTest};
use crate::database::{Cursor, Definition, Predicate, PredicateId, ProcedureId};
use crate::term::{Heap, Mark, Tag, Term, View};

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
    /// This goal needs the general evaluator, cuts a cleanup goal, or returns to the machine.
    Goal(Position),
    /// The newest choice point is not the solver's own. Its state is restored.
    Retry,
}

/// The parts of the machine that the loop needs, borrowed apart.
pub(super) struct Solver<'a> {
    pub goals: &'a [Goal],
    pub targets: &'a [Option<Definition>],
    pub predicates: &'a mut [Predicate],
    pub generation: u64,
    pub heap: &'a mut Heap,
    pub locals: &'a mut [Term],
    pub choices: &'a mut Vec<Choice>,
    /// Cutting to fewer choice points than this runs a cleanup goal.
    pub guarded_choices: usize,
}

impl Solver<'_> {
    #[inline(always)]
    pub(super) fn run(mut self, mut resume: Resume) -> Request {
        loop {
            let entered = match resume {
                Resume::At(position) => Ok(Some(position)),
                Resume::Call(call) => self.call(call),
                Resume::Backtrack => self.backtrack().map(Some),
            };
            let mut position = match entered {
                Ok(Some(position)) => position,
                Ok(None) => {
                    resume = Resume::Backtrack;
                    continue;
                }
                Err(request) => return request,
            };
            // The hot path: from goals to a call to the callee's goals, with no dispatch between.
            loop {
                match self.run_goals(position).and_then(|call| call.map_or(Ok(None), |call| self.call(call))) {
                    Ok(Some(next)) => position = next,
                    Ok(None) => break,
                    Err(request) => return request,
                }
            }
            resume = Resume::Backtrack;
        }
    }

    /// Runs up to the next call; `None` on failure.
    #[inline(always)]
    fn run_goals(&mut self, Position { mut goal, mut frame }: Position) -> Result<Option<Call>, Request> {
        loop {
            let here = Position { goal, frame };
            let otherwise = match &self.goals[goal] {
                Goal::Call { callee, args } => {
                    let base = self.locals.end(frame).max(self.protected_top()) + HEADER;
                    let (slots, outgoing) = self.locals[frame..].split_at_mut(base - frame);
                    for (place, pattern) in outgoing.iter_mut().zip(args) {
                        *place = build(self.heap, slots, pattern);
                    }
                    self.locals.set_continuation(base, Position { goal: goal + 1, frame });
                    return Ok(Some(Call { callee: *callee, frame: base }));
                }
                Goal::LastCall { callee, changed, args } => {
                    let top = self.protected_top();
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
                    return Ok(Some(Call { callee: *callee, frame: base }));
                }
                Goal::Proceed => {
                    Position { goal, frame } = self.locals.continuation(frame);
                    continue;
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
                    match_leaf(self.heap, slots, *result, value).into()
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
                return Ok(None);
            }
            goal += otherwise as usize;
        }
    }

    #[inline(always)]
    fn call(&mut self, call: Call) -> Result<Option<Position>, Request> {
        let Some(Definition::Clauses(id)) = self.targets[call.callee.0 as usize] else {
            return Err(Request::Call(call));
        };
        let predicate = &mut self.predicates[id.0 as usize];
        if self.heap.height() >= self.heap.alarm().height()
            || call.frame + predicate.frame_size + SPARE_SLOTS > self.locals.len()
            || predicate.has_dead_clauses() && !is_running(self.choices, predicate, id)
        {
            return Err(Request::Call(call));
        }
        let cursor = predicate.search(id, self.heap, &mut self.locals[call.frame..], self.generation);
        Ok(if cursor.is_exhausted() { None } else { self.try_clauses(cursor, call.frame) })
    }

    /// Enters the first clause whose head matches. A choice point is pushed only when another clause fits
    /// too, and only once the head and the tests after it have succeeded without a cut.
    #[inline(always)]
    fn try_clauses(&mut self, mut cursor: Cursor, frame: usize) -> Option<Position> {
        let predicate = &self.predicates[cursor.predicate.0 as usize];
        let barrier = self.choices.len();
        loop {
            let clause = predicate.clause(predicate.advance(&mut cursor));
            let mut goal = clause.body as usize;
            self.locals.open(frame, barrier, clause.frame_size as usize);
            let slots = &mut self.locals[frame..];
            if cursor.is_exhausted() {
                return match_head(self.heap, slots, &clause.head).then_some(Position { goal, frame });
            }
            let mark = self.heap.mark();
            let boundary = self.heap.set_boundary(mark.heap);
            if match_head(self.heap, slots, &clause.head) && passes_guards(self.heap, slots, self.goals, &mut goal) {
                if matches!(self.goals[goal], Goal::Cut) {
                    self.heap.set_boundary(boundary);
                    return Some(Position { goal: goal + 1, frame });
                }
                let end = frame + predicate.arity;
                if predicate.is_dynamic {
                    note_choice(self.choices, &mut self.predicates[cursor.predicate.0 as usize], cursor.predicate);
                }
                self.push_choice(Alternative::Clauses(cursor), frame, end, mark);
                return Some(Position { goal, frame });
            }
            self.heap.undo_to(mark);
            self.heap.set_boundary(boundary);
        }
    }

    #[inline(always)]
    fn backtrack(&mut self) -> Result<Position, Request> {
        while let Some(&Choice { alternative, frame, mark, .. }) = self.choices.last() {
            let frame = frame as usize;
            self.heap.undo_to(mark);
            match alternative {
                Alternative::Clauses(cursor) => {
                    self.truncate(self.choices.len() - 1);
                    if let Some(position) = self.try_clauses(cursor, frame) {
                        return Ok(position);
                    }
                }
                Alternative::Branch(goal) => {
                    self.truncate(self.choices.len() - 1);
                    return Ok(Position { goal: goal as usize, frame });
                }
                Alternative::Spent | Alternative::Catch(_) => self.truncate(self.choices.len() - 1),
                _ => break,
            }
        }
        Err(Request::Retry)
    }

    #[inline(always)]
    fn protected_top(&self) -> usize {
        self.choices.last().map_or(0, |choice| choice.top as usize)
    }

    #[inline(always)]
    fn push_choice(&mut self, alternative: Alternative, frame: usize, end: usize, mark: Mark) {
        let top = end.max(self.protected_top()) as u32;
        self.choices.push(Choice { alternative, frame: frame as u32, top, mark });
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
        truncate_choices(self.choices, self.heap, height);
    }
}

#[inline(always)]
pub(super) fn truncate_choices(choices: &mut Vec<Choice>, heap: &mut Heap, height: usize) {
    choices.truncate(height);
    if let Some(newest) = choices.last() {
        heap.set_boundary(newest.mark.heap);
    }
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

/// Runs the tests that start a body, and moves `goal` past those that it could decide.
#[inline(always)]
fn passes_guards(heap: &mut Heap, slots: &mut [Term], goals: &[Goal], goal: &mut usize) -> bool {
    while let Goal::Test { test, expected, otherwise: BACKTRACK } = &goals[*goal]
        && let Some(outcome) = decide(heap, slots, test)
    {
        if outcome != *expected {
            return false;
        }
        *goal += 1;
    }
    true
}

/// `None` if it takes the general evaluator.
#[inline(always)]
fn decide(heap: &mut Heap, slots: &mut [Term], test: &Test) -> Option<bool> {
    match test {
        Test::Compare(relation, left, right, _) => Some(relation.admits(quick::compare(heap, slots, left, right)?)),
        Test::Type(test, operand) => {
            let term = build_leaf(heap, slots, *operand);
            Some(has_type(heap, heap.deref(term), *test))
        }
        _ => Some(relate_terms(heap, slots, test)),
    }
}

#[inline(never)]
fn relate_terms(heap: &mut Heap, slots: &mut [Term], test: &Test) -> bool {
    let (Test::Identical(left, right) | Test::Unifiable(left, right) | Test::Order(_, left, right)) = *test else {
        return false;
    };
    let (left, right) = (build_leaf(heap, slots, left), build_leaf(heap, slots, right));
    match test {
        Test::Order(relation, ..) => relation.admits(heap.compare(left, right)),
        Test::Unifiable(..) => heap.can_unify(left, right),
        _ => heap.are_identical(left, right),
    }
}

#[inline(always)]
fn has_type(heap: &Heap, term: Term, test: TypeTest) -> bool {
    match (test, term.tag()) {
        (TypeTest::Var, tag) => tag == Tag::Var,
        (TypeTest::Nonvar, tag) => tag != Tag::Var,
        (TypeTest::Atom, tag) => tag == Tag::Atom,
        (TypeTest::Compound, _) => term.is_compound(),
        (TypeTest::Atomic, _) => !term.is_var() && !term.is_compound(),
        (TypeTest::Callable, tag) => tag == Tag::Atom || term.is_compound(),
        (TypeTest::Integer, Tag::Boxed) => matches!(heap.view(term), View::Big(_)),
        (TypeTest::Integer, tag) => tag == Tag::Int,
        (TypeTest::Number, Tag::Boxed) => matches!(heap.view(term), View::Big(_) | View::Rational(_) | View::Float(_)),
        (TypeTest::Number, tag) => matches!(tag, Tag::Int | Tag::Float),
    }
}
