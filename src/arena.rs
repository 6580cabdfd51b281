//! One vector cut into blocks that can be freed, so that a 32-bit index can stand for a pointer.

use std::ops::{Deref, DerefMut, Range};

use rustc_hash::FxHashMap;

/// A molecule has 29 bits for an index.
const CAPACITY: usize = 1 << 29;

pub struct Arena<T> {
    items: Vec<T>,
    /// The starts of the free blocks of each size.
    free: FxHashMap<usize, Vec<u32>>,
}

impl<T> Default for Arena<T> {
    fn default() -> Arena<T> {
        Arena { items: Vec::new(), free: FxHashMap::default() }
    }
}

impl<T: Default> Arena<T> {
    /// A block of at least `size` items, unless the arena is full.
    pub fn allocate(&mut self, size: usize) -> Option<Range<u32>> {
        // Four sizes in each doubling, so that freed blocks get used again.
        let size = size.next_multiple_of((size.next_power_of_two() / 8).max(1));
        let start = match self.free.get_mut(&size).and_then(Vec::pop) {
            Some(start) => start as usize,
            None if self.items.len() + size > CAPACITY => return None,
            None => {
                self.items.resize_with(self.items.len() + size, T::default);
                self.items.len() - size
            }
        };
        Some(start as u32..(start + size) as u32)
    }

    pub fn free(&mut self, block: Range<u32>) {
        if !block.is_empty() {
            self.items[block.start as usize..block.end as usize].fill_with(T::default);
            self.free.entry(block.len()).or_default().push(block.start);
        }
    }
}

impl<T> Deref for Arena<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for Arena<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}
