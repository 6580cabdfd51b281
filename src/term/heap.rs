//! The global stack and the trail: frames, binding variables, and undoing it.
//!
//! An unbound variable is a cell of its own, never a slot of a frame, so overwriting a slot changes
//! one term only.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::atom::BYTES_PER_ATOM;
use super::boxed::Boxes;
use super::skeleton::Skeletons;
use super::stored::Scratch;
use super::{Alarm, Atom, Functor, Tag, Term};
use crate::trusted::{Trusted, push};

/// The header of a frame in which `setarg/3` has replaced nothing.
pub(super) const NO_OVERRIDES: Term = Term::NIL;
/// The root of the backtrackable global variables. Address 0 is unused, so that it can mean "no frame".
pub(super) const GLOBALS: usize = 1;
/// The root of the global variables that backtracking leaves alone.
pub(super) const LASTING: usize = 2;
/// The bindings of marked variables that have not been seen to yet.
pub(super) const WOKEN: usize = 3;

/// A compound's skeleton node, or 0 if it is flat, and its frame. Valid until the next `setarg/3`.
#[derive(Clone, Copy)]
pub struct Arguments {
    node: u32,
    frame: usize,
}

impl Arguments {
    /// Calls `work` from one of two places, so that in each the optimiser knows how arguments are read.
    #[inline(always)]
    pub fn specialise<T>(self, work: impl FnOnce(Arguments) -> T) -> T {
        if self.node == 0 { work(Arguments { node: 0, ..self }) } else { work(self) }
    }
}

/// The heights of the heap and the trail, to come back to.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    pub heap: u32,
    pub trail: u32,
}

#[derive(Clone, Copy)]
pub(super) struct TrailEntry {
    pub(super) address: usize,
    pub(super) old: Term,
}

pub struct Heap {
    pub(super) cells: Vec<Term>,
    pub(super) trail: Vec<TrailEntry>,
    /// Changes to cells below this address are trailed.
    pub(super) boundary: usize,
    /// Backtracking spares the cells below this address, since an older cell has been given some for good.
    pub(super) frozen: usize,
    pub(super) skeletons: Skeletons,
    pub(super) boxes: Boxes,
    /// The atoms that it has made, and when.
    pub(super) passing_atoms: Vec<(Atom, u64)>,
    /// Cells written without trailing, which may lead from below a collection's floor to above it.
    pub(super) remembered: FxHashSet<usize>,
    pub(super) clock: u64,
    pub(super) has_marks: bool,
    pub(super) pending_pairs: Vec<(Term, Term)>,
    pub(super) scratch: Scratch,
    /// The flag `prefer_rationals`. It is here since arithmetic in a clause sees nothing but the heap.
    pub prefers_rationals: bool,
    alarm: Arc<Alarm>,
}

impl Default for Heap {
    fn default() -> Heap {
        Heap {
            cells: vec![Term::NIL; WOKEN + 1],
            trail: Vec::new(),
            boundary: WOKEN + 1,
            frozen: 0,
            prefers_rationals: false,
            skeletons: Skeletons::default(),
            boxes: Boxes::default(),
            passing_atoms: Vec::new(),
            remembered: FxHashSet::default(),
            clock: 0,
            has_marks: false,
            pending_pairs: Vec::new(),
            scratch: Scratch::default(),
            alarm: Arc::default(),
        }
    }
}

/// Terms given here are already dereferenced.
impl Heap {
    /// Of a term that is known to be compound.
    #[inline(always)]
    pub fn functor_of(&self, compound: Term) -> Functor {
        if compound.is(Tag::Flat) { Functor(compound.index()) } else { self.skeletons.functor(compound) }
    }

    #[inline(always)]
    pub fn has_functor(&self, term: Term, functor: Functor) -> bool {
        term.is_flat(functor) || term.is(Tag::Molecule) && self.skeletons.functor(term) == functor
    }

    /// Where a compound's arguments are. The one place that knows about the headers of frames.
    #[inline(always)]
    pub fn arguments(&self, compound: Term) -> Arguments {
        let frame = compound.address();
        if compound.is(Tag::Flat) {
            return Arguments { node: 0, frame };
        }
        if *self.cells.trusted(frame) != NO_OVERRIDES
            && let Some(copy) = self.override_of(compound)
        {
            return Arguments { node: 0, frame: copy.address() };
        }
        Arguments { node: compound.index(), frame }
    }

    /// An argument, not dereferenced, that the compound is known to have.
    #[inline(always)]
    pub fn read(&self, Arguments { node, frame }: Arguments, index: usize) -> Term {
        if node == 0 {
            return *self.cells.trusted(frame + index);
        }
        let arg = self.skeletons.arg_of_node(node, index);
        if arg.is(Tag::Slot) {
            return *self.cells.trusted(frame + arg.address());
        }
        if arg.is(Tag::Molecule) { arg.at(frame) } else { arg }
    }

    /// The same, checked, for any layer.
    #[inline]
    pub fn raw_arg(&self, compound: Term, index: usize) -> Term {
        if compound.is(Tag::Flat) { self.cells[compound.address() + index] } else { self.shared_arg(compound, index) }
    }

    #[inline(never)]
    fn shared_arg(&self, molecule: Term, index: usize) -> Term {
        assert!(molecule.is(Tag::Molecule) && index < self.skeletons.functor(molecule).arity());
        self.read(self.arguments(molecule), index)
    }

    /// Where a term's arguments are, if it has this functor.
    #[inline(always)]
    pub fn arguments_if(&self, term: Term, functor: Functor) -> Option<Arguments> {
        if term.is_flat(functor) {
            return Some(Arguments { node: 0, frame: term.address() });
        }
        (term.is(Tag::Molecule) && self.skeletons.functor(term) == functor).then(|| self.arguments(term))
    }

    /// Both arguments of a flat compound that has two, not dereferenced.
    #[inline(always)]
    pub fn flat_pair(&self, compound: Term) -> [Term; 2] {
        [*self.cells.trusted(compound.address()), *self.cells.trusted(compound.address() + 1)]
    }

    /// The same of any term that has this functor.
    #[inline(always)]
    pub fn raw_pair(&self, term: Term, functor: Functor) -> Option<[Term; 2]> {
        if term.is_flat(functor) {
            return Some(self.flat_pair(term));
        }
        let arguments = self.arguments_if(term, functor)?;
        Some([self.read(arguments, 0), self.read(arguments, 1)])
    }

    /// Equal for terms that may unify at the top level, and 0 for a variable.
    #[inline(always)]
    pub fn key(&self, term: Term) -> u64 {
        if term.is_compound() {
            Heap::functor_key(self.functor_of(term))
        } else if term.is(Tag::Boxed) {
            self.boxed_key(term)
        } else if term.is_var() {
            0
        } else {
            term.bits()
        }
    }

    #[inline]
    pub fn functor_key(functor: Functor) -> u64 {
        Term::flat(functor, 0).bits()
    }

    #[cold]
    #[inline(never)]
    fn boxed_key(&self, term: Term) -> u64 {
        FxBuildHasher.hash_one(self.boxes.get(term)) << 3 | Tag::Boxed as u64
    }

    /// Binds an unbound variable. To bind two variables, use [`Heap::unify`].
    #[inline(always)]
    pub fn bind(&mut self, var: Term, value: Term) {
        let address = var.address();
        *self.cells.trusted_mut(address) = value;
        if address < self.boundary {
            push(&mut self.trail, TrailEntry { address, old: var });
        }
        if var.is_marked() {
            self.queue_binding(address);
        }
    }

    #[inline(always)]
    pub fn height(&self) -> usize {
        self.cells.len()
    }

    #[inline(always)]
    pub fn mark(&self) -> Mark {
        Mark { heap: self.cells.len() as u32, trail: self.trail.len() as u32 }
    }

    /// Trails changes to the cells below `height` from now on, and returns the former boundary.
    #[inline(always)]
    pub fn set_boundary(&mut self, height: u32) -> u32 {
        std::mem::replace(&mut self.boundary, height as usize) as u32
    }

    /// Trails what backtracking to this mark would have to undo.
    #[inline(always)]
    pub fn trail_for(&mut self, mark: Mark) {
        self.boundary = self.frozen.max(mark.heap as usize);
    }

    #[inline(always)]
    pub fn undo_to(&mut self, mark: Mark) {
        while self.trail.len() > mark.trail as usize
            && let Some(TrailEntry { address, old }) = self.trail.pop()
        {
            *self.cells.trusted_mut(address) = old;
        }
        self.cells.truncate(self.frozen.max(mark.heap as usize));
    }

    /// Runs `attempt`, then undoes its bindings and drops the terms that it built.
    pub fn tentatively<T>(&mut self, attempt: impl FnOnce(&mut Heap) -> T) -> T {
        let mark = self.mark();
        let boundary = self.set_boundary(mark.heap);
        let outcome = attempt(self);
        self.undo_to(mark);
        self.set_boundary(boundary);
        outcome
    }

    pub fn alarm(&self) -> &Arc<Alarm> {
        &self.alarm
    }

    /// Brings the next collection nearer, for memory taken outside the global stack.
    #[inline]
    pub fn owe(&mut self, bytes: usize) {
        self.alarm.set_height(self.alarm.height().saturating_sub(bytes.div_ceil(size_of::<Term>())));
    }

    /// An atom whose name a program has made up.
    pub fn atom(&mut self, name: &str) -> Term {
        let (atom, is_new) = Atom::passing(name, Arc::as_ptr(&self.alarm).addr());
        if is_new {
            self.passing_atoms.push((atom, self.clock));
            self.owe(name.len() + BYTES_PER_ATOM);
        }
        atom.into()
    }

    /// The memory that terms take, on the heap and off it.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.cells[..])
            + size_of_val(&self.trail[..])
            + self.boxes.bytes
            + super::stored::total_bytes()
            + Functor::table_bytes()
            + Atom::table_bytes()
    }

    /// More steps than a walk over any tree in memory can take: past it, the term shares subterms or is cyclic.
    pub fn tree_bound(&self) -> usize {
        self.cells.len() + self.skeletons.len()
    }
}
