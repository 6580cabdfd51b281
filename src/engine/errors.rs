//! What becomes of an error: a call to its event handler, or a ball.
//!
//! The ball is `error(context(Culprit, Details))`, where `Details` lists `number(N)`, `module(M)`
//! and any `note(Text)`. A dialect may ask for `error(Name/Arity)`.

use super::solver::{Call, Resume};
use super::stacks::HEADER;
use super::{Error, Exception, Machine, Step};
use crate::database::{ErrorContext, Module, Procedure, Unknown};
use crate::error_number::ErrorNumber;
use crate::term::{Functor, Stored, Term, functors};

#[derive(Default)]
struct LatestAbridged(Option<Stored>);

impl Machine {
    /// An error raised by a call, whose arguments are still in its frame.
    #[cold]
    pub(super) fn raise(&mut self, exception: Exception, call: Call) -> Result<Resume, Exception> {
        let &Procedure { functor, module, .. } = self.database.procedure(call.callee);
        if let Exception::Failure = exception {
            return Ok(Resume::Backtrack);
        }
        let is_error = matches!(exception, Exception::Error(_));
        let raiser =
            is_error.then(|| self.heap.callable(functor.name(), &self.locals[call.frame..][..functor.arity()]));
        let exception = raiser.into_iter().fold(exception, Exception::about);
        match self.handler_for(&exception, module) {
            Some((goal, module)) => self.take_step(Step::Call(goal, module), call.frame - HEADER),
            None => Err(self.thrown(exception, raiser, module)),
        }
    }

    /// An error raised by arithmetic that has no frame of its own, so that the handler can only run once.
    #[cold]
    pub(super) fn raise_inline(
        &mut self,
        exception: Exception,
        functor: Functor,
        args: &[Term],
        module: Module,
    ) -> Result<Step, Exception> {
        if let Exception::Failure = exception {
            return Ok(Step::Fail);
        }
        let raiser = matches!(exception, Exception::Error(_)).then(|| self.heap.flat(functor, args));
        let exception = raiser.into_iter().fold(exception, Exception::about);
        match self.handler_for(&exception, module) {
            Some((goal, module)) => Ok(Step::Call(goal, module)),
            None => Err(self.thrown(exception, raiser, module)),
        }
    }

    #[cold]
    pub(super) fn call_undefined(&mut self, call: Call) -> Result<Resume, Exception> {
        let &Procedure { functor, module, .. } = self.database.procedure(call.callee);
        match self.database.scope(module).unknown {
            Unknown::Fail => return Ok(Resume::Backtrack),
            Unknown::Warning => {
                (self.hooks.warn_undefined)(self, functor);
                return Ok(Resume::Backtrack);
            }
            Unknown::Error => {}
        }
        let error = Exception::existence("procedure", self.heap.indicator(functor));
        let is_handled = self.event_handlers.contains_key(&ErrorNumber::UNDEFINED_PROCEDURE);
        let error = if is_handled { error } else { (self.hooks.explain_undefined)(self, call.callee, error) };
        self.raise(error, call)
    }

    fn handler_for(&mut self, exception: &Exception, module: Module) -> Option<(Term, Module)> {
        let Exception::Error(error) = exception else { return None };
        self.handler_goal(error.number, error.culprit.unwrap_or_default(), module)
    }

    /// The call to the handler of an event, if it has one, and the module to call it in.
    pub fn handler_goal(&mut self, number: ErrorNumber, culprit: Term, module: Module) -> Option<(Term, Module)> {
        let &(handler, home) = self.event_handlers.get(&number)?;
        let args = [number.value().into(), culprit, module.into(), module.into()];
        Some((self.heap.callable(handler.name(), args.get(..handler.arity())?), home))
    }

    fn thrown(&mut self, exception: Exception, raiser: Option<Term>, module: Module) -> Exception {
        self.raiser.goal = raiser;
        self.ball_of(exception, module).map_or_else(|stop| stop, Exception::Throw)
    }

    /// The term that `catch/3` would see; or the exception back, if nothing can catch it.
    pub fn ball_of(&mut self, exception: Exception, module: Module) -> Result<Term, Exception> {
        let Error { formal, number, culprit, notes } = match exception {
            Exception::Error(error) => *error,
            Exception::Throw(ball) => return Ok(self.heap.deref(ball)),
            stop => return Err(stop),
        };
        let formal = formal.term(&mut self.heap);
        let culprit = culprit.unwrap_or_else(|| self.heap.new_var());
        let context = match self.heap.callable_functor(culprit) {
            Some(functor) if self.database.rules(module).error_context == ErrorContext::Indicator => {
                self.heap.indicator(functor)
            }
            _ => {
                let mut details = vec![
                    self.heap.build("number", &[number.value().into()]),
                    self.heap.build("module", &[module.into()]),
                ];
                for note in notes {
                    let text = self.heap.string(&note);
                    details.push(self.heap.build("note", &[text]));
                }
                let details = self.heap.list(&details);
                self.heap.flat(functors::CONTEXT, &[culprit, details])
            }
        };
        let ball = self.heap.flat(functors::ERROR, &[formal, context]);
        let is_abridged = self.database.rules(module).error_context == ErrorContext::Predicate;
        Ok(self
            .heap
            .callable_functor(culprit)
            .filter(|_| is_abridged)
            .map_or(ball, |raiser| self.abridge(ball, raiser)))
    }

    /// `error(Formal, context(system:Name/Arity, _))`. The whole ball is kept for the message.
    fn abridge(&mut self, ball: Term, raiser: Functor) -> Term {
        let heap = &mut self.heap;
        let indicator = heap.indicator(raiser);
        let parts = [heap.flat(functors::COLON, &[Term::named("system"), indicator]), heap.new_var()];
        let context = heap.flat(functors::CONTEXT, &parts);
        let abridged = heap.with_arg(ball, 1, context);
        let pair = heap.flat(functors::PAIR, &[abridged, ball]);
        self.state::<LatestAbridged>().0 = Some(self.heap.store(pair));
        abridged
    }

    /// The ball with its culprit and notes, if it is the latest that was thrown without them.
    pub fn unabridged(&mut self, ball: Term) -> Term {
        let Some(pair) = self.peek_state::<LatestAbridged>().and_then(|latest| latest.0.clone()) else { return ball };
        let pair = self.heap.load(&pair);
        if self.heap.are_variants(self.heap.arg(pair, 0), ball) { self.heap.arg(pair, 1) } else { ball }
    }

    /// The number of an ISO error term that a program has made itself.
    pub fn usual_number(&self, formal: Term) -> Option<ErrorNumber> {
        let (name, arity) = self.heap.shape(formal)?;
        ErrorNumber::of_iso_term(name, arity, self.heap.args(formal).next().and_then(|kind| self.heap.as_text(kind)))
    }
}
