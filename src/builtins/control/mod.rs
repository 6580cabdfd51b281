//! Loops, grammars, lambdas, lists and all-solutions predicates.

mod grammar;
mod lambdas;
mod lists;
mod loops;
pub mod solutions;

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] = &[grammar::TABLE, lambdas::TABLE, lists::TABLE, loops::TABLE, solutions::TABLE];
