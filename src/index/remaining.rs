//! The graph that is left during contraction, in blocks that are each rewritten by one thread.

use std::mem::replace;
use std::sync::atomic::{AtomicU32, Ordering};

use bytemuck::Zeroable;

use super::detours::weight_of;
use super::kept::Kept;
use crate::context::Scatter;
use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::sample::{SAMPLE, spread};
use crate::key::{Arithmetic, Key};
use crate::memory::{self, TryGrow, bytes_of, zeroed};

/// Consecutive vertex ids in a block. Fewer balance workers better, and cost more allocations.
const BLOCK: usize = 1 << 12;
/// The classes of [`Remaining::sort`]. A vertex of any other is left out.
pub(super) const CLASSES: usize = 33;

/// The far end of an arc, and its weight.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub(crate) struct Link<K> {
    pub(crate) vertex: u32,
    pub(crate) weight: K,
}

// SAFETY: it holds only numbers.
unsafe impl<K: Key> Zeroable for Link<K> {}

/// The rows of `BLOCK` vertices. Each is sorted by head, and has no loop and no parallel arcs.
pub(super) struct Block<K> {
    /// Those that are left, in rising order.
    pub(super) vertices: Vec<u32>,
    /// Where each of those starts in `links`, and after that where it ends.
    bounds: Vec<u32>,
    links: Vec<Link<K>>,
}

impl<K: Key> Block<K> {
    #[inline(always)]
    pub(super) fn row(&self, vertex: u32) -> &[Link<K>] {
        let index = vertex as usize % BLOCK;
        &self.links[self.bounds[index] as usize..self.bounds[index + 1] as usize]
    }

    /// Replaces each row by what `write(vertex, row, out)` appends to `out`.
    #[inline(always)]
    pub(super) fn rewrite(
        &mut self,
        room: &mut Vec<Link<K>>,
        mut write: impl FnMut(u32, &[Link<K>], &mut Vec<Link<K>>) -> Result<()>,
    ) -> Result<()> {
        let mut ends = [0; BLOCK];
        room.clear();
        for (&vertex, end) in self.vertices.iter().zip(&mut ends) {
            write(vertex, self.row(vertex), room)?;
            *end = room.len() as u32;
        }
        if u32::try_from(room.len()).is_err() {
            fail!(Limit, "{BLOCK} consecutive vertices have 2^32 arcs, too many to prepare");
        }
        let mut start = 0;
        for (&vertex, end) in self.vertices.iter().zip(ends) {
            self.bounds[vertex as usize % BLOCK..][..2].copy_from_slice(&[start, end]);
            start = end;
        }
        self.links.clear();
        memory::shrink_to(&mut self.links, room.len());
        memory::grow_to(&mut self.links, room.len())?;
        self.links.try_extend(room)
    }
}

pub(super) struct Remaining<K> {
    blocks: Vec<Block<K>>,
}

impl<K: Key> Remaining<K> {
    pub(super) fn new(team: &Team, kept: &Kept, arithmetic: Arithmetic<K>) -> Result<Self> {
        let graph = kept.graph;
        let empty = |_| Block { vertices: Vec::new(), bounds: Vec::new(), links: Vec::new() };
        let blocks = memory::collect((0..graph.vertices().div_ceil(BLOCK)).map(empty))?;
        let mut rows = Self { blocks };
        rows.change(team, |index, block, room: &mut Vec<Link<K>>| {
            let vertices = index * BLOCK..graph.vertices().min((index + 1) * BLOCK);
            block.bounds = memory::filled(vertices.len() + 1, 0)?;
            block.vertices = memory::collect(vertices.map(|vertex| vertex as u32))?;
            block.rewrite(room, |tail, _, out| {
                let (row, start) = (graph.row(tail as usize), out.len());
                out.try_grow(kept.count(row.clone()))?;
                kept.for_each(row, |arc| {
                    let (vertex, weight) =
                        (graph.target(arc) as u32, weight_of(graph, arithmetic, arc));
                    // Only a float's mark is no arc; an integer's may still fit a wider distance.
                    if vertex != tail
                        && !(arithmetic.ty().is_float() && weight == arithmetic.unreachable())
                    {
                        out.push(Link { vertex, weight });
                    }
                });
                tidy(out, start);
                Ok(())
            })
        })?;
        Ok(rows)
    }

    #[inline(always)]
    pub(super) fn row(&self, vertex: u32) -> &[Link<K>] {
        self.blocks[vertex as usize / BLOCK].row(vertex)
    }

    pub(super) fn vertices(&self) -> usize {
        self.blocks.iter().map(|block| block.vertices.len()).sum()
    }

    pub(super) fn arcs(&self) -> usize {
        self.blocks.iter().map(|block| block.links.len()).sum()
    }

    pub(super) fn bytes(&self) -> usize {
        let of =
            |it: &Block<K>| bytes_of(&it.vertices) + bytes_of(&it.bounds) + bytes_of(&it.links);
        self.blocks.iter().map(of).sum::<usize>() + bytes_of(&self.blocks)
    }

    /// Calls `visit(vertex, its row)` for each vertex, in parallel.
    pub(super) fn visit(&self, team: &Team, visit: impl Fn(u32, &[Link<K>]) + Sync) -> Result<()> {
        team.ranges(self.blocks.len(), 1, |range| {
            let block = &self.blocks[range.start];
            block.vertices.iter().for_each(|&vertex| visit(vertex, block.row(vertex)));
            Ok(())
        })
    }

    /// What `read(block, the worker's scratch)` makes of each block.
    pub(super) fn map<S: Default + Send, T: Default + Send>(
        &self,
        team: &Team,
        read: impl Fn(&Block<K>, &mut S) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let mut results = memory::collect(self.blocks.iter().map(|_| T::default()))?;
        let slots = Scatter::new(&mut results);
        team.fold(self.blocks.len(), 1, S::default, |scratch, range| {
            let result = read(&self.blocks[range.start], scratch)?;
            // SAFETY: each block has a result of its own, and one worker takes it.
            let slot = unsafe { slots.part(range) };
            slot[0] = result;
            Ok(())
        })?;
        Ok(results)
    }

    /// Calls `change(its index, block, the worker's scratch)` for each block, in parallel.
    pub(super) fn change<T: Default + Send>(
        &mut self,
        team: &Team,
        change: impl Fn(usize, &mut Block<K>, &mut T) -> Result<()> + Sync,
    ) -> Result<()> {
        let (len, blocks) = (self.blocks.len(), Scatter::new(&mut self.blocks));
        // SAFETY: one worker takes each block.
        let block = |range| unsafe { &mut blocks.part(range)[0] };
        team.fold(len, 1, T::default, |scratch, range| change(range.start, block(range), scratch))?;
        Ok(())
    }

    /// A parallel counting sort of the vertices: by stretches of `span` ids, then by class, then
    /// by id.
    pub(super) fn sort(
        &self,
        team: &Team,
        span: usize,
        class: impl Fn(u32) -> usize + Sync,
    ) -> Result<Vec<u32>> {
        let mut places = memory::filled(self.blocks.len(), [0u32; CLASSES + 1])?;
        team.chunks(&mut places, 1, |index, counts| {
            let classes = self.blocks[index].vertices.iter().map(|&vertex| class(vertex));
            classes.for_each(|class| counts[0][class.min(CLASSES)] += 1);
            Ok(())
        })?;
        let mut len = 0;
        for stretch in places.chunks_mut(span.div_ceil(BLOCK)) {
            for class in 0..CLASSES {
                stretch.iter_mut().for_each(|block| len += replace(&mut block[class], len));
            }
        }
        let mut vertices = zeroed(len as usize)?;
        let sorted = Scatter::new(&mut vertices);
        team.chunks(&mut places, 1, |index, places| {
            for &vertex in &self.blocks[index].vertices {
                if let Some(place) = places[0][..CLASSES].get_mut(class(vertex)) {
                    // SAFETY: each block has its own places within each class.
                    unsafe { sorted.write(replace(place, *place + 1) as usize, vertex) };
                }
            }
            Ok(())
        })?;
        Ok(vertices)
    }

    /// About how many paths of two arcs there are among the rows of at most `most_arcs`.
    pub(super) fn paths(&self, most_arcs: usize) -> f64 {
        let short = |vertex: u32| Some(self.row(vertex)).filter(|row| row.len() <= most_arcs);
        let (mut paths, mut tails) = (0, 0);
        for tail in self.sample() {
            let onward = short(tail).into_iter().flatten().filter_map(|link| short(link.vertex));
            (paths, tails) = (paths + onward.map(<[_]>::len).sum::<usize>(), tails + 1);
        }
        paths as f64 * self.vertices() as f64 / f64::from(tails.max(1))
    }

    /// Some of the vertices, the same in every run.
    pub(super) fn sample(&self) -> impl Iterator<Item = u32> {
        let all = self.vertices().max(1);
        self.blocks.iter().flat_map(move |Block { vertices, .. }| {
            let each = (vertices.len() * SAMPLE).div_ceil(all).min(vertices.len());
            spread(vertices.len(), each).map(|index| vertices[index])
        })
    }
}

/// Sorts the links from `start` on by head, and keeps the lightest of parallel ones.
#[inline]
pub(super) fn tidy<K: Key>(links: &mut Vec<Link<K>>, start: usize) {
    let row = &mut links[start..];
    if row.is_sorted_by(|left, right| left.vertex < right.vertex) {
        return;
    }
    row.sort_unstable_by_key(|link| link.vertex);
    let mut last = 0;
    for index in 1..row.len() {
        let (link, kept) = (row[index], row[last]);
        let same = link.vertex == kept.vertex;
        last += usize::from(!same);
        let weight = link.weight.min(if same { kept.weight } else { K::MAX });
        row[last] = Link { weight, ..link };
    }
    links.truncate(start + last + 1);
}

/// Numbers `vertices` in their order, from `first` on.
pub(super) fn rank(team: &Team, vertices: &[u32], first: usize, ranks: &[AtomicU32]) -> Result<()> {
    team.ranges(vertices.len(), 4 * BLOCK, |range| {
        for index in range {
            // Relaxed: only later passes read it.
            ranks[vertices[index] as usize].store((first + index) as u32, Ordering::Relaxed);
        }
        Ok(())
    })
}
