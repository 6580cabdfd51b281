//! The subexpressions of a constraint that are not linear. Each gets a variable that stands for it.

use super::expressions::Compiler;
use super::operands::{Flavour, reals_left_out};
use super::propagators::roots::{self, Mirrored};
use super::propagators::{absolute, division, extremum, power, product};
use super::variable::has_domain;
use super::work::Done;
use crate::engine::Exception;
use crate::term::{Functor, Term, atoms, functors};

impl Compiler<'_, '_> {
    pub fn function(&mut self, term: Term, shape: (&str, usize), left: Term, right: Term) -> Done<Term> {
        match shape {
            ("^", 2) => {
                let (x, n) = (self.operand(left)?, self.operand(right)?);
                let z = self.result(|store, z| power::post(store, x, n, z))?;
                if n == 2.into() {
                    self.keep_only_roots(x, Mirrored::Square, z)?;
                }
                Ok(z)
            }
            ("//" | "div" | "rem" | "mod" | "/", 2) => {
                let (x, y) = (self.operand(left)?, self.divisor(right)?);
                self.result(|store, z| match shape.0 {
                    "/" => store.exclude(y, 0).and_then(|()| product::post(store, z, y, x)),
                    name => division::post(store, name, x, y, z),
                })
            }
            ("sqrt", 1) if self.is_real => Err(reals_left_out().into()),
            ("abs", 1) => {
                let x = self.operand(left)?;
                let z = self.result(|store, z| absolute::post(store, x, z))?;
                self.keep_only_roots(x, Mirrored::Absolute, z).map(|()| z)
            }
            ("sqr" | "sqrt", 1) => {
                let x = self.operand(left)?;
                self.result(|store, z| match shape.0 {
                    "sqr" => power::post(store, x, 2.into(), z),
                    _ => store.at_least(z, 0).and_then(|()| power::post(store, z, 2.into(), x)),
                })
            }
            ("min" | "max", 1 | 2) => {
                let items = if shape.1 == 1 { self.work.collection(left)? } else { vec![left, right] };
                let items = items.into_iter().map(|item| self.operand(item)).collect::<Done<Vec<Term>>>()?;
                if items.is_empty() {
                    return Err(Exception::expected("non_empty_list", Term::NIL).into());
                }
                self.result(|store, z| extremum::post(store, if shape.0 == "max" { 1 } else { -1 }, &items, z))
            }
            _ if self.is_constraint(term) => self.truth_of(term),
            _ => self.foreign(term),
        }
    }

    /// `lib(ic)` keeps only the bounds.
    pub fn keep_only_roots(&mut self, x: Term, function: Mirrored, z: Term) -> Done {
        match self.flavour {
            Flavour::Ic => Ok(()),
            Flavour::Clpfd => self.work.narrow(|store| roots::post(store, x, function, z)),
        }
    }

    /// An index that is a constrained variable is waited for.
    pub fn element(&mut self, array: Term, indices: Term) -> Done<Term> {
        let error = match self.work.machine.subscript(array, indices, self.work.module) {
            Ok(element) => return Ok(element),
            Err(error) => error,
        };
        let (indices, heap) = (self.work.machine.expect_list(indices)?, &self.work.machine.heap);
        let is_open = |&index: &Term| heap.find(index, |part| has_domain(heap, part)).is_some();
        if !indices.iter().any(is_open) {
            return Err(error.into());
        }
        let positions = indices.into_iter().map(|index| self.operand(index)).collect::<Done<Vec<Term>>>()?;
        let heap = &mut self.work.machine.heap;
        let (positions, value) = (heap.list(&positions), heap.new_var());
        let select = heap.build("subscript", &[array, positions, value]);
        Ok(self.computed(select, value, Some(positions)))
    }

    /// Another arithmetic function waits until it is ground. A predicate is called when the constraint has been posted.
    fn foreign(&mut self, function: Term) -> Done<Term> {
        let (machine, module) = (&mut *self.work.machine, self.work.module);
        let is_arithmetic = machine.database.functions.contains(&machine.expect_callable(function)?);
        if is_arithmetic && machine.heap.is_ground(function) {
            return Ok(machine.evaluate(function, module).map(|value| machine.heap.number(value))?);
        }
        let value = machine.heap.new_var();
        let compute = match machine.heap.unpack(function, functors::COLON) {
            _ if is_arithmetic => machine.heap.build("is", &[value, function]),
            Some([home, inner]) => {
                let goal = machine
                    .heap
                    .extend_callable(inner, &[value])
                    .ok_or_else(|| Exception::expected("callable", inner))?;
                machine.heap.flat(functors::COLON, &[home, goal])
            }
            None => machine.function_goal(function, value, module)?,
        };
        Ok(self.computed(compute, value, is_arithmetic.then_some(function)))
    }

    /// A variable that equals `value` after `compute`, which is called once `awaited` is ground.
    fn computed(&mut self, compute: Term, value: Term, awaited: Option<Term>) -> Term {
        let (result, heap) = (self.new_variable(), &mut self.work.machine.heap);
        let equation = heap.build("#=", &[result, value]);
        let equate = heap.build(if self.flavour == Flavour::Ic { "$ic" } else { "$clpfd" }, &[equation]);
        let both = heap.conjunction(&[compute, equate]);
        let mut goal = heap.flat(Functor::new(atoms::CALL_IN, 2), &[self.work.module.into(), both]);
        if let Some(awaited) = awaited {
            let condition = heap.build("ground", &[awaited]);
            goal = heap.build("when", &[condition, goal]);
        }
        self.work.goals.push(goal);
        result
    }
}
