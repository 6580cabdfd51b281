//! The list predicates that are too hot for `stdlib/`.

use crate::database::Module;
use crate::engine::{Args, Builtin, Exception, Machine, Step};
use crate::term::{Heap, ListEnd, Term, functors};

pub const TABLE: &[Builtin] = &[
    Builtin::control(
        "memberchk(?Element, ?List)",
        "Unifies Element with the first element of List that fits.",
        memberchk,
    )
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

fn memberchk(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    let (wanted, mut list, mut steps_left) = (args[0], args[1], machine.heap.tree_bound());
    while let Some([element, rest]) = machine.heap.uncons(list) {
        let heap = &mut machine.heap;
        match if may_unify(heap, wanted, element) { heap.surely_unify(wanted, element) } else { Some(false) } {
            Some(false) => {}
            Some(true) => return Ok(machine.unify(wanted, element).into()),
            None => {
                let goals = [heap.flat(functors::EQUALS, &[wanted, element]), Term::TRUE];
                let branches = [heap.flat(functors::ARROW, &goals), heap.flat(args.functor, &[wanted, rest])];
                return Ok(Step::Call(heap.flat(functors::SEMICOLON, &branches), Module::KERNEL));
            }
        }
        steps_left = steps_left.checked_sub(1).ok_or_else(|| endless(args[1]))?;
        machine.check_interrupt()?;
        list = rest;
    }
    if !list.is_var() {
        return Ok(Step::Fail);
    }
    let tail = machine.heap.new_var();
    let extension = machine.heap.cons(wanted, tail);
    Ok(machine.unify(list, extension).into())
}

/// A quick look at the two tops, and at the keys if they are pairs or records.
fn may_unify(heap: &Heap, left: Term, right: Term) -> bool {
    let fit = |left: Term, right: Term| left.is_var() || right.is_var() || heap.key(left) == heap.key(right);
    fit(left, right) && heap.args(left).zip(heap.args(right)).next().is_none_or(|(left, right)| fit(left, right))
}
