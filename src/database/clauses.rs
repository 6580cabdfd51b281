//! Adding and removing clauses, and freeing what they own once nothing refers to it.

use std::rc::Rc;

use super::code::{Clause, Owned};
use super::{Database, Definition, Flaw, Module, Predicate, PredicateId, ProcedureId};
use crate::term::{Heap, Term, functors};
use crate::trusted::Trusted;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Front,
    Back,
}

impl Database {
    #[inline(always)]
    pub fn predicate(&self, id: PredicateId) -> &Predicate {
        self.predicates.trusted(id.0 as usize)
    }

    /// Lets the solver enter a procedure's predicate by itself. Says whether that is news.
    #[inline]
    pub fn open_switch(&mut self, heap: &Heap, procedure: ProcedureId, id: PredicateId) -> bool {
        let own = &mut self.switches[procedure.0 as usize];
        let switch = self.predicates[id.0 as usize].switch(id, heap).filter(|switch| !Rc::ptr_eq(own, switch));
        switch.map(|switch| *own = switch.clone()).is_some()
    }

    /// The clauses that this very procedure has, if that is how it is defined.
    pub fn predicate_of(&self, procedure: ProcedureId) -> Option<PredicateId> {
        if let Some(Definition::Clauses(id)) = self.procedure(procedure).definition { Some(id) } else { None }
    }

    /// Gives the procedure a new, empty predicate in the place of any definition that it had.
    pub fn define_predicate(&mut self, procedure: ProcedureId, is_dynamic: bool) -> PredicateId {
        let predicate = Predicate::new(self.procedure(procedure).functor, is_dynamic);
        let id = self.free_predicates.pop().unwrap_or(PredicateId(self.predicates.len() as u32));
        match self.predicates.get_mut(id.0 as usize) {
            Some(place) => *place = predicate,
            None => self.predicates.push(predicate),
        }
        self.change_procedure(procedure, |procedure| procedure.definition = Some(Definition::Clauses(id)));
        id
    }

    /// Adds `head :- body`, whose goals are looked up in `module`. The head has the predicate's arity.
    pub fn add_clause(
        &mut self,
        heap: &mut Heap,
        id: PredicateId,
        [head, body]: [Term; 2],
        module: Module,
        end: End,
    ) -> Result<(), Flaw> {
        let mut clause = self.analyse_clause(heap, head, body, module)?;
        // `clause/2` must find a dynamic clause by its head alone.
        if let Some(owned) = clause.owned.as_mut().filter(|_| !self.predicate(id).is_dynamic) {
            owned.guarded_key = self.guarded_key(heap, head, body, module).unwrap_or_default();
        }
        self.account_for(heap, &clause);
        self.generation += 1;
        if self.predicates[id.0 as usize].switch.take().is_some() {
            self.forget_targets();
        }
        self.predicates[id.0 as usize].add(heap, clause, self.generation, end == End::Front);
        Ok(())
    }

    /// The key of `Pattern` in `p(A, ...) :- nonvar(A), A = Pattern, ...`, which is what a matching clause becomes.
    fn guarded_key(&self, heap: &Heap, head: Term, body: Term, module: Module) -> Option<u64> {
        let [test, rest] = heap.unpack(body, functors::COMMA)?;
        let ([tested], [second, _]) = (heap.parts(test, "nonvar")?, heap.unpack(rest, functors::COMMA)?);
        let [subject, pattern] = heap.unpack(second, functors::EQUALS)?;
        let is_guard = subject == tested && heap.args(head).next() == Some(subject) && subject.is_var();
        let is_builtin = |goal| heap.functor(goal).is_some_and(|functor| self.means_builtin(module, functor));
        (is_guard && is_builtin(test) && is_builtin(second)).then(|| heap.key(pattern))
    }

    pub(super) fn account_for(&mut self, heap: &mut Heap, clause: &Clause) {
        let bytes = clause.bytes();
        self.clause_bytes += bytes;
        self.largest_frame = self.largest_frame.max(clause.frame_size as usize);
        heap.owe(bytes / 4);
    }

    /// Hides a living clause of a dynamic predicate from later calls.
    pub fn erase_clause(&mut self, id: PredicateId, number: u32) {
        self.generation += 1;
        self.predicates[id.0 as usize].erase(number, self.generation);
    }

    /// Takes out the erased clauses of a predicate that no choice point is running.
    pub fn remove_dead_clauses(&mut self, id: PredicateId) {
        while let Some(clause) = self.predicates[id.0 as usize].remove_dead() {
            self.retire(clause);
        }
    }

    /// Leaves what a clause owns to the collector.
    pub fn retire(&mut self, clause: Clause) {
        self.clause_bytes -= clause.bytes();
        if let Some(owned) = clause.owned {
            self.clause_bytes += owned.bytes();
            self.retired.push(*owned);
        }
    }

    /// Retires the clauses of the predicates that have no name, unless they are running.
    pub fn retire_detached(&mut self, is_running: impl Fn(PredicateId) -> bool) {
        for id in std::mem::take(&mut self.detached) {
            if is_running(id) {
                self.detached.push(id);
                continue;
            }
            let place = &mut self.predicates[id.0 as usize];
            let predicate = std::mem::replace(place, Predicate::new(place.functor, false));
            predicate.into_clauses().for_each(|clause| self.retire(clause));
            self.free_predicates.push(id);
        }
    }

    pub fn has_detached(&self) -> bool {
        !self.detached.is_empty()
    }

    pub fn retired_count(&self) -> usize {
        self.retired.len()
    }

    /// Takes out what retired clauses own and the collector has not found in use.
    pub fn take_unused(&mut self, is_used: impl Fn(&Owned) -> bool) -> Vec<Owned> {
        self.retired.extract_if(.., |owned| !is_used(owned)).collect()
    }

    pub fn free(&mut self, heap: &mut Heap, owned: Owned) {
        self.clause_bytes -= owned.bytes();
        self.goals.free(owned.goals);
        heap.release(owned.constants);
    }
}
