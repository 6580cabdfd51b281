//! `local/1`, `export/1`, `global/1` and `abolish/1`: who can see a predicate or any other named item.

use super::interface;
use crate::builtins::checks::{expect_predicate, items, refuse_control_construct, refuse_imported};
use crate::builtins::storage;
use crate::database::{Module, Procedure, Visibility};
use crate::diagnostic::Diagnostic;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::expand::macros;
use crate::records;
use crate::term::Term;

const KINDS_OF_ITEM: [&str; 14] = [
    "struct",
    "field",
    "op",
    "variable",
    "reference",
    "array",
    "record",
    "store",
    "shelf",
    "macro",
    "portray",
    "initialization",
    "finalization",
    "syntax_option",
];

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det(
        "local(+Items)",
        "Declares predicates and other items that only this module sees.",
        |machine, args| declare_all(machine, args[0], args.module, Visibility::Local),
    )
    .details(
        "An item is Name/Arity, struct(Prototype), field(Name/Arity), op(Priority, Type, Name), variable(Name),
reference(Name), array(Prototype), array(Prototype, Type), record(Name), store(Name), shelf(Name, Initial),
macro/3, portray/3 or initialization(Goal).
Errors: 4 if an item is unbound, 5 if it is none of these, 94 if the predicate has been imported by name,
and warning 87 if it is local already.
    [eclipse 1]: local variable(visits, 0), struct(point(x, y)).

    yes.",
    ),
    Builtin::det("export(+Items)", "Declares items, as local/1 does, that importers see too.", |machine, args| {
        declare_all(machine, args[0], args.module, Visibility::Exported)
    }),
    Builtin::det("global(+Items)", "Declares items, as local/1 does, that every module sees.", |machine, args| {
        declare_all(machine, args[0], args.module, Visibility::Global)
    }),
    Builtin::det("abolish(+Predicates)", "Removes the definition, declarations or import of each Name/Arity.", abolish),
];

/// Fails only if an event handler or an initialization goal does.
pub fn declare_all(machine: &mut Machine, specification: Term, module: Module, visibility: Visibility) -> Outcome {
    for item in items(machine, specification)? {
        if !declare(machine, item, module, visibility)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn declare(machine: &mut Machine, item: Term, module: Module, visibility: Visibility) -> Outcome {
    let is_exported = visibility != Visibility::Local;
    let home = if visibility == Visibility::Global { Module::KERNEL } else { module };
    match machine.heap.shape(item).unwrap_or_default() {
        ("/" | "//", 2) => return declare_predicate(machine, item, module, visibility),
        ("op", 3) => interface::declare_operator(machine, item, module, visibility)?,
        ("initialization", 1) if is_exported => _ = machine.expect_callable(machine.heap.arg(item, 0))?,
        ("initialization", 1) => return interface::initialize(machine, machine.heap.arg(item, 0), module),
        ("finalization", 1) => interface::add_finalization(machine, machine.heap.arg(item, 0), module)?,
        ("syntax_option", 1) => _ = machine.expect_callable(machine.heap.arg(item, 0))?,
        _ if records::declare(machine, item, home, is_exported)? => {}
        _ if macros::declare(machine, item, module, home, is_exported)? => {}
        _ if storage::declare(machine, item, home, is_exported)? => {}
        (name, _) => {
            return Err(Exception::expected("predicate_indicator", item)
                .note(format!("{} is neither Name/Arity nor another kind of item", machine.excerpt(item, module)))
                .did_you_mean(name, KINDS_OF_ITEM));
        }
    }
    if visibility == Visibility::Exported {
        interface::add_export(machine, item, module);
    }
    Ok(true)
}

fn declare_predicate(machine: &mut Machine, item: Term, module: Module, visibility: Visibility) -> Outcome {
    let functor = expect_predicate(machine, item)?;
    refuse_control_construct(machine, functor)?;
    let id = machine.database.procedure_id(module, functor);
    if visibility == Visibility::Local {
        refuse_imported(machine, id)?;
        if machine.database.procedure(id).visibility == Some(Visibility::Local) {
            return warn_already_local(machine, item, module);
        }
    }
    let hides_builtin = machine.database.lookup_export(Module::KERNEL, functor).is_some();
    machine.database.change_procedure(id, |procedure| procedure.visibility = Some(visibility));
    if hides_builtin {
        machine.forget_shapes();
    }
    Ok(true)
}

fn warn_already_local(machine: &mut Machine, item: Term, module: Module) -> Outcome {
    let culprit = machine.heap.build("local", &[item]);
    if let Some((handler, home)) = machine.handler_goal(ErrorNumber::ALREADY_LOCAL, culprit, module) {
        return machine.solve_once(handler, home);
    }
    let title = format!("{} in {}", ErrorNumber::ALREADY_LOCAL, machine.excerpt(culprit, module));
    machine.streams().report(&Diagnostic::warning(title).note(format!("it is already local to {module}")));
    Ok(true)
}

fn abolish(machine: &mut Machine, args: Args) -> Outcome {
    for item in items(machine, args[0])? {
        let functor = expect_predicate(machine, item)?;
        let database = &machine.database;
        let own = database.find_procedure(args.module, functor).filter(|&id| {
            let procedure = database.procedure(id);
            procedure.definition.is_some() || procedure.visibility.is_some() || procedure.imported_from.is_some()
        });
        let visible = database.lookup(args.module, functor).map(|id| database.procedure(id));
        let refusal = Exception::permission("modify", "static_procedure", item);
        match (own, visible.map(|procedure| procedure.module)) {
            (Some(id), _) => machine.database.change_procedure(id, Procedure::clear),
            (None, Some(home)) => {
                return Err(refusal.numbered(ErrorNumber::OTHER_MODULE).note(format!("{functor} belongs to {home}")));
            }
            (None, None) => {
                return Err(Exception::existence("procedure", item).numbered(ErrorNumber::NO_SUCH_PROCEDURE));
            }
        }
    }
    machine.forget_shapes();
    Ok(true)
}
