//! Destructive update: `setarg/3` and backtrackable global variables.
//!
//! A skeleton is shared and cannot change. To update a molecule, that one node gets a flat copy, which
//! the header of its frame records for every reader to find. The copy lasts as long as the molecule, so that
//! from then on it behaves as any flat term. The header is the root of a digital search tree,
//! `'$trie'(Key, Value, Zero, One)`, as is the cell that holds the global variables.

use super::heap::{GLOBALS, LASTING, TrailEntry};
use super::{Heap, Tag, Term, functors};

const VALUE: usize = 1;
const CHILDREN: usize = 2;

impl Heap {
    /// Replaces argument `index`, from 0, of a compound that has it, until backtracking.
    pub fn set_arg(&mut self, compound: Term, index: usize, value: Term) {
        let frame = self.writable_frame(self.deref(compound));
        self.assign(frame + index, value);
    }

    /// Replaces an argument with a copy of `value`, and keeps it when the machine backtracks.
    pub fn set_arg_for_good(&mut self, compound: Term, index: usize, value: Term) {
        let value = self.copy(value);
        let frame = self.writable_frame(self.deref(compound));
        self.assign_for_good(frame + index, value);
    }

    /// An argument, not dereferenced, of a compound that is known to be flat and to have it.
    #[inline(always)]
    pub fn field(&self, flat: Term, index: usize) -> Term {
        self.cells[flat.address() + index]
    }

    #[inline(always)]
    pub fn set_field(&mut self, flat: Term, index: usize, value: Term) {
        self.assign(flat.address() + index, value);
    }

    /// Without trailing. The value is a constant that needs no box, or comes from another of its fields.
    #[inline(always)]
    pub fn overwrite_field(&mut self, flat: Term, index: usize, value: Term) {
        self.cells[flat.address() + index] = value;
    }

    pub fn global(&self, key: u32) -> Option<Term> {
        self.lookup(GLOBALS, key).map(|value| self.deref(value))
    }

    pub fn set_global(&mut self, key: u32, value: Term) {
        let link = self.find_link(GLOBALS, key);
        if self.cells[link].is_compound() {
            return self.assign(self.cells[link].address() + VALUE, value);
        }
        let node = self.new_node(key, value);
        self.assign(link, node);
    }

    pub fn lasting(&self, key: u32) -> Option<Term> {
        self.lookup(LASTING, key)
    }

    /// Keeps `value` itself when the machine backtracks. It must be a new copy, which shares nothing.
    pub fn set_lasting(&mut self, key: u32, value: Term) {
        let link = self.find_link(LASTING, key);
        if self.cells[link].is_compound() {
            return self.assign_for_good(self.cells[link].address() + VALUE, value);
        }
        let node = self.new_node(key, value);
        self.assign_for_good(link, node);
    }

    #[cold]
    pub(super) fn override_of(&self, molecule: Term) -> Option<Term> {
        self.lookup(molecule.address(), molecule.index())
    }

    fn writable_frame(&mut self, compound: Term) -> usize {
        if compound.is(Tag::Flat) {
            return compound.address();
        }
        let copy = self.override_of(compound).unwrap_or_else(|| {
            let copy = self.flat_copy(compound);
            let node = self.new_node(compound.index(), copy);
            self.assign_for_good(self.find_link(compound.address(), compound.index()), node);
            copy
        });
        copy.address()
    }

    /// The cell that holds the node of `key` in the tree at `root`, or is the empty place for it.
    fn find_link(&self, root: usize, key: u32) -> usize {
        let (mut link, mut path) = (root, key.wrapping_mul(0x9E37_79B9).reverse_bits());
        while self.cells[link].is_compound() && self.cells[self.cells[link].address()] != Term::from(key as usize) {
            link = self.cells[link].address() + CHILDREN + (path & 1) as usize;
            path >>= 1;
        }
        link
    }

    fn lookup(&self, root: usize, key: u32) -> Option<Term> {
        let node = self.cells[self.find_link(root, key)];
        node.is_compound().then(|| self.cells[node.address() + VALUE])
    }

    fn new_node(&mut self, key: u32, value: Term) -> Term {
        self.flat(functors::TRIE, &[Term::from(key as usize), value, Term::NIL, Term::NIL])
    }

    /// A cell that backtracking would leave behind needs its new value left behind too.
    fn assign_for_good(&mut self, address: usize, value: Term) {
        self.cells[address] = value;
        if address < self.boundary {
            self.remembered.insert(address);
            if value.is_pointer() {
                (self.frozen, self.boundary) = (self.cells.len(), self.cells.len());
            }
        }
    }

    #[inline]
    pub(super) fn assign(&mut self, address: usize, value: Term) {
        let old = std::mem::replace(&mut self.cells[address], value);
        if address < self.boundary {
            self.trail.push(TrailEntry { address, old });
            self.owe(size_of::<TrailEntry>());
        }
    }
}
