//! A block of a page or a cell of a notebook: a piece of program that a later piece may revise.
//!
//! All blocks of one page have the same name. A block replaces what an earlier one defined, and passes over its own
//! clauses for what a file or a query defined, since it only quotes that. It cannot halt.
//!
//! Each cell has a name of its own, and replaces a definition wherever that came from.

use rustc_hash::FxHashSet;

use super::text::{Kind, Load, Merging};
use crate::builtins::checks::unqualified;
use crate::database::{Module, Procedure, ProcedureId, Spread};
use crate::diagnostic::Source;
use crate::engine::{Exception, Machine};
use crate::term::{Atom, Functor, Term, functors};

/// The directives that a block's clauses may need in order to read and to run.
const DECLARATIONS: &[&str] =
    &["op", "local", "lib", "use_module", "ensure_loaded", "include", "dynamic", "discontiguous", "table", "record"];

/// The modules that blocks have begun, and so may begin afresh.
#[derive(Default)]
struct Begun(FxHashSet<Module>);

/// The names of the blocks that are cells.
#[derive(Default)]
pub struct Cells(pub FxHashSet<Atom>);

fn is_cell(machine: &Machine, name: Atom) -> bool {
    machine.peek_state::<Cells>().is_some_and(|cells| cells.0.contains(&name))
}

pub fn load_block(machine: &mut Machine, source: &Source, module: Module, merging: Merging) -> Result<(), Exception> {
    let mut load = Load::new(Kind::Block, source.name(), module);
    load.merging = merging;
    match load.run(machine, |load, machine| load.read(machine, source)) {
        Err(Exception::Halt(_)) => Ok(()),
        outcome => outcome,
    }
}

impl Load {
    /// Whether to add the clause. The first for a predicate makes way for itself.
    pub fn admits_clause(&mut self, machine: &mut Machine, clause: Term) -> bool {
        if self.kind != Kind::Block {
            return true;
        }
        let [head, _] = machine.heap.head_and_body(clause);
        let Ok((head, module)) = unqualified(machine, head, self.module) else { return true };
        let Some(id) = machine.heap.callable_functor(head).and_then(|it| machine.database.lookup(module, it)) else {
            return true;
        };
        let is_dynamic = machine.database.predicate_of(id).is_some_and(|it| machine.database.predicate(it).is_dynamic);
        match self.merging {
            _ if !self.is_of_earlier_block(machine, id) || machine.database.procedure(id).module != module => {}
            Merging::Replace if is_dynamic || is_cell(machine, self.name) => {
                machine.database.define_predicate(id, is_dynamic);
                machine.database.change_procedure(id, |procedure| procedure.defined_at = None);
            }
            Merging::Replace => {}
            Merging::Append => _ = self.defined.insert(id),
            Merging::Supply => return false,
        }
        !self.is_protected(machine, id)
    }

    /// Whether to run the directive, having made way for it if so.
    pub fn admits_directive(&mut self, machine: &mut Machine, goal: Term) -> bool {
        match machine.heap.shape(goal).filter(|_| self.kind == Kind::Block && !self.conditions.is_skipping()) {
            Some((name, _)) if self.merging == Merging::Supply => {
                DECLARATIONS.contains(&name) || matches!(name, "if" | "elif" | "else" | "endif")
            }
            Some(("module", 1..=3)) => self.admits_module(machine, machine.heap.arg(goal, 0)),
            Some(("dynamic", 1)) if self.merging == Merging::Replace => {
                self.forget_static(machine, goal);
                true
            }
            _ => true,
        }
    }

    /// A module that a file or a query has filled is only entered, since beginning it would empty it.
    fn admits_module(&mut self, machine: &mut Machine, name: Term) -> bool {
        let Some(module) = name.as_atom().map(Module) else { return true };
        let is_own = machine.state::<Begun>().0.contains(&module);
        if !is_own && machine.database.procedures_of(module).any(|(id, _)| self.is_protected(machine, id)) {
            self.module = module;
            return false;
        }
        machine.state::<Begun>().0.insert(module);
        true
    }

    /// Takes away the static predicates of earlier blocks that a declaration names.
    fn forget_static(&self, machine: &mut Machine, declaration: Term) {
        for functor in indicators(machine, declaration) {
            let database = &machine.database;
            let Some(id) = database.find_procedure(self.module, functor) else { continue };
            let is_static = database.predicate_of(id).is_some_and(|it| !database.predicate(it).is_dynamic);
            if is_static && self.is_of_earlier_block(machine, id) {
                machine.database.change_procedure(id, |it| (it.definition, it.defined_at) = (None, None));
            }
        }
    }

    fn is_of_earlier_block(&self, machine: &Machine, id: ProcedureId) -> bool {
        let Procedure { defined_at, spread, .. } = *machine.database.procedure(id);
        let former = defined_at.map(|(name, _)| name);
        let is_replaceable = || match former {
            Some(file) if spread == Spread::Multifile && !is_cell(machine, file) => false,
            _ => machine.database.predicate_of(id).is_some(),
        };
        !self.defined.contains(&id) && (former == Some(self.name) || is_cell(machine, self.name) && is_replaceable())
    }

    /// Whether it has clauses, from neither a block nor a library.
    fn is_protected(&self, machine: &Machine, id: ProcedureId) -> bool {
        let (database, procedure) = (&machine.database, machine.database.procedure(id));
        !self.defined.contains(&id)
            && !is_cell(machine, self.name)
            && procedure.defined_at.is_none_or(|(name, _)| name != self.name)
            && !database.scope(procedure.module).is_system
            && database.predicate_of(id).is_some_and(|predicate| database.predicate(predicate).clause_count() > 0)
    }
}

/// Each `Name/Arity` in a term.
fn indicators(machine: &Machine, term: Term) -> Vec<Functor> {
    let mut found = Vec::new();
    machine.heap.find(term, |part| {
        let sides = machine.heap.unpack(part, functors::SLASH);
        found.extend(
            sides.and_then(|[name, arity]| {
                Some(Functor::new(name.as_atom()?, u8::try_from(arity.as_int()?).ok()?.into()))
            }),
        );
        false
    });
    found
}
