//! A few new weights. A change to an arc of a row changes the lower triangles that it forms with the others, and so
//! passes up the tree. A triangle that got shorter is offered to the arc above it. One that got longer matters only if
//! that arc had its middle, which must then be found again.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::chains::Member;
use super::skeleton::Skeleton;
use super::triangles::Way;
use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::ValidCsr;
use crate::index::hierarchy::{Hierarchy, Parts};
use crate::index::unpack::NO_MIDDLE;
use crate::key::{Arithmetic, Key};
use crate::memory::TryGrow;
use crate::number::Value;

/// An update gives up once it has done this share of the work that each thread would do to customize, of up to so
/// many threads.
const WORK_SHARE: usize = 3;
const MOST_THREADS: usize = 16;
/// In the time that customizing takes for a triangle: what an update takes for one, what the cache misses of a waiting
/// arc cost, and about the least that one change costs.
const TRIANGLE_WORK: usize = 3;
const ARC_WORK: usize = 50;
const CHANGE_WORK: usize = 10 * ARC_WORK;
/// The work that an update may do on any graph, and that between two chances to cancel.
const LEAST_WORK: usize = 1 << 14;
const REPORT_WORK: usize = 1 << 16;

/// An arc of the hierarchy: its row, its place among the heads, and its direction. They order from the lowest up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot {
    pub(super) rank: u32,
    pub(super) place: u32,
    pub(super) direction: u8,
}

/// A way that has changed.
#[derive(Clone, Copy)]
pub(super) struct Write<W: Key> {
    pub(super) slot: Slot,
    pub(super) new: Way<W>,
    old: Way<W>,
}

struct Update<'a, W: Key> {
    skeleton: &'a Skeleton,
    arithmetic: Arithmetic<W>,
    weights: [&'a mut [W]; 2],
    middles: [&'a mut [u32]; 2],
    /// Each with a better way, or with `None` if its way is to be found again. The first for an arc decides.
    waiting: BinaryHeap<Reverse<(Slot, Option<Way<W>>)>>,
    /// From the lowest up.
    writes: Vec<Write<W>>,
    work: usize,
}

impl<W: Key> Hierarchy<W> {
    /// The `arcs` of the graph are about to change, after which each has its `weight`. Returns false if it is better to
    /// customize anew: that takes less work, or a weight would pass `heaviest`. Then, as after a
    /// failure, nothing has changed.
    pub(super) fn update(
        &mut self,
        team: &Team,
        graph: &ValidCsr,
        arcs: &[usize],
        weight: impl Fn(usize) -> Value,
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
        let threads = team.workers().min(MOST_THREADS);
        let budget = LEAST_WORK + skeleton.cost() / (WORK_SHARE * threads);
        if arcs.len() * CHANGE_WORK > budget || arcs.iter().any(|&arc| weight(arc).to_f64() < 0.0) {
            return Ok(false);
        }
        let arithmetic = *arithmetic;
        let mut update = Update {
            skeleton,
            arithmetic,
            middles: middles.ranks.split_at_mut(leaving.weights.len()).into(),
            weights: [&mut leaving.weights, &mut entering.weights],
            waiting: BinaryHeap::new(),
            writes: Vec::new(),
            work: 0,
        };
        let ends = |&arc| [graph.tail(arc), graph.target(arc)].map(|it| skeleton.ranks[it]);
        for [tail, head] in arcs.iter().map(ends).filter(|[tail, head]| tail != head) {
            update.wait(update.slot(tail, head, 1), None)?;
        }
        let is_done = update.run(team, budget, |arc| arithmetic.weight(weight(arc)));

        let open = arcs.iter().map(|&arc| weight(arc)).filter(|it| it.to_f64().is_finite());
        let written = update.writes.iter().map(|it| it.new.weight());
        let most = (written.filter(|&it| it < arithmetic.unreachable()))
            .chain(open.map(|it| arithmetic.weight(it)))
            .fold(self.heaviest, W::max);
        let result = match is_done {
            Ok(true) if most <= heaviest => {
                skeleton.core.update(team, core, &skeleton.rows, &update.writes).map(|()| true)
            }
            other => other.map(|_| false),
        };
        match result {
            Ok(true) => self.heaviest = most,
            _ => update.undo(),
        }
        result
    }
}

impl<W: Key> Update<'_, W> {
    /// Says whether it came to an end within its budget.
    fn run(&mut self, team: &Team, budget: usize, weight: impl Fn(usize) -> W) -> Result<bool> {
        let (mut last, mut passed_on, mut report) = (None, 0, 0);
        while let Some(Reverse((slot, offer))) = self.waiting.pop() {
            if self.work > budget {
                return Ok(false);
            } else if self.work >= report {
                team.report(self.work as u64, budget as u64)?;
                report = self.work + team.forced_share().unwrap_or(REPORT_WORK);
            }
            if last.replace(slot) != Some(slot) {
                let (new, old) =
                    (offer.unwrap_or_else(|| self.find(slot, &weight)), self.way(slot));
                if new != old {
                    self.writes.try_push(Write { slot, new, old })?;
                    self.set(slot, new);
                }
            }
            // A triangle has two arcs of the row, so all of that is settled first. No triangle has its middle in the core.
            let is_settled = self.waiting.peek().is_none_or(|next| next.0.0.rank > slot.rank);
            while is_settled
                && (slot.rank as usize) < self.skeleton.contracted()
                && let Some(&write) = self.writes.get(passed_on)
            {
                if self.work > budget {
                    return Ok(false);
                }
                self.pass_on(write)?;
                passed_on += 1;
            }
        }
        Ok(true)
    }

    /// The best way of an arc, once all lower rows have theirs. `weight` reads that of an arc of the graph.
    fn find(&mut self, slot: Slot, weight: impl Fn(usize) -> W) -> Way<W> {
        let (skeleton, rows, rank) = (self.skeleton, &*self.skeleton.rows, slot.rank as usize);
        let at = 2 * (slot.place - rows.offsets[rank]) + u32::from(slot.direction);
        let mut best = Way::new(self.arithmetic.unreachable(), NO_MIDDLE);
        for original in skeleton.originals(rank).iter().filter(|it| it.at == at) {
            best.lower(weight(original.arc as usize), NO_MIDDLE);
        }
        let (head, direction) = (rows.heads[slot.place as usize], usize::from(slot.direction));
        let (near, far) = (&*self.weights[1 - direction], &*self.weights[direction]);
        let mut triangles = skeleton.originals(rank).len();
        for (members, above) in skeleton.chains.below(rank) {
            let heads = &rows.heads[members[0].end as usize - above..][..above];
            triangles += 1;
            let Ok(index) = heads.binary_search(&head) else { continue };
            for &Member { rank: middle, end } in members {
                let first = end as usize - above;
                best.lower(self.arithmetic.add(near[first - 1], far[first + index]), middle);
            }
            triangles += members.len();
        }
        self.work += TRIANGLE_WORK * triangles;
        best
    }

    /// Tells the arcs above each triangle that a changed arc is in.
    fn pass_on(&mut self, Write { slot, new, old }: Write<W>) -> Result<()> {
        let (rows, direction) = (&*self.skeleton.rows, usize::from(slot.direction));
        let (row, own) = (rows.places(slot.rank as usize), slot.place as usize);
        if new.weight() == old.weight() {
            return Ok(());
        }
        self.work += TRIANGLE_WORK * row.len();
        for other in row.clone().filter(|&other| other != own) {
            let ends = [rows.heads[other], rows.heads[own]];
            let above = self.slot(ends[direction], ends[1 - direction], row.end - own.max(other));
            if new < old {
                let sum = self.arithmetic.add(new.weight(), self.weights[1 - direction][other]);
                let offer = Way::new(sum, slot.rank);
                if sum <= self.weight(above) && offer < self.way(above) {
                    self.wait(above, Some(offer))?;
                }
            } else if self.middle(above) == slot.rank {
                self.wait(above, None)?;
            }
        }
        Ok(())
    }

    /// The arc between two ranks. Its place is at least `from_end` before the end of its row, and often just that.
    #[inline(always)]
    fn slot(&self, tail: u32, head: u32, from_end: usize) -> Slot {
        let (rows, rank, high) = (&*self.skeleton.rows, tail.min(head), tail.max(head));
        let row = rows.places(rank as usize);
        let mut place = row.end - from_end;
        if rows.heads[place] != high {
            place = row.start + rows.heads[row.start..place].partition_point(|&it| it < high);
        }
        Slot { rank, place: place as u32, direction: (head < tail).into() }
    }

    fn wait(&mut self, slot: Slot, offer: Option<Way<W>>) -> Result<()> {
        self.work += ARC_WORK;
        self.waiting.try_reserve(1)?;
        self.waiting.push(Reverse((slot, offer)));
        Ok(())
    }

    fn weight(&self, slot: Slot) -> W {
        self.weights[usize::from(slot.direction)][slot.place as usize]
    }

    fn middle(&self, slot: Slot) -> u32 {
        self.middles[usize::from(slot.direction)][slot.place as usize]
    }

    fn way(&self, slot: Slot) -> Way<W> {
        Way::new(self.weight(slot), self.middle(slot))
    }

    fn set(&mut self, slot: Slot, way: Way<W>) {
        let (direction, place) = (usize::from(slot.direction), slot.place as usize);
        (self.weights[direction][place], self.middles[direction][place]) =
            (way.weight(), way.middle());
    }

    fn undo(mut self) {
        while let Some(Write { slot, old, .. }) = self.writes.pop() {
            self.set(slot, old);
        }
    }
}
