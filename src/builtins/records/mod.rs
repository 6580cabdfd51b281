//! Structs, dicts and JSON.

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] = &[];
