//! Declaring operators, and asking for them.

use crate::database::Module;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::syntax::{Associativity, Fixity, HIGHEST_PRIORITY, Operator};
use crate::term::{Atom, Term, atoms};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("op(+Priority, +Type, +Names)", "Declares operators in this module; priority 0 removes them.", op),
    Builtin::nondet("current_op(?Priority, ?Type, ?Name)", "Name is an operator in this module.", current_op),
];

fn op(machine: &mut Machine, args: Args) -> Outcome {
    define_operators(machine, args[0], args[1], args[2], args.module).map(|()| true)
}

/// `op(Priority, Type, Names)` in `module`. Nothing is defined unless all the names can be.
pub fn define_operators(
    machine: &mut Machine,
    priority: Term,
    kind: Term,
    names: Term,
    module: Module,
) -> Result<(), Exception> {
    let [priority, kind, names] = [priority, kind, names].map(|term| machine.heap.deref(term));
    if [priority, kind, names].into_iter().any(Term::is_var) {
        return Err(Exception::instantiation());
    }
    machine.expect_integer(priority)?;
    let operator = Operator { priority: expect_priority(priority)?, associativity: expect_type(machine, kind)? };
    let names = if names.as_atom().is_some() { vec![names] } else { machine.expect_list(names)? };
    let names = names.into_iter().map(|name| machine.expect_atom(name)).collect::<Result<Vec<_>, _>>()?;
    names.iter().try_for_each(|&name| check_allowed(name, operator))?;
    let operators = &mut machine.database.create_module(module).syntax.operators;
    names.into_iter().for_each(|name| operators.define(name, operator));
    Ok(())
}

fn expect_priority(term: Term) -> Result<u16, Exception> {
    let priority = term.as_int().and_then(|value| u16::try_from(value).ok());
    priority.filter(|&priority| priority <= HIGHEST_PRIORITY).ok_or_else(|| {
        Exception::domain("operator_priority", term).note(format!("a priority is from 0 to {HIGHEST_PRIORITY}"))
    })
}

fn expect_type(machine: &Machine, term: Term) -> Result<Associativity, Exception> {
    Associativity::from_name(machine.expect_atom(term)?.name()).ok_or_else(|| {
        Exception::domain("operator_specifier", term).note("the types are xfx, xfy, yfx, fy, fx, xf and yf")
    })
}

fn check_allowed(name: Atom, operator: Operator) -> Result<(), Exception> {
    let (action, reason) = match name {
        atoms::COMMA => ("modify", "the comma cannot be redefined"),
        _ if operator.priority == 0 => return Ok(()),
        atoms::NIL | atoms::CURLY => ("create", "brackets cannot be operators"),
        _ => return Ok(()),
    };
    Err(Exception::permission(action, "operator", name.into()).numbered(ErrorNumber::ILLEGAL_OPERATOR).note(reason))
}

fn current_op(machine: &mut Machine, args: Args) -> Outcome {
    if !args[0].is_var() {
        expect_priority(args[0])?;
    }
    if !args[1].is_var() {
        expect_type(machine, args[1])?;
    }
    let wanted = if args[2].is_var() { None } else { Some(machine.expect_atom(args[2])?) };
    let operators = &machine.database.syntax(args.module).operators;
    let mut found: Vec<_> = operators.iter().filter(|&(name, _)| wanted.is_none_or(|wanted| wanted == name)).collect();
    found.sort_by_key(|&(name, operator)| (name, operator.associativity.fixity() != Fixity::Infix));
    let row = |(name, Operator { priority, associativity }): (Atom, Operator)| {
        machine.heap.list(&[usize::from(priority).into(), Term::named(associativity.name()), name.into()])
    };
    let rows = found.into_iter().map(row).collect();
    let pattern = machine.heap.list(args.as_slice());
    machine.unify_each(args, pattern, rows)
}
