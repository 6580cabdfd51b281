//! Grammar rules become clauses with two more arguments: the state before, and the state after.
//!
//! `digits([D|Ds]) --> [D], !, digits(Ds)` becomes `digits([D|Ds], [D|S1], S) :- !, digits(Ds, S1, S)`.
//! The state after is never bound ahead of a cut or a `{}` goal, so a rule is steadfast.

use rustc_hash::FxHashSet;

use super::{Expander, access};
use crate::database::Flaw;
use crate::engine::Exception;
use crate::error_number::ErrorNumber;
use crate::nesting;
use crate::term::{Term, functors};

/// How many items a body may have beyond those that fit in memory without sharing.
const SPARE_ITEMS: usize = 1 << 16;

pub fn expand(expander: &mut Expander, rule: Term) -> Result<Term, Exception> {
    let heap = &mut expander.machine.heap;
    let Some([head, body]) = heap.parts(rule, "-->") else { return Ok(rule) };
    let (head, pushback) = heap.unpack(head, functors::COMMA).map_or((head, None), |[head, list]| (head, Some(list)));
    let (body, is_matching) = heap.parts(body, "-?->").map_or((body, false), |[body]| (body, true));
    let (mut start, end) = (heap.new_var(), heap.new_var());
    let body_end = if pushback.is_some() { heap.new_var() } else { end };

    let mut translator = Translator::new(expander);
    let mut goals = translator.sequence(body, start, body_end)?;
    if let Some(pushback) = pushback {
        let terminals =
            translator.terminals(pushback, body_end).map_err(|error| error.numbered(ErrorNumber::GRAMMAR_HEAD))?;
        goals.push(translator.equation(end, terminals));
    }
    let starts_with_terminals = translator.starts_with_terminals(body);
    let heap = &mut expander.machine.heap;
    // In the head, they let a call pick its rules by the first terminal.
    if starts_with_terminals && !is_matching {
        start = heap.arg(goals.remove(0), 1);
    }
    let head = nonterminal(expander, head, start, end).map_err(|error| error.numbered(ErrorNumber::GRAMMAR_HEAD))?;
    expander.because(|_| "a grammar rule takes two more arguments: its state before and after".to_owned());
    if goals.is_empty() {
        return Ok(head);
    }
    let body = expander.splice(&goals);
    let heap = &mut expander.machine.heap;
    let body = if is_matching { heap.build("-?->", &[body]) } else { body };
    Ok(heap.flat(functors::RULE, &[head, body]))
}

/// The goal that `phrase/3` calls.
pub fn phrase_goal(expander: &mut Expander, body: Term, start: Term, end: Term) -> Result<Term, Exception> {
    let mut translator = Translator::new(expander);
    // The states are data, so they are bound only when expansion is over.
    let (before, after) = (translator.var(), translator.var());
    let goal = translator.goal(body, before, after)?;
    let goal = if translator.has_record_goals { access::expand_goal(expander, goal)? } else { goal };
    expander.machine.heap.bind(before, start);
    expander.machine.heap.bind(after, end);
    Ok(goal)
}

/// `Name(Args...)` or `Module:Name(Args...)`, with the two states added.
fn nonterminal(expander: &mut Expander, term: Term, start: Term, end: Term) -> Result<Term, Exception> {
    let heap = &mut expander.machine.heap;
    let (module, plain) = heap.unpack(term, functors::COLON).map_or((None, term), |[home, plain]| (Some(home), plain));
    let is_list = plain == Term::NIL || heap.uncons(plain).is_some();
    let goal = heap.extend_callable(plain, &[start, end]).filter(|_| !is_list);
    let goal = goal.ok_or_else(|| Exception::expected("callable", plain))?;
    Ok(module.map_or(goal, |module| heap.flat(functors::COLON, &[module, goal])))
}

struct Translator<'a, 'machine> {
    expander: &'a mut Expander<'machine>,
    has_record_goals: bool,
    /// A body that shares its parts can be far longer than it is large.
    items_left: usize,
}

impl<'a, 'machine> Translator<'a, 'machine> {
    fn new(expander: &'a mut Expander<'machine>) -> Self {
        let items_left = expander.machine.heap.tree_bound() + SPARE_ITEMS;
        Translator { expander, has_record_goals: false, items_left }
    }

    fn goal(&mut self, body: Term, start: Term, end: Term) -> Result<Term, Exception> {
        let goals = self.sequence(body, start, end)?;
        Ok(self.expander.machine.heap.conjunction(&goals))
    }

    fn sequence(&mut self, body: Term, start: Term, end: Term) -> Result<Vec<Term>, Exception> {
        let _level = nesting::enter()?;
        let items = self.expander.machine.heap.conjuncts(body).ok_or(Flaw::TooLarge)?;
        let (mut goals, mut state) = (Vec::new(), start);
        for (index, &item) in items.iter().enumerate() {
            self.expander.machine.check_interrupt()?;
            self.items_left = self.items_left.checked_sub(1).ok_or(Flaw::TooLarge)?;
            if let Some(test) = self.test(item, state)? {
                goals.push(test);
                continue;
            }
            let next = if index + 1 == items.len() { end } else { self.var() };
            goals.push(self.step(item, state, next)?);
            if index + 1 == items.len() {
                return Ok(goals);
            }
            state = next;
        }
        goals.push(self.equation(end, state));
        Ok(goals)
    }

    /// The goal for an item that leaves the state as it is; `None` for any other.
    fn test(&mut self, item: Term, state: Term) -> Result<Option<Term>, Exception> {
        let heap = &self.expander.machine.heap;
        let [first, second] = [0, 1].map(|index| heap.args(item).nth(index).unwrap_or_default());
        Ok(Some(match heap.shape(item) {
            Some(("!", 0)) => item,
            Some(("{}", 0)) => Term::TRUE,
            Some(("{}", 1)) => first,
            Some(("\\+", 1)) => {
                let unused = self.var();
                let goal = self.goal(first, state, unused)?;
                self.build("\\+", &[goal])
            }
            Some(("=", 1)) => self.equation(first, state),
            Some(("=^", 2)) => {
                self.has_record_goals = true;
                access::check_selection(self.expander, second).map_err(|error| error.about(item))?;
                let selection = self.build("^", &[state, second]);
                self.equation(first, selection)
            }
            _ => return Ok(None),
        }))
    }

    /// The goal for an item that leads from the state `start` to the state `end`.
    fn step(&mut self, item: Term, start: Term, end: Term) -> Result<Term, Exception> {
        if item.is_var() {
            return Ok(self.build("phrase", &[item, start, end]));
        }
        if self.is_terminals(item) {
            let terminals = self.terminals(item, end).map_err(|error| error.numbered(ErrorNumber::GRAMMAR_BODY))?;
            return Ok(self.equation(start, terminals));
        }
        let heap = &self.expander.machine.heap;
        let name = heap.shape(item).map_or("", |(name, _)| name);
        Ok(match (name, &heap.args(item).collect::<Vec<_>>()[..]) {
            (";" | "|", [_, _]) => self.alternatives(item, start, end)?,
            ("->" | "*->", &[condition, then]) => {
                let middle = self.var();
                let parts = [self.goal(condition, start, middle)?, self.goal(then, middle, end)?];
                self.build(name, &parts)
            }
            ("do", &[specifiers, body]) => {
                let (before, after) = (self.var(), self.var());
                let (fromto, body) =
                    (self.build("fromto", &[start, before, after, end]), self.goal(body, before, after)?);
                let specifiers = self.build(",", &[specifiers, fromto]);
                self.build("do", &[specifiers, body])
            }
            (":", &[module, body]) if !self.is_nonterminal(body) => self.phrase_in(module, body, start, end),
            ("@", &[body, module]) => self.phrase_in(module, body, start, end),
            (":=", &[state]) => self.equation(end, state),
            (":=", &[target, value]) if heap.shape(target) == Some(("^", 1)) => {
                self.has_record_goals = true;
                let fields = heap.arg(target, 0);
                access::check_update(self.expander, fields).map_err(|error| error.about(item))?;
                let field = self.build("^", &[start, fields]);
                let update = self.build(":=", &[field, value]);
                self.equation(end, update)
            }
            _ => nonterminal(self.expander, item, start, end)
                .map_err(|error| error.numbered(ErrorNumber::GRAMMAR_BODY))?,
        })
    }

    /// Goes along a chain of alternatives without recursion, since a lexicon may be one long rule.
    fn alternatives(&mut self, mut rest: Term, start: Term, end: Term) -> Result<Term, Exception> {
        let (mut goals, mut seen) = (Vec::new(), FxHashSet::default());
        while matches!(self.expander.machine.heap.shape(rest), Some((";" | "|", 2))) {
            if !seen.insert(rest) {
                return Err(Flaw::Cyclic.into());
            }
            let [first, others] = [0, 1].map(|index| self.expander.machine.heap.arg(rest, index));
            goals.push(self.goal(first, start, end)?);
            rest = others;
        }
        let last = self.goal(rest, start, end)?;
        Ok(goals.into_iter().rfold(last, |others, first| self.build(";", &[first, others])))
    }

    fn phrase_in(&mut self, module: Term, body: Term, start: Term, end: Term) -> Term {
        let goal = self.build("phrase", &[body, start, end]);
        self.build("@", &[goal, module])
    }

    fn is_nonterminal(&self, item: Term) -> bool {
        let is_control =
            |shape| matches!(shape, ("," | ";" | "|" | "->" | "*->" | ":", 2) | ("{}" | "\\+", 1) | ("!", 0));
        !self.is_terminals(item) && self.expander.machine.heap.shape(item).is_some_and(|shape| !is_control(shape))
    }

    fn is_terminals(&self, item: Term) -> bool {
        let heap = &self.expander.machine.heap;
        item == Term::NIL || heap.uncons(item).is_some() || heap.as_string(item).is_some()
    }

    fn starts_with_terminals(&self, body: Term) -> bool {
        self.is_terminals(self.expander.machine.heap.unpack(body, functors::COMMA).map_or(body, |[first, _]| first))
    }

    /// The elements of a list, or the codes of a string, in front of `rest`.
    fn terminals(&mut self, item: Term, rest: Term) -> Result<Term, Exception> {
        let machine = &mut *self.expander.machine;
        let terminals = match machine.heap.as_string(item) {
            Some(text) => text.chars().map(Term::from).collect(),
            None => machine.expect_list(item)?,
        };
        Ok(machine.heap.list_with_tail(&terminals, rest))
    }

    fn equation(&mut self, left: Term, right: Term) -> Term {
        self.expander.machine.heap.flat(functors::EQUALS, &[left, right])
    }

    fn build(&mut self, name: &str, args: &[Term]) -> Term {
        self.expander.machine.heap.build(name, args)
    }

    fn var(&mut self) -> Term {
        self.expander.machine.heap.new_var()
    }
}
