//! Flags, events and the operating system.

mod clock;
mod deadlines;
mod events;
mod files;
mod flags;
mod predicate_flags;
mod process;
mod reports;

pub use clock::Clock;
pub use files::{expect_path, file_error};
pub use flags::{Flags, PrintStructs, expect_flag};
pub use process::ProgramArguments;

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] = &[
    flags::TABLE,
    predicate_flags::TABLE,
    events::TABLE,
    clock::TABLE,
    deadlines::TABLE,
    reports::TABLE,
    process::TABLE,
    files::TABLE,
];
