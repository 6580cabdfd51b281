//! What the passes know of each module: its predicates and functions, its constructors and its imports.

use rustc_hash::{FxHashMap, FxHashSet};

use super::library;
use super::pairs::Pairs;
use crate::database::Module;
use crate::engine::Machine;
use crate::expand::{Expander, Role};
use crate::term::{Atom, Functor, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    In,
    Out,
    /// Not declared, or not the same in every mode.
    Either,
    /// An input that a library predicate calls.
    Closure,
}

#[derive(Clone)]
pub struct Signature {
    /// The library's module, or else the name of the text.
    pub home: Atom,
    /// A function's has an argument for the result.
    pub predicate: Functor,
    pub is_function: bool,
    pub is_declared: bool,
    pub is_exported: bool,
    pub has_clauses: bool,
    /// Empty unless they are declared.
    pub modes: Vec<Mode>,
    /// The outermost name of each argument's type, as far as they are declared.
    pub types: Vec<Option<Atom>>,
}

impl Signature {
    /// As a call is written.
    pub fn arity(&self) -> usize {
        self.predicate.arity() - usize::from(self.is_function)
    }

    pub fn modes(&self) -> Vec<Mode> {
        match (self.modes.is_empty(), self.is_function) {
            (true, true) => [vec![Mode::In; self.arity()], vec![Mode::Out]].concat(),
            _ => self.modes.clone(),
        }
    }
}

#[derive(Default)]
pub struct Program {
    /// The text that is being surveyed, or was last.
    pub text: Option<Atom>,
    /// It is a Mercury module in a file of its own: every name must be known, and Prolog's are not.
    pub is_strict: bool,
    pub is_in_interface: bool,
    /// It has a syntax error, so what seems to be missing may be there.
    pub has_gaps: bool,
    pub imports: FxHashSet<Atom>,
    pub signatures: FxHashMap<Atom, Vec<Signature>>,
    /// Whether each is exported.
    pub constructors: FxHashMap<Functor, bool>,
    /// Of each constructor that names any.
    pub fields: FxHashMap<Atom, Vec<Option<Atom>>>,
    pub pairs: Pairs,
}

/// A state of the machine.
#[derive(Default)]
struct Programs(FxHashMap<Module, Program>);

impl Program {
    pub fn of(machine: &Machine, module: Module) -> Option<&Program> {
        machine.peek_state::<Programs>()?.0.get(&module)
    }

    pub fn to_change(machine: &mut Machine, module: Module) -> &mut Program {
        machine.state::<Programs>().0.entry(module).or_default()
    }

    pub fn is_strict(machine: &Machine, module: Module) -> bool {
        Program::of(machine, module).is_some_and(|program| program.is_strict)
    }

    /// The module's own, and then those of the modules that it imports.
    pub fn visible(machine: &Machine, module: Module) -> impl Iterator<Item = (Module, &Program)> {
        let homes = [module].into_iter().chain(machine.database.scope(module).imports.iter().copied());
        homes.filter_map(|home| Some((home, Program::of(machine, home)?)))
    }

    pub fn signature(&self, functor: Functor, is_function: bool) -> Option<&Signature> {
        let all = self.signatures.get(&functor.name())?;
        all.iter().find(|it| it.is_function == is_function && it.arity() == functor.arity())
    }

    /// Whether the module has a predicate for this goal, which so is no control construct.
    pub fn defines(machine: &Machine, module: Module, goal: Term) -> bool {
        let program = Program::of(machine, module).zip(machine.heap.callable_functor(goal));
        program.is_some_and(|(program, functor)| program.signature(functor, false).is_some())
    }

    /// Which arguments are goals, if this calls one of Prolog's meta-predicates.
    pub fn roles(expander: &Expander, goal: Term) -> Vec<Role> {
        let Some(functor) = expander.machine.heap.functor(goal) else { return Vec::new() };
        let program = Program::of(expander.machine, expander.module);
        let own = program.and_then(|it| it.signature(functor, false));
        let is_imported = |program: &Program| {
            let fits = |it: &Signature| it.predicate.arity() == functor.arity() && program.imports.contains(&it.home);
            program.is_strict && library::signatures(functor.name()).iter().any(fits)
        };
        let is_mercurys = own.is_some_and(|own| own.is_declared) || program.is_some_and(is_imported);
        let roles = if is_mercurys { Vec::new() } else { expander.roles(goal, functor) };
        if roles.iter().all(|&role| role == Role::Data) { Vec::new() } else { roles }
    }
}
