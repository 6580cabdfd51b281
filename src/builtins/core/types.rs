//! Type tests.

use crate::engine::{Args, Builtin, Machine, Outcome};
use crate::term::{ListEnd, Term, View};

/// A test that the argument's view matches a pattern.
macro_rules! is {
    ($view:pat) => {
        |machine, args| Ok(matches!(machine.heap.view(args[0]), $view))
    };
}

pub const TABLE: &[Builtin] = &[
    Builtin::det("var(?Term)", "Term is an unbound variable.", is!(View::Var)),
    Builtin::det(
        "free(?Term)",
        "Term is a variable that has no attribute, domain or waiting goal.",
        |machine, args| Ok(args[0].is_var() && !crate::constraints::is_attributed(machine, args[0])),
    )
    .library(),
    Builtin::det("nonvar(?Term)", "Term is not an unbound variable.", |_, args| Ok(!args[0].is_var())),
    Builtin::det("atom(?Term)", "Term is an atom; [] is one.", is!(View::Atom(_))),
    Builtin::det("atomic(?Term)", "Term is neither a variable nor compound.", |_, args| {
        Ok(!args[0].is_var() && !args[0].is_compound())
    }),
    Builtin::det(
        "number(?Term)",
        "Term is an integer, a rational or a float.",
        is!(View::Int(_) | View::Big(_) | View::Rational(_) | View::Float(_)),
    ),
    Builtin::det("integer(?Term)", "Term is an integer.", is!(View::Int(_) | View::Big(_))),
    Builtin::det("float(?Term)", "Term is a float.", is!(View::Float(_))),
    Builtin::det("real(?Term)", "Term is a float, the only kind of real.", is!(View::Float(_))),
    Builtin::det("rational(?Term)", "Term is a rational such as 1_3; an integer is not.", is!(View::Rational(_))),
    Builtin::det("string(?Term)", "Term is a string.", is!(View::String(_))),
    Builtin::det("compound(?Term)", "Term is a compound term or a non-empty list.", is!(View::Compound(_))),
    Builtin::det("callable(?Term)", "Term is an atom, or a compound that is no dict.", |machine, args| {
        Ok(machine.heap.callable_functor(args[0]).is_some() && machine.heap.as_dict(args[0]).is_none())
    }),
    Builtin::det(
        "is_handle(?Term)",
        "Term stands for an object such as a stream, a bag or a store.",
        is!(View::Handle(_)),
    ),
    Builtin::det("ground(?Term)", "Term holds no unbound variable.", |machine, args| {
        Ok(machine.heap.is_ground(args[0]))
    }),
    Builtin::det("nonground(?Term)", "Term holds an unbound variable.", |machine, args| {
        Ok(!machine.heap.is_ground(args[0]))
    }),
    Builtin::det("nonground(?Term, -Variable)", "Variable is the first unbound variable in Term.", first_variable),
    Builtin::det(
        "nonground(+Count, ?Term, -Variables)",
        "Lists Count different variables of Term, if it has so many.",
        some_variables,
    ),
    Builtin::det("is_list(?Term)", "Term is a list that ends in [].", |machine, args| {
        Ok(machine.heap.walk_list(args[0], |_| {}) == ListEnd::Nil)
    }),
    Builtin::det("acyclic_term(?Term)", "Term does not contain itself.", |machine, args| {
        Ok(machine.heap.is_acyclic(args[0]))
    }),
    Builtin::det("cyclic_term(?Term)", "Term has a subterm that contains itself.", |machine, args| {
        Ok(!machine.heap.is_acyclic(args[0]))
    })
    .library(),
    Builtin::det(
        "type_of(?Term, -Type)",
        "Type is var, atom, string, integer, rational, float, compound or handle.",
        type_of,
    ),
];

fn first_variable(machine: &mut Machine, args: Args) -> Outcome {
    Ok(machine.heap.find(args[0], Term::is_var).is_some_and(|var| machine.unify(args[1], var)))
}

fn some_variables(machine: &mut Machine, args: Args) -> Outcome {
    let variables = machine.heap.variables(args[1]);
    let Some(wanted) = variables.get(..machine.expect_count(args[0])?) else { return Ok(false) };
    let list = machine.heap.list(wanted);
    Ok(machine.unify(args[2], list))
}

fn type_of(machine: &mut Machine, args: Args) -> Outcome {
    let name = match machine.heap.view(args[0]) {
        View::Var => "var",
        View::Int(_) | View::Big(_) => "integer",
        View::Rational(_) => "rational",
        View::Float(_) => "float",
        View::Atom(_) => "atom",
        View::String(_) => "string",
        View::Handle(_) | View::Keys(_) => "handle",
        View::Compound(_) => "compound",
    };
    Ok(machine.unify(args[1], Term::named(name)))
}
