//! Writes a term as JSON, laid out as SWI-Prolog does it: on one line if it fits, and else one member to a line.

use std::fmt::Write;

use super::options::Options;
use crate::database::Module;
use crate::engine::{Exception, Machine};
use crate::records::Record;
use crate::records::dicts::expect_pairs;
use crate::syntax::{WriteOptions, number_text};
use crate::term::{Key, Number, Term, View, atoms};

/// How many values go between two looks at the memory and for an interrupt.
const VALUES_BETWEEN_CHECKS: usize = 1 << 10;
/// About the least memory that writing takes.
const BYTES_PER_SUBTERM: usize = 4;

/// What a term is in JSON, one level deep.
enum Node {
    /// A number or a constant.
    Bare(String),
    Text(String),
    Array(Vec<Term>),
    Object(Vec<(Key, Term)>),
}

/// An array or an object that is being written.
struct Open {
    members: std::vec::IntoIter<(Option<Key>, Term)>,
    closer: char,
    is_first: bool,
    /// The indentation of its closing bracket, if each member has a line.
    margin: Option<usize>,
}

struct Writer<'a> {
    machine: &'a Machine,
    options: &'a Options,
    module: Module,
    text: String,
    open: Vec<Open>,
}

/// The JSON for a term that is to be written from `column` on.
pub(super) fn to_text(
    machine: &Machine,
    term: Term,
    options: &Options,
    column: usize,
    module: Module,
) -> Result<String, Exception> {
    let cyclic = || machine.wrong_type("json_term", term).note("a cyclic term has no JSON form");
    // The text has a shared part as often as it occurs.
    machine.reserve(machine.heap.tree_size(term).ok_or_else(cyclic)?.saturating_mul(BYTES_PER_SUBTERM))?;
    let mut writer = Writer { machine, options, module, text: String::new(), open: Vec::new() };
    let margin = (options.width > 0).then_some(options.indent);
    writer.value(term, margin, column == 0 || column == options.indent)?;
    for count in 1.. {
        let Some(open) = writer.open.pop() else { break };
        writer.resume(open)?;
        if count % VALUES_BETWEEN_CHECKS == 0 {
            machine.reserve(2 * writer.text.len()).and_then(|()| machine.check_interrupt())?;
        }
    }
    Ok(writer.text)
}

impl Writer<'_> {
    /// Writes a scalar, or opens a container. With no margin it stays on this line.
    fn value(&mut self, term: Term, margin: Option<usize>, starts_line: bool) -> Result<(), Exception> {
        let (members, opener, closer): (Vec<(Option<Key>, Term)>, _, _) = match self.node(term)? {
            Node::Bare(text) => {
                self.text.push_str(&text);
                return Ok(());
            }
            Node::Text(text) => {
                self.string(&text);
                return Ok(());
            }
            Node::Array(items) => (items.into_iter().map(|item| (None, item)).collect(), '[', ']'),
            Node::Object(pairs) => (pairs.into_iter().map(|(key, value)| (Some(key), value)).collect(), '{', '}'),
        };
        if !starts_line {
            self.text.push(' ');
        }
        self.text.push(opener);
        let margin = match margin {
            Some(margin) if !self.fits(term, margin)? => Some(margin),
            _ => None,
        };
        self.open.push(Open { members: members.into_iter(), closer, is_first: true, margin });
        Ok(())
    }

    /// Writes a container's next member, or closes it.
    fn resume(&mut self, mut open: Open) -> Result<(), Exception> {
        let Some((key, value)) = open.members.next() else {
            match open.margin {
                _ if open.is_first => {}
                Some(margin) => self.new_line(margin)?,
                None if open.closer == ']' => self.text.push(' '),
                None => {}
            }
            self.text.push(open.closer);
            return Ok(());
        };
        let margin = open.margin.map(|margin| margin.saturating_add(self.options.step));
        if !open.is_first {
            self.text.push_str(if margin.is_some() { "," } else { ", " });
        }
        margin.into_iter().try_for_each(|margin| self.new_line(margin))?;
        if let Some(key) = key {
            self.string(&key.to_string());
            self.text.push(':');
        }
        self.open.push(Open { is_first: false, ..open });
        self.value(value, margin, margin.is_some() && key.is_none())
    }

    fn new_line(&mut self, margin: usize) -> Result<(), Exception> {
        self.machine.reserve(margin)?;
        let tab = self.options.tab;
        let (tabs, spaces) = if tab > 1 { (margin / tab, margin % tab) } else { (0, margin) };
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n('\t', tabs).chain(std::iter::repeat_n(' ', spaces)));
        Ok(())
    }

    /// By SWI-Prolog's estimate, which counts neither escapes nor the spaces beside brackets.
    fn fits(&self, term: Term, margin: usize) -> Result<bool, Exception> {
        let (mut length, mut pending) = (margin, vec![term]);
        while let Some(term) = pending.pop().filter(|_| length <= self.options.width) {
            self.machine.check_interrupt()?;
            length = length.saturating_add(match self.node(term)? {
                Node::Bare(text) => text.len(),
                Node::Text(text) => text.chars().count() + 2,
                Node::Array(items) => {
                    pending.extend(&items);
                    2 * items.len().max(1)
                }
                Node::Object(pairs) => {
                    pending.extend(pairs.iter().map(|&(_, value)| value));
                    2 * pairs.len().max(1)
                        + pairs.iter().map(|(key, _)| key.to_string().chars().count() + 4).sum::<usize>()
                }
            });
        }
        Ok(length <= self.options.width)
    }

    fn node(&self, term: Term) -> Result<Node, Exception> {
        let (heap, options) = (&self.machine.heap, self.options);
        let constants = [(options.null, "null"), (options.truth, "true"), (options.falsity, "false")];
        if let Some((_, name)) = constants.into_iter().find(|&(constant, _)| self.is_constant(term, constant)) {
            return Ok(Node::Bare(name.to_owned()));
        }
        if let Some(dict) = heap.as_dict(term) {
            let tag = options
                .tag
                .zip(Some(dict.tag(heap)))
                .filter(|&(key, tag)| !tag.is_var() && dict.get(heap, key).is_none());
            return Ok(Node::Object(tag.into_iter().chain(dict.pairs(heap)).collect()));
        }
        if let Some(items) = heap.list_items(term) {
            return Ok(Node::Array(items));
        }
        if let Some([pairs]) = heap.parts(term, "json") {
            return expect_pairs(self.machine, pairs).map(Node::Object);
        }
        if let Some([inner]) = heap.parts(term, "#") {
            return self.machine.format(inner, self.module, &WriteOptions::default()).map(Node::Text);
        }
        let node = match heap.view(term) {
            View::Compound(functor) if functor.name() == atoms::NIL => Some(Node::Array(heap.args(term).collect())),
            View::Atom(_) | View::String(_) => heap.as_text(term).map(|text| Node::Text(text.to_owned())),
            _ => heap.as_number(term).and_then(|number| numeral(&number)).map(Node::Bare),
        };
        node.map_or_else(|| self.unknown(term), Ok)
    }

    /// A constant is atomic, or has atomic arguments as `@(null)` does.
    fn is_constant(&self, term: Term, constant: Term) -> bool {
        let heap = &self.machine.heap;
        let are_equal = |(left, right): (Term, Term)| left == right || heap.are_equal_boxes(left, right);
        are_equal((term, constant))
            || constant.is_compound()
                && heap.functor(term) == heap.functor(constant)
                && heap.args(term).zip(heap.args(constant)).all(are_equal)
    }

    #[cold]
    fn unknown(&self, term: Term) -> Result<Node, Exception> {
        if self.options.serializes_unknown && !term.is_var() {
            return self.machine.format(term, self.module, &WriteOptions::default()).map(Node::Text);
        }
        let error = self.machine.wrong_type("json_term", term);
        let error = error.note(format!("{} has no JSON form", self.machine.excerpt(term, self.module)));
        Err(if Record::of(self.machine, term, self.module).is_some() {
            error.help("convert the struct with struct_dict/2")
        } else {
            error
        })
    }

    fn string(&mut self, text: &str) {
        self.text.push('"');
        for letter in text.chars() {
            match letter {
                '"' | '\\' => self.text.extend(['\\', letter]),
                // So that the text can stand inside an HTML script.
                '/' if self.text.ends_with('<') => self.text.push_str("\\/"),
                '\u{8}' => self.text.push_str("\\b"),
                '\u{c}' => self.text.push_str("\\f"),
                '\n' | '\r' | '\t' => self.text.extend(letter.escape_default()),
                ..' ' => _ = write!(self.text, "\\u{:04x}", u32::from(letter)),
                _ => self.text.push(letter),
            }
        }
        self.text.push('"');
    }
}

/// `None` for infinity and NaN, which JSON lacks.
fn numeral(number: &Number) -> Option<String> {
    if number.is_integer() {
        return Some(number_text(number));
    }
    let value = Some(number.to_float()).filter(|value| value.is_finite())?;
    if value == 0.0 || (1e-4..1e15).contains(&value.abs()) {
        return Some(format!("{value:?}"));
    }
    let scientific = format!("{value:e}");
    let (digits, exponent) = scientific.split_once('e')?;
    let (point, sign) =
        (if digits.contains('.') { "" } else { ".0" }, if exponent.starts_with('-') { "" } else { "+" });
    Some(format!("{digits}{point}e{sign}{exponent}"))
}
