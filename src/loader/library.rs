//! The libraries of `stdlib/`, which load when one of their predicates is first called.
//!
//! The file `name.ecl` exports each predicate that has a `%!` comment. It loads into the module `$name`, so
//! that a program is free to have a module `name` of its own; otherwise an empty one stands for the library.
//! `library(dcg/basics)` is the file `dcg_basics.ecl`. Where two libraries export one predicate, a module gets that
//! of the library which it imports. One that says `:- pragma(on_import).` serves no other modules.

use rustc_hash::FxHashSet;

use super::omissions;
use super::text::{Kind, Load};
use crate::database::{Database, Definition, Module, Procedure, ProcedureId, Visibility};
use crate::diagnostic::Source;
use crate::dialects;
use crate::engine::{Builtin, Exception, Machine};
use crate::error_number::ErrorNumber;
use crate::records::find_field_function;
use crate::term::{Atom, Functor, Term};

/// A library's name and text.
pub(super) type File = (&'static str, &'static str);

const FILES: &[File] = include!(concat!(env!("OUT_DIR"), "/stdlib.rs"));

/// Each exported name with the index of a file that has it, in order.
const EXPORTED_NAMES: &[(&str, usize)] = include!(concat!(env!("OUT_DIR"), "/stdlib_names.rs"));

/// Libraries of ECLiPSe and SWI-Prolog whose predicates are built in here, or in a file of another name.
const OTHER_NAMES: &str = "charsio clp/clpfd dcg/basics dcg/high_order dif edinburgh format gensym http/json iso iso_light \
    iso_strict listing numbervars ordsets pprint prolog_stack pure_input statistics tables when";

/// The libraries that hide a field's function, so that a field `last` never disturbs `last/2`. Any other does so
/// only where it is imported: a new library must not change what a program means.
const BEFORE_FIELDS: &str = "aggregate apply assoc cio collection_to_list control dcg_basics dicts error hash heaps \
    lists listut ordset pairs queues random readutil solution_sequences sort terms tracer util";

const ON_IMPORT: &str = "\n:- pragma(on_import).";

/// A library predicate, as its comment has it: `%! template is det.`, and then `%  ` lines.
pub struct Documented {
    pub library: &'static str,
    pub functor: Functor,
    /// Without the `%! `.
    pub header: &'static str,
    /// The comment's other lines, each with its `%`.
    pub comment: &'static str,
}

/// Every public library predicate, loaded or not. Several headers in a row share one comment.
pub fn documented() -> impl Iterator<Item = Documented> {
    FILES.iter().flat_map(|&(library, text)| documented_in(library, text))
}

pub(super) fn documented_in(library: &'static str, text: &'static str) -> impl Iterator<Item = Documented> {
    text.match_indices("\n%! ").filter_map(move |(start, marker)| {
        let (header, mut rest) = text[start + marker.len()..].split_once('\n')?;
        while rest.starts_with("%! ") {
            rest = rest.split_once('\n')?.1;
        }
        let length = rest.split_inclusive('\n').take_while(|line| line.starts_with('%')).map(str::len).sum();
        let functor = Builtin::functor_of_template(header.rsplit_once(" is ")?.0);
        Some(Documented { library, functor, header, comment: &rest[..length] })
    })
}

fn text_of(name: &str) -> Option<File> {
    FILES.iter().copied().find(|&(known, _)| known == name)
}

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    FILES.iter().map(|&(name, _)| name).chain(OTHER_NAMES.split_whitespace()).chain(dialects::names().skip(1))
}

fn is_provided(name: &str) -> bool {
    names().any(|known| known == name)
}

/// Whether `require` has more to say of this name than that there is no such library.
pub(super) fn is_known(name: &str) -> bool {
    is_provided(name) || omissions::of_library(name).is_some()
}

/// The module that stands for a library. Nothing is loaded yet.
pub(super) fn require(machine: &mut Machine, name: &str) -> Result<Module, Exception> {
    if Module::named(name) == Module::KERNEL {
        return Ok(Module::KERNEL);
    }
    if !is_provided(name) {
        return Err(omissions::of_library(name).unwrap_or_else(|| {
            Exception::existence("library", Term::named(name))
                .numbered(ErrorNumber::NO_SUCH_LIBRARY)
                .did_you_mean(name, names())
        }));
    }
    let file = text_of(&name.trim_start_matches("clp/").replace('/', "_"));
    let module = Module::named(file.map_or_else(|| name.rsplit('/').next().unwrap_or(name), |(name, _)| name));
    if !machine.database.has_module(module) {
        machine.database.create_module(module).is_system = true;
    }
    Ok(if machine.database.scope(module).is_system { module } else { Module::KERNEL })
}

/// The library's own module, loaded, if it exports something that no call would load, such as an operator.
pub(super) fn with_declarations(machine: &mut Machine, library: Module) -> Result<Option<Module>, Exception> {
    let file =
        text_of(library.0.name()).filter(|(_, text)| text.contains("\n:- export") || text.contains("\n:- reexport"));
    file.map(|file| load(machine, file)).transpose()
}

#[derive(Default)]
struct Loaded(FxHashSet<&'static str>);

pub(super) fn module_of(name: &str) -> Module {
    Module::named(&format!("${name}"))
}

/// Makes a library's module, which exports what the text documents.
pub(super) fn declare_exports(database: &mut Database, name: &'static str, text: &'static str) -> Vec<Functor> {
    let module = module_of(name);
    database.create_module(module).is_system = true;
    let exports: Vec<Functor> = documented_in(name, text).map(|entry| entry.functor).collect();
    for &functor in &exports {
        let id = database.procedure_id(module, functor);
        database.change_procedure(id, |procedure| procedure.visibility = Some(Visibility::Exported));
    }
    exports
}

pub(super) fn load(machine: &mut Machine, (name, text): File) -> Result<Module, Exception> {
    let module = module_of(name);
    if !machine.state::<Loaded>().0.insert(name) {
        return Ok(module);
    }
    declare_exports(&mut machine.database, name, text);
    if is_provided(name) {
        require(machine, name)?;
    }
    let source = Source::new(format!("library({name})"), text);
    let outcome =
        Load::new(Kind::Library, source.name(), module).run(machine, |load, machine| load.read(machine, &source));
    if outcome.is_err() {
        machine.state::<Loaded>().0.remove(name);
        machine.database.erase_module(module);
    }
    outcome.map(|()| module)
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

fn files_exporting(functor: Functor) -> impl Iterator<Item = File> {
    let name = functor.name().name();
    let from_name = &EXPORTED_NAMES[EXPORTED_NAMES.partition_point(|&(known, _)| known < name)..];
    let files = from_name.iter().take_while(move |&&(known, _)| known == name).map(|&(_, index)| FILES[index]);
    files.filter(move |&(library, text)| documented_in(library, text).any(|entry| entry.functor == functor))
}

/// The library that gives `viewer` this predicate, and whether `viewer` imports it.
fn library_of(database: &Database, viewer: Module, functor: Functor) -> Option<(File, bool)> {
    files_exporting(functor)
        .map(|file| (file, database.imports_declarations(viewer, Module::named(file.0))))
        .filter(|&((_, text), is_imported)| is_imported || !text.contains(ON_IMPORT))
        .min_by_key(|&((library, _), is_imported)| (!is_imported, !comes_before_fields(library)))
}

/// The libraries that would give a module this predicate if it imported them.
pub(super) fn offering(functor: Functor) -> Vec<&'static str> {
    files_exporting(functor).map(|(library, _)| library).collect()
}

fn comes_before_fields(library: &str) -> bool {
    BEFORE_FIELDS.split_whitespace().any(|known| known == library)
}

/// Whether a call that names this module may mean any library's predicate, or a built-in.
fn stands_for_libraries(database: &Database, home: Module) -> bool {
    let is_library = |&module: &Module| module == Module::KERNEL || is_provided(module.0.name());
    database.unalias(home) != home || database.with_reexports(vec![home]).iter().any(is_library)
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
