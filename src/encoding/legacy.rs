//! Guesses the code page of text that is not UTF-8, and says so wherever the guess may be wrong.

use std::fmt::Display;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::WINDOWS_1252;

use crate::diagnostic::Diagnostic;

/// How much is looked at, from the line of the first byte beyond ASCII.
const SAMPLE_BYTES: usize = 64 << 10;
/// With fewer different bytes that it would read otherwise, no code page displaces a Windows-1252 that looks right.
const LEAST_EVIDENCE: usize = 4;
/// The detector readily takes these for letters: a space that does not break, `¡`, `«`, `»` and `¿`.
const WESTERN_PUNCTUATION: &[u8] = b"\xA0\xA1\xAB\xBB\xBF";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodePage {
    encoding: &'static encoding_rs::Encoding,
    is_doubtful: bool,
}

impl CodePage {
    #[cfg(test)]
    pub(super) const WESTERN: CodePage = CodePage { encoding: WINDOWS_1252, is_doubtful: false };

    pub(super) fn guess(bytes: &[u8]) -> CodePage {
        let ascii = &bytes[..encoding_rs::Encoding::ascii_valid_up_to(bytes)];
        let rest = &bytes[ascii.iter().rposition(u8::is_ascii_whitespace).unwrap_or(0)..];
        let sample = &rest[..rest.len().min(SAMPLE_BYTES)];
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(sample, false);
        let likeliest = detector.guess(None, Utf8Detection::Deny);
        let differs = |byte: &u8| read(likeliest, &[*byte]) != read(WINDOWS_1252, &[*byte]);
        let telling = (0x80..=u8::MAX).filter(|byte| !WESTERN_PUNCTUATION.contains(byte) && sample.contains(byte));
        let evidence = telling.filter(differs).count();
        let looks_wrong = has_sign_in_word(&read(WINDOWS_1252, sample));
        let encoding = if looks_wrong || evidence >= LEAST_EVIDENCE { likeliest } else { WINDOWS_1252 };
        CodePage { encoding, is_doubtful: looks_wrong || evidence > 0 }
    }

    pub(super) fn is_western(self) -> bool {
        self.encoding == WINDOWS_1252
    }

    pub(super) fn name(self) -> &'static str {
        self.encoding.name()
    }

    pub(super) fn decoder(self) -> encoding_rs::Decoder {
        self.encoding.new_decoder_without_bom_handling()
    }

    pub(super) fn encode(self, text: &str) -> Option<Vec<u8>> {
        let (bytes, _, has_lost_some) = self.encoding.encode(text);
        (!has_lost_some).then(|| bytes.into_owned())
    }

    /// How many bytes the first character has.
    pub(super) fn width(self, bytes: &[u8]) -> usize {
        let is_whole = |start| self.encoding.decode_without_bom_handling_and_without_replacement(start).is_some();
        (1..=4).find(|&width| bytes.get(..width).is_some_and(is_whole)).unwrap_or(1)
    }

    pub(super) fn warning(self, name: &dyn Display) -> Option<Diagnostic> {
        let title = format!("{name} is not UTF-8, and is read as {}, which is a guess", self.name());
        self.is_doubtful.then(|| Diagnostic::warning(title).help("save it as UTF-8"))
    }
}

fn read(encoding: &'static encoding_rs::Encoding, bytes: &[u8]) -> String {
    encoding.decode_without_bom_handling(bytes).0.into_owned()
}

/// As in `by³o`, or in `cafŽ` and `caf‚` from the Macintosh and from DOS, whose code pages the detector does not know.
fn has_sign_in_word(text: &str) -> bool {
    let is_out_of_place =
        |letter: char| !letter.is_ascii() && !letter.is_lowercase() && !"’´·–—…”»°×\u{A0}\u{AD}".contains(letter);
    let follows_letter = |(before, letter): (char, char)| before.is_lowercase() && is_out_of_place(letter);
    text.chars()
        .zip(text.chars().skip(1))
        .zip(text.chars().skip(2))
        .any(|(pair, after)| follows_letter(pair) && (after.is_lowercase() || pair.1.is_uppercase() || pair.1 == '‚'))
}
