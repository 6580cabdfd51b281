//! The general evaluator: any expression, of any depth, over all the types of number.

mod functions;
pub(super) mod quick;
mod subscript;

use rustc_hash::FxHashMap;

pub use self::functions::Function;

use self::functions::{Binary, Unary};
use super::{Exception, Formal, Machine, Step};
use crate::database::code::{Operation, REAL_FUNCTIONS, RealFunction, Relation};
use crate::database::{Module, hoist_predicates, operation_named};
use crate::error_number::ErrorNumber;
use crate::numbers::{Fault, integers, mixed, reals};
use crate::term::{Atom, Functor, Number, Term, View, atoms, functors};

/// How many steps go between two looks for a cycle or an interrupt.
const STEPS_BETWEEN_CHECKS: usize = 1 << 16;

type Table = FxHashMap<Functor, Function>;

/// The functions of each dialect, and the evaluator's stacks between uses.
pub(super) struct Functions {
    /// By the library of their dialect, the base's first.
    tables: Vec<(Module, Table)>,
    /// Those on whose values for small integers all dialects agree, which they do not for powers.
    operations: FxHashMap<Functor, Operation>,
    is: Atom,
    spare: Evaluation,
}

fn entry((name, function): (&str, Function)) -> (Functor, Function) {
    (Functor::named(name, function.arity()), function)
}

impl Default for Functions {
    fn default() -> Functions {
        let reals = REAL_FUNCTIONS.iter().map(|&(name, function)| (name, Function::Real(function)));
        let base: Table = functions::TABLE.iter().copied().chain(reals).map(entry).collect();
        let named = base.keys().filter_map(|&functor| Some((functor, operation_named(functor)?)));
        let operations = named.filter(|&(_, operation)| operation != Operation::Power).collect();
        Functions {
            tables: vec![(Module::KERNEL, base)],
            operations,
            is: Atom::new("is"),
            spare: Evaluation::default(),
        }
    }
}

impl Functions {
    pub(super) fn functors(&self) -> impl Iterator<Item = Functor> + '_ {
        self.tables[0].1.keys().copied()
    }
}

enum Task {
    Evaluate(Term),
    /// With the term that it computes.
    Unary(Unary, Term),
    Real(RealFunction, Term),
    Binary(Binary, Term),
}

/// What to do about a function that is a predicate.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Predicates {
    /// Runs it in a nested query.
    #[default]
    Call,
    /// Ends without a value.
    Stop,
}

#[derive(Default)]
struct Evaluation {
    predicates: Predicates,
    tasks: Vec<Task>,
    values: Vec<Number>,
}

impl Machine {
    /// Gives the modules whose dialect has this library these functions, besides or instead of the base's.
    pub fn define_functions(&mut self, library: Module, functions: &[(&str, Function)]) {
        let mut table = self.functions.tables[0].1.clone();
        table.extend(functions.iter().copied().map(entry));
        self.functions.tables.push((library, table));
    }

    /// Has the base's division of integers, and their negative powers, give rationals; or floats again.
    pub fn prefer_rationals(&mut self, is_on: bool) {
        let [divide, power]: [Binary; 2] =
            if is_on { [mixed::divide_exactly, mixed::power_exactly] } else { [mixed::divide, reals::power] };
        let changed = [("/", divide), ("^", power), ("**", power)];
        self.functions.tables[0].1.extend(changed.map(|(name, function)| entry((name, Function::Binary(function)))));
        self.heap.prefers_rationals = is_on;
    }

    fn table_of(&self, module: Module) -> usize {
        let library = self.database.scope(module).dialect.library;
        self.functions.tables.iter().position(|&(owner, _)| owner == library).unwrap_or(0)
    }

    /// The value of an arithmetic expression, whose other functors name predicates of `module`.
    pub fn evaluate(&mut self, expression: Term, module: Module) -> Result<Number, Exception> {
        self.try_evaluate(expression, module, Predicates::Call).map(|value| value.unwrap_or(Number::Int(0)))
    }

    fn try_evaluate(
        &mut self,
        term: Term,
        module: Module,
        predicates: Predicates,
    ) -> Result<Option<Number>, Exception> {
        let small = quick::of_term(&self.heap, &self.functions.operations, term, 0).map(Number::Int);
        if let Some(number) = small.or_else(|| self.heap.as_number(term)) {
            return Ok(Some(number));
        }
        let mut evaluation = Evaluation { predicates, ..std::mem::take(&mut self.functions.spare) };
        self.run_tasks(&mut evaluation, term, module)?;
        let value = evaluation.values.pop();
        self.functions.spare = evaluation;
        Ok(value)
    }

    /// `is/2`, or one of the six comparisons.
    pub fn arithmetic_goal(&mut self, functor: Functor, sides: [Term; 2], module: Module) -> Result<Step, Exception> {
        if let Some(has_succeeded) = self.try_arithmetic(functor, sides, module, Predicates::Stop)? {
            return Ok(has_succeeded.into());
        }
        let goals = self.calls_before(functor, sides, module)?;
        if goals.is_empty() {
            return Ok((self.try_arithmetic(functor, sides, module, Predicates::Call)? == Some(true)).into());
        }
        Ok(Step::Call(self.heap.conjunction(&goals), module))
    }

    fn try_arithmetic(
        &mut self,
        functor: Functor,
        [left, right]: [Term; 2],
        module: Module,
        predicates: Predicates,
    ) -> Result<Option<bool>, Exception> {
        if functor.name() == self.functions.is {
            let value = match self.heap.unpack(right, functors::SUBSCRIPT) {
                // As in ECLiPSe, `X is A[I]` gives the element as it is, number or not.
                Some([array, indices]) => Some(self.subscript(array, indices, module)?),
                None => self.try_evaluate(right, module, predicates)?.map(|value| self.heap.number(value)),
            };
            return Ok(value.map(|value| self.heap.unify(left, value)));
        }
        let Some(left) = self.try_evaluate(left, module, predicates)? else { return Ok(None) };
        let Some(right) = self.try_evaluate(right, module, predicates)? else { return Ok(None) };
        let (order, name) = (left.compare(&right), functor.name().name());
        Ok(Some(order.zip(Relation::named(name)).map_or(name == "=\\=", |(order, relation)| relation.admits(order))))
    }

    /// `X is f(A) + 1` as `( f(A, R) -> true ), X is R + 1`. Empty if the predicates are all inside collections.
    fn calls_before(&mut self, functor: Functor, mut sides: [Term; 2], module: Module) -> Result<Vec<Term>, Exception> {
        let (is_evaluation, table) = (functor.name() == self.functions.is, self.table_of(module));
        let mut calls = Vec::new();
        for side in &mut sides[usize::from(is_evaluation)..] {
            self.check_expression(*side)?;
            let is_function = |functor| self.functions.tables[table].1.contains_key(&functor);
            *side = hoist_predicates(&mut self.heap, *side, &is_function, &mut calls);
        }
        let mut goals = Vec::new();
        for [function, result] in calls {
            let goal = self.function_goal(function, result, module)?;
            goals.push(self.heap.flat(functors::ARROW, &[goal, Term::TRUE]));
        }
        // As in ECLiPSe, a predicate that is the whole expression may give any term.
        let rest = if is_evaluation && sides[1].is_var() { functors::EQUALS } else { functor };
        let rest = (!goals.is_empty()).then(|| self.heap.flat(rest, &sides));
        Ok(goals.into_iter().chain(rest).collect())
    }

    fn run_tasks(&mut self, evaluation: &mut Evaluation, expression: Term, module: Module) -> Result<(), Exception> {
        let table = self.table_of(module);
        evaluation.tasks.push(Task::Evaluate(expression));
        let mut steps = 0;
        while let Some(task) = evaluation.tasks.pop() {
            steps += 1;
            if steps % STEPS_BETWEEN_CHECKS == 0 {
                self.check_interrupt()?;
                if steps == STEPS_BETWEEN_CHECKS {
                    self.check_expression(expression)?;
                }
            }
            let (result, term) = match task {
                Task::Evaluate(term) => {
                    match self.heap.deref(term).as_int() {
                        Some(value) => evaluation.values.push(Number::Int(value)),
                        None => self.schedule(evaluation, self.heap.deref(term), module, table)?,
                    }
                    continue;
                }
                Task::Unary(function, term) => (function(evaluation.pop()), term),
                Task::Real(function, term) => (reals::on_float(evaluation.pop(), function), term),
                Task::Binary(function, term) => {
                    let right = evaluation.pop();
                    (function(evaluation.pop(), right), term)
                }
            };
            evaluation.values.push(result.or_else(|fault| self.recover(fault, term, module))?);
        }
        Ok(())
    }

    fn schedule(
        &mut self,
        evaluation: &mut Evaluation,
        term: Term,
        module: Module,
        table: usize,
    ) -> Result<(), Exception> {
        let Some(functor) = self.heap.callable_functor(term) else {
            let not_a_number = || {
                if term.is_var() {
                    Exception::instantiation()
                } else {
                    Exception::expected("number", term).numbered(ErrorNumber::NUMBER_EXPECTED)
                }
            };
            evaluation
                .values
                .push(self.heap.as_number(term).or_else(|| self.code_of(term, module)).ok_or_else(not_a_number)?);
            return Ok(());
        };
        let argument = |index| Task::Evaluate(self.heap.read(self.heap.arguments(term), index));
        match self.functions.tables[table].1.get(&functor).copied() {
            Some(Function::Constant(function)) => evaluation.values.push(function()),
            Some(Function::Unary(function)) => evaluation.tasks.extend([Task::Unary(function, term), argument(0)]),
            Some(Function::Real(function)) => evaluation.tasks.extend([Task::Real(function, term), argument(0)]),
            Some(Function::Binary(function)) => {
                evaluation.tasks.extend([Task::Binary(function, term), argument(1), argument(0)])
            }
            Some(Function::Special(_, function)) => evaluation.values.push(function(self, term, module)?),
            Some(Function::Eval) => evaluation.tasks.push(argument(0)),
            Some(Function::Subscript) => {
                evaluation.tasks.push(Task::Evaluate(self.subscript(
                    self.heap.arg(term, 0),
                    self.heap.arg(term, 1),
                    module,
                )?));
            }
            Some(Function::Fold(function, identity)) => {
                let items = self.collection_items(self.heap.arg(term, 0), module)?;
                let mut items = identity.map(Term::from).into_iter().chain(items);
                let first = items.next().ok_or_else(|| Exception::expected("non_empty_list", Term::NIL))?;
                evaluation
                    .tasks
                    .extend(items.rev().flat_map(|item| [Task::Binary(function, term), Task::Evaluate(item)]));
                evaluation.tasks.push(Task::Evaluate(first));
            }
            None if evaluation.predicates == Predicates::Stop => *evaluation = Evaluation::default(),
            None => {
                let result = self.heap.new_var();
                let goal = self.function_goal(term, result, module)?;
                evaluation.values.push(self.result_of(goal, module, result)?);
            }
        }
        Ok(())
    }

    fn code_of(&self, string: Term, module: Module) -> Option<Number> {
        let letter: char = self.heap.as_string(string)?.parse().ok()?;
        self.database.rules(module).evaluates_characters.then_some(Number::Int(letter as i64))
    }

    /// The number that a goal binds `result` to.
    fn result_of(&mut self, goal: Term, module: Module, result: Term) -> Result<Number, Exception> {
        if !self.solve_once(goal, module)? {
            return Err(Exception::Failure);
        }
        self.expect_number(result).map_err(|error| error.numbered(ErrorNumber::NUMBER_EXPECTED))
    }

    fn check_expression(&self, expression: Term) -> Result<(), Exception> {
        match self.heap.tree_size(expression) {
            None => Err(Exception::from(Formal::Type("evaluable", expression)).note("the expression is cyclic")),
            Some(size) if size > self.memory_limit() => {
                Err(Exception::resource("memory", "the expression shares its subterms too often to be evaluated"))
            }
            Some(_) => Ok(()),
        }
    }

    /// As in ECLiPSe, an event handler gets the operation as a goal, `//(1, 0, Result)`, and may supply its result.
    #[cold]
    fn recover(&mut self, fault: Fault, operation: Term, module: Module) -> Result<Number, Exception> {
        let (error, result) = (self.fault_error(fault), self.heap.new_var());
        let culprit = self.heap.extend_callable(operation, &[result]).unwrap_or(operation);
        let Exception::Error(details) = &error else { return Err(error) };
        let Some((goal, home)) = self.handler_goal(details.number, culprit, module) else { return Err(error) };
        self.result_of(goal, home, result)
            .map_err(|other| if let Exception::Error(_) = other { Exception::Failure } else { other })
    }

    /// The goal that computes a function which is a predicate with a result argument.
    pub fn function_goal(&mut self, function: Term, result: Term, module: Module) -> Result<Term, Exception> {
        let functor = self.expect_callable(function)?;
        let predicate = self.database.procedure_id(module, functor.extended(1));
        let may_be_predicate = self.database.rules(module).calls_predicates_as_functions && functor != functors::CONS;
        let is_defined = may_be_predicate && self.find_target(predicate)?.is_some();
        self.heap.extend_callable(function, &[result]).filter(|_| is_defined).ok_or_else(|| {
            let known =
                self.functions.tables[self.table_of(module)].1.keys().filter(|known| known.arity() == functor.arity());
            // A word is no slip for a name as short as `ln`.
            let is_likely = |name: &&str| name.len() > 2 || functor.name().name().len() <= 2;
            let names: Vec<&str> = known.map(|known| known.name().name()).filter(is_likely).collect();
            Exception::expected("evaluable", self.heap.indicator(functor))
                .numbered(ErrorNumber::UNDEFINED_EXPRESSION)
                .did_you_mean(functor.name().name(), names)
        })
    }

    /// The elements of a list, an array or a slice of one; or the products of two such.
    fn collection_items(&mut self, collection: Term, module: Module) -> Result<Vec<Term>, Exception> {
        if let Some([left, right]) = self.heap.parts(collection, "*") {
            let factors = self.flat_items(left, module)?.into_iter().zip(self.flat_items(right, module)?);
            return Ok(factors.map(|(left, right)| self.heap.build("*", &[left, right])).collect());
        }
        self.flat_items(collection, module)
    }

    fn flat_items(&mut self, mut collection: Term, module: Module) -> Result<Vec<Term>, Exception> {
        if let Some([array, indices]) = self.heap.unpack(collection, functors::SUBSCRIPT) {
            collection = self.subscript(array, indices, module)?;
        }
        match self.heap.view(collection) {
            View::Compound(functor) if functor.name() == atoms::NIL => Ok(self.heap.args(collection).collect()),
            _ => self.expect_list(collection),
        }
    }

    fn fault_error(&mut self, fault: Fault) -> Exception {
        match fault {
            Fault::Type(kind, number) => Exception::expected(kind, self.heap.number(number)),
            Fault::ZeroDivisor => Formal::Evaluation("zero_divisor").into(),
            Fault::Undefined => Formal::Evaluation("undefined").into(),
            Fault::Overflow => Formal::Evaluation("float_overflow").into(),
            Fault::TooLarge => {
                Exception::resource("memory", format!("an integer has at most {} bits", integers::MOST_BITS))
            }
        }
    }
}

impl Evaluation {
    /// Each task pushes one value, so there is always one for the task that takes it.
    fn pop(&mut self) -> Number {
        self.values.pop().unwrap_or(Number::Int(0))
    }
}
