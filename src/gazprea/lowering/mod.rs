//! A checked program becomes one Prolog goal, and each of its routines one clause.
//!
//! `loop k in 1..4 { n = n + k; p.x = k; }` is, in outline,
//! `( for(K, 1, 4), fromto(N0, N1, N2, N), param(P) do N2 is N1 + K, setarg(1, P, K) )`.
//!
//! Nothing leaves a choice point, so `setarg/3` trails nothing and a loop runs in bounded memory. `break`, `continue`
//! and `return` bind an *exit*, a variable that guards whatever they skip; a routine's exit is its result. Its clause
//! has the head `name(Parameter..., Globals, Result)`.

mod loops;
mod statements;
mod values;
mod variables;

use std::rc::Rc;

use super::program::{Definition, Home, Program, VariableId};
use super::routines::{RoutineId, Routines};
use super::runtime::{Site, Trace};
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
    /// Those that the branch in hand has set, each with the value that it had, unless that was its declaration.
    journal: Vec<(VariableId, Option<Term>)>,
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
            journal: Vec::new(),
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

    /// One conjunction of goals that may be conjunctions themselves.
    fn joined(&mut self, goals: &[Term]) -> Term {
        let heap = &mut self.machine.heap;
        let goals: Vec<Term> = goals.iter().flat_map(|&goal| heap.conjuncts(goal).unwrap_or_default()).collect();
        heap.conjunction(&goals)
    }

    fn equation(&mut self, left: Term, right: impl Into<Term>) -> Term {
        self.machine.heap.build("=", &[left, right.into()])
    }

    fn emit_if(&mut self, test: Term, then: Term, otherwise: Term) {
        let commitment = self.machine.heap.build("->", &[test, then]);
        self.emit(";", &[commitment, otherwise]);
    }
}
