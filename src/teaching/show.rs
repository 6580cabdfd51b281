//! `show/1`: a term as a tree of fields, and a list of like records as a table. No line is wider than the terminal.

use terminal_size::{Width, terminal_size};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::database::{FieldType, Module};
use crate::engine::{Args, Builtin, Machine, Outcome};
use crate::records::Record;
use crate::term::{Key, Term, View, atoms};

const DEFAULT_WIDTH: usize = 80;
const NARROWEST: usize = 20;
/// What is left out is counted, or marked with an ellipsis.
const DEEPEST: usize = 16;
const MOST_CHILDREN: usize = 200;
const MOST_LINES: usize = 2000;
const NARROWEST_COLUMN: usize = 4;
const SEPARATOR: &str = " │ ";

pub const TABLE: &[Builtin] = &[Builtin::det(
    "show(?Term)",
    "Draws a record as a tree of its fields' names, types and values, and a list of like records as a table.",
    show,
)
.details(
    "It fits the width that COLUMNS gives, or else the terminal's, or else 80, which a record and a check always use.
    [eclipse 1]: show(book{title:\"Emma\", year:1815}).
    book (dict)
    ├─ title  string   \"Emma\"
    └─ year   integer  1815

    yes.",
)
.library()];

#[derive(Default)]
struct FixedWidth;

/// For a transcript, which must not depend on the window that it is made or checked in.
pub fn fix_width(machine: &mut Machine) {
    machine.state::<FixedWidth>();
}

fn show(machine: &mut Machine, args: Args) -> Outcome {
    let given = std::env::var("COLUMNS").ok().and_then(|columns| columns.trim().parse().ok());
    let width = given.or_else(|| terminal_size().map(|(Width(columns), _)| columns.into()));
    let width = width.filter(|_| machine.peek_state::<FixedWidth>().is_none()).unwrap_or(DEFAULT_WIDTH);
    let mut drawing =
        Drawing { machine, module: args.module, width: width.max(NARROWEST), lines: Vec::new(), ancestors: Vec::new() };
    drawing.root(args[0]);
    let text = drawing.lines.join("\n") + "\n";
    machine.streams().print(&text).map(|()| true)
}

/// What a term has below it in the tree.
enum Inside {
    Nothing,
    Fields(Record),
    /// A list or an array that has a record among its elements.
    Elements(Vec<Term>),
}

struct Child {
    label: String,
    kind: String,
    value: Term,
}

struct Drawing<'machine> {
    machine: &'machine Machine,
    module: Module,
    width: usize,
    lines: Vec<String>,
    ancestors: Vec<Term>,
}

impl Drawing<'_> {
    fn root(&mut self, term: Term) {
        let inside = self.inside(term);
        let heading = match &inside {
            Inside::Nothing => self.text(term),
            Inside::Fields(Record::Struct(_, declared)) => format!("{} (struct)", declared.name()),
            Inside::Fields(_) => format!("{} (dict)", self.summary(term, &inside)),
            Inside::Elements(elements) => format!("{} of {}", self.kind(term), elements.len()),
        };
        self.line(&heading);
        self.below(term, inside, "");
        if self.lines.len() >= MOST_LINES {
            self.lines.push("…".to_owned());
        }
    }

    fn line(&mut self, line: &str) {
        if self.lines.len() < MOST_LINES {
            self.lines.push(clipped(line.trim_end(), self.width));
        }
    }

    fn text(&self, term: Term) -> String {
        if term.is_var() { "_".to_owned() } else { self.machine.excerpt(term, self.module) }
    }

    fn record(&self, term: Term) -> Option<Record> {
        Record::of(self.machine, term, self.module)
    }

    fn elements(&self, term: Term) -> Option<Vec<Term>> {
        let heap = &self.machine.heap;
        let is_array = heap.functor(term).is_some_and(|functor| functor.name() == atoms::NIL);
        if is_array { Some(heap.args(term).collect()) } else { heap.list_items(term) }
    }

    fn inside(&self, term: Term) -> Inside {
        if let Some(record) = self.record(term) {
            return Inside::Fields(record);
        }
        let is_record = |&element: &Term| self.record(element).is_some();
        let holds_record = |row: &Term| self.elements(*row).is_some_and(|row| row.iter().any(is_record));
        match self.elements(term) {
            Some(all) if all.iter().any(is_record) || all.iter().take(MOST_CHILDREN).any(holds_record) => {
                Inside::Elements(all)
            }
            _ => Inside::Nothing,
        }
    }

    fn kind(&self, term: Term) -> String {
        match (self.record(term), self.machine.heap.view(term)) {
            (Some(Record::Struct(_, declared)), _) => declared.name().name(),
            (Some(Record::Dict(_)), _) => "dict",
            (_, View::Var) => "unbound",
            (_, View::Int(_) | View::Big(_)) => "integer",
            (_, View::Rational(_)) => "rational",
            (_, View::Float(_)) => "float",
            (_, View::String(_)) => "string",
            (_, View::Handle(_) | View::Keys(_)) => "handle",
            (_, View::Compound(functor)) if functor.name() == atoms::NIL => "array",
            _ if term == Term::NIL || self.machine.heap.uncons(term).is_some() => "list",
            (_, View::Atom(_)) => "atom",
            (_, View::Compound(_)) => "compound",
        }
        .to_owned()
    }

    /// What stands on a term's own line.
    fn summary(&self, term: Term, inside: &Inside) -> String {
        match inside {
            Inside::Nothing => self.text(term),
            Inside::Fields(Record::Dict(dict)) => self.text(dict.tag(&self.machine.heap)),
            Inside::Fields(_) => String::new(),
            Inside::Elements(elements) => format!("of {}", elements.len()),
        }
    }

    /// A typed field shows the type that it was declared with, and any other that of its value.
    fn fields(&self, record: &Record) -> Vec<Child> {
        let child = |(index, (key, value)): (usize, (Key, Term))| {
            let kind = match record {
                Record::Struct(_, declared) if declared.fields[index].kind != FieldType::Any => {
                    declared.fields[index].kind.to_string()
                }
                _ => self.kind(value),
            };
            Child { label: self.text(key.term()), kind, value }
        };
        record.entries(&self.machine.heap).into_iter().take(MOST_CHILDREN).enumerate().map(child).collect()
    }

    fn below(&mut self, term: Term, inside: Inside, margin: &str) {
        let (children, count) = match inside {
            Inside::Nothing => return,
            Inside::Fields(record) => (self.fields(&record), record.entries(&self.machine.heap).len()),
            Inside::Elements(elements) => match self.like_records(&elements) {
                Some(rows) => return self.table(&rows, elements.len(), margin),
                None => {
                    let child = |(&value, index)| Child { label: format!("[{index}]"), kind: self.kind(value), value };
                    (elements.iter().zip(1..=MOST_CHILDREN).map(child).collect(), elements.len())
                }
            },
        };
        self.ancestors.push(term);
        self.branches(&children, count, margin);
        self.ancestors.pop();
    }

    fn branches(&mut self, children: &[Child], count: usize, margin: &str) {
        let widest = |part: fn(&Child) -> &str| children.iter().map(|child| part(child).width()).max().unwrap_or(0);
        let [label_width, kind_width] =
            [widest(|child| &child.label), widest(|child| &child.kind)].map(|width| width.min(self.width / 3));
        for (index, Child { label, kind, value }) in children.iter().enumerate() {
            if self.lines.len() >= MOST_LINES {
                return;
            }
            let (branch, trunk) = if index + 1 == count { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            let start = format!("{margin}{branch}{}  {}", fitted(label, label_width), fitted(kind, kind_width));
            match self.inside(*value) {
                _ if self.ancestors.contains(value) => self.line(&format!("{start}  (a cycle)")),
                Inside::Fields(_) | Inside::Elements(_) if self.ancestors.len() == DEEPEST => {
                    self.line(&format!("{start}  …"));
                }
                inside => {
                    self.line(&format!("{start}  {}", self.summary(*value, &inside)));
                    self.below(*value, inside, &format!("{margin}{trunk}"));
                }
            }
        }
        if count > children.len() {
            self.line(&format!("{margin}└─ … {} more", count - children.len()));
        }
    }

    /// The fields of the first elements, if there are several, and all are records of one kind with the same fields.
    fn like_records(&self, elements: &[Term]) -> Option<Vec<Vec<Child>>> {
        let shown = &elements[..elements.len().min(MOST_CHILDREN)];
        let rows: Vec<Vec<Child>> =
            shown.iter().map(|&element| Some(self.fields(&self.record(element)?))).collect::<Option<_>>()?;
        let name = |element: Term| self.kind(element) + &self.summary(element, &self.inside(element));
        let labels = |row: &[Child]| row.iter().map(|child| child.label.clone()).collect::<Vec<String>>();
        let is_like =
            |(row, &element): (&Vec<Child>, &Term)| labels(row) == labels(&rows[0]) && name(element) == name(shown[0]);
        (rows.len() > 1 && !rows[0].is_empty() && rows.iter().zip(shown).all(is_like)).then_some(rows)
    }

    fn table(&mut self, rows: &[Vec<Child>], count: usize, margin: &str) {
        let header = rows[0].iter().map(|child| child.label.clone()).collect();
        let body = rows.iter().map(|row| row.iter().map(|child| self.text(child.value)).collect());
        let cells: Vec<Vec<String>> = std::iter::once(header).chain(body).collect();
        let widths = column_widths(&cells, self.width.saturating_sub(margin.width()));
        for (index, row) in cells.iter().enumerate() {
            let row: Vec<String> = row.iter().zip(&widths).map(|(cell, &width)| fitted(cell, width)).collect();
            self.line(&format!("{margin}{}", row.join(SEPARATOR)));
            if index == 0 {
                let rules: Vec<String> = widths.iter().map(|&width| "─".repeat(width)).collect();
                self.line(&format!("{margin}{}", rules.join("─┼─")));
            }
        }
        if count > rows.len() {
            self.line(&format!("{margin}… {} more", count - rows.len()));
        }
    }
}

/// The widest columns give way first.
fn column_widths(cells: &[Vec<String>], room: usize) -> Vec<usize> {
    let natural = |column: usize| cells.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..cells[0].len()).map(natural).collect();
    let room = room.saturating_sub(SEPARATOR.width() * (widths.len() - 1));
    let fits = |cap: &usize| widths.iter().map(|width| width.min(cap)).sum::<usize>() <= room;
    let widest = widths.iter().copied().max().unwrap_or(0);
    let cap = (NARROWEST_COLUMN..=widest).rev().find(fits).unwrap_or(NARROWEST_COLUMN);
    widths.iter().map(|&width| width.min(cap)).collect()
}

fn clipped(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.to_owned();
    }
    let mut used = 1;
    let fits = |letter: &char| {
        used += letter.width().unwrap_or(1);
        used <= width
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// Clipped or padded to the width.
fn fitted(text: &str, width: usize) -> String {
    let text = clipped(text, width);
    format!("{text}{:1$}", "", width.saturating_sub(text.width()))
}
