//! What passes from a module to its importers: predicates, operators and initialization goals.
//!
//! Predicates, structs and macros are found by look-up. Operators are copied, since each module has one table.

use rustc_hash::FxHashMap;

use super::operators;
use crate::builtins::checks::{refuse_control_construct, refuse_imported};
use crate::database::{Module, Procedure, Visibility};
use crate::engine::{Exception, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::term::{Functor, Stored, Term};

#[derive(Default)]
struct Interfaces {
    /// Every exported item that is not a predicate, oldest first.
    exports: FxHashMap<Module, Vec<Stored>>,
    finalizations: FxHashMap<Module, Vec<Stored>>,
}

/// For each text being loaded, the goals to run at its end; a state of the machine.
#[derive(Default)]
pub struct Deferred(pub Vec<Vec<(Stored, Module)>>);

/// Runs the goal once the text being loaded has ended, or now if there is none.
pub fn initialize(machine: &mut Machine, goal: Term, module: Module) -> Outcome {
    machine.expect_callable(goal)?;
    let stored = machine.heap.store(goal);
    let Some(goals) = machine.state::<Deferred>().0.last_mut() else { return machine.solve_once(goal, module) };
    goals.push((stored, module));
    Ok(true)
}

pub(super) fn add_export(machine: &mut Machine, item: Term, module: Module) {
    let item = machine.heap.store(item);
    machine.state::<Interfaces>().exports.entry(module).or_default().push(item);
}

pub(super) fn add_finalization(machine: &mut Machine, goal: Term, module: Module) -> Result<(), Exception> {
    machine.expect_callable(goal)?;
    let goal = machine.heap.store(goal);
    machine.state::<Interfaces>().finalizations.entry(module).or_default().push(goal);
    Ok(())
}

/// Runs the module's finalization goals, and forgets what it exports.
pub(super) fn finalize(machine: &mut Machine, module: Module) -> Result<(), Exception> {
    for goal in machine.state::<Interfaces>().finalizations.remove(&module).unwrap_or_default() {
        let goal = machine.heap.load(&goal);
        machine.solve_once(goal, module)?;
    }
    machine.state::<Interfaces>().exports.remove(&module);
    Ok(())
}

pub fn exported_items(machine: &mut Machine, module: Module) -> Vec<Term> {
    let stored = machine.state::<Interfaces>().exports.get(&module).cloned().unwrap_or_default();
    stored.iter().map(|item| machine.heap.load(item)).collect()
}

pub fn exported_predicates(machine: &Machine, module: Module) -> Vec<Functor> {
    let procedures = machine.database.procedures_of(module).map(|(_, procedure)| procedure);
    procedures.filter(|found| found.is_exported()).map(|found| found.functor).collect()
}

/// The kernel keeps the global operators, for the modules that are yet to be made.
pub(super) fn declare_operator(
    machine: &mut Machine,
    item: Term,
    module: Module,
    visibility: Visibility,
) -> Result<(), Exception> {
    let database = &machine.database;
    let sees_it = |&other: &Module| match visibility {
        _ if other == module => false,
        Visibility::Local => false,
        Visibility::Exported => database.imports_declarations(other, module),
        Visibility::Global => other == Module::KERNEL || !database.scope(other).is_system,
    };
    let viewers: Vec<Module> = std::iter::once(module).chain(database.modules().filter(sees_it)).collect();
    viewers.into_iter().try_for_each(|viewer| define_operators(machine, item, viewer))
}

fn define_operators(machine: &mut Machine, item: Term, module: Module) -> Result<(), Exception> {
    let [priority, kind, names] = [0, 1, 2].map(|index| machine.heap.arg(item, index));
    operators::define_operators(machine, priority, kind, names, module)
}

/// Makes all that `home` exports visible in `viewer`. A program's modules are searched before the libraries.
pub fn import_module(machine: &mut Machine, viewer: Module, home: Module) -> Result<(), Exception> {
    if viewer == home || home == Module::KERNEL {
        return Ok(());
    }
    let database = &mut machine.database;
    let imports = &database.scope(viewer).imports;
    let is_new = !imports.contains(&home);
    if is_new {
        let place = imports.iter().position(|&other| database.scope(other).is_system).unwrap_or(imports.len());
        database.create_module(viewer).imports.insert(place, home);
        machine.forget_shapes();
    }
    for origin in machine.database.with_reexports(vec![home]) {
        for item in exported_items(machine, origin) {
            match machine.heap.shape(item) {
                Some(("op", 3)) => define_operators(machine, item, viewer)?,
                Some(("initialization", 1)) if is_new => _ = machine.solve_once(machine.heap.arg(item, 0), viewer)?,
                _ => {}
            }
        }
    }
    Ok(())
}

/// Links a name to what `home` exports under it, now or later.
pub fn import_predicate(
    machine: &mut Machine,
    viewer: Module,
    home: Module,
    functor: Functor,
) -> Result<(), Exception> {
    if viewer == home {
        return Ok(());
    }
    refuse_control_construct(machine, functor)?;
    let id = machine.database.procedure_id(viewer, functor);
    let &Procedure { definition, visibility, imported_from, .. } = machine.database.procedure(id);
    if imported_from != Some(home) {
        refuse_imported(machine, id)?;
    }
    if definition.is_some() || visibility == Some(Visibility::Local) {
        return Err(Exception::permission("import", "procedure", machine.heap.indicator(functor))
            .numbered(if machine.database.procedure(id).is_exported() {
                ErrorNumber::REDEFINING_EXPORTED
            } else {
                ErrorNumber::REDEFINING_LOCAL
            })
            .note(format!("{viewer} has its own {functor}"))
            .help(format!("qualify the call with `{home}:`, or abolish({functor}) first")));
    }
    machine.database.change_procedure(id, |procedure| procedure.imported_from = Some(home));
    machine.forget_shapes();
    Ok(())
}

/// Imports a predicate and exports it again.
pub fn reexport_predicate(
    machine: &mut Machine,
    viewer: Module,
    home: Module,
    functor: Functor,
) -> Result<(), Exception> {
    import_predicate(machine, viewer, home, functor)?;
    let id = machine.database.procedure_id(viewer, functor);
    machine.database.change_procedure(id, |procedure| procedure.visibility = Some(Visibility::Exported));
    Ok(())
}

/// The same for the whole interface of `home`, but for some predicates.
pub fn reexport_module(
    machine: &mut Machine,
    viewer: Module,
    home: Module,
    except: &[Functor],
) -> Result<(), Exception> {
    if home == Module::KERNEL {
        return Ok(());
    }
    import_module(machine, viewer, home)?;
    let reexports = &mut machine.database.create_module(viewer).reexports;
    if !reexports.contains(&home) {
        reexports.push(home);
    }
    let mut passed_on = exported_predicates(machine, home).into_iter().filter(|functor| !except.contains(functor));
    passed_on.try_for_each(|functor| reexport_predicate(machine, viewer, home, functor))
}
