//! Reading and removing clauses while the program runs: the core of `clause/2` and `retract/1`.

use super::matching::match_head;
use super::stacks::{Alternative, Frames, HEADER};
use super::{Args, Exception, Machine, Outcome};
use crate::database::{Cursor, End, Flaw, Module, PredicateId};
use crate::term::{Term, functors};

/// The slots of an inspection's frame: the head, the body, and then a frame to match heads in.
const SCRATCH: usize = 2 + HEADER;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inspection {
    Read,
    /// In the place of the body stands `Body-Clause`, with the numbers of the predicate and the clause in one.
    Identify,
    /// Only for a dynamic predicate.
    Retract,
}

impl Machine {
    /// Adds `head :- body` to a predicate of the head's arity. Its goals are looked up in `module`.
    pub fn add_clause(
        &mut self,
        id: PredicateId,
        [head, body]: [Term; 2],
        module: Module,
        end: End,
    ) -> Result<(), Exception> {
        self.tidy(id);
        self.database.add_clause(&mut self.heap, id, [head, body], module, end).map_err(|flaw| match flaw {
            Flaw::NotCallable(goal) => Exception::expected("callable", self.heap.deref(body))
                .note(format!("{} is not a goal", self.excerpt(goal, module))),
            other => other.into(),
        })
    }

    /// Ends a built-in: unifies `head :- body` with each clause of the predicate in turn, as it was when
    /// the call began. The head has the predicate's arity.
    pub fn inspect_clauses(
        &mut self,
        args: Args,
        id: PredicateId,
        [head, body]: [Term; 2],
        purpose: Inspection,
    ) -> Outcome {
        let frame = args.call.frame;
        let cursor = self.search_clauses(id, head, frame);
        (self.locals[frame], self.locals[frame + 1]) = (head, body);
        self.inspect_from(cursor, purpose, frame)
    }

    /// Erases all the clauses of a dynamic predicate whose heads unify with `head`.
    pub fn retract_all(&mut self, id: PredicateId, head: Term) {
        let frame = self.top.max(self.protected_top);
        let mut cursor = self.search_clauses(id, head, frame);
        while !cursor.is_exhausted() {
            let predicate = self.database.predicate(id);
            let number = predicate.advance(&mut cursor);
            if self.heap.tentatively(|heap| {
                match_head(heap, self.locals.slots(frame + SCRATCH), &predicate.clause(number).head)
            }) {
                self.database.erase_clause(id, number);
            }
        }
        self.tidy(id);
    }

    /// A copy of the head of a clause that is not erased.
    pub fn head_of(&mut self, id: PredicateId, number: u32) -> Term {
        let (functor, frame) = (self.database.predicate(id).functor, self.top.max(self.protected_top));
        let head = if functor.arity() == 0 { functor.name().into() } else { self.heap.most_general(functor) };
        let body = self.heap.new_var();
        self.load_head(head, frame);
        self.unify_clause(id, number, [head, body], frame);
        head
    }

    fn search_clauses(&mut self, id: PredicateId, head: Term, frame: usize) -> Cursor {
        self.tidy(id);
        self.load_head(head, frame);
        let generation = self.database.generation;
        self.database.predicates[id.0 as usize].search(id, &self.heap, &self.locals[frame + SCRATCH..], generation)
    }

    fn load_head(&mut self, head: Term, frame: usize) {
        self.reserve_locals(frame + SCRATCH + self.database.largest_frame());
        self.locals[frame + SCRATCH..]
            .iter_mut()
            .zip(self.heap.args(head))
            .for_each(|(place, argument)| *place = argument);
    }

    pub(super) fn inspect_from(&mut self, mut cursor: Cursor, purpose: Inspection, frame: usize) -> Outcome {
        let (id, head, body) = (cursor.predicate, self.locals[frame], self.locals[frame + 1]);
        let identified =
            self.heap.unpack(self.heap.deref(body), functors::PAIR).filter(|_| purpose == Inspection::Identify);
        let body = identified.map_or(body, |[body, _]| body);
        self.load_head(head, frame);
        while !cursor.is_exhausted() {
            let number = self.database.predicate(id).advance(&mut cursor);
            if purpose == Inspection::Retract && self.database.predicate(id).is_erased(number) {
                continue;
            }
            let (height, mark) = (self.choices.len(), self.heap.mark());
            if !cursor.is_exhausted() {
                self.note_choice(id);
                self.push_choice(Alternative::Inspect(purpose, cursor), frame, 2);
            }
            if self.unify_clause(id, number, [head, body], frame) {
                if purpose == Inspection::Retract {
                    self.database.erase_clause(id, number);
                    self.tidy(id);
                }
                let both = (id.0 as usize) << 32 | number as usize;
                return Ok(identified.is_none_or(|[_, clause]| self.unify(clause, both)));
            }
            self.heap.undo_to(mark);
            self.cut_to(height)?;
        }
        Ok(false)
    }

    fn unify_clause(&mut self, id: PredicateId, number: u32, [head, body]: [Term; 2], frame: usize) -> bool {
        let clause = self.database.predicate(id).clause(number);
        match clause.owned.as_ref().and_then(|owned| owned.source.as_ref()) {
            Some(source) => {
                let rule = self.heap.load(&source.term);
                let sides = self.heap.unpack(rule, functors::RULE);
                // `p()` and `p` name the same predicate.
                sides.is_some_and(|[left, right]| {
                    (!left.has_frame() || self.heap.unify(head, left)) && self.heap.unify(body, right)
                })
            }
            None => {
                self.heap.unify(body, Term::TRUE)
                    && match_head(&mut self.heap, self.locals.slots(frame + SCRATCH), &clause.head)
            }
        }
    }
}
