//! Once `abs(X)` or `X ^ 2` is known, `X` has two values left and not the range between them. It runs beside
//! `absolute` or `power`.

use super::support::Ran;
use crate::constraints::domain::normalised;
use crate::constraints::store::{Class, Kind, Narrowed, Status, Store};
use crate::constraints::variable::{Event, record, unpack};
use crate::term::Term;

static KIND: Kind = Kind { run, goal: |_, _| None, class: Class::Exact };

/// A function that has the same value for a number and its negative.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mirrored {
    Absolute,
    Square,
}

pub fn post(store: &mut Store, x: Term, function: Mirrored, z: Term) -> Narrowed {
    let data = record(store.heap, &[x, z, (function == Mirrored::Square).into()]);
    store.post(&KIND, data, [(z, Event::Value)])
}

fn run(store: &mut Store, data: Term) -> Ran {
    let [x, z, is_square] = unpack(store.heap, data);
    if let Some(value @ 0..) = z.as_int() {
        let root = if is_square == Term::TRUE { value.isqrt() } else { value };
        store.intersect(x, &normalised(vec![(-root, -root), (root, root)]))?;
    }
    Ok(if z.is_var() { Status::Stable } else { Status::Entailed })
}
