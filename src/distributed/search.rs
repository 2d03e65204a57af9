//! The search: exchange updates, agree on a threshold, and step the engine up to it.

use super::horizon::SharedHorizon;
use super::outbox::{Outbox, RankQueue};
use super::part::Part;
use super::post::Post;
use super::ranks::Ranks;
use super::stride::{self, Progress};
use crate::api::{Algorithm, Statistics};
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::{Buckets, Entry, Frontier, LabPq};
use crate::relax::{Field, Relaxer, Tuning};
use crate::stepping::{self, Foresight, Policy};

/// What a rank with an empty queue proposes. It is above every distance.
const NO_THRESHOLD: u64 = u64::MAX;

/// One rank's state in a search.
pub(super) struct RankSearch<'a, K: Key> {
    ranks: &'a Ranks<'a>,
    team: &'a Team<'a>,
    part: &'a Part<'a>,
    field: &'a Field<'a, K>,
    policy: Box<dyn Policy<K> + 'a>,
    queue: RankQueue<'a, K>,
    post: Post<'a, Entry<K>>,
    relaxer: Relaxer<'a, K>,
    frontier: Frontier<K>,
    steps: u64,
    /// This rank's last stride.
    progress: Progress<K>,
    /// The arcs that all ranks had relaxed at the last reduction.
    all_relaxed: u64,
}

impl<'a, K: Key> RankSearch<'a, K> {
    /// A search from this rank's `sources`. Every distance in `field` is the unreachable mark.
    pub(super) fn new(
        (ranks, team): (&'a Ranks, &'a Team),
        part: &'a Part,
        field: &'a Field<'a, K>,
        algorithm: Algorithm,
        sources: &[u32],
    ) -> Result<Self> {
        let outbox = Outbox::new(team, &part.halo, field.distances())?;
        let own = Buckets::new(team, field.distances())?;
        for &vertex in sources {
            own.update(0, outbox.lower(&mut [Entry { vertex, key: K::ZERO }]))?;
        }
        Ok(Self {
            ranks,
            team,
            part,
            field,
            policy: stepping::policy(team, field, algorithm)?,
            post: outbox.post()?,
            queue: RankQueue { own, outbox },
            relaxer: Relaxer::new(team, field, Tuning::default(), false),
            frontier: Frontier::new(team)?,
            steps: 0,
            progress: Progress::default(),
            all_relaxed: 0,
        })
    }

    /// Finds every distance up to `cutoff`. Returns the greatest key that this rank relaxed.
    pub(super) fn run(
        mut self,
        cutoff: K,
        foresight: Option<&'a mut dyn Foresight>,
    ) -> Result<(K, Statistics)> {
        let (ranks, team, all_arcs) = (self.ranks, self.team, self.part.all_arcs);
        let mut horizon = SharedHorizon::new(ranks, self.part, self.field, foresight)?;
        let mut before = K::ZERO;
        loop {
            self.exchange()?;
            let (threshold, last) = self.agree_on_threshold(cutoff)?;
            let relaxed = self.all_relaxed;
            if let Some(lifted) = horizon.lift(threshold.unwrap_or(cutoff)) {
                let engine = (&self.queue as _, &mut self.relaxer);
                team.standing_at(relaxed, all_arcs, || {
                    horizon.catch_up((ranks, team), engine, (lifted, cutoff), relaxed)
                })?;
                continue;
            }
            let Some(threshold) = threshold else { return self.finish() };

            let limit = horizon.limit(ranks, threshold, relaxed)?.min(cutoff);
            let end = stride::next_end(self.field.scale(), before, last).clamp(threshold, limit);
            before = last.reached;
            ranks.attempt(|| {
                team.standing_at(relaxed, all_arcs, || self.stride(before, end, limit))
            });
        }
    }

    fn exchange(&mut self) -> Result<()> {
        let RankQueue { own, outbox } = &self.queue;
        self.ranks.attempt(|| outbox.pack(self.team, &mut self.post));
        self.post.deliver(self.ranks)?;
        outbox
            .unpack(self.team, &self.post, |lane, entries| own.update(lane, outbox.lower(entries)))
    }

    /// The least threshold that a rank's algorithm wants, and how the last stride went.
    fn agree_on_threshold(&mut self, cutoff: K) -> Result<(Option<K>, Progress<K>)> {
        self.team.report(self.all_relaxed, self.part.all_arcs)?;
        let wanted = self.policy.threshold(self.team, &mut self.queue)?;
        let wanted = wanted.map_or(NO_THRESHOLD, |wanted| wanted.min(cutoff).bits());
        let Progress { work, repair, reached } = self.progress;
        let ([relaxed, work, repair], [least, reached]) = self
            .ranks
            .reduce([self.relaxer.total().arcs, work, repair], [wanted, reached.bits()])?;
        self.all_relaxed = relaxed;
        let threshold = (least != NO_THRESHOLD).then(|| K::truncate(least));
        Ok((threshold, Progress { work, repair, reached: K::truncate(reached) }))
    }

    /// Takes the algorithm's steps on this rank's rows: first to repair what lies up to `start`,
    /// and then on to `end`. Candidates above `limit` are dropped.
    fn stride(&mut self, start: K, end: K, limit: K) -> Result<()> {
        let (team, queue, start) = (self.team, &mut self.queue, start.min(end));
        let mut progress = Progress { work: 0, repair: 0, reached: end };
        let (mut repairing, budget) =
            (true, stride::budget(team.lanes(), self.field.graph().arcs()));
        while let Some(wanted) = self.policy.threshold(team, queue)? {
            repairing = repairing && queue.minimum(team, start)? == Some(start);
            let threshold = wanted.min(if repairing { start } else { end });
            queue.extract(team, threshold, &mut self.frontier)?;
            let work = self.relaxer.relax(team, queue, &mut self.frontier, threshold, limit)?;
            self.steps += u64::from(work.extracted > 0);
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

    fn finish(self) -> Result<(K, Statistics)> {
        let total = self.relaxer.total();
        let statistics = Statistics {
            steps: self.steps,
            vertices_extracted: total.extracted,
            vertices_relaxed: total.vertices,
            arcs_relaxed: total.arcs,
            busiest_thread_arcs: self.relaxer.busiest(),
        };
        self.relaxer.finish(self.team, &mut Vec::new())?;
        self.frontier.recycle(self.team);
        self.queue.own.recycle(self.team)?;
        Ok((K::truncate(total.farthest), statistics))
    }
}
