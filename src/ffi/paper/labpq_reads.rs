//! The calls that read a LaB-PQ's keys. All but Extract also work on the queue of a search.

use std::ffi::c_void;

use super::labpq::{Handle, sssp_labpq};
use crate::context::float_mode;
use crate::error::{Result, fail};
use crate::ffi::arguments::{check_apart, extent, optional, required_mut, slice_mut};
use crate::ffi::status::{guard, sssp_status};
use crate::labpq::Reader;

/// # Safety
/// `queue` is as the header describes it.
unsafe fn read<T>(
    queue: *mut sssp_labpq,
    work: impl FnOnce(&mut Reader) -> Result<T>,
) -> Result<T> {
    // SAFETY: the handle is live and this call's alone; a lent reader outlives its callback.
    unsafe {
        match &mut required_mut("queue", queue)?.0 {
            Handle::Owned(owned) => owned.read(|mut reader| work(&mut reader)),
            Handle::Lent(reader) => work(&mut **reader),
        }
    }
}

/// The whole of an export that finds one key.
///
/// # Safety
/// The pointers are as the header describes them.
unsafe fn find_key(
    queue: *mut sssp_labpq,
    key: *mut c_void,
    find: impl FnOnce(&mut Reader) -> Result<Option<u64>>,
) -> sssp_status {
    // SAFETY: the handle is live, and each output is NULL or writable.
    guard(|| unsafe {
        read(queue, |reader| {
            let bits = find(reader)?.unwrap_or(reader.records().greatest());
            match reader.records().key_type().size() {
                4 => *required_mut("key", key.cast())? = bits as u32,
                _ => *required_mut("key", key.cast())? = bits,
            }
            Ok(())
        })
    })
}

/// Takes out every member whose key is at most `*threshold`, which is one key; NULL means every
/// member. Their ids go to `ids`, once each and in any order, and their number to `*count`.
///
/// If they are more than `capacity` it takes out nothing, sets `*count` to the room needed and
/// returns `SSSP_ERR_BUFFER`. A member whose key is NaN gives `SSSP_ERR_WEIGHT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_labpq_extract(
    queue: *mut sssp_labpq,
    threshold: *const c_void,
    ids: *mut u32,
    capacity: u64,
    count: *mut u64,
) -> sssp_status {
    // SAFETY: the header's contract; the ids are written only once they are known to overlap no key.
    guard(|| unsafe {
        let count = required_mut("count", count)?;
        required_mut("queue", queue)?.owned_mut()?.read(|reader| {
            let keys = reader.records().keys();
            let threshold = match keys.element_type().size() {
                4 => optional("threshold", threshold.cast::<u32>())?.map(|&bits| bits.into()),
                _ => optional("threshold", threshold.cast::<u64>())?.copied(),
            };
            let room = extent("ids", ids, capacity.min(keys.len() as u64))?;
            check_apart("ids", &room, "keys", &keys.extent())?;
            reader.extract(threshold, |parts| {
                *count = parts.iter().map(|part| part.len() as u64).sum();
                if *count > capacity {
                    fail!(
                        Buffer,
                        "{count} ids are to be extracted, and there is room for {capacity}"
                    );
                }
                let found = parts.iter().flat_map(|part| part.iter());
                slice_mut("ids", ids, *count)?.iter_mut().zip(found).for_each(|(to, id)| *to = *id);
                Ok(())
            })
        })
    })
}

/// Sets `*size` to the number of members.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_labpq_size(queue: *mut sssp_labpq, size: *mut u64) -> sssp_status {
    // SAFETY: the header's contract.
    guard(|| unsafe {
        *required_mut("size", size)? = read(queue, |reader| Ok(reader.len() as u64))?;
        Ok(())
    })
}

/// Sets `*key` to the least key of a member. Here and in the next two calls, an empty queue gives
/// the type's maximum or +infinity, and a member whose key is NaN gives `SSSP_ERR_WEIGHT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_labpq_minimum(
    queue: *mut sssp_labpq,
    key: *mut c_void,
) -> sssp_status {
    // SAFETY: the header's contract.
    unsafe { find_key(queue, key, |reader| reader.minimum()) }
}

/// Sets `*key` to the `rho`-th least key, from 1, or to the greatest if there are fewer members. In
/// a large queue it is estimated from a sample: it is then a member's key whose rank is within a
/// factor of two of `rho`, all but once in a million times.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_labpq_rank(
    queue: *mut sssp_labpq,
    rho: u64,
    key: *mut c_void,
) -> sssp_status {
    let find = |reader: &mut Reader| {
        if rho == 0 {
            fail!(Argument, "rho is 0, and ranks count from 1");
        }
        // A sample could miss a NaN, which the minimum cannot.
        if reader.records().key_type().is_float() {
            reader.minimum()?;
        }
        reader.rank(usize::try_from(rho).unwrap_or(usize::MAX), true)
    };
    // SAFETY: the header's contract.
    unsafe { find_key(queue, key, find) }
}

/// The built-in Reduce: sets `*key` to the least key + value of a member, which the tree keeps up
/// to date as it does the minimum. With no values, each is 0. Integer sums stop at the type's ends.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_labpq_min_sum(
    queue: *mut sssp_labpq,
    key: *mut c_void,
) -> sssp_status {
    // SAFETY: the header's contract.
    unsafe { find_key(queue, key, |reader| reader.least_sum()) }
}

/// Folds one member into `sum`. `key` points to a copy of its key.
pub type sssp_labpq_fold =
    Option<unsafe extern "C" fn(sum: *mut c_void, id: u64, key: *const c_void)>;

/// Reduce with the caller's own commutative monoid: `*sum` starts as its identity, and `fold` adds
/// each member to it, in any order, on the calling thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_labpq_reduce(
    queue: *mut sssp_labpq,
    fold: sssp_labpq_fold,
    sum: *mut c_void,
) -> sssp_status {
    // SAFETY: the header's contract. The queue is no longer borrowed when the callback runs.
    guard(|| unsafe {
        let Some(fold) = fold else { fail!(Argument, "the fold callback is NULL") };
        let (members, ty) =
            read(queue, |reader| Ok((reader.members()?, reader.records().key_type())))?;
        float_mode::as_host(|| {
            for (id, wide) in members {
                let narrow = wide as u32;
                let key = if ty.size() == 4 {
                    (&raw const narrow).cast()
                } else {
                    (&raw const wide).cast()
                };
                fold(sum, id.into(), key);
            }
        });
        Ok(())
    })
}
