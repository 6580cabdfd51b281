//! Streams, and reading and writing on them.
//!
//! Most predicates here come in two arities: the longer names a stream first, and the shorter uses the current one.

mod capture;
mod characters;
mod columns;
mod ends;
mod format;
mod listing;
mod numerals;
mod opening;
mod printf;
mod properties;
mod reading;
mod strings;
mod style;
mod writing;

use crate::engine::{Args, Builtin, Machine};

pub const TABLES: &[&[Builtin]] = &[
    opening::TABLE,
    properties::TABLE,
    characters::TABLE,
    strings::TABLE,
    reading::TABLE,
    writing::TABLE,
    listing::TABLE,
    printf::TABLE,
    format::TABLE,
    capture::TABLE,
];

fn is_iso(machine: &Machine, args: Args) -> bool {
    machine.database.rules(args.module).name == "iso"
}
