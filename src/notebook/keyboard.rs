//! A cell's standard input: each line is asked of the client that runs the cell.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};
use std::sync::mpsc::Receiver;

use super::channels::GLANCE;
use super::screen::Screen;

/// What clients send for Ctrl-D.
const END_OF_INPUT: &str = "\u{4}";

pub struct Keyboard {
    screen: Screen,
    typed_lines: Receiver<String>,
    line: VecDeque<u8>,
}

impl Keyboard {
    pub fn new(screen: Screen, typed_lines: Receiver<String>) -> Keyboard {
        Keyboard { screen, typed_lines, line: VecDeque::new() }
    }

    /// Empty at the end of the input, which is all that a client without a keyboard has.
    fn read_line(&self) -> io::Result<String> {
        let Some(request) = self.screen.request().filter(|request| request.flag("allow_stdin", true)) else {
            return Ok(String::new());
        };
        // These were meant for a question that was interrupted.
        self.typed_lines.try_iter().for_each(drop);
        self.screen.flush();
        let (channels, mut has_asked) = (&self.screen.channels, false);
        while !channels.alarm.is_ringing() {
            has_asked = has_asked || channels.ask(&request);
            if let Ok(line) = self.typed_lines.recv_timeout(GLANCE) {
                return Ok(if line == END_OF_INPUT { String::new() } else { line + "\n" });
            }
        }
        Err(ErrorKind::Interrupted.into())
    }
}

impl Read for Keyboard {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.line.is_empty() {
            self.line = self.read_line()?.into_bytes().into();
        }
        self.line.read(buffer)
    }
}
