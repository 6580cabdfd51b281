//! The program's clauses, which can be read even if they are static, and declared dynamic after they are there.

use super::modules::{open_named_module, stripped};
use crate::builtins::checks::{expect_predicate, items};
use crate::builtins::modules::lifecycle;
use crate::database::{End, Module, PredicateId};
use crate::dialects::amended::{Ending, base};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome, Step};
use crate::term::{Functor, Term};

const fn changing(template: &'static str) -> Builtin {
    Builtin::control(template, "As in the base; a module that the clause names is made.", |machine, args| {
        open_named_module(machine, args[0], args.module).and_then(|()| base(machine, args))
    })
}

pub(super) const TABLE: &[Builtin] = &[
    changing("assert(+Clause)"),
    changing("asserta(+Clause)"),
    changing("assertz(+Clause)"),
    changing("retract(+Clause)").nondeterministic(),
    changing("retractall(+Head)"),
    Builtin::control("clause(+Head, ?Body)", "Head :- Body is a clause of the program, static or not.", clause)
        .nondeterministic(),
    Builtin::det("dynamic(+Predicates)", "Declares each Name/Arity or Name//Arity dynamic.", dynamic),
    Builtin::control("current_predicate(?Predicate)", "Takes Name//Arity too.", |machine, mut args| {
        if machine.heap.shape(args[0]) == Some(("//", 2)) && machine.heap.is_ground(args[0]) {
            let functor = expect_predicate(machine, args[0])?;
            args[0] = machine.heap.indicator(functor);
        }
        base(machine, args)
    })
    .nondeterministic(),
];

/// A copy of a living clause's head and body and, if it is a rule, the module of its goals.
pub(super) fn read_clause(machine: &mut Machine, id: PredicateId, number: u32) -> ([Term; 2], Option<Module>) {
    let Some(rule) = machine.database.predicate(id).rule(number) else {
        return ([machine.head_of(id, number), Term::TRUE], None);
    };
    let clause = machine.heap.load(&rule.term);
    (machine.heap.head_and_body(clause), Some(rule.module))
}

fn clause(machine: &mut Machine, args: Args) -> Ending {
    let (head, module) = stripped(machine, args[0], args.module)?;
    let database = &machine.database;
    let found = machine.heap.callable_functor(head).and_then(|functor| database.lookup(module, functor));
    let is_static = |id| database.predicate_of(id).is_some_and(|found| !database.predicate(found).is_dynamic);
    match found.filter(|&id| is_static(id)).map(|id| database.procedure(id).module) {
        Some(home) if !database.scope(home).is_system => {
            Ok(Step::Call(machine.heap.build("$clause", &[head, args[1]]), home))
        }
        _ => open_named_module(machine, args[0], args.module).and_then(|()| base(machine, args)),
    }
}

/// What follows `as` is about threads and tables, and changes nothing.
fn dynamic(machine: &mut Machine, mut args: Args) -> Outcome {
    let bare = |machine: &Machine, item| machine.heap.parts(item, "as").map_or(item, |[bare, _]| bare);
    let (whole, caller) = stripped(machine, bare(machine, args[0]), args.module)?;
    for item in items(machine, whole)? {
        let (item, module) = stripped(machine, bare(machine, item), caller)?;
        lifecycle::open_from(machine, module, caller)?;
        let functor = expect_predicate(machine, item)?;
        make_dynamic(machine, functor, module)?;
        (args[0], args.module) = (machine.heap.indicator(functor), module);
        base(machine, args)?;
    }
    Ok(true)
}

/// A declaration may follow the clauses, which then move to a dynamic predicate.
fn make_dynamic(machine: &mut Machine, functor: Functor, module: Module) -> Result<(), Exception> {
    let id = machine.database.procedure_id(module, functor);
    let Some(former) = machine.database.predicate_of(id).filter(|&it| !machine.database.predicate(it).is_dynamic)
    else {
        return Ok(());
    };
    let numbers: Vec<u32> = machine.database.predicate(former).numbers().collect();
    let clauses: Vec<_> = numbers.into_iter().map(|number| read_clause(machine, former, number)).collect();
    let predicate = machine.database.define_predicate(id, true);
    clauses
        .into_iter()
        .try_for_each(|(sides, home)| machine.add_clause(predicate, sides, home.unwrap_or(module), End::Back))
}
