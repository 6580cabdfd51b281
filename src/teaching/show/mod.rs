//! `show/1`: a term as a tree of fields, and a list of like records as a table.

mod outline;
mod text;

use terminal_size::{Width, terminal_size};

pub use self::outline::{Below, Branch, Outline};
pub(super) use self::text::clipped;
use super::exhibit::{Exhibit, exhibit_or_print};
use crate::engine::{Args, Builtin, Machine, Outcome};

const DEFAULT_WIDTH: usize = 80;
const NARROWEST: usize = 20;

pub const TABLE: &[Builtin] = &[Builtin::det(
    "show(?Term)",
    "Draws a record as a tree of its fields' names, types and values, and a list of like records as a table.",
    show,
)
.details(
    "It fits the width that COLUMNS gives, or else the terminal's, or else 80, which a record and a check always use.
    [eclipse 1]: show(book{title:\"Emma\", year:1815}).
    book (dict)
    ├─ title  string   \"Emma\"
    └─ year   integer  1815

    yes.",
)
.library()];

#[derive(Default)]
struct FixedWidth;

/// For a transcript, which must not depend on the window that it is made or checked in.
pub fn fix_width(machine: &mut Machine) {
    machine.state::<FixedWidth>();
}

/// What `COLUMNS` says, or else the terminal.
pub fn window_width() -> Option<usize> {
    let given = std::env::var("COLUMNS").ok().and_then(|columns| columns.trim().parse().ok());
    given.or_else(|| terminal_size().map(|(Width(columns), _)| columns.into()))
}

fn show(machine: &mut Machine, args: Args) -> Outcome {
    let width = window_width().filter(|_| machine.peek_state::<FixedWidth>().is_none()).unwrap_or(DEFAULT_WIDTH);
    let outline = Outline::of(machine, args[0], args.module);
    exhibit_or_print(machine, Exhibit::Outline(&outline), &text::render(&outline, width.max(NARROWEST)))
}
