//! Checks of the pointers that a C caller passes.

use std::ops::Range;

use super::status::{guard, sssp_status};
use crate::error::{Result, fail};

/// No release's struct will be this long, so a larger `struct_size` was never set.
const MAX_STRUCT_BYTES: usize = 1 << 16;

/// A C struct that starts with `struct_size` and grows at its end.
///
/// # Safety
/// It starts with a `usize`, and any bytes are a valid value.
pub(super) unsafe trait Growing: Copy {
    const NAME: &str;
    /// The shortest `struct_size` that is accepted.
    const LEAST_BYTES: usize;
}

/// The `struct_size` of a caller's struct.
///
/// # Safety
/// `given` is NULL or points to `struct_size` bytes.
pub(super) unsafe fn struct_size<T: Growing>(given: *const T) -> Result<usize> {
    let name = T::NAME;
    // SAFETY: the struct starts with its size.
    let size = *unsafe { required(name, given.cast::<usize>()) }?;
    let cuts_a_field = size < size_of::<T>() && !size.is_multiple_of(align_of::<T>());
    if size < T::LEAST_BYTES || size > MAX_STRUCT_BYTES || cuts_a_field {
        fail!(Argument, "struct_size of {name} is {size}; set it to sizeof({name})");
    }
    Ok(size)
}

/// A copy of the caller's struct, filled with zeros if it is from an older release.
///
/// # Safety
/// As for [`struct_size`].
pub(super) unsafe fn read_struct<T: Growing>(given: *const T) -> Result<T> {
    // SAFETY: the caller's struct has `struct_size` bytes.
    let bytes = unsafe { std::slice::from_raw_parts(given.cast::<u8>(), struct_size(given)?) };
    let (known, unknown) = bytes.split_at(bytes.len().min(size_of::<T>()));
    if let Some(index) = unknown.iter().position(|&byte| byte != 0) {
        let (name, byte) = (T::NAME, known.len() + index);
        fail!(Argument, "{name} sets a field at byte {byte}, which this release does not have");
    }
    // SAFETY: any bytes are a valid `T`, and `known` is no longer than one.
    unsafe {
        let mut value: T = std::mem::zeroed();
        known.as_ptr().copy_to_nonoverlapping((&raw mut value).cast(), known.len());
        Ok(value)
    }
}

/// Fills in the caller's struct, all but its `struct_size`. Fields of later releases become zero.
///
/// # Safety
/// `given` is NULL or points to `struct_size` writable bytes.
pub(super) unsafe fn write_struct<T: Growing>(given: *mut T, value: &T) -> Result<()> {
    // SAFETY: both copies stay within `struct_size`, and the second within `value`.
    unsafe {
        let (size, head) = (struct_size(given)?, size_of::<usize>());
        let body = given.cast::<u8>().add(head);
        body.write_bytes(0, size - head);
        let known = size.min(size_of::<T>()) - head;
        std::ptr::from_ref(value).cast::<u8>().add(head).copy_to_nonoverlapping(body, known);
    }
    Ok(())
}

pub(super) fn check_aligned<T>(name: &str, pointer: *const T, alignment: usize) -> Result<()> {
    if !pointer.addr().is_multiple_of(alignment) {
        fail!(Argument, "{name} is at {pointer:p}, which is not aligned to {alignment} bytes");
    }
    Ok(())
}

fn check_pointer<T>(name: &str, pointer: *const T) -> Result<()> {
    if pointer.is_null() {
        fail!(Argument, "{name} is NULL");
    }
    check_aligned(name, pointer, align_of::<T>())
}

/// # Safety
/// `pointer` is NULL, misaligned, or points to a `T` that lives for `'a`.
pub(super) unsafe fn required<'a, T>(name: &str, pointer: *const T) -> Result<&'a T> {
    check_pointer(name, pointer)?;
    // SAFETY: it is aligned and not NULL, and points to a live `T`.
    Ok(unsafe { &*pointer })
}

/// # Safety
/// As for [`required`].
pub(super) unsafe fn optional<'a, T>(name: &str, pointer: *const T) -> Result<Option<&'a T>> {
    // SAFETY: it is not NULL, so it points to a live `T`.
    (!pointer.is_null()).then(|| unsafe { required(name, pointer) }).transpose()
}

/// # Safety
/// As for [`required`], and nothing else uses the `T` for `'a`.
pub(super) unsafe fn required_mut<'a, T>(name: &str, pointer: *mut T) -> Result<&'a mut T> {
    check_pointer(name, pointer)?;
    // SAFETY: it is aligned and not NULL, and nothing else uses its `T`.
    Ok(unsafe { &mut *pointer })
}

/// The addresses of `len` items at `pointer`, which may be NULL only if there are none.
pub(super) fn extent<T>(name: &str, pointer: *const T, len: u64) -> Result<Range<usize>> {
    if len > 0 {
        check_pointer(name, pointer)?;
    }
    let bytes =
        len.checked_mul(size_of::<T>() as u64).and_then(|bytes| isize::try_from(bytes).ok());
    match bytes.and_then(|bytes| pointer.addr().checked_add_signed(bytes)) {
        Some(end) => Ok(pointer.addr()..end),
        None => fail!(Argument, "{name} is said to hold {len} elements, more than memory can"),
    }
}

pub(super) fn check_apart(
    name: &str,
    extent: &Range<usize>,
    other_name: &str,
    other: &Range<usize>,
) -> Result<()> {
    if extent.start.max(other.start) < extent.end.min(other.end) {
        fail!(Argument, "{name} overlaps {other_name}");
    }
    Ok(())
}

/// # Safety
/// `pointer` is NULL, misaligned, or points to `len` items that stay unchanged for `'a`.
pub(super) unsafe fn slice<'a, T>(name: &str, pointer: *const T, len: u64) -> Result<&'a [T]> {
    if extent(name, pointer, len)?.is_empty() {
        return Ok(&[]);
    }
    // SAFETY: it is aligned and not NULL, and `len` items from it are readable.
    Ok(unsafe { std::slice::from_raw_parts(pointer, len as usize) })
}

/// # Safety
/// As for [`slice()`], and nothing else uses the items for `'a`.
pub(super) unsafe fn slice_mut<'a, T>(
    name: &str,
    pointer: *mut T,
    len: u64,
) -> Result<&'a mut [T]> {
    if extent(name, pointer, len)?.is_empty() {
        return Ok(&mut []);
    }
    // SAFETY: it is aligned and not NULL, and nothing else uses its `len` items.
    Ok(unsafe { std::slice::from_raw_parts_mut(pointer, len as usize) })
}

/// The whole of an export that makes a handle: `*out` is the handle, or NULL on any failure.
///
/// # Safety
/// `out` is NULL, misaligned, or writable.
pub(super) unsafe fn create<T>(
    name: &str,
    out: *mut *mut T,
    make: impl FnOnce() -> Result<T>,
) -> sssp_status {
    guard(|| {
        // SAFETY: `out` is NULL or a writable place for a handle.
        let out = unsafe { required_mut(name, out) }?;
        *out = std::ptr::null_mut();
        *out = Box::into_raw(Box::new(make()?));
        Ok(())
    })
}

/// The whole of an export that frees a handle.
///
/// # Safety
/// `handle` is NULL, or came from [`create`] and is not used again.
pub(super) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        guard(|| {
            // SAFETY: the handle came from the box in `create`, and is freed once.
            drop(unsafe { Box::from_raw(handle) });
            Ok(())
        });
    }
}
