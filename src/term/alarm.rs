//! The one word that the solver polls: the heap height at which it must stop and look around.

use std::sync::atomic::{AtomicU8, AtomicUsize, Ordering};

/// Why a running query was asked to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interrupt {
    Keyboard = 1,
    Timeout = 2,
    /// The program's own, which becomes a ball.
    Timer = 3,
}

/// Shared with signal handlers and timers, which ring it from other threads.
#[derive(Debug, Default)]
pub struct Alarm {
    height: AtomicUsize,
    interrupt: AtomicU8,
}

impl Alarm {
    pub fn ring(&self, interrupt: Interrupt) {
        self.interrupt.store(interrupt as u8, Ordering::SeqCst);
        self.height.store(0, Ordering::SeqCst);
    }

    /// Whether an interrupt waits to be taken.
    pub fn is_ringing(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed) != 0
    }

    pub fn take(&self) -> Option<Interrupt> {
        match self.interrupt.swap(0, Ordering::SeqCst) {
            0 => None,
            1 => Some(Interrupt::Keyboard),
            2 => Some(Interrupt::Timeout),
            _ => Some(Interrupt::Timer),
        }
    }

    #[inline]
    pub fn height(&self) -> usize {
        self.height.load(Ordering::Relaxed)
    }

    pub fn set_height(&self, height: usize) {
        self.height.store(height, Ordering::Relaxed);
        if self.is_ringing() {
            self.height.store(0, Ordering::Relaxed);
        }
    }
}
