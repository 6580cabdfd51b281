//! Building terms on the heap. All that is built here is flat.

use std::rc::Rc;

use super::boxed::Boxed;
use super::heap::NO_OVERRIDES;
use super::{Atom, Functor, Handle, Heap, Number, Tag, Term, functors};
use crate::trusted::Room;

/// Builds one term, with one check for room.
pub struct Builder<'heap>(Room<'heap, Term>);

impl Builder<'_> {
    #[inline(always)]
    pub fn new_var(&mut self) -> Term {
        let address = self.0.take(1);
        self.0.fill(address, Term::var(address));
        Term::var(address)
    }

    /// A flat compound, with an argument for each item.
    #[inline(always)]
    pub fn flat<T>(mut self, functor: Functor, items: &[T], mut value: impl FnMut(&mut Self, &T) -> Term) -> Term {
        let frame = self.0.take(items.len());
        for (address, item) in (frame..).zip(items) {
            let value = value(&mut self, item);
            self.0.fill(address, value);
        }
        Term::flat(functor, frame)
    }

    /// The instance of a skeleton, with a slot for each item.
    #[inline(always)]
    pub fn molecule<T>(mut self, skeleton: Term, items: &[T], value: impl FnMut(&mut Self, &T) -> Term) -> Term {
        let header = self.0.take(1);
        self.0.fill(header, NO_OVERRIDES);
        self.flat(functors::CONS, items, value);
        skeleton.at(header)
    }
}

impl Heap {
    /// For a term of so many slots, each of which may take a new variable.
    #[inline(always)]
    pub fn builder(&mut self, slots: usize) -> Builder<'_> {
        Builder(Room::new(&mut self.cells, 2 * slots + 1))
    }

    #[inline(always)]
    pub fn new_var(&mut self) -> Term {
        self.builder(0).new_var()
    }

    /// `name(args...)`. With no arguments that is `name()`; see [`Heap::callable`].
    pub fn build(&mut self, name: &str, args: &[Term]) -> Term {
        self.compound(Atom::new(name), args)
    }

    #[inline]
    pub fn compound(&mut self, name: Atom, args: &[Term]) -> Term {
        self.flat(Functor::new(name, args.len()), args)
    }

    /// `name(args...)`, or the atom if there are no arguments.
    pub fn callable(&mut self, name: Atom, args: &[Term]) -> Term {
        if args.is_empty() { Term::atom(name) } else { self.compound(name, args) }
    }

    /// A compound of a known functor; `args` has its arity.
    #[inline]
    pub fn flat(&mut self, functor: Functor, args: &[Term]) -> Term {
        debug_assert_eq!(functor.arity(), args.len());
        let frame = if args.is_empty() { 0 } else { self.cells.len() };
        self.cells.extend_from_slice(args);
        Term::flat(functor, frame)
    }

    /// A compound whose arguments are all new variables.
    pub fn most_general(&mut self, functor: Functor) -> Term {
        let arity = functor.arity();
        let first = self.cells.len();
        self.cells.extend((first..first + arity).map(Term::var));
        self.cells.extend_from_within(first..);
        Term::flat(functor, if arity == 0 { 0 } else { first + arity })
    }

    /// A new compound that differs from `compound` in argument `index`, from 0, which it must have.
    pub fn with_arg(&mut self, compound: Term, index: usize, value: Term) -> Term {
        let copy = self.flat_copy(self.deref(compound));
        self.cells[copy.address() + index] = value;
        copy
    }

    pub(super) fn flat_copy(&mut self, compound: Term) -> Term {
        let (functor, frame) = (self.functor_of(compound), self.cells.len());
        if compound.is(Tag::Flat) {
            self.cells.extend_from_within(compound.address()..compound.address() + functor.arity());
        } else {
            for index in 0..functor.arity() {
                self.cells.push(self.raw_arg(compound, index));
            }
        }
        Term::flat(functor, frame)
    }

    /// `Name/Arity`.
    pub fn indicator(&mut self, functor: Functor) -> Term {
        self.flat(functors::SLASH, &[functor.name().into(), functor.arity().into()])
    }

    /// The callable `goal` with `extra` after its arguments.
    pub fn extend_callable(&mut self, goal: Term, extra: &[Term]) -> Option<Term> {
        let name = self.callable_functor(goal)?.name();
        let args: Vec<Term> = self.args(goal).chain(extra.iter().copied()).collect();
        Some(self.callable(name, &args))
    }

    #[inline]
    pub fn integer(&mut self, value: i64) -> Term {
        Term::small_int(value).unwrap_or_else(|| self.boxed(Boxed::Big(Rc::new(value.into()))))
    }

    pub fn float(&mut self, value: f64) -> Term {
        Term::small_float(value).unwrap_or_else(|| self.boxed(Boxed::FloatBits(value.to_bits())))
    }

    pub fn number(&mut self, number: Number) -> Term {
        match number {
            Number::Int(value) => self.integer(value),
            Number::Float(value) => self.float(value),
            Number::Big(value) => self.boxed(Boxed::Big(Rc::new(value))),
            Number::Rational(value) => self.boxed(Boxed::Rational(value.into())),
        }
    }

    pub fn string(&mut self, text: &str) -> Term {
        self.boxed(Boxed::String(text.into()))
    }

    pub fn handle(&mut self, handle: Handle) -> Term {
        self.boxed(Boxed::Handle(handle))
    }

    #[inline]
    pub fn boxed(&mut self, value: Boxed) -> Term {
        let term = self.boxes.add_pinned(value, self.clock);
        let bytes = self.boxes.unpin(term);
        self.owe(bytes);
        term
    }
}
