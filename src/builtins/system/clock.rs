//! Time, and the statistics of a session.

use std::time::{Duration, Instant};

use cpu_time::ProcessTime;
use jiff::{Timestamp, ZonedDateTime};

use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::streams::StreamId;
use crate::term::Term;

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("cputime(-Seconds)", "Gives the processor time used so far.", |machine, args| {
        let seconds = machine.heap.float(processor_time().as_secs_f64());
        Ok(machine.unify(args[0], seconds))
    }),
    Builtin::det("get_time(-Seconds)", "Gives the time since 1970, as a float.", |machine, args| {
        let seconds = machine.heap.float(Timestamp::now().as_duration().as_secs_f64());
        Ok(machine.unify(args[0], seconds))
    })
    .library(),
    Builtin::det("date(-Date)", "Gives the local date and time as a line of text.", |machine, args| {
        let date = machine.heap.string(&ZonedDateTime::now().strftime("%a %b %e %H:%M:%S %Y\n").to_string());
        Ok(machine.unify(args[0], date))
    }),
    Builtin::det("sleep(+Seconds)", "Waits for so long.", sleep),
    Builtin::det("garbage_collect", "Reclaims the memory that no term uses any more.", |machine, _| {
        machine.request_collection();
        Ok(true)
    }),
    Builtin::det("statistics", "Writes the time and the memory used so far.", write_statistics),
    Builtin::nondet("statistics(?Key, -Value)", "Gives a measure, such as runtime or cputime.", statistics),
];

const KEYS: [&str; 15] = [
    "runtime",
    "walltime",
    "real_time",
    "times",
    "cputime",
    "process_cputime",
    "session_time",
    "hr_time",
    "event_time",
    "gc_number",
    "global_stack_used",
    "trail_stack_used",
    "shared_heap_used",
    "memory_used",
    "memory_limit",
];

/// How long a sleep goes without looking for an interrupt.
const NAP: Duration = Duration::from_millis(10);

/// When the session began, and what the keys that count from their last use have last given.
pub struct Clock {
    start: Instant,
    last_readings: [u128; 3],
}

impl Default for Clock {
    fn default() -> Clock {
        Clock { start: Instant::now(), last_readings: [0; 3] }
    }
}

impl Clock {
    pub(super) fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }
}

pub fn processor_time() -> Duration {
    ProcessTime::try_now().map(|time| time.as_duration()).unwrap_or_default()
}

fn sleep(machine: &mut Machine, args: Args) -> Outcome {
    let seconds = machine.expect_number(args[0])?.to_float().max(0.0);
    let (start, length) = (Instant::now(), Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    machine.streams().flush(StreamId::STDOUT)?;
    while let Some(left) = length.checked_sub(start.elapsed()) {
        machine.check_interrupt()?;
        std::thread::sleep(left.min(NAP));
    }
    Ok(true)
}

/// `[Total, SinceLastAsked]`.
fn lap(machine: &mut Machine, counter: usize, total: u128) -> Term {
    let last = std::mem::replace(&mut machine.state::<Clock>().last_readings[counter], total);
    machine.heap.list(&[total, total.saturating_sub(last)].map(|count| Term::from(count as usize)))
}

fn measure(machine: &mut Machine, key: &str) -> Option<Term> {
    let (used, elapsed) = (processor_time(), machine.state::<Clock>().elapsed());
    Some(match key {
        "runtime" => lap(machine, 0, used.as_millis()),
        "walltime" => lap(machine, 1, elapsed.as_millis()),
        "real_time" => lap(machine, 2, elapsed.as_secs().into()),
        "times" => {
            let times = [used, Duration::ZERO, elapsed].map(|time| machine.heap.float(time.as_secs_f64()));
            machine.heap.list(&times)
        }
        "cputime" | "process_cputime" => machine.heap.float(used.as_secs_f64()),
        "session_time" | "hr_time" | "event_time" => machine.heap.float(elapsed.as_secs_f64()),
        "gc_number" => machine.collections().into(),
        "global_stack_used" => (machine.heap.height() * size_of::<Term>()).into(),
        "trail_stack_used" => (machine.heap.mark().trail as usize * 2 * size_of::<Term>()).into(),
        "shared_heap_used" => machine.database.bytes().into(),
        "memory_used" => machine.memory_used().into(),
        "memory_limit" => machine.memory_limit().into(),
        _ => return None,
    })
}

fn statistics(machine: &mut Machine, args: Args) -> Outcome {
    if args[0].is_var() {
        let row = |key| measure(machine, key).map(|value| machine.heap.list(&[Term::named(key), value]));
        let rows = KEYS.into_iter().filter_map(row).collect();
        let pattern = machine.heap.list(args.as_slice());
        return machine.unify_each(args, pattern, rows);
    }
    let key = machine.expect_atom(args[0])?.name();
    let unknown = || Exception::domain("statistics_key", args[0]).note(format!("the keys are {}", KEYS.join(", ")));
    let value = measure(machine, key).ok_or_else(unknown)?;
    Ok(machine.unify(args[1], value))
}

fn write_statistics(machine: &mut Machine, _: Args) -> Outcome {
    let elapsed = machine.state::<Clock>().elapsed().as_secs_f64();
    let text = format!(
        "processor time  {:.3} s\nsession time    {elapsed:.3} s\nmemory used     {} of {} KiB\ncollections     {}\n",
        processor_time().as_secs_f64(),
        machine.memory_used() >> 10,
        machine.memory_limit() >> 10,
        machine.collections(),
    );
    machine.streams().print(&text).map(|()| true)
}
