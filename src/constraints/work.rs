//! The life of a built-in that narrows domains: it propagates each change, and ends by calling the goals that
//! this has woken.

use super::agenda::Agenda;
use super::domain::INFINITY;
use super::store::{Failed, Narrowed, Store};
use super::variable::has_domain;
use crate::database::Module;
use crate::engine::{Exception, Machine, Step};
use crate::term::{Term, functors};

/// See [`Queue::patience`](super::store::Queue::patience).
const PATIENCE: usize = 100_000;

pub enum Stop {
    Failure,
    Error(Exception),
}

impl From<Exception> for Stop {
    fn from(error: Exception) -> Stop {
        Stop::Error(error)
    }
}

impl Stop {
    pub fn about(self, culprit: Term) -> Stop {
        if let Stop::Error(error) = self { Stop::Error(error.about(culprit)) } else { self }
    }
}

pub type Done<T = ()> = Result<T, Stop>;

pub struct Work<'a> {
    pub machine: &'a mut Machine,
    /// The caller's.
    pub module: Module,
    /// To be called in the kernel when it is done.
    pub goals: Vec<Term>,
    /// Whether goals that have a priority then run too, or wait for `wake/0`.
    pub wakes: bool,
}

impl Work<'_> {
    #[inline]
    pub fn run(machine: &mut Machine, module: Module, body: impl FnOnce(&mut Work) -> Done) -> Result<Step, Exception> {
        let mut work = Work { machine, module, goals: Vec::new(), wakes: true };
        match body(&mut work) {
            Ok(()) => work.finish(),
            Err(Stop::Failure) => Ok(Step::Fail),
            Err(Stop::Error(error)) => Err(error),
        }
    }

    fn finish(mut self) -> Result<Step, Exception> {
        let heap = &mut self.machine.heap;
        if self.wakes && Agenda::existing(heap).is_some_and(|agenda| agenda.due_queue(heap).is_some()) {
            self.goals.push(Term::named("$wake"));
        }
        // Conjunctions of two have few shapes, however many goals there are.
        let all = self.goals.into_iter().rev().reduce(|later, goal| {
            let later = heap.flat(functors::CALL, &[later]);
            heap.flat(functors::COMMA, &[goal, later])
        });
        Ok(all.map_or(Step::Succeed, |goal| Step::Call(goal, Module::KERNEL)))
    }

    /// Makes a change, and draws all its consequences.
    #[inline]
    pub fn narrow(&mut self, change: impl FnOnce(&mut Store) -> Narrowed) -> Done {
        let mut store = Store::of(self.machine);
        store.queue.patience = PATIENCE;
        let progress = store.absorb_bindings().and_then(|()| change(&mut store));
        let progress = progress.and_then(|()| impose_ceilings(&mut store)).and_then(|()| store.propagate());
        if matches!(progress, Ok(true)) && store.queue.goals.is_empty() { Ok(()) } else { self.go_on(progress) }
    }

    fn go_on(&mut self, mut progress: Result<bool, Failed>) -> Done {
        while let Ok(false) = progress {
            let checked = self.machine.check_interrupt().and_then(|()| self.machine.check_memory(0));
            let mut store = Store::of(self.machine);
            progress = checked.map_err(|error| store.raise(error)).and_then(|()| store.propagate());
        }
        let mut store = Store::of(self.machine);
        if progress.is_err() {
            store.abandon();
            return Err(store.queue.error.take().map_or(Stop::Failure, Stop::Error));
        }
        self.goals.append(&mut store.queue.goals);
        Ok(())
    }

    /// Gives a result.
    pub fn unify(&mut self, left: Term, right: impl Into<Term>) -> Done {
        require(self.machine.unify(left, right))
    }
}

/// A search that has found a solution goes on below its cost, wherever it has backtracked to.
#[inline]
fn impose_ceilings(store: &mut Store) -> Narrowed {
    let mut rest = Agenda::existing(store.heap).map_or(Term::NIL, |agenda| agenda.ceilings(store.heap));
    while rest != Term::NIL {
        let ceiling;
        [ceiling, rest] = store.heap.flat_pair(rest);
        let (cost, most) = (store.heap.arg(ceiling, 0), store.heap.arg(ceiling, 1));
        if cost.as_int().is_some() || has_domain(store.heap, cost) {
            store.at_most(cost, most.as_int().unwrap_or(INFINITY))?;
        }
    }
    Ok(())
}

/// The engine's hook.
pub fn wake(machine: &mut Machine) -> Result<Step, Exception> {
    Work::run(machine, Module::KERNEL, |work| work.narrow(|_| Ok(())))
}

/// A built-in that a library gives a name to, by its key.
macro_rules! native {
    ($key:literal, $body:expr) => {
        Builtin::control($key, "", |machine, args| {
            let body: fn(&mut Work, Args) -> Done = $body;
            Work::run(machine, args.module, |work| body(work, args))
        })
    };
}
pub(super) use native;

/// Succeeds or fails.
pub fn require(holds: bool) -> Done {
    if holds { Ok(()) } else { Err(Stop::Failure) }
}
