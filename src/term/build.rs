//! Building terms on the heap. All that is built here is flat.

use std::rc::Rc;

use super::boxed::Boxed;
use super::heap::NO_OVERRIDES;
use super::{Atom, Functor, Handle, Heap, Number, Tag, Term, functors};
use crate::trusted::Room;

/// The room for one new variable, after the frame that is being built.
pub struct Fresh<'frame, 'heap>(&'frame mut Room<'heap, Term>);

impl Fresh<'_, '_> {
    #[inline(always)]
    pub fn var(self) -> Term {
        let address = self.0.take(1);
        self.0.fill(address, Term::var(address));
        Term::var(address)
    }
}

impl Heap {
    #[inline(always)]
    pub fn new_var(&mut self) -> Term {
        Fresh(&mut Room::new(&mut self.cells, 1)).var()
    }

    /// A compound over a new frame that has a slot for each item. `shape` is a skeleton, or a flat compound.
    #[inline(always)]
    pub fn instance<T>(&mut self, shape: Term, items: &[T], mut value: impl FnMut(Fresh, &T) -> Term) -> Term {
        let mut room = Room::new(&mut self.cells, 1 + 2 * items.len());
        let header = usize::from(shape.is(Tag::Molecule));
        let frame = room.take(header + items.len());
        if header == 1 {
            room.fill(frame, NO_OVERRIDES);
        }
        for (address, item) in (frame + header..).zip(items) {
            let value = value(Fresh(&mut room), item);
            room.fill(address, value);
        }
        shape.at(frame)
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
