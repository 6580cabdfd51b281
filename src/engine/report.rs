//! Words an exception that nothing has caught. The first line is ECLiPSe's; explanations follow it.

use super::{Exception, Machine};
use crate::database::Module;
use crate::diagnostic::{Diagnostic, Source, Span};
use crate::syntax::{Parsed, WriteOptions};
use crate::term::{Interrupt, Term, functors};

/// How much of two terms is compared to tell which written goal an error is about.
const LIKENESS_DEPTH: usize = 2;
const LIKENESS_WIDTH: usize = 8;
/// Its first line gives the system's own words for the cause.
const SYSTEM_ERROR: u16 = 170;

/// ECLiPSe's wording for each error number that can arise here.
const WORDINGS: &[(u16, &str)] = &[
    (1, "general error"),
    (4, "instantiation fault"),
    (5, "type error"),
    (6, "out of range"),
    (7, "string contains unexpected characters"),
    (8, "bad argument list"),
    (20, "arithmetic exception"),
    (21, "undefined arithmetic expression"),
    (24, "number expected"),
    (25, "integer overflow"),
    (30, "trying to write a read-only flag"),
    (31, "arity limit exceeded"),
    (32, "no handler for event"),
    (40, "stale object handle"),
    (41, "array or global variable does not exist"),
    (42, "redefining an existing array"),
    (43, "illegal operator definition"),
    (44, "named object already exists"),
    (45, "named object does not exist"),
    (60, "referring to an undefined procedure"),
    (61, "inconsistent tool redefinition"),
    (62, "inconsistent procedure redefinition"),
    (63, "procedure not dynamic"),
    (64, "procedure already dynamic"),
    (65, "procedure already defined"),
    (66, "trying to modify a system predicate"),
    (68, "calling an undefined procedure"),
    (70, "accessing an undefined dynamic procedure"),
    (72, "accessing an undefined operator"),
    (80, "not a module"),
    (81, "module/1 can appear only as a directive"),
    (84, "referring to non-exported predicate"),
    (85, "referring to non-existing module"),
    (86, "lookup module does not exist"),
    (87, "attempt to redefine an existing local item"),
    (88, "attempt to redefine an existing exported item"),
    (89, "attempt to redefine an already imported item"),
    (90, "procedure is already reexported"),
    (91, "not a tool procedure"),
    (92, "trying to redefine an existing local procedure"),
    (93, "trying to redefine an existing exported procedure"),
    (94, "trying to redefine an existing imported procedure"),
    (96, "ambiguous import"),
    (97, "module already exists"),
    (100, "accessing a procedure defined in another module"),
    (101, "trying to erase a module from itself"),
    (111, "list tail ended improperly"),
    (112, "illegal character in a quoted token"),
    (113, "unexpected comma"),
    (114, "unexpected token"),
    (115, "unexpected end of file"),
    (117, "bracket necessary"),
    (118, "unexpected fullstop"),
    (119, "postfix/infix operator expected"),
    (121, "space between functor and open bracket"),
    (123, "illegal iteration specifier in do-loop"),
    (125, "unexpected closing bracket"),
    (126, "grammar rule head is not valid"),
    (127, "grammar rule body is not valid"),
    (128, "in source transformation"),
    (130, "illegal clause head"),
    (131, "illegal goal in clause body"),
    (134, "procedure clauses are not consecutive"),
    (135, "trying to redefine a protected procedure"),
    (136, "trying to redefine a built-in predicate"),
    (141, "unimplemented functionality"),
    (143, "compiled query failed"),
    (145, "procedure being redefined in another file"),
    (170, "system interface error"),
    (171, "File does not exist"),
    (173, "library not found"),
    (190, "end of file reached"),
    (192, "illegal stream mode"),
    (193, "illegal stream specification"),
    (196, "trying to modify a system stream"),
    (198, "reading past the file end"),
    (230, "uncaught exception"),
    (262, "can not allocate required space"),
];

/// ECLiPSe's words for an error number.
pub fn error_wording(number: u16) -> Option<&'static str> {
    WORDINGS.iter().find(|&&(known, _)| known == number).map(|&(_, wording)| wording)
}

/// The text that an exception arose in: a query, a directive or a clause.
#[derive(Clone, Copy)]
pub struct Origin<'a> {
    pub source: &'a Source,
    pub parsed: &'a Parsed,
}

/// What the context of an `error/2` ball says.
struct Details {
    culprit: Option<Term>,
    number: Option<u16>,
    module: Module,
    notes: Vec<String>,
}

impl Machine {
    /// Shows a warning about `part`, with a caret under it, or under the whole text if it is not written there.
    pub fn warn_at(&mut self, origin: Option<Origin>, part: Term, mut warning: Diagnostic) {
        if let Some(Origin { source, parsed }) = origin {
            warning = warning.at(source, parsed.span_of(part).unwrap_or(parsed.span), "");
        }
        self.streams.report(&warning);
    }

    /// The message for an exception; `None` for `abort` and `halt`, which have none. With an origin, its
    /// variables have their names and a caret points at the culprit.
    pub fn describe(&mut self, exception: Exception, module: Module, origin: Option<Origin>) -> Option<Diagnostic> {
        let ball = match self.ball_of(exception, module) {
            Ok(ball) if ball != Term::named("abort") => ball,
            Err(Exception::Interrupt(Interrupt::Keyboard)) => return Some(Diagnostic::error("interrupted")),
            Err(Exception::Interrupt(Interrupt::Timeout)) => return Some(Diagnostic::error("time limit exceeded")),
            _ => return None,
        };
        let mut options = WriteOptions::quoted();
        for variable in origin.iter().flat_map(|origin| origin.parsed.variables.iter().rev()) {
            options.variable_names.insert(self.heap.deref(variable.term), variable.name.clone());
        }
        let (diagnostic, culprit) =
            self.describe_ball(ball, module, &|term| self.excerpt_with(term, module, options.clone()));
        // A caret under a goal of one word says nothing of an error deep inside it.
        let is_telling =
            |origin: &Origin| origin.parsed.term.as_atom().is_none() || culprit == Some(origin.parsed.term);
        let Some(Origin { source, parsed }) = origin.filter(is_telling) else { return Some(diagnostic) };
        let written = culprit.and_then(|culprit| parsed.span_of(culprit).or_else(|| self.most_like(culprit, parsed)));
        Some(diagnostic.at(source, written.unwrap_or(parsed.span), ""))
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
        let cause = match self.heap.parts(formal, "system_error") {
            Some([cause]) => self.heap.as_text(cause).map(str::to_owned),
            None => (number == SYSTEM_ERROR && is_explained).then(|| notes.remove(0)),
        };
        let wording = error_wording(number).map_or_else(|| format!("error {number}"), str::to_owned);
        let title = match (number, culprit.map(show)) {
            (68, Some(goal)) => format!("{wording} {goal} in module {module}"),
            (21, Some(goal)) => format!("{wording} in {goal} in module {module}"),
            (_, goal) => {
                wording
                    + &cause.map_or(String::new(), |cause| format!(": {cause}"))
                    + &goal.map_or(String::new(), |goal| format!(" in {goal}"))
            }
        };
        let explanation = self.explain_formal(formal, show).filter(|_| !is_explained);
        let diagnostic = explanation.iter().chain(&notes).fold(Diagnostic::error(title), |diagnostic, note| match note
            .strip_prefix("help: ")
        {
            Some(help) => diagnostic.help(help),
            None => diagnostic.note(note),
        });
        (diagnostic, culprit)
    }

    fn details(&self, context: Term, module: Module) -> Details {
        let [culprit, list] = self.heap.unpack(context, functors::CONTEXT).unwrap_or([context, Term::NIL]);
        let items = self.heap.list_items(list).unwrap_or_default();
        let all = |name| items.iter().filter_map(move |&item| self.heap.parts(item, name)).map(|[value]| value);
        Details {
            culprit: (!culprit.is_var()).then_some(culprit),
            number: all("number").find_map(|number| u16::try_from(number.as_int()?).ok()),
            module: all("module").find_map(Term::as_atom).map_or(module, Module),
            notes: all("note")
                .chain([list])
                .filter(|&note| note != Term::NIL)
                .filter_map(|note| self.heap.as_text(note))
                .map(str::to_owned)
                .collect(),
        }
    }

    /// The number of an ISO error term that a program has thrown itself.
    pub fn usual_number(&self, formal: Term) -> Option<u16> {
        Some(match self.heap.shape(formal)? {
            ("instantiation_error", 0) => 4,
            ("type_error", 2) | ("uninstantiation_error", 1) => 5,
            ("domain_error", 2) | ("representation_error", 1) => 6,
            ("evaluation_error", 1) => 20,
            ("existence_error", 2) if self.heap.as_text(self.heap.arg(formal, 0)) == Some("procedure") => 68,
            ("existence_error", 2 | 3) => 45,
            ("syntax_error", 1) => 7,
            ("system_error", 1) => SYSTEM_ERROR,
            ("resource_error", 1) => 262,
            ("permission_error", 3) => 1,
            _ => return None,
        })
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
            ("type_error", 2) if words(0) == "evaluable" => format!("{} is not an arithmetic function", term(1)),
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
