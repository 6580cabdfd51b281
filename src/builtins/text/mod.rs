//! Atoms, strings and characters. Every length and position counts characters, never bytes.

mod classes;
mod conversions;
pub mod joining;
pub mod lists;
pub mod operands;
mod positions;
mod regex;
mod substrings;

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] =
    &[classes::TABLE, conversions::TABLE, joining::TABLE, lists::TABLE, regex::TABLE, substrings::TABLE];
