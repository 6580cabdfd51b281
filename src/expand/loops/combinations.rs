//! The specifiers that are made of two others: `Outer * Inner` and `Outer >> Inner`.

use super::iterators::{Argument, Builder, Iteration};
use crate::engine::Exception;
use crate::term::{Heap, Term, functors};

impl Builder<'_> {
    /// Each time round, the inner part steps. When it ends, it starts again and the outer part steps.
    pub(super) fn product(&mut self, outer: Term, inner: Term) -> Result<(), Exception> {
        let outer = Iteration::of(self.machine, outer, self.module)?;
        let inner = Iteration::of(self.machine, inner, self.module)?;
        let mut arguments = Vec::new();
        for argument in &outer.arguments {
            arguments.push(Argument { first: self.var(), next: self.var(), ..*argument });
        }
        for argument in &inner.arguments {
            arguments.push(Argument { last: self.var(), next: self.var(), ..*argument });
        }
        let (firsts, nexts) = (column(&arguments, |it| it.first), column(&arguments, |it| it.next));
        self.iteration.arguments.extend(arguments);
        let inner_firsts = column(&inner.arguments, |it| it.first);
        let restart: Vec<Term> = inner_firsts.iter().map(|&first| self.carried(first)).collect();

        let heap = &mut self.machine.heap;
        let is_empty = has_ended(heap, &inner, &inner_firsts);
        let skip = has_ended(heap, &outer, &firsts);
        let start = equations(heap, &firsts, &column(&outer.arguments, |it| it.first));
        let entry = if_then_else(heap, is_empty, skip, start);

        let inner_nexts = column(&inner.arguments, |it| it.next);
        let is_over = has_ended(heap, &inner, &inner_nexts);
        let carry = equations(heap, &nexts, &[column(&outer.arguments, |it| it.next), restart].concat());
        let carry = heap.conjunction(&[&outer.postlude[..], &[carry]].concat());
        let stay = equations(heap, &nexts, &[column(&outer.arguments, |it| it.this), inner_nexts].concat());
        let advance = if_then_else(heap, is_over, carry, stay);

        let whole = &mut self.iteration;
        whole.before.extend([outer.before, inner.before, vec![entry]].concat());
        whole.prelude.extend([outer.prelude, inner.prelude].concat());
        whole.postlude.extend([inner.postlude, vec![advance]].concat());
        whole.locals.extend([outer.locals, inner.locals].concat());
        Ok(())
    }

    /// Two nested loops first list the values of the inner part's variables, and this loop goes through that list.
    pub(super) fn nest(&mut self, outer: Term, inner: Term) -> Result<(), Exception> {
        let locals = Iteration::of(self.machine, inner, self.module)?.locals;
        let [list, row, after_row, rest] = [self.var(), self.var(), self.var(), self.var()];
        let heap = &mut self.machine.heap;
        let locals = heap.list(&locals);
        let values = match heap.variables(locals)[..] {
            [only] => only,
            ref several => heap.build("values", several),
        };
        let cell = heap.cons(values, rest);
        let inner_loop = collecting_loop(heap, inner, [row, cell, rest, after_row], Term::TRUE);
        let outer_loop = collecting_loop(heap, outer, [list, row, after_row, Term::NIL], inner_loop);
        self.iteration.before.push(outer_loop);
        self.foreach(values, list);
        Ok(())
    }
}

fn column(arguments: &[Argument], pick: fn(&Argument) -> Term) -> Vec<Term> {
    arguments.iter().map(pick).collect()
}

/// The goal that unifies `values` with those that end the iteration.
fn has_ended(heap: &mut Heap, iteration: &Iteration, values: &[Term]) -> Term {
    let lasts = heap.build("last", &column(&iteration.arguments, |it| it.last));
    let lasts = heap.copy(lasts);
    let lasts: Vec<Term> = heap.args(lasts).collect();
    equations(heap, values, &lasts)
}

fn equations(heap: &mut Heap, lefts: &[Term], rights: &[Term]) -> Term {
    let equate = |(&left, &right)| heap.flat(functors::EQUALS, &[left, right]);
    let goals: Vec<Term> = lefts.iter().zip(rights).map(equate).collect();
    heap.conjunction(&goals)
}

pub(super) fn if_then_else(heap: &mut Heap, condition: Term, then: Term, otherwise: Term) -> Term {
    let branch = heap.flat(functors::ARROW, &[condition, then]);
    heap.flat(functors::SEMICOLON, &[branch, otherwise])
}

fn collecting_loop(heap: &mut Heap, specifiers: Term, fromto: [Term; 4], body: Term) -> Term {
    let fromto = heap.build("fromto", &fromto);
    let specifiers = heap.conjunction(&[specifiers, fromto]);
    heap.build("do", &[specifiers, body])
}
