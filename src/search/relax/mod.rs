//! Relaxing the arcs of a frontier, on all of a team's workers.
//!
//! The job is bound by random reads, so each worker takes its vertices in batches and runs every
//! stage over a whole batch (see `pipeline`). `local` says which vertices a worker takes, and when.

mod catch_up;
mod journal;
pub(crate) mod kernels;
mod local;
mod pipeline;
mod pull;
mod state;
pub(crate) mod sweep;
mod thin;
mod tuning;
mod work;

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

pub(crate) use catch_up::far_vertices;
use crossbeam_utils::CachePadded;
use kernels::Span;
use local::Sharing;
use pipeline::{BATCH, Pipeline};
pub(crate) use state::SearchState;
use tuning::Crew;
pub(crate) use tuning::{Tuning, VERTEX_COST};
pub(crate) use work::Work;

use crate::context::{Team, VectorForm};
use crate::error::Result;
use crate::key::Key;
use crate::labpq::{Entry, Frontier, LabPq};
use crate::memory::TryGrow;
use crate::prefetch::fits_cache;

/// Vertices relaxed for each one extracted, above which a step counts as fused (see `local`).
const FUSED: f64 = 2.0;
/// The frontier from which vertices with random ids begin to share pages.
const SORTED: usize = 4096;
/// Entries in a piece of a fused step. Larger pieces overlap less, and fit the cache worse.
const PIECE: usize = 512;
/// A step's local search may do as much as all steps before it, up to a quarter of the graph,
/// and at least this.
const LEAST_LOCAL_ARCS: u64 = 1 << 12;
/// Arcs that a worker relaxes in one round, after which the leader may report progress.
const ROUND_ARCS: u64 = 1 << 20;
/// A round also ends once the journals hold one vertex in this many, and each at least so many entries.
const JOURNALED_SHARE: usize = 8;
const LEAST_JOURNAL: usize = 1 << 11;

/// What all workers of one round share.
#[derive(Clone, Copy)]
struct Round<'a, K: Key> {
    state: &'a SearchState<'a, K>,
    queue: &'a dyn LabPq<K>,
    tuning: Tuning,
    form: VectorForm,
    /// Improvements below this key stay with the worker; with 0, none does.
    local_below: K,
    /// Candidates above this are dropped.
    limit: K,
    /// A bit for each vertex that is not to be queued when an arc improves it, or nothing.
    dead_ends: &'a [u32],
    writing: Writing,
    record_visits: bool,
}

/// How the workers of a round lower distances.
#[derive(Clone, Copy, PartialEq)]
enum Writing {
    /// There is only one.
    Alone,
    Atomic,
    /// With plain stores, which [`Relaxer::mend`] must follow if any candidate is committed.
    Journaled,
}

/// The workers of one search, and their counts.
pub(crate) struct Relaxer<'a, K: Key> {
    state: &'a SearchState<'a, K>,
    pub(crate) tuning: Tuning,
    record_visits: bool,
    crew: Crew,
    /// Grows to the number of workers that a round has needed.
    pipelines: Vec<Pipeline<K>>,
    /// The pipelines from here on have done nothing in this search.
    used: usize,
    /// Arcs for each vertex in the last step, from which the next one's work is guessed.
    degree: usize,
    /// Vertices relaxed for each one extracted, in the last step.
    depth: f64,
    /// Whether those of the last step were, so that a thin step may do better.
    batches_are_small: bool,
    /// Whether a vertex under a step's threshold may be missing from its frontier, though no earlier step has
    /// passed it: a pull has left it out of the queue, or the queue hands out a step in pieces.
    pub(crate) has_gaps: bool,
    hubs: Vec<Span<K>>,
    total: Work,
}

impl<'a, K: Key> Relaxer<'a, K> {
    /// With `record_visits`, every vertex that gets a distance is listed once, unless they prove many.
    pub(crate) fn new(
        team: &Team,
        state: &'a SearchState<'a, K>,
        tuning: Tuning,
        record_visits: bool,
    ) -> Self {
        let pipelines = team.take_scratch::<Vec<Pipeline<K>>>().map_or_else(Vec::new, |kept| *kept);
        let degree = state.graph.arcs() / state.graph.vertices().max(1);
        let crew = Crew::new(team, &tuning, state.graph);
        let hub_arcs = if crew.most > 1 { tuning.hub_arcs } else { usize::MAX };
        let tuning = Tuning { hub_arcs, ..tuning };
        let (hubs, total) = Default::default();
        Self {
            state,
            tuning,
            record_visits,
            crew,
            pipelines,
            used: 0,
            degree,
            depth: 1.0,
            batches_are_small: true,
            has_gaps: false,
            hubs,
            total,
        }
    }

    /// All the work so far.
    pub(crate) fn total(&self) -> Work {
        self.total
    }

    /// The arcs of the worker that relaxed most.
    pub(crate) fn busiest(&self) -> u64 {
        self.pipelines[..self.used].iter().map(|pipeline| pipeline.lifetime_arcs).max().unwrap_or(0)
    }

    /// Returns the vertices that got a distance, if they were listed, and leaves the memory to later searches.
    pub(crate) fn finish(mut self, team: &Team) -> Result<Option<Vec<u32>>> {
        let mut visited = self.record_visits.then(Vec::new);
        for pipeline in &mut self.pipelines[..self.used] {
            visited.iter_mut().try_for_each(|all| all.try_extend(&pipeline.visited))?;
            pipeline.reset();
        }
        team.keep_scratch(Box::new(self.pipelines));
        Ok(visited)
    }

    /// Offers distances from outside the graph, such as those of the sources.
    pub(crate) fn offer(
        &mut self,
        team: &Team,
        queue: &dyn LabPq<K>,
        entries: &[Entry<K>],
        limit: K,
    ) -> Result<()> {
        let round = Round { dead_ends: &[], ..self.round(team, queue, limit, 1)? };
        self.pipelines[0].offer(&round, entries)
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
        self.record_visits &=
            self.total.reached as usize <= self.state.graph.vertices() / self.tuning.listed_share;
        // A search that ends at a near target must not have run far beyond it.
        let earned =
            (self.total.arcs + self.total.vertices).min(self.state.graph.arcs() as u64 / 4);
        let local_arcs = self.tuning.local_arcs.min(earned.max(LEAST_LOCAL_ARCS));
        if self.may_be_thin(entries)
            && let Some(step) =
                self.relax_thin(team, queue, frontier, threshold, limit, local_arcs)?
        {
            return Ok(step);
        }
        let work = (entries as f64 * self.depth) as usize * (self.degree + VERTEX_COST);
        let wanted = (work / self.tuning.worker_arcs).min(entries);
        let workers = self.crew.for_step(team, wanted, work, self.total.arcs)?;
        let mut round = self.round(team, queue, limit, workers)?;
        if !self.tuning.repays_mending(work, workers) {
            round.writing = Writing::Atomic;
        }
        if local_arcs > 0 {
            round.tuning.local_arcs = local_arcs;
            round.local_below = threshold.min(limit).plus(1);
        }
        let fused = self.depth > FUSED;
        if self.is_worth_sorting(entries, workers, fused) {
            frontier.sort_by_vertex(team, workers)?;
        }
        let claim = claim_size(entries, workers, fused);
        let most_journaled =
            LEAST_JOURNAL.max(self.state.graph.vertices() / (JOURNALED_SHARE * workers));
        let mut step = Work { entries: entries as u64, ..Work::default() };
        loop {
            let drained = CachePadded::new(AtomicBool::new(false));
            let sharing = Sharing { frontier, claim, fused, most_journaled, drained: &drained };
            team.each(&mut self.pipelines[..workers], |_, pipeline| {
                pipeline.work_through(&round, &sharing)
            })?;
            self.relax_hubs(team, queue, limit, workers)?;
            self.mend(team)?;
            self.collect_work(&mut step);
            team.report(self.total.arcs, self.state.graph.arcs() as u64)?;
            if drained.load(Ordering::Relaxed) {
                break;
            }
        }
        frontier.clear();
        self.note_batches(&step);
        self.depth = step.vertices.max(1) as f64 / step.extracted.max(1) as f64;
        self.degree =
            step.arcs.checked_div(step.vertices).map_or(self.degree, |arcs| arcs as usize);
        Ok(step)
    }

    /// Sorting makes patches of the frontier if ids are local, and saves TLB misses on a large graph.
    fn is_worth_sorting(&self, entries: usize, workers: usize, fused: bool) -> bool {
        let is_large = !fits_cache(self.state.graph.vertices());
        match self.state.graph.shape().has_local_ids {
            true => entries > PIECE && (is_large || fused || workers > 1),
            false => entries > SORTED && is_large,
        }
    }

    /// Shares out the rows that the first `workers` workers found too long.
    fn relax_hubs(
        &mut self,
        team: &Team,
        queue: &dyn LabPq<K>,
        limit: K,
        workers: usize,
    ) -> Result<()> {
        let piece = self.tuning.hub_arcs.div_ceil(4);
        for pipeline in &mut self.pipelines[..workers] {
            for hub in pipeline.hubs.drain(..) {
                hub.pieces(piece).try_for_each(|piece| self.hubs.try_push(piece))?;
            }
        }
        if self.hubs.is_empty() {
            return Ok(());
        }
        let workers = team.worthwhile(self.crew.most.min(self.hubs.len()));
        let mut round = self.round(team, queue, limit, workers)?;
        // Nothing would bound the journals of such rows.
        if round.writing == Writing::Journaled {
            round.writing = Writing::Atomic;
        }
        // Relaxed: the counter only hands out numbers.
        let (hubs, next) = (&self.hubs, AtomicUsize::new(0));
        team.each(&mut self.pipelines[..workers], |_, pipeline| {
            while let Some(piece) = hubs.get(next.fetch_add(1, Ordering::Relaxed)) {
                pipeline.relax_span(&round, *piece)?;
            }
            pipeline.flush(&round)
        })?;
        self.hubs.clear();
        Ok(())
    }

    /// Puts back the distances that plain stores have overwritten.
    fn mend(&mut self, team: &Team) -> Result<()> {
        let (state, pipelines) = (self.state, &mut self.pipelines[..self.used]);
        let Some(last) = pipelines.iter().rposition(|it| it.journal.len() > 0) else {
            return Ok(());
        };
        team.each(&mut pipelines[..=last], |_, pipeline| {
            // SAFETY: a journal is empty when its search starts, since one that fails drops its pipelines.
            unsafe { pipeline.journal.mend(state) };
            Ok(())
        })
    }

    /// A round on `workers` workers in which every improvement goes to the queue.
    fn round<'r>(
        &mut self,
        team: &Team,
        queue: &'r dyn LabPq<K>,
        limit: K,
        workers: usize,
    ) -> Result<Round<'r, K>>
    where
        'a: 'r,
    {
        while self.pipelines.len() < workers {
            self.pipelines.try_push(Pipeline::new(self.pipelines.len())?)?;
        }
        while self.used < workers {
            self.pipelines[self.used].buffers.chunks.start(self.state.graph);
            self.used += 1;
        }
        let Self { state, tuning, record_visits, .. } = *self;
        let (form, local_below) = (team.form(), K::ZERO);
        let writing = match workers {
            1 => Writing::Alone,
            // A pull before a push keeps no journal, and a first visit must be seen by one worker only.
            _ if tuning.stores_plainly && !tuning.bidirectional && !record_visits => {
                Writing::Journaled
            }
            _ => Writing::Atomic,
        };
        let dead_ends =
            if tuning.skips_dead_ends { &state.graph.shape().dead_ends[..] } else { &[] };
        Ok(Round {
            dead_ends,
            state,
            queue,
            tuning,
            form,
            local_below,
            limit,
            writing,
            record_visits,
        })
    }

    fn collect_work(&mut self, step: &mut Work) {
        for pipeline in &mut self.pipelines[..self.used] {
            let work = std::mem::take(&mut pipeline.work);
            pipeline.lifetime_arcs += work.arcs;
            step.add(&work);
            self.total.add(&work);
        }
    }
}

/// How many of a frontier's entries a worker takes at a time.
fn claim_size(entries: usize, workers: usize, fused: bool) -> usize {
    match (fused, workers) {
        (true, _) => {
            entries.div_ceil(entries.div_ceil(PIECE).max(1).next_multiple_of(workers)).max(1)
        }
        (false, 1) => BATCH,
        // Small claims balance a small frontier, whose vertices may be heavy.
        (false, _) => (entries / (4 * workers)).clamp(1, BATCH),
    }
}
