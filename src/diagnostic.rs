//! Messages as data, the search for the name that was meant, and the one renderer.

use std::cell::OnceCell;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// How much of a line is shown on either side of the caret.
const CONTEXT_BYTES: usize = 400;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span { start, end }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span::new(self.start, last.end)
    }
}

/// Named text that messages can point into.
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    lines_before: usize,
    line_starts: OnceCell<Vec<usize>>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source { name: name.into(), text: text.into(), lines_before: 0, line_starts: OnceCell::new() }
    }

    /// For a piece of a longer text, whose line numbers messages should show.
    pub fn starting_at_line(self, line: usize) -> Source {
        Source { lines_before: line.saturating_sub(1), ..self }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line that holds a byte, from 1.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
    }

    fn line_starts(&self) -> &[usize] {
        let after_newlines = self.text.match_indices('\n').map(|(offset, _)| offset + 1);
        self.line_starts.get_or_init(|| std::iter::once(0).chain(after_newlines).collect())
    }

    /// The first line of a span, cut down to the surroundings of its start if it is very long.
    fn excerpt(&self, span: Span, label: String) -> Excerpt {
        let boundary = |offset: usize| (0..=offset).rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(0);
        let start = boundary(span.start.min(self.text.trim_end().len()));
        let line = self.line_of(start);
        let line_start = self.line_starts()[line - 1];
        let line_end = self.line_starts().get(line).map_or(self.text.len(), |next| next - 1);
        let from = boundary(line_start.max(start.saturating_sub(CONTEXT_BYTES)));
        let to = boundary(line_end.min(start + CONTEXT_BYTES));
        let end = boundary(span.end.clamp(start, to));
        let column = self.text[line_start..start].chars().count() + 1;
        let text = self.text[from..to].to_owned();
        let (is_whole, line) = (from == line_start, self.lines_before + line);
        Excerpt { path: self.name.clone(), line, column, is_whole, text, span: start - from..end - from, label }
    }
}

#[derive(Clone, Debug)]
struct Excerpt {
    path: String,
    line: usize,
    column: usize,
    /// Whether `text` begins where the line does.
    is_whole: bool,
    text: String,
    span: std::ops::Range<usize>,
    label: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// An error's title is its first line, as it stands; a warning's gets `warning: ` before it.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub title: String,
    excerpt: Option<Box<Excerpt>>,
    footers: Vec<(Footer, String)>,
}

#[derive(Clone, Copy, Debug)]
enum Footer {
    Note,
    Help,
}

impl Diagnostic {
    pub fn error(title: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Error, title: title.into(), excerpt: None, footers: Vec::new() }
    }

    pub fn warning(title: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(title) }
    }

    /// Shows the source line, with carets under `span` and the label, which may be empty, beside them.
    pub fn at(mut self, source: &Source, span: Span, label: impl Into<String>) -> Diagnostic {
        self.excerpt = Some(Box::new(source.excerpt(span, label.into())));
        self
    }

    /// Says what is the case.
    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.footers.push((Footer::Note, note.into()));
        self
    }

    /// Says what to do.
    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.footers.push((Footer::Help, help.into()));
        self
    }

    pub fn has_help(&self) -> bool {
        self.footers.iter().any(|(footer, _)| matches!(footer, Footer::Help))
    }

    /// The lines of the message, each with its newline.
    pub fn render(&self, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR.no_name(),
            Severity::Warning => Level::WARNING,
        };
        let mut group = Group::with_title(level.primary_title(&self.title));
        if let Some(excerpt) = &self.excerpt {
            let label = Some(&excerpt.label[..]).filter(|label| !label.is_empty());
            let carets = AnnotationKind::Primary.span(excerpt.span.clone()).label(label);
            let snippet = Snippet::source(&excerpt.text).line_start(excerpt.line).annotation(carets);
            group = if excerpt.is_whole {
                group.element(snippet.path(&excerpt.path))
            } else {
                let origin = annotate_snippets::Origin::path(&excerpt.path).line(excerpt.line);
                group.element(origin.char_column(excerpt.column)).element(snippet)
            };
        }
        for (footer, text) in &self.footers {
            group = group.element(match footer {
                Footer::Note => Level::NOTE.message(text),
                Footer::Help => Level::HELP.message(text),
            });
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group]) + "\n"
    }
}

/// The candidate that `name` is most likely a slip for, if any is close enough. Ties go to the first in order.
pub fn nearest<'name>(name: &str, candidates: impl IntoIterator<Item = &'name str>) -> Option<&'name str> {
    const LONGEST_NAME: usize = 256;
    let length = Some(name.chars().count()).filter(|&length| length <= LONGEST_NAME)?;
    let tolerance = (length / 3).max(1);
    let lower_case = name.to_lowercase();
    candidates
        .into_iter()
        .filter(|&candidate| candidate != name && candidate.chars().count().abs_diff(length) <= tolerance)
        .map(|candidate| (strsim::osa_distance(&lower_case, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerance && distance < length)
        .min()
        .map(|(_, candidate)| candidate)
}
