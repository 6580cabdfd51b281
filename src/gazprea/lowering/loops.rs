//! Loops and generators become do-loops. A variable that the body assigns goes round in a `fromto/4`.
//!
//! `loop while (n < 9) n = n + 1;` is, in outline,
//!
//! ```text
//! (   fromto(again, _, Next, done), fromto(N0, N1, N3, N)
//! do  ( N1 < 9 -> N2 is N1 + 1, Next = again, N3 = N2 ; Next = done, N3 = N1 )
//! )
//! ```

use super::Lowering;
use super::variables::Branch;
use crate::database::MAX_ARITY;
use crate::gazprea::program::{Action, Domain, Iteration, Loop, Rounds, Value, VariableId};
use crate::term::Term;

/// A loop's predicate has an argument for each parameter, and two for each `fromto/4`. More than these share one.
const MOST_PARAMETERS: usize = MAX_ARITY / 2;
const MOST_CARRIED: usize = MAX_ARITY / 8;

/// A do-loop that has been begun.
struct Opening {
    /// The heap's height. Older variables are the loop's parameters.
    start: usize,
    /// Each variable that goes round, with its value before the loop and at the start of a round.
    carried: Vec<(VariableId, Term, Term)>,
}

impl Lowering<'_> {
    pub(super) fn repeat(&mut self, Loop { rounds, body, assigned }: &Loop) {
        let (before, after) = match rounds {
            Rounds::Over(iteration) => return self.iterate(iteration, body, assigned),
            Rounds::Endless => (None, None),
            Rounds::TestBefore(condition) => (Some(condition), None),
            Rounds::TestAfter(condition) => (None, Some(condition)),
        };
        let opening = self.open_loop(assigned);
        let [state, next] = [(); 2].map(|()| self.machine.heap.new_var());
        let [again, stop] = ["again", "done"].map(|word| self.equation(next, Term::named(word)));
        let round = |lowering: &mut Self| {
            let has_broken = lowering.with_exit(body);
            lowering.end_round(has_broken, stop, |lowering| match after.map(|condition| lowering.test(condition)) {
                Some(test) => lowering.emit_if(test, again, stop),
                None => lowering.goals.push(again),
            });
        };
        let body = self.branch(|lowering| match before.map(|condition| lowering.test(condition)) {
            Some(test) => {
                let round = lowering.branch(round);
                lowering.choose(test, [round, Branch::of(stop)]);
            }
            None => round(lowering),
        });
        let specifier = self.machine.heap.build("fromto", &[Term::named("again"), state, next, Term::named("done")]);
        self.close_loop(opening, vec![specifier], body);
    }

    /// Ends a round with `stop` after a `break`, and else with what `advance` emits.
    fn end_round(&mut self, has_broken: Option<Term>, stop: Term, advance: impl FnOnce(&mut Self)) {
        let Some(has_broken) = has_broken else { return advance(self) };
        let advance = self.conjunction(advance);
        self.emit_if(has_broken, stop, advance);
    }

    fn iterate(&mut self, iteration: &Iteration, actions: &[Action], assigned: &[VariableId]) {
        let (name, operands) = self.domain(&iteration.domain);
        let (opening, element) = (self.open_loop(assigned), self.machine.heap.new_var());
        let mut has_broken = None;
        let round = self.branch(|lowering| {
            lowering.bind(iteration.variable, element);
            has_broken = lowering.with_exit(actions);
        });
        if has_broken.is_none() {
            let specifier = self.machine.heap.build(name, &[&[element], &operands[..]].concat());
            return self.close_loop(opening, vec![specifier], round);
        }
        // No iterator can be left early, so the loop counts by hand.
        let heap = &mut self.machine.heap;
        let [index, next] = [(); 2].map(|()| heap.new_var());
        let (first, last, fetch) = match operands[..] {
            [first, last] => (first, last, heap.build("=", &[element, index])),
            _ => (1.into(), heap.build("arity", &operands), heap.build("arg", &[index, operands[0], element])),
        };
        let (is_within, successor) = (heap.build("=<", &[index, last]), heap.build("+", &[index, 1.into()]));
        let specifier = heap.build("fromto", &[first, index, next, Term::named("done")]);
        let stop = self.equation(next, Term::named("done"));
        let goal = self.conjunction(|lowering| {
            lowering.goals.extend([fetch, round.goal]);
            lowering.end_round(has_broken, stop, |lowering| lowering.emit("is", &[next, successor]));
        });
        let body = self.branch(|lowering| lowering.choose(is_within, [Branch { goal, ..round }, Branch::of(stop)]));
        self.close_loop(opening, vec![specifier], body);
    }

    pub(super) fn generator(&mut self, iteration: &Iteration, element: &Value) -> Term {
        let (name, operands) = self.domain(&iteration.domain);
        let opening = self.open_loop(&[]);
        let [source, generated, list] = [(); 3].map(|()| self.machine.heap.new_var());
        let body = self.branch(|lowering| {
            lowering.bind(iteration.variable, source);
            let value = lowering.value(element);
            lowering.emit("=", &[generated, value]);
        });
        let specifier = self.machine.heap.build(name, &[&[source], &operands[..]].concat());
        let collector = self.machine.heap.build("foreach", &[generated, list]);
        self.close_loop(opening, vec![specifier, collector], body);
        self.compute("array_list", |array| [array, list])
    }

    /// Evaluates a domain. Returns the name of its iterator, and the arguments that follow the element.
    fn domain(&mut self, domain: &Domain) -> (&'static str, Vec<Term>) {
        match domain {
            Domain::Range(first, last) => ("for", vec![self.value(first), self.value(last)]),
            Domain::Array(array) => ("foreacharg", vec![self.value(array)]),
        }
    }

    fn open_loop(&mut self, assigned: &[VariableId]) -> Opening {
        let mut opening = Opening { start: self.machine.heap.height(), carried: Vec::new() };
        for &id in assigned {
            if self.container(id).is_none() {
                let entry = self.machine.heap.new_var();
                opening.carried.push((id, self.variables[id.0], entry));
                self.set(id, entry);
            }
        }
        opening
    }

    /// Emits `Specifiers, fromto(...), param(...) do Body`.
    fn close_loop(&mut self, Opening { start, carried }: Opening, mut specifiers: Vec<Term>, mut body: Branch) {
        let mut chains = Vec::new();
        for (id, first, entry) in carried {
            let (exit, last) = (body.changes.get(&id).copied().unwrap_or(entry), self.machine.heap.new_var());
            chains.push([first, entry, exit, last]);
            self.variables[id.0] = first;
            self.assign(id, last);
        }
        let heap = &mut self.machine.heap;
        let used: Vec<Term> = chains.iter().map(|&[_, _, exit, _]| exit).chain([body.goal]).collect();
        let used = heap.list(&used);
        let mut parameters = heap.variables(used);
        parameters.retain(|variable| variable.address() < start);
        if chains.len() > MOST_CARRIED {
            let column = |index| chains.iter().map(|chain| chain[index]).collect::<Vec<Term>>();
            chains = vec![[0, 1, 2, 3].map(|index| heap.build("variables", &column(index)))];
        }
        specifiers.extend(chains.iter().map(|chain| heap.build("fromto", chain)));
        if parameters.len() > MOST_PARAMETERS {
            let all = heap.build("variables", &parameters);
            parameters = vec![self.compute("=", |bundle| [bundle, all])];
            let unpacking = self.equation(parameters[0], all);
            body.goal = self.joined(&[unpacking, body.goal]);
        }
        if !parameters.is_empty() {
            specifiers.push(self.machine.heap.build("param", &parameters));
        }
        let specifiers = self.machine.heap.conjunction(&specifiers);
        self.emit("do", &[specifiers, body.goal]);
    }
}
