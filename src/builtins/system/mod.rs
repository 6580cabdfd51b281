//! Flags, events and the operating system.

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] = &[];

/// How the toplevel shows a struct.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PrintStructs {
    /// `point(1, 2)`
    #[default]
    Positional,
    /// `point{x:1, y:2}`
    Named,
}

/// The flags that hold for the whole machine, as its state.
#[derive(Default)]
pub struct Flags {
    pub print_structs: PrintStructs,
    /// How deep the toplevel prints an answer, once `set_flag(print_depth, N)` has said so.
    pub print_depth: Option<usize>,
}

/// The command line as `argv/2` sees it, as the machine's state. The first is the program.
#[derive(Default)]
pub struct ProgramArguments(pub Vec<String>);
