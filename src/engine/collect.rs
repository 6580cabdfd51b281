//! When to collect garbage, where the roots are, and the limit on memory.

use rustc_hash::{FxHashMap, FxHashSet};

use super::liveness::live_slots;
use super::stacks::{Alternative, Base, Choice, Frames, Position};
use super::{Exception, Machine};
use crate::database::Cursor;
use crate::database::code::{EXIT_QUERY, Slot};
use crate::term::{Bits, Collector, Mark, Term};

const CELL: usize = size_of::<Term>();
pub const DEFAULT_MEMORY_LIMIT: usize = 1 << 30;
/// Addresses have 32 bits, and one step may briefly take several times the limit.
const HIGHEST_LIMIT: usize = 1 << 33;
/// The fewest cells between two collections: small enough to stay in the processor's cache.
const LEAST_INTERVAL: usize = 1 << 16;
const LARGE_COLLECTION: usize = 1 << 20;

pub(super) struct Memory {
    limit: usize,
    /// If set, the cells between two collections, however much is live.
    forced_interval: Option<usize>,
    collections: usize,
}

impl Default for Memory {
    fn default() -> Memory {
        Memory { limit: DEFAULT_MEMORY_LIMIT, forced_interval: None, collections: 0 }
    }
}

/// The local slots that hold live terms, and the goals that are still to run.
struct Roots {
    slots: Bits,
    frames: Bits,
    live_at: FxHashMap<usize, Vec<Slot>>,
}

impl Machine {
    pub fn memory_limit(&self) -> usize {
        self.memory.limit
    }

    pub fn set_memory_limit(&mut self, bytes: usize) {
        self.memory.limit = bytes.min(HIGHEST_LIMIT);
        self.set_alarm();
    }

    /// Collects after about every `cells` new cells, to put the collector to the test.
    pub fn force_collections(&mut self, cells: usize) {
        self.memory.forced_interval = Some(cells.max(1));
        self.set_alarm();
    }

    pub fn collections(&self) -> usize {
        self.memory.collections
    }

    /// About how many bytes the stacks, the stored terms and the program take.
    pub fn memory_used(&self) -> usize {
        let stacks = size_of_val(&self.locals[..]) + size_of_val(&self.choices[..]) + size_of_val(&self.findalls[..]);
        self.heap.bytes() + self.database.bytes() + stacks
    }

    /// To be called before taking an amount of memory that a program chooses.
    #[inline]
    pub fn reserve(&self, bytes: usize) -> Result<(), Exception> {
        if bytes < 1 << 16 { Ok(()) } else { self.check_memory(bytes) }
    }

    /// The same for `count` items of so many cells each.
    #[inline]
    pub fn reserve_cells(&self, count: usize, cells_each: usize) -> Result<(), Exception> {
        self.reserve(count.saturating_mul(cells_each * CELL))
    }

    pub fn check_memory(&self, more: usize) -> Result<(), Exception> {
        if self.memory_used().saturating_add(more) <= self.memory.limit {
            return Ok(());
        }
        let note = format!("this needs more than the limit of {} MiB", self.memory.limit >> 20);
        Err(Exception::resource("memory", note).help("look for a recursion that never ends, or raise --memory-limit"))
    }

    /// Has garbage collected at the next call.
    pub fn request_collection(&mut self) {
        self.heap.alarm().set_height(0);
    }

    /// Collects what earlier queries have left, if that is due. No term may be held, and no query be open.
    pub fn collect_between_queries(&mut self) {
        if self.choices.len() == 1 && self.heap.height() >= self.heap.alarm().height() {
            self.continuation = Position { goal: EXIT_QUERY, frame: 0 };
            self.collect(0, 0);
        }
    }

    #[cold]
    pub(super) fn grow_locals(&mut self, needed: usize) {
        let length = needed + (needed / 8).min(1 << 18);
        if self.check_memory((length - self.locals.len()) * CELL).is_err() {
            // Garbage may be what is in the way; the collection at the next call decides.
            self.request_collection();
        }
        self.locals.resize(length, Term::NIL);
    }

    /// At the entry of a call whose arguments are in `frame`.
    #[cold]
    pub(super) fn answer_alarm(&mut self, frame: usize, arity: usize) -> Result<(), Exception> {
        if let Some(interrupt) = self.heap.alarm().take() {
            self.set_alarm();
            return Err(Exception::Interrupt(interrupt));
        }
        self.collect(frame, arity);
        // With less than this to spare, the machine would do little but collect.
        self.check_memory(self.memory.limit / 8)
    }

    /// Lets go of the local stack that a runaway recursion has left behind.
    pub(super) fn recover_memory(&mut self) {
        const KEPT_SLOTS: usize = 1 << 20;
        let top = self.top.max(self.protected_top);
        let needed = 2 * top + KEPT_SLOTS + self.database.largest_frame();
        if self.locals.len() > 2 * needed {
            self.locals.truncate(needed);
            self.locals.shrink_to_fit();
            self.choices.shrink_to(2 * self.choices.len());
        }
    }

    /// Sets the next collection so that its cost, which grows with what is live, is spread over more new work.
    pub(super) fn set_alarm(&mut self) {
        let work = self.heap.collection_cost(self.query.floor)
            + self.top
            + 4 * self.choices.len()
            + 8 * self.database.retired_count();
        // A collection this large misses the cache, so there are fewer of them.
        let work = if work > LARGE_COLLECTION { 3 * work } else { 2 * work };
        let room = self.memory.limit.saturating_sub(self.memory_used()) / CELL;
        let interval =
            self.memory.forced_interval.map_or(work.min(room).max(LEAST_INTERVAL), |cells| cells + work / 16);
        self.heap.alarm().set_height(self.heap.height() + interval);
        self.heap.shrink_to(self.heap.height() + interval);
    }

    fn collect(&mut self, frame: usize, arity: usize) {
        let Base { barrier, floor } = self.query;
        self.retire_detached_predicates();
        let roots = self.find_roots(frame, arity);
        let mut marks: Vec<Mark> = self.choices[barrier..].iter().map(|choice| choice.mark).collect();
        let mut collector = Collector::new(&mut self.heap, floor, &mut marks);
        roots.slots.for_each(|slot| collector.mark(self.locals[slot]));
        let mut running: Vec<usize> = roots.live_at.into_keys().chain(self.continuations.waiting_goals()).collect();
        running.sort_unstable();
        let unused = self.database.take_unused(|owned| {
            let next_running = running.get(running.partition_point(|&goal| goal < owned.goals.start as usize));
            owned.born < floor.time
                || next_running.is_some_and(|&goal| goal < owned.goals.end as usize)
                || collector.reaches(&owned.constants)
        });
        let moved = collector.finish(&mut marks);
        roots.slots.for_each(|slot| self.locals[slot] = moved.of_term(self.locals[slot]));
        self.choices[barrier..].iter_mut().zip(marks).for_each(|(choice, mark)| choice.mark = mark);
        unused.into_iter().for_each(|owned| self.database.free(&mut self.heap, owned));
        self.memory.collections += 1;
        self.recover_memory();
        self.set_alarm();
    }

    fn retire_detached_predicates(&mut self) {
        if self.database.has_detached() {
            let running: FxHashSet<_> =
                self.choices.iter().filter_map(|choice| choice.alternative.predicate()).collect();
            self.database.retire_detached(|id| running.contains(&id));
        }
    }

    fn find_roots(&self, frame: usize, arity: usize) -> Roots {
        let size = self.locals.len();
        let mut roots = Roots { slots: Bits::up_to(size), frames: Bits::up_to(size), live_at: FxHashMap::default() };
        (frame..frame + arity).for_each(|slot| _ = roots.slots.insert(slot));
        self.add_continuation(&mut roots, self.continuation);
        for &Choice { alternative, frame, .. } in &self.choices[self.query.barrier + 1..] {
            let frame = frame as usize;
            let slots = match alternative {
                Alternative::Spent | Alternative::Barrier => continue,
                Alternative::Branch(goal) => {
                    self.add_continuation(&mut roots, Position { goal: goal as usize, frame });
                    continue;
                }
                Alternative::Among(id, _) | Alternative::Clauses(Cursor { predicate: id, .. }) => {
                    0..self.database.predicate(id).arity
                }
                Alternative::Retry { arity, .. } => 0..arity.into(),
                Alternative::Catch(_) => 1..3,
                Alternative::Findall => 0..3,
                Alternative::Cleanup(_) => 0..1,
                Alternative::Candidates | Alternative::Inspect(..) => 0..2,
            };
            slots.for_each(|slot| _ = roots.slots.insert(frame + slot));
            self.add_continuation(&mut roots, self.locals.continuation(frame));
        }
        roots
    }

    fn add_continuation(&self, roots: &mut Roots, mut position: Position) {
        let Roots { slots, frames, live_at } = roots;
        while position.goal != EXIT_QUERY {
            let goal = position.goal;
            let live = live_at.entry(goal).or_insert_with(|| live_slots(&self.database.goals, goal));
            // A deep recursion is a long run of frames that wait at the same goal.
            while position.goal == goal {
                live.iter().for_each(|&slot| _ = slots.insert(position.frame + slot as usize));
                if !frames.insert(position.frame) {
                    return;
                }
                position = self.locals.continuation(position.frame);
            }
        }
    }
}
