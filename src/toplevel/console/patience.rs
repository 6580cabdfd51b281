//! Stops work that goes on for too long without a word from the user. The time spent waiting for one does not count.

use std::convert::Infallible;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use crate::term::{Alarm, Interrupt};

const GLANCE: Duration = Duration::from_millis(50);

/// A handle, whose clones are the same.
#[derive(Clone, Default)]
pub struct Patience {
    is_waiting: Arc<AtomicBool>,
}

impl Patience {
    pub(super) fn waiting<T>(&self, read: impl FnOnce() -> T) -> T {
        self.is_waiting.store(true, Ordering::Relaxed);
        let input = read();
        self.is_waiting.store(false, Ordering::Relaxed);
        input
    }

    /// Runs `work`, and says whether the alarm had to be rung. It rings again for a cleanup that runs away in turn.
    pub fn within<T>(&self, limit: Duration, alarm: &Alarm, work: impl FnOnce() -> T) -> (T, bool) {
        let (working, finished) = mpsc::channel::<Infallible>();
        let watch = move || {
            let (mut since, mut has_rung) = (Instant::now(), false);
            while finished.recv_timeout(GLANCE) == Err(RecvTimeoutError::Timeout) {
                if self.is_waiting.load(Ordering::Relaxed) {
                    since = Instant::now();
                } else if since.elapsed() > limit {
                    alarm.ring(Interrupt::Timeout);
                    (since, has_rung) = (Instant::now(), true);
                }
            }
            has_rung
        };
        std::thread::scope(|scope| {
            let watcher = std::thread::Builder::new().spawn_scoped(scope, watch);
            let result = work();
            drop(working);
            let has_rung = watcher.is_ok_and(|watcher| watcher.join().unwrap_or(false));
            // A ring that came as the work ended must not reach what follows.
            alarm.take();
            (result, has_rung)
        })
    }
}
