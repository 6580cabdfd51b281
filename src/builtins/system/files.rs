//! Files, folders and their names.

use std::ffi::OsStr;
use std::io::{self, ErrorKind};
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf, is_separator};
use std::{env, fs};

use tempfile::TempDir;

use super::process::environment_variable;
use crate::encoding;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::term::Term;

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("exists(+Path)", "Tests that there is such a file or folder.", |machine, args| {
        Ok(expect_path(machine, args[0])?.exists())
    }),
    Builtin::det("exists_file(+Path)", "Tests that there is such a file.", |machine, args| {
        Ok(expect_path(machine, args[0])?.is_file())
    })
    .library(),
    Builtin::det("exists_directory(+Path)", "Tests that there is such a folder.", |machine, args| {
        Ok(expect_path(machine, args[0])?.is_dir())
    })
    .library(),
    Builtin::nondet(
        "existing_file(+Base, +Endings, +Permissions, -File)",
        "Finds each file named Base and an ending that is readable, writable or executable as listed.",
        existing_file,
    ),
    Builtin::det("delete(+Path)", "Removes a file, or a folder that is empty.", delete),
    Builtin::det("delete_file(+Path)", "Removes a file, or a folder that is empty.", delete).library(),
    Builtin::det("rename(+Old, +New)", "Renames or moves a file or folder.", |machine, args| {
        let new = expect_path(machine, args[1])?;
        on_path(machine, args[0], "rename", |old| fs::rename(old, new)).map(|()| true)
    }),
    Builtin::det("mkdir(+Path)", "Makes a folder.", |machine, args| {
        on_path(machine, args[0], "create", |path| fs::create_dir(path)).map(|()| true)
    }),
    Builtin::det("cd(+Path)", "Changes the current folder.", |machine, args| change_folder(machine, args[0])),
    Builtin::det("getcwd(-Path)", "Gives the current folder, with a slash at its end.", |machine, args| {
        let folder = current_folder(machine)?;
        Ok(machine.unify(args[0], folder))
    }),
    Builtin::det(
        "read_directory(+Path, +Pattern, -Folders, -Files)",
        "Lists the folders in Path, and the files that fit a pattern of *, ? and [letters].",
        read_directory,
    ),
    Builtin::det("pathname(+Path, -Folder)", "Gives Path up to its last slash.", pathname),
    Builtin::det("pathname(+Path, -Folder, -Name)", "Splits Path after its last slash.", pathname),
    Builtin::det("pathname(+Path, -Folder, -Base, -Suffix)", "Also splits the name before its last dot.", pathname),
    Builtin::det("canonical_path_name(+Path, -Absolute)", "Gives the absolute name of Path.", canonical_path_name),
    Builtin::det("get_file_info(+Path, +Attribute, -Value)", "Gives a file's size, type or mtime.", get_file_info),
    Builtin::det(
        "'$folder_entries'(+Path, -Names)",
        "Lists the names in a folder, as atoms and in order.",
        |machine, args| {
            let names =
                entries(machine, args[0])?.into_iter().map(|entry| Term::named(&entry.file_name().to_string_lossy()));
            let names = machine.heap.list(&names.collect::<Vec<Term>>());
            Ok(machine.unify(args[1], names))
        },
    ),
    Builtin::det("'$temporary_folder'(-Path)", "Gives a folder that lasts as long as the session.", temporary_folder),
];

/// Made when it is first asked for; a state of the machine.
#[derive(Default)]
struct TemporaryFolder(Option<TempDir>);

fn temporary_folder(machine: &mut Machine, args: Args) -> Outcome {
    let TemporaryFolder(kept) = machine.state();
    let folder = kept.take().map_or_else(|| TempDir::with_prefix("reclipse-"), Ok);
    let folder =
        folder.map_err(|error| file_error("create", Term::named(&env::temp_dir().to_string_lossy()), &error))?;
    let name = Term::named(&kept.insert(folder).path().to_string_lossy());
    Ok(machine.unify(args[0], name))
}

pub fn expect_path(machine: &Machine, term: Term) -> Result<PathBuf, Exception> {
    let name = machine.expect_text(term)?;
    Ok(expand_path(machine, name).unwrap_or_else(|| name.into()))
}

/// The name with the home folder for a leading `~`, or a variable's value for a leading `$NAME`, if it has either.
pub fn expand_path(machine: &Machine, name: &str) -> Option<PathBuf> {
    let (first, rest) = name.split_at(name.find(is_separator).unwrap_or(name.len()));
    let start = match first {
        "~" => environment_variable(machine, "HOME").or_else(|| env::home_dir()?.into_os_string().into_string().ok()),
        _ => environment_variable(machine, first.strip_prefix('$')?),
    };
    Some((start? + rest).into())
}

/// Points to a file in the same folder whose name, or that `part` of it, is nearly that of the missing one.
pub fn suggest_neighbour(error: Exception, missing: &Path, part: fn(&Path) -> Option<&OsStr>) -> Exception {
    const MOST_NEIGHBOURS: usize = 1000;
    let entries = Path::new(".").join(missing).with_file_name("").read_dir().into_iter().flatten().flatten();
    let neighbours: Vec<PathBuf> = entries.take(MOST_NEIGHBOURS).map(|entry| entry.path()).collect();
    let wanted = part(missing).unwrap_or_default().to_string_lossy();
    error.did_you_mean(&wanted, neighbours.iter().filter_map(|path| part(path)?.to_str()))
}

/// The system's refusal of an action on the file called `name`.
pub fn file_error(action: &'static str, name: Term, error: &io::Error) -> Exception {
    let exception = match error.kind() {
        ErrorKind::NotFound => Exception::existence("source_sink", name),
        _ => Exception::permission(action, "source_sink", name),
    };
    exception.numbered(ErrorNumber::SYSTEM).note(encoding::cause(error))
}

fn on_path<T>(
    machine: &Machine,
    name: Term,
    action: &'static str,
    work: impl FnOnce(&Path) -> io::Result<T>,
) -> Result<T, Exception> {
    work(&expect_path(machine, name)?).map_err(|error| file_error(action, name, &error))
}

/// An atom for an atom, and else a string.
fn text_like(machine: &mut Machine, model: Term, text: &str) -> Term {
    if model.as_atom().is_some() { Term::named(text) } else { machine.heap.string(text) }
}

fn delete(machine: &mut Machine, args: Args) -> Outcome {
    let remove =
        |path: &Path| if path.symlink_metadata()?.is_dir() { fs::remove_dir(path) } else { fs::remove_file(path) };
    on_path(machine, args[0], "delete", remove).map(|()| true)
}

pub(super) fn change_folder(machine: &mut Machine, name: Term) -> Outcome {
    on_path(machine, name, "enter", |path| env::set_current_dir(path)).map(|()| true)
}

pub(super) fn folder_name(path: &Path) -> String {
    format!("{}{MAIN_SEPARATOR}", path.to_string_lossy().trim_end_matches(is_separator))
}

pub(super) fn current_folder(machine: &mut Machine) -> Result<Term, Exception> {
    let folder = on_path(machine, Term::named("."), "find", |_| env::current_dir())?;
    Ok(machine.heap.string(&folder_name(&folder)))
}

/// Follows links as far as the path exists, and takes the rest as it is written.
fn canonical(path: &Path) -> io::Result<PathBuf> {
    let mut resolved = PathBuf::new();
    for step in std::path::absolute(path)?.components() {
        if step == Component::ParentDir {
            resolved.pop();
        } else {
            resolved.push(step);
            resolved = resolved.canonicalize().unwrap_or(resolved);
        }
    }
    if path.to_string_lossy().ends_with(is_separator) {
        resolved.push("");
    }
    Ok(resolved)
}

fn canonical_path_name(machine: &mut Machine, args: Args) -> Outcome {
    let path = on_path(machine, args[0], "find", canonical)?;
    let name = if path.is_dir() { folder_name(&path) } else { path.to_string_lossy().into_owned() };
    let name = text_like(machine, args[0], &name);
    Ok(machine.unify(args[1], name))
}

/// Whether this process may do so, whoever owns the file. `None` if there is no permission of that name.
#[cfg(unix)]
fn is_permitted(path: &Path, permission: &str) -> Option<bool> {
    use nix::unistd::{AccessFlags, access};

    let wanted = match permission {
        "readable" => AccessFlags::R_OK,
        "writable" => AccessFlags::W_OK,
        "executable" => AccessFlags::X_OK,
        _ => return None,
    };
    Some(access(path, wanted).is_ok())
}

#[cfg(not(unix))]
fn is_permitted(path: &Path, permission: &str) -> Option<bool> {
    match permission {
        "readable" => Some(path.is_dir() || fs::File::open(path).is_ok()),
        "writable" => Some(path.is_dir() || fs::File::options().write(true).open(path).is_ok()),
        "executable" => Some(path.extension().is_some_and(|suffix| suffix == "exe")),
        _ => None,
    }
}

fn existing_file(machine: &mut Machine, args: Args) -> Outcome {
    let (base, permissions) = (machine.expect_text(args[0])?.to_owned(), machine.expect_list(args[2])?);
    let mut found = Vec::new();
    for ending in machine.expect_list(args[1])? {
        let name = base.clone() + machine.expect_text(ending)?;
        let name = text_like(machine, args[0], &name);
        let path = expect_path(machine, name)?;
        let mut fits = path.exists() && !path.is_dir();
        for &permission in &permissions {
            let verdict = is_permitted(&path, machine.expect_atom(permission)?.name());
            fits &= verdict.ok_or_else(|| Exception::domain("file_permission", permission))?;
        }
        found.extend(fits.then_some(name));
    }
    machine.unify_each(args, args[3], found)
}

fn get_file_info(machine: &mut Machine, args: Args) -> Outcome {
    let (path, attribute) = (expect_path(machine, args[0])?, machine.expect_atom(args[1])?.name());
    let Ok(metadata) = path.metadata() else { return Ok(false) };
    let value = match (attribute, is_permitted(&path, attribute)) {
        (_, Some(is_permitted)) => Term::named(if is_permitted { "on" } else { "off" }),
        ("size", _) => machine.heap.integer(metadata.len().cast_signed()),
        ("type", _) => Term::named(if metadata.is_dir() { "directory" } else { "file" }),
        ("mtime", _) => {
            let time = metadata.modified().ok().and_then(|time| jiff::Timestamp::try_from(time).ok());
            machine.heap.integer(time.unwrap_or_default().as_second())
        }
        _ => return Err(Exception::domain("file_attribute", args[1])),
    };
    Ok(machine.unify(args[2], value))
}

fn entries(machine: &Machine, folder: Term) -> Result<Vec<fs::DirEntry>, Exception> {
    let mut entries = on_path(machine, folder, "list", |path| path.read_dir()?.collect::<io::Result<Vec<_>>>())?;
    entries.sort_by_key(fs::DirEntry::file_name);
    Ok(entries)
}

fn read_directory(machine: &mut Machine, args: Args) -> Outcome {
    let pattern: Vec<char> = machine.expect_text(args[1])?.chars().collect();
    let (mut folders, mut files) = (Vec::new(), Vec::new());
    for entry in entries(machine, args[0])? {
        let name = entry.file_name().to_string_lossy().into_owned();
        if entry.path().is_dir() {
            folders.push(machine.heap.string(&name));
        } else if pattern.is_empty() || fits(&pattern, &name.chars().collect::<Vec<_>>()) {
            files.push(machine.heap.string(&name));
        }
    }
    let (folders, files) = (machine.heap.list(&folders), machine.heap.list(&files));
    Ok(machine.unify(args[2], folders) && machine.unify(args[3], files))
}

/// Only the last `*` is ever retried, which is enough and keeps the time polynomial.
fn fits<'a>(mut pattern: &'a [char], mut name: &'a [char]) -> bool {
    let mut retry: Option<(&[char], &[char])> = None;
    loop {
        if let ['*', rest @ ..] = pattern {
            (pattern, retry) = (rest, Some((rest, name)));
        } else if name.is_empty() {
            return pattern.is_empty();
        } else if let Some(rest) = match_letter(pattern, name[0]) {
            (pattern, name) = (rest, &name[1..]);
        } else if let Some((after_star, [_, unmatched @ ..])) = retry {
            (pattern, name, retry) = (after_star, unmatched, Some((after_star, unmatched)));
        } else {
            return false;
        }
    }
}

/// The rest of the pattern, if its first element fits the letter.
fn match_letter(pattern: &[char], letter: char) -> Option<&[char]> {
    let (&first, rest) = pattern.split_first()?;
    let Some(end) = rest.iter().position(|&closer| first == '[' && closer == ']') else {
        return (first == '?' || first == letter).then_some(rest);
    };
    let excluded = rest[..end].strip_prefix(&['^']);
    let (mut set, mut is_member) = (excluded.unwrap_or(&rest[..end]), false);
    while let &[low, '-', high, ref others @ ..] | &[low @ high, ref others @ ..] = set {
        is_member |= (low..=high).contains(&letter);
        set = others;
    }
    (is_member != excluded.is_some()).then_some(&rest[end + 1..])
}

fn pathname(machine: &mut Machine, args: Args) -> Outcome {
    let path = machine.expect_text(args[0])?.to_owned();
    let path = path.strip_suffix(is_separator).filter(|rest| !rest.is_empty()).unwrap_or(&path);
    let (folder, name) = path.split_at(path.rfind(is_separator).map_or(0, |slash| slash + 1));
    let dot = name.rfind('.').filter(|&dot| dot > 0 && args.len() == 4);
    let (base, suffix) = name.split_at(dot.unwrap_or(name.len()));
    Ok(args.as_slice()[1..].iter().zip([folder, base, suffix]).all(|(&given, part)| {
        let part = machine.heap.string(part);
        machine.unify(given, part)
    }))
}
