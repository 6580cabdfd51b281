//! Storage that outlives backtracking: variables and arrays, records, bags, shelves and stores.
//!
//! Each keeps copies of terms. Only references and `b_setval/2` hold the term itself, until backtracking.

mod bags;
mod globals;
mod objects;
mod records;
mod shelves;
mod stores;
mod value;
mod variables;

use self::objects::NamedObjects;
use self::variables::Variables;
use crate::database::Module;
use crate::engine::{Builtin, Exception, Machine};
use crate::term::{Functor, Term};

pub const TABLES: &[&[Builtin]] =
    &[variables::TABLE, globals::TABLE, objects::TABLE, records::TABLE, bags::TABLE, shelves::TABLE, stores::TABLE];

/// The item of `local Item` or `export Item`, if it names storage; false for any other.
pub fn declare(machine: &mut Machine, item: Term, home: Module, is_exported: bool) -> Result<bool, Exception> {
    let Some((kind, 1 | 2)) = machine.heap.shape(item) else { return Ok(false) };
    let (name, second) = (machine.heap.arg(item, 0), machine.heap.args(item).nth(1));
    let variable = match (kind, second) {
        ("variable", initial) => Some(variables::new_variable(machine, name, initial)?),
        ("reference", initial) => Some(variables::new_reference(machine, name, initial)?),
        ("array", element) => Some(variables::new_array(machine, name, element)?),
        _ => None,
    };
    if let Some(variable) = variable {
        let name = machine.expect_callable(name)?;
        machine.state::<Variables>().declare(name, home, is_exported, variable);
        return Ok(true);
    }
    let object = match (kind, second) {
        ("record", None) => objects::create(records::Record::default()),
        ("store", None) => objects::create(stores::Store::default()),
        ("shelf", Some(initial)) => objects::create(shelves::Shelf::holding(machine, initial)?),
        _ => return Ok(false),
    };
    let name = object_name(machine, name)?;
    machine.state::<NamedObjects>().declare((object.kind(), name), home, is_exported, object);
    Ok(true)
}

/// An atom, a compound term that stands for its functor, or `Name/Arity`.
fn object_name(machine: &Machine, name: Term) -> Result<Functor, Exception> {
    machine.expect_indicator(name).or_else(|_| machine.expect_callable(name))
}

pub fn erase_module(machine: &mut Machine, module: Module) {
    machine.state::<Variables>().erase_module(module);
    machine.state::<NamedObjects>().erase_module(module);
}
