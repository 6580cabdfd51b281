//! Options and flags whose value is one of a few atoms.

use crate::engine::{Exception, Machine};
use crate::term::Term;

/// An item `name(Value)` in a list of options, or a flag and its new value.
#[derive(Clone, Copy)]
pub struct Setting {
    pub name: &'static str,
    pub value: Term,
    pub whole: Term,
    /// What the list is of, as its errors say.
    pub domain: &'static str,
}

impl Setting {
    pub fn list(machine: &Machine, list: Term, domain: &'static str) -> Result<Vec<Setting>, Exception> {
        let setting = |whole: Term| match machine.heap.shape(whole) {
            Some((name, 1)) => Ok(Setting { name, value: machine.heap.arg(whole, 0), whole, domain }),
            _ if whole.is_var() => Err(Exception::instantiation()),
            _ => Err(Exception::domain(domain, whole)),
        };
        machine.expect_list(list)?.into_iter().map(setting).collect()
    }

    pub fn refused(self) -> Exception {
        Exception::domain(self.domain, self.whole)
    }

    /// What the value stands for, which must be one of these atoms.
    pub fn choice<T: Copy>(self, choices: &[(&str, T)]) -> Result<T, Exception> {
        let given = self.value.as_atom().map(|atom| atom.name());
        match choices.iter().find(|&&(name, _)| Some(name) == given) {
            Some(&(_, meaning)) => Ok(meaning),
            None if self.value.is_var() => Err(Exception::instantiation()),
            None => {
                let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
                Err(self.refused().note(format!("{} is one of: {}", self.name, names.join(", "))))
            }
        }
    }

    pub fn boolean(self) -> Result<bool, Exception> {
        self.choice(&[("true", true), ("false", false)])
    }
}

/// The way back from [`Setting::choice`].
pub fn name_of<T: PartialEq>(choices: &[(&str, T)], wanted: T) -> Option<Term> {
    choices.iter().find(|(_, meaning)| *meaning == wanted).map(|(name, _)| Term::named(name))
}
