//! A checked program becomes one Prolog goal.
//!
//! `loop k in 1..4 { p.x = p.x + k; }` is, in outline,
//! `( for(K, 1, 4), param(P) do arg(1, P, X), Sum is X + K, setarg(1, P, Sum) )`.
//!
//! The goal leaves no choice point, so `setarg/3` trails nothing and a loop runs in bounded memory. A variable is
//! a Prolog variable, a new one after each assignment; one that changes under a branch or a loop is a cell `var(X)`.
//! `break`, `continue` and `return` bind an *exit*, a variable that guards whatever they skip.

use super::program::{Action, Domain, Iteration, Program, Value, VariableId};
use super::world::declaration_of;
use crate::database::{MAX_ARITY, Module};
use crate::term::{Heap, Term};

pub struct Lowered {
    pub goal: Term,
    /// The Prolog variables that stand for Gazprea's, with the names of those.
    pub names: Vec<(Term, &'static str)>,
}

struct Exit {
    variable: Term,
    /// How many jumps to it have been lowered.
    jumps: usize,
}

struct Lowering<'a> {
    heap: &'a mut Heap,
    program: &'a Program,
    module: Module,
    /// The goals of the conjunction in hand.
    goals: Vec<Term>,
    /// For each variable, its value or its cell.
    variables: Vec<Term>,
    /// Of `main` and of the enclosing loops, the innermost last.
    exits: Vec<Exit>,
    names: Vec<(Term, &'static str)>,
}

/// The goal ends by giving `module` the program's structs and variables, so an error leaves the module as it was.
pub fn lower(heap: &mut Heap, program: &Program, module: Module) -> Lowered {
    let variables = vec![Term::NIL; program.variables.len()];
    let mut lowering =
        Lowering { heap, program, module, goals: Vec::new(), variables, exits: Vec::new(), names: Vec::new() };
    let goal = lowering.conjunction(|lowering| {
        lowering.sequence(&program.actions);
        for declared in &program.new_structs {
            let declaration = declaration_of(lowering.heap, declared);
            lowering.emit_in_module("local", &[declaration]);
        }
        for &id in &program.saved {
            let value = lowering.value(&Value::Variable(id));
            lowering.emit_in_module("setval", &[program.variables[id.0].name.into(), value]);
        }
    });
    Lowered { goal, names: lowering.names }
}

/// Goals.
impl Lowering<'_> {
    fn emit(&mut self, name: &str, args: &[Term]) {
        self.goals.push(self.heap.build(name, args));
    }

    fn emit_in_module(&mut self, name: &str, args: &[Term]) {
        let goal = self.heap.build(name, args);
        self.emit("@", &[goal, self.module.into()]);
    }

    /// Emits the goal that `args` makes for a new variable, and returns that.
    fn compute<const ARITY: usize>(&mut self, name: &str, args: impl FnOnce(Term) -> [Term; ARITY]) -> Term {
        let result = self.heap.new_var();
        self.emit(name, &args(result));
        result
    }

    /// The goals that `work` emits, as one.
    fn conjunction(&mut self, work: impl FnOnce(&mut Self)) -> Term {
        let outer = std::mem::take(&mut self.goals);
        work(self);
        let goals = std::mem::replace(&mut self.goals, outer);
        self.heap.conjunction(&goals)
    }

    fn emit_if(&mut self, test: Term, then: Term, otherwise: Term) {
        let commitment = self.heap.build("->", &[test, then]);
        self.emit(";", &[commitment, otherwise]);
    }

    /// `Specifiers, param(...) do Body`. Its parameters are the variables that are older than `start`, a heap height.
    fn emit_loop(&mut self, start: usize, mut specifiers: Vec<Term>, mut body: Term) {
        let mut parameters = self.heap.variables(body);
        parameters.retain(|variable| variable.address() < start);
        if parameters.len() > MAX_ARITY / 2 {
            let all = self.heap.build("variables", &parameters);
            parameters = vec![self.compute("=", |bundle| [bundle, all])];
            let unpacking = self.heap.build("=", &[parameters[0], all]);
            body = self.heap.conjunction(&[unpacking, body]);
        }
        if !parameters.is_empty() {
            specifiers.push(self.heap.build("param", &parameters));
        }
        let specifiers = self.heap.conjunction(&specifiers);
        self.emit("do", &[specifiers, body]);
    }
}

/// Statements.
impl Lowering<'_> {
    fn sequence(&mut self, actions: &[Action]) {
        let before = self.jumps();
        for action in actions {
            match self.exits.last().filter(|_| self.jumps() > before) {
                None => self.action(action),
                Some(&Exit { variable, .. }) => {
                    let is_open = self.heap.build("var", &[variable]);
                    let goal = self.conjunction(|lowering| lowering.action(action));
                    self.emit_if(is_open, goal, Term::TRUE);
                }
            }
        }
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
            Action::Assign(id, value) => match self.value(value) {
                value if self.program.variables[id.0].is_boxed => {
                    self.emit("setarg", &[1.into(), self.variables[id.0], value]);
                }
                value => self.bind(*id, value),
            },
            Action::Store { container, position, value } => {
                let [value, container, position] = [value, container, position].map(|part| self.value(part));
                self.emit("setarg", &[position, container, value]);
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
            Action::Repeat(body) => self.repeat(body, None),
            Action::RepeatWhile(body, condition) => self.repeat(body, Some(condition)),
            Action::For(iteration, body) => self.iterate(iteration, body),
            Action::Break => self.jump(1, "break"),
            Action::Continue => self.jump(1, "continue"),
            Action::Return => self.jump(self.exits.len(), "break"),
            Action::Main(body) => _ = self.with_exit(body),
        }
    }

    fn bind(&mut self, id: VariableId, value: Term) {
        let variable = &self.program.variables[id.0];
        let term = if variable.is_boxed { self.compute("$gaz_cell", |cell| [value, cell]) } else { value };
        self.variables[id.0] = term;
        self.names.push((term, variable.name.name()));
    }

    /// Leaves so many of the enclosing constructs.
    fn jump(&mut self, levels: usize, how: &str) {
        for exit in self.exits.iter_mut().rev().take(levels) {
            exit.jumps += 1;
            self.goals.push(self.heap.build("=", &[exit.variable, Term::named(how)]));
        }
    }

    /// Lowers a body that may be jumped out of, and returns the test for a `break` if it has any jump.
    fn with_exit(&mut self, body: &[Action]) -> Option<Term> {
        let variable = self.heap.new_var();
        self.names.push((variable, "exit"));
        self.exits.push(Exit { variable, jumps: 0 });
        self.sequence(body);
        self.exits.pop().filter(|exit| exit.jumps > 0).map(|_| self.heap.build("==", &[variable, Term::named("break")]))
    }

    /// Ends a round of a `fromto/4` loop: `next` is `done` after a `break`, and else what `advance` makes it.
    fn end_round(&mut self, has_broken: Option<Term>, next: Term, advance: impl FnOnce(&mut Self)) {
        let Some(has_broken) = has_broken else { return advance(self) };
        let (stop, advance) = (self.heap.build("=", &[next, Term::named("done")]), self.conjunction(advance));
        self.emit_if(has_broken, stop, advance);
    }

    fn repeat(&mut self, body: &[Action], condition: Option<&Value>) {
        let start = self.heap.height();
        let [state, next] = [(); 2].map(|()| self.heap.new_var());
        let [again, stop] = ["again", "done"].map(|word| self.heap.build("=", &[next, Term::named(word)]));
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
        let specifier = self.heap.build("fromto", &[Term::named("again"), state, next, Term::named("done")]);
        self.emit_loop(start, vec![specifier], body);
    }

    /// Evaluates a domain. Returns the height at which its loop starts, the specifier and the element.
    fn open_domain(&mut self, domain: &Domain) -> (usize, Term, Term) {
        let (name, mut args) = match domain {
            Domain::Range(first, last) => ("for", vec![self.value(first), self.value(last)]),
            Domain::Array(array) => ("foreacharg", vec![self.value(array)]),
        };
        let (start, element) = (self.heap.height(), self.heap.new_var());
        args.insert(0, element);
        (start, self.heap.build(name, &args), element)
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
        let [index, next] = [(); 2].map(|()| self.heap.new_var());
        let (first, last, fetch) = match self.heap.parts(specifier, "for") {
            Some([_, first, last]) => (first, last, self.heap.build("=", &[element, index])),
            None => {
                let array = self.heap.arg(specifier, 1);
                (1.into(), self.heap.build("arity", &[array]), self.heap.build("arg", &[index, array, element]))
            }
        };
        let round = self.conjunction(|lowering| {
            lowering.goals.extend([fetch, body]);
            let successor = lowering.heap.build("+", &[index, 1.into()]);
            lowering.end_round(has_broken, next, |lowering| lowering.emit("is", &[next, successor]));
        });
        let (is_within, stop) =
            (self.heap.build("=<", &[index, last]), self.heap.build("=", &[next, Term::named("done")]));
        let body = self.conjunction(|lowering| lowering.emit_if(is_within, round, stop));
        let specifier = self.heap.build("fromto", &[first, index, next, Term::named("done")]);
        self.emit_loop(start, vec![specifier], body);
    }
}

/// Expressions. Each emits the goals that compute it, and returns a term.
impl Lowering<'_> {
    fn value(&mut self, value: &Value) -> Term {
        match value {
            Value::Atom(atom) => (*atom).into(),
            Value::Integer(integer) => (*integer).into(),
            Value::Real(real) => self.heap.float(*real),
            Value::String(text) => self.heap.string(text),
            Value::Variable(id) if self.program.variables[id.0].is_boxed => self.argument(1, self.variables[id.0]),
            Value::Variable(id) => self.variables[id.0],
            Value::Global(name) => {
                let value = self.heap.new_var();
                self.emit_in_module("getval", &[(*name).into(), value]);
                value
            }
            Value::Compound(name, parts) => {
                let parts = self.values(parts);
                self.heap.callable(*name, &parts)
            }
            Value::Field(container, position) => {
                let container = self.value(container);
                self.argument(*position, container)
            }
            Value::Arithmetic(..) => {
                let expression = self.arithmetic(value);
                let exact = self.compute("is", |exact| [exact, expression]);
                self.compute("$gaz_wrap", |wrapped| [exact, wrapped])
            }
            Value::Comparison(..) | Value::Connective(..) => {
                let (test, truth) = (self.test(value), self.heap.new_var());
                let [yes, no] = [true, false].map(|outcome| self.heap.build("=", &[truth, outcome.into()]));
                self.emit_if(test, yes, no);
                truth
            }
            Value::Support(name, operands, span) => {
                let (mut args, result) = (self.values(operands), self.heap.new_var());
                args.extend([result, self.heap.build("at", &[span.start.into(), span.end.into()])]);
                self.emit(&format!("$gaz_{name}"), &args);
                result
            }
            Value::Generator(iteration, element) => self.generator(iteration, element),
        }
    }

    fn values(&mut self, values: &[Value]) -> Vec<Term> {
        values.iter().map(|value| self.value(value)).collect()
    }

    fn argument(&mut self, position: usize, compound: Term) -> Term {
        self.compute("arg", |argument| [position.into(), compound, argument])
    }

    /// Wrapping a sum or a product once gives what wrapping each step would.
    fn arithmetic(&mut self, value: &Value) -> Term {
        let Value::Arithmetic(operator, operands) = value else { return self.value(value) };
        let operands: Vec<Term> = operands.iter().map(|operand| self.arithmetic(operand)).collect();
        self.heap.build(operator, &operands)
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
        self.heap.build(name, &args)
    }

    fn generator(&mut self, iteration: &Iteration, element: &Value) -> Term {
        let (start, specifier, source) = self.open_domain(&iteration.domain);
        let [generated, list] = [(); 2].map(|()| self.heap.new_var());
        let body = self.conjunction(|lowering| {
            lowering.bind(iteration.variable, source);
            let value = lowering.value(element);
            lowering.emit("=", &[generated, value]);
        });
        let collector = self.heap.build("foreach", &[generated, list]);
        self.emit_loop(start, vec![specifier, collector], body);
        self.compute("array_list", |array| [array, list])
    }
}
