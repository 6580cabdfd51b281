//! Finding the nth character of a text in constant time, so that a loop over a text is linear.

use rustc_hash::FxHashMap;

use super::operands::Spelling;
use crate::engine::{Exception, Machine};
use crate::term::Text;

/// Up to this many bytes, looking through a name again is as quick as remembering it.
const SHORT_NAME: usize = 64;

#[derive(Clone)]
pub struct Positions(Form);

#[derive(Clone)]
enum Form {
    /// Each character is one byte.
    Plain(&'static str),
    Text(Text),
}

/// The long names that have been looked into, by their place in memory; a state of the machine.
#[derive(Default)]
struct LongNames(FxHashMap<*const str, Positions>);

impl Positions {
    pub fn of(machine: &mut Machine, text: Spelling) -> Result<Positions, Exception> {
        let survey =
            |name: &'static str| Positions(if name.is_ascii() { Form::Plain(name) } else { Form::Text(name.into()) });
        Ok(match text {
            Spelling::Text(text) => Positions(Form::Text(text)),
            Spelling::Name(name) if name.len() <= SHORT_NAME => survey(name),
            Spelling::Name(name) => {
                machine.reserve(name.len())?;
                machine.state::<LongNames>().0.entry(name).or_insert_with(|| survey(name)).clone()
            }
        })
    }

    pub fn text(&self) -> &str {
        match &self.0 {
            Form::Plain(name) => name,
            Form::Text(text) => text,
        }
    }

    pub fn count(&self) -> usize {
        if let Form::Text(text) = &self.0 { text.char_count() } else { self.text().len() }
    }

    /// The `length` characters that follow the first `before`, if there are so many.
    pub fn slice(&self, before: usize, length: usize) -> Option<&str> {
        self.text().get(self.offset(before)?..self.offset(before.checked_add(length)?)?)
    }

    pub fn letter(&self, before: usize) -> Option<char> {
        self.text().get(self.offset(before)?..)?.chars().next()
    }

    /// How many characters precede the first occurrence of `part` that has at least `before` of them.
    pub fn find(&self, part: &str, before: usize) -> Option<usize> {
        let start = self.offset(before)?;
        let found = start + self.text().get(start..)?.find(part)?;
        Some(if let Form::Text(text) = &self.0 { text.chars_before(found) } else { found })
    }

    fn offset(&self, index: usize) -> Option<usize> {
        if let Form::Text(text) = &self.0 { text.byte_offset(index) } else { Some(index) }
    }
}
