//! Gazprea's struct notation: a lexer, a parser, a type checker, and a lowering to goals.

use crate::database::Module;
use crate::diagnostic::Source;
use crate::engine::{Builtin, Exception, Machine};

pub const TABLES: &[&[Builtin]] = &[];

/// Checks a whole file, then runs it. False once an error has been reported.
pub fn run_file(_machine: &mut Machine, _source: &Source, _module: Module) -> Result<bool, Exception> {
    Ok(false)
}

/// The same for one entry at the prompt, where a bare expression prints its value and a newline.
pub fn run_entry(_machine: &mut Machine, _source: &Source, _module: Module) -> Result<bool, Exception> {
    Ok(false)
}

/// Whether the lines typed so far make a whole entry.
pub fn is_complete(_text: &str) -> bool {
    true
}

/// The goal that an entry would run, as text, without running or declaring anything. `None` after an error.
pub fn explain_entry(_machine: &mut Machine, _source: &Source, _module: Module) -> Option<String> {
    None
}
