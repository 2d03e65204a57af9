//! Each vertex's lightest arcs, in rising order. A path to one of the rho nearest uses only an arc
//! that is among the rho lightest of its tail, so a hub costs a neighbourhood no more than any other vertex.

use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::memory::{self, TryGrow};

/// Vertices in a block, which one task makes.
const BLOCK: usize = 1 << 10;

#[derive(Clone, Copy)]
pub(super) struct LightArc {
    pub(super) weight: f64,
    pub(super) head: u32,
    /// Its place in its tail's row.
    pub(super) place: u32,
}

#[derive(Clone, Default)]
struct Block {
    offsets: Vec<usize>,
    arcs: Vec<LightArc>,
}

pub(super) struct LightArcs(Vec<Block>);

impl LightArcs {
    /// The most that [`Self::new`] keeps.
    pub(super) fn bytes(graph: &ValidCsr, rho: usize) -> u128 {
        let vertices = graph.vertices() as u128;
        let arcs = (vertices * rho as u128).min(graph.arcs() as u128);
        arcs * size_of::<LightArc>() as u128 + vertices * size_of::<usize>() as u128
    }

    /// Up to `rho` arcs of each vertex, to as many different vertices.
    pub(super) fn new(team: &Team, graph: &ValidCsr, rho: usize) -> Result<Self> {
        let mut blocks = memory::filled(graph.vertices().div_ceil(BLOCK), Block::default())?;
        team.chunks(&mut blocks, 1, |index, block| {
            let tails = index * BLOCK..graph.vertices().min((index + 1) * BLOCK);
            let Block { offsets, arcs } = &mut block[0];
            arcs.try_reserve_exact(tails.clone().map(|tail| graph.row(tail).len().min(rho)).sum())?;
            offsets.try_reserve_exact(BLOCK + 1)?;
            offsets.push(0);
            let mut row = Vec::new();
            for tail in tails {
                sort_row(graph, tail, &mut row)?;
                arcs.extend(row.iter().take(rho));
                offsets.push(arcs.len());
            }
            Ok(())
        })?;
        Ok(Self(blocks))
    }

    #[inline]
    pub(super) fn of(&self, vertex: u32) -> &[LightArc] {
        let (block, index) = (&self.0[vertex as usize / BLOCK], vertex as usize % BLOCK);
        &block.arcs[block.offsets[index]..block.offsets[index + 1]]
    }
}

/// The lightest arc from `tail` to each other vertex, in rising order.
fn sort_row(graph: &ValidCsr, tail: usize, row: &mut Vec<LightArc>) -> Result<()> {
    row.clear();
    for (arc, place) in graph.row(tail).zip(0..u32::MAX) {
        let (head, weight) = (graph.target(arc), graph.weight(arc).to_f64().abs());
        if head != tail && weight.is_finite() {
            row.try_push(LightArc { weight, head: head as u32, place })?;
        }
    }
    row.sort_unstable_by_key(|arc| (arc.head, arc.weight.to_bits()));
    row.dedup_by_key(|arc| arc.head);
    row.sort_unstable_by_key(|arc| arc.weight.to_bits());
    Ok(())
}
