//! The toplevel: queries in, answers out.
//!
//! `query` and `session` know no terminal, so the prompt, `-e`, `check` and the tutorial all run a query the same
//! way. Only `console` touches the standard streams of the process.

pub mod answer;
pub mod colour;
pub mod completion;
mod console;
mod editing;
mod entry;
mod files;
mod prompt;
mod query;
mod recall;
mod session;

pub use console::{Console, Patience};
pub use entry::{Commands, Notation, ends_clauses};
pub use files::{replace_file, state_file};
pub use prompt::Prompt;
pub use query::{Ending, Next, Running, Solution, run_query};
pub use session::{Entry, Session, Setup};
