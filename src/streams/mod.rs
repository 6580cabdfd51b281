//! Streams: where text comes from and goes to.
//!
//! No output is lost in silence: what a device refuses is an error at the write, the flush, the close or the exit.

mod buffer;
mod lines;
mod reading;
mod stream;
mod terms;

use std::cell::Cell;
use std::collections::BTreeMap;
use std::io::{self, BufRead, ErrorKind, Write};
use std::rc::Rc;
use std::sync::Arc;

pub use stream::{EofAction, Kind, Mode, Stream, column_after};

use self::lines::Lines;
use self::stream::Device;
use crate::diagnostic::{Diagnostic, Severity};
use crate::encoding;
use crate::engine::{Exception, Formal, Machine};
use crate::term::{Alarm, Atom, Interrupt};

const MOST_STREAMS: usize = 100_000;

/// Never reused, so a closed stream stays closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StreamId(u32);

impl StreamId {
    pub const STDIN: StreamId = StreamId(0);
    pub const STDOUT: StreamId = StreamId(1);
    pub const STDERR: StreamId = StreamId(2);
    pub const NULL: StreamId = StreamId(3);

    pub fn number(self) -> usize {
        self.0 as usize
    }

    pub fn is_standard(self) -> bool {
        self <= StreamId::NULL
    }
}

/// The names that always exist, and what they stand for until they are redirected.
const STANDARD_ALIASES: [(&str, StreamId); 12] = [
    ("input", StreamId::STDIN),
    ("output", StreamId::STDOUT),
    ("error", StreamId::STDERR),
    ("warning_output", StreamId::STDERR),
    ("log_output", StreamId::STDOUT),
    ("user_input", StreamId::STDIN),
    ("user_output", StreamId::STDOUT),
    ("user_error", StreamId::STDERR),
    ("stdin", StreamId::STDIN),
    ("stdout", StreamId::STDOUT),
    ("stderr", StreamId::STDERR),
    ("null", StreamId::NULL),
];
const INPUT: usize = 0;
const OUTPUT: usize = 1;
const ERROR: usize = 2;
const WARNING_OUTPUT: usize = 3;

pub struct Streams {
    /// Whether messages are coloured.
    pub is_coloured: bool,
    /// How many warnings have been reported.
    pub warnings: usize,
    /// Tells the standard streams that what they are given is prose, which they may wrap.
    pub is_writing_prose: Rc<Cell<bool>>,
    /// While there is a list, errors are added to it and not shown.
    pub kept_errors: Option<Vec<Diagnostic>>,
    alarm: Arc<Alarm>,
    /// The most text that one stream may hold in memory.
    most_bytes: usize,
    open: BTreeMap<StreamId, Stream>,
    next_id: u32,
    /// The standard ones come first, in their order.
    aliases: Vec<(Atom, StreamId)>,
}

impl Default for Streams {
    /// With no input, and no place for output.
    fn default() -> Streams {
        Streams::new(Box::new(io::empty()), Box::new(io::sink()), Box::new(io::sink()))
    }
}

impl Machine {
    /// Gives the machine its streams, which heed its interrupts and its memory limit.
    pub fn attach_streams(&mut self, streams: Streams) {
        *self.state() = Streams { alarm: self.heap.alarm().clone(), most_bytes: self.memory_limit() / 2, ..streams };
    }

    pub fn streams(&mut self) -> &mut Streams {
        self.state()
    }

    pub fn peek_streams(&self) -> &Streams {
        self.peek_state().expect("a machine gets its streams when it is made")
    }
}

impl Streams {
    /// The three standard streams. Input is asked for one line at a time, and only when it is needed;
    /// if it fails while the alarm rings, the query that was reading is interrupted.
    pub fn new(input: Box<dyn BufRead>, output: Box<dyn Write>, error: Box<dyn Write>) -> Streams {
        let standard = [
            Stream::new("user", Kind::Pipe, Mode::Read, Device::PipeIn(Lines::new(input, true))),
            Stream::new("user", Kind::Pipe, Mode::Append, Device::PipeOut(output)),
            Stream::new("error", Kind::Pipe, Mode::Append, Device::PipeOut(error)),
            Stream::null(),
        ];
        Streams {
            is_coloured: false,
            warnings: 0,
            is_writing_prose: Rc::default(),
            kept_errors: None,
            alarm: Arc::default(),
            most_bytes: 1 << 29,
            next_id: standard.len() as u32,
            open: (0..).map(StreamId).zip(standard).collect(),
            aliases: STANDARD_ALIASES.map(|(name, id)| (Atom::new(name), id)).into(),
        }
    }

    pub fn add(&mut self, stream: Stream) -> Result<StreamId, Exception> {
        if self.open.len() >= MOST_STREAMS || self.next_id == u32::MAX {
            return Err(Exception::resource("streams", "too many streams are open").help("close each after its use"));
        }
        let id = StreamId(self.next_id);
        self.next_id += 1;
        self.open.insert(id, stream);
        self.report_doubt(id);
        Ok(id)
    }

    fn report_doubt(&mut self, id: StreamId) {
        if let Some(warning) = self.open.get_mut(&id).and_then(Stream::take_doubt) {
            self.report(&warning);
        }
    }

    /// The stream is gone even if its last output is refused. A standard stream is only flushed.
    pub fn close(&mut self, id: StreamId) -> Result<(), Exception> {
        let flushed = self.flush(id);
        if !id.is_standard() {
            self.open.remove(&id);
            for (alias, (_, usual)) in self.aliases.iter_mut().zip(STANDARD_ALIASES).filter(|(alias, _)| alias.1 == id)
            {
                alias.1 = usual;
            }
            self.aliases.retain(|&(_, named)| named != id);
        }
        flushed
    }

    /// `None` once it is closed.
    pub fn get(&self, id: StreamId) -> Option<&Stream> {
        self.open.get(&id)
    }

    pub fn stream(&mut self, id: StreamId) -> Result<&mut Stream, Exception> {
        let closed = || Exception::existence("stream", id.number().into()).note("the stream has been closed");
        self.open.get_mut(&id).ok_or_else(closed)
    }

    /// The open streams, oldest first.
    pub fn ids(&self) -> impl Iterator<Item = StreamId> + '_ {
        self.open.keys().copied()
    }

    pub fn aliases(&self) -> &[(Atom, StreamId)] {
        &self.aliases
    }

    pub fn named(&self, alias: Atom) -> Option<StreamId> {
        self.aliases.iter().find(|&&(name, _)| name == alias).map(|&(_, id)| id)
    }

    pub fn set_alias(&mut self, alias: Atom, id: StreamId) {
        match self.aliases.iter_mut().find(|(name, _)| *name == alias) {
            Some((_, named)) => *named = id,
            None => self.aliases.push((alias, id)),
        }
    }

    pub fn current_input(&self) -> StreamId {
        self.aliases[INPUT].1
    }

    pub fn current_output(&self) -> StreamId {
        self.aliases[OUTPUT].1
    }

    pub fn write(&mut self, id: StreamId, text: &str) -> Result<(), Exception> {
        self.emit(id, |stream, most_bytes| stream.write(text, most_bytes))
    }

    pub fn write_byte(&mut self, id: StreamId, byte: u8) -> Result<(), Exception> {
        self.emit(id, |stream, most_bytes| stream.write_byte(byte, most_bytes))
    }

    /// Standard error is never held back, and never overtakes standard output.
    fn emit(&mut self, id: StreamId, put: impl FnOnce(&mut Stream, usize) -> io::Result<()>) -> Result<(), Exception> {
        let most_bytes = self.most_bytes;
        if id != StreamId::STDERR {
            return self.operate(id, |stream| put(stream, most_bytes));
        }
        // What standard output refuses stays in its buffer, to be refused again at its next flush.
        drop(self.flush(StreamId::STDOUT));
        self.operate(id, |stream| put(stream, most_bytes).and_then(|()| stream.flush()))
    }

    /// Writes to the current output.
    pub fn print(&mut self, text: &str) -> Result<(), Exception> {
        self.write(self.current_output(), text)
    }

    /// For help and messages, whose lines may be broken at other places.
    pub fn write_prose(&mut self, id: StreamId, text: &str) -> Result<(), Exception> {
        self.is_writing_prose.set(true);
        let written = self.write(id, text);
        self.is_writing_prose.set(false);
        written
    }

    /// How many characters have been written since the last newline.
    pub fn column(&self, id: StreamId) -> usize {
        self.get(id).map_or(0, |stream| stream.column)
    }

    pub fn flush(&mut self, id: StreamId) -> Result<(), Exception> {
        self.operate(id, Stream::flush)
    }

    /// Flushes every open output stream, and returns the first error. A file's comes before a closed pipe.
    pub fn flush_all(&mut self) -> Result<(), Exception> {
        let ids: Vec<StreamId> = self.open.keys().rev().copied().collect();
        let outcomes: Vec<_> = ids.into_iter().map(|id| self.flush(id)).collect();
        outcomes.into_iter().collect()
    }

    /// Shows an error or a warning, after whatever standard output has pending.
    pub fn report(&mut self, diagnostic: &Diagnostic) {
        let is_warning = diagnostic.severity == Severity::Warning;
        self.warnings += usize::from(is_warning);
        if let Some(kept) = self.kept_errors.as_mut().filter(|_| !is_warning) {
            return kept.push(diagnostic.clone());
        }
        let id = self.aliases[if is_warning { WARNING_OUTPUT } else { ERROR }].1;
        let text = diagnostic.render(self.is_coloured && id == StreamId::STDERR);
        if self.write_prose(id, &text).and_then(|()| self.flush(id)).is_err() && id != StreamId::STDERR {
            drop(self.write(StreamId::STDERR, &text));
        }
    }

    pub fn position(&mut self, id: StreamId) -> Result<u64, Exception> {
        self.operate(id, Stream::position)
    }

    /// To the end if there is no position. False if there is no such place.
    pub fn seek(&mut self, id: StreamId, position: Option<u64>) -> Result<bool, Exception> {
        self.operate(id, |stream| stream.seek(position))
    }

    fn operate<T>(&mut self, id: StreamId, work: impl FnOnce(&mut Stream) -> io::Result<T>) -> Result<T, Exception> {
        work(self.stream(id)?).map_err(|error| self.failure(id, &error))
    }

    #[cold]
    fn failure(&self, id: StreamId, error: &io::Error) -> Exception {
        if id == StreamId::STDIN && (self.alarm.is_ringing() || error.kind() == ErrorKind::Interrupted) {
            return Exception::Interrupt(self.alarm.take().unwrap_or(Interrupt::Keyboard));
        }
        match (error.kind(), self.get(id)) {
            (ErrorKind::BrokenPipe, _) if id.is_standard() => Exception::Halt(0),
            (ErrorKind::OutOfMemory, _) => Exception::resource("memory", "a stream holds too much text in memory"),
            (_, stream) => Exception::from(Formal::System(encoding::cause(error))).note(match stream {
                Some(file) if !id.is_standard() => format!("the file is {}", file.name),
                _ => format!("the stream is standard {}", STANDARD_ALIASES[id.number().min(ERROR)].0),
            }),
        }
    }
}
