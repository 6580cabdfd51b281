//! The libraries of `stdlib/`, which load when one of their predicates is first called.
//!
//! The file `name.ecl` exports each predicate that has a `%!` comment. It loads into the module `$name`, so
//! that a program is free to have a module `name` of its own; otherwise an empty one stands for the library.
//! `library(dcg/basics)` is the file `dcg_basics.ecl`.

use rustc_hash::FxHashSet;

use super::omissions;
use super::text::{Kind, Load};
use crate::database::{Database, Module, Visibility};
use crate::diagnostic::Source;
use crate::dialects;
use crate::engine::{Builtin, Exception, Machine};
use crate::error_number::ErrorNumber;
use crate::term::{Functor, Term};

/// A library's name and text.
pub(super) type File = (&'static str, &'static str);

const FILES: &[File] = include!(concat!(env!("OUT_DIR"), "/stdlib.rs"));

/// Each exported name with the index of a file that has it, in order.
const EXPORTED_NAMES: &[(&str, usize)] = include!(concat!(env!("OUT_DIR"), "/stdlib_names.rs"));

/// Libraries of ECLiPSe and SWI-Prolog whose predicates are built in here, or in a file of another name.
const OTHER_NAMES: &str = "charsio clp/clpfd dcg/basics dcg/high_order dif edinburgh format gensym http/json iso iso_light \
    iso_strict listing numbervars ordsets pprint prolog_stack pure_input statistics tables when";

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

pub(super) fn text_of(name: &str) -> Option<File> {
    FILES.iter().copied().find(|&(known, _)| known == name)
}

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    FILES.iter().map(|&(name, _)| name).chain(OTHER_NAMES.split_whitespace()).chain(dialects::names().skip(1))
}

pub(super) fn is_provided(name: &str) -> bool {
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

pub(super) fn files_exporting(functor: Functor) -> impl Iterator<Item = File> {
    let name = functor.name().name();
    let from_name = &EXPORTED_NAMES[EXPORTED_NAMES.partition_point(|&(known, _)| known < name)..];
    let files = from_name.iter().take_while(move |&&(known, _)| known == name).map(|&(_, index)| FILES[index]);
    files.filter(move |&(library, text)| documented_in(library, text).any(|entry| entry.functor == functor))
}

/// The libraries that would give a module this predicate if it imported them.
pub(super) fn offering(functor: Functor) -> Vec<&'static str> {
    files_exporting(functor).map(|(library, _)| library).collect()
}
