//! Reading a domain: two bounds, and the holes between them.
//!
//! Holes are `[]`, or a bit set `[](Base, Word, ...)`, or for a wide domain `[]([], Count, From, To, ...)`, its
//! ranges in order. Either may reach beyond the bounds, which are always members.

use super::variable::{HOLES, MAX, MIN, cell, integer_at, record};
use crate::engine::{Exception, Formal};
use crate::term::{Attribute, Heap, Term, View};

/// A finite bound fits a cell. A variable takes values beyond these only on a side that has no bound.
pub const LARGEST: i64 = (1 << 60) - 1;
pub const SMALLEST: i64 = -1 << 60;
/// Small enough for a few to be added up.
pub const INFINITY: i64 = 1 << 61;

const WORD: i64 = 32;
/// A domain whose bounds are further apart keeps ranges and not bits.
const WIDEST_BIT_SET: i64 = 1 << 14;

/// From and to, both included.
pub type Range = (i64, i64);

#[derive(Clone, Copy)]
pub struct Domain {
    pub min: i64,
    pub max: i64,
    holes: Term,
}

/// The nearest number that a bound can be computed with.
#[inline]
pub fn saturated(value: i128) -> i64 {
    value.clamp((-INFINITY).into(), INFINITY.into()) as i64
}

impl Domain {
    /// Of a dereferenced integer or variable with a domain. Of a big integer only the side that it is on is known.
    #[inline(always)]
    pub fn of(heap: &Heap, term: Term) -> Domain {
        if term.is_var() {
            return Domain::in_traits(heap, heap.attribute(term, Attribute::Copied));
        }
        let (min, max) = term.as_int().map_or_else(|| side_of_big(heap, term), |value| (value, value));
        Domain { min, max, holes: Term::NIL }
    }

    #[inline(always)]
    pub fn in_traits(heap: &Heap, traits: Term) -> Domain {
        let holes = heap.field(traits, HOLES);
        let (min, max) = (heap.field(traits, MIN).as_int(), heap.field(traits, MAX).as_int());
        Domain { min: min.unwrap_or(-INFINITY), max: max.unwrap_or(INFINITY), holes }
    }

    pub fn is_finite(self) -> bool {
        self.min > -INFINITY && self.max < INFINITY
    }

    #[inline]
    pub fn is_interval(self) -> bool {
        self.holes == Term::NIL
    }

    /// The bit set's field and bit for a value within the bounds, if the holes are a bit set.
    #[inline(always)]
    pub fn bit_of(self, heap: &Heap, value: i64) -> Option<(Term, usize, u32)> {
        let offset = (value - (!self.is_interval()).then(|| heap.field(self.holes, 0))?.as_int()?) as u64;
        Some((self.holes, 1 + (offset / WORD as u64) as usize, (offset % WORD as u64) as u32))
    }

    #[inline]
    pub fn contains(self, heap: &Heap, value: i64) -> bool {
        (self.min..=self.max).contains(&value)
            && match self.bit_of(heap, value) {
                Some((bits, index, bit)) => integer_at(heap, bits, index) >> bit & 1 != 0,
                None => self.is_interval() || self.range_near(heap, value).1.0 <= value,
            }
    }

    /// The least member that is at least `value`, which is within the bounds.
    #[inline]
    pub fn at_least(self, heap: &Heap, value: i64) -> i64 {
        match self.bit_of(heap, value) {
            _ if self.is_interval() => value,
            Some(_) => self.next_bit(heap, value, 0),
            None => self.range_near(heap, value).1.0.max(value),
        }
    }

    /// The greatest member that is at most `value`, which is within the bounds.
    #[inline]
    pub fn at_most(self, heap: &Heap, mut value: i64) -> i64 {
        while let Some((bits, index, bit)) = self.bit_of(heap, value) {
            match (integer_at(heap, bits, index) as u32) << (31 - bit) {
                0 => value -= i64::from(bit) + 1,
                word => return value - i64::from(word.leading_zeros()),
            }
        }
        if self.contains(heap, value) { value } else { self.range_at(heap, self.range_near(heap, value).0 - 1).1 }
    }

    /// The first number from `value` on whose bit, flipped by `flip`, is set; at most one past the greatest member.
    #[inline]
    fn next_bit(self, heap: &Heap, mut value: i64, flip: u32) -> i64 {
        while let Some((bits, index, bit)) = self.bit_of(heap, value).filter(|_| value <= self.max) {
            match (integer_at(heap, bits, index) as u32 ^ flip) >> bit {
                0 => value += WORD - i64::from(bit),
                word => return (value + i64::from(word.trailing_zeros())).min(self.max + 1),
            }
        }
        self.max + 1
    }

    fn range_at(self, heap: &Heap, position: usize) -> Range {
        let end = |index: usize| heap.field(self.holes, 2 + 2 * position + index).as_int();
        (end(0).unwrap_or(-INFINITY), end(1).unwrap_or(INFINITY))
    }

    /// Of a wide domain, the first range that does not end before `value`, and its position.
    fn range_near(self, heap: &Heap, value: i64) -> (usize, Range) {
        let (mut low, mut high) = (0, integer_at(heap, self.holes, 1) as usize - 1);
        while low < high {
            let middle = low.midpoint(high);
            if self.range_at(heap, middle).1 < value { low = middle + 1 } else { high = middle }
        }
        (low, self.range_at(heap, low))
    }

    /// The runs of members, in order.
    pub fn ranges(self, heap: &Heap) -> impl Iterator<Item = Range> + '_ {
        let run_from = move |from: i64| match self.bit_of(heap, from) {
            _ if self.is_interval() => (from, self.max),
            Some(_) => (from, self.next_bit(heap, from, u32::MAX) - 1),
            None => (from, self.range_near(heap, from).1.1.min(self.max)),
        };
        let next = move |&(_, to): &Range| (to < self.max).then(|| run_from(self.at_least(heap, to + 1)));
        std::iter::successors(Some(run_from(self.min)), next)
    }

    pub fn values(self, heap: &Heap) -> impl Iterator<Item = i64> + '_ {
        self.ranges(heap).flat_map(|(from, to)| from..=to)
    }

    /// How many members it has; at least [`INFINITY`] less [`LARGEST`] if there is no end to them.
    #[inline]
    pub fn size(self, heap: &Heap) -> i64 {
        if self.is_interval() {
            return self.max - self.min + 1;
        }
        let (Some((bits, first, low)), Some((_, last, high))) =
            (self.bit_of(heap, self.min), self.bit_of(heap, self.max))
        else {
            return self.ranges(heap).map(|(from, to)| to - from + 1).sum();
        };
        let word = |index| integer_at(heap, bits, index) as u32;
        let outside = (word(first) & !(u32::MAX << low)).count_ones() + (word(last) >> high >> 1).count_ones();
        ((first..=last).map(|index| word(index).count_ones()).sum::<u32>() - outside).into()
    }
}

#[cold]
fn side_of_big(heap: &Heap, term: Term) -> Range {
    match heap.view(term) {
        View::Big(value) if *value < 0.into() => (-INFINITY, SMALLEST),
        _ => (LARGEST, INFINITY),
    }
}

/// The holes of a domain that has these ranges, which are in order and apart.
pub fn holes_between(heap: &mut Heap, ranges: &[Range]) -> Term {
    let [(min, _), .., (_, max)] = *ranges else { return Term::NIL };
    if max - min > WIDEST_BIT_SET {
        let ends = ranges.iter().flat_map(|&(from, to)| [cell(from), cell(to)]);
        return record(heap, &[Term::NIL, ranges.len().into()].into_iter().chain(ends).collect::<Vec<Term>>());
    }
    let mut words = vec![0; ((max - min) / WORD + 1) as usize];
    for &(from, to) in ranges {
        let (from, to) = (from - min, to - min);
        for index in from / WORD..=to / WORD {
            let (low, high) = ((from - index * WORD).max(0), (to - index * WORD).min(WORD - 1));
            words[index as usize] |= (2 << high) - (1 << low);
        }
    }
    record(heap, &[min].into_iter().chain(words).map(cell).collect::<Vec<Term>>())
}

/// The same numbers as ranges that are in order and apart.
pub fn normalised(mut ranges: Vec<Range>) -> Vec<Range> {
    ranges.retain(|(from, to)| from <= to);
    ranges.sort_unstable();
    ranges.dedup_by(|next, kept| {
        let touches = next.0 <= kept.1 + 1;
        kept.1 = if touches { kept.1.max(next.1) } else { kept.1 };
        touches
    });
    ranges
}

pub fn intersection(left: impl Iterator<Item = Range>, mut right: &[Range]) -> Vec<Range> {
    let mut common = Vec::new();
    for (from, to) in left {
        right = &right[right.partition_point(|other| other.1 < from)..];
        common.extend(right.iter().take_while(|other| other.0 <= to).map(|other| (other.0.max(from), other.1.min(to))));
    }
    common
}

pub fn complement(ranges: &[Range]) -> Vec<Range> {
    let starts = std::iter::once(-INFINITY).chain(ranges.iter().map(|range| range.1 + 1));
    let ends = ranges.iter().map(|range| range.0 - 1).chain([INFINITY]);
    starts.zip(ends).filter(|(from, to)| from <= to).collect()
}

pub fn too_large() -> Exception {
    Exception::from(Formal::Representation("max_integer"))
        .note("the ends of a domain, and the values in a global constraint, lie between -2^60 and 2^60")
}
