//! Terms spelt out as tokens, so that two terms are variants if their spellings are equal.
//!
//! A token is a cell that points nowhere: a constant, a functor, a variable's number, or the hash of a box.
//! Each functor precedes its arguments, and these come last to first.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::engine::{Exception, Machine};
use crate::term::{Boxed, Heap, Tag, Term};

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
    /// Spells the arguments of `tuple`.
    pub fn spell(&mut self, machine: &Machine, tuple: Term) -> Result<(), Exception> {
        let Speller { variant: Variant { tokens, boxes }, variables, numbers, pending } = self;
        let heap = &machine.heap;
        tokens.clear();
        boxes.clear();
        pending.clear();
        variables.drain(..).for_each(|variable| _ = numbers.remove(&variable));
        pending.extend(heap.args(tuple));
        let mut budget = heap.tree_bound();
        while let Some(term) = pending.pop() {
            if tokens.len() + pending.len() > budget {
                budget = usize::MAX;
                let cyclic = || {
                    Exception::expected("acyclic_term", tuple).about(tuple).note("a table cannot hold a cyclic term")
                };
                machine.reserve_cells(heap.tree_size(tuple).ok_or_else(cyclic)?, 2)?;
            }
            tokens.push(if term.is_var() {
                let number = *numbers.entry(term).or_insert_with(|| {
                    variables.push(term);
                    variables.len() as u32 - 1
                });
                Term::from_halves(number, Tag::Var as u32)
            } else if let Some(functor) = heap.functor(term) {
                pending.extend(heap.args(term));
                Heap::flat_over(functor, 0)
            } else if let Some(value) = heap.unboxed(term) {
                boxes.push(value.clone());
                Term::from_halves((heap.key(term) >> 32) as u32, Tag::Boxed as u32)
            } else {
                term
            });
        }
        Ok(())
    }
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
    numbers: HashTable<u32>,
    boxed_bytes: usize,
}

/// Spellings, end to end.
#[derive(Default)]
struct Members {
    joined: Variant,
    /// Where the tokens and the boxes of each end.
    ends: Vec<[u32; 2]>,
}

impl Members {
    fn get(&self, number: u32) -> (&[Term], &[Boxed]) {
        let start = number.checked_sub(1).map_or([0, 0], |previous| self.ends[previous as usize]);
        let [tokens, boxes] = [0, 1].map(|part| start[part] as usize..self.ends[number as usize][part] as usize);
        (&self.joined.tokens[tokens], &self.joined.boxes[boxes])
    }

    fn is(&self, number: u32, variant: &Variant) -> bool {
        self.get(number) == (&variant.tokens, &variant.boxes)
    }
}

fn hash(tokens: &[Term]) -> u64 {
    FxBuildHasher.hash_one(tokens)
}

impl VariantSet {
    pub fn len(&self) -> usize {
        self.members.ends.len()
    }

    pub fn find(&self, variant: &Variant) -> Option<usize> {
        let found = self.numbers.find(hash(&variant.tokens), |&number| self.members.is(number, variant));
        found.map(|&number| number as usize)
    }

    /// Whether it was new.
    pub fn insert(&mut self, variant: &Variant) -> bool {
        let VariantSet { members, numbers, boxed_bytes } = self;
        let is_equal = |&number: &u32| members.is(number, variant);
        let entry = numbers.entry(hash(&variant.tokens), is_equal, |&number| hash(members.get(number).0));
        let Entry::Vacant(place) = entry else { return false };
        place.insert(members.ends.len() as u32);
        let Members { joined: Variant { tokens, boxes }, ends } = members;
        *boxed_bytes += variant.boxes.iter().map(Boxed::bytes).sum::<usize>();
        tokens.extend_from_slice(&variant.tokens);
        boxes.extend_from_slice(&variant.boxes);
        ends.push([tokens.len() as u32, boxes.len() as u32]);
        true
    }

    /// Pushes copies of the terms of a member.
    pub fn build(&self, number: usize, heap: &mut Heap, terms: &mut Vec<Term>) {
        let (tokens, boxes) = self.members.get(number as u32);
        build(tokens, boxes, heap, terms);
    }

    /// Lets go of what only finding and inserting need.
    pub fn seal(&mut self) {
        self.numbers = HashTable::new();
        self.members.joined.tokens.shrink_to_fit();
        self.members.joined.boxes.shrink_to_fit();
        self.members.ends.shrink_to_fit();
    }

    pub fn bytes(&self) -> usize {
        let Members { joined, ends } = &self.members;
        size_of_val(&joined.tokens[..]) + size_of_val(&ends[..]) + self.boxed_bytes + self.numbers.allocation_size()
    }
}
