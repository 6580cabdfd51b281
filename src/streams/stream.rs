//! One open stream: its device, its position and its settings.

use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, BufReader, BufWriter, ErrorKind, Seek, SeekFrom, Write};
use std::path::Path;

use super::buffer::Buffer;
use super::lines::Lines;
use crate::diagnostic::Diagnostic;
use crate::encoding::{self, Format, Original};
use crate::term::Stored;

const CHUNK_BYTES: usize = 32 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Read,
    Write,
    Append,
    Update,
}

/// What reading does after it has reported the end once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EofAction {
    Error,
    EofCode,
    Reset,
}

/// What a stream is connected to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    File,
    Pipe,
    String,
    Queue,
    Null,
}

pub(super) enum Device {
    Null,
    /// The buffer is all there is, and it is read and written at one position.
    Memory,
    Queue,
    PipeIn(Lines<Box<dyn BufRead>>),
    PipeOut(Box<dyn Write>),
    TextIn(Lines<BufReader<File>>),
    /// Also written to, in update mode.
    BytesIn(BufReader<File>),
    FileOut(BufWriter<File>),
    /// A text file in update mode: held in the buffer, and saved over the bytes that it had.
    Draft {
        file: File,
        original: Original,
        has_changed: bool,
    },
}

pub struct Stream {
    /// A file's path as it was given.
    pub name: String,
    pub kind: Kind,
    pub mode: Mode,
    pub is_binary: bool,
    pub eof_action: EofAction,
    /// Whether the last read reported the end.
    pub is_past_end: bool,
    pub flushes_lines: bool,
    pub ends_lines_with_crlf: bool,
    /// A list of the options of `write_term/3`, for the predicates that write terms without saying how.
    pub output_options: Option<Stored>,
    /// The number of the line being read or written, from 1.
    pub line: usize,
    pub(super) column: usize,
    has_warned: bool,
    pub(super) device: Device,
    pub(super) buffer: Buffer,
}

impl Stream {
    pub(super) fn new(name: &str, kind: Kind, mode: Mode, device: Device) -> Stream {
        let has_end = matches!(kind, Kind::File | Kind::String);
        Stream {
            name: name.to_owned(),
            kind,
            mode,
            is_binary: false,
            eof_action: if has_end { EofAction::Error } else { EofAction::Reset },
            is_past_end: false,
            flushes_lines: false,
            ends_lines_with_crlf: false,
            output_options: None,
            line: 1,
            column: 0,
            has_warned: false,
            device,
            buffer: Buffer::default(),
        }
    }

    pub fn null() -> Stream {
        Stream::new("null", Kind::Null, Mode::Update, Device::Null)
    }

    /// Writing goes over `text`, unless the mode is `append`.
    pub fn string(text: &str, mode: Mode) -> Stream {
        let mut stream = Stream::new("string", Kind::String, mode, Device::Memory);
        stream.buffer.append(text);
        if mode == Mode::Append {
            stream.buffer.advance(text.len());
        }
        stream
    }

    pub fn queue(text: &str, mode: Mode) -> Stream {
        Stream { buffer: Buffer::new(text.to_owned()), ..Stream::new("queue", Kind::Queue, mode, Device::Queue) }
    }

    pub fn file(path: &Path, mode: Mode, is_binary: bool) -> io::Result<Stream> {
        if mode == Mode::Append && !is_binary && encoding::cannot_end_in_utf8(path) {
            let mut draft = Stream::file(path, Mode::Update, false)?;
            return draft.seek(None).map(|_| Stream { mode, ..draft });
        }
        let mut file = match mode {
            Mode::Read => encoding::open(path)?,
            Mode::Write => File::create(path)?,
            Mode::Append => OpenOptions::new().append(true).create(true).open(path)?,
            Mode::Update => OpenOptions::new().read(true).write(true).create(true).truncate(false).open(path)?,
        };
        let is_regular = file.metadata()?.is_file();
        if mode == Mode::Append && is_regular {
            file.seek(SeekFrom::End(0))?;
        }
        let mut buffer = Buffer::default();
        let device = match mode {
            Mode::Write | Mode::Append => Device::FileOut(BufWriter::with_capacity(CHUNK_BYTES, file)),
            _ if is_binary => Device::BytesIn(BufReader::new(file)),
            Mode::Read => {
                let mut reader = BufReader::with_capacity(CHUNK_BYTES, file);
                if is_regular {
                    encoding::refuse_binary(reader.fill_buf()?)?;
                }
                Device::TextIn(Lines::new(reader, false))
            }
            Mode::Update => {
                let original = Original::read(&file)?;
                buffer = Buffer::new(original.text.clone());
                Device::Draft { file, original, has_changed: false }
            }
        };
        let kind = if is_regular { Kind::File } else { Kind::Pipe };
        Ok(Stream { is_binary, buffer, ..Stream::new(&path.to_string_lossy(), kind, mode, device) })
    }

    pub fn is_input(&self) -> bool {
        matches!(self.mode, Mode::Read | Mode::Update)
    }

    pub fn is_output(&self) -> bool {
        self.mode != Mode::Read
    }

    pub fn can_reposition(&self) -> bool {
        matches!(self.kind, Kind::File | Kind::String | Kind::Null)
    }

    /// All that a string stream holds, or what is left in a queue.
    pub fn contents(&self) -> Option<&str> {
        match self.kind {
            Kind::String => Some(self.buffer.text()),
            Kind::Queue => Some(self.buffer.unread()),
            _ => None,
        }
    }

    pub(super) fn write(&mut self, text: &str, most_bytes: usize) -> io::Result<()> {
        if self.buffer.text().len() + text.len() > most_bytes {
            return Err(ErrorKind::OutOfMemory.into());
        }
        self.column = column_after(self.column, text);
        if !text.contains('\n') {
            return self.put(text);
        }
        self.line += count_lines(text);
        if self.ends_lines_with_crlf { self.put(&text.replace('\n', "\r\n")) } else { self.put(text) }?;
        if self.flushes_lines { self.flush() } else { Ok(()) }
    }

    fn put(&mut self, text: &str) -> io::Result<()> {
        match &mut self.device {
            Device::Memory => self.buffer.overwrite(text),
            Device::Queue => self.buffer.append(text),
            Device::Draft { original, has_changed, .. } => {
                original.encode(text)?;
                *has_changed = true;
                self.buffer.overwrite(text);
            }
            _ => return self.put_bytes(text.as_bytes()),
        }
        Ok(())
    }

    /// A stream in memory holds characters, and so keeps a byte as the character with that code.
    pub(super) fn write_byte(&mut self, byte: u8, most_bytes: usize) -> io::Result<()> {
        match self.device {
            Device::PipeOut(_) | Device::FileOut(_) | Device::BytesIn(_) => self.put_bytes(&[byte]),
            _ => self.write(char::from(byte).encode_utf8(&mut [0; 2]), most_bytes),
        }
    }

    fn put_bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        match &mut self.device {
            Device::PipeOut(sink) => sink.write_all(bytes),
            Device::FileOut(sink) => sink.write_all(bytes),
            Device::BytesIn(reader) => {
                // Drops what has been read ahead.
                let position = reader.stream_position()?;
                reader.seek(SeekFrom::Start(position))?;
                reader.get_mut().write_all(bytes)
            }
            _ => Ok(()),
        }
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        match &mut self.device {
            Device::PipeOut(sink) => sink.flush(),
            Device::FileOut(sink) => sink.flush(),
            Device::Draft { file, original, has_changed: has_changed @ true } => {
                let bytes = original.overwritten(self.buffer.text())?;
                file.rewind()?;
                file.write_all(&bytes)?;
                file.set_len(bytes.len() as u64).map(|()| *has_changed = false)
            }
            _ => Ok(()),
        }
    }

    /// The warning, once, if the encoding of what has been read is a guess.
    pub(super) fn take_doubt(&mut self) -> Option<Diagnostic> {
        let format: Format = match &self.device {
            Device::PipeIn(lines) => lines.decoder.format(),
            Device::TextIn(lines) => lines.decoder.format(),
            Device::Draft { original, .. } => original.format,
            _ => return None,
        };
        format.warning(&self.name).filter(|_| !std::mem::replace(&mut self.has_warned, true))
    }

    pub(super) fn fill(&mut self, most_bytes: usize) -> io::Result<bool> {
        match &mut self.device {
            Device::PipeIn(lines) => lines.fill(&mut self.buffer, most_bytes),
            Device::TextIn(lines) => lines.fill(&mut self.buffer, most_bytes),
            _ => Ok(false),
        }
    }

    /// In bytes: of the file if it is binary or being written, and else of its text as UTF-8.
    pub(super) fn position(&mut self) -> io::Result<u64> {
        match &mut self.device {
            Device::BytesIn(reader) if self.kind == Kind::File => reader.stream_position(),
            Device::FileOut(sink) if self.kind == Kind::File => {
                Ok(sink.get_ref().stream_position()? + sink.buffer().len() as u64)
            }
            _ => Ok(self.buffer.position()),
        }
    }

    /// To the end if there is no position. False if there is no such place.
    pub(super) fn seek(&mut self, position: Option<u64>) -> io::Result<bool> {
        self.is_past_end = false;
        if position == Some(0) {
            (self.line, self.column) = (1, 0);
        }
        let target = position.map_or(SeekFrom::End(0), SeekFrom::Start);
        match &mut self.device {
            Device::Null => return Ok(true),
            Device::BytesIn(reader) => return reader.seek(target).map(|_| true),
            Device::FileOut(sink) => return sink.seek(target).map(|_| true),
            Device::TextIn(_) if position.is_some_and(|position| self.buffer.seek(position)) => return Ok(true),
            // Only decoding tells where a position is in the file, so from now on all of it stays in memory.
            Device::TextIn(Lines { source, .. }) => {
                source.rewind()?;
                let former = self.buffer.position();
                self.buffer = Buffer::new(encoding::decode_all(source)?.0);
                self.buffer.seek(former);
                self.device = Device::Memory;
            }
            _ => {}
        }
        Ok(self.buffer.seek(position.unwrap_or(self.buffer.end())))
    }
}

pub(super) fn count_lines(text: &str) -> usize {
    text.bytes().filter(|&byte| byte == b'\n').count()
}

/// A tab goes on to the next multiple of eight.
pub fn column_after(column: usize, text: &str) -> usize {
    let newline = text.bytes().rposition(|byte| byte == b'\n');
    let (start, line) = newline.map_or((column, text), |newline| (0, &text[newline + 1..]));
    line.chars().fold(start, |column, letter| if letter == '\t' { column | 7 } else { column } + 1)
}
