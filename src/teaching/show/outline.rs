//! What `show/1` says of a term, however it is then laid out. What is left out is counted, or marked with an ellipsis.

use crate::constraints::domain_text;
use crate::database::Module;
use crate::engine::Machine;
use crate::records::{FieldType, Record};
use crate::syntax::WriteOptions;
use crate::term::{Key, Term, View, atoms};

const DEEPEST: usize = 16;
const MOST_CHILDREN: usize = 200;
pub(super) const MOST_LINES: usize = 2000;

pub struct Outline {
    pub heading: String,
    pub below: Below,
}

/// With the number of branches or rows that are left out.
pub enum Below {
    Nothing,
    Branches(Vec<Branch>, usize),
    /// The first row has the fields' names.
    Table(Vec<Vec<String>>, usize),
}

pub struct Branch {
    pub label: String,
    pub kind: String,
    pub summary: String,
    pub below: Below,
}

impl Outline {
    pub fn of(machine: &Machine, term: Term, module: Module) -> Outline {
        let mut survey = Survey { machine, module, lines: 1, ancestors: Vec::new() };
        let inside = survey.inside(term);
        let heading = match &inside {
            Inside::Nothing => survey.text(term),
            Inside::Fields(Record::Struct(_, declared)) => format!("{} (struct)", declared.name()),
            Inside::Fields(_) => format!("{} (dict)", survey.summary(term, &inside)),
            Inside::Elements(elements) => format!("{} of {}", survey.kind(term), elements.len()),
        };
        Outline { heading, below: survey.below(term, inside) }
    }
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

struct Survey<'machine> {
    machine: &'machine Machine,
    module: Module,
    /// How many branches and rows there are so far.
    lines: usize,
    ancestors: Vec<Term>,
}

impl Survey<'_> {
    fn text(&self, term: Term) -> String {
        let heap = &self.machine.heap;
        let named = |var| Some((var, format!("_{{{}}}", domain_text(heap, var)?)));
        let variables = if heap.has_marks() { heap.variables(term) } else { Vec::new() };
        let mut options = WriteOptions {
            variable_names: variables.into_iter().filter_map(named).collect(),
            ..WriteOptions::quoted()
        };
        if term.is_var() {
            options.variable_names.entry(term).or_insert_with(|| "_".to_owned());
        }
        self.machine.excerpt_with(term, self.module, options)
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

    fn below(&mut self, term: Term, inside: Inside) -> Below {
        let (children, count) = match inside {
            Inside::Nothing => return Below::Nothing,
            Inside::Fields(record) => (self.fields(&record), record.entries(&self.machine.heap).len()),
            Inside::Elements(elements) => match self.like_records(&elements) {
                Some(rows) => return self.table(&rows, elements.len()),
                None => {
                    let child = |(&value, index)| Child { label: format!("[{index}]"), kind: self.kind(value), value };
                    (elements.iter().zip(1..=MOST_CHILDREN).map(child).collect(), elements.len())
                }
            },
        };
        self.ancestors.push(term);
        let branches: Vec<Branch> = children.into_iter().map_while(|child| self.branch(child)).collect();
        self.ancestors.pop();
        let omitted = count - branches.len();
        Below::Branches(branches, omitted)
    }

    /// `None` once there is no more room.
    fn branch(&mut self, Child { label, kind, value }: Child) -> Option<Branch> {
        self.lines += 1;
        let (summary, below) = match (self.lines <= MOST_LINES).then(|| self.inside(value))? {
            _ if self.ancestors.contains(&value) => ("(a cycle)".to_owned(), Below::Nothing),
            Inside::Fields(_) | Inside::Elements(_) if self.ancestors.len() == DEEPEST => {
                ("…".to_owned(), Below::Nothing)
            }
            inside => (self.summary(value, &inside), self.below(value, inside)),
        };
        Some(Branch { label, kind, summary, below })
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

    fn table(&mut self, rows: &[Vec<Child>], count: usize) -> Below {
        self.lines += rows.len();
        let header = rows[0].iter().map(|child| child.label.clone()).collect();
        let body = rows.iter().map(|row| row.iter().map(|child| self.text(child.value)).collect());
        Below::Table(std::iter::once(header).chain(body).collect(), count - rows.len())
    }
}
