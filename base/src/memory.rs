//! Allocation that fails with an error. Whatever grows with the input is allocated through here, and
//! counts against the thread's [`allowance`].

use std::alloc::Layout;
use std::collections::TryReserveError;

use bytemuck::{Pod, Zeroable};
use memmap2::{MmapMut, MmapOptions};

use crate::allowance;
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

fn charge<T>(count: usize) -> Result<()> {
    allowance::take(count.saturating_mul(size_of::<T>())).then_some(()).ok_or_else(out_of_memory)
}

/// Makes room for `capacity` items in all, and for no more.
pub fn grow_to<T>(items: &mut Vec<T>, capacity: usize) -> Result<()> {
    charge::<T>(capacity.saturating_sub(items.capacity()))?;
    Ok(items.try_reserve_exact(capacity.saturating_sub(items.len()))?)
}

/// Drops a vector, and gives its bytes back to the allowance.
pub fn free<T>(items: Vec<T>) {
    allowance::give_back(bytes_of(&items));
}

/// The bytes that a vector holds, its spare room included.
pub fn bytes_of<T>(items: &Vec<T>) -> usize {
    items.capacity() * size_of::<T>()
}

/// Gives back the room beyond `capacity` items and beyond the last, unless the allocator refuses. The
/// vector's own methods for that would then abort.
pub fn shrink_to<T: Copy>(items: &mut Vec<T>, capacity: usize) {
    let (len, capacity) = (items.len(), capacity.max(items.len()));
    let (Ok(old), bytes) = (Layout::array::<T>(items.capacity()), capacity * size_of::<T>()) else {
        return;
    };
    if bytes == 0 && old.size() > 0 {
        free(std::mem::take(items));
    } else if bytes < old.size() {
        // SAFETY: a vector that has room got it from the global allocator, with the layout of an array of its
        // capacity. The new size is less, and not 0.
        let data = unsafe { std::alloc::realloc(items.as_mut_ptr().cast(), old, bytes) };
        if !data.is_null() {
            // SAFETY: the new block has the items and room for `capacity`. The old vector is not dropped.
            unsafe { std::ptr::write(items, Vec::from_raw_parts(data.cast(), len, capacity)) };
            allowance::give_back(old.size() - bytes);
        }
    }
}

/// An empty vector with room for `capacity` items.
pub fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    grow_to(&mut items, capacity)?;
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
    /// As `reserve`.
    fn try_grow(&mut self, more: usize) -> Result<()>;
    /// As `push`.
    fn try_push(&mut self, item: T) -> Result<()>;
    /// As `extend_from_slice`.
    fn try_extend(&mut self, items: &[T]) -> Result<()>
    where
        T: Copy;
}

impl<T> TryGrow<T> for Vec<T> {
    #[inline]
    fn try_grow(&mut self, more: usize) -> Result<()> {
        #[cold]
        #[inline(never)]
        fn grow<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
            grow_to(items, items.len().saturating_add(more).max(2 * items.capacity()).max(4))
        }
        if more > self.capacity() - self.len() { grow(self, more) } else { Ok(()) }
    }

    #[inline(always)]
    fn try_push(&mut self, item: T) -> Result<()> {
        #[cold]
        #[inline(never)]
        fn grow_and_push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
            items.try_grow(1)?;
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
        self.try_grow(items.len())?;
        self.extend_from_slice(items);
        Ok(())
    }
}

/// `len` zeros. Fresh pages stay untouched, so each lands near the thread that first writes it.
pub fn zeroed<T: Zeroable>(len: usize) -> Result<Vec<T>> {
    charge::<T>(len)?;
    let mut items = bytemuck::allocation::try_zeroed_vec::<T>(len).map_err(|()| out_of_memory())?;
    ask_for_huge_pages(items.as_mut_ptr().cast(), size_of_val(&items[..]));
    Ok(items)
}

/// Zeros that cost nothing until their page is touched. An allocator may have to clear memory that it hands out
/// again, so these come straight from the system.
#[derive(Default)]
pub struct Untouched(Option<MmapMut>);

impl Untouched {
    /// So many bytes are cheaper to get at once than by a few faults.
    const POPULATED: usize = 1 << 19;

    /// The first `len` items. If there are fewer, all are replaced with zeros.
    pub fn room<T: Pod>(&mut self, len: usize) -> Result<&mut [T]> {
        let bytes = len.saturating_mul(size_of::<T>());
        if self.0.as_ref().map_or(0, |pages| pages.len()) < bytes {
            charge::<T>(len)?;
            let mut options = MmapOptions::new();
            if bytes <= Self::POPULATED {
                options.populate();
            }
            self.0 = Some(options.len(bytes).map_anon().map_err(|_| out_of_memory())?);
        }
        Ok(self.0.as_mut().map_or(&mut [], |pages| bytemuck::cast_slice_mut(&mut pages[..bytes])))
    }
}

/// The first `len` items, which hold anything. If there are fewer, all are replaced with [`zeroed`] ones.
pub fn room<T: Zeroable>(items: &mut Vec<T>, len: usize) -> Result<&mut [T]> {
    if items.len() < len {
        free(std::mem::take(items));
        *items = zeroed(len)?;
    }
    Ok(&mut items[..len])
}

/// A box of zeros, too large to pass through the stack of a host's thread.
pub fn zeroed_box<T: Zeroable>() -> Result<Box<T>> {
    charge::<T>(1)?;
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
        grow_to(items, len)?;
        items.resize(len, value);
    }
    Ok(&mut items[..len])
}
