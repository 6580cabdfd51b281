//! What a learner asks of the system: explaining, showing, help, suggestions and tracing.

mod catalogue;
mod difference;
mod explain;
mod help;
mod lint;
mod naming;
mod show;
mod suggestions;
mod topics;
mod tracer;
mod why_not;

use crate::engine::Builtin;
pub use difference::{Sameness, first_difference};
pub use lint::lint;
pub use naming::presented;
pub use show::fix_width;
pub use suggestions::explain_undefined;
pub use tracer::{note_hidden_input, read_keys_with, traced_query};

pub const TABLES: &[&[Builtin]] =
    &[explain::TABLE, show::TABLE, help::TABLE, lint::TABLE, tracer::TABLE, why_not::TABLE];
