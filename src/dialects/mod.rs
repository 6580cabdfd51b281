//! The languages that a module can be written in. Each is one table of where it differs from the base.
//!
//! Nothing else knows a dialect by name. The loader hands a table's parts to the layers that they concern, when a
//! module first asks for it.

mod amended;
mod iso;
mod mercury;
mod swi;

use crate::database::{Module, Rules};
use crate::engine::arithmetic::Function;
use crate::engine::{Builtin, Exception, Machine};
use crate::expand::Passes;
use crate::term::{Atom, Heap, Term};

pub struct Dialect {
    /// Its name, its syntax, and what else a module holds of it.
    pub rules: Rules,
    /// The libraries that choose it, besides that of its name.
    pub aliases: &'static [&'static str],
    /// A file whose name ends in one of these is read in it.
    pub extensions: &'static [&'static str],
    pub functions: &'static [(&'static str, Function)],
    /// With `sources`, its library: the names that it adds to the base, or gives another meaning.
    pub builtins: &'static [&'static [Builtin]],
    /// Names and texts of Prolog files, each loaded when a predicate that it documents is first called.
    pub sources: &'static [(&'static str, &'static str)],
    /// The libraries that compare terms or compute, and so are loaded once more to do that as the dialect does.
    pub own_copies: &'static str,
    pub passes: Passes,
    pub survey: Option<Survey>,
    /// What a goal that its passes have made stands for.
    pub written_goal: fn(&mut Heap, Term) -> Option<WrittenGoal>,
}

/// A goal in the notation that it came from.
pub struct WrittenGoal {
    pub term: Term,
    /// Its value, if the term is an expression.
    pub result: Option<Term>,
}

/// For passes that must know what the rest of a text defines. It sees each item before the first is loaded.
#[derive(Clone, Copy)]
pub struct Survey {
    /// Gets the name of the text.
    pub begin: fn(&mut Machine, Module, Atom),
    /// Gets `None` for an item that does not read.
    pub note: fn(&mut Machine, Module, Option<Term>) -> Result<(), Exception>,
}

pub const BASE: Dialect = Dialect {
    rules: Rules::BASE,
    aliases: &[],
    extensions: &[],
    functions: &[],
    builtins: &[],
    sources: &[],
    own_copies: "",
    passes: Passes::NONE,
    survey: None,
    written_goal: |_, _| None,
};

pub const ALL: &[&Dialect] = &[&BASE, &iso::DIALECT, &mercury::DIALECT, &swi::DIALECT];

pub fn names() -> impl Iterator<Item = &'static str> {
    ALL.iter().map(|dialect| dialect.rules.name)
}

pub fn named(name: &str) -> Option<&'static Dialect> {
    ALL.iter().copied().find(|dialect| dialect.rules.name == name || dialect.aliases.contains(&name))
}

pub fn of_extension(extension: &str) -> Option<&'static Dialect> {
    ALL.iter().copied().find(|dialect| dialect.extensions.contains(&extension))
}
