//! The names that a module may not give a meaning of its own.

use crate::database::{Procedure, ProcedureId};
use crate::engine::{Exception, Machine};
use crate::error_number::ErrorNumber;
use crate::term::Functor;

/// Error 94 if the procedure has been imported by name.
pub fn refuse_imported(machine: &mut Machine, id: ProcedureId) -> Result<(), Exception> {
    let Procedure { functor, imported_from: Some(home), .. } = *machine.database.procedure(id) else { return Ok(()) };
    Err(Exception::permission("modify", "imported_procedure", machine.heap.indicator(functor))
        .numbered(ErrorNumber::REDEFINING_IMPORTED)
        .note(format!("{functor} is imported from {home}"))
        .help(format!("abolish({functor}) cuts the link")))
}

/// Whether clause bodies give this goal a meaning that no definition could change.
fn is_control_construct(functor: Functor) -> bool {
    matches!(
        functor.shape(),
        ("," | ";" | "|" | "->" | "*->" | ":" | "@", 2)
            | ("!" | "true" | "fail" | "false", 0)
            | ("call", 1..=8)
            | ("catch", 3)
            | ("throw" | "\\+", 1)
    )
}

pub fn refuse_control_construct(machine: &mut Machine, functor: Functor) -> Result<(), Exception> {
    if !is_control_construct(functor) {
        return Ok(());
    }
    let error = Exception::permission("modify", "static_procedure", machine.heap.indicator(functor));
    Err(error
        .numbered(ErrorNumber::PROTECTED)
        .note(format!("`{functor}` is a control construct, which cannot be redefined")))
}
