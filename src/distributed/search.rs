//! The search: exchange updates, agree on a threshold, and step the engine up to it.
//!
//! All ranks keep one horizon (see `stepping::horizon`). One rank forecasts it, with its rows as a
//! sample of the graph.

use super::outbox::{Outbox, RankQueue};
use super::part::Part;
use super::post::Post;
use super::ranks::Ranks;
use super::superstep::{self, Progress};
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::{Buckets, Entry, LabPq};
use crate::params::{Algorithm, Settings};
use crate::search::relax::{SearchState, Tuning};
use crate::search::stepping::{self, Horizon, HorizonChooser, Outcome, Policy, Stepper};

/// What a rank with an empty queue proposes. It is above every distance.
const NO_THRESHOLD: u64 = u64::MAX;

/// One rank's state in a search.
pub(super) struct RankSearch<'a, K: Key> {
    ranks: &'a Ranks<'a>,
    team: &'a Team<'a>,
    part: &'a Part<'a>,
    state: &'a SearchState<'a, K>,
    policy: Box<dyn Policy<K> + 'a>,
    queue: RankQueue<'a, K>,
    post: Post<'a, Entry<K>>,
    stepper: Stepper<'a, K>,
    /// This rank's last superstep.
    progress: Progress<K>,
    /// The arcs that all ranks had relaxed at the last reduction.
    all_relaxed: u64,
}

impl<'a, K: Key> RankSearch<'a, K> {
    /// A search from this rank's `sources`. Every distance in `state` is infinity.
    pub(super) fn new(
        ranks: &'a Ranks,
        team: &'a Team,
        part: &'a Part,
        state: &'a SearchState<'a, K>,
        algorithm: Algorithm<'a>,
        sources: &[u32],
    ) -> Result<Self> {
        let outbox = Outbox::new(team, &part.halo, state.distances())?;
        let own = Buckets::new(team, state.distances())?;
        for &vertex in sources {
            own.update(0, outbox.lower(&mut [Entry { vertex, key: K::ZERO }]))?;
        }
        Ok(Self {
            ranks,
            team,
            part,
            state,
            policy: stepping::policy(team, state, algorithm, Settings::default())?,
            post: outbox.post()?,
            queue: RankQueue { own, outbox },
            stepper: Stepper::new(team, state, Tuning::new(team), false)?,
            progress: Progress::default(),
            all_relaxed: 0,
        })
    }

    /// Finds every distance up to `cutoff`.
    pub(super) fn run(
        mut self,
        cutoff: K,
        chooser: Option<&'a mut dyn HorizonChooser>,
    ) -> Result<Outcome<K>> {
        let (ranks, team, all_arcs) = (self.ranks, self.team, self.part.all_arcs);
        let mut horizon = Horizon::new(self.state, chooser);
        let is_foreseen = ranks.any(horizon.has_chooser())?;
        let mut before = K::ZERO;
        loop {
            self.exchange()?;
            let (threshold, last) = self.agree_on_threshold(cutoff)?;
            let relaxed = self.all_relaxed;
            let own = u128::from(relaxed) * self.part.graph.arcs() as u128;
            let share = (own / u128::from(all_arcs.max(1))) as u64;
            if let Some((lifted, pull)) = horizon.lift(threshold.unwrap_or(cutoff), share) {
                team.with_fixed_progress(relaxed, all_arcs, || {
                    self.catch_up(lifted, pull, cutoff)
                })?;
                continue;
            }
            let Some(threshold) = threshold else {
                self.queue.own.recycle(team)?;
                return self.stepper.finish(team, cutoff);
            };

            let mut limit = horizon.limit(threshold, share);
            if is_foreseen {
                limit = K::truncate(ranks.reduce([], [limit.bits()])?.1[0]);
            }
            if limit < K::MAX {
                horizon.lower(limit);
            }
            let limit = limit.min(cutoff);
            let end =
                superstep::next_end(self.state.arithmetic(), before, last).clamp(threshold, limit);
            before = last.reached;
            ranks.attempt(|| {
                team.with_fixed_progress(relaxed, all_arcs, || self.superstep(before, end, limit))
            });
        }
    }

    /// Makes up for what was dropped beyond `horizon`, once no update is on its way. The ghosts first
    /// get their owners' distances, so that far vertices can pull, or be told from the rest, with no
    /// message. Its last part is an attempt, so an exchange may follow.
    fn catch_up(&mut self, horizon: K, wants_pull: bool, limit: K) -> Result<()> {
        let Self { ranks, team, part, state, .. } = *self;
        part.halo.refresh::<K>(ranks, team, state.distances())?;
        let entering = (ranks.any(wants_pull)? && part.symmetric).then(|| state.graph());
        ranks
            .attempt(|| self.stepper.relaxer.catch_up(team, entering, &self.queue, horizon, limit));
        Ok(())
    }

    fn exchange(&mut self) -> Result<()> {
        let RankQueue { own, outbox } = &self.queue;
        self.ranks.attempt(|| outbox.pack(self.team, &mut self.post));
        self.post.deliver(self.ranks)?;
        outbox.unpack(self.team, &self.post, |worker, entries| {
            own.update(worker, outbox.lower(entries))
        })
    }

    /// The least threshold that a rank's algorithm wants, and how the last superstep went.
    fn agree_on_threshold(&mut self, cutoff: K) -> Result<(Option<K>, Progress<K>)> {
        self.team.report(self.all_relaxed, self.part.all_arcs)?;
        let wanted = self.policy.threshold(self.team, &mut self.queue)?;
        let wanted = wanted.map_or(NO_THRESHOLD, |wanted| wanted.min(cutoff).bits());
        let Progress { work, repair, reached } = self.progress;
        let ([relaxed, work, repair], [least, reached]) = self
            .ranks
            .reduce([self.stepper.relaxer.total().arcs, work, repair], [wanted, reached.bits()])?;
        self.all_relaxed = relaxed;
        let threshold = (least != NO_THRESHOLD).then(|| K::truncate(least));
        Ok((threshold, Progress { work, repair, reached: K::truncate(reached) }))
    }

    /// Takes the algorithm's steps on this rank's rows: first to repair what lies up to `start`,
    /// and then on to `end`. Candidates above `limit` are dropped.
    fn superstep(&mut self, start: K, end: K, limit: K) -> Result<()> {
        let (team, queue, start) = (self.team, &mut self.queue, start.min(end));
        let mut progress = Progress { work: 0, repair: 0, reached: end };
        let (mut repairing, budget) =
            (true, superstep::budget(team.workers(), self.state.graph().arcs()));
        while let Some(wanted) = self.policy.threshold(team, queue)? {
            repairing = repairing && queue.minimum(team, start)? == Some(start);
            let threshold = wanted.min(if repairing { start } else { end });
            let work = self.stepper.step(team, queue, &mut *self.policy, threshold, limit)?;
            // A step that was cut short has yet to be taken, as far as the algorithm knows.
            if threshold == wanted {
                self.policy.finish_check(team, queue, &work)?;
            }
            progress.work += work.arcs + work.vertices;
            if repairing {
                progress.repair = progress.work;
            }
            if progress.work > budget || (threshold == end && !repairing) {
                progress.reached = threshold;
                break;
            }
        }
        self.progress = progress;
        Ok(())
    }
}
