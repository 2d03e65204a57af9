//! Allocation that fails with an error. Whatever grows with the input is allocated through here.

use std::collections::TryReserveError;

use bytemuck::Zeroable;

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
pub fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity)?;
    Ok(items)
}

/// A vector of `len` copies of `value`.
pub fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>> {
    let mut items = with_capacity(len)?;
    items.resize(len, value);
    Ok(items)
}

/// The items of an iterator, in a vector.
pub fn collect<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    let items = items.into_iter();
    let mut collected = with_capacity(items.size_hint().0)?;
    for item in items {
        collected.try_push(item)?;
    }
    Ok(collected)
}

/// A vector of the same items.
pub fn copy<T: Copy>(items: &[T]) -> Result<Vec<T>> {
    let mut copy = Vec::new();
    copy.try_extend(items)?;
    Ok(copy)
}

/// The growing methods of `Vec`, with an error in place of an abort.
pub trait TryGrow<T> {
    /// As `push`.
    fn try_push(&mut self, item: T) -> Result<()>;
    /// As `extend_from_slice`.
    fn try_extend(&mut self, items: &[T]) -> Result<()>
    where
        T: Copy;
}

impl<T> TryGrow<T> for Vec<T> {
    #[inline]
    fn try_push(&mut self, item: T) -> Result<()> {
        #[cold]
        #[inline(never)]
        fn grow_and_push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
            items.try_reserve(1)?;
            items.push(item);
            Ok(())
        }
        if self.len() == self.capacity() {
            return grow_and_push(self, item);
        }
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

/// `len` zeros. Fresh pages stay untouched, so each lands near the thread that first writes it.
pub fn zeroed<T: Zeroable>(len: usize) -> Result<Vec<T>> {
    let mut items = bytemuck::allocation::try_zeroed_vec::<T>(len).map_err(|()| out_of_memory())?;
    ask_for_huge_pages(items.as_mut_ptr().cast(), size_of_val(&items[..]));
    Ok(items)
}

/// The first `len` items, which hold anything. If there are fewer, all are replaced with [`zeroed`] ones.
pub fn room<T: Zeroable>(items: &mut Vec<T>, len: usize) -> Result<&mut [T]> {
    if items.len() < len {
        *items = Vec::new();
        *items = zeroed(len)?;
    }
    Ok(&mut items[..len])
}

/// A box of zeros, too large to pass through the stack of a host's thread.
pub fn zeroed_box<T: Zeroable>() -> Result<Box<T>> {
    bytemuck::allocation::try_zeroed_box().map_err(|()| out_of_memory())
}

/// Huge pages save most page faults and most misses in the TLB. The system is free to refuse.
fn ask_for_huge_pages(data: *mut u8, bytes: usize) {
    const HUGE_PAGE: usize = 2 << 20;
    let skipped = data.align_offset(HUGE_PAGE);
    let whole = bytes.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if whole > 0 {
        #[cfg(target_os = "linux")]
        // SAFETY: the range lies within the allocation, and advice changes no content.
        unsafe {
            libc::madvise(data.add(skipped).cast(), whole, libc::MADV_HUGEPAGE);
        }
    }
}

/// A box of `value`.
pub fn boxed<T>(value: T) -> Result<Box<T>> {
    let mut one = with_capacity(1)?;
    one.push(value);
    // SAFETY: a boxed slice of one item has the layout of that item.
    Ok(unsafe { Box::from_raw(Box::into_raw(one.into_boxed_slice()).cast()) })
}

/// The first `len` items, after adding copies of `value` if there are fewer.
pub fn at_least<T: Copy>(items: &mut Vec<T>, len: usize, value: T) -> Result<&mut [T]> {
    if items.len() < len {
        items.try_reserve_exact(len - items.len())?;
        items.resize(len, value);
    }
    Ok(&mut items[..len])
}
