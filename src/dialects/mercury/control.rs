//! Mercury's control constructs become Prolog's. Only `some` is left, for the pass that knows about scopes.
//!
//! ```text
//! ( if C then T else E )     ( C *-> T ; E )
//! not G                      \+ G
//! all [X] (A => B)           \+ some [X] \+ \+ (A, \+ B)
//! require_det G              G
//! ```

use super::forms::{Part, Walk, refusal, with_args};
use super::program::Program;
use crate::database::Flaw;
use crate::engine::Exception;
use crate::expand::Expander;
use crate::nesting;
use crate::term::{Term, functors};

pub fn expand_clause(expander: &mut Expander, clause: Term) -> Result<Term, Exception> {
    let is_strict = Program::is_strict(expander.machine, expander.module);
    expect_tree(expander, clause)?;
    Control { expander, is_strict }.term(clause)
}

pub fn expand_query(expander: &mut Expander, query: Term) -> Result<Term, Exception> {
    expect_tree(expander, query)?;
    Control { expander, is_strict: false }.goal(query)
}

/// This pass and the later ones visit every occurrence of a subterm, as if it had been written out.
fn expect_tree(expander: &mut Expander, term: Term) -> Result<(), Exception> {
    let size = expander.machine.heap.tree_size(term).ok_or(Flaw::Cyclic)?;
    expander.machine.reserve_cells(size, 8)
}

struct Control<'a, 'machine> {
    expander: &'a mut Expander<'machine>,
    is_strict: bool,
}

impl<'machine> Walk<'machine> for Control<'_, 'machine> {
    fn expander(&mut self) -> &mut Expander<'machine> {
        self.expander
    }
}

impl Control<'_, '_> {
    fn term(&mut self, term: Term) -> Result<Term, Exception> {
        match self.heap().shape(term) {
            Some(("no_macro_expansion", 1)) => Ok(term),
            Some(("try", 2)) if self.is_strict && self.has_list(term) => Err(refusal("try goals", term)),
            Some(("$sized", 2)) => Err(refusal("unsigned and sized integers", term)),
            Some(("else", 2) | ("if", 1)) => self.conditional(term, Self::term),
            Some(("->" | "*->", 2)) => self.arrow(term, Self::term),
            Some((":-" | "-->", 2)) => {
                let [head, body] = [0, 1].map(|index| self.heap().arg(term, index));
                let sides = [self.term(head)?, self.goal(body)?];
                Ok(with_args(self.expander, term, &sides))
            }
            _ => self.map(term, Self::term),
        }
    }

    fn goal(&mut self, goal: Term) -> Result<Term, Exception> {
        let _level = nesting::enter()?;
        let heap = self.heap();
        let (name, args) = (heap.shape(goal).unwrap_or_default().0, heap.args(goal).collect::<Vec<Term>>());
        let list = args.first().and_then(|&first| heap.list_items(first));
        let is_own = Program::defines(self.expander.machine, self.expander.module, goal);
        let plain = match (name, &args[..], list) {
            _ if is_own => return self.term(goal),
            ("," | ";" | "\\+" | "{}", ..) => return self.map(goal, Self::goal),
            ("else", [_, _], _) | ("if", [_], _) => return self.conditional(goal, Self::goal),
            ("->" | "*->", [_, _], _) => return self.arrow(goal, Self::goal),
            ("some", &[variables, inner], Some(_)) => {
                let inner = self.goal(inner)?;
                return Ok(with_args(self.expander, goal, &[variables, inner]));
            }
            ("promise_equivalent_solutions" | "arbitrary", &[_, inner], Some(_)) => {
                let inner = self.goal(inner)?;
                return Ok(self.heap().flat(functors::ARROW, &[inner, Term::TRUE]));
            }
            ("atomic", [_, _], Some(_)) => return Err(refusal("atomic goals", goal)),
            ("&", [_, _], _) => self.heap().flat(functors::COMMA, &args),
            ("not", &[inner], _) => self.not(inner),
            ("all", &[variables, inner], Some(_)) => {
                let counterexample = [variables, self.not(inner)];
                let counterexample = self.heap().build("some", &counterexample);
                self.not(counterexample)
            }
            ("=>", &[premise, conclusion], _) | ("<=", &[conclusion, premise], _) => self.implies(premise, conclusion),
            ("<=>", &[left, right], _) => {
                let both = [self.implies(left, right), self.implies(right, left)];
                self.heap().conjunction(&both)
            }
            ("trace", &[_, inner], Some(parameters)) => self.trace(&parameters, inner)?,
            (_, &[inner], _) | (_, &[_, inner], Some(_)) if is_advice(name) => inner,
            _ => return self.term(goal),
        };
        self.goal(plain)
    }

    fn conditional(&mut self, term: Term, part: Part<Self>) -> Result<Term, Exception> {
        let _level = nesting::enter()?;
        let heap = self.heap();
        let (guarded, otherwise) = heap.parts(term, "else").map_or((term, None), |[first, rest]| (first, Some(rest)));
        let Some([condition, then]) = heap.parts(guarded, "if").and_then(|[both]| heap.parts(both, "then")) else {
            return self.map(term, Self::term);
        };
        let otherwise = otherwise.ok_or_else(|| {
            Exception::domain("if_then_else", term).about(term).note("this `if` has no `else`").help("add `else true`")
        })?;
        self.expander.because(|_| "`*->` keeps every solution of the condition, as Mercury's `if` does".to_owned());
        let guarded = [self.goal(condition)?, part(self, then)?];
        let arms = [self.heap().flat(functors::SOFT_ARROW, &guarded), part(self, otherwise)?];
        Ok(self.heap().flat(functors::SEMICOLON, &arms))
    }

    /// In a Mercury program, `C -> T ; E` is another way to write `if`.
    fn arrow(&mut self, term: Term, part: Part<Self>) -> Result<Term, Exception> {
        let _level = nesting::enter()?;
        let [condition, then] = [0, 1].map(|index| self.heap().arg(term, index));
        let parts = [self.goal(condition)?, part(self, then)?];
        Ok(if self.is_strict {
            self.heap().flat(functors::SOFT_ARROW, &parts)
        } else {
            with_args(self.expander, term, &parts)
        })
    }

    /// A trace goal that waits for a flag is off. Any other gets an I/O state of its own, and binds nothing.
    fn trace(&mut self, parameters: &[Term], mut goal: Term) -> Result<Term, Exception> {
        let heap = self.heap();
        for &parameter in parameters {
            let Some([state]) = heap.parts(parameter, "io").filter(|&[state]| heap.shape(state) == Some(("!", 1)))
            else {
                return match heap.shape(parameter) {
                    Some(("compile_time" | "compiletime" | "run_time" | "runtime", 1)) => Ok(Term::TRUE),
                    _ => Err(refusal("mutable variables", parameter)),
                };
            };
            let first = heap.build("!:", &[heap.arg(state, 0)]);
            let empty = heap.string("");
            let start = heap.flat(functors::EQUALS, &[first, empty]);
            let scope = [heap.list(&[state]), heap.conjunction(&[start, goal])];
            goal = heap.build("some", &scope);
        }
        let negation = self.not(goal);
        Ok(self.not(negation))
    }

    fn has_list(&self, term: Term) -> bool {
        let heap = &self.expander.machine.heap;
        heap.list_items(heap.arg(term, 0)).is_some()
    }

    fn not(&mut self, goal: Term) -> Term {
        self.heap().flat(functors::NEGATION, &[goal])
    }

    fn implies(&mut self, premise: Term, conclusion: Term) -> Term {
        let counterexample = [premise, self.not(conclusion)];
        let counterexample = self.heap().conjunction(&counterexample);
        self.not(counterexample)
    }
}

/// Whether a scope of this name only tells the compiler something.
fn is_advice(name: &str) -> bool {
    super::SCOPES
        .split(' ')
        .chain(super::SCOPES_WITH_LIST.split(' '))
        .chain(["impure", "semipure"])
        .any(|it| it == name)
}
