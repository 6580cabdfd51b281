//! Constants too large for a cell, and the table that holds them.

use std::any::Any;
use std::hash::{Hash, Hasher};
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use dashu_base::BitTest;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::{Keys, Tag, Term, Text};

/// An object outside the heap, such as a stream or a store. It lives while a term refers to it.
#[derive(Clone)]
pub struct Handle(Rc<HandleParts<dyn Any>>);

struct HandleParts<T: ?Sized> {
    kind: &'static str,
    id: u64,
    object: T,
}

impl Handle {
    pub fn new<T: Any>(kind: &'static str, object: T) -> Handle {
        static NEXT_ID: AtomicU64 = AtomicU64::new(1);
        Handle::with_id(kind, NEXT_ID.fetch_add(1, Ordering::Relaxed), object)
    }

    /// Handles of the same kind and id are equal as terms.
    pub fn with_id<T: Any>(kind: &'static str, id: u64, object: T) -> Handle {
        Handle(Rc::new(HandleParts { kind, id, object }))
    }

    pub fn kind(&self) -> &'static str {
        self.0.kind
    }

    pub fn id(&self) -> u64 {
        self.0.id
    }

    pub fn object<T: Any>(&self) -> Option<&T> {
        self.0.object.downcast_ref()
    }
}

impl PartialEq for Handle {
    fn eq(&self, other: &Handle) -> bool {
        (self.kind(), self.id()) == (other.kind(), other.id())
    }
}

impl Eq for Handle {}

impl Hash for Handle {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id().hash(state);
    }
}

#[derive(Clone, PartialEq, Eq)]
pub enum Boxed {
    FloatBits(u64),
    Big(Rc<IBig>),
    Rational(Rc<RBig>),
    String(Text),
    Handle(Handle),
    Keys(Keys),
}

impl Boxed {
    /// What it takes in memory, with its entry in the table. A shared value counts for its share.
    pub fn bytes(&self) -> usize {
        let outside = match self {
            Boxed::FloatBits(_) => 0,
            Boxed::Big(value) => (48 + value.bit_len() / 8) / Rc::strong_count(value),
            Boxed::Rational(value) => 64 + (value.numerator().bit_len() + value.denominator().bit_len()) / 8,
            Boxed::String(text) => text.share_of_bytes(),
            Boxed::Handle(_) => 128,
            Boxed::Keys(keys) => keys.share_of_bytes(),
        };
        size_of::<Entry>() + outside
    }
}

/// Every call that is indexed on a box hashes it, so that takes constant time.
impl Hash for Boxed {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut hash_ends = |integer: &IBig| {
            let (_, words) = integer.as_sign_words();
            (words.len(), words.first(), words.get(words.len() / 2), words.last_chunk::<2>()).hash(state);
        };
        match self {
            Boxed::Big(value) => hash_ends(value),
            Boxed::Rational(value) => {
                [value.numerator(), value.denominator().as_ibig()].into_iter().for_each(hash_ends)
            }
            Boxed::FloatBits(bits) => bits.hash(state),
            Boxed::String(text) => text.hash(state),
            Boxed::Handle(handle) => handle.hash(state),
            Boxed::Keys(keys) => keys.hash(state),
        }
    }
}

struct Entry {
    value: Boxed,
    born: u64,
    reached: bool,
}

/// Backtracking leaves boxes alone; the collector sweeps those that no clause has pinned.
#[derive(Default)]
pub(super) struct Boxes {
    entries: Vec<Entry>,
    unpinned: Vec<u32>,
    free: Vec<u32>,
    /// Of the unpinned boxes: exact after a sweep, and growing until the next.
    pub(super) bytes: usize,
}

impl Boxes {
    #[inline]
    pub(super) fn get(&self, term: Term) -> &Boxed {
        &self.entries[term.address()].value
    }

    #[cold]
    #[inline(never)]
    pub(super) fn are_equal(&self, left: Term, right: Term) -> bool {
        self.get(left) == self.get(right)
    }

    #[inline(always)]
    pub(super) fn add_pinned(&mut self, value: Boxed, born: u64) -> Term {
        let entry = Entry { value, born, reached: false };
        let index = match self.free.pop() {
            Some(index) => {
                self.entries[index as usize] = entry;
                index as usize
            }
            None => {
                self.entries.push(entry);
                self.entries.len() - 1
            }
        };
        Term::pack(Tag::Boxed, 0, index)
    }

    /// Leaves the box to the collector, and returns its size in bytes.
    pub(super) fn unpin(&mut self, term: Term) -> usize {
        let bytes = self.get(term).bytes();
        self.unpinned.push(term.address() as u32);
        self.bytes += bytes;
        bytes
    }

    pub(super) fn mark(&mut self, term: Term) {
        self.entries[term.address()].reached = true;
    }

    /// Frees the newest unpinned boxes, back to the first that was born before `time`.
    pub(super) fn drop_newest(&mut self, time: u64) {
        while let Some(index) = self.unpinned.pop_if(|&mut index| self.entries[index as usize].born >= time) {
            let value = std::mem::replace(&mut self.entries[index as usize].value, Boxed::FloatBits(0));
            self.bytes = self.bytes.saturating_sub(value.bytes());
            self.free.push(index);
        }
    }

    /// Frees the unpinned boxes born since `time` that were not marked.
    pub(super) fn sweep(&mut self, time: u64) {
        let Boxes { entries, unpinned, free, bytes } = self;
        unpinned.retain(|&index| {
            let entry = &mut entries[index as usize];
            let is_live = std::mem::take(&mut entry.reached) || entry.born < time;
            if !is_live {
                entry.value = Boxed::FloatBits(0);
                free.push(index);
            }
            is_live
        });
        *bytes = unpinned.iter().map(|&index| entries[index as usize].value.bytes()).sum();
    }
}
