//! The time limit on each query and each load.

use std::sync::Arc;
use std::time::Duration;

use crate::toplevel::{Ending, Patience, Session};

/// Interrupts the work if it outlasts the limit, and says whether that has ended it.
pub fn within(limit: Duration, session: &mut Session, work: impl FnOnce(&mut Session) -> Ending) -> (Ending, bool) {
    let alarm = Arc::clone(session.machine.heap.alarm());
    let (ending, has_rung) = Patience::default().within(limit, &alarm, || work(session));
    let is_late = has_rung && matches!(ending, Ending::Abort(_));
    (ending, is_late)
}
