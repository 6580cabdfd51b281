//! Bags: terms collected in order, across failure.

use super::objects::{self, Object, with};
use crate::engine::{Args, Builtin, Machine, Outcome};
use crate::term::Solutions;

#[derive(Default)]
struct Bag(Solutions);

impl Object for Bag {
    const KIND: &'static str = "bag";
}

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("bag_create(-Bag)", "Makes an empty bag.", |machine, args| {
        objects::unify_new(machine, args, Bag::default())
    }),
    Builtin::det("bag_enter(+Bag, ?Term)", "Adds a copy of Term.", |machine, args| {
        with(machine, args, |machine, Bag(terms)| {
            machine.heap.add_solution(terms, args[1]);
            Ok(true)
        })
    }),
    Builtin::det("bag_count(+Bag, -Count)", "Counts the terms.", |machine, args| {
        with(machine, args, |machine, Bag(terms)| Ok(machine.unify(args[1], terms.len())))
    }),
    Builtin::det("bag_retrieve(+Bag, -List)", "Lists the terms, oldest first.", retrieve),
    Builtin::det("bag_dissolve(+Bag, -List)", "Lists the terms, and abolishes the bag.", |machine, args| {
        Ok(retrieve(machine, args)? & objects::abolish::<Bag>(machine, args)?)
    }),
    Builtin::det("bag_erase(+Bag)", "Empties the bag.", |machine, args| {
        with(machine, args, |_, bag| {
            *bag = Bag::default();
            Ok(true)
        })
    }),
    Builtin::det("bag_abolish(+Bag)", "Frees the bag at once; its handle is then stale.", objects::abolish::<Bag>),
];

fn retrieve(machine: &mut Machine, args: Args) -> Outcome {
    with(machine, args, |machine, Bag(terms)| {
        let list = machine.heap.load_solutions(terms);
        Ok(machine.unify(args[1], list))
    })
}
