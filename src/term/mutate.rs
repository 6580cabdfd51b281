//! Destructive update: `setarg/3` and backtrackable global variables.
//!
//! A skeleton is shared and cannot change. To update a molecule, that one node gets a flat copy, which
//! the header of its frame records for every reader to find. The header is the root of a digital search
//! tree, `'$trie'(Key, Value, Zero, One, IsKept)`, as is the cell that holds the global variables.

use super::heap::{GLOBALS, TrailEntry};
use super::{Heap, Tag, Term, functors};

const VALUE: usize = 1;
const CHILDREN: usize = 2;
const IS_KEPT: usize = 4;

impl Heap {
    /// Replaces argument `index`, from 0, of a compound that has it, until backtracking.
    pub fn set_arg(&mut self, compound: Term, index: usize, value: Term) {
        let frame = self.writable_frame(self.deref(compound));
        self.assign(frame + index, value);
    }

    /// Replaces an argument for good. Returns whether that took new cells, which backtracking must then spare.
    pub fn set_arg_untrailed(&mut self, compound: Term, index: usize, value: Term) -> bool {
        let compound = self.deref(compound);
        let frame = self.writable_frame(compound);
        self.cells[frame + index] = value;
        self.remembered.insert(frame + index);
        compound.tag() == Tag::Molecule && self.keep_override(compound)
    }

    pub fn global(&self, key: u32) -> Option<Term> {
        self.lookup(GLOBALS, key).map(|value| self.deref(value))
    }

    pub fn set_global(&mut self, key: u32, value: Term) {
        self.insert(GLOBALS, key, value);
    }

    #[cold]
    pub(super) fn override_of(&self, molecule: Term) -> Option<Term> {
        self.lookup(molecule.address(), molecule.index()).filter(|copy| copy.is_compound())
    }

    fn writable_frame(&mut self, compound: Term) -> usize {
        if compound.tag() == Tag::Flat {
            return compound.address();
        }
        let copy = self.override_of(compound).unwrap_or_else(|| {
            let copy = self.flat_copy(compound);
            self.insert(compound.address(), compound.index(), copy);
            copy
        });
        copy.address()
    }

    /// Makes a molecule's copy outlive backtracking, unless it does already. The nodes on the way to it must
    /// stay too, so backtracking empties those instead of unlinking them.
    fn keep_override(&mut self, molecule: Term) -> bool {
        let links: Vec<usize> = self.links(molecule.address(), molecule.index()).collect();
        let own = links.last().map_or(0, |&link| self.cells[link].address());
        if std::mem::replace(&mut self.cells[own + IS_KEPT], Term::TRUE) == Term::TRUE {
            return false;
        }
        self.remembered.extend(links.iter().copied().chain([own + VALUE]));
        // Nothing in a frame that is newer than the newest choice point has been trailed.
        if molecule.address() < self.boundary {
            for entry in &mut self.trail {
                if links.contains(&entry.address) {
                    entry.address = self.cells[entry.address].address() + VALUE;
                }
                if entry.address == own + VALUE {
                    entry.old = self.cells[own + VALUE];
                }
            }
        }
        true
    }

    /// The cells on the way from `root` to the node of `key`, or to the empty place for it.
    fn links(&self, root: usize, key: u32) -> impl Iterator<Item = usize> + '_ {
        let mut path = key.wrapping_mul(0x9E37_79B9).reverse_bits();
        std::iter::successors(Some(root), move |&link| {
            let node = self.cells[link];
            let child = (path & 1) as usize;
            path >>= 1;
            let goes_on = node.is_compound() && self.cells[node.address()] != Term::from(key as usize);
            goes_on.then(|| node.address() + CHILDREN + child)
        })
    }

    fn find_link(&self, root: usize, key: u32) -> usize {
        self.links(root, key).last().unwrap_or(root)
    }

    fn lookup(&self, root: usize, key: u32) -> Option<Term> {
        let node = self.cells[self.find_link(root, key)];
        node.is_compound().then(|| self.cells[node.address() + VALUE])
    }

    fn insert(&mut self, root: usize, key: u32, value: Term) {
        let link = self.find_link(root, key);
        if self.cells[link].is_compound() {
            return self.assign(self.cells[link].address() + VALUE, value);
        }
        let node = self.flat(functors::TRIE, &[Term::from(key as usize), value, Term::NIL, Term::NIL, false.into()]);
        self.assign(link, node);
    }

    fn assign(&mut self, address: usize, value: Term) {
        let old = std::mem::replace(&mut self.cells[address], value);
        if address < self.boundary {
            self.trail.push(TrailEntry { address, old });
            self.owe(size_of::<TrailEntry>());
        }
    }
}
