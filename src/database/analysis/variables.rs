//! Where a clause's variables occur, which slots they get, and which are set at the point being laid out.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use crate::database::code::{Leaf, LeafKind, Slot};
use crate::term::{Heap, Term};

#[derive(Default)]
struct Variable {
    occurrences: u32,
    last_step: usize,
    slot: Option<Slot>,
    is_set: bool,
}

#[derive(Default)]
pub(super) struct Variables {
    known: FxHashMap<Term, Variable>,
    /// The variables that are set, in the order in which that happened.
    set: Vec<Term>,
    steps: usize,
    slots: Slot,
    spare_slot: Option<Slot>,
    /// A walk skipped shared subterms, so a count of one proves nothing.
    are_counts_low: bool,
}

impl Variables {
    /// Notes the variables of the next step.
    pub(super) fn note(&mut self, heap: &Heap, terms: &[Term]) {
        self.steps += 1;
        for &term in terms {
            let skipped = heap.walk(term, |part| {
                if part.is_var() {
                    let variable = self.known.entry(part).or_default();
                    variable.occurrences = variable.occurrences.saturating_add(1);
                    variable.last_step = self.steps;
                }
                ControlFlow::<()>::Continue(())
            });
            self.are_counts_low |= skipped == ControlFlow::Continue(true);
        }
    }

    /// How many steps have been noted.
    pub(super) fn steps(&self) -> usize {
        self.steps
    }

    pub(super) fn occurs_after(&self, var: Term, step: usize) -> bool {
        self.known.get(&var).is_some_and(|variable| variable.last_step > step)
    }

    pub(super) fn reserve_slots(&mut self, count: usize) {
        self.slots = count as Slot;
    }

    pub(super) fn new_slot(&mut self) -> Slot {
        self.slots += 1;
        self.slots - 1
    }

    pub(super) fn frame_size(&self) -> u32 {
        self.slots
    }

    /// If `term` is a variable that is not set, lets it live in a slot that holds its value already.
    pub(super) fn adopt(&mut self, term: Term, slot: Slot) -> bool {
        let is_new = self.is_unset(term);
        if is_new && !self.is_single(term) {
            self.relocate(term, slot);
            self.leaf(term);
        }
        is_new
    }

    pub(super) fn relocate(&mut self, var: Term, slot: Slot) {
        self.known.entry(var).or_default().slot = Some(slot);
    }

    pub(super) fn is_unset(&self, term: Term) -> bool {
        term.is_var() && self.slot_if_set(term).is_none()
    }

    pub(super) fn slot_if_set(&self, term: Term) -> Option<Slot> {
        self.known.get(&term).filter(|variable| variable.is_set)?.slot
    }

    fn is_single(&self, var: Term) -> bool {
        self.known.get(&var).is_some_and(|variable| variable.occurrences == 1) && !self.are_counts_low
    }

    /// The next occurrence of a variable. Those that occur only once share a slot.
    pub(super) fn leaf(&mut self, var: Term) -> Leaf {
        if self.is_single(var) {
            return self.unused();
        }
        let variable = self.known.entry(var).or_default();
        let slot = *variable.slot.get_or_insert_with(|| {
            self.slots += 1;
            self.slots - 1
        });
        if std::mem::replace(&mut variable.is_set, true) {
            return Leaf::new(LeafKind::Later(slot));
        }
        self.set.push(var);
        Leaf::new(LeafKind::First(slot))
    }

    pub(super) fn unused(&mut self) -> Leaf {
        let slot = self.spare_slot.unwrap_or_else(|| self.new_slot());
        Leaf::new(LeafKind::First(*self.spare_slot.insert(slot)))
    }

    /// Names the present state, for [`Variables::unset_since`].
    pub(super) fn checkpoint(&self) -> usize {
        self.set.len()
    }

    /// Goes back to a checkpoint, as another branch does, and returns the variables set since.
    pub(super) fn unset_since(&mut self, checkpoint: usize) -> Vec<Term> {
        let unset = self.set.split_off(checkpoint);
        unset.iter().for_each(|var| _ = self.known.entry(*var).and_modify(|variable| variable.is_set = false));
        unset
    }
}
