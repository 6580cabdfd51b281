//! Text to terms and back.
//!
//! Notation comes out unexpanded: `Tag{a:1}` is `'$braces'(Tag, [a:1])`, `A.b` is `'$dot'(A, b)` and
//! `A[I]` is `subscript(A, [I])`. Neither direction recurses, so a term may be as deep as memory allows.

mod characters;
mod conventions;
mod error;
mod lexer;
mod literal;
mod numeral;
mod operators;
mod parser;
mod spelling;
mod writer;

pub use characters::{is_alphanumeric, is_symbol};
pub use conventions::Conventions;
pub use error::SyntaxError;
pub use lexer::{Lexer, Token, TokenKind};
pub use numeral::parse_number;
pub use operators::{Associativity, Fixity, HIGHEST_PRIORITY, Operator, OperatorRow, Operators};
pub use parser::{Parsed, Reader, Variable};
pub use spelling::{general_float, number_text, number_text_in, quoted_atom, quoted_string};
pub use writer::{TooLong, WriteOptions, Writer};

/// What `"text"` reads as.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DoubleQuotes {
    #[default]
    String,
    Codes,
    Chars,
    Atom,
}

/// All that decides how a module's text is read and written.
#[derive(Clone, Default)]
pub struct Syntax {
    pub operators: Operators,
    pub double_quotes: DoubleQuotes,
    pub conventions: Conventions,
}
