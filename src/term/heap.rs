//! The global stack and the trail: building terms, reading them, binding variables and undoing it.
//!
//! An unbound variable is a cell of its own, never a slot of a frame, so overwriting a slot changes
//! one term only.

use std::hash::BuildHasher;
use std::rc::Rc;
use std::sync::Arc;

use dashu_int::IBig;
use dashu_ratio::RBig;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::boxed::{Boxed, Boxes};
use super::skeleton::Skeletons;
use super::stored::Scratch;
use super::{Alarm, Atom, Functor, Handle, Keys, Number, Tag, Term, Text, functors};

/// The header of a frame in which `setarg/3` has replaced nothing.
pub(super) const NO_OVERRIDES: Term = Term::NIL;
/// The root of the backtrackable global variables. Address 0 is unused, so that it can mean "no frame".
pub(super) const GLOBALS: usize = 1;

/// What a term is, one level deep.
#[derive(Clone, Copy)]
pub enum View<'heap> {
    Var,
    Int(i64),
    /// An integer that does not fit a cell; it may still fit an `i64`.
    Big(&'heap IBig),
    Rational(&'heap RBig),
    Float(f64),
    Atom(Atom),
    String(&'heap Text),
    Handle(&'heap Handle),
    /// Only ever the second argument of a dict.
    Keys(&'heap Keys),
    Compound(Functor),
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
    pub(super) skeletons: Skeletons,
    pub(super) boxes: Boxes,
    /// Cells written without trailing, which may lead from below a collection's floor to above it.
    pub(super) remembered: FxHashSet<usize>,
    pub(super) clock: u64,
    pub(super) pending_pairs: Vec<(Term, Term)>,
    pub(super) scratch: Scratch,
    alarm: Arc<Alarm>,
}

impl Default for Heap {
    fn default() -> Heap {
        Heap {
            cells: vec![Term::NIL; GLOBALS + 1],
            trail: Vec::new(),
            boundary: GLOBALS + 1,
            skeletons: Skeletons::default(),
            boxes: Boxes::default(),
            remembered: FxHashSet::default(),
            clock: 0,
            pending_pairs: Vec::new(),
            scratch: Scratch::default(),
            alarm: Arc::default(),
        }
    }
}

/// Building.
impl Heap {
    #[inline]
    pub fn new_var(&mut self) -> Term {
        let var = Term::var(self.cells.len());
        self.cells.push(var);
        var
    }

    /// `name(args...)`. With no arguments that is `name()`; see [`Heap::callable`].
    pub fn build(&mut self, name: &str, args: &[Term]) -> Term {
        self.compound(Atom::new(name), args)
    }

    #[inline]
    pub fn compound(&mut self, name: Atom, args: &[Term]) -> Term {
        self.flat(Functor::new(name, args.len()), args)
    }

    /// `name(args...)`, or the atom if there are no arguments.
    pub fn callable(&mut self, name: Atom, args: &[Term]) -> Term {
        if args.is_empty() { Term::atom(name) } else { self.compound(name, args) }
    }

    /// A compound of a known functor; `args` has its arity.
    #[inline]
    pub fn flat(&mut self, functor: Functor, args: &[Term]) -> Term {
        debug_assert_eq!(functor.arity(), args.len());
        let frame = if args.is_empty() { 0 } else { self.cells.len() };
        self.cells.extend_from_slice(args);
        Term::flat(functor, frame)
    }

    /// A compound whose arguments are all new variables.
    pub fn most_general(&mut self, functor: Functor) -> Term {
        let arity = functor.arity();
        let first = self.cells.len();
        self.cells.extend((first..first + arity).map(Term::var));
        self.cells.extend_from_within(first..);
        Term::flat(functor, if arity == 0 { 0 } else { first + arity })
    }

    /// A new compound that differs from `compound` in argument `index`, from 0, which it must have.
    pub fn with_arg(&mut self, compound: Term, index: usize, value: Term) -> Term {
        let copy = self.flat_copy(self.deref(compound));
        self.cells[copy.address() + index] = value;
        copy
    }

    pub(super) fn flat_copy(&mut self, compound: Term) -> Term {
        let (functor, frame) = (self.functor_of(compound), self.cells.len());
        if compound.tag() == Tag::Flat {
            self.cells.extend_from_within(compound.address()..compound.address() + functor.arity());
        } else {
            for index in 0..functor.arity() {
                self.cells.push(self.raw_arg(compound, index));
            }
        }
        Term::flat(functor, frame)
    }

    /// `Name/Arity`.
    pub fn indicator(&mut self, functor: Functor) -> Term {
        self.flat(functors::SLASH, &[functor.name().into(), functor.arity().into()])
    }

    /// The callable `goal` with `extra` after its arguments.
    pub fn extend_callable(&mut self, goal: Term, extra: &[Term]) -> Option<Term> {
        let name = self.callable_functor(goal)?.name();
        let args: Vec<Term> = self.args(goal).chain(extra.iter().copied()).collect();
        Some(self.callable(name, &args))
    }

    #[inline]
    pub fn integer(&mut self, value: i64) -> Term {
        Term::small_int(value).unwrap_or_else(|| self.boxed(Boxed::Big(Rc::new(value.into()))))
    }

    pub fn float(&mut self, value: f64) -> Term {
        Term::small_float(value).unwrap_or_else(|| self.boxed(Boxed::FloatBits(value.to_bits())))
    }

    pub fn number(&mut self, number: Number) -> Term {
        match number {
            Number::Int(value) => self.integer(value),
            Number::Float(value) => self.float(value),
            Number::Big(value) => self.boxed(Boxed::Big(Rc::new(value))),
            Number::Rational(value) => self.boxed(Boxed::Rational(value.into())),
        }
    }

    pub fn string(&mut self, text: &str) -> Term {
        self.boxed(Boxed::String(text.into()))
    }

    pub fn handle(&mut self, handle: Handle) -> Term {
        self.boxed(Boxed::Handle(handle))
    }

    pub(super) fn boxed(&mut self, value: Boxed) -> Term {
        let term = self.boxes.add_pinned(value, self.clock);
        let bytes = self.boxes.unpin(term);
        self.owe(bytes);
        term
    }
}

/// Reading. Each method dereferences the term that it is given and those that it returns.
impl Heap {
    #[inline(always)]
    pub fn deref(&self, mut term: Term) -> Term {
        while term.is_var() {
            let value = self.cells[term.address()];
            if value == term {
                break;
            }
            term = value;
        }
        term
    }

    #[inline]
    pub fn view(&self, term: Term) -> View<'_> {
        let term = self.deref(term);
        match term.tag() {
            Tag::Var | Tag::Slot => View::Var,
            Tag::Int => View::Int(term.as_int().unwrap_or_default()),
            Tag::Float => View::Float(term.as_small_float().unwrap_or_default()),
            Tag::Atom => View::Atom(Atom(term.index())),
            Tag::Molecule | Tag::Flat => View::Compound(self.functor_of(term)),
            Tag::Boxed => match self.boxes.get(term) {
                Boxed::FloatBits(bits) => View::Float(f64::from_bits(*bits)),
                Boxed::Big(value) => View::Big(value),
                Boxed::Rational(value) => View::Rational(value),
                Boxed::String(text) => View::String(text),
                Boxed::Handle(handle) => View::Handle(handle),
                Boxed::Keys(keys) => View::Keys(keys),
            },
        }
    }

    /// The functor of a compound.
    #[inline]
    pub fn functor(&self, term: Term) -> Option<Functor> {
        let term = self.deref(term);
        term.is_compound().then(|| self.functor_of(term))
    }

    /// The functor of a compound, or `name/0` for an atom.
    #[inline]
    pub fn callable_functor(&self, term: Term) -> Option<Functor> {
        let term = self.deref(term);
        self.functor(term).or_else(|| term.as_atom().map(|name| Functor::new(name, 0)))
    }

    /// The name and arity of an atom or compound, for `match`.
    pub fn shape(&self, term: Term) -> Option<(&'static str, usize)> {
        self.callable_functor(term).map(Functor::shape)
    }

    /// Argument `index`, from 0, of a compound that has it.
    #[inline]
    pub fn arg(&self, compound: Term, index: usize) -> Term {
        self.deref(self.raw_arg(self.deref(compound), index))
    }

    /// The arguments of a compound; none for any other term.
    pub fn args(&self, term: Term) -> impl DoubleEndedIterator<Item = Term> + ExactSizeIterator + '_ {
        let term = self.deref(term);
        (0..self.functor(term).map_or(0, Functor::arity)).map(move |index| self.deref(self.raw_arg(term, index)))
    }

    /// The arguments, if the term has this functor.
    #[inline]
    pub fn unpack<const ARITY: usize>(&self, term: Term, functor: Functor) -> Option<[Term; ARITY]> {
        debug_assert_eq!(functor.arity(), ARITY);
        let term = self.deref(term);
        self.has_functor(term, functor).then(|| std::array::from_fn(|index| self.deref(self.raw_arg(term, index))))
    }

    /// The arguments, if the term is `name(...)` with that many.
    pub fn parts<const ARITY: usize>(&self, term: Term, name: &str) -> Option<[Term; ARITY]> {
        let functor = self.functor(term).filter(|functor| functor.shape() == (name, ARITY))?;
        self.unpack(term, functor)
    }

    pub fn as_number(&self, term: Term) -> Option<Number> {
        match self.view(term) {
            View::Int(value) => Some(Number::Int(value)),
            View::Float(value) => Some(Number::Float(value)),
            View::Big(value) => Some(Number::from(value.clone())),
            View::Rational(value) => Some(Number::from(value.clone())),
            _ => None,
        }
    }

    pub fn as_string(&self, term: Term) -> Option<&Text> {
        if let View::String(text) = self.view(term) { Some(text) } else { None }
    }

    /// The characters of an atom or string.
    pub fn as_text(&self, term: Term) -> Option<&str> {
        match self.view(term) {
            View::Atom(atom) => Some(atom.name()),
            View::String(text) => Some(text),
            _ => None,
        }
    }
}

/// What the solver and the other files of this layer need. Terms given here are already dereferenced.
impl Heap {
    #[inline(always)]
    pub(super) fn functor_of(&self, compound: Term) -> Functor {
        if compound.tag() == Tag::Flat { Functor(compound.index()) } else { self.skeletons.functor(compound) }
    }

    #[inline(always)]
    pub fn has_functor(&self, term: Term, functor: Functor) -> bool {
        term.is_flat(functor) || term.tag() == Tag::Molecule && self.skeletons.functor(term) == functor
    }

    /// An argument that is not dereferenced. The one place that knows about frames and their headers.
    #[inline(always)]
    pub fn raw_arg(&self, compound: Term, index: usize) -> Term {
        let frame = compound.address();
        if compound.tag() == Tag::Flat {
            return self.cells[frame + index];
        }
        if self.cells[frame] != NO_OVERRIDES
            && let Some(copy) = self.override_of(compound)
        {
            return self.cells[copy.address() + index];
        }
        let arg = self.skeletons.arg(compound, index);
        match arg.tag() {
            Tag::Slot => self.cells[frame + arg.address()],
            Tag::Molecule => arg.at(frame),
            _ => arg,
        }
    }

    /// Both arguments of a flat compound that has two, not dereferenced.
    #[inline(always)]
    pub fn flat_pair(&self, compound: Term) -> [Term; 2] {
        let second = self.cells[compound.address() + 1];
        [self.cells[compound.address()], second]
    }

    /// Equal for terms that may unify at the top level, and 0 for a variable.
    #[inline(always)]
    pub fn key(&self, term: Term) -> u64 {
        // By tag. A mask instead of a jump, since the tag is hard to predict here.
        const KEPT_BITS: [u64; 8] = [0, !0, !0, !0, 0, 0, 0, u32::MAX as u64];
        match term.tag() {
            Tag::Molecule => Heap::functor_key(self.skeletons.functor(term)),
            Tag::Boxed => self.boxed_key(term),
            tag => term.bits() & KEPT_BITS[tag as usize],
        }
    }

    #[inline]
    pub fn functor_key(functor: Functor) -> u64 {
        Term::flat(functor, 0).bits()
    }

    #[inline(never)]
    fn boxed_key(&self, term: Term) -> u64 {
        FxBuildHasher.hash_one(self.boxes.get(term)) << 3 | Tag::Boxed as u64
    }

    /// Binds an unbound variable. To bind two variables, use [`Heap::unify`].
    #[inline(always)]
    pub fn bind(&mut self, var: Term, value: Term) {
        let address = var.address();
        self.cells[address] = value;
        if address < self.boundary {
            self.trail.push(TrailEntry { address, old: var });
        }
    }

    /// Starts a frame of `size` slots, each to be filled by [`Heap::fill_slot`] before anything reads it.
    #[inline(always)]
    pub fn open_frame(&mut self, size: usize) -> usize {
        let frame = self.cells.len();
        self.cells.resize(frame + size, NO_OVERRIDES);
        frame
    }

    #[inline(always)]
    pub fn fill_slot(&mut self, address: usize, value: Term) {
        self.cells[address] = value;
    }

    /// The flat compound of `functor` over a filled frame.
    #[inline(always)]
    pub fn flat_over(functor: Functor, frame: usize) -> Term {
        Term::flat(functor, frame)
    }

    /// The instance of a skeleton over a filled frame, whose first cell is its header.
    #[inline(always)]
    pub fn molecule_over(skeleton: Term, frame: usize) -> Term {
        skeleton.at(frame)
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

    #[inline(always)]
    pub fn undo_to(&mut self, mark: Mark) {
        while self.trail.len() > mark.trail as usize
            && let Some(TrailEntry { address, old }) = self.trail.pop()
        {
            self.cells[address] = old;
        }
        self.cells.truncate(mark.heap as usize);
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
        self.alarm.set_height(self.alarm.height().saturating_sub(bytes / size_of::<Term>()));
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
