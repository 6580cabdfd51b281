//! Tabling: a tabled predicate remembers its answers, and a call that meets itself waits for them.
//!
//! `stdlib/tabling.ecl` reads the declarations and joins aggregates. The predicate keeps its clauses, and gets a
//! wrapper that calls `'$tabled'/5`. A waiting call is a continuation, so no query nests.

mod answers;
mod calls;
mod tables;
mod variants;

use self::tables::Tables;
use self::variants::Speller;
use crate::builtins::checks::{refuse_control_construct, refuse_imported};
use crate::database::End;
use crate::engine::{Args, Builtin, Exception, Machine, Outcome};
use crate::term::{Functor, Term, functors};

pub const TABLES: &[&[Builtin]] = &[TABLE, calls::TABLE];

const TABLE: &[Builtin] = &[
    Builtin::det("abolish_all_tables", "Forgets the answers of every tabled predicate.", |machine, _| {
        abolish_all(machine);
        Ok(true)
    })
    .library(),
    Builtin::det("'$abolish_table'(+Call)", "Forgets the answers of Call, which is Module:Goal.", abolish),
    Builtin::det("'$abolish_if_changed'", "Forgets all answers if a clause has come or gone.", abolish_if_changed),
    Builtin::det("'$tabled_calls'(-Calls)", "Lists Module:Goal for each call that has a table.", tabled_calls),
    Builtin::det("'$wrap'(+Module, +Head, :Body)", "Has Body run for each call to the predicate of Head.", wrap),
    Builtin::det("'$unwrap'(+Module, +Head)", "Has the predicate of Head run its own clauses again.", unwrap),
    Builtin::det("'$is_tabled'(+Head)", "Head calls a tabled predicate.", is_tabled),
];

#[derive(Default)]
struct State {
    tables: Tables,
    speller: Speller,
    buffer: Vec<Term>,
    /// Of the database, when an incremental predicate was last called.
    generation: u64,
}

/// Leaves the spelling of the arguments of `tuple` in the state's speller.
fn spell(machine: &mut Machine, tuple: Term) -> Result<(), Exception> {
    let (State { speller, .. }, heap) = machine.state_and_heap();
    if speller.spell(heap, tuple, heap.tree_bound()) {
        return Ok(());
    }
    let cyclic = || Exception::expected("acyclic_term", tuple).about(tuple).note("a table cannot hold a cyclic term");
    let size = heap.tree_size(tuple).ok_or_else(cyclic)?;
    machine.reserve_cells(size, 2)?;
    let (State { speller, .. }, heap) = machine.state_and_heap();
    speller.spell(heap, tuple, size);
    Ok(())
}

/// Forgets every table that is not being filled.
pub fn abolish_all(machine: &mut Machine) {
    if machine.peek_state::<State>().is_some() {
        machine.state::<State>().tables.abolish_all();
    }
}

fn abolish(machine: &mut Machine, args: Args) -> Outcome {
    spell(machine, args[0])?;
    let State { tables, speller, .. } = machine.state();
    tables.abolish(&speller.variant);
    Ok(true)
}

fn abolish_if_changed(machine: &mut Machine, _: Args) -> Outcome {
    let now = machine.database.generation;
    let State { tables, generation, .. } = machine.state();
    if !tables.is_evaluating() && std::mem::replace(generation, now) != now {
        tables.abolish_all();
    }
    Ok(true)
}

fn tabled_calls(machine: &mut Machine, args: Args) -> Outcome {
    let (State { tables, .. }, heap) = machine.state_and_heap();
    let mut calls = Vec::new();
    for call in tables.calls() {
        let mut parts = Vec::new();
        call.build(heap, &mut parts);
        calls.push(heap.callable(functors::COLON.name(), &parts));
    }
    let calls = heap.list(&calls);
    Ok(machine.unify(args[0], calls))
}

/// The wrapper is a predicate of the caller's module, which is the library's.
fn wrap(machine: &mut Machine, args: Args) -> Outcome {
    let (module, functor) = (machine.expect_module(args[0])?, machine.expect_callable(args[1])?);
    refuse_control_construct(machine, functor)?;
    let wrapped = machine.database.procedure_id(module, functor);
    refuse_imported(machine, wrapped)?;
    let name = Functor::named(&format!("$tabled {module}:{}", functor.name()), functor.arity());
    let wrapper = machine.database.procedure_id(args.module, name);
    let predicate = machine.database.define_predicate(wrapper, false);
    machine.add_clause(predicate, [args[1], args[2]], args.module, End::Back)?;
    machine.database.change_procedure(wrapped, |procedure| procedure.wrapper = Some(wrapper));
    abolish_all(machine);
    Ok(true)
}

fn unwrap(machine: &mut Machine, args: Args) -> Outcome {
    let (module, functor) = (machine.expect_module(args[0])?, machine.expect_callable(args[1])?);
    let wrapped = machine.database.procedure_id(module, functor);
    machine.database.change_procedure(wrapped, |procedure| procedure.wrapper = None);
    abolish_all(machine);
    Ok(true)
}

fn is_tabled(machine: &mut Machine, args: Args) -> Outcome {
    let found = machine.database.lookup(args.module, machine.expect_callable(args[0])?);
    Ok(found.is_some_and(|id| machine.database.procedure(id).wrapper.is_some()))
}
