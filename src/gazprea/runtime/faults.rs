//! Where a run-time error has happened, and through which calls.
//!
//! A program never backtracks and catches nothing, so a plain stack of the calls under way is exact however it stops.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::text::excerpt;
use crate::diagnostic::{Caller, Diagnostic, Source, Span};
use crate::engine::{Args, Exception, Machine, Outcome};
use crate::gazprea::error::{Error, Kind};
use crate::sources::Place;
use crate::term::{Atom, Heap, Term};

/// The ball that stops a program. What has gone wrong is in the [`Trace`].
const FAULT: &str = "gazprea_error";
/// How many callers go into the ball that Prolog is thrown.
const CALLERS_IN_BALL: usize = 5;

/// A place in a program that an error may point at.
#[derive(Clone)]
pub struct Site {
    pub source: Rc<Source>,
    pub span: Span,
    /// The function or the procedure that it is in.
    pub routine: Option<Atom>,
    /// The text of each operand whose value an error shows.
    pub operands: Vec<Option<String>>,
}

impl Site {
    fn as_caller(&self, times: usize) -> Caller {
        let place = Place::new(&self.source, self.span);
        let name = self.routine.map_or("the top level", Atom::name).to_owned();
        Caller { name, place: Some(place.to_string()), goal: Some(place.text), times }
    }
}

#[derive(Default)]
pub struct Trace {
    pub sites: Vec<Site>,
    /// The sites of the calls under way, the innermost last.
    calls: Vec<u32>,
    error: Option<(Error, u32)>,
}

/// An error with its place and its callers.
pub struct Fault {
    pub error: Error,
    site: Site,
    /// The innermost first.
    callers: Vec<Caller>,
}

impl Trace {
    /// Forgets how the last run has ended.
    pub fn clear(&mut self) {
        (self.calls, self.error) = (Vec::new(), None);
    }

    fn fault(&mut self, error: Error, site: u32) -> Option<Fault> {
        let (mut counts, mut order) = (FxHashMap::default(), Vec::new());
        for call in std::mem::take(&mut self.calls).into_iter().rev() {
            *counts.entry(call).or_insert_with(|| {
                order.push(call);
                0
            }) += 1;
        }
        let callers = order.iter().filter_map(|call| Some(self.sites.get(*call as usize)?.as_caller(counts[call])));
        let site = self.sites.get(site as usize)?.clone();
        Some(Fault { error: error.at(site.span), site, callers: callers.collect() })
    }
}

impl Fault {
    /// What is behind a ball that has stopped a program: an error of its own, or the memory limit inside a call.
    pub fn behind(machine: &mut Machine, ball: Term) -> Option<Fault> {
        let (is_exhausted, megabytes) = (is_exhaustion(&machine.heap, ball), machine.memory_limit() >> 20);
        let trace = machine.state::<Trace>();
        let (error, site) = match trace.error.take() {
            None if is_exhausted => {
                let error = Kind::Size.error(format!("this call needs more than the memory limit of {megabytes} MiB"));
                (error.help("look for a recursion that never ends, or raise --memory-limit"), trace.calls.pop()?)
            }
            raised => raised?,
        };
        trace.fault(error, site)
    }

    pub fn diagnostic(self) -> Diagnostic {
        self.error.diagnostic(&self.site.source).called_from(self.callers)
    }

    /// The same as lines of text, for an error of Prolog's.
    pub fn notes(self) -> Vec<String> {
        let Site { source, span, routine, .. } = &self.site;
        let routine = routine.map_or(String::new(), |name| format!(", in {name}"));
        let heading = [self.error.title(source), format!("it arose at {}{routine}", Place::new(source, *span))];
        heading.into_iter().chain(self.callers.iter().take(CALLERS_IN_BALL).map(Caller::line)).collect()
    }
}

pub fn is_exhaustion(heap: &Heap, ball: Term) -> bool {
    let resource = heap.parts(ball, "error").and_then(|[formal, _]| heap.parts(formal, "resource_error"));
    resource == Some([Term::named("memory")])
}

fn site_number(site: Term) -> u32 {
    site.as_int().and_then(|number| u32::try_from(number).ok()).unwrap_or(u32::MAX)
}

#[cold]
pub(super) fn raise(machine: &mut Machine, mut error: Error, args: Args) -> Exception {
    let site = site_number(args.last());
    let names = machine.state::<Trace>().sites.get(site as usize).map(|site| site.operands.clone());
    for (index, name) in names.into_iter().flatten().enumerate() {
        error.values.extend(name.and_then(|name| Some(format!("{name} = {}", excerpt(machine, args[index])?))));
    }
    error.values.dedup();
    machine.state::<Trace>().error = Some((error, site));
    Exception::Throw(Term::named(FAULT))
}

pub(super) fn enter(machine: &mut Machine, args: Args) -> Outcome {
    machine.state::<Trace>().calls.push(site_number(args[0]));
    Ok(true)
}

pub(super) fn leave(machine: &mut Machine, _: Args) -> Outcome {
    Ok(machine.state::<Trace>().calls.pop().is_some())
}
