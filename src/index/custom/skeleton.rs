//! All of a customizable hierarchy that does not depend on weights.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};

use super::chains::Chains;
use super::core::Core;
use super::schedule::{SUBTREE, Schedule};
use crate::context::Team;
use crate::error::Result;
use crate::graph::sample::spread;
use crate::graph::{ValidCsr, sort_arcs};
use crate::index::hierarchy::PROBES;
use crate::index::inverse;
use crate::index::layer::UpwardRows;
use crate::index::order::Order;
use crate::memory::{self, TryGrow, bytes_of};

/// Vertices in one task.
const GRAIN: usize = 1 << 12;
/// A probe lies among the highest of a vertex's ancestors: one part in so many of them.
const HIGHEST_PART: usize = 8;

/// Each head of a row stands for two arcs: the one that leaves the row's vertex is direction 0, and the one that
/// enters it is 1. Either may turn out to have no path, and so an infinite weight.
pub(crate) struct Skeleton {
    /// By the caller's id, and that of each rank.
    pub(crate) ranks: Arc<Vec<u32>>,
    pub(super) vertices: Arc<Vec<u32>>,
    /// The rank at which each layer ends.
    pub(super) layers: Vec<u32>,
    /// The ranks of the core have rows too, which are customized as the others and then copied to it.
    pub(super) rows: Arc<UpwardRows>,
    /// Of a contracted rank.
    pub(in crate::index) longest_row: usize,
    pub(super) chains: Chains,
    pub(super) schedule: Schedule,
    /// For each rank, a small number that no two heads of one row share: about its depth in the tree.
    pub(super) depths: Vec<u32>,
    pub(super) depth_count: usize,
    /// The graph's arcs by the lower rank of their ends, and where those of each rank start. Loops come last.
    originals: Vec<Original>,
    first_originals: Vec<u32>,
    pub(super) probes: Vec<u32>,
    pub(super) core: Core,
}

/// An arc of the graph.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Original {
    pub(super) arc: u32,
    /// Twice the index of its higher end in the row of its lower one, plus its direction.
    pub(super) at: u32,
}

// SAFETY: it is two integers.
unsafe impl Zeroable for Original {}
// SAFETY: it has no padding, and any bits are a value.
unsafe impl Pod for Original {}

impl Skeleton {
    /// `rows` are those that the `order` fills. The graph has fewer than 2^31 arcs.
    pub(super) fn new(
        team: &Team,
        graph: &ValidCsr,
        order: Order,
        rows: UpwardRows,
    ) -> Result<Self> {
        let (ranks, contracted) = (inverse(&order.vertices)?, order.contracted);
        let parent = |rank: usize| rows.parent(rank).filter(|&it| it < contracted);
        let (mut layers, mut least_parent) = (Vec::new(), contracted);
        for rank in 0..contracted {
            least_parent = least_parent.min(parent(rank).unwrap_or(contracted));
            if least_parent == rank + 1 {
                layers.try_push(least_parent as u32)?;
                least_parent = contracted;
            }
        }
        let in_core = (ranks.len() - contracted) as u32;
        let mut depths =
            memory::collect(std::iter::repeat_n(in_core, contracted).chain(0..in_core))?;
        for rank in (0..contracted).rev() {
            depths[rank] = parent(rank).map_or(in_core, |parent| depths[parent] + 1);
        }
        let (originals, first_originals) = originals(team, graph, &ranks, &rows)?;
        Ok(Self {
            longest_row: (0..contracted).map(|rank| rows.places(rank).len()).max().unwrap_or(0),
            chains: Chains::new(team, &rows, contracted)?,
            schedule: Schedule::new(&rows, contracted, team.forced_share().unwrap_or(SUBTREE))?,
            depth_count: depths.iter().max().map_or(0, |&most| most as usize + 1),
            probes: probes(&ranks, &rows, contracted)?,
            core: Core::new(team, &rows, contracted)?,
            ranks: ranks.into(),
            vertices: order.vertices.into(),
            rows: rows.into(),
            layers,
            depths,
            originals,
            first_originals,
        })
    }

    pub(crate) fn contracted(&self) -> usize {
        self.layers.last().map_or(0, |&end| end as usize)
    }

    pub(crate) fn layer_count(&self) -> usize {
        self.layers.len()
    }

    /// The arcs of the graph between a rank and higher ones.
    #[inline(always)]
    pub(super) fn originals(&self, rank: usize) -> &[Original] {
        &self.originals
            [self.first_originals[rank] as usize..self.first_originals[rank + 1] as usize]
    }

    /// About what it takes to customize, in the time for one triangle.
    pub(super) fn cost(&self) -> usize {
        8 * self.rows.len() + self.rows.heads.len() + self.chains.cost
    }

    /// The memory that a hierarchy of it does not count as its own.
    pub(in crate::index) fn bytes(&self) -> usize {
        let originals = bytes_of(&self.originals) + bytes_of(&self.first_originals);
        originals
            + self.chains.bytes()
            + self.schedule.bytes()
            + bytes_of(&self.depths)
            + self.core.bytes()
    }
}

fn originals(
    team: &Team,
    graph: &ValidCsr,
    ranks: &[u32],
    rows: &UpwardRows,
) -> Result<(Vec<Original>, Vec<u32>)> {
    let (len, arcs) = (ranks.len(), graph.arcs());
    let (mut lows, mut highs) = (memory::with_capacity(arcs)?, memory::with_capacity(arcs)?);
    let mut list = memory::with_capacity(arcs)?;
    for (vertex, &tail) in ranks.iter().enumerate() {
        for arc in graph.row(vertex) {
            let head = ranks[graph.target(arc)];
            lows.push(if head == tail { len as u32 } else { head.min(tail) });
            highs.push(head.max(tail));
            list.push(Original { arc: arc as u32, at: (head < tail).into() });
        }
    }
    let mut sorted = sort_arcs(team, len + 1, lows, highs, list)?;
    let firsts = memory::collect(sorted.offsets.iter().map(|&first| first as u32))?;
    team.chunks(&mut sorted.values[..firsts[len] as usize], GRAIN, |first, piece| {
        let mut low = firsts.partition_point(|&it| it as usize <= first) - 1;
        for (original, index) in piece.iter_mut().zip(first..) {
            low += firsts[low + 1..].iter().take_while(|&&it| it as usize <= index).count();
            original.at +=
                2 * rows.heads(low).partition_point(|&it| it < sorted.heads[index]) as u32;
        }
        Ok(())
    })?;
    Ok((sorted.values, firsts))
}

/// The root alone would not do, since some weights may leave just that vertex out of reach.
fn probes(ranks: &[u32], rows: &UpwardRows, contracted: usize) -> Result<Vec<u32>> {
    let (mut probes, mut path) = (Vec::new(), Vec::new());
    for vertex in spread(ranks.len(), PROBES.min(ranks.len())) {
        let parent = |&rank: &usize| rows.parent(rank).filter(|_| rank < contracted);
        path.clear();
        std::iter::successors(Some(ranks[vertex] as usize), parent)
            .try_for_each(|it| path.try_push(it))?;
        probes.try_push(
            path[path.len() - 1 - probes.len() % (path.len() / HIGHEST_PART + 1)] as u32,
        )?;
    }
    Ok(probes)
}
