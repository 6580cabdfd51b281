//! A page as the readers of its format see it: lines, some of them in code blocks, some of them prompts.
//!
//! Each format's file does no more than find the lines and their roles. Nothing beyond this folder knows a format.

mod asciidoc;
mod edit;
mod html;
mod includes;
mod latex;
mod line;
mod markdown;
mod markers;
mod plain;
mod prompt;
mod rst;

use std::ops::Range;
use std::path::Path;

pub use self::edit::{Edit, Revision};
pub use self::line::{Block, Frame, Language};
use self::line::{Line, Role};
pub use self::markers::Marker;
pub use self::prompt::{Prompt, Venue};
use crate::diagnostic::Source;

pub const PROGRAM_EXTENSIONS: [&str; 4] = ["pl", "ecl", "pro", "prolog"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Markdown,
    RestructuredText,
    AsciiDoc,
    Latex,
    Html,
    Plain,
    /// One block and no prose: a source file, or the cell of a notebook.
    Code,
}

impl Format {
    pub fn of(path: &Path) -> Option<Format> {
        Some(match &path.extension()?.to_str()?.to_lowercase()[..] {
            "md" | "markdown" | "mdx" => Format::Markdown,
            "rst" => Format::RestructuredText,
            "adoc" | "asciidoc" => Format::AsciiDoc,
            "tex" | "latex" | "ltx" => Format::Latex,
            "html" | "htm" | "xhtml" => Format::Html,
            "txt" | "text" | "transcript" | "org" => Format::Plain,
            extension if PROGRAM_EXTENSIONS.contains(&extension) => Format::Code,
            _ => return None,
        })
    }

    fn read(self, source: &str) -> Vec<Line> {
        match self {
            Format::Markdown => markdown::read(source),
            Format::RestructuredText => rst::read(source),
            Format::AsciiDoc => asciidoc::read(source),
            Format::Latex => latex::read(source),
            Format::Html => html::read(source),
            Format::Plain => plain::read(source),
            Format::Code => plain::read_code(source),
        }
    }
}

pub struct Page {
    source: Source,
    format: Format,
    lines: Vec<Line>,
    markers: Vec<(usize, Marker)>,
}

/// Code that may be a program.
pub struct Stretch {
    /// Its first, among the page's.
    pub line: usize,
    pub source: Source,
}

/// A place on a page: a line, from 0, and a byte in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spot {
    pub line: usize,
    pub column: usize,
}

impl Spot {
    pub fn at(line: usize) -> Spot {
        Spot { line, column: 0 }
    }

    /// The first line that lies wholly beyond it.
    pub fn next_line(self) -> usize {
        self.line + usize::from(self.column > 0)
    }
}

impl Page {
    pub fn new(source: Source, format: Format) -> Page {
        let mut lines = format.read(source.text());
        let markers = markers::take_markers(&mut lines);
        Page { source, format, lines, markers }
    }

    pub fn name(&self) -> &str {
        self.source.name()
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    /// From 0. Past the end, lines are empty.
    pub fn line(&self, index: usize) -> &str {
        self.lines.get(index).map_or("", |line| &line.text)
    }

    /// What is left of a line.
    pub fn rest(&self, spot: Spot) -> &str {
        self.line(spot.line).get(spot.column..).unwrap_or_default()
    }

    /// The number that an editor gives to this line of the file.
    pub fn number(&self, index: usize) -> usize {
        self.source.line_of(self.lines.get(index).map_or(usize::MAX, |line| line.margin.start))
    }

    pub fn is_blank(&self, index: usize) -> bool {
        self.lines.get(index).is_none_or(Line::is_blank)
    }

    pub fn block(&self, index: usize) -> Option<Block> {
        self.lines.get(index)?.block()
    }

    /// Whether the format itself says that this line is code.
    pub fn is_code(&self, index: usize) -> bool {
        self.block(index).is_some_and(|block| block.frame != Frame::Guess)
    }

    /// Whether this line is a fence or the like, or past the end.
    pub fn is_inert(&self, index: usize) -> bool {
        self.lines.get(index).is_none_or(|line| line.role == Role::Inert)
    }

    /// Whether no query and no answer can reach this line.
    pub fn is_boundary(&self, index: usize) -> bool {
        self.is_inert(index) || self.prompt(index).is_some()
    }

    /// The lines from `start` up to the next boundary.
    pub fn reach(&self, start: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        (start..).take_while(|&index| !self.is_boundary(index))
    }

    pub fn next_prompt(&self, start: usize) -> Option<Prompt<'_>> {
        (start..self.len()).find_map(|index| self.prompt(index))
    }

    pub fn prompt(&self, index: usize) -> Option<Prompt<'_>> {
        let prompt = Prompt::read(index, self.line(index)).filter(|_| !self.is_inert(index))?;
        let is_fenced = self.block(index).is_some_and(|block| block.frame == Frame::Delimiters);
        (self.format != Format::Markdown || is_fenced || !prompt.is_markup()).then_some(prompt)
    }

    /// The markers on these lines, each with its line.
    pub fn markers(&self, lines: Range<usize>) -> &[(usize, Marker)] {
        let before = |end: usize| self.markers.partition_point(|&(line, _)| line < end);
        self.markers.get(before(lines.start)..before(lines.end)).unwrap_or_default()
    }

    /// Of the blocks that may hold a program, the parts that lie within these lines and are not blank. A file that
    /// the page shows counts as such a block.
    pub fn stretches(&self, lines: Range<usize>) -> Vec<Stretch> {
        let stretch = |line: usize, text: String| Stretch {
            line,
            source: Source::new(self.name(), text).starting_at_line(self.number(line)),
        };
        let (mut stretches, mut start) = (Vec::new(), lines.start);
        for part in self.lines.get(lines).unwrap_or_default().chunk_by(|left, right| left.role == right.role) {
            let (end, included) = (start + part.len(), |index| includes::as_directive(self.line(index)));
            if self.block(start).is_none_or(|block| block.language != Language::Prolog) {
                stretches.extend((start..end).filter_map(|index| Some(stretch(index, included(index)?))));
            } else if let Some(first) = (start..end).find(|&index| !self.is_blank(index)) {
                let text = (first..end).map(|index| included(index).unwrap_or_else(|| self.line(index).into()) + "\n");
                stretches.push(stretch(first, text.collect()));
            }
            start = end;
        }
        stretches
    }

    /// The changes to the file for some revisions, which must be in order. `None` if the new text would be
    /// taken for markup, as a fence inside a fenced block is.
    pub fn edits(&self, revisions: &[&Revision]) -> Option<Vec<Edit>> {
        let source = self.source.text();
        let edits: Vec<Edit> = revisions.iter().flat_map(|each| edit::edits(source, &self.lines, each)).collect();
        let (mut text, mut kept) = (String::new(), 0);
        for (bytes, new) in &edits {
            text.extend([source.get(kept..bytes.start)?, new]);
            kept = bytes.end;
        }
        text.push_str(source.get(kept..)?);
        let inert = |page: &Page| page.lines.iter().filter(|line| line.role == Role::Inert).count();
        let revised = Page::new(Source::new("", text), self.format);
        let ends = |page: &Page| page.source.text().matches("\\end{").count();
        (inert(&revised) == inert(self) && (self.format != Format::Latex || ends(&revised) == ends(self)))
            .then_some(edits)
    }
}
