//! Choosing a clause, at a call or on backtracking, and the choice points that this leaves.
//!
//! One is pushed only when another clause fits too. It is used again for each, and dropped before the last.

use super::Machine;
use super::solver::{Call, Request, Rest, Resume, Solver};
use super::stacks::{Alternative, Choice, Frames, Position};
use crate::database::code::{Entrance, FAIL};
use crate::database::{PredicateId, UNSETTLED};
use crate::term::Mark;
use crate::trusted::{Trusted, push, rarely};

impl<'m> Solver<'m> {
    /// Enters the first clause that fits.
    #[inline(always)]
    pub(super) fn select(&mut self, call @ Call { callee, frame }: Call) -> Result<Rest<'m>, Request> {
        if frame > self.highest_frame || self.heap.height() >= self.heap.alarm().height() {
            rarely();
            return Err(Request::Pause(call));
        }
        let (switch, args) = (self.database.switches.trusted(callee.0 as usize), self.locals.skip(frame));
        let (candidates, barrier) = (switch.candidates(self.heap, args), self.choices.len());
        if candidates.others == 0 {
            return Ok(self.enter(candidates.first(), frame, barrier));
        }
        let (first, others) = match candidates.others {
            UNSETTLED => return Err(Request::Call(call)),
            others if others & UNSETTLED == 0 => (candidates.first(), others),
            all => {
                let predicate = self.database.predicate(switch.predicate);
                match predicate.narrow(all, self.heap, args).ok_or(Request::Call(call))? {
                    0 => (candidates.first(), 0),
                    fitting => (predicate.clause(fitting.trailing_zeros()).entrance(), fitting & (fitting - 1)),
                }
            }
        };
        if others != 0 {
            let alternative = Alternative::Among(switch.predicate, others);
            self.push_choice(alternative, frame, frame + switch.arity, self.heap.mark());
        }
        Ok(self.enter(first, frame, barrier))
    }

    #[inline(always)]
    pub(super) fn enter(&mut self, entrance: Entrance<'m>, frame: usize, barrier: usize) -> Rest<'m> {
        self.locals.open(frame, barrier, entrance.frame_size as usize);
        Rest { patterns: entrance.head, ..self.rest_at(Position { goal: entrance.body as usize, frame }) }
    }

    /// `None` if the newest choice point is not the solver's own.
    #[inline(always)]
    pub(super) fn backtrack(&mut self) -> Option<Rest<'m>> {
        let newest = self.choices.len() - 1;
        let &mut Choice { ref mut alternative, frame, mark, .. } = self.choices.trusted_mut(newest);
        let frame = frame as usize;
        self.heap.undo_to(mark);
        let (clause, is_last) = match alternative {
            Alternative::Among(id, clauses) => {
                let clause = self.database.predicate(*id).clause(clauses.trailing_zeros());
                *clauses &= *clauses - 1;
                (clause, *clauses == 0)
            }
            Alternative::Clauses(cursor) => {
                let predicate = self.database.predicate(cursor.predicate);
                (predicate.clause(predicate.advance(cursor)), cursor.is_exhausted())
            }
            Alternative::Branch(_) | Alternative::Spent | Alternative::Catch(_) => {
                let goal = if let Alternative::Branch(goal) = *alternative { goal as usize } else { FAIL };
                self.truncate_choices(newest);
                return Some(self.rest_at(Position { goal, frame }));
            }
            _ => return None,
        };
        if is_last {
            self.truncate_choices(newest);
        }
        Some(self.enter(clause.entrance(), frame, newest))
    }

    /// `top` is no lower than that of any older choice point.
    #[inline(always)]
    pub(super) fn push_choice(&mut self, alternative: Alternative, frame: usize, top: usize, mark: Mark) {
        debug_assert!(top >= *self.protected_top);
        *self.protected_top = top;
        self.heap.set_boundary(mark.heap);
        push(self.choices, Choice { alternative, frame: frame as u32, top: top as u32, mark });
    }

    #[inline(always)]
    pub(super) fn truncate_choices(&mut self, height: usize) {
        self.choices.truncate(height);
        let newest = self.choices.trusted(height - 1);
        self.heap.trail_for(newest.mark);
        *self.protected_top = newest.top as usize;
    }
}

impl Machine {
    /// The first clause that fits, of a predicate that is dynamic or large.
    #[inline(never)]
    pub(super) fn search(&mut self, id: PredicateId, call @ Call { callee, frame }: Call) -> Resume {
        if self.database.open_switch(&self.heap, callee, id) {
            return Resume::Call(call);
        }
        self.tidy(id);
        let (predicate, args) = (&mut self.database.predicates[id.0 as usize], &self.locals[frame..]);
        let mut cursor = predicate.search(id, &self.heap, args, self.database.generation);
        if cursor.is_exhausted() {
            return Resume::Backtrack;
        }
        let (number, arity) = (predicate.advance(&mut cursor), predicate.arity);
        self.locals.open(frame, self.choices.len(), arity);
        if !cursor.is_exhausted() {
            self.note_choice(id);
            self.push_choice(Alternative::Clauses(cursor), frame, arity);
        }
        Resume::Clause(id, number, frame)
    }

    /// Pushes a choice point that keeps the first `size` slots of `frame`.
    pub(super) fn push_choice(&mut self, alternative: Alternative, frame: usize, size: usize) {
        let (top, mark) = (self.protected_top.max(frame + size), self.heap.mark());
        self.solver().push_choice(alternative, frame, top, mark);
    }

    pub(super) fn truncate_choices(&mut self, height: usize) {
        let height = height.min(self.choices.len());
        self.solver().truncate_choices(height);
    }

    /// Whether a choice point has clauses of this dynamic predicate left to try.
    fn is_running(&self, id: PredicateId) -> bool {
        matches!(
            self.choices.get(self.database.predicate(id).oldest_choice).map(|choice| &choice.alternative),
            Some(Alternative::Clauses(cursor) | Alternative::Inspect(_, cursor)) if cursor.predicate == id
        )
    }

    /// To be called before a choice point that has a cursor is pushed.
    #[inline]
    pub(super) fn note_choice(&mut self, id: PredicateId) {
        if !self.is_running(id) {
            self.database.predicates[id.0 as usize].oldest_choice = self.choices.len();
        }
    }

    /// Takes out a dynamic predicate's erased clauses, unless a call may still see them.
    #[inline]
    pub(super) fn tidy(&mut self, id: PredicateId) {
        if self.database.predicate(id).has_dead_clauses() && !self.is_running(id) {
            self.database.remove_dead_clauses(id);
        }
    }
}
