//! Modules: their settings, and what they see of each other.

use std::fmt;

use super::{Database, Installed, Procedure};
use crate::syntax::Syntax;
use crate::term::{Atom, Term, atoms};

/// A module's name. Whether such a module exists is for the [`Database`] to say.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Module(pub Atom);

impl Module {
    /// The home of the built-ins.
    pub const KERNEL: Module = Module(atoms::KERNEL);
    /// Where a session starts.
    pub const DEFAULT: Module = Module(atoms::ECLIPSE);
    /// No module: a goal that it qualifies runs the predicate's own clauses, and not its wrapper.
    pub const UNWRAPPED: Module = Module(atoms::UNWRAPPED);

    pub fn named(name: &str) -> Module {
        Module(Atom::new(name))
    }
}

impl fmt::Display for Module {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl From<Module> for Term {
    fn from(module: Module) -> Term {
        module.0.into()
    }
}

/// What calling an undefined procedure does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unknown {
    #[default]
    Error,
    Warning,
    Fail,
}

/// A module's settings and its links to others.
#[derive(Clone, Default)]
pub struct Scope {
    pub syntax: Syntax,
    pub dialect: Installed,
    pub unknown: Unknown,
    /// The kernel or a library: a user's global predicates do not reach into it.
    pub is_system: bool,
    /// The modules imported whole, oldest first.
    pub imports: Vec<Module>,
    /// The modules whose exported declarations it passes on to its importers.
    pub reexports: Vec<Module>,
    /// A module that it stands inside: it sees all that its parent sees, local items too.
    pub parent: Option<Module>,
}

impl Database {
    pub fn has_module(&self, module: Module) -> bool {
        self.scopes.contains_key(&module)
    }

    /// The module that another Prolog's name for the default module or the kernel stands for.
    pub fn unalias(&self, module: Module) -> Module {
        match module.0.name() {
            "user" if !self.has_module(module) => Module::DEFAULT,
            "system" | "sepia_kernel" if !self.has_module(module) => Module::KERNEL,
            _ => module,
        }
    }

    pub fn modules(&self) -> impl Iterator<Item = Module> + '_ {
        self.scopes.keys().copied()
    }

    /// A module that does not exist has the kernel's settings.
    pub fn scope(&self, module: Module) -> &Scope {
        self.scopes.get(&module).unwrap_or_else(|| &self.scopes[&Module::KERNEL])
    }

    pub fn syntax(&self, module: Module) -> &Syntax {
        &self.scope(module).syntax
    }

    /// The module's scope, made if it is new, to change in any way.
    pub fn create_module(&mut self, module: Module) -> &mut Scope {
        self.forget_targets();
        self.scopes.entry(module).or_default()
    }

    /// Takes away the module and its procedures. Links to it stay, and lead to any new module of its name.
    pub fn erase_module(&mut self, module: Module) {
        let own = self.members.get(&module).cloned().unwrap_or_default();
        own.into_iter().for_each(|id| self.change_procedure(id, Procedure::clear));
        self.forget_targets();
        self.scopes.remove(&module);
    }

    /// Whether the declarations that `home` exports are visible in `viewer`. The kernel holds the global ones.
    pub fn imports_declarations(&self, viewer: Module, home: Module) -> bool {
        if home == Module::KERNEL {
            return !self.scope(viewer).is_system;
        }
        let mut imports = self.lineage(viewer).map(|module| &self.scope(module).imports);
        imports.any(|imports| imports.contains(&home) || self.with_reexports(imports.clone()).contains(&home))
    }

    /// The module, its parent, and so on. A chain that is too long is taken for a circle, and cut short.
    pub fn lineage(&self, module: Module) -> impl Iterator<Item = Module> {
        const LONGEST: usize = 16;
        std::iter::successors(Some(module), |&inner| self.scope(inner).parent).take(LONGEST)
    }

    /// These modules, and all whose declarations they pass on.
    pub fn with_reexports(&self, mut reached: Vec<Module>) -> Vec<Module> {
        let mut next = 0;
        while let Some(&module) = reached.get(next) {
            let passed_on: Vec<Module> =
                self.scope(module).reexports.iter().copied().filter(|other| !reached.contains(other)).collect();
            reached.extend(passed_on);
            next += 1;
        }
        reached
    }
}
