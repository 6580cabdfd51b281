//! The checks of arguments that several topics share. They use no topic.

mod definitions;
mod settings;
mod specifications;

pub use definitions::{refuse_control_construct, refuse_imported};
pub use settings::{Setting, name_of};
pub use specifications::{expect_predicate, items, predicates, unqualified};
