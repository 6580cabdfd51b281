//! Finding the nth character of a text in constant time, so that a loop over a text is linear.

use std::collections::VecDeque;
use std::rc::Rc;

use super::operands::Spelling;
use crate::engine::{Exception, Machine};

/// Up to this many bytes, looking through a text again is as quick as remembering it.
const SHORT_TEXT: usize = 64;
const REMEMBERED_TEXTS: usize = 8;

#[derive(Clone)]
pub struct Positions {
    text: Spelling,
    /// Where each character starts, and where the last ends; `None` if each is one byte.
    offsets: Option<Rc<[usize]>>,
}

/// The long texts that were last looked into; a state of the machine.
#[derive(Default)]
struct Recent(VecDeque<Positions>);

impl Positions {
    pub fn of(machine: &mut Machine, text: Spelling) -> Result<Positions, Exception> {
        match &text {
            Spelling::Text(string) if string.char_count() == string.len() => Ok(Positions { text, offsets: None }),
            _ if text.len() <= SHORT_TEXT => Ok(Positions::survey(text)),
            _ => Positions::remembered(machine, text),
        }
    }

    fn remembered(machine: &mut Machine, text: Spelling) -> Result<Positions, Exception> {
        let Recent(recent) = machine.state();
        if let Some(known) = recent.iter().find(|known| std::ptr::eq(known.text(), &*text)) {
            return Ok(known.clone());
        }
        if !text.is_ascii() {
            machine.reserve_cells(text.len(), 1)?;
        }
        let (positions, Recent(recent)) = (Positions::survey(text), machine.state());
        recent.truncate(REMEMBERED_TEXTS - 1);
        recent.push_front(positions.clone());
        Ok(positions)
    }

    fn survey(text: Spelling) -> Positions {
        let offsets = || text.char_indices().map(|(offset, _)| offset).chain([text.len()]).collect();
        Positions { offsets: (!text.is_ascii()).then(offsets), text }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn count(&self) -> usize {
        self.offsets.as_ref().map_or(self.text.len(), |offsets| offsets.len() - 1)
    }

    /// The `length` characters that follow the first `before`, if there are so many.
    pub fn slice(&self, before: usize, length: usize) -> Option<&str> {
        self.text.get(self.offset(before)?..self.offset(before.checked_add(length)?)?)
    }

    pub fn letter(&self, before: usize) -> Option<char> {
        self.slice(before, 1)?.chars().next()
    }

    /// How many characters precede the first occurrence of `part` that has at least `before` of them.
    pub fn find(&self, part: &str, before: usize) -> Option<usize> {
        let start = self.offset(before)?;
        let found = start + self.text.get(start..)?.find(part)?;
        Some(self.offsets.as_ref().map_or(found, |offsets| offsets.partition_point(|&offset| offset < found)))
    }

    fn offset(&self, index: usize) -> Option<usize> {
        self.offsets.as_ref().map_or(Some(index), |offsets| offsets.get(index).copied())
    }
}
