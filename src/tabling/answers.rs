//! The answers of one call. An answer is a tuple of values for the call's variables.

use super::variants::{Variant, VariantSet};
use crate::term::{Charge, Functor, Heap, Stored, Term};

/// What a table takes before it has answers, with its entry among the calls and the allocator's share.
const EMPTY_BYTES: usize = 2 * size_of::<Answers>();

/// They only ever grow at the end, so a reader needs no more than a position.
#[derive(Default)]
pub struct Answers {
    tuples: VariantSet,
    aggregates: Option<Box<Aggregates>>,
    call_bytes: usize,
    charge: Charge,
}

/// With modes, a tuple has one aggregate at a time, and each new one is a new answer.
#[derive(Default)]
struct Aggregates {
    /// Each is `Tuple - Aggregate`, until a better one comes.
    history: Vec<Option<Stored>>,
    /// The position of each tuple's latest.
    latest: Vec<usize>,
}

impl Answers {
    pub fn new(call: &Variant, has_modes: bool, heap: &mut Heap) -> Answers {
        let aggregates = has_modes.then(Box::default);
        let mut answers = Answers { aggregates, call_bytes: call.bytes(), ..Answers::default() };
        answers.account(heap);
        answers
    }

    /// The position of the first answer from `position` on.
    pub fn seek(&self, position: usize) -> Option<usize> {
        match &self.aggregates {
            Some(aggregates) => (position..aggregates.history.len()).find(|&at| aggregates.history[at].is_some()),
            None => (position < self.tuples.len()).then_some(position),
        }
    }

    /// Unifies `pattern` with an answer that [`Answers::seek`] has found. `buffer` is only worked in.
    pub fn unify(&self, position: usize, pattern: Term, heap: &mut Heap, buffer: &mut Vec<Term>) -> bool {
        if let Some(aggregates) = &self.aggregates {
            let answer = aggregates.history[position].as_ref().map(|answer| heap.load(answer));
            return answer.is_some_and(|answer| heap.unify(pattern, answer));
        }
        buffer.clear();
        self.tuples.build(position, heap, buffer);
        buffer.len() == heap.functor(pattern).map_or(0, Functor::arity)
            && buffer.iter().enumerate().all(|(index, &value)| heap.unify(heap.raw_arg(pattern, index), value))
    }

    /// Whether it was new.
    pub fn add(&mut self, tuple: &Variant, heap: &mut Heap) -> bool {
        let is_new = self.aggregates.is_none() && self.tuples.insert(tuple);
        if is_new {
            self.account(heap);
        }
        is_new
    }

    /// The position of the tuple's aggregate.
    pub fn aggregate_of(&self, tuple: &Variant) -> Option<usize> {
        Some(self.aggregates.as_ref()?.latest[self.tuples.find(tuple)?])
    }

    /// Puts `answer` in the place of any that the tuple had.
    pub fn replace(&mut self, tuple: &Variant, answer: Term, heap: &mut Heap) {
        let Some(Aggregates { history, latest }) = self.aggregates.as_deref_mut() else { return };
        match self.tuples.find(tuple) {
            Some(number) => {
                let former = std::mem::replace(&mut latest[number], history.len());
                history[former] = None;
            }
            None => {
                self.tuples.insert(tuple);
                latest.push(history.len());
            }
        }
        history.push(Some(heap.store(answer)));
        self.account(heap);
    }

    /// To be called when no more will come, and no reader has a position.
    pub fn seal(&mut self) {
        self.tuples.seal();
        if let Some(Aggregates { history, latest }) = self.aggregates.as_deref_mut() {
            history.retain(Option::is_some);
            history.shrink_to_fit();
            (self.tuples, *latest) = Default::default();
        }
        self.charge = Charge::default();
        self.charge.raise_to(self.bytes());
    }

    fn bytes(&self) -> usize {
        let aggregates = self.aggregates.as_ref().map_or(0, |aggregates| size_of_val(&aggregates.history[..]));
        EMPTY_BYTES + self.call_bytes + self.tuples.bytes() + aggregates
    }

    fn account(&mut self, heap: &mut Heap) {
        let bytes = self.bytes();
        heap.owe(bytes.saturating_sub(self.charge.bytes()));
        self.charge.raise_to(bytes);
    }
}
