//! Which boxes a term has. Two places lead to one box if they hold the same term in memory, not just an equal one.
//!
//! The work is bounded, however large the term is.

use std::collections::VecDeque;
use std::fmt;

use rustc_hash::FxHashMap;

use crate::database::Module;
use crate::engine::Machine;
use crate::records::Record;
use crate::syntax::Variable;
use crate::teaching::show::clipped;
use crate::term::{Term, atoms};

const MOST_BOXES: usize = 60;
const MOST_ROWS: usize = 24;
const WIDEST_TEXT: usize = 32;
/// How many subterms are looked at to find what is shared.
const MOST_SURVEYED: usize = 100_000;
const CUT: &str = "…";

/// The first box is the whole term's.
pub struct Diagram(pub Vec<Node>);

pub struct Node {
    pub title: String,
    /// The query's variables that have it as their value.
    pub names: String,
    pub rows: Vec<Row>,
    pub is_variable: bool,
}

pub struct Row {
    pub label: String,
    pub value: Value,
}

pub enum Value {
    Text(String),
    Arrow(usize),
}

/// From a row of one box to another box.
#[derive(Clone, Copy)]
pub struct Arrow {
    pub from: usize,
    pub row: usize,
    pub to: usize,
}

impl Diagram {
    pub fn of(machine: &Machine, term: Term, variables: &[Variable], module: Module) -> Diagram {
        let root = machine.heap.deref(term);
        let references = count_references(machine, root);
        let mut builder = Builder { machine, module, variables, references, boxed: vec![root] };
        let mut nodes = Vec::new();
        while let Some(&term) = builder.boxed.get(nodes.len()) {
            nodes.push(builder.node(term));
        }
        Diagram(nodes)
    }

    pub fn arrows(&self) -> impl Iterator<Item = Arrow> {
        self.0.iter().enumerate().flat_map(|(from, node)| {
            node.rows.iter().enumerate().filter_map(move |(row, Row { value, .. })| match *value {
                Value::Arrow(to) => Some(Arrow { from, row, to }),
                Value::Text(_) => None,
            })
        })
    }

    pub fn is_shared(&self, node: usize) -> bool {
        self.arrows().filter(|arrow| arrow.to == node).count() > 1
    }
}

/// A line for each box: `#2 P = pen: ink = red, tip → #4`.
impl fmt::Display for Diagram {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        for (Node { title, names, rows, .. }, number) in self.0.iter().zip(1..) {
            write!(formatter, "#{number} {names}{}{title}", if names.is_empty() { "" } else { " = " })?;
            for (index, Row { label, value }) in rows.iter().enumerate() {
                write!(formatter, "{} {label} ", if index == 0 { ':' } else { ',' })?;
                match value {
                    Value::Text(text) if label == CUT => write!(formatter, "{text}"),
                    Value::Text(text) => write!(formatter, "= {text}"),
                    Value::Arrow(to) => write!(formatter, "→ #{}", to + 1),
                }?;
            }
            writeln!(formatter)?;
        }
        Ok(())
    }
}

/// How many places hold each compound and each variable, going outwards from the root.
fn count_references(machine: &Machine, root: Term) -> FxHashMap<Term, usize> {
    let (mut references, mut waiting) = (FxHashMap::from_iter([(root, 1)]), VecDeque::from([root]));
    while let Some(term) = waiting.pop_front().filter(|_| references.len() < MOST_SURVEYED) {
        // A dict's tag and keys come before its values.
        for part in machine.heap.args(term).take(MOST_ROWS + 2).filter(|part| part.is_var() || part.is_compound()) {
            let count = references.entry(part).or_insert(0);
            *count += 1;
            waiting.extend((*count == 1).then_some(part));
        }
    }
    references
}

struct Builder<'a> {
    machine: &'a Machine,
    module: Module,
    variables: &'a [Variable],
    references: FxHashMap<Term, usize>,
    /// The terms that have been given a box, in the order of the boxes.
    boxed: Vec<Term>,
}

impl Builder<'_> {
    fn node(&mut self, term: Term) -> Node {
        let heap = &self.machine.heap;
        let (title, rows) = match (Record::of(self.machine, term, self.module), heap.functor(term)) {
            (Some(record), _) => self.record(&record),
            _ if heap.uncons(term).is_some() => ("list".to_owned(), self.list(term)),
            (None, Some(functor)) if functor.arity() > 0 => {
                let title =
                    if functor.name() == atoms::NIL { "array".to_owned() } else { self.text(functor.name().into()) };
                (title, self.rows(numbered(heap.args(term)), Some(functor.arity())))
            }
            _ => (self.text(term), Vec::new()),
        };
        let names = if rows.is_empty() { String::new() } else { self.names_of(term) };
        Node { title, names, rows, is_variable: term.is_var() }
    }

    fn record(&mut self, record: &Record) -> (String, Vec<Row>) {
        let heap = &self.machine.heap;
        let (title, mut rows) = match record {
            Record::Struct(_, declared) => (self.text(declared.name().into()), Vec::new()),
            Record::Dict(dict) => {
                let tag = dict.tag(heap);
                let row = self.needs_box(tag).then(|| self.row("(tag)".to_owned(), tag));
                (format!("{}{{}}", if row.is_some() { "_".to_owned() } else { self.text(tag) }), Vec::from_iter(row))
            }
        };
        let entries = record.entries(heap);
        let fields: Vec<_> = entries.iter().take(MOST_ROWS).map(|&(key, it)| (self.text(key.term()), it)).collect();
        rows.extend(self.rows(fields.into_iter(), Some(entries.len())));
        (title, rows)
    }

    /// A list is one box, up to a tail that something else holds too.
    fn list(&mut self, list: Term) -> Vec<Row> {
        let (mut elements, mut tail) = (Vec::new(), list);
        while let Some([element, rest]) = self.machine.heap.uncons(tail)
            && (elements.len() < MOST_SURVEYED)
            && (elements.is_empty() || !self.is_shared(tail))
        {
            elements.push(element);
            tail = rest;
        }
        let length = Some(elements.len()).filter(|&length| length < MOST_SURVEYED);
        let mut rows = self.rows(numbered(elements.into_iter()), length);
        rows.extend((tail != Term::NIL && length.is_some()).then(|| self.row("tail".to_owned(), tail)));
        rows
    }

    /// The first few parts, and a mark for the rest of `count`, if that is known.
    fn rows(&mut self, parts: impl Iterator<Item = (String, Term)>, count: Option<usize>) -> Vec<Row> {
        let mut rows: Vec<Row> = parts.take(MOST_ROWS).map(|(label, part)| self.row(label, part)).collect();
        if count != Some(rows.len()) {
            let rest = count.map_or("many".to_owned(), |count| (count - rows.len()).to_string());
            rows.push(Row { label: CUT.to_owned(), value: Value::Text(format!("{rest} more")) });
        }
        rows
    }

    fn row(&mut self, label: String, term: Term) -> Row {
        let value = match self.boxed.iter().position(|&boxed| boxed == term) {
            _ if !self.needs_box(term) => Value::Text(self.text(term)),
            Some(known) => Value::Arrow(known),
            None if self.boxed.len() == MOST_BOXES => Value::Text(CUT.to_owned()),
            None => {
                self.boxed.push(term);
                Value::Arrow(self.boxed.len() - 1)
            }
        };
        Row { label, value }
    }

    /// A constant is written where it stands, and so is a variable that stands nowhere else.
    fn needs_box(&self, term: Term) -> bool {
        self.machine.heap.args(term).len() > 0 || term.is_var() && self.is_shared(term)
    }

    fn is_shared(&self, term: Term) -> bool {
        self.references.get(&term).is_some_and(|&count| count > 1)
    }

    fn text(&self, term: Term) -> String {
        if term.is_var() {
            return Some(self.names_of(term)).filter(|names| !names.is_empty()).unwrap_or("_".to_owned());
        }
        clipped(&self.machine.excerpt(term, self.module), WIDEST_TEXT)
    }

    fn names_of(&self, term: Term) -> String {
        let named = self.variables.iter().filter(|variable| self.machine.heap.deref(variable.term) == term);
        clipped(&named.map(|variable| &variable.name[..]).collect::<Vec<_>>().join(" = "), WIDEST_TEXT)
    }
}

fn numbered(parts: impl Iterator<Item = Term>) -> impl Iterator<Item = (String, Term)> {
    parts.zip(1..).map(|(part, number): (Term, usize)| (number.to_string(), part))
}
