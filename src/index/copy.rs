//! The tidy copy: the arcs that are kept, in the caller's order and with the caller's vertex ids.

use super::kept::Kept;
use crate::context::{Scatter, Team};
use crate::error::Result;
use crate::graph::{Array, OwnedArray, OwnedCsr, ValidCsr, sort_arcs};
use crate::key::Key;
use crate::memory::zeroed;
use crate::number::{Type, with_type};

/// Arcs in one task.
const GRAIN: usize = 1 << 15;

pub(super) fn copy(team: &Team, kept: &Kept) -> Result<OwnedCsr> {
    let (graph, targets, weights) = (kept.graph, kept.graph.targets(), kept.graph.weights());
    let offset = |vertex| (kept.count_before(graph.first_arc(vertex)) + graph.index_base()) as u64;
    let ty = OwnedArray::index_type(kept.arcs() + 1);
    let offsets = OwnedArray::from_fn(team, ty, graph.vertices() + 1, offset)?;
    let copy = OwnedCsr::with_room(offsets, graph.weight_type(), weights.stride() != 0)?;
    // SAFETY: each arc has a place of its own.
    place(team, kept, |place, arc| unsafe {
        copy.write(place, targets.bits(arc) as u32, weights.bits(arc));
    })?;
    Ok(OwnedCsr { closed_at_max: graph.csr().closed_at_max, ..copy })
}

/// All arcs, with their weights in an array of their own, which new ones can replace.
pub(super) fn whole(team: &Team, graph: &ValidCsr) -> Result<ValidCsr<'static>> {
    let narrowed =
        |array: Array, ty| OwnedArray::from_fn(team, ty, array.len(), |at| array.bits(at));
    let copy = OwnedCsr {
        offsets: narrowed(graph.offsets(), OwnedArray::index_type(graph.arcs() + 1))?,
        targets: narrowed(graph.targets(), Type::U32)?,
        weights: OwnedArray::gather(team, graph.weights(), None)?,
        index_base: graph.index_base() as u64,
        closed_at_max: graph.csr().closed_at_max,
    };
    copy.finish(team)
}

/// The kept arcs, turned round, for one search: they count from 0, and have no ids. Each weighs
/// `weight(its id)`, which are the bits of a `ty`.
pub(super) fn turned<K: Key>(
    team: &Team,
    kept: &Kept,
    ty: Type,
    weight: impl Fn(usize) -> K + Sync,
) -> Result<OwnedCsr> {
    let (graph, arcs) = (kept.graph, kept.arcs());
    let (mut heads, mut tails, mut weights) = (zeroed(arcs)?, zeroed(arcs)?, zeroed(arcs)?);
    let slots = (Scatter::new(&mut heads), Scatter::new(&mut tails), Scatter::new(&mut weights));
    team.ranges(graph.arcs(), GRAIN, |arcs| {
        let mut place = kept.count_before(arcs.start);
        for (tail, row) in graph.rows_within(arcs) {
            // SAFETY: each arc has a place of its own.
            kept.for_each(row, |arc| unsafe {
                slots.0.write(place, graph.target(arc) as u32);
                slots.1.write(place, tail as u32);
                slots.2.write(place, weight(arc));
                place += 1;
            });
        }
        Ok(())
    })?;
    let rows = sort_arcs(team, graph.vertices(), heads, tails, weights)?;
    let weights = with_type!(ty, T => OwnedArray::from(bytemuck::cast_vec::<K, T>(rows.values)));
    Ok(OwnedCsr {
        offsets: rows.offsets.into(),
        targets: rows.heads.into(),
        weights,
        index_base: 0,
        closed_at_max: false,
    })
}

/// For each arc of the copy, the arc that it came from.
pub(super) fn ids(team: &Team, kept: &Kept) -> Result<OwnedArray> {
    let ids = OwnedArray::zeroed(OwnedArray::index_type(kept.graph.arcs()), kept.arcs())?;
    // SAFETY: each arc has a place of its own.
    place(team, kept, |place, arc| unsafe { ids.write(place, arc as u64) })?;
    Ok(ids)
}

/// Calls `write(its index in the copy, arc)` once for each arc that is kept.
fn place(team: &Team, kept: &Kept, write: impl Fn(usize, usize) + Sync) -> Result<()> {
    team.ranges(kept.graph.arcs(), GRAIN, |arcs| {
        let mut place = kept.count_before(arcs.start);
        kept.for_each(arcs, |arc| {
            write(place, arc);
            place += 1;
        });
        Ok(())
    })
}
