//! Builds a machine from every table and hook below this layer.

use crate::database::{Definition, ProcedureId};
use crate::diagnostic::Diagnostic;
use crate::engine::{Builtin, Exception, Hooks, Machine};
use crate::messages::{note_uncaught, report_error};
use crate::streams::Streams;
use crate::term::Functor;
use crate::{builtins, constraints, gazprea, loader, records, tabling, teaching};

/// `extra` holds the built-ins of the layers above.
pub fn new_machine(streams: Streams, memory_limit: usize, extra: &[&[Builtin]]) -> Machine {
    let tables = [
        &builtins::tables(),
        &[constraints::TABLE][..],
        gazprea::TABLES,
        tabling::TABLES,
        loader::TABLES,
        teaching::TABLES,
        extra,
    ]
    .concat();
    let mut machine = Machine::new(
        Hooks {
            wake: constraints::wake,
            find_procedure,
            explain_undefined,
            warn_undefined,
            note_uncaught,
            report_error,
        },
        &tables,
    );
    machine.set_memory_limit(memory_limit);
    machine.attach_streams(streams);
    // The session's time counts from the making of its clock.
    machine.state::<builtins::system::Clock>();
    if let Some(cells) = std::env::var("RECLIPSE_GC_INTERVAL").ok().and_then(|cells| cells.parse().ok()) {
        machine.force_collections(cells);
    }
    machine
}

/// A field's functions come last, so that a field `last` never disturbs `last/2`.
fn find_procedure(machine: &mut Machine, id: ProcedureId) -> Result<Option<Definition>, Exception> {
    Ok(loader::autoload(machine, id)?.or_else(|| records::find_field_function(machine, id)))
}

fn explain_undefined(machine: &mut Machine, id: ProcedureId, error: Exception) -> Exception {
    loader::explain_undefined(machine, id, error)
        .unwrap_or_else(|error| teaching::explain_undefined(machine, id, error))
}

fn warn_undefined(machine: &mut Machine, functor: Functor) {
    machine.streams().report(&Diagnostic::warning(format!("{functor} is not defined")));
}
