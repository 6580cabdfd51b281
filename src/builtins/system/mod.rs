//! Flags, events and the operating system.

mod clock;
mod events;
mod files;
mod flags;
mod predicate_flags;
mod process;

pub use clock::Clock;
pub use files::{expect_path, file_error};
pub use flags::{Flags, PrintStructs};
pub use process::ProgramArguments;

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] =
    &[flags::TABLE, predicate_flags::TABLE, events::TABLE, clock::TABLE, process::TABLE, files::TABLE];
