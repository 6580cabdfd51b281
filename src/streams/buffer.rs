//! Text in memory with a position in it: what has been read ahead, or all of a string stream.

use crate::term::Charge;

/// How much consumed text is kept, so that it can be read again.
const KEPT_BYTES: usize = 1 << 10;

#[derive(Default)]
pub(super) struct Buffer {
    text: String,
    /// Always between two characters.
    cursor: usize,
    /// How many bytes have been dropped from the front.
    forgotten: u64,
    charge: Charge,
}

impl Buffer {
    pub(super) fn new(text: String) -> Buffer {
        let mut buffer = Buffer { text, ..Buffer::default() };
        buffer.charge.raise_to(buffer.text.len());
        buffer
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn unread(&self) -> &str {
        &self.text[self.cursor..]
    }

    pub(super) fn position(&self) -> u64 {
        self.forgotten + self.cursor as u64
    }

    pub(super) fn end(&self) -> u64 {
        self.forgotten + self.text.len() as u64
    }

    /// Returns the text passed over.
    pub(super) fn advance(&mut self, bytes: usize) -> &str {
        let start = self.cursor;
        self.cursor = self.boundary_from(start.saturating_add(bytes));
        &self.text[start..self.cursor]
    }

    /// Returns the character that will be read again.
    pub(super) fn step_back(&mut self) -> Option<char> {
        self.text[..self.cursor].chars().next_back().inspect(|letter| self.cursor -= letter.len_utf8())
    }

    /// False if the position is not here, or is inside a character.
    pub(super) fn seek(&mut self, position: u64) -> bool {
        let offset = position.checked_sub(self.forgotten).and_then(|offset| usize::try_from(offset).ok());
        offset.filter(|&offset| self.text.is_char_boundary(offset)).inspect(|&offset| self.cursor = offset).is_some()
    }

    /// Adds text at the end, and drops most of what has been consumed.
    pub(super) fn append(&mut self, more: &str) {
        if self.cursor > 2 * KEPT_BYTES && self.cursor > self.text.len() / 2 {
            let dropped = self.boundary_from(self.cursor - KEPT_BYTES);
            self.text.drain(..dropped);
            self.cursor -= dropped;
            self.forgotten += dropped as u64;
        }
        self.text.push_str(more);
        self.charge.raise_to(self.text.len());
    }

    /// Writes at the position, over as many characters as there are in `new`.
    pub(super) fn overwrite(&mut self, new: &str) {
        if self.cursor == self.text.len() {
            self.text.push_str(new);
        } else {
            let replaced: usize = self.unread().chars().zip(new.chars()).map(|(old, _)| old.len_utf8()).sum();
            self.text.replace_range(self.cursor..self.cursor + replaced, new);
        }
        self.cursor += new.len();
        self.charge.raise_to(self.text.len());
    }

    fn boundary_from(&self, offset: usize) -> usize {
        (offset..self.text.len()).find(|&at| self.text.is_char_boundary(at)).unwrap_or(self.text.len())
    }
}
