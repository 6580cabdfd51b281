//! Interned names. The table belongs to the thread.
//!
//! An atom that a program makes up is *passing*: the collector frees it once no term holds it. It becomes *lasting*
//! as soon as anything else may: when it is looked up by name, taken out of a term, or asked for a name to keep.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::text::Text;

/// A functor packs an atom's index into 25 bits.
const CAPACITY: usize = 1 << 25;
/// Room for the atoms that one built-in may add between two checks of the limit.
const HEADROOM: usize = 1 << 22;
pub(super) const BYTES_PER_ATOM: usize = 64;
const BLOCK_BYTES: usize = 1 << 14;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Atom(pub(super) u32);

enum Name {
    Lasting(&'static str),
    /// With its owner: a number that stands for the heap that may free it.
    Passing(Text, usize),
}

impl Name {
    fn text(&self) -> &str {
        match self {
            Name::Lasting(text) => text,
            Name::Passing(text, _) => text,
        }
    }
}

#[derive(Default)]
struct Table {
    names: Vec<Name>,
    indices: HashTable<u32>,
    free: Vec<u32>,
    /// What is left of the block that lasting names are packed into.
    spare: &'static mut [u8],
    bytes: usize,
}

thread_local! {
    static TABLE: RefCell<Table> = RefCell::new({
        let mut table = Table::default();
        atoms::NAMES.iter().for_each(|name| _ = table.intern(name, None));
        table
    });
}

impl Table {
    /// Also says whether the atom is new.
    fn intern(&mut self, name: &str, owner: Option<usize>) -> (Atom, bool) {
        let hash = FxBuildHasher.hash_one(name);
        if let Some(&known) = self.indices.find(hash, |&known| self.names[known as usize].text() == name) {
            if matches!(self.names[known as usize], Name::Passing(_, own) if owner != Some(own)) {
                self.keep(Atom(known));
            }
            return (Atom(known), false);
        }
        let index = self.free.pop().unwrap_or(self.names.len() as u32);
        if index as usize == CAPACITY {
            return (atoms::TABLE_FULL, false);
        }
        let entry = owner.map_or_else(|| Name::Lasting(self.pack(name)), |owner| Name::Passing(name.into(), owner));
        match self.names.get_mut(index as usize) {
            Some(place) => *place = entry,
            None => self.names.push(entry),
        }
        self.indices.insert_unique(hash, index, |&known| FxBuildHasher.hash_one(self.names[known as usize].text()));
        self.bytes += name.len() + BYTES_PER_ATOM;
        (Atom(index), true)
    }

    fn pack(&mut self, name: &str) -> &'static str {
        if self.spare.len() < name.len() {
            self.spare = vec![0; name.len().max(BLOCK_BYTES)].leak();
        }
        let packed;
        (packed, self.spare) = std::mem::take(&mut self.spare).split_at_mut(name.len());
        packed.copy_from_slice(name.as_bytes());
        str::from_utf8(packed).unwrap_or_default()
    }

    #[inline]
    fn keep(&mut self, atom: Atom) -> &'static str {
        let name = match &self.names[atom.0 as usize] {
            Name::Lasting(name) => return name,
            Name::Passing(text, _) => self.pack(&text.clone()),
        };
        self.names[atom.0 as usize] = Name::Lasting(name);
        name
    }
}

impl Atom {
    pub fn new(name: &str) -> Atom {
        TABLE.with_borrow_mut(|table| table.intern(name, None).0)
    }

    /// The atom, and whether it is a new one that `owner` is to free.
    pub(super) fn passing(name: &str, owner: usize) -> (Atom, bool) {
        TABLE.with_borrow_mut(|table| table.intern(name, Some(owner)))
    }

    /// Frees it, unless it has become lasting.
    pub(super) fn free(self) {
        TABLE.with_borrow_mut(|table| {
            if let Name::Passing(text, _) = &table.names[self.0 as usize] {
                let entry = table.indices.find_entry(FxBuildHasher.hash_one(&**text), |&known| known == self.0);
                _ = entry.map(|entry| entry.remove());
                table.bytes -= text.len() + BYTES_PER_ATOM;
                table.names[self.0 as usize] = Name::Lasting("");
                table.free.push(self.0);
            }
        })
    }

    pub fn from_char(letter: char) -> Atom {
        Atom::new(letter.encode_utf8(&mut [0; 4]))
    }

    /// The atom lasts from now on.
    pub fn name(self) -> &'static str {
        TABLE.with_borrow_mut(|table| table.keep(self))
    }

    /// The name of a passing atom, which it leaves so.
    pub fn passing_name(self) -> Option<Text> {
        TABLE.with_borrow(|table| {
            if let Name::Passing(text, _) = &table.names[self.0 as usize] { Some(text.clone()) } else { None }
        })
    }

    /// The character, if the name has exactly one.
    pub fn as_char(self) -> Option<char> {
        TABLE.with_borrow(|table| table.names[self.0 as usize].text().parse().ok())
    }

    /// The memory that the table takes; more than any limit once it is nearly full.
    pub fn table_bytes() -> usize {
        TABLE.with_borrow(|table| if table.indices.len() > CAPACITY - HEADROOM { usize::MAX / 2 } else { table.bytes })
    }
}

impl Ord for Atom {
    fn cmp(&self, other: &Atom) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        TABLE.with_borrow(|table| table.names[self.0 as usize].text().cmp(table.names[other.0 as usize].text()))
    }
}

impl PartialOrd for Atom {
    fn partial_cmp(&self, other: &Atom) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl fmt::Debug for Atom {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}

macro_rules! known_atoms {
    ($($constant:ident = $name:literal,)*) => {
        /// Atoms that hot paths need as constants. Elsewhere, match on [`Atom::name`].
        pub mod atoms {
            #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
            enum Index { $($constant),* }
            pub(super) const NAMES: &[&str] = &[$($name),*];
            $(pub const $constant: super::Atom = super::Atom(Index::$constant as u32);)*
        }
    };
}

known_atoms! {
    NIL = "[]",
    CONS = ".",
    CURLY = "{}",
    COMMA = ",",
    SEMICOLON = ";",
    BAR = "|",
    ARROW = "->",
    SOFT_ARROW = "*->",
    NECK = ":-",
    COLON = ":",
    AT = "@",
    TRUE = "true",
    FALSE = "false",
    CALL = "call",
    NEGATION = "\\+",
    EQUALS = "=",
    LESS = "<",
    GREATER = ">",
    MINUS = "-",
    SLASH = "/",
    CARET = "^",
    ERROR = "error",
    CONTEXT = "context",
    SUBSCRIPT = "subscript",
    END_OF_FILE = "end_of_file",
    ECLIPSE = "eclipse",
    KERNEL = "eclipse_language",
    NUMBERED_VAR = "$VAR",
    DICT = "$dict",
    BRACES = "$braces",
    OF = "of",
    WITH = "with",
    ASSIGN = ":=",
    GET = "get",
    PUT = "put",
    ELEM = "elem",
    UPDATE_STRUCT = "update_struct",
    DOT = "$dot",
    CALL_IN = "$call_in",
    UNWRAPPED = "$unwrapped",
    FUNCTION = "$function",
    QUOTATION = "no_macro_expansion",
    TERM_EXPANSION = "term_expansion",
    GOAL_EXPANSION = "goal_expansion",
    TRIE = "$trie",
    WOKEN = "$woken",
    TABLE_FULL = "$atom_table_full",
}
