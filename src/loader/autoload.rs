//! Which library's predicate an undefined name stands for.
//!
//! Where two libraries export one predicate, a module gets that of the library which it imports. One that says
//! `:- pragma(on_import).` serves no other modules.

use super::library::{File, files_exporting, is_provided, load, module_of, text_of};
use crate::database::{Database, Definition, Module, Procedure, ProcedureId};
use crate::dialects;
use crate::engine::{Exception, Machine};
use crate::records::find_field_function;
use crate::term::{Atom, Functor};

/// The libraries that hide a field's function, so that a field `last` never disturbs `last/2`. Any other does so
/// only where it is imported: a new library must not change what a program means.
const BEFORE_FIELDS: &str = "aggregate apply assoc cio collection_to_list control dcg_basics dicts error hash heaps \
    lists listut ordset pairs queues random readutil solution_sequences sort terms tracer util";

const ON_IMPORT: &str = "\n:- pragma(on_import).";

/// The library predicate that a procedure stands for, if it means nothing else.
pub fn autoload(machine: &mut Machine, id: ProcedureId) -> Result<Option<Definition>, Exception> {
    if let Some(definition) = super::dialects::autoload(machine, id)? {
        return Ok(Some(definition));
    }
    let Procedure { functor, module, .. } = *machine.database.procedure(id);
    let home = named_home(&machine.database, id);
    if let Some(home) = home {
        if !stands_for_libraries(&machine.database, home) {
            return Ok(None);
        }
        let named = text_of(home.0.name()).map(|file| load_for(machine, file, module)).transpose()?;
        let found = named.into_iter().chain([Module::KERNEL]).find_map(|home| own_definition(machine, home, functor));
        if found.is_some() {
            return Ok(found);
        }
    }
    // What a library hands on from another is known to its own module only.
    let handed_on =
        |home: Module| library_of(&machine.database, module_of(home.0.name()), functor).filter(|found| found.1);
    let Some((file, is_imported)) =
        home.and_then(handed_on).or_else(|| library_of(&machine.database, home.unwrap_or(module), functor))
    else {
        return Ok(None);
    };
    if !is_imported && !comes_before_fields(file.0) && find_field_function(machine, id).is_some() {
        return Ok(None);
    }
    load_for(machine, file, module).map(|home| own_definition(machine, home, functor))
}

/// The module that a call takes its predicate from by name: with a qualifier, `import ... from` or a re-export.
fn named_home(database: &Database, id: ProcedureId) -> Option<Module> {
    let Procedure { functor, module, qualifier, imported_from, .. } = *database.procedure(id);
    let origin = |home| database.origin_of_export(home, functor);
    let reexported = || {
        let origins = database.scope(module).imports.iter().map(|&home| (home, origin(home)));
        origins
            .filter(|&(home, origin)| origin != home)
            .map(|(_, origin)| origin)
            .find(|home| is_provided(home.0.name()))
    };
    qualifier.filter(|&home| home != module).or(imported_from).map(origin).or_else(reexported)
}

/// Whether a call that names this module may mean any library's predicate, or a built-in.
fn stands_for_libraries(database: &Database, home: Module) -> bool {
    let is_library = |&module: &Module| module == Module::KERNEL || is_provided(module.0.name());
    database.unalias(home) != home || database.with_reexports(vec![home]).iter().any(is_library)
}

/// The library that gives `viewer` this predicate, and whether `viewer` imports it.
fn library_of(database: &Database, viewer: Module, functor: Functor) -> Option<(File, bool)> {
    files_exporting(functor)
        .map(|file| (file, database.imports_declarations(viewer, Module::named(file.0))))
        .filter(|&((_, text), is_imported)| is_imported || !text.contains(ON_IMPORT))
        .min_by_key(|&((library, _), is_imported)| (!is_imported, !comes_before_fields(library)))
}

fn comes_before_fields(library: &str) -> bool {
    BEFORE_FIELDS.split_whitespace().any(|known| known == library)
}

/// The module with the library's clauses for `caller`. A dialect's own copy is read as any library is, but its names
/// and its arithmetic mean what they do in the dialect.
fn load_for(machine: &mut Machine, (name, text): File, caller: Module) -> Result<Module, Exception> {
    let dialect = machine.database.scope(caller).dialect;
    let copies = dialects::named(dialect.rules.name).map_or("", |dialect| dialect.own_copies);
    if !copies.split(' ').any(|copied| copied == name) {
        return load(machine, (name, text));
    }
    let copy = Atom::new(&format!("{}/{name}", dialect.rules.name)).name();
    if !machine.database.has_module(module_of(copy)) {
        machine.database.create_module(module_of(copy)).dialect = dialect;
    }
    load(machine, (copy, text))
}

fn own_definition(machine: &Machine, module: Module, functor: Functor) -> Option<Definition> {
    machine.database.procedure(machine.database.find_procedure(module, functor)?).definition
}
