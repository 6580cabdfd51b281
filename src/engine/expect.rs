//! Typed access to a built-in's arguments, which raises errors 4, 5 and 6 alike for all of them.

use super::{Exception, Formal, Machine};
use crate::database::Module;
use crate::term::{Atom, Functor, ListEnd, Number, Term, Text, View, functors};

impl Machine {
    /// An instantiation fault if `found` is unbound, and else a type error.
    #[cold]
    pub fn wrong_type(&self, kind: &'static str, found: Term) -> Exception {
        Exception::expected(kind, self.heap.deref(found))
    }

    #[inline]
    pub fn expect_atom(&self, term: Term) -> Result<Atom, Exception> {
        self.heap.deref(term).as_atom().ok_or_else(|| self.wrong_type("atom", term))
    }

    pub fn expect_string(&self, term: Term) -> Result<&Text, Exception> {
        self.heap.as_string(term).ok_or_else(|| self.wrong_type("string", term))
    }

    /// An atom or a string.
    pub fn expect_text(&self, term: Term) -> Result<&str, Exception> {
        self.heap.as_text(term).ok_or_else(|| self.wrong_type("text", term))
    }

    pub fn expect_number(&self, term: Term) -> Result<Number, Exception> {
        self.heap.as_number(term).ok_or_else(|| self.wrong_type("number", term))
    }

    /// An integer that fits 64 bits.
    #[inline]
    pub fn expect_integer(&self, term: Term) -> Result<i64, Exception> {
        match self.heap.view(term) {
            View::Int(value) => Ok(value),
            View::Big(value) => i64::try_from(value).map_err(|_| Formal::Representation("max_integer").into()),
            _ => Err(self.wrong_type("integer", term)),
        }
    }

    /// An integer that is not negative. One too large for memory comes out as `usize::MAX`.
    pub fn expect_count(&self, term: Term) -> Result<usize, Exception> {
        match self.heap.as_number(term).filter(Number::is_integer) {
            Some(number) if number.is_negative() => Err(Exception::domain("not_less_than_zero", term)),
            Some(Number::Int(value)) => Ok(usize::try_from(value).unwrap_or(usize::MAX)),
            Some(_) => Ok(usize::MAX),
            None => Err(self.wrong_type("integer", term)),
        }
    }

    #[inline]
    pub fn expect_compound(&self, term: Term) -> Result<Functor, Exception> {
        self.heap.functor(term).ok_or_else(|| self.wrong_type("compound", term))
    }

    #[inline]
    pub fn expect_callable(&self, term: Term) -> Result<Functor, Exception> {
        self.heap.callable_functor(term).ok_or_else(|| self.wrong_type("callable", term))
    }

    /// The elements of a proper list.
    pub fn expect_list(&self, list: Term) -> Result<Vec<Term>, Exception> {
        let mut items = Vec::new();
        match self.heap.walk_list(list, |item| items.push(item)) {
            ListEnd::Nil => Ok(items),
            ListEnd::Var(_) => Err(Exception::instantiation()),
            ListEnd::Improper => Err(self.wrong_type("list", list)),
        }
    }

    /// For an output: a list, a variable, or a list that ends in one.
    pub fn expect_partial_list(&self, list: Term) -> Result<(), Exception> {
        if self.heap.walk_list(list, |_| {}) == ListEnd::Improper { Err(self.wrong_type("list", list)) } else { Ok(()) }
    }

    /// `Name/Arity`.
    pub fn expect_indicator(&self, term: Term) -> Result<Functor, Exception> {
        let [name, arity] =
            self.heap.unpack(term, functors::SLASH).ok_or_else(|| self.wrong_type("predicate_indicator", term))?;
        if name.is_var() || arity.is_var() {
            return Err(Exception::instantiation());
        }
        match (self.expect_atom(name)?, self.expect_count(arity)?) {
            (_, arity) if arity > crate::database::MAX_ARITY => Err(crate::database::Flaw::TooManyArguments.into()),
            (name, arity) => Ok(Functor::new(name, arity)),
        }
    }

    /// A module that exists.
    #[inline]
    pub fn expect_module(&self, term: Term) -> Result<Module, Exception> {
        let module = Module(self.expect_atom(term)?);
        if self.database.has_module(module) {
            return Ok(module);
        }
        let meant = self.database.unalias(module);
        if meant != module && self.database.has_module(meant) {
            return Ok(meant);
        }
        let names = self.database.modules().map(|known| known.0.name());
        Err(Exception::existence("module", module.into()).did_you_mean(module.0.name(), names))
    }
}
