//! The one decoder for every file that is read: source, transcripts, Gazprea, JSON and text streams.
//!
//! Whatever the encoding and the line ends, the text comes out as the clean UTF-8 file would give it.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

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
    Windows1252,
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
    /// The bytes of `text` in this format. What Windows-1252 cannot hold is saved as UTF-8 instead.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let text = match self.line_end {
            Some(LineEnd::CrLf) => text.replace('\n', "\r\n"),
            Some(LineEnd::Cr) => text.replace('\n', "\r"),
            Some(LineEnd::Lf) | None => text.to_owned(),
        };
        let units = BYTE_ORDER_MARK.encode_utf16().chain(text.encode_utf16());
        match self.encoding {
            Encoding::Utf8 => text.into_bytes(),
            Encoding::Utf8WithMark => [BYTE_ORDER_MARK, &text].concat().into_bytes(),
            Encoding::Utf16LittleEndian => units.flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16BigEndian => units.flat_map(u16::to_be_bytes).collect(),
            Encoding::Windows1252 => match WINDOWS_1252.encode(&text) {
                (bytes, _, false) => bytes.into_owned(),
                _ => text.into_bytes(),
            },
        }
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

pub fn decode_all(mut source: impl Read) -> io::Result<(String, Format)> {
    let mut bytes = Vec::new();
    source.by_ref().take(SAMPLE_BYTES as u64).read_to_end(&mut bytes)?;
    refuse_binary(&bytes)?;
    if bytes.len() == SAMPLE_BYTES && source.take(LARGEST_FILE).read_to_end(&mut bytes)? as u64 == LARGEST_FILE {
        return Err(io::Error::new(ErrorKind::FileTooLarge, "it is larger than 1 GiB"));
    }
    let (mut decoder, mut text) = (Decoder::default(), String::new());
    decoder.decode(&bytes, &mut text);
    decoder.finish(&mut text);
    Ok((text, decoder.format))
}

pub fn is_utf16_file(path: &Path) -> bool {
    let mut start = [0; 2];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && has_utf16_mark(&start)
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
    /// For text that began with a byte-order mark.
    marked: Option<encoding_rs::Decoder>,
    /// The start of a mark or of a character, which the next piece may complete.
    undecided: Vec<u8>,
    follows_return: bool,
    has_ended_a_line: bool,
}

impl Decoder {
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
        if let Some(marked) = &mut self.marked {
            let mut decoded = String::with_capacity(marked.max_utf8_buffer_length(bytes.len()).unwrap_or_default());
            let _ = marked.decode_to_string(&bytes, &mut decoded, false);
            return self.append(&decoded, text);
        }
        if !is_last {
            let cut_off = bytes.utf8_chunks().last().map_or(0, |chunk| chunk.invalid().len());
            self.undecided = bytes.split_off(bytes.len() - cut_off);
        }
        match str::from_utf8(&bytes) {
            Ok(decoded) => self.append(decoded, text),
            Err(_) => {
                let decoded = self.repair(&bytes);
                self.append(&decoded, text);
            }
        }
    }

    fn recognise_mark(&mut self, bytes: &[u8]) {
        let Some((encoding, _)) = encoding_rs::Encoding::for_bom(bytes) else { return };
        self.marked = Some(encoding.new_decoder_with_bom_removal());
        self.format.encoding = match encoding {
            _ if encoding == UTF_16LE => Encoding::Utf16LittleEndian,
            _ if encoding == UTF_16BE => Encoding::Utf16BigEndian,
            _ => Encoding::Utf8WithMark,
        };
    }

    /// What is not UTF-8 is Windows-1252: all of it, or only the stray bytes if a fair part of it is UTF-8.
    fn repair(&mut self, bytes: &[u8]) -> String {
        let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
        let strays: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
        let sound = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|letter| !letter.is_ascii());
        if sound.count() * 4 >= strays {
            return bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())]).collect();
        }
        self.format.encoding = Encoding::Windows1252;
        legacy(bytes).into_owned()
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
    use super::{Decoder, Encoding, Format, LineEnd, decode_all};

    const TEXT: &str = "café(“crème”).\n\nprice(€).\n";

    fn formats() -> impl Iterator<Item = Format> {
        use Encoding::{Utf8, Utf8WithMark, Utf16BigEndian, Utf16LittleEndian, Windows1252};
        [Utf8, Utf8WithMark, Utf16LittleEndian, Utf16BigEndian, Windows1252].into_iter().flat_map(|encoding| {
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
