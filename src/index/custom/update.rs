//! A few new weights. The changes [spread](super::spread) up the tree in the stages of the [schedule](super::schedule),
//! unless that turns out to take longer than customizing anew.

use crossbeam_utils::CachePadded;

use super::skeleton::Skeleton;
use super::spread::{Spread, Ways};
use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::ValidCsr;
use crate::index::hierarchy::{Hierarchy, Parts};
use crate::key::Key;
use crate::memory::{self, TryGrow};
use crate::number::Value;

/// An update gives up once it has taken this share of the time that customizing would, on up to so many threads.
const TIME_SHARE: usize = 3;
const MOST_THREADS: usize = 16;
/// About the least that one change costs, in the time that customizing takes for a triangle.
const CHANGE_WORK: usize = 1000;
/// The work that an update may do on any graph, and that of one task between two chances to cancel.
const LEAST_WORK: usize = 1 << 14;
const REPORT_WORK: usize = 1 << 18;
/// After a pause all that waits is shared out again. So a task does this much more for each, which keeps that cheap.
const SHARING_WORK: usize = 200;
/// So many changes repay waking another worker.
const CHANGES_EACH: usize = 16;

impl<W: Key> Hierarchy<W> {
    /// The `arcs` of the graph are about to change, after which each has its `weight`. Returns false if it is better to
    /// customize anew: that takes less work, or a weight would pass `heaviest`. Then, as after a
    /// failure, nothing has changed.
    pub(super) fn update(
        &mut self,
        team: &Team,
        graph: &ValidCsr,
        arcs: &[usize],
        weight: impl Fn(usize) -> Value + Sync,
        heaviest: W,
    ) -> Result<bool> {
        let Self {
            parts: Parts { arithmetic, leaving, entering: Some(entering), core, .. },
            middles: Some(middles),
            skeleton: Some(skeleton),
            ..
        } = self
        else {
            fail!(Internal, "the hierarchy is not customizable");
        };
        let (arithmetic, threads) = (*arithmetic, team.workers().min(MOST_THREADS));
        let budget = LEAST_WORK + skeleton.cost() / (TIME_SHARE * threads);
        let each = if team.forced_share().is_some() { 1 } else { CHANGES_EACH };
        let workers = team.worthwhile((arcs.len() / each).clamp(1, team.workers()));
        if arcs.len() * CHANGE_WORK > budget * workers
            || arcs.iter().any(|&arc| weight(arc).to_f64() < 0.0)
        {
            return Ok(false);
        }
        let ways = &Ways::new([&mut leaving.weights, &mut entering.weights], &mut middles.ranks);
        let fresh = |_| CachePadded::new(Spread::new(skeleton, arithmetic, ways));
        let mut spreads = memory::collect((0..workers).map(fresh))?;
        for &arc in arcs {
            spreads[0].start(skeleton.ranks[graph.tail(arc)], skeleton.ranks[graph.target(arc)])?;
        }
        let is_done =
            run(team, skeleton, &mut spreads, budget, |arc| arithmetic.weight(weight(arc)));

        let writes = spreads.iter().flat_map(|it| &it.writes);
        let open = arcs.iter().map(|&arc| weight(arc)).filter(|it| it.to_f64().is_finite());
        let most = (writes.clone().map(|it| it.new.weight()))
            .filter(|&it| it < arithmetic.unreachable())
            .chain(open.map(|it| arithmetic.weight(it)))
            .fold(self.heaviest, W::max);
        let result = match is_done {
            Ok(true) if most <= heaviest => {
                skeleton.core.update(team, core, &skeleton.rows, writes).map(|()| true)
            }
            other => other.map(|_| false),
        };
        match result {
            Ok(true) => self.heaviest = most,
            _ => spreads.iter().for_each(|it| it.undo()),
        }
        result
    }
}

/// Gives each task with waiting arcs to one of the `spreads`, stage by stage. Says whether it came to an end within the
/// `budget`, which counts the busiest worker of each round.
fn run<W: Key>(
    team: &Team,
    skeleton: &Skeleton,
    spreads: &mut [CachePadded<Spread<W>>],
    budget: usize,
    weight: impl Fn(usize) -> W + Sync,
) -> Result<bool> {
    let (mut due, mut spent) = (Vec::new(), 0);
    while let Some(first) = spreads.iter().filter_map(|it| it.next_task()).min() {
        let stage_end = skeleton.schedule.stage_end(first);
        due.clear();
        for spread in &mut *spreads {
            spread.work = 0;
            std::iter::from_fn(|| spread.take_before(stage_end))
                .try_for_each(|it| due.try_push(it))?;
        }
        due.sort_unstable();
        let tasks = memory::collect(due.chunk_by(|one, other| one.task == other.task))?;
        let pause = team.forced_share().unwrap_or(REPORT_WORK + SHARING_WORK * due.len());
        team.with_fixed_progress(spent as u64, budget as u64, || {
            team.ranges_with(spreads, tasks.len(), 1, |spread, task| {
                spread.run(tasks[task.start], stage_end, pause, budget - spent, &weight)
            })
        })?;
        spent += spreads.iter().map(|it| it.work).max().unwrap_or(0);
        if spent > budget {
            return Ok(false);
        }
    }
    Ok(true)
}
