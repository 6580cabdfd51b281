//! A lambda becomes a helper predicate, curried with the variables that it shares with its clause.
//!
//! ```text
//! F = (func(X) = X + N)       F = lambda__1(N)       lambda__1(N, X, V) :- V = X + N
//! ```

use super::forms::{Call, Head, Walk, sides};
use super::functions::Flattener;
use super::names::Closure;
use super::program::Mode;
use super::survey::mode_of;
use crate::engine::Exception;
use crate::term::{Atom, Term, functors};

/// How many helper predicates have been named; a state of the machine.
#[derive(Default)]
struct LambdaCount(usize);

impl Flattener<'_, '_> {
    pub(super) fn lambda(&mut self, term: Term, head: &Head) -> Result<Term, Exception> {
        let heap = &self.expander.machine.heap;
        let split = |(index, parameter)| match (heap.parts(parameter, "::"), head.result) {
            (Some([parameter, mode]), _) => (parameter, mode_of(heap, mode)),
            (None, None) => (parameter, Mode::Either),
            (None, Some(_)) => (parameter, if index < head.call.args.len() { Mode::In } else { Mode::Out }),
        };
        let (parameters, modes): (Vec<Term>, Vec<Mode>) = head.parameters().into_iter().enumerate().map(split).unzip();
        let own: Vec<Term> = head.call.args.iter().flat_map(|&arg| heap.variables(arg)).collect();
        let others = heap.variables(term).into_iter().filter(|variable| !own.contains(variable));
        let (shared, mut locals): (Vec<Term>, Vec<Term>) = others.partition(|&variable| self.flow.has_value(variable));
        locals.retain(|&variable| parameters.last() != Some(&variable));
        let body = sides(heap, term).1;

        let outer = (std::mem::take(&mut self.goals), self.flow.enter_lambda(&shared));
        let (parameters, body) = self.clause(&parameters, &modes, body)?;
        (self.goals, self.flow) = outer;
        self.flow.end_lambda(locals);

        let LambdaCount(count) = self.expander.machine.state();
        *count += 1;
        let name = Atom::new(&format!("lambda__{count}"));
        let head = self.heap().callable(name, &[&shared[..], &parameters].concat());
        self.expander
            .because(|_| format!("the lambda becomes the predicate `{name}/{}`", shared.len() + parameters.len()));
        self.lambdas.push([head, body.unwrap_or(Term::TRUE)]);
        self.is_rearranged = true;
        Ok(self.heap().callable(name, &shared))
    }

    /// A name with too few arguments. Unless it is a predicate's already, it becomes a lambda.
    pub(super) fn curry(&mut self, call: &Call, closure: Closure) -> Result<Term, Exception> {
        let args = call.args.iter().map(|&arg| self.expression(arg, None)).collect::<Result<Vec<Term>, _>>()?;
        self.is_changed |= closure != Closure::Predicate(call.name) || call.qualifier.is_some();
        let (missing, is_function) = match closure {
            Closure::Predicate(name) => return Ok(self.heap().callable(name, &args)),
            Closure::Lambda { missing, is_function } => (missing, is_function),
        };
        let heap = &mut self.expander.machine.heap;
        args.iter().for_each(|&arg| self.flow.give(heap, arg));
        let parameters: Vec<Term> = (0..missing).map(|_| heap.new_var()).collect();
        let whole = Call { args: [&args[..], &parameters].concat(), ..call.clone() }.term(heap);
        let head = Head { call: Call { args: parameters, ..call.clone() }, result: is_function.then_some(whole) };
        let lambda = heap.flat(functors::RULE, &[whole, if is_function { Term::TRUE } else { whole }]);
        self.lambda(lambda, &head)
    }
}
