//! What a query really did, in stretches that each end in a solution or in the end of the query.

use crate::engine::{Exception, Machine};
use crate::term::{Stored, Term};
use crate::toplevel::Solution;
use crate::toplevel::answer::Binding;

pub struct Step {
    pub printed: Vec<Printed>,
    pub outcome: Outcome,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    /// Standard output, which the page must show.
    Output,
    /// Standard error, which it may.
    Message,
}

#[derive(Clone, Debug)]
pub struct Printed {
    pub channel: Channel,
    /// One line, without its end.
    pub text: String,
    pub is_ended: bool,
}

pub fn has_output(printed: &[Printed]) -> bool {
    printed.iter().any(|line| line.channel == Channel::Output)
}

pub fn help_in(line: &str) -> Option<&str> {
    line.trim_start().strip_prefix("= help: ")
}

pub enum Outcome {
    Solution {
        found: Found,
        may_have_more: bool,
    },
    No,
    /// With the first line of the error, which is empty after `abort/0`.
    Abort(String),
    Halt,
}

/// A solution, as the prompt would show it and as terms.
pub struct Found {
    pub bindings: Vec<Binding>,
    /// The goals that still wait, each as it is written.
    pub delayed: Vec<String>,
    /// All of the query's variables, even those that the prompt hides and other toplevels show.
    pub names: Vec<String>,
    /// The list of their values.
    pub values: Stored,
}

impl Found {
    pub fn of(machine: &mut Machine, solution: &Solution) -> Result<Found, Exception> {
        let bindings = solution.bindings(machine)?;
        let (names, values): (_, Vec<Term>) = solution.variables.iter().map(|it| (it.name.clone(), it.term)).unzip();
        let values = machine.heap.list(&values);
        Ok(Found { bindings, delayed: solution.delayed_goals(machine), names, values: machine.heap.store(values) })
    }

    /// Of what is no query, such as the clauses after `[user].`
    pub fn nothing(machine: &mut Machine) -> Found {
        Found { bindings: Vec::new(), delayed: Vec::new(), names: Vec::new(), values: machine.heap.store(Term::NIL) }
    }
}

impl Step {
    pub fn is_solution(&self) -> bool {
        matches!(self.outcome, Outcome::Solution { .. })
    }

    /// Of the help for the error that ends it, that which quotes what to write, and so needs no caret.
    pub fn help(&self) -> impl Iterator<Item = &str> {
        let is_error = |line: &&Printed| line.channel == Channel::Message && matches!(self.outcome, Outcome::Abort(_));
        self.printed.iter().filter(is_error).filter_map(|line| help_in(&line.text)).filter(|help| help.contains('`'))
    }
}
