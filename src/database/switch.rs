//! From the key of one argument to the clauses of a small static predicate that fit it.
//!
//! It holds all that a call needs to enter the first of them, so the solver looks at nothing else.

use std::rc::Rc;

use super::PredicateId;
use super::code::{Argument, Clause, Entrance, FAIL, Pattern};
use super::index::ANY;
use crate::term::{Heap, Tag, Term, functors};
use crate::trusted::{Trusted, Window};

/// Clause numbers below 63, a bit each.
pub type ClauseSet = u64;
/// In a set: a further look may narrow it, and so none of it has been taken out.
pub const UNSETTLED: ClauseSet = 1 << 63;
/// A key that no term has.
const VACANT: u64 = 16;

/// The clauses that fit a key: a copy of the first, and the others.
#[derive(Clone)]
pub struct Candidates {
    head: Rc<[Argument]>,
    body: u32,
    frame_size: u32,
    pub others: ClauseSet,
}

impl Candidates {
    /// It fails if no clause fits, or if the set is unsettled.
    #[inline(always)]
    pub fn first(&self) -> Entrance<'_> {
        Entrance { head: &self.head, body: self.body, frame_size: self.frame_size }
    }
}

/// A hash table with open addressing. A vacant place has the clauses for a key that none mentions.
pub struct Switch {
    pub predicate: PredicateId,
    pub arity: usize,
    argument: Option<u8>,
    /// The commonest keys are not looked up.
    for_variable: Candidates,
    for_list: Candidates,
    shift: u32,
    places: Box<[(u64, Candidates)]>,
}

/// The switch of a procedure that the solver cannot enter by itself.
impl Default for Switch {
    fn default() -> Switch {
        Switch::new(PredicateId(0), 0, None, &[], |_, _| true)
    }
}

impl Switch {
    /// Each clause comes with its key at `argument`.
    pub fn new(
        predicate: PredicateId,
        arity: usize,
        argument: Option<u8>,
        clauses: &[(u64, &Clause)],
        is_unsettled: impl Fn(u64, ClauseSet) -> bool,
    ) -> Switch {
        let candidates = |key: u64| {
            let fits = |&number: &usize| [key, ANY].contains(&clauses[number].0) || key == ANY;
            let all: ClauseSet = (0..clauses.len()).filter(fits).map(|number| 1 << number).sum();
            if all == 0 || is_unsettled(key, all) {
                let others = if is_unsettled(key, all) { all | UNSETTLED } else { 0 };
                return Candidates { head: Rc::default(), body: FAIL as u32, frame_size: 0, others };
            }
            let Entrance { head, body, frame_size } = clauses[all.trailing_zeros() as usize].1.entrance();
            // A constant that fits a cell is its own key, and has been matched by looking that up.
            let is_own_key = |constant: Term| constant.bits() == key && !constant.is(Tag::Boxed);
            let is_open = |Argument { slot, pattern }: &&Argument| {
                argument != Some(*slot as u8)
                    || !matches!(pattern, Pattern::Constant(leaf) if is_own_key(leaf.constant()))
            };
            let head = head.iter().filter(is_open).cloned().collect();
            Candidates { head, body, frame_size, others: all & (all - 1) }
        };
        let size = (2 * clauses.len() + 2).next_power_of_two();
        let (for_variable, for_list) = (candidates(ANY), candidates(Heap::functor_key(functors::CONS)));
        let (shift, places) = (64 - size.ilog2(), vec![(VACANT, candidates(VACANT)); size].into());
        let mut switch = Switch { predicate, arity, argument, for_variable, for_list, shift, places };
        for &(key, _) in clauses.iter().filter(|&&(key, _)| key != ANY) {
            switch.places[switch.place_of(key)] = (key, candidates(key));
        }
        switch
    }

    #[inline(always)]
    fn place_of(&self, key: u64) -> usize {
        let mut place = (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> self.shift) as usize;
        while self.places.trusted(place).0 != key && self.places.trusted(place).0 != VACANT {
            place = (place + 1) & (self.places.len() - 1);
        }
        place
    }

    /// Leaves the argument dereferenced.
    #[inline(always)]
    pub fn candidates(&self, heap: &Heap, args: Window<Term>) -> &Candidates {
        let Some(slot) = self.argument.map(u32::from) else { return &self.for_variable };
        let Ok(argument) = heap.resolve(args.get(slot)) else { return &self.for_variable };
        args.set(slot, argument);
        if argument.is_flat(functors::CONS) {
            return &self.for_list;
        }
        &self.places.trusted(self.place_of(heap.key(argument))).1
    }
}
