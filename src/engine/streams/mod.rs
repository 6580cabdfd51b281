//! Streams: where text comes from and goes to.

use std::io::{BufRead, Write};

use super::{Exception, Formal};
use crate::diagnostic::Diagnostic;
use crate::syntax::{Dialect, clause_end};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StreamId(u32);

impl StreamId {
    pub const STDIN: StreamId = StreamId(0);
    pub const STDOUT: StreamId = StreamId(1);
    pub const STDERR: StreamId = StreamId(2);
}

pub struct Streams {
    /// Whether messages are coloured.
    pub is_coloured: bool,
    input: Box<dyn BufRead>,
    unread: String,
    outputs: [(Box<dyn Write>, usize); 2],
}

fn system_error(error: std::io::Error) -> Exception {
    Formal::System(error.to_string()).into()
}

impl Streams {
    /// The three standard streams. Input is asked for one line at a time, and only when it is needed.
    pub fn new(input: Box<dyn BufRead>, output: Box<dyn Write>, error: Box<dyn Write>) -> Streams {
        Streams { is_coloured: false, input, unread: String::new(), outputs: [(output, 0), (error, 0)] }
    }

    pub fn write(&mut self, id: StreamId, text: &str) -> Result<(), Exception> {
        let (sink, column) = &mut self.outputs[usize::from(id == StreamId::STDERR)];
        *column = text.rsplit_once('\n').map_or(*column + text.chars().count(), |(_, last)| last.chars().count());
        sink.write_all(text.as_bytes()).map_err(system_error)
    }

    /// Writes to the current output.
    pub fn print(&mut self, text: &str) -> Result<(), Exception> {
        self.write(StreamId::STDOUT, text)
    }

    /// How many characters have been written since the last newline.
    pub fn column(&self, id: StreamId) -> usize {
        self.outputs[usize::from(id == StreamId::STDERR)].1
    }

    /// Flushes every open output stream, and returns the first error.
    pub fn flush_all(&mut self) -> Result<(), Exception> {
        self.outputs.iter_mut().try_for_each(|(sink, _)| sink.flush()).map_err(system_error)
    }

    /// Shows an error or a warning, after whatever standard output has pending.
    pub fn report(&mut self, diagnostic: &Diagnostic) {
        drop(self.flush_all());
        drop(self.write(StreamId::STDERR, &diagnostic.render(self.is_coloured)));
    }

    /// The text that has been read ahead and not consumed.
    pub fn buffered(&self, _id: StreamId) -> &str {
        &self.unread
    }

    /// Adds at least a line to [`Streams::buffered`]; false at the end of the stream.
    pub fn fill(&mut self, _id: StreamId) -> Result<bool, Exception> {
        self.flush_all()?;
        Ok(self.input.read_line(&mut self.unread).map_err(system_error)? > 0)
    }

    /// Drops so many bytes from the front of [`Streams::buffered`].
    pub fn consume(&mut self, _id: StreamId, bytes: usize) {
        self.unread.drain(..bytes);
    }

    /// The rest of the line, without its newline; `None` at the end of the stream.
    pub fn read_line(&mut self, id: StreamId) -> Result<Option<String>, Exception> {
        while !self.buffered(id).contains('\n') && self.fill(id)? {}
        let line = self.buffered(id).split_inclusive('\n').next().map(str::to_owned);
        self.consume(id, line.as_ref().map_or(0, String::len));
        Ok(line.map(|line| line.trim_end_matches('\n').to_owned()))
    }

    /// The text up to and including the next full stop, or all that is left if there is none.
    pub fn read_clause(&mut self, id: StreamId, dialect: Dialect) -> Result<String, Exception> {
        while clause_end(self.buffered(id), 0, dialect).is_none() && self.fill(id)? {}
        let end = clause_end(self.buffered(id), 0, dialect).unwrap_or(self.buffered(id).len());
        let text = self.buffered(id)[..end].to_owned();
        self.consume(id, end);
        Ok(text)
    }
}
