//! Running a goal under a limit of wall time.
//!
//! A watching thread rings the alarm, as Ctrl-C does, so nothing inside the goal can catch the interruption.

use std::convert::Infallible;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crate::engine::{Args, Builtin, Exception, Formal, Machine, Outcome};
use crate::term::Interrupt;

pub(super) const TABLE: &[Builtin] = &[Builtin::det(
    "'$call_within'(+Seconds, :Goal, +Ball)",
    "Calls Goal once, and throws Ball if it takes longer.",
    call_within,
)];

/// How long a cleanup goal may run after the deadline before it is interrupted in its turn.
const GRACE: Duration = Duration::from_secs(1);

/// Of the goals under way, outermost first; a state of the machine.
#[derive(Default)]
struct Deadlines(Vec<Instant>);

fn call_within(machine: &mut Machine, args: Args) -> Outcome {
    let limit = Duration::try_from_secs_f64(machine.expect_number(args[0])?.to_float().max(0.0)).ok();
    let Some(deadline) = limit.and_then(|limit| Instant::now().checked_add(limit)) else {
        return machine.solve_once(args[1], args.module);
    };
    let (alarm, (working, finished)) = (Arc::clone(machine.heap.alarm()), mpsc::channel::<Infallible>());
    let watch = move || {
        let (mut wait, mut has_rung) = (deadline.saturating_duration_since(Instant::now()), false);
        while finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
            if !alarm.is_ringing() {
                alarm.ring(Interrupt::Timeout);
            }
            (wait, has_rung) = (GRACE, true);
        }
        has_rung
    };
    let watcher = thread::Builder::new().spawn(watch).map_err(|error| Formal::System(error.to_string()))?;
    machine.state::<Deadlines>().0.push(deadline);
    let mut outcome = machine.solve_once(args[1], args.module);
    machine.state::<Deadlines>().0.pop();
    drop(working);
    if watcher.join().unwrap_or(false) {
        // A ring that came as the goal ended must not reach what follows it.
        outcome = machine.check_interrupt().and(outcome);
    }
    let now = Instant::now();
    let is_own = now >= deadline && machine.state::<Deadlines>().0.iter().all(|&outer| outer > now);
    match outcome {
        Err(Exception::Interrupt(Interrupt::Timeout)) if is_own => Err(Exception::Throw(args[2])),
        outcome => outcome,
    }
}
