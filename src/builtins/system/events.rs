//! Events: errors, which have numbers, and a program's own, which have names. A handler takes the place of either.

use rustc_hash::FxHashMap;

use crate::database::Module;
use crate::engine::{Args, Builtin, Exception, Formal, Machine, Outcome, Step};
use crate::error_number::ErrorNumber;
use crate::term::{Atom, Functor, Term};

pub(super) const TABLE: &[Builtin] = &[
    Builtin::det(
        "set_event_handler(+Event, +Handler)",
        "Has Name/Arity handle an error number or a named event; it gets the event, the culprit and the module.",
        set_event_handler,
    ),
    Builtin::det("get_event_handler(+Event, -Handler, -Module)", "Finds the handler of Event.", get_event_handler),
    Builtin::det("reset_event_handler(+Event)", "Takes away the handler that was set.", |machine, args| {
        replace_handler(machine, expect_event(machine, args[0])?, None);
        Ok(true)
    }),
    Builtin::det("reset_error_handlers", "Has every error thrown again.", |machine, _| {
        machine.event_handlers.clear();
        Ok(true)
    }),
    Builtin::control("event(+Events)", "Calls the handler of a named event, or of each in a list.", event),
    Builtin::control("error(+Event, ?Culprit)", "Raises an error by its number, as if Culprit had.", error),
    Builtin::control("error(+Event, ?Culprit, +Module)", "The same, as if in Module.", error),
    Builtin::det("error_handler(+Number, ?Culprit)", "Throws an error, as happens when no handler is set.", throw),
    Builtin::det("error_id(+Number, -Wording)", "Gives the words for an error number.", error_id),
    Builtin::nondet("current_error(?Number)", "Enumerates the error numbers.", |machine, args| {
        machine.unify_each(args, args[0], ErrorNumber::known().map(|number| number.value().into()).collect())
    }),
];

const MOST_HANDLER_ARGUMENTS: usize = 4;

#[derive(Clone, Copy)]
enum Event {
    Error(ErrorNumber),
    Named(Atom),
}

type Handler = (Functor, Module);

#[derive(Default)]
struct NamedHandlers(FxHashMap<Atom, Handler>);

fn expect_event(machine: &Machine, term: Term) -> Result<Event, Exception> {
    match machine.heap.deref(term).as_atom() {
        Some(name) => Ok(Event::Named(name)),
        None => expect_error_number(machine, term).map(Event::Error),
    }
}

fn expect_error_number(machine: &Machine, term: Term) -> Result<ErrorNumber, Exception> {
    ErrorNumber::new(machine.expect_integer(term)?).ok_or_else(|| Exception::domain("error_number", term))
}

fn replace_handler(machine: &mut Machine, event: Event, handler: Option<Handler>) {
    match (event, handler) {
        (Event::Error(number), Some(handler)) => machine.event_handlers.insert(number, handler),
        (Event::Error(number), None) => machine.event_handlers.remove(&number),
        (Event::Named(name), Some(handler)) => machine.state::<NamedHandlers>().0.insert(name, handler),
        (Event::Named(name), None) => machine.state::<NamedHandlers>().0.remove(&name),
    };
}

fn default_handler() -> Functor {
    Functor::named("error_handler", 2)
}

fn set_event_handler(machine: &mut Machine, args: Args) -> Outcome {
    let event = expect_event(machine, args[0])?;
    let indicator = machine.heap.parts(args[1], "defers").map_or(args[1], |[indicator]| indicator);
    let handler = machine.expect_indicator(indicator)?;
    if handler.arity() > MOST_HANDLER_ARGUMENTS {
        let note = format!("a handler takes at most {MOST_HANDLER_ARGUMENTS} arguments");
        return Err(Exception::domain("event_handler", indicator).note(note));
    }
    let is_default = handler == default_handler() && machine.database.means_builtin(args.module, handler);
    replace_handler(machine, event, (!is_default).then_some((handler, args.module)));
    Ok(true)
}

fn get_event_handler(machine: &mut Machine, args: Args) -> Outcome {
    let found = match expect_event(machine, args[0])? {
        Event::Error(number) => {
            machine.event_handlers.get(&number).copied().or(Some((default_handler(), Module::KERNEL)))
        }
        Event::Named(name) => machine.state::<NamedHandlers>().0.get(&name).copied(),
    };
    let Some((handler, home)) = found else { return Ok(false) };
    let indicator = machine.heap.indicator(handler);
    Ok(machine.unify(args[1], indicator) && machine.unify(args[2], home))
}

/// `Handler(Name, Culprit, Module, Module)@Home`, cut down to the handler's arity.
fn named_call(machine: &mut Machine, name: Atom, culprit: Term, module: Module) -> Result<Term, Exception> {
    let Some(&(handler, home)) = machine.state::<NamedHandlers>().0.get(&name) else {
        let error = Exception::existence("event_handler", name.into()).numbered(ErrorNumber::NO_HANDLER);
        return Err(error.help(format!("set one with set_event_handler({name}, Name/Arity)")));
    };
    let arguments = [name.into(), culprit, module.into(), module.into()];
    let goal = machine.heap.callable(handler.name(), &arguments[..handler.arity()]);
    let goal = machine.heap.build("call", &[goal]);
    Ok(machine.heap.build("@", &[goal, home.into()]))
}

fn event(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    let mut calls = Vec::new();
    for event in machine.heap.list_items(args[0]).unwrap_or_else(|| vec![args[0]]) {
        calls.push(named_call(machine, machine.expect_atom(event)?, Term::NIL, args.module)?);
    }
    Ok(Step::Call(machine.heap.conjunction(&calls), args.module))
}

fn error(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    let module = args.get(2).map_or(Ok(args.module), |module| machine.expect_module(module))?;
    let by_default = machine.heap.parts(args[0], "default");
    let call = match expect_event(machine, by_default.map_or(args[0], |[event]| event))? {
        Event::Named(name) => (named_call(machine, name, args[1], module)?, module),
        Event::Error(number) => match machine.handler_goal(number, args[1], module).filter(|_| by_default.is_none()) {
            Some(call) => call,
            None => return Err(thrown(machine, number, args[1], module)),
        },
    };
    Ok(Step::Call(call.0, call.1))
}

fn throw(machine: &mut Machine, args: Args) -> Outcome {
    Err(thrown(machine, expect_error_number(machine, args[0])?, args[1], args.module))
}

/// The ball for an error of which only the number is known, past any handler.
fn thrown(machine: &mut Machine, number: ErrorNumber, culprit: Term, module: Module) -> Exception {
    let formal = match (number, machine.heap.callable_functor(culprit)) {
        (ErrorNumber::INSTANTIATION, _) => Formal::Instantiation,
        (ErrorNumber::TYPE | ErrorNumber::NUMBER_EXPECTED, _) => Formal::Type("valid_arguments", culprit),
        (ErrorNumber::RANGE, _) => Formal::Domain("valid_arguments", culprit),
        (ErrorNumber::ARITHMETIC, _) => Formal::Evaluation("undefined"),
        (ErrorNumber::UNDEFINED_PROCEDURE, Some(functor)) => {
            Formal::Existence("procedure", machine.heap.indicator(functor))
        }
        _ => Formal::Other(machine.heap.build("event", &[number.value().into()])),
    };
    let error = Exception::from(formal).numbered(number).about(culprit);
    machine.ball_of(error, module).map_or_else(|stop| stop, Exception::Throw)
}

fn error_id(machine: &mut Machine, args: Args) -> Outcome {
    let wording = ErrorNumber::new(machine.expect_integer(args[0])?).and_then(ErrorNumber::wording);
    let wording = wording.map(|wording| machine.heap.string(wording));
    Ok(wording.is_some_and(|wording| machine.unify(args[1], wording)))
}
