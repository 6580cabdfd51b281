//! A name and an arity in 29 bits. Small arities are stored in place, so most functors need no table.

use std::cell::RefCell;
use std::fmt;

use rustc_hash::FxHashMap;

use super::Atom;

const ARITY_BITS: u32 = 4;
/// In the arity bits, says that the other bits index the table of wide functors.
const WIDE: u32 = (1 << ARITY_BITS) - 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Functor(pub(super) u32);

#[derive(Default)]
struct WideFunctors {
    entries: Vec<(Atom, usize)>,
    indices: FxHashMap<(Atom, usize), Functor>,
}

thread_local! {
    static TABLE: RefCell<WideFunctors> = RefCell::default();
}

impl Functor {
    #[inline]
    pub fn new(name: Atom, arity: usize) -> Functor {
        if arity < WIDE as usize { Functor::narrow(name, arity as u32) } else { Functor::wide(name, arity) }
    }

    pub fn named(name: &str, arity: usize) -> Functor {
        Functor::new(Atom::new(name), arity)
    }

    const fn narrow(name: Atom, arity: u32) -> Functor {
        Functor(name.0 << ARITY_BITS | arity)
    }

    fn wide(name: Atom, arity: usize) -> Functor {
        TABLE.with_borrow_mut(|WideFunctors { entries, indices }| {
            *indices.entry((name, arity)).or_insert_with(|| {
                entries.push((name, arity));
                Functor((entries.len() as u32 - 1) << ARITY_BITS | WIDE)
            })
        })
    }

    #[inline]
    pub fn name(self) -> Atom {
        if self.0 & WIDE == WIDE { self.wide_entry().0 } else { Atom(self.0 >> ARITY_BITS) }
    }

    #[inline]
    pub fn arity(self) -> usize {
        if self.0 & WIDE == WIDE { self.wide_entry().1 } else { (self.0 & WIDE) as usize }
    }

    /// The same name with `extra` more arguments.
    #[inline]
    pub fn extended(self, extra: usize) -> Functor {
        Functor::new(self.name(), self.arity() + extra)
    }

    /// The name and arity in a form that `match` can take apart.
    pub fn shape(self) -> (&'static str, usize) {
        (self.name().name(), self.arity())
    }

    #[inline(never)]
    fn wide_entry(self) -> (Atom, usize) {
        TABLE.with_borrow(|table| table.entries[(self.0 >> ARITY_BITS) as usize])
    }

    pub fn table_bytes() -> usize {
        TABLE.with_borrow(|table| table.entries.len() * 64)
    }
}

impl fmt::Display for Functor {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}/{}", self.name(), self.arity())
    }
}

impl fmt::Debug for Functor {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// Functors that hot paths need as constants. Elsewhere, match on [`Functor::shape`].
pub mod functors {
    use super::Functor;
    use crate::term::atoms;

    pub const CONS: Functor = Functor::narrow(atoms::CONS, 2);
    pub const CURLY: Functor = Functor::narrow(atoms::CURLY, 1);
    pub const COMMA: Functor = Functor::narrow(atoms::COMMA, 2);
    pub const SEMICOLON: Functor = Functor::narrow(atoms::SEMICOLON, 2);
    pub const BAR: Functor = Functor::narrow(atoms::BAR, 2);
    pub const ARROW: Functor = Functor::narrow(atoms::ARROW, 2);
    pub const SOFT_ARROW: Functor = Functor::narrow(atoms::SOFT_ARROW, 2);
    pub const NEGATION: Functor = Functor::narrow(atoms::NEGATION, 1);
    pub const RULE: Functor = Functor::narrow(atoms::NECK, 2);
    pub const COLON: Functor = Functor::narrow(atoms::COLON, 2);
    pub const AT: Functor = Functor::narrow(atoms::AT, 2);
    pub const CALL: Functor = Functor::narrow(atoms::CALL, 1);
    pub const EQUALS: Functor = Functor::narrow(atoms::EQUALS, 2);
    pub const PAIR: Functor = Functor::narrow(atoms::MINUS, 2);
    pub const SLASH: Functor = Functor::narrow(atoms::SLASH, 2);
    pub const CARET: Functor = Functor::narrow(atoms::CARET, 2);
    pub const ERROR: Functor = Functor::narrow(atoms::ERROR, 2);
    pub const CONTEXT: Functor = Functor::narrow(atoms::CONTEXT, 2);
    pub const SUBSCRIPT: Functor = Functor::narrow(atoms::SUBSCRIPT, 2);
    pub const NUMBERED_VAR: Functor = Functor::narrow(atoms::NUMBERED_VAR, 1);
    /// `Tag{a:1}` as read: `'$braces'(Tag, [a:1])`.
    pub const BRACES: Functor = Functor::narrow(atoms::BRACES, 2);
    pub const OF: Functor = Functor::narrow(atoms::OF, 2);
    pub const WITH: Functor = Functor::narrow(atoms::WITH, 2);
    pub const ASSIGN: Functor = Functor::narrow(atoms::ASSIGN, 2);
    pub const ELEM: Functor = Functor::narrow(atoms::ELEM, 1);
    pub const UPDATE_STRUCT: Functor = Functor::narrow(atoms::UPDATE_STRUCT, 4);
    /// `A.b` as read: `'$dot'(A, b)`.
    pub const DOT: Functor = Functor::narrow(atoms::DOT, 2);
    pub const QUOTATION: Functor = Functor::narrow(atoms::QUOTATION, 1);
    pub const TERM_EXPANSION: Functor = Functor::narrow(atoms::TERM_EXPANSION, 2);
    pub const GOAL_EXPANSION: Functor = Functor::narrow(atoms::GOAL_EXPANSION, 2);
    pub const FUNCTION: Functor = Functor::narrow(atoms::FUNCTION, 2);
    pub(in crate::term) const WOKEN: Functor = Functor::narrow(atoms::WOKEN, 4);
    pub(in crate::term) const TRIE: Functor = Functor::narrow(atoms::TRIE, 4);
}
