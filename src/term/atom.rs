//! Interned names. The table belongs to the thread and only grows: atoms are never collected.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::fmt;

use rustc_hash::FxHashMap;

/// A functor packs an atom's index into 25 bits.
const CAPACITY: usize = 1 << 25;
/// Room for the atoms that one built-in may add between two checks of the limit.
const HEADROOM: usize = 1 << 22;
const BYTES_PER_ENTRY: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Atom(pub(super) u32);

struct Table {
    names: Vec<&'static str>,
    indices: FxHashMap<&'static str, Atom>,
    bytes: usize,
}

thread_local! {
    static TABLE: RefCell<Table> = RefCell::new(Table {
        names: atoms::NAMES.to_vec(),
        indices: atoms::NAMES.iter().copied().zip((0..).map(Atom)).collect(),
        bytes: 0,
    });
}

impl Atom {
    pub fn new(name: &str) -> Atom {
        TABLE.with_borrow_mut(|table| {
            if let Some(&atom) = table.indices.get(name) {
                return atom;
            }
            if table.names.len() == CAPACITY {
                return atoms::TABLE_FULL;
            }
            let atom = Atom(table.names.len() as u32);
            let name: &'static str = Box::leak(name.into());
            table.names.push(name);
            table.indices.insert(name, atom);
            table.bytes += name.len() + BYTES_PER_ENTRY;
            atom
        })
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
