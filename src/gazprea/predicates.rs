//! A function as a predicate of its module, with its result last.
//!
//! The predicate's one clause hands its head to `'$gaz_call'/4`, which checks the arguments, fetches the global
//! variables that the function needs, calls its body, and turns a run-time error into one of Prolog's.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::error::Kind;
use super::linking::home;
use super::lowering::{Lowering, Unit, fits_a_predicate};
use super::routines::{RoutineId, Routines, Signature};
use super::runtime::{Descriptions, Fault, Support, Trace, admitted, is_exhaustion};
use super::types::Type;
use super::world::World;
use crate::builtins::checks::{refuse_control_construct, refuse_imported};
use crate::database::{End, Module, ProcedureId};
use crate::diagnostic::Diagnostic;
use crate::engine::{Args, Builtin, Exception, Formal, Machine, Outcome, Step};
use crate::error_number::ErrorNumber;
use crate::term::{Atom, Functor, Term};

pub const TABLE: &[Builtin] = &[
    Builtin::control("'$gaz_call'(+Head, +Module, +Routine, +Site)", "Calls a function for Prolog.", call),
    Builtin::det("'$gaz_blame'(+Ball, +Goal)", "Raises Gazprea's error as Prolog's.", blame),
];

/// The procedures that have been defined here, each with the place that it was given.
#[derive(Default)]
struct Exported(FxHashSet<(ProcedureId, Option<(Atom, usize)>)>);

/// Gives each of the unit's functions its predicate, and warns of those that cannot have one or displace another.
pub fn define(machine: &mut Machine, unit: &Unit) -> Result<(), Exception> {
    for definition in &unit.program.definitions {
        let signature = unit.routines.signature(definition.routine);
        if !signature.is_function {
            continue;
        }
        let functor = Functor::new(signature.name, signature.parameters.len() + 1);
        let id = machine.database.procedure_id(unit.module, functor);
        let is_free = refuse_control_construct(machine, functor).and_then(|()| refuse_imported(machine, id)).is_ok();
        let warn = |machine: &mut Machine, warning: String| {
            machine.streams().report(&Diagnostic::warning(warning).at(&unit.source, definition.span, ""));
        };
        if !is_free || !fits_a_predicate(signature.parameters.len()) {
            warn(machine, format!("Prolog cannot call this function, since {functor} cannot be defined"));
            continue;
        }
        if let Some(former) = displaced(machine, id) {
            warn(machine, format!("for Prolog, this function replaces {former} {functor}"));
        }
        let (site, head) = (Lowering::new(machine, unit).site(definition.span), machine.heap.most_general(functor));
        let body = machine.heap.build("$gaz_call", &[head, unit.module.into(), definition.routine.0.into(), site]);
        let defined_at = Some((Atom::new(unit.source.name()), unit.source.line_of(definition.span.start)));
        machine.database.change_procedure(id, |procedure| procedure.defined_at = defined_at);
        machine.state::<Exported>().0.insert((id, defined_at));
        machine.forget_shapes();
        let predicate = machine.database.define_predicate(id, false);
        machine.add_clause(predicate, [head, body], home(), End::Back)?;
    }
    Ok(())
}

/// What a definition of the procedure would hide, unless that is a function's.
fn displaced(machine: &mut Machine, id: ProcedureId) -> Option<&'static str> {
    let procedure = machine.database.procedure(id).clone();
    match procedure.definition {
        Some(_) => (!machine.state::<Exported>().0.contains(&(id, procedure.defined_at))).then_some("the predicate"),
        None => machine.database.lookup_export(Module::KERNEL, procedure.functor).map(|_| "the built-in"),
    }
}

/// A refusal is thrown from a conjunction, which is no part of the one clause, so that it points at the caller.
fn call(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    let goal = guarded_call(machine, args).or_else(|refusal| {
        let ball = machine.ball_of(refusal.about(args[0]), args.module)?;
        let throw = machine.heap.build("throw", &[ball]);
        Ok::<_, Exception>(machine.heap.build(",", &[Term::TRUE, throw]))
    })?;
    Ok(Step::Call(goal, home()))
}

fn guarded_call(machine: &mut Machine, args: Args) -> Result<Term, Exception> {
    let (goal, site) = (args[0], args[3]);
    let (module, id) = (Module(machine.expect_atom(args[1])?), RoutineId(machine.expect_count(args[2])?));
    let missing = || Exception::existence("function", args[2]);
    let routines = World { machine, module }.routines().filter(|all| all.needs(id).is_some()).ok_or_else(missing)?;
    let (signature, predicate) = (Rc::clone(routines.signature(id)), routines.predicate(module, id));
    let (variables, slots) = (variables_of(routines, id)?, routines.slot_count());
    let given: Vec<Term> = machine.heap.args(goal).collect();
    let ((&answer, given), result_type) = given.split_last().zip(signature.result.as_ref()).ok_or_else(missing)?;
    let mut inputs = admit_arguments(machine, &signature, given)?;

    let globals = machine.heap.most_general(Functor::named("globals", if variables.is_empty() { 0 } else { slots }));
    let mut steps = Vec::new();
    for (slot, name, ty) in variables {
        let (ty, heap) = (machine.state::<Descriptions>().describe(&ty).into(), &mut machine.heap);
        let saved = heap.new_var();
        let fetch = heap.build("getval", &[name.into(), saved]);
        steps.push(heap.build("@", &[fetch, module.into()]));
        steps.push(heap.build(Support::Admit.predicate(), &[saved, ty, heap.arg(globals, slot - 1), site]));
    }
    machine.state::<Trace>().clear();
    let (ty, heap) = (machine.state::<Descriptions>().describe(result_type).into(), &mut machine.heap);
    let [result, ball] = [(); 2].map(|()| heap.new_var());
    inputs.extend([globals, result]);
    steps.extend([
        heap.compound(predicate, &inputs),
        heap.build(Support::Export.predicate(), &[result, ty, answer, site]),
    ]);
    let (steps, blame) = (heap.conjunction(&steps), heap.build("$gaz_blame", &[ball, goal]));
    Ok(heap.build("catch", &[steps, ball, blame]))
}

/// The slot, the name and the type of each global that a function needs. That changes as its callees are redefined.
fn variables_of(routines: &Routines, id: RoutineId) -> Result<Vec<(usize, Atom, Type)>, Exception> {
    let mut variables: Vec<(usize, Atom, Type)> = Vec::new();
    for reached in routines.reached(id, &mut FxHashSet::default()) {
        let name = routines.signature(reached).name;
        let undefined =
            || Exception::existence("function", name.into()).note(format!("`{name}` is declared but not defined"));
        for &slot in &routines.needs(reached).ok_or_else(undefined)?.globals {
            let (name, ty) = routines.variable_in(slot);
            if variables.iter().all(|known| known.0 != slot.0) {
                variables.push((slot.0, *name, ty.clone()));
            }
        }
    }
    Ok(variables)
}

fn admit_arguments(machine: &mut Machine, signature: &Signature, given: &[Term]) -> Result<Vec<Term>, Exception> {
    let admit = |(&argument, ty): (&Term, &Type)| match admitted(machine, argument, ty) {
        Some(copy) => Ok(copy),
        None if machine.heap.is_ground(argument) => {
            let note = format!("expected {ty}, found {}", machine.excerpt(argument, Module::DEFAULT));
            Err(Exception::expected(Atom::new(&ty.to_string()).name(), argument).note(note))
        }
        None => Err(Exception::instantiation()),
    };
    let inputs = given.iter().zip(signature.parameters.iter().map(|parameter| &parameter.ty)).map(admit);
    inputs.collect::<Result<_, _>>().map_err(|error| error.note(format!("it is Gazprea's `{signature}`")))
}

/// The new ball's first argument is `gazprea_error(Class, Message)`, or still the lack of memory.
fn blame(machine: &mut Machine, args: Args) -> Outcome {
    let Some(fault) = Fault::behind(machine, args[0]) else { return Err(Exception::Throw(args[0])) };
    let details = [Term::named(&fault.error.kind.class()), machine.heap.string(&fault.error.message)];
    let own = Exception::from(Formal::Other(machine.heap.build("gazprea_error", &details)));
    let error = match fault.error.kind {
        _ if is_exhaustion(&machine.heap, args[0]) => Formal::Resource("memory").into(),
        Kind::Math => own.numbered(ErrorNumber::ARITHMETIC),
        Kind::Type => own.numbered(ErrorNumber::TYPE),
        _ => own.numbered(ErrorNumber::RANGE),
    };
    Err(fault.notes().into_iter().fold(error.about(args[1]), Exception::note))
}
