//! Formatted text while it is built: where its line stands, and how `~t`, `~|` and `~+` pad it.

use super::characters::repeated;
use crate::engine::{Exception, Machine};
use crate::streams::column_after;

pub(super) struct Columns {
    text: String,
    column: usize,
    /// The column of the last stop on this line.
    stop: usize,
    /// Where padding may go since that stop, and with what.
    fills: Vec<(usize, char)>,
}

impl Columns {
    pub(super) fn starting_at(column: usize) -> Columns {
        Columns { text: String::new(), column, stop: 0, fills: Vec::new() }
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn column(&self) -> usize {
        self.column
    }

    pub(super) fn last_stop(&self) -> usize {
        self.stop
    }

    pub(super) fn push(&mut self, text: &str) {
        self.text += text;
        self.column = column_after(self.column, text);
        if text.contains('\n') {
            self.stop = 0;
            self.fills.clear();
        }
    }

    pub(super) fn allow_fill(&mut self, letter: char) {
        self.fills.push((self.text.len(), letter));
    }

    /// Pads up to `column`, evenly among the fills and else at the end. Text that is past it stays as it is.
    pub(super) fn stop_at(&mut self, machine: &Machine, column: usize) -> Result<(), Exception> {
        if self.fills.is_empty() {
            self.allow_fill(' ');
        }
        let fills = std::mem::take(&mut self.fills);
        let (missing, start) = (column.saturating_sub(self.column), fills[0].0);
        let (cell, mut done) = (self.text.split_off(start), 0);
        for (index, &(offset, letter)) in fills.iter().enumerate() {
            // What does not divide evenly is handed out from the middle.
            let middle = fills.len() / 2;
            let gets_one_more = 2 * index.abs_diff(middle) - usize::from(index > middle) < missing % fills.len();
            self.text += &cell[done..offset - start];
            self.text += &repeated(machine, letter, missing / fills.len() + usize::from(gets_one_more))?;
            done = offset - start;
        }
        self.text += &cell[done..];
        self.column += missing;
        self.stop = self.column;
        Ok(())
    }
}
