//! Modules and declarations. What may have to read a file, such as `import/1`, is the loader's.

mod inquiry;
pub mod interface;
pub mod lifecycle;
mod operators;
mod properties;
mod reflection;
mod transformations;
mod visibility;

pub use visibility::declare_all;

use crate::engine::Builtin;

pub const TABLES: &[&[Builtin]] = &[
    visibility::TABLE,
    properties::TABLE,
    lifecycle::TABLE,
    inquiry::TABLE,
    reflection::TABLE,
    transformations::TABLE,
    operators::TABLE,
];
