//! Modules and declarations. What may have to read a file, such as `import/1`, is the loader's.

mod inquiry;
pub mod interface;
pub mod lifecycle;
mod properties;
mod transformations;
mod visibility;

pub use visibility::{declare_all, refuse_control_construct, refuse_imported};

use crate::engine::{Builtin, Exception, Machine};
use crate::term::{Functor, Term, functors};

pub const TABLES: &[&[Builtin]] =
    &[visibility::TABLE, properties::TABLE, lifecycle::TABLE, inquiry::TABLE, transformations::TABLE];

/// The items of a declaration, which may be one, a sequence with commas, or a list.
pub fn items(machine: &Machine, specification: Term) -> Result<Vec<Term>, Exception> {
    let mut found = Vec::new();
    for part in machine.heap.conjuncts(specification).ok_or_else(|| machine.wrong_type("list", specification))? {
        if part == Term::NIL || machine.heap.has_functor(part, functors::CONS) {
            found.extend(machine.expect_list(part)?);
        } else {
            found.push(part);
        }
    }
    if found.iter().any(|item| item.is_var()) { Err(Exception::instantiation()) } else { Ok(found) }
}

/// `Name/Arity`, or `Name//Arity` for a grammar rule.
pub fn expect_predicate(machine: &mut Machine, item: Term) -> Result<Functor, Exception> {
    let Some(parts) = machine.heap.parts::<2>(item, "//") else { return machine.expect_indicator(item) };
    let indicator = machine.heap.flat(functors::SLASH, &parts);
    Ok(machine.expect_indicator(indicator)?.extended(2))
}

/// The predicates that a declaration names.
pub fn predicates(machine: &mut Machine, specification: Term) -> Result<Vec<Functor>, Exception> {
    items(machine, specification)?.into_iter().map(|item| expect_predicate(machine, item)).collect()
}
