//! Finds the accesses in a term, innermost first and left to right, and puts a variable in the place of each.

use rustc_hash::FxHashSet;

use super::{expand_goal, may_hold_access, replace_argument};
use crate::engine::Exception;
use crate::expand::quotation::quoted;
use crate::expand::{Expander, Role};
use crate::nesting;
use crate::term::{Heap, Key, Rewrite, Rewriter, Term, Visit, atoms, functors};

pub(super) struct Hoister<'a, 'machine> {
    pub(super) expander: &'a mut Expander<'machine>,
    goals: Vec<Term>,
    /// The result of the last goal, if that goal does the same whether or not it is bound already.
    steadfast_result: Option<Term>,
    /// Carets that are no selections of their own: the target of an update, or the rest of a field list.
    parts: FxHashSet<Term>,
}

impl<'a, 'machine> Hoister<'a, 'machine> {
    pub(super) fn new(expander: &'a mut Expander<'machine>) -> Self {
        Hoister { expander, goals: Vec::new(), steadfast_result: None, parts: FxHashSet::default() }
    }

    /// What evaluates the accesses found so far.
    pub(super) fn into_goals(self) -> Vec<Term> {
        self.goals
    }

    /// The goal without its accesses. Nothing is left of `X = P ^ age`, since the access itself binds `X`.
    pub(super) fn goal(&mut self, goal: Term, roles: &[Role]) -> Result<Option<Term>, Exception> {
        if self.heap().has_functor(goal, functors::DOT) {
            let value = self.rewrite(goal)?;
            return Ok(Some(self.heap().flat(functors::CALL, &[value])));
        }
        self.refuse_update_as_goal(goal)?;
        let plain = self.arguments(goal, roles)?;
        if let Some([left, right]) = self.heap().unpack(plain, functors::EQUALS)
            && let Some(result) = self.steadfast_result.filter(|&result| result == left || result == right)
            && left.is_var()
            && right.is_var()
        {
            self.heap().bind(result, if result == left { right } else { left });
            return Ok(None);
        }
        Ok(Some(plain))
    }

    /// Takes the accesses out of those arguments that are data.
    pub(super) fn arguments(&mut self, goal: Term, roles: &[Role]) -> Result<Term, Exception> {
        let arity = self.heap().args(goal).len();
        (0..arity)
            .filter(|&index| roles.get(index).is_none_or(|&role| role == Role::Data))
            .try_fold(goal, |goal, index| self.argument(goal, index))
    }

    pub(super) fn argument(&mut self, compound: Term, index: usize) -> Result<Term, Exception> {
        let written = self.heap().arg(compound, index);
        if !may_hold_access(self.heap(), written) {
            return Ok(compound);
        }
        let plain = self.rewrite(written)?;
        Ok(replace_argument(self.heap(), compound, index, plain))
    }

    /// Adds a goal that computes `result`.
    pub(super) fn emit(&mut self, goal: Term, result: Term, is_steadfast: bool) -> Term {
        self.goals.push(goal);
        self.steadfast_result = is_steadfast.then_some(result);
        result
    }

    fn dot(&mut self, access: Term) -> Term {
        let heap = self.heap();
        let (record, function, result) = (heap.arg(access, 0), heap.arg(access, 1), heap.new_var());
        let goal = heap.compound(atoms::CONS, &[record, function, result]);
        let called = heap.functor(function);
        let is_built_in = called.is_none_or(|functor| matches!(functor.shape(), ("get" | "put", 1 | 2)));
        self.expander.because(|this| {
            let meaning = match called.map(|functor| functor.shape()) {
                None if Key::new(function).is_some() => {
                    "reads a key of a dict or a field of a struct, which must exist"
                }
                None => "reads the key that the variable holds, or each key in turn if it is unbound",
                Some(("get", 1)) => "reads a key, and fails if there is none",
                Some(("get", 2)) => "reads a key, or gives the default if there is none",
                Some(("put", 1 | 2)) => "builds a changed copy",
                Some(_) => "calls a function of the module that the tag names",
            };
            let name =
                called.map_or_else(|| this.shown_or(function, "Key"), |functor| format!("{}(...)", functor.name()));
            format!("`.{name}` {meaning}; '.'/3 does that before the goal runs")
        });
        self.emit(goal, result, is_built_in)
    }

    /// `Parameters>>Body`, whose accesses run each time that it is called.
    fn lambda(&mut self, term: Term) -> Result<Option<Term>, Exception> {
        let heap = self.heap();
        let Some([parameters, body]) = heap.parts(term, ">>") else { return Ok(None) };
        let list = heap.unpack(parameters, functors::SLASH).map_or(parameters, |[_, list]| list);
        if heap.list_items(list).is_none() {
            return Ok(None);
        }
        let _level = nesting::enter()?;
        let mut inner = Hoister::new(self.expander);
        let lambda = inner.argument(term, 0)?;
        let mut goals = inner.into_goals();
        goals.push(expand_goal(self.expander, body)?);
        let body = if let [only] = goals[..] { only } else { self.expander.splice(&goals) };
        Ok(Some(replace_argument(self.heap(), lambda, 1, body)))
    }

    /// Notes the carets that belong to the one in hand, so that they are not taken for selections.
    fn claim_parts(&mut self, term: Term) {
        let heap = &self.expander.machine.heap;
        let part = match heap.functor(term) {
            Some(functors::ASSIGN) => heap.arg(term, 0),
            Some(functors::CARET) if self.parts.contains(&term) || self.may_be_record(heap.arg(term, 0)) => {
                heap.arg(term, 1)
            }
            _ => return,
        };
        let is_update = heap.has_functor(term, functors::ASSIGN);
        if let Some([first, _]) = heap.unpack(part, functors::CARET)
            && if is_update { self.may_be_record(first) } else { self.is_field(first) }
        {
            self.parts.insert(part);
        }
    }
}

impl Rewriter for Hoister<'_, '_> {
    type Error = Exception;

    fn heap(&mut self) -> &mut Heap {
        &mut self.expander.machine.heap
    }

    fn enter(&mut self, term: Term) -> Result<Visit, Exception> {
        if quoted(self.heap(), term).is_some() {
            return Ok(Visit::Replace(term));
        }
        self.claim_parts(term);
        Ok(self.lambda(term)?.map_or(Visit::Descend, Visit::Replace))
    }

    fn leave(&mut self, written: Term, term: Term) -> Result<Term, Exception> {
        let value = match self.heap().functor(term) {
            Some(functors::DOT) => Ok(self.dot(term)),
            Some(functors::CARET) if !self.parts.contains(&written) => self.selection(term),
            Some(functors::ASSIGN) => self.update(term),
            _ => Ok(term),
        };
        value.map_err(|error| error.about(written))
    }
}

impl Expander<'_> {
    /// A variable has no name here, so a reason calls it by its role.
    fn shown_or(&self, term: Term, role: &str) -> String {
        if term.is_var() { role.to_owned() } else { self.shown(term) }
    }
}
