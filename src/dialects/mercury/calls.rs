//! The goal for one application, whose arguments are values already.
//!
//! ```text
//! V = f(X)         f(X, V)
//! V = X + Y        V is X + Y
//! V = X - Y        'builtin.-'(X, Y, V)        if it may be a pair
//! V = length(X)    ( '$is string'(X) -> 'string.length'(X, V) ; 'list.length'(X, V) )
//! V = age(P)       what `V = P ^ age` is in the base language
//! ```

use rustc_hash::FxHashMap;

use super::forms::{Arm, Call, choice};
use super::names::{Guard, Meaning, Target, specifier};
use crate::engine::Exception;
use crate::expand::{Expander, access};
use crate::sources::plain_goals;
use crate::term::{Atom, Heap, Rewrite, Rewriter, Term, View, Visit, functors};

pub struct Application {
    pub call: Call,
    pub meaning: Meaning,
    /// `None` for the call of a predicate.
    pub result: Option<Term>,
    pub written: Term,
}

/// Puts each application's goal in the place of its equation.
pub fn expand(
    expander: &mut Expander,
    term: Term,
    equations: &FxHashMap<Term, Application>,
) -> Result<Term, Exception> {
    Equations { expander, equations }.rewrite(term)
}

struct Equations<'a, 'machine> {
    expander: &'a mut Expander<'machine>,
    equations: &'a FxHashMap<Term, Application>,
}

impl Rewriter for Equations<'_, '_> {
    type Error = Exception;

    fn heap(&mut self) -> &mut Heap {
        &mut self.expander.machine.heap
    }

    fn enter(&mut self, term: Term) -> Result<Visit, Exception> {
        self.equations.get(&term).map_or(Ok(Visit::Descend), |it| it.goal(self.expander).map(Visit::Replace))
    }
}

impl Application {
    /// Errors and the tracer show what was written for each of the goals in it, and for the result.
    pub fn goal(&self, expander: &mut Expander) -> Result<Term, Exception> {
        let goal = self.choice(expander)?;
        let parts = plain_goals(&expander.machine.heap, goal).into_iter().filter(|goal| goal.is_compound());
        expander.placed.extend(parts.chain(self.result).map(|part| (part, self.written)));
        Ok(goal)
    }

    fn choice(&self, expander: &mut Expander) -> Result<Term, Exception> {
        if self.call.functor() == functors::PAIR && self.meaning.otherwise == Target::Data {
            expander.because(|_| "`-` subtracts two numbers, and otherwise makes a pair".to_owned());
            return Ok(self.call_of("builtin.-", &mut expander.machine.heap));
        }
        let mut arms = Vec::new();
        for &(guard, target) in &self.meaning.cases {
            let heap = &mut expander.machine.heap;
            let test = match guard {
                Guard::Numbers => self.are_numbers(heap),
                Guard::Type(index, home) => {
                    heap.build(&format!("$is {home}"), &[self.call.args.get(index).copied().unwrap_or_default()])
                }
            };
            if test == Term::TRUE {
                return self.reach(target, expander);
            }
            arms.push(Arm { condition: Some((functors::ARROW, test)), body: self.reach(target, expander)? });
        }
        if !arms.is_empty() {
            expander.because(|_| format!("the values tell which `{}` is meant", self.call.functor()));
        }
        arms.push(Arm { condition: None, body: self.reach(self.meaning.otherwise, expander)? });
        Ok(choice(&mut expander.machine.heap, &arms))
    }

    fn reach(&self, target: Target, expander: &mut Expander) -> Result<Term, Exception> {
        let (Call { name, args, .. }, result) = (&self.call, self.result.unwrap_or_default());
        let heap = &mut expander.machine.heap;
        Ok(match target {
            Target::Predicate(predicate) => {
                let goal = self.call_of(predicate.name(), heap);
                if self.result.is_some() {
                    let (function, arity) = (self.call.functor(), args.len() + 1);
                    expander.because(|_| format!("the function `{function}` is the predicate `{predicate}/{arity}`"));
                }
                goal
            }
            Target::Data => {
                let term = heap.callable(*name, args);
                heap.flat(functors::EQUALS, &[result, term])
            }
            Target::Arithmetic => self.arithmetic(result, heap),
            Target::Field => self.field(result, expander)?,
        })
    }

    fn call_of(&self, predicate: &str, heap: &mut Heap) -> Term {
        heap.callable(Atom::new(predicate), &[&self.call.args, self.result.as_slice()].concat())
    }

    /// `/` truncates the quotient of two integers, which `is` does not.
    fn arithmetic(&self, result: Term, heap: &mut Heap) -> Term {
        let has_float = self.call.args.iter().any(|&arg| matches!(heap.view(arg), View::Float(_)));
        if self.call.functor() == functors::SLASH && !has_float {
            return self.call_of("builtin./", heap);
        }
        let expression = heap.compound(self.call.name, &self.call.args);
        heap.build("is", &[result, expression])
    }

    /// Tests those arguments that are variables.
    fn are_numbers(&self, heap: &mut Heap) -> Term {
        let variables = self.call.args.iter().filter(|arg| arg.is_var());
        let tests: Vec<Term> = variables.map(|&arg| heap.build("number", &[arg])).collect();
        heap.conjunction(&tests)
    }

    fn field(&self, result: Term, expander: &mut Expander) -> Result<Term, Exception> {
        let (heap, function) = (&mut expander.machine.heap, self.call.functor());
        let field = specifier(function).unwrap_or(function);
        let (own, operands) = self.call.args.split_at(field.arity());
        let Some((&given, new_value)) = operands.split_first() else { return Ok(Term::named("fail")) };
        // The base language selects from a variable or a struct, and Mercury from any term.
        let record = if given.is_var() { given } else { heap.new_var() };
        let specifier = heap.callable(field.name(), own);
        let selection = heap.flat(functors::CARET, &[record, specifier]);
        let value = new_value.first().map_or(selection, |&value| heap.flat(functors::ASSIGN, &[selection, value]));
        let binding = (record != given).then(|| heap.flat(functors::EQUALS, &[record, given]));
        let goal = heap.flat(functors::EQUALS, &[result, value]);
        let goals: Vec<Term> = binding.into_iter().chain([access::expand_goal(expander, goal)?]).collect();
        Ok(expander.splice(&goals))
    }
}
