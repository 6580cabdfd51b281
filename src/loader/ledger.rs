//! What each loaded file has defined, so that loading it again replaces that.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::paths::Found;
use crate::database::{End, Module, ProcedureId, Spread, Visibility};
use crate::encoding;
use crate::engine::{Exception, Machine};
use crate::expand::loops::is_helper;
use crate::term::{Stored, Term, functors};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct FileId(usize);

/// A clause in a predicate that other files add to as well.
#[derive(Clone)]
struct SharedClause {
    procedure: ProcedureId,
    clause: Stored,
    module: Module,
    /// The generation in which it was added, which tells it from any other clause.
    birth: u64,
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
struct Ledger {
    loaded: Vec<LoadedFile>,
    /// The loads of each canonical path.
    loads_of: FxHashMap<PathBuf, Vec<FileId>>,
}

fn record(machine: &mut Machine, id: FileId) -> &mut LoadedFile {
    &mut machine.state::<Ledger>().loaded[id.0]
}

/// Each load so far, with its file and the module that asked for it.
pub(super) fn loads(machine: &mut Machine) -> Vec<(FileId, Found, Module)> {
    let loaded = machine.state::<Ledger>().loaded.iter().enumerate();
    loaded.map(|(index, load)| (FileId(index), load.file.clone(), load.caller)).collect()
}

pub(super) fn module_of(machine: &mut Machine, id: FileId) -> Option<FileModule> {
    record(machine, id).module
}

pub(super) fn note_text(machine: &mut Machine, id: FileId, file: &Found, text: &str) {
    record(machine, id).texts.push((file.canonical.clone(), FxBuildHasher.hash_one(text)));
}

/// A file that was cut short counts as changed.
pub(super) fn note_cut_short(machine: &mut Machine, id: FileId) {
    record(machine, id).texts.clear();
}

pub(super) fn note_module(machine: &mut Machine, id: FileId, module: FileModule) {
    record(machine, id).module.get_or_insert(module);
}

pub(super) fn note_procedure(machine: &mut Machine, id: FileId, procedure: ProcedureId) {
    record(machine, id).procedures.push(procedure);
}

/// For the clause that has just been added.
pub(super) fn note_shared_clause(
    machine: &mut Machine,
    id: FileId,
    procedure: ProcedureId,
    sides: [Term; 2],
    module: Module,
) {
    let clause = machine.heap.flat(functors::RULE, &sides);
    let clause = machine.heap.store(clause);
    let birth = machine.database.generation;
    record(machine, id).shared.push(SharedClause { procedure, clause, module, birth });
}

/// A file without a module of its own counts once for each module that it is loaded into.
pub(super) fn earlier_load(machine: &mut Machine, file: &Found, caller: Module) -> Option<FileId> {
    let Ledger { loaded, loads_of } = machine.state();
    let is_same = |id: &FileId| loaded[id.0].module.is_some() || loaded[id.0].caller == caller;
    loads_of.get(&file.canonical)?.iter().copied().find(is_same)
}

/// Starts the file's record afresh, and takes away what it defined before. If that is running, its loops stay.
pub(super) fn begin(machine: &mut Machine, file: &Found, caller: Module) -> Result<FileId, Exception> {
    let fresh =
        LoadedFile { file: file.clone(), caller, module: None, texts: vec![], procedures: vec![], shared: vec![] };
    let Some(id) = earlier_load(machine, file, caller) else {
        let Ledger { loaded, loads_of } = machine.state();
        let id = FileId(loaded.len());
        loaded.push(fresh);
        loads_of.entry(file.canonical.clone()).or_default().push(id);
        return Ok(id);
    };
    let former = std::mem::replace(record(machine, id), fresh);
    let predicates = former.procedures.iter().filter_map(|&procedure| machine.database.predicate_of(procedure));
    let is_running = machine.may_be_running(&predicates.collect());
    for &procedure in &former.procedures {
        if is_running && is_helper(machine.database.procedure(procedure).functor) {
            machine.database.disown(procedure);
        } else {
            undefine(machine, procedure, &former.file);
        }
    }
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
    let births: FxHashSet<u64> = clauses.iter().map(|shared| shared.birth).collect();
    let procedures: FxHashSet<ProcedureId> = clauses.iter().map(|shared| shared.procedure).collect();
    let (database, mut emptied) = (&mut machine.database, FxHashMap::default());
    for procedure in procedures {
        let Some(id) = database.predicate_of(procedure) else { continue };
        if database.predicate(id).is_dynamic {
            let own = database.predicate(id).born_in(|birth| births.contains(&birth));
            own.into_iter().for_each(|number| database.erase_clause(id, number));
        } else {
            emptied.insert(procedure, database.define_predicate(procedure, false));
        }
    }
    let others = machine.state::<Ledger>().loaded.iter().flat_map(|file| &file.shared);
    let kept: Vec<SharedClause> = others.filter(|shared| emptied.contains_key(&shared.procedure)).cloned().collect();
    kept.iter().try_for_each(|SharedClause { procedure, clause, module, .. }| {
        let clause = machine.heap.load(clause);
        machine.add_clause(emptied[procedure], machine.heap.head_and_body(clause), *module, End::Back)
    })
}

/// Whether it should be loaded again. One that is being loaded, or can no longer be read, should not.
pub(super) fn is_stale(machine: &mut Machine, id: FileId) -> bool {
    let file = record(machine, id).file.clone();
    if file.is_open(machine) || !file.canonical.is_file() {
        return false;
    }
    let has_changed = |(path, hash): &(PathBuf, u64)| {
        encoding::read_text(path).is_ok_and(|text| FxBuildHasher.hash_one(&text[..]) != *hash)
    };
    let &mut LoadedFile { ref texts, module, .. } = record(machine, id);
    texts.is_empty()
        || texts.iter().any(has_changed)
        || module.is_some_and(|own| !machine.database.has_module(own.module))
}
