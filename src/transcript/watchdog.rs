//! The time limit on each query and each load.

use std::convert::Infallible;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use crate::term::Interrupt;
use crate::toplevel::{Ending, Session};

/// Interrupts the work if it outlasts the limit, and says whether it did.
pub fn within(limit: Duration, session: &mut Session, work: impl FnOnce(&mut Session) -> Ending) -> (Ending, bool) {
    let alarm = Arc::clone(session.machine.heap.alarm());
    let (working, finished) = mpsc::channel::<Infallible>();
    let watchdog = std::thread::spawn(move || {
        let mut is_late = false;
        // It rings again for a cleanup goal that runs away in its turn.
        while finished.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
            alarm.ring(Interrupt::Timeout);
            is_late = true;
        }
        is_late
    });
    let ending = work(session);
    drop(working);
    let is_late = watchdog.join().unwrap_or(false) && matches!(ending, Ending::Abort(_));
    session.machine.heap.alarm().take();
    (ending, is_late)
}
