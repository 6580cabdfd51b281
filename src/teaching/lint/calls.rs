//! The calls that a body makes, through meta-predicates and closures, and those of them that nothing answers.

use rustc_hash::FxHashSet;

use crate::database::{Module, Procedure, ProcedureId, Unknown};
use crate::diagnostic::Diagnostic;
use crate::engine::{Exception, Machine, is_long_call};
use crate::expand::{Expander, Role};
use crate::term::{Functor, Term, functors};
use crate::{loader, nesting, teaching};

pub(super) struct Site<'a> {
    /// A closure lacks some of the callee's arguments.
    pub goal: Term,
    /// `None` for arithmetic.
    pub callee: Option<ProcedureId>,
    pub earlier: &'a [Term],
}

type Visitor<'a> = dyn FnMut(&mut Machine, &Site) -> Result<(), Exception> + 'a;

/// Visits each goal that the body is seen to call, in the order of the text.
pub(super) fn each_call(
    machine: &mut Machine,
    body: Term,
    module: Module,
    visit: &mut Visitor,
) -> Result<(), Exception> {
    Walk { machine, visit, earlier: Vec::new() }.body(body, module)
}

struct Walk<'a, 'visitor> {
    machine: &'a mut Machine,
    visit: &'a mut Visitor<'visitor>,
    earlier: Vec<Term>,
}

impl Walk<'_, '_> {
    fn body(&mut self, body: Term, module: Module) -> Result<(), Exception> {
        self.machine.check_interrupt()?;
        let Ok(_level) = nesting::enter() else { return Ok(()) };
        for (goal, callee) in self.machine.database.acting_calls(&mut self.machine.heap, body, module) {
            (self.visit)(self.machine, &Site { goal, callee, earlier: &self.earlier })?;
            let count = self.earlier.len();
            callee.map_or(Ok(()), |callee| self.arguments(goal, callee, module))?;
            self.earlier.truncate(count);
            self.earlier.push(goal);
        }
        Ok(())
    }

    fn arguments(&mut self, goal: Term, callee: ProcedureId, module: Module) -> Result<(), Exception> {
        let Machine { heap, database, .. } = &*self.machine;
        let (functor, args) = (database.procedure(callee).functor, heap.args(goal).collect::<Vec<Term>>());
        let is_own = database
            .resolve(callee)
            .map(|id| database.procedure(id).module)
            .is_some_and(|home| !database.scope(home).is_system);
        match (functor.name().name(), &args[..]) {
            ("$function", &[function, _]) => return self.closure(function, 1, module, None),
            // Which predicate these mean is decided as they run.
            ("@" | ":" | "$call_in", _) => return Ok(()),
            _ => {}
        }
        if let Some(extra) = closure_arguments(functor).filter(|_| !is_own) {
            return self.closure(args[0], extra, module, None);
        }
        let roles = Expander::new(self.machine, module).roles(goal, functor);
        for (mut argument, role) in args.into_iter().zip(roles).filter(|&(_, role)| role != Role::Data) {
            while let Some([_, inner]) =
                self.machine.heap.unpack(argument, functors::CARET).filter(|_| role == Role::Quantified)
            {
                argument = inner;
            }
            if !argument.is_var() {
                self.body(argument, module)?;
            }
        }
        Ok(())
    }

    fn closure(
        &mut self,
        goal: Term,
        extra: usize,
        module: Module,
        qualifier: Option<Module>,
    ) -> Result<(), Exception> {
        let heap = &self.machine.heap;
        let Some(functor) = heap.callable_functor(goal).filter(|_| heap.as_dict(goal).is_none()) else { return Ok(()) };
        let [first, second] = [0, 1].map(|index| heap.args(goal).nth(index).unwrap_or_default());
        match functor.shape() {
            (">>", 2) => {
                let parameters = heap.unpack(first, functors::SLASH).map_or(first, |[_, list]| list);
                let is_whole = heap.list_items(parameters).is_some_and(|list| list.len() == extra) && !second.is_var();
                if is_whole { self.body(second, module) } else { Ok(()) }
            }
            (":", 2) if qualifier.is_none() => {
                first.as_atom().map_or(Ok(()), |home| self.closure(second, extra, module, Some(Module(home))))
            }
            // The constructs of grammars, and of other libraries' lambdas.
            (name, _) if !name.starts_with(char::is_alphabetic) && extra > 0 || name == "do" => Ok(()),
            _ if extra == 0 && qualifier.is_none() => self.body(goal, module),
            _ => {
                let callee = Some(self.machine.database.qualified_id(module, functor.extended(extra), qualifier));
                (self.visit)(self.machine, &Site { goal, callee, earlier: &self.earlier })
            }
        }
    }
}

/// How many arguments a built-in or library predicate adds to its first, if that is a closure.
fn closure_arguments(functor: Functor) -> Option<usize> {
    Some(match functor.shape() {
        ("call", arity @ 1..) | ("maplist" | "checklist", arity @ 2..) | ("foldl", arity @ 4..) => arity - 1,
        ("include" | "exclude", 3) | ("partition", 4) => 1,
        ("convlist" | "map_list_to_pairs", 3) | ("partition", 5) | ("phrase", 2 | 3) => 2,
        ("predsort", 3) => 3,
        _ => return None,
    })
}

/// The predicates that a program expects to come and go: it asserts them, or asks whether they are there.
#[derive(Default)]
pub(super) struct Survey {
    expected: FxHashSet<Functor>,
}

impl Survey {
    pub fn note(&mut self, machine: &Machine, site: &Site) {
        let heap = &machine.heap;
        let unqualified = |term| heap.unpack(term, functors::COLON).map_or(term, |[_, inner]| inner);
        let Some(subject) = heap.args(site.goal).next().map(unqualified) else { return };
        self.expected.extend(match heap.shape(site.goal).unwrap_or_default().0 {
            "assert" | "asserta" | "assertz" | "retractall" | "retract_all" | "predicate_property" => {
                heap.callable_functor(unqualified(heap.head_and_body(subject)[0]))
            }
            "current_predicate" | "is_predicate" | "dynamic" => machine.expect_indicator(subject).ok(),
            _ => None,
        });
    }

    pub fn check(&self, machine: &mut Machine, site: &Site) -> Result<Option<Diagnostic>, Exception> {
        let Some(callee) = site.callee else { return Ok(None) };
        let Procedure { functor, module, qualifier, .. } = *machine.database.procedure(callee);
        let is_excused = self.expected.contains(&functor) || machine.database.scope(module).unknown == Unknown::Fail;
        match machine.find_target(callee) {
            Err(stop @ (Exception::Interrupt(_) | Exception::Halt(_))) => return Err(stop),
            Ok(Some(_)) => return Ok(None),
            _ if is_excused || is_long_call(functor) => return Ok(None),
            _ => {}
        }
        let error = Exception::existence("procedure", machine.heap.indicator(functor));
        let error = loader::explain_undefined(machine, callee, error)
            .unwrap_or_else(|error| teaching::explain_undefined(machine, callee, error));
        let notes = if let Exception::Error(error) = error { error.notes } else { Vec::new() };
        let home = qualifier.map_or(String::new(), |home| format!("{home}:"));
        let warning = Diagnostic::warning(format!("{home}{functor} is called, but not defined"));
        Ok(Some(notes.iter().fold(warning, |warning, note| warning.explanation(note))))
    }
}
