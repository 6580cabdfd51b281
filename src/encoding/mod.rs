//! The one decoder for every file that is read: source, transcripts, Gazprea, JSON and text streams.
//!
//! Whatever the encoding and the line ends, the text comes out as the clean UTF-8 file would give it.

mod legacy;
mod original;

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use self::legacy::CodePage;
pub use self::original::Original;
use crate::diagnostic::Diagnostic;

/// How much of a file's start decides whether it is text.
const SAMPLE_BYTES: usize = 8 << 10;
const LARGEST_FILE: u64 = 1 << 30;
const BYTE_ORDER_MARK: &str = "\u{FEFF}";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
    Utf8WithMark,
    Utf16LittleEndian,
    Utf16BigEndian,
    Legacy(CodePage),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnd {
    Lf,
    CrLf,
    Cr,
}

/// How a file was saved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Format {
    pub encoding: Encoding,
    /// That of its first line, if that has one.
    pub line_end: Option<LineEnd>,
}

impl Format {
    /// The bytes of `text` in this format. What a code page cannot hold is saved as UTF-8 instead.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let is_marked = !matches!(self.encoding, Encoding::Utf8 | Encoding::Legacy(_));
        let text = [if is_marked { BYTE_ORDER_MARK } else { "" }, text].concat();
        self.encode_part(&text).unwrap_or_else(|| self.with_line_ends(&text).into_bytes())
    }

    /// Without a byte-order mark; `None` if the encoding lacks one of the characters.
    fn encode_part(self, text: &str) -> Option<Vec<u8>> {
        let text = self.with_line_ends(text);
        match self.encoding {
            Encoding::Utf8 | Encoding::Utf8WithMark => Some(text.into_bytes()),
            Encoding::Utf16LittleEndian => Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            Encoding::Utf16BigEndian => Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            Encoding::Legacy(page) => page.encode(&text),
        }
    }

    fn with_line_ends(self, text: &str) -> String {
        match self.line_end {
            Some(LineEnd::CrLf) => text.replace('\n', "\r\n"),
            Some(LineEnd::Cr) => text.replace('\n', "\r"),
            Some(LineEnd::Lf) | None => text.to_owned(),
        }
    }

    /// What to tell the user if the encoding of the text called `name` is no more than a guess.
    pub fn warning(self, name: impl std::fmt::Display) -> Option<Diagnostic> {
        if let Encoding::Legacy(page) = self.encoding { page.warning(&name) } else { None }
    }
}

/// The file's text, with `\n` for every line end. The error names the cause, but not the path.
pub fn read_text(path: &Path) -> io::Result<String> {
    read_with_format(path).map(|(text, _)| text)
}

/// The same, and how to save it back as it was.
pub fn read_with_format(path: &Path) -> io::Result<(String, Format)> {
    decode_all(open(path)?)
}

/// Opens anything but a folder for reading.
pub fn open(path: &Path) -> io::Result<File> {
    if path.is_dir() {
        return Err(io::Error::new(ErrorKind::IsADirectory, "it is a folder, not a file"));
    }
    File::open(path).map_err(|error| io::Error::new(error.kind(), cause(&error)))
}

/// The system's words for an error, without its number.
pub fn cause(error: &io::Error) -> String {
    let words = error.to_string();
    words.split(" (os error").next().unwrap_or_default().to_owned()
}

pub fn decode_all(source: impl Read) -> io::Result<(String, Format)> {
    read_all(source).map(|bytes| decode(&bytes))
}

fn read_all(mut source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.by_ref().take(SAMPLE_BYTES as u64).read_to_end(&mut bytes)?;
    refuse_binary(&bytes)?;
    if bytes.len() == SAMPLE_BYTES && source.take(LARGEST_FILE).read_to_end(&mut bytes)? as u64 == LARGEST_FILE {
        return Err(io::Error::new(ErrorKind::FileTooLarge, "it is larger than 1 GiB"));
    }
    Ok(bytes)
}

/// In one piece, so that all of it has the one format.
fn decode(bytes: &[u8]) -> (String, Format) {
    let (mut decoder, mut text) = (Decoder { undecided: bytes.to_vec(), ..Decoder::default() }, String::new());
    decoder.finish(&mut text);
    (text, decoder.format)
}

/// Whether UTF-8 at its end would be misread, as it is in UTF-16 and in any code page but Windows-1252.
pub fn cannot_end_in_utf8(path: &Path) -> bool {
    let mut start = Vec::new();
    let mut read_start = || File::open(path)?.take(SAMPLE_BYTES as u64).read_to_end(&mut start);
    let mut decoder = Decoder::default();
    if path.is_file() && read_start().is_ok() && refuse_binary(&start).is_ok() {
        decoder.decode(&start, &mut String::new());
    }
    decoder.settled.is_some_and(|settled| settled.encoding() != UTF_8)
}

fn has_utf16_mark(start: &[u8]) -> bool {
    encoding_rs::Encoding::for_bom(start).is_some_and(|(encoding, _)| encoding != UTF_8)
}

/// Judges a file by its first bytes. Text may hold a stray control character, but not many.
pub fn refuse_binary(start: &[u8]) -> io::Result<()> {
    let sample = &start[..start.len().min(SAMPLE_BYTES)];
    let controls = sample.iter().filter(|byte| matches!(byte, 0..=6 | 14..=25 | 28..=31)).count();
    if has_utf16_mark(sample) || controls <= 1 + sample.len() / 32 {
        return Ok(());
    }
    let is_half_zero = |side: usize| sample.chunks_exact(2).all(|pair| pair[side] == 0 && pair[1 - side] != 0);
    let cause = if is_half_zero(0) || is_half_zero(1) {
        "it looks like UTF-16 without a byte-order mark; save it as UTF-8"
    } else {
        "it holds binary data, not text"
    };
    Err(io::Error::new(ErrorKind::InvalidData, cause))
}

/// Decodes bytes that come in pieces, which may be cut anywhere.
#[derive(Default)]
pub struct Decoder {
    format: Format,
    has_started: bool,
    /// Once a byte-order mark or the text itself has told the encoding.
    settled: Option<encoding_rs::Decoder>,
    /// The start of a mark or of a character, which the next piece may complete.
    undecided: Vec<u8>,
    follows_return: bool,
    has_ended_a_line: bool,
}

impl Decoder {
    /// As far as the bytes so far tell.
    pub fn format(&self) -> Format {
        self.format
    }

    pub fn decode(&mut self, piece: &[u8], text: &mut String) {
        self.undecided.extend_from_slice(piece);
        if self.has_started || !matches!(self.undecided[..], [] | [0xEF | 0xFE | 0xFF] | [0xEF, 0xBB]) {
            self.convert(false, text);
        }
    }

    /// At the end of the bytes. More may be decoded afterwards, as when a file grows.
    pub fn finish(&mut self, text: &mut String) {
        if !self.undecided.is_empty() {
            self.convert(true, text);
        }
    }

    fn convert(&mut self, is_last: bool, text: &mut String) {
        let mut bytes = std::mem::take(&mut self.undecided);
        if !std::mem::replace(&mut self.has_started, true) {
            self.recognise_mark(&bytes);
        }
        if self.settled.is_none() {
            let cut_off = bytes.utf8_chunks().last().filter(|_| !is_last).map_or(0, |chunk| chunk.invalid().len());
            let whole = bytes.len() - cut_off;
            if let Some(decoded) = self.decode_unsettled(&bytes[..whole]) {
                self.append(&decoded, text);
                self.undecided = bytes.split_off(whole);
                return;
            }
        }
        if let Some(settled) = &mut self.settled {
            let mut decoded = String::with_capacity(settled.max_utf8_buffer_length(bytes.len()).unwrap_or_default());
            let _ = settled.decode_to_string(&bytes, &mut decoded, false);
            self.append(&decoded, text);
        }
    }

    fn recognise_mark(&mut self, bytes: &[u8]) {
        let Some((encoding, _)) = encoding_rs::Encoding::for_bom(bytes) else { return };
        self.settled = Some(encoding.new_decoder_with_bom_removal());
        self.format.encoding = match encoding {
            _ if encoding == UTF_16LE => Encoding::Utf16LittleEndian,
            _ if encoding == UTF_16BE => Encoding::Utf16BigEndian,
            _ => Encoding::Utf8WithMark,
        };
    }

    /// UTF-8, Windows-1252, or the one with stray bytes of the other. `None` if it settles on another code page.
    fn decode_unsettled<'bytes>(&mut self, bytes: &'bytes [u8]) -> Option<Cow<'bytes, str>> {
        if let Ok(decoded) = str::from_utf8(bytes) {
            return Some(decoded.into());
        }
        let western = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
        let mixed = || {
            bytes
                .utf8_chunks()
                .flat_map(|chunk| [chunk.valid().into(), western(chunk.invalid())])
                .collect::<String>()
                .into()
        };
        let strays: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
        let sound = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|letter| !letter.is_ascii());
        let sound = sound.count();
        if sound >= strays {
            return Some(mixed());
        }
        let page = CodePage::guess(bytes);
        if page.is_western() && sound * 4 >= strays {
            return Some(mixed());
        }
        self.format.encoding = Encoding::Legacy(page);
        self.settled = (!page.is_western()).then(|| page.decoder());
        page.is_western().then(|| western(bytes))
    }

    fn append(&mut self, decoded: &str, text: &mut String) {
        for part in decoded.split_inclusive(['\r', '\n']) {
            if std::mem::replace(&mut self.follows_return, part.ends_with('\r')) && part == "\n" {
                if !std::mem::replace(&mut self.has_ended_a_line, true) {
                    self.format.line_end = Some(LineEnd::CrLf);
                }
                continue;
            }
            self.has_ended_a_line = self.format.line_end.is_some();
            let line = part.strip_suffix(['\r', '\n']);
            text.push_str(line.unwrap_or(part));
            if line.is_some() {
                text.push('\n');
                self.format.line_end.get_or_insert(if self.follows_return { LineEnd::Cr } else { LineEnd::Lf });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{CodePage, Decoder, Encoding, Format, LineEnd, decode_all};

    const TEXT: &str = "café(“crème”).\n\nprice(€).\n";

    fn formats() -> impl Iterator<Item = Format> {
        use Encoding::{Utf8, Utf8WithMark, Utf16BigEndian, Utf16LittleEndian};
        let western = Encoding::Legacy(CodePage::WESTERN);
        [Utf8, Utf8WithMark, Utf16LittleEndian, Utf16BigEndian, western].into_iter().flat_map(|encoding| {
            [LineEnd::Lf, LineEnd::CrLf, LineEnd::Cr].map(|line_end| Format { encoding, line_end: Some(line_end) })
        })
    }

    #[test]
    fn every_format_is_recognised_and_can_be_written_back() {
        for format in formats() {
            assert_eq!(decode_all(&format.encode(TEXT)[..]).unwrap(), (TEXT.to_owned(), format));
        }
    }

    #[test]
    fn the_size_of_the_pieces_does_not_matter() {
        for (format, size) in formats().flat_map(|format| (1..5).map(move |size| (format, size))) {
            let (mut decoder, mut text) = (Decoder::default(), String::new());
            format.encode(TEXT).chunks(size).for_each(|piece| decoder.decode(piece, &mut text));
            decoder.finish(&mut text);
            assert_eq!((&text[..], decoder.format), (TEXT, format), "in pieces of {size}");
        }
    }
}
