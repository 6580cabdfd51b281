//! Arrays: compounds named `[]`, and the atom `[]` for the empty one.

use crate::database::{Flaw, Module};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::term::{Functor, Heap, Term, atoms};

pub const TABLE: &[Builtin] = &[
    Builtin::det("is_array(?Term)", "Term is an array: [](...) or [].", |machine, args| {
        Ok(is_array(&machine.heap, args[0]))
    }),
    Builtin::det(
        "dim(?Array, ?Dimensions)",
        "Makes an array of new variables with this list of sizes, or measures one.",
        dim,
    ),
    Builtin::det("array_list(?Array, ?List)", "Array and List have the same elements.", array_list),
    Builtin::det(
        "array_concat(+Front, +Back, -Array)",
        "Array has the elements of Front, then those of Back.",
        array_concat,
    ),
    Builtin::det("array_flat(+Depth, +Array, -Flat)", "Takes away Depth levels of nesting, or all for -1.", array_flat),
    Builtin::det("flatten_array(+Array, -List)", "Lists the elements of an array of any dimension.", flatten_array),
];

fn is_array(heap: &Heap, term: Term) -> bool {
    heap.callable_functor(term).is_some_and(|functor| functor.name() == atoms::NIL)
}

fn elements(machine: &Machine, array: Term) -> Result<Vec<Term>, Exception> {
    if is_array(&machine.heap, array) {
        Ok(machine.heap.args(array).collect())
    } else {
        Err(machine.wrong_type("array", array))
    }
}

fn unify_array(machine: &mut Machine, term: Term, elements: &[Term]) -> bool {
    let array = machine.heap.callable(atoms::NIL, elements);
    machine.unify(term, array)
}

fn dim(machine: &mut Machine, args: Args) -> Outcome {
    if args[0].is_var() {
        let array = new_array(machine, args[1])?;
        return Ok(machine.unify(args[0], array));
    }
    if !is_array(&machine.heap, args[0]) {
        return Err(Exception::expected("array", args[0]));
    }
    let (mut sizes, mut row) = (Vec::new(), Some(args[0]));
    while let Some(array) = row {
        if sizes.len() > machine.heap.tree_bound() {
            return Err(Flaw::Cyclic.into());
        }
        sizes.push(Term::from(machine.heap.args(array).len()));
        row = machine.heap.args(array).next().filter(|&first| first.is_compound() && is_array(&machine.heap, first));
    }
    let sizes = machine.heap.list(&sizes);
    Ok(machine.unify(args[1], sizes))
}

fn new_array(machine: &mut Machine, dimensions: Term) -> Result<Term, Exception> {
    let size = |machine: &mut Machine, size: Term| {
        let value = machine.evaluate(size, Module::KERNEL)?;
        let value = machine.heap.number(value);
        machine.expect_count(value)
    };
    let sizes = machine
        .expect_list(dimensions)?
        .into_iter()
        .map(|term| size(machine, term))
        .collect::<Result<Vec<usize>, Exception>>()?;
    let Some((&innermost, outer)) = sizes.split_last() else {
        return Err(Exception::domain("non_empty_list", dimensions));
    };
    if sizes.contains(&0) {
        return Ok(Term::NIL);
    }
    let rows = outer.iter().fold(1, |count: usize, &size| count.saturating_mul(size));
    machine.reserve_cells(rows.saturating_mul(innermost.saturating_add(outer.len())), 2)?;
    let mut level: Vec<Term> =
        (0..rows).map(|_| machine.heap.most_general(Functor::new(atoms::NIL, innermost))).collect();
    for &size in outer.iter().rev() {
        level = level.chunks(size).map(|rows| machine.heap.compound(atoms::NIL, rows)).collect();
    }
    Ok(level[0])
}

fn array_list(machine: &mut Machine, args: Args) -> Outcome {
    if args[0].is_var() {
        let items = machine.expect_list(args[1])?;
        return Ok(unify_array(machine, args[0], &items));
    }
    let list = machine.heap.list(&elements(machine, args[0])?);
    Ok(machine.unify(args[1], list))
}

fn array_concat(machine: &mut Machine, args: Args) -> Outcome {
    let both = [elements(machine, args[0])?, elements(machine, args[1])?].concat();
    Ok(unify_array(machine, args[2], &both))
}

/// `is_row` tells the elements that are taken apart in turn.
fn flattened(
    machine: &Machine,
    array: Term,
    depth: usize,
    is_row: fn(&Heap, Term) -> bool,
) -> Result<Vec<Term>, Exception> {
    let mut pending: Vec<(Term, usize)> =
        elements(machine, array)?.into_iter().rev().map(|element| (element, depth)).collect();
    if depth > 1 && !machine.heap.is_acyclic(array) {
        return Err(Exception::expected("acyclic_term", array));
    }
    let mut flat = Vec::new();
    while let Some((term, depth)) = pending.pop() {
        if depth > 0 && is_row(&machine.heap, term) {
            machine.check_interrupt().and_then(|()| machine.reserve_cells(flat.len() + pending.len(), 3))?;
            pending.extend(machine.heap.args(term).rev().map(|element| (element, depth - 1)));
        } else {
            flat.push(term);
        }
    }
    Ok(flat)
}

fn array_flat(machine: &mut Machine, args: Args) -> Outcome {
    let depth = if args[0] == Term::from(-1) { usize::MAX } else { machine.expect_count(args[0])? };
    let flat = flattened(machine, args[1], depth, is_array)?;
    Ok(unify_array(machine, args[2], &flat))
}

fn flatten_array(machine: &mut Machine, args: Args) -> Outcome {
    // Among the elements, `[]` is the empty list.
    let is_row = |heap: &Heap, term: Term| term.is_compound() && is_array(heap, term);
    let list = machine.heap.list(&flattened(machine, args[0], usize::MAX, is_row)?);
    Ok(machine.unify(args[1], list))
}
