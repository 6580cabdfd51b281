//! The heap's half of garbage collection: mark, then slide, which keeps the cells in order of age.
//!
//! It marks slots, not frames: a reached frame keeps its size, but the slots that no reached subterm
//! lies over are cleared. Nothing below the floor moves, so Rust code may hold those terms; the trail
//! and the remembered cells lead from there to all that was built since.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::bits::Ranks;
use super::{Atom, Bits, Constants, Heap, Mark, Tag, Term};

/// The state of the heap when a query began. Whatever is older stays where it is.
#[derive(Clone, Copy, Default)]
pub struct Floor {
    pub height: usize,
    pub time: u64,
}

pub struct Collector<'heap> {
    heap: &'heap mut Heap,
    floor: Floor,
    /// The cells above the floor whose values are needed.
    traced: Bits,
    /// The cells of reached molecules' frames, needed or not.
    framed: Bits,
    trailed: Bits,
    reached_nodes: Bits,
    /// `None` if the heap has no passing atoms.
    reached_atoms: Option<Bits>,
    /// The cells below the floor that may point above it.
    old_roots: FxHashSet<usize>,
    pending: Vec<Term>,
}

/// Where everything has moved to.
pub struct Relocation {
    floor: usize,
    /// Up to here no cell was freed, so none has moved. Old data gathers there.
    unmoved: usize,
    kept: Ranks,
}

impl Relocation {
    #[inline]
    fn of_address(&self, address: usize) -> usize {
        if address < self.unmoved { address } else { self.floor + self.kept.rank(address - self.floor) }
    }

    #[inline]
    pub fn of_term(&self, term: Term) -> Term {
        if term.is_pointer() { term.at(self.of_address(term.address())) } else { term }
    }
}

impl Heap {
    /// Counts the queries begun; boxes and clauses note it when they are made.
    pub fn time(&self) -> u64 {
        self.clock
    }

    pub fn raise_floor(&mut self) -> Floor {
        self.clock += 1;
        Floor { height: self.cells.len(), time: self.clock }
    }

    /// Frees boxes made since `floor`, once backtracking has dropped all the cells above it.
    pub fn drop_boxes_above(&mut self, floor: Floor) {
        if self.remembered.is_empty() {
            self.boxes.drop_newest(floor.time);
        }
    }

    /// Keeps the trail entries of each choice point that `keep` accepts, given that choice point's mark.
    fn filter_trail(&mut self, marks: &mut [Mark], mut keep: impl FnMut(&Mark, usize, Term) -> bool) {
        let mut kept = marks.first().map_or(self.trail.len(), |mark| mark.trail as usize);
        for index in 0..marks.len() {
            let end = marks.get(index + 1).map_or(self.trail.len(), |next| next.trail as usize);
            let start = std::mem::replace(&mut marks[index].trail, kept as u32) as usize;
            for position in start..end {
                let entry = self.trail[position];
                if keep(&marks[index], entry.address, entry.old) {
                    self.trail[kept] = entry;
                    kept += 1;
                }
            }
        }
        self.trail.truncate(kept);
    }

    /// About how many cells' worth of work a collection down to `floor` would be, if all is live.
    pub fn collection_cost(&self, floor: Floor) -> usize {
        self.cells.len() - floor.height
            + self.trail.len()
            + self.boxes.bytes / size_of::<Term>()
            + self.skeletons.len() / 64
            + 2 * self.passing_atoms.len()
    }

    /// Gives memory back to the system, down to what `height` cells need.
    pub fn shrink_to(&mut self, height: usize) {
        if self.cells.capacity() > 4 * height {
            self.cells.shrink_to(2 * height);
            self.trail.shrink_to(height);
        }
    }
}

impl<'heap> Collector<'heap> {
    /// `marks` are those of the choice points from the floor up, oldest first.
    pub fn new(heap: &'heap mut Heap, floor: Floor, marks: &mut [Mark]) -> Collector<'heap> {
        marks.iter_mut().for_each(|mark| mark.heap = mark.heap.max(heap.frozen as u32));
        // Cuts leave entries for cells that backtracking would drop, and of the assignments to one cell
        // under one choice point only the first counts.
        let mut assigned = FxHashSet::default();
        heap.filter_trail(marks, |mark, address, old| {
            address < mark.heap as usize && (old == Term::var(address) || assigned.insert((mark.trail, address)))
        });
        heap.remembered.retain(|&address| address < floor.height);
        let size = heap.cells.len() - floor.height;
        let mut collector = Collector {
            floor,
            traced: Bits::up_to(size),
            framed: Bits::up_to(size),
            trailed: Bits::up_to(size),
            reached_nodes: Bits::up_to(heap.skeletons.len()),
            reached_atoms: heap.passing_atoms.iter().map(|(atom, _)| atom.0 as usize).max().map(Bits::up_to),
            old_roots: heap.remembered.clone(),
            pending: Vec::new(),
            heap,
        };
        collector.mark_from_trail(marks.first().map_or(0, |mark| mark.trail as usize));
        collector
    }

    fn mark_from_trail(&mut self, start: usize) {
        for entry in &self.heap.trail[start..] {
            match entry.address.checked_sub(self.floor.height) {
                Some(offset) => self.trailed.insert(offset),
                None => self.old_roots.insert(entry.address),
            };
            if entry.old != Term::var(entry.address) {
                self.pending.push(entry.old);
            }
        }
        self.pending.extend(self.old_roots.iter().map(|&address| self.heap.cells[address]));
        self.mark(Term::NIL);
    }

    /// Marks all that `root` reaches.
    pub fn mark(&mut self, root: Term) {
        let mut next = Some(root);
        while let Some(term) = next {
            match term.tag() {
                Tag::Boxed => self.heap.boxes.mark(term),
                Tag::Atom => {
                    self.reached_atoms.iter_mut().for_each(|atoms| atoms.insert_if_within(term.index() as usize))
                }
                _ if !term.is_pointer() || term.address() < self.floor.height => {}
                Tag::Molecule => self.trace_molecule(term),
                Tag::Flat => self.trace_cells(term.address()..term.address() + self.heap.functor_of(term).arity()),
                _ if term.is_marked() => self.trace_cells(term.address()..term.address() + 3),
                _ => self.trace_cells(term.address()..term.address() + 1),
            }
            next = self.pending.pop();
        }
    }

    fn trace_molecule(&mut self, molecule: Term) {
        let (size, slots) = self.heap.skeletons.frame_use(molecule);
        let offset = molecule.address() - self.floor.height;
        self.reached_nodes.insert(molecule.index() as usize);
        if self.framed.insert(offset) {
            (offset + 1..offset + size).for_each(|slot| _ = self.framed.insert(slot));
            self.trace_cells(molecule.address()..molecule.address() + 1);
        }
        let mut rest = offset + slots.start..offset + slots.end;
        while let Some(slot) = self.traced.first_gap(rest.clone()) {
            self.trace_cells(self.floor.height + slot..self.floor.height + slot + 1);
            rest.start = slot + 1;
        }
    }

    /// Last cell first, so that a list's head is done before its tail and the stack stays short.
    #[inline(always)]
    fn trace_cells(&mut self, addresses: Range<usize>) {
        for address in addresses.rev() {
            if self.traced.insert(address - self.floor.height) {
                let value = self.skip_settled_variables(self.heap.cells[address]);
                self.heap.cells[address] = value;
                if value.is_pointer() || value.is(Tag::Boxed) || self.reached_atoms.is_some() {
                    self.pending.push(value);
                }
            }
        }
    }

    /// A binding that is not on the trail is never undone, so the variable's cell is not needed.
    #[inline(always)]
    fn skip_settled_variables(&self, mut term: Term) -> Term {
        while term.is_var()
            && let Some(offset) = term.address().checked_sub(self.floor.height)
            && self.heap.cells[term.address()] != term
            && !self.trailed.contains(offset)
        {
            term = self.heap.cells[term.address()];
        }
        term
    }

    /// Whether a marked term shares one of these skeletons.
    pub fn reaches(&self, constants: &Constants) -> bool {
        constants.blocks().any(|block| self.reached_nodes.contains_any(block))
    }

    /// Frees what was not marked and updates `marks`. The caller relocates the roots that it gave.
    pub fn finish(self, marks: &mut [Mark]) -> Relocation {
        let Collector { heap, floor, traced, framed: mut kept, old_roots, reached_atoms, .. } = self;
        let is_garbage = |&mut (atom, born): &mut (Atom, u64)| {
            born >= floor.time && reached_atoms.as_ref().is_some_and(|reached| !reached.contains(atom.0 as usize))
        };
        heap.passing_atoms.extract_if(.., is_garbage).for_each(|(atom, _)| atom.free());
        heap.boxes.sweep(floor.time);
        heap.filter_trail(marks, |_, address, _| {
            address.checked_sub(floor.height).is_none_or(|offset| traced.contains(offset))
        });
        kept.add_all(&traced);
        let unmoved = floor.height + kept.first_gap(0..heap.cells.len() - floor.height + 1).unwrap_or_default();
        let moved = Relocation { floor: floor.height, unmoved, kept: Ranks::new(kept) };
        let mut height = floor.height;
        let cells = &mut heap.cells[..];
        moved.kept.bits.for_each(|offset| {
            let value = if traced.contains(offset) { cells[floor.height + offset] } else { Term::NIL };
            cells[height] = moved.of_term(value);
            height += 1;
        });
        heap.cells.truncate(height);
        for address in old_roots {
            heap.cells[address] = moved.of_term(heap.cells[address]);
        }
        for entry in &mut heap.trail[marks.first().map_or(0, |mark| mark.trail as usize)..] {
            entry.address = moved.of_address(entry.address);
            entry.old = moved.of_term(entry.old);
        }
        marks.iter_mut().for_each(|mark| mark.heap = moved.of_address(mark.heap as usize) as u32);
        (heap.boundary, heap.frozen) = (moved.of_address(heap.boundary), moved.of_address(heap.frozen));
        moved
    }
}
