//! How far a step should reach when the caller leaves rho or delta to the library.
//!
//! A wider step needs fewer barriers and keeps more in cache, and relaxes more vertices twice. So
//! the width grows until the waste that the last step shows is a set share of its work. That
//! feedback comes too late where the search explodes, as on reaching the hubs of a social graph,
//! so a step is also capped at a fraction of the work done since the queue last doubled.

use super::Policy;
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::LabPq;
use crate::search::relax::{VERTEX_COST, Work};

/// Work, in arcs, that a step may always give each worker. More hides barriers, and wastes more.
const WORKER_ARCS: f64 = 16384.0;
/// The most entries for each worker; beyond this a larger step gains nothing.
const WORKER_ENTRIES: f64 = 32768.0;
/// A step may do this many times less than all the calm steps before it.
const CALM_STEPS: f64 = 16.0;
/// The share of repeated work that is always accepted, and the further share that is accepted in
/// a step made wholly of local search, which is much cheaper for each vertex.
const WASTE: f64 = 0.02;
const WASTE_FOR_DEPTH: f64 = 0.12;
/// Passes over the graph after which any repeat narrows the step. Waste is counted in vertices,
/// which misses a hub that is relaxed again and again.
const PASSES: f64 = 2.0;
/// Work, in arcs, below which a step is mostly its fixed cost, so that the width grows faster.
const TINY_ARCS: f64 = 500.0;
const TINY_GROWTH: f64 = 2.0;
/// The least and the greatest factor by which one step changes the width. A wider range adapts
/// sooner, and overshoots.
const CHANGES: (f64, f64) = (0.5, 1.4);
/// Added to the accepted and the seen waste before they are compared. More calms the width.
const DAMPING: f64 = 0.02;
/// Entries by which a queue must more than double to count as exploding; a short one doubles easily.
const EXPLOSION: usize = 64;
/// The share of the queue that a step takes while no width is known, and after thin steps.
/// More is surer to be too wide, and less to be thin again.
const FIRST_SHARE: f64 = 0.25;
const WIDENED_SHARE: f64 = 0.75;
/// The least width, which takes one key and can still grow.
const LEAST_WIDTH: f64 = 0.5;

pub(crate) struct AdaptiveStep {
    workers: f64,
    /// Arcs that may still be relaxed before no repeat is accepted.
    credit: f64,
    /// The next step's width, in keys; `None` until the cap has first given one.
    width: Option<f64>,
    /// Whether the width grew in thin steps, which repeat nothing, and the frontier is no longer thin.
    is_too_wide: bool,
    /// The last step's work, and the length of the queue before it.
    last: Work,
    last_len: usize,
    /// Vertices and arcs relaxed since the queue last doubled in one step.
    calm_vertices: f64,
    calm_arcs: f64,
    degree: f64,
}

impl AdaptiveStep {
    pub(crate) fn new(workers: usize, arcs: usize) -> Self {
        Self {
            workers: workers as f64,
            credit: PASSES * arcs as f64,
            width: None,
            is_too_wide: false,
            last: Work::default(),
            last_len: 0,
            calm_vertices: 0.0,
            calm_arcs: 0.0,
            degree: 0.0,
        }
    }

    /// The most entries that a step may extract.
    fn cap(&self) -> f64 {
        let cost = self.degree + VERTEX_COST as f64;
        let earned = self.calm_vertices.min(self.calm_arcs / self.degree.max(1.0)) / CALM_STEPS;
        earned.max(self.workers * WORKER_ARCS / cost).min(self.workers * WORKER_ENTRIES)
    }

    /// Learns from the last step, which left `len` entries in the queue.
    fn adapt(&mut self, len: usize) {
        let (last, before) =
            (std::mem::take(&mut self.last), std::mem::replace(&mut self.last_len, len));
        self.is_too_wide = last.widened;
        if last.vertices == 0 {
            return;
        }
        let vertices = last.vertices as f64;
        self.degree = last.arcs as f64 / vertices;
        self.calm_vertices += vertices;
        self.calm_arcs += last.arcs as f64;
        if len > 2 * before + EXPLOSION {
            (self.calm_vertices, self.calm_arcs) = (0.0, 0.0);
        }
        // A vertex is relaxed again only after an improvement under the threshold; and what was
        // relaxed beyond the newly reached and the queue's shrinking was relaxed again.
        let live = last.extracted as f64 / last.entries as f64;
        let surplus = vertices - last.reached as f64 + live * (len as f64 - before as f64);
        self.credit -= last.arcs as f64;
        let waste = match self.credit < 0.0 && last.repeats > 0 {
            true => 1.0,
            false => surplus.clamp(0.0, last.repeats as f64) / vertices,
        };
        let local = 1.0 - last.extracted as f64 / vertices;
        let allowed = WASTE + WASTE_FOR_DEPTH * local;
        let is_tiny = waste == 0.0 && last.arcs as f64 + VERTEX_COST as f64 * vertices < TINY_ARCS;
        let change = ((allowed + DAMPING) / (waste + DAMPING)).sqrt().clamp(CHANGES.0, CHANGES.1);
        let change = if is_tiny { TINY_GROWTH * change } else { change };
        self.width = self.width.map(|width| (width * change).clamp(LEAST_WIDTH, u64::MAX as f64));
    }
}

impl<K: Key> Policy<K> for AdaptiveStep {
    fn threshold(&mut self, team: &Team, queue: &mut dyn LabPq<K>) -> Result<Option<K>> {
        let len = queue.len(team)?;
        self.adapt(len);
        let width = self.width.map(|width| width as u64);
        let Some((least, mut threshold)) = queue.window(team, width)? else { return Ok(None) };
        let share = match (self.width, self.is_too_wide) {
            (None, _) => FIRST_SHARE,
            (_, true) => WIDENED_SHARE,
            _ => 1.0,
        };
        let cap = self.cap().min(len as f64 * share);
        if cap < len as f64
            && let Some(capped) = queue.rank_up_to(team, cap as usize, threshold)?
            && capped < threshold
        {
            threshold = capped;
            self.width = Some(capped.bits().saturating_sub(least.bits()) as f64 + LEAST_WIDTH);
        }
        Ok(Some(threshold))
    }

    fn finish_check(&mut self, _: &Team, _: &mut dyn LabPq<K>, work: &Work) -> Result<()> {
        self.last = *work;
        Ok(())
    }
}
