//! HTML: the text of each `<pre>` is a block, without its tags and with its entities decoded.

use std::convert::Infallible;
use std::ops::Range;

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Span, Tokenizer};

use super::line::{Block, Escapes, Frame, Language, Line, Role};

/// How highlighters name a block's language in a class, of the `<pre>` itself, its `<code>` or a `<div>` around it.
const CLASS_PREFIXES: &[&str] =
    &["language-", "lang-", "highlight-source-", "highlight-", "src-", "brush:", "sourceCode"];

pub fn read(source: &str) -> Vec<Line> {
    read_part(source, 0..source.len())
}

pub fn read_part(source: &str, part: Range<usize>) -> Vec<Line> {
    let line = Line::empty(part.start, Role::Inert);
    let mut reader = Reader { source, lines: Vec::new(), line, tag: vec![], attribute: vec![], language: None };
    tokenize(&source[part.clone()], |event, span| reader.take(event, part.start + span.start..part.start + span.end));
    reader.lines.push(reader.line);
    reader.lines
}

fn tokenize(text: &str, mut take: impl FnMut(CallbackEvent, Span<usize>)) {
    let mut emitter = CallbackEmitter::new(|event: CallbackEvent, span: Span<usize>| -> Option<Infallible> {
        take(event, span);
        None
    });
    emitter.naively_switch_states(true);
    let Ok(()) = Tokenizer::new_with_emitter(text, emitter).finish();
}

struct Reader<'source> {
    source: &'source str,
    lines: Vec<Line>,
    line: Line,
    /// The start tag that was read last, if no end tag has come since, and its latest attribute.
    tag: Vec<u8>,
    attribute: Vec<u8>,
    /// What the start tags since the last text have named.
    language: Option<Language>,
}

impl Reader<'_> {
    fn take(&mut self, event: CallbackEvent, span: Range<usize>) {
        match event {
            CallbackEvent::OpenStartTag { name } => self.tag = name.to_vec(),
            CallbackEvent::AttributeName { name } => self.attribute = name.to_vec(),
            CallbackEvent::AttributeValue { value } if matches!(&self.tag[..], b"pre" | b"code" | b"div") => {
                self.language = language_of(&self.attribute, &String::from_utf8_lossy(value)).or(self.language);
            }
            CallbackEvent::CloseStartTag { .. } => match (&self.tag[..], self.line.block()) {
                (b"pre", None) => self.open_block(span.end),
                (b"code", Some(_)) if self.line.runs.is_empty() && self.language.is_some() => self.open_block(span.end),
                (b"br", _) => {
                    let start = self.source[..span.end].rfind('<').unwrap_or(span.start);
                    self.end_line(Some(start..span.end), span.end, self.line.role);
                }
                _ => {}
            },
            CallbackEvent::EndTag { name } => {
                self.tag.clear();
                self.language = None;
                match name {
                    b"pre" => self.end_line(None, span.end, Role::Inert),
                    b"div" | b"p" | b"li" if !self.line.is_blank() => self.end_line(None, span.end, self.line.role),
                    _ => {}
                }
            }
            CallbackEvent::String { .. } if !matches!(&self.tag[..], b"script" | b"style") => self.take_text(span),
            CallbackEvent::Comment { value } => self.line.comments.push(String::from_utf8_lossy(value).into_owned()),
            _ => {}
        }
    }

    fn open_block(&mut self, offset: usize) {
        let language = self.language.unwrap_or(Language::Prolog);
        let role = Role::Code(Block { offset, language, frame: Frame::Delimiters, escapes: Escapes::Html });
        self.line.role = Role::Inert;
        self.end_line(None, offset, role);
    }

    fn end_line(&mut self, newline: Option<Range<usize>>, next: usize, role: Role) {
        self.line.newline = newline;
        self.lines.push(std::mem::replace(&mut self.line, Line::empty(next, role)));
    }

    /// Takes each entity by itself, so that every character knows where it came from.
    fn take_text(&mut self, span: Range<usize>) {
        let (mut start, mut rest) = (span.start, self.source.get(span).unwrap_or_default());
        if !rest.trim().is_empty() {
            self.language = None;
        }
        while !rest.is_empty() {
            let length = match rest.strip_prefix('&') {
                Some(name) => {
                    let after = name.trim_start_matches(|letter: char| letter.is_ascii_alphanumeric() || letter == '#');
                    rest.len() - after.strip_prefix(';').unwrap_or(after).len()
                }
                None => rest.find(['&', '\n']).unwrap_or(rest.len()).max(1),
            };
            let (written, source) = (&rest[..length], start..start + length);
            let decoded = written.starts_with('&').then(|| decode(written));
            match decoded.as_deref().unwrap_or(written) {
                "\n" => self.end_line(Some(source), start + length, self.line.role),
                "\u{a0}" => self.line.push(" ", source),
                "\r" => {}
                text => self.line.push(text, source),
            }
            (start, rest) = (start + length, &rest[length..]);
        }
    }
}

fn decode(entity: &str) -> String {
    let mut text = String::new();
    tokenize(entity, |event, _| {
        if let CallbackEvent::String { value } = event {
            text.push_str(&String::from_utf8_lossy(value));
        }
    });
    text
}

fn language_of(attribute: &[u8], value: &str) -> Option<Language> {
    let name = match attribute {
        b"data-lang" | b"data-language" => value,
        // Two letters name a human language.
        b"lang" if value.len() > 2 && !value.contains('-') => value,
        b"class" => CLASS_PREFIXES.iter().find_map(|prefix| {
            let (before, after) = value.split_once(prefix)?;
            let name = after.split([' ', ';']).find(|name| !name.is_empty());
            name.filter(|_| before.is_empty() || before.ends_with(' '))
        })?,
        _ => return None,
    };
    Some(Language::named(name))
}
