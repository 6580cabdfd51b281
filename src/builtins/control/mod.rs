//! Loops, grammars, lists and all-solutions predicates.

mod grammar;
mod lists;
mod loops;
mod solutions;

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] = &[grammar::TABLE, lists::TABLE, loops::TABLE, solutions::TABLE];
