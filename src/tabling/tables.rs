//! Which calls have tables, who waits for their answers, and when they are complete.
//!
//! Incomplete tables form a stack, oldest first. An evaluation that has waited for no table below its own feeds
//! every consumer on its agenda, and then completes the stack from its table on. Any other leaves both to the
//! evaluation around it.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::answers::Answers;
use super::variants::Variant;
use crate::engine::Continuation;

#[derive(Clone)]
pub enum Table {
    /// Its place on the stack.
    Incomplete(usize),
    Complete(Rc<Answers>),
}

pub struct Incomplete {
    pub call: Rc<Variant>,
    pub answers: Answers,
    /// The consumers that have had every answer so far.
    idle: Vec<Consumer>,
}

/// What is left of a clause that has called an incomplete table.
struct Consumer {
    continuation: Rc<Continuation>,
    source: usize,
    /// Where it reads on.
    position: usize,
}

/// An answer that a consumer has not had yet.
pub struct Delivery {
    pub continuation: Rc<Continuation>,
    pub source: usize,
    pub position: usize,
}

/// The first call of a table, while it runs.
struct Evaluation {
    table: usize,
    /// The lowest table that it has waited for, or its own.
    lowest_source: usize,
    /// First come, first served: with `min`, any other order can take exponential time.
    agenda: VecDeque<Consumer>,
}

#[derive(Default)]
pub struct Tables {
    calls: FxHashMap<Rc<Variant>, Table>,
    pub incomplete: Vec<Incomplete>,
    evaluations: Vec<Evaluation>,
}

impl Tables {
    pub fn find(&self, call: &Variant) -> Option<Table> {
        self.calls.get(call).cloned()
    }

    pub fn calls(&self) -> impl Iterator<Item = &Variant> {
        self.calls.keys().map(|call| &**call)
    }

    pub fn is_evaluating(&self) -> bool {
        !self.evaluations.is_empty()
    }

    /// Begins the evaluation of a call that has no table, and returns the table's place.
    pub fn begin(&mut self, call: Variant, answers: Answers) -> usize {
        let (call, table) = (Rc::new(call), self.incomplete.len());
        self.calls.insert(call.clone(), Table::Incomplete(table));
        self.incomplete.push(Incomplete { call, answers, idle: Vec::new() });
        self.evaluations.push(Evaluation { table, lowest_source: table, agenda: VecDeque::new() });
        table
    }

    /// A new consumer goes on the agenda even if there is nothing to read, so that it ends with its evaluation.
    pub fn wait_for(&mut self, source: usize, continuation: Continuation) {
        if let Some(evaluation) = self.evaluations.last_mut() {
            evaluation.lowest_source = evaluation.lowest_source.min(source);
            evaluation.agenda.push_back(Consumer { continuation: Rc::new(continuation), source, position: 0 });
        }
    }

    /// To be called when a table has a new answer.
    pub fn wake_consumers(&mut self, table: usize) {
        let idle = &mut self.incomplete[table].idle;
        if let Some(evaluation) = self.evaluations.last_mut().filter(|_| !idle.is_empty()) {
            evaluation.agenda.extend(idle.drain(..));
        }
    }

    /// `None` when the innermost evaluation has done what it can.
    pub fn next_delivery(&mut self) -> Option<Delivery> {
        let Evaluation { agenda, .. } = self.evaluations.last_mut().filter(|own| own.lowest_source == own.table)?;
        loop {
            let consumer = agenda.front_mut()?;
            let source = &mut self.incomplete[consumer.source];
            if let Some(position) = source.answers.seek(consumer.position) {
                consumer.position = position + 1;
                return Some(Delivery {
                    continuation: consumer.continuation.clone(),
                    source: consumer.source,
                    position,
                });
            }
            source.idle.extend(agenda.pop_front());
        }
    }

    /// Ends the innermost evaluation, and returns its table.
    pub fn finish(&mut self) -> Option<Table> {
        let Evaluation { table, lowest_source, mut agenda } = self.evaluations.pop()?;
        if lowest_source < table {
            let outer = self.evaluations.last_mut()?;
            outer.lowest_source = outer.lowest_source.min(lowest_source);
            // The shorter moves, or a long chain of calls would take quadratic time.
            if outer.agenda.len() < agenda.len() {
                std::mem::swap(&mut outer.agenda, &mut agenda);
            }
            outer.agenda.append(&mut agenda);
            return Some(Table::Incomplete(table));
        }
        let mut own = None;
        for Incomplete { call, mut answers, .. } in self.incomplete.drain(table..).rev() {
            answers.seal();
            self.calls.insert(call, own.insert(Table::Complete(Rc::new(answers))).clone());
        }
        self.shrink();
        own
    }

    /// Forgets the innermost evaluation, and the incomplete tables that it has made.
    pub fn abandon(&mut self) {
        if let Some(Evaluation { table, .. }) = self.evaluations.pop() {
            self.incomplete.drain(table..).for_each(|Incomplete { call, .. }| _ = self.calls.remove(&call));
            self.shrink();
        }
    }

    /// Like [`Tables::abolish_all`], it spares an incomplete table.
    pub fn abolish(&mut self, call: &Variant) {
        if let Some(Table::Complete(_)) = self.calls.get(call) {
            self.calls.remove(call);
        }
    }

    /// A goal that is going through the answers of a table still gets them all.
    pub fn abolish_all(&mut self) {
        self.calls.retain(|_, table| matches!(table, Table::Incomplete(_)));
        self.shrink();
    }

    /// Gives back the room that a large evaluation has left empty.
    fn shrink(&mut self) {
        const KEPT: usize = 256;
        if !self.is_evaluating() {
            self.incomplete.shrink_to(KEPT);
            self.evaluations.shrink_to(KEPT);
            self.calls.shrink_to(KEPT.max(2 * self.calls.len()));
        }
    }
}
