//! The forms that several passes take apart: calls, heads, lambdas and choices.

use crate::database::Module;
use crate::engine::Exception;
use crate::error_number::ErrorNumber;
use crate::expand::Expander;
use crate::nesting;
use crate::records::update_name;
use crate::term::{Atom, Functor, Heap, Term, functors};

use super::library;

const DETERMINISMS: [&str; 8] = ["det", "semidet", "multi", "nondet", "cc_multi", "cc_nondet", "erroneous", "failure"];

/// `name(Args)`, `module.name(Args)` or `module__name(Args)`.
#[derive(Clone)]
pub struct Call {
    pub qualifier: Option<Atom>,
    pub name: Atom,
    pub args: Vec<Term>,
}

impl Call {
    pub fn of(heap: &Heap, module: Module, term: Term) -> Option<Call> {
        let (qualifier, term) = match heap.unpack(term, functors::DOT) {
            Some([home, inner]) => (Some(home.as_atom()?), inner),
            None => (None, term),
        };
        let name = heap.callable_functor(term)?.name();
        let is_module = |&(home, _): &(&str, &str)| home == module.0.name() || library::has_module(home);
        let (qualifier, name) = match name.name().split_once("__").filter(is_module) {
            Some((home, name)) => (Some(Atom::new(home)), Atom::new(name)),
            None => (qualifier, name),
        };
        Some(Call { qualifier, name, args: heap.args(term).collect() })
    }

    /// `Record ^ field(Args)` is `field(Args, Record)`, and with `:= Value` it is `'field :='(Args, Record, Value)`.
    pub fn on(mut self, record: Term, new_value: Option<Term>) -> Call {
        self.args.extend([record].into_iter().chain(new_value));
        Call { name: if new_value.is_some() { update_name(self.name) } else { self.name }, ..self }
    }

    pub fn functor(&self) -> Functor {
        Functor::new(self.name, self.args.len())
    }

    pub fn term(&self, heap: &mut Heap) -> Term {
        let plain = heap.callable(self.name, &self.args);
        self.qualifier.map_or(plain, |home| heap.flat(functors::DOT, &[home.into(), plain]))
    }
}

/// Of a clause, a lambda or a declaration: `p(Args)`, `f(Args) = Result`, `T ^ f = Result` or `(T ^ f := V) = Result`.
#[derive(Clone)]
pub struct Head {
    pub call: Call,
    pub result: Option<Term>,
}

impl Head {
    pub fn of(heap: &Heap, module: Module, term: Term) -> Option<Head> {
        let term = bare(heap, term);
        let Some([defined, result]) = heap.unpack(term, functors::EQUALS) else {
            return Some(Head { call: Call::of(heap, module, term)?, result: None });
        };
        let (target, new_value) =
            heap.unpack(defined, functors::ASSIGN).map_or((defined, None), |[target, value]| (target, Some(value)));
        let call = match heap.unpack(target, functors::CARET) {
            Some([record, field]) => Call::of(heap, module, field)?.on(record, new_value),
            None => Call::of(heap, module, defined)?,
        };
        Some(Head { call, result: Some(result) })
    }

    /// The arguments, and then a function's result.
    pub fn parameters(&self) -> Vec<Term> {
        self.call.args.iter().copied().chain(self.result).collect()
    }
}

/// The term without its purity and its determinism.
pub fn bare(heap: &Heap, term: Term) -> Term {
    let term = if let Some(("impure" | "semipure", 1)) = heap.shape(term) { heap.arg(term, 0) } else { term };
    let is_determinism = |word: Term| word.as_atom().is_some_and(|word| DETERMINISMS.contains(&word.name()));
    heap.parts(term, "is").filter(|&[_, word]| is_determinism(word)).map_or(term, |[inner, _]| inner)
}

/// The head of a clause or a lambda, and its body unless it is a fact.
pub fn sides(heap: &Heap, clause: Term) -> (Term, Option<Term>) {
    match heap.shape(clause) {
        Some((":-" | "?-" | "-->", 2)) => (heap.arg(clause, 0), Some(heap.arg(clause, 1))),
        _ => (clause, None),
    }
}

/// The clause with these sides, and with the neck that it had.
pub fn rejoin(expander: &mut Expander, clause: Term, head: Term, body: Option<Term>) -> Term {
    match (sides(&expander.machine.heap, clause).1, body) {
        (_, None) => head,
        (None, Some(body)) => expander.machine.heap.flat(functors::RULE, &[head, body]),
        (Some(_), Some(body)) => with_args(expander, clause, &[head, body]),
    }
}

/// The head of `pred(Args) is det :- Body` or `func(Args) = Result :- Body`, where the body may be missing.
pub fn lambda_head(heap: &Heap, module: Module, term: Term) -> Option<Head> {
    let written = sides(heap, term).0;
    let is_marked = written != term || matches!(heap.shape(term), Some(("is" | "=", 2) | ("impure" | "semipure", 1)));
    let head = is_marked.then(|| Head::of(heap, module, written))??;
    (head.call.name.name() == if head.result.is_some() { "func" } else { "pred" }).then_some(head)
}

/// One way through a disjunction or an if-then-else.
#[derive(Clone, Copy)]
pub struct Arm {
    /// With its arrow, `->` or `*->`.
    pub condition: Option<(Functor, Term)>,
    pub body: Term,
}

/// None unless the term is a choice.
pub fn arms(heap: &Heap, mut term: Term) -> Vec<Arm> {
    let arm = |term| match heap.functor(term) {
        Some(arrow @ (functors::ARROW | functors::SOFT_ARROW)) => {
            Arm { condition: Some((arrow, heap.arg(term, 0))), body: heap.arg(term, 1) }
        }
        _ => Arm { condition: None, body: term },
    };
    let mut arms = Vec::new();
    while let Some([first, rest]) = heap.unpack(term, functors::SEMICOLON) {
        arms.push(arm(first));
        term = rest;
    }
    let last = arm(term);
    arms.extend((!arms.is_empty() || last.condition.is_some()).then_some(last));
    arms
}

pub fn choice(heap: &mut Heap, arms: &[Arm]) -> Term {
    let whole = arms.iter().rfold(None, |rest, &Arm { condition, body }| {
        let first = condition.map_or(body, |(arrow, condition)| heap.flat(arrow, &[condition, body]));
        Some(rest.map_or(first, |rest| heap.flat(functors::SEMICOLON, &[first, rest])))
    });
    whole.unwrap_or(Term::TRUE)
}

/// The term with other arguments, which stands for it in messages; the term itself if they are the same.
pub fn with_args(expander: &mut Expander, term: Term, args: &[Term]) -> Term {
    let heap = &mut expander.machine.heap;
    let Some(functor) = heap.functor(term).filter(|_| !heap.args(term).eq(args.iter().copied())) else { return term };
    let rebuilt = heap.compound(functor.name(), args);
    expander.originals.push((rebuilt, term));
    rebuilt
}

/// How a pass takes the arms of a choice: as goals, or as expressions.
pub type Part<Pass> = fn(&mut Pass, Term) -> Result<Term, Exception>;

/// A pass that recurses over a clause.
pub trait Walk<'machine>: Sized {
    fn expander(&mut self) -> &mut Expander<'machine>;

    fn heap<'a>(&'a mut self) -> &'a mut Heap
    where
        'machine: 'a,
    {
        &mut self.expander().machine.heap
    }

    /// Replaces each argument. A list or a conjunction is one level deep, however long it is.
    fn map(
        &mut self,
        term: Term,
        mut change: impl FnMut(&mut Self, Term) -> Result<Term, Exception>,
    ) -> Result<Term, Exception> {
        let _level = nesting::enter()?;
        let Some(link @ (functors::CONS | functors::COMMA)) = self.heap().functor(term) else {
            let args: Vec<Term> = self.heap().args(term).collect();
            let args = args.into_iter().map(|arg| change(self, arg)).collect::<Result<Vec<Term>, _>>()?;
            return Ok(with_args(self.expander(), term, &args));
        };
        let (mut cells, mut rest) = (Vec::new(), term);
        while let Some([first, others]) = self.heap().unpack(rest, link) {
            cells.push((rest, change(self, first)?));
            rest = others;
        }
        let last = change(self, rest)?;
        Ok(cells.into_iter().rfold(last, |rest, (cell, first)| with_args(self.expander(), cell, &[first, rest])))
    }
}

/// The error for a part of Mercury that is left out. It ends the load.
pub fn refusal(topic: &str, culprit: Term) -> Exception {
    Exception::existence("feature", Term::named(topic))
        .numbered(ErrorNumber::UNIMPLEMENTED)
        .note(format!("reclipse leaves out Mercury's {topic}"))
        .about(culprit)
}
