//! What a program consists of: modules, the procedures that they can see, and pre-analysed clauses.
//!
//! A built-in is only an id here.

mod analysis;
mod chain;
mod clauses;
pub mod code;
mod dialect;
mod index;
mod module;
mod predicate;
mod procedure;
mod switch;

use std::any::Any;
use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use analysis::{Flaw, MAX_ARITY, SHARED_GOALS, hoist_predicates, is_control, operation_named};
pub use clauses::End;
pub use dialect::{ErrorContext, InPlace, Installed, Rules};
pub use module::{Module, Scope, Unknown};
pub use predicate::{Cursor, Predicate, PredicateId};
pub use procedure::{BuiltinId, Definition, Procedure, ProcedureId, Spread, Visibility};
pub use switch::{ClauseSet, Switch, UNSETTLED};

use self::code::{Goal, Owned};
use crate::arena::Arena;
use crate::term::Functor;

pub struct Database {
    /// The bodies of all clauses.
    pub goals: Arena<Goal>,
    pub predicates: Vec<Predicate>,
    /// For each procedure, what a call to it runs; `None` until that has been looked up.
    pub targets: Vec<Option<Definition>>,
    /// For each procedure, the way into its target; a closed one unless that is a small static predicate.
    pub switches: Vec<Rc<Switch>>,
    closed_switch: Rc<Switch>,
    /// Counts the changes to dynamic predicates. A call sees the clauses of the generation in which it began.
    pub generation: u64,
    /// The functors that arithmetic knows. Any other in an expression calls a predicate.
    pub functions: FxHashSet<Functor>,
    /// Of the modules that a program makes without naming one.
    pub default_dialect: Installed,
    /// What a notation declares beside the procedures.
    pub annex: OnceCell<Box<dyn Any>>,
    procedures: Vec<Procedure>,
    procedure_ids: FxHashMap<(Module, Functor, Option<Module>), ProcedureId>,
    members: FxHashMap<Module, Vec<ProcedureId>>,
    /// The procedures whose targets are set.
    resolved: Vec<ProcedureId>,
    globals: FxHashMap<Functor, ProcedureId>,
    scopes: FxHashMap<Module, Scope>,
    /// Predicates that have lost their name, which a choice point may still be running.
    detached: Vec<PredicateId>,
    free_predicates: Vec<PredicateId>,
    /// What removed clauses owned, until no term or continuation refers to it.
    retired: Vec<Owned>,
    clause_bytes: usize,
    largest_frame: usize,
}

impl Default for Database {
    fn default() -> Database {
        let mut database = Database {
            goals: code::fixed_goals(),
            predicates: Vec::new(),
            targets: Vec::new(),
            switches: Vec::new(),
            closed_switch: Rc::default(),
            generation: 0,
            functions: FxHashSet::default(),
            default_dialect: Installed::default(),
            annex: OnceCell::new(),
            procedures: Vec::new(),
            procedure_ids: FxHashMap::default(),
            members: FxHashMap::default(),
            resolved: Vec::new(),
            globals: FxHashMap::default(),
            scopes: FxHashMap::default(),
            detached: Vec::new(),
            free_predicates: Vec::new(),
            retired: Vec::new(),
            clause_bytes: 0,
            largest_frame: MAX_ARITY,
        };
        database.create_module(Module::KERNEL).is_system = true;
        database.create_module(Module::DEFAULT);
        database
    }
}

impl Database {
    /// The most local slots that any clause has needed.
    #[inline(always)]
    pub fn largest_frame(&self) -> usize {
        self.largest_frame
    }

    /// About how much memory the program takes.
    pub fn bytes(&self) -> usize {
        let tables = self.procedures.len() * size_of::<Procedure>() + self.scopes.len() * size_of::<Scope>();
        self.clause_bytes + size_of_val(&self.predicates[..]) + 2 * tables
    }
}
