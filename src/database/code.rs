//! A clause after analysis: patterns for its head, and an array of goals for its body.
//!
//! Each variable is one slot of the clause's local frame, and each occurrence knows whether it is the
//! first. The arguments are the first slots.

use std::cmp::Ordering;
use std::ops::Range;

use super::{Module, ProcedureId};
use crate::arena::Arena;
use crate::term::{Atom, Constants, Functor, Stored, Tag, Term, TermOrder};

pub type Slot = u32;

/// A variable or a constant, in one word.
#[derive(Clone, Copy)]
pub struct Leaf(Term);

#[derive(Clone, Copy)]
pub enum LeafKind {
    /// The slot holds nothing yet.
    First(Slot),
    Later(Slot),
    Constant(Term),
}

impl Leaf {
    // No constant has one of these tags.
    const LATER: u32 = Tag::Var as u32;
    const FIRST: u32 = Tag::Slot as u32;

    #[inline(always)]
    pub fn new(kind: LeafKind) -> Leaf {
        Leaf(match kind {
            LeafKind::First(slot) => Term::from_halves(slot, Leaf::FIRST),
            LeafKind::Later(slot) => Term::from_halves(slot, Leaf::LATER),
            LeafKind::Constant(term) => term,
        })
    }

    /// Of a leaf that is known to have one.
    #[inline(always)]
    pub fn slot(self) -> Slot {
        self.0.halves().0
    }

    /// Of a leaf that is known to be one.
    #[inline(always)]
    pub fn constant(self) -> Term {
        self.0
    }

    #[inline(always)]
    pub fn kind(self) -> LeafKind {
        match self.0.halves() {
            (slot, Leaf::LATER) => LeafKind::Later(slot),
            (slot, Leaf::FIRST) => LeafKind::First(slot),
            _ => LeafKind::Constant(self.0),
        }
    }
}

/// A term written in a clause. It reads a bound term, and builds a molecule for an unbound one.
///
/// The commonest shapes have variants of their own, so that one jump finds out all about them.
#[derive(Clone)]
#[repr(u32)]
pub enum Pattern {
    /// A later occurrence.
    Known(Leaf),
    Constant(Leaf),
    /// A first occurrence.
    New(Leaf),
    /// `[H|T]` and its like, of two first occurrences.
    NewPair(Functor, [Leaf; 2]),
    /// A later occurrence, then a first.
    OpenPair(Functor, [Leaf; 2]),
    Pair(Functor, [Leaf; 2]),
    /// Of first occurrences only.
    NewFlat(Functor, Box<[Leaf]>),
    Flat(Functor, Box<[Leaf]>),
    /// A skeleton that has no slots.
    Ground(Term),
    /// `[K-V|T]` or `[X,Y|T]`, which is built flat since a list is read more often than it is made.
    List(Box<[Pattern; 2]>),
    Shared(Box<Shared>),
}

/// A term that has a skeleton of its own.
#[derive(Clone)]
pub struct Shared {
    pub functor: Functor,
    pub skeleton: Term,
    /// What goes into each slot of the term's frame.
    pub slots: Box<[Leaf]>,
    /// Without these, matching builds the term and unifies with it.
    pub args: Option<Box<[Pattern]>>,
}

/// A pattern, and the argument that it matches or builds.
#[derive(Clone)]
pub struct Argument {
    pub slot: Slot,
    pub pattern: Pattern,
}

/// The common operations on numbers that fit a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    FloorQuotient,
    Modulo,
    Min,
    Max,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    Power,
    /// An integer, if one integer divides the other.
    ExactDivide,
    /// Gives up where a float comes out as 0 or 1.
    ExactPower,
    /// These two give up on numbers of different types.
    Least,
    Greatest,
    /// `Array[Index]`.
    Element,
    // These ignore their right operand.
    Negate,
    Abs,
    /// Rounds towards zero to an integer.
    Fix,
    /// `integer/1` of a whole number.
    Integer,
}

pub type RealFunction = fn(f64) -> f64;

/// The functions of one number that have a float for their value, or else none.
pub const REAL_FUNCTIONS: &[(&str, RealFunction)] = &[
    ("sqrt", f64::sqrt),
    ("exp", f64::exp),
    ("ln", f64::ln),
    ("log", f64::ln),
    ("log2", f64::log2),
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("asin", f64::asin),
    ("acos", f64::acos),
    ("atan", f64::atan),
    ("sinh", f64::sinh),
    ("cosh", f64::cosh),
    ("tanh", f64::tanh),
];

#[repr(u8)]
pub enum Expression {
    Slot(Slot),
    Constant(Term),
    /// `N + 1` and its like.
    Offset(Slot, i32),
    Apply(Operation, Box<[Expression; 2]>),
    /// A function whose result is a float.
    Real(Box<(RealFunction, Expression)>),
    /// A rounding, which leaves an integer as it is.
    Round(Box<(RealFunction, Expression)>),
    /// Only the general evaluator can do it.
    General,
}

/// An arithmetic goal as written, for when its expression tree gives up.
pub struct Fallback {
    pub functor: Functor,
    pub module: Module,
    pub args: [Pattern; 2],
}

/// A set of the three outcomes of a comparison.
#[derive(Clone, Copy)]
pub struct Relation(u8);

impl Relation {
    /// Of the comparison that is spelt as arithmetic's is.
    pub fn named(name: &str) -> Option<Relation> {
        let position = ["<", "=:=", "=<", ">", "=\\=", ">="].iter().position(|&known| known == name)?;
        Some(Relation(position as u8 + 1))
    }

    #[inline(always)]
    pub fn admits(self, order: Ordering) -> bool {
        self.0 >> (order as i8 + 1) & 1 != 0
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TypeTest {
    Var,
    Nonvar,
    Atom,
    Integer,
    Number,
    Atomic,
    Compound,
    Callable,
    /// An atom other than `[]`.
    Name,
    /// A callable term other than `[]`.
    Named,
}

/// A goal that binds nothing and has at most one solution.
#[repr(u8)]
pub enum Test {
    Type(TypeTest, Leaf),
    Identical(Leaf, Leaf),
    Unifiable(Leaf, Leaf),
    Order(Relation, TermOrder, Leaf, Leaf),
    Compare(Relation, Expression, Expression, Box<Fallback>),
}

/// How many goals further on a branch continues.
pub type Offset = u32;
/// In the place of an [`Offset`]: there is no other branch.
pub const BACKTRACK: Offset = 0;

/// The built-ins whose usual case is worth doing without a call.
#[derive(Clone, Copy)]
pub enum Shortcut {
    Arg,
    Functor,
    /// Leaves a list cell to the call.
    FunctorButList,
    Compare(TermOrder),
}

#[derive(Default)]
#[repr(u8, align(64))]
pub enum Goal {
    /// The clause has succeeded.
    #[default]
    Proceed,
    Call {
        callee: ProcedureId,
        args: Box<[Pattern]>,
    },
    /// The arguments are ordered so that they can overwrite this frame. Those from `changed` on are in place.
    LastCall {
        callee: ProcedureId,
        changed: u32,
        args: Box<[Argument]>,
    },
    /// Comes before a call, and skips it if it can do the work itself.
    Shortcut(Shortcut, [Leaf; 3]),
    Set(Argument),
    /// Leaves no binding behind when it goes to `otherwise`.
    Match {
        argument: Argument,
        otherwise: Offset,
    },
    Test {
        test: Test,
        expected: bool,
        otherwise: Offset,
    },
    Evaluate {
        result: Leaf,
        expression: Expression,
        fallback: Box<Fallback>,
    },
    Cut,
    /// Pushes a choice point, and notes in `mark` how many there were before it.
    Try {
        otherwise: Offset,
        mark: Option<Slot>,
    },
    /// Cuts back to a `Try`, whose own choice point a cut inside a condition spares.
    CutTo {
        mark: Slot,
        spares_try: bool,
    },
    /// Disables the choice point of a `Try`, and no other.
    SoftCut {
        mark: Slot,
    },
    Jump(Offset),
    Fail,
    /// Where the goal of `catch/3` returns to.
    ExitCatch,
    /// Where the goals that the machine itself has called return to; see the constants below.
    Return,
}

/// The body of every fact.
pub const PROCEED: usize = 0;
pub const EXIT_CATCH: usize = 1;
/// A query has a solution.
pub const EXIT_QUERY: usize = 2;
/// The goal of `findall/3` has a solution.
pub const EXIT_FINDALL: usize = 3;
/// The goal of `setup_call_cleanup/3` has a solution.
pub const EXIT_CLEANUP: usize = 4;
/// Where a call goes that no clause fits.
pub const FAIL: usize = 5;

pub(super) fn fixed_goals() -> Arena<Goal> {
    let mut goals = Arena::default();
    goals.allocate(FAIL + 1);
    goals[EXIT_CATCH] = Goal::ExitCatch;
    goals[EXIT_QUERY..=EXIT_CLEANUP].fill_with(|| Goal::Return);
    goals[FAIL] = Goal::Fail;
    goals
}

#[derive(Default)]
pub struct Clause {
    /// Only the arguments that are more than a variable's first occurrence.
    pub head: Box<[Argument]>,
    /// The index of its first goal.
    pub body: u32,
    pub frame_size: u32,
    /// A fact whose arguments are all leaves or flat owns nothing.
    pub owned: Option<Box<Owned>>,
}

/// What may be in use for longer than its clause is.
#[derive(Default)]
pub struct Owned {
    pub goals: Range<u32>,
    pub constants: Constants,
    pub source: Option<Box<Rule>>,
    pub born: u64,
    /// The key that the body's first tests demand of the first argument, if the head does not show it; or 0.
    pub guarded_key: u64,
}

/// What a clause with a body keeps of its source.
pub struct Rule {
    /// `Head :- Body`, expanded.
    pub term: Stored,
    /// Where its goals are looked up.
    pub module: Module,
    pub written: Option<Written>,
}

/// The lines that a rule was loaded from.
pub struct Written {
    pub file: Atom,
    pub line: u32,
    pub text: Box<str>,
    /// Where in them it stands.
    pub span: Range<u32>,
    /// Whose syntax it was read with.
    pub module: Module,
    /// For each of the rule's variables in turn, its place among the named ones of the text, or one beyond them.
    pub variables: Box<[u32]>,
    /// If it belongs to a helper predicate, such as a loop's: how many the text had given rise to before.
    pub helper: Option<u32>,
    /// Where a pass has said that a part of the rule was written, by that part's number in pre-order.
    pub places: Box<[(u32, Range<u32>)]>,
}

/// What it takes to try a clause.
pub struct Entrance<'a> {
    pub head: &'a [Argument],
    pub body: u32,
    pub frame_size: u32,
}

impl Clause {
    #[inline(always)]
    pub fn entrance(&self) -> Entrance<'_> {
        Entrance { head: &self.head, body: self.body, frame_size: self.frame_size }
    }

    pub(super) fn bytes(&self) -> usize {
        let patterns = self.head.iter().map(|argument| match &argument.pattern {
            Pattern::NewFlat(_, leaves) | Pattern::Flat(_, leaves) => 16 + size_of_val(&leaves[..]),
            Pattern::List(_) => 256,
            Pattern::Shared(shared) => 2 * (size_of::<Shared>() + size_of_val(&shared.slots[..])),
            _ => 0,
        });
        let owned = self.owned.as_ref().map_or(0, |owned| owned.bytes());
        128 + size_of_val(&self.head[..]) + patterns.sum::<usize>() + owned
    }
}

impl Owned {
    pub(super) fn bytes(&self) -> usize {
        2 * size_of::<Owned>() + 3 * self.goals.len() * size_of::<Goal>() + self.constants.bytes()
    }
}

impl Pattern {
    pub(super) fn leaf(leaf: Leaf) -> Pattern {
        match leaf.kind() {
            LeafKind::Later(_) => Pattern::Known(leaf),
            LeafKind::Constant(_) => Pattern::Constant(leaf),
            LeafKind::First(_) => Pattern::New(leaf),
        }
    }

    pub(super) fn flat(functor: Functor, leaves: &[Leaf]) -> Pattern {
        let is_new = |leaf: &Leaf| matches!(leaf.kind(), LeafKind::First(_));
        match (<[Leaf; 2]>::try_from(leaves), leaves.iter().all(is_new)) {
            (Ok(pair), true) => Pattern::NewPair(functor, pair),
            (Ok(pair), _) if matches!(pair[0].kind(), LeafKind::Later(_)) && is_new(&pair[1]) => {
                Pattern::OpenPair(functor, pair)
            }
            (Ok(pair), _) => Pattern::Pair(functor, pair),
            (_, true) => Pattern::NewFlat(functor, leaves.into()),
            _ => Pattern::Flat(functor, leaves.into()),
        }
    }

    /// Visits the leaves that building it would read or set, in order.
    pub fn visit_leaves(&self, visit: &mut impl FnMut(&[Leaf])) {
        match self {
            Pattern::List(parts) => parts.iter().for_each(|part| part.visit_leaves(visit)),
            other => visit(other.leaves()),
        }
    }

    /// Of a pattern that has no other inside it.
    pub(super) fn leaves(&self) -> &[Leaf] {
        match self {
            Pattern::Known(leaf) | Pattern::Constant(leaf) | Pattern::New(leaf) => std::slice::from_ref(leaf),
            Pattern::NewPair(_, leaves) | Pattern::OpenPair(_, leaves) | Pattern::Pair(_, leaves) => leaves,
            Pattern::NewFlat(_, leaves) | Pattern::Flat(_, leaves) => leaves,
            Pattern::Ground(_) | Pattern::List(_) => &[],
            Pattern::Shared(shared) => &shared.slots,
        }
    }
}
