//! The tidy copy: the arcs that are kept, in the caller's order and with the caller's vertex ids.

use super::kept::Kept;
use crate::context::Team;
use crate::error::Result;
use crate::graph::{OwnedArray, OwnedCsr};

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
