//! Making a domain smaller, and waking those that watch it. A domain of one value is a binding.
//!
//! Each term that is given here is an integer or a variable with a domain.

use super::domain::{Domain, INFINITY, LARGEST, Range, SMALLEST, holes_between, intersection, too_large};
use super::store::{Failed, Narrowed, Store};
use super::variable::{EVENTS, Event, HOLES, MAX, MIN, cell, integer_at};
use crate::term::{Attribute, Term};

impl Store<'_> {
    #[inline(always)]
    pub fn domain(&self, term: Term) -> Domain {
        Domain::of(self.heap, self.heap.deref(term))
    }

    #[inline(always)]
    pub fn bounds(&self, term: Term) -> Range {
        let Domain { min, max, .. } = self.domain(term);
        (min, max)
    }

    #[inline(always)]
    pub fn value(&self, term: Term) -> Option<i64> {
        self.heap.deref(term).as_int()
    }

    #[inline]
    pub fn allows(&self, term: Term, value: i64) -> bool {
        self.domain(term).contains(self.heap, value)
    }

    #[inline]
    pub fn at_least(&mut self, term: Term, min: i64) -> Narrowed {
        self.restrict(term, min, INFINITY)
    }

    #[inline]
    pub fn at_most(&mut self, term: Term, max: i64) -> Narrowed {
        self.restrict(term, -INFINITY, max)
    }

    #[inline]
    pub fn fix(&mut self, term: Term, value: i64) -> Narrowed {
        self.restrict(term, value, value)
    }

    /// A bound that does not fit a cell is weakened until it does, so the caller must go on watching.
    #[inline]
    pub fn restrict(&mut self, term: Term, min: i64, max: i64) -> Narrowed {
        let term = self.heap.deref(term);
        let old = Domain::of(self.heap, term);
        if min <= old.min && max >= old.max { Ok(()) } else { self.move_bounds(term, old, min, max) }
    }

    fn move_bounds(&mut self, term: Term, old: Domain, min: i64, max: i64) -> Narrowed {
        let (min, max) = (min.max(old.min).min(INFINITY), max.min(old.max).max(-INFINITY));
        if min > max {
            return Err(Failed);
        }
        if !term.is_var() {
            return Ok(());
        }
        let min = if min == old.min || min < SMALLEST { old.min } else { old.at_least(self.heap, min.min(LARGEST)) };
        let max = if max == old.max || max > LARGEST { old.max } else { old.at_most(self.heap, max.max(SMALLEST)) };
        self.set_bounds(term, old, min, max)
    }

    #[inline]
    fn set_bounds(&mut self, var: Term, old: Domain, min: i64, max: i64) -> Narrowed {
        let (traits, waits) =
            (self.heap.attribute(var, Attribute::Copied), self.heap.attribute(var, Attribute::Private));
        if min > max {
            return Err(Failed);
        }
        if min == max {
            self.heap.bind_quietly(var, cell(min));
            self.announce(cell(min), traits, waits, &EVENTS);
            return Ok(());
        }
        let is_heard = waits != Term::NIL && (min > -INFINITY && max < INFINITY || self.has_patience());
        for (bound, former, field, event) in [(min, old.min, MIN, Event::Min), (max, old.max, MAX, Event::Max)] {
            if bound != former {
                self.heap.set_field(traits, field, cell(bound));
                if is_heard {
                    self.notify(waits, event);
                }
            }
        }
        if is_heard && (min, max) != (old.min, old.max) {
            self.notify(waits, Event::Bounds);
            self.notify(waits, Event::Constrained);
        }
        Ok(())
    }

    #[cold]
    pub fn has_patience(&mut self) -> bool {
        self.queue.patience = self.queue.patience.saturating_sub(1);
        self.queue.patience > 0
    }

    /// The value fits a cell, or the domain is finite.
    #[inline]
    pub fn exclude(&mut self, term: Term, value: i64) -> Narrowed {
        let term = self.heap.deref(term);
        if !term.is_var() {
            return if term.as_int() == Some(value) { Err(Failed) } else { Ok(()) };
        }
        let old = Domain::of(self.heap, term);
        if !old.contains(self.heap, value) { Ok(()) } else { self.remove_member(term, old, value) }
    }

    fn remove_member(&mut self, var: Term, old: Domain, value: i64) -> Narrowed {
        if value == old.min || value == old.max {
            return self.move_bounds(
                var,
                old,
                old.min + i64::from(value == old.min),
                old.max - i64::from(value == old.max),
            );
        }
        let Some((bits, index, bit)) = old.bit_of(self.heap, value) else {
            return self.intersect(var, &[(-INFINITY, value - 1), (value + 1, INFINITY)]);
        };
        self.heap.set_field(bits, index, cell(integer_at(self.heap, bits, index) & !(1 << bit)));
        self.notify_hole(var);
        Ok(())
    }

    #[inline]
    fn notify_hole(&mut self, var: Term) {
        let waits = self.heap.attribute(var, Attribute::Private);
        if waits != Term::NIL {
            self.notify(waits, Event::Hole);
            self.notify(waits, Event::Constrained);
        }
    }

    /// The ranges are in order and apart.
    pub fn intersect(&mut self, term: Term, ranges: &[Range]) -> Narrowed {
        let term = self.heap.deref(term);
        let old = Domain::of(self.heap, term);
        let common = intersection(old.ranges(self.heap), ranges);
        let (Some(&(min, _)), Some(&(_, max))) = (common.first(), common.last()) else { return Err(Failed) };
        if term.is_var() && intersection(old.ranges(self.heap), &[(min, max)]) != common {
            let fits = |bound: i64| bound.abs() == INFINITY || (SMALLEST..=LARGEST).contains(&bound);
            if !common.iter().all(|&(from, to)| fits(from) && fits(to)) {
                return Err(self.raise(too_large()));
            }
            let holes = holes_between(self.heap, &common);
            self.heap.set_field(self.heap.attribute(term, Attribute::Copied), HOLES, holes);
            self.notify_hole(term);
            return self.set_bounds(term, old, min, max);
        }
        self.restrict(term, min, max)
    }
}
