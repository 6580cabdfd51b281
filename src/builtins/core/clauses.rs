//! Dynamic predicates: declaring them, and adding, reading and removing their clauses.

use crate::builtins::checks::{expect_predicate, items, refuse_control_construct, refuse_imported, unqualified};
use crate::database::{Definition, End, Flaw, MAX_ARITY, Module, PredicateId, ProcedureId};
use crate::engine::{Args, Builtin, Exception, Inspection, Machine, Outcome};
use crate::error_number::ErrorNumber;
use crate::term::{Functor, Term};

pub const TABLE: &[Builtin] = &[
    Builtin::det("dynamic(+Predicates)", "Declares that clauses of each Name/Arity may be added and removed.", dynamic),
    Builtin::det("assert(+Clause)", "The same as assertz/1.", |machine, args| assert(machine, args, End::Back)),
    Builtin::det("assertz(+Clause)", "Adds a copy of Clause after the others of its predicate.", |machine, args| {
        assert(machine, args, End::Back)
    }),
    Builtin::det("asserta(+Clause)", "Adds a copy of Clause before the others of its predicate.", |machine, args| {
        assert(machine, args, End::Front)
    }),
    Builtin::nondet(
        "retract(+Clause)",
        "Removes a clause that unifies with Clause, and another on each retry.",
        retract,
    ),
    Builtin::det("retractall(+Head)", "Removes every clause whose head unifies with Head.", retract_all),
    Builtin::det("retract_all(+Head)", "An older name for retractall/1.", retract_all),
    Builtin::nondet("clause(+Head, ?Body)", "Head :- Body is a clause of a dynamic predicate.", |machine, args| {
        clause(machine, args, [args[0], args[1]])
    }),
    Builtin::nondet("clause(+Clause)", "Clause is a clause of a dynamic predicate.", |machine, args| {
        clause(machine, args, machine.heap.head_and_body(args[0]))
    }),
    Builtin::nondet(
        "'$clause'(+Head, ?Body)",
        "As clause/2, for static predicates too; fails for others.",
        |machine, args| any_clause(machine, args, Inspection::Read),
    ),
    Builtin::nondet("'$identified_clause'(+Head, -BodyAndClause)", "The same, giving Body-Clause.", |machine, args| {
        any_clause(machine, args, Inspection::Identify)
    }),
];

/// What a head names, seen from a module.
enum Meaning {
    Dynamic(PredicateId),
    /// Asserting would define this procedure.
    Undefined(ProcedureId),
    /// A library predicate, which a program's own definition hides.
    Library,
    Static,
}

fn split_clause(machine: &Machine, clause: Term, module: Module) -> Result<([Term; 2], Module), Exception> {
    let (clause, module) = unqualified(machine, clause, module)?;
    let [head, body] = machine.heap.head_and_body(clause);
    let (head, module) = unqualified(machine, head, module)?;
    Ok(([head, body], module))
}

#[inline]
fn meaning(machine: &mut Machine, functor: Functor, module: Module) -> Result<Meaning, Exception> {
    if functor.arity() > MAX_ARITY {
        return Err(Flaw::TooManyArguments.into());
    }
    let own = machine.database.procedure_id(module, functor);
    let database = &machine.database;
    let id = if database.predicate_of(own).is_some() { own } else { database.resolve(own).unwrap_or(own) };
    let procedure = database.procedure(id);
    Ok(match procedure.definition {
        Some(Definition::Clauses(predicate)) if database.predicate(predicate).is_dynamic => Meaning::Dynamic(predicate),
        None if id == own || !database.scope(procedure.module).is_system => Meaning::Undefined(id),
        None => Meaning::Library,
        Some(Definition::Builtin(builtin))
            if !machine.builtin(builtin).is_library && database.rules(module).reserves(functor) =>
        {
            Meaning::Static
        }
        Some(_) if id != own && database.scope(procedure.module).is_system => Meaning::Library,
        Some(_) => Meaning::Static,
    })
}

fn not_dynamic(machine: &mut Machine, action: &'static str, kind: &'static str, functor: Functor) -> Exception {
    let error = Exception::permission(action, kind, machine.heap.indicator(functor)).numbered(ErrorNumber::NOT_DYNAMIC);
    error
        .note(format!("{functor} is static or built in"))
        .help(format!("declare it with `:- dynamic {functor}.` before its clauses"))
}

fn dynamic_predicate(machine: &mut Machine, head: Term, module: Module) -> Result<PredicateId, Exception> {
    let functor = machine.expect_callable(head)?;
    let procedure = match meaning(machine, functor, module)? {
        Meaning::Dynamic(predicate) => return Ok(predicate),
        Meaning::Undefined(procedure) => procedure,
        Meaning::Library => machine.database.procedure_id(module, functor),
        Meaning::Static => return Err(not_dynamic(machine, "modify", "static_procedure", functor)),
    };
    Ok(machine.database.define_predicate(procedure, true))
}

/// An incremental table follows every dynamic predicate, so `as incremental` adds nothing.
fn without_incremental(machine: &Machine, item: Term) -> Term {
    let parts = machine.heap.parts(item, "as").filter(|&[_, option]| option == Term::named("incremental"));
    parts.map_or(item, |[predicates, _]| predicates)
}

fn dynamic(machine: &mut Machine, args: Args) -> Outcome {
    for item in items(machine, without_incremental(machine, args[0]))? {
        let (indicator, module) = unqualified(machine, without_incremental(machine, item), args.module)?;
        let functor = expect_predicate(machine, indicator)?;
        refuse_control_construct(machine, functor)?;
        let own = machine.database.procedure_id(module, functor);
        refuse_imported(machine, own)?;
        match machine.database.procedure(own).definition {
            Some(Definition::Clauses(predicate)) if machine.database.predicate(predicate).is_dynamic => {}
            Some(Definition::Clauses(predicate)) if machine.database.predicate(predicate).clause_count() == 0 => {
                machine.database.define_predicate(own, true);
            }
            None => _ = machine.database.define_predicate(own, true),
            _ => {
                let error = Exception::permission("modify", "static_procedure", indicator)
                    .numbered(ErrorNumber::ALREADY_DEFINED);
                return Err(error.note(format!("{functor} is defined already, and is not dynamic")));
            }
        }
    }
    Ok(true)
}

fn assert(machine: &mut Machine, args: Args, end: End) -> Outcome {
    add(machine, args[0], args.module, end).map(|_| true)
}

/// Asserts a clause, and returns its predicate.
pub fn add(machine: &mut Machine, clause: Term, module: Module, end: End) -> Result<PredicateId, Exception> {
    let (sides, module) = split_clause(machine, clause, module)?;
    let predicate = dynamic_predicate(machine, sides[0], module)?;
    machine.add_clause(predicate, sides, module, end).map(|()| predicate)
}

fn retract(machine: &mut Machine, args: Args) -> Outcome {
    let (sides, module) = split_clause(machine, args[0], args.module)?;
    let functor = machine.expect_callable(sides[0])?;
    match meaning(machine, functor, module)? {
        Meaning::Dynamic(predicate) => machine.inspect_clauses(args, predicate, sides, Inspection::Retract),
        Meaning::Undefined(_) | Meaning::Library => Ok(false),
        Meaning::Static => Err(not_dynamic(machine, "modify", "static_procedure", functor)),
    }
}

fn retract_all(machine: &mut Machine, args: Args) -> Outcome {
    let (head, module) = unqualified(machine, args[0], args.module)?;
    let predicate = dynamic_predicate(machine, head, module)?;
    machine.retract_all(predicate, head);
    Ok(true)
}

fn clause(machine: &mut Machine, args: Args, [head, body]: [Term; 2]) -> Outcome {
    let (head, module) = unqualified(machine, head, args.module)?;
    let functor = machine.expect_callable(head)?;
    if !body.is_var() {
        machine.expect_callable(body)?;
    }
    match meaning(machine, functor, module)? {
        Meaning::Dynamic(predicate) => machine.inspect_clauses(args, predicate, [head, body], Inspection::Read),
        Meaning::Undefined(_) => Ok(false),
        Meaning::Library | Meaning::Static => Err(not_dynamic(machine, "access", "private_procedure", functor)),
    }
}

fn any_clause(machine: &mut Machine, args: Args, purpose: Inspection) -> Outcome {
    let procedure = machine.database.procedure_id(args.module, machine.expect_callable(args[0])?);
    let Some(Definition::Clauses(target)) = machine.find_target(procedure)? else { return Ok(false) };
    // The target of a tabled predicate is its wrapper.
    let database = &machine.database;
    let predicate = database.resolve(procedure).and_then(|found| database.predicate_of(found)).unwrap_or(target);
    machine.inspect_clauses(args, predicate, [args[0], args[1]], purpose)
}
