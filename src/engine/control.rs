//! The built-ins that own a choice point: `catch/3`, `findall/3` and `setup_call_cleanup/3`.
//!
//! None uses the Rust stack. Each calls its goal with a continuation that leads back to its own frame.

use super::builtin::Body;
use super::solver::Resume;
use super::stacks::{Alternative, Choice, Frames, HEADER, Position};
use super::{Args, Builtin, Exception, Machine, Outcome, Step};
use crate::database::Module;
use crate::database::code::{EXIT_CATCH, EXIT_CLEANUP, EXIT_FINDALL, EXIT_QUERY};
use crate::term::{Interrupt, Solutions, Stored, Term, functors};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::new(
        "catch(:Goal, ?Catcher, :Recovery)",
        "Calls Goal, and Recovery if Goal throws a ball that unifies with Catcher.",
        Body::Native(catch),
    ),
    Builtin::new("block(:Goal, ?Catcher, :Recovery)", "An older name for catch/3.", Body::Native(catch)),
    Builtin::det("throw(+Ball)", "Leaves for the newest catch/3 whose catcher unifies with a copy of Ball.", throw),
    Builtin::det("exit_block(+Ball)", "An older name for throw/1.", throw),
    Builtin::new(
        "findall(?Template, :Goal, -List)",
        "Lists a copy of Template for each solution of Goal.",
        Body::Native(findall),
    ),
    Builtin::control(
        "setup_call_cleanup(:Setup, :Goal, :Cleanup)",
        "Calls Setup once, then Goal, then Cleanup when Goal is over in any way.",
        setup_call_cleanup,
    )
    .library(),
    Builtin::new("'$call_cleanup'(:Goal, :Cleanup)", "What follows the setup.", Body::Native(call_cleanup)),
    Builtin::det("'$choice_height'(-Height)", "Counts the choice points.", choice_height),
    Builtin::det("'$cut_to'(+Height)", "Cuts back to a height that '$choice_height'/1 gave in the same query.", cut_to),
];

fn catch(machine: &mut Machine, args: Args) -> Result<Resume, Exception> {
    machine.call_guarded(args[0], args, Alternative::Catch(args.module), EXIT_CATCH)
}

fn throw(_: &mut Machine, args: Args) -> Outcome {
    Err(if args[0].is_var() { Exception::instantiation() } else { Exception::Throw(args[0]) })
}

fn findall(machine: &mut Machine, args: Args) -> Result<Resume, Exception> {
    machine.expect_callable(args[1])?;
    machine.expect_partial_list(args[2])?;
    machine.findalls.push((machine.choices.len(), Solutions::default()));
    machine.call_guarded(args[1], args, Alternative::Findall, EXIT_FINDALL)
}

fn setup_call_cleanup(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    let heap = &mut machine.heap;
    let goals = [heap.flat(functors::CALL, &[args[0]]), heap.build("$call_cleanup", &[args[1], args[2]])];
    Ok(Step::Call(heap.flat(functors::ARROW, &goals), args.module))
}

fn call_cleanup(machine: &mut Machine, args: Args) -> Result<Resume, Exception> {
    if let Err(error) = machine.expect_callable(args[1]) {
        return Err(error.about(machine.heap.build("setup_call_cleanup", &[Term::TRUE, args[0], args[1]])));
    }
    machine.locals[args.call.frame] = args[1];
    machine.cleanups.push(machine.choices.len());
    machine.call_guarded(args[0], args, Alternative::Cleanup(args.module), EXIT_CLEANUP)
}

fn choice_height(machine: &mut Machine, args: Args) -> Outcome {
    Ok(machine.unify(args[0], machine.choices.len()))
}

/// Goals under way may have noted heights above it, so the choice points are disabled and not dropped.
fn cut_to(machine: &mut Machine, args: Args) -> Outcome {
    let height = machine.expect_count(args[0])?.max(machine.query.barrier + 1);
    for choice in machine.choices.iter_mut().skip(height) {
        if !matches!(choice.alternative, Alternative::Catch(_) | Alternative::Findall | Alternative::Cleanup(_)) {
            choice.alternative = Alternative::Spent;
        }
    }
    Ok(true)
}

impl Machine {
    /// Calls `goal` under a choice point for the built-in's frame, to which it returns at `exit`.
    fn call_guarded(
        &mut self,
        goal: Term,
        args: Args,
        alternative: Alternative,
        exit: usize,
    ) -> Result<Resume, Exception> {
        let own = args.call.frame;
        self.locals.open(own, self.choices.len(), args.len());
        self.push_choice(alternative, own, args.len());
        self.continuation = Position { goal: exit, frame: own };
        let frame = self.new_frame(own + args.len(), self.continuation);
        Ok(self.call_in_frame(goal, frame, args.module))
    }

    pub(super) fn exit_findall(&mut self, frame: usize) -> Result<Resume, Exception> {
        if let Some((_, solutions)) = self.findalls.last_mut() {
            self.heap.add_solution(solutions, self.locals[frame]);
        }
        // A generator that only backtracks never reaches a call, where this would be checked.
        if self.heap.alarm().height() == 0 {
            self.check_interrupt().and_then(|()| self.check_memory(0))?;
        }
        Ok(Resume::Backtrack)
    }

    pub(super) fn finish_findall(&mut self, frame: usize) -> Resume {
        let list = self.findalls.pop().map_or(Term::NIL, |(_, solutions)| self.heap.load_solutions(&solutions));
        let has_unified = self.heap.unify(self.locals[frame + 2], list);
        self.proceed_if(has_unified)
    }

    pub(super) fn exit_cleanup(&mut self, frame: usize) -> Resume {
        let height = self.locals.barrier(frame);
        let cleanup = (height + 1 == self.choices.len()).then(|| self.cut_to_cleanup(height)).flatten();
        cleanup.map_or(self.proceed_if(true), |cleanup| self.call_cleanup(cleanup, Term::TRUE, frame - HEADER))
    }

    /// Drops the choice points from `height` on, but none older than the newest cleanup goal, which it returns.
    pub(super) fn cut_to_cleanup(&mut self, height: usize) -> Option<(Term, Module)> {
        let index = self.cleanups.pop_if(|&mut index| index >= height);
        let cleanup = index.and_then(|index| match self.choices[index] {
            Choice { alternative: Alternative::Cleanup(module), frame, .. } => {
                Some((self.locals[frame as usize], module))
            }
            _ => None,
        });
        let height = index.unwrap_or(height);
        while self.findalls.pop_if(|(index, _)| *index >= height).is_some() {}
        self.unwind_delimiters(height);
        self.truncate_choices(height);
        cleanup
    }

    /// Calls `( Cleanup -> Then ; Then )` above `top`, before the continuation.
    pub(super) fn call_cleanup(&mut self, (cleanup, module): (Term, Module), then: Term, top: usize) -> Resume {
        let cleanup = self.heap.flat(functors::CALL, &[cleanup]);
        let attempt = self.heap.flat(functors::ARROW, &[cleanup, then]);
        let goal = self.heap.flat(functors::SEMICOLON, &[attempt, then]);
        let frame = self.new_frame(top, self.continuation);
        self.call_in_frame(goal, frame, module)
    }

    /// Drops the choice points from `height` on, where there is no continuation to put their cleanup goals before:
    /// when an exception is under way, or a query ends.
    pub(super) fn cut_to(&mut self, height: usize) -> Result<(), Exception> {
        let mut outcome = Ok(());
        while let Some((cleanup, module)) = self.cut_to_cleanup(height) {
            outcome = outcome.and(self.solve_once(cleanup, module).map(drop));
        }
        outcome
    }

    /// Goes to the newest `catch/3` of this query that takes the ball, or else ends the query.
    pub(super) fn unwind(&mut self, mut exception: Exception) -> Result<Resume, Exception> {
        if let Exception::Interrupt(Interrupt::Timer) = exception {
            exception = Exception::Throw(Term::named("time_limit_exceeded"));
        }
        let mut ending = self.ball_of(exception, Module::DEFAULT).map(|ball| self.before_unwinding(ball));
        if let Ok(ball) = ending
            && self.newest_catch().is_some()
        {
            let (key, stored) = (self.heap.key(ball), self.heap.store(ball));
            match self.find_catcher(&stored, key) {
                Ok(Some(resume)) => return Ok(resume),
                outcome => ending = outcome.map(|_| self.heap.load(&stored)),
            }
        }
        drop(self.cut_to(self.query.barrier + 1));
        Err(ending.map_or_else(|stop| stop, Exception::Throw))
    }

    /// Undoes one `catch/3` after another, until one takes the ball, whose [key](crate::term::Heap::key) is given.
    fn find_catcher(&mut self, ball: &Stored, key: u64) -> Result<Option<Resume>, Exception> {
        while let Some(frame) = self.newest_catch() {
            let height = self.locals.barrier(frame);
            // The ball under way wins over any that a cleanup goal throws.
            if let Err(stop @ (Exception::Halt(_) | Exception::Interrupt(_))) = self.cut_to(height + 1) {
                return Err(stop);
            }
            let Choice { alternative, mark, .. } = self.choices[height];
            self.heap.undo_to(mark);
            self.truncate_choices(height);
            self.enter(frame, 3);
            let (catcher, recovery) = (self.heap.deref(self.locals[frame + 1]), self.locals[frame + 2]);
            let Alternative::Catch(module) = alternative else { continue };
            if !catcher.is_var() && self.heap.key(catcher) != key {
                continue;
            }
            let (floor, copy) = (self.heap.raise_floor(), self.heap.load(ball));
            if self.heap.can_unify(catcher, copy) {
                self.heap.unify(catcher, copy);
                self.recover_memory();
                let frame = self.new_frame(frame - HEADER, self.continuation);
                return Ok(Some(self.call_in_frame(recovery, frame, module)));
            }
            self.heap.drop_boxes_above(floor);
        }
        Ok(None)
    }

    /// A `catch/3` is active for as long as the continuation leads through its frame.
    fn newest_catch(&self) -> Option<usize> {
        let mut position = self.continuation;
        while position.goal != EXIT_CATCH && position.goal != EXIT_QUERY {
            position = self.locals.continuation(position.frame);
        }
        (position.goal == EXIT_CATCH).then_some(position.frame)
    }
}
