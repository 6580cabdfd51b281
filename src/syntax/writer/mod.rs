//! Terms to text, in ECLiPSe's style. With quotes on, the text reads back as the same term.

mod form;

use rustc_hash::{FxHashMap, FxHashSet};

use self::form::Form;
use super::characters::{is_alphanumeric, is_symbol};
use super::spelling::{float_text, in_quotes, is_word, number_text_in, quoted_atom, quoted_string};
use super::{Fixity, HIGHEST_PRIORITY, Operator, Syntax};
use crate::term::{Atom, Functor, Heap, Term, View, atoms, functors};

const ISO_ARGUMENT: u16 = 999;
const ELLIPSIS: &str = "...";
/// Past this many bytes, it is worth asking whether the text will ever be finished.
const LONG_TEXT: usize = 1 << 20;

#[derive(Clone, Debug)]
pub struct WriteOptions {
    /// Also writes floats with all the digits that they need.
    pub quoted: bool,
    pub ignore_ops: bool,
    /// Writes `[a]` as `.(a, [])`.
    pub dot_lists: bool,
    /// Writes `[a].size` with its dot too, though that does not read back.
    pub loose_dots: bool,
    /// Writes `'$VAR'(1)` as `B`, and `'$VAR'('Name')` as `Name`.
    pub number_vars: bool,
    /// Leaves out the spaces after commas and around operators.
    pub compact: bool,
    /// Subterms and list elements deeper than this become `...`.
    pub max_depth: usize,
    /// The term gets brackets if its priority is higher.
    pub priority: u16,
    /// Names for unbound variables, by their dereferenced term.
    pub variable_names: FxHashMap<Term, String>,
    /// A term that shares its subterms can be far longer as text than in memory.
    pub max_bytes: usize,
}

impl Default for WriteOptions {
    /// As `write/1` has them.
    fn default() -> WriteOptions {
        WriteOptions {
            quoted: false,
            ignore_ops: false,
            dot_lists: false,
            loose_dots: false,
            number_vars: true,
            compact: false,
            max_depth: usize::MAX,
            priority: HIGHEST_PRIORITY,
            variable_names: FxHashMap::default(),
            max_bytes: 1 << 28,
        }
    }
}

impl WriteOptions {
    /// As `writeq/1` has them.
    pub fn quoted() -> WriteOptions {
        WriteOptions { quoted: true, ..WriteOptions::default() }
    }
}

/// The text outgrew [`WriteOptions::max_bytes`], or an interrupt is waiting. Holds what was written.
#[derive(Debug)]
pub struct TooLong(pub String);

/// Where a term stands.
#[derive(Clone, Copy)]
struct Place {
    priority: u16,
    depth: usize,
    /// A bare comma or bar would end the term.
    is_in_sequence: bool,
    /// An atom that is an operator needs brackets.
    is_operand: bool,
}

enum Task {
    Term(Term, Place),
    Text(&'static str),
    Operator(Atom, Fixity),
    /// Between a key and its value.
    Colon,
    /// The arguments of a compound from this index on.
    Arguments(Term, usize, Place),
    /// What follows an element of a list.
    Tail(Term, Place),
    Field(Term, Term, Place),
    DotKey(Term, Place),
    Leave(Term),
}

pub struct Writer<'a> {
    heap: &'a Heap,
    syntax: &'a Syntax,
    options: &'a WriteOptions,
    text: String,
    /// Done from the end.
    tasks: Vec<Task>,
    /// For a cyclic term, the compounds that are being written.
    ancestors: Option<FxHashSet<Term>>,
    /// What comes next needs a space before it, if it starts with one of these.
    separated_from: &'static str,
}

impl<'a> Writer<'a> {
    pub fn write(heap: &'a Heap, term: Term, syntax: &'a Syntax, options: &'a WriteOptions) -> Result<String, TooLong> {
        let size = heap.tree_size(term);
        let ancestors = size.is_none().then(FxHashSet::default);
        let mut writer =
            Writer { heap, syntax, options, text: String::new(), tasks: Vec::new(), ancestors, separated_from: "" };
        let place =
            Place { priority: options.priority, depth: options.max_depth, is_in_sequence: false, is_operand: false };
        writer.term(heap.deref(term), place);
        let will_outgrow = options.max_depth == usize::MAX && size > Some(options.max_bytes);
        while let Some(task) = writer.tasks.pop() {
            let is_hopeless = writer.text.len() > LONG_TEXT && (will_outgrow || heap.alarm().is_ringing());
            if is_hopeless || writer.text.len() > options.max_bytes {
                return Err(TooLong(writer.text));
            }
            let (end, letters) = (writer.text.len(), std::mem::take(&mut writer.separated_from));
            writer.perform(task);
            if !letters.is_empty() {
                writer.separate(end, letters);
            }
        }
        Ok(writer.text)
    }

    fn perform(&mut self, task: Task) {
        match task {
            Task::Term(term, place) => self.term(term, place),
            Task::Text(text) => self.text.push_str(text),
            Task::Colon if self.syntax.conventions.is_tight => {
                self.token(":");
                self.separated_from = "(";
            }
            Task::Colon => self.text.push(':'),
            Task::Operator(name, fixity) => self.operator(name, fixity),
            Task::Arguments(compound, index, place) => self.arguments(compound, index, place),
            Task::Tail(tail, place) => self.tail(tail, place),
            Task::Field(key, value, place) => {
                let place = Place { priority: ISO_ARGUMENT, is_in_sequence: true, is_operand: false, ..place };
                self.then([Task::Colon, Task::Term(value, place)]);
                self.label(key, place);
            }
            Task::DotKey(key, place) => self.dot_key(key, place),
            Task::Leave(compound) => _ = self.ancestors.as_mut().map(|open| open.remove(&compound)),
        }
    }

    /// Puts a space before the text from `start` on if it begins with one of `letters`, or waits for that text.
    fn separate(&mut self, start: usize, letters: &'static str) {
        match self.text[start..].chars().next() {
            Some(first) if letters.contains(first) => self.text.insert(start, ' '),
            Some(_) => {}
            None => self.separated_from = letters,
        }
    }

    /// Schedules tasks, in this order, before all that wait already.
    fn then<const COUNT: usize>(&mut self, tasks: [Task; COUNT]) {
        self.tasks.extend(tasks.into_iter().rev());
    }

    /// Appends a token, with a space if it would otherwise join the one before.
    fn token(&mut self, token: &str) {
        if let (Some(last), Some(first)) = (self.text.chars().next_back(), token.chars().next()) {
            let are_both = |class: fn(char) -> bool| class(last) && class(first);
            if are_both(is_symbol) || are_both(is_alphanumeric) || first == '\'' && last.is_ascii_digit() {
                self.text.push(' ');
            }
        }
        self.text.push_str(token);
    }

    fn comma(&self) -> &'static str {
        if self.options.compact { "," } else { ", " }
    }

    fn atom(&mut self, atom: Atom) {
        let passing = atom.passing_name();
        let name = passing.as_deref().unwrap_or_else(|| atom.name());
        if self.options.quoted {
            self.token(&quoted_atom(name, self.syntax.conventions));
        } else {
            self.token(name);
        }
    }

    fn term(&mut self, term: Term, place: Place) {
        let (heap, conventions, quoted) = (self.heap, self.syntax.conventions, self.options.quoted);
        match heap.view(term) {
            _ if place.depth == 0 => self.token(ELLIPSIS),
            View::Var => match self.options.variable_names.get(&term) {
                Some(name) => self.token(name),
                None => self.token(&format!("_{}", term.address())),
            },
            View::Atom(atom)
                if place.is_operand && (quoted || conventions.is_tight) && self.syntax.operators.is_operator(atom) =>
            {
                self.text.push('(');
                self.atom(atom);
                self.text.push(')');
            }
            View::Atom(atom) => self.atom(atom),
            View::Float(value) => self.token(&float_text(value, quoted || !conventions.rounds_floats, conventions)),
            View::Int(_) | View::Big(_) | View::Rational(_) => {
                if let Some(number) = heap.as_number(term) {
                    self.token(&number_text_in(&number, conventions));
                }
            }
            View::String(text) if quoted => self.token(&quoted_string(text, conventions)),
            View::String(text) => self.token(text),
            View::Handle(handle) => self.token(&format!("$&({},{})", handle.kind(), handle.id())),
            View::Keys(keys) => self.token(&format!("$&(keys,{})", keys.as_slice().len())),
            View::Compound(_) if !self.enter(term) => self.token(ELLIPSIS),
            View::Compound(functor) => self.compound(term, functor, place),
        }
    }

    /// False if the compound is being written already.
    fn enter(&mut self, compound: Term) -> bool {
        let Some(ancestors) = &mut self.ancestors else { return true };
        let is_new = ancestors.insert(compound);
        self.tasks.extend(is_new.then_some(Task::Leave(compound)));
        is_new
    }

    fn compound(&mut self, term: Term, functor: Functor, place: Place) {
        let heap = self.heap;
        let inner = self.argument_place(place);
        match self.form(term, functor) {
            Form::Canonical => self.canonical(term, functor.name(), place),
            Form::Variable(name) => self.token(&name),
            Form::List => self.elements("[", term, inner),
            Form::Curly => {
                let place = Place { priority: HIGHEST_PRIORITY, is_in_sequence: false, ..inner };
                self.then([Task::Text("{"), Task::Term(heap.arg(term, 0), place), Task::Text("}")]);
            }
            Form::StateVariable => self.then([Task::Text(functor.name().name()), Task::Term(heap.arg(term, 0), inner)]),
            Form::Subscript => {
                self.then([Task::Term(heap.arg(term, 0), inner), Task::Term(heap.arg(term, 1), inner)]);
            }
            Form::Dot => self.then([Task::Term(heap.arg(term, 0), inner), Task::DotKey(heap.arg(term, 1), inner)]),
            Form::Record(tag, fields) => self.record(tag, &fields, inner),
            Form::Operation(operator) => self.operation(term, functor.name(), operator, place),
        }
    }

    fn argument_place(&self, parent: Place) -> Place {
        let priority = self.syntax.conventions.argument_priority;
        Place { priority, depth: parent.depth - 1, is_in_sequence: true, is_operand: false }
    }

    fn canonical(&mut self, term: Term, name: Atom, place: Place) {
        if self.heap.has_functor(term, functors::CONS) && self.syntax.conventions.writes_bare_punctuation {
            self.token(".");
        } else if name == atoms::BAR {
            self.word(name);
        } else {
            self.atom(name);
        }
        self.text.push('(');
        self.arguments(term, 0, self.argument_place(place));
    }

    fn arguments(&mut self, compound: Term, index: usize, place: Place) {
        if index == self.heap.args(compound).len() {
            return self.text.push(')');
        }
        self.text.push_str(if index > 0 { self.comma() } else { "" });
        if place.depth == 0 {
            return self.text.push_str("...)");
        }
        self.then([Task::Term(self.heap.arg(compound, index), place), Task::Arguments(compound, index + 1, place)]);
    }

    fn elements(&mut self, before: &str, list: Term, place: Place) {
        self.text.push_str(before);
        match self.heap.uncons(list) {
            Some([head, tail]) if place.depth > 0 => {
                self.then([Task::Term(head, place), Task::Tail(tail, Place { depth: place.depth - 1, ..place })]);
            }
            _ => self.text.push_str("...]"),
        }
    }

    fn tail(&mut self, tail: Term, place: Place) {
        if tail == Term::NIL {
            self.text.push(']');
        } else if !self.heap.has_functor(tail, functors::CONS) {
            self.then([
                Task::Text("|"),
                Task::Term(tail, Place { depth: place.depth.max(1), ..place }),
                Task::Text("]"),
            ]);
        } else if self.enter(tail) {
            let is_cut = place.depth == 0 && self.syntax.conventions.hides_list_dots;
            self.elements(if is_cut { "|" } else { self.comma() }, tail, place);
        } else {
            self.text.push_str("|...]");
        }
    }

    fn record(&mut self, tag: Term, fields: &[(Term, Term)], place: Place) {
        self.tasks.push(Task::Text("}"));
        for (index, &(key, value)) in fields.iter().enumerate().rev() {
            self.then([Task::Text(if index > 0 { self.comma() } else { "" }), Task::Field(key, value, place)]);
        }
        self.tasks.push(Task::Text("{"));
        self.label(tag, place);
    }

    /// A tag or a key, which no limit on depth hides.
    fn label(&mut self, label: Term, place: Place) {
        match label.as_atom() {
            Some(name) if self.syntax.conventions.has_symbol_tags && name.name().chars().all(is_symbol) => {
                self.atom(name)
            }
            Some(name) => self.word(name),
            None => self.tasks.push(Task::Term(label, Place { depth: place.depth.max(1), ..place })),
        }
    }

    /// Where a name made of symbols needs quotes too.
    fn word(&mut self, name: Atom) {
        if self.options.quoted && !is_word(name.name()) {
            self.text.push_str(&in_quotes(name.name(), '\'', self.syntax.conventions));
        } else {
            self.token(name.name());
        }
    }

    fn dot_key(&mut self, key: Term, place: Place) {
        self.text.push('.');
        let named = self.heap.callable_functor(key).filter(|_| !self.is_variable(key));
        let Some(functor) = named else { return self.term(key, place) };
        self.word(functor.name());
        if key.is_compound() {
            self.text.push('(');
            self.arguments(key, 0, place);
        }
    }

    fn operation(&mut self, term: Term, name: Atom, operator: Operator, place: Place) {
        let ends_sequence = place.is_in_sequence && matches!(name, atoms::COMMA | atoms::BAR);
        let needs_brackets = operator.priority > place.priority || ends_sequence;
        if needs_brackets {
            self.text.push('(');
            self.tasks.push(Task::Text(")"));
        }
        let inner = Place { depth: place.depth - 1, is_in_sequence: place.is_in_sequence && !needs_brackets, ..place };
        let fixity = operator.associativity.fixity();
        let first = self.heap.arg(term, 0);
        // The reader would give this operator to the last operand of one of equal priority on its left.
        let left = operator.left() - u16::from(self.is_open_to_the_right(first, operator.left()));
        let (left, right, symbol) =
            (inner.operand(left), inner.operand(operator.right()), Task::Operator(name, fixity));
        match fixity {
            // The reader would take `mode - x` for a subtraction.
            Fixity::Prefix if is_word(name.name()) && self.starts_with_sign(first) => {
                self.then([symbol, Task::Term(first, right.operand(0))])
            }
            Fixity::Prefix => self.then([symbol, Task::Term(first, right)]),
            Fixity::Postfix => self.then([Task::Term(first, left), symbol]),
            Fixity::Infix => self.then([Task::Term(first, left), symbol, Task::Term(self.heap.arg(term, 1), right)]),
        }
    }

    fn is_open_to_the_right(&self, operand: Term, priority: u16) -> bool {
        let operator = self.heap.functor(operand).and_then(|functor| self.operator_of(functor));
        operator.is_some_and(|operator| operator.priority == priority && operator.right() == priority)
    }

    fn operator(&mut self, name: Atom, fixity: Fixity) {
        if name == atoms::COMMA {
            return self.text.push_str(self.comma());
        }
        if self.syntax.conventions.is_tight {
            return self.tight_operator(name, fixity);
        }
        let is_spaced = !self.options.compact || !name.name().chars().all(|letter| is_symbol(letter) || letter == ';');
        if is_spaced && fixity != Fixity::Prefix {
            self.text.push(' ');
        }
        self.operator_name(name);
        if fixity == Fixity::Prefix && self.would_absorb_operand() || is_spaced && fixity != Fixity::Postfix {
            self.text.push(' ');
        }
    }

    fn operator_name(&mut self, name: Atom) {
        if name == atoms::BAR { self.text.push('|') } else { self.atom(name) }
    }

    /// An infix operator that needs a space before it gets one after it too.
    fn tight_operator(&mut self, name: Atom, fixity: Fixity) {
        let start = self.text.len();
        self.operator_name(name);
        match fixity {
            Fixity::Infix if self.text[start..].starts_with(' ') => self.text.push(' '),
            Fixity::Prefix => self.separated_from = if name.name() == "-" { "({0123456789" } else { "({" },
            _ => {}
        }
    }

    /// Whether a prefix operator that touched its operand might read as a sign or as a functor.
    fn would_absorb_operand(&self) -> bool {
        let Some(&Task::Term(operand, _)) = self.tasks.last() else { return true };
        match self.heap.view(operand) {
            View::Var => false,
            View::Atom(atom) => self.syntax.operators.is_operator(atom),
            View::Compound(functor) => self.operator_of(functor).is_some(),
            _ => true,
        }
    }
}

impl Place {
    fn operand(self, priority: u16) -> Place {
        Place { priority, is_operand: true, ..self }
    }
}
