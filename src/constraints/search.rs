//! The two hot steps of a search: which variable comes next, and which value. The tree itself is in `stdlib/`.

use super::agenda::Agenda;
use super::domain::{Domain, INFINITY};
use super::reflection::degree;
use super::store::Store;
use super::variable::{cell, has_domain};
use super::work::{Done, Stop, Work, native};
use crate::engine::{Args, Builtin, Exception};
use crate::term::{Heap, Term};

pub const NATIVES: &[Builtin] = &[
    native!("$select", select),
    native!("$value", |work, args| {
        value(work, args).map_err(|stop| {
            if let Stop::Failure = stop { stop } else { stop.about(work.machine.heap.build("indomain", &[args[1]])) }
        })
    }),
    native!("$without", |work, args| {
        let value = work.machine.expect_integer(args[1])?;
        let var = work.integer_or_variable(args[0])?;
        work.narrow(|store| store.exclude(var, value))
    }),
    native!("$leaves", |work, args| {
        let leaves = work.collection(args[0])?;
        let list = work.machine.heap.list(&leaves);
        work.unify(args[1], list)
    }),
    native!("$ceiling", |work, args| {
        work.machine.heap.parts::<2>(args[0], "ceiling").ok_or(Stop::Failure)?;
        Agenda::of(&mut work.machine.heap).add_ceiling(&mut work.machine.heap, args[0]);
        Ok(())
    }),
];

/// The lower, the sooner.
type Rank = fn(&Store, Term, Domain) -> i64;

fn ranking(name: &str) -> Option<Rank> {
    Some(match name {
        "input_order" => |_, _, _| 0,
        "first_fail" | "most_constrained" => |store, _, domain| domain.size(store.heap),
        "anti_first_fail" => |store, _, domain| -domain.size(store.heap),
        "smallest" => |_, _, domain| domain.min,
        "largest" => |_, _, domain| -domain.max,
        "occurrence" => |store, var, _| -(degree(store, var) as i64),
        "max_regret" => |store, _, domain| domain.min - domain.at_least(store.heap, domain.max.min(domain.min + 1)),
        _ => return None,
    })
}

/// `select(+Items, +Position, +Criterion, +SkipsKnown, -Item, -Others)`. The first of the best is taken.
fn select(work: &mut Work, args: Args) -> Done {
    let (position, name) = (work.machine.expect_count(args[1])?, work.machine.expect_atom(args[2])?.name());
    let rank = ranking(name).ok_or_else(|| Exception::domain("selection_method", args[2]))?;
    let (skips_known, is_last_word) = (args[3] == Term::TRUE, name != "most_constrained");
    // No variable has fewer values, so the rest of the list need not be looked at.
    let unbeatable = match name {
        "input_order" => 0,
        "first_fail" => 1 + i64::from(skips_known),
        _ => -INFINITY * 3,
    };
    let store = Store::of(work.machine);
    let (mut seen, mut best, mut rest) = (Vec::new(), None::<(usize, Term, i64)>, args[0]);
    for _ in 0..store.heap.tree_bound() {
        let Some([item, others]) = store.heap.uncons(rest) else { break };
        let var = variable_in(store.heap, item, position)?;
        rest = others;
        if var.is_var() || !skips_known {
            let own = rank(&store, var, Domain::of(store.heap, var));
            let beats = |(_, rival, other): (usize, Term, i64)| {
                own < other || own == other && !is_last_word && degree(&store, var) > degree(&store, rival)
            };
            if best.is_none_or(beats) {
                best = Some((seen.len(), var, own));
            }
            seen.push(item);
            if own <= unbeatable {
                break;
            }
        }
    }
    let item = seen.remove(best.ok_or(Stop::Failure)?.0);
    let others = store.heap.list_with_tail(&seen, rest);
    work.unify(args[4], item).and_then(|()| work.unify(args[5], others))
}

#[inline]
fn variable_in(heap: &Heap, item: Term, position: usize) -> Result<Term, Exception> {
    let term = match position {
        0 => item,
        _ => heap.args(item).nth(position - 1).ok_or_else(|| {
            Exception::expected("compound", item).note(format!("each item must have an argument {position}"))
        })?,
    };
    if term.as_int().is_some()
        || has_domain(heap, term)
        || heap.as_number(term).is_some_and(|number| number.is_integer())
    {
        return Ok(term);
    }
    Err(no_domain(term))
}

#[cold]
fn no_domain(term: Term) -> Exception {
    let error = Exception::expected("integer", term);
    if term.is_var() {
        error.note("the variable has no domain to search").help("give it one first, as in `X :: 1..9`")
    } else {
        error
    }
}

/// `value(+Which, +Variable, -Value)`: `min`, `max`, `above(N)`, `median`, `nearest(N)` or `nth(N)`.
fn value(work: &mut Work, args: Args) -> Done {
    let heap = &work.machine.heap;
    let domain = Domain::of(heap, variable_in(heap, args[1], 0)?);
    let number = || work.machine.expect_integer(heap.arg(args[0], 0));
    let nth = |mut index: i64| {
        domain.ranges(heap).find_map(|(from, to)| {
            let value = from + index;
            index -= to - from + 1;
            (value <= to).then_some(value)
        })
    };
    let value = match heap.shape(args[0]).unwrap_or_default() {
        ("min", 0) => Some(domain.min),
        ("max", 0) => Some(domain.max),
        ("above", 1) => Some(number()?)
            .filter(|&last| last < domain.max)
            .map(|last| domain.at_least(heap, domain.min.max(last + 1))),
        _ if !domain.is_finite() => Some(INFINITY),
        ("median", 0) => nth(domain.size(heap) / 2),
        ("nth", 1) => Some(number()?).filter(|&index| (1..INFINITY).contains(&index)).and_then(|index| nth(index - 1)),
        ("nearest", 1) => {
            let centre = number()?.clamp(domain.min, domain.max);
            let (below, above) = (domain.at_most(heap, centre), domain.at_least(heap, centre));
            Some(if above - centre <= centre - below { above } else { below })
        }
        _ => return Err(Exception::domain("choice_method", args[0]).into()),
    };
    match cell(value.ok_or(Stop::Failure)?) {
        Term::NIL => Err(Exception::instantiation().note("the variable's domain has no end to start from").into()),
        value => work.unify(args[2], value),
    }
}
