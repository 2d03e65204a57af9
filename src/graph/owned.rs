//! Arrays and graphs that the library makes itself.

use std::any::Any;
use std::sync::Arc;

use super::{Array, Csr, ValidCsr};
use crate::context::{STREAM_GRAIN, Team};
use crate::error::Result;
use crate::memory::zeroed;
use crate::number::{Number, Type};

/// An array that the library owns. A clone has the same memory.
#[derive(Clone)]
pub(crate) struct OwnedArray {
    /// Points into the heap memory of `storage`, which does not move, and may write there.
    view: Array<'static>,
    _storage: Arc<dyn Any + Send + Sync>,
}

impl<T: Number> From<Vec<T>> for OwnedArray {
    fn from(mut items: Vec<T>) -> Self {
        let (data, len) = (items.as_mut_ptr().cast(), items.len());
        // SAFETY: the vector is kept for as long as the view.
        let view = unsafe { Array::from_raw(data, len, size_of::<T>(), T::TYPE) };
        Self { view, _storage: Arc::new(items) }
    }
}

impl OwnedArray {
    /// `len` ones of type `ty`, in no memory.
    pub(crate) fn ones(ty: Type, len: usize) -> Self {
        Self { view: Array::ones(ty, len), _storage: Arc::new(()) }
    }

    pub(crate) fn zeroed(ty: Type, len: usize) -> Result<Self> {
        crate::number::with_type!(ty, T => zeroed::<T>(len).map(Self::from))
    }

    /// The bits of each element are `bits(its index)`.
    pub(crate) fn from_fn(
        team: &Team,
        ty: Type,
        len: usize,
        bits: impl Fn(usize) -> u64 + Sync,
    ) -> Result<Self> {
        let array = Self::zeroed(ty, len)?;
        team.ranges(len, STREAM_GRAIN, |range| {
            // SAFETY: the ranges are disjoint, and nothing else has the array yet.
            range.for_each(|index| unsafe { array.write(index, bits(index)) });
            Ok(())
        })?;
        Ok(array)
    }

    /// A copy of `items`, in the order of `ids` if there are any.
    pub(crate) fn gather(team: &Team, items: Array, ids: Option<&Self>) -> Result<Self> {
        let (ty, len) = (items.element_type(), ids.map_or(items.len(), |ids| ids.view.len()));
        match ids {
            _ if items.stride() == 0 => Ok(Self::ones(ty, len)),
            Some(ids) => Self::from_fn(team, ty, len, |index| items.bits(ids.get(index))),
            None => Self::from_fn(team, ty, len, |index| items.bits(index)),
        }
    }

    /// The narrower type that holds the numbers up to `most`.
    pub(crate) fn index_type(most: usize) -> Type {
        if u32::try_from(most).is_ok() { Type::U32 } else { Type::U64 }
    }

    pub(crate) fn view(&self) -> Array<'_> {
        self.view
    }

    /// # Safety
    /// The array outlives the view, and is not written while a slice of the view lives.
    pub(crate) unsafe fn lend(&self) -> Array<'static> {
        self.view
    }

    /// An element that is an index.
    #[inline]
    pub(crate) fn get(&self, index: usize) -> usize {
        self.view.bits(index) as usize
    }

    /// Sets an element to the low `bits`. Ones in no memory stay as they are.
    ///
    /// # Safety
    /// No other thread reads or writes this element, and no slice of the array lives.
    #[inline(always)]
    pub(crate) unsafe fn write(&self, index: usize, bits: u64) {
        assert!(index < self.view.len());
        // SAFETY: the element lies in a vector that is ours to write, and the write has its size.
        unsafe {
            let element = self.view.data().add(index * self.view.stride()).cast_mut();
            match self.view.element_type().size() {
                _ if self.view.stride() == 0 => {}
                4 => element.cast::<u32>().write(bits as u32),
                _ => element.cast::<u64>().write(bits),
            }
        }
    }
}

/// The arrays of a graph that the library builds itself.
pub(crate) struct OwnedCsr {
    pub(crate) offsets: OwnedArray,
    pub(crate) targets: OwnedArray,
    pub(crate) weights: OwnedArray,
    pub(crate) index_base: u64,
    pub(crate) closed_at_max: bool,
}

impl OwnedCsr {
    /// Room for the arcs that `offsets` counts, in the layout that the kernels read fastest: a weight
    /// of 32 bits lies beside its target, so that a short row is one cache line.
    pub(crate) fn with_room(offsets: OwnedArray, ty: Type, weighted: bool) -> Result<Self> {
        let (base, end) = (offsets.get(0), offsets.get(offsets.view.len() - 1));
        let arcs = end - base;
        let (targets, weights) = if weighted && ty.size() == 4 {
            let OwnedArray { view, _storage } = OwnedArray::zeroed(Type::U32, 2 * arcs)?;
            let column = |word: usize, ty| OwnedArray {
                // SAFETY: every other word from the first or the second lies within the storage.
                view: unsafe { Array::from_raw(view.data().wrapping_add(4 * word), arcs, 8, ty) },
                _storage: Arc::clone(&_storage),
            };
            (column(0, Type::U32), column(1, ty))
        } else if weighted {
            (OwnedArray::zeroed(Type::U32, arcs)?, OwnedArray::zeroed(ty, arcs)?)
        } else {
            (OwnedArray::zeroed(Type::U32, arcs)?, OwnedArray::ones(ty, arcs))
        };
        Ok(Self { offsets, targets, weights, index_base: base as u64, closed_at_max: false })
    }

    /// `weight` is the bits of the weight.
    ///
    /// # Safety
    /// No other thread reads or writes this arc.
    #[inline(always)]
    pub(crate) unsafe fn write(&self, arc: usize, target: u32, weight: u64) {
        // SAFETY: the arc is this thread's alone, and a graph in the making has no slices.
        unsafe {
            self.targets.write(arc, target.into());
            self.weights.write(arc, weight);
        }
    }

    pub(crate) fn validate(self, team: &Team) -> Result<ValidCsr<'static>> {
        let Self { offsets, targets, weights, index_base, closed_at_max } = self;
        // SAFETY: the graph keeps all three arrays.
        let csr = unsafe { Csr::new(offsets.lend(), targets.lend()).with_weights(weights.lend()) };
        let storage = Some([offsets, targets]);
        let mut graph =
            ValidCsr::keeping(team, &Csr { index_base, closed_at_max, ..csr }, storage)?;
        graph.metric.owned = Some(weights);
        Ok(graph)
    }

    /// As [`Self::validate`], and finds out whether the graph is symmetric, so that no query has to.
    pub(crate) fn finish(self, team: &Team) -> Result<ValidCsr<'static>> {
        let graph = self.validate(team)?;
        graph.is_symmetric(team).map(|_| graph)
    }
}
