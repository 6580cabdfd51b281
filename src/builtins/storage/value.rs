//! The content of one place in an array, a shelf or a store.

use std::rc::Rc;

use dashu_int::IBig;

use crate::engine::{Exception, Formal};
use crate::term::{Heap, Number, Stored, Tag, Term};

#[derive(Clone, Default)]
pub(super) enum Value {
    #[default]
    Unbound,
    /// An atom or a small number, which needs no copy.
    Immediate(Term),
    Copy(Rc<Stored>),
}

impl Value {
    #[inline]
    pub fn of(heap: &mut Heap, term: Term) -> Value {
        match term.tag() {
            Tag::Int | Tag::Float | Tag::Atom => Value::Immediate(term.lasting()),
            Tag::Var if !term.is_marked() => Value::Unbound,
            _ => Value::Copy(Rc::new(heap.store(term))),
        }
    }

    #[inline]
    pub fn load(&self, heap: &mut Heap) -> Term {
        match self {
            Value::Unbound => heap.new_var(),
            Value::Immediate(term) => *term,
            Value::Copy(stored) => heap.load(stored),
        }
    }

    /// Adds `step` to an integer, and returns the sum.
    #[inline]
    pub fn add(&mut self, heap: &mut Heap, step: i64) -> Result<Term, Exception> {
        let before = self.load(heap);
        let after = match before.as_int() {
            Some(small) => heap.integer(small + step),
            None => match heap.as_number(before) {
                Some(Number::Int(wide)) => heap.number(Number::from(IBig::from(wide) + step)),
                Some(Number::Big(big)) => heap.number(Number::from(big + step)),
                _ => return Err(Formal::Type("integer", before).into()),
            },
        };
        *self = Value::of(heap, after);
        Ok(after)
    }

    /// Takes the value `new` if the present one is identical to `old`.
    pub fn test_and_set(&mut self, heap: &mut Heap, old: Term, new: Value) -> bool {
        let present = self.load(heap);
        let is_expected = heap.are_identical(present, old);
        if is_expected {
            *self = new;
        }
        is_expected
    }
}
