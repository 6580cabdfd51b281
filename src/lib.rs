//! A Prolog system for using and teaching record syntax: ECLiPSe's structs, SWI-Prolog's dicts, Mercury's fields
//! and Gazprea's typed structs. To embed it, start at [`Prolog`].

#![warn(missing_docs)]

// Each module uses only those above it.
mod arena;
mod nesting;
mod trusted;

mod numbers;

mod term;
mod text;

mod diagnostic;
mod encoding;
mod error_number;

mod syntax;

mod database;

mod engine;

mod records;
mod streams;

mod sources;

mod messages;

mod constraints;

mod expand;

mod builtins;

mod dialects;
mod gazprea;
mod tabling;

mod loader;

mod teaching;

mod system;

mod toplevel;

mod transcript;
mod tutorial;

#[cfg(feature = "jupyter")]
mod notebook;

mod api;
mod cli;

pub use api::{Answer, Answers, Error, Prolog};
pub use cli::run_command_line;
