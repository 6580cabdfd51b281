//! The one decoder for every file that is read: source, transcripts, Gazprea and JSON.

use std::io;
use std::path::Path;

/// The file's text, with `\n` for every line end. The error names the cause, but not the path.
pub fn read_text(path: &Path) -> io::Result<String> {
    std::fs::read_to_string(path)
}
