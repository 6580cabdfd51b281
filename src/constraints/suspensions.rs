//! The built-ins of coroutining: making a suspension, attaching it, and running those that are due.

use rustc_hash::FxHashMap;

use super::agenda::{AT_ONCE, Agenda, MAIN_PRIORITY, State, Suspension, WOKEN_PRIORITY};
use super::display::delayed_since;
use super::propagators::dif;
use super::store::Store;
use super::variable::{EVENTS, Event, cell, peek};
use super::work::{Done, Stop, Work, native, require};
use crate::database::Module;
use crate::engine::{Args, Builtin, Exception, Machine, Step};
use crate::term::{Attribute, Functor, Term, functors};

pub const NATIVES: &[Builtin] = &[
    native!("$make_suspension", |work, args| {
        let module = args.get(3).map_or(Ok(work.module), |module| work.machine.expect_module(module))?;
        let priority = (args[1] != 0.into()).then(|| expect_priority(work.machine, args[1])).transpose()?;
        let suspension = suspend(work.machine, args[0], module, priority)?;
        work.unify(args[2], suspension.0)
    }),
    native!("$suspend_at_once", |work, args| {
        let module = work.machine.expect_module(args[1])?;
        let suspension = suspend(work.machine, args[0], module, Some(AT_ONCE))?;
        attach(work.machine, args[2], suspension, args[3])
    }),
    native!("$attach", |work, args| {
        let suspension = expect_suspension(work, args[1])?;
        attach(work.machine, args[0], suspension, args[2])
    }),
    native!("$is_suspension", |work, args| {
        let heap = &work.machine.heap;
        require(Suspension::of(heap, args[0]).is_some_and(|found| found.state(heap) != State::Dead))
    }),
    native!("$kill_suspension", |work, args| {
        if !args[0].is_var() {
            expect_suspension(work, args[0])?.set_state(&mut work.machine.heap, State::Dead);
        }
        Ok(())
    }),
    native!("$schedule", |work, args| {
        let oldest_first = work.machine.expect_list(args[0])?.into_iter().rev();
        let woken = oldest_first.map(|term| expect_suspension(work, term)).collect::<Done<Vec<Suspension>>>()?;
        work.wakes = false;
        work.narrow(|store| {
            woken.into_iter().for_each(|suspension| store.wake_goal(suspension));
            Ok(())
        })
    }),
    native!("$notify_constrained", |work, args| {
        work.wakes = false;
        work.narrow(|store| {
            store.notify_constrained(args[0]);
            Ok(())
        })
    }),
    native!("$priority", |work, args| {
        let heap = &work.machine.heap;
        let priority = Agenda::existing(heap).map_or(MAIN_PRIORITY, |agenda| agenda.running_priority(heap));
        work.unify(args[0], cell(priority))
    }),
    native!("$demon", |work, args| {
        let (functor, module) = (work.machine.expect_indicator(args[0])?, work.machine.expect_module(args[1])?);
        work.machine.state::<Manners>().0.entry((module, functor)).or_default().is_demon = true;
        Ok(())
    }),
    native!("$serial", |work, args| {
        let serial = Store::of(work.machine).next_serial();
        work.unify(args[0], serial)
    }),
    native!("$delayed_since", |work, args| {
        let serial = work.machine.expect_integer(args[0])?;
        let goals = delayed_since(work.machine, serial);
        give_list(work, args[1], &goals)
    }),
    native!("$suspensions", |work, args| {
        let store = Store::of(work.machine);
        let mut all =
            store.living(Agenda::existing(store.heap).map_or(Term::NIL, |agenda| agenda.watchers(store.heap)));
        all.retain(|&watcher| !store.is_propagator(watcher));
        all.reverse();
        give_list(work, args[0], &all)
    }),
    native!("$suspensions_on", |work, args| {
        let store = Store::of(work.machine);
        let mut all = watchers_of(&store, args[0]);
        all.retain(|&watcher| !store.is_propagator(watcher));
        give_list(work, args[1], &all)
    }),
    native!("$delayed_on", |work, args| {
        let mut store = Store::of(work.machine);
        let watchers = watchers_of(&store, args[0]);
        let goals: Vec<Term> = watchers.into_iter().filter_map(|watcher| store.goal_of(watcher)).collect();
        give_list(work, args[1], &goals)
    }),
    native!("$dif", |work, args| work.narrow(|store| dif::post(store, args[0], args[1], args.functor.name().into()))),
    native!("$unifiable", |work, args| {
        let heap = &mut work.machine.heap;
        let bindings = heap.unifier(args[0], args[1]).ok_or(Stop::Failure)?;
        let equations: Vec<Term> = bindings.iter().rev().map(|binding| heap.flat(functors::EQUALS, binding)).collect();
        give_list(work, args[2], &equations)
    }),
];

/// What has been declared of a predicate's suspensions.
#[derive(Clone, Copy, Default)]
struct Manner {
    /// They stay alive when they have run.
    is_demon: bool,
    priority: Option<i64>,
}

/// A state of the machine.
#[derive(Default)]
struct Manners(FxHashMap<(Module, Functor), Manner>);

fn manner_of(machine: &Machine, module: Module, functor: Functor) -> Manner {
    let declared = |Manners(manners): &Manners| {
        let home = machine.database.lookup(module, functor).map_or(module, |id| machine.database.procedure(id).module);
        manners.get(&(home, functor)).copied()
    };
    machine.peek_state().and_then(declared).unwrap_or_default()
}

pub fn priority_of(machine: &Machine, module: Module, functor: Functor) -> Term {
    cell(manner_of(machine, module, functor).priority.unwrap_or(WOKEN_PRIORITY))
}

pub fn set_priority(machine: &mut Machine, module: Module, functor: Functor, priority: Term) -> Result<(), Exception> {
    let priority = expect_priority(machine, priority)?;
    machine.state::<Manners>().0.entry((module, functor)).or_default().priority = Some(priority);
    Ok(())
}

/// Those that wait for any variable of a term, oldest first.
fn watchers_of(store: &Store, term: Term) -> Vec<Term> {
    let lists_of = |var| EVENTS.map(|event| peek(store.heap, var, Attribute::Private, event as usize));
    let lists = store.heap.variables(term).into_iter().flat_map(lists_of);
    let mut watchers: Vec<Term> = lists.flat_map(|list| store.living(list)).collect();
    watchers.sort_by_key(|&watcher| store.serial_of(watcher));
    watchers.dedup();
    watchers
}

fn give_list(work: &mut Work, result: Term, items: &[Term]) -> Done {
    let list = work.machine.heap.list(items);
    work.unify(result, list)
}

fn expect_priority(machine: &Machine, term: Term) -> Result<i64, Exception> {
    let priority = Some(machine.expect_integer(term)?).filter(|priority| (1..=MAIN_PRIORITY).contains(priority));
    priority.ok_or_else(|| Exception::domain("priority", term).note("a priority is from 1, the most urgent, to 12"))
}

fn expect_suspension(work: &Work, term: Term) -> Done<Suspension> {
    Ok(Suspension::of(&work.machine.heap, term).ok_or_else(|| Exception::expected("suspension", term))?)
}

fn suspend(machine: &mut Machine, goal: Term, module: Module, priority: Option<i64>) -> Result<Suspension, Exception> {
    let Manner { is_demon, priority: own } = manner_of(machine, module, machine.expect_callable(goal)?);
    let priority = priority.or(own).unwrap_or(WOKEN_PRIORITY);
    let mut store = Store::of(machine);
    let serial = store.next_serial();
    let suspension = Suspension::new(store.heap, goal, module, priority, is_demon, serial);
    store.register(suspension.0);
    Ok(suspension)
}

/// Has a suspension watch each variable of a term.
fn attach(machine: &mut Machine, term: Term, suspension: Suspension, event: Term) -> Done {
    let event = match machine.expect_atom(event)?.name() {
        "inst" | "type" => Event::Value,
        "bound" => Event::Alias,
        "constrained" => Event::Constrained,
        "min" => Event::Min,
        "max" => Event::Max,
        "hole" => Event::Hole,
        _ => return Err(Exception::domain("waking_condition", event).help("give inst, bound or constrained").into()),
    };
    let mut store = Store::of(machine);
    store.heap.variables(term).into_iter().for_each(|var| store.subscribe(var, event, suspension.0));
    Ok(())
}

/// Goes back to a priority if one is given, and runs the goals that may interrupt it, most urgent first.
pub fn run_due(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    let priority = args.get(0).map(|priority| expect_priority(machine, priority)).transpose()?;
    let (agenda, heap) = (Agenda::of(&mut machine.heap), &mut machine.heap);
    priority.inspect(|&priority| agenda.set_running_priority(heap, priority));
    let Some(suspension) = agenda.take_due(heap) else { return Ok(Step::Succeed) };
    let then = heap.build("$wake", &[cell(agenda.running_priority(heap))]);
    agenda.set_running_priority(heap, suspension.priority(heap).clamp(1, WOKEN_PRIORITY));
    let goals = [suspension.start(heap), then];
    Ok(Step::Call(heap.flat(functors::COMMA, &goals), Module::KERNEL))
}
