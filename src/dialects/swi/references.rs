//! References to clauses. One holds the generation of its clause's birth, so it never stands for a later clause.

use super::clauses::read_clause;
use super::modules::{open_named_module, stripped};
use crate::builtins::core::clauses;
use crate::database::{End, Module};
use crate::dialects::amended::{Ending, base};
use crate::engine::{Args, Builtin, Exception, Formal, Machine, Outcome, Step};
use crate::sources::ClauseId;
use crate::term::{Handle, Term, View, functors};

const ASSERT: &str = "Adds a clause, and gives a reference to it.";

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det("assert(+Clause, -Reference)", ASSERT, |machine, args| assert(machine, args, End::Back)),
    Builtin::det("assertz(+Clause, -Reference)", ASSERT, |machine, args| assert(machine, args, End::Back)),
    Builtin::det("asserta(+Clause, -Reference)", ASSERT, |machine, args| assert(machine, args, End::Front)),
    Builtin::control("clause(?Head, ?Body, ?Reference)", "As clause/2, with a reference to the clause.", clause),
    Builtin::control("erase(+Reference)", "Removes a dynamic clause or a record.", erase),
    Builtin::control("instance(+Reference, -Term)", "Reads a clause as Head :- Body, or a record.", instance),
    Builtin::det(
        "'$clause_reference'(+Clause, -Reference)",
        "For what '$identified_clause'/2 gives.",
        |machine, args| {
            Ok(ClauseId::from_term(machine, args[0]).is_some_and(|clause| unify_reference(machine, args[1], clause)))
        },
    ),
];

fn unify_reference(machine: &mut Machine, result: Term, clause: ClauseId) -> bool {
    machine.database.predicate(clause.predicate).birth_of(clause.number).is_some_and(|birth| {
        let reference = machine.heap.handle(Handle::with_id("clause", birth, clause));
        machine.unify(result, reference)
    })
}

/// `None` if the term is no reference to a clause, and `Some(None)` if its clause has gone.
fn referred_to(machine: &Machine, term: Term) -> Option<Option<ClauseId>> {
    let View::Handle(handle) = machine.heap.view(term) else { return None };
    let clause: ClauseId = *handle.object()?;
    let birth = machine.database.predicate(clause.predicate).birth_of(clause.number);
    Some((birth == Some(handle.id())).then_some(clause))
}

fn assert(machine: &mut Machine, args: Args, end: End) -> Outcome {
    if !args[1].is_var() {
        return Err(Formal::Uninstantiation(args[1]).into());
    }
    open_named_module(machine, args[0], args.module)?;
    let predicate = clauses::add(machine, args[0], args.module, end)?;
    let number = machine.database.predicate(predicate).number_at(end);
    Ok(unify_reference(machine, args[1], ClauseId { predicate, number }))
}

fn clause(machine: &mut Machine, args: Args) -> Ending {
    let (head, module) = stripped(machine, args[0], args.module)?;
    if args[2].is_var() {
        let heap = &mut machine.heap;
        let number = heap.new_var();
        let found = heap.flat(functors::PAIR, &[args[1], number]);
        let search = heap.build("$identified_clause", &[head, found]);
        let goals =
            [heap.flat(functors::AT, &[search, module.into()]), heap.build("$clause_reference", &[number, args[2]])];
        return Ok(Step::Call(heap.conjunction(&goals), args.module));
    }
    let clause = referred_to(machine, args[2]).ok_or_else(|| Exception::expected("db_reference", args[2]))?;
    let sides = clause.map(|clause| read_clause(machine, clause.predicate, clause.number).0);
    Ok(sides.is_some_and(|[left, right]| machine.unify(head, left) && machine.unify(args[1], right)).into())
}

fn erase(machine: &mut Machine, args: Args) -> Ending {
    let Some(found) = referred_to(machine, args[0]) else { return base(machine, args) };
    let Some(ClauseId { predicate, number }) = found else { return Ok(Step::Fail) };
    if !machine.database.predicate(predicate).is_dynamic {
        let indicator = machine.heap.indicator(machine.database.predicate(predicate).functor);
        return Err(Exception::permission("modify", "static_procedure", indicator));
    }
    machine.database.erase_clause(predicate, number);
    Ok(Step::Succeed)
}

fn instance(machine: &mut Machine, args: Args) -> Ending {
    let Some(found) = referred_to(machine, args[0]) else {
        return Ok(Step::Call(machine.heap.build("referenced_record", args.as_slice()), Module::KERNEL));
    };
    let sides = found.map(|clause| read_clause(machine, clause.predicate, clause.number).0);
    let rule = sides.map(|sides| machine.heap.flat(functors::RULE, &sides));
    Ok(rule.is_some_and(|rule| machine.unify(args[1], rule)).into())
}
