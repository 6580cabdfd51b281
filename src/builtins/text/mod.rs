//! Atoms, strings and characters.

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] = &[];
