//! A Prolog toplevel for using and teaching record syntax.

// Each module uses only those above it.
mod arena;
mod nesting;

mod term;

mod diagnostic;
mod encoding;

mod syntax;

mod database;

mod engine;

mod records;

mod expand;

mod builtins;

mod gazprea;

mod loader;

mod teaching;

mod system;

mod toplevel;

mod transcript;
mod tutorial;

mod cli;

pub use cli::run_command_line;
