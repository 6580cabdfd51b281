//! The keys of dicts, and the sorted sets of them that dicts share.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell};
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Range;
use std::rc::{Rc, Weak};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Atom, Term};

/// Up to this many keys, comparing cells in turn beats any search.
const SCANNED_KEYS: usize = 32;
/// About how many keys go into a hash table in the time of one binary search.
const KEYS_INDEXED_PER_SEARCH: usize = 8;

/// An atom or a small integer. Keys compare in standard order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key(Term);

impl Key {
    /// Of a dereferenced term.
    pub fn new(term: Term) -> Option<Key> {
        (term.as_atom().is_some() || term.as_int().is_some()).then_some(Key(term))
    }

    pub fn term(self) -> Term {
        self.0
    }
}

impl From<Atom> for Key {
    fn from(atom: Atom) -> Key {
        Key(atom.into())
    }
}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.0.as_atom() {
            Some(name) => name.fmt(formatter),
            None => self.0.as_int().unwrap_or_default().fmt(formatter),
        }
    }
}

impl Ord for Key {
    fn cmp(&self, other: &Key) -> std::cmp::Ordering {
        (self.0.as_atom(), self.0.as_int()).cmp(&(other.0.as_atom(), other.0.as_int()))
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Key) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

/// A sorted set of keys. Equal sets are one object, which goes when its last dict does.
#[derive(Clone)]
pub struct Keys(Rc<KeySet>);

struct KeySet {
    keys: Box<[Key]>,
    /// A sum over the keys, so that a set with one more or fewer need not read the others.
    hash: u64,
    searches: Cell<usize>,
    /// Made once enough searches have been done to pay for it.
    index: OnceCell<FxHashMap<Key, usize>>,
}

thread_local! {
    static KEY_SETS: RefCell<FxHashMap<u64, Weak<KeySet>>> = RefCell::default();
}

impl Keys {
    /// `keys` must be strictly ascending.
    pub fn new(keys: &[Key]) -> Keys {
        Keys::shared(keys.into(), hash_sum(keys))
    }

    /// The set that has `added` in place of the keys in a range, where they must fit the order.
    pub(super) fn spliced(&self, replaced: Range<usize>, added: &[Key]) -> Keys {
        let own = self.as_slice();
        let hash = self.0.hash.wrapping_sub(hash_sum(&own[replaced.clone()])).wrapping_add(hash_sum(added));
        Keys::shared([&own[..replaced.start], added, &own[replaced.end..]].concat().into(), hash)
    }

    fn shared(keys: Cow<[Key]>, hash: u64) -> Keys {
        let known = KEY_SETS.with_borrow(|sets| sets.get(&hash).and_then(Weak::upgrade));
        Keys(known.filter(|set| *set.keys == *keys).unwrap_or_else(|| {
            let set = Rc::new(KeySet { keys: keys.into(), hash, searches: Cell::new(0), index: OnceCell::new() });
            KEY_SETS.with_borrow_mut(|sets| sets.insert(hash, Rc::downgrade(&set)));
            set
        }))
    }

    pub fn as_slice(&self) -> &[Key] {
        &self.0.keys
    }

    #[inline]
    pub fn position(&self, key: Key) -> Option<usize> {
        let keys = self.as_slice();
        if keys.len() <= SCANNED_KEYS { keys.iter().position(|&own| own == key) } else { self.0.search(key) }
    }

    pub(super) fn share_of_bytes(&self) -> usize {
        (64 + size_of_val(self.as_slice())) / Rc::strong_count(&self.0)
    }
}

impl KeySet {
    /// A binary search compares names, so a set that is searched often gets a hash table.
    #[inline(never)]
    fn search(&self, key: Key) -> Option<usize> {
        if self.searches.get() < self.keys.len() / KEYS_INDEXED_PER_SEARCH {
            self.searches.set(self.searches.get() + 1);
            return self.keys.binary_search(&key).ok();
        }
        self.index.get_or_init(|| self.keys.iter().copied().zip(0..).collect()).get(&key).copied()
    }
}

fn hash_sum(keys: &[Key]) -> u64 {
    // Hashed twice, as one round is nearly linear, and sums of small integers would then collide.
    keys.iter().map(|key| FxBuildHasher.hash_one(FxBuildHasher.hash_one(key))).fold(0, u64::wrapping_add)
}

impl PartialEq for Keys {
    fn eq(&self, other: &Keys) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || self.0.hash == other.0.hash && self.as_slice() == other.as_slice()
    }
}

impl Eq for Keys {}

impl Hash for Keys {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash.hash(state);
    }
}

impl Drop for KeySet {
    fn drop(&mut self) {
        // The table is gone already if the thread is ending.
        let _ = KEY_SETS.try_with(|sets| sets.borrow_mut().remove(&self.hash));
    }
}
