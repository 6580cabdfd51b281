//! Reading from a stream: by character, by byte, by line and by clause, each in time linear in what it takes.

use std::io::BufRead;

use super::stream::{Device, column_after, count_lines};
use super::{StreamId, Streams};
use crate::engine::Exception;
use crate::syntax::{Conventions, Lexer, TokenKind};

impl Streams {
    /// The text that has been read ahead and not consumed.
    pub fn buffered(&self, id: StreamId) -> &str {
        self.get(id).map_or("", |stream| stream.buffer.unread())
    }

    /// Adds at least a line to [`Streams::buffered`]; false at the end of the stream.
    pub fn fill(&mut self, id: StreamId) -> Result<bool, Exception> {
        if id == StreamId::STDIN {
            self.flush(StreamId::STDOUT)?;
        } else if let Some(interrupt) = self.alarm.take() {
            return Err(Exception::Interrupt(interrupt));
        }
        let most_bytes = self.most_bytes;
        self.operate(id, |stream| stream.fill(most_bytes)).inspect(|_| self.report_doubt(id))
    }

    /// Drops so many bytes from the front of [`Streams::buffered`].
    pub fn consume(&mut self, id: StreamId, bytes: usize) {
        if let Ok(stream) = self.stream(id) {
            let passed = stream.buffer.advance(bytes);
            stream.line += count_lines(passed);
            stream.column = column_after(stream.column, passed);
        }
    }

    /// Consumes so many bytes, and returns them.
    pub fn take(&mut self, id: StreamId, bytes: usize) -> String {
        let text = self.buffered(id).get(..bytes).unwrap_or_default().to_owned();
        self.consume(id, text.len());
        text
    }

    /// The next character. A binary file gives its next byte, as the character with that code.
    pub fn peek(&mut self, id: StreamId) -> Result<Option<char>, Exception> {
        let ready = self.operate(id, |stream| match &mut stream.device {
            Device::BytesIn(reader) => Ok(reader.fill_buf()?.first().copied().map(char::from)),
            _ => Ok(stream.buffer.unread().chars().next()),
        })?;
        Ok(if ready.is_none() && self.fill(id)? { self.buffered(id).chars().next() } else { ready })
    }

    /// Consumes what [`Streams::peek`] gives.
    pub fn read_char(&mut self, id: StreamId) -> Result<Option<char>, Exception> {
        let Some(letter) = self.peek(id)? else { return Ok(None) };
        match &mut self.stream(id)?.device {
            Device::BytesIn(reader) => reader.consume(1),
            _ => self.consume(id, letter.len_utf8()),
        }
        Ok(Some(letter))
    }

    /// Has the last character, or the end of the stream, read again. Does nothing at the start.
    pub fn unread(&mut self, id: StreamId) -> Result<(), Exception> {
        self.operate(id, |stream| {
            if std::mem::take(&mut stream.is_past_end) {
                return Ok(());
            }
            let is_at_start = stream.position()? == 0;
            if let Device::BytesIn(reader) = &mut stream.device {
                return if is_at_start { Ok(()) } else { reader.seek_relative(-1) };
            }
            match stream.buffer.step_back() {
                Some('\n') => stream.line = stream.line.saturating_sub(1).max(1),
                _ => stream.column = stream.column.saturating_sub(1),
            }
            Ok(())
        })
    }

    /// The rest of the line, without its newline; `None` at the end of the stream.
    pub fn read_line(&mut self, id: StreamId) -> Result<Option<String>, Exception> {
        let mut searched = 0;
        let length = loop {
            if let Some(newline) = self.buffered(id)[searched..].find('\n') {
                break searched + newline + 1;
            }
            searched = self.buffered(id).len();
            if !self.fill(id)? {
                break searched;
            }
        };
        let mut line = self.take(id, length);
        line.truncate(line.strip_suffix('\n').map_or(length, str::len));
        Ok((length > 0).then_some(line))
    }

    /// The text up to and including the next full stop, or all that is left if there is none.
    pub fn read_clause(&mut self, id: StreamId, conventions: Conventions) -> Result<String, Exception> {
        let found = self.find_token(id, conventions, |token| matches!(token, TokenKind::End))?;
        Ok(self.take(id, found.unwrap_or(self.buffered(id).len())))
    }

    /// Reads ahead to the first whole token that passes the test; returns where in [`Streams::buffered`] it ends.
    pub fn find_token(
        &mut self,
        id: StreamId,
        conventions: Conventions,
        is_wanted: fn(&TokenKind) -> bool,
    ) -> Result<Option<usize>, Exception> {
        let mut start = 0;
        loop {
            let text = self.buffered(id);
            let (mut resume, mut closer) = (text.len(), String::new());
            for token in Lexer::new(text, start, conventions) {
                if matches!(token.kind, TokenKind::Unclosed(_)) {
                    resume = token.span.start;
                    closer = text[resume..].chars().take(1).collect::<String>().replace('/', "*/");
                    break;
                } else if is_wanted(&token.kind) {
                    return Ok(Some(token.span.end));
                }
            }
            start = resume;
            if !self.fill_until(id, &closer)? {
                return Ok(None);
            }
        }
    }

    /// Adds lines until one has `wanted` in it, so that a long comment is not scanned anew for each of its lines.
    fn fill_until(&mut self, id: StreamId, wanted: &str) -> Result<bool, Exception> {
        loop {
            let searched = self.buffered(id).len();
            if !self.fill(id)? {
                return Ok(false);
            } else if self.buffered(id)[searched..].contains(wanted) {
                return Ok(true);
            }
        }
    }
}
