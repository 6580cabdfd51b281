//! Words an exception that nothing has caught. The first line is ECLiPSe's; explanations follow it.

mod advice;
mod trace;
mod values;

pub use trace::note_uncaught;
pub use values::{abridged, shown, shown_with_braces, with_field_names};

use self::trace::{Fault, Trace};
use crate::database::Module;
use crate::diagnostic::{Diagnostic, Span};
use crate::engine::{Exception, Machine};
use crate::error_number::ErrorNumber;
pub use crate::sources::Origin;
use crate::syntax::{Parsed, WriteOptions};
use crate::term::{Interrupt, Term, functors};

pub const TIMEOUT: &str = "time limit exceeded";
/// How much of two terms is compared to tell which written goal an error is about.
const LIKENESS_DEPTH: usize = 2;
const LIKENESS_WIDTH: usize = 8;

/// What the context of an `error/2` ball says.
struct Details {
    culprit: Option<Term>,
    number: Option<ErrorNumber>,
    module: Module,
    notes: Vec<String>,
}

/// The engine's hook for an error that is about to be thrown again as `abort`. Any other ball stays as it is.
pub fn report_error(machine: &mut Machine, ball: Term) -> bool {
    let Some([formal, context]) = machine.heap.unpack(ball, functors::ERROR) else { return false };
    let Details { number, module, .. } = machine.details(context, Module::DEFAULT);
    let module = Some(module).filter(|&module| machine.database.has_module(module)).unwrap_or(Module::DEFAULT);
    let is_error = number.or_else(|| machine.usual_number(formal)).is_some();
    let message = is_error.then(|| machine.describe(Exception::Throw(ball), module, None)).flatten();
    message.inspect(|message| machine.streams().report(message)).is_some()
}

impl Machine {
    /// Shows a warning about `part`, with a caret under it, or under the whole text if it is not written there.
    pub fn warn_at(&mut self, origin: Option<Origin>, part: Term, mut warning: Diagnostic) {
        if let Some(Origin { source, parsed }) = origin {
            warning = warning.at(source, parsed.span_of(part).unwrap_or(parsed.span), "");
        }
        self.streams().report(&warning);
    }

    /// The message for an exception; `None` for `abort` and `halt`, which have none. With an origin, its
    /// variables have their names and a caret points at the culprit.
    pub fn describe(&mut self, exception: Exception, module: Module, origin: Option<Origin>) -> Option<Diagnostic> {
        let ball = match self.ball_of(exception, module) {
            Ok(ball) if ball != Term::named("abort") => ball,
            Err(Exception::Interrupt(Interrupt::Keyboard)) => return Some(Diagnostic::error("interrupted")),
            Err(Exception::Interrupt(Interrupt::Timeout)) => return Some(Diagnostic::error(TIMEOUT)),
            _ => return None,
        };
        let mut options = WriteOptions { loose_dots: true, ..WriteOptions::quoted() };
        for variable in origin.iter().flat_map(|origin| origin.parsed.variables.iter().rev()) {
            options.variable_names.insert(self.heap.deref(variable.term), variable.name.clone());
        }
        let whole = self.unabridged(ball);
        let (diagnostic, culprit) =
            self.describe_ball(whole, module, &|term| self.excerpt_with(term, module, options.clone()));
        let fault = self.fault_of(ball);
        let traced = match Trace::take(self, ball) {
            Some(trace) => trace.show(self, diagnostic, (fault, culprit), origin),
            None => Err(diagnostic),
        };
        let diagnostic = traced.unwrap_or_else(|diagnostic| self.point_at(diagnostic, culprit, origin));
        let equation = culprit.filter(|_| fault == Fault::Instantiation && !diagnostic.has_help());
        Some(
            equation.and_then(|it| advice::for_equation(&self.heap, it)).into_iter().fold(diagnostic, Diagnostic::help),
        )
    }

    /// For an error that has arisen in the origin itself.
    fn point_at(&self, diagnostic: Diagnostic, culprit: Option<Term>, origin: Option<Origin>) -> Diagnostic {
        // A caret under a goal of one word says nothing of an error deep inside it.
        let is_telling =
            |origin: &Origin| origin.parsed.term.as_atom().is_none() || culprit == Some(origin.parsed.term);
        let Some(Origin { source, parsed }) = origin.filter(is_telling) else { return diagnostic };
        let written = culprit.and_then(|culprit| parsed.span_of(culprit).or_else(|| self.most_like(culprit, parsed)));
        diagnostic.at(source, written.unwrap_or(parsed.span), "")
    }

    fn fault_of(&self, ball: Term) -> Fault {
        let formal = self.heap.unpack(ball, functors::ERROR).map_or(Term::NIL, |[formal, _]| formal);
        match self.heap.shape(formal) {
            Some(("instantiation_error", 0)) => Fault::Instantiation,
            Some(("resource_error", 1)) => Fault::Memory,
            Some(("existence_error", 2)) if self.heap.arg(formal, 0) == Term::named("procedure") => Fault::Undefined,
            _ => Fault::Other,
        }
    }

    /// Of the terms with the culprit's name and arity, where the one was written that has most of its arguments.
    fn most_like(&self, culprit: Term, parsed: &Parsed) -> Option<Span> {
        let (heap, functor) = (&self.heap, self.heap.functor(culprit)?);
        let alike = parsed.compounds().iter().filter(|&&(term, _)| heap.has_functor(term, functor));
        let mut ranked: Vec<(usize, Span)> =
            alike.map(|&(term, span)| (self.likeness(term, culprit, LIKENESS_DEPTH), span)).collect();
        ranked.sort_by_key(|&(likeness, _)| likeness);
        let (best, span) = ranked.pop()?;
        ranked.last().is_none_or(|&(next, _)| next < best).then_some(span)
    }

    /// Counts the places, down to a depth, in which two terms have the same constant or functor.
    fn likeness(&self, left: Term, right: Term, depth: usize) -> usize {
        let heap = &self.heap;
        if !left.is_compound() || heap.functor(left) != heap.functor(right) {
            return usize::from(!left.is_var() && (left == right || heap.are_equal_boxes(left, right)));
        }
        let pairs = heap.args(left).zip(heap.args(right)).take(if depth == 0 { 0 } else { LIKENESS_WIDTH });
        1 + pairs.map(|(left, right)| self.likeness(left, right, depth - 1)).sum::<usize>()
    }

    fn describe_ball(&self, ball: Term, module: Module, show: &dyn Fn(Term) -> String) -> (Diagnostic, Option<Term>) {
        let uncaught = || (Diagnostic::error(format!("uncaught exception in throw({})", show(ball))), None);
        let Some([formal, context]) = self.heap.unpack(ball, functors::ERROR) else { return uncaught() };
        let Details { culprit, number, module, mut notes } = self.details(context, module);
        let Some(number) = number.or_else(|| self.usual_number(formal)) else { return uncaught() };
        let is_explained = notes.iter().any(|note| !note.starts_with("help: "));
        // The first line of a system error gives the system's own words for the cause.
        let cause = match self.heap.parts(formal, "system_error") {
            Some([cause]) => self.heap.as_text(cause).map(str::to_owned),
            None => (number == ErrorNumber::SYSTEM && is_explained).then(|| notes.remove(0)),
        };
        // A library is loaded into a module of its name with `$` before it.
        let (wording, home) = (number.to_string(), module.0.name().trim_start_matches('$'));
        let title = match (number, culprit.map(|culprit| self.name_culprit(culprit, show))) {
            (ErrorNumber::UNDEFINED_PROCEDURE, Some(goal)) => format!("{wording} {goal} in module {home}"),
            (ErrorNumber::UNDEFINED_EXPRESSION, Some(goal)) => format!("{wording} in {goal} in module {home}"),
            (_, goal) => {
                wording
                    + &cause.map_or(String::new(), |cause| format!(": {cause}"))
                    + &goal.map_or(String::new(), |goal| format!(" in {goal}"))
            }
        };
        let explanation = self.explain_formal(formal, show).filter(|_| !is_explained);
        let diagnostic =
            explanation.iter().chain(&notes).fold(Diagnostic::error(title), |it, note| it.explanation(note));
        let advice = culprit.filter(|_| !diagnostic.has_help()).and_then(|it| advice::advice(self, formal, it, module));
        (advice.into_iter().fold(diagnostic, Diagnostic::help), culprit)
    }

    /// Without the names that only the system uses.
    fn name_culprit(&self, culprit: Term, show: &dyn Fn(Term) -> String) -> String {
        let args: Vec<Term> = self.heap.args(culprit).collect();
        match (self.heap.shape(culprit).unwrap_or_default().0, &args[..]) {
            ("$call_in", [_, called @ ..]) => {
                format!("call({})", called.iter().copied().map(show).collect::<Vec<String>>().join(", "))
            }
            // A dict that call/N has given more arguments.
            ("$dict", &[tag, ..]) if self.heap.as_dict(culprit).is_none() => format!("{}{{...}}(...)", show(tag)),
            _ => show(culprit),
        }
    }

    fn details(&self, context: Term, module: Module) -> Details {
        let [culprit, list] = self.heap.unpack(context, functors::CONTEXT).unwrap_or([context, Term::NIL]);
        let items = self.heap.list_items(list).unwrap_or_default();
        let all = |name| items.iter().filter_map(move |&item| self.heap.parts(item, name)).map(|[value]| value);
        Details {
            culprit: (!culprit.is_var()).then_some(culprit),
            number: all("number").find_map(|number| ErrorNumber::new(number.as_int()?)),
            module: all("module").find_map(Term::as_atom).map_or(module, Module),
            notes: all("note")
                .chain([list])
                .filter(|&note| note != Term::NIL)
                .filter_map(|note| self.heap.as_text(note))
                .map(str::to_owned)
                .collect(),
        }
    }

    fn explain_formal(&self, formal: Term, show: &dyn Fn(Term) -> String) -> Option<String> {
        let words = |index| {
            self.heap
                .as_text(self.heap.arg(formal, index))
                .map_or_else(|| show(self.heap.arg(formal, index)), |text| text.replace('_', " "))
        };
        let term = |index| show(self.heap.arg(formal, index));
        Some(match self.heap.shape(formal)? {
            ("instantiation_error", 0) => "a variable has no value where one is needed".to_owned(),
            ("uninstantiation_error", 1) => format!("expected an unbound variable, found {}", term(0)),
            ("type_error", 2) if words(0) == "evaluable" => {
                match self.heap.args(self.heap.arg(formal, 1)).next().and_then(|name| self.heap.as_text(name)) {
                    Some("$dict" | "$braces") => "a dict is no number; a dot gives one of its values".to_owned(),
                    Some("." | "[|]") => "a list is no number".to_owned(),
                    Some("$dot") => "this dot was kept as a term, and is not evaluated".to_owned(),
                    _ => format!("{} is not an arithmetic function", term(1)),
                }
            }
            ("type_error" | "domain_error", 2) => format!("expected {}, found {}", words(0), term(1)),
            ("existence_error", 2 | 3) if words(0) != "procedure" => format!("there is no {} {}", words(0), term(1)),
            ("permission_error", 3) => format!("not allowed to {} the {} {}", words(0), words(1), term(2)),
            ("representation_error", 1) => format!("beyond what can be represented: {}", words(0)),
            ("evaluation_error", 1) if words(0) == "zero divisor" => "division by zero".to_owned(),
            ("evaluation_error", 1) => format!("the result is {}", words(0)),
            ("resource_error", 1) => format!("not enough {}", words(0)),
            ("syntax_error", 1) => words(0),
            ("existence_error" | "system_error", _) => return None,
            _ => show(formal),
        })
    }
}
