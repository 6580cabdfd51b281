//! Looking at a domain, and narrowing one directly, as a program's own propagator does.

use super::display::{bound_term, domain_term};
use super::domain::{Domain, INFINITY, Range, complement, saturated};
use super::operands::Flavour;
use super::store::Store;
use super::variable::{Event, cell, elements, has_domain, peek, with_domain};
use super::work::{Done, Work, native, require};
use crate::engine::{Args, Builtin, Exception};
use crate::term::{Attribute, Number, Term};

pub const NATIVES: &[Builtin] = &[
    native!("$has_domain", |work, args| require(has_domain(&work.machine.heap, args[0]))),
    native!("$min", |work, args| bounds(work, args[0]).and_then(|[min, _]| work.unify(args[1], min))),
    native!("$max", |work, args| bounds(work, args[0]).and_then(|[_, max]| work.unify(args[1], max))),
    native!("$bounds", |work, args| {
        let [min, max] = bounds(work, args[0])?;
        work.unify(args[1], min).and_then(|()| work.unify(args[2], max))
    }),
    native!("$size", |work, args| {
        let (domain, heap) = (domain_of(work, args[0])?, &mut work.machine.heap);
        let size = match domain {
            None => 1.into(),
            Some(domain) if domain.is_finite() => heap.integer(domain.size(heap)),
            Some(_) => heap.float(f64::INFINITY),
        };
        work.unify(args[1], size)
    }),
    native!("$domain", |work, args| {
        let ranges = ranges_of(work, args[0])?;
        let term = ranges.map_or(args[0], |ranges| domain_term(&mut work.machine.heap, &ranges));
        work.unify(args[1], term)
    }),
    native!("$values", values),
    native!("$is_in_domain", |work, args| {
        let (value, domain) = (work.machine.expect_number(args[0])?, domain_of(work, args[1])?);
        let is_member = match (domain, &value) {
            (Some(domain), &Number::Int(value)) => domain.contains(&work.machine.heap, saturated(value.into())),
            (Some(domain), Number::Big(_)) => {
                domain.contains(&work.machine.heap, INFINITY * if value.is_negative() { -1 } else { 1 })
            }
            (Some(_), _) => false,
            (None, _) => work.machine.expect_number(args[1])?.compare(&value).is_some_and(|order| order.is_eq()),
        };
        require(is_member)
    }),
    native!("$impose_bounds", |work, args| {
        let range = (rounded(work, args[1], f64::ceil)?, rounded(work, args[2], f64::floor)?);
        narrow_quietly(work, args[0], &[range])
    }),
    native!("$impose_min", |work, args| {
        let min = rounded(work, args[1], f64::ceil)?;
        narrow_quietly(work, args[0], &[(min, INFINITY)])
    }),
    native!("$impose_max", |work, args| {
        let max = rounded(work, args[1], f64::floor)?;
        narrow_quietly(work, args[0], &[(-INFINITY, max)])
    }),
    native!("$exclude", |work, args| {
        let range = work.machine.heap.build("..", &[args[1], args.last()]);
        let kept = complement(&work.ranges(range, Flavour::Ic)?);
        narrow_quietly(work, args[0], &kept)
    }),
];

/// `None` for a number.
fn domain_of(work: &mut Work, term: Term) -> Done<Option<Domain>> {
    if term.is_var() {
        let var = with_domain(&mut work.machine.heap, term);
        return Ok(Some(Domain::of(&work.machine.heap, var)));
    }
    Ok(work.machine.expect_number(term).map(|_| None)?)
}

fn ranges_of(work: &mut Work, term: Term) -> Done<Option<Vec<Range>>> {
    Ok(domain_of(work, term)?.map(|domain| domain.ranges(&work.machine.heap).collect()))
}

/// Looking does not make a variable an integer.
fn bounds(work: &mut Work, term: Term) -> Done<[Term; 2]> {
    let ends = match term.is_var() && !has_domain(&work.machine.heap, term) {
        true => Some([-INFINITY, INFINITY]),
        false => domain_of(work, term)?.map(|domain| [domain.min, domain.max]),
    };
    Ok(ends.map_or([term; 2], |ends| ends.map(|end| bound_term(&mut work.machine.heap, end))))
}

fn values(work: &mut Work, args: Args) -> Done {
    let mut values = vec![args[0]];
    if let Some(domain) = domain_of(work, args[0])? {
        if !domain.is_finite() {
            return Err(Exception::instantiation().note("the domain has no end").into());
        }
        work.machine.reserve_cells(domain.size(&work.machine.heap) as usize, 3)?;
        values = domain.values(&work.machine.heap).map(cell).collect();
    }
    let list = work.machine.heap.list(&values);
    work.unify(args[1], list)
}

/// How many changes of its least value, its greatest value and its holes are watched, as ECLiPSe counts them.
pub fn degree(store: &Store, var: Term) -> usize {
    let weighed = [(Event::Min, 1), (Event::Max, 1), (Event::Hole, 1), (Event::Bounds, 2), (Event::Constrained, 3)];
    let count = |(event, weight): (Event, usize)| {
        let watchers = elements(store.heap, peek(store.heap, var, Attribute::Private, event as usize));
        let counts = |&watcher: &Term| event != Event::Constrained || store.is_propagator(watcher);
        weight * watchers.filter(|&watcher| store.is_alive(watcher)).filter(counts).count()
    };
    weighed.into_iter().map(count).sum()
}

fn rounded(work: &mut Work, bound: Term, round: fn(f64) -> f64) -> Done<i64> {
    Ok(saturated(match work.machine.expect_number(bound)? {
        Number::Int(value) => value.into(),
        other => round(other.to_float()) as i128,
    }))
}

/// The goals that this wakes wait for `wake/0`.
fn narrow_quietly(work: &mut Work, term: Term, ranges: &[Range]) -> Done {
    work.wakes = false;
    let term = work.integer_or_variable(term)?;
    work.narrow(
        |store| if let [(min, max)] = *ranges { store.restrict(term, min, max) } else { store.intersect(term, ranges) },
    )
}
