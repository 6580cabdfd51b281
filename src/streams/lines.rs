//! Bytes from outside, decoded and handed on in whole lines, so that no token is ever cut in two.

use std::io::{self, BufRead, ErrorKind};

use super::buffer::Buffer;
use crate::encoding::Decoder;

pub(super) struct Lines<Source> {
    pub(super) source: Source,
    pub(super) decoder: Decoder,
    unfinished: String,
    /// Somebody may be typing, so nothing past the end of a line is taken.
    is_interactive: bool,
}

impl<Source: BufRead> Lines<Source> {
    pub(super) fn new(source: Source, is_interactive: bool) -> Lines<Source> {
        Lines { source, decoder: Decoder::default(), unfinished: String::new(), is_interactive }
    }

    /// Adds at least a line, or the last line without its end. False if there is nothing more.
    pub(super) fn fill(&mut self, buffer: &mut Buffer, most_bytes: usize) -> io::Result<bool> {
        let end = loop {
            if buffer.text().len() + self.unfinished.len() > most_bytes {
                return Err(ErrorKind::OutOfMemory.into());
            }
            let available = self.source.fill_buf()?;
            if available.is_empty() {
                self.decoder.finish(&mut self.unfinished);
                break self.unfinished.len();
            }
            let newline = available.iter().position(|&byte| byte == b'\n').filter(|_| self.is_interactive);
            let (taken, searched) = (newline.map_or(available.len(), |at| at + 1), self.unfinished.len());
            self.decoder.decode(&available[..taken], &mut self.unfinished);
            self.source.consume(taken);
            if let Some(last) = self.unfinished[searched..].rfind('\n') {
                break searched + last + 1;
            }
        };
        buffer.append(self.unfinished.drain(..end).as_str());
        Ok(end > 0)
    }
}
