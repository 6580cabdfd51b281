//! Loading: files, directives, and the libraries embedded in the program.
//!
//! An error in a text is reported and counted, and loading goes on at the next clause. Only `halt`, `abort`,
//! an interrupt, or the use of something that the language leaves out ends it early.

mod clauses;
mod conditions;
mod directives;
mod files;
mod imports;
mod library;
mod lint;
mod omissions;
mod predicates;
mod text;

pub use files::load_file;
pub use library::{Documented, autoload, documented};
pub use omissions::explain_omission;

use self::text::{Kind, Load};
use crate::database::Module;
use crate::diagnostic::Source;
use crate::engine::{Builtin, Exception, Machine, Origin};
use crate::term::Term;

pub const TABLES: &[&[Builtin]] = &[predicates::TABLE, imports::TABLE];

#[derive(Default)]
struct Errors(usize);

/// How many errors loading has reported so far, in any file.
pub fn error_count(machine: &Machine) -> usize {
    machine.peek_state::<Errors>().map_or(0, |errors| errors.0)
}

/// Loads text that is no file, such as what follows `[user].`
pub fn load_source(machine: &mut Machine, source: &Source, module: Module) -> Result<(), Exception> {
    Load::new(Kind::Text, source.name(), module).run(machine, |load, machine| load.read(machine, source))
}

/// Expands a query that is part of `origin`, reports its warnings, and adds its helper predicates.
pub fn prepare_goal(machine: &mut Machine, goal: Term, origin: Origin, module: Module) -> Result<Term, Exception> {
    Load::new(Kind::Text, origin.source.name(), module).expand(machine, Some(origin), |expander| expander.goal(goal))
}
