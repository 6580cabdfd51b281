//! Flags, events and the operating system.

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] = &[];
