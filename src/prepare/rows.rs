//! The graph that is left during contraction, in blocks that are each rewritten by one thread.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, PoisonError};

use bytemuck::Zeroable;

use super::buffer::Scatter;
use super::detours::weight_of;
use super::kept::Kept;
use super::sample::{SAMPLE, spread};
use crate::context::Team;
use crate::error::{Result, fail};
use crate::key::{Arithmetic, Key};
use crate::memory::{self, TryGrow, zeroed};

/// Consecutive vertex ids in a block. Fewer balance workers better, and cost more allocations.
const BLOCK: usize = 1 << 12;
/// Blocks in a tile, whose distances fit a core's cache. Fewer make the runs of a sweep shorter.
const TILE: usize = 8;
/// A class of [`Rows::sort`] that leaves a vertex out.
pub(super) const NO_CLASS: u8 = u8::MAX;

/// The far end of an arc, and its weight.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub(super) struct Link<K> {
    pub(super) vertex: u32,
    pub(super) weight: K,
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
        self.links.shrink_to(room.len());
        self.links.try_reserve_exact(room.len())?;
        self.links.try_extend(room)
    }
}

pub(super) struct Rows<K> {
    blocks: Vec<Block<K>>,
}

/// The runs of sorted vertices whose ids lie in one stretch of `TILE` blocks, and their classes.
pub(super) type Tile = Vec<(u8, Range<usize>)>;

/// Vertices by class, and by id within a class.
pub(super) struct Sorted {
    pub(super) vertices: Vec<u32>,
    /// How many each class has.
    pub(super) counts: [usize; NO_CLASS as usize],
    pub(super) tiles: Vec<Tile>,
}

impl<K: Key> Rows<K> {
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
                out.try_reserve(kept.count(row.clone()))?;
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

    /// Calls `visit(vertex, its row)` for each vertex, in parallel.
    pub(super) fn visit(&self, team: &Team, visit: impl Fn(u32, &[Link<K>]) + Sync) -> Result<()> {
        team.ranges(self.blocks.len(), 1, |range| {
            let block = &self.blocks[range.start];
            block.vertices.iter().for_each(|&vertex| visit(vertex, block.row(vertex)));
            Ok(())
        })
    }

    /// What `read` makes of each block.
    pub(super) fn map<T: Default + Send>(
        &self,
        team: &Team,
        read: impl Fn(&Block<K>) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let mut results = memory::collect(self.blocks.iter().map(|_| T::default()))?;
        team.chunks(&mut results, 1, |index, result| {
            result[0] = read(&self.blocks[index])?;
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
        let blocks = memory::collect(self.blocks.iter_mut().map(Mutex::new))?;
        let task = |scratch: &mut T, Range { start, .. }: Range<usize>| {
            // One worker takes each block, so nobody waits.
            let mut block = blocks[start].lock().unwrap_or_else(PoisonError::into_inner);
            change(start, &mut block, scratch)
        };
        team.fold(blocks.len(), 1, T::default, task).map(drop)
    }

    /// A parallel counting sort of the vertices.
    pub(super) fn sort(&self, team: &Team, class: impl Fn(u32) -> u8 + Sync) -> Result<Sorted> {
        let mut places = self.map(team, |block| {
            let mut counts = memory::filled(usize::from(NO_CLASS) + 1, 0u32)?;
            block.vertices.iter().for_each(|&vertex| counts[usize::from(class(vertex))] += 1);
            Ok(counts)
        })?;
        let mut counts = [0; NO_CLASS as usize];
        for block in &mut places {
            for (count, place) in counts.iter_mut().zip(block) {
                *count += std::mem::replace(place, *count as u32) as usize;
            }
        }
        let mut starts = counts;
        let len = starts.iter_mut().fold(0, |first, start| first + std::mem::replace(start, first));
        let tiles = tiles(&places, &starts, &counts)?;
        let mut vertices = zeroed(len)?;
        let sorted = Scatter::new(&mut vertices);
        team.chunks(&mut places, 1, |index, places| {
            for &vertex in &self.blocks[index].vertices {
                let class = usize::from(class(vertex));
                if let Some(start) = starts.get(class) {
                    // SAFETY: each block has its own places within each class.
                    unsafe { sorted.write(start + places[0][class] as usize, vertex) };
                    places[0][class] += 1;
                }
            }
            Ok(())
        })?;
        Ok(Sorted { vertices, counts, tiles })
    }

    /// Some of the vertices, the same in every run.
    pub(super) fn sample(&self) -> impl Iterator<Item = u32> {
        let each = SAMPLE.div_ceil(self.blocks.len().max(1));
        self.blocks.iter().flat_map(move |Block { vertices, .. }| {
            spread(vertices.len(), each).map(|index| vertices[index])
        })
    }
}

/// `places[block][class]` counts the vertices of that class in earlier blocks.
fn tiles(places: &[Vec<u32>], starts: &[usize], counts: &[usize]) -> Result<Vec<Tile>> {
    let mut tiles = Vec::new();
    for first in (0..places.len()).step_by(TILE) {
        let at = |block: usize, class: usize| {
            starts[class] + places.get(block).map_or(counts[class], |places| places[class] as usize)
        };
        let run = |class: u8| (class, at(first, class.into())..at(first + TILE, class.into()));
        tiles.try_push(memory::collect((0..NO_CLASS).map(run).filter(|run| !run.1.is_empty()))?)?;
    }
    Ok(tiles)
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

impl Sorted {
    /// Numbers the vertices in this order, from `first` on.
    pub(super) fn rank(&self, team: &Team, first: usize, ranks: &[AtomicU32]) -> Result<()> {
        team.ranges(self.vertices.len(), 4 * BLOCK, |range| {
            for index in range {
                // Relaxed: only later passes read it.
                ranks[self.vertices[index] as usize]
                    .store((first + index) as u32, Ordering::Relaxed);
            }
            Ok(())
        })
    }
}
