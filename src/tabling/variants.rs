//! Terms spelt out as tokens, so that two terms are variants if their spellings are equal.
//!
//! A token is a cell that points nowhere: a constant, a functor, a variable's number, or the hash of a box.
//! Each functor precedes its arguments, and these come last to first.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::term::{Boxed, Functor, Heap, Tag, Term};

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Variant {
    tokens: Vec<Term>,
    /// What the tokens of boxes stand for, in their order.
    boxes: Vec<Boxed>,
}

impl Variant {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.tokens[..]) + self.boxes.iter().map(Boxed::bytes).sum::<usize>()
    }

    /// Pushes copies of the terms that it spells.
    pub fn build(&self, heap: &mut Heap, terms: &mut Vec<Term>) {
        build(&self.tokens, &self.boxes, heap, terms);
    }
}

/// Spells terms, in buffers that it keeps for the next.
#[derive(Default)]
pub struct Speller {
    pub variant: Variant,
    /// Of the latest terms, each at its number.
    pub variables: Vec<Term>,
    numbers: FxHashMap<Term, u32>,
    pending: Vec<Term>,
}

impl Speller {
    /// Spells the arguments of `tuple`, unless they take more than `most` tokens.
    pub fn spell(&mut self, heap: &Heap, tuple: Term, most: usize) -> bool {
        let Speller { variant: Variant { tokens, boxes }, variables, numbers, pending } = self;
        tokens.clear();
        boxes.clear();
        pending.clear();
        variables.drain(..).for_each(|variable| _ = numbers.remove(&variable));
        push_arguments(heap, tuple, pending);
        while let Some(term) = pending.pop().map(|term| heap.deref(term)) {
            if tokens.len() + pending.len() >= most {
                return false;
            }
            tokens.push(if term.is_var() {
                let number = *numbers.entry(term).or_insert_with(|| {
                    variables.push(term);
                    variables.len() as u32 - 1
                });
                Term::from_halves(number, Tag::Var as u32)
            } else if let Some(functor) = heap.functor(term) {
                push_arguments(heap, term, pending);
                Term::flat(functor, 0)
            } else if let Some(value) = heap.unboxed(term) {
                boxes.push(value.clone());
                Term::from_halves((heap.key(term) >> 32) as u32, Tag::Boxed as u32)
            } else {
                term.lasting()
            });
        }
        true
    }
}

#[inline]
fn push_arguments(heap: &Heap, term: Term, pending: &mut Vec<Term>) {
    pending.extend((0..heap.functor(term).map_or(0, Functor::arity)).map(|index| heap.raw_arg(term, index)));
}

fn build(tokens: &[Term], boxes: &[Boxed], heap: &mut Heap, terms: &mut Vec<Term>) {
    let (mut variables, mut boxes) = (Vec::new(), boxes.iter());
    for &token in tokens.iter().rev() {
        let term = if token.is_var() {
            variables.resize_with(variables.len().max(token.address() + 1), || heap.new_var());
            variables[token.address()]
        } else if let Some(functor) = heap.functor(token) {
            let first = terms.len() - functor.arity();
            let compound = heap.flat(functor, &terms[first..]);
            terms.truncate(first);
            compound
        } else if token.tag() == Tag::Boxed {
            boxes.next_back().map_or(token, |value| heap.boxed(value.clone()))
        } else {
            token
        };
        terms.push(term);
    }
}

/// Distinct variants, numbered in the order of their arrival.
#[derive(Default)]
pub struct VariantSet {
    members: Members,
    index: HashTable<Indexed>,
    boxed_bytes: usize,
}

/// It has the member's hash, so that the index can grow without reading the members.
#[derive(Clone, Copy)]
struct Indexed {
    hash: u32,
    number: u32,
}

/// Spellings, end to end.
#[derive(Default)]
struct Members {
    joined: Variant,
    /// Where the tokens and the boxes of each end.
    ends: Vec<[u32; 2]>,
}

impl Members {
    #[inline]
    fn get(&self, number: usize) -> (&[Term], &[Boxed]) {
        let start = number.checked_sub(1).map_or([0, 0], |previous| self.ends[previous]);
        let range = |part: usize| start[part] as usize..self.ends[number][part] as usize;
        (&self.joined.tokens[range(0)], &self.joined.boxes[range(1)])
    }

    /// The variant's hash, and the test for its entry in the index.
    #[inline]
    fn probe(&self, variant: &Variant) -> (u32, impl Fn(&Indexed) -> bool) {
        let hash = FxBuildHasher.hash_one(&variant.tokens) as u32;
        (hash, move |entry| entry.hash == hash && self.get(entry.number as usize) == (&variant.tokens, &variant.boxes))
    }
}

/// The index uses both ends of a 64-bit hash.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl VariantSet {
    pub fn len(&self) -> usize {
        self.members.ends.len()
    }

    pub fn find(&self, variant: &Variant) -> Option<usize> {
        let (hash, is_equal) = self.members.probe(variant);
        self.index.find(widened(hash), is_equal).map(|entry| entry.number as usize)
    }

    /// Whether it was new.
    pub fn insert(&mut self, variant: &Variant) -> bool {
        let VariantSet { members, index, boxed_bytes } = self;
        let (hash, is_equal) = members.probe(variant);
        let Entry::Vacant(place) = index.entry(widened(hash), is_equal, |entry| widened(entry.hash)) else {
            return false;
        };
        place.insert(Indexed { hash, number: members.ends.len() as u32 });
        let Members { joined: Variant { tokens, boxes }, ends } = members;
        *boxed_bytes += variant.boxes.iter().map(Boxed::bytes).sum::<usize>();
        tokens.extend_from_slice(&variant.tokens);
        boxes.extend_from_slice(&variant.boxes);
        ends.push([tokens.len() as u32, boxes.len() as u32]);
        true
    }

    /// Pushes copies of the terms of a member.
    pub fn build(&self, number: usize, heap: &mut Heap, terms: &mut Vec<Term>) {
        let (tokens, boxes) = self.members.get(number);
        build(tokens, boxes, heap, terms);
    }

    /// Lets go of what only finding and inserting need.
    pub fn seal(&mut self) {
        self.index = HashTable::new();
        self.members.joined.tokens.shrink_to_fit();
        self.members.joined.boxes.shrink_to_fit();
        self.members.ends.shrink_to_fit();
    }

    pub fn bytes(&self) -> usize {
        let Members { joined, ends } = &self.members;
        size_of_val(&joined.tokens[..]) + size_of_val(&ends[..]) + self.boxed_bytes + self.index.allocation_size()
    }
}
