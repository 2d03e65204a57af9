//! A few new weights. The rows that they may change are found again, from the lowest up, and each that does change
//! marks the higher ones for which it matters.

use std::ops::Range;

use super::skeleton::Skeleton;
use super::triangles::{Room, Triangles, Way};
use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::{ValidCsr, VertexSet};
use crate::index::hierarchy::{Hierarchy, Parts};
use crate::key::{Arithmetic, Key, add_often_infinite};
use crate::memory::TryGrow;
use crate::number::Value;

/// An update gives up once it has done this share of the work that each thread would do to customize, of up to so
/// many threads.
const WORK_SHARE: usize = 3;
const MOST_THREADS: usize = 16;
/// What the cache misses of a row cost when it is found by itself, and about the least that one change costs.
const ROW_WORK: usize = 100;
const CHANGE_WORK: usize = 10 * ROW_WORK;
/// The work that an update may do on any graph, and that between two chances to cancel.
const LEAST_WORK: usize = 1 << 14;
const REPORT_WORK: usize = 1 << 16;

/// A way that has changed.
#[derive(Clone, Copy)]
pub(super) struct Write<W: Key> {
    pub(super) rank: usize,
    pub(super) place: usize,
    pub(super) direction: usize,
    pub(super) new: Way<W>,
    old: Way<W>,
}

/// The weights of both arcs with one head of a row.
#[derive(Clone, Copy)]
struct Arcs<W> {
    head: u32,
    old: [W; 2],
    new: [W; 2],
}

/// The ranks whose rows are to be found again. It is empty between updates.
#[derive(Default)]
struct Marked(VertexSet);

struct Update<'a, W: Key> {
    skeleton: &'a Skeleton,
    arithmetic: Arithmetic<W>,
    weights: [&'a mut [W]; 2],
    middles: [&'a mut [u32]; 2],
    marked: &'a mut VertexSet,
    /// By rank.
    writes: Vec<Write<W>>,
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
        let budget = LEAST_WORK + skeleton.cost(0..skeleton.rows.len()) / (WORK_SHARE * threads);
        if arcs.len() * CHANGE_WORK > budget || arcs.iter().any(|&arc| weight(arc).to_f64() < 0.0) {
            return Ok(false);
        }
        let (arithmetic, mut marked) = (*arithmetic, team.scratch::<Marked>()?);
        marked.0.grow(skeleton.ranks.len())?;
        for &arc in arcs {
            marked.0.insert(skeleton.ranks[graph.tail(arc)].min(skeleton.ranks[graph.target(arc)]));
        }
        let open = arcs.iter().map(|&arc| weight(arc)).filter(|it| it.to_f64().is_finite());
        let most = open.map(|it| arithmetic.weight(it)).fold(W::ZERO, W::max);
        let middles = middles.ranks.split_at_mut(leaving.weights.len()).into();
        let weights = [&mut leaving.weights[..], &mut entering.weights];
        let mut update = Update {
            skeleton,
            arithmetic,
            weights,
            middles,
            marked: &mut marked.0,
            writes: Vec::new(),
        };
        let weight = |arc| arithmetic.weight(weight(arc));
        let is_done = team.form().compiled_for(
            #[inline(always)]
            || match arithmetic.ty().is_float() {
                true => update.run::<true>(team, budget, weight),
                false => update.run::<false>(team, budget, weight),
            },
        );
        let written = update
            .writes
            .iter()
            .map(|it| it.new.weight())
            .filter(|&it| it < arithmetic.unreachable());
        let most = written.fold(most, W::max);
        let result = match is_done {
            Ok(true) if most <= heaviest => {
                skeleton.core.update(team, core, &skeleton.rows, &update.writes).map(|()| true)
            }
            other => other.map(|_| false),
        };
        match result {
            Ok(true) => self.heaviest = self.heaviest.max(most),
            _ => update.undo(),
        }
        team.keep_scratch(marked);
        result
    }
}

impl<W: Key> Update<'_, W> {
    /// Says whether it came to an end within its budget.
    #[inline(always)]
    fn run<const FLOAT: bool>(
        &mut self,
        team: &Team,
        budget: usize,
        weight: impl Fn(usize) -> W + Copy,
    ) -> Result<bool> {
        let skeleton = self.skeleton;
        let (mut room, mut row, mut changed) =
            (Room::take(team, skeleton, self.arithmetic)?, Vec::new(), Vec::new());
        let mut triangles = Triangles::new(skeleton, self.arithmetic, &mut room);
        let (mut word, mut work, mut report, mut is_done) = (0, 0, 0, true);
        while let Some(rank) = self.marked.take_lowest(&mut word).map(|it| it as usize) {
            work += ROW_WORK + skeleton.cost(rank..rank + 1);
            if work > budget {
                is_done = false;
                break;
            } else if work >= report {
                team.report(work as u64, budget as u64)?;
                report = work + team.forced_share().unwrap_or(REPORT_WORK);
            }
            let (up, down) = (&*self.weights[0], &*self.weights[1]);
            let lower = move |places: Range<usize>| [&up[places.clone()], &down[places]];
            triangles.find::<FLOAT>(rank, lower, weight);
            row.clear();
            changed.clear();
            for place in skeleton.rows.places(rank) {
                let head = skeleton.rows.heads[place];
                let (new, old) = (triangles.take(head), [self.way(0, place), self.way(1, place)]);
                for direction in (0..2).filter(|&it| new[it] != old[it]) {
                    let (new, old) = (new[direction], old[direction]);
                    self.writes.try_push(Write { rank, place, direction, new, old })?;
                    self.set(direction, place, new);
                }
                let arcs = Arcs { head, old: old.map(Way::weight), new: new.map(Way::weight) };
                if arcs.old != arcs.new {
                    changed.try_push(arcs)?;
                }
                row.try_push(arcs)?;
            }
            if rank < skeleton.contracted() {
                work += self.mark_above::<FLOAT>(&row, &changed);
            }
        }
        team.keep_scratch(room);
        Ok(is_done)
    }

    /// The arcs with any two heads of a `row` are a lower triangle of the arcs between those. Marks the row of each arc
    /// that was as long as such a triangle, or would now be. Returns about how many it looked at.
    #[inline(always)]
    fn mark_above<const FLOAT: bool>(&mut self, row: &[Arcs<W>], mut changed: &[Arcs<W>]) -> usize {
        let (rows, mut work) = (&*self.skeleton.rows, 0);
        let (up, down) = (&*self.weights[0], &*self.weights[1]);
        for (index, low) in row.iter().enumerate() {
            let others = match changed {
                [] => break,
                [next, later @ ..] if next.head == low.head => {
                    changed = later;
                    &row[index + 1..]
                }
                _ => changed,
            };
            if self.marked.contains(low.head) {
                continue;
            }
            // The higher heads of this row are all in that one, and both are sorted.
            let last = rows.places(low.head as usize).end.wrapping_sub(1);
            let mut place = last;
            for high in others.iter().rev() {
                while rows.heads[place] > high.head {
                    place -= 1;
                }
                let matters = |from: usize, own: W| {
                    let old = add_often_infinite(low.old[1 - from], high.old[from], FLOAT);
                    let new = add_often_infinite(low.new[1 - from], high.new[from], FLOAT);
                    (old != new) & (old.min(new) <= own)
                };
                if matters(0, up[place]) | matters(1, down[place]) {
                    self.marked.insert(low.head);
                    break;
                }
            }
            work += (last - place) / 2;
        }
        work
    }

    #[inline(always)]
    fn way(&self, direction: usize, place: usize) -> Way<W> {
        Way::new(self.weights[direction][place], self.middles[direction][place])
    }

    #[inline(always)]
    fn set(&mut self, direction: usize, place: usize, way: Way<W>) {
        (self.weights[direction][place], self.middles[direction][place]) =
            (way.weight(), way.middle());
    }

    fn undo(mut self) {
        while let Some(Write { place, direction, old, .. }) = self.writes.pop() {
            self.set(direction, place, old);
        }
        self.marked.clear();
    }
}
