//! The ways in which a goal can end other than by success or failure.

use crate::database::Flaw;
use crate::error_number::ErrorNumber;
use crate::nesting::TooDeep;
use crate::syntax::{SyntaxError, TooLong};
use crate::term::{Atom, Heap, Interrupt, Term};

#[derive(Debug)]
pub enum Exception {
    /// Raised by a built-in. It goes to the event handler of its number, or else is thrown as `error/2`.
    Error(Box<Error>),
    Throw(Term),
    /// A predicate that arithmetic has called failed, and so does the goal. It goes no further than that.
    Failure,
    /// No `catch/3` stops these two.
    Interrupt(Interrupt),
    Halt(u8),
}

#[derive(Debug)]
pub struct Error {
    pub formal: Formal,
    pub number: ErrorNumber,
    /// What the first line of the message names; the goal that raised it unless set.
    pub culprit: Option<Term>,
    /// Lines of explanation. One that starts with `help: ` says what to do.
    pub notes: Vec<String>,
}

/// The first argument of ISO's `error/2`.
#[derive(Debug)]
pub enum Formal {
    Instantiation,
    Uninstantiation(Term),
    Type(&'static str, Term),
    Domain(&'static str, Term),
    Existence(&'static str, Term),
    Permission(&'static str, &'static str, Term),
    Representation(&'static str),
    Evaluation(&'static str),
    Resource(&'static str),
    Syntax(String),
    System(String),
    /// Any other term, such as `duplicate_key(Key)`.
    Other(Term),
}

impl Formal {
    /// The name of its term, and the arguments: first words, then any culprit.
    fn outline(&self) -> (&'static str, [Option<&str>; 2], Option<Term>) {
        match *self {
            Formal::Instantiation => ("instantiation_error", [None, None], None),
            Formal::Uninstantiation(found) => ("uninstantiation_error", [None, None], Some(found)),
            Formal::Type(kind, found) => ("type_error", [Some(kind), None], Some(found)),
            Formal::Domain(domain, found) => ("domain_error", [Some(domain), None], Some(found)),
            Formal::Existence(kind, name) => ("existence_error", [Some(kind), None], Some(name)),
            Formal::Permission(action, kind, object) => ("permission_error", [Some(action), Some(kind)], Some(object)),
            Formal::Representation(limit) => ("representation_error", [Some(limit), None], None),
            Formal::Evaluation(fault) => ("evaluation_error", [Some(fault), None], None),
            Formal::Resource(resource) => ("resource_error", [Some(resource), None], None),
            Formal::Syntax(ref message) => ("syntax_error", [Some(message), None], None),
            Formal::System(ref message) => ("system_error", [Some(message), None], None),
            Formal::Other(term) => ("", [None, None], Some(term)),
        }
    }

    pub(super) fn term(&self, heap: &mut Heap) -> Term {
        if let Formal::Other(term) = *self {
            return term;
        }
        let (name, words, culprit) = self.outline();
        let args: Vec<Term> = words.into_iter().flatten().map(Term::named).chain(culprit).collect();
        heap.callable(Atom::new(name), &args)
    }

    fn usual_number(&self) -> ErrorNumber {
        let (name, words, culprit) = self.outline();
        let arity = words.iter().flatten().count() + usize::from(culprit.is_some());
        ErrorNumber::of_iso_term(name, arity, words[0]).unwrap_or(ErrorNumber::GENERAL)
    }
}

impl From<Formal> for Exception {
    #[cold]
    fn from(formal: Formal) -> Exception {
        Exception::Error(Box::new(Error { number: formal.usual_number(), formal, culprit: None, notes: Vec::new() }))
    }
}

impl Exception {
    pub fn instantiation() -> Exception {
        Formal::Instantiation.into()
    }

    /// An instantiation fault if the dereferenced `found` is a variable, and else a type error.
    pub fn expected(kind: &'static str, found: Term) -> Exception {
        if found.is_var() { Formal::Instantiation } else { Formal::Type(kind, found) }.into()
    }

    pub fn domain(domain: &'static str, found: Term) -> Exception {
        Formal::Domain(domain, found).into()
    }

    pub fn existence(kind: &'static str, name: Term) -> Exception {
        Formal::Existence(kind, name).into()
    }

    pub fn permission(action: &'static str, kind: &'static str, object: Term) -> Exception {
        Formal::Permission(action, kind, object).into()
    }

    pub fn resource(resource: &'static str, explanation: impl Into<String>) -> Exception {
        Exception::from(Formal::Resource(resource)).note(explanation)
    }

    /// Gives an error another of ECLiPSe's numbers than is usual for its kind.
    pub fn numbered(self, number: ErrorNumber) -> Exception {
        self.amend(|error| error.number = number)
    }

    /// Names the goal or subterm at fault. While text is expanded, the caret goes under it.
    pub fn about(self, culprit: Term) -> Exception {
        self.amend(|error| _ = error.culprit.get_or_insert(culprit))
    }

    /// Says what is the case.
    pub fn note(self, note: impl Into<String>) -> Exception {
        self.amend(|error| error.notes.push(note.into()))
    }

    /// Says what to do.
    pub fn help(self, help: impl Into<String>) -> Exception {
        self.note(format!("help: {}", help.into()))
    }

    /// Suggests the candidate that is nearest to `name`, if any is near.
    pub fn did_you_mean<'name>(self, name: &str, candidates: impl IntoIterator<Item = &'name str>) -> Exception {
        match crate::diagnostic::nearest(name, candidates) {
            Some(meant) => self.help(format!("did you mean `{meant}`?")),
            None => self,
        }
    }

    fn amend(mut self, change: impl FnOnce(&mut Error)) -> Exception {
        if let Exception::Error(error) = &mut self {
            change(error);
        }
        self
    }
}

impl From<TooDeep> for Exception {
    fn from(error: TooDeep) -> Exception {
        Exception::resource("nesting", error.to_string())
    }
}

impl From<TooLong> for Exception {
    fn from(_: TooLong) -> Exception {
        Exception::resource("memory", "the term is too long to write out")
    }
}

impl From<SyntaxError> for Exception {
    fn from(error: SyntaxError) -> Exception {
        error
            .help
            .into_iter()
            .fold(Exception::from(Formal::Syntax(error.message)).numbered(error.number), Exception::help)
    }
}

impl From<Flaw> for Exception {
    fn from(flaw: Flaw) -> Exception {
        match flaw {
            Flaw::NotCallable(goal) => Exception::expected("callable", goal),
            Flaw::TooManyArguments => Exception::from(Formal::Representation("max_arity"))
                .numbered(ErrorNumber::ARITY_LIMIT)
                .note(format!("a predicate has at most {} arguments", crate::database::MAX_ARITY)),
            Flaw::Cyclic => {
                Exception::from(Formal::Representation("acyclic_term")).note("a clause cannot hold a cyclic term")
            }
            Flaw::TooLarge => Exception::resource("memory", "the clause is too large"),
            Flaw::TooDeep(error) => error.into(),
        }
    }
}
