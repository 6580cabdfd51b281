//! Ctrl-C. The process has one handler, which rings the alarm of whichever machine is at work.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, Once};

use crate::term::{Alarm, Interrupt};

/// What a shell reports for a process that Ctrl-C has ended.
const INTERRUPTED_STATUS: i32 = 130;

struct Target {
    alarm: Arc<Alarm>,
    has_prompt: bool,
}

static TARGET: Mutex<Option<Target>> = Mutex::new(None);
static WAS_PRESSED: AtomicBool = AtomicBool::new(false);

pub fn take_pressed() -> bool {
    WAS_PRESSED.swap(false, Ordering::Relaxed)
}

pub fn aim_at(alarm: &Arc<Alarm>, has_prompt: bool) {
    static HANDLER: Once = Once::new();
    // Without a handler Ctrl-C ends the process, which is no reason not to start.
    HANDLER.call_once(|| _ = ctrlc::set_handler(on_control_c));
    alarm.take();
    take_pressed();
    if let Ok(mut target) = TARGET.lock() {
        *target = Some(Target { alarm: Arc::clone(alarm), has_prompt });
    }
}

/// A script that waits for input cannot hear the alarm, so a second Ctrl-C ends it.
fn on_control_c() {
    if let Ok(Some(target)) = TARGET.lock().as_deref() {
        if target.alarm.is_ringing() && !target.has_prompt {
            std::process::exit(INTERRUPTED_STATUS);
        }
        WAS_PRESSED.store(true, Ordering::Relaxed);
        target.alarm.ring(Interrupt::Keyboard);
    }
}
