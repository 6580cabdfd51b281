//! The standard streams of a replay: what a query prints is kept, and what it reads comes from the page.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, BufReader, Read, Write};
use std::rc::Rc;

use super::answer::{follow, is_load_message};
use super::page::{Page, Spot};
use super::step::{Channel, Printed};
use super::typing::follows_clauses;
use crate::diagnostic::Diagnostic;
use crate::streams::Streams;

/// No page shows this much for one solution, so a query that prints more has run away.
const MOST_BYTES: usize = 16 << 20;

/// A handle, whose clones are the same tape.
#[derive(Clone)]
pub struct Tape(Rc<RefCell<Reel>>);

/// What the page holds for a query to read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Nothing,
    Lines,
    /// They end where the answer begins.
    Clauses,
}

struct Reel {
    page: Rc<Page>,
    /// Where on the page `printed` should begin.
    start: Spot,
    printed: Vec<Printed>,
    /// For each channel, which of `printed` has not ended yet.
    unfinished: [Option<usize>; 2],
    bytes: usize,
    input: Input,
    /// The first line that has not been typed. No line is typed twice, so the input always ends.
    untyped: usize,
    typed: VecDeque<u8>,
}

impl Tape {
    pub fn new(page: &Rc<Page>) -> Tape {
        Tape(Rc::new(RefCell::new(Reel {
            page: Rc::clone(page),
            start: Spot::at(0),
            printed: Vec::new(),
            unfinished: [None; 2],
            bytes: 0,
            input: Input::Nothing,
            untyped: 0,
            typed: VecDeque::new(),
        })))
    }

    pub fn streams(&self) -> Streams {
        let head = |channel| Box::new(Head(self.clone(), channel));
        Streams::new(Box::new(BufReader::new(self.clone())), head(Channel::Output), head(Channel::Message))
    }

    /// Says where on the page the next output is expected.
    pub fn wind_to(&self, start: Spot) {
        self.0.borrow_mut().start = start;
    }

    pub fn offer(&self, input: Input) {
        self.0.borrow_mut().input = input;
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
                self.printed.push(Printed { channel, text: String::new(), is_ended: false });
                self.printed.len() - 1
            });
            let line = &mut self.printed[index];
            line.text.push_str(piece.trim_end_matches('\n'));
            line.is_ended = piece.ends_with('\n');
            self.unfinished[channel as usize] = (!line.is_ended).then_some(index);
        }
    }

    /// What the page shows right after the output so far. A blank line ends the input.
    fn type_line(&mut self) -> Option<String> {
        let page = Some(&self.page).filter(|_| self.input != Input::Nothing)?;
        let unfinished = self.unfinished[Channel::Output as usize];
        let followed = follow(page, self.start, &self.printed[..unfinished.unwrap_or(self.printed.len())]);
        let line = followed.next.next_line().max(self.untyped);
        let prompt = unfinished.map_or("", |index| self.printed[index].text.trim_start());
        let text = Some(page.line(line).trim()).filter(|text| !text.is_empty() && !page.is_boundary(line))?;
        if is_load_message(text) || self.input == Input::Clauses && follows_clauses(text) {
            return None;
        }
        let typed = text.strip_prefix(prompt).or((text == prompt.trim_end()).then_some(""))?;
        self.untyped = line + 1;
        Some(format!("{typed}\n"))
    }
}

impl Read for Tape {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut reel = self.0.borrow_mut();
        if reel.typed.is_empty()
            && let Some(line) = reel.type_line()
        {
            reel.add(Channel::Output, &line);
            // Other toplevels prompt for input.
            let typed = line.strip_prefix("|:").map_or(&line[..], |rest| rest.trim_start_matches(' '));
            reel.typed = if typed.trim() == "^D" { VecDeque::new() } else { typed.bytes().collect() };
        }
        reel.typed.read(buffer)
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
