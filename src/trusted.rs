//! Indexing and pushing without a check each time, for the solver's inner loop. This is the crate's only `unsafe`.
//!
//! Only `term`, `database` and `engine` use it, and only with an index that they made themselves, never with a
//! number that a program chose:
//!
//! - a term's address or skeleton node, which the collector keeps valid while the term can be reached;
//! - a slot of a local frame, for which there is room before its predicate is entered;
//! - the number of a goal, clause, predicate or procedure, whose tables do not shrink while it is in use;
//! - the newest choice point, since the oldest is never dropped;
//! - a place in a [`Room`], of which they take no more than they asked for, and fill all that they take.
//!
//! The layers above reach it only through terms, which they must not keep across a collection.
//!
//! With debug assertions, and so in every test, the index is checked. `docs/performance.md` has the gain.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::marker::PhantomData;
use std::slice::SliceIndex;

pub trait Trusted<T> {
    fn trusted<I: SliceIndex<[T]>>(&self, index: I) -> &I::Output;
    fn trusted_mut<I: SliceIndex<[T]>>(&mut self, index: I) -> &mut I::Output;
}

impl<T> Trusted<T> for [T] {
    #[inline(always)]
    fn trusted<I: SliceIndex<[T]>>(&self, index: I) -> &I::Output {
        // SAFETY: the index is one of the kinds above.
        if cfg!(debug_assertions) { &self[index] } else { unsafe { self.get_unchecked(index) } }
    }

    #[inline(always)]
    fn trusted_mut<I: SliceIndex<[T]>>(&mut self, index: I) -> &mut I::Output {
        // SAFETY: the same.
        if cfg!(debug_assertions) { &mut self[index] } else { unsafe { self.get_unchecked_mut(index) } }
    }
}

/// Tells the optimiser that a branch is rarely taken.
#[cold]
#[inline(always)]
pub fn rarely() {}

/// Room on top of a stack, checked once for several items. Each that is taken must be filled.
pub struct Room<'a, T: Copy> {
    stack: &'a mut Vec<T>,
    start: *mut T,
    height: usize,
    /// Only for the check.
    #[cfg(debug_assertions)]
    limit: usize,
}

impl<'a, T: Copy> Room<'a, T> {
    /// For no more than `most` items.
    #[inline(always)]
    pub fn new(stack: &'a mut Vec<T>, most: usize) -> Room<'a, T> {
        #[cold]
        #[inline(never)]
        fn grow<T>(stack: &mut Vec<T>, count: usize) {
            stack.reserve(count);
        }

        if stack.len() + most > stack.capacity() {
            grow(stack, most);
        }
        Room {
            start: stack.as_mut_ptr(),
            height: stack.len(),
            #[cfg(debug_assertions)]
            limit: stack.len() + most,
            stack,
        }
    }

    /// The index of the first of `count` new items.
    #[inline(always)]
    pub fn take(&mut self, count: usize) -> usize {
        self.height += count;
        #[cfg(debug_assertions)]
        assert!(self.height <= self.limit);
        self.height - count
    }

    #[inline(always)]
    pub fn fill(&mut self, index: usize, item: T) {
        debug_assert!(index < self.height);
        // SAFETY: the item has been taken, so it is within the stack's capacity.
        unsafe { self.start.add(index).write(item) }
    }
}

impl<T: Copy> Drop for Room<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the items up to this height have been taken and filled.
        unsafe { self.stack.set_len(self.height) }
    }
}

/// `push`, with the growth out of the way of the code around it.
#[inline(always)]
pub fn push<T: Copy>(stack: &mut Vec<T>, item: T) {
    let mut room = Room::new(stack, 1);
    let index = room.take(1);
    room.fill(index, item);
}

/// An item of a slice, from which the later ones can be reached. It is one pointer.
pub struct Place<'a, T> {
    item: *const T,
    /// Only for the check.
    #[cfg(debug_assertions)]
    length: usize,
    items: PhantomData<&'a [T]>,
}

impl<'a, T> Place<'a, T> {
    #[inline(always)]
    pub fn new(items: &'a [T], index: usize) -> Place<'a, T> {
        let mut place = Place {
            item: items.as_ptr(),
            #[cfg(debug_assertions)]
            length: items.len(),
            items: PhantomData,
        };
        place.skip(index);
        place
    }

    #[inline(always)]
    pub fn skip(&mut self, count: usize) {
        self.item = self.item.wrapping_add(count);
        #[cfg(debug_assertions)]
        (self.length = self.length.saturating_sub(count));
    }

    #[inline(always)]
    pub fn item(&self) -> &'a T {
        #[cfg(debug_assertions)]
        assert!(self.length > 0);
        // SAFETY: the index is a goal's, and the slice is borrowed for as long as the place lives.
        unsafe { &*self.item }
    }

    #[inline(always)]
    pub fn index_in(&self, items: &[T]) -> usize {
        (self.item.addr() - items.as_ptr().addr()) / size_of::<T>()
    }
}

/// The items of a slice from some index on. It is one pointer, which spares the solver's loop a register.
#[derive(Clone, Copy)]
pub struct Window<'a, T> {
    start: *const Cell<T>,
    /// Only for the check.
    #[cfg(debug_assertions)]
    length: usize,
    items: PhantomData<&'a [Cell<T>]>,
}

impl<'a, T: Copy> Window<'a, T> {
    #[inline(always)]
    pub fn new(items: &'a mut [T], start: usize) -> Window<'a, T> {
        let items = Cell::from_mut(items.trusted_mut(start..)).as_slice_of_cells();
        Window {
            start: items.as_ptr(),
            #[cfg(debug_assertions)]
            length: items.len(),
            items: PhantomData,
        }
    }

    /// The window that begins `count` items further on.
    #[inline(always)]
    pub fn skip(self, count: usize) -> Window<'a, T> {
        Window {
            start: self.start.wrapping_add(count),
            #[cfg(debug_assertions)]
            length: self.length.saturating_sub(count),
            items: PhantomData,
        }
    }

    #[inline(always)]
    fn cell(self, index: u32) -> &'a Cell<T> {
        #[cfg(debug_assertions)]
        assert!((index as usize) < self.length);
        // SAFETY: the index is a slot's, and the slice is borrowed for as long as the window lives.
        unsafe { &*self.start.add(index as usize) }
    }

    #[inline(always)]
    pub fn get(self, index: u32) -> T {
        self.cell(index).get()
    }

    #[inline(always)]
    pub fn set(self, index: u32, value: T) {
        self.cell(index).set(value);
    }
}
