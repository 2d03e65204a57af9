//! Loading the demand of one source on all its shortest paths, in equal shares (Brandes, *A Faster Algorithm for
//! Betweenness Centrality*, 2001).
//!
//! The [tight arcs](super::tight) are put in an order in which each comes after all that lead to its tail, and the paths
//! to each vertex are counted on the way. The demand then goes back through that order. Every pass goes by arcs and not
//! by vertices, so hardly a branch depends on the data.

use std::hint::select_unpredictable;

use super::tight::{Ends, TightArcs};
use super::totals::{Totals, add, power_of_two};
use super::{Distances, GRAIN, Row};
use crate::context::Team;
use crate::error::{Error, ErrorKind, Result};
use crate::key::Key;
use crate::memory::{self, TryGrow};

/// The arcs of a vertex that are queued at once, whether it has them or not.
const AT_ONCE: usize = 4;
/// A count of paths is divided by 2 to this power when it passes that. A grid has more paths than a double can count.
const SCALE_BITS: i32 = 400;

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Vertex {
    /// The shortest paths to it, divided `scale` times by the power of [`SCALE_BITS`].
    paths: f64,
    scale: u32,
    /// The demand that ends here or passes through.
    load: f64,
    /// How many tight arcs it has, and where they end in their list.
    count: u32,
    end: u32,
    /// The tight arcs into it that are still to be put in order.
    waiting: u32,
}

/// One thread's memory, which serves its next source.
#[derive(Default)]
pub(super) struct Splitter<K> {
    tight: TightArcs<K>,
    vertices: Vec<Vertex>,
    order: Vec<Ends>,
}

impl<K: Key> Splitter<K> {
    /// About the memory that it takes for each vertex, if that has two tight arcs.
    pub(super) const BYTES: usize = size_of::<Vertex>() + 6 * size_of::<Ends>();

    pub(super) fn load(
        &mut self,
        team: &Team,
        found: Distances<K>,
        row: Row,
        totals: &mut Totals,
    ) -> Result<()> {
        let (graph, source) = (found.state.graph(), row.source);
        self.tight.find(team, found)?;
        let vertices = memory::at_least(&mut self.vertices, graph.vertices(), Vertex::default())?;
        found.scope.vertices(0..found.scope.len()).for_each(|it| vertices[it] = Vertex::default());
        let ordered = self.sort(team, source)?;
        let (vertices, tight) = (&mut self.vertices[..], &self.tight);
        totals.unrouted += row.place(found, |target, amount| {
            let vertex = &mut vertices[target as usize];
            vertex.load += amount;
            match vertex.waiting > 0 && amount > 0.0 && target != source {
                true => {
                    Err(cycle_error(vertices, &tight.ends, [source, target], graph.index_base()))
                }
                false => Ok(()),
            }
        })?;
        vertices[source as usize].load = 0.0;
        for arcs in self.order[..ordered].rchunks(GRAIN) {
            team.report(0, 0)?;
            for &Ends { tail, head } in arcs.iter().rev() {
                let (to, from) = (vertices[head as usize], &mut vertices[tail as usize]);
                from.load += from.share_of(&to);
            }
        }
        // The totals are the largest array, and are added to in their own order.
        let (of_arcs, of_vertices) = (&mut totals.arcs[..], &mut totals.vertices[..]);
        let format = row.band.format;
        team.form().compiled_for(
            #[inline(always)]
            || {
                for (&Ends { tail, head }, &id) in tight.ends.iter().zip(&tight.ids) {
                    let term =
                        format.of(vertices[tail as usize].share_of(&vertices[head as usize]));
                    add(of_arcs, id, term);
                    if tail != source {
                        add(of_vertices, tail as usize, term);
                    }
                }
            },
        );
        Ok(())
    }

    /// Puts tight arcs in order, and returns how many. A vertex is taken up after the last arc into it, and so never if
    /// it lies on or beyond a cycle.
    fn sort(&mut self, team: &Team, source: u32) -> Result<usize> {
        let (vertices, len) = (&mut self.vertices[..], self.tight.ends.len());
        for (&Ends { tail, head }, end) in self.tight.ends.iter().zip(1..) {
            let from = &mut vertices[tail as usize];
            (from.count, from.end) = (from.count + 1, end);
            vertices[head as usize].waiting += 1;
        }
        self.tight.ends.try_extend(&[Ends::default(); AT_ONCE])?;
        let (arcs, room) = (&self.tight.ends[..], self.tight.ends.capacity());
        let queue = memory::at_least(&mut self.order, room, Ends::default())?;
        vertices[source as usize].paths = 1.0;
        let (mut next, mut end) = (0, vertices[source as usize].push_arcs(arcs, queue, 0));
        while next < end {
            if next % GRAIN == 0 {
                team.report(0, 0)?;
            }
            let Ends { tail, head } = queue[next];
            let (from, to) = (vertices[tail as usize], &mut vertices[head as usize]);
            to.waiting -= 1;
            to.add_paths(&from);
            (next, end) = (next + 1, to.push_arcs(arcs, queue, end));
        }
        self.tight.ends.truncate(len);
        Ok(end)
    }
}

/// Names a cycle of tight `arcs` on the way to a target. Each vertex that still waits has an arc from another.
#[cold]
fn cycle_error(
    vertices: &mut [Vertex],
    arcs: &[Ends],
    [source, target]: [u32; 2],
    base: usize,
) -> Error {
    for arc in arcs {
        if vertices[arc.tail as usize].waiting > 0 {
            vertices[arc.head as usize].end = arc.tail;
        }
    }
    let on_cycle = arcs.iter().fold(target, |vertex, _| vertices[vertex as usize].end);
    let [source, target, on_cycle] = [source, target, on_cycle].map(|it| it as usize + base);
    let message = format!(
        "the shortest paths from {source} to {target} can go round a cycle of length 0 at vertex \
         {on_cycle}, so they cannot be counted; give its arcs a length, or do not split ties"
    );
    Error::new(ErrorKind::Weight, message)
}

impl Vertex {
    /// Copies its `arcs` to the `end` of the `queue`, and returns the new end: beyond them, unless it still waits. Both
    /// lists have room for a few more than there are.
    #[inline(always)]
    fn push_arcs(&self, arcs: &[Ends], queue: &mut [Ends], end: usize) -> usize {
        let first = (self.end - self.count) as usize;
        let count = select_unpredictable(self.waiting == 0, self.count, 0) as usize;
        queue[end..end + AT_ONCE].copy_from_slice(&arcs[first..first + AT_ONCE]);
        if count > AT_ONCE {
            queue[end..][..count].copy_from_slice(&arcs[first..][..count]);
        }
        end + count
    }

    /// Its paths, in the units of a `scale`. Beside those of a far greater one they are nothing.
    #[inline(always)]
    fn paths_at(&self, scale: u32) -> f64 {
        #[cold]
        fn scaled(paths: f64, steps: u32) -> f64 {
            if steps == 1 { paths * power_of_two(-SCALE_BITS) } else { 0.0 }
        }
        if scale == self.scale {
            self.paths
        } else {
            scaled(self.paths, scale.wrapping_sub(self.scale))
        }
    }

    #[inline(always)]
    fn add_paths(&mut self, tail: &Self) {
        let sum = self.paths + tail.paths;
        match self.scale == tail.scale && sum <= power_of_two(SCALE_BITS) {
            true => self.paths = sum,
            false => self.add_many_paths(*tail),
        }
    }

    #[cold]
    fn add_many_paths(&mut self, tail: Self) {
        let scale = self.scale.max(tail.scale);
        (self.paths, self.scale) = (self.paths_at(scale) + tail.paths_at(scale), scale);
        if self.paths > power_of_two(SCALE_BITS) {
            (self.paths, self.scale) = (self.paths_at(scale + 1), scale + 1);
        }
    }

    /// The part of the load of `head` that comes over one arc from here. One that has no paths has no load.
    #[inline(always)]
    fn share_of(&self, head: &Self) -> f64 {
        head.load * (self.paths_at(head.scale) / head.paths.max(1.0))
    }
}
