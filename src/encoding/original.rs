//! A file's bytes as they were read, so that saving changed text rewrites only the characters that differ.
//!
//! Decoding loses mixed line ends, stray bytes and faulty sequences; encoding the whole text anew would lose them too.

use std::io::{self, ErrorKind, Read};
use std::ops::Range;

use super::{Encoding, Format, decode, read_all};

pub struct Original {
    bytes: Vec<u8>,
    pub text: String,
    pub format: Format,
}

impl Original {
    pub fn read(source: impl Read) -> io::Result<Original> {
        let bytes = read_all(source)?;
        let (text, format) = decode(&bytes);
        Ok(Original { bytes, text, format })
    }

    /// The bytes for a piece of new text. It is an error if the file's encoding lacks one of the characters.
    pub fn encode(&self, text: &str) -> io::Result<Vec<u8>> {
        self.format.encode_part(text).ok_or_else(|| {
            let is_lacking = |letter: &char| self.format.encode_part(&letter.to_string()).is_none();
            let letter = text.chars().find(is_lacking).unwrap_or_default();
            let name = if let Encoding::Legacy(page) = self.format.encoding { page.name() } else { "its encoding" };
            io::Error::new(ErrorKind::InvalidInput, format!("the file is in {name}, which has no `{letter}`"))
        })
    }

    /// The bytes for this text after some characters have been written over, and others added at its end.
    pub fn overwritten(&self, text: &str) -> io::Result<Vec<u8>> {
        let mut bytes = self.format.encode("");
        let (mut rest, mut letters) = (self.bytes.get(bytes.len()..).unwrap_or_default(), text.chars());
        for (old, new) in self.text.chars().zip(letters.by_ref()) {
            let (spelling, after) = rest.split_at(self.width(old, rest).min(rest.len()));
            if new == old {
                bytes.extend_from_slice(spelling);
            } else {
                bytes.extend(self.encode(new.encode_utf8(&mut [0; 4]))?);
            }
            rest = after;
        }
        Ok([&bytes, &self.encode(letters.as_str())?, rest].concat())
    }

    /// The bytes for this text after some ranges of it, which must be in order, have been given new text.
    pub fn edited(&self, edits: &[(Range<usize>, String)]) -> io::Result<Vec<u8>> {
        let mut bytes = self.format.encode("");
        let (mut rest, mut letters) =
            (self.bytes.get(bytes.len()..).unwrap_or_default(), self.text.char_indices().peekable());
        for (range, text) in edits {
            while let Some((offset, letter)) = letters.next_if(|&(offset, _)| offset < range.end) {
                let spelling;
                (spelling, rest) = rest.split_at(self.width(letter, rest).min(rest.len()));
                bytes.extend_from_slice(if offset < range.start { spelling } else { &[] });
            }
            bytes.extend(self.encode(text)?);
        }
        Ok([&bytes, rest].concat())
    }

    /// How many bytes at the start of `rest` were decoded as `letter`.
    fn width(&self, letter: char, rest: &[u8]) -> usize {
        let is_pair = |line_end: &[u8]| letter == '\n' && rest.starts_with(line_end);
        let is_utf8 = || rest.starts_with(letter.encode_utf8(&mut [0; 4]).as_bytes());
        match self.format.encoding {
            Encoding::Utf16LittleEndian if is_pair(b"\r\0\n\0") => 4,
            Encoding::Utf16BigEndian if is_pair(b"\0\r\0\n") => 4,
            Encoding::Utf16LittleEndian | Encoding::Utf16BigEndian => 2 * letter.len_utf16(),
            _ if is_pair(b"\r\n") => 2,
            _ if letter.is_ascii() => 1,
            Encoding::Legacy(page) => page.width(rest),
            _ if is_utf8() => letter.len_utf8(),
            Encoding::Utf8 => 1,
            Encoding::Utf8WithMark => {
                rest[..rest.len().min(4)].utf8_chunks().next().map_or(1, |chunk| chunk.invalid().len())
            }
        }
    }
}
