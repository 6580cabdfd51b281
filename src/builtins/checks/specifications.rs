//! What declarations take: lists of items, and the names of predicates.

use crate::database::Module;
use crate::engine::{Exception, Machine};
use crate::term::{Functor, Term, functors};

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

/// A clause, head or indicator without its `Module:` or `@Module`, and the module that it is meant for.
#[inline]
pub fn unqualified(machine: &Machine, term: Term, module: Module) -> Result<(Term, Module), Exception> {
    let prefixed = machine.heap.unpack(term, functors::COLON);
    match prefixed.or_else(|| machine.heap.unpack(term, functors::AT).map(|[inner, home]| [home, inner])) {
        Some([home, inner]) => Ok((inner, machine.expect_module(home)?)),
        None => Ok((term, module)),
    }
}
