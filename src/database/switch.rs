//! From the key of one argument to the clauses of a small static predicate that fit it.

use super::index::ANY;
use crate::term::{Heap, Term, functors};
use crate::trusted::{Trusted, Window};

/// Clause numbers below 63, a bit each.
pub type ClauseSet = u64;
/// In a set: a further look may narrow it.
pub const UNSETTLED: ClauseSet = 1 << 63;
/// A key that no term has.
const VACANT: u64 = 16;

/// A hash table with open addressing. A vacant place has the clauses for a key that none mentions.
pub struct Switch {
    argument: u32,
    /// The commonest key is not looked up.
    for_list: ClauseSet,
    shift: u32,
    places: Box<[(u64, ClauseSet)]>,
}

impl Switch {
    /// `keys` has one for each clause. `finish` may change the set of each key.
    pub fn new(argument: u8, keys: &[u64], finish: impl Fn(u64, ClauseSet) -> ClauseSet) -> Switch {
        let fitting = |key: u64| {
            let fits = |&(_, &own): &(usize, &u64)| own == key || own == ANY || key == ANY;
            (key, finish(key, keys.iter().enumerate().filter(fits).map(|(number, _)| 1 << number).sum()))
        };
        let size = (3 * keys.len() + 3).next_power_of_two();
        let (for_list, places) = (fitting(Heap::functor_key(functors::CONS)).1, vec![fitting(VACANT); size].into());
        let mut switch = Switch { argument: argument.into(), for_list, shift: 64 - size.ilog2(), places };
        for &key in keys.iter().chain(&[ANY]) {
            switch.places[switch.place_of(key)] = fitting(key);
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
    pub fn clauses_for(&self, heap: &Heap, args: Window<Term>) -> ClauseSet {
        let argument = heap.deref(args.get(self.argument));
        args.set(self.argument, argument);
        if argument.is_flat(functors::CONS) {
            return self.for_list;
        }
        self.places.trusted(self.place_of(heap.key(argument))).1
    }
}
