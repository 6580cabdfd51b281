//! Running a goal under a limit of wall time.
//!
//! A watching thread rings the alarm, as Ctrl-C does, so nothing inside the goal can catch the interruption.

use std::time::{Duration, Instant};

use super::watcher::Watcher;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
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
    let watcher =
        Watcher::start(machine, Interrupt::Timeout, deadline.saturating_duration_since(Instant::now()), GRACE)?;
    machine.state::<Deadlines>().0.push(deadline);
    let mut outcome = machine.solve_once(args[1], args.module);
    machine.state::<Deadlines>().0.pop();
    if watcher.stop() {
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
