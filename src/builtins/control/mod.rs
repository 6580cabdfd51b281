//! Loops, grammars, lists and all-solutions predicates.

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] = &[];
