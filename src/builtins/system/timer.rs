//! The machine's one timer, under `lib(timeout)`. From when it is due, the running goal gets a ball that it can catch.

use std::time::Duration;

use super::Clock;
use super::watcher::Watcher;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::term::Interrupt;

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det(
        "'$timer'(-Due)",
        "Gives the session time at which the timer is due, or infinity.",
        |machine, args| {
            let due = machine.state::<Option<Timer>>().as_ref().map_or(f64::INFINITY, |timer| timer.due);
            let due = machine.heap.float(due);
            Ok(machine.unify(args[0], due))
        },
    ),
    Builtin::det("'$set_timer'(+Due)", "Has time_limit_exceeded thrown from that session time on.", set_timer),
];

/// How long a goal may go on that has caught the ball, or that sets the timer to a time that is past.
const GRACE: Duration = Duration::from_millis(250);

struct Timer {
    due: f64,
    watcher: Watcher,
}

fn set_timer(machine: &mut Machine, args: Args) -> Outcome {
    let due = machine.expect_number(args[0])?.to_float();
    let stopped = stop(machine);
    let left = due - machine.state::<Clock>().elapsed().as_secs_f64();
    if let Ok(wait) = if left > 0.0 { Duration::try_from_secs_f64(left) } else { Ok(GRACE) } {
        let watcher = Watcher::start(machine, Interrupt::Timer, wait, GRACE)?;
        *machine.state() = Some(Timer { due, watcher });
    }
    stopped.map(|()| true)
}

/// A ring that came too late must not reach what follows; any other interrupt must.
fn stop(machine: &mut Machine) -> Result<(), Exception> {
    let Some(Timer { watcher, .. }) = machine.state::<Option<Timer>>().take() else { return Ok(()) };
    watcher.stop();
    match machine.check_interrupt() {
        Err(Exception::Interrupt(Interrupt::Timer)) => Ok(()),
        other => other,
    }
}
