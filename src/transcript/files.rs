//! Finding pages and submissions in folders, and opening a page.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{env, fs, io};

use super::page::{Format, Page};
use crate::diagnostic::{Diagnostic, Source};
use crate::encoding::{self, Original};

/// Each path that is no folder, and the pages in each that is one, in order.
pub fn pages(paths: &[PathBuf]) -> Vec<Result<PathBuf, Diagnostic>> {
    search(paths, &|path| Format::of(path).is_some_and(|format| format != Format::Code))
}

/// The same for programs.
pub fn submissions(paths: &[PathBuf]) -> Vec<Result<PathBuf, Diagnostic>> {
    search(paths, &|path| Format::of(path) == Some(Format::Code))
}

fn search(paths: &[PathBuf], is_wanted: &dyn Fn(&Path) -> bool) -> Vec<Result<PathBuf, Diagnostic>> {
    let (mut found, mut pending): (_, Vec<PathBuf>) = (Vec::new(), paths.iter().rev().cloned().collect());
    while let Some(path) = pending.pop() {
        match path.is_dir().then(|| entries_of(&path, is_wanted)) {
            None => found.push(Ok(path)),
            Some(Ok(entries)) => pending.extend(entries.into_iter().rev()),
            Some(Err(error)) => found.push(Err(cannot("search", &path, &error))),
        }
    }
    found
}

/// Hidden names, links to folders and build caches are passed over.
fn entries_of(folder: &Path, is_wanted: &dyn Fn(&Path) -> bool) -> io::Result<Vec<PathBuf>> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        let is_folder = entry.file_type()?.is_dir() && !path.join("CACHEDIR.TAG").exists();
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        if !is_hidden && (is_folder || path.is_file() && is_wanted(&path)) {
            entries.push(path);
        }
    }
    entries.sort();
    Ok(entries)
}

pub fn open_page(path: &Path) -> Result<(Rc<Page>, Original), Diagnostic> {
    let original = encoding::open(path).and_then(Original::read).map_err(|error| cannot("read", path, &error))?;
    let source = Source::new(path.display().to_string(), original.text.clone());
    Ok((Rc::new(Page::new(source, Format::of(path).unwrap_or(Format::Plain))), original))
}

pub fn in_folder_of<T>(file: &Path, work: impl FnOnce() -> T) -> Result<T, Diagnostic> {
    let attempt = || {
        let (start, file) = (env::current_dir()?, std::path::absolute(file)?);
        env::set_current_dir(file.parent().unwrap_or(&start))?;
        let result = work();
        env::set_current_dir(start).map(|()| result)
    };
    attempt().map_err(|error| cannot("enter the folder of", file, &error))
}

/// For a file that must be found from any page's folder.
pub fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

pub fn cannot(action: &str, path: &Path, error: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot {action} {}: {}", path.display(), encoding::cause(error)))
}
