//! Run-time selection, update and type checking, shared by all four notations.

use crate::database::{Definition, Module, ProcedureId};
use crate::engine::{Exception, Machine};
use crate::term::Term;

/// The item of `local Item` or `export Item`, if it is `struct(...)` or `field(...)`; false for any other.
pub fn declare(_machine: &mut Machine, _item: Term, _module: Module, _is_exported: bool) -> Result<bool, Exception> {
    Ok(false)
}

/// The selection or update function of a visible field, for a name that means nothing else.
pub fn find_field_function(_machine: &mut Machine, _id: ProcedureId) -> Option<Definition> {
    None
}

/// Forgets what a module has declared.
pub fn erase_module(_machine: &mut Machine, _module: Module) {}
