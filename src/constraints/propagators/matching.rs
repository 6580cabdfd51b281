//! All different, such that every value that is left is part of a solution. It runs beside `distinct`.
//!
//! It matches each variable with a value. Another can have that value only if its owner can move on: along a chain
//! of variables that each take the next one's, which ends at a free value or at the one that asked.

use super::distinct;
use super::support::{Ran, watching};
use crate::constraints::store::{Class, Failed, Kind, Narrowed, Status, Store};
use crate::constraints::variable::{Event, fields, record};
use crate::term::Term;

static KIND: Kind = Kind { run, goal: |_, _| None, class: Class::Costly };

const FREE: usize = usize::MAX;

pub fn post(store: &mut Store, items: &[Term]) -> Narrowed {
    distinct::post(store, items)?;
    let data = record(store.heap, items);
    store.post(&KIND, data, watching(items, Event::Constrained))
}

/// Variables and values, both by number.
struct Graph {
    values: Vec<i64>,
    /// The values of all variables in a row, and where those of each start.
    edges: Vec<usize>,
    starts: Vec<usize>,
    owners: Vec<usize>,
    matched: Vec<usize>,
}

fn run(store: &mut Store, data: Term) -> Ran {
    let open = fields(store.heap, data).into_iter().filter(|item| item.is_var());
    let mut vars: Vec<(i64, Term)> = open.map(|var| (store.domain(var).size(store.heap), var)).collect();
    if vars.len() < 3 {
        return Ok(Status::Entailed);
    }
    vars.sort_unstable_by_key(|&(size, _)| size);
    // Only k variables that have at most k values each can use those up.
    let is_tight = |count: usize| vars[count - 1].0 <= count.min(vars.len() - 1) as i64;
    let Some(count) = (1..=vars.len()).rfind(|&count| is_tight(count)) else { return Ok(Status::Stable) };
    let mut graph = Graph::of(store, &vars[..count]);
    (0..count).try_for_each(|var| graph.assign(var))?;
    let (reach, words) = graph.reach();
    let reaches = |from: usize, to: usize| reach[from * words + to / 64] >> (to % 64) & 1 != 0;
    for owner in (0..count).filter(|&owner| !reaches(owner, count)) {
        let value = graph.values[graph.matched[owner]];
        for (_, &(_, var)) in vars.iter().enumerate().filter(|&(other, _)| other >= count || !reaches(owner, other)) {
            store.exclude(var, value)?;
        }
    }
    Ok(if vars.iter().all(|&(_, var)| store.value(var).is_none()) { Status::Stable } else { Status::Sleeping })
}

impl Graph {
    fn of(store: &Store, vars: &[(i64, Term)]) -> Graph {
        let (mut members, mut starts) = (Vec::new(), vec![0]);
        for &(_, var) in vars {
            store.domain(var).ranges(store.heap).for_each(|(from, to)| members.extend(from..=to));
            starts.push(members.len());
        }
        let (min, max) =
            members.iter().fold((i64::MAX, i64::MIN), |(min, max), &value| (min.min(value), max.max(value)));
        let (values, edges): (Vec<i64>, _) = if max - min <= 4 * members.len() as i64 {
            ((min..=max).collect(), members.iter().map(|value| (value - min) as usize).collect())
        } else {
            let mut values = members.clone();
            values.sort_unstable();
            let edges = members.iter().map(|member| values.partition_point(|value| value < member)).collect();
            (values, edges)
        };
        Graph { owners: vec![FREE; values.len()], matched: vec![FREE; vars.len()], values, edges, starts }
    }

    fn values_of(&self, var: usize) -> &[usize] {
        &self.edges[self.starts[var]..self.starts[var + 1]]
    }

    /// Finds one more variable a value, moving others along the shortest chain that frees one.
    fn assign(&mut self, var: usize) -> Narrowed {
        let free_value = |var| self.values_of(var).iter().copied().find(|&value| self.owners[value] == FREE);
        let (mut mover, mut found) = (var, free_value(var));
        let mut asked_by = Vec::new();
        if found.is_none() {
            asked_by.resize(self.matched.len(), FREE);
            let (mut asked, mut next) = (vec![var], 0);
            while found.is_none() {
                mover = *asked.get(next).ok_or(Failed)?;
                (found, next) = (free_value(mover), next + 1);
                for owner in self.values_of(mover).iter().map(|&value| self.owners[value]) {
                    if owner != FREE && asked_by[owner] == FREE {
                        asked_by[owner] = mover;
                        asked.push(owner);
                    }
                }
            }
        }
        while let Some(value) = found {
            self.owners[value] = mover;
            found = Some(std::mem::replace(&mut self.matched[mover], value)).filter(|_| mover != var);
            mover = asked_by.get(mover).copied().unwrap_or(FREE);
        }
        Ok(())
    }

    /// For each variable a row of bits: the variables that a chain leads to, and last whether it leads to a free
    /// value. Also gives the words in a row.
    fn reach(&self) -> (Vec<u64>, usize) {
        let count = self.matched.len();
        let words = count / 64 + 1;
        let mut reach = vec![0; count * words];
        for var in 0..count {
            for to in self.values_of(var).iter().map(|&value| self.owners[value].min(count)) {
                reach[var * words + to / 64] |= 1 << (to % 64);
            }
        }
        for (via, from) in (0..count).flat_map(|via| (0..count).map(move |from| (via, from))) {
            if reach[from * words + via / 64] >> (via % 64) & 1 != 0 {
                (0..words).for_each(|word| reach[from * words + word] |= reach[via * words + word]);
            }
        }
        (reach, words)
    }
}
