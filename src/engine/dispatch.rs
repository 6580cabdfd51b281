//! The outer loop: serves what the solver cannot do alone, above all the calls to built-ins.

use std::ops::ControlFlow;

use super::builtin::{Body, MOST_ARGUMENTS};
use super::solver::{Call, Request, Resume};
use super::stacks::{Alternative, Choice, Frames, HEADER, Position, SPARE_SLOTS};
use super::{Args, Exception, Machine, Outcome, Step, is_long_call};
use crate::database::code::EXIT_QUERY;
use crate::database::{BuiltinId, Definition, MAX_ARITY, Procedure, ProcedureId};
use crate::term::Term;
use crate::trusted::Trusted;

impl Machine {
    /// Runs until the innermost query has a solution or has none left.
    pub(super) fn solve(&mut self, mut resume: Resume) -> Outcome {
        loop {
            let served = if self.heap.has_marks() { self.run::<true>(&resume) } else { self.run::<false>(&resume) };
            resume = match served {
                Ok(ControlFlow::Break(has_succeeded)) => return Ok(has_succeeded),
                Ok(ControlFlow::Continue(resume)) => resume,
                Err(exception) => self.unwind(exception)?,
            };
        }
    }

    /// The same, but it also ends at an exception, and when the first variable is marked.
    #[inline(never)]
    fn run<const WAKES: bool>(&mut self, start: &Resume) -> Result<ControlFlow<bool, Resume>, Exception> {
        let mut resume = *start;
        while WAKES || !self.heap.has_marks() {
            resume = match self.solver().run::<WAKES>(resume) {
                Request::Call(call) => self.call(call),
                Request::Pause(call) => self.pause(call),
                Request::Goal(Position { goal: EXIT_QUERY, .. }) => return Ok(ControlFlow::Break(true)),
                Request::Goal(position) => self.finish_goal(position),
                Request::Wake(position) => self.wake(position),
                Request::WakeInCondition(position) => self.wake_in_condition(position),
                Request::Retry if self.choices.len() == self.query.barrier + 1 => return Ok(ControlFlow::Break(false)),
                Request::Retry => self.retry(),
            }?;
        }
        Ok(ControlFlow::Continue(resume))
    }

    /// Notes that the machine now works on behalf of the goal whose arguments are in `frame`.
    #[inline(always)]
    pub(super) fn enter(&mut self, frame: usize, arity: usize) {
        self.top = frame + arity;
        self.continuation = self.locals.continuation(frame);
    }

    #[inline(never)]
    fn call(&mut self, call: Call) -> Result<Resume, Exception> {
        let &Procedure { functor, module, .. } = self.database.procedure(call.callee);
        self.enter(call.frame, functor.arity());
        match *self.database.targets.trusted(call.callee.0 as usize) {
            Some(Definition::Builtin(id)) => self.run_builtin(call, id, None),
            Some(Definition::Clauses(id)) => Ok(self.search(id, call)),
            Some(Definition::Tool(body)) => {
                self.locals[self.top] = module.into();
                Ok(Resume::Call(Call { callee: body, ..call }))
            }
            None => match self.find_target(call.callee)? {
                Some(_) => Ok(Resume::Call(call)),
                None if is_long_call(self.database.procedure(call.callee).functor) => self.call_with_many(call),
                None => self.call_undefined(call),
            },
        }
    }

    #[cold]
    fn pause(&mut self, call: Call) -> Result<Resume, Exception> {
        self.reserve_locals(call.frame + self.database.largest_frame());
        self.enter_call(call.frame, self.database.procedure(call.callee).functor.arity())?;
        Ok(Resume::Call(call))
    }

    #[inline(always)]
    fn enter_call(&mut self, frame: usize, arity: usize) -> Result<(), Exception> {
        self.enter(frame, arity);
        if self.heap.height() >= self.heap.alarm().height() { self.answer_alarm(frame, arity) } else { Ok(()) }
    }

    /// What a call to the procedure runs, once any library that has it is loaded.
    pub fn find_target(&mut self, id: ProcedureId) -> Result<Option<Definition>, Exception> {
        if let Some(target) = self.database.targets[id.0 as usize] {
            return Ok(Some(target));
        }
        let target = match self.database.target_of(id) {
            None => (self.hooks.find_procedure)(self, id)?,
            found => found,
        };
        target.inspect(|&target| self.database.set_target(id, target));
        Ok(target)
    }

    #[inline(always)]
    fn arguments_of(&self, call: Call, builtin: BuiltinId, retry: Option<u64>) -> Args {
        let &Procedure { functor, module, .. } = self.database.procedure(call.callee);
        let mut args = Args { terms: [Term::NIL; MOST_ARGUMENTS], call, builtin, functor, module, retry };
        for (place, &argument) in
            args.terms.iter_mut().zip(self.locals.trusted(call.frame..call.frame + functor.arity()))
        {
            *place = self.heap.deref(argument);
        }
        args
    }

    #[inline(always)]
    fn run_builtin(&mut self, call: Call, id: BuiltinId, retry: Option<u64>) -> Result<Resume, Exception> {
        let args = self.arguments_of(call, id, retry);
        let resume = match self.builtins.trusted(id.0 as usize).body {
            // Returned at once, since copying a result that has just been written stalls the processor.
            Body::Simple(run) => match run(self, args) {
                Ok(has_succeeded) => return Ok(self.proceed_if(has_succeeded)),
                Err(exception) => Err(exception),
            },
            Body::Control(run) => run(self, args).and_then(|step| self.take_step(step, call.frame - HEADER)),
            Body::Native(run) => run(self, args),
        };
        resume.or_else(|exception| self.raise(exception, call))
    }

    #[inline(always)]
    pub(super) fn proceed_if(&self, has_succeeded: bool) -> Resume {
        if has_succeeded { Resume::At(self.continuation) } else { Resume::Backtrack }
    }

    /// Goes to the continuation, through any goal that the step calls above `top`.
    pub(super) fn take_step(&mut self, step: Step, top: usize) -> Result<Resume, Exception> {
        let Step::Call(goal, module) = step else { return Ok(self.proceed_if(matches!(step, Step::Succeed))) };
        let frame = self.new_frame(top, self.continuation);
        self.call_goal(goal, frame, module)
    }

    /// A frame at `top` or above the frames that choice points protect.
    pub(super) fn new_frame(&mut self, top: usize, continuation: Position) -> usize {
        let frame = top.max(self.protected_top) + HEADER;
        self.reserve_locals(frame + MAX_ARITY);
        self.locals.set_continuation(frame, continuation);
        frame
    }

    /// Makes room for frames that end at `end`.
    #[inline]
    pub(super) fn reserve_locals(&mut self, end: usize) {
        if end + SPARE_SLOTS > self.locals.len() {
            self.grow_locals(end + SPARE_SLOTS);
        }
    }

    /// Takes the newest choice point, which the solver has backtracked to.
    #[inline(never)]
    fn retry(&mut self) -> Result<Resume, Exception> {
        let height = self.choices.len() - 1;
        let Choice { alternative, frame, top, .. } = self.choices[height];
        let frame = frame as usize;
        self.enter(frame, top as usize - frame);
        self.raiser.site = 0;
        if let Alternative::Cleanup(_) = alternative
            && let Some(cleanup) = self.cut_to_cleanup(height)
        {
            return Ok(self.call_cleanup(cleanup, false.into(), frame - HEADER));
        }
        self.truncate_choices(height);
        match alternative {
            Alternative::Retry { builtin, callee, arity, state } => {
                self.enter_call(frame, arity.into())?;
                self.run_builtin(Call { callee, frame }, builtin, Some(state))
            }
            Alternative::Findall => Ok(self.finish_findall(frame)),
            Alternative::Candidates => {
                self.check_interrupt().map(|()| self.next_candidate(frame)).map(|found| self.proceed_if(found))
            }
            Alternative::Inspect(purpose, cursor) => {
                self.inspect_from(cursor, purpose, frame).map(|found| self.proceed_if(found))
            }
            _ => Ok(Resume::Backtrack),
        }
    }

    /// On backtracking, calls the running built-in again with these arguments, which it may have changed,
    /// and with `state` in [`Args::retry`]. Call it before binding anything for the present solution.
    pub fn retry_later(&mut self, args: Args, state: u64) {
        let Args { call: Call { callee, frame }, builtin, .. } = args;
        self.locals[frame..frame + args.len()].copy_from_slice(args.as_slice());
        self.push_choice(Alternative::Retry { builtin, callee, arity: args.len() as u8, state }, frame, args.len());
    }

    /// Ends a built-in: unifies `term` with each candidate in turn. The last that fits leaves no choice point.
    pub fn unify_each(&mut self, args: Args, term: Term, mut candidates: Vec<Term>) -> Outcome {
        candidates.retain(|&candidate| self.heap.can_unify(term, candidate));
        let frame = args.call.frame;
        (self.locals[frame], self.locals[frame + 1]) = (term, self.heap.list(&candidates));
        Ok(self.next_candidate(frame))
    }

    fn next_candidate(&mut self, frame: usize) -> bool {
        let Some([candidate, others]) = self.heap.uncons(self.locals[frame + 1]) else { return false };
        if others != Term::NIL {
            self.locals[frame + 1] = others;
            self.push_choice(Alternative::Candidates, frame, 2);
        }
        self.heap.unify(self.locals[frame], candidate)
    }
}
