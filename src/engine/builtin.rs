//! A built-in predicate. Its one entry serves calls, help, completion and did-you-mean.

use std::ops::{Index, IndexMut};

use super::solver::{Call, Resume};
use super::{Exception, Machine};
use crate::database::{BuiltinId, Module};
use crate::term::{Functor, Term};

/// The most arguments that a built-in can have.
pub(super) const MOST_ARGUMENTS: usize = 8;

/// Success, failure or an exception.
pub type Outcome = Result<bool, Exception>;

/// How a built-in that may call a goal ends.
pub enum Step {
    Succeed,
    Fail,
    /// Calls this goal in this module, as `call/1` does, in the built-in's place.
    Call(Term, Module),
}

impl From<bool> for Step {
    fn from(has_succeeded: bool) -> Step {
        if has_succeeded { Step::Succeed } else { Step::Fail }
    }
}

/// A built-in's arguments, dereferenced when it was called. They stay valid until it returns.
#[derive(Clone, Copy)]
pub struct Args {
    pub(super) terms: [Term; MOST_ARGUMENTS],
    pub(super) call: Call,
    pub(super) builtin: BuiltinId,
    /// Of the goal that was called.
    pub functor: Functor,
    /// The caller's.
    pub module: Module,
    /// What was given to [`Machine::retry_later`]; `None` on the first call.
    pub retry: Option<u64>,
}

impl Args {
    pub fn len(&self) -> usize {
        self.functor.arity()
    }

    pub fn as_slice(&self) -> &[Term] {
        &self.terms[..self.len()]
    }

    /// For a function that serves several arities.
    pub fn get(&self, index: usize) -> Option<Term> {
        self.as_slice().get(index).copied()
    }

    pub fn last(&self) -> Term {
        self.as_slice().last().copied().unwrap_or_default()
    }
}

impl Index<usize> for Args {
    type Output = Term;

    #[inline(always)]
    fn index(&self, index: usize) -> &Term {
        &self.terms[index]
    }
}

impl IndexMut<usize> for Args {
    fn index_mut(&mut self, index: usize) -> &mut Term {
        &mut self.terms[index]
    }
}

#[derive(Clone, Copy)]
pub(super) enum Body {
    Simple(fn(&mut Machine, Args) -> Outcome),
    Control(fn(&mut Machine, Args) -> Result<Step, Exception>),
    /// Works on the frame itself.
    Native(fn(&mut Machine, Args) -> Result<Resume, Exception>),
}

#[derive(Clone, Copy)]
pub struct Builtin {
    /// The name and modes, as in `atom_length(+Atom, -Length)`. A name that starts with `$` is private.
    pub template: &'static str,
    pub summary: &'static str,
    /// Further help: errors, and an example as a transcript.
    pub details: &'static str,
    pub is_nondeterministic: bool,
    /// ECLiPSe lacks it or keeps it in a library, so a program may define its own without a warning.
    pub is_library: bool,
    pub(super) body: Body,
}

impl Builtin {
    /// Has at most one solution.
    pub const fn det(template: &'static str, summary: &'static str, run: fn(&mut Machine, Args) -> Outcome) -> Builtin {
        Builtin::new(template, summary, Body::Simple(run))
    }

    /// May have more, through [`Machine::retry_later`] or [`Machine::unify_each`].
    pub const fn nondet(
        template: &'static str,
        summary: &'static str,
        run: fn(&mut Machine, Args) -> Outcome,
    ) -> Builtin {
        Builtin { is_nondeterministic: true, ..Builtin::det(template, summary, run) }
    }

    /// May end by calling a goal.
    pub const fn control(
        template: &'static str,
        summary: &'static str,
        run: fn(&mut Machine, Args) -> Result<Step, Exception>,
    ) -> Builtin {
        Builtin::new(template, summary, Body::Control(run))
    }

    pub(super) const fn new(template: &'static str, summary: &'static str, body: Body) -> Builtin {
        Builtin { template, summary, details: "", is_nondeterministic: false, is_library: false, body }
    }

    /// For a [control](Builtin::control) built-in that may have more solutions of its own.
    pub const fn nondeterministic(self) -> Builtin {
        Builtin { is_nondeterministic: true, ..self }
    }

    pub const fn library(self) -> Builtin {
        Builtin { is_library: true, ..self }
    }

    pub const fn details(self, details: &'static str) -> Builtin {
        Builtin { details, ..self }
    }

    /// Does its work for another built-in, whose arguments these are. The engine's own cannot be run so.
    pub fn run(&self, machine: &mut Machine, args: Args) -> Result<Step, Exception> {
        match self.body {
            Body::Simple(run) => run(machine, args).map(Step::from),
            Body::Control(run) => run(machine, args),
            Body::Native(_) => Ok(Step::Fail),
        }
    }

    pub fn functor(&self) -> Functor {
        Builtin::functor_of_template(self.template)
    }

    /// The functor of `name`, `name(Mode, ...)` or `'quoted name'(Mode, ...)`. Modes hold no commas.
    pub fn functor_of_template(template: &str) -> Functor {
        let (name, modes) = match template.strip_prefix('\'') {
            Some(quoted) => quoted.split_once('\'').unwrap_or((quoted, "")),
            None => template.split_at(template.find('(').unwrap_or(template.len())),
        };
        Functor::named(name, if modes.is_empty() { 0 } else { modes.split(',').count() })
    }

    pub fn is_public(&self) -> bool {
        !self.template.trim_start_matches('\'').starts_with('$')
    }
}
