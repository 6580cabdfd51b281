//! Where two terms differ, by the names of their fields: `at who.age, the goal has 30 and the clause has 31`.

use rustc_hash::FxHashMap;

use crate::database::Module;
use crate::engine::Machine;
use crate::messages::shown;
use crate::records::Record;
use crate::term::{Dict, Key, Term};

/// Ends the comparison of cyclic terms.
const MOST_PAIRS: usize = 200_000;
/// Differences beyond so many are not counted.
const MOST_COUNTED: usize = 16;
/// A longer path is shown by its two ends.
const LONGEST_PATH: usize = 8;

/// When two terms count as the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sameness {
    Unifiable,
    /// As `==/2` has it.
    Identical,
    /// Identical but for the names of their variables.
    Variant,
}

/// The first place, from the left, in which two terms differ.
pub struct Difference {
    /// `argument 1, who.age`; empty if they differ at the top.
    pub path: String,
    /// What each has there: `31`, `a list of 3 elements`, `no key zed`.
    pub sides: [String; 2],
    /// Why what looks alike is not.
    pub hint: Option<&'static str>,
    /// In how many places they differ, and in how many they agree before the first of those.
    pub misses: usize,
    pub hits: usize,
}

impl Difference {
    /// `at who.age, the goal has 30 and the clause has 31`, given `the goal` and `the clause`.
    pub fn sentence(&self, [left_name, right_name]: [&str; 2]) -> String {
        let [left, right] = &self.sides;
        let place = if self.path.is_empty() { String::new() } else { format!("at {}, ", self.path) };
        let hint = self.hint.map_or(String::new(), |hint| format!(" ({hint})"));
        format!("{place}{left_name} has {left} and {right_name} has {right}{hint}")
    }
}

#[derive(Clone, Copy)]
enum Step {
    Argument(usize),
    Element(usize),
    Field(Term),
    Tag,
}

/// Two subterms that are still to be compared, and the last step on the way to them.
struct Pair {
    terms: [Term; 2],
    way: Option<usize>,
    /// If they are the tails of lists, how many elements came before.
    passed: usize,
}

struct Comparison<'machine> {
    machine: &'machine mut Machine,
    module: Module,
    sameness: Sameness,
    pending: Vec<Pair>,
    /// Each step, with the one before it.
    steps: Vec<(Step, Option<usize>)>,
    /// Of a variant's variables, in each direction.
    renamings: [FxHashMap<Term, Term>; 2],
    hits: usize,
}

/// `None` if the terms are the same, or too large to tell where they are not. It binds nothing.
pub fn first_difference(
    machine: &mut Machine,
    terms: [Term; 2],
    sameness: Sameness,
    module: Module,
) -> Option<Difference> {
    machine.with_scratch(|machine| {
        let (pending, renamings) = (vec![Pair { terms, way: None, passed: 0 }], Default::default());
        let mut comparison = Comparison { machine, module, sameness, pending, steps: Vec::new(), renamings, hits: 0 };
        let (mut first, mut misses) = (None, 0);
        for _ in 0..MOST_PAIRS {
            let Some(mut pair) = comparison.pending.pop().filter(|_| misses < MOST_COUNTED) else { break };
            pair.terms = pair.terms.map(|term| comparison.machine.heap.deref(term));
            if !comparison.agrees(&pair) {
                misses += 1;
                first.get_or_insert_with(|| comparison.describe(&pair));
            }
        }
        first.map(|first| Difference { misses, ..first })
    })
}

impl Comparison<'_> {
    /// Whether the two agree at the top. Their parts are left for later.
    fn agrees(&mut self, &Pair { terms: terms @ [left, right], way, passed }: &Pair) -> bool {
        let heap = &mut self.machine.heap;
        if left.is_var() || right.is_var() {
            return match self.sameness {
                Sameness::Unifiable => heap.unify(left, right),
                Sameness::Identical => left == right,
                Sameness::Variant => {
                    let [forth, back] = &mut self.renamings;
                    let is_paired = *forth.entry(left).or_insert(right) == right;
                    left.is_var() && right.is_var() && is_paired && *back.entry(right).or_insert(left) == left
                }
            };
        }
        // What has been left out of an abridged term may be anything.
        if terms.contains(&Term::named("...")) {
            return true;
        }
        let parts: Vec<(Step, [Term; 2])> = match (terms.map(|term| heap.as_dict(term)), heap.functor(left)) {
            ([Some(left), Some(right)], _) if left.keys(heap) != right.keys(heap) => return false,
            ([Some(left), Some(right)], _) => {
                let values = left.pairs(heap).zip(right.pairs(heap));
                let values = values.map(|((key, left), (_, right))| (Step::Field(key.term()), [left, right]));
                [(Step::Tag, [left.tag(heap), right.tag(heap)])].into_iter().chain(values).collect()
            }
            (_, None) if left == right || heap.are_equal_boxes(left, right) => Vec::new(),
            (_, Some(functor)) if heap.has_functor(right, functor) => {
                let mut pairs = heap.args(left).zip(heap.args(right)).map(<[Term; 2]>::from);
                if heap.uncons(left).is_some() {
                    self.pending.extend(pairs.next_back().map(|terms| Pair { terms, way, passed: passed + 1 }));
                    pairs.map(|heads| (Step::Element(passed + 1), heads)).collect()
                } else if let Some(declared) = self.machine.database.struct_of(self.module, functor) {
                    declared.fields.iter().map(|field| Step::Field(field.name.into())).zip(pairs).collect()
                } else {
                    (1..).map(Step::Argument).zip(pairs).collect()
                }
            }
            _ => return false,
        };
        self.hits += 1;
        for (step, terms) in parts.into_iter().rev() {
            self.steps.push((step, way));
            self.pending.push(Pair { terms, way: Some(self.steps.len() - 1), passed: 0 });
        }
        true
    }

    fn describe(&mut self, &Pair { terms, way, passed }: &Pair) -> Difference {
        let heap = &self.machine.heap;
        let lengths = terms.map(|term| heap.list_items(term).map(|items| passed + items.len()));
        let sides = match (terms.map(|term| heap.as_dict(term)), lengths) {
            ([Some(left), Some(right)], _) => self.odd_key([left, right]),
            (_, [Some(left), Some(right)]) if passed > 0 => [left, right].map(list_of),
            _ => terms.map(|term| match term.is_var() {
                true => "an unbound variable".to_owned(),
                false => shown(self.machine, term, self.module),
            }),
        };
        let hint = self.hint(terms).or_else(|| self.hint([terms[1], terms[0]]));
        Difference { path: self.path(way), sides, hint, misses: 0, hits: self.hits }
    }

    /// For two dicts whose keys differ.
    fn odd_key(&self, [left, right]: [Dict; 2]) -> [String; 2] {
        let heap = &self.machine.heap;
        let extra = |dict: Dict, other: Dict| {
            let key = dict.keys(heap).iter().find(|&&key| other.position(heap, key).is_none());
            key.map(|&key: &Key| self.machine.excerpt(key.term(), self.module))
        };
        match (extra(left, right), extra(right, left)) {
            (Some(left), Some(right)) => [format!("the key {left}"), format!("the key {right} instead")],
            (Some(key), None) => [format!("the key {key}"), "no such key".to_owned()],
            (None, key) => [format!("no key {}", key.unwrap_or_default()), "one".to_owned()],
        }
    }

    fn hint(&self, [one, other]: [Term; 2]) -> Option<&'static str> {
        let Machine { heap, database, .. } = &*self.machine;
        let is_record = |term| Record::of(self.machine, term, self.module).is_some();
        let is_expression = heap.functor(one).is_some_and(|functor| database.functions.contains(&functor));
        Some(match (heap.as_number(one), heap.as_number(other)) {
            (Some(one), Some(other)) if one.compare(&other).is_some_and(|order| order.is_eq()) => {
                "numbers of different types never match; =:= compares their values"
            }
            (None, Some(_)) if is_expression => "an expression is evaluated only by is/2 and the comparisons",
            _ if heap.as_text(one).is_some() && heap.as_text(one) == heap.as_text(other) => "a string is not an atom",
            _ if heap.as_dict(one).is_some() && heap.as_dict(other).is_some() => {
                "dicts unify only if they have the same keys; :< matches some of them"
            }
            _ if heap.as_dict(one).is_some() && is_record(other) => "a dict never matches a struct",
            _ => return None,
        })
    }

    fn path(&self, way: Option<usize>) -> String {
        let mut steps: Vec<Step> =
            std::iter::successors(way, |&index| self.steps[index].1).map(|index| self.steps[index].0).collect();
        steps.reverse();
        let (mut parts, mut follows_field) = (Vec::<String>::new(), false);
        for step in steps {
            let words = match step {
                Step::Argument(position) => format!("argument {position}"),
                Step::Element(position) => format!("element {position}"),
                Step::Field(name) => self.machine.excerpt(name, self.module),
                Step::Tag => "the tag".to_owned(),
            };
            let is_field = matches!(step, Step::Field(_));
            match parts.last_mut().filter(|last| is_field && follows_field && last.len() < 60) {
                Some(last) => *last = format!("{last}.{words}"),
                None => parts.push(if is_field { format!("field {words}") } else { words }),
            }
            follows_field = is_field;
        }
        if parts.len() > LONGEST_PATH {
            parts.splice(LONGEST_PATH / 2..parts.len() - LONGEST_PATH / 2, ["...".to_owned()]);
        }
        parts.join(", ")
    }
}

fn list_of(length: usize) -> String {
    format!("a list of {length} element{}", if length == 1 { "" } else { "s" })
}
