//! Giving a module a dialect. The first that asks for one has the machine taught its table.

use rustc_hash::FxHashMap;

use super::library::{self, File};
use crate::builtins::modules::lifecycle;
use crate::database::{Database, Definition, Installed, Module, Procedure, ProcedureId, Visibility};
use crate::dialects::{ALL, BASE, Dialect};
use crate::engine::{Builtin, Exception, Machine};
use crate::expand::DialectPasses;

/// The name and the text of each Prolog file of the dialects in use, by its module.
#[derive(Default)]
struct Sources(FxHashMap<Module, File>);

pub fn adopt_dialect(machine: &mut Machine, module: Module, dialect: &'static Dialect) {
    let installed = install(machine, dialect);
    machine.database.set_dialect(module, installed);
    machine.forget_shapes();
}

/// As `--dialect` does: for the first module, and for those that the program makes.
pub fn set_default_dialect(machine: &mut Machine, dialect: &'static Dialect) {
    machine.database.default_dialect = install(machine, dialect);
    adopt_dialect(machine, Module::DEFAULT, dialect);
}

fn install(machine: &mut Machine, dialect: &'static Dialect) -> Installed {
    let name = dialect.rules.name;
    if name == BASE.rules.name {
        return Installed::default();
    }
    let library = library::module_of(name);
    if machine.state::<DialectPasses>().0.insert(name, dialect.passes).is_none() {
        machine.database.create_module(library).is_system = true;
        machine.define_functions(library, dialect.functions);
        dialect.builtins.iter().copied().flatten().for_each(|&builtin| machine.export_builtin(library, builtin));
        dialect.sources.iter().for_each(|&source| announce(machine, library, source));
    }
    Installed { rules: &dialect.rules, library }
}

/// Has the library export a file's predicates, before there is any definition of them.
fn announce(machine: &mut Machine, library: Module, (name, text): File) {
    let home = library::module_of(name);
    machine.state::<Sources>().0.insert(home, (name, text));
    let database = &mut machine.database;
    for functor in library::declare_exports(database, name, text) {
        let id = database.procedure_id(library, functor);
        database.change_procedure(id, |procedure| {
            (procedure.visibility, procedure.imported_from) = (Some(Visibility::Exported), Some(home));
        });
    }
}

/// The Prolog dialect in which a call would find its predicate. A dialect with files of its own is another language,
/// and a predicate without arguments, such as `main`, is more likely the program's.
pub fn dialect_offering(database: &Database, called: &Procedure) -> Option<&'static str> {
    let prologs = || ALL.iter().filter(|dialect| dialect.extensions.is_empty());
    let has_it = |dialect: &&&Dialect| {
        let in_sources = dialect.sources.iter().flat_map(|&(name, text)| library::documented_in(name, text));
        let in_tables = dialect.builtins.iter().copied().flatten().map(Builtin::functor);
        in_tables.chain(in_sources.map(|entry| entry.functor)).any(|known| known == called.functor)
    };
    let own = prologs().find(|dialect| dialect.rules.name == database.rules(called.module).name)?.rules.name;
    let offered = prologs().find(has_it)?.rules.name;
    (offered != own && called.functor.arity() > 0).then_some(offered)
}

/// Where modules are open, a call that names one makes it, and then runs as if it had been written there.
fn enter_named_module(machine: &mut Machine, id: ProcedureId) -> Result<Option<Definition>, Exception> {
    let Procedure { module, qualifier: Some(written), .. } = *machine.database.procedure(id) else { return Ok(None) };
    let (database, name) = (&machine.database, written.0.name());
    let home = database.unalias(written);
    let is_new = !database.has_module(home);
    if !database.rules(module).has_open_modules || home == module || name.starts_with('$') {
        return Ok(None);
    }
    if is_new && library::is_known(name) {
        library::require(machine, name)?;
    } else if is_new || !database.scope(home).is_system {
        lifecycle::open_from(machine, home, module)?;
        machine.database.change_procedure(id, |call| (call.module, call.qualifier) = (home, Some(home)));
    }
    Ok(machine.database.target_of(id))
}

/// What a procedure stands for in its module's dialect, once the file that has it is loaded.
pub(super) fn autoload(machine: &mut Machine, id: ProcedureId) -> Result<Option<Definition>, Exception> {
    if let Some(definition) = enter_named_module(machine, id)? {
        return Ok(Some(definition));
    }
    let home = machine.database.resolve(id).map(|found| machine.database.procedure(found).module);
    let Some(&(name, text)) = home.and_then(|home| machine.peek_state::<Sources>()?.0.get(&home)) else {
        return Ok(None);
    };
    library::load(machine, (name, text))
        .inspect_err(|_| _ = library::declare_exports(&mut machine.database, name, text))?;
    Ok(machine.database.resolve(id).and_then(|found| machine.database.procedure(found).definition))
}
