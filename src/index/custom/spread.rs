//! How a change passes up the tree. An arc of a row forms a lower triangle with each of the others. A triangle that got
//! shorter is offered to the arc above it. One that got longer matters only if that arc had its middle, and then the
//! arc's way is found again.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::chains::Member;
use super::skeleton::Skeleton;
use super::triangles::Way;
use crate::error::Result;
use crate::index::unpack::NO_MIDDLE;
use crate::key::{Arithmetic, Key, as_cells};
use crate::memory::TryGrow;

/// In the time that customizing takes for a triangle: what one takes here, and the cache misses of an arc that waits.
const TRIANGLE_WORK: usize = 3;
const ARC_WORK: usize = 50;

/// An arc of the hierarchy: its row, its place among the heads, and its direction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot {
    pub(super) rank: u32,
    pub(super) place: u32,
    pub(super) direction: u8,
}

/// An arc that may change. They order from the lowest up, and the first of those for one arc decides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Waiting<W: Key> {
    pub(super) task: u32,
    slot: Slot,
    /// A better way than it has, or `None` if its way is to be found again.
    offer: Option<Way<W>>,
}

/// A way that has changed. In one update that happens once at most.
#[derive(Clone, Copy)]
pub(super) struct Write<W: Key> {
    pub(super) slot: Slot,
    pub(super) new: Way<W>,
    old: Way<W>,
}

/// The weights and the middles of a hierarchy in each direction. Workers share them, but within a round no worker reads
/// what another writes, and the end of the round orders the rest.
pub(super) struct Ways<'a, W: Key> {
    weights: [&'a [W::Cell]; 2],
    middles: [&'a [<u32 as Key>::Cell]; 2],
}

/// One worker's part in an update.
pub(super) struct Spread<'a, W: Key> {
    skeleton: &'a Skeleton,
    arithmetic: Arithmetic<W>,
    ways: &'a Ways<'a, W>,
    waiting: BinaryHeap<Reverse<Waiting<W>>>,
    pub(super) writes: Vec<Write<W>>,
    pub(super) work: usize,
}

impl<'a, W: Key> Ways<'a, W> {
    pub(super) fn new(weights: [&'a mut [W]; 2], middles: &'a mut [u32]) -> Self {
        let middles = as_cells(middles).split_at(weights[0].len()).into();
        Self { weights: weights.map(as_cells), middles }
    }

    fn weight(&self, direction: u8, place: usize) -> W {
        W::load(&self.weights[usize::from(direction)][place])
    }

    fn middle(&self, slot: Slot) -> u32 {
        u32::load(&self.middles[usize::from(slot.direction)][slot.place as usize])
    }

    fn get(&self, slot: Slot) -> Way<W> {
        Way::new(self.weight(slot.direction, slot.place as usize), self.middle(slot))
    }

    fn set(&self, slot: Slot, way: Way<W>) {
        let (direction, place) = (usize::from(slot.direction), slot.place as usize);
        W::store(&self.weights[direction][place], way.weight());
        u32::store(&self.middles[direction][place], way.middle());
    }
}

impl<'a, W: Key> Spread<'a, W> {
    pub(super) fn new(
        skeleton: &'a Skeleton,
        arithmetic: Arithmetic<W>,
        ways: &'a Ways<'a, W>,
    ) -> Self {
        Self { skeleton, arithmetic, ways, waiting: BinaryHeap::new(), writes: Vec::new(), work: 0 }
    }

    /// An arc of the graph between these ranks changes.
    pub(super) fn start(&mut self, tail: u32, head: u32) -> Result<()> {
        if tail == head { Ok(()) } else { self.wait(self.slot(tail, head, 1), None) }
    }

    pub(super) fn next_task(&self) -> Option<u32> {
        self.waiting.peek().map(|next| next.0.task)
    }

    pub(super) fn take_before(&mut self, task: u32) -> Option<Waiting<W>> {
        self.take_if(|next| next.task < task)
    }

    /// Takes on the arcs that are `due`, and settles row after row of its tasks before `stage_end`. It pauses after about
    /// `pause` of work. Once it has done more than `most` in all it stops anywhere, and has to be undone. `weight` reads
    /// that of an arc of the graph.
    pub(super) fn run(
        &mut self,
        due: &[Waiting<W>],
        stage_end: u32,
        pause: usize,
        most: usize,
        weight: impl Fn(usize) -> W,
    ) -> Result<()> {
        self.waiting.try_reserve(due.len())?;
        self.waiting.extend(due.iter().copied().map(Reverse));
        let pause = self.work + pause;
        while self.work <= pause.min(most)
            && let Some(&Reverse(first)) = self.waiting.peek().filter(|it| it.0.task < stage_end)
        {
            let (rank, written, mut last) = (first.slot.rank, self.writes.len(), None);
            while self.work <= most
                && let Some(Waiting { slot, offer, .. }) = self.take_if(|it| it.slot.rank == rank)
            {
                if last.replace(slot) != Some(slot) {
                    let new = offer.unwrap_or_else(|| self.find(slot, &weight));
                    self.write(slot, new)?;
                }
            }
            // A triangle has two arcs of the row, so all of that was settled first. None has its middle in the core.
            for index in written..self.writes.len() {
                if self.work <= most && (rank as usize) < self.skeleton.contracted() {
                    self.pass_on(self.writes[index])?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn undo(&self) {
        self.writes.iter().for_each(|it| self.ways.set(it.slot, it.old));
    }

    /// The best way of an arc, once all lower rows have theirs.
    fn find(&mut self, slot: Slot, weight: impl Fn(usize) -> W) -> Way<W> {
        let Self { skeleton, arithmetic, ways, .. } = *self;
        let (rows, rank, direction) = (&*skeleton.rows, slot.rank as usize, slot.direction);
        let at = 2 * (slot.place - rows.offsets[rank]) + u32::from(direction);
        let mut best = Way::new(arithmetic.unreachable(), NO_MIDDLE);
        for original in skeleton.originals(rank).iter().filter(|it| it.at == at) {
            best.lower(weight(original.arc as usize), NO_MIDDLE);
        }
        let (head, mut triangles) =
            (rows.heads[slot.place as usize], skeleton.originals(rank).len());
        for (members, above) in skeleton.chains.below(rank) {
            let heads = &rows.heads[members[0].end as usize - above..][..above];
            triangles += 1;
            let Ok(index) = heads.binary_search(&head) else { continue };
            for &Member { rank: middle, end } in members {
                let first = end as usize - above;
                let (near, far) =
                    (ways.weight(1 - direction, first - 1), ways.weight(direction, first + index));
                best.lower(arithmetic.add(near, far), middle);
            }
            triangles += members.len();
        }
        self.work += TRIANGLE_WORK * triangles;
        best
    }

    fn write(&mut self, slot: Slot, new: Way<W>) -> Result<()> {
        let old = self.ways.get(slot);
        if new != old {
            self.writes.try_push(Write { slot, new, old })?;
            self.ways.set(slot, new);
        }
        Ok(())
    }

    /// Tells the arc above each triangle that a changed arc is in.
    fn pass_on(&mut self, Write { slot, new, old }: Write<W>) -> Result<()> {
        if new.weight() == old.weight() {
            return Ok(());
        }
        let Self { skeleton, arithmetic, ways, .. } = *self;
        let (row, own) = (skeleton.rows.places(slot.rank as usize), slot.place as usize);
        self.work += TRIANGLE_WORK * row.len();
        for other in row.clone().filter(|&other| other != own) {
            let ends = [other, own].map(|place| skeleton.rows.heads[place]);
            let (tail, head) =
                if slot.direction == 0 { (ends[0], ends[1]) } else { (ends[1], ends[0]) };
            let above = self.slot(tail, head, row.end - own.max(other));
            if new < old {
                let sum = arithmetic.add(new.weight(), ways.weight(1 - slot.direction, other));
                let offer = Way::new(sum, slot.rank);
                // The weight alone rules out most, and saves a cache miss for the middle.
                if sum <= ways.weight(above.direction, above.place as usize)
                    && offer < ways.get(above)
                {
                    self.wait(above, Some(offer))?;
                }
            } else if ways.middle(above) == slot.rank {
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
        let task = self.skeleton.schedule.task_of(slot.rank);
        self.work += ARC_WORK;
        self.waiting.try_reserve(1)?;
        self.waiting.push(Reverse(Waiting { task, slot, offer }));
        Ok(())
    }

    fn take_if(&mut self, is_wanted: impl Fn(&Waiting<W>) -> bool) -> Option<Waiting<W>> {
        self.waiting.peek().filter(|next| is_wanted(&next.0))?;
        self.waiting.pop().map(|next| next.0)
    }
}
