//! What a module holds of its dialect: the rules that reading, analysis and the engine go by.

use super::code::{Operation, RealFunction, Shortcut, TypeTest};
use super::{Database, Module};
use crate::syntax::{Conventions, DoubleQuotes, OperatorRow};
use crate::term::{Functor, TermOrder};

pub struct Rules {
    pub name: &'static str,
    /// Changes to the base's operators; priority 0 removes one.
    pub operators: &'static [OperatorRow],
    pub conventions: Conventions,
    pub double_quotes: DoubleQuotes,
    /// Whether a change of `double_quotes` ends with the file that makes it.
    pub restores_double_quotes: bool,
    /// Whether `X is f(A)` may call the predicate `f/2`.
    pub calls_predicates_as_functions: bool,
    /// Whether a string of one character has its code as its value.
    pub evaluates_characters: bool,
    /// How the functions and tests that the dialect redefines are compiled, by name and arity.
    pub in_place: &'static [(&'static str, usize, InPlace)],
    pub error_context: ErrorContext,
    /// `Module:Goal` runs Goal as if it were written in Module, and each module sees all that the first one does.
    pub has_open_modules: bool,
    /// If given, the only built-ins that a program may not define for itself, by their names.
    pub reserved_names: Option<&'static str>,
}

/// What a clause does for a function or a test without a call, when the operands are small.
#[derive(Clone, Copy)]
pub enum InPlace {
    Never,
    /// The meanings differ only where the base would make a call too.
    AsBase,
    Operation(Operation),
    /// Rounds a float, and makes an integer of it.
    ToInteger(RealFunction),
    Type(TypeTest),
    Order(TermOrder),
    Shortcut(Shortcut),
}

/// The second argument of `error/2`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ErrorContext {
    /// `context(Goal, Details)`
    Goal,
    /// `Name/Arity`
    Indicator,
    /// `context(system:Name/Arity, _)`
    Predicate,
}

impl Rules {
    pub const BASE: Rules = Rules {
        name: "eclipse",
        operators: &[],
        conventions: Conventions::ECLIPSE,
        double_quotes: DoubleQuotes::String,
        restores_double_quotes: false,
        calls_predicates_as_functions: true,
        evaluates_characters: false,
        in_place: &[],
        error_context: ErrorContext::Goal,
        has_open_modules: false,
        reserved_names: None,
    };

    pub fn reserves(&self, functor: Functor) -> bool {
        self.reserved_names.is_none_or(|names| names.split_whitespace().any(|name| name == functor.name().name()))
    }

    /// Whether it removes an operator of the base, whose notation its programs therefore do not mean.
    pub fn lacks_operator(&self, name: &str) -> bool {
        self.operators.iter().any(|&(priority, _, names)| priority == 0 && names.split(' ').any(|known| known == name))
    }

    pub fn in_place(&self, functor: Functor) -> Option<InPlace> {
        self.in_place.iter().find(|&&(name, arity, _)| (name, arity) == functor.shape()).map(|&(.., how)| how)
    }
}

/// A dialect that a machine has been taught.
#[derive(Clone, Copy)]
pub struct Installed {
    pub rules: &'static Rules,
    /// Exports the dialect's own predicates, and is searched before the kernel.
    pub library: Module,
}

impl Default for Installed {
    fn default() -> Installed {
        Installed { rules: &Rules::BASE, library: Module::KERNEL }
    }
}

impl Database {
    pub fn rules(&self, module: Module) -> &'static Rules {
        self.scope(module).dialect.rules
    }

    pub fn conventions(&self, module: Module) -> Conventions {
        self.syntax(module).conventions
    }

    /// How analysis may do the work of a built-in that `functor` still means in `module`.
    pub(super) fn in_place(&self, module: Module, functor: Functor) -> InPlace {
        let Installed { rules, library } = self.scope(module).dialect;
        match self.lookup(module, functor).map(|id| self.procedure(id).module) {
            None | Some(Module::KERNEL) => InPlace::AsBase,
            Some(home) => rules.in_place(functor).filter(|_| home == library).unwrap_or(InPlace::Never),
        }
    }

    /// The module keeps the operators that it has declared, unless a dialect defines them too.
    pub fn set_dialect(&mut self, module: Module, dialect: Installed) {
        let scope = self.create_module(module);
        let (former, rules) = (std::mem::replace(&mut scope.dialect, dialect).rules, dialect.rules);
        if former.name != rules.name {
            scope.syntax.operators.restore_all(former.operators);
            scope.syntax.operators.define_all(rules.operators);
        }
        if rules.has_open_modules && module != Module::DEFAULT && !scope.is_system {
            scope.parent.get_or_insert(Module::DEFAULT);
        }
        (scope.syntax.conventions, scope.syntax.double_quotes) = (rules.conventions, rules.double_quotes);
    }
}
