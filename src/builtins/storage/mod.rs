//! Storage that survives backtracking.

use crate::database::Module;
use crate::engine::{Builtin, Exception, Machine};
use crate::term::Term;

pub const TABLES: &[&[Builtin]] = &[];

pub fn declare(_: &mut Machine, _item: Term, _home: Module, _is_exported: bool) -> Result<bool, Exception> {
    Ok(false)
}

pub fn erase_module(_: &mut Machine, _: Module) {}
