//! `Z #= max(Xs)` and `Z #= min(Xs)`, on bounds. The least is the greatest of the negated numbers.

use super::support::{Ran, as_lists, conclude, equation, exact, watching};
use crate::constraints::domain::INFINITY;
use crate::constraints::store::{Class, Kind, Narrowed, Status, Store};
use crate::constraints::variable::{Event, fields, integer_at, record, unpack};
use crate::term::{Heap, Term};

static KIND: Kind = Kind { run, goal, class: Class::Exact };

/// `sign` is 1 for the greatest and -1 for the least. There is at least one item.
pub fn post(store: &mut Store, sign: i32, items: &[Term], z: Term) -> Narrowed {
    let array = record(store.heap, items);
    let data = record(store.heap, &[array, z, sign.into()]);
    store.post(&KIND, data, watching(items, Event::Bounds).chain([(z, Event::Bounds)]))
}

fn run(store: &mut Store, data: Term) -> Ran {
    let ([items, z], sign) = (unpack(store.heap, data), integer_at(store.heap, data, 2));
    let items = fields(store.heap, items);
    if !items.iter().any(|item| item.is_var()) {
        let greatest = items.iter().filter_map(|&item| exact(store.heap, item)).map(|value| value * sign).max();
        return conclude(store, z, greatest.unwrap_or_default() * sign);
    }
    let signed = |(min, max): (i64, i64)| if sign > 0 { (min, max) } else { (-max, -min) };
    let restrict = |store: &mut Store, term, range| store.restrict(term, signed(range).0, signed(range).1);
    let all = items.iter().map(|&item| signed(store.bounds(item)));
    let greatest = all.fold((-INFINITY, -INFINITY), |(min, max), item| (min.max(item.0), max.max(item.1)));
    restrict(store, z, greatest)?;
    let (min, max) = signed(store.bounds(z));
    let mut candidates = items.iter().filter(|&&item| signed(store.bounds(item)).1 >= min);
    if let (Some(&only), None) = (candidates.next(), candidates.next()) {
        restrict(store, only, (min, max))?;
    }
    if max < greatest.1 {
        items.iter().try_for_each(|&item| restrict(store, item, (-INFINITY, max)))?;
    }
    let is_reached = || items.iter().any(|&item| store.value(item) == Some(min * sign));
    Ok(if min == max && is_reached() { Status::Entailed } else { Status::Sleeping })
}

fn goal(heap: &mut Heap, data: Term) -> Option<Term> {
    let [items, z, sign] = unpack(heap, data);
    let items = as_lists(heap, items);
    equation(heap, z, if sign == 1.into() { "max" } else { "min" }, &[items])
}
