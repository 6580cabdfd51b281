//! Skeletons: the immutable part of the terms written in clauses.
//!
//! A node is `[slots beneath it][functor, frame size][arguments...]`. An argument is a constant, a slot
//! or a nested node. Each occurrence of a variable has a slot of its own, so those beneath a node are a range.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Functor, Heap, Tag, Term};
use crate::arena::Arena;
use crate::trusted::Trusted;

/// A larger draft is not kept for the next skeleton.
const KEPT_CELLS: usize = 1 << 12;

#[derive(Default)]
pub(super) struct Skeletons {
    cells: Arena<Term>,
    draft: Vec<Term>,
}

/// The skeletons and boxes that a clause owns. They must be released once no term can refer to them.
#[derive(Default)]
pub struct Constants {
    held: Vec<Held>,
    bytes: usize,
}

enum Held {
    Block(Range<u32>),
    Box(u32),
}

impl Constants {
    pub fn is_empty(&self) -> bool {
        self.held.is_empty()
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub(super) fn blocks(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        self.held.iter().filter_map(|held| match held {
            Held::Block(block) => Some(block.start as usize..block.end as usize),
            Held::Box(_) => None,
        })
    }

    fn add(&mut self, held: Held, bytes: usize) {
        // Most clauses hold one or two, and there may be millions of clauses.
        if self.held.is_empty() {
            self.held.reserve_exact(2);
        }
        self.held.push(held);
        self.bytes += bytes;
    }
}

impl Skeletons {
    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    #[inline(always)]
    pub(super) fn functor(&self, molecule: Term) -> Functor {
        Functor(self.cells.trusted(molecule.index() as usize).index())
    }

    #[inline(always)]
    pub(super) fn arg_of_node(&self, node: u32, index: usize) -> Term {
        *self.cells.trusted(node as usize + 1 + index)
    }

    /// The size of the molecule's frame, header included, and the slots beneath its node.
    pub(super) fn frame_use(&self, molecule: Term) -> (usize, Range<usize>) {
        let node = molecule.index() as usize;
        let (start, end) = self.cells[node - 1].halves();
        (self.cells[node].address(), start as usize..end as usize)
    }
}

/// A node whose arguments are still being drafted.
struct OpenNode {
    term: Term,
    node: usize,
    next: usize,
    first_slot: u32,
}

impl Heap {
    /// Makes a constant outlive the query: a boxed one gets a box that `owner` holds.
    pub fn pin(&mut self, constant: Term, owner: &mut Constants) -> Term {
        if !constant.is(Tag::Boxed) {
            return constant.lasting();
        }
        let value = self.boxes.get(constant);
        let bytes = value.bytes();
        let pinned = self.boxes.add_pinned(value.clone(), self.clock);
        owner.add(Held::Box(pinned.address() as u32), bytes);
        pinned
    }

    /// The skeleton of an acyclic compound, and the variable that belongs in each slot after the header.
    /// `None` if there is no room for more skeletons.
    pub fn make_skeleton(&mut self, compound: Term, owner: &mut Constants) -> Option<(Term, Vec<Term>)> {
        let mut draft = std::mem::take(&mut self.skeletons.draft);
        draft.clear();
        let (nodes, variables) = self.draft_skeleton(compound, &mut draft, owner);
        let block = self.skeletons.cells.allocate(draft.len())?;
        for node in nodes {
            draft[node] = draft[node].at(variables.len() + 1);
            for arg in node + 1..=node + Functor(draft[node].index()).arity() {
                if draft[arg].tag() == Tag::Molecule {
                    draft[arg] = Term::pack(Tag::Molecule, draft[arg].index() + block.start, 0);
                }
            }
        }
        self.skeletons.cells[block.start as usize..][..draft.len()].copy_from_slice(&draft);
        let root = Term::pack(Tag::Molecule, block.start + 1, 0);
        owner.add(Held::Block(block.clone()), block.len() * size_of::<Term>());
        self.skeletons.draft = if draft.len() < KEPT_CELLS { draft } else { Vec::new() };
        Some((root, variables))
    }

    /// Writes the nodes with positions relative to the draft. Returns those positions and the variables.
    fn draft_skeleton(&mut self, root: Term, draft: &mut Vec<Term>, owner: &mut Constants) -> (Vec<usize>, Vec<Term>) {
        let (mut nodes, mut variables) = (Vec::new(), Vec::new());
        let mut finished: FxHashMap<Term, usize> = FxHashMap::default();
        // No tree in memory has a larger skeleton, so past this a subterm that occurs twice gets one node.
        let tree_cells = 3 * self.tree_bound();
        let mut open = vec![self.open_node(root, draft, 1)];
        while let Some(parent) = open.last_mut() {
            let next_slot = variables.len() as u32 + 1;
            if parent.next == self.functor_of(parent.term).arity() {
                let first_slot = parent.first_slot;
                draft[parent.node - 1] = Term::from_halves(first_slot, next_slot);
                nodes.push(parent.node);
                if draft.len() > tree_cells {
                    finished.insert(parent.term, parent.node);
                }
                open.pop();
                if let Some(outer) = open.last_mut() {
                    outer.first_slot = outer.first_slot.min(first_slot);
                }
                continue;
            }
            let arg = self.arg(parent.term, parent.next);
            parent.next += 1;
            let place = parent.node + parent.next;
            if arg.is_var() {
                variables.push(arg);
                draft[place] = Term::pack(Tag::Slot, 0, next_slot as usize);
            } else if !arg.has_frame() {
                draft[place] = self.pin(arg, owner);
            } else if let Some(&node) = finished.get(&arg) {
                draft[place] = Term::pack(Tag::Molecule, node as u32, 0);
                parent.first_slot = parent.first_slot.min(draft[node - 1].halves().0);
            } else {
                let child = self.open_node(arg, draft, next_slot);
                draft[place] = Term::pack(Tag::Molecule, child.node as u32, 0);
                open.push(child);
            }
        }
        (nodes, variables)
    }

    fn open_node(&self, term: Term, draft: &mut Vec<Term>, next_slot: u32) -> OpenNode {
        let functor = self.functor_of(term);
        let node = draft.len() + 1;
        draft.resize(node + 1 + functor.arity(), Term::NIL);
        draft[node] = Term::flat(functor, 0);
        OpenNode { term, node, next: 0, first_slot: next_slot }
    }

    /// The [key](Heap::key) of the subterm of a skeleton at a path of argument positions: 0 if a variable
    /// is on the way, and `None` if there is no such subterm.
    pub fn skeleton_key(&self, skeleton: Term, path: &[u8]) -> Option<u64> {
        let mut node = skeleton;
        for &position in path {
            match node.tag() {
                Tag::Slot => break,
                Tag::Molecule if usize::from(position) < self.skeletons.functor(node).arity() => {
                    node = self.skeletons.arg_of_node(node.index(), position.into());
                }
                _ => return None,
            }
        }
        Some(if node.is(Tag::Slot) { 0 } else { self.key(node) })
    }

    pub fn release(&mut self, constants: Constants) {
        for held in constants.held {
            match held {
                Held::Block(block) => self.skeletons.cells.free(block),
                Held::Box(index) => _ = self.boxes.unpin(Term::pack(Tag::Boxed, 0, index as usize)),
            }
        }
    }
}
