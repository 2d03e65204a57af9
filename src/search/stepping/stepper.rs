//! One step of Algorithm 1, which a search in one process and an MPI rank both take.

use super::{Outcome, Policy};
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::{Frontier, LabPq};
use crate::params::Statistics;
use crate::search::relax::{Relaxer, SearchState, Tuning, Work};

pub(crate) struct Stepper<'a, K: Key> {
    pub(crate) relaxer: Relaxer<'a, K>,
    frontier: Frontier<K>,
    steps: u64,
}

impl<'a, K: Key> Stepper<'a, K> {
    /// With `record_visits`, every vertex that gets a distance is listed once, unless they prove many.
    pub(crate) fn new(
        team: &Team,
        state: &'a SearchState<'a, K>,
        tuning: Tuning,
        record_visits: bool,
    ) -> Result<Self> {
        let relaxer = Relaxer::new(team, state, tuning, record_visits);
        Ok(Self { relaxer, frontier: Frontier::new(team)?, steps: 0 })
    }

    /// Extracts the vertices up to `threshold` and relaxes them. Candidates above `limit` are
    /// dropped.
    pub(crate) fn step(
        &mut self,
        team: &Team,
        queue: &mut dyn LabPq<K>,
        policy: &mut dyn Policy<K>,
        threshold: K,
        limit: K,
    ) -> Result<Work> {
        queue.extract(team, threshold, &mut self.frontier)?;
        if let offers @ [_, ..] = policy.shortcuts(team, &mut self.frontier)? {
            self.relaxer.offer(team, queue, offers, limit)?;
        }
        let work = self.relaxer.relax(team, queue, &mut self.frontier, threshold, limit)?;
        self.steps += u64::from(work.extracted > 0);
        Ok(work)
    }

    /// Ends a search whose distances are final up to `settled`, and leaves its memory to the next.
    pub(crate) fn finish(self, team: &Team, settled: K) -> Result<Outcome<K>> {
        let total = self.relaxer.total();
        let statistics = Statistics {
            steps: self.steps,
            vertices_extracted: total.extracted,
            vertices_relaxed: total.vertices,
            arcs_relaxed: total.arcs,
            busiest_thread_arcs: self.relaxer.busiest(),
            ..Statistics::default()
        };
        let visited = self.relaxer.finish(team)?;
        self.frontier.recycle(team);
        Ok(Outcome { visited, ..Outcome::plain(settled, K::truncate(total.farthest), statistics) })
    }
}
