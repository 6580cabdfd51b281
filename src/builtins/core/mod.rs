//! The predicates on terms, their order, numbers and clauses.

mod arguments;
mod arithmetic;
mod arrays;
pub mod clauses;
pub mod comparison;
pub mod counting;
pub mod exits;
pub mod sorting;
mod terms;
mod types;

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] = &[
    types::TABLE,
    comparison::TABLE,
    sorting::TABLE,
    terms::TABLE,
    arguments::TABLE,
    arrays::TABLE,
    arithmetic::TABLE,
    counting::TABLE,
    clauses::TABLE,
    exits::TABLE,
];
