//! A page as lines: which of them are prompts, and which are inside a fenced block.

use std::ops::Range;

use crate::syntax::is_alphanumeric;

pub struct Page {
    lines: Vec<Line>,
    is_markdown: bool,
}

struct Line {
    text: String,
    place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Outside,
    Fence,
    Fenced,
}

/// Where a prompt says that its query runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Venue<'page> {
    Module(&'page str),
    Gazprea,
    /// `?-`, which names no module.
    Current,
}

pub struct Prompt<'page> {
    pub line: usize,
    pub indentation: &'page str,
    pub venue: Venue<'page>,
    /// The rest of its line.
    pub text: &'page str,
}

impl Page {
    pub fn new(text: &str, is_markdown: bool) -> Page {
        let mut open: Option<&str> = None;
        let lines = text.split('\n').map(|line| {
            let place = match (open, fence(line, is_markdown)) {
                (None, None) => Place::Outside,
                (None, found @ Some(_)) => {
                    open = found;
                    Place::Fence
                }
                (Some(opener), Some(closer)) if closer.starts_with(opener) && closer == line.trim() => {
                    open = None;
                    Place::Fence
                }
                (Some(_), _) => Place::Fenced,
            };
            Line { text: line.to_owned(), place }
        });
        Page { lines: lines.collect(), is_markdown }
    }

    /// From 0. Past the end, lines are empty.
    pub fn line(&self, index: usize) -> &str {
        self.lines.get(index).map_or("", |line| &line.text)
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn is_blank(&self, index: usize) -> bool {
        self.line(index).trim().is_empty()
    }

    pub fn is_fenced(&self, index: usize) -> bool {
        self.lines.get(index).is_some_and(|line| line.place == Place::Fenced)
    }

    /// Whether no query and no answer can reach this line: it is a prompt, a fence or the end.
    pub fn is_boundary(&self, index: usize) -> bool {
        self.lines.get(index).is_none_or(|line| line.place == Place::Fence) || self.prompt(index).is_some()
    }

    /// The lines from `start` up to the next boundary.
    pub fn reach(&self, start: usize) -> impl Iterator<Item = usize> + '_ {
        (start..).take_while(|&index| !self.is_boundary(index))
    }

    pub fn next_prompt(&self, start: usize) -> Option<Prompt<'_>> {
        (start..self.len()).find_map(|index| self.prompt(index))
    }

    fn prompt(&self, line: usize) -> Option<Prompt<'_>> {
        let indentation = indentation(self.line(line));
        let rest = &self.line(line)[indentation.len()..];
        let (venue, text) = match without_number(rest).strip_prefix("?-") {
            Some(text) => (Venue::Current, text),
            None => {
                let (label, text) = rest.strip_prefix('[')?.split_once("]:")?;
                let (name, is_numbered) = module_label(label)?;
                let may_be_link = self.is_markdown && !is_numbered && !self.is_fenced(line);
                if may_be_link && is_link_target(text) {
                    return None;
                }
                (if name == "gazprea" { Venue::Gazprea } else { Venue::Module(name) }, text)
            }
        };
        Some(Prompt { line, indentation, venue, text: text.trim_start() })
    }

    /// The text with other lines in place of some ranges, which must be in order.
    pub fn with_replacements<'a>(&self, replacements: impl Iterator<Item = (Range<usize>, &'a [String])>) -> String {
        let (mut lines, mut kept_from): (Vec<&str>, usize) = (Vec::new(), 0);
        for (range, replacement) in replacements {
            lines.extend((kept_from..range.start).map(|index| self.line(index)));
            lines.extend(replacement.iter().map(String::as_str));
            kept_from = range.end;
        }
        lines.extend((kept_from..self.len()).map(|index| self.line(index)));
        lines.join("\n")
    }
}

impl Prompt<'_> {
    /// A later line of what was typed, without the page's indentation and SWI-Prolog's `|`.
    pub fn continuation(&self, line: &str) -> String {
        let marked = ["|:", "|   "].iter().find_map(|mark| line.trim_start().strip_prefix(mark));
        let typed = marked.filter(|_| self.venue == Venue::Current).or_else(|| line.strip_prefix(self.indentation));
        format!("{}\n", typed.unwrap_or(line))
    }
}

pub fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

/// The run of marks that opens or closes a fenced block. Outside Markdown, tildes underline headings.
fn fence(line: &str, is_markdown: bool) -> Option<&str> {
    let line = line.trim_start();
    let mark = line.chars().next().filter(|&mark| mark == '`' || mark == '~' && is_markdown)?;
    let (run, rest) = line.split_at(line.len() - line.trim_start_matches(mark).len());
    (run.len() >= 3 && !rest.contains('`')).then_some(run)
}

/// SWI-Prolog can number its prompts: `3 ?-`.
fn without_number(line: &str) -> &str {
    line.trim_start_matches(|letter: char| letter.is_ascii_digit()).trim_start()
}

/// The module of `eclipse 3`, `m` or `'My module' 1`, and whether a number follows it.
fn module_label(label: &str) -> Option<(&str, bool)> {
    let unnumbered = label.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let is_numbered = unnumbered.len() < label.len() && unnumbered.ends_with(char::is_whitespace);
    let name = if is_numbered { unnumbered.trim_end() } else { label };
    let is_word = name.starts_with(|first: char| first.is_alphabetic() && !first.is_uppercase())
        && name.chars().all(is_alphanumeric);
    let quoted = name.strip_prefix('\'').and_then(|name| name.strip_suffix('\''));
    Some((quoted.or(is_word.then_some(name))?, is_numbered))
}

/// What follows `[label]:` in Markdown's definition of a link: an address, and perhaps a title.
fn is_link_target(text: &str) -> bool {
    let mut words = text.split_whitespace();
    words.next().is_some_and(|address| {
        let is_goal = address.ends_with(['.', ',']) || address.contains('(');
        (address.contains("://") && !address.contains(['"', '\'']) || !is_goal)
            && words.next().is_none_or(|title| title.starts_with(['"', '\'', '(']) && !text.trim_end().ends_with('.'))
    })
}
