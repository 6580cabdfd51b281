//! A hash index on one argument of a predicate, or on an argument of an argument.

use rustc_hash::FxHashMap;

use super::chain::{Chain, Link};
use super::code::{Clause, Leaf, LeafKind, Pattern};
use crate::term::{Heap, Term, functors};

/// The key of a variable, which fits every other.
pub const ANY: u64 = 0;
/// The key of a clause that has no subterm at the path. No call has it.
const ABSENT: u64 = 8;
/// Enough for an inherited field of a struct.
const DEEPEST: usize = 3;

/// Argument positions, from 0, that lead from a goal to a subterm.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Path {
    steps: [u8; DEEPEST],
    len: u8,
}

impl Path {
    pub fn argument(position: u8) -> Path {
        Path { steps: [position, 0, 0], len: 1 }
    }

    pub fn child(mut self, position: u8) -> Option<Path> {
        *self.steps.get_mut(usize::from(self.len))? = position;
        self.len += 1;
        Some(self)
    }

    #[inline]
    fn inner_steps(&self) -> &[u8] {
        &self.steps[1..self.len.into()]
    }

    /// The bound subterm of a call's arguments.
    #[inline]
    pub fn follow(self, heap: &Heap, args: &[Term]) -> Option<Term> {
        let mut term = heap.deref(args[usize::from(self.steps[0])]);
        for &step in self.inner_steps() {
            heap.functor(term).filter(|functor| usize::from(step) < functor.arity())?;
            term = heap.arg(term, step.into());
        }
        (!term.is_var()).then_some(term)
    }

    pub fn key_of(self, heap: &Heap, clause: &Clause) -> u64 {
        let Some(argument) = clause.head.iter().find(|argument| argument.slot == u32::from(self.steps[0])) else {
            let guarded = clause.owned.as_ref().filter(|_| self == Path::argument(0));
            return guarded.map_or(ANY, |owned| owned.guarded_key);
        };
        key_at(heap, &argument.pattern, self.inner_steps()).unwrap_or(ABSENT)
    }
}

fn key_at(heap: &Heap, pattern: &Pattern, steps: &[u8]) -> Option<u64> {
    let leaf_key = |leaf: &Leaf, steps: &[u8]| match leaf.kind() {
        LeafKind::Constant(constant) => steps.is_empty().then(|| heap.key(constant)),
        _ => Some(ANY),
    };
    match (pattern, steps) {
        (Pattern::Known(leaf) | Pattern::Constant(leaf) | Pattern::New(leaf), _) => leaf_key(leaf, steps),
        (Pattern::Ground(skeleton), _) => heap.skeleton_key(*skeleton, steps),
        (Pattern::Shared(shared), _) => heap.skeleton_key(shared.skeleton, steps),
        (Pattern::List(_), []) => Some(Heap::functor_key(functors::CONS)),
        (Pattern::List(parts), [step, rest @ ..]) => key_at(heap, parts.get(usize::from(*step))?, rest),
        (Pattern::NewPair(functor, _) | Pattern::OpenPair(functor, _) | Pattern::Pair(functor, _), [])
        | (Pattern::NewFlat(functor, _) | Pattern::Flat(functor, _), []) => Some(Heap::functor_key(*functor)),
        (flat, [step, rest @ ..]) => leaf_key(flat.leaves().get(usize::from(*step))?, rest),
    }
}

pub struct Index {
    pub path: Path,
    pub links: Vec<Link>,
    /// The clauses with a variable on the path.
    pub open: Chain,
    buckets: FxHashMap<u64, Chain>,
}

impl Index {
    pub fn new(path: Path) -> Index {
        Index { path, links: Vec::new(), open: Chain::default(), buckets: FxHashMap::default() }
    }

    #[inline]
    pub fn bucket(&self, key: u64) -> Chain {
        self.buckets.get(&key).copied().unwrap_or_default()
    }

    pub fn insert(&mut self, heap: &Heap, number: u32, clause: &Clause, at_front: bool) {
        let key = self.path.key_of(heap, clause);
        let chain = if key == ANY { &mut self.open } else { self.buckets.entry(key).or_default() };
        chain.insert(&mut self.links, number, key, at_front);
    }

    /// Changes the chain that a clause belongs to.
    pub fn edit_chain_of(&mut self, number: u32, edit: impl FnOnce(&mut Chain, &mut [Link])) {
        match self.links.get(number as usize).map(|link| link.key) {
            None => {}
            Some(ANY) => edit(&mut self.open, &mut self.links),
            Some(key) => {
                let Some(chain) = self.buckets.get_mut(&key) else { return };
                edit(chain, &mut self.links);
                if chain.len == 0 {
                    self.buckets.remove(&key);
                }
            }
        }
    }
}
