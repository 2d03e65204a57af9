//! One horizon for all ranks (see `stepping::horizon`).
//!
//! One rank forecasts, with its rows as a sample of the graph. To catch up, the ghosts first get
//! their owners' distances. Far vertices can then pull, or be told from the rest, with no message.

use super::part::Part;
use super::ranks::Ranks;
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::LabPq;
use crate::search::relax::{Relaxer, SearchState};
use crate::search::stepping::HorizonChooser;

pub(super) struct SharedHorizon<'a, K: Key> {
    part: &'a Part<'a>,
    state: &'a SearchState<'a, K>,
    /// This rank's chooser, and whether any rank has one.
    chooser: Option<&'a mut dyn HorizonChooser>,
    foreseen: bool,
    current: Option<K>,
}

impl<'a, K: Key> SharedHorizon<'a, K> {
    pub(super) fn new(
        ranks: &Ranks,
        part: &'a Part<'a>,
        state: &'a SearchState<'a, K>,
        chooser: Option<&'a mut dyn HorizonChooser>,
    ) -> Result<Self> {
        let foreseen = ranks.any(chooser.is_some())?;
        Ok(Self { part, state, chooser, foreseen, current: None })
    }

    /// This rank's share of `arcs` relaxations.
    fn share(&self, arcs: u64) -> u64 {
        let (own, all) = (self.part.graph.arcs() as u128, self.part.all_arcs.max(1));
        (u128::from(arcs) * own / u128::from(all)) as u64
    }

    /// The limit on candidates for a superstep that reaches `reach`, after `arcs` relaxations in all.
    pub(super) fn limit(&mut self, ranks: &Ranks, reach: K, arcs: u64) -> Result<K> {
        if self.foreseen {
            let (arithmetic, arcs, holding) =
                (self.state.arithmetic(), self.share(arcs), self.current.is_some());
            let proposal = (self.chooser.as_mut())
                .and_then(|chooser| chooser.propose(arithmetic.to_f64(reach), arcs, holding))
                .map(|proposal| arithmetic.floor(proposal).max(reach));
            let own = self.current.into_iter().chain(proposal).min();
            let [least] = ranks.reduce([], [own.map_or(u64::MAX, K::bits)])?.1;
            self.current = (least != u64::MAX).then(|| K::truncate(least));
        }
        Ok(self.current.unwrap_or(K::MAX))
    }

    /// Lifts the horizon if the search is to `reach` beyond it, and returns what it was.
    pub(super) fn lift(&mut self, reach: K) -> Option<K> {
        self.current.take_if(|horizon| reach > *horizon)
    }

    /// Makes up for what was dropped beyond `horizon`, once no update is on its way. Its last part
    /// is an attempt, so an exchange may follow.
    pub(super) fn catch_up(
        &mut self,
        (ranks, team): (&Ranks, &Team),
        (queue, relaxer): (&dyn LabPq<K>, &mut Relaxer<K>),
        (horizon, limit): (K, K),
        arcs: u64,
    ) -> Result<()> {
        let arcs = self.share(arcs);
        let pull = self.chooser.as_mut().is_some_and(|chooser| chooser.reached(arcs));
        self.part.halo.refresh::<K>(ranks, team, self.state.distances())?;
        let pull = ranks.any(pull)? && self.part.symmetric;
        let relaxed = K::truncate(relaxer.total().farthest);
        ranks.attempt(|| match pull {
            true => relaxer.pull_far(team, self.state.graph(), queue, horizon, limit),
            false => relaxer.push_again(team, queue, relaxed, horizon, limit),
        });
        Ok(())
    }
}
