//! Ctrl-C. The process has one handler, which rings the alarm of whichever machine is at work.
//!
//! A process that was started with the signal ignored, as a background job is, goes on ignoring it.

use std::io::{self, Read};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, Once};
use std::time::Duration;

use signal_hook::consts::SIGINT;

use crate::term::{Alarm, Interrupt};

/// How long a program without a prompt has to run its cleanup handlers and flush its files.
const GRACE: Duration = Duration::from_secs(2);

/// Who gives the process its work, and so what Ctrl-C means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    /// It stops the query.
    Person,
    /// It stops the query, and a second one ends the process if the first was not heard.
    Pipe,
    /// It ends the process.
    CommandLine,
}

static TARGET: Mutex<Option<(Arc<Alarm>, Operator)>> = Mutex::new(None);
static WAS_PRESSED: AtomicBool = AtomicBool::new(false);

/// For a Ctrl-C that the line editor has read as a key.
pub fn note_pressed() {
    WAS_PRESSED.store(true, Ordering::Relaxed);
}

pub fn take_pressed() -> bool {
    WAS_PRESSED.swap(false, Ordering::Relaxed)
}

pub fn aim_at(alarm: &Arc<Alarm>, operator: Operator) {
    static HANDLER: Once = Once::new();
    alarm.take();
    take_pressed();
    if let Ok(mut target) = TARGET.lock() {
        *target = Some((Arc::clone(alarm), operator));
    }
    // This fails if the signal is ignored. Otherwise, with no handler, Ctrl-C ends the process.
    HANDLER.call_once(|| _ = ctrlc::try_set_handler(on_control_c));
}

/// Only death by the signal, and no exit status, tells a shell to leave the loop or script that it is in.
pub fn die() {
    _ = signal_hook::low_level::emulate_default_handler(SIGINT);
}

fn on_control_c() {
    let Some((alarm, operator)) = TARGET.lock().ok().and_then(|target| target.clone()) else { return };
    let was_pressed = WAS_PRESSED.swap(true, Ordering::Relaxed);
    match operator {
        Operator::Pipe if alarm.is_ringing() => die(),
        Operator::CommandLine if was_pressed => die(),
        Operator::CommandLine => drop(std::thread::Builder::new().spawn(|| {
            std::thread::sleep(GRACE);
            die();
        })),
        Operator::Person | Operator::Pipe => {}
    }
    alarm.ring(Interrupt::Keyboard);
}

/// Standard input, unbuffered, whose wait Ctrl-C ends with an error.
pub struct InterruptibleInput;

impl Read for InterruptibleInput {
    #[cfg(unix)]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        use std::os::fd::AsFd;

        use nix::errno::Errno;
        use nix::poll::{PollFd, PollFlags, poll};

        /// The signal goes to any thread, so it need not end the wait of this one.
        const WAIT_MILLISECONDS: u8 = 100;
        let stdin = io::stdin();
        while let Ok(0) | Err(Errno::EINTR) =
            poll(&mut [PollFd::new(stdin.as_fd(), PollFlags::POLLIN)], WAIT_MILLISECONDS)
        {
            if WAS_PRESSED.load(Ordering::Relaxed) {
                return Err(io::ErrorKind::Interrupted.into());
            }
        }
        Ok(nix::unistd::read(&stdin, buffer)?)
    }

    #[cfg(not(unix))]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        io::stdin().read(buffer)
    }
}
