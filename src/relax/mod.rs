//! Relaxing the arcs of a frontier, on all of a team's lanes.
//!
//! The job is bound by random reads, so each lane takes its vertices in batches and runs every
//! stage over a whole batch (see `worker`). `local` says which vertices a lane takes, and when.

mod catch_up;
pub(crate) mod kernels;
mod local;
mod pull;
mod work;
mod worker;

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

pub(crate) use catch_up::far_vertices;
use crossbeam_utils::CachePadded;
use kernels::Expand;
use local::Plan;
pub(crate) use work::Work;
use worker::{BATCH, Span, Worker};

use crate::context::{Team, VectorForm};
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::{Key, Scale};
use crate::labpq::{Entry, Frontier, LabPq};
use crate::memory::TryGrow;
use crate::prefetch::fits_cache;

/// What a vertex costs besides its arcs, in arcs.
pub(crate) const VERTEX_COST: usize = 8;
/// A worker is woken only if the graph holds work for it in this many steps. In a smaller graph
/// the lanes would mostly pass the same cache lines back and forth.
const STEPS_TO_WAKE: usize = 64;
/// Vertices relaxed for each one extracted, above which a step counts as deep (see `local`).
const DEEP: f64 = 2.0;
/// The frontier from which vertices with random ids begin to share pages.
const SORTED: usize = 4096;
/// Entries in a piece of a deep step. Larger pieces overlap less, and fit the cache worse.
const PIECE: usize = 512;
/// A step's local search may do as much as all steps before it, up to a quarter of the graph,
/// and at least this.
const LEAST_LOCAL_ARCS: u64 = 1 << 12;
/// Arcs that a lane relaxes in one round, after which the leader may report progress.
const ROUND_ARCS: u64 = 1 << 20;

/// How relaxation is carried out. No value changes a distance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// Arcs that a lane may relax in a step from vertices that it found itself; 0 for none.
    /// More saves steps, and strays further from the order that the policy chose.
    pub(crate) local_arcs: u64,
    /// The longest row that one lane relaxes alone. Sharing a row costs another round.
    pub(crate) hub_arcs: usize,
    /// The least work, in arcs, that is worth another lane.
    pub(crate) lane_arcs: usize,
    /// On a symmetric graph, whether a vertex pulls from its neighbours before it pushes to them.
    pub(crate) bidirectional: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        // A debug build shares out smaller work, so that the small graphs of tests run in parallel.
        let lane_arcs = if cfg!(debug_assertions) { 1 << 8 } else { 1 << 12 };
        Self { local_arcs: 1 << 20, hub_arcs: 1 << 13, lane_arcs, bidirectional: false }
    }
}

impl Tuning {
    /// The most lanes that a graph is worth.
    pub(crate) fn lanes(&self, team: &Team, graph: &ValidCsr) -> usize {
        let whole = graph.arcs() + VERTEX_COST * graph.vertices();
        (whole / (STEPS_TO_WAKE * self.lane_arcs)).clamp(1, team.lanes())
    }
}

/// The graph and the distances of one search.
pub(crate) struct Field<'a, K: Key> {
    graph: &'a ValidCsr<'a>,
    distances: &'a [K::Cell],
    expander: &'a dyn Expand<K>,
    scale: Scale<K>,
    /// The mark of a vertex that is not reached.
    unreachable: K,
    /// The least weight, which tells when a whole row is beyond the limit.
    lightest: K,
}

impl<'a, K: Key> Field<'a, K> {
    /// # Safety
    /// The expander reads this graph.
    pub(crate) unsafe fn new(
        graph: &'a ValidCsr<'a>,
        distances: &'a [K::Cell],
        expander: &'a dyn Expand<K>,
        scale: Scale<K>,
    ) -> Self {
        assert!(distances.len() == graph.vertices());
        let profile = graph.profile();
        let lightest = profile.weight_range.filter(|_| profile.negative_arc.is_none());
        let lightest = lightest.map_or(K::ZERO, |range| scale.weight(range.0));
        Self { graph, distances, expander, scale, unreachable: scale.unreachable(), lightest }
    }

    pub(crate) fn graph(&self) -> &'a ValidCsr<'a> {
        self.graph
    }

    pub(crate) fn distances(&self) -> &'a [K::Cell] {
        self.distances
    }

    pub(crate) fn scale(&self) -> Scale<K> {
        self.scale
    }
}

impl<'a> Field<'a, u64> {
    /// A field in which an arc may lead to a lower key, so that no row can be skipped. Only the
    /// expander knows what the keys mean; `u64::MAX` is the mark of the unreachable.
    ///
    /// # Safety
    /// The expander reads this graph.
    pub(crate) unsafe fn signed(
        graph: &'a ValidCsr<'a>,
        distances: &'a [<u64 as Key>::Cell],
        expander: &'a dyn Expand<u64>,
    ) -> Self {
        // SAFETY: as the caller promises.
        let field = unsafe { Self::new(graph, distances, expander, Scale::new(crate::Type::U64)) };
        Self { lightest: 0, ..field }
    }
}

/// What all lanes of one round share.
#[derive(Clone, Copy)]
struct Round<'a, K: Key> {
    field: &'a Field<'a, K>,
    queue: &'a dyn LabPq<K>,
    tuning: Tuning,
    form: VectorForm,
    /// Improvements below this key stay with the lane; with 0, none does.
    local_below: K,
    /// Candidates above this are dropped.
    limit: K,
    /// Whether only one lane runs, so that distances need no atomic minimum.
    alone: bool,
    record_visits: bool,
}

/// The lanes of one search, and their counts.
pub(crate) struct Relaxer<'a, K: Key> {
    field: &'a Field<'a, K>,
    tuning: Tuning,
    record_visits: bool,
    /// The most lanes that this graph is worth.
    lanes: usize,
    /// Grows to the number of lanes that a round has needed.
    workers: Vec<Worker<K>>,
    /// The workers from here on have done nothing in this search.
    used: usize,
    /// Arcs for each vertex in the last step, from which the next one's work is guessed.
    degree: usize,
    /// Vertices relaxed for each one extracted, in the last step.
    depth: f64,
    hubs: Vec<Span<K>>,
    total: Work,
}

impl<'a, K: Key> Relaxer<'a, K> {
    /// With `record_visits`, every vertex that gets a distance is listed once.
    pub(crate) fn new(
        team: &Team,
        field: &'a Field<'a, K>,
        tuning: Tuning,
        record_visits: bool,
    ) -> Self {
        let workers =
            team.take_scratch::<Vec<Worker<K>>>().map_or_else(Vec::new, |workers| *workers);
        let degree = field.graph.arcs() / field.graph.vertices().max(1);
        let lanes = tuning.lanes(team, field.graph);
        let hub_arcs = if lanes > 1 { tuning.hub_arcs } else { usize::MAX };
        let bidirectional = tuning.bidirectional && field.graph.profile().symmetric;
        let tuning = Tuning { hub_arcs, bidirectional, ..tuning };
        let (hubs, total) = Default::default();
        Self {
            field,
            tuning,
            record_visits,
            lanes,
            workers,
            used: 0,
            degree,
            depth: 1.0,
            hubs,
            total,
        }
    }

    /// All the work so far.
    pub(crate) fn total(&self) -> Work {
        self.total
    }

    /// The arcs of the lane that relaxed most.
    pub(crate) fn busiest(&self) -> u64 {
        self.workers[..self.used].iter().map(|worker| worker.lifetime_arcs).max().unwrap_or(0)
    }

    /// Moves the vertices that got a distance to `visited`, and leaves the memory to later searches.
    pub(crate) fn finish(mut self, team: &Team, visited: &mut Vec<u32>) -> Result<()> {
        for worker in &mut self.workers[..self.used] {
            visited.try_extend(&worker.visited)?;
            worker.reset();
        }
        team.keep_scratch(Box::new(self.workers));
        Ok(())
    }

    /// Offers distances from outside the graph, such as those of the sources.
    pub(crate) fn offer(
        &mut self,
        team: &Team,
        queue: &dyn LabPq<K>,
        entries: &[Entry<K>],
        limit: K,
    ) -> Result<()> {
        let round = self.round(team, queue, limit, 1)?;
        self.workers[0].offer(&round, entries)
    }

    /// Relaxes the frontier, and empties it. Candidates above `limit` are dropped.
    pub(crate) fn relax(
        &mut self,
        team: &Team,
        queue: &dyn LabPq<K>,
        frontier: &mut Frontier<K>,
        threshold: K,
        limit: K,
    ) -> Result<Work> {
        let entries = frontier.len();
        let work = (entries as f64 * self.depth) as usize * (self.degree + VERTEX_COST);
        let lanes = (work / self.tuning.lane_arcs).clamp(1, self.lanes.min(entries.max(1)));
        let mut round = self.round(team, queue, limit, lanes)?;
        if self.tuning.local_arcs > 0 {
            // A search that ends at a near target must not have run far beyond it.
            let earned = self.total.arcs + self.total.vertices;
            let earned = earned.min(self.field.graph.arcs() as u64 / 4).max(LEAST_LOCAL_ARCS);
            round.tuning.local_arcs = self.tuning.local_arcs.min(earned);
            round.local_below = threshold.min(limit).plus(1);
        }
        let deep = self.depth > DEEP;
        if self.is_worth_sorting(entries, lanes, deep) {
            frontier.sort_by_vertex(team, lanes)?;
        }
        let claim = claim_size(entries, lanes, deep);
        let mut step = Work { entries: entries as u64, ..Work::default() };
        loop {
            let drained = CachePadded::new(AtomicBool::new(false));
            let plan = Plan { frontier, claim, deep, drained: &drained };
            team.each(&mut self.workers[..lanes], |_, worker| worker.work_through(&round, &plan))?;
            self.relax_hubs(team, queue, limit, lanes)?;
            self.collect_work(&mut step);
            team.report(self.total.arcs, self.field.graph.arcs() as u64)?;
            if drained.load(Ordering::Relaxed) {
                break;
            }
        }
        frontier.clear();
        self.depth = step.vertices.max(1) as f64 / step.extracted.max(1) as f64;
        self.degree =
            step.arcs.checked_div(step.vertices).map_or(self.degree, |arcs| arcs as usize);
        Ok(step)
    }

    /// Sorting makes patches of the wave if ids are local, and saves TLB misses on a large graph.
    fn is_worth_sorting(&self, entries: usize, lanes: usize, deep: bool) -> bool {
        let is_large = !fits_cache(self.field.graph.vertices());
        match self.field.graph.profile().has_local_ids {
            true => entries > PIECE && (is_large || deep || lanes > 1),
            false => entries > SORTED && is_large,
        }
    }

    /// Shares out the rows that the first `lanes` workers found too long.
    fn relax_hubs(
        &mut self,
        team: &Team,
        queue: &dyn LabPq<K>,
        limit: K,
        lanes: usize,
    ) -> Result<()> {
        let piece = self.tuning.hub_arcs.div_ceil(4);
        for worker in &mut self.workers[..lanes] {
            for hub in worker.hubs.drain(..) {
                hub.pieces(piece).try_for_each(|piece| self.hubs.try_push(piece))?;
            }
        }
        if self.hubs.is_empty() {
            return Ok(());
        }
        let lanes = self.lanes.min(self.hubs.len());
        let round = self.round(team, queue, limit, lanes)?;
        // Relaxed: the counter only hands out numbers.
        let (hubs, next) = (&self.hubs, AtomicUsize::new(0));
        team.each(&mut self.workers[..lanes], |_, worker| {
            while let Some(piece) = hubs.get(next.fetch_add(1, Ordering::Relaxed)) {
                worker.relax_span(&round, *piece)?;
            }
            worker.flush(&round)
        })?;
        self.hubs.clear();
        Ok(())
    }

    /// A round on `lanes` lanes in which every improvement goes to the queue.
    fn round<'r>(
        &mut self,
        team: &Team,
        queue: &'r dyn LabPq<K>,
        limit: K,
        lanes: usize,
    ) -> Result<Round<'r, K>>
    where
        'a: 'r,
    {
        while self.workers.len() < lanes {
            self.workers.try_push(Worker::new(self.workers.len())?)?;
        }
        self.used = self.used.max(lanes);
        let Self { field, tuning, record_visits, .. } = *self;
        let (form, local_below, alone) = (team.form(), K::ZERO, lanes == 1);
        Ok(Round { field, queue, tuning, form, local_below, limit, alone, record_visits })
    }

    fn collect_work(&mut self, step: &mut Work) {
        for worker in &mut self.workers[..self.used] {
            let work = std::mem::take(&mut worker.work);
            worker.lifetime_arcs += work.arcs;
            step.add(&work);
            self.total.add(&work);
        }
    }
}

/// How many of a frontier's entries a lane takes at a time.
fn claim_size(entries: usize, lanes: usize, deep: bool) -> usize {
    match (deep, lanes) {
        (true, _) => {
            entries.div_ceil(entries.div_ceil(PIECE).max(1).next_multiple_of(lanes)).max(1)
        }
        (false, 1) => BATCH,
        // Small claims balance a small frontier, whose vertices may be heavy.
        (false, _) => (entries / (4 * lanes)).clamp(1, BATCH),
    }
}
