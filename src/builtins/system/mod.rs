//! Flags, events and the operating system.

mod calendar;
mod clock;
mod deadlines;
mod events;
mod files;
mod flags;
mod predicate_flags;
mod process;
mod reports;
mod timer;
mod watcher;

pub use clock::{Clock, processor_time};
pub use files::{expand_path, expect_path, file_error, suggest_neighbour};
pub use flags::{Flags, PrintStructs, expect_flag};
pub use process::ProgramArguments;

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] = &[
    flags::TABLE,
    predicate_flags::TABLE,
    events::TABLE,
    clock::TABLE,
    calendar::TABLE,
    deadlines::TABLE,
    timer::TABLE,
    reports::TABLE,
    process::TABLE,
    files::TABLE,
];
