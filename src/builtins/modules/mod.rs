//! Modules and declarations.

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] = &[];
