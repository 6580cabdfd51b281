//! The local stack and the choice points.
//!
//! A local frame is `[continuation][cut barrier, size][arguments, then variables...]`, and is known by
//! the index of its first slot. Nothing points into the local stack, and its slots may hold stale cells.

use crate::database::{BuiltinId, ClauseSet, Cursor, MAX_ARITY, Module, PredicateId, ProcedureId};
use crate::term::{Floor, Mark, Term};
use crate::trusted::Window;

pub(super) const HEADER: usize = 2;
/// Above every frame there is room for the arguments of one more call.
pub(super) const SPARE_SLOTS: usize = 2 * HEADER + MAX_ARITY + 8;

/// The slots of one frame.
pub(super) type Slots<'a> = Window<'a, Term>;

/// A goal, and the frame of the clause that it belongs to.
#[derive(Clone, Copy, Default)]
pub(super) struct Position {
    pub goal: usize,
    pub frame: usize,
}

/// Where a query begins on the stacks.
#[derive(Clone, Copy)]
pub(super) struct Base {
    /// The index of its oldest choice point.
    pub barrier: usize,
    /// What the collector may not move.
    pub floor: Floor,
}

/// Access to the headers of the frames.
pub(super) trait Frames {
    fn cell(&self, index: usize) -> Term;
    fn slots(&mut self, frame: usize) -> Slots<'_>;

    #[inline(always)]
    fn continuation(&self, frame: usize) -> Position {
        let (goal, frame) = self.cell(frame - 2).halves();
        Position { goal: goal as usize, frame: frame as usize }
    }

    #[inline(always)]
    fn set_continuation(&mut self, frame: usize, continuation: Position) {
        self.slots(frame - 2).set(0, Term::from_halves(continuation.goal as u32, continuation.frame as u32));
    }

    /// How many choice points there were when the frame's predicate was called.
    #[inline(always)]
    fn barrier(&self, frame: usize) -> usize {
        self.cell(frame - 1).halves().0 as usize
    }

    /// The index just past the frame's last slot.
    #[inline(always)]
    fn end(&self, frame: usize) -> usize {
        frame + self.cell(frame - 1).halves().1 as usize
    }

    #[inline(always)]
    fn open(&mut self, frame: usize, barrier: usize, size: usize) {
        self.slots(frame - 1).set(0, Term::from_halves(barrier as u32, size as u32));
    }
}

impl Frames for [Term] {
    fn cell(&self, index: usize) -> Term {
        self[index]
    }

    fn slots(&mut self, frame: usize) -> Slots<'_> {
        Window::new(self, frame)
    }
}

impl Frames for Slots<'_> {
    #[inline(always)]
    fn cell(&self, index: usize) -> Term {
        self.skip(index).get(0)
    }

    #[inline(always)]
    fn slots(&mut self, frame: usize) -> Slots<'_> {
        self.skip(frame)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub alternative: Alternative,
    pub frame: u32,
    /// The frames below this index must not be overwritten.
    pub top: u32,
    pub mark: Mark,
}

/// What backtracking to a choice point does. The comments name the slots of its frame.
#[derive(Clone, Copy)]
#[repr(u32)]
pub(super) enum Alternative {
    /// These two: the arguments.
    Among(PredicateId, ClauseSet),
    Clauses(Cursor),
    /// Goes on at this goal of the frame's clause.
    Branch(u32),
    /// Fails further.
    Spent,
    /// Ends a query.
    Barrier,
    /// Goal, catcher, recovery.
    Catch(Module),
    /// Template, goal, result.
    Findall,
    /// Cleanup goal.
    Cleanup(Module),
    /// Calls a built-in again; its arguments.
    Retry {
        builtin: BuiltinId,
        callee: ProcedureId,
        arity: u8,
        state: u64,
    },
    /// Term, list of the values that it has not had yet.
    Candidates,
    /// Head, body.
    Inspect(super::Inspection, Cursor),
}

impl Alternative {
    /// The predicate whose clauses it has left to try.
    pub fn predicate(&self) -> Option<PredicateId> {
        match *self {
            Alternative::Among(id, _) => Some(id),
            Alternative::Clauses(cursor) | Alternative::Inspect(_, cursor) => Some(cursor.predicate),
            _ => None,
        }
    }
}
