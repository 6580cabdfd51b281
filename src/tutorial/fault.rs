//! Runs an exercise's test, and words its failure for the learner: what the answer has, and what the task wants.
//!
//! The goal to blame is the first that the test cannot get past.

use crate::database::Module;
use crate::engine::{Exception, Machine};
use crate::messages::shown;
use crate::syntax::Parsed;
use crate::teaching::{Sameness, first_difference};
use crate::term::{Term, functors};

pub const UNEXPLAINED: &str = "that is not what the task asks for";

pub struct Test {
    goals: Vec<Term>,
    /// For each goal, the variable's name if its first argument is one, and likewise for its second.
    names: Vec<[Option<String>; 2]>,
    module: Module,
}

impl Test {
    /// To be called while the test's variables are still unbound.
    pub fn new(machine: &Machine, goal: Term, parsed: &Parsed, module: Module) -> Test {
        let heap = &machine.heap;
        let goals = heap.conjuncts(goal).unwrap_or_else(|| vec![goal]);
        let name = |goal: Term, index: usize| {
            let argument = heap.args(goal).nth(index)?;
            let variable = parsed.variables.iter().find(|variable| heap.deref(variable.term) == argument);
            variable.map(|variable| variable.name.clone())
        };
        Test { names: goals.iter().map(|&goal| [name(goal, 0), name(goal, 1)]).collect(), goals, module }
    }

    /// What is wrong, if anything is.
    pub fn run(&self, machine: &mut Machine) -> Option<String> {
        for count in (0..=self.goals.len()).rev() {
            let explained = machine.with_scratch(|machine| {
                let start = machine.heap.conjunction(&[&[Term::TRUE], &self.goals[..count]].concat());
                // A wrong answer can make the test raise any error, as by leaving a predicate undefined.
                match machine.solve_once(start, self.module) {
                    Ok(true) => Some((count < self.goals.len()).then(|| self.explain(machine, count))),
                    Err(Exception::Interrupt(_)) => {
                        Some(Some("what you have defined does not come to an end".to_owned()))
                    }
                    _ => None,
                }
            });
            if let Some(fault) = explained {
                return fault;
            }
        }
        Some(UNEXPLAINED.to_owned())
    }

    /// For a goal that fails with the bindings of those before it.
    fn explain(&self, machine: &mut Machine, index: usize) -> String {
        let goal = self.goals[index];
        let args: Vec<Term> = machine.heap.args(goal).collect();
        let sameness = match (machine.heap.shape(goal).unwrap_or_default().0, &args[..]) {
            ("==" | "=:=", [_, _]) => Sameness::Identical,
            ("variant" | "=@=", [_, _]) => Sameness::Variant,
            ("=", [_, _]) => Sameness::Unifiable,
            ("\\+" | "not", &[inner]) => {
                return format!("{} succeeds, but the task wants it to fail", shown(machine, inner, self.module));
            }
            _ => return self.explain_call(machine, goal),
        };
        let (name, terms) = match &self.names[index] {
            [None, Some(name)] => (&name[..], [args[1], args[0]]),
            [name, _] => (name.as_deref().unwrap_or("your result"), [args[0], args[1]]),
        };
        self.difference(machine, name, terms, sameness).unwrap_or_else(|| UNEXPLAINED.to_owned())
    }

    /// The last argument is taken for the result, and the goal is asked for the one that it does give.
    fn explain_call(&self, machine: &mut Machine, goal: Term) -> String {
        let wanted = format!("the task wants {} to succeed", shown(machine, goal, self.module));
        let Some(functor) = machine.heap.callable_functor(goal) else { return wanted };
        let id = machine.database.procedure_id(self.module, functor);
        if !matches!(functor, functors::SEMICOLON | functors::ARROW) && matches!(machine.find_target(id), Ok(None)) {
            return format!("{functor} is not defined; clauses follow `[user].`");
        }
        let Some(last) = functor.arity().checked_sub(1) else { return wanted };
        let result = machine.heap.new_var();
        let open = machine.heap.with_arg(goal, last, result);
        let name = format!("the result of {}", shown(machine, open, self.module));
        let terms = [result, machine.heap.arg(goal, last)];
        let has_another = matches!(machine.solve_once(open, self.module), Ok(true));
        has_another.then(|| self.difference(machine, &name, terms, Sameness::Unifiable)).flatten().unwrap_or(wanted)
    }

    fn difference(&self, machine: &mut Machine, name: &str, terms: [Term; 2], sameness: Sameness) -> Option<String> {
        let difference = first_difference(machine, terms, sameness, self.module)?;
        let [found, wanted] = &difference.sides;
        let is_about_keys = terms.iter().all(|&term| machine.heap.as_dict(term).is_some());
        let (place, verb) = match &difference.path[..] {
            "" => (String::new(), if is_about_keys { "has" } else { "is" }),
            path => (format!("at {path}, "), "has"),
        };
        let hint = difference.hint.map_or(String::new(), |hint| format!(" ({hint})"));
        Some(format!("{place}{name} {verb} {found}, but the task wants {wanted}{hint}"))
    }
}
