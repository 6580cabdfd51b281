//! Copies of terms that live off the heap, in relocatable blocks of cells.
//!
//! A copy is flat throughout, and keeps the sharing and the cycles of its original.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::boxed::Boxed;
use super::{Attribute, Heap, Tag, Term};

/// Up to so many molecules in one term, a scan finds a repeat sooner than a hash table.
const SCANNED_MOLECULES: usize = 16;
/// Buffers larger than this are not kept for the next copy.
const KEPT_CELLS: usize = 1 << 16;
/// In a block being filled, a variable's own cell.
const NEW_VAR: Term = Term::pack(Tag::Slot, 0, 0);
const NEW_MARKED_VAR: Term = Term::pack(Tag::Slot, 1, 0);

thread_local! {
    static TOTAL_BYTES: Cell<usize> = const { Cell::new(0) };
}

pub(super) fn total_bytes() -> usize {
    TOTAL_BYTES.get()
}

/// Counts memory towards the limit until it is dropped.
#[derive(Default)]
pub struct Charge(usize);

impl Charge {
    /// Counts at least so many bytes from now on.
    pub fn raise_to(&mut self, bytes: usize) {
        self.add(bytes.saturating_sub(self.0));
    }

    pub fn bytes(&self) -> usize {
        self.0
    }

    fn add(&mut self, bytes: usize) {
        self.0 += bytes;
        TOTAL_BYTES.set(TOTAL_BYTES.get() + bytes);
    }
}

impl Clone for Charge {
    fn clone(&self) -> Charge {
        let mut charge = Charge::default();
        charge.add(self.0);
        charge
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        TOTAL_BYTES.set(TOTAL_BYTES.get() - self.0);
    }
}

/// Addresses count from 1, since 0 means "no frame"; boxed cells index `boxes`.
#[derive(Clone, Default)]
struct Block {
    cells: Vec<Term>,
    boxes: Vec<Boxed>,
}

#[derive(Default)]
pub(super) struct Scratch {
    block: Block,
    /// The cells that hold a forwarding mark, and what they held before.
    marked: Vec<(usize, Term)>,
    /// The molecules and their copies: the first few, and the others.
    first_molecules: Vec<(Term, Term)>,
    later_molecules: FxHashMap<Term, Term>,
}

/// One term, which survives backtracking and collection. Each [`Heap::load`] renames its variables.
#[derive(Clone)]
pub struct Stored {
    root: Term,
    cells: Box<[Term]>,
    boxes: Box<[Boxed]>,
    _charge: Charge,
}

/// Terms gathered one by one, as `findall/3` does.
#[derive(Default)]
pub struct Solutions {
    roots: Vec<Term>,
    block: Block,
    charge: Charge,
}

impl Solutions {
    pub fn len(&self) -> usize {
        self.roots.len()
    }
}

impl Heap {
    /// Counts memory that is taken outside the heap, for as long as the result lives.
    pub fn charge(&mut self, bytes: usize) -> Charge {
        let mut charge = Charge::default();
        charge.add(bytes);
        self.owe(bytes);
        charge
    }

    pub fn store(&mut self, term: Term) -> Stored {
        self.with_scratch_copy(term, |heap, root, block| {
            heap.keep_atoms(root, &block.cells);
            let charge = heap.charge(size_of::<Stored>() + bytes_of(&block.cells, &block.boxes));
            Stored { root, cells: block.cells[..].into(), boxes: block.boxes[..].into(), _charge: charge }
        })
    }

    pub fn load(&mut self, stored: &Stored) -> Term {
        let mut root = [stored.root];
        self.load_block(&stored.cells, &stored.boxes, &mut root);
        root[0]
    }

    /// `copy_term/2`.
    pub fn copy(&mut self, term: Term) -> Term {
        self.with_scratch_copy(term, |heap, root, block| {
            let mut root = [root];
            heap.load_block(&block.cells, &block.boxes, &mut root);
            root[0]
        })
    }

    pub fn add_solution(&mut self, solutions: &mut Solutions, term: Term) {
        let Solutions { roots, block, charge } = solutions;
        let (cells, boxes) = (block.cells.len(), block.boxes.len());
        let root = self.copy_into(block, term);
        self.keep_atoms(root, &block.cells[cells..]);
        roots.push(root);
        // Each root will take a list cell.
        let bytes = 2 * size_of::<Term>() + bytes_of(&block.cells[cells..], &block.boxes[boxes..]);
        charge.add(bytes);
        self.owe(bytes / 4);
    }

    /// The list of the solutions.
    pub fn load_solutions(&mut self, solutions: &Solutions) -> Term {
        let mut roots = solutions.roots.clone();
        self.load_block(&solutions.block.cells, &solutions.block.boxes, &mut roots);
        self.list(&roots)
    }

    fn keep_atoms(&self, root: Term, cells: &[Term]) {
        if !self.passing_atoms.is_empty() {
            cells.iter().chain([&root]).for_each(|cell| _ = cell.lasting());
        }
    }

    fn with_scratch_copy<T>(&mut self, term: Term, consume: impl FnOnce(&mut Heap, Term, &Block) -> T) -> T {
        let mut block = std::mem::take(&mut self.scratch.block);
        let root = self.copy_into(&mut block, term);
        let result = consume(self, root, &block);
        if block.cells.len() <= KEPT_CELLS {
            block.cells.clear();
            block.boxes.clear();
            self.scratch.block = block;
        }
        result
    }

    fn load_block(&mut self, cells: &[Term], boxes: &[Boxed], roots: &mut [Term]) {
        let shift = self.cells.len() - 1;
        let boxes: Vec<Term> = boxes.iter().map(|value| self.boxed(value.clone())).collect();
        let relocate = |cell: Term| match cell.tag() {
            Tag::Boxed => boxes[cell.address()],
            _ if cell.is_pointer() => cell.at(cell.address() + shift),
            _ => cell,
        };
        self.cells.extend(cells.iter().copied().map(relocate));
        roots.iter_mut().for_each(|root| *root = relocate(*root));
    }

    /// Cheney's algorithm: the block is its own queue of cells that still point into the heap.
    fn copy_into(&mut self, block: &mut Block, term: Term) -> Term {
        let mut scan = block.cells.len();
        let root = self.copy_cell(block, term);
        while let Some(&cell) = block.cells.get(scan) {
            block.cells[scan] = match cell {
                NEW_VAR => Term::var(scan + 1),
                NEW_MARKED_VAR => Term::marked_var(scan + 1),
                _ => self.copy_cell(block, cell),
            };
            scan += 1;
        }
        for (address, original) in self.scratch.marked.drain(..) {
            self.cells[address] = original;
        }
        self.scratch.marked.shrink_to(KEPT_CELLS);
        self.scratch.first_molecules.clear();
        self.scratch.later_molecules = FxHashMap::default();
        root
    }

    #[inline(always)]
    fn copy_cell(&mut self, block: &mut Block, cell: Term) -> Term {
        let term = self.deref(cell);
        let place = block.cells.len() + 1;
        match term.tag() {
            Tag::Var => {
                self.forward(term.address(), place);
                match term.is_marked().then(|| self.attribute(term, Attribute::Copied)) {
                    None | Some(Term::NIL) => block.cells.push(NEW_VAR),
                    Some(attribute) => block.cells.extend([NEW_MARKED_VAR, attribute, Term::NIL]),
                }
                Term::var(place)
            }
            Tag::Slot => Term::var(term.address()),
            Tag::Boxed => {
                block.boxes.push(self.boxes.get(term).clone());
                term.at(block.boxes.len() - 1)
            }
            Tag::Flat if term.has_frame() => {
                let frame = term.address();
                if self.cells[frame].tag() == Tag::Slot {
                    return term.at(self.cells[frame].address());
                }
                block.cells.extend_from_slice(&self.cells[frame..frame + self.functor_of(term).arity()]);
                self.forward(frame, place);
                term.at(place)
            }
            Tag::Molecule => self.copy_molecule(block, term),
            _ => term,
        }
    }

    /// A skeleton is shared and cannot carry a mark, so a table remembers the molecules.
    fn copy_molecule(&mut self, block: &mut Block, molecule: Term) -> Term {
        let functor = self.functor_of(molecule);
        let copy = Term::flat(functor, block.cells.len() + 1);
        let Scratch { first_molecules, later_molecules, .. } = &mut self.scratch;
        if let Some(&(_, earlier)) = first_molecules.iter().find(|&&(known, _)| known == molecule) {
            return earlier;
        }
        if first_molecules.len() < SCANNED_MOLECULES {
            first_molecules.push((molecule, copy));
        } else if *later_molecules.entry(molecule).or_insert(copy) != copy {
            return later_molecules[&molecule];
        }
        block.cells.extend((0..functor.arity()).map(|index| self.raw_arg(molecule, index)));
        copy
    }

    #[inline(always)]
    fn forward(&mut self, address: usize, place: usize) {
        let original = std::mem::replace(&mut self.cells[address], Term::pack(Tag::Slot, 0, place));
        self.scratch.marked.push((address, original));
    }
}

fn bytes_of(cells: &[Term], boxes: &[Boxed]) -> usize {
    size_of_val(cells) + boxes.iter().map(Boxed::bytes).sum::<usize>()
}
