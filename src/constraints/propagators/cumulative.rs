//! `cumulative(Starts, Durations, Uses, Limit)`: at no time do the running tasks use more than the limit.
//!
//! Each task is kept clear of the times at which the others certainly use too much.

use super::support::{Ran, call, status_of, watching};
use crate::constraints::domain::{INFINITY, saturated};
use crate::constraints::store::{Class, Failed, Kind, Narrowed, Store};
use crate::constraints::variable::{Event, fields, record, unpack};
use crate::term::{Heap, Term};

static KIND: Kind = Kind { run, goal, class: Class::Costly };

/// With `weighs_work`, it also fails if the tasks that lie within some period cannot fit into it.
pub fn post(store: &mut Store, tasks: [&[Term]; 3], limit: Term, weighs_work: bool) -> Narrowed {
    let [starts, durations, uses] = tasks;
    durations.iter().chain(uses).chain([&limit]).try_for_each(|&amount| store.at_least(amount, 0))?;
    let arrays = tasks.map(|items| record(store.heap, items));
    let data = record(store.heap, &[arrays[0], arrays[1], arrays[2], limit, weighs_work.into()]);
    let events = watching(durations, Event::Min).chain(watching(uses, Event::Min)).chain([(limit, Event::Max)]);
    store.post(&KIND, data, watching(starts, Event::Bounds).chain(events))
}

/// At its shortest and lightest.
struct Task {
    start: Term,
    earliest: i64,
    latest: i64,
    duration: i64,
    usage: i64,
}

/// A period, without its end, and what is certainly used in it.
struct Period {
    from: i64,
    to: i64,
    usage: i128,
}

fn run(store: &mut Store, data: Term) -> Ran {
    let [starts, durations, uses, limit, weighs_work] = unpack(store.heap, data);
    let [starts, durations, uses] = [starts, durations, uses].map(|array| fields(store.heap, array));
    let task = |index: usize| {
        let (start, (earliest, latest)) = (starts[index], store.bounds(starts[index]));
        Task { start, earliest, latest, duration: store.bounds(durations[index]).0, usage: store.bounds(uses[index]).0 }
    };
    let mut tasks: Vec<Task> = (0..starts.len()).map(task).filter(|task| task.duration > 0 && task.usage > 0).collect();
    let profile = profile(&tasks);
    let peak = profile.iter().map(|period| period.usage).chain(tasks.iter().map(|task| task.usage.into())).max();
    store.at_least(limit, saturated(peak.unwrap_or(0)))?;
    let most = store.bounds(limit).1;
    if most < INFINITY {
        tasks
            .iter()
            .filter(|task| task.earliest < task.latest)
            .try_for_each(|task| avoid(store, task, &profile, most))?;
        if weighs_work == Term::TRUE && is_overloaded(&mut tasks, most) {
            return Err(Failed);
        }
    }
    status_of(&[starts, durations, uses].concat())
}

fn profile(tasks: &[Task]) -> Vec<Period> {
    let certain = tasks.iter().filter(|task| task.latest < task.earliest + task.duration);
    let mut changes: Vec<(i64, i64)> =
        certain.flat_map(|task| [(task.latest, task.usage), (task.earliest + task.duration, -task.usage)]).collect();
    changes.sort_unstable();
    let mut usage = 0;
    let periods = changes.windows(2).map(|pair| {
        usage += i128::from(pair[0].1);
        Period { from: pair[0].0, to: pair[1].0, usage }
    });
    periods.filter(|period| period.from < period.to && period.usage > 0).collect()
}

fn avoid(store: &mut Store, task: &Task, profile: &[Period], limit: i64) -> Narrowed {
    let is_own = |period: &Period| task.latest <= period.from && period.to <= task.earliest + task.duration;
    let full = || profile.iter().filter(|period| period.usage > (limit - task.usage).into() && !is_own(period));
    let overlaps = |start: i64, period: &Period| period.from < start + task.duration && start < period.to;
    let earliest = full().fold(task.earliest, |start, period| if overlaps(start, period) { period.to } else { start });
    let latest = full()
        .rfold(task.latest, |start, period| if overlaps(start, period) { period.from - task.duration } else { start });
    store.restrict(task.start, earliest, latest)
}

fn is_overloaded(tasks: &mut [Task], limit: i64) -> bool {
    tasks.sort_unstable_by_key(|task| task.latest + task.duration);
    tasks.iter().filter(|first| first.earliest > -INFINITY).any(|first| {
        let mut work: i128 = 0;
        tasks.iter().filter(|task| task.earliest >= first.earliest && task.latest < INFINITY).any(|task| {
            work = work.saturating_add(i128::from(task.duration) * i128::from(task.usage));
            work > i128::from(task.latest + task.duration - first.earliest) * i128::from(limit)
        })
    })
}

fn goal(heap: &mut Heap, data: Term) -> Option<Term> {
    call(heap, "cumulative", &unpack::<4>(heap, data))
}
