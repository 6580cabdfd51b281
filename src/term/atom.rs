//! Interned names. The table belongs to the thread and only grows: atoms are never collected.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// A functor packs an atom's index into 25 bits.
const CAPACITY: usize = 1 << 25;
/// Room for the atoms that one built-in may add between two checks of the limit.
const HEADROOM: usize = 1 << 22;
const BYTES_PER_ENTRY: usize = 32;
const BLOCK_BYTES: usize = 1 << 14;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Atom(pub(super) u32);

#[derive(Default)]
struct Table {
    names: Vec<&'static str>,
    indices: HashTable<u32>,
    /// What is left of the block that names are packed into.
    spare: &'static mut [u8],
    bytes: usize,
}

thread_local! {
    static TABLE: RefCell<Table> = RefCell::new({
        let mut table = Table::default();
        atoms::NAMES.iter().for_each(|name| _ = table.intern(name));
        table
    });
}

impl Table {
    fn intern(&mut self, name: &str) -> Atom {
        let (hash, index) = (FxBuildHasher.hash_one(name), self.names.len());
        if let Some(&known) = self.indices.find(hash, |&known| self.names[known as usize] == name) {
            return Atom(known);
        }
        if index == CAPACITY {
            return atoms::TABLE_FULL;
        }
        if self.spare.len() < name.len() {
            self.spare = vec![0; name.len().max(BLOCK_BYTES)].leak();
        }
        let (text, spare) = std::mem::take(&mut self.spare).split_at_mut(name.len());
        text.copy_from_slice(name.as_bytes());
        self.names.push(str::from_utf8(text).unwrap_or_default());
        self.indices.insert_unique(hash, index as u32, |&known| FxBuildHasher.hash_one(self.names[known as usize]));
        (self.spare, self.bytes) = (spare, self.bytes + name.len() + BYTES_PER_ENTRY);
        Atom(index as u32)
    }
}

impl Atom {
    pub fn new(name: &str) -> Atom {
        TABLE.with_borrow_mut(|table| table.intern(name))
    }

    pub fn from_char(letter: char) -> Atom {
        Atom::new(letter.encode_utf8(&mut [0; 4]))
    }

    pub fn name(self) -> &'static str {
        TABLE.with_borrow(|table| table.names[self.0 as usize])
    }

    /// The character, if the name has exactly one.
    pub fn as_char(self) -> Option<char> {
        let mut letters = self.name().chars();
        letters.next().filter(|_| letters.next().is_none())
    }

    /// The memory that the table takes; more than any limit once it is nearly full.
    pub fn table_bytes() -> usize {
        TABLE.with_borrow(|table| if table.names.len() > CAPACITY - HEADROOM { usize::MAX / 2 } else { table.bytes })
    }
}

impl Ord for Atom {
    fn cmp(&self, other: &Atom) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        TABLE.with_borrow(|table| table.names[self.0 as usize].cmp(table.names[other.0 as usize]))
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
