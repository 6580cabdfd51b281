//! Structs, dicts and JSON.

mod access;
mod dicts;
mod json;
mod structs;

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] = &[access::TABLE, dicts::TABLE, json::TABLE, structs::TABLE];
