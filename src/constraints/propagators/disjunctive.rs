//! `disjunctive(Starts, Durations)`: of any two tasks, one ends before the other starts.
//!
//! A task starts after each that it cannot precede, and after each set that it can neither precede nor fit into,
//! which is called edge finding. The same with time reversed gives the latest starts.

use super::support::{Ran, call, status_of, watching};
use crate::constraints::domain::{INFINITY, saturated};
use crate::constraints::store::{Class, Failed, Kind, Narrowed, Store};
use crate::constraints::variable::{Event, fields, record, unpack};
use crate::term::{Heap, Term};

static KIND: Kind = Kind { run, goal, class: Class::Costly };

/// Stays beyond any finite time, whatever durations are added.
const NEVER: i128 = 1 << 100;

pub fn post(store: &mut Store, starts: &[Term], durations: &[Term]) -> Narrowed {
    durations.iter().try_for_each(|&duration| store.at_least(duration, 0))?;
    let arrays = [starts, durations].map(|items| record(store.heap, items));
    let data = record(store.heap, &arrays);
    store.post(&KIND, data, watching(starts, Event::Bounds).chain(watching(durations, Event::Min)))
}

/// At its shortest.
#[derive(Clone, Copy)]
struct Task {
    start: Term,
    release: i128,
    deadline: i128,
    duration: i128,
}

fn run(store: &mut Store, data: Term) -> Ran {
    let [starts, durations] = unpack(store.heap, data).map(|array| fields(store.heap, array));
    let time = |bound: i64| if bound.abs() == INFINITY { NEVER * i128::from(bound.signum()) } else { bound.into() };
    let task = |(&start, &duration): (&Term, &Term)| {
        let ((earliest, latest), duration) = (store.bounds(start), i128::from(store.bounds(duration).0));
        Task { start, release: time(earliest), deadline: time(latest) + duration, duration }
    };
    let mut tasks: Vec<Task> = starts.iter().zip(&durations).map(task).collect();
    for (release, task) in releases(&mut tasks)?.into_iter().zip(&tasks) {
        store.at_least(task.start, saturated(release))?;
    }
    tasks.iter_mut().for_each(|task| (task.release, task.deadline) = (-task.deadline, -task.release));
    for (release, task) in releases(&mut tasks)?.into_iter().zip(&tasks) {
        store.at_most(task.start, saturated(-release - task.duration))?;
    }
    status_of(&[starts, durations].concat())
}

/// Sorts the tasks, and gives the earliest start of each.
fn releases(tasks: &mut [Task]) -> Result<Vec<i128>, Failed> {
    tasks.sort_unstable_by_key(|task| task.release);
    let mut releases: Vec<i128> = tasks.iter().map(|task| task.release).collect();
    // For each task, when those of the set that are released no earlier can be over.
    let mut ends = vec![0; tasks.len()];
    for (last_index, last) in tasks.iter().enumerate() {
        let (mut work, mut end) = (0, -2 * NEVER);
        for (index, task) in tasks.iter().enumerate().rev() {
            if task.deadline <= last.deadline {
                work += task.duration;
                end = end.max(task.release + work);
            }
            ends[index] = end;
        }
        if end > last.deadline {
            return Err(Failed);
        }
        let mut end_of_earlier = -2 * NEVER;
        for (index, (task, release)) in tasks.iter().zip(&mut releases).enumerate() {
            if index != last_index && task.release + task.duration > last.deadline - last.duration {
                *release = (*release).max(last.release + last.duration);
            }
            if task.deadline <= last.deadline {
                end_of_earlier = end_of_earlier.max(task.release + work);
                work -= task.duration;
            } else if end_of_earlier + task.duration > last.deadline {
                *release = (*release).max(end);
            } else if task.release + work + task.duration > last.deadline {
                *release = (*release).max(ends[index]);
            }
        }
    }
    Ok(releases)
}

fn goal(heap: &mut Heap, data: Term) -> Option<Term> {
    call(heap, "disjunctive", &unpack::<2>(heap, data))
}
