//! A line as a page's reader sees it, with the places in the file that its text came from.

use std::ops::Range;

const PROLOG: &[&str] = &[
    "prolog",
    "pl",
    "pro",
    "ecl",
    "eclipse",
    "eclipse-clp",
    "swi",
    "swipl",
    "swi-prolog",
    "gprolog",
    "sicstus",
    "scryer",
    "iso",
    "mercury",
];
const NO_LANGUAGE: &[&str] = &["", "text", "txt", "plain", "plaintext", "none", "default", "nohighlight"];
const OUTPUT: &[&str] =
    &["console", "output", "out", "stdout", "result", "terminal", "shell-session", "session", "repl"];

#[derive(Clone)]
pub struct Line {
    pub text: String,
    pub role: Role,
    /// What the file has before the text, and a new line must repeat: the `>` of a quotation.
    pub margin: Range<usize>,
    /// Together they make up the text. What lies between them in the file is markup.
    pub runs: Vec<Run>,
    /// Absent where a block ends on this line.
    pub newline: Option<Range<usize>>,
    /// The text of the comments that the format hides from the reader.
    pub comments: Vec<String>,
}

/// `length` bytes of a line. If the file has another number of them, they are an escape such as `&lt;`.
#[derive(Clone)]
pub struct Run {
    pub length: usize,
    pub source: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A session may stand here, but no program.
    Prose,
    Code(Block),
    /// A fence, or text that is not laid out in lines. No query starts here, and no answer gets past it.
    Inert,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    /// Where it starts in the file, which tells it from the others.
    pub offset: usize,
    pub language: Language,
    pub frame: Frame,
    pub escapes: Escapes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// Also that of a block that names none.
    Prolog,
    /// It may hold an answer, but no program.
    Output,
    Other,
}

/// What sets a block off from the prose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frame {
    Delimiters,
    Indentation,
    /// Only the look of its text, so prose may run on inside it.
    Guess,
}

/// How a block spells the characters that are markup in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escapes {
    None,
    Html,
    Latex,
}

impl Language {
    pub fn named(name: &str) -> Language {
        let name = name.to_lowercase();
        match &name[..] {
            name if PROLOG.contains(&name) || NO_LANGUAGE.contains(&name) || name.contains("prolog") => {
                Language::Prolog
            }
            name if OUTPUT.contains(&name) => Language::Output,
            _ => Language::Other,
        }
    }
}

impl Line {
    pub fn empty(offset: usize, role: Role) -> Line {
        Line { text: String::new(), role, margin: offset..offset, runs: vec![], newline: None, comments: vec![] }
    }

    /// The lines of a part of the file, just as they are written.
    pub fn split(source: &str, part: Range<usize>, role: Role) -> Vec<Line> {
        let mut start = part.start;
        let lines = source[part.clone()].split('\n').map(|text| {
            let (mut line, end) = (Line::empty(start, role), start + text.len());
            line.push(text, start..end);
            line.newline = (end < part.end).then_some(end..end + 1);
            start = end + 1;
            line
        });
        lines.collect()
    }

    pub fn push(&mut self, text: &str, source: Range<usize>) {
        self.text.push_str(text);
        self.runs.push(Run { length: text.len(), source });
    }

    /// Of a line that is still as it was written, moves the first bytes to the margin.
    pub fn widen_margin(&mut self, bytes: usize) {
        let text = self.text.split_off(bytes);
        self.margin.end += bytes;
        self.rewrite(&text);
    }

    /// Of a line that is still as it was written, keeps only the first bytes.
    pub fn truncate(&mut self, bytes: usize) {
        let text = self.text[..bytes].to_owned();
        self.rewrite(&text);
    }

    fn rewrite(&mut self, text: &str) {
        (self.text, self.runs) = (String::new(), Vec::new());
        self.push(text, self.margin.end..self.margin.end + text.len());
    }

    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    pub fn block(&self) -> Option<Block> {
        if let Role::Code(block) = self.role { Some(block) } else { None }
    }
}

/// Makes one block of these lines.
pub fn mark_block(lines: &mut [Line], language: Language, frame: Frame) {
    let offset = lines.first().map_or(0, |first| first.margin.start);
    let role = Role::Code(Block { offset, language, frame, escapes: Escapes::None });
    lines.iter_mut().for_each(|line| line.role = role);
}

/// Makes a block of the lines between two delimiters. The second may be past the end.
pub fn mark_delimited(lines: &mut [Line], opener: usize, closer: usize, language: Language) {
    let end = closer.min(lines.len());
    mark_block(&mut lines[opener..end], language, Frame::Delimiters);
    for delimiter in [opener, closer] {
        lines.get_mut(delimiter).into_iter().for_each(|line| line.role = Role::Inert);
    }
}
