//! Reading and replacing one argument of a compound.

use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::term::Term;

pub const TABLE: &[Builtin] = &[
    Builtin::det(
        "arg(+Position, +Compound, ?Argument)",
        "Reads the argument at a position from 1, or at a list of positions.",
        arg,
    )
    .details(
        "Errors: 4 if Position or Compound is unbound, 5 if either has another type, 6 if there is no such argument.
    [eclipse 1]: arg([2, 1], ball(9, pos(3, 4)), X).

    X = 3
    yes.",
    ),
    Builtin::det("setarg(+Position, +Compound, ?Value)", "Replaces an argument in place, until backtracking.", setarg)
        .details(
            "Errors: as for arg/3.
    [eclipse 1]: T = tally(door, 0), setarg(2, T, 1).

    T = tally(door, 1)
    yes.",
        ),
    Builtin::det(
        "nb_setarg(+Position, +Compound, ?Value)",
        "Replaces an argument in place by a copy of Value, for good.",
        nb_setarg,
    )
    .library(),
    Builtin::det(
        "subscript(+Compound, +Indices, ?Element)",
        "Reads Compound[Indices]. An index is an expression, a path, From..To or *.",
        subscript,
    )
    .details(
        "Errors: 4 if Compound or an index is unbound, 5 if either has another type, 6 for an index out of range.
    [eclipse 1]: subscript([](a, [](b, c, d)), [2, 2..3], Part).

    Part = [](c, d)
    yes.",
    ),
];

/// The compound that holds the argument at a position or a path, and that argument's index from 0.
#[inline]
pub(super) fn follow_path(machine: &Machine, path: Term, mut compound: Term) -> Result<(Term, usize), Exception> {
    let mut position = path;
    if path.is_compound() && machine.heap.uncons(path).is_some() {
        let mut steps = machine.expect_list(path)?;
        position = steps.pop().unwrap_or(path);
        for step in steps {
            compound = machine.heap.arg(compound, index_in(machine, step, compound)?);
        }
    }
    Ok((compound, index_in(machine, position, compound)?))
}

#[inline]
fn index_in(machine: &Machine, position: Term, compound: Term) -> Result<usize, Exception> {
    let (number, functor) = (machine.expect_integer(position)?, machine.expect_compound(compound)?);
    match usize::try_from(number) {
        Ok(number) if (1..=functor.arity()).contains(&number) => Ok(number - 1),
        _ => Err(Exception::domain("argument_position", position).note(format!("{functor} has no argument {number}"))),
    }
}

fn arg(machine: &mut Machine, args: Args) -> Outcome {
    let (compound, index) = follow_path(machine, args[0], args[1])?;
    Ok(machine.unify(args[2], machine.heap.raw_arg(compound, index)))
}

fn setarg(machine: &mut Machine, args: Args) -> Outcome {
    let (compound, index) = follow_path(machine, args[0], args[1])?;
    machine.heap.set_arg(compound, index, args[2]);
    Ok(true)
}

fn nb_setarg(machine: &mut Machine, args: Args) -> Outcome {
    let (compound, index) = follow_path(machine, args[0], args[1])?;
    machine.heap.set_arg_for_good(compound, index, args[2]);
    Ok(true)
}

fn subscript(machine: &mut Machine, args: Args) -> Outcome {
    let element = machine.subscript(args[0], args[1], args.module)?;
    Ok(machine.unify(args[2], element))
}
