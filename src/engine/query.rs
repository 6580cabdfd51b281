//! Running goals from Rust.
//!
//! Queries nest, and end in the reverse order of their start. The terms that exist when a query starts
//! stay valid however it runs; those read from one of its solutions are valid until it runs again.

use rustc_hash::FxHashSet;

use super::solver::Resume;
use super::stacks::{Alternative, Base, Position};
use super::{Exception, Machine, Outcome, Raiser};
use crate::database::code::EXIT_QUERY;
use crate::database::{Module, PredicateId};
use crate::nesting::{self, Level};
use crate::term::Term;

/// What a query changes in the machine, and puts back when it ends.
struct Outer {
    query: Base,
    top: usize,
    continuation: Position,
    /// When its next collection is due. Those of the inner query cannot reach its garbage.
    alarm: usize,
}

#[must_use = "a query must be closed"]
pub struct Query {
    goal: Term,
    /// Until it has been started.
    module: Option<Module>,
    outer: Outer,
    _level: Level,
}

/// A region whose bindings and terms go when it is closed. Regions and queries nest.
#[must_use = "a scratch region must be closed"]
pub struct Scratch(Base);

impl Machine {
    pub fn open_query(&mut self, goal: Term, module: Module) -> Result<Query, Exception> {
        let level = nesting::enter()?;
        let alarm = self.heap.alarm().height();
        let outer = Outer { query: self.query, top: self.top, continuation: self.continuation, alarm };
        self.query = Base { barrier: self.choices.len(), floor: self.heap.raise_floor() };
        self.push_choice(Alternative::Barrier, self.top, 0);
        if self.heap.height() >= alarm && self.check_memory(0).is_ok() {
            self.set_alarm();
        }
        Ok(Query { goal, module: Some(module), outer, _level: level })
    }

    /// After an exception the query's bindings stay as they were, and it has no more solutions.
    pub fn next_solution(&mut self, query: &mut Query) -> Outcome {
        let resume = match query.module.take() {
            Some(module) => {
                let frame = self.new_frame(query.outer.top, Position { goal: EXIT_QUERY, frame: 0 });
                self.call_in_frame(query.goal, frame, module)
            }
            None => Resume::Backtrack,
        };
        let raiser = std::mem::replace(&mut self.raiser, Raiser { query: query.goal, ..Raiser::default() });
        let outcome = self.solve(resume);
        (self.top, self.raiser) = (query.outer.top, Raiser { is_passed_on: outcome.is_err(), ..raiser });
        outcome
    }

    /// Whether the innermost query may have another solution.
    pub fn has_alternatives(&self) -> bool {
        self.has_alternatives_from(self.query.barrier + 1)
    }

    /// The same for the choice points from `height` on.
    pub fn has_alternatives_from(&self, height: usize) -> bool {
        self.choices
            .iter()
            .skip(height)
            .any(|choice| !matches!(choice.alternative, Alternative::Spent | Alternative::Catch(_)))
    }

    /// Whether a clause of one of these predicates may be under way. Stale cells of the local stack may look so too.
    pub fn may_be_running(&self, predicates: &FxHashSet<PredicateId>) -> bool {
        let cells = self.locals.iter().take(self.top.max(self.protected_top));
        let branches = self.choices.iter().filter_map(|choice| match choice.alternative {
            Alternative::Branch(goal) => Some(goal),
            other => other.predicate().filter(|id| predicates.contains(id)).map(|_| u32::MAX),
        });
        let waiting: FxHashSet<u32> = cells.map(|cell| cell.halves().0).chain(branches).collect();
        let mut goals = predicates.iter().flat_map(|&id| self.database.predicate(id).goals());
        waiting.contains(&u32::MAX) || goals.any(|goal| waiting.contains(&goal))
    }

    /// Cuts the query's choice points and keeps its bindings. Only a cleanup goal can make this fail.
    pub fn close_query(&mut self, query: Query) -> Result<(), Exception> {
        let outcome = self.cut_to(self.query.barrier);
        Outer { query: self.query, top: self.top, continuation: self.continuation, .. } = query.outer;
        self.heap.alarm().set_height(self.heap.alarm().height().min(query.outer.alarm));
        outcome
    }

    /// `once(Goal)@Module`. It uses the Rust stack, so a built-in that can should return
    /// [`Step::Call`](super::Step::Call) instead.
    pub fn solve_once(&mut self, goal: Term, module: Module) -> Outcome {
        let mut query = self.open_query(goal, module)?;
        let outcome = self.next_solution(&mut query);
        let closed = self.close_query(query);
        outcome.and_then(|has_succeeded| closed.map(|()| has_succeeded))
    }

    pub fn open_scratch(&mut self) -> Scratch {
        self.push_choice(Alternative::Spent, self.top, 0);
        Scratch(Base { barrier: self.choices.len() - 1, floor: self.heap.raise_floor() })
    }

    pub fn close_scratch(&mut self, Scratch(Base { barrier, floor }): Scratch) {
        self.heap.undo_to(self.choices[barrier].mark);
        self.heap.drop_boxes_above(floor);
        self.truncate_choices(barrier);
    }

    /// Runs `work`, then undoes its bindings and drops the terms that it built. Its result must hold none.
    pub fn with_scratch<T>(&mut self, work: impl FnOnce(&mut Machine) -> T) -> T {
        let scratch = self.open_scratch();
        let result = work(self);
        self.close_scratch(scratch);
        result
    }

    /// The same for work that may raise an exception, whose ball is carried over.
    pub fn try_with_scratch<T>(
        &mut self,
        module: Module,
        work: impl FnOnce(&mut Machine) -> Result<T, Exception>,
    ) -> Result<T, Exception> {
        let result = self.with_scratch(|machine| {
            work(machine).map_err(|exception| machine.ball_of(exception, module).map(|ball| machine.heap.store(ball)))
        });
        result.map_err(|ball| ball.map_or_else(|exception| exception, |ball| Exception::Throw(self.heap.load(&ball))))
    }
}
