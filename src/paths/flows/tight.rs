//! Loading the demand of one source, from its distances (Brandes, *A Faster Algorithm for Betweenness Centrality*, 2001).
//!
//! An arc is *tight* if its tail's distance and its weight add up to its head's, and the shortest paths are the paths
//! of tight arcs. One pass lists those arcs. A second puts them in an order in which each comes after all that lead to
//! its tail, and counts the paths to each vertex. A third goes back through that order, and gives each arc its share of
//! what its head has to carry. The passes go by arcs and not by vertices, so hardly a branch depends on the data.

use std::hint::select_unpredictable;

use super::Row;
use super::totals::{Totals, add, power_of_two};
use crate::context::Team;
use crate::error::{Error, ErrorKind, Result, fail};
use crate::graph::{Scope, ValidCsr};
use crate::key::{Arithmetic, Key};
use crate::memory;
use crate::params::Ties;
use crate::search::relax::kernels::Scalar;

/// Vertices or arcs between two chances to cancel.
const GRAIN: usize = 1 << 15;
/// The arcs of a vertex that are queued at once, whether it has them or not.
const AT_ONCE: usize = 8;
/// A count of paths is divided by 2 to this power when it passes that. A grid has more paths than a double can count.
const SCALE_BITS: i32 = 400;

/// What a search from a source has found.
#[derive(Clone, Copy)]
pub(crate) struct Distances<'a, K> {
    pub(crate) graph: &'a ValidCsr<'a>,
    pub(crate) arithmetic: Arithmetic<K>,
    /// One for each vertex.
    pub(crate) keys: &'a [K],
    pub(crate) scope: Scope<'a>,
    /// Demand is routed up to this distance.
    pub(crate) cutoff: K,
}

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Vertex {
    /// The shortest paths to it, divided `scale` times by the power of [`SCALE_BITS`].
    paths: f64,
    scale: u32,
    /// The demand that ends here or passes through.
    load: f64,
    /// Where its tight arcs lie in their list.
    first: u32,
    count: u32,
    /// The tight arcs into it that are still to be put in order.
    waiting: u32,
}

#[derive(Clone, Copy, Default)]
struct Arc {
    tail: u32,
    head: u32,
    id: usize,
}

/// One thread's memory, which serves its next source.
#[derive(Default)]
pub(crate) struct TightArcs {
    vertices: Vec<Vertex>,
    arcs: Vec<Arc>,
    /// Places among `arcs`.
    order: Vec<u32>,
}

impl TightArcs {
    /// About the memory that it takes for a graph.
    pub(crate) fn bytes(graph: &ValidCsr) -> usize {
        graph.vertices() * (size_of::<Vertex>() + 2 * (size_of::<Arc>() + size_of::<u32>()))
    }

    /// Adds the demand of a `row` to the `totals`.
    pub(crate) fn load<K: Key>(
        &mut self,
        team: &Team,
        found: Distances<K>,
        row: Row,
        totals: &mut Totals,
    ) -> Result<()> {
        let (Row { source, band, .. }, splits) = (row, row.ties == Ties::Split);
        let tight = self.list(team, found)?;
        let ordered = match splits {
            true => self.sort::<true>(team, source, tight)?,
            false => self.sort::<false>(team, source, tight)?,
        };
        let unrouted = self.place(found, row).map_err(|target| {
            self.cycle_error(found.graph.index_base(), &[source, target], tight)
        })?;
        totals.unrouted += band.format.of(unrouted);
        for places in self.order[..ordered].rchunks(GRAIN) {
            team.report(0, 0)?;
            let (vertices, arcs) = (&mut self.vertices[..], &self.arcs[..]);
            let (of_arcs, of_vertices) = (&mut totals.arcs[..], &mut totals.vertices[..]);
            for &place in places.iter().rev() {
                let Arc { tail, head, id } = arcs[place as usize];
                let (to, from) = (vertices[head as usize], &mut vertices[tail as usize]);
                let flow = if splits { to.load * from.share_of(&to) } else { to.load };
                from.load += flow;
                let term = band.format.of(flow);
                add(of_arcs, id, term);
                add(of_vertices, tail as usize, if tail == source { 0 } else { term });
            }
        }
        Ok(())
    }

    /// Lists the tight arcs, but for loops, and counts them. Starts each vertex afresh.
    fn list<K: Key>(&mut self, team: &Team, found: Distances<K>) -> Result<usize> {
        let Distances { graph, arithmetic, keys, scope, cutoff } = found;
        let vertices = memory::at_least(&mut self.vertices, keys.len(), Vertex::default())?;
        let (arcs, mut len) = (&mut self.arcs, 0);
        for first in (0..scope.len()).step_by(GRAIN) {
            team.report(0, 0)?;
            len = Scalar::new(graph, arithmetic).specialised(
                #[inline(always)]
                |rows| -> Result<usize> {
                    let mut len = len;
                    for tail in scope.vertices(first..scope.len().min(first + GRAIN)) {
                        let (key, start, tail) = (keys[tail], len, tail as u32);
                        if key > cutoff {
                            continue;
                        }
                        let row = rows.range(tail);
                        if arcs.len() < len + row.len() {
                            grow(arcs, len + row.len())?;
                        }
                        let arcs = &mut arcs[..];
                        for (id, (head, weight)) in row.zip(rows.row(tail)) {
                            let sum = rows.add(key, weight);
                            arcs[len] = Arc { tail, head, id };
                            len += usize::from(
                                (sum == keys[head as usize]) & (sum <= cutoff) & (head != tail),
                            );
                        }
                        let (first, count) = (start as u32, (len - start) as u32);
                        vertices[tail as usize] = Vertex { first, count, ..Vertex::default() };
                    }
                    Ok(len)
                },
            )?;
        }
        Ok(len)
    }

    /// Puts the `tight` arcs that are to carry demand in order, and returns how many those are. With `SPLIT`, a vertex
    /// is taken up after the last arc into it, and so never if it lies on or beyond a cycle. Without, it is taken up
    /// after the first, and the others are left out.
    fn sort<const SPLIT: bool>(&mut self, team: &Team, source: u32, tight: usize) -> Result<usize> {
        let (vertices, arcs) = (&mut self.vertices[..], &self.arcs[..tight]);
        let queue = memory::room(&mut self.order, self.arcs.len() + AT_ONCE)?;
        for arc in arcs {
            let waiting = &mut vertices[arc.head as usize].waiting;
            *waiting = if SPLIT { *waiting + 1 } else { 1 };
        }
        let root = &mut vertices[source as usize];
        if SPLIT && root.waiting > 0 {
            return Ok(0);
        }
        (root.paths, root.waiting) = (1.0, 0);
        let (mut next, mut kept, mut end) = (0, 0, root.push_arcs(queue, 0, true));
        while next < end {
            if next % GRAIN == 0 {
                team.report(0, 0)?;
            }
            let place = queue[next];
            let Arc { tail, head, .. } = arcs[place as usize];
            let (from, to) = (vertices[tail as usize], &mut vertices[head as usize]);
            let is_ready = to.waiting == 1;
            if SPLIT {
                to.waiting -= 1;
                to.add_paths(&from);
            } else {
                (to.waiting, queue[kept]) = (0, place);
            }
            end = to.push_arcs(queue, end, is_ready);
            (next, kept) = (next + 1, kept + usize::from(SPLIT || is_ready));
        }
        Ok(kept)
    }

    /// Puts the demand of a `row` on its targets, and returns what has no path. Fails with a target that was not put
    /// in order.
    fn place<K: Key>(
        &mut self,
        Distances { keys, scope, cutoff, .. }: Distances<K>,
        Row { source, targets, amounts, by_vertex, band, .. }: Row,
    ) -> std::result::Result<f64, u32> {
        let vertices = &mut self.vertices[..];
        // Returns what is left of the amount.
        let mut place = |target: u32, amount: f64| {
            if keys[target as usize] > cutoff {
                return Ok(amount);
            }
            let vertex = &mut vertices[target as usize];
            vertex.load += amount;
            if vertex.waiting > 0 && amount > 0.0 && target != source {
                Err(target)
            } else {
                Ok(0.0)
            }
        };
        match (by_vertex, scope) {
            // The search may have reached far fewer vertices than there are targets.
            (Some(amounts), Scope::Listed(reached)) => {
                let mut routed = 0.0;
                for &vertex in reached {
                    routed += amounts[vertex as usize] - place(vertex, amounts[vertex as usize])?;
                }
                Ok(targets.len() as f64 - routed)
            }
            _ => targets
                .iter()
                .zip(amounts)
                .map(|(&target, &amount)| place(target, band.scaled(amount)))
                .sum(),
        }
    }

    /// Names a cycle of `tight` arcs between a source and a target. Each vertex that still waits has an arc from another.
    #[cold]
    fn cycle_error(&mut self, base: usize, ends: &[u32; 2], tight: usize) -> Error {
        let (vertices, arcs) = (&mut self.vertices, &self.arcs[..tight]);
        for arc in arcs {
            if vertices[arc.tail as usize].waiting > 0 {
                vertices[arc.head as usize].first = arc.tail;
            }
        }
        let on_cycle = arcs.iter().fold(ends[1], |vertex, _| vertices[vertex as usize].first);
        let [source, target, on_cycle] = [ends[0], ends[1], on_cycle].map(|it| it as usize + base);
        let message = format!(
            "the shortest paths from {source} to {target} can go round a cycle of length 0 at vertex \
             {on_cycle}, so they cannot be counted; give its arcs a length, or do not split ties"
        );
        Error::new(ErrorKind::Weight, message)
    }
}

#[cold]
fn grow(arcs: &mut Vec<Arc>, len: usize) -> Result<()> {
    const MOST: usize = u32::MAX as usize - AT_ONCE;
    if len > MOST {
        fail!(Limit, "the shortest paths from one source may have more than {MOST} arcs");
    }
    memory::at_least(arcs, MOST.min(len + len / 2), Arc::default()).map(drop)
}

impl Vertex {
    /// Writes the places of its arcs at the `end` of the `queue`, and returns the new end: beyond them if it `is_ready`.
    #[inline(always)]
    fn push_arcs(&self, queue: &mut [u32], end: usize, is_ready: bool) -> usize {
        let count = select_unpredictable(is_ready, self.count, 0) as usize;
        let places: [u32; AT_ONCE] = std::array::from_fn(|index| self.first + index as u32);
        queue[end..][..AT_ONCE].copy_from_slice(&places);
        if count > AT_ONCE {
            queue[end..][..count].iter_mut().zip(self.first..).for_each(|it| *it.0 = it.1);
        }
        end + count
    }

    /// Its paths, in the units of a `scale` that is no less than its own.
    #[inline(always)]
    fn paths_at(&self, scale: u32) -> f64 {
        match scale - self.scale {
            0 => self.paths,
            1 => self.paths * power_of_two(-SCALE_BITS),
            _ => 0.0,
        }
    }

    #[inline(always)]
    fn add_paths(&mut self, tail: &Self) {
        if self.scale != tail.scale {
            let scale = self.scale.max(tail.scale);
            (self.paths, self.scale) = (self.paths_at(scale) + tail.paths_at(scale), scale);
        } else {
            self.paths += tail.paths;
        }
        if self.paths > power_of_two(SCALE_BITS) {
            (self.paths, self.scale) = (self.paths_at(self.scale + 1), self.scale + 1);
        }
    }

    /// The share of the paths to `head` that come over one arc from here.
    #[inline(always)]
    fn share_of(&self, head: &Self) -> f64 {
        self.paths_at(head.scale) / head.paths
    }
}
