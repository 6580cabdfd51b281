//! `use_module/1`, `lib/1`, `import/1` and `reexport/1`: finding a module, loaded if need be, and linking to it.

use std::path::{Path, PathBuf};

use super::paths;
use super::{adopt_dialect, files, library};
use crate::builtins::checks::{expect_predicate, items, predicates, refuse_control_construct, refuse_imported};
use crate::builtins::modules::interface::{
    exported_items, exported_predicates, import_module, import_predicate, reexport_module, reexport_predicate,
};
use crate::builtins::system::Flags;
use crate::database::{End, Module, ProcedureId, Visibility};
use crate::dialects;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::term::{Atom, Functor, Term, functors};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("use_module(+Files)", "Loads each file or library(Name) once, and imports its module.", use_module),
    Builtin::det("use_module(+File, +Predicates)", "The same, for a list of predicates or except(List).", use_part)
        .library(),
    Builtin::det("lib(+Library)", "The same as use_module(library(Library)).", |machine, args| {
        items(machine, args[0])?.into_iter().try_for_each(|name| use_library(machine, name, args.module))?;
        Ok(true)
    }),
    Builtin::det("import(+Modules)", "Imports whole modules, or with `Predicates from Module` a part of one.", import),
    Builtin::det(
        "reexport(+Modules)",
        "Imports and exports modules, `Module except Predicates` or `Predicates from Module`.",
        reexport,
    ),
    Builtin::det(
        "reexport(+File, +Predicates)",
        "Loads a module, and imports and exports a part of it.",
        reexport_part,
    )
    .library(),
];

pub(super) fn use_library(machine: &mut Machine, name: Term, module: Module) -> Result<(), Exception> {
    let name = paths::expect_name(machine, name)?;
    find_library(machine, &name, module)?.map_or(Ok(()), |home| import_whole(machine, module, home))
}

/// The module of a file in `library_path`, which is loaded and may have none, or else of a built-in library.
pub(super) fn find_library(machine: &mut Machine, name: &str, caller: Module) -> Result<Option<Module>, Exception> {
    let folders = &machine.state::<Flags>().library_path;
    let mut places: Vec<PathBuf> = folders.iter().map(|folder| Path::new(folder).join(name)).collect();
    if !library::is_known(name) {
        let specification = machine.heap.build("library", &[Term::named(name)]);
        places.extend(paths::aliased(machine, specification)?.into_iter().map(PathBuf::from));
    }
    match places.iter().find_map(|place| paths::find(machine, place)) {
        Some(file) => Ok(files::ensure_loaded(machine, &file, caller)?.map(|found| found.module)),
        None => library::require(machine, name).map(Some),
    }
}

fn import_library(machine: &mut Machine, viewer: Module, home: Module) -> Result<(), Exception> {
    if let Some(dialect) = dialects::named(home.0.name()) {
        adopt_dialect(machine, viewer, dialect);
    }
    link_library(machine, viewer, home)
}

fn link_library(machine: &mut Machine, viewer: Module, home: Module) -> Result<(), Exception> {
    import_module(machine, viewer, home)?;
    library::with_declarations(machine, home)?.map_or(Ok(()), |inner| import_module(machine, viewer, inner))
}

fn import_whole(machine: &mut Machine, viewer: Module, home: Module) -> Result<(), Exception> {
    let link = if machine.database.scope(home).is_system { import_library } else { import_module };
    link(machine, viewer, home)
}

/// The module of a file, which is loaded if need be; `None` if the file has none. Failing a file, a module
/// or a library of that name will do.
fn find_by_file(machine: &mut Machine, specification: Term, caller: Module) -> Result<Option<Module>, Exception> {
    if let Some([name]) = machine.heap.parts(specification, "library") {
        return find_library(machine, &paths::expect_name(machine, name)?, caller);
    }
    let name = paths::expect_path(machine, specification)?;
    match paths::expect_file(machine, name.as_ref()) {
        Ok(file) => Ok(files::ensure_loaded(machine, &file, caller)?.map(|found| found.module)),
        Err(_) if machine.database.has_module(Module::named(&name)) => Ok(Some(Module::named(&name))),
        Err(_) if library::is_known(&name) => library::require(machine, &name).map(Some),
        Err(missing) => Err(missing),
    }
}

/// A module that exists; failing that, a library or the module of a file.
fn find_by_name(machine: &mut Machine, specification: Term, caller: Module) -> Result<Module, Exception> {
    if let Some(module) = specification.as_atom().map(|name| machine.database.unalias(Module(name))) {
        let is_loadable =
            library::is_known(module.0.name()) || paths::find(machine, module.0.name().as_ref()).is_some();
        if machine.database.has_module(module) || !is_loadable {
            return machine.expect_module(module.into());
        }
    }
    find_by_file(machine, specification, caller)?.ok_or_else(|| no_module_in(specification))
}

fn no_module_in(file: Term) -> Exception {
    Exception::existence("module", file).note("the file has no `:- module(Name).` directive")
}

fn use_module(machine: &mut Machine, args: Args) -> Outcome {
    for specification in items(machine, args[0])? {
        if let Some(home) = find_by_file(machine, specification, args.module)? {
            import_whole(machine, args.module, home)?;
        }
    }
    Ok(true)
}

/// What an import list picks from a module.
struct Part {
    home: Module,
    predicates: Vec<Functor>,
    /// For each `Name/Arity as New`, the predicate and its new name.
    renamed: Vec<(Functor, Atom)>,
}

/// The module of the first argument, and what the second picks from it.
fn find_part(machine: &mut Machine, args: Args) -> Result<Part, Exception> {
    let was_imported = machine.database.scope(args.module).imports.clone();
    let home = find_by_file(machine, args[0], args.module)?.ok_or_else(|| no_module_in(args[0]))?;
    if !was_imported.contains(&home) {
        machine.database.create_module(args.module).imports.retain(|&other| other != home);
    }
    let except = machine.heap.parts(args[1], "except").map(|[list]| list);
    let (mut named, mut renamed) = (Vec::new(), Vec::new());
    for item in except.map_or_else(|| machine.expect_list(args[1]), |list| items(machine, list))? {
        if let Some([old, new]) = machine.heap.parts(item, "as") {
            renamed.push((expect_predicate(machine, old)?, machine.expect_atom(new)?));
        } else if machine.heap.shape(item) != Some(("op", 3)) {
            named.push(expect_predicate(machine, item)?);
        } else if except.is_none() {
            import_operators(machine, item, home, args.module)?;
        }
    }
    if except.is_some() {
        let is_kept = |functor: &Functor| !named.contains(functor) && renamed.iter().all(|(old, _)| old != functor);
        named = exported_predicates(machine, home).into_iter().filter(is_kept).collect();
    }
    Ok(Part { home, predicates: named, renamed })
}

/// `op/3` with variables in it stands for those that `home` exports and that match it.
fn import_operators(machine: &mut Machine, pattern: Term, home: Module, viewer: Module) -> Result<(), Exception> {
    let candidates = if machine.heap.is_ground(pattern) { vec![pattern] } else { exported_items(machine, home) };
    for operator in candidates {
        if machine.heap.can_unify(pattern, operator) {
            machine.solve_once(operator, viewer)?;
        }
    }
    Ok(())
}

/// Gives `viewer` the clause `New(Args) :- Home:Old(Args)` for each predicate that it renames.
fn add_renamings(machine: &mut Machine, part: &Part, viewer: Module) -> Result<Vec<ProcedureId>, Exception> {
    let add = |&(old, new): &(Functor, Atom)| {
        let functor = Functor::new(new, old.arity());
        refuse_control_construct(machine, functor)?;
        let id = machine.database.procedure_id(viewer, functor);
        refuse_imported(machine, id)?;
        if machine.database.procedure(id).defined_at.is_some() {
            let error = Exception::permission("import", "procedure", machine.heap.indicator(functor));
            return Err(error.numbered(ErrorNumber::REDEFINING_LOCAL).note(format!("{viewer} has its own {functor}")));
        }
        let arguments: Vec<Term> = (0..old.arity()).map(|_| machine.heap.new_var()).collect();
        let [head, goal] = [new, old.name()].map(|name| machine.heap.callable(name, &arguments));
        let body = machine.heap.flat(functors::COLON, &[part.home.into(), goal]);
        let predicate = machine.database.define_predicate(id, false);
        machine.add_clause(predicate, [head, body], viewer, End::Back).map(|_| id)
    };
    part.renamed.iter().map(add).collect()
}

fn use_part(machine: &mut Machine, args: Args) -> Outcome {
    let part = find_part(machine, args)?;
    add_renamings(machine, &part, args.module)?;
    // A link to a library's predicate would stand in the way of the program's own, which the whole library does not.
    if machine.database.scope(part.home).is_system {
        return link_library(machine, args.module, part.home).map(|()| true);
    }
    part.predicates.into_iter().try_for_each(|functor| import_predicate(machine, args.module, part.home, functor))?;
    Ok(true)
}

fn reexport_part(machine: &mut Machine, args: Args) -> Outcome {
    let part = find_part(machine, args)?;
    for id in add_renamings(machine, &part, args.module)? {
        machine.database.change_procedure(id, |procedure| procedure.visibility = Some(Visibility::Exported));
    }
    part.predicates.into_iter().try_for_each(|functor| reexport_predicate(machine, args.module, part.home, functor))?;
    Ok(true)
}

pub(super) fn import_modules(machine: &mut Machine, names: Term, viewer: Module) -> Result<(), Exception> {
    for name in items(machine, names)? {
        if machine.heap.has_functor(name, functors::SLASH) && machine.expect_indicator(name).is_ok() {
            return Err(Exception::expected("module", name).help("write `import Name/Arity from Module`"));
        }
        let home = find_by_name(machine, name, viewer)?;
        import_whole(machine, viewer, home)?;
    }
    Ok(())
}

/// The parts of `Predicates from Module`. The module may be one that is yet to be made.
fn linked_part(machine: &mut Machine, args: Args) -> Result<Option<(Module, Vec<Functor>)>, Exception> {
    let Some([part, name]) = machine.heap.parts(args[0], "from") else { return Ok(None) };
    let (part, home) = (predicates(machine, part)?, machine.database.unalias(Module(machine.expect_atom(name)?)));
    if !machine.database.has_module(home) && library::is_known(home.0.name()) {
        library::require(machine, home.0.name())?;
    }
    Ok(Some((home, part)))
}

fn import(machine: &mut Machine, args: Args) -> Outcome {
    match linked_part(machine, args)? {
        Some((home, part)) => part.into_iter().try_for_each(|name| import_predicate(machine, args.module, home, name)),
        None => import_modules(machine, args[0], args.module),
    }
    .map(|()| true)
}

fn reexport(machine: &mut Machine, args: Args) -> Outcome {
    if let Some((home, part)) = linked_part(machine, args)? {
        return part
            .into_iter()
            .try_for_each(|name| reexport_predicate(machine, args.module, home, name))
            .map(|()| true);
    }
    let [names, except] = machine.heap.parts(args[0], "except").unwrap_or([args[0], Term::NIL]);
    let except = predicates(machine, except)?;
    for name in items(machine, names)? {
        let home = find_by_name(machine, name, args.module)?;
        import_whole(machine, args.module, home)?;
        reexport_module(machine, args.module, home, &except)?;
    }
    Ok(true)
}
