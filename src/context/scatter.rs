//! Large arrays that many threads fill.

use std::marker::PhantomData;
use std::ops::Range;

/// A slice whose items are written by many threads, each item by one.
pub(crate) struct Scatter<'a, T> {
    start: *mut T,
    len: usize,
    borrow: PhantomData<&'a mut [T]>,
}

impl<T> Clone for Scatter<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Scatter<'_, T> {}

// SAFETY: `write` moves an item to memory that no other thread uses.
unsafe impl<T: Send> Sync for Scatter<'_, T> {}

impl<'a, T> Scatter<'a, T> {
    pub(crate) fn new(items: &'a mut [T]) -> Self {
        Self { start: items.as_mut_ptr(), len: items.len(), borrow: PhantomData }
    }

    /// # Safety
    /// No other thread writes this index.
    #[inline(always)]
    pub(crate) unsafe fn write(&self, index: usize, item: T)
    where
        T: Copy,
    {
        assert!(index < self.len);
        // SAFETY: the index is in range, and this thread's alone.
        unsafe { self.start.add(index).write(item) }
    }

    /// # Safety
    /// Nothing writes these items while the result lives.
    #[inline(always)]
    pub(crate) unsafe fn view(&self, range: Range<usize>) -> &'a [T]
    where
        T: Sync,
    {
        assert!(range.start <= range.end && range.end <= self.len);
        // SAFETY: the range lies within the slice, and is only read.
        unsafe { std::slice::from_raw_parts(self.start.add(range.start), range.len()) }
    }

    /// # Safety
    /// Nothing else uses these items while the result lives.
    pub(crate) unsafe fn part(&self, range: Range<usize>) -> &'a mut [T] {
        assert!(range.start <= range.end && range.end <= self.len);
        // SAFETY: the range lies within the slice, and is this thread's alone.
        unsafe { std::slice::from_raw_parts_mut(self.start.add(range.start), range.len()) }
    }
}
