//! A thread that rings the machine's alarm after a while, as Ctrl-C does, and then again until it is stopped.

use std::convert::Infallible;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crate::engine::{Exception, Formal, Machine};
use crate::term::Interrupt;

pub(super) struct Watcher {
    /// The thread ends when this is dropped.
    running: Sender<Infallible>,
    thread: JoinHandle<bool>,
}

impl Watcher {
    /// It rings first after `wait`, and from then on after each `grace`.
    pub(super) fn start(
        machine: &Machine,
        interrupt: Interrupt,
        mut wait: Duration,
        grace: Duration,
    ) -> Result<Watcher, Exception> {
        let (alarm, (running, stopped)) = (Arc::clone(machine.heap.alarm()), mpsc::channel());
        let watch = move || {
            let mut has_rung = false;
            while stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                if !alarm.is_ringing() {
                    alarm.ring(interrupt);
                }
                (wait, has_rung) = (grace, true);
            }
            has_rung
        };
        let thread = thread::Builder::new().spawn(watch).map_err(|error| Formal::System(error.to_string()))?;
        Ok(Watcher { running, thread })
    }

    /// Says whether it has rung.
    pub(super) fn stop(self) -> bool {
        drop(self.running);
        self.thread.join().unwrap_or(false)
    }
}
