//! The clauses of one predicate, and the search for those that fit a call.
//!
//! A small predicate is selected by the key of one argument. A large one gets hash indexes when calls
//! need them. Adding, finding and removing a clause take constant time.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::End;
use super::chain::{Chain, Link, NONE};
use super::code::{Clause, Rule};
use super::index::{ANY, Index, Path};
use super::switch::{ClauseSet, Switch, UNSETTLED};
use crate::term::{Functor, Heap, Term};
use crate::trusted::{Trusted, Window};

/// Up to this many clauses, a scan beats a hash table.
const SCANNED_CLAUSES: u32 = 12;
/// No index is made for a call to a large predicate that has this few candidates already.
const FEW_CANDIDATES: u32 = 4;
const MOST_INDEXES: usize = 12;
/// Only so many arguments of a goal or subterm are considered for indexing.
const INDEXED_ARGUMENTS: usize = 32;
const UNINDEXED: u8 = u8::MAX;
/// A shorter run of erased clauses is not worth remembering.
const LONG_RUN: usize = 8;
const ALIVE: u64 = u64::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PredicateId(pub u32);

#[derive(Default)]
struct Entry {
    clause: Clause,
    /// The generation of its birth, negated if it was added at the front. Clauses are in this order.
    rank: i64,
    died: u64,
}

/// Where a call has got to. It always stands on a clause that fits, unless there is none left.
#[derive(Clone, Copy)]
pub struct Cursor {
    key: u64,
    generation: u64,
    next: u32,
    /// With an index, the next clause that has a variable there.
    next_open: u32,
    pub predicate: PredicateId,
    index: u8,
}

impl Cursor {
    #[inline(always)]
    pub fn is_exhausted(&self) -> bool {
        self.next & self.next_open == NONE
    }
}

pub struct Predicate {
    pub functor: Functor,
    pub arity: usize,
    pub is_dynamic: bool,
    /// Of a dynamic predicate, the oldest choice point that runs it, if that is still there.
    pub oldest_choice: usize,
    entries: Vec<Entry>,
    free_entries: Vec<u32>,
    /// Erased, but maybe still visible to a call that is under way.
    dead: Vec<u32>,
    /// By index and first clause, the last of a run of erased ones, and the generation in which all were gone.
    dead_runs: RefCell<FxHashMap<(u8, u32), (u32, u64)>>,
    all: Chain,
    links: Vec<Link>,
    /// The first argument that is not a variable in every clause.
    key_argument: u8,
    /// One bit for each argument that is a variable in no clause.
    always_bound: u32,
    indexes: Vec<Index>,
    /// Of a small static predicate that has been called: on the key argument, and on those that are always bound.
    pub(super) switch: Option<Rc<Switch>>,
    other_switches: Vec<Switch>,
}

impl Predicate {
    pub(super) fn new(functor: Functor, is_dynamic: bool) -> Predicate {
        Predicate {
            functor,
            arity: functor.arity(),
            is_dynamic,
            oldest_choice: 0,
            entries: Vec::new(),
            free_entries: Vec::new(),
            dead: Vec::new(),
            dead_runs: RefCell::default(),
            all: Chain::default(),
            links: Vec::new(),
            key_argument: UNINDEXED,
            always_bound: u32::MAX,
            indexes: Vec::new(),
            switch: None,
            other_switches: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn clause(&self, number: u32) -> &Clause {
        &self.entries.trusted(number as usize).clause
    }

    /// The clauses that are not erased, in order.
    pub fn numbers(&self) -> impl Iterator<Item = u32> + '_ {
        self.all.iter(&self.links).filter(|&number| !self.is_erased(number))
    }

    pub fn rule(&self, number: u32) -> Option<&Rule> {
        self.entries.get(number as usize)?.clause.owned.as_ref()?.source.as_deref()
    }

    /// The last clause, if it is a rule.
    pub fn last_rule_mut(&mut self) -> Option<&mut Rule> {
        self.entries.get_mut(self.all.last as usize)?.clause.owned.as_mut()?.source.as_deref_mut()
    }

    /// The clause that has just been added at this end.
    pub fn number_at(&self, end: End) -> u32 {
        if end == End::Front { self.all.first } else { self.all.last }
    }

    /// The generation in which a clause was added, if it is still there.
    pub fn birth_of(&self, number: u32) -> Option<u64> {
        self.entries.get(number as usize).filter(|entry| entry.died == ALIVE).map(|entry| entry.rank.unsigned_abs())
    }

    pub fn clause_count(&self) -> usize {
        self.entries.len() - self.free_entries.len() - self.dead.len()
    }

    /// The living clauses that were added in a generation that passes the test.
    pub fn born_in(&self, test: impl Fn(u64) -> bool) -> Vec<u32> {
        let is_wanted =
            |&number: &u32| !self.is_erased(number) && test(self.entries[number as usize].rank.unsigned_abs());
        self.all.iter(&self.links).filter(is_wanted).collect()
    }

    /// The goals of all its clauses.
    pub fn goals(&self) -> impl Iterator<Item = u32> {
        self.entries.iter().flat_map(|entry| &entry.clause.owned).flat_map(|owned| owned.goals.clone())
    }

    pub fn is_erased(&self, number: u32) -> bool {
        self.entries[number as usize].died != ALIVE
    }

    #[inline(always)]
    pub fn has_dead_clauses(&self) -> bool {
        !self.dead.is_empty()
    }

    pub(super) fn add(&mut self, heap: &Heap, clause: Clause, generation: u64, at_front: bool) {
        let positions = 0..self.arity.min(INDEXED_ARGUMENTS) as u8;
        let bound = positions
            .filter(|&at| Path::argument(at).key_of(heap, &clause) != ANY)
            .fold(0_u32, |bits, at| bits | 1 << at);
        self.always_bound &= bound;
        if bound != 0 && bound.trailing_zeros() < self.key_argument.into() {
            self.key_argument = bound.trailing_zeros() as u8;
            self.links.iter_mut().for_each(|link| link.key = ANY);
        }
        let key = if bound == 0 { ANY } else { Path::argument(self.key_argument).key_of(heap, &clause) };
        let number = self.free_entries.pop().unwrap_or_else(|| {
            self.entries.push(Entry::default());
            self.entries.len() as u32 - 1
        });
        self.all.insert(&mut self.links, number, key, at_front);
        self.indexes.iter_mut().for_each(|index| index.insert(heap, number, &clause, at_front));
        let rank = if at_front { -(generation as i64) } else { generation as i64 };
        self.entries[number as usize] = Entry { clause, rank, died: ALIVE };
    }

    /// Hides a clause from the calls that begin in `generation` or later.
    pub(super) fn erase(&mut self, number: u32, generation: u64) {
        self.entries[number as usize].died = generation;
        self.dead.push(number);
        let is_dead = |number: u32| self.entries[number as usize].died != ALIVE;
        self.all.remove_leading(&mut self.links, is_dead);
        for index in &mut self.indexes {
            index.edit_chain_of(number, |chain, links| chain.remove_leading(links, is_dead));
        }
    }

    /// Takes out one erased clause. No call to the predicate may be under way.
    pub(super) fn remove_dead(&mut self) -> Option<Clause> {
        let number = self.dead.pop()?;
        if !self.dead_runs.get_mut().is_empty() {
            self.dead_runs.take();
        }
        self.all.remove(&mut self.links, number);
        for index in &mut self.indexes {
            index.edit_chain_of(number, |chain, links| chain.remove(links, number));
        }
        self.free_entries.push(number);
        Some(std::mem::take(&mut self.entries[number as usize].clause))
    }

    pub(super) fn into_clauses(self) -> impl Iterator<Item = Clause> {
        let mut entries: Vec<Option<Entry>> = self.entries.into_iter().map(Some).collect();
        self.free_entries.iter().for_each(|&number| entries[number as usize] = None);
        entries.into_iter().flatten().map(|entry| entry.clause)
    }
}

/// Searching.
impl Predicate {
    /// Settles a set that is [`UNSETTLED`], if that takes no [search](Predicate::search).
    #[inline(never)]
    pub fn narrow(&self, mut clauses: ClauseSet, heap: &Heap, args: Window<Term>) -> Option<ClauseSet> {
        clauses &= !UNSETTLED;
        for switch in &self.other_switches {
            if clauses & clauses.wrapping_sub(1) != 0 {
                clauses &= switch.candidates(heap, args).others;
            }
        }
        // An index may look inside an argument.
        (self.all.len <= SCANNED_CLAUSES || clauses.count_ones() <= FEW_CANDIDATES).then_some(clauses)
    }

    /// Whether, with the key argument unbound, another argument may tell the clauses apart.
    fn has_other_keys(&self) -> bool {
        self.always_bound & !(1 << (self.key_argument % 32)) != 0 && self.all.len > 1
    }

    #[inline]
    pub(super) fn switch(&mut self, id: PredicateId, heap: &Heap) -> Option<&Rc<Switch>> {
        if !self.is_dynamic && self.switch.is_none() && self.all.len < ClauseSet::BITS {
            self.make_switches(id, heap);
        }
        self.switch.as_ref()
    }

    #[cold]
    fn make_switches(&mut self, id: PredicateId, heap: &Heap) {
        if !self.numbers().eq(0..self.entries.len() as u32) {
            self.switch = Some(Rc::default());
            return;
        }
        let on = |at: u8, is_unsettled: &dyn Fn(u64, ClauseSet) -> bool| {
            let clauses = self.entries.iter().map(|entry| &entry.clause);
            let keyed: Vec<_> = clauses.map(|clause| (Path::argument(at).key_of(heap, clause), clause)).collect();
            Switch::new(id, self.arity, (at != UNINDEXED).then_some(at), &keyed, is_unsettled)
        };
        let is_unsettled = |key, clauses: ClauseSet| {
            let is_crowded = self.all.len > SCANNED_CLAUSES && clauses.count_ones() > FEW_CANDIDATES;
            self.key_argument != UNINDEXED && (is_crowded || key == ANY && self.has_other_keys())
        };
        let is_other = |&at: &u8| self.has_other_keys() && at != self.key_argument && self.always_bound >> at & 1 != 0;
        let others = (0..INDEXED_ARGUMENTS as u8).filter(is_other).map(|at| on(at, &|_, _| true)).collect();
        (self.switch, self.other_switches) = (Some(on(self.key_argument, &is_unsettled).into()), others);
    }

    /// A cursor on the first clause that may fit `args`, which has at least the predicate's arity.
    #[inline(never)]
    pub fn search(&mut self, id: PredicateId, heap: &Heap, args: &[Term], generation: u64) -> Cursor {
        let key = if self.key_argument == UNINDEXED {
            ANY
        } else {
            heap.key(heap.deref(args[usize::from(self.key_argument)]))
        };
        let mut cursor =
            Cursor { key, generation, next: self.all.first, next_open: NONE, predicate: id, index: UNINDEXED };
        if self.all.len > SCANNED_CLAUSES || key == ANY && self.has_other_keys() {
            cursor = self.search_by_index(heap, args, cursor);
        } else {
            cursor.next = self.skip_misfits(&self.links, cursor.next, &cursor);
        }
        cursor
    }

    /// The clause that the cursor stands on, as it moves to the next that fits.
    #[inline(never)]
    pub fn advance(&self, cursor: &mut Cursor) -> u32 {
        if cursor.index != UNINDEXED {
            let number;
            (number, *cursor) = self.advance_by_index(*cursor);
            return number;
        }
        let number = cursor.next;
        cursor.next = self.skip_misfits(&self.links, self.links[number as usize].next, cursor);
        number
    }

    #[inline(never)]
    fn advance_by_index(&self, mut cursor: Cursor) -> (u32, Cursor) {
        let links = &self.indexes[usize::from(cursor.index)].links;
        let rank = |number: u32| self.entries.get(number as usize).map_or(i64::MAX, |entry| entry.rank);
        if cursor.next_open != NONE && rank(cursor.next_open) < rank(cursor.next) {
            std::mem::swap(&mut cursor.next, &mut cursor.next_open);
        }
        let number = cursor.next;
        cursor.next = self.skip_misfits(links, links[number as usize].next, &cursor);
        (number, cursor)
    }

    #[inline(always)]
    fn skip_misfits(&self, links: &[Link], mut number: u32, cursor: &Cursor) -> u32 {
        while let Some(&Link { key, .. }) = self.links.get(number as usize) {
            let fits = key == cursor.key || key == ANY || cursor.key == ANY;
            if !self.is_dynamic {
                if fits {
                    break;
                }
            } else if self.has_dead_clauses() && self.entries[number as usize].died <= cursor.generation {
                number = self.end_of_dead_run(links, number, cursor);
            } else if fits && self.entries[number as usize].rank.unsigned_abs() <= cursor.generation {
                break;
            }
            number = links[number as usize].next;
        }
        number
    }

    /// Erased clauses stay linked while an older call may see them. Newer calls leap over them.
    #[cold]
    fn end_of_dead_run(&self, links: &[Link], first: u32, cursor: &Cursor) -> u32 {
        let mut runs = self.dead_runs.borrow_mut();
        let (mut next, mut run, mut steps) = (first, (first, 0), 0);
        while let Some(entry) = self.entries.get(next as usize).filter(|entry| entry.died <= cursor.generation) {
            let known = runs.get(&(cursor.index, next)).filter(|&&(_, gone)| gone <= cursor.generation);
            let (last, gone) = known.copied().unwrap_or((next, entry.died));
            (next, run, steps) = (links[last as usize].next, (last, gone.max(run.1)), steps + 1);
        }
        if steps >= LONG_RUN {
            runs.insert((cursor.index, first), run);
        }
        run.0
    }

    #[inline(never)]
    fn search_by_index(&mut self, heap: &Heap, args: &[Term], mut cursor: Cursor) -> Cursor {
        let mut best = Selection { candidates: self.all.len, index: UNINDEXED, first: self.all.first };
        let enough = if self.all.len > SCANNED_CLAUSES { FEW_CANDIDATES } else { 1 };
        for position in 0..self.indexes.len() {
            if best.candidates > 1
                && let Some(term) = self.indexes[position].path.follow(heap, args)
            {
                self.consider(position, heap.key(term), &mut best);
            }
        }
        for position in 0..self.arity.min(INDEXED_ARGUMENTS) as u8 {
            if best.candidates <= enough {
                break;
            }
            if position >= self.key_argument && (enough > 1 || self.always_bound >> position & 1 != 0) {
                self.explore(heap, args, Path::argument(position), &mut best);
            }
        }
        let index = self.indexes.get(usize::from(best.index));
        let links = index.map_or(&self.links, |index| &index.links);
        cursor.index = best.index;
        cursor.next = self.skip_misfits(links, best.first, &cursor);
        cursor.next_open = self.skip_misfits(links, index.map_or(NONE, |index| index.open.first), &cursor);
        cursor
    }

    /// Returns how many clauses have exactly this key.
    #[inline]
    fn consider(&self, position: usize, key: u64, best: &mut Selection) -> u32 {
        let index = &self.indexes[position];
        let bucket = index.bucket(key);
        if bucket.len + index.open.len < best.candidates {
            *best = Selection { candidates: bucket.len + index.open.len, index: position as u8, first: bucket.first };
        }
        bucket.len
    }

    /// Considers an index on `path`, and on the paths below it if many clauses share the call's functor there.
    fn explore(&mut self, heap: &Heap, args: &[Term], path: Path, best: &mut Selection) {
        let Some(term) = path.follow(heap, args) else { return };
        let known = self.indexes.iter().position(|index| index.path == path);
        let Some(position) = known.or_else(|| self.add_index(heap, path)) else { return };
        if self.consider(position, heap.key(term), best) > SCANNED_CLAUSES {
            for child in (0..heap.args(term).len().min(INDEXED_ARGUMENTS) as u8).filter_map(|at| path.child(at)) {
                if best.candidates > FEW_CANDIDATES {
                    self.explore(heap, args, child, best);
                }
            }
        }
    }

    fn add_index(&mut self, heap: &Heap, path: Path) -> Option<usize> {
        (self.indexes.len() < MOST_INDEXES).then(|| {
            let mut index = Index::new(path);
            self.all.iter(&self.links).for_each(|number| index.insert(heap, number, self.clause(number), false));
            self.indexes.push(index);
            self.indexes.len() - 1
        })
    }
}

/// The best way found so far to reach a call's clauses.
struct Selection {
    candidates: u32,
    index: u8,
    first: u32,
}
