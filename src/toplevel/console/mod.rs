//! The standard streams of the process, which the prompt and the programs that it runs share.
//!
//! Every line that is read also appears on the screen, by the terminal's doing or by ours. So the output of a
//! session is its transcript.

mod editor;
mod patience;
mod prose;
mod screen;
mod signals;

use std::cell::RefCell;
use std::io::{self, BufRead, BufReader, IsTerminal, Read, Write};
use std::path::Path;
use std::rc::Rc;

use self::editor::LineEditor;
pub use self::patience::Patience;
pub use self::screen::Screen;
use self::signals::{InterruptibleInput, Operator};
use super::colour::{self, COMMENT, HEADING, Palette};
use super::entry::{CONTROL_D, Commands, END_OF_CLAUSES, Notation, ends_clauses};
use super::session::{Session, Setup};
use crate::diagnostic::Diagnostic;
use crate::encoding::Decoder;
use crate::engine::Machine;
use crate::streams::{StreamId, Streams};
use crate::teaching;

/// A handle, whose clones are the same console. Ctrl-C while it reads is an error of the kind `Interrupted`.
#[derive(Clone)]
pub struct Console {
    keyboard: Rc<RefCell<Keyboard>>,
    pub screen: Screen,
    pub palette: Palette,
    pub patience: Patience,
    /// Whether a person types, and the terminal shows it.
    pub is_terminal: bool,
}

struct Keyboard {
    device: Device,
    /// What has been read and not used yet.
    pending: String,
}

/// Where further lines come from.
enum Device {
    Editor(Box<LineEditor>),
    /// A pipe, a file, or a terminal that cannot edit.
    Plain(Decoder),
    /// Nowhere, once a script has run out.
    Absent,
}

impl Keyboard {
    fn shared(device: Device, pending: String) -> Rc<RefCell<Keyboard>> {
        Rc::new(RefCell::new(Keyboard { device, pending }))
    }

    fn has_editor(&self) -> bool {
        matches!(self.device, Device::Editor(_))
    }

    /// A `;` that no `More?` has asked for is no entry.
    fn holds_entry(&self, notation: Notation) -> bool {
        !matches!(notation.skip_layout(&self.pending).trim_end(), "" | ";")
    }

    /// The next line with a full stop added, if it is one of the commands.
    fn take_command(&mut self, notation: Notation, commands: Commands) -> Option<String> {
        let (line, rest) =
            notation.skip_layout(&self.pending).split_once('\n').filter(|(line, _)| commands.has(line))?;
        let entry = format!("{}.", line.trim_end());
        self.pending = rest.to_owned();
        Some(entry)
    }
}

impl Console {
    /// For running a goal or a file, without a prompt.
    pub fn batch() -> Console {
        let keyboard = Keyboard::shared(Device::Plain(Decoder::default()), String::new());
        let (screen, palette) = (Screen::new(), Palette::of(&io::stdout()));
        Console { keyboard, screen, palette, patience: Patience::default(), is_terminal: false }
    }

    pub fn interactive() -> Console {
        let is_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
        let console = Console { is_terminal, ..Console::batch() };
        if has_editing_terminal()
            && let Some(editor) = LineEditor::new(console.palette)
        {
            console.keyboard.borrow_mut().device = Device::Editor(Box::new(editor));
        }
        console
    }

    /// The same screen, with a keyboard that types `script` and no more.
    pub fn scripted(&self, script: &str) -> Console {
        Console {
            keyboard: Keyboard::shared(Device::Absent, format!("{script}\n")),
            is_terminal: false,
            ..self.clone()
        }
    }

    pub fn has_typed_ahead(&self, notation: Notation) -> bool {
        self.keyboard.borrow().holds_entry(notation)
    }

    /// A session whose programs read standard input as it is, bytes and all.
    pub fn batch_session(&self, setup: &Setup) -> Session {
        let mut session = self.session_reading(Box::new(BufReader::new(InterruptibleInput)), setup);
        signals::aim_at(session.machine.heap.alarm(), Operator::CommandLine);
        teaching::note_hidden_input(&mut session.machine);
        session
    }

    /// A session whose programs take their input from between the queries.
    pub fn session(&self, setup: &Setup) -> Session {
        let input = ProgramInput { console: self.clone(), line: [].into() };
        let session = self.session_reading(Box::new(BufReader::new(input)), setup);
        self.attend(&session.machine);
        session
    }

    fn session_reading(&self, input: Box<dyn BufRead>, setup: &Setup) -> Session {
        let mut streams = Streams::new(input, Box::new(self.screen.output()), Box::new(self.screen.errors()));
        streams.is_coloured = Palette::of(&io::stderr()) == Palette::Coloured;
        streams.is_writing_prose = self.screen.prose_switch();
        let mut session = Session::new(streams, setup);
        if has_editing_terminal() {
            let console = self.clone();
            teaching::read_keys_with(&mut session.machine, Rc::new(move |remark, line| console.read_key(remark, line)));
        }
        session
    }

    /// For the tracer. Without a prompt, the editor is made when it is first needed.
    fn read_key(&self, remark: &str, line: &str) -> io::Result<char> {
        let keyboard = &mut *self.keyboard.borrow_mut();
        if let Device::Plain(_) = keyboard.device {
            keyboard.device = LineEditor::new(self.palette).map_or(Device::Absent, |it| Device::Editor(Box::new(it)));
        }
        let Device::Editor(editor) = &mut keyboard.device else { return Ok('n') };
        remark
            .lines()
            .for_each(|text| self.screen.show_unrecorded(&format!("{}\n", self.palette.paint(text, COMMENT))));
        self.screen.flush();
        let key = self.patience.waiting(|| editor.read_key(line)).inspect_err(|_| signals::note_pressed())?;
        let command = match key {
            key if key.is_alphabetic() => key,
            key if key.is_whitespace() => 'c',
            _ => '?',
        };
        self.screen.record(&format!("{line}{command}\n"));
        Ok(key)
    }

    /// Aims Ctrl-C at this machine, and forgets any that came too late for the last query.
    pub fn attend(&self, machine: &Machine) {
        signals::aim_at(machine.heap.alarm(), if self.is_terminal { Operator::Person } else { Operator::Pipe });
    }

    /// Ends the process by the signal, if Ctrl-C has been pressed during a batch session.
    pub fn pass_on_control_c(&self) {
        if signals::take_pressed() {
            self.screen.flush();
            signals::die();
        }
    }

    /// Ends the line on which the terminal has shown `^C`, if it has since [`Console::attend`].
    pub fn step_past_control_c(&self) {
        if signals::take_pressed() && self.is_terminal && self.screen.unfinished_line().is_empty() {
            self.screen.show_unrecorded("\n");
        }
    }

    /// Shows a message that comes from no machine.
    pub fn complain(message: &Diagnostic) {
        let text = message.render(Palette::of(&io::stderr()) == Palette::Coloured);
        _ = io::stderr().write_all(&prose::fitted(text.as_bytes(), &io::stderr()));
    }

    pub fn record_to(&self, path: &Path) -> io::Result<()> {
        self.screen.record_to(path)
    }

    /// Takes back what a program has read ahead and left.
    pub fn reclaim_input(&self, streams: &mut Streams) {
        let unread = streams.take(StreamId::STDIN, streams.buffered(StreamId::STDIN).len());
        self.keyboard.borrow_mut().pending.insert_str(0, &unread);
    }

    /// Prompts for the next entry; `None` at the end of the input.
    pub fn read_entry(&self, prompt: &str, session: &Session, commands: Commands) -> io::Result<Option<String>> {
        let keyboard = &mut *self.keyboard.borrow_mut();
        let notation = session.notation();
        self.screen.start_line();
        if let Device::Editor(editor) = &mut keyboard.device {
            editor.learn(session);
        }
        let is_typed_ahead = keyboard.holds_entry(notation);
        if !self.is_terminal || is_typed_ahead {
            self.screen.show(&self.palette.paint(prompt, HEADING));
        } else {
            self.screen.record(prompt);
        }
        while !keyboard.holds_entry(notation) {
            let shown = if self.is_terminal { prompt } else { "" };
            let Some(text) = self.read_text(&mut keyboard.device, shown, Some(notation), commands)? else {
                self.echo("\n", keyboard.has_editor());
                return Ok(None);
            };
            keyboard.pending = text;
        }
        let entry =
            keyboard.take_command(notation, commands).map_or_else(|| self.take_entry(keyboard, notation), Ok)?;
        let entry = notation.skip_layout(&entry).trim_end();
        let echoed = self.palette.highlight(entry, notation.conventions(), None);
        self.echo(&format!("{echoed}\n"), self.is_terminal && !is_typed_ahead);
        Ok(Some(entry.to_owned()))
    }

    /// The text that follows `[user].`, up to `end_of_file.` or Ctrl-D.
    pub fn read_clauses(&self, notation: Notation) -> io::Result<String> {
        let keyboard = &mut *self.keyboard.borrow_mut();
        let mut clauses = String::new();
        while let Some(line) = self.next_line(keyboard, Some(notation))? {
            if ends_clauses(&line) {
                keyboard.pending.insert_str(0, line.strip_prefix(CONTROL_D).unwrap_or_default());
                break;
            }
            self.echo(&line, self.is_terminal);
            clauses.push_str(&line);
        }
        self.echo(&format!("{END_OF_CLAUSES}\n"), self.is_terminal);
        Ok(clauses)
    }

    /// Shows a line that asks something, and takes the reply if it is one of `keys`: one key if there is an editor,
    /// and else a line that holds only that. Any other line stays to be read.
    pub fn ask(&self, question: &str, keys: &str) -> io::Result<Option<char>> {
        let keyboard = &mut *self.keyboard.borrow_mut();
        if let Device::Editor(editor) = &mut keyboard.device
            && !keyboard.pending.trim_start().starts_with(';')
        {
            self.screen.flush();
            self.screen.record(&format!("{question}\n"));
            return self
                .patience
                .waiting(|| editor.read_key(&format!("{question} ")))
                .map(|key| keys.contains(key).then_some(key));
        }
        self.screen
            .show(&format!("{question}{}", if self.is_terminal && keyboard.pending.is_empty() { " " } else { "\n" }));
        let Some(line) = self.next_line(keyboard, None)? else { return Ok(None) };
        if self.is_terminal {
            self.screen.typed("\n");
        }
        let key = line.trim().parse().ok().filter(|&key: &char| keys.contains(key));
        if key.is_none() {
            keyboard.pending.insert_str(0, &line);
        }
        Ok(key)
    }

    /// An entry, and the rest of its line if that holds nothing more.
    fn take_entry(&self, keyboard: &mut Keyboard, notation: Notation) -> io::Result<String> {
        let Keyboard { device, pending } = keyboard;
        let mut typed = (self.is_terminal && matches!(device, Device::Plain(_))).then(|| pending.clone());
        let length = notation.take_entry(pending, || {
            let awaited = typed.as_ref().and_then(|typed| notation.awaited(typed));
            let prompt = awaited.map_or(String::new(), |awaited| format!("(waiting for {awaited}) "));
            let line = self.read_text(device, &prompt, Some(notation), Commands::NONE)?;
            typed.iter_mut().for_each(|typed| typed.extend(line.as_deref()));
            io::Result::Ok(line)
        });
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
            let prompt = if keyboard.has_editor() { self.screen.unfinished_line() } else { String::new() };
            keyboard.pending =
                self.read_text(&mut keyboard.device, &prompt, notation, Commands::NONE)?.unwrap_or_default();
        }
        let length = keyboard.pending.split_inclusive('\n').next().map(str::len);
        Ok(length.map(|length| keyboard.pending.drain(..length).collect()))
    }

    /// One or more whole lines. An editor lets a text in `notation` run on until it is complete.
    fn read_text(
        &self,
        device: &mut Device,
        prompt: &str,
        notation: Option<Notation>,
        commands: Commands,
    ) -> io::Result<Option<String>> {
        self.screen.flush();
        self.patience.waiting(|| match device {
            Device::Editor(editor) => editor.read(prompt, notation, commands),
            Device::Plain(decoder) => {
                self.screen.show_unrecorded(prompt);
                read_standard_input(decoder)
            }
            Device::Absent => Ok(None),
        })
    }

    fn echo(&self, text: &str, is_on_screen: bool) {
        if is_on_screen { self.screen.typed(text) } else { self.screen.show(text) }
    }
}

fn has_editing_terminal() -> bool {
    io::stdin().is_terminal() && io::stdout().is_terminal() && !colour::is_dumb_terminal()
}

fn read_standard_input(decoder: &mut Decoder) -> io::Result<Option<String>> {
    let mut text = String::new();
    while !text.ends_with('\n') {
        let mut bytes = Vec::new();
        if io::stdin().lock().read_until(b'\n', &mut bytes)? == 0 {
            decoder.finish(&mut text);
            return Ok((!text.is_empty()).then(|| text + "\n"));
        }
        let had_warned = decoder.format().warning("").is_some();
        decoder.decode(&bytes, &mut text);
        decoder.format().warning("standard input").filter(|_| !had_warned).inspect(Console::complain);
    }
    Ok(Some(text))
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
            let line = console.next_line(&mut console.keyboard.borrow_mut(), None)?;
            line.iter().for_each(|line| console.echo(line, console.is_terminal));
            self.line = line.unwrap_or_default().into_bytes().into();
        }
        self.line.read(buffer)
    }
}
