//! Graphs whose arrays the library made itself.

use std::any::Any;

use super::{Array, Csr, ValidCsr};
use crate::context::Team;
use crate::error::Result;
use crate::number::Number;

/// An array that the library owns.
pub(crate) struct OwnedArray {
    /// Borrows from `storage`, whose heap memory does not move.
    view: Array<'static>,
    storage: Box<dyn Any + Send + Sync>,
}

impl<T: Number> From<Vec<T>> for OwnedArray {
    fn from(items: Vec<T>) -> Self {
        // SAFETY: the vector is kept, unchanged, for as long as the view.
        let view =
            unsafe { Array::from_raw(items.as_ptr().cast(), items.len(), size_of::<T>(), T::TYPE) };
        Self { view, storage: Box::new(items) }
    }
}

#[cfg(feature = "io")]
impl OwnedArray {
    /// `len` ones of type `ty`, in no memory.
    pub(crate) fn ones(ty: crate::number::Type, len: usize) -> Self {
        Self { view: Array::ones(ty, len), storage: Box::new(()) }
    }
}

/// The arrays of a graph that the library builds itself.
pub(crate) struct OwnedCsr {
    pub(crate) offsets: OwnedArray,
    pub(crate) targets: OwnedArray,
    pub(crate) weights: Option<OwnedArray>,
    pub(crate) index_base: u64,
}

impl ValidCsr<'static> {
    pub(crate) fn from_owned(team: &Team, owned: OwnedCsr) -> Result<Self> {
        let OwnedCsr { offsets, targets, weights, index_base } = owned;
        let mut csr = Csr::new(offsets.view, targets.view).with_index_base(index_base);
        csr.weights = weights.as_ref().map(|weights| weights.view);
        let mut graph = Self::new(team, &csr)?;
        graph.is_symmetric(team)?;
        let arrays = [offsets, targets].into_iter().chain(weights);
        graph._storage = arrays.map(|array| array.storage).collect();
        Ok(graph)
    }
}
