//! Storage that survives backtracking.

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] = &[];
