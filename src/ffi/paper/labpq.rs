//! The LaB-PQ handle, and the calls that change its members without reading a key.

use std::ffi::c_void;

use crate::error::{Result, fail};
use crate::ffi::arguments::{check_aligned, create, free, required, required_mut, slice};
use crate::ffi::options::{sssp_options, with_options};
use crate::ffi::status::{SSSP_OK, guard, sssp_status};
use crate::ffi::types::{sssp_type, type_from};
use crate::labpq::{Reader, Records};
use crate::{Array, LabPq, QueueKind, Type};

/// One of the paper's two queues.
pub type sssp_labpq_kind = i32;

/// The tournament tree: b of n ids are updated or extracted in O(b log(n/b)).
pub const SSSP_LABPQ_TREE: sssp_labpq_kind = 1;
/// The array: an update takes O(1), and an extraction reads every member.
pub const SSSP_LABPQ_ARRAY: sssp_labpq_kind = 2;

pub(in crate::ffi) fn kind_from(name: &str, kind: sssp_labpq_kind) -> Result<QueueKind> {
    match kind {
        SSSP_LABPQ_TREE => Ok(QueueKind::Tree),
        SSSP_LABPQ_ARRAY => Ok(QueueKind::Array),
        _ => fail!(Argument, "{name} is {kind}, which is no SSSP_LABPQ_ constant"),
    }
}

/// A lazy-batched priority queue (LaB-PQ) of ids that count from 0. Free it with `sssp_labpq_free`.
///
/// The keys stay in the caller's array, and may rise or fall; after changing a member's key, update
/// its id. Updates may come from any threads at once. Every other call runs alone: with no other
/// call on this queue, and no writer on the keys. A call that fails leaves the members as they were.
pub struct sssp_labpq(pub(super) Handle);

pub(super) enum Handle {
    Owned(Box<Owned>),
    /// The queue of a search, for the time of one callback.
    Lent(*mut Reader<'static>),
}

pub(super) struct Owned {
    queue: LabPq,
    ty: Type,
    keys: *const c_void,
    values: *const c_void,
}

fn check_keys(keys: *const c_void, ty: Type, universe: u64) -> Result<()> {
    if keys.is_null() && universe > 0 {
        fail!(Argument, "keys is NULL, and needs {universe} elements");
    }
    check_aligned("keys", keys, ty.size())
}

impl Owned {
    /// # Safety
    /// The keys and values are as the header describes them.
    pub(super) unsafe fn read<T>(&mut self, work: impl FnOnce(Reader) -> Result<T>) -> Result<T> {
        let (len, ty) = (self.queue.queue.universe(), self.ty);
        // SAFETY: both were checked for alignment, and the caller vouches for the rest.
        let array =
            |data: *const c_void| unsafe { Array::from_raw(data.cast(), len, ty.size(), ty) };
        let values = (!self.values.is_null()).then(|| array(self.values));
        self.queue.read(Records::new(array(self.keys), values), work)
    }
}

impl sssp_labpq {
    fn owned(&self) -> Result<&Owned> {
        match &self.0 {
            Handle::Owned(owned) => Ok(owned),
            Handle::Lent(_) => refuse_lent(),
        }
    }

    pub(super) fn owned_mut(&mut self) -> Result<&mut Owned> {
        match &mut self.0 {
            Handle::Owned(owned) => Ok(owned),
            Handle::Lent(_) => refuse_lent(),
        }
    }
}

fn refuse_lent<T>() -> Result<T> {
    fail!(Argument, "this queue belongs to a search, whose callbacks may only read it")
}

/// Makes an empty queue for the ids below `universe`, which is at most 2^32 - 2. `keys` has a key of
/// `key_type` for each id, and must live as long as the queue uses it; only members' keys are read.
/// The queue runs on the options' context, and on its caller once that is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_labpq_create(
    kind: sssp_labpq_kind,
    universe: u64,
    keys: *const c_void,
    key_type: sssp_type,
    options: *const sssp_options,
    queue: *mut *mut sssp_labpq,
) -> sssp_status {
    // SAFETY: the header's contract.
    unsafe {
        create("queue", queue, || {
            let (kind, ty) = (kind_from("kind", kind)?, type_from("keys", key_type)?);
            // A universe beyond the limit is refused as that, whatever the keys are.
            check_keys(
                keys,
                ty,
                if universe > crate::number::MAX_VERTICES { 0 } else { universe },
            )?;
            let queue = with_options(options, |options| LabPq::new(kind, universe, options))?;
            let owned = crate::memory::boxed(Owned { queue, ty, keys, values: std::ptr::null() })?;
            Ok(sssp_labpq(Handle::Owned(owned)))
        })
    }
}

/// Frees a queue that `sssp_labpq_create` made. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_labpq_free(queue: *mut sssp_labpq) {
    // SAFETY: the header's contract. A search's queue is not the caller's to free.
    unsafe {
        if !matches!(queue.as_ref(), Some(sssp_labpq(Handle::Lent(_)))) {
            free(queue);
        }
    }
}

/// Says that the key of `id` has changed, and makes it a member if it is not one. It reads no key,
/// takes no lock and allocates nothing, and any threads may call it at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_labpq_update(queue: *mut sssp_labpq, id: u64) -> sssp_status {
    // An update does no arithmetic on floats and cannot panic, so only a refusal needs the guard.
    if queue.is_aligned()
        // SAFETY: the header's contract.
        && let Some(sssp_labpq(Handle::Owned(owned))) = unsafe { queue.as_ref() }
        && id < owned.queue.queue.universe() as u64
    {
        owned.queue.queue.update(id as u32);
        return SSSP_OK;
    }
    // SAFETY: the header's contract.
    guard(|| unsafe { required("queue", queue) }?.owned()?.queue.check_id(&"the id", id).map(drop))
}

/// As `sssp_labpq_update` of each id, in parallel if there are many. If one is out of range, none
/// is updated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_labpq_update_batch(
    queue: *mut sssp_labpq,
    ids: *const u32,
    count: u64,
) -> sssp_status {
    // SAFETY: the header's contract.
    guard(|| unsafe {
        required("queue", queue)?.owned()?.queue.update_batch(slice("ids", ids, count)?)
    })
}

/// Takes out those of `ids` that are members. If one is out of range, none is taken out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_labpq_remove(
    queue: *mut sssp_labpq,
    ids: *const u32,
    count: u64,
) -> sssp_status {
    // SAFETY: the header's contract.
    guard(|| unsafe {
        required_mut("queue", queue)?.owned_mut()?.queue.remove(slice("ids", ids, count)?)
    })
}

/// Widens the universe, or keeps it, and says where the keys and the values now are; `values` is
/// NULL if there are none. The members stay, and the old arrays are not read again, so they may be
/// gone already. Adding k ids costs O(k), amortised.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_labpq_grow(
    queue: *mut sssp_labpq,
    universe: u64,
    keys: *const c_void,
    values: *const c_void,
) -> sssp_status {
    guard(|| {
        // SAFETY: the header's contract.
        let owned = unsafe { required_mut("queue", queue) }?.owned_mut()?;
        check_keys(keys, owned.ty, universe)?;
        check_aligned("values", values, owned.ty.size())?;
        owned.queue.grow(universe)?;
        if values.is_null() != owned.values.is_null() {
            owned.queue.queue.renew();
        }
        (owned.keys, owned.values) = (keys, values);
        Ok(())
    })
}

/// Gives each id a value, for `sssp_labpq_min_sum`; NULL takes the values away. They have the keys'
/// type and follow their rules: after changing a member's value, update its id.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_labpq_set_values(
    queue: *mut sssp_labpq,
    values: *const c_void,
) -> sssp_status {
    guard(|| {
        // SAFETY: the header's contract.
        let owned = unsafe { required_mut("queue", queue) }?.owned_mut()?;
        check_aligned("values", values, owned.ty.size())?;
        owned.values = values;
        owned.queue.queue.renew();
        Ok(())
    })
}
