//! The predicates written in Rust: one file and one table for each topic.

pub mod checks;
pub mod control;
pub mod core;
pub mod io;
pub mod modules;
pub mod records;
pub mod storage;
pub mod system;
pub mod text;

use crate::engine::Builtin;

pub fn tables() -> Vec<&'static [Builtin]> {
    [
        core::TABLES,
        control::TABLES,
        text::TABLES,
        io::TABLES,
        records::TABLES,
        modules::TABLES,
        storage::TABLES,
        system::TABLES,
    ]
    .concat()
}
