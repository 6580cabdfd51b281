//! A set of small numbers, one bit each.

use std::ops::Range;

pub struct Bits(Vec<u64>);

impl Bits {
    /// An empty set that can hold `0..=largest`.
    pub fn up_to(largest: usize) -> Bits {
        Bits(vec![0; largest / 64 + 1])
    }

    #[inline]
    pub fn contains(&self, member: usize) -> bool {
        self.0[member / 64] >> (member % 64) & 1 != 0
    }

    /// Returns whether the member is new.
    #[inline]
    pub fn insert(&mut self, member: usize) -> bool {
        let is_new = !self.contains(member);
        self.0[member / 64] |= 1 << (member % 64);
        is_new
    }

    pub fn insert_if_within(&mut self, member: usize) {
        self.0.get_mut(member / 64).into_iter().for_each(|word| *word |= 1 << (member % 64));
    }

    pub fn contains_any(&self, mut members: Range<usize>) -> bool {
        members.any(|member| self.contains(member))
    }

    /// The first number in `range` that is no member.
    #[inline]
    pub(super) fn first_gap(&self, range: Range<usize>) -> Option<usize> {
        let mut candidate = range.start;
        while candidate < range.end {
            let members = (self.0[candidate / 64] >> (candidate % 64)).trailing_ones() as usize;
            if members == 0 {
                return Some(candidate);
            }
            candidate += members;
        }
        None
    }

    pub(super) fn add_all(&mut self, other: &Bits) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own |= other);
    }

    /// Calls `visit` on each member, in ascending order.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(usize)) {
        for (index, &word) in self.0.iter().enumerate() {
            let mut rest = word;
            while rest != 0 {
                visit(index * 64 + rest.trailing_zeros() as usize);
                rest &= rest - 1;
            }
        }
    }
}

/// Counts the members below any number in constant time.
pub(super) struct Ranks {
    pub(super) bits: Bits,
    before: Vec<u32>,
}

impl Ranks {
    pub(super) fn new(bits: Bits) -> Ranks {
        let running = |total: &mut u32, word: &u64| Some(std::mem::replace(total, *total + word.count_ones()));
        Ranks { before: bits.0.iter().scan(0, running).collect(), bits }
    }

    #[inline]
    pub(super) fn rank(&self, number: usize) -> usize {
        let lower = self.bits.0[number / 64] & ((1 << (number % 64)) - 1);
        (self.before[number / 64] + lower.count_ones()) as usize
    }
}
