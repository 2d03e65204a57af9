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
use crate::search::relax::{Relaxer, SearchState, Work};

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
    /// The horizon in force.
    current: Option<K>,
}

impl<'a, K: Key> Horizon<'a, K> {
    /// With no chooser there is never a horizon.
    pub(crate) fn new(
        state: &SearchState<'a, K>,
        chooser: Option<&'a mut dyn HorizonChooser>,
    ) -> Self {
        Self { chooser, arithmetic: state.arithmetic(), graph: state.graph(), current: None }
    }

    /// The limit on candidates for a step that relaxes keys up to `reach`. It is at least `reach`.
    #[inline]
    pub(super) fn limit(&mut self, reach: K, total: &Work) -> K {
        let Some(chooser) = &mut self.chooser else { return K::MAX };
        let proposal =
            chooser.propose(self.arithmetic.to_f64(reach), total.arcs, self.current.is_some());
        if let Some(proposal) = proposal {
            let proposal = self.arithmetic.floor(proposal).max(reach);
            self.current = Some(self.current.map_or(proposal, |current| current.min(proposal)));
        }
        self.current.unwrap_or(K::MAX)
    }

    /// Lifts the horizon if the search is to `reach` beyond it, and says whether it did.
    #[inline]
    pub(super) fn catch_up(
        &mut self,
        team: &Team,
        queue: &dyn LabPq<K>,
        relaxer: &mut Relaxer<K>,
        reach: K,
        limit: K,
    ) -> Result<bool> {
        let Some(horizon) = self.current.take_if(|horizon| reach > *horizon) else {
            return Ok(false);
        };
        let total = relaxer.total();
        let pull = self.chooser.as_mut().is_some_and(|chooser| chooser.reached(total.arcs));
        let entering = pull.then(|| self.graph.want_entering()).flatten();
        team.with_fixed_progress(total.arcs, self.graph.arcs() as u64, || match entering {
            Some(entering) => relaxer.pull_far(team, entering, queue, horizon, limit),
            None => relaxer.push_again(team, queue, K::truncate(total.farthest), horizon, limit),
        })?;
        Ok(true)
    }
}
