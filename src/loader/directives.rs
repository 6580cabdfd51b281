//! Directives. Most are plain goals; the few here steer the reading of the text itself.

use super::context::{Progress, solve_directive};
use super::ledger::{self, FileModule};
use super::text::{Kind, Load};
use super::{autoload, files, imports};
use crate::builtins::checks::items;
use crate::builtins::modules::interface::exported_predicates;
use crate::builtins::modules::{declare_all, lifecycle};
use crate::database::{Module, Procedure, ProcedureId, Visibility};
use crate::diagnostic::Diagnostic;
use crate::engine::{Exception, Machine, Outcome};
use crate::messages::Origin;
use crate::term::Term;

impl Load {
    pub fn directive(&mut self, machine: &mut Machine, goal: Term, origin: Option<Origin>) -> Result<(), Exception> {
        let shape = machine.heap.shape(goal).unwrap_or_default();
        let args: Vec<Term> = machine.heap.args(goal).collect();
        let outcome = match (shape.0, &args[..]) {
            ("if" | "elif", [_]) | ("else" | "endif", []) => self.branch(machine, shape.0, args.first(), origin),
            _ if self.conditions.is_skipping() => Ok(()),
            ("comment", [_, _]) => Ok(()),
            ("module", [name, rest @ ..]) if rest.len() <= 2 => self.begin_module(machine, *name, rest),
            ("include", &[names]) => {
                items(machine, names)?.into_iter().try_for_each(|name| files::include(machine, self, name))
            }
            ("style_check" | "pragma", &[option]) => {
                self.lints.set(machine, option);
                Ok(())
            }
            ("initialization", &[main, when]) if when == Term::named("main") => {
                let main = self.expand(machine, origin, |expander| expander.goal(main))?;
                self.main = Some(self.initialization(machine.heap.store(main), self.module, origin));
                Ok(())
            }
            _ => return self.run_directive(machine, goal, origin),
        };
        outcome.map_err(|exception| exception.about(goal))
    }

    fn run_directive(&mut self, machine: &mut Machine, goal: Term, origin: Option<Origin>) -> Result<(), Exception> {
        if !self.solve(machine, goal, origin)? {
            machine.warn_at(origin, goal, Diagnostic::warning("this directive failed"));
        }
        Ok(())
    }

    fn solve(&mut self, machine: &mut Machine, goal: Term, origin: Option<Origin>) -> Outcome {
        let goal = self.expand(machine, origin, |expander| expander.goal(goal))?;
        let outcome = solve_directive(machine, goal, self.module);
        self.adopt_deferred(machine, origin);
        self.module = Progress::of(machine).and_then(|progress| progress.next_module.take()).unwrap_or(self.module);
        outcome
    }

    fn branch(
        &mut self,
        machine: &mut Machine,
        keyword: &str,
        condition: Option<&Term>,
        origin: Option<Origin>,
    ) -> Result<(), Exception> {
        let mut conditions = std::mem::take(&mut self.conditions);
        let holds = || condition.map_or(Ok(true), |&condition| self.solve(machine, condition, origin));
        let outcome = match keyword {
            "if" => conditions.begin(origin.map(|origin| origin.parsed.span).unwrap_or_default(), holds),
            "endif" => conditions.end(),
            _ => conditions.next_branch(keyword, holds),
        };
        self.conditions = conditions;
        outcome
    }

    /// An export that has no definition passes on what the module imports, or else gets a warning, unless an
    /// error may have cost it its clauses.
    pub fn check_exports(&self, machine: &mut Machine, is_whole: bool) {
        for &module in &self.begun {
            for functor in exported_predicates(machine, module) {
                let database = &mut machine.database;
                let id = database.procedure_id(module, functor);
                let Procedure { definition: None, imported_from: None, .. } = database.procedure(id) else { continue };
                let exporter = database.exporters(module, functor).next().map(|(home, _)| home);
                match exporter.or_else(|| library_with(machine, id)) {
                    Some(home) => {
                        machine.database.change_procedure(id, |procedure| procedure.imported_from = Some(home))
                    }
                    None if is_whole => self.lints.undefined_export(machine, id),
                    None => {}
                }
            }
        }
    }

    /// `module(Name)`, `module(Name, Exports)` or `module(Name, Exports, Language)`.
    fn begin_module(&mut self, machine: &mut Machine, name: Term, rest: &[Term]) -> Result<(), Exception> {
        let module = machine.database.unalias(Module(machine.expect_atom(name)?));
        if self.kind != Kind::Library {
            self.finish_module(machine)?;
            lifecycle::renew(machine, module)?;
            self.module = module;
            self.begun.push(module);
            self.latest = None;
            self.defined.retain(|&id| machine.database.procedure(id).definition.is_some());
        }
        if let Kind::File(id) = self.kind {
            ledger::note_module(machine, id, FileModule { module, is_offered: rest.len() == 1 });
        }
        match *rest {
            [_, languages] => imports::import_modules(machine, languages, self.module)?,
            [_] => self.offered.push(self.module),
            _ => {}
        }
        let Some(&exports) = rest.first() else { return Ok(()) };
        declare_all(machine, exports, self.module, Visibility::Exported).map(drop)
    }
}

/// The library whose predicate a call of the procedure would load.
fn library_with(machine: &mut Machine, id: ProcedureId) -> Option<Module> {
    let definition = autoload(machine, id).ok()??;
    machine.database.procedures().find(|(_, other)| other.definition == Some(definition)).map(|(_, other)| other.module)
}
