//! The horizon: a distance beyond which candidates are dropped unread, and made up for later.
//!
//! On a graph of low diameter most arcs are longer than the distance to nearly every vertex.
//! Dropping a candidate costs a comparison in the stream of weights; keeping it costs a random
//! read. When the search reaches the horizon it catches up (see `relax::catch_up`). Any horizon
//! gives exact distances, at any time; a [`HorizonChooser`] only decides how fast.

use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::{Arithmetic, Key};
use crate::labpq::LabPq;
use crate::search::relax::{Relaxer, SearchState};

/// Chooses horizons.
pub(crate) trait HorizonChooser {
    /// A horizon for the step that is about to reach `now`, after `arcs` relaxations in all.
    /// `holding` says that one is in force, which can only be lowered.
    fn propose(&mut self, now: f64, arcs: u64, holding: bool) -> Option<f64>;

    /// The horizon is reached. Says whether pulling would beat pushing again.
    fn reached(&mut self, arcs: u64) -> bool;
}

pub(crate) struct Horizon<'a, K: Key> {
    chooser: Option<&'a mut dyn HorizonChooser>,
    arithmetic: Arithmetic<K>,
    graph: &'a ValidCsr<'a>,
    /// The horizon in force, or else the greatest key. The compiler compares the contents of an `Option`
    /// that has none, which Valgrind reports.
    current: K,
}

impl<'a, K: Key> Horizon<'a, K> {
    /// With no chooser there is never a horizon.
    pub(crate) fn new(
        state: &SearchState<'a, K>,
        chooser: Option<&'a mut dyn HorizonChooser>,
    ) -> Self {
        Self { chooser, arithmetic: state.arithmetic(), graph: state.graph(), current: K::MAX }
    }

    pub(crate) fn has_chooser(&self) -> bool {
        self.chooser.is_some()
    }

    /// The limit on candidates for a step that relaxes keys up to `reach`, after so many `arcs`. It is
    /// at least `reach`.
    #[inline]
    pub(crate) fn limit(&mut self, reach: K, arcs: u64) -> K {
        let (now, holding) = (self.arithmetic.to_f64(reach), self.current < K::MAX);
        if let Some(proposal) = self.chooser.as_mut().and_then(|it| it.propose(now, arcs, holding))
        {
            self.lower(self.arithmetic.floor(proposal).max(reach));
        }
        self.current
    }

    pub(crate) fn lower(&mut self, horizon: K) {
        self.current = self.current.min(horizon);
    }

    /// Lifts the horizon if the search is to `reach` beyond it. Returns what it was, and whether
    /// pulling would beat pushing again.
    #[inline]
    pub(crate) fn lift(&mut self, reach: K, arcs: u64) -> Option<(K, bool)> {
        let horizon =
            (reach > self.current).then(|| std::mem::replace(&mut self.current, K::MAX))?;
        Some((horizon, self.chooser.as_mut().is_some_and(|chooser| chooser.reached(arcs))))
    }

    /// Makes up for what was dropped, if the horizon is to be lifted, and says whether it was.
    #[inline]
    pub(super) fn catch_up(
        &mut self,
        team: &Team,
        queue: &dyn LabPq<K>,
        relaxer: &mut Relaxer<K>,
        reach: K,
        limit: K,
    ) -> Result<bool> {
        let total = relaxer.total();
        let Some((horizon, pull)) = self.lift(reach, total.arcs) else { return Ok(false) };
        team.with_fixed_progress(total.arcs, self.graph.arcs() as u64, || {
            let entering = if pull { self.graph.entering_for_catch_up(team)? } else { None };
            relaxer.catch_up(team, entering, queue, horizon, limit)
        })?;
        Ok(true)
    }
}
