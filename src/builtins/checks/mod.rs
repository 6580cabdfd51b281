//! The checks of arguments that several topics share. They use no topic.

mod settings;
mod specifications;

pub use settings::{Setting, name_of};
pub use specifications::{expect_predicate, items, predicates, unqualified};
