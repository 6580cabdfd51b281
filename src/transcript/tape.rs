//! The standard streams of a replay: what a query prints is kept, and what it reads comes from the page.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, BufReader, Read, Write};
use std::rc::Rc;

use super::claim::follow;
use super::page::Page;
use crate::diagnostic::Diagnostic;
use crate::streams::Streams;

/// No page shows this much for one solution, so a query that prints more has run away.
const MOST_BYTES: usize = 16 << 20;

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
}

/// A handle, whose clones are the same tape.
#[derive(Clone)]
pub struct Tape(Rc<RefCell<Reel>>);

struct Reel {
    page: Rc<Page>,
    /// The line of the page at which `printed` should begin.
    start: usize,
    printed: Vec<Printed>,
    /// For each channel, which of `printed` has not ended yet.
    unfinished: [Option<usize>; 2],
    bytes: usize,
    input: VecDeque<u8>,
}

impl Tape {
    pub fn new(page: &Rc<Page>) -> Tape {
        let (page, printed, input) = (Rc::clone(page), Vec::new(), VecDeque::new());
        Tape(Rc::new(RefCell::new(Reel { start: page.len(), page, printed, unfinished: [None; 2], bytes: 0, input })))
    }

    pub fn streams(&self) -> Streams {
        let head = |channel| Box::new(Head(self.clone(), channel));
        Streams::new(Box::new(BufReader::new(self.clone())), head(Channel::Output), head(Channel::Message))
    }

    /// Says where on the page the next output is expected.
    pub fn wind_to(&self, line: usize) {
        self.0.borrow_mut().start = line;
    }

    /// Adds a message, wherever the program has sent its own.
    pub fn report(&self, message: &Diagnostic) {
        let mut reel = self.0.borrow_mut();
        reel.unfinished = [None; 2];
        reel.add(Channel::Message, &message.render(false));
    }

    /// All that has been printed since the last time.
    pub fn take(&self) -> Vec<Printed> {
        let mut reel = self.0.borrow_mut();
        (reel.unfinished, reel.bytes) = ([None; 2], 0);
        std::mem::take(&mut reel.printed)
    }
}

impl Reel {
    fn add(&mut self, channel: Channel, text: &str) {
        self.bytes += text.len();
        for piece in text.split_inclusive('\n') {
            let index = self.unfinished[channel as usize].unwrap_or_else(|| {
                self.printed.push(Printed { channel, text: String::new() });
                self.printed.len() - 1
            });
            self.printed[index].text.push_str(piece.trim_end_matches('\n'));
            self.unfinished[channel as usize] = (!piece.ends_with('\n')).then_some(index);
        }
    }

    /// What the page shows right after the output so far. A blank line ends the input.
    fn typed_line(&self) -> Option<String> {
        let unfinished = self.unfinished[Channel::Output as usize];
        let line = follow(&self.page, self.start, &self.printed[..unfinished.unwrap_or(self.printed.len())]).next;
        let prompt = unfinished.map_or("", |index| self.printed[index].text.trim_start());
        let text = Some(self.page.line(line).trim()).filter(|text| !text.is_empty() && !self.page.is_boundary(line))?;
        Some(format!("{}\n", text.strip_prefix(prompt).or((text == prompt.trim_end()).then_some(""))?))
    }
}

impl Read for Tape {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut reel = self.0.borrow_mut();
        if reel.input.is_empty()
            && let Some(line) = reel.typed_line()
        {
            reel.add(Channel::Output, &line);
            reel.input = line.into_bytes().into();
        }
        reel.input.read(buffer)
    }
}

struct Head(Tape, Channel);

impl Write for Head {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut reel = self.0.0.borrow_mut();
        if reel.bytes + reel.printed.len() * size_of::<Printed>() > MOST_BYTES {
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, "too much output for a transcript"));
        }
        reel.add(self.1, &String::from_utf8_lossy(bytes));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
