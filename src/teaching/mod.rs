//! What a learner asks of the system: explaining, showing, drawing, help, suggestions and tracing.

mod catalogue;
mod difference;
mod draw;
mod exhibit;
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
pub use draw::name_in_pictures;
pub use lint::lint;
pub use naming::presented;
pub use show::{fix_width, window_width};
pub use suggestions::explain_undefined;
pub use tracer::{note_hidden_input, read_keys_with, traced_query};

#[cfg(feature = "jupyter")]
pub use {
    exhibit::{Exhibit, Viewer},
    explain::Section,
    help::describe,
    show::{Below, Branch, Outline},
};

pub const TABLES: &[&[Builtin]] =
    &[explain::TABLE, show::TABLE, draw::TABLE, help::TABLE, lint::TABLE, tracer::TABLE, why_not::TABLE];
