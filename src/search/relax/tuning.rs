//! How relaxation is carried out, and on how many workers.

use std::time::Duration;

use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;

/// What a vertex costs besides its arcs, in arcs.
pub(crate) const VERTEX_COST: usize = 8;
/// The least work, in arcs, that repays handing it to another thread.
const WORKER_ARCS: usize = 1 << 12;
/// A worker is woken only if the graph holds work for it in this many steps. In a smaller graph
/// the workers would mostly pass the same cache lines back and forth.
const STEPS_TO_WAKE: usize = 64;
/// The [latency](Team::latency) between cores at which that holds. Above it, the work that repays a second
/// worker grows as its square.
const LATENCY: Duration = Duration::from_nanos(45);
/// A graph that is worth so many workers is too large for any cache, and a second one always pays.
const SURE_SHARES: usize = 20;
/// Up to so many workers, a round costs little. With more, its cost grows with their number.
const FEW_WORKERS: usize = 8;
/// The work, in arcs, that outlasts the waking of a helper.
const WAKING_ARCS: usize = 1 << 16;

/// How relaxation is carried out. No value changes a distance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// Arcs that a worker may relax in a step from vertices that it found itself; 0 for none.
    /// More saves steps, and strays further from the order that the policy chose.
    pub(crate) local_arcs: u64,
    /// The longest row that one worker relaxes alone. Sharing a row costs another round.
    pub(crate) hub_arcs: usize,
    /// The least work, in arcs, that is worth another worker.
    pub(crate) worker_arcs: usize,
    /// A search that has reached one vertex in this many lists no more visits. A pass over all finds them sooner.
    pub(crate) listed_share: usize,
    /// Whether a thin frontier is relaxed one vertex at a time (see `thin`).
    pub(crate) thin: bool,
    /// Whether a vertex that can improve no other is kept out of the queue.
    pub(crate) skips_dead_ends: bool,
    /// Whether workers lower distances with no atomic minimum (see `journal`). Two may then both pass on one
    /// vertex at one distance.
    pub(crate) stores_plainly: bool,
    /// Whether a vertex pulls from its neighbours before it pushes to them. The graph is symmetric.
    pub(crate) bidirectional: bool,
}

impl Tuning {
    pub(crate) fn new(team: &Team) -> Self {
        let worker_arcs = team.forced_share().unwrap_or(WORKER_ARCS);
        Self {
            local_arcs: 1 << 20,
            hub_arcs: 2 * worker_arcs,
            worker_arcs,
            listed_share: 16,
            thin: false,
            skips_dead_ends: false,
            stores_plainly: false,
            bidirectional: false,
        }
    }

    /// Whether a graph is too small for a second worker, and for a queue.
    pub(crate) fn is_small(&self, graph: &ValidCsr) -> bool {
        self.shares(graph) == 0
    }

    /// The most workers that a search gets.
    pub(crate) fn workers(&self, team: &Team, graph: &ValidCsr) -> usize {
        self.shares(graph).clamp(1, team.workers())
    }

    /// Whether plain stores save a step of so much `work` more than their further round costs.
    pub(super) fn repays_mending(&self, work: usize, workers: usize) -> bool {
        workers <= FEW_WORKERS || work / workers >= self.worker_arcs * workers / FEW_WORKERS
    }

    /// The workers that a graph is worth.
    fn shares(&self, graph: &ValidCsr) -> usize {
        (graph.arcs() + VERTEX_COST * graph.vertices()) / (STEPS_TO_WAKE * self.worker_arcs)
    }
}

/// How many workers one search has. Two pass the lines of the distances back and forth, which between far cores can
/// cost more than the second one saves.
pub(super) struct Crew {
    /// The most that the search is worth.
    pub(super) most: usize,
    shares: usize,
    /// While the second of two may yet prove too far away: the work after which to time it.
    trial_at: Option<u64>,
}

impl Crew {
    pub(super) fn new(team: &Team, tuning: &Tuning, graph: &ValidCsr) -> Self {
        let (most, shares) = (tuning.workers(team, graph), tuning.shares(graph));
        let is_doubtful = most == 2 && shares < SURE_SHARES && team.forced_share().is_none();
        Self { most, shares, trial_at: is_doubtful.then_some(0) }
    }

    /// How many of `wanted` workers a step of so much `work` gets, after so much is `done`.
    pub(super) fn for_step(
        &mut self,
        team: &Team,
        wanted: usize,
        work: usize,
        done: u64,
    ) -> Result<usize> {
        let workers = team.worthwhile(wanted.clamp(1, self.most));
        let Some(trial_at) = self.trial_at.filter(|_| workers > 1) else { return Ok(workers) };
        if done >= trial_at {
            if let Some(latency) = team.latency()? {
                let pays = self.shares as f64 >= latency.div_duration_f64(LATENCY).powi(2);
                (self.most, self.trial_at) = (if pays { 2 } else { 1 }, None);
                return Ok(self.most);
            }
            // Each trial in vain takes some microseconds, so they grow rarer.
            self.trial_at = Some(2 * done + work as u64);
        }
        // The helper is waking or busy, and a short step would be over before it came.
        Ok(if work < WAKING_ARCS { 1 } else { 2 })
    }
}
