//! The arcs that enter each vertex: a transpose that the caller lent, or a symmetric graph's own rows.
//!
//! Proving a graph symmetric costs about as much as a search, and many graphs are searched only once
//! or never need it. So it is proved when it is asked for, or once a search has had to do without.

use std::sync::atomic::{AtomicU8, Ordering};

use super::{Fingerprint, ValidCsr};
use crate::context::Team;
use crate::error::{Result, fail};

/// Arcs whose twins are looked for directly, and the longest row that is read for one.
const TWINS_SOUGHT: usize = 32;
const LONGEST_ROW: usize = 512;

/// What is known of the symmetry, which is 0 while nothing is.
const MISSED: u8 = 1;
const BEING_PROVED: u8 = 2;
const SYMMETRIC: u8 = 3;
const DIRECTED: u8 = 4;

#[derive(Default)]
pub(super) struct Entering<'a> {
    /// Relaxed: it publishes nothing, and a late sight of it costs time and no more.
    symmetry: AtomicU8,
    transpose: Option<Box<ValidCsr<'a>>>,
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
        let own = empty.of(team, self, self.targets, |tail, head| ends(tail, head - base))?;
        let lent =
            empty.of(team, &transpose, transpose.targets, |head, tail| ends(tail - base, head))?;
        if !own.matches(&lent) {
            fail!(
                Graph,
                "the transpose is not the graph with each arc turned round and its weight kept"
            );
        }
        self.entering.transpose = Some(Box::new(transpose));
        Ok(())
    }

    /// Whether each arc has a twin of the same weight that goes the other way. The first call may
    /// take a pass over the arcs.
    pub(crate) fn is_symmetric(&self, team: &Team) -> Result<bool> {
        if self.symmetry() < SYMMETRIC {
            let base = self.index_base as u64;
            let ends = |tail, head| (tail, head - base);
            let fingerprint = Fingerprint::new().of(team, self, self.targets, ends)?;
            self.learn(if fingerprint.is_symmetric() { SYMMETRIC } else { DIRECTED });
        }
        Ok(self.symmetry() == SYMMETRIC)
    }

    /// A graph whose rows are the arcs that enter this one's vertices, if one is at hand.
    pub(crate) fn entering(&self) -> Option<&Self> {
        let own = (self.symmetry() == SYMMETRIC).then_some(self);
        own.or(self.entering.transpose.as_deref())
    }

    /// As [`Self::entering`], after a proof of symmetry if that is still to be made.
    pub(crate) fn find_entering(&self, team: &Team) -> Result<Option<&Self>> {
        if self.entering.transpose.is_none() {
            self.is_symmetric(team)?;
        }
        Ok(self.entering())
    }

    /// Whether [`Self::find_entering`] may find any.
    pub(crate) fn may_have_entering(&self) -> bool {
        self.entering.transpose.is_some() || self.symmetry() != DIRECTED
    }

    /// As [`Self::entering`], for a search that would gain by them. A lack of them is noted.
    pub(crate) fn want_entering(&self) -> Option<&Self> {
        self.entering().or_else(|| {
            self.learn(MISSED);
            None
        })
    }

    /// Makes the proof that an earlier search missed, unless another thread is at it.
    pub(crate) fn prove_if_missed(&self, team: &Team) -> Result<()> {
        if self.symmetry() != MISSED || self.learn(BEING_PROVED) != MISSED {
            return Ok(());
        }
        let proved = team.with_fixed_progress(0, self.arcs() as u64, || self.is_symmetric(team));
        // After a failure the next search tries again.
        let order = Ordering::Relaxed;
        let _ = self.entering.symmetry.compare_exchange(BEING_PROVED, MISSED, order, order);
        proved.map(drop)
    }

    /// Looks for the twins of a few arcs, which spares most directed graphs the fingerprint.
    pub(super) fn note_a_one_way_arc(&self) {
        let lacks_twin = |arc| {
            let (mut row, tail) = (self.row(self.target(arc)), self.tail(arc));
            row.len() <= LONGEST_ROW && row.all(|twin| self.target(twin) != tail)
        };
        if (0..self.arcs()).step_by(self.arcs() / TWINS_SOUGHT + 1).any(lacks_twin) {
            self.learn(DIRECTED);
        }
    }

    fn symmetry(&self) -> u8 {
        self.entering.symmetry.load(Ordering::Relaxed)
    }

    /// Returns what was known before.
    fn learn(&self, symmetry: u8) -> u8 {
        match self.symmetry() {
            known if known >= symmetry => known,
            _ => self.entering.symmetry.fetch_max(symmetry, Ordering::Relaxed),
        }
    }
}
