//! What Tab offers: the names that fit the place of the cursor.
//!
//! A line that is being typed does not parse, so the place is told from its tokens alone.

mod vocabulary;

use std::path::Path;

pub use self::vocabulary::Vocabulary;
use super::entry::Notation;
use crate::syntax::{Conventions, Lexer, TokenKind, is_alphanumeric};

const TAKES_MODULE: &[&str] = &["module", "erase_module", "current_module", "get_module_info"];
const TAKES_FILE: &[&str] = &["compile", "consult", "use_module", "ensure_loaded", "include"];
const TAKES_PREDICATE: &[&str] = &["help", "spy", "nospy", "listing", "explain"];
const SOURCE_EXTENSIONS: &[&str] = &[".ecl", ".pl"];
const GAZPREA_WORDS: &str = "boolean break call character const continue eclipse else explain false function integer \
    length loop procedure real return returns std_input std_output stream_state string struct true tuple typealias var \
    vector while";

impl Vocabulary {
    /// Where the word before the cursor starts, and what may replace it, in order.
    pub fn complete(&self, line: &str, cursor: usize, notation: Notation) -> (usize, Vec<String>) {
        let (before, after) = line.split_at_checked(cursor).unwrap_or((line, ""));
        let last = Lexer::new(before, 0, notation.conventions()).last();
        let (start, mut candidates) = match last.filter(|last| matches!(last.kind, TokenKind::Unclosed(_))) {
            Some(comment) if before[comment.span.start..].starts_with("/*") => (cursor, Vec::new()),
            Some(quote) => {
                let start = quote.span.start + 1;
                let name_start = before[start..].rfind('/').map_or(start, |slash| start + slash + 1);
                (name_start, file_names(&before[start..name_start], &before[name_start..]))
            }
            None => {
                let start = before.trim_end_matches(is_alphanumeric).len();
                let after = words(after.trim_start_matches(is_alphanumeric), notation.conventions());
                let place =
                    Place { before: words(&before[..start], notation.conventions()), word: &before[start..], after };
                let is_after_dot = before[..start].ends_with('.');
                (start, self.candidates(&place, is_after_dot, notation))
            }
        };
        candidates.retain(|name| name.starts_with(&before[start..]) && !name.starts_with('$'));
        candidates.sort();
        candidates.dedup();
        (start, candidates)
    }

    fn candidates(&self, place: &Place, is_after_dot: bool, notation: Notation) -> Vec<String> {
        let owned = |names: Vec<&str>| names.into_iter().map(str::to_owned).collect();
        if is_after_dot {
            return owned(self.fields_of_receiver(&place.before).unwrap_or_else(|| self.all_fields()));
        } else if notation == Notation::Gazprea {
            return owned(GAZPREA_WORDS.split(' ').chain(self.structs.keys().copied()).collect());
        } else if is_variable(place.word) {
            return owned(place.before.iter().copied().filter(|word| is_variable(word)).collect());
        }
        let (outside, inside) = place.split_at_open_bracket();
        let is_at_item = matches!(inside, [] | [.., ","]);
        match outside {
            [.., tag, "{"] | [.., tag, "with", "["] if is_at_item && self.structs.contains_key(tag) => {
                let given = keys(inside);
                let unused = self.fields_of(tag).into_iter().flatten().filter(|field| !given.contains(field));
                unused
                    .map(|field| if place.after.first() == Some(&":") { field.into() } else { format!("{field}:") })
                    .collect()
            }
            ["["] if is_at_item => source_names(place.word).chain(["user".to_owned()]).collect(),
            [.., name, "("] if is_at_item && TAKES_FILE.contains(name) => source_names(place.word).collect(),
            _ => owned(self.names(place, outside, is_at_item)),
        }
    }

    fn names<'a>(&self, place: &Place<'a>, outside: &[&str], is_at_item: bool) -> Vec<&'a str> {
        let modules = || self.modules.keys().copied().collect::<Vec<_>>();
        let structs = || self.structs.keys().copied();
        match (&place.before[..], &place.after[..]) {
            ([.., "^"], _) => self.fields_of_receiver(&place.before).unwrap_or_else(|| self.selectors.clone()),
            ([.., "=^"], _) => self.selectors.clone(),
            ([.., field, "of"], _) => {
                let owners = structs().filter(|name| self.fields_of(name).is_some_and(|all| all.contains(field)));
                Some(owners.collect::<Vec<_>>())
                    .filter(|owners| !owners.is_empty())
                    .unwrap_or_else(|| structs().collect())
            }
            (_, ["of", rest @ ..]) => {
                rest.first().and_then(|name| self.fields_of(name)).unwrap_or_else(|| self.all_fields())
            }
            ([.., "lib" | "library", "("], _) => self.libraries.clone(),
            ([.., "@" | "from" | "import"], _) => modules(),
            ([.., name, "("], _) if TAKES_MODULE.contains(name) => modules(),
            ([.., name, "("], _) if TAKES_PREDICATE.contains(name) => self.predicates.clone(),
            ([.., module, ":"], _) if self.modules.contains_key(module) && outside.last() != Some(&"{") => {
                self.modules[module].clone()
            }
            _ => {
                // Inside a goal, the few names of records would be lost among the many of predicates.
                let is_goal = outside.is_empty() && is_at_item;
                let records: Vec<&str> = structs().chain(self.all_fields()).collect();
                if !is_goal && records.iter().any(|name| name.starts_with(place.word)) {
                    return records;
                }
                let predicates = self.predicates.iter().copied().filter(|name| name.chars().all(is_alphanumeric));
                predicates.chain(structs()).chain(modules()).collect()
            }
        }
    }

    /// The fields of what stands before the last word, a `.` or a `^`, if the line shows what that is.
    fn fields_of_receiver<'a>(&self, before: &[&'a str]) -> Option<Vec<&'a str>> {
        let (mut end, mut path) = (before.len().checked_sub(1)?, Vec::new());
        while let [.., "." | "^", field] = before[..end] {
            path.push(field);
            end -= 2;
        }
        let tag = match *before[..end].last()? {
            "}" | ")" => opener(&before[..end - 1])?.checked_sub(1)?,
            variable => literal_bound_to(variable, &before[..end])?,
        };
        if path.is_empty() && !self.structs.contains_key(before[tag]) && before[tag + 1] == "{" {
            return Some(keys(&before[tag + 2..]));
        }
        let inner = |outer: &str, field| self.structs.get(outer)?.iter().find(|each| each.name == field)?.inner;
        self.fields_of(path.into_iter().try_rfold(before[tag], inner)?)
    }
}

/// The words around the one that is being completed.
struct Place<'line> {
    before: Vec<&'line str>,
    word: &'line str,
    after: Vec<&'line str>,
}

impl<'line> Place<'line> {
    /// The words up to and including the innermost bracket that is still open, and those after it.
    fn split_at_open_bracket(&self) -> (&[&'line str], &[&'line str]) {
        self.before.split_at(opener(&self.before).map_or(0, |opener| opener + 1))
    }
}

fn words(text: &str, conventions: Conventions) -> Vec<&str> {
    Lexer::new(text, 0, conventions).map(|token| &text[token.span.start..token.span.end]).collect()
}

fn is_variable(word: &str) -> bool {
    word.starts_with(|first: char| first.is_uppercase() || first == '_')
}

/// How a word changes the depth of brackets.
fn nesting(word: &str) -> isize {
    isize::from(matches!(word, "(" | "[" | "{")) - isize::from(matches!(word, ")" | "]" | "}"))
}

/// The index of the last bracket that the words leave open.
fn opener(words: &[&str]) -> Option<usize> {
    let mut depth = 0;
    words.iter().rposition(|word| {
        depth += nesting(word);
        depth > 0
    })
}

/// The keys of the `key:value` items that the words start with, up to the bracket that closes them.
fn keys<'a>(words: &[&'a str]) -> Vec<&'a str> {
    let (mut depth, mut keys) = (0, Vec::new());
    for (index, pair) in words.windows(2).enumerate() {
        depth += nesting(pair[0]);
        if depth < 0 {
            break;
        } else if depth == 0 && pair[1].starts_with(':') && (index == 0 || words[index - 1] == ",") {
            keys.push(pair[0]);
        }
    }
    keys
}

/// The index of the tag in the last `Variable = tag{...}`, `Variable = tag(...)` or `tag{...} = Variable`.
fn literal_bound_to(variable: &str, words: &[&str]) -> Option<usize> {
    (0..words.len()).rev().find_map(|index| match words[index..] {
        [name, "=", _, "{" | "(", ..] if name == variable => Some(index + 2),
        ["}" | ")", "=", name, ..] if name == variable => opener(&words[..index])?.checked_sub(1),
        _ => None,
    })
}

/// What is in a folder, with a `/` after each folder. Hidden names only if `prefix` asks for them.
fn file_names(folder: &str, prefix: &str) -> Vec<String> {
    let entries = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
    let names = entries
        .filter_map(|entry| Some(entry.file_name().into_string().ok()? + if entry.path().is_dir() { "/" } else { "" }));
    names.filter(|name| !name.starts_with('.') || prefix.starts_with('.')).collect()
}

/// The source files here that can be named without quotes, and so without their extension.
fn source_names(prefix: &str) -> impl Iterator<Item = String> {
    file_names("", prefix).into_iter().filter_map(|name| {
        let stem = SOURCE_EXTENSIONS.iter().find_map(|extension| name.strip_suffix(extension))?;
        (stem.chars().all(is_alphanumeric) && !is_variable(stem)).then(|| stem.to_owned())
    })
}

#[cfg(test)]
mod tests;
