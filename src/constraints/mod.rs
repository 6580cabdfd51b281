//! Coroutines and integer constraints, on the engine's marked variables.
//!
//! All their state is on the heap, so backtracking, copying and the collector need to know nothing of it. The
//! libraries of `stdlib/` are faces on it: `:- '$native'(Key, Predicates).` gives a built-in of this room a name.

mod agenda;
mod attributes;
mod display;
mod domain;
mod expressions;
mod functions;
mod globals;
mod narrowing;
mod operands;
mod propagators;
mod reflection;
mod search;
mod store;
mod suspensions;
mod variable;
mod waking;
mod work;

pub use attributes::{copy, is_attribute_name, is_attributed, plain_copy};
pub use display::{delayed_as_typed, domain_text, name_attributes};
pub use suspensions::{priority_of, set_priority};
pub use work::wake;

use self::operands::Flavour;
use self::work::Work;
use crate::database::Definition;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};

pub const TABLE: &[Builtin] = &[
    Builtin::det(
        "'$native'(+Key, +Predicates)",
        "Defines each Name/Arity as a built-in of the solver.",
        define_natives,
    ),
    Builtin::control("'$wake'", "Runs the woken goals that are due.", suspensions::run_due),
    Builtin::control("'$wake'(+Priority)", "The same, at this priority from now on.", suspensions::run_due),
    Builtin::det(
        "'$attribute'(?Variable, +Name, ?Attribute)",
        "Reads an attribute, or makes room for it.",
        attributes::attribute,
    ),
    Builtin::control("'$ic'(+Constraint)", "Posts a constraint of lib(ic).", |machine, args| {
        Work::run(machine, args.module, |work| globals::impose(work, args[0], Flavour::Ic))
    }),
    Builtin::control("'$clpfd'(+Constraint)", "Posts a constraint of library(clpfd).", |machine, args| {
        Work::run(machine, args.module, |work| globals::impose(work, args[0], Flavour::Clpfd))
    }),
];

const NATIVES: &[&[Builtin]] =
    &[attributes::NATIVES, globals::NATIVES, reflection::NATIVES, search::NATIVES, suspensions::NATIVES];

fn define_natives(machine: &mut Machine, args: Args) -> Outcome {
    let key = machine.expect_atom(args[0])?.name();
    let native = NATIVES.iter().copied().flatten().find(|native| native.template.strip_prefix('$') == Some(key));
    let native = native.filter(|_| machine.database.scope(args.module).is_system);
    let definition =
        Some(Definition::Builtin(machine.add_builtin(*native.ok_or_else(|| Exception::existence("native", args[0]))?)));
    for predicate in machine.expect_list(args[1])? {
        let id = machine.database.procedure_id(args.module, machine.expect_indicator(predicate)?);
        machine.database.change_procedure(id, |procedure| procedure.definition = definition);
    }
    Ok(true)
}

/// The position of a list of suspensions in the attribute of `suspend` or of `ic`, for `Field of Name`.
pub fn list_position(attribute: &str, field: &str) -> Option<usize> {
    let (first, fields) = match attribute {
        "suspend" => (1, "inst constrained bound"),
        "ic" => (5, "min max hole type"),
        _ => return None,
    };
    fields.split(' ').position(|known| known == field).map(|index| first + index)
}
