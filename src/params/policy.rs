//! Writing a stepping algorithm.

use std::fmt;

use crate::error::Result;
use crate::graph::Array;
use crate::labpq::Reader;
use crate::number::Value;

/// A stepping algorithm of the caller's own, for [`Algorithm::Custom`](crate::Algorithm::Custom).
///
/// Its methods run on the thread that started the search, and never see an empty queue. Whatever
/// they answer, the search ends and is exact; an error ends it with that error.
pub trait Policy: Sync {
    /// The paper's ExtDist: the next step extracts the vertices up to this distance. A threshold
    /// that is NaN or below the least key counts as the least key.
    fn threshold(&self, queue: &mut QueueView) -> Result<f64>;

    /// The paper's FinishCheck: with `false`, the threshold stays for another substep.
    fn is_finished(&self, _queue: &mut QueueView, _threshold: f64) -> Result<bool> {
        Ok(true)
    }

    /// A value for each of the graph's vertices, for [`QueueView::min_sum`].
    fn values(&self, _vertices: usize) -> Result<Option<Array<'_>>> {
        Ok(None)
    }
}

impl fmt::Debug for dyn Policy + '_ {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Policy")
    }
}

impl PartialEq for dyn Policy + '_ {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::addr_eq(self, other)
    }
}

/// The queue of a search, between two steps. Its keys are tentative distances, here rounded to
/// `f64`, and its ids are vertices counted from 0.
pub struct QueueView<'a>(pub(crate) Reader<'a>);

impl QueueView<'_> {
    /// The number of members.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The least key.
    pub fn minimum(&mut self) -> Result<f64> {
        self.0.minimum().map(|key| self.real(key))
    }

    /// About the `rho`-th least key, as [`LabPq::rank`](crate::LabPq::rank) finds it.
    pub fn rank(&mut self, rho: usize) -> Result<f64> {
        self.0.rank(rho, true).map(|key| self.real(key))
    }

    /// The least key + value, with the [`Policy::values`].
    pub fn min_sum(&mut self) -> Result<f64> {
        self.0.least_sum().map(|key| self.real(key))
    }

    /// Folds each member's id and key into `identity`, in no order.
    pub fn reduce<A>(&mut self, identity: A, mut fold: impl FnMut(A, u32, f64) -> A) -> Result<A> {
        let members = self.0.members()?.into_iter();
        Ok(members.fold(identity, |sum, (id, key)| fold(sum, id, self.real(Some(key)))))
    }

    fn real(&self, key: Option<u64>) -> f64 {
        let ty = self.0.records().key_type();
        key.map_or(f64::INFINITY, |bits| Value::from_bits(ty, bits).to_f64())
    }
}
