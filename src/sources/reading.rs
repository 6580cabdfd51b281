//! A rule as it runs, beside its text as it was written. The two share their named variables.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::placing::Text;
use crate::database::{Module, PredicateId, is_control};
use crate::diagnostic::{Source, Span, shortened};
use crate::engine::Machine;
use crate::syntax::Reader;
use crate::term::{Functor, Heap, Term, functors};

/// A goal's text is cut after so many characters.
const WIDEST_GOAL: usize = 72;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClauseId {
    pub predicate: PredicateId,
    pub number: u32,
}

impl ClauseId {
    pub fn term(self) -> Term {
        Term::from((self.predicate.0 as usize) << 32 | self.number as usize)
    }

    /// The clause that `'$identified_clause'/2` has given this number for.
    pub fn from_term(machine: &Machine, term: Term) -> Option<ClauseId> {
        let both = u64::try_from(machine.heap.deref(term).as_int()?).ok()?;
        let (predicate, number) = (PredicateId((both >> 32) as u32), both as u32);
        ((predicate.0 as usize) < machine.database.predicates.len()).then_some(ClauseId { predicate, number })
    }
}

/// Where a goal or a clause stands, and how it is written there, on one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub file: String,
    pub line: usize,
    pub text: String,
}

impl Place {
    pub fn new(source: &Source, span: Span) -> Place {
        let words: Vec<&str> = source.text()[span.start..span.end].lines().map(str::trim).collect();
        let text = shortened(words.join(" "), WIDEST_GOAL);
        Place { file: source.name().to_owned(), line: source.shown_line_of(span.start), text }
    }
}

/// `main.ecl:4`.
impl std::fmt::Display for Place {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{}:{}", self.file, self.line)
    }
}

/// Its terms are on the heap, so it lasts only until a goal is run.
pub struct Reading {
    pub head: Term,
    pub body: Term,
    /// Where its goals are looked up.
    pub module: Module,
    functor: Functor,
    /// `None` if the rule was asserted.
    text: Option<Text>,
}

impl Reading {
    /// `None` for a fact.
    pub fn of(machine: &mut Machine, clause: ClauseId) -> Option<Reading> {
        let mut reading = Reading::without_text(machine, clause)?;
        reading.add_text(machine, clause);
        Some(reading)
    }

    /// For a look at many rules, most of which need not be read again.
    pub fn without_text(machine: &mut Machine, clause: ClauseId) -> Option<Reading> {
        let predicate = machine.database.predicate(clause.predicate);
        let rule = predicate.rule(clause.number)?;
        let term = machine.heap.load(&rule.term);
        let [head, body] = machine.heap.head_and_body(term);
        Some(Reading { head, body, module: rule.module, functor: predicate.functor, text: None })
    }

    /// Reads the text, and binds the rule's variables to those in it.
    pub fn add_text(&mut self, machine: &mut Machine, clause: ClauseId) {
        let Machine { heap, database, .. } = machine;
        let rule = database.predicate(clause.predicate).rule(clause.number);
        let Some(written) = rule.and_then(|rule| rule.written.as_ref()) else { return };
        let source = Source::new(written.file.name(), &written.text[..]).starting_at_line(written.line as usize);
        let span = Span::new(written.span.start as usize, written.span.end as usize);
        // The text no longer reads if its module or one of its operators has gone.
        let parsed = database.has_module(written.module).then(|| {
            let mut reader = Reader::new(&source.text()[..span.end], span.start).with_optional_full_stop();
            reader.read(heap, database.syntax(written.module)).ok().flatten()
        });
        let (parsed, whole) = (parsed.flatten(), heap.cons(self.head, self.body));
        for (variable, &position) in heap.variables(whole).into_iter().zip(&written.variables) {
            if let Some(named) = parsed.as_ref().and_then(|parsed| parsed.variables.get(position as usize)) {
                heap.bind(variable, named.term);
            }
        }
        let parts = super::parts(heap, [self.head, self.body]);
        let place = |(index, range): &(u32, Range<u32>)| {
            Some((*parts.get(*index as usize)?, Span::new(range.start as usize, range.end as usize)))
        };
        let text = Text::new(source, span, parsed, database.conventions(self.module), written.helper);
        self.text.insert(text).places = written.places.iter().filter_map(place).collect();
    }

    /// The rule's lines, and its place among them.
    pub fn source(&self) -> Option<(&Source, Span)> {
        self.text.as_ref().map(|text| (&text.source, text.span))
    }

    /// What the text calls one of the rule's variables.
    pub fn name_of(&self, variable: Term) -> Option<&str> {
        self.text.as_ref()?.names.get(&variable).map(String::as_str)
    }

    /// Whether it belongs to a predicate that expansion has made, such as a loop's.
    pub fn is_helper(&self) -> bool {
        self.text.as_ref().is_some_and(|text| text.helper.is_some())
    }

    /// Unlike a loop, such a helper may be called from anywhere.
    pub fn is_lambda(&self) -> bool {
        self.is_helper() && self.functor.name().name().starts_with("lambda__")
    }

    /// What the programmer would call the clause: `total/2`, `digits//1`, or `a loop` in a query.
    pub fn owner(&self, heap: &Heap) -> String {
        let Some(whole) = self.text.as_ref().and_then(Text::term) else {
            return if self.is_helper() { "a loop".to_owned() } else { self.functor.to_string() };
        };
        match heap.shape(whole) {
            _ if self.is_lambda() => "a lambda".to_owned(),
            Some(("-->", 2)) => {
                let head = heap.arg(whole, 0);
                let head = heap.unpack(head, functors::COMMA).map_or(head, |[head, _]| head);
                let (name, arity) = heap.shape(head).unwrap_or_default();
                format!("{name}//{arity}")
            }
            _ if !self.is_helper() => self.functor.to_string(),
            Some((":-" | "?-", 2)) => {
                let head = heap.callable_functor(heap.arg(whole, 0));
                let is_plain = |head: &Functor| !matches!(*head, functors::ASSIGN | functors::EQUALS);
                head.filter(is_plain).map_or_else(|| "a loop".to_owned(), |head| head.to_string())
            }
            _ => "a loop".to_owned(),
        }
    }

    /// Where `goal` was written. `earlier` holds the body's goals before it, which tell twins apart.
    pub fn span_of(&self, heap: &Heap, goal: Term, earlier: &[Term]) -> Option<Span> {
        let text = self.text.as_ref()?;
        Some(text.find(heap, goal, &self.before(earlier)).map_or(text.span, |(_, span)| span))
    }

    pub fn place_of(&self, heap: &Heap, goal: Term, earlier: &[Term]) -> Option<Place> {
        Some(Place::new(self.source()?.0, self.span_of(heap, goal, earlier)?))
    }

    /// For an interpreter: where `goal` was written, which is part of `body`, its own copy of this rule's.
    pub fn place_in_copy(&self, heap: &Heap, body: Term, goal: Term) -> Option<Place> {
        let (own, earlier) = self.original_of(heap, body, goal)?;
        self.place_of(heap, own, &earlier)
    }

    /// The part of this rule's body that stands where `goal` does in the copy, and the parts before it.
    pub(super) fn original_of(&self, heap: &Heap, body: Term, goal: Term) -> Option<(Term, Vec<Term>)> {
        let (mut pending, mut earlier) = (vec![(self.body, heap.deref(body))], Vec::new());
        while let Some((own, copied)) = pending.pop() {
            if copied == goal {
                return Some((own, earlier));
            }
            if own.is_compound() && heap.functor(own) == heap.functor(copied) && holds(heap, [own, copied], goal) {
                pending = heap.args(own).zip(heap.args(copied)).rev().collect();
            } else {
                earlier.push(own);
            }
        }
        None
    }

    /// Whether the variable of this name occurs several times, and first within the span.
    pub fn is_first_used_in(&self, name: &str, span: Span) -> bool {
        let mut variables = self.text.iter().flat_map(Text::variables);
        variables.any(|it| it.name == name && it.occurrences > 1 && (span.start..span.end).contains(&it.span.start))
    }

    /// The variables of `goal`, by what stands for them in the text (`Total`, `E.salary`), each with its value in
    /// `instance`, which is the goal as it ran.
    pub fn values(&self, heap: &Heap, goal: Term, earlier: &[Term], instance: Term) -> Vec<(String, Term)> {
        let Some(text) = &self.text else { return Vec::new() };
        let written = text.find(heap, goal, &self.before(earlier)).map(|(written, _)| written);
        let names = text.names(heap, written, goal);
        let (mut values, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = vec![(goal, instance)];
        while let Some((part, value)) = pending.pop() {
            if part.is_var() {
                values.extend(names.get(&part).filter(|&name| seen.insert(name)).map(|name| (name.clone(), value)));
            } else if heap.functor(part).map(Functor::name) == heap.functor(value).map(Functor::name) {
                pending.extend(heap.args(part).zip(heap.args(value)).rev());
            }
        }
        values
    }

    fn before(&self, earlier: &[Term]) -> Vec<Term> {
        (!self.is_helper()).then_some(self.head).into_iter().chain(earlier.iter().copied()).collect()
    }
}

/// Whether `goal` stands in the copy where the original has more than a variable.
fn holds(heap: &Heap, pair: [Term; 2], goal: Term) -> bool {
    let mut pending = vec![pair];
    while let Some([own, copied]) = pending.pop() {
        if copied == goal && !own.is_var() {
            return true;
        }
        pending.extend(heap.args(own).zip(heap.args(copied)).map(<[Term; 2]>::from).rev());
    }
    false
}

/// The goals between the control constructs of a body, in order.
pub fn plain_goals(heap: &Heap, body: Term) -> Vec<Term> {
    let (mut pending, mut goals) = (vec![heap.deref(body)], Vec::new());
    while let Some(goal) = pending.pop().filter(|_| goals.len() + pending.len() < heap.tree_bound()) {
        match heap.functor(goal) {
            Some(functor) if is_control(functor) || functor.shape() == ("$traced", 1) => {
                pending.extend(heap.args(goal).rev())
            }
            _ => goals.push(goal),
        }
    }
    goals
}
