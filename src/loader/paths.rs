//! Finding a source file by the name that a program gives.

use std::path::{Path, PathBuf};

use crate::builtins::system::{expand_path, suggest_neighbour};
use crate::database::Module;
use crate::engine::{Exception, Machine};
use crate::error_number::ErrorNumber;
use crate::term::{Functor, Term, functors};

const SUFFIXES: [&str; 3] = ["", ".ecl", ".pl"];

/// A file that exists.
#[derive(Clone)]
pub(super) struct Found {
    /// As messages name it.
    pub shown: PathBuf,
    pub canonical: PathBuf,
}

/// The files being read, outermost first; a state of the machine.
#[derive(Default)]
pub(super) struct OpenFiles(pub Vec<Found>);

impl Found {
    pub fn is_open(&self, machine: &mut Machine) -> bool {
        machine.state::<OpenFiles>().0.iter().any(|other| other.canonical == self.canonical)
    }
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

/// As [`expect_name`], but `Alias(Name)` is the first such file in the folders of the alias.
pub(super) fn expect_path(machine: &mut Machine, specification: Term) -> Result<String, Exception> {
    let Some((alias, 1)) = machine.heap.shape(specification) else { return expect_name(machine, specification) };
    let mut paths = aliased(machine, specification)?;
    let position = paths.iter().position(|path| find(machine, path.as_ref()).is_some()).unwrap_or(0);
    paths.drain(..).nth(position).ok_or_else(|| {
        let error = Exception::existence("source_sink", specification).numbered(ErrorNumber::NO_SUCH_FILE);
        error.note(format!("no clause of user:file_search_path/2 gives a folder for {alias}"))
    })
}

/// The paths that the program's `file_search_path/2` gives for `Alias(Name)`.
pub(super) fn aliased(machine: &mut Machine, specification: Term) -> Result<Vec<String>, Exception> {
    let hook = machine.database.lookup(Module::DEFAULT, Functor::named("file_search_path", 2));
    if hook.and_then(|id| machine.database.predicate_of(id)).is_none() {
        return Ok(Vec::new());
    }
    let paths = machine.heap.new_var();
    let goal = machine.heap.build("$search_paths", &[specification, paths]);
    machine.solve_once(goal, Module::DEFAULT)?;
    machine.expect_list(machine.heap.deref(paths))?.into_iter().map(|path| expect_name(machine, path)).collect()
}

/// Looks beside the file being loaded and then in the current folder, for the name alone or with a suffix.
pub(super) fn find(machine: &mut Machine, name: &Path) -> Option<Found> {
    let expanded = name.to_str().and_then(|name| expand_path(machine, name));
    let loading = machine.state::<OpenFiles>().0.last();
    let beside =
        loading.into_iter().flat_map(|file| [&file.shown, &file.canonical]).map(|path| path.with_file_name(name));
    let stems = expanded.into_iter().chain(beside).chain([name.to_owned()]);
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
    let sought = machine.state::<OpenFiles>().0.last().map_or(name.to_owned(), |file| file.shown.with_file_name(name));
    suggest_neighbour(error, &sought, if name.extension().is_some() { Path::file_name } else { Path::file_stem })
}
