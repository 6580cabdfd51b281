//! How a dict is laid out: `'$dict'(Tag, Keys, Value1, ..., ValueN)`.
//!
//! `Keys` is one constant, shared by all dicts that have the same keys. So a dict unifies, compares,
//! copies and is asserted like any other compound.

use std::ops::Range;

use super::boxed::Boxed;
use super::{Functor, Heap, Key, Keys, Tag, Term, View, atoms};

/// The position of the first value among the arguments.
const VALUES: usize = 2;

/// A term known to be a dict.
#[derive(Clone, Copy)]
pub struct Dict(Term);

impl Dict {
    pub fn term(self) -> Term {
        self.0
    }

    pub fn tag(self, heap: &Heap) -> Term {
        heap.arg(self.0, 0)
    }

    /// In standard order.
    pub fn keys(self, heap: &Heap) -> &[Key] {
        self.key_set(heap).map_or(&[], Keys::as_slice)
    }

    #[inline]
    fn key_set(self, heap: &Heap) -> Option<&Keys> {
        if let View::Keys(keys) = heap.view(heap.raw_arg(self.0, 1)) { Some(keys) } else { None }
    }

    /// Where the key is among [`Dict::keys`].
    #[inline]
    pub fn position(self, heap: &Heap, key: Key) -> Option<usize> {
        self.key_set(heap)?.position(key)
    }

    /// Which argument of the term, from 0, holds the key's value.
    #[inline]
    pub fn argument_of(self, heap: &Heap, key: Key) -> Option<usize> {
        Some(VALUES + self.position(heap, key)?)
    }

    #[inline]
    pub fn get(self, heap: &Heap, key: Key) -> Option<Term> {
        Some(heap.arg(self.0, self.argument_of(heap, key)?))
    }

    /// The value of the key at this position, which there must be.
    pub fn value(self, heap: &Heap, position: usize) -> Term {
        heap.arg(self.0, VALUES + position)
    }

    pub fn pairs(self, heap: &Heap) -> impl DoubleEndedIterator<Item = (Key, Term)> + ExactSizeIterator + '_ {
        self.keys(heap).iter().copied().zip(heap.args(self.0).skip(VALUES))
    }

    /// A new dict with another value for a key that this one has.
    #[inline]
    pub fn replace(self, heap: &mut Heap, key: Key, value: Term) -> Option<Term> {
        Some(heap.with_arg(self.0, self.argument_of(heap, key)?, value))
    }

    /// A new dict in which `key` has `value`.
    #[inline]
    pub fn put(self, heap: &mut Heap, key: Key, value: Term) -> Term {
        self.replace(heap, key, value).unwrap_or_else(|| {
            let position = self.keys(heap).partition_point(|&own| own < key);
            self.splice(heap, position..position, &[key], &[value])
        })
    }

    /// A new dict with the same keys, whose tag and values are new variables.
    pub fn most_general(self, heap: &mut Heap) -> Term {
        let general = heap.most_general(heap.functor_of(self.0));
        heap.bind(heap.arg(general, 1), heap.arg(self.0, 1));
        general
    }

    /// A new dict that lacks the key at this position.
    pub fn without(self, heap: &mut Heap, position: usize) -> Term {
        self.splice(heap, position..position + 1, &[], &[])
    }

    fn splice(self, heap: &mut Heap, replaced: Range<usize>, keys: &[Key], values: &[Term]) -> Term {
        let Some(keys) = self.key_set(heap).map(|own| own.spliced(replaced.clone(), keys)) else { return self.0 };
        let (size, arity) = (self.keys(heap).len(), VALUES + keys.as_slice().len());
        let (header, frame) = ([self.tag(heap), heap.boxed(Boxed::Keys(keys))], heap.cells.len());
        heap.cells.extend(header);
        self.push_values(heap, 0..replaced.start);
        heap.cells.extend_from_slice(values);
        self.push_values(heap, replaced.end..size);
        Term::flat(Functor::new(atoms::DICT, arity), frame)
    }

    fn push_values(self, heap: &mut Heap, positions: Range<usize>) {
        if self.0.is(Tag::Flat) {
            let first = self.0.address() + VALUES;
            return heap.cells.extend_from_within(first + positions.start..first + positions.end);
        }
        for position in positions {
            heap.cells.push(heap.raw_arg(self.0, VALUES + position));
        }
    }

    /// A new dict with this one's tag, and the pairs of `new` in place of its own or beside them.
    pub fn merge(self, heap: &mut Heap, new: Dict) -> Term {
        let (merged, mut added) = (heap.flat_copy(self.0), Vec::new());
        for position in 0..new.keys(heap).len() {
            let (key, value) = (new.keys(heap)[position], new.value(heap, position));
            match self.argument_of(heap, key) {
                Some(argument) => heap.cells[merged.address() + argument] = value,
                None => added.push((key, value)),
            }
        }
        if added.is_empty() {
            return merged;
        }
        added.extend(Dict(merged).pairs(heap));
        heap.dict(self.tag(heap), added).unwrap_or(merged)
    }
}

impl Heap {
    #[inline]
    pub fn as_dict(&self, term: Term) -> Option<Dict> {
        let dict = Dict(self.deref(term));
        let functor = self.functor(dict.0).filter(|functor| functor.name() == atoms::DICT)?;
        let size = functor.arity().checked_sub(VALUES)?;
        (dict.key_set(self)?.as_slice().len() == size).then_some(dict)
    }

    /// A dict from pairs in any order, or the key that occurs twice.
    pub fn dict(&mut self, tag: Term, mut pairs: Vec<(Key, Term)>) -> Result<Term, Key> {
        pairs.sort_by_key(|&(key, _)| key);
        if let Some(twice) = pairs.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(twice[0].0);
        }
        let (keys, values): (Vec<Key>, Vec<Term>) = pairs.into_iter().unzip();
        let keys = self.key_set(&keys);
        Ok(self.dict_over(tag, keys, &values))
    }

    /// The constant for strictly ascending keys, which any number of dicts may share.
    pub fn key_set(&mut self, keys: &[Key]) -> Term {
        self.boxed(Boxed::Keys(Keys::new(keys)))
    }

    /// A dict from a [key set](Heap::key_set) and one value for each of its keys.
    pub fn dict_over(&mut self, tag: Term, key_set: Term, values: &[Term]) -> Term {
        let frame = self.cells.len();
        self.cells.extend([tag, key_set]);
        self.cells.extend_from_slice(values);
        Term::flat(Functor::new(atoms::DICT, VALUES + values.len()), frame)
    }
}
