//! Loading: files, directives, and the libraries embedded in the program.
//!
//! An error in a text is reported and counted, and loading goes on at the next clause. Only `halt`, `abort`,
//! an interrupt, or the use of something that the language leaves out ends it early.

mod autoload;
mod blocks;
mod clauses;
mod conditions;
mod context;
mod dialects;
mod directives;
mod files;
mod gaps;
mod imports;
mod initialization;
mod ledger;
mod library;
mod likenesses;
mod lint;
mod omissions;
mod paths;
mod predicates;
mod slips;
mod survey;
mod text;

pub use autoload::autoload;
#[cfg(feature = "jupyter")]
pub use blocks::Cells;
pub use blocks::load_block;
pub use context::{Initialization, error_count};
pub use dialects::{adopt_dialect, dialect_offering, set_default_dialect};
pub use files::{load_file, reload_changed};
pub use initialization::{take_withheld, withhold_initialization};
pub use library::{Documented, documented};
pub use text::{Merging, load_source};

use self::text::{Kind, Load};
use crate::database::{Module, Procedure, ProcedureId};
use crate::engine::{Builtin, Exception, Machine};
use crate::error_number::ErrorNumber;
use crate::messages::Origin;
use crate::term::Term;

pub const TABLES: &[&[Builtin]] = &[predicates::TABLE, imports::TABLE, context::TABLE];

/// Adds to the error for an undefined procedure what modules and omissions can tell of it; `Err` gives the
/// error back if they tell nothing.
pub fn explain_undefined(machine: &Machine, id: ProcedureId, error: Exception) -> Result<Exception, Exception> {
    let database = &machine.database;
    let Procedure { functor, module, qualifier, .. } = *database.procedure(id);
    if let Some(home) = qualifier.filter(|&home| !database.has_module(database.unalias(home)))
        && !library::is_known(home.0.name())
    {
        let modules = database.modules().map(|known| known.0.name()).chain(library::names());
        return Ok(error
            .numbered(ErrorNumber::NO_LOOKUP_MODULE)
            .note(format!("there is no module {home}"))
            .did_you_mean(home.0.name(), modules));
    }
    let exporters: Vec<Module> = database.exporters(module, functor).map(|(home, _)| home).collect();
    if let [first, .., second] = exporters[..]
        && qualifier.is_none()
        && database.lookup(module, functor).is_none()
    {
        return Ok(error
            .note(format!("the import is ambiguous: both {first} and {second} export {functor}"))
            .help(format!("choose one with `:- import {functor} from {first}.`, or qualify the call")));
    }
    let mut libraries = library::offering(functor);
    // Of the libraries that have the constraints, this is the one that most users mean.
    libraries.sort_by_key(|&name| name != "ic");
    let offers: Vec<String> = libraries.iter().map(|name| format!("`:- lib({name}).`")).collect();
    if !offers.is_empty() && qualifier.is_none() {
        return Ok(error.help(format!("it comes with {}", offers.join(" or "))));
    }
    match gaps::of_predicate(functor).or_else(|| omissions::of_predicate(functor)) {
        Some(explanation) => Ok(error.note(explanation)),
        None => Err(error),
    }
}

/// Expands a query that is part of `origin`, reports its warnings, and adds its helper predicates.
pub fn prepare_goal(machine: &mut Machine, goal: Term, origin: Origin, module: Module) -> Result<Term, Exception> {
    Load::new(Kind::Text, origin.source.name(), module).expand(machine, Some(origin), |expander| expander.goal(goal))
}
