//! What the solver hands over in the middle of a clause: arithmetic, cuts of cleanup goals, and woken work.
//!
//! Any goal that this takes is called before the rest of the clause, with no Rust stack.

use super::building::{build, value_of};
use super::solver::{Resume, marked_height};
use super::stacks::{Alternative, Frames, Position};
use super::{Exception, Machine, Step};
use crate::database::Module;
use crate::database::code::{BACKTRACK, EXIT_FINDALL, EXIT_QUERY, Fallback, Goal, Offset, Test};
use crate::term::{Term, functors};

impl Machine {
    /// Notes that the machine now works before this goal.
    fn pause_at(&mut self, position: Position) {
        self.top = if position.goal == EXIT_QUERY { self.protected_top } else { self.locals.end(position.frame) };
        self.continuation = position;
        self.raiser.site = 0;
    }

    #[inline(never)]
    pub(super) fn wake(&mut self, position: Position) -> Result<Resume, Exception> {
        self.pause_at(position);
        let step = (self.hooks.wake)(self)?;
        self.take_step(step, self.top)
    }

    #[inline(never)]
    pub(super) fn wake_in_condition(&mut self, position: Position) -> Result<Resume, Exception> {
        self.pause_at(position);
        let step = (self.hooks.wake)(self)?;
        self.commit_after(step, self.choices.len() - 1)
    }

    #[inline(never)]
    pub(super) fn finish_goal(&mut self, Position { goal, frame }: Position) -> Result<Resume, Exception> {
        self.pause_at(Position { goal: goal + 1, frame });
        let (heap, slots) = (&mut self.heap, self.locals.slots(frame));
        let (expected, otherwise) = match self.database.goals[goal] {
            Goal::Test { expected, otherwise, .. } => (expected, otherwise),
            _ => (true, BACKTRACK),
        };
        let step = match &self.database.goals[goal] {
            Goal::Evaluate { fallback, .. } | Goal::Test { test: Test::Compare(.., fallback), .. } => {
                let Fallback { functor, module, ref args } = **fallback;
                let args = args.each_ref().map(|pattern| build(heap, slots, pattern));
                let step = self.arithmetic_goal(functor, args, module);
                step.or_else(|exception| self.raise_inline(exception, functor, &args, module))?
            }
            Goal::Test { test: Test::Unifiable(left, right), .. } => {
                let sides = [left, right].map(|side| value_of(slots, *side));
                Step::Call(heap.flat(functors::EQUALS, &sides), Module::KERNEL)
            }
            Goal::Cut => return Ok(self.cut_through_cleanup(self.locals.barrier(frame))),
            &Goal::CutTo { mark, spares_try } => {
                return Ok(self
                    .cut_through_cleanup(marked_height(self.locals[frame + mark as usize]) + usize::from(spares_try)));
            }
            _ => {
                self.continuation = self.locals.continuation(frame);
                return if goal == EXIT_FINDALL { self.exit_findall(frame) } else { Ok(self.exit_cleanup(frame)) };
            }
        };
        self.branch_on(step, expected, otherwise, Position { goal, frame })
    }

    /// Goes on after a test, once its step has been taken.
    fn branch_on(
        &mut self,
        step: Step,
        expected: bool,
        otherwise: Offset,
        test: Position,
    ) -> Result<Resume, Exception> {
        let other = Position { goal: test.goal + otherwise as usize, ..test };
        let Step::Call(goal, module) = step else {
            return Ok(match matches!(step, Step::Succeed) == expected {
                true => Resume::At(self.continuation),
                false if otherwise == BACKTRACK => Resume::Backtrack,
                false => Resume::At(other),
            });
        };
        let alternative =
            if otherwise == BACKTRACK { Alternative::Spent } else { Alternative::Branch(other.goal as u32) };
        self.push_choice(alternative, test.frame, self.top - test.frame);
        let goal = if expected { goal } else { self.heap.flat(functors::NEGATION, &[goal]) };
        self.commit_after(Step::Call(goal, module), self.choices.len() - 1)
    }

    /// Takes a step, and if it succeeds cuts the choice points from `height` on.
    fn commit_after(&mut self, step: Step, height: usize) -> Result<Resume, Exception> {
        let (goal, module) = match step {
            Step::Fail => return Ok(Resume::Backtrack),
            Step::Succeed => return self.cut_to(height).map(|()| self.proceed_if(true)),
            Step::Call(goal, module) => (self.heap.flat(functors::CALL, &[goal]), module),
        };
        let goal = self.heap.flat(functors::COMMA, &[goal, Term::named("!")]);
        let frame = self.new_frame(self.top, self.continuation);
        let resume = self.call_goal(goal, frame, module)?;
        let size = self.locals.end(frame) - frame;
        self.locals.open(frame, height, size);
        Ok(resume)
    }

    /// The cut runs again after each cleanup goal, for what is older.
    fn cut_through_cleanup(&mut self, height: usize) -> Resume {
        let Some(cleanup) = self.cut_to_cleanup(height) else { return self.proceed_if(true) };
        self.continuation.goal -= 1;
        self.call_cleanup(cleanup, Term::TRUE, self.top)
    }
}
