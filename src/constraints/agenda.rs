//! Suspended goals, and the order in which they run once they are woken.
//!
//! The agenda is a record on the heap, so backtracking and exceptions restore it, the running priority included.

use super::variable::{cell, elements, integer_at, record};
use crate::database::Module;
use crate::term::{Functor, Heap, Term, atoms};

/// Among the backtrackable global variables, whose other keys count from 0.
const KEY: u32 = u32::MAX;

/// Every watcher that may be alive, the newest first.
const WATCHERS: usize = 0;
const RUNNING_PRIORITY: usize = 1;
/// `[](Cost, Most)` for each branch and bound under way; backtracking does not raise `Most` again.
const CEILINGS: usize = 2;
/// Then for each priority the goals to run first, and in reverse those to run after them.
const QUEUES: usize = 3;

/// Runs where it is woken, as part of the goal that woke it.
pub const AT_ONCE: i64 = 0;
pub const WOKEN_PRIORITY: i64 = 2;
pub const MAIN_PRIORITY: i64 = 12;

#[derive(Clone, Copy)]
pub struct Agenda(Term);

/// `'$suspension'(State, Priority, Goal, Module, IsDemon, Serial)`. Programs hold these, so no field is trusted.
#[derive(Clone, Copy)]
pub struct Suspension(pub Term);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Sleeping,
    Scheduled,
    Dead,
}

impl Suspension {
    const NAME: &str = "$suspension";

    pub fn new(
        heap: &mut Heap,
        goal: Term,
        module: Module,
        priority: i64,
        is_demon: bool,
        serial: usize,
    ) -> Suspension {
        let fields = [0.into(), cell(priority), goal, module.into(), is_demon.into(), serial.into()];
        Suspension(heap.build(Suspension::NAME, &fields))
    }

    pub fn of(heap: &Heap, term: Term) -> Option<Suspension> {
        (heap.shape(term)? == (Suspension::NAME, 6)).then(|| Suspension(heap.deref(term)))
    }

    pub fn state(self, heap: &Heap) -> State {
        match heap.arg(self.0, 0).as_int() {
            Some(0) => State::Sleeping,
            Some(1) => State::Scheduled,
            _ => State::Dead,
        }
    }

    pub fn set_state(self, heap: &mut Heap, state: State) {
        heap.set_arg(self.0, 0, (state as usize).into());
    }

    pub fn priority(self, heap: &Heap) -> i64 {
        heap.arg(self.0, 1).as_int().unwrap_or(WOKEN_PRIORITY).clamp(AT_ONCE, MAIN_PRIORITY)
    }

    pub fn goal(self, heap: &Heap) -> Term {
        heap.arg(self.0, 2)
    }

    pub fn serial(self, heap: &Heap) -> i64 {
        heap.arg(self.0, 5).as_int().unwrap_or_default()
    }

    /// The call of its goal, for the kernel to make. Only a demon can be woken again.
    pub fn start(self, heap: &mut Heap) -> Term {
        self.set_state(heap, if heap.arg(self.0, 4) == Term::TRUE { State::Sleeping } else { State::Dead });
        heap.flat(Functor::new(atoms::CALL_IN, 2), &[heap.arg(self.0, 3), self.goal(heap)])
    }
}

impl Agenda {
    pub fn existing(heap: &Heap) -> Option<Agenda> {
        heap.global(KEY).map(Agenda)
    }

    pub fn of(heap: &mut Heap) -> Agenda {
        Agenda::existing(heap).unwrap_or_else(|| {
            let mut fields = [Term::NIL; QUEUES + 2 * MAIN_PRIORITY as usize];
            fields[RUNNING_PRIORITY] = cell(MAIN_PRIORITY);
            let agenda = record(heap, &fields);
            heap.set_global(KEY, agenda);
            Agenda(agenda)
        })
    }

    pub fn watchers(self, heap: &Heap) -> Term {
        heap.field(self.0, WATCHERS)
    }

    pub fn set_watchers(self, heap: &mut Heap, list: Term) {
        heap.set_field(self.0, WATCHERS, list);
    }

    pub fn ceilings(self, heap: &Heap) -> Term {
        heap.field(self.0, CEILINGS)
    }

    pub fn add_ceiling(self, heap: &mut Heap, ceiling: Term) {
        self.push(heap, CEILINGS, ceiling);
    }

    pub fn running_priority(self, heap: &Heap) -> i64 {
        integer_at(heap, self.0, RUNNING_PRIORITY)
    }

    pub fn set_running_priority(self, heap: &mut Heap, priority: i64) {
        heap.set_field(self.0, RUNNING_PRIORITY, cell(priority));
    }

    pub fn schedule(self, heap: &mut Heap, suspension: Suspension) {
        suspension.set_state(heap, State::Scheduled);
        self.push(heap, queue_of(suspension.priority(heap).max(1)) + 1, suspension.0);
    }

    fn push(self, heap: &mut Heap, index: usize, element: Term) {
        let list = heap.cons(element, heap.field(self.0, index));
        heap.set_field(self.0, index, list);
    }

    /// The most urgent queue that has a goal which may interrupt what is running.
    pub fn due_queue(self, heap: &Heap) -> Option<usize> {
        let running = self.running_priority(heap);
        let mut queues = (1..running + i64::from(running == MAIN_PRIORITY)).map(queue_of);
        queues.find(|&queue| heap.field(self.0, queue) != Term::NIL || heap.field(self.0, queue + 1) != Term::NIL)
    }

    pub fn take_due(self, heap: &mut Heap) -> Option<Suspension> {
        loop {
            let queue = self.due_queue(heap)?;
            let mut waiting = heap.field(self.0, queue);
            if waiting == Term::NIL {
                let latest_first: Vec<Term> = elements(heap, heap.field(self.0, queue + 1)).collect();
                waiting = latest_first.into_iter().fold(Term::NIL, |later, earlier| heap.cons(earlier, later));
                heap.set_field(self.0, queue + 1, Term::NIL);
            }
            let [first, rest] = heap.flat_pair(waiting);
            heap.set_field(self.0, queue, rest);
            if Suspension(first).state(heap) == State::Scheduled {
                return Some(Suspension(first));
            }
        }
    }
}

fn queue_of(priority: i64) -> usize {
    QUEUES + 2 * (priority as usize - 1)
}
