//! Unifying and comparing two terms.

use std::cmp::Ordering;

use crate::database::Module;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome, Step};
use crate::term::{Term, functors};

pub const TABLE: &[Builtin] = &[
    Builtin::det("=(?Left, ?Right)", "Unifies Left and Right, without an occurs check.", |machine, args| Ok(machine.unify(args[0], args[1]))),
    Builtin::control("\\=(?Left, ?Right)", "Left and Right do not unify.", differ),
    Builtin::det("==(?Left, ?Right)", "Left and Right are the same term.", |machine, args| Ok(machine.heap.are_identical(args[0], args[1]))),
    Builtin::det("\\==(?Left, ?Right)", "Left and Right are not the same term.", |machine, args| Ok(!machine.heap.are_identical(args[0], args[1]))),
    Builtin::det("@<(?Left, ?Right)", "Left comes before Right in the standard order.", |machine, args| Ok(order(machine, args).is_lt())),
    Builtin::det("@>(?Left, ?Right)", "Left comes after Right in the standard order.", |machine, args| Ok(order(machine, args).is_gt())),
    Builtin::det("@=<(?Left, ?Right)", "Left does not come after Right in the standard order.", |machine, args| Ok(order(machine, args).is_le())),
    Builtin::det("@>=(?Left, ?Right)", "Left does not come before Right in the standard order.", |machine, args| Ok(order(machine, args).is_ge())),
    Builtin::det("compare(-Order, ?Left, ?Right)", "Order is <, = or >, by the standard order of terms.", compare)
        .details("The order is: variables, floats, rationals, integers, strings, atoms, compounds (by arity, name, arguments)."),
    Builtin::det("unify_with_occurs_check(?Left, ?Right)", "Unifies Left and Right unless that makes a cyclic term.", unify_soundly),
    Builtin::det("variant(?Left, ?Right)", "Left and Right are equal but for the names of their variables.", variant),
    Builtin::det("=@=(?Left, ?Right)", "The same as variant/2.", variant).library(),
    Builtin::det("\\=@=(?Left, ?Right)", "Left and Right are not variants.", |machine, args| Ok(!variant(machine, args)?)).library(),
Builtin::det("instance(?Instance, ?Term)", "Instance is what binding some variables of a copy of Term gives.", |machine, args| Ok(is_instance(machine, args[0], args[1]))),
    Builtin::det("subsumes_term(?General, ?Specific)", "Binding only variables of General would make it Specific.", |machine, args| Ok(machine.heap.subsumes(args[0], args[1]))),
    Builtin::det("compare_instances(-Order, ?Left, ?Right)", "Order is < if Left is an instance of Right, > the other way, = for variants.", compare_instances),
    Builtin::det("occurs(?Simple, ?Term)", "The variable or constant Simple occurs in Term.", occurs),
];

fn differ(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    let heap = &mut machine.heap;
    if let Some(unify) = heap.surely_unify(args[0], args[1]) {
        return Ok((!unify).into());
    }
    let goal = heap.flat(functors::EQUALS, args.as_slice());
    Ok(Step::Call(heap.flat(functors::NEGATION, &[goal]), Module::KERNEL))
}

fn order(machine: &mut Machine, args: Args) -> Ordering {
    machine.heap.compare(args[0], args[1])
}

fn compare(machine: &mut Machine, args: Args) -> Outcome {
    let order = machine.heap.compare(args[1], args[2]);
    Ok(machine.unify(args[0], order))
}

fn unify_soundly(machine: &mut Machine, args: Args) -> Outcome {
    Ok(machine.unify(args[0], args[1]) && machine.heap.is_acyclic(args[0]))
}

fn variant(machine: &mut Machine, args: Args) -> Outcome {
    Ok(machine.heap.are_variants(args[0], args[1]))
}

fn is_instance(machine: &mut Machine, instance: Term, general: Term) -> bool {
    machine.heap.tentatively(|heap| {
        let renamed = heap.copy(general);
        heap.subsumes(renamed, instance)
    })
}

fn compare_instances(machine: &mut Machine, args: Args) -> Outcome {
    let (is_narrower, is_wider) = (is_instance(machine, args[1], args[2]), is_instance(machine, args[2], args[1]));
    Ok((is_narrower || is_wider) && machine.unify(args[0], is_wider.cmp(&is_narrower)))
}

fn occurs(machine: &mut Machine, args: Args) -> Outcome {
    if args[0].is_compound() {
        return Err(Exception::expected("atomic", args[0]));
    }
    let heap = &machine.heap;
    Ok(heap.find(args[1], |part| part == args[0] || heap.are_equal_boxes(part, args[0])).is_some())
}
