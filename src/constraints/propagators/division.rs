//! `Z #= X // Y`, and the same for `div`, `rem` and `mod`. `Y` is never zero.
//!
//! Once `Y` and the sign of the remainder are known, it is the linear `X #= Y * Quotient + Remainder`.

use dashu_int::IBig;

use super::absolute::magnitudes;
use super::linear::Sum;
use super::product::{corners, floor_quotient, hull, without_zero};
use super::support::{Ran, conclude, equation, exact, watching};
use crate::constraints::domain::{INFINITY, saturated};
use crate::constraints::store::{Class, Kind, Narrowed, Status, Store};
use crate::constraints::variable::{Event, record, unpack, with_domain};
use crate::term::{Heap, Term};

static KIND: Kind = Kind { run, goal, class: Class::Exact };

/// `name` is that of the function.
pub fn post(store: &mut Store, name: &str, x: Term, y: Term, z: Term) -> Narrowed {
    store.exclude(y, 0)?;
    let data = record(store.heap, &[x, y, z, Term::named(name)]);
    store.post(&KIND, data, watching(&[x, y, z], Event::Bounds))
}

fn run(store: &mut Store, data: Term) -> Ran {
    let [x, y, z, name] = unpack(store.heap, data);
    let name = store.heap.as_text(name).unwrap_or_default();
    let (rounds_down, is_quotient) = (matches!(name, "div" | "mod"), matches!(name, "//" | "div"));
    if let Some((dividend, divisor)) = exact(store.heap, x).zip(exact(store.heap, y)) {
        let (mut quotient, mut remainder) = (&dividend / &divisor, &dividend % &divisor);
        if rounds_down && !remainder.is_zero() && (remainder < IBig::ZERO) != (divisor < IBig::ZERO) {
            (quotient, remainder) = (quotient - 1, remainder + divisor);
        }
        return conclude(store, z, if is_quotient { quotient } else { remainder });
    }
    let (dividend, divisor) = (store.bounds(x), store.bounds(y));
    let most = magnitudes(divisor).1;
    let most = if most == INFINITY { most } else { most - 1 };
    let remainders = match if rounds_down { divisor } else { dividend } {
        (0.., _) => (0, most),
        (_, ..=0) => (-most, 0),
        _ => (-most, most),
    };
    if let Some(divisor) =
        y.as_int().filter(|_| store.domain(x).is_finite() && (remainders.0 == 0 || remainders.1 == 0))
    {
        let other = store.heap.new_var();
        let other = with_domain(store.heap, other);
        let (quotient, remainder) = if is_quotient { (z, other) } else { (other, z) };
        store.restrict(remainder, remainders.0, remainders.1)?;
        return Sum::of(&[(quotient, divisor), (remainder, 1), (x, -1)]).post_zero(store).map(|()| Status::Entailed);
    }
    if !is_quotient {
        let is_within_dividend = !rounds_down || dividend.0 >= 0 && divisor.0 >= 0;
        let limit = if is_within_dividend { magnitudes(dividend).1 } else { INFINITY };
        return store.restrict(z, remainders.0.max(-limit), remainders.1.min(limit)).map(|()| Status::Sleeping);
    }
    let divide = |(x, y): (i128, i128)| match rounds_down || x.signum() * y.signum() >= 0 {
        true => floor_quotient(x, y),
        false => -floor_quotient(-x, y),
    };
    let (min, max) = hull(without_zero(divisor).flat_map(|part| corners(dividend, part)).map(divide));
    store.restrict(z, min, max)?;
    let (min, max) = hull(corners(store.bounds(z), divisor).map(|(quotient, divisor)| saturated(quotient * divisor)));
    let widened = |end: i64, by: i64| if by.abs() == INFINITY { by } else { end + by };
    store.restrict(x, widened(min, remainders.0), widened(max, remainders.1)).map(|()| Status::Sleeping)
}

fn goal(heap: &mut Heap, data: Term) -> Option<Term> {
    let [x, y, z, name] = unpack(heap, data);
    equation(heap, z, name.as_atom()?.name(), &[x, y])
}
