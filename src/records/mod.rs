//! Run-time selection, update and type checking, shared by all four notations.
//!
//! A [`Record`] is a dict, or a term of a struct that the calling module can see. Every notation reads and
//! changes one through it, and every value on its way into a typed field passes [`conform`].

mod declarations;
pub mod dicts;
mod dot;
mod functions;
mod lookup;
mod record;
mod schema;
mod scoped;
mod structs;
mod types;

pub use declarations::{declare, declare_function, erase_module};
pub use dot::evaluate_dot;
pub use functions::{find_field_function, select_field, update_field, update_name};
pub use record::{Record, replace_own_fields};
pub use schema::{Field, FieldFunction, FieldType, Place, Scalar, Struct};
pub use scoped::Declarations;
pub use structs::{as_struct, repeated_field, struct_from_fields, unknown_field, unknown_struct};
pub use types::{Occasion, check_struct, conform, may_be_access};
