//! Loops, grammars, lists and all-solutions predicates.

mod lists;
mod solutions;

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] = &[lists::TABLE, solutions::TABLE];
