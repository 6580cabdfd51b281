//! The store: the heap together with the queue of propagators, which is run until nothing changes.
//!
//! A *watcher* is a propagator or a suspended goal. A propagator is `'$propagator'(State, Kind, Data, Serial)`.
//! The queue is empty whenever a Prolog goal runs, so only a propagator's death needs to be trailed.

use std::collections::VecDeque;

use super::agenda::{AT_ONCE, Agenda, State, Suspension};
use super::variable::{Event, cell, elements, integer_at, waits};
use crate::engine::{Exception, Machine};
use crate::term::{Functor, Heap, Term};

const STATE: usize = 0;
const KIND: usize = 1;
const DATA: usize = 2;
const SERIAL: usize = 3;

/// The first two also say which queue it goes into.
const IDLE: i64 = 0;
const IDLE_AND_COSTLY: i64 = 1;
const QUEUED: i64 = 2;
const RUNNING: i64 = 3;
/// It has woken itself.
const DISTURBED: i64 = 4;
const DEAD: i64 = 5;

const RUNS_BETWEEN_CHECKS: usize = 1 << 12;
const FEWEST_WATCHERS_TO_PRUNE: usize = 1 << 10;

/// There is no solution, or [`Queue::error`] says what went wrong.
pub struct Failed;

pub type Narrowed = Result<(), Failed>;

pub enum Status {
    /// It runs again at the next event, even one of its own making.
    Sleeping,
    /// What it has just changed gives it nothing more to do.
    Stable,
    /// It holds whatever happens.
    Entailed,
}

/// A kind of propagator. It loses no solution, and fails on any wrong one once all its variables have values.
pub struct Kind {
    pub run: fn(&mut Store, Term) -> Result<Status, Failed>,
    /// The constraint as a user could type it, unless another watcher stands for it.
    pub goal: fn(&mut Heap, Term) -> Option<Term>,
    pub class: Class,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    /// Takes integers of any size.
    Exact,
    Cheap,
    /// Runs only when no other waits.
    Costly,
}

/// A state of the machine.
pub struct Queue {
    waiting: [VecDeque<Term>; 2],
    kinds: Vec<&'static Kind>,
    propagator: Functor,
    /// To be called as soon as propagation is over.
    pub goals: Vec<Term>,
    pub error: Option<Exception>,
    /// How many more changes to domains that have no end will wake anything. `X #> Y, Y #> X` must stop.
    pub patience: usize,
    pub bindings: Vec<[Term; 3]>,
    /// How many watchers there have been, and at which the dead ones are next taken off the agenda.
    serial: usize,
    next_pruning: usize,
}

impl Default for Queue {
    fn default() -> Queue {
        Queue {
            waiting: Default::default(),
            kinds: Vec::new(),
            propagator: Functor::named("$propagator", 4),
            goals: Vec::new(),
            error: None,
            patience: 0,
            bindings: Vec::new(),
            serial: 0,
            next_pruning: FEWEST_WATCHERS_TO_PRUNE,
        }
    }
}

pub struct Store<'a> {
    pub heap: &'a mut Heap,
    pub queue: &'a mut Queue,
}

impl Store<'_> {
    #[inline]
    pub fn of(machine: &mut Machine) -> Store<'_> {
        let (queue, heap) = machine.state_and_heap();
        Store { heap, queue }
    }

    /// Runs a new propagator, and unless that settles it, has it watch these variables.
    pub fn post(
        &mut self,
        kind: &'static Kind,
        data: Term,
        events: impl IntoIterator<Item = (Term, Event)>,
    ) -> Narrowed {
        if !matches!((kind.run)(self, data)?, Status::Entailed) {
            let propagator = self.watch(kind, data, events);
            self.wake_watcher(propagator);
        }
        Ok(())
    }

    pub fn watch(&mut self, kind: &'static Kind, data: Term, events: impl IntoIterator<Item = (Term, Event)>) -> Term {
        let kinds = &mut self.queue.kinds;
        let index = kinds.iter().position(|&known| std::ptr::eq(known, kind)).unwrap_or_else(|| {
            kinds.push(kind);
            kinds.len() - 1
        });
        let fields = [idle_state(kind), index.into(), data, self.next_serial().into()];
        let propagator = self.heap.flat(self.queue.propagator, &fields);
        self.register(propagator);
        events.into_iter().for_each(|(var, event)| self.subscribe(var, event, propagator));
        propagator
    }

    pub fn next_serial(&mut self) -> usize {
        self.queue.serial += 1;
        self.queue.serial
    }

    /// Lists a new watcher among the delayed goals.
    pub fn register(&mut self, watcher: Term) {
        let agenda = Agenda::of(self.heap);
        let mut others = agenda.watchers(self.heap);
        if self.queue.serial >= self.queue.next_pruning {
            let alive = self.living(others);
            self.queue.next_pruning = self.queue.serial + (2 * alive.len()).max(FEWEST_WATCHERS_TO_PRUNE);
            others = self.heap.list(&alive);
        }
        let all = self.heap.cons(watcher, others);
        agenda.set_watchers(self.heap, all);
    }

    /// Does nothing if the term is no longer a variable.
    pub fn subscribe(&mut self, var: Term, event: Event, watcher: Term) {
        if !self.heap.deref(var).is_var() {
            return;
        }
        let waits = waits(self.heap, var);
        let mut others = self.heap.field(waits, event as usize);
        while others != Term::NIL && !self.is_alive(self.heap.field(others, 0)) {
            others = self.heap.field(others, 1);
        }
        let all = self.heap.cons(watcher, others);
        self.heap.set_field(waits, event as usize, all);
    }

    pub fn is_alive(&self, watcher: Term) -> bool {
        if self.is_propagator(watcher) {
            integer_at(self.heap, watcher, STATE) != DEAD
        } else {
            Suspension(watcher).state(self.heap) != State::Dead
        }
    }

    #[inline(always)]
    pub fn is_propagator(&self, watcher: Term) -> bool {
        watcher.is_flat(self.queue.propagator)
    }

    pub fn living(&self, watchers: Term) -> Vec<Term> {
        elements(self.heap, watchers).filter(|&watcher| self.is_alive(watcher)).collect()
    }

    pub fn kind_of(&self, propagator: Term) -> &'static Kind {
        self.queue.kinds[integer_at(self.heap, propagator, KIND) as usize]
    }

    pub fn serial_of(&self, watcher: Term) -> i64 {
        if self.is_propagator(watcher) {
            integer_at(self.heap, watcher, SERIAL)
        } else {
            Suspension(watcher).serial(self.heap)
        }
    }

    pub fn goal_of(&mut self, watcher: Term) -> Option<Term> {
        if !self.is_propagator(watcher) {
            return Some(Suspension(watcher).goal(self.heap));
        }
        (self.kind_of(watcher).goal)(self.heap, self.heap.field(watcher, DATA))
    }

    /// Wakes those that wait for an event, given the variable's waits.
    #[inline(always)]
    pub fn notify(&mut self, waits: Term, event: Event) {
        let watchers = self.heap.field(waits, event as usize);
        if watchers != Term::NIL {
            self.wake_all(watchers);
        }
    }

    #[inline(never)]
    fn wake_all(&mut self, watchers: Term) {
        let (mut rest, mut has_goals) = (watchers, false);
        while rest != Term::NIL {
            let watcher;
            [watcher, rest] = self.heap.flat_pair(rest);
            if self.is_propagator(watcher) { self.wake_watcher(watcher) } else { has_goals = true }
        }
        if has_goals {
            let goals: Vec<Term> = elements(self.heap, watchers).filter(|&other| !self.is_propagator(other)).collect();
            goals.into_iter().rev().for_each(|goal| self.wake_goal(Suspension(goal)));
        }
    }

    #[inline(always)]
    fn wake_watcher(&mut self, propagator: Term) {
        match integer_at(self.heap, propagator, STATE) {
            idle @ (IDLE | IDLE_AND_COSTLY) => {
                self.heap.overwrite_field(propagator, STATE, cell(QUEUED));
                self.queue.waiting[idle as usize].push_back(propagator);
            }
            RUNNING => self.heap.overwrite_field(propagator, STATE, cell(DISTURBED)),
            _ => {}
        }
    }

    pub fn wake_goal(&mut self, suspension: Suspension) {
        match suspension.state(self.heap) {
            State::Sleeping if suspension.priority(self.heap) == AT_ONCE => {
                self.queue.goals.push(suspension.start(self.heap));
            }
            State::Sleeping => Agenda::of(self.heap).schedule(self.heap, suspension),
            State::Scheduled | State::Dead => {}
        }
    }

    /// Runs propagators for a while. Returns whether none is left.
    pub fn propagate(&mut self) -> Result<bool, Failed> {
        for _ in 0..RUNS_BETWEEN_CHECKS {
            let [cheap, costly] = &mut self.queue.waiting;
            let Some(propagator) = cheap.pop_front().or_else(|| costly.pop_front()) else { return Ok(true) };
            let kind = self.kind_of(propagator);
            self.heap.overwrite_field(propagator, STATE, cell(RUNNING));
            let status = (kind.run)(self, self.heap.field(propagator, DATA));
            let is_disturbed = integer_at(self.heap, propagator, STATE) == DISTURBED;
            self.heap.overwrite_field(propagator, STATE, idle_state(kind));
            match status? {
                Status::Entailed => self.heap.set_field(propagator, STATE, cell(DEAD)),
                Status::Sleeping if is_disturbed => self.wake_watcher(propagator),
                Status::Sleeping | Status::Stable => {}
            }
            if kind.class == Class::Costly && self.heap.alarm().is_ringing() {
                break;
            }
        }
        Ok(false)
    }

    /// After a failure or an error.
    pub fn abandon(&mut self) {
        for (idle, waiting) in (0..).zip(&mut self.queue.waiting) {
            waiting.drain(..).for_each(|propagator| self.heap.overwrite_field(propagator, STATE, cell(idle)));
        }
        self.queue.goals.clear();
        self.queue.bindings.clear();
    }

    /// Ends propagation with an error.
    pub fn raise(&mut self, error: Exception) -> Failed {
        self.queue.error = Some(error);
        Failed
    }
}

#[inline(always)]
fn idle_state(kind: &Kind) -> Term {
    cell(if kind.class == Class::Costly { IDLE_AND_COSTLY } else { IDLE })
}
