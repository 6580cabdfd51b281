//! Comparing and sorting in SWI-Prolog's standard order, where numbers go by value.

use std::cmp::Ordering;

use crate::builtins::control::solutions::{Grouping, collect};
use crate::builtins::core::sorting::{self, Order};
use crate::dialects::amended::{check_order, check_pairs};
use crate::engine::{Args, Builtin, Machine, Outcome};
use crate::term::TermOrder;

const TEST: &str = "Compares in the standard order, where numbers go by value.";
const BAGS: Grouping = Grouping { makes_sets: false, order: TermOrder::ByValue, heeds_inner_quantifiers: true };

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("@<(?Left, ?Right)", TEST, |machine, args| Ok(order(machine, args).is_lt())),
    Builtin::det("@>(?Left, ?Right)", TEST, |machine, args| Ok(order(machine, args).is_gt())),
    Builtin::det("@=<(?Left, ?Right)", TEST, |machine, args| Ok(order(machine, args).is_le())),
    Builtin::det("@>=(?Left, ?Right)", TEST, |machine, args| Ok(order(machine, args).is_ge())),
    Builtin::det("compare(?Order, ?Left, ?Right)", TEST, |machine, args| {
        check_order(machine, args[0])?;
        let order = machine.heap.compare_in(TermOrder::ByValue, args[1], args[2]);
        Ok(machine.unify(args[0], order))
    }),
    Builtin::det("sort(+List, -Sorted)", "Sorts, and drops duplicates.", |machine, args| {
        sort(machine, args, Order::UNIQUE)
    }),
    Builtin::det("msort(+List, -Sorted)", "Sorts, and keeps duplicates.", |machine, args| {
        sort(machine, args, Order::ALL)
    }),
    Builtin::det("sort(+Key, +Order, +List, -Sorted)", "Sorts by an argument or a dict key.", |machine, args| {
        let order = Order::of(machine, args)?;
        sort(machine, args, order)
    }),
    Builtin::det("keysort(+Pairs, -Sorted)", "Sorts Key-Value pairs by key.", |machine, args| {
        check_pairs(machine, args).and_then(|()| sort(machine, args, Order::by_key()))
    }),
    Builtin::control("bagof(?Template, :Goal, -List)", "Lists each group of solutions.", |machine, args| {
        collect(machine, args, BAGS)
    }),
    Builtin::control("setof(?Template, :Goal, -Set)", "Lists each group of solutions, sorted.", |machine, args| {
        collect(machine, args, Grouping { makes_sets: true, ..BAGS })
    }),
];

fn order(machine: &mut Machine, args: Args) -> Ordering {
    machine.heap.compare_in(TermOrder::ByValue, args[0], args[1])
}

fn sort(machine: &mut Machine, args: Args, order: Order) -> Outcome {
    sorting::sort(machine, args, order.within(TermOrder::ByValue))
}
