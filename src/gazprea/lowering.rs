//! A checked program becomes one Prolog goal, and each of its routines one clause.
//!
//! `loop k in 1..4 { p.x = p.x + k; }` is, in outline,
//! `( for(K, 1, 4), param(P) do arg(1, P, X), Sum is X + K, setarg(1, P, Sum) )`.
//!
//! Nothing leaves a choice point, so `setarg/3` trails nothing and a loop runs in bounded memory. `break`, `continue`
//! and `return` bind an *exit*, a variable that guards whatever they skip; a routine's exit is its result. Its clause
//! has the head `name(Parameter..., Globals, Result)`.

use std::rc::Rc;

use super::program::{Action, Definition, Domain, Home, Iteration, Program, Value, VariableId};
use super::routines::{RoutineId, Routines};
use super::runtime::{Descriptions, Site, Trace};
use super::spelling::operand_names;
use super::world::declaration_of;
use crate::database::{MAX_ARITY, Module};
use crate::diagnostic::{Source, Span};
use crate::engine::Machine;
use crate::term::{Atom, Term};

struct Exit {
    variable: Term,
    /// How many jumps to it have been lowered.
    jumps: usize,
}

/// A checked text, and where it belongs.
pub struct Unit {
    pub program: Program,
    pub routines: Routines,
    pub source: Rc<Source>,
    pub module: Module,
}

impl Unit {
    pub fn predicate(&self, id: RoutineId) -> Atom {
        self.routines.predicate(self.module, id)
    }
}

pub fn fits_a_predicate(parameters: usize) -> bool {
    parameters + 2 <= MAX_ARITY
}

pub struct Lowering<'a> {
    machine: &'a mut Machine,
    unit: &'a Unit,
    /// The name of the routine in hand.
    routine: Option<Atom>,
    /// The goals of the conjunction in hand.
    goals: Vec<Term>,
    /// For each variable, its value or its cell.
    variables: Vec<Term>,
    /// The term that has a slot for each shared variable.
    globals: Term,
    /// Of the routine and of the enclosing loops, the innermost last.
    exits: Vec<Exit>,
    /// The Prolog variables that stand for Gazprea's, with the names of those.
    pub names: Vec<(Term, &'static str)>,
}

impl<'a> Lowering<'a> {
    pub fn new(machine: &'a mut Machine, unit: &'a Unit) -> Lowering<'a> {
        let (variables, globals) = (vec![Term::NIL; unit.program.variables.len()], Term::NIL);
        Lowering {
            machine,
            unit,
            routine: None,
            goals: Vec::new(),
            variables,
            globals,
            exits: Vec::new(),
            names: Vec::new(),
        }
    }

    /// What the top level of the text does.
    pub fn goal(&mut self) -> Term {
        let Unit { program, routines, .. } = self.unit;
        (self.routine, self.globals) = (None, Term::NIL);
        self.conjunction(|lowering| {
            if program.variables.iter().any(|variable| matches!(variable.home, Home::Shared(_))) {
                lowering.globals = lowering.named_variable("globals");
                lowering.emit("functor", &[lowering.globals, Term::named("globals"), routines.slot_count().into()]);
            }
            lowering.sequence(&program.actions);
        })
    }

    pub fn clause(&mut self, definition: &Definition) -> Term {
        let signature = self.unit.routines.signature(definition.routine);
        let mut args = Vec::new();
        for parameter in &definition.parameters {
            let name = self.unit.program.variables[parameter.0].name;
            self.variables[parameter.0] = self.named_variable(name.map_or("parameter", Atom::name));
            args.push(self.variables[parameter.0]);
        }
        let result = self.named_variable("result");
        (self.routine, self.globals) = (Some(signature.name), self.named_variable("globals"));
        let head = self.invocation(definition.routine, args, result);
        self.exits.push(Exit { variable: result, jumps: 0 });
        let body = self.conjunction(|lowering| lowering.sequence(&definition.actions));
        self.exits.pop();
        self.machine.heap.build(":-", &[head, body])
    }

    /// A routine's head, or a call of it. Arguments too many for a predicate go in one term.
    fn invocation(&mut self, routine: RoutineId, mut args: Vec<Term>, result: Term) -> Term {
        if !fits_a_predicate(args.len()) {
            args = vec![self.machine.heap.build("arguments", &args)];
        }
        args.extend([self.globals, result]);
        self.machine.heap.compound(self.unit.predicate(routine), &args)
    }

    fn named_variable(&mut self, name: &'static str) -> Term {
        let variable = self.machine.heap.new_var();
        self.names.push((variable, name));
        variable
    }

    /// The number by which the run-time support knows a place in the text.
    pub fn site(&mut self, span: Span) -> Term {
        self.site_with(span, Vec::new())
    }

    fn site_with(&mut self, span: Span, operands: Vec<Option<String>>) -> Term {
        let sites = &mut self.machine.state::<Trace>().sites;
        sites.push(Site { source: Rc::clone(&self.unit.source), span, routine: self.routine, operands });
        (sites.len() - 1).into()
    }
}

/// Goals.
impl Lowering<'_> {
    fn emit(&mut self, name: &str, args: &[Term]) {
        self.goals.push(self.machine.heap.build(name, args));
    }

    fn emit_in_module(&mut self, name: &str, args: &[Term]) {
        let goal = self.machine.heap.build(name, args);
        self.emit("@", &[goal, self.unit.module.into()]);
    }

    /// Emits the goal that `args` makes for a new variable, and returns that.
    fn compute<const ARITY: usize>(&mut self, name: &str, args: impl FnOnce(Term) -> [Term; ARITY]) -> Term {
        let result = self.machine.heap.new_var();
        self.emit(name, &args(result));
        result
    }

    /// The goals that `work` emits, as one.
    fn conjunction(&mut self, work: impl FnOnce(&mut Self)) -> Term {
        let outer = std::mem::take(&mut self.goals);
        work(self);
        let goals = std::mem::replace(&mut self.goals, outer);
        self.machine.heap.conjunction(&goals)
    }

    fn emit_if(&mut self, test: Term, then: Term, otherwise: Term) {
        let commitment = self.machine.heap.build("->", &[test, then]);
        self.emit(";", &[commitment, otherwise]);
    }

    /// `Specifiers, param(...) do Body`. Its parameters are the variables that are older than `start`, a heap height.
    fn emit_loop(&mut self, start: usize, mut specifiers: Vec<Term>, mut body: Term) {
        let mut parameters = self.machine.heap.variables(body);
        parameters.retain(|variable| variable.address() < start);
        if parameters.len() > MAX_ARITY / 2 {
            let all = self.machine.heap.build("variables", &parameters);
            parameters = vec![self.compute("=", |bundle| [bundle, all])];
            let unpacking = self.machine.heap.build("=", &[parameters[0], all]);
            body = self.machine.heap.conjunction(&[unpacking, body]);
        }
        if !parameters.is_empty() {
            specifiers.push(self.machine.heap.build("param", &parameters));
        }
        let specifiers = self.machine.heap.conjunction(&specifiers);
        self.emit("do", &[specifiers, body]);
    }
}

/// Statements.
impl Lowering<'_> {
    /// After each action that may jump, those up to the next such one share a guard.
    fn sequence(&mut self, actions: &[Action]) {
        let mut rest = self.until_jump(actions);
        while let Some(exit) = self.exits.last().filter(|_| !rest.is_empty()) {
            let is_open = self.machine.heap.build("var", &[exit.variable]);
            let goal = self.conjunction(|lowering| rest = lowering.until_jump(rest));
            self.emit_if(is_open, goal, Term::TRUE);
        }
    }

    /// Lowers actions until one has a jump, and returns those that are left.
    fn until_jump<'all>(&mut self, actions: &'all [Action]) -> &'all [Action] {
        let (before, mut actions) = (self.jumps(), actions.iter());
        while self.jumps() == before
            && let Some(action) = actions.next()
        {
            self.action(action);
        }
        actions.as_slice()
    }

    fn jumps(&self) -> usize {
        self.exits.last().map_or(0, |exit| exit.jumps)
    }

    fn action(&mut self, action: &Action) {
        match action {
            Action::Bind(id, value) => {
                let value = self.value(value);
                self.bind(*id, value);
            }
            Action::Assign(id, value) => match (self.value(value), self.container(*id)) {
                (value, Some((container, position))) => self.emit("setarg", &[position.into(), container, value]),
                (value, None) => self.bind(*id, value),
            },
            Action::SetField { record, position, value } => {
                let [value, record] = [value, record].map(|part| self.value(part));
                self.emit("setarg", &[(*position).into(), record, value]);
            }
            Action::Write(text) => {
                let text = self.value(text);
                self.emit("write", &[text]);
            }
            Action::Discard(value) => _ = self.value(value),
            Action::If(condition, then, otherwise) => {
                let test = self.test(condition);
                let [then, otherwise] =
                    [then, otherwise].map(|branch| self.conjunction(|lowering| lowering.sequence(branch)));
                self.emit_if(test, then, otherwise);
            }
            Action::Repeat(body, condition) => self.repeat(body, condition.as_ref()),
            Action::For(iteration, body) => self.iterate(iteration, body),
            Action::Break => self.jump(self.exits.len() - 1, Term::named("break")),
            Action::Continue => self.jump(self.exits.len() - 1, Term::named("continue")),
            Action::Return(result) => {
                let result = self.value(result);
                self.jump(0, result);
                (1..self.exits.len()).for_each(|level| self.jump(level, Term::named("break")));
            }
            Action::Declare(declared) => {
                let declaration = declaration_of(&mut self.machine.heap, declared);
                self.emit_in_module("local", &[declaration]);
            }
            Action::Save(name, value) => {
                let value = self.value(value);
                self.emit_in_module("setval", &[(*name).into(), value]);
            }
        }
    }

    /// The term and the argument that hold a variable's value, unless that is in a Prolog variable.
    fn container(&self, id: VariableId) -> Option<(Term, usize)> {
        match self.unit.program.variables[id.0].home {
            Home::Direct => None,
            Home::Cell => Some((self.variables[id.0], 1)),
            Home::Shared(slot) => Some((self.globals, slot.0)),
        }
    }

    fn bind(&mut self, id: VariableId, value: Term) {
        let variable = &self.unit.program.variables[id.0];
        self.variables[id.0] = match variable.home {
            Home::Direct => value,
            Home::Cell => self.compute("$gaz_cell", |cell| [value, cell]),
            Home::Shared(slot) => return self.emit("setarg", &[slot.0.into(), self.globals, value]),
        };
        self.names.extend(variable.name.map(|name| (self.variables[id.0], name.name())));
    }

    /// Binds the exit at this level.
    fn jump(&mut self, level: usize, value: Term) {
        self.exits[level].jumps += 1;
        self.emit("=", &[self.exits[level].variable, value]);
    }

    /// Lowers a body that may be jumped out of, and returns the test for a `break` if it has any jump.
    fn with_exit(&mut self, body: &[Action]) -> Option<Term> {
        let variable = self.named_variable("exit");
        self.exits.push(Exit { variable, jumps: 0 });
        self.sequence(body);
        self.exits
            .pop()
            .filter(|exit| exit.jumps > 0)
            .map(|_| self.machine.heap.build("==", &[variable, Term::named("break")]))
    }

    /// Ends a round of a `fromto/4` loop: `next` is `done` after a `break`, and else what `advance` makes it.
    fn end_round(&mut self, has_broken: Option<Term>, next: Term, advance: impl FnOnce(&mut Self)) {
        let Some(has_broken) = has_broken else { return advance(self) };
        let (stop, advance) = (self.machine.heap.build("=", &[next, Term::named("done")]), self.conjunction(advance));
        self.emit_if(has_broken, stop, advance);
    }

    fn repeat(&mut self, body: &[Action], condition: Option<&Value>) {
        let start = self.machine.heap.height();
        let [state, next] = [(); 2].map(|()| self.machine.heap.new_var());
        let [again, stop] = ["again", "done"].map(|word| self.machine.heap.build("=", &[next, Term::named(word)]));
        let body = self.conjunction(|lowering| {
            let has_broken = lowering.with_exit(body);
            lowering.end_round(has_broken, next, |lowering| match condition {
                Some(condition) => {
                    let test = lowering.test(condition);
                    lowering.emit_if(test, again, stop);
                }
                None => lowering.goals.push(again),
            });
        });
        let specifier = self.machine.heap.build("fromto", &[Term::named("again"), state, next, Term::named("done")]);
        self.emit_loop(start, vec![specifier], body);
    }

    /// Evaluates a domain. Returns the height at which its loop starts, the specifier and the element.
    fn open_domain(&mut self, domain: &Domain) -> (usize, Term, Term) {
        let (name, mut args) = match domain {
            Domain::Range(first, last) => ("for", vec![self.value(first), self.value(last)]),
            Domain::Array(array) => ("foreacharg", vec![self.value(array)]),
        };
        let (start, element) = (self.machine.heap.height(), self.machine.heap.new_var());
        args.insert(0, element);
        (start, self.machine.heap.build(name, &args), element)
    }

    fn iterate(&mut self, iteration: &Iteration, actions: &[Action]) {
        let (start, specifier, element) = self.open_domain(&iteration.domain);
        let mut has_broken = None;
        let body = self.conjunction(|lowering| {
            lowering.bind(iteration.variable, element);
            has_broken = lowering.with_exit(actions);
        });
        if has_broken.is_none() {
            return self.emit_loop(start, vec![specifier], body);
        }
        // No iterator can be left early, so the loop counts by hand.
        let [index, next] = [(); 2].map(|()| self.machine.heap.new_var());
        let (first, last, fetch) = match self.machine.heap.parts(specifier, "for") {
            Some([_, first, last]) => (first, last, self.machine.heap.build("=", &[element, index])),
            None => {
                let array = self.machine.heap.arg(specifier, 1);
                (
                    1.into(),
                    self.machine.heap.build("arity", &[array]),
                    self.machine.heap.build("arg", &[index, array, element]),
                )
            }
        };
        let round = self.conjunction(|lowering| {
            lowering.goals.extend([fetch, body]);
            let successor = lowering.machine.heap.build("+", &[index, 1.into()]);
            lowering.end_round(has_broken, next, |lowering| lowering.emit("is", &[next, successor]));
        });
        let (is_within, stop) =
            (self.machine.heap.build("=<", &[index, last]), self.machine.heap.build("=", &[next, Term::named("done")]));
        let body = self.conjunction(|lowering| lowering.emit_if(is_within, round, stop));
        let specifier = self.machine.heap.build("fromto", &[first, index, next, Term::named("done")]);
        self.emit_loop(start, vec![specifier], body);
    }
}

/// Expressions. Each emits the goals that compute it, and returns a term.
impl Lowering<'_> {
    fn value(&mut self, value: &Value) -> Term {
        match value {
            Value::Atom(atom) => (*atom).into(),
            Value::Integer(integer) => (*integer).into(),
            Value::Real(real) => self.machine.heap.float(*real),
            Value::String(text) => self.machine.heap.string(text),
            Value::Type(ty) => self.machine.state::<Descriptions>().describe(ty).into(),
            Value::Variable(id) => match self.container(*id) {
                Some((container, position)) => self.argument(position, container),
                None => self.variables[id.0],
            },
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
                let expression = self.arithmetic(value);
                let exact = self.compute("is", |exact| [exact, expression]);
                self.compute("$gaz_wrap", |wrapped| [exact, wrapped])
            }
            Value::Comparison(..) | Value::Connective(..) => {
                let (test, truth) = (self.test(value), self.machine.heap.new_var());
                let [yes, no] = [true, false].map(|outcome| self.machine.heap.build("=", &[truth, outcome.into()]));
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

    fn argument(&mut self, position: usize, compound: Term) -> Term {
        self.compute("arg", |argument| [position.into(), compound, argument])
    }

    /// Wrapping a sum or a product once gives what wrapping each step would.
    fn arithmetic(&mut self, value: &Value) -> Term {
        let Value::Arithmetic(operator, operands) = value else { return self.value(value) };
        let operands: Vec<Term> = operands.iter().map(|operand| self.arithmetic(operand)).collect();
        self.machine.heap.build(operator, &operands)
    }

    /// A goal that succeeds if the boolean is true, and binds nothing.
    fn test(&mut self, value: &Value) -> Term {
        let (name, args) = match value {
            Value::Comparison(relation, operands) => (*relation, self.values(operands)),
            Value::Connective(connective, operands) => {
                (*connective, operands.iter().map(|operand| self.test(operand)).collect())
            }
            _ => ("==", vec![self.value(value), Term::TRUE]),
        };
        self.machine.heap.build(name, &args)
    }

    fn generator(&mut self, iteration: &Iteration, element: &Value) -> Term {
        let (start, specifier, source) = self.open_domain(&iteration.domain);
        let [generated, list] = [(); 2].map(|()| self.machine.heap.new_var());
        let body = self.conjunction(|lowering| {
            lowering.bind(iteration.variable, source);
            let value = lowering.value(element);
            lowering.emit("=", &[generated, value]);
        });
        let collector = self.machine.heap.build("foreach", &[generated, list]);
        self.emit_loop(start, vec![specifier, collector], body);
        self.compute("array_list", |array| [array, list])
    }
}
