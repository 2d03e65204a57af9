//! A hierarchy that takes new weights (Dibbelt, Strasser and Wagner, *Customizable Contraction Hierarchies*, 2016).
//!
//! Its [order](super::order) and its shortcuts depend on the topology alone, and form a [`Skeleton`] that graphs share.
//! *Customizing* gives each shortcut its weight. The result is a [`Hierarchy`] like any other, but for a faster
//! upward search.

mod ancestors;
mod chains;
mod core;
mod customize;
mod fill;
mod schedule;
mod skeleton;
mod spread;
mod triangles;
mod update;

use std::sync::Arc;

pub(super) use ancestors::LANES;
use chains::Chains;
pub(crate) use skeleton::Skeleton;

use super::layer::UpwardRows;
use super::order::{Adjacency, Order};
use super::{Hierarchy, Index, Purpose, Width, needs_64_bits, stage};
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::number::{Type, Value};
use crate::search::relax::VERTEX_COST;

/// The most heads of all rows for each arc of the graph, and a few more. Roads need 2 to 4, and a grid of a million
/// vertices 8. Saved graphs rely on it, so it may rise but not fall.
const MOST_FILL: usize = 16;
const FREE_FILL: usize = 1 << 12;
/// Where a core is left, preparing keeps within this many times the memory of the arrays. It is reckoned to take so many
/// bytes for each vertex, each arc, each head of a row and each arc of the core, besides the weights.
const MOST_MEMORY: usize = 10;
const VERTEX_BYTES: usize = 72;
const ARC_BYTES: usize = 16;
const HEAD_BYTES: usize = 20;
const CORE_ARC_BYTES: usize = 24;
/// The most that customizing may cost for each arc and vertex, in triangles. Roads need 10, and that grid 150.
const MOST_WORK: usize = 1000;
/// A hierarchy repays customizing if a search of its core costs at most this share of a plain one.
const WORTHWHILE: f64 = 0.5;
/// Weights have 32 bits while none that is finite is above this. No shortcut can then overflow, and nor can a path of
/// several.
const NARROW: u32 = 1 << 29;
/// Arcs and directions are counted in 32 bits.
const MOST_ARCS: usize = (1 << 31) - 1;

impl Skeleton {
    /// `None` if the graph has no small separators, and too little that can be contracted without them.
    pub(crate) fn find(team: &Team, graph: &ValidCsr) -> Result<Option<Arc<Self>>> {
        if graph.arcs().max(graph.vertices()) > MOST_ARCS {
            return Ok(None);
        }
        let adjacency = stage(team, 0.0, || Adjacency::of(team, graph))?;
        let mut order = stage(team, 0.1, || Order::find(team, &adjacency))?;
        stage(team, 0.7, || {
            let (in_core, room) =
                (graph.vertices() - order.contracted, MOST_MEMORY * graph.bytes());
            let most = if in_core > 0 { room / HEAD_BYTES } else { usize::MAX };
            let Some(rows) = fill(team, graph, &adjacency, &order, most)? else { return Ok(None) };
            let core_arcs = 2 * (rows.heads.len() - rows.offsets[order.contracted] as usize);
            let cost = (core_arcs + VERTEX_COST * in_core) as f64;
            if cost > WORTHWHILE * (graph.arcs() + VERTEX_COST * graph.vertices()) as f64
                || in_core > 0 && peak_bytes(graph, rows.heads.len(), core_arcs) > room
            {
                return Ok(None);
            }
            order.sort_into_layers(&rows)?;
            drop(rows);
            let is_cheap =
                |it: &Arc<Self>| it.cost() <= MOST_WORK * (1 + graph.arcs() + graph.vertices());
            Ok(Self::of(team, graph, adjacency, order)?.filter(is_cheap))
        })
    }

    /// That of an order which was saved; `None` if no release can have found it.
    #[cfg(feature = "io")]
    pub(crate) fn restore(
        team: &Team,
        graph: &ValidCsr,
        order: Order,
    ) -> Result<Option<Arc<Self>>> {
        match graph.arcs().max(graph.vertices()) {
            ..=MOST_ARCS => Self::of(team, graph, Adjacency::of(team, graph)?, order),
            _ => Ok(None),
        }
    }

    fn of(
        team: &Team,
        graph: &ValidCsr,
        adjacency: Adjacency,
        order: Order,
    ) -> Result<Option<Arc<Self>>> {
        let Some(rows) = fill(team, graph, &adjacency, &order, usize::MAX)? else {
            return Ok(None);
        };
        drop(adjacency);
        Ok(Some(Arc::new(Self::new(team, graph, order, rows)?)))
    }

    /// `None` with a negative weight. It does not try 32 bits if they are likely to be too few, as for the weights `before`.
    fn customize(
        self: &Arc<Self>,
        team: &Team,
        graph: &ValidCsr,
        before: Option<&Width>,
    ) -> Result<Option<Width>> {
        let is_float = graph.weight_type().is_float();
        if graph.profile().negative_arc.is_some() {
            return Ok(None);
        }
        let was_heavy = matches!(before, Some(Width::Wide(it)) if it.heaviest > NARROW.into());
        if !(is_float || was_heavy || needs_64_bits(graph)) {
            let narrow = Hierarchy::customized(team, self, graph, Type::U32)?;
            if narrow.heaviest <= NARROW {
                return Ok(Some(Width::Narrow(narrow)));
            }
        }
        let ty = if is_float { Type::F64 } else { Type::U64 };
        Ok(Some(Width::Wide(Hierarchy::customized(team, self, graph, ty)?)))
    }
}

/// The rows of an order, if they have at `most` so many heads, and are within the limits of any skeleton.
fn fill(
    team: &Team,
    graph: &ValidCsr,
    adjacency: &Adjacency,
    order: &Order,
    most: usize,
) -> Result<Option<UpwardRows>> {
    let rows = order.fill(
        team,
        adjacency,
        most.min(MOST_ARCS).min(FREE_FILL + MOST_FILL * graph.arcs()),
    )?;
    Ok(rows.filter(|rows| {
        (0..order.contracted).all(|rank| rows.places(rank).len() <= Chains::LONGEST_ROW)
    }))
}

/// About the most memory that it takes to build a hierarchy of this size.
fn peak_bytes(graph: &ValidCsr, heads: usize, core_arcs: usize) -> usize {
    let weight = if graph.weight_type().is_float() || needs_64_bits(graph) { 8 } else { 4 };
    VERTEX_BYTES * graph.vertices()
        + (ARC_BYTES + weight) * graph.arcs()
        + (HEAD_BYTES + 2 * weight) * heads
        + (CORE_ARC_BYTES + 2 * weight) * core_arcs
}

impl Index {
    /// That of a graph whose weights may change. With no skeleton it is searched from both ends.
    pub(crate) fn for_topology(
        team: &Team,
        copy: &ValidCsr,
        skeleton: Option<Arc<Skeleton>>,
    ) -> Result<Self> {
        let hierarchy = skeleton.as_ref().map(|it| it.customize(team, copy, None)).transpose()?;
        Self::new(team, copy, hierarchy.flatten(), Purpose::Topology(skeleton))
    }

    /// The same index for a `copy` that has other weights.
    pub(crate) fn with_weights(&self, team: &Team, copy: &ValidCsr) -> Result<Self> {
        let customize = |it: &Arc<Skeleton>| it.customize(team, copy, self.hierarchy.as_ref());
        let hierarchy = self.skeleton().map(customize).transpose()?.flatten();
        Ok(Self { hierarchy, purpose: self.purpose.clone() })
    }

    /// Follows the `arcs` of the `copy`, which are about to change, so that each then has its `weight`. Returns false if
    /// it needs all weights instead. Then, as after a failure, it is as it was.
    pub(crate) fn update(
        &mut self,
        team: &Team,
        copy: &ValidCsr,
        arcs: &[usize],
        weight: impl Fn(usize) -> Value + Sync,
    ) -> Result<bool> {
        match &mut self.hierarchy {
            Some(Width::Narrow(it)) => it.update(team, copy, arcs, weight, NARROW),
            Some(Width::Wide(it)) => it.update(team, copy, arcs, weight, u64::MAX),
            // There is none for as long as one negative weight stays.
            None => Ok(self.skeleton().is_none()
                || arcs.iter().all(|&arc| {
                    Some(arc) != copy.profile().negative_arc || weight(arc).to_f64() < 0.0
                })),
        }
    }
}
