//! Adding a text's clauses. Its first clause for a static predicate replaces any earlier definition.

use rustc_hash::FxHashMap;

use super::ledger;
use super::text::{Kind, Load};
use crate::builtins::checks::{refuse_control_construct, refuse_imported, unqualified};
use crate::database::code::Relation;
use crate::database::{Definition, End, Module, PredicateId, Procedure, ProcedureId, Spread};
use crate::engine::{Exception, Machine};
use crate::error_number::ErrorNumber;
use crate::messages::Origin;
use crate::term::Term;

impl Load {
    pub fn add_clause(&mut self, machine: &mut Machine, clause: Term, origin: Option<Origin>) -> Result<(), Exception> {
        let (clause, module) = destination(machine, clause, self.module)?;
        let [head, body] = machine.heap.head_and_body(clause);
        let (head, home) = destination(machine, head, module)?;
        let functor = machine.expect_callable(head).map_err(|error| {
            error
                .numbered(ErrorNumber::CLAUSE_HEAD)
                .about(clause)
                .note("a clause begins with an atom or a compound term")
        })?;
        let id = machine.database.procedure_id(home, functor);
        let predicate = match machine.database.predicate_of(id) {
            Some(predicate) if self.latest == Some(id) => predicate,
            _ => self.turn_to(machine, id, head, origin).map_err(|exception| exception.about(head))?,
        };
        machine.add_clause(predicate, [head, body], module, End::Back).map_err(|error| error.about(clause))?;
        if let Some(origin) = origin.filter(|_| self.kind != Kind::Library) {
            origin.note_clause(machine, predicate, [head, body], self.module, None);
        }
        if let Kind::File(file) = self.kind
            && self.is_shared(machine.database.procedure(id))
        {
            ledger::note_shared_clause(machine, file, id, [head, body], module);
        }
        Ok(())
    }

    /// Whether other texts may have clauses in it too.
    fn is_shared(&self, procedure: &Procedure) -> bool {
        procedure.spread == Spread::Multifile || procedure.defined_at.is_some_and(|(name, _)| name != self.name)
    }

    /// The predicate for a clause that does not continue the one before it.
    fn turn_to(
        &mut self,
        machine: &mut Machine,
        id: ProcedureId,
        head: Term,
        origin: Option<Origin>,
    ) -> Result<PredicateId, Exception> {
        let &Procedure { functor, spread, definition, defined_at, .. } = machine.database.procedure(id);
        refuse_control_construct(machine, functor)?;
        refuse_imported(machine, id)?;
        refuse_comparison(machine, id)?;
        if let Some(Definition::Tool(_) | Definition::Builtin(_)) = definition {
            let error = Exception::permission("modify", "static_procedure", machine.heap.indicator(functor));
            return Err(error
                .numbered(ErrorNumber::PROCEDURE_REDEFINITION)
                .note(format!("{functor} is a tool or a built-in, and takes no clauses")));
        }
        let existing = machine.database.predicate_of(id);
        let is_open =
            spread == Spread::Multifile || existing.is_some_and(|id| machine.database.predicate(id).is_dynamic);
        let is_first = self.defined.insert(id) || existing.is_none();
        let previous = self.latest.replace(id);
        let warning = match existing {
            _ if is_open => None,
            Some(_) if is_first => self.lints.redefinition(machine, id, self.name),
            Some(_) => self.lints.separation(machine, id, previous),
            None => self.lints.hidden_builtin(machine, id),
        };
        warning.into_iter().for_each(|warning| machine.warn_at(origin, head, warning));
        let kept = existing.filter(|_| is_open || !is_first);
        if kept.is_none() || defined_at.is_none() {
            let line = origin.map_or(0, |origin| origin.source.line_of(origin.parsed.span.start));
            machine.database.change_procedure(id, |procedure| procedure.defined_at = Some((self.name, line)));
            self.note_owned(machine, id);
        }
        Ok(kept.unwrap_or_else(|| define(machine, id)))
    }

    fn note_owned(&self, machine: &mut Machine, id: ProcedureId) {
        if let Kind::File(file) = self.kind {
            ledger::note_procedure(machine, file, id);
        }
    }

    /// Helper predicates come whole, and take no part in the check that clauses stand together.
    pub fn add_auxiliaries(
        &mut self,
        machine: &mut Machine,
        clauses: &[Term],
        origin: Option<Origin>,
    ) -> Result<(), Exception> {
        let mut predicates = FxHashMap::default();
        for &clause in clauses {
            let [head, body] = machine.heap.head_and_body(clause);
            let id = machine.database.procedure_id(self.module, machine.expect_callable(head)?);
            let predicate = *predicates.entry(id).or_insert_with(|| {
                self.note_owned(machine, id);
                machine.database.define_predicate(id, false)
            });
            machine.add_clause(predicate, [head, body], self.module, End::Back)?;
            if let Some(origin) = origin.filter(|_| self.kind != Kind::Library) {
                origin.note_clause(machine, predicate, [head, body], self.module, Some(predicates.len() as u32 - 1));
            }
        }
        Ok(())
    }
}

/// `f(X) = Y.` and `tom is tall.` are slips, and would change the meaning of every clause around them.
fn refuse_comparison(machine: &mut Machine, id: ProcedureId) -> Result<(), Exception> {
    let Procedure { functor, module, visibility: None, definition: None, .. } = *machine.database.procedure(id) else {
        return Ok(());
    };
    let (name, 2) = functor.shape() else { return Ok(()) };
    let compares = matches!(name, "=" | "\\=" | "==" | "\\==" | "is") || Relation::named(name).is_some();
    if !compares || machine.database.scope(module).is_system {
        return Ok(());
    }
    Err(Exception::permission("modify", "static_procedure", machine.heap.indicator(functor))
        .numbered(ErrorNumber::PROTECTED)
        .note(format!("this clause would replace the built-in {functor}"))
        .help(format!(
            "a rule needs `:-` after its head; to redefine {functor}, say so first with `:- local ({name})/2.`"
        )))
}

fn define(machine: &mut Machine, id: ProcedureId) -> PredicateId {
    if machine.database.lookup_export(Module::KERNEL, machine.database.procedure(id).functor).is_some() {
        machine.forget_shapes();
    }
    machine.database.define_predicate(id, false)
}

/// A clause or a head may name its module, as in `user:portray(X)`.
fn destination(machine: &Machine, term: Term, module: Module) -> Result<(Term, Module), Exception> {
    let (inner, home) = unqualified(machine, term, module).map_err(|error| error.about(term))?;
    if inner != term && machine.database.scope(home).is_system {
        let error = Exception::permission("modify", "module", home.into());
        return Err(error.numbered(ErrorNumber::SYSTEM_PREDICATE).about(term));
    }
    Ok((inner, home))
}
