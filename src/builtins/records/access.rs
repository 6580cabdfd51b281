//! The predicates that dots and carets expand to.

use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::records::{evaluate_dot, select_field, update_field};
use crate::term::{Term, functors};

pub const TABLE: &[Builtin] = &[
    Builtin::control(
        "'.'(+Record, ?Function, -Value)",
        "Evaluates Record.Function, for a dict or a struct.",
        evaluate_dot,
    )
    .nondeterministic()
    .library()
    .details(
        "Function is a key, get/1,2, put/1,2, or a function of the tag's module. Unbound, it enumerates the keys.
Errors: 4 if Record is unbound; 5 if it is neither a dict nor a visible struct; 45 if it lacks the key;
68 if the function is not defined.
    [eclipse 1]: '.'(size{width:4}, put(height, 3), Size).

    Size = size{height:3, width:4}
    yes.",
    ),
    Builtin::det(
        "'$select'(+Field, +Term, -Value)",
        "Term ^ Field, for a struct's field or elem/1.",
        |machine, args| select(machine, args[0], [args[1], args[2]], args),
    ),
    Builtin::det("'$update'(+Field, +Term, ?Value, -New)", "Term ^ Field := Value, likewise.", |machine, args| {
        update(machine, args[0], [args[1], args[2], args[3]], args)
    }),
    Builtin::det(
        "elem(+Index, +Collection, -Element)",
        "Collection ^ elem(Index): a dict's value by key, or an element of an array or list, counted from 1.",
        |machine, args| {
            let field = machine.heap.flat(functors::ELEM, &[args[0]]);
            select(machine, field, [args[1], args[2]], args)
        },
    )
    .library()
    .details(
        "Fails if there is no such element.
Errors: 4 if Index or Collection is unbound; 5 if a dict's Index is not a key.
    [eclipse 1]: Days = [mon, tue], Second = Days ^ elem(2).

    Days = [mon, tue]
    Second = tue
    yes.",
    ),
    Builtin::det(
        "'elem :='(+Index, +Collection, ?Element, -New)",
        "Collection ^ elem(Index) := Element: a copy of a dict, an array or a list that has this element.",
        |machine, args| {
            let field = machine.heap.flat(functors::ELEM, &[args[0]]);
            update(machine, field, [args[1], args[2], args[3]], args)
        },
    )
    .library()
    .details(
        "A dict gains the key if it lacks it. Fails outside an array or a list.
Errors: 4 if Index or Collection is unbound; 5 if a dict's Index is not a key.
    [eclipse 1]: Days = [mon, tue], Changed = Days ^ elem(2) := fri.

    Days = [mon, tue]
    Changed = [mon, fri]
    yes.",
    ),
];

fn select(machine: &mut Machine, field: Term, [term, result]: [Term; 2], args: Args) -> Outcome {
    let value =
        select_field(machine, field, term, args.module).map_err(|error| blame(machine, error, term, field, None))?;
    Ok(value.is_some_and(|value| machine.unify(result, value)))
}

fn update(machine: &mut Machine, field: Term, [term, value, result]: [Term; 3], args: Args) -> Outcome {
    let updated = update_field(machine, field, term, value, args.module)
        .map_err(|error| blame(machine, error, term, field, Some(value)))?;
    Ok(updated.is_some_and(|updated| machine.unify(result, updated)))
}

/// Makes the error name the notation that was written, and not the predicate behind it.
#[cold]
fn blame(machine: &mut Machine, error: Exception, term: Term, field: Term, value: Option<Term>) -> Exception {
    let selection = machine.heap.flat(functors::CARET, &[term, field]);
    error.about(value.map_or(selection, |value| machine.heap.flat(functors::ASSIGN, &[selection, value])))
}
