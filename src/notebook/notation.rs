//! What the first line of a cell chooses: `%%gazprea`, or a dialect.
//!
//! A predicate must keep the built-ins of its dialect whichever cell calls it, so the cells of each other dialect have
//! a module. It stands inside the default module and exports all to it, so that the notebook is one program.

use rustc_hash::FxHashSet;

use crate::builtins::modules::interface::import_module;
use crate::database::{Module, Procedure, ProcedureId, Visibility};
use crate::diagnostic::{Diagnostic, Source, Span, nearest};
use crate::dialects::{self, Dialect};
use crate::engine::{Exception, Machine};
use crate::loader;
use crate::term::Atom;
use crate::toplevel::Session;

pub const MARK: &str = "%%";
const GAZPREA: &str = "gazprea";

#[derive(Clone, Copy)]
pub enum Choice {
    Current,
    Gazprea,
    Dialect(&'static Dialect),
}

pub fn names() -> impl Iterator<Item = &'static str> {
    dialects::names().chain([GAZPREA])
}

/// Any other line that begins with the mark is a comment.
fn chosen_name(code: &str) -> Option<&str> {
    let name = code.trim_start().lines().next()?.trim_end().strip_prefix(MARK)?;
    (!name.is_empty() && name.bytes().all(|letter| letter.is_ascii_lowercase())).then_some(name)
}

impl Choice {
    /// With the code, in which spaces have taken the place of the choice.
    pub fn of(code: &str) -> (Choice, String) {
        let name = chosen_name(code).unwrap_or_default();
        let choice = match dialects::named(name) {
            Some(dialect) => Choice::Dialect(dialect),
            None if name == GAZPREA => Choice::Gazprea,
            None => return (Choice::Current, code.to_owned()),
        };
        (choice, code.replacen(&format!("{MARK}{name}"), &" ".repeat(MARK.len() + name.len()), 1))
    }

    /// The warning for what [`Choice::of`] has left, if it still looks like a choice.
    pub fn doubt(cell: &Source) -> Option<Diagnostic> {
        let (name, start) = (chosen_name(cell.text())?, cell.text().find(MARK)?);
        let all = names().map(|name| format!("{MARK}{name}")).collect::<Vec<_>>().join(", ");
        let help =
            nearest(name, names()).map_or(format!("there are {all}"), |it| format!("did you mean `{MARK}{it}`?"));
        let warning = Diagnostic::warning(format!("there is no notation called {name}, so this is a comment"));
        Some(warning.at(cell, Span::new(start, start + MARK.len() + name.len()), "").help(help))
    }

    /// Does the work with the session in the notation. A module that the work begins is in that dialect too.
    pub fn apply<T>(self, session: &mut Session, work: impl FnOnce(&mut Session) -> T) -> T {
        let (former, default) = (session.module(), session.machine.database.default_dialect);
        session.is_gazprea = matches!(self, Choice::Gazprea);
        let dialect = match self {
            Choice::Dialect(dialect) if dialect.rules.name != session.machine.database.rules(former).name => dialect,
            _ => return work(session),
        };
        let home = home_of(dialect.rules.name);
        let is_new = !session.machine.database.has_module(home);
        session.enter_module(home);
        if is_new {
            loader::adopt_dialect(&mut session.machine, home, dialect);
            session.machine.database.create_module(home).parent = Some(Module::DEFAULT);
            // It exports nothing yet, so nothing can go wrong.
            _ = import_module(&mut session.machine, Module::DEFAULT, home);
        }
        session.machine.database.default_dialect = session.machine.database.scope(home).dialect;
        let outcome = work(session);
        session.machine.database.default_dialect = default;
        session.enter_module(former);
        outcome
    }
}

fn home_of(dialect: &str) -> Module {
    Module::named(&format!("{dialect}_cells"))
}

/// A module in a dialect that has files of its own is imported, as it would be if it were such a file.
pub fn import_begun(machine: &mut Machine, cell: Atom, module: Module) -> Result<(), Exception> {
    let database = &machine.database;
    let has_files = |home| dialects::named(database.rules(home).name).is_some_and(|it| !it.extensions.is_empty());
    let defined = database.procedures().filter(|(_, procedure)| is_from(cell, procedure));
    let begun: FxHashSet<Module> = defined.map(|(_, it)| it.module).filter(|&home| has_files(home)).collect();
    begun.into_iter().try_for_each(|home| import_module(machine, module, home))
}

fn is_from(cell: Atom, procedure: &Procedure) -> bool {
    procedure.defined_at.is_some_and(|(name, _)| name == cell)
}

/// Shows the other cells what this one has defined in `module`, in place of any definition in another dialect.
pub fn share(machine: &mut Machine, cell: Atom, module: Module) {
    let database = &mut machine.database;
    let homes: Vec<Module> = dialects::names().map(home_of).chain([Module::DEFAULT]).collect();
    if !homes.contains(&module) {
        return;
    }
    let defined = database.procedures_of(module).filter(|(_, procedure)| is_from(cell, procedure));
    let others = || homes.iter().filter(|&&home| home != module);
    let namesakes = defined.flat_map(|(_, it)| others().filter_map(|&home| database.find_procedure(home, it.functor)));
    let replaced: Vec<ProcedureId> = namesakes.filter(|&id| database.procedure(id).definition.is_some()).collect();
    replaced.into_iter().for_each(|id| database.change_procedure(id, Procedure::clear));
    if module == Module::DEFAULT {
        return;
    }
    let own = database.procedures_of(module).filter(|(_, it)| it.definition.is_some() && !it.is_exported());
    for id in own.map(|(id, _)| id).collect::<Vec<_>>() {
        database.change_procedure(id, |procedure| procedure.visibility = Some(Visibility::Exported));
    }
    let structs: Vec<_> =
        database.visible_structs(module).into_iter().filter(|it| it.home == module).cloned().collect();
    structs.into_iter().for_each(|declared| database.records_mut().declare_struct(declared, true));
}
