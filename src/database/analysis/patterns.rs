//! The patterns that match and build the terms written in a clause.

use super::{Analysis, Flaw};
use crate::database::code::{Argument, Goal, Leaf, LeafKind, Pattern, Shared, Slot};
use crate::term::Term;

/// Deeper or later subterms are matched by building them and unifying.
const DEEPEST: usize = 6;
const MOST_NODES: usize = 64;
/// Each level of a pattern has a skeleton of its own, which a large term cannot afford.
const LARGEST_MATCHED_BYTES: usize = 4096;
/// A term with more constants than this shares them, even if it has no nested term.
const MOST_FLAT_CONSTANTS: usize = 4;

impl Analysis<'_> {
    /// Of a variable or a constant.
    pub(super) fn leaf(&mut self, term: Term) -> Leaf {
        if term.is_var() {
            self.variables.leaf(term)
        } else {
            Leaf::new(LeafKind::Constant(self.heap.pin(term, &mut self.constants)))
        }
    }

    /// A leaf that is ready to read. Anything else is built into a slot first.
    pub(super) fn operand(&mut self, term: Term) -> Result<Leaf, Flaw> {
        if term.has_frame() || self.variables.is_unset(term) {
            return Ok(Leaf::new(LeafKind::Later(self.slot_holding(term)?)));
        }
        Ok(self.leaf(term))
    }

    pub(super) fn slot_holding(&mut self, term: Term) -> Result<Slot, Flaw> {
        if let Some(slot) = self.variables.slot_if_set(term) {
            return Ok(slot);
        }
        let (slot, pattern) = (self.variables.new_slot(), self.builder(term)?);
        self.goals.push(Goal::Set(Argument { slot, pattern }));
        Ok(slot)
    }

    /// A pattern that is only ever built.
    pub(super) fn builder(&mut self, term: Term) -> Result<Pattern, Flaw> {
        self.pattern(term, 0)
    }

    pub(super) fn matcher(&mut self, term: Term) -> Result<Pattern, Flaw> {
        self.budget = MOST_NODES;
        self.pattern(term, DEEPEST)
    }

    fn pattern(&mut self, term: Term, depth: usize) -> Result<Pattern, Flaw> {
        let Some(functor) = self.heap.functor(term).filter(|_| term.has_frame()) else {
            return Ok(Pattern::leaf(self.leaf(term)));
        };
        let is_flat = self.heap.args(term).all(|arg| !arg.has_frame())
            && self.heap.args(term).filter(|arg| !arg.is_var()).count() <= MOST_FLAT_CONSTANTS;
        if is_flat {
            let leaves: Vec<Leaf> = (0..functor.arity()).map(|index| self.leaf(self.heap.arg(term, index))).collect();
            return Ok(Pattern::flat(functor, &leaves));
        }
        if let Some([item, rest]) = self.heap.uncons(term)
            && self.heap.args(rest).all(|arg| !arg.has_frame())
            && self.heap.args(item).all(|arg| !arg.has_frame())
            && !self.heap.is_ground(term)
        {
            return Ok(Pattern::List(Box::new([self.pattern(item, depth)?, self.pattern(rest, depth)?])));
        }
        let bytes_before = self.constants.bytes();
        let (skeleton, variables) = self.heap.make_skeleton(term, &mut self.constants).ok_or(Flaw::TooLarge)?;
        if variables.is_empty() {
            return Ok(Pattern::Ground(skeleton));
        }
        let mut args = None;
        let is_small = self.constants.bytes() - bytes_before <= LARGEST_MATCHED_BYTES;
        if depth > 0 && is_small && functor.arity() <= self.budget {
            // Either the arguments are matched or the whole is built, so both start from the same state.
            self.budget -= functor.arity();
            let before = self.variables.checkpoint();
            let patterns = (0..functor.arity()).map(|index| self.pattern(self.heap.arg(term, index), depth - 1));
            args = Some(patterns.collect::<Result<_, Flaw>>()?);
            self.variables.unset_since(before);
        }
        let slots = variables.into_iter().map(|var| self.variables.leaf(var)).collect();
        Ok(Pattern::Shared(Box::new(Shared { functor, skeleton, slots, args })))
    }
}
