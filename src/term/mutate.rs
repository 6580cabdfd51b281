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

    /// Replaces an argument for good. The caller must keep backtracking from lowering the heap again.
    pub fn set_arg_untrailed(&mut self, compound: Term, index: usize, value: Term) {
        let compound = self.deref(compound);
        let frame = self.writable_frame(compound);
        if compound.tag() == Tag::Molecule {
            self.keep_overrides(compound);
        }
        self.cells[frame + index] = value;
        self.remembered.insert(frame + index);
    }

    pub fn global(&self, key: u32) -> Option<Term> {
        let node = self.cells[self.find_link(GLOBALS, key)];
        node.is_compound().then(|| self.deref(self.cells[node.address() + VALUE]))
    }

    pub fn set_global(&mut self, key: u32, value: Term) {
        let link = self.find_link(GLOBALS, key);
        match self.cells[link] {
            Term::NIL => self.add_node(link, key, value),
            node => self.assign(node.address() + VALUE, value),
        }
    }

    #[cold]
    pub(super) fn override_of(&self, molecule: Term) -> Option<Term> {
        let node = self.cells[self.find_link(molecule.address(), molecule.index())];
        node.is_compound().then(|| self.cells[node.address() + VALUE])
    }

    fn writable_frame(&mut self, compound: Term) -> usize {
        if compound.tag() == Tag::Flat {
            return compound.address();
        }
        let copy = self.override_of(compound).unwrap_or_else(|| {
            let copy = self.flat_copy(compound);
            self.add_node(self.find_link(compound.address(), compound.index()), compound.index(), copy);
            copy
        });
        copy.address()
    }

    /// Makes the links that lead to a molecule's copy outlive backtracking.
    fn keep_overrides(&mut self, molecule: Term) {
        let links: Vec<usize> = self.links(molecule.address(), molecule.index()).collect();
        for link in links {
            let node = self.cells[link];
            let was_kept = std::mem::replace(&mut self.cells[node.address() + IS_KEPT], Term::TRUE) == Term::TRUE;
            self.remembered.insert(link);
            if !was_kept
                && link < self.boundary
                && let Some(entry) = self.trail.iter_mut().rev().find(|entry| entry.address == link)
            {
                entry.old = node;
            }
        }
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

    fn add_node(&mut self, link: usize, key: u32, value: Term) {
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
