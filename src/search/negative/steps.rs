//! A search with negative numbers on the stepping engine.
//!
//! With negative weights it is Bellman-Ford, since taking the nearest vertices first can take
//! exponential time. With only negative starts it keeps the algorithm's order.

use super::Signed;
use super::sums::SignedExpander;
use super::watch::CycleWatch;
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::{Entry, Frontier, LabPq};
use crate::memory;
use crate::number::Value;
use crate::params::{Algorithm, Settings};
use crate::search::engine::{self, Search, Setup};
use crate::search::relax::{SearchState, Work};
use crate::search::stepping::{self, Horizon, Policy};

/// The budget of a worker's local search, all of which a negative cycle can use up unseen.
const LOCAL_ARCS: u64 = 1 << 12;
/// Relaxations of each vertex after which Bellman-Ford gives way to topological passes. Graphs of low
/// diameter need three to six. More wastes longer on the others.
pub(super) const REPEATS: u64 = 8;

/// A policy, with a FinishCheck that looks for a negative cycle.
struct Watched<'a, 'l> {
    state: &'a SearchState<'a, u64>,
    order: Box<dyn Policy<u64> + 'a>,
    watch: &'a mut CycleWatch<'l>,
    repeats: Option<u64>,
    total: Work,
    left: Vec<u32>,
}

impl Signed<'_> {
    /// Searches from `sources`, whose keys are blank. If it stops after relaxing each vertex about
    /// `repeats` times, it returns the vertices that are still to be relaxed.
    pub(super) fn run_steps(
        &mut self,
        team: &Team,
        sources: &[Entry<u64>],
        mut algorithm: Algorithm,
        mut settings: Settings,
        watch: &mut CycleWatch,
        repeats: Option<u64>,
    ) -> Result<Vec<u32>> {
        let Self { graph, sums, .. } = *self;
        if graph.profile().negative_arc.is_some() {
            (settings.queue, algorithm) = (settings.queue_for(algorithm), Algorithm::BellmanFord);
            settings.local_search.get_or_insert(false);
        }
        let expander = Box::new(SignedExpander { graph, sums });
        // SAFETY: the expander was made from this graph.
        let state = &unsafe { SearchState::signed(graph, &mut self.keys, expander, team.form()) };
        let search = Search::whole(state, sources);
        let order = stepping::policy(team, state, algorithm, settings)?;
        let total = Work { reached: sources.len() as u64, ..Work::default() };
        let mut policy = Watched { state, order, watch, repeats, total, left: Vec::new() };
        let mut tuning = engine::tuning(team, algorithm, settings);
        (tuning.local_arcs, tuning.thin) = (tuning.local_arcs.min(LOCAL_ARCS), false);
        let distance = |key| sums.value(key).map_or(f64::INFINITY, Value::to_f64);
        let (how, horizon) = (Setup { algorithm, settings, tuning }, Horizon::new(state, None));
        self.statistics
            .add(&engine::run(team, &search, how, &mut policy, horizon, &distance)?.statistics);
        Ok(policy.left)
    }
}

impl Policy<u64> for Watched<'_, '_> {
    fn threshold(&mut self, team: &Team, queue: &mut dyn LabPq<u64>) -> Result<Option<u64>> {
        if self.watch.is_eroding() {
            return Ok(None);
        }
        let (Work { vertices, reached, arcs, .. }, all) =
            (self.total, self.state.graph().arcs() as u64);
        if self.repeats.is_none_or(|repeats| vertices / repeats < reached && arcs / repeats <= all)
        {
            return self.order.threshold(team, queue);
        }
        let mut frontier = Frontier::new(team)?;
        queue.extract(team, u64::MAX, &mut frontier)?;
        self.left = memory::collect(frontier.entries().map(|entry| entry.vertex))?;
        Ok(None)
    }

    fn finish_check(&mut self, team: &Team, queue: &mut dyn LabPq<u64>, work: &Work) -> Result<()> {
        self.order.finish_check(team, queue, work)?;
        self.total.add(work);
        let keys = self.state.distances();
        match queue.len(team)? {
            0 => Ok(()),
            _ => self.watch.check(team, work, |vertex| u64::load(&keys[vertex])),
        }
    }
}
