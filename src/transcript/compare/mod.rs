//! When a page and a run mean the same. Spacing, order and the names of variables do not count, and all else does.

mod bindings;
mod constraints;
mod errors;
mod handles;
mod terms;
mod text;

pub use self::bindings::{Agreement, compare_bindings};
pub use self::constraints::{DELAYED_GOALS, announces_delayed_goals, starts_constraint};
pub use self::errors::{are_same_messages, is_error_of_kind, names_an_error, names_foreign_kind, undefined_name};
pub use self::terms::Strings;
pub use self::text::{ELLIPSIS, Renaming};
