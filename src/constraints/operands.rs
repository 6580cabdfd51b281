//! Reading the arguments of constraints: collections, integers and domains.

use super::domain::{INFINITY, LARGEST, Range, SMALLEST, normalised, too_large};
use super::variable::with_domain;
use super::work::Work;
use crate::engine::Exception;
use crate::error_number::ErrorNumber;
use crate::term::{Number, Term, View, atoms, functors};

/// After so many steps over one term, it is worth asking whether it is cyclic.
pub const MANY_STEPS: usize = 1 << 16;

/// Whose spelling and strength of reasoning a constraint has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flavour {
    Ic,
    Clpfd,
}

pub fn reals_left_out() -> Exception {
    Exception::existence("feature", Term::named("real_variables"))
        .numbered(ErrorNumber::UNIMPLEMENTED)
        .note("reclipse leaves out variables that range over the reals on purpose")
        .help("give each variable an integer domain first, as in `X :: 0..100`, or use the # constraints")
}

impl Work<'_> {
    /// To be called at each step of a walk over `term`.
    #[inline]
    pub fn check_walk(&self, term: Term, steps: &mut usize) -> Result<(), Exception> {
        *steps += 1;
        if *steps == MANY_STEPS && !self.machine.heap.is_acyclic(term) {
            return Err(Exception::expected("acyclic_term", term));
        }
        if steps.is_multiple_of(MANY_STEPS) {
            self.machine.check_interrupt()?;
            self.machine.reserve_cells(*steps, 4)?;
        }
        Ok(())
    }

    /// The leaves of nested lists, arrays and slices. Any other term is a collection of itself.
    pub fn leaves(&mut self, collection: Term) -> Result<Vec<Term>, Exception> {
        let (mut leaves, mut pending, mut steps) = (Vec::new(), vec![collection], 0);
        while let Some(term) = pending.pop() {
            self.check_walk(collection, &mut steps)?;
            let (term, heap) = (self.machine.heap.deref(term), &self.machine.heap);
            match heap.callable_functor(term) {
                Some(functors::CONS) => pending.extend(self.machine.expect_list(term)?.into_iter().rev()),
                Some(functors::SUBSCRIPT) => {
                    let (array, indices) = (heap.arg(term, 0), heap.arg(term, 1));
                    pending.push(self.machine.subscript(array, indices, self.module)?);
                }
                Some(functor) if functor.name() == atoms::NIL => pending.extend(heap.args(term).rev()),
                Some(functor) if matches!(functor.shape(), ("flatten", 1 | 2) | ("concat", 1)) => {
                    pending.extend(heap.args(term).last());
                }
                _ => leaves.push(term),
            }
        }
        Ok(leaves)
    }

    /// The same, where a variable or a number is a mistake.
    pub fn collection(&mut self, collection: Term) -> Result<Vec<Term>, Exception> {
        let leaves = self.leaves(collection)?;
        let collection = self.machine.heap.deref(collection);
        if leaves == [collection] { Err(Exception::expected("list", collection)) } else { Ok(leaves) }
    }

    /// An integer, or a variable that from now on has a domain.
    pub fn integer_or_variable(&mut self, term: Term) -> Result<Term, Exception> {
        match self.machine.heap.view(term) {
            View::Var | View::Int(_) | View::Big(_) => Ok(with_domain(&mut self.machine.heap, term)),
            _ => Err(Exception::expected("integer", self.machine.heap.deref(term))),
        }
    }

    /// `1..5`, `[1, 3..5]` or `1 \/ 3..5`, as ranges that are in order and apart.
    pub fn ranges(&mut self, domain: Term, flavour: Flavour) -> Result<Vec<Range>, Exception> {
        let (mut ranges, mut pending, mut steps) = (Vec::new(), self.leaves(domain)?, 0);
        while let Some(part) = pending.pop() {
            self.check_walk(domain, &mut steps)?;
            match self.machine.heap.parts::<2>(part, "\\/").filter(|_| flavour == Flavour::Clpfd) {
                Some(sides) => pending.extend(sides),
                None => {
                    let [from, to] = self.machine.heap.parts(part, "..").unwrap_or([part; 2]);
                    ranges.push((self.end_of_range(from, flavour)?, self.end_of_range(to, flavour)?));
                }
            }
        }
        ranges.retain(|&(from, to)| from < INFINITY && to > -INFINITY);
        Ok(normalised(ranges))
    }

    fn end_of_range(&mut self, end: Term, flavour: Flavour) -> Result<i64, Exception> {
        match self.machine.heap.shape(end).filter(|_| flavour == Flavour::Clpfd) {
            Some(("inf", 0)) => return Ok(-INFINITY),
            Some(("sup", 0)) => return Ok(INFINITY),
            _ => {}
        }
        match self.machine.evaluate(end, self.module)? {
            Number::Int(value @ SMALLEST..=LARGEST) => Ok(value),
            Number::Int(_) | Number::Big(_) => Err(too_large()),
            Number::Float(value) if value.is_infinite() => Ok(value.signum() as i64 * INFINITY),
            _ => Err(reals_left_out()),
        }
    }
}
