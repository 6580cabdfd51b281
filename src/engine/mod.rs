//! The solver: one loop over a global stack, a local stack, choice points and a trail.
//!
//! It knows no notation and no stream, and reaches the layers above only through [`Builtin`]s and [`Hooks`].

pub mod arithmetic;
mod building;
mod builtin;
mod clauses;
mod collect;
mod continuations;
mod control;
mod dispatch;
mod errors;
mod exception;
mod expect;
mod guards;
mod interludes;
mod liveness;
mod machine;
mod matching;
mod metacall;
mod query;
mod selection;
mod shortcuts;
mod solver;
mod stacks;
mod uncaught;

pub use builtin::{Args, Builtin, Outcome, Step};
pub use clauses::Inspection;
pub use collect::DEFAULT_MEMORY_LIMIT;
pub use continuations::Continuation;
pub use exception::{Error, Exception, Formal};
pub use machine::{Hooks, Machine};
pub use metacall::is_long_call;
pub use query::{Query, Scratch};
pub use uncaught::Raiser;
