//! Which lessons the learner has finished: after a line with the version, one `COURSE<tab>TITLE` line for each.
//!
//! The file is read anew before each change and replaced whole, and one of another version is left alone.

use std::{fs, io};

use crate::toplevel::{replace_file, state_file};

const FILE: &str = "tutorial-progress";
const HEADER: &str = "reclipse progress 1";

/// The titles of a course's finished lessons.
pub fn finished(course: &str) -> io::Result<Vec<String>> {
    let prefix = entry(course, "");
    Ok(read()?.lines().filter_map(|line| line.strip_prefix(&prefix)).map(str::to_owned).collect())
}

pub fn remember(course: &str, title: &str) -> io::Result<()> {
    let (text, entry) = (read()?, entry(course, title));
    let lines = text.lines().filter(|&line| line != entry).chain([&entry[..], ""]);
    replace_file(&state_file(FILE)?, lines.collect::<Vec<_>>().join("\n").as_bytes())
}

fn entry(course: &str, title: &str) -> String {
    format!("{}\t{title}", course.escape_debug())
}

fn read() -> io::Result<String> {
    let path = state_file(FILE)?;
    match fs::read_to_string(&path) {
        Ok(text) if text.lines().next() == Some(HEADER) => Ok(text),
        Ok(_) => Err(io::Error::other(format!("{} does not start with `{HEADER}`", path.display()))),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(HEADER.to_owned()),
        Err(error) => Err(error),
    }
}
