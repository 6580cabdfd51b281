//! Finding a fault. The help for a newcomer's mistakes is in `slips`.

mod lint;
mod places;
#[path = "../support/mod.rs"]
mod support;
mod why_not;
