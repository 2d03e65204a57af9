//! Allocation that fails with an error. Whatever grows with the input is allocated through here.

use std::alloc::{Layout, alloc_zeroed};
use std::collections::TryReserveError;

use crate::error::{Error, ErrorKind, Result};

/// The message is static, since formatting one would allocate.
fn out_of_memory() -> Error {
    Error::new(ErrorKind::Memory, "out of memory")
}

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        out_of_memory()
    }
}

/// An empty vector with room for `capacity` items.
pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity)?;
    Ok(items)
}

/// A vector of `len` copies of `value`.
pub(crate) fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>> {
    let mut items = with_capacity(len)?;
    items.resize(len, value);
    Ok(items)
}

/// The items of an iterator, in a vector.
pub(crate) fn collect<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    let items = items.into_iter();
    let mut collected = with_capacity(items.size_hint().0)?;
    for item in items {
        collected.try_push(item)?;
    }
    Ok(collected)
}

/// The growing methods of `Vec`, with an error in place of an abort.
pub(crate) trait TryGrow<T> {
    fn try_push(&mut self, item: T) -> Result<()>;
    fn try_extend(&mut self, items: &[T]) -> Result<()>
    where
        T: Copy;
}

impl<T> TryGrow<T> for Vec<T> {
    #[inline]
    fn try_push(&mut self, item: T) -> Result<()> {
        self.try_reserve(1)?;
        self.push(item);
        Ok(())
    }

    #[inline]
    fn try_extend(&mut self, items: &[T]) -> Result<()>
    where
        T: Copy,
    {
        self.try_reserve(items.len())?;
        self.extend_from_slice(items);
        Ok(())
    }
}

/// A box of zeros, too large to pass through the stack of a host's thread.
///
/// # Safety
/// All bits zero is a value of `T`.
pub(crate) unsafe fn zeroed_box<T>() -> Result<Box<T>> {
    const { assert!(size_of::<T>() > 0) };
    // SAFETY: the layout is not empty.
    let data = unsafe { alloc_zeroed(Layout::new::<T>()) };
    // SAFETY: the global allocator gave this layout, and the caller vouches for the zeros.
    (!data.is_null()).then(|| unsafe { Box::from_raw(data.cast()) }).ok_or_else(out_of_memory)
}

/// A box of `value`.
pub(crate) fn boxed<T>(value: T) -> Result<Box<T>> {
    let mut one = with_capacity(1)?;
    one.push(value);
    // SAFETY: a boxed slice of one item has the layout of that item.
    Ok(unsafe { Box::from_raw(Box::into_raw(one.into_boxed_slice()).cast()) })
}
