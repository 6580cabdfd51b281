//! The lines with which a page shows the text of a program's file.

use std::path::Path;

use super::Format;

/// What starts such a line, and what stands right before and after the file's name.
const FORMS: &[[&str; 3]] = &[
    ["\\lstinputlisting", "{", "}"],
    ["\\inputminted", "{", "}"],
    ["\\verbatiminput", "{", "}"],
    ["\\VerbatimInput", "{", "}"],
    [".. literalinclude::", " ", ""],
    ["```{literalinclude}", " ", ""],
    ["include:", ":", "["],
    ["{{#include", " ", "}}"],
    ["--8<-- ", "\"", "\""],
];

/// The directive that does what the line does, if it is one of those.
pub fn as_directive(line: &str) -> Option<String> {
    let name = FORMS.iter().find_map(|[start, before, after]| {
        let rest = line.trim().strip_prefix(start)?;
        Some(rest[..rest.rfind(after)?].rsplit_once(before)?.1)
    })?;
    let is_program = Format::of(Path::new(name)) == Some(Format::Code) && !name.contains(['\'', '\\']);
    is_program.then(|| format!(":- include('{name}')."))
}
