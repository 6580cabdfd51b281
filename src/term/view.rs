//! Reading terms. Each method dereferences the term that it is given, and those that it returns.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::boxed::Boxed;
use super::{Atom, Functor, Handle, Heap, Keys, Number, Tag, Term, Text};
use crate::trusted::{Trusted, rarely};

/// What a term is, one level deep.
#[derive(Clone, Copy)]
pub enum View<'heap> {
    Var,
    Int(i64),
    /// An integer that does not fit a cell; it may still fit an `i64`.
    Big(&'heap IBig),
    Rational(&'heap RBig),
    Float(f64),
    /// It may be a passing one: to keep it, use [`Term::as_atom`].
    Atom(Atom),
    String(&'heap Text),
    Handle(&'heap Handle),
    /// Only ever the second argument of a dict.
    Keys(&'heap Keys),
    Compound(Functor),
}

impl Heap {
    #[inline(always)]
    pub fn deref(&self, term: Term) -> Term {
        self.resolve(term).unwrap_or_else(|var| var)
    }

    /// The same, with an unbound variable for the error, which spares a second test.
    #[inline(always)]
    pub fn resolve(&self, mut term: Term) -> Result<Term, Term> {
        if !term.is_var() {
            return Ok(term);
        }
        loop {
            let value = *self.cells.trusted(term.address());
            if !value.is_var() {
                return Ok(value);
            } else if value == term {
                return Err(term);
            }
            rarely();
            term = value;
        }
    }

    #[inline]
    pub fn view(&self, term: Term) -> View<'_> {
        let term = self.deref(term);
        match term.tag() {
            Tag::Var | Tag::Slot => View::Var,
            Tag::Int => View::Int(term.as_int().unwrap_or_default()),
            Tag::Float => View::Float(term.as_small_float().unwrap_or_default()),
            Tag::Atom => View::Atom(Atom(term.index())),
            Tag::Molecule | Tag::Flat => View::Compound(self.functor_of(term)),
            Tag::Boxed => match self.boxes.get(term) {
                Boxed::FloatBits(bits) => View::Float(f64::from_bits(*bits)),
                Boxed::Big(value) => View::Big(value),
                Boxed::Rational(value) => View::Rational(value),
                Boxed::String(text) => View::String(text),
                Boxed::Handle(handle) => View::Handle(handle),
                Boxed::Keys(keys) => View::Keys(keys),
            },
        }
    }

    /// The functor of a compound.
    #[inline]
    pub fn functor(&self, term: Term) -> Option<Functor> {
        let term = self.deref(term);
        term.is_compound().then(|| self.functor_of(term))
    }

    /// The functor of a compound, or `name/0` for an atom.
    #[inline]
    pub fn callable_functor(&self, term: Term) -> Option<Functor> {
        let term = self.deref(term);
        self.functor(term).or_else(|| term.as_atom().map(|name| Functor::new(name, 0)))
    }

    /// The name and arity of an atom or compound, for `match`.
    pub fn shape(&self, term: Term) -> Option<(&'static str, usize)> {
        self.callable_functor(term).map(Functor::shape)
    }

    /// Argument `index`, from 0, of a compound that has it.
    #[inline(never)]
    pub fn arg(&self, compound: Term, index: usize) -> Term {
        self.deref(self.raw_arg(self.deref(compound), index))
    }

    /// The arguments of a compound; none for any other term.
    pub fn args(&self, term: Term) -> impl DoubleEndedIterator<Item = Term> + ExactSizeIterator + '_ {
        let term = self.deref(term);
        (0..self.functor(term).map_or(0, Functor::arity)).map(move |index| self.arg(term, index))
    }

    /// The arguments, if the term has this functor.
    #[inline]
    pub fn unpack<const ARITY: usize>(&self, term: Term, functor: Functor) -> Option<[Term; ARITY]> {
        debug_assert_eq!(functor.arity(), ARITY);
        let term = self.deref(term);
        self.has_functor(term, functor).then(|| std::array::from_fn(|index| self.arg(term, index)))
    }

    /// The arguments, if the term is `name(...)` with that many.
    pub fn parts<const ARITY: usize>(&self, term: Term, name: &str) -> Option<[Term; ARITY]> {
        let functor = self.functor(term).filter(|functor| functor.shape() == (name, ARITY))?;
        self.unpack(term, functor)
    }

    /// What a constant holds that is too large for a cell.
    pub fn unboxed(&self, term: Term) -> Option<&Boxed> {
        let term = self.deref(term);
        term.is(Tag::Boxed).then(|| self.boxes.get(term))
    }

    pub fn as_number(&self, term: Term) -> Option<Number> {
        match self.view(term) {
            View::Int(value) => Some(Number::Int(value)),
            View::Float(value) => Some(Number::Float(value)),
            View::Big(value) => Some(Number::from(value.clone())),
            View::Rational(value) => Some(Number::from(value.clone())),
            _ => None,
        }
    }

    #[inline]
    pub fn as_string(&self, term: Term) -> Option<&Text> {
        if let Some(Boxed::String(text)) = self.unboxed(term) { Some(text) } else { None }
    }

    /// The characters of an atom or string.
    pub fn as_text(&self, term: Term) -> Option<&str> {
        match self.view(term) {
            View::Atom(atom) => Some(atom.name()),
            View::String(text) => Some(text),
            _ => None,
        }
    }
}
