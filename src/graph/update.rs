//! New weights on a topology that stays.

use std::sync::atomic::{AtomicU64, Ordering};

use super::extremes::top_of;
use super::metric::nothing;
use super::{Array, Metric, OwnedArray, ValidCsr};
use crate::context::Team;
use crate::error::Result;
use crate::memory;
use crate::number::Value;

/// With more than one arc in this many changed, one pass over all weights is faster.
const SCATTER_COST: usize = 64;

/// A weight for each arc, of the graph's type.
#[derive(Clone, Copy)]
pub(crate) struct NewWeights<'a, 'b> {
    pub(crate) weights: Array<'b>,
    /// The same, if they last long enough to be borrowed. Only a graph that borrows does so.
    pub(crate) lent: Option<Array<'a>>,
    /// For each of the graph's arcs, its place in `weights`; `None` if that is its own.
    pub(crate) ids: Option<&'b OwnedArray>,
}

/// An arc whose weight changes.
pub(crate) struct Change {
    pub(crate) arc: usize,
    /// Its place in the new weights, which holds a good one.
    pub(crate) id: usize,
}

/// Changes, with the room that it takes to make them.
pub(crate) struct Changes {
    /// In the order of their arcs.
    list: Vec<Change>,
    places: Vec<usize>,
}

impl Changes {
    pub(crate) fn new(changes: impl Iterator<Item = Change>) -> Result<Self> {
        let mut list = memory::collect(changes)?;
        list.sort_unstable_by_key(|change| change.arc);
        Ok(Self { places: memory::collect(list.iter().map(|change| change.arc))?, list })
    }

    /// In rising order.
    pub(crate) fn arcs(&self) -> &[usize] {
        &self.places
    }
}

fn new_version() -> u64 {
    static LAST: AtomicU64 = AtomicU64::new(0);
    // Relaxed: it only hands out numbers.
    LAST.fetch_add(1, Ordering::Relaxed) + 1
}

impl<'a> ValidCsr<'a> {
    /// A graph on the same topology. If this one has a transpose, so does that.
    pub(crate) fn with_weights(&self, team: &Team, new: NewWeights<'a, '_>) -> Result<Self> {
        let closed_at_max = self.metric.closed_at_max;
        let metric = match new.lent.filter(|_| self.metric.owned.is_none()) {
            Some(weights) => Metric::new(team, weights, closed_at_max, nothing)?,
            None => Metric::from_owned(
                team,
                OwnedArray::gather(team, new.weights, new.ids)?,
                closed_at_max,
            )?,
        };
        if let Err(error) = metric.check() {
            // The message is to name the weight by its place in the caller's array.
            return Metric::new(team, new.weights, false, nothing)?.check().and(Err(error));
        }
        let mut other = Self::of(self.topology.clone(), metric);
        other.metric.version = new_version();
        if self.transpose().is_some() {
            other.build_entering(team)?;
        }
        Ok(other)
    }

    /// Makes a copy count as having the weights of its original.
    pub(crate) fn with_version_of(mut self, original: &ValidCsr) -> Self {
        self.metric.version = original.version();
        self
    }

    /// Whether so many changes are best made one by one, and can be.
    pub(crate) fn takes_changes(&self, new: NewWeights, count: usize) -> bool {
        count <= SCATTER_COST + self.arcs() / SCATTER_COST
            && (self.metric.owned.is_some() || new.lent.is_some())
            && self.weights().stride() != 0
            && !self.entering.is_lent()
    }

    /// Counts its weights as ones that have changed, and may again.
    pub(crate) fn note_update(&mut self) {
        self.entering.note_update();
    }

    /// The weight that an arc will have after some `changes`.
    pub(crate) fn weight_after(&self, new: NewWeights, changes: &Changes, arc: usize) -> Value {
        let Ok(index) = changes.places.binary_search(&arc) else { return self.weight(arc) };
        let (ty, bits) = (self.weight_type(), new.weights.bits(changes.list[index].id));
        let is_closed = self.metric.closed_at_max && bits == top_of(ty);
        if is_closed { Value::Float(f64::INFINITY) } else { Value::from_bits(ty, bits) }
    }

    /// Takes the new weights of some arcs, if it [takes changes](Self::takes_changes). It fails only if it borrows
    /// them and one that is not listed is bad; they must then be read again.
    pub(crate) fn change_weights(
        &mut self,
        team: &Team,
        new: NewWeights<'a, '_>,
        Changes { list: changes, mut places }: Changes,
    ) -> Result<()> {
        let bits = |index: usize| new.weights.bits(changes[index].id);
        let old = self.metric.weights;
        if let (Some(weights), None) = (new.lent, &self.metric.owned) {
            self.metric.weights = weights;
        }
        self.metric.change(team.form(), &mut places, bits);
        self.metric.version = new_version();
        if let Some(entering) = self.entering.note_update() {
            places.clear();
            places.extend(changes.iter().filter_map(|it| self.topology.reversed_place(it.arc)));
            entering.metric.change(team.form(), &mut places, bits);
        }
        // The caller may free an array that was refused.
        self.metric.check().inspect_err(|_| self.metric.weights = old)
    }

    /// Reads borrowed weights again after a refused update, since the caller may have written to them.
    /// `given` is where the weights of that update were.
    pub(crate) fn reread_weights(&mut self, given: *const u8) {
        if self.metric.owned.is_some() {
            return;
        }
        // With no callback, nothing can cancel it.
        let _ = self.metric.read_all(&Team::serial(), nothing);
        if given == self.weights().data() {
            self.metric.version = new_version();
        }
        self.entering = Default::default();
        self.entering.note_update();
    }
}
