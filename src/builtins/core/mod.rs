//! Terms, order, arithmetic and clauses.

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] = &[];
