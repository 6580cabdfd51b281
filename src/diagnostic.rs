//! Messages as data, the search for the name that was meant, and the one renderer.

use std::cell::OnceCell;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// How much of a line is shown on either side of the caret.
const CONTEXT_BYTES: usize = 400;
/// How many callers are shown from either end of a long list.
const INNER_CALLERS: usize = 5;
const OUTER_CALLERS: usize = 2;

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

    /// The same line as messages number it.
    pub fn shown_line_of(&self, offset: usize) -> usize {
        self.lines_before + self.line_of(offset)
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Footer {
    Value,
    Note,
    Help,
    Caller,
}

/// A call that was under way when an error arose.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Caller {
    /// Of the predicate or routine that the call is in.
    pub name: String,
    /// `file:line`.
    pub place: Option<String>,
    /// The call as it is written.
    pub goal: Option<String>,
    /// More than 1 in a recursion.
    pub times: usize,
}

impl Caller {
    pub fn line(&self) -> String {
        let place = self.place.as_ref().map_or(String::new(), |place| format!(" at {place}"));
        let times = if self.times > 1 { format!(", {} times", self.times) } else { String::new() };
        let goal = self.goal.as_ref().map_or(String::new(), |goal| format!(": {goal}"));
        format!("called from {}{place}{times}{goal}", self.name)
    }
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

    /// One of an error term's notes, which is a help if it starts with that word.
    pub fn explanation(self, text: &str) -> Diagnostic {
        match text.strip_prefix("help: ") {
            Some(help) => self.help(help),
            None => self.note(text),
        }
    }

    /// Says what a variable or an expression at the caret stands for. Values come before the notes.
    pub fn value(mut self, value: impl Into<String>) -> Diagnostic {
        let earlier = self.footers.iter().take_while(|(footer, _)| *footer == Footer::Value).count();
        self.footers.insert(earlier, (Footer::Value, value.into()));
        self
    }

    /// Lists the callers, innermost first. Repeats are folded, and the middle of a long list is left out.
    pub fn called_from(mut self, callers: impl IntoIterator<Item = Caller>) -> Diagnostic {
        let mut folded: Vec<Caller> = Vec::new();
        for caller in callers {
            let is_same = |known: &&mut Caller| {
                (&known.name, &known.place, &known.goal) == (&caller.name, &caller.place, &caller.goal)
            };
            match folded.iter_mut().find(is_same) {
                Some(known) => known.times += caller.times,
                None => folded.push(caller),
            }
        }
        let mut lines: Vec<String> = folded.iter().map(Caller::line).collect();
        if lines.len() > INNER_CALLERS + OUTER_CALLERS + 1 {
            let middle = INNER_CALLERS..lines.len() - OUTER_CALLERS;
            lines.splice(middle, ["... more callers".to_owned()]);
        }
        self.footers.extend(lines.into_iter().map(|line| (Footer::Caller, line)));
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
                Footer::Value => Level::NOTE.with_name("where").message(text),
                Footer::Caller => Level::NOTE.no_name().message(text),
            });
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group]) + "\n"
    }
}

/// With `...` for all beyond so many characters.
pub fn shortened(mut text: String, width: usize) -> String {
    if let Some((end, _)) = text.char_indices().nth(width) {
        text.replace_range(end.., "...");
    }
    text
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
