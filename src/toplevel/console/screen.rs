//! Standard output and standard error, and the copy of both that `--record` keeps.
//!
//! A failure to write is remembered, so that it is reported at the end whoever has ignored it.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::prose;
use crate::encoding::cause;
use crate::toplevel::colour::without_colour;

/// How much of an unfinished line is kept, to be redrawn when a program reads after it.
const LONGEST_UNFINISHED_LINE: usize = 1024;
const BUFFER_BYTES: usize = 64 << 10;

/// A handle, whose clones are the same screen.
#[derive(Clone)]
pub struct Screen(Rc<RefCell<Outputs>>);

struct Outputs {
    stdout: BufWriter<Stdout>,
    is_terminal: bool,
    /// Whether what is being written is prose, which a terminal gets wrapped.
    is_prose: Rc<Cell<bool>>,
    unfinished_line: Vec<u8>,
    /// Whether a message would come right after output, in the middle of a line.
    is_amid_output: bool,
    record: Option<(File, PathBuf)>,
    stdout_failure: Option<io::Error>,
    record_failure: Option<String>,
}

impl Screen {
    pub(super) fn new() -> Screen {
        Screen(Rc::new(RefCell::new(Outputs {
            stdout: BufWriter::with_capacity(BUFFER_BYTES, io::stdout()),
            is_terminal: io::stdout().is_terminal(),
            is_prose: Rc::default(),
            unfinished_line: Vec::new(),
            is_amid_output: false,
            record: None,
            stdout_failure: None,
            record_failure: None,
        })))
    }

    pub(super) fn output(&self) -> impl Write + use<> {
        Output(self.clone())
    }

    pub(super) fn errors(&self) -> impl Write + use<> {
        Errors(self.clone())
    }

    pub(super) fn record_to(&self, path: &Path) -> io::Result<()> {
        self.0.borrow_mut().record = Some((File::create(path)?, path.to_owned()));
        Ok(())
    }

    pub fn show(&self, text: &str) {
        _ = self.output().write_all(text.as_bytes());
    }

    pub fn show_prose(&self, text: &str) {
        self.prose_switch().set(true);
        self.show(text);
        self.prose_switch().set(false);
    }

    pub(super) fn prose_switch(&self) -> Rc<Cell<bool>> {
        Rc::clone(&self.0.borrow().is_prose)
    }

    pub fn show_unrecorded(&self, text: &str) {
        _ = self.0.borrow_mut().on_stdout(|stdout| stdout.write_all(text.as_bytes()));
    }

    /// Keeps what `work` shows out of the record.
    pub fn unrecorded<T>(&self, work: impl FnOnce() -> T) -> T {
        let record = self.0.borrow_mut().record.take();
        let result = work();
        self.0.borrow_mut().record = record;
        result
    }

    /// Adds to the record what the screen has no need to show.
    pub fn record(&self, text: &str) {
        self.0.borrow_mut().record(text.as_bytes());
    }

    /// Takes note of lines that the terminal has shown by itself.
    pub(super) fn typed(&self, lines: &str) {
        self.record(lines);
        self.0.borrow_mut().unfinished_line.clear();
    }

    /// Ends the current line, unless it is empty.
    pub fn start_line(&self) {
        if !self.0.borrow().unfinished_line.is_empty() {
            self.show("\n");
        }
    }

    pub(super) fn unfinished_line(&self) -> String {
        String::from_utf8_lossy(&self.0.borrow().unfinished_line).into_owned()
    }

    pub fn flush(&self) {
        _ = self.output().flush();
    }

    /// Whether standard output has failed, so that there is no point in going on.
    pub fn is_lost(&self) -> bool {
        self.0.borrow().stdout_failure.is_some()
    }

    /// Whether the reader of standard output has gone, as `head` does once it has seen enough.
    pub fn is_closed_pipe(&self) -> bool {
        self.0.borrow().stdout_failure.as_ref().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
    }

    /// What could not be written, and why.
    pub fn failure(&self) -> Option<String> {
        let outputs = self.0.borrow();
        let stdout = outputs.stdout_failure.as_ref().filter(|_| !self.is_closed_pipe());
        stdout.map(|error| format!("cannot write to standard output: {error}")).or(outputs.record_failure.clone())
    }
}

impl Outputs {
    fn fitted<'text>(&self, bytes: &'text [u8], stream: &impl IsTerminal) -> Cow<'text, [u8]> {
        if self.is_prose.get() { prose::fitted(bytes, stream) } else { bytes.into() }
    }

    fn on_stdout(&mut self, act: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>) -> io::Result<()> {
        let result = act(&mut self.stdout).and_then(|()| if self.is_terminal { self.stdout.flush() } else { Ok(()) });
        result.inspect_err(|error| {
            self.stdout_failure.get_or_insert_with(|| io::Error::new(error.kind(), cause(error)));
        })
    }

    fn track(&mut self, bytes: &[u8]) {
        let newline = bytes.iter().rposition(|&byte| byte == b'\n');
        let rest = &bytes[newline.map_or(0, |newline| newline + 1)..];
        if newline.is_some() || self.unfinished_line.len() > LONGEST_UNFINISHED_LINE && !rest.is_empty() {
            self.unfinished_line.clear();
        }
        self.unfinished_line.extend_from_slice(&rest[rest.len().saturating_sub(LONGEST_UNFINISHED_LINE)..]);
    }

    fn record(&mut self, bytes: &[u8]) {
        let Some((file, path)) = &mut self.record else { return };
        let plain = str::from_utf8(bytes).map(without_colour);
        if let Err(error) = file.write_all(plain.as_ref().map_or(bytes, String::as_bytes)) {
            self.record_failure = Some(format!("cannot write to {}: {}", path.display(), cause(&error)));
            self.record = None;
        }
    }
}

struct Output(Screen);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut outputs = self.0.0.borrow_mut();
        outputs.track(bytes);
        outputs.record(bytes);
        outputs.is_amid_output = !outputs.unfinished_line.is_empty();
        let fitted = outputs.fitted(bytes, outputs.stdout.get_ref());
        outputs.on_stdout(|stdout| stdout.write_all(&fitted)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.0.borrow_mut().on_stdout(BufWriter::flush)
    }
}

struct Errors(Screen);

impl Write for Errors {
    /// After whatever standard output has pending, since the two often go to one place.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.flush();
        if !self.0.is_closed_pipe() {
            let mut outputs = self.0.0.borrow_mut();
            let is_amid_output = std::mem::take(&mut outputs.is_amid_output) && !outputs.unfinished_line.is_empty();
            let line_end: &[u8] = if is_amid_output { b"\n" } else { b"" };
            outputs.record(line_end);
            outputs.record(bytes);
            if outputs.is_terminal && io::stderr().is_terminal() {
                io::stderr().write_all(line_end)?;
                outputs.track(bytes);
            }
            io::stderr().write_all(&outputs.fitted(bytes, &io::stderr()))?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
