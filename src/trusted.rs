//! Indexing without a bounds check, for the solver's inner loop. This is the crate's only `unsafe`.
//!
//! Only `term`, `database` and `engine` use it, and only with an index that they made themselves, never with a
//! number that a program chose:
//!
//! - a term's address or skeleton node, which the collector keeps valid while the term can be reached;
//! - a slot of a local frame, for which there is room before its predicate is entered;
//! - the number of a goal, clause, predicate or procedure, whose tables do not shrink while it is in use;
//! - the newest choice point, since the oldest is never dropped.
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

/// `extend`, with the growth out of the way of the code around it.
#[inline(always)]
pub fn push_all<T, const COUNT: usize>(stack: &mut Vec<T>, items: [T; COUNT]) {
    #[cold]
    #[inline(never)]
    fn grow<T>(stack: &mut Vec<T>, count: usize) {
        stack.reserve(count);
    }

    let height = stack.len();
    if stack.capacity() - height < COUNT {
        grow(stack, COUNT);
    }
    // SAFETY: there is room for the items, and they are written before they count.
    unsafe {
        stack.as_mut_ptr().add(height).cast::<[T; COUNT]>().write(items);
        stack.set_len(height + COUNT);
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
