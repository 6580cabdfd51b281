//! Streams, and reading and writing on them.
//!
//! Most predicates here come in two arities: the longer names a stream first, and the shorter uses the current one.

mod capture;
pub mod characters;
mod columns;
pub mod ends;
mod format;
pub mod listing;
mod numerals;
mod opening;
mod printf;
mod properties;
pub mod reading;
mod strings;
mod style;
mod writing;

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] = &[
    opening::TABLE,
    properties::TABLE,
    characters::TABLE,
    strings::TABLE,
    reading::TABLE,
    writing::TABLE,
    listing::TABLE,
    printf::TABLE,
    format::TABLE,
    capture::TABLE,
];
