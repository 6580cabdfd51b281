//! The list predicates that are too hot for `stdlib/`.

use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::term::{Heap, ListEnd, Term};

pub const TABLE: &[Builtin] = &[
    Builtin::det("memberchk(?Element, ?List)", "Unifies Element with the first element of List that fits.", memberchk)
        .library(),
    Builtin::det("'$is_partial_list'(?Term)", "Term is a list, or would be with its tail bound.", |machine, args| {
        Ok(machine.heap.walk_list(args[0], |_| {}) != ListEnd::Improper)
    }),
    Builtin::det(
        "'$must_end'(?List, +Culprit)",
        "Raises a type error in Culprit if List is cyclic.",
        |machine, args| refuse_cycle(&machine.heap, args[0]).map(|()| true).map_err(|error| error.about(args[1])),
    ),
];

fn refuse_cycle(heap: &Heap, list: Term) -> Result<(), Exception> {
    let mut cells = std::iter::successors(heap.uncons(list), |&[_, rest]| heap.uncons(rest));
    if cells.nth(heap.tree_bound()).is_some() { Err(endless(list)) } else { Ok(()) }
}

fn endless(list: Term) -> Exception {
    Exception::expected("list", list).note("the list is cyclic, so it has no end")
}

fn memberchk(machine: &mut Machine, args: Args) -> Outcome {
    let (wanted, mut list, mut steps_left) = (args[0], args[1], machine.heap.tree_bound());
    while let Some([element, rest]) = machine.heap.uncons(list) {
        if may_unify(&machine.heap, wanted, element) && machine.heap.can_unify(wanted, element) {
            return Ok(machine.unify(wanted, element));
        }
        steps_left = steps_left.checked_sub(1).ok_or_else(|| endless(args[1]))?;
        machine.check_interrupt()?;
        list = rest;
    }
    if !list.is_var() {
        return Ok(false);
    }
    let tail = machine.heap.new_var();
    let extension = machine.heap.cons(wanted, tail);
    Ok(machine.unify(list, extension))
}

/// A quick look at the two tops, and at the keys if they are pairs or records.
fn may_unify(heap: &Heap, left: Term, right: Term) -> bool {
    let fit = |left: Term, right: Term| left.is_var() || right.is_var() || heap.key(left) == heap.key(right);
    fit(left, right) && heap.args(left).zip(heap.args(right)).next().is_none_or(|(left, right)| fit(left, right))
}
