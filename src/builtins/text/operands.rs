//! Text as an argument and as a result.
//!
//! ECLiPSe's own predicates insist on an atom or on a string. Those that come from elsewhere take any atomic
//! term.

use std::cell::OnceCell;
use std::ops::Deref;

use crate::engine::{Exception, Formal, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::syntax::number_text;
use crate::term::{Atom, Heap, Term, Text, View};

/// A shorter text is made without asking whether there is room.
const SHORT_TEXT: usize = 1 << 12;

/// The characters of an atomic term, which outlive any change to the heap.
#[derive(Clone)]
pub enum Spelling {
    Name(&'static str),
    Text(Text),
}

impl Spelling {
    #[inline(always)]
    pub fn of(heap: &Heap, term: Term) -> Option<Spelling> {
        match heap.view(term) {
            View::Atom(atom) => Some(atom.passing_name().map_or_else(|| Spelling::Name(atom.name()), Spelling::Text)),
            View::String(text) => Some(Spelling::Text(text.clone())),
            _ => Spelling::of_number(heap, term),
        }
    }

    fn of_number(heap: &Heap, term: Term) -> Option<Spelling> {
        heap.as_number(term).map(|number| Spelling::Text(number_text(&number).as_str().into()))
    }

    pub fn of_atomic(heap: &Heap, term: Term) -> Result<Spelling, Exception> {
        Spelling::of(heap, term).ok_or_else(|| Exception::expected("atomic", term))
    }
}

impl Deref for Spelling {
    type Target = str;

    fn deref(&self) -> &str {
        match self {
            Spelling::Name(name) => name,
            Spelling::Text(text) => text,
        }
    }
}

/// What a predicate takes for text, and what it makes of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Atom,
    String,
    /// Takes any atomic term, and makes atoms.
    AnyToAtom,
    /// Takes any atomic term, and makes strings.
    AnyToString,
}

impl Kind {
    #[inline]
    pub fn read(self, heap: &Heap, term: Term) -> Result<Spelling, Exception> {
        match heap.as_string(term) {
            Some(text) if self != Kind::Atom => Ok(Spelling::Text(text.clone())),
            _ => self.read_other(heap, term),
        }
    }

    fn read_other(self, heap: &Heap, term: Term) -> Result<Spelling, Exception> {
        let convertible = |kind| Exception::expected(kind, term).help("atom_string/2 converts an atom or a string");
        match (self, heap.view(term)) {
            (Kind::Atom, View::String(_)) => Err(convertible("atom")),
            (Kind::String, View::Atom(_)) => Err(convertible("string")),
            (Kind::Atom, view) if !matches!(view, View::Atom(_)) => Err(Exception::expected("atom", term)),
            (Kind::String, view) if !matches!(view, View::String(_)) => Err(Exception::expected("string", term)),
            _ => Spelling::of_atomic(heap, term),
        }
    }

    /// `None` for a variable.
    #[inline]
    pub fn read_if_bound(self, heap: &Heap, term: Term) -> Result<Option<Spelling>, Exception> {
        if term.is_var() { Ok(None) } else { self.read(heap, term).map(Some) }
    }

    pub fn make(self, machine: &mut Machine, text: &str) -> Result<Term, Exception> {
        make_room(machine, text.len())?;
        Ok(match self {
            Kind::Atom | Kind::AnyToAtom => machine.heap.atom(text),
            Kind::String | Kind::AnyToString => machine.heap.string(text),
        })
    }

    /// Binds a variable to the text, or compares the text with what was given instead.
    pub fn unify(self, machine: &mut Machine, term: Term, text: &str) -> Outcome {
        let term = machine.heap.deref(term);
        if !term.is_var() {
            return Ok(*self.read(&machine.heap, term)? == *text);
        }
        let made = self.make(machine, text)?;
        Ok(machine.unify(term, made))
    }
}

pub fn make_room(machine: &Machine, bytes: usize) -> Result<(), Exception> {
    if bytes < SHORT_TEXT { Ok(()) } else { machine.reserve(bytes) }
}

/// How a term stands for one character.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Char,
    Code,
}

impl Unit {
    pub fn read(self, term: Term) -> Option<char> {
        match self {
            Unit::Char => term.as_atom()?.as_char(),
            Unit::Code => char::from_u32(term.as_int()?.try_into().ok()?),
        }
    }

    pub fn make(self, letter: char) -> Term {
        match self {
            Unit::Char => char_atom(letter).into(),
            Unit::Code => letter.into(),
        }
    }

    /// The error for a bound term that [`Unit::read`] refuses.
    pub fn refusal(self, term: Term) -> Exception {
        match self {
            Unit::Char => Exception::expected("character", term),
            Unit::Code => Exception::from(Formal::Representation("character_code"))
                .numbered(if term.as_int().is_some() { ErrorNumber::RANGE } else { ErrorNumber::TYPE })
                .note("a character code is an integer that Unicode gives to a character"),
        }
    }
}

fn char_atom(letter: char) -> Atom {
    thread_local! {
        static ASCII: [OnceCell<Atom>; 128] = const { [const { OnceCell::new() }; 128] };
    }
    let intern = || Atom::from_char(letter);
    ASCII.with(|known| known.get(letter as usize).map_or_else(intern, |atom| *atom.get_or_init(intern)))
}

/// A character as an atom, a string or a code.
pub fn any_character(heap: &Heap, term: Term) -> Option<char> {
    let Some(text) = heap.as_text(term) else { return Unit::Code.read(term) };
    let mut letters = text.chars();
    letters.next().filter(|_| letters.next().is_none())
}
