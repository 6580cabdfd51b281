//! Where an uncaught ball came from: noted as it is thrown, and shown when it is described.

use rustc_hash::FxHashMap;

use super::advice;
use super::values::{abridged, shown};
use crate::database::code::Goal;
use crate::diagnostic::{Caller, Diagnostic};
use crate::engine::{Machine, Raiser};
use crate::sources::{Frame, Origin, Pending, Place, Reading, Stack, interpreted_goals, plain_goals};
use crate::term::{Stored, Term};

const MOST_VALUES: usize = 6;
/// So many frames at one goal are a recursion that is to blame if memory runs out.
const DEEP: usize = 1000;
/// More callers than a message shows are not read.
const MOST_READ: usize = 200;

/// A state of the machine, from the throw to the message.
#[derive(Default)]
pub(super) struct Trace {
    /// The hash of the ball.
    ball: u64,
    /// Innermost first.
    queries: Vec<Pending>,
    raiser: Option<Stored>,
}

/// The engine's hook. It takes time for each frame, and memory only for each goal of the program.
pub fn note_uncaught(machine: &mut Machine, ball: Term, Raiser { site, goal, query, is_passed_on }: Raiser) {
    let mut trace = std::mem::take(machine.state::<Trace>());
    if !is_passed_on || trace.ball != machine.heap.hash(ball) {
        let raiser = goal.unwrap_or_else(|| machine.heap.build("throw", &[ball]));
        let raiser = abridged(&mut machine.heap, raiser);
        trace = Trace { ball: machine.heap.hash(ball), raiser: Some(machine.heap.store(raiser)), ..Trace::default() };
    }
    // Any other goal has a frame, which is in the continuation.
    let last_call = matches!(machine.database.goals[site], Goal::LastCall { .. }).then_some(site);
    let mut interpreted = interpreted_goals(machine).into_iter();
    let waiting =
        machine.waiting_goals().map(|(goal, catcher)| catcher.and_then(|_| interpreted.next()?).unwrap_or(goal));
    let (mut goals, mut indices, mut latest) = (Vec::new(), FxHashMap::default(), (0, 0));
    for goal in last_call.into_iter().chain(waiting).filter(|&goal| goal != 0) {
        if latest.0 != goal {
            latest = (goal, *indices.entry(goal).or_insert(goals.len()));
        }
        match goals.get_mut(latest.1) {
            Some((_, times)) => *times += 1,
            None => goals.push((goal, 1)),
        }
    }
    let query = abridged(&mut machine.heap, query);
    trace.queries.push(Pending { query: machine.heap.store(query), goals });
    *machine.state::<Trace>() = trace;
}

/// What kind of fault a ball tells of, which decides what is worth saying.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fault {
    Instantiation,
    Memory,
    Undefined,
    Other,
}

impl Trace {
    /// The trace of this ball, if one was noted.
    pub fn take(machine: &mut Machine, ball: Term) -> Option<Trace> {
        machine.peek_state::<Trace>()?;
        Some(std::mem::take(machine.state::<Trace>())).filter(|trace| trace.ball == machine.heap.hash(ball))
    }

    /// Points the message at the goal of the program that is at fault, and adds its values and its callers.
    /// `Err` gives it back if there is no such goal but in the query.
    pub fn show(
        self,
        machine: &mut Machine,
        mut message: Diagnostic,
        (fault, culprit): (Fault, Option<Term>),
        origin: Option<Origin>,
    ) -> Result<Diagnostic, Diagnostic> {
        let raiser = self.raiser.as_ref().map(|raiser| machine.heap.load(raiser));
        let mut frames = Stack::new(machine).frames(&self.queries, raiser);
        let deepest = frames.iter().map(|frame| frame.times).max().unwrap_or(0);
        let is_runaway = fault == Fault::Memory && deepest >= DEEP;
        if is_runaway {
            frames.drain(..frames.iter().take_while(|frame| frame.times < deepest / 2).count());
        }
        let Some((reading, goals)) = frames.first().and_then(|frame| frame.read(machine)) else { return Err(message) };
        let Some((&goal, earlier)) = goals.split_last() else { return Err(message) };
        let (heap, owner) = (&machine.heap, reading.owner(&machine.heap));
        // A library names its own goal as the culprit.
        let mut instances = raiser.into_iter().chain(culprit);
        let exact = instances.find_map(|instance| Some((Frame::narrowed(heap, goal, instance)?, instance)));
        let calls_head = |&goal: &Term| heap.callable_functor(goal) == heap.callable_functor(reading.head);
        let is_recursive = !reading.is_helper() && plain_goals(heap, reading.body).iter().any(calls_head);
        if is_runaway {
            message = message.note(format!("{owner} recurses: this call is under way {} times", frames[0].times));
            let advice = (is_recursive && calls_head(&goal)).then(|| advice::for_recursion(machine, goal, earlier));
            message = advice.into_iter().flatten().fold(message, Diagnostic::help);
        } else if fault == Fault::Memory && is_recursive {
            message = message.note(format!("{owner} recurses here, and its terms keep growing"));
        } else if let Some(exact) = exact {
            message = with_values(machine, message, &reading, exact.into(), earlier, fault);
        }
        let part = exact.map_or(goal, |(part, _)| part);
        message = advice::for_function(&machine.heap, part).into_iter().fold(message, Diagnostic::help);
        message = match reading.source().zip(reading.span_of(&machine.heap, part, earlier)) {
            Some(((source, _), span)) => {
                let written = source
                    .text()
                    .get(span.start..span.end)
                    .filter(|_| fault == Fault::Undefined && !message.has_help());
                let advice = written.and_then(|written| advice::for_nonterminal(&machine.heap, goal, written));
                advice.into_iter().fold(message, Diagnostic::help).at(source, span, format!("in {owner}"))
            }
            None => message.note(format!("it arose in a clause of {owner} that has no source text")),
        };
        let directive = origin.and_then(|Origin { source, parsed }| {
            let [goal] = [":-", "?-"].iter().find_map(|neck| machine.heap.parts(parsed.term, neck))?;
            let place = Place::new(source, parsed.span_of(goal).unwrap_or(parsed.span));
            let place = Place { text: place.text.trim_start_matches([':', '?', '-', ' ']).to_owned(), ..place };
            let owner = if machine.heap.shape(parsed.term) == Some(("?-", 1)) { "the query" } else { "a directive" };
            Some(caller(owner.to_owned(), Some(place), 1)).filter(|_| !reading.is_helper() || frames.len() > 1)
        });
        Ok(message.called_from(callers(machine, reading, &frames).into_iter().chain(directive)))
    }
}

/// `P = gratis`. That a variable is unbound matters only to an instantiation fault, and never for a result.
fn with_values(
    machine: &mut Machine,
    mut message: Diagnostic,
    reading: &Reading,
    [goal, instance]: [Term; 2],
    earlier: &[Term],
    fault: Fault,
) -> Diagnostic {
    let (results, span) = (results(machine, instance), reading.span_of(&machine.heap, goal, earlier));
    let mut values = reading.values(&machine.heap, goal, earlier, instance);
    values.retain(|(_, value)| !value.is_var() || fault == Fault::Instantiation && !results.contains(value));
    for (name, value) in values.into_iter().take(MOST_VALUES) {
        if !value.is_var() {
            message = message.value(format!("{name} = {}", shown(machine, value, reading.module)));
            continue;
        }
        message = message.value(format!("{name} is unbound"));
        if !message.has_help() && span.is_some_and(|span| reading.is_first_used_in(&name, span)) {
            message =
                message.help(format!("goals run in order; move this one after the goal that gives {name} a value"));
        }
    }
    message
}

/// The arguments of a built-in that may be unbound, if its template shows that another one may not.
fn results(machine: &Machine, goal: Term) -> Vec<Term> {
    let heap = &machine.heap;
    let builtin = machine.builtins().iter().find(|builtin| heap.functor(goal) == Some(builtin.functor()));
    let modes = builtin.and_then(|builtin| builtin.template.rsplit_once('(')).map_or("", |(_, modes)| modes);
    let needed = heap.args(goal).zip(modes.split(", ")).filter(|(_, mode)| mode.starts_with('+'));
    let missing: Vec<Term> = needed.flat_map(|(input, _)| heap.variables(input)).collect();
    heap.args(goal).filter(|argument| !missing.is_empty() && !missing.contains(argument)).collect()
}

/// For the frames after the first, whose rule is `inner`.
fn callers(machine: &mut Machine, mut inner: Reading, frames: &[Frame]) -> Vec<Caller> {
    let mut callers = Vec::new();
    for frame in frames.iter().skip(1).take(MOST_READ) {
        let Some((reading, goals)) = frame.read(machine) else { continue };
        let Some((&goal, earlier)) = goals.split_last() else { continue };
        let heap = &mut machine.heap;
        // A loop is part of the clause that it is written in.
        if !inner.is_helper() || inner.is_lambda() {
            let called = heap.callable_functor(inner.head).map_or(goal, |functor| heap.most_general(functor));
            let is_dot = heap.shape(goal) == Some((".", 3));
            // The name alone, as in `maplist(name, List)`, would say less than the whole goal.
            let part = Frame::narrowed(heap, goal, called).filter(|part| part.is_compound() && !is_dot).unwrap_or(goal);
            callers.push(caller(reading.owner(heap), reading.place_of(heap, part, earlier), frame.times));
        }
        inner = reading;
    }
    callers
}

fn caller(name: String, place: Option<Place>, times: usize) -> Caller {
    Caller { name, place: place.as_ref().map(Place::to_string), goal: place.map(|place| place.text), times }
}
