//! Source files: finding them, and remembering what each defined, so that loading it again replaces that.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Errors;
use super::text::{Kind, Load};
use crate::database::{End, Module, ProcedureId, Spread, Visibility};
use crate::diagnostic::Source;
use crate::engine::{Exception, Formal, Machine};
use crate::error_number::ErrorNumber;
use crate::term::{Stored, Term, functors};
use crate::{dialects, encoding, gazprea};

const SUFFIXES: [&str; 3] = ["", ".ecl", ".pl"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct FileId(usize);

/// A file that exists.
#[derive(Clone)]
pub(super) struct Found {
    /// As messages name it.
    shown: PathBuf,
    canonical: PathBuf,
}

/// A clause in a predicate that other files add to as well.
#[derive(Clone)]
struct SharedClause {
    procedure: ProcedureId,
    clause: Stored,
    module: Module,
}

#[derive(Clone, Copy)]
pub(super) struct FileModule {
    pub module: Module,
    /// Whether merely loading the file imports it.
    pub is_offered: bool,
}

struct LoadedFile {
    file: Found,
    /// The module that it was loaded into, and the first that it begins itself.
    caller: Module,
    module: Option<FileModule>,
    /// The file and those that it includes, each with a hash of its text.
    texts: Vec<(PathBuf, u64)>,
    procedures: Vec<ProcedureId>,
    shared: Vec<SharedClause>,
}

#[derive(Default)]
struct Files {
    loaded: Vec<LoadedFile>,
    /// The loads of each canonical path.
    loads_of: FxHashMap<PathBuf, Vec<FileId>>,
    /// Those being read, outermost first.
    open: Vec<Found>,
}

fn record(machine: &mut Machine, id: FileId) -> &mut LoadedFile {
    &mut machine.state::<Files>().loaded[id.0]
}

pub(super) fn note_module(machine: &mut Machine, id: FileId, module: FileModule) {
    record(machine, id).module.get_or_insert(module);
}

pub(super) fn note_procedure(machine: &mut Machine, id: FileId, procedure: ProcedureId) {
    record(machine, id).procedures.push(procedure);
}

pub(super) fn note_shared_clause(
    machine: &mut Machine,
    id: FileId,
    procedure: ProcedureId,
    sides: [Term; 2],
    module: Module,
) {
    let clause = machine.heap.flat(functors::RULE, &sides);
    let clause = machine.heap.store(clause);
    record(machine, id).shared.push(SharedClause { procedure, clause, module });
}

/// A file's name is an atom or a string, or such parts joined by `/`.
pub(super) fn expect_name(machine: &Machine, name: Term) -> Result<String, Exception> {
    const MOST_PARTS: usize = 256;
    let (mut parts, mut rest) = (Vec::new(), name);
    while let Some([folder, last]) = machine.heap.unpack(rest, functors::SLASH).filter(|_| parts.len() < MOST_PARTS) {
        parts.push(machine.expect_text(last)?);
        rest = folder;
    }
    parts.push(machine.expect_text(rest)?);
    parts.reverse();
    Ok(parts.join("/"))
}

/// Looks beside the file being loaded and then in the current folder, for the name alone or with a suffix.
pub(super) fn find(machine: &mut Machine, name: &Path) -> Option<Found> {
    let in_home = name.strip_prefix("~").ok().zip(std::env::home_dir()).map(|(rest, home)| home.join(rest));
    let loading = machine.state::<Files>().open.last();
    let beside =
        loading.into_iter().flat_map(|file| [&file.shown, &file.canonical]).map(|path| path.with_file_name(name));
    let stems = in_home.into_iter().chain(beside).chain([name.to_owned()]);
    stems.flat_map(|stem| SUFFIXES.map(|suffix| with_suffix(&stem, suffix))).find_map(|shown| {
        let is_readable = shown.metadata().is_ok_and(|metadata| !metadata.is_dir());
        is_readable.then(|| Found { canonical: shown.canonicalize().unwrap_or_else(|_| shown.clone()), shown })
    })
}

fn with_suffix(stem: &Path, suffix: &str) -> PathBuf {
    let mut path = stem.as_os_str().to_owned();
    path.push(suffix);
    path.into()
}

pub(super) fn expect_file(machine: &mut Machine, name: &Path) -> Result<Found, Exception> {
    find(machine, name).ok_or_else(|| not_found(machine, name))
}

fn not_found(machine: &mut Machine, name: &Path) -> Exception {
    let written = name.display().to_string();
    let error = Exception::existence("source_sink", Term::named(&written)).numbered(ErrorNumber::NO_SUCH_FILE);
    if name.is_dir() {
        return error.note(format!("{written} is a folder"));
    }
    let error = match name.extension() {
        Some(_) => error.note(format!("there is no file {written}")),
        None => error.note(format!("there is no file {written}, {written}.ecl or {written}.pl")),
    };
    let sought = machine.state::<Files>().open.last().map_or(name.to_owned(), |file| file.shown.with_file_name(name));
    let entries = Path::new(".").join(&sought).parent().and_then(|folder| folder.read_dir().ok());
    let siblings: Vec<PathBuf> = entries.into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    let part = if name.extension().is_some() { Path::file_name } else { Path::file_stem };
    let wanted = part(name).unwrap_or_default().to_string_lossy();
    error.did_you_mean(&wanted, siblings.iter().filter_map(|path| part(path)?.to_str()))
}

/// Reads the file, and notes that it is open while `work` runs.
fn with_source(
    machine: &mut Machine,
    file: &Found,
    work: impl FnOnce(&mut Machine, &Source) -> Result<(), Exception>,
) -> Result<(), Exception> {
    let name = file.shown.display().to_string();
    let open = &machine.state::<Files>().open;
    if let Some(first) = open.iter().position(|other| other.canonical == file.canonical) {
        let chain: Vec<String> = open[first..].iter().map(|other| other.shown.display().to_string()).collect();
        return Err(Exception::permission("load", "source_sink", Term::named(&name))
            .note(format!("the file would load itself without end: {} -> {name}", chain.join(" -> ")))
            .help("ensure_loaded/1 and use_module/1 load a file only once"));
    }
    let (text, format) =
        encoding::read_with_format(&file.canonical).map_err(|error| Formal::System(format!("{name}: {error}")))?;
    format.warning(&name).inspect(|warning| machine.streams().report(warning));
    machine.state::<Files>().open.push(file.clone());
    let outcome = work(machine, &Source::new(name, text));
    machine.state::<Files>().open.pop();
    outcome
}

/// Finds the file as `compile/1` does, and loads it.
pub fn load_file(machine: &mut Machine, path: &Path, module: Module) -> Result<(), Exception> {
    let file = expect_file(machine, path)?;
    compile(machine, &file, module)
}

fn compile(machine: &mut Machine, file: &Found, caller: Module) -> Result<(), Exception> {
    with_source(machine, file, |machine, source| {
        let id = begin(machine, file, caller)?;
        record(machine, id).texts.push((file.canonical.clone(), FxBuildHasher.hash_one(source.text())));
        let outcome = if file.shown.extension().is_some_and(|suffix| suffix == "gaz") {
            gazprea::run_file(machine, source, caller)
                .map(|is_clean| machine.state::<Errors>().0 += usize::from(!is_clean))
        } else {
            if let Some(dialect) = file.shown.extension().and_then(|suffix| dialects::of_extension(suffix.to_str()?)) {
                super::adopt_dialect(machine, caller, dialect);
            }
            Load::new(Kind::File(id), source.name(), caller).run(machine, |load, machine| load.read(machine, source))
        };
        // A file that was cut short counts as changed.
        outcome.inspect_err(|_| record(machine, id).texts.clear())
    })
}

pub(super) fn include(machine: &mut Machine, load: &mut Load, name: Term) -> Result<(), Exception> {
    let file = expect_file(machine, expect_name(machine, name)?.as_ref())?;
    with_source(machine, &file, |machine, source| {
        if let Kind::File(id) = load.kind {
            record(machine, id).texts.push((file.canonical.clone(), FxBuildHasher.hash_one(source.text())));
        }
        load.read(machine, source)
    })
}

/// A file without a module of its own counts once for each module that it is loaded into.
fn earlier_load(machine: &mut Machine, file: &Found, caller: Module) -> Option<FileId> {
    let Files { loaded, loads_of, .. } = machine.state();
    let is_same = |id: &FileId| loaded[id.0].module.is_some() || loaded[id.0].caller == caller;
    loads_of.get(&file.canonical)?.iter().copied().find(is_same)
}

/// Starts the file's record afresh, and takes away what it defined before.
fn begin(machine: &mut Machine, file: &Found, caller: Module) -> Result<FileId, Exception> {
    let fresh =
        LoadedFile { file: file.clone(), caller, module: None, texts: vec![], procedures: vec![], shared: vec![] };
    let Some(id) = earlier_load(machine, file, caller) else {
        let Files { loaded, loads_of, .. } = machine.state();
        let id = FileId(loaded.len());
        loaded.push(fresh);
        loads_of.entry(file.canonical.clone()).or_default().push(id);
        return Ok(id);
    };
    let former = std::mem::replace(record(machine, id), fresh);
    former.procedures.iter().for_each(|&procedure| undefine(machine, procedure, &former.file));
    withdraw(machine, &former.shared)?;
    machine.forget_shapes();
    Ok(id)
}

/// Leaves alone a predicate that another text has redefined since. A dynamic one stays dynamic.
fn undefine(machine: &mut Machine, id: ProcedureId, file: &Found) {
    let database = &mut machine.database;
    let procedure = database.procedure(id);
    let is_own = procedure.defined_at.is_none_or(|(name, _)| Path::new(name.name()) == file.shown);
    let Some(predicate) = database.predicate_of(id).filter(|_| is_own && procedure.spread != Spread::Multifile) else {
        return;
    };
    let is_dynamic = database.predicate(predicate).is_dynamic;
    database.change_procedure(id, |procedure| {
        (procedure.definition, procedure.defined_at, procedure.wrapper) = (None, None, None);
        procedure.visibility.take_if(|visibility| *visibility == Visibility::Local);
    });
    if is_dynamic {
        database.define_predicate(id, true);
    }
}

/// Takes one file's clauses out of shared predicates: a static one is built again from the other files.
fn withdraw(machine: &mut Machine, clauses: &[SharedClause]) -> Result<(), Exception> {
    let mut emptied = FxHashMap::default();
    for SharedClause { procedure, clause, .. } in clauses {
        let Some(predicate) = machine.database.predicate_of(*procedure) else { continue };
        if machine.database.predicate(predicate).is_dynamic {
            let clause = machine.heap.load(clause);
            let retract = machine.heap.build("retract", &[clause]);
            machine.solve_once(retract, machine.database.procedure(*procedure).module)?;
        } else {
            emptied.entry(*procedure).or_insert_with(|| machine.database.define_predicate(*procedure, false));
        }
    }
    let others = machine.state::<Files>().loaded.iter().flat_map(|file| &file.shared);
    let kept: Vec<SharedClause> = others.filter(|shared| emptied.contains_key(&shared.procedure)).cloned().collect();
    kept.iter().try_for_each(|SharedClause { procedure, clause, module }| {
        let clause = machine.heap.load(clause);
        machine.add_clause(emptied[procedure], machine.heap.head_and_body(clause), *module, End::Back)
    })
}

/// Whether it should be loaded again. One that is being loaded, or can no longer be read, should not.
fn is_stale(machine: &mut Machine, id: FileId) -> bool {
    let Files { loaded, open, .. } = machine.state();
    let LoadedFile { file, texts, module, .. } = &loaded[id.0];
    if open.iter().any(|other| other.canonical == file.canonical) || !file.canonical.is_file() {
        return false;
    }
    let has_changed = |(path, hash): &(PathBuf, u64)| {
        encoding::read_text(path).is_ok_and(|text| FxBuildHasher.hash_one(&text[..]) != *hash)
    };
    let module = *module;
    texts.is_empty()
        || texts.iter().any(has_changed)
        || module.is_some_and(|own| !machine.database.has_module(own.module))
}

/// Loads the file unless it is loaded and unchanged, and returns the module that it begins, if any.
pub(super) fn ensure_loaded(
    machine: &mut Machine,
    file: &Found,
    caller: Module,
) -> Result<Option<FileModule>, Exception> {
    let is_open = machine.state::<Files>().open.iter().any(|other| other.canonical == file.canonical);
    if !is_open && earlier_load(machine, file, caller).is_none_or(|id| is_stale(machine, id)) {
        compile(machine, file, caller)?;
    }
    Ok(earlier_load(machine, file, caller).and_then(|id| record(machine, id).module))
}

/// Loads again each file whose text has changed.
pub(super) fn reload_changed(machine: &mut Machine) -> Result<(), Exception> {
    for id in (0..machine.state::<Files>().loaded.len()).map(FileId) {
        let LoadedFile { file, caller, .. } = record(machine, id);
        let (file, caller) = (file.clone(), *caller);
        if machine.database.has_module(caller) && is_stale(machine, id) {
            compile(machine, &file, caller)?;
        }
    }
    Ok(())
}
