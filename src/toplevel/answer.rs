//! A solution as text: each visible variable with its value, written so that it reads back unless it is huge.

use std::fmt;

use super::query::Solution;
use crate::builtins::system::Flags;
use crate::constraints;
use crate::engine::{Exception, Machine};
use crate::syntax::{TooLong, Variable, WriteOptions, Writer};
use crate::teaching;
use crate::term::Term;

pub const YES: &str = "yes.";
pub const NO: &str = "no (more) solution.";
pub const MORE: &str = "More? (;)";
pub const ABORT: &str = "Abort";
pub const DELAYED_GOALS: &str = "Delayed goals:";
/// Stands between the last binding and [`MORE`].
pub const GAP: &str = "     ";

/// The prompt abbreviates a value whose text is longer than this.
const LONGEST_VALUE: usize = 10_000;
const ABBREVIATED_DEPTH: usize = 30;
const ABBREVIATED_BYTES: usize = 2_000;
const MOST_DELAYED_GOALS: usize = 20;
/// A value is the right operand of `=`.
const VALUE_PRIORITY: u16 = 699;

#[derive(Clone, Debug)]
pub struct Binding {
    pub name: String,
    pub value: String,
    pub is_abbreviated: bool,
}

impl fmt::Display for Binding {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} = {}", self.name, self.value)
    }
}

impl Binding {
    /// The comment that goes above an abbreviated value.
    pub fn remark(&self) -> Option<String> {
        let Binding { name, is_abbreviated, .. } = self;
        is_abbreviated.then(|| format!("% {name} is abbreviated; to see it whole, add writeq({name}) to the query"))
    }
}

impl Solution<'_> {
    /// The variables whose names do not start with `_` or `$`.
    pub fn visible(&self) -> impl Iterator<Item = &Variable> {
        self.variables.iter().filter(|variable| !variable.name.starts_with(['_', '$']))
    }

    fn write_options(&self, machine: &Machine) -> WriteOptions {
        let mut options = WriteOptions { priority: VALUE_PRIORITY, ..WriteOptions::quoted() };
        for variable in self.visible().chain(self.variables) {
            options.variable_names.entry(machine.heap.deref(variable.term)).or_insert_with(|| variable.name.clone());
        }
        options
    }

    fn value_of(&self, machine: &mut Machine, variable: &Variable) -> Term {
        teaching::presented(machine, machine.heap.deref(variable.term), self.variables, self.module)
    }

    /// Each visible variable's name and value, however long.
    pub fn whole_values(&self, machine: &mut Machine) -> Result<Vec<(String, String)>, Exception> {
        let options = self.write_options(machine);
        let written = |variable: &Variable| {
            let value = self.value_of(machine, variable);
            Ok((variable.name.clone(), machine.format(value, self.module, &options)?))
        };
        self.visible().map(written).collect()
    }

    pub fn bindings(&self, machine: &mut Machine) -> Result<Vec<Binding>, Exception> {
        let mut options = self.write_options(machine);
        let values: Vec<Term> = self.visible().map(|variable| variable.term).collect();
        let values = machine.heap.list(&values);
        constraints::name_attributes(machine, values, self.module, &mut options.variable_names)?;
        let depth = machine.state::<Flags>().print_depth.unwrap_or(usize::MAX);
        let mut bindings = Vec::new();
        for variable in self.visible() {
            let term = self.value_of(machine, variable);
            let mut write = |max_depth, max_bytes| {
                (options.max_depth, options.max_bytes) = (max_depth, max_bytes);
                match Writer::write(&machine.heap, term, machine.database.syntax(self.module), &options) {
                    Ok(text) if text.len() <= max_bytes => Ok(text),
                    Ok(text) | Err(TooLong(text)) => Err(text),
                }
            };
            let whole = write(depth, LONGEST_VALUE);
            let is_abbreviated = whole.is_err();
            let value = whole.or_else(|_| write(ABBREVIATED_DEPTH, ABBREVIATED_BYTES)).unwrap_or_else(cut_short);
            machine.check_interrupt()?;
            bindings.push(Binding { name: variable.name.clone(), value, is_abbreviated });
        }
        Ok(bindings)
    }

    /// The goals that still wait, as a user could type them. Of many, a comment stands for all but the first.
    pub fn delayed_goals(&self, machine: &mut Machine) -> Vec<String> {
        let goals = constraints::delayed_as_typed(machine, self.module);
        let options = WriteOptions {
            priority: 999,
            max_depth: ABBREVIATED_DEPTH,
            max_bytes: ABBREVIATED_BYTES,
            ..self.write_options(machine)
        };
        let syntax = machine.database.syntax(self.module);
        let write = |&goal| {
            Writer::write(&machine.heap, goal, syntax, &options).unwrap_or_else(|TooLong(text)| cut_short(text))
        };
        let others = goals.len().saturating_sub(MOST_DELAYED_GOALS);
        let remark = (others > 0).then(|| format!("% and {others} more; delayed_goals(Goals) lists them all"));
        goals.iter().take(MOST_DELAYED_GOALS).map(write).chain(remark).collect()
    }
}

/// Closes a quote that it cuts, so that what follows does not look quoted.
fn cut_short(text: String) -> String {
    let quote = text.chars().next().filter(|first| matches!(first, '"' | '\''));
    let kept: String = text.chars().take(ABBREVIATED_BYTES).collect();
    kept.trim_end_matches('\\').chars().chain("...".chars()).chain(quote).collect()
}
