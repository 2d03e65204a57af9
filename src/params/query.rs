//! What is asked of a graph.

use super::{Algorithm, Settings};
use crate::error::Result;
use crate::key::Arithmetic;
use crate::labpq::Entry;
use crate::memory;
use crate::number::Number;

/// What is asked. `D` is the type of the distances; vertices count from the graph's index base.
#[derive(Clone, Copy, Debug)]
pub struct Query<'a, D> {
    pub(crate) sources: &'a [u64],
    pub(crate) source_distances: Option<&'a [D]>,
    pub(crate) targets: &'a [u64],
    pub(crate) cutoff: Option<D>,
    pub(crate) algorithm: Algorithm<'a>,
    pub(crate) batch: Option<Batch>,
    pub(crate) potentials: Option<&'a [D]>,
    pub(crate) nearest_targets: u64,
}

/// How the searches of a batch share the threads. The answers are the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Batch {
    /// The library chooses.
    #[default]
    Auto,
    /// Each thread takes a source of its own, and needs memory for a search of its own.
    Across,
    /// One source after another, each on all threads.
    Within,
}

impl<'a, D: Number> Query<'a, D> {
    /// The distance of every vertex from the nearest of these sources.
    pub fn new(sources: &'a [u64]) -> Self {
        let (source_distances, targets, cutoff, algorithm, batch) = Default::default();
        let (potentials, nearest_targets) = (None, 0);
        Self {
            sources,
            source_distances,
            targets,
            cutoff,
            algorithm,
            batch,
            potentials,
            nearest_targets,
        }
    }

    /// Starts each source at its distance here, in place of 0. One that starts at
    /// [`Number::UNREACHABLE`] reaches nothing.
    pub fn source_distances(self, distances: &'a [D]) -> Self {
        Self { source_distances: Some(distances), ..self }
    }

    /// Searches from each source separately. The output's arrays become matrices, with a row for
    /// each source and a column for each target, or for each vertex if there are no targets.
    pub fn batch(self, batch: Batch) -> Self {
        Self { batch: Some(batch), ..self }
    }

    /// Uses this algorithm.
    pub fn algorithm(self, algorithm: Algorithm<'a>) -> Self {
        Self { algorithm, ..self }
    }

    /// Stops at the farthest of these vertices; those beyond it are reported as unreachable.
    pub fn targets(self, targets: &'a [u64]) -> Self {
        Self { targets, ..self }
    }

    /// Stops once `count` of the targets have their distance; with 0, all of them. Of targets that tie
    /// for the last place, all get one.
    pub fn nearest_targets(self, count: u64) -> Self {
        Self { nearest_targets: count, ..self }
    }

    /// Searches in the order of distance + potential, as A* does, whatever the algorithm. There is a
    /// potential `h` for each vertex, and [`Number::UNREACHABLE`] closes that vertex. The distances
    /// that are reported are plain ones.
    ///
    /// Each arc must have `weight + h[head] - h[tail] >= 0`; one that is met and does not is
    /// [`ErrorKind::Weight`](crate::ErrorKind::Weight). Negative weights then cost nothing extra. With
    /// targets, a vertex whose distance + potential is beyond the last target's is reported as
    /// unreachable, and one that ties with it may be.
    pub fn potentials(self, potentials: &'a [D]) -> Self {
        Self { potentials: Some(potentials), ..self }
    }

    /// Stops at this distance; vertices beyond it are reported as unreachable.
    pub fn cutoff(self, cutoff: D) -> Self {
        Self { cutoff: Some(cutoff), ..self }
    }
}

/// A checked query, with vertices that count from 0 and distances as their bits.
pub(crate) struct Request<'a, K> {
    pub(crate) arithmetic: Arithmetic<K>,
    pub(crate) algorithm: Algorithm<'a>,
    pub(crate) settings: Settings,
    pub(crate) sources: Vec<Entry<K>>,
    /// Whether any source starts at a distance other than 0.
    pub(crate) has_starts: bool,
    pub(crate) targets: Vec<u32>,
    /// How many different targets end the search; with 0, all.
    pub(crate) nearest_targets: usize,
    pub(crate) potentials: Option<&'a [K]>,
    /// Never infinity of the unreachable.
    pub(crate) cutoff: Option<K>,
    /// Whether a weight or a starting distance is negative, so that bits do not give the order.
    pub(crate) signed: bool,
}

impl<K: Copy> Request<'_, K> {
    /// One for all distances by the default algorithm, which still lacks its sources.
    pub(crate) fn plain(arithmetic: Arithmetic<K>, settings: Settings) -> Self {
        Self {
            arithmetic,
            algorithm: Algorithm::Auto,
            settings,
            sources: Vec::new(),
            has_starts: false,
            targets: Vec::new(),
            nearest_targets: 0,
            potentials: None,
            cutoff: None,
            signed: false,
        }
    }

    pub(crate) fn try_clone(&self) -> Result<Self> {
        Ok(Self {
            sources: memory::copy(&self.sources)?,
            targets: memory::copy(&self.targets)?,
            ..*self
        })
    }
}
