//! A graph with no weights, directions, loops or parallel edges, which is all that an order depends on.

use crate::context::Team;
use crate::error::Result;
use crate::graph::{ValidCsr, sort_arcs};
use crate::memory::{self, TryGrow};

/// Vertices in one task.
const GRAIN: usize = 1 << 11;
/// The hops of a vertex that no search has reached.
pub(super) const UNSEEN: u32 = u32::MAX;

#[derive(Default)]
pub(crate) struct Adjacency {
    /// Where each row ends.
    ends: Vec<u32>,
    neighbours: Vec<u32>,
}

impl Adjacency {
    /// The graph has fewer than 2^31 arcs.
    pub(crate) fn of(team: &Team, graph: &ValidCsr) -> Result<Self> {
        let (mut heads, mut tails) = (memory::zeroed(graph.arcs())?, memory::zeroed(graph.arcs())?);
        for tail in 0..graph.vertices() {
            graph.row(tail).for_each(|arc| heads[arc] = graph.target(arc) as u32);
            tails[graph.row(tail)].fill(tail as u32);
        }
        let turned = sort_arcs(team, graph.vertices(), heads, tails, Vec::<u32>::new())?;
        Self::from_lists(team, graph.vertices(), |vertex, list| {
            let entering = turned.offsets[vertex] as usize..turned.offsets[vertex + 1] as usize;
            list.try_extend(&turned.heads[entering])?;
            graph.row(vertex).try_for_each(|arc| list.try_push(graph.target(arc) as u32))
        })
    }

    /// `list` gives the neighbours of a vertex, in any order. It may repeat them, and name the vertex itself.
    pub(super) fn from_lists(
        team: &Team,
        vertices: usize,
        list: impl Fn(usize, &mut Vec<u32>) -> Result<()> + Sync,
    ) -> Result<Self> {
        let mut blocks = memory::collect((0..vertices.div_ceil(GRAIN)).map(|_| Self::default()))?;
        team.chunks(&mut blocks, 1, |index, slot| {
            let (mut block, mut row) = (Self::default(), Vec::new());
            for vertex in (index * GRAIN..vertices).take(GRAIN) {
                row.clear();
                list(vertex, &mut row)?;
                row.sort_unstable();
                row.dedup();
                block.push(row.iter().copied().filter(|&it| it != vertex as u32))?;
            }
            slot[0] = block;
            Ok(())
        })?;
        let mut all = Self::with_room(vertices, blocks.iter().map(Self::arcs).sum())?;
        for block in blocks {
            let before = all.arcs() as u32;
            all.ends.extend(block.ends.iter().map(|end| before + end));
            all.neighbours.extend(block.neighbours);
        }
        Ok(all)
    }

    /// The graph among some `members`, which it numbers in their order. Each of their other neighbours has the
    /// place [`UNSEEN`].
    pub(super) fn among(&self, members: &[u32], places: &mut [u32]) -> Result<Self> {
        members.iter().zip(0..).for_each(|(&vertex, place)| places[vertex as usize] = place);
        let arcs = members.iter().map(|&vertex| self.row(vertex).len()).sum();
        let mut part = Self::with_room(members.len(), arcs)?;
        for &vertex in members {
            let row = self.row(vertex).iter().map(|&it| places[it as usize]);
            part.push(row.filter(|&place| place != UNSEEN))?;
        }
        Ok(part)
    }

    fn with_room(vertices: usize, arcs: usize) -> Result<Self> {
        let (ends, neighbours) = (memory::with_capacity(vertices)?, memory::with_capacity(arcs)?);
        Ok(Self { ends, neighbours })
    }

    /// Adds a vertex.
    #[inline]
    fn push(&mut self, mut row: impl Iterator<Item = u32>) -> Result<()> {
        row.try_for_each(|neighbour| self.neighbours.try_push(neighbour))?;
        self.ends.try_push(self.neighbours.len() as u32)
    }

    pub(crate) fn vertices(&self) -> usize {
        self.ends.len()
    }

    /// Twice the number of edges.
    pub(crate) fn arcs(&self) -> usize {
        self.neighbours.len()
    }

    #[inline(always)]
    pub(crate) fn row(&self, vertex: u32) -> &[u32] {
        let start = self.ends.get((vertex as usize).wrapping_sub(1)).copied().unwrap_or(0);
        &self.neighbours[start as usize..self.ends[vertex as usize] as usize]
    }

    /// Breadth-first search from `start`, through the vertices whose `hops` are [`UNSEEN`]. It lists them in
    /// `queue`, which has room for one more, and returns how many there are.
    pub(super) fn spread(&self, start: u32, hops: &mut [u32], queue: &mut [u32]) -> usize {
        (queue[0], hops[start as usize]) = (start, 0);
        let (mut taken, mut len) = (0, 1);
        while taken < len {
            let next = hops[queue[taken] as usize] + 1;
            // Whether a neighbour is new cannot be foreseen, so there is no branch on it.
            for &neighbour in self.row(queue[taken]) {
                let own = &mut hops[neighbour as usize];
                queue[len] = neighbour;
                len += usize::from(*own == UNSEEN);
                *own = next.min(*own);
            }
            taken += 1;
        }
        len
    }
}
