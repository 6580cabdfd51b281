//! The characters of a string. Cloning it, hashing it and finding its nth character take constant time.

use std::cell::OnceCell;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;
use std::rc::Rc;

use arrayvec::ArrayString;
use rustc_hash::FxBuildHasher;

/// Up to this many bytes, a text needs no allocation.
const TINY: usize = 24;
/// Up to this many bytes, looking through a text again is as quick as remembering what was found.
const SHORT: usize = 64;
/// The characters from one milestone to the next.
const STRIDE: usize = 16;

#[derive(Clone, Debug)]
pub struct Text(Form);

#[derive(Clone, Debug)]
#[repr(u32)]
enum Form {
    Tiny(ArrayString<TINY>),
    Short(Rc<str>),
    Long(Rc<Long>),
}

#[derive(Debug)]
struct Long {
    text: Box<str>,
    length: usize,
    hash: OnceCell<u64>,
    milestones: OnceCell<Box<[usize]>>,
}

impl Text {
    #[inline]
    pub fn char_count(&self) -> usize {
        match &self.0 {
            Form::Long(long) => long.length,
            _ if self.is_ascii() => self.len(),
            _ => self.chars().count(),
        }
    }

    /// Where the character at `index` starts; the length in bytes for the index just past the end.
    pub fn byte_offset(&self, index: usize) -> Option<usize> {
        let length = self.char_count();
        if length == self.len() || index >= length {
            return (index <= length).then(|| self.len() - (length - index));
        }
        let (start, rest) = self.milestones().get(index / STRIDE).map_or((0, index), |&at| (at, index % STRIDE));
        self[start..].char_indices().nth(rest).map(|(offset, _)| start + offset)
    }

    /// How many characters precede the one that starts at `offset`.
    pub fn chars_before(&self, offset: usize) -> usize {
        if self.char_count() == self.len() {
            return offset;
        }
        let milestones = self.milestones();
        let passed = milestones.partition_point(|&at| at <= offset).saturating_sub(1);
        passed * STRIDE + self[milestones.get(passed).copied().unwrap_or(0)..offset].chars().count()
    }

    /// Where every [`STRIDE`]th character of a long text starts.
    fn milestones(&self) -> &[usize] {
        let Form::Long(long) = &self.0 else { return &[] };
        long.milestones.get_or_init(|| long.text.char_indices().map(|(offset, _)| offset).step_by(STRIDE).collect())
    }

    pub fn share_of_bytes(&self) -> usize {
        match &self.0 {
            Form::Tiny(_) => 0,
            Form::Short(text) => (32 + text.len()) / Rc::strong_count(text),
            Form::Long(long) => (32 + size_of::<Long>() + long.text.len()) / Rc::strong_count(long),
        }
    }
}

impl From<&str> for Text {
    #[inline]
    fn from(text: &str) -> Text {
        if let Ok(tiny) = ArrayString::from(text) {
            return Text(Form::Tiny(tiny));
        }
        if text.len() <= SHORT {
            return Text(Form::Short(text.into()));
        }
        let (hash, milestones) = Default::default();
        Text(Form::Long(Rc::new(Long { text: text.into(), length: text.chars().count(), hash, milestones })))
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match &self.0 {
            Form::Tiny(text) => text,
            Form::Short(text) => text,
            Form::Long(long) => &long.text,
        }
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Text) -> bool {
        std::ptr::eq::<str>(&**self, &**other) || **self == **other
    }
}

impl Eq for Text {}

impl Hash for Text {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Form::Tiny(_) | Form::Short(_) => str::hash(self, state),
            Form::Long(long) => long.hash.get_or_init(|| FxBuildHasher.hash_one(&long.text)).hash(state),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Text;

    #[test]
    fn positions_agree_with_a_scan() {
        for repeats in [0, 1, 4, 16, 50] {
            let plain = "aé→😀".repeat(repeats);
            let text = Text::from(&plain[..]);
            let offsets = plain.char_indices().map(|(offset, _)| offset).chain([plain.len()]);
            for (index, offset) in offsets.enumerate() {
                assert_eq!((text.byte_offset(index), text.chars_before(offset)), (Some(offset), index));
            }
            assert_eq!(text.byte_offset(4 * repeats + 1), None);
        }
    }
}
