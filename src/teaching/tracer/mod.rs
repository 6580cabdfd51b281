//! The tracer's switches. The walk over a query is `stdlib/tracer.ecl`.
//!
//! The solver knows nothing of it: a query that starts while it is on is interpreted, and so are the goals that
//! follow `trace` in a clause.

mod boxes;
mod dialogue;

use std::rc::Rc;

use rustc_hash::FxHashSet;

use self::dialogue::KeyReader;
use crate::builtins::checks::items;
use crate::database::{Definition, Module};
use crate::diagnostic::{Diagnostic, nearest};
use crate::engine::{Args, Builtin, Exception, Machine, Outcome, Step};
use crate::sources;
use crate::term::{Atom, Functor, Term, functors};

pub const TABLE: &[Builtin] = &[
    Builtin::det("trace", "Turns the tracer on: queries stop at every port.", |machine, _| {
        switch(machine, Mode::Creep)
    })
    .details(dialogue::COMMANDS)
    .library(),
    Builtin::control("trace(:Goal)", "Traces Goal alone.", trace_goal).library(),
    Builtin::det("notrace", "Turns the tracer off. Spy points are kept.", |machine, _| switch(machine, Mode::Off))
        .library(),
    Builtin::det("nodebug", "The same as notrace/0.", |machine, _| switch(machine, Mode::Off)).library(),
    Builtin::det("debug", "Turns the tracer on: queries stop at spy points.", |machine, _| switch(machine, Mode::Leap))
        .library(),
    Builtin::det("spy(+Predicates)", "Makes the tracer stop at a Name or a Name/Arity, and turns it on.", spy)
        .library(),
    Builtin::det("nospy(+Predicates)", "Removes spy points.", nospy).library(),
    Builtin::control("'$traced'(:Goal)", "Calls a goal that follows `trace`, under the tracer if that is on.", traced),
    Builtin::det("'$trace_invocation'(+Goal, -Number)", "Numbers a call; fails if it is not shown.", invocation),
    Builtin::det("'$trace_home'(+Goal, +Module, -Head, -Home)", "Finds the clauses to step into, if any.", home),
    Builtin::det("'$trace_exit'(+Height, -Port)", "Says whether a call has left a choice.", exit_port),
    Builtin::det(
        "'$trace_port'(+Port, +Box)",
        "Shows a port, and asks; fails to have the call given up.",
        dialogue::port,
    ),
    Builtin::det("'$trace_retry'(+Number)", "Tests that the call was given up to be made again.", retry),
];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mode {
    #[default]
    Off,
    Creep,
    Leap,
    /// Until a port of this depth or less.
    Skip(usize),
}

#[derive(Default)]
struct Tracer {
    /// What each query starts in, and what the present one is in.
    setting: Mode,
    mode: Mode,
    /// A name, with an arity unless all are meant.
    spied: FxHashSet<(Atom, Option<usize>)>,
    invocations: usize,
    /// The call that is being given up for a retry.
    retried: Option<usize>,
    /// The call of the latest port that was shown.
    shown: usize,
    keys: Option<Rc<KeyReader>>,
    is_input_hidden: bool,
    /// The column that standard output was left in when the echo of a command ended the line.
    echoed_at: usize,
}

impl Tracer {
    fn spies_on(&self, functor: Functor) -> bool {
        [None, Some(functor.arity())].iter().any(|&arity| self.spied.contains(&(functor.name(), arity)))
    }

    /// Whether it may stop inside a call that starts now.
    fn is_watching(&self) -> bool {
        self.mode == Mode::Creep || self.mode == Mode::Leap && !self.spied.is_empty()
    }
}

fn is_switch(functor: Functor) -> bool {
    matches!(functor.shape(), ("trace" | "notrace" | "debug" | "nodebug", 0) | ("spy" | "nospy" | "trace", 1))
}

/// The goal to run for an expanded query: itself, or its tracing while the tracer is on.
pub fn traced_query(machine: &mut Machine, goal: Term, module: Module) -> Term {
    let tracer = machine.state::<Tracer>();
    (tracer.mode, tracer.invocations, tracer.shown) = (tracer.setting, 0, 0);
    let is_watching = tracer.is_watching();
    let goals = machine.heap.conjuncts(goal).unwrap_or_default();
    let switches = |&goal: &Term| machine.heap.callable_functor(goal).is_some_and(is_switch);
    if is_watching || goals.iter().rev().skip(1).any(switches) {
        machine.heap.build("$trace", &[goal, module.into()])
    } else {
        goal
    }
}

/// Has commands taken as single keys.
pub fn read_keys_with(machine: &mut Machine, reader: Rc<KeyReader>) {
    machine.state::<Tracer>().keys = Some(reader);
}

/// Says that nothing echoes what is read, as the prompt does, so that the tracer has to end its own lines.
pub fn note_hidden_input(machine: &mut Machine) {
    machine.state::<Tracer>().is_input_hidden = true;
}

fn switch(machine: &mut Machine, mode: Mode) -> Outcome {
    let tracer = machine.state::<Tracer>();
    (tracer.setting, tracer.mode) = (mode, mode);
    Ok(true)
}

fn is_shown(functor: Functor) -> bool {
    let name = functor.name().name();
    !is_switch(functor) && (!name.starts_with('$') || matches!(name, "$select" | "$update"))
}

fn retry(machine: &mut Machine, args: Args) -> Outcome {
    let (number, tracer) = (machine.expect_count(args[0])?, machine.state::<Tracer>());
    Ok(tracer.retried.take_if(|retried| *retried == number).inspect(|_| tracer.invocations = number).is_some())
}

fn trace_goal(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    machine.expect_callable(args[0])?;
    machine.state::<Tracer>().mode = Mode::Creep;
    Ok(Step::Call(machine.heap.build("$trace", &[args[0], args.module.into()]), args.module))
}

/// The tracer finds a goal's line by its place in the rule, so it is given the goal as a part of a copy of that.
fn traced(machine: &mut Machine, args: Args) -> Result<Step, Exception> {
    if !machine.state::<Tracer>().is_watching() {
        return Ok(Step::Call(args[0], args.module));
    }
    let in_rule = sources::running_goal(machine).and_then(|(clause, body, call)| {
        let [goal] = machine.heap.parts(call, "$traced").filter(|&[goal]| machine.heap.can_unify(goal, args[0]))?;
        machine.unify(goal, args[0]);
        Some([goal, args.module.into(), clause.term(), body])
    });
    let arguments = in_rule.as_ref().map_or_else(|| vec![args[0], args.module.into()], Vec::from);
    Ok(Step::Call(machine.heap.build("$trace", &arguments), args.module))
}

fn spy_points(machine: &Machine, specification: Term) -> Result<Vec<(Atom, Option<usize>)>, Exception> {
    let point = |item: Term| match machine.heap.unpack(item, functors::COLON).map_or(item, |[_, inner]| inner) {
        name if !name.is_compound() => Ok((machine.expect_atom(name)?, None)),
        indicator => machine.expect_indicator(indicator).map(|functor| (functor.name(), Some(functor.arity()))),
    };
    items(machine, specification)?.into_iter().map(point).collect()
}

fn spy(machine: &mut Machine, args: Args) -> Outcome {
    let points = spy_points(machine, args[0])?;
    points.iter().for_each(|&(name, _)| warn_if_misspelt(machine, name.name()));
    let tracer = machine.state::<Tracer>();
    tracer.spied.extend(points);
    if tracer.setting == Mode::Off { switch(machine, Mode::Leap) } else { Ok(true) }
}

/// A predicate may be defined after its spy point, so only a name that is nearly another's is remarked on.
fn warn_if_misspelt(machine: &mut Machine, name: &str) {
    let defined = || machine.database.procedures().map(|(_, procedure)| procedure).filter(|it| it.definition.is_some());
    let own = defined().filter(|procedure| !machine.database.scope(procedure.module).is_system);
    let meant = nearest(name, own.map(|procedure| procedure.functor.name().name()));
    if let Some(meant) = meant.filter(|_| defined().all(|procedure| procedure.functor.name().name() != name)) {
        let warning = Diagnostic::warning(format!("no predicate is called {name}"));
        machine.streams().report(&warning.help(format!("did you mean `{meant}`?")));
    }
}

fn nospy(machine: &mut Machine, args: Args) -> Outcome {
    for (name, arity) in spy_points(machine, args[0])? {
        machine
            .state::<Tracer>()
            .spied
            .retain(|point| point.0 != name || arity.is_some() && point.1.or(arity) != arity);
    }
    Ok(true)
}

/// A goal without its qualifier, and that.
fn unqualified(machine: &Machine, goal: Term) -> (Term, Option<Module>) {
    let qualified = machine.heap.unpack(goal, functors::COLON);
    qualified.and_then(|[home, inner]| Some((inner, Some(Module(home.as_atom()?))))).unwrap_or((goal, None))
}

fn invocation(machine: &mut Machine, args: Args) -> Outcome {
    let functor = machine.heap.callable_functor(args[0]);
    let tracer = machine.state::<Tracer>();
    if !functor.is_some_and(is_shown) || !tracer.is_watching() {
        return Ok(false);
    }
    tracer.invocations += 1;
    let number = tracer.invocations;
    Ok(machine.unify(args[1], number))
}

/// Only a program's own predicates are stepped into.
fn home(machine: &mut Machine, args: Args) -> Outcome {
    let ((head, qualifier), module) = (unqualified(machine, args[0]), machine.expect_module(args[1])?);
    let Some(functor) = machine.heap.callable_functor(head) else { return Ok(false) };
    let id = machine.database.qualified_id(module, functor, qualifier);
    let Some(found) = machine.database.resolve(id).map(|found| machine.database.procedure(found)) else {
        return Ok(false);
    };
    let home = found.module;
    let is_open = matches!(found.definition, Some(Definition::Clauses(_)))
        && found.wrapper.is_none()
        && !machine.database.scope(home).is_system;
    Ok(is_open
        && machine.state::<Tracer>().is_watching()
        && machine.unify(args[2], head)
        && machine.unify(args[3], home))
}

fn exit_port(machine: &mut Machine, args: Args) -> Outcome {
    let has_choice = machine.has_alternatives_from(machine.expect_count(args[0])?);
    Ok(machine.unify(args[1], Term::named(if has_choice { "*EXIT" } else { "EXIT" })))
}
