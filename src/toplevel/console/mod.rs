//! The standard streams of the process, which the prompt and the programs that it runs share.
//!
//! Every line that is read also appears on the screen, by the terminal's doing or by ours. So the output of a
//! session is its transcript.

mod editor;
mod screen;
mod signals;

use std::cell::RefCell;
use std::io::{self, BufRead, BufReader, IsTerminal, Read, Write};
use std::path::Path;
use std::rc::Rc;

use self::editor::LineEditor;
pub use self::screen::Screen;
use super::colour::{self, Palette};
use super::entry::{END_OF_CLAUSES, Notation, ends_clauses};
use super::query::Next;
use super::session::{Session, Setup};
use crate::diagnostic::Diagnostic;
use crate::engine::Machine;
use crate::engine::streams::{StreamId, Streams};
use crate::term::Interrupt;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// A handle, whose clones are the same console. Ctrl-C while it reads is an error of the kind [`CANCELLED`].
#[derive(Clone)]
pub struct Console {
    keyboard: Rc<RefCell<Keyboard>>,
    pub screen: Screen,
    pub palette: Palette,
    /// Whether a person types, and the terminal shows it.
    pub is_terminal: bool,
}

/// Not `Interrupted`, after which readers try again.
pub const CANCELLED: io::ErrorKind = io::ErrorKind::ConnectionAborted;

#[derive(Default)]
struct Keyboard {
    /// Absent on a pipe, and on a terminal that cannot edit.
    editor: Option<LineEditor>,
    /// What has been read and not used yet.
    pending: String,
}

impl Console {
    /// For running a goal or a file, without a prompt.
    pub fn batch() -> Console {
        let palette = Palette::of(&io::stdout());
        Console { keyboard: Rc::default(), screen: Screen::new(), palette, is_terminal: false }
    }

    pub fn interactive() -> Console {
        let is_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
        let console = Console { is_terminal, ..Console::batch() };
        if is_terminal && !colour::is_dumb_terminal() {
            console.keyboard.borrow_mut().editor = LineEditor::new(console.palette);
        }
        console
    }

    /// A session whose programs read standard input as it is, bytes and all.
    pub fn batch_session(&self, setup: &Setup) -> Session {
        self.session_reading(Box::new(io::stdin().lock()), setup)
    }

    /// A session whose programs take their input from between the queries.
    pub fn session(&self, setup: &Setup) -> Session {
        self.session_reading(Box::new(BufReader::new(ProgramInput { console: self.clone(), line: [].into() })), setup)
    }

    fn session_reading(&self, input: Box<dyn BufRead>, setup: &Setup) -> Session {
        let mut streams = Streams::new(input, Box::new(self.screen.output()), Box::new(self.screen.errors()));
        streams.is_coloured = Palette::of(&io::stderr()) == Palette::Coloured;
        let session = Session::new(streams, setup);
        self.attend(&session.machine);
        session
    }

    /// Aims Ctrl-C at this machine, and forgets any that came too late for the last query.
    pub fn attend(&self, machine: &Machine) {
        signals::aim_at(machine.heap.alarm(), self.is_terminal);
    }

    /// Shows a message that comes from no machine.
    pub fn complain(message: &Diagnostic) {
        _ = io::stderr().write_all(message.render(Palette::of(&io::stderr()) == Palette::Coloured).as_bytes());
    }

    pub fn record_to(&self, path: &Path) -> io::Result<()> {
        self.screen.record_to(path)
    }

    /// Takes back what a program has read ahead and left.
    pub fn reclaim_input(&self, streams: &mut Streams) {
        let unread = streams.buffered(StreamId::STDIN).to_owned();
        streams.consume(StreamId::STDIN, unread.len());
        self.keyboard.borrow_mut().pending.insert_str(0, &unread);
    }

    /// Prompts for the next entry; `None` at the end of the input.
    pub fn read_entry(&self, prompt: &str, session: &Session) -> io::Result<Option<String>> {
        let keyboard = &mut *self.keyboard.borrow_mut();
        let notation = session.notation();
        self.screen.start_line();
        if let Some(editor) = &mut keyboard.editor {
            editor.learn(session);
        }
        // A `;` that no `More?` has asked for is no entry.
        let holds_entry = |text: &str| !matches!(notation.skip_layout(text).trim_end(), "" | ";");
        let is_typed_ahead = holds_entry(&keyboard.pending);
        if !self.is_terminal || is_typed_ahead {
            self.screen.show(prompt);
        } else {
            self.screen.record(prompt);
        }
        while !holds_entry(&keyboard.pending) {
            let shown = if self.is_terminal { prompt } else { "" };
            let Some(text) = self.read_text(&mut keyboard.editor, shown, Some(notation))? else {
                self.echo("\n", keyboard.editor.is_some());
                return Ok(None);
            };
            keyboard.pending = text;
        }
        let entry = self.take_entry(keyboard, notation)?;
        let entry = notation.skip_layout(&entry).trim_end();
        self.echo(&format!("{entry}\n"), self.is_terminal && !is_typed_ahead);
        Ok(Some(entry.to_owned()))
    }

    /// The text that follows `[user].`, up to `end_of_file.` or Ctrl-D.
    pub fn read_clauses(&self, notation: Notation) -> io::Result<String> {
        let keyboard = &mut *self.keyboard.borrow_mut();
        let mut clauses = String::new();
        while let Some(line) = self.next_line(keyboard, Some(notation))? {
            if ends_clauses(&line) {
                break;
            }
            self.echo(&line, self.is_terminal);
            clauses.push_str(&line);
        }
        self.echo(&format!("{END_OF_CLAUSES}\n"), self.is_terminal);
        Ok(clauses)
    }

    /// Shows a line that offers another solution, and takes the reply: one key if there is an editor, and else a
    /// line that holds only `;`. Any other line stays to be read.
    pub fn ask_for_more(&self, offer: &str) -> io::Result<Next> {
        let keyboard = &mut *self.keyboard.borrow_mut();
        if let Some(editor) = keyboard.editor.as_mut().filter(|_| !keyboard.pending.trim_start().starts_with(';')) {
            self.screen.flush();
            self.screen.record(&format!("{offer}\n"));
            return editor.ask_for_more(offer);
        }
        self.screen
            .show(&format!("{offer}{}", if self.is_terminal && keyboard.pending.is_empty() { " " } else { "\n" }));
        let Some(line) = self.next_line(keyboard, None)? else { return Ok(Next::Stop) };
        if self.is_terminal {
            self.screen.typed("\n");
        }
        if line.trim() == ";" {
            return Ok(Next::Backtrack);
        }
        keyboard.pending.insert_str(0, &line);
        Ok(Next::Stop)
    }

    /// An entry, and the rest of its line if that holds nothing more.
    fn take_entry(&self, keyboard: &mut Keyboard, notation: Notation) -> io::Result<String> {
        let Keyboard { editor, pending } = keyboard;
        let length = notation.take_entry(pending, || self.read_text(editor, "", Some(notation)));
        let length = length.inspect_err(|_| pending.clear())?;
        let entry: String = pending.drain(..length).collect();
        let rest = pending.split_inclusive('\n').next().unwrap_or_default();
        if notation != Notation::Gazprea && notation.skip_layout(rest).is_empty() {
            pending.drain(..rest.len());
        }
        Ok(entry)
    }

    fn next_line(&self, keyboard: &mut Keyboard, notation: Option<Notation>) -> io::Result<Option<String>> {
        if keyboard.pending.is_empty() {
            // The editor redraws its line, so it must know what a program has left there.
            let prompt = if keyboard.editor.is_some() { self.screen.unfinished_line() } else { String::new() };
            keyboard.pending = self.read_text(&mut keyboard.editor, &prompt, notation)?.unwrap_or_default();
        }
        let length = keyboard.pending.split_inclusive('\n').next().map(str::len);
        Ok(length.map(|length| keyboard.pending.drain(..length).collect()))
    }

    /// One or more whole lines. An editor lets a text in `notation` run on until it is complete.
    fn read_text(
        &self,
        editor: &mut Option<LineEditor>,
        prompt: &str,
        notation: Option<Notation>,
    ) -> io::Result<Option<String>> {
        if let Some(editor) = editor {
            self.screen.flush();
            return editor.read(prompt, notation);
        }
        self.screen.show_unrecorded(prompt);
        self.screen.flush();
        let mut bytes = Vec::new();
        if io::stdin().lock().read_until(b'\n', &mut bytes)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&bytes);
        Ok(Some(format!("{}\n", line.trim_start_matches(BYTE_ORDER_MARK).trim_end_matches(['\r', '\n']))))
    }

    fn echo(&self, text: &str, is_on_screen: bool) {
        if is_on_screen { self.screen.typed(text) } else { self.screen.show(text) }
    }
}

/// Standard input as a running program sees it.
struct ProgramInput {
    console: Console,
    line: std::collections::VecDeque<u8>,
}

impl Read for ProgramInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.line.is_empty() {
            let console = &self.console;
            let line = console.next_line(&mut console.keyboard.borrow_mut(), None).inspect_err(|error| {
                if error.kind() == CANCELLED {
                    signals::ring(Interrupt::Keyboard);
                }
            })?;
            line.iter().for_each(|line| console.echo(line, console.is_terminal));
            self.line = line.unwrap_or_default().into_bytes().into();
        }
        self.line.read(buffer)
    }
}
