//! The arcs that enter each vertex: a symmetric graph's own rows, a transpose that the caller lent,
//! or a [reversal](super::reversal) that the library built.
//!
//! Proving a graph symmetric costs about as much as a search, and many graphs are searched only once
//! or never need it. So it is proved when it is asked for, or once searches have had to do without.
//! An update undoes the proof, so from then on such work waits until the searches have cost as much.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU8, AtomicU64, Ordering};

use super::reversal::Reversal;
use super::{Fingerprint, Metric, OwnedArray, ValidCsr};
use crate::context::{Team, VectorForm};
use crate::error::{Result, fail};
use crate::memory;
use crate::prefetch::fits_cache;

/// What is known of the symmetry, which is 0 while nothing is.
const MISSED: u8 = 1;
const BEING_PROVED: u8 = 2;
const SYMMETRIC: u8 = 3;
const DIRECTED: u8 = 4;
/// Searches that would each gain a little by the entering arcs, and together repay a proof.
const SMALL_GAINS: u8 = 8;

#[derive(Default)]
pub(super) struct Entering<'a> {
    /// Relaxed: it publishes nothing, and a late sight of it costs time and no more.
    symmetry: AtomicU8,
    /// The searches that would have gained a little. Relaxed too.
    small_gains: AtomicU8,
    lent: Option<Box<ValidCsr<'a>>>,
    built: OnceLock<Box<ValidCsr<'static>>>,
    /// Once the weights have changed, the work of all searches since, in arcs. Relaxed, as the symmetry is.
    searched: Option<AtomicU64>,
}

impl Entering<'_> {
    pub(super) fn is_lent(&self) -> bool {
        self.lent.is_some()
    }

    /// Forgets the symmetry. Returns the arcs
    /// that were built, whose weights the caller must bring up to date.
    pub(super) fn note_update(&mut self) -> Option<&mut ValidCsr<'static>> {
        (self.symmetry, self.small_gains, self.searched) = (0.into(), 0.into(), Some(0.into()));
        self.built.get_mut().map(Box::as_mut)
    }
}

impl<'a> ValidCsr<'a> {
    /// Keeps `transpose`, if it has this graph's arcs turned round.
    pub(crate) fn lend_transpose(&mut self, team: &Team, transpose: Self) -> Result<()> {
        let shape = |graph: &Self| {
            let (vertices, arcs, ty) = (graph.vertices(), graph.arcs(), graph.weight_type());
            format!("{vertices} vertices from {} and {arcs} arcs of {ty}", graph.index_base)
        };
        if shape(self) != shape(&transpose) {
            fail!(Graph, "the transpose has {}, and the graph {}", shape(&transpose), shape(self));
        }
        // The fingerprint leaves out loops, so each goes to an id that no vertex has.
        let ends = |tail, head| (tail, if tail == head { u32::MAX.into() } else { head });
        let (empty, base) = (Fingerprint::new(), self.index_base as u64);
        let own = empty.of(team, self, self.targets, move |tail, head| ends(tail, head - base))?;
        let lent = empty
            .of(team, &transpose, transpose.targets, move |head, tail| ends(tail - base, head))?;
        if !own.matches(&lent) {
            fail!(
                Graph,
                "the transpose is not the graph with each arc turned round and its weight kept"
            );
        }
        self.entering.lent = Some(Box::new(transpose));
        Ok(())
    }

    /// Whether each arc has a twin of the same weight that goes the other way. The first call may
    /// take a pass over the arcs.
    pub(crate) fn is_symmetric(&self, team: &Team) -> Result<bool> {
        if self.symmetry() < SYMMETRIC {
            let (base, weights) = (self.index_base as u64, self.weights());
            let ends = move |tail, head| (tail, head - base);
            let is_symmetric = !self
                .lacks_twin(|arc, twin| weights.value(arc) == weights.value(twin))
                && Fingerprint::new().of(team, self, self.targets, ends)?.is_symmetric();
            self.learn(if is_symmetric { SYMMETRIC } else { DIRECTED });
        }
        Ok(self.symmetry() == SYMMETRIC)
    }

    /// A graph whose rows are the arcs that enter this one's vertices, if one is at hand.
    pub(crate) fn entering(&self) -> Option<&Self> {
        let own = (self.symmetry() == SYMMETRIC).then_some(self);
        own.or(self.transpose())
    }

    /// As [`Self::entering`], after a proof of symmetry if that is still to be made.
    pub(crate) fn find_entering(&self, team: &Team) -> Result<Option<&Self>> {
        if self.transpose().is_none() {
            self.is_symmetric(team)?;
        }
        Ok(self.entering())
    }

    /// Whether [`Self::find_entering`] may find any.
    pub(crate) fn may_have_entering(&self) -> bool {
        self.transpose().is_some() || self.symmetry() != DIRECTED
    }

    /// Builds the entering arcs of a graph that has none at hand, and keeps them.
    pub(crate) fn build_entering(&self, team: &Team) -> Result<&Self> {
        let built = memory::boxed(self.reversed(team)?)?;
        Ok(self.entering.built.get_or_init(|| built))
    }

    /// The memory of the entering arcs that the library has built.
    pub(crate) fn entering_bytes(&self) -> usize {
        let weights = self.entering.built.get().map_or(0, |built| built.weights().bytes());
        self.shape.reversal.get().map_or(0, Reversal::bytes) + weights
    }

    /// The entering arcs, if they are other arrays than the graph's own.
    pub(crate) fn transpose(&self) -> Option<&Self> {
        self.entering.lent.as_deref().or(self.entering.built.get().map(Box::as_ref))
    }

    /// A graph that owns its data and has every arc turned round.
    pub(crate) fn reversed(&self, team: &Team) -> Result<ValidCsr<'static>> {
        let (Reversal { topology, ids }, weights) = (self.reversal(team)?, self.weights());
        let weights = OwnedArray::gather(team, weights, Some(ids))?;
        let metric = Metric::from_owned(team, weights, self.metric.closed_at_max)?;
        let reversed = ValidCsr::of(topology.clone(), metric);
        if let known @ SYMMETRIC.. = self.symmetry() {
            reversed.learn(known);
        }
        Ok(reversed)
    }

    /// As [`Self::entering`], for a search that would gain by them. A lack of them is noted.
    pub(crate) fn want_entering(&self) -> Option<&Self> {
        self.entering().or_else(|| {
            self.learn(MISSED);
            None
        })
    }

    /// As [`Self::want_entering`], for a search that must otherwise read all arcs again. On a large graph a
    /// proof in vector registers costs little more than that, and serves the later searches too.
    pub(crate) fn entering_for_catch_up(&self, team: &Team) -> Result<Option<&Self>> {
        let is_cheap = team.form() != VectorForm::Portable && !fits_cache(self.vertices());
        if self.want_entering().is_none() && is_cheap {
            self.prove_if_missed(team)?;
        }
        Ok(self.entering())
    }

    /// Notes a search that would gain a little by the entering arcs.
    pub(crate) fn wish_for_entering(&self) {
        if self.entering().is_none()
            && self.symmetry() < MISSED
            && self.entering.small_gains.fetch_add(1, Ordering::Relaxed) >= SMALL_GAINS
        {
            self.learn(MISSED);
        }
    }

    /// Makes the proof that a search has missed, unless another thread is at it.
    pub(crate) fn prove_if_missed(&self, team: &Team) -> Result<()> {
        let is_repaid =
            |searched: &AtomicU64| searched.load(Ordering::Relaxed) >= self.arcs() as u64;
        if self.symmetry() != MISSED
            || !self.entering.searched.as_ref().is_none_or(is_repaid)
            || self.learn(BEING_PROVED) != MISSED
        {
            return Ok(());
        }
        let proved = team.with_fixed_progress(0, self.arcs() as u64, || self.is_symmetric(team));
        // After a failure the next search tries again.
        let order = Ordering::Relaxed;
        let _ = self.entering.symmetry.compare_exchange(BEING_PROVED, MISSED, order, order);
        proved.map(drop)
    }

    pub(crate) fn is_updated(&self) -> bool {
        self.entering.searched.is_some()
    }

    pub(crate) fn note_search(&self, work: u64) {
        if let Some(searched) = &self.entering.searched {
            searched.fetch_add(work, Ordering::Relaxed);
        }
    }

    /// A graph on the same arrays, which knows what this one does.
    pub(crate) fn view(&self) -> Result<ValidCsr<'_>> {
        self.view_beside(self.transpose())
    }

    /// A view of the entering arcs, if they are at hand, whose own entering arcs are this graph's.
    pub(crate) fn turned_view(&self) -> Result<Option<ValidCsr<'_>>> {
        self.entering().map(|entering| entering.view_beside(Some(self))).transpose()
    }

    fn view_beside<'v>(&'v self, transpose: Option<&'v ValidCsr<'v>>) -> Result<ValidCsr<'v>> {
        let mut view = ValidCsr::of(self.topology.clone(), self.metric.view()?);
        view.entering.lent =
            transpose.map(|it| memory::boxed(it.view_beside(None)?)).transpose()?;
        if let known @ SYMMETRIC.. = self.symmetry() {
            view.learn(known);
        }
        Ok(view)
    }

    fn symmetry(&self) -> u8 {
        let known = self.entering.symmetry.load(Ordering::Relaxed);
        if self.shape.has_one_way_arc { DIRECTED } else { known }
    }

    /// Returns what was known before.
    fn learn(&self, symmetry: u8) -> u8 {
        match self.symmetry() {
            known if known >= symmetry => known,
            _ => self.entering.symmetry.fetch_max(symmetry, Ordering::Relaxed),
        }
    }
}
