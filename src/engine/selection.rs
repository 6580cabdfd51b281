//! Choosing a clause, at a call or on backtracking, and the choice points that this leaves.
//!
//! One is pushed only when another clause fits too, once the head and the tests after it have succeeded
//! without a cut.

use super::Machine;
use super::guards::passes_guards;
use super::matching::match_head;
use super::stacks::{Alternative, Choice, Frames, Position};
use crate::database::code::{FAIL, Goal};
use crate::database::{ClauseSet, Cursor, PredicateId, UNSETTLED};
use crate::term::Mark;
use crate::trusted::{Trusted, push_all};

pub(super) const FAILED: Position = Position { goal: FAIL, frame: 0 };

/// The clauses to try for the arguments in a frame; or, if there are none, the goal to go on at.
#[derive(Clone, Copy)]
pub(super) struct Selection {
    predicate: PredicateId,
    clauses: ClauseSet,
    position: Position,
}

impl Selection {
    #[inline(always)]
    pub(super) fn at(position: Position) -> Selection {
        Selection { predicate: PredicateId(0), clauses: 0, position }
    }

    #[inline(always)]
    fn among(predicate: PredicateId, clauses: ClauseSet, frame: usize) -> Selection {
        Selection { predicate, clauses, position: Position { goal: FAIL, frame } }
    }
}

/// How trying a clause ended.
enum Attempt {
    Failed,
    Cut(usize),
    /// The other clauses are still to be tried, from this state.
    Open(usize, Mark),
}

impl Machine {
    #[inline(always)]
    pub(super) fn select_clauses<const WAKES: bool>(&mut self, id: PredicateId, frame: usize) -> Selection {
        let clauses = self.database.predicate(id).clauses_for(&self.heap, self.locals.slots(frame));
        if clauses & UNSETTLED == 0 {
            return Selection::among(id, clauses, frame);
        }
        match self.narrow(id, clauses, frame) {
            Some(clauses) => Selection::among(id, clauses, frame),
            None => Selection::at(self.search::<WAKES>(id, frame)),
        }
    }

    #[cold]
    #[inline(never)]
    fn narrow(&mut self, id: PredicateId, clauses: ClauseSet, frame: usize) -> Option<ClauseSet> {
        self.database.predicate(id).narrow(clauses, &self.heap, self.locals.slots(frame))
    }

    /// Enters the first clause whose head matches.
    #[inline(always)]
    pub(super) fn enter_first<const WAKES: bool>(&mut self, selection: Selection) -> Position {
        let Selection { predicate: id, mut clauses, position: position @ Position { frame, .. } } = selection;
        if clauses == 0 {
            return position;
        }
        loop {
            let number = clauses.trailing_zeros();
            clauses &= clauses - 1;
            if clauses == 0 {
                let (clause, heap) = (self.database.predicate(id).clause(number), &mut self.heap);
                self.locals.open(frame, self.choices.len(), clause.frame_size as usize);
                let has_matched = match_head(heap, self.locals.slots(frame), &clause.head);
                return if has_matched { Position { goal: clause.body as usize, frame } } else { FAILED };
            }
            match self.attempt::<WAKES>(id, number, frame) {
                Attempt::Failed => {}
                Attempt::Cut(goal) => return Position { goal, frame },
                Attempt::Open(goal, mark) => {
                    let end = frame + self.database.predicate(id).arity;
                    self.push_choice_at(Alternative::Among(id, clauses), frame, end, mark);
                    return Position { goal, frame };
                }
            }
        }
    }

    #[inline(always)]
    fn attempt<const WAKES: bool>(&mut self, id: PredicateId, number: u32, frame: usize) -> Attempt {
        let (clause, heap, goals) = (self.database.predicate(id).clause(number), &mut self.heap, &self.database.goals);
        self.locals.open(frame, self.choices.len(), clause.frame_size as usize);
        let (slots, mark, mut goal) = (self.locals.slots(frame), heap.mark(), clause.body as usize);
        let boundary = heap.set_boundary(mark.heap);
        let attempt = if !match_head(heap, slots, &clause.head) {
            Attempt::Failed
        } else if WAKES && heap.has_woken() {
            Attempt::Open(goal, mark)
        } else if !passes_guards(heap, slots, goals, &mut goal) {
            Attempt::Failed
        } else if let Goal::Cut = goals.trusted(goal) {
            Attempt::Cut(goal + 1)
        } else {
            Attempt::Open(goal, mark)
        };
        if let Attempt::Failed = attempt {
            heap.undo_to(mark);
        }
        heap.set_boundary(boundary);
        attempt
    }

    /// The same for a predicate that is dynamic or large.
    #[inline(never)]
    fn search<const WAKES: bool>(&mut self, id: PredicateId, frame: usize) -> Position {
        self.tidy(id);
        let (predicate, args) = (&mut self.database.predicates[id.0 as usize], &self.locals[frame..]);
        let cursor = predicate.search(id, &self.heap, args, self.database.generation);
        self.enter_next::<WAKES>(cursor, frame)
    }

    #[inline(never)]
    fn enter_next<const WAKES: bool>(&mut self, mut cursor: Cursor, frame: usize) -> Position {
        let id = cursor.predicate;
        while !cursor.is_exhausted() {
            let number = self.database.predicate(id).advance(&mut cursor);
            match self.attempt::<WAKES>(id, number, frame) {
                Attempt::Failed => {}
                Attempt::Open(goal, mark) if !cursor.is_exhausted() => {
                    self.note_choice(id);
                    let end = frame + self.database.predicate(id).arity;
                    self.push_choice_at(Alternative::Clauses(cursor), frame, end, mark);
                    return Position { goal, frame };
                }
                Attempt::Open(goal, _) | Attempt::Cut(goal) => return Position { goal, frame },
            }
        }
        FAILED
    }

    /// `None` if the newest choice point is not the solver's own.
    #[inline(always)]
    pub(super) fn backtrack<const WAKES: bool>(&mut self) -> Option<Selection> {
        let newest = self.choices.len() - 1;
        let Choice { ref alternative, frame, mark, .. } = *self.choices.trusted(newest);
        let frame = frame as usize;
        self.heap.undo_to(mark);
        let selection = match *alternative {
            Alternative::Among(id, clauses) => Selection::among(id, clauses, frame),
            Alternative::Branch(goal) => Selection::at(Position { goal: goal as usize, frame }),
            Alternative::Spent | Alternative::Catch(_) => Selection::at(FAILED),
            Alternative::Clauses(cursor) => {
                self.truncate_choices(newest);
                return Some(Selection::at(self.enter_next::<WAKES>(cursor, frame)));
            }
            _ => return None,
        };
        self.truncate_choices(newest);
        Some(selection)
    }

    /// Pushes a choice point that keeps the first `size` slots of `frame`.
    #[inline(always)]
    pub(super) fn push_choice(&mut self, alternative: Alternative, frame: usize, size: usize) {
        self.push_choice_at(alternative, frame, frame + size, self.heap.mark());
    }

    #[inline(always)]
    pub(super) fn push_choice_at(&mut self, alternative: Alternative, frame: usize, end: usize, mark: Mark) {
        self.protected_top = end.max(self.protected_top);
        push_all(
            &mut self.choices,
            [Choice { alternative, frame: frame as u32, top: self.protected_top as u32, mark }],
        );
        self.heap.set_boundary(mark.heap);
    }

    #[inline(always)]
    pub(super) fn truncate_choices(&mut self, height: usize) {
        self.choices.truncate(height);
        let newest = self.choices.trusted(self.choices.len() - 1);
        self.heap.trail_for(newest.mark);
        self.protected_top = newest.top as usize;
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
