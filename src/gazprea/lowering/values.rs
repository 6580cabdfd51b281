//! Expressions. Each emits the goals that compute it, and returns a term.

use super::Lowering;
use crate::diagnostic::Span;
use crate::gazprea::program::Value;
use crate::gazprea::routines::RoutineId;
use crate::gazprea::runtime::{Descriptions, Support};
use crate::gazprea::spelling::{operand_name, operand_names};
use crate::term::{Number, Term};

impl Lowering<'_> {
    pub(super) fn value(&mut self, value: &Value) -> Term {
        match value {
            Value::Atom(atom) => (*atom).into(),
            Value::Integer(integer) => (*integer).into(),
            Value::Real(real) => self.machine.heap.float(*real),
            Value::String(text) => self.machine.heap.string(text),
            Value::Type(ty) => self.machine.state::<Descriptions>().describe(ty).into(),
            Value::Variable(id) => self.read(*id),
            Value::Cell(id) => self.variables[id.0],
            Value::Saved(name) => {
                let value = self.machine.heap.new_var();
                self.emit_in_module("getval", &[(*name).into(), value]);
                value
            }
            Value::Compound(name, parts) => {
                let parts = self.values(parts);
                self.machine.heap.callable(*name, &parts)
            }
            Value::Field(container, position, _) => {
                let container = self.value(container);
                self.argument(*position, container)
            }
            Value::Arithmetic(..) => {
                let exact = self.arithmetic(value);
                self.wrapped(exact)
            }
            Value::Division(operator, operands, span) => self.division(operator, operands, *span),
            Value::Comparison(..) | Value::Connective(..) => {
                let (test, truth) = (self.test(value), self.machine.heap.new_var());
                let [yes, no] = [true, false].map(|outcome| self.equation(truth, outcome));
                self.emit_if(test, yes, no);
                truth
            }
            Value::Support(support, operands, span) => {
                let (mut args, result) = (self.values(operands), self.machine.heap.new_var());
                args.extend([result, self.site_with(*span, operand_names(&self.unit.program, *support, operands))]);
                self.emit(support.predicate(), &args);
                result
            }
            Value::Call(routine, arguments, span) => self.call(*routine, arguments, *span),
            Value::After(actions, value) => {
                self.sequence(actions);
                self.value(value)
            }
            Value::Generator(iteration, element) => self.generator(iteration, element),
        }
    }

    fn values(&mut self, values: &[Value]) -> Vec<Term> {
        values.iter().map(|value| self.value(value)).collect()
    }

    fn call(&mut self, routine: RoutineId, arguments: &[Value], span: Option<Span>) -> Term {
        let (args, result) = (self.values(arguments), self.machine.heap.new_var());
        let call = self.invocation(routine, args, result);
        match span.map(|span| self.site(span)) {
            Some(site) => {
                self.emit("$gaz_enter", &[site]);
                self.goals.extend([call, Term::named("$gaz_leave")]);
            }
            None => self.goals.push(call),
        }
        result
    }

    pub(super) fn argument(&mut self, position: usize, compound: Term) -> Term {
        self.compute("arg", |argument| [position.into(), compound, argument])
    }

    /// Wrapping a sum or a product once gives what wrapping each step would.
    fn arithmetic(&mut self, value: &Value) -> Term {
        let Value::Arithmetic(operator, operands) = value else { return self.value(value) };
        let operands: Vec<Term> = operands.iter().map(|operand| self.arithmetic(operand)).collect();
        self.machine.heap.build(operator, &operands)
    }

    /// Keeps the low 32 bits, with a sign. It is plain arithmetic, which the solver does without calling a built-in.
    fn wrapped(&mut self, exact: Term) -> Term {
        let (half, whole, heap) = (1_i64 << 31, 1_i64 << 32, &mut self.machine.heap);
        let step = |value, (operator, constant)| {
            let constant = heap.number(Number::Int(constant));
            heap.build(operator, &[value, constant])
        };
        let expression = [("+", half), ("mod", whole), ("-", half)].into_iter().fold(exact, step);
        self.compute("is", |result| [result, expression])
    }

    /// With a positive divisor it neither fails nor wraps, and is Prolog's own.
    fn division(&mut self, operator: &str, operands: &[Value; 2], span: Span) -> Term {
        let [dividend, divisor] = operands.each_ref().map(|operand| self.value(operand));
        let heap = &mut self.machine.heap;
        let (result, expression) =
            (heap.new_var(), heap.build(if operator == "/" { "//" } else { "rem" }, &[dividend, divisor]));
        let plain = heap.build("is", &[result, expression]);
        if divisor.as_int().is_some_and(|divisor| divisor > 0) {
            self.goals.push(plain);
            return result;
        }
        let is_positive = heap.build(">", &[divisor, 0.into()]);
        let [left, right] = operands.each_ref().map(|operand| operand_name(&self.unit.program, operand));
        let args = [Term::named(operator), dividend, divisor, result, self.site_with(span, vec![None, left, right])];
        let general = self.machine.heap.build(Support::Operate.predicate(), &args);
        self.emit_if(is_positive, plain, general);
        result
    }

    /// A goal that succeeds if the boolean is true, and binds nothing.
    pub(super) fn test(&mut self, value: &Value) -> Term {
        let (name, args) = match value {
            Value::Comparison(relation, operands) => (*relation, self.values(operands)),
            Value::Connective(connective, operands) => {
                (*connective, operands.iter().map(|operand| self.test(operand)).collect())
            }
            _ => ("==", vec![self.value(value), Term::TRUE]),
        };
        self.machine.heap.build(name, &args)
    }
}
