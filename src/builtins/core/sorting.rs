//! Sorting and merging lists. Every sort is stable.

use std::cmp::Ordering;

use super::arguments::follow_path;
use crate::database::Module;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::records::dicts::missing_key;
use crate::term::{Heap, Key, Term, TermOrder};

pub const TABLE: &[Builtin] = &[
    Builtin::det("sort(+List, -Sorted)", "Sorts in standard order and drops duplicates.", |machine, args| sort(machine, args, Order::UNIQUE)),
    Builtin::det("msort(+List, -Sorted)", "Sorts in standard order and keeps duplicates.", |machine, args| sort(machine, args, Order::ALL)),
    Builtin::det("sort(+Key, +Order, +List, -Sorted)", "Sorts by an argument, a path of them, a dict key, or the whole element (0).", sort_by_key)
        .details("Order is < or > to drop elements with equal keys, =< or >= to keep them; with @ in front it is the same,\nand with $ it compares numbers by value."),
    Builtin::det("keysort(+Pairs, -Sorted)", "Sorts Key-Value pairs by key and keeps duplicates.", keysort),
    Builtin::det("number_sort(+Numbers, -Sorted)", "Sorts numbers by value and keeps duplicates.", |machine, args| sort(machine, args, Order::NUMERIC)),
    Builtin::det("number_sort(+Key, +Order, +List, -Sorted)", "Sorts as sort/4 does, by the value of numeric keys.", |machine, args| {
        let order = Order { is_numeric: true, ..Order::of(machine, args)? };
        sort(machine, args, order)
    }),
    Builtin::det("merge(+Left, +Right, -Merged)", "Merges two sorted lists and keeps duplicates.", |machine, args| merge(machine, args, Order::ALL)),
    Builtin::det("merge(+Key, +Order, +Left, +Right, -Merged)", "Merges two lists that sort/4 has sorted.", |machine, args| {
        let order = Order::of(machine, args)?;
        merge(machine, args, order)
    }),
    Builtin::det("number_merge(+Left, +Right, -Merged)", "Merges two lists that number_sort/2 has sorted.", |machine, args| merge(machine, args, Order::NUMERIC)),
    Builtin::det("number_merge(+Key, +Order, +Left, +Right, -Merged)", "Merges two lists that number_sort/4 has sorted.", |machine, args| {
        let order = Order { is_numeric: true, ..Order::of(machine, args)? };
        merge(machine, args, order)
    }),
];

#[derive(Clone, Copy)]
pub struct Order {
    terms: TermOrder,
    /// `None` for the whole element.
    key: Option<Term>,
    is_descending: bool,
    keeps_duplicates: bool,
    is_numeric: bool,
}

#[derive(Clone, Copy)]
struct Item {
    key: Term,
    element: Term,
}

impl Order {
    pub const ALL: Order =
        Order { terms: TermOrder::ByType, key: None, is_descending: false, keeps_duplicates: true, is_numeric: false };
    pub const UNIQUE: Order = Order { keeps_duplicates: false, ..Order::ALL };
    const NUMERIC: Order = Order { is_numeric: true, ..Order::ALL };

    pub fn by_key() -> Order {
        Order { key: Some(1.into()), ..Order::ALL }
    }

    pub fn within(self, terms: TermOrder) -> Order {
        Order { terms, ..self }
    }

    /// From the first two arguments.
    pub fn of(machine: &Machine, args: Args) -> Result<Order, Exception> {
        if args[0].is_var() {
            return Err(Exception::instantiation());
        }
        let name = machine.expect_atom(args[1])?.name();
        let relation = name.strip_prefix(['@', '$']).unwrap_or(name);
        if !matches!(relation, "<" | "=<" | ">" | ">=") {
            return Err(Exception::domain("order", args[1]).help("the orders are <, =<, > and >="));
        }
        Ok(Order {
            key: (args[0] != Term::from(0)).then_some(args[0]),
            is_descending: relation.contains('>'),
            keeps_duplicates: relation.contains('='),
            is_numeric: name.starts_with('$'),
            ..Order::ALL
        })
    }

    fn items(self, machine: &mut Machine, list: Term) -> Result<Vec<Item>, Exception> {
        let elements = machine.expect_list(list)?;
        let item = |element| {
            let key = self.key.map_or(Ok(element), |key| key_of(machine, element, key))?;
            if self.is_numeric {
                machine.expect_number(key)?;
            }
            Ok(Item { key, element })
        };
        elements.into_iter().map(item).collect()
    }

    #[inline]
    fn compare(self, heap: &mut Heap, left: &Item, right: &Item) -> Ordering {
        let by_value = || heap.as_number(left.key)?.compare(&heap.as_number(right.key)?);
        let order = self
            .is_numeric
            .then(by_value)
            .flatten()
            .unwrap_or_else(|| heap.compare_in(self.terms, left.key, right.key));
        if self.is_descending { order.reverse() } else { order }
    }

    /// Merges two sorted runs onto `merged`; of equal items, the left one comes first.
    fn merge(self, heap: &mut Heap, mut left: &[Item], mut right: &[Item], merged: &mut Vec<Item>) {
        while let ([first, others @ ..], [second, rest @ ..]) = (left, right) {
            if self.compare(heap, first, second).is_le() {
                merged.push(*first);
                left = others;
            } else {
                merged.push(*second);
                right = rest;
            }
        }
        merged.extend(left.iter().chain(right));
    }

    /// The standard sort may panic unless the order is total, which that of cyclic terms is not.
    fn sort(self, machine: &mut Machine, mut items: Vec<Item>) -> Result<Vec<Item>, Exception> {
        if items.iter().all(|item| item.key.as_int().is_some()) {
            items.sort_by_key(|item| item.key.as_int().map(|key| if self.is_descending { -key } else { key }));
            return Ok(items);
        }
        let (mut merged, mut width) = (Vec::with_capacity(items.len()), 1);
        while width < items.len() {
            for pair in items.chunks(2 * width) {
                let (left, right) = pair.split_at(width.min(pair.len()));
                self.merge(&mut machine.heap, left, right, &mut merged);
                machine.check_interrupt()?;
            }
            std::mem::swap(&mut items, &mut merged);
            merged.clear();
            width *= 2;
        }
        Ok(items)
    }

    fn finish(self, machine: &mut Machine, mut items: Vec<Item>, result: Term) -> bool {
        if !self.keeps_duplicates {
            items.dedup_by(|later, earlier| self.compare(&mut machine.heap, earlier, later).is_eq());
        }
        let elements: Vec<Term> = items.into_iter().map(|item| item.element).collect();
        let list = machine.heap.list(&elements);
        machine.unify(result, list)
    }
}

fn key_of(machine: &mut Machine, element: Term, key: Term) -> Result<Term, Exception> {
    let heap = &machine.heap;
    let steps =
        if heap.uncons(key).is_some() { machine.expect_list(key)? } else { return one_key(machine, element, key) };
    steps.into_iter().try_fold(element, |term, step| one_key(machine, term, step))
}

fn one_key(machine: &mut Machine, term: Term, step: Term) -> Result<Term, Exception> {
    match (machine.heap.as_dict(term), Key::new(step)) {
        (Some(dict), Some(key)) => {
            dict.get(&machine.heap, key).ok_or_else(|| missing_key(machine, dict, key, Module::DEFAULT))
        }
        (None, Some(_)) if step.as_atom().is_some() => Err(Exception::expected("dict", term)),
        _ => follow_path(machine, step, term).map(|(parent, index)| machine.heap.arg(parent, index)),
    }
}

/// The list is the last argument but one.
pub fn sort(machine: &mut Machine, args: Args, order: Order) -> Outcome {
    let items = order.items(machine, args[args.len() - 2])?;
    machine.expect_partial_list(args.last())?;
    let items = order.sort(machine, items)?;
    Ok(order.finish(machine, items, args.last()))
}

fn sort_by_key(machine: &mut Machine, args: Args) -> Outcome {
    let order = Order::of(machine, args)?;
    sort(machine, args, order)
}

fn keysort(machine: &mut Machine, args: Args) -> Outcome {
    if let Some(other) = machine.expect_list(args[0])?.into_iter().find(|pair| !pair.has_frame()) {
        return Err(Exception::expected("pair", other));
    }
    sort(machine, args, Order::by_key())
}

fn merge(machine: &mut Machine, args: Args, order: Order) -> Outcome {
    let (left, right) = (order.items(machine, args[args.len() - 3])?, order.items(machine, args[args.len() - 2])?);
    let mut merged = Vec::new();
    order.merge(&mut machine.heap, &left, &right, &mut merged);
    Ok(order.finish(machine, merged, args.last()))
}
