//! The tidy copy: the arcs that are kept, in the caller's order and with the caller's vertex ids.

use super::arrays::{Arrays, Indices};
use super::kept::Kept;
use crate::context::Team;
use crate::error::Result;

/// Arcs in one task.
const GRAIN: usize = 1 << 15;

pub(super) fn copy(team: &Team, kept: &Kept) -> Result<Arrays> {
    let (graph, weights) = (kept.graph, kept.graph.weights());
    let offset = |vertex| kept.count_before(graph.first_arc(vertex)) + graph.index_base();
    let offsets = Indices::from_fn(team, graph.vertices() + 1, offset(graph.vertices()), offset)?;
    let mut arrays = Arrays::new(offsets, graph.weight_type(), weights.stride() != 0)?;
    let (writer, targets) = (arrays.writer(), graph.targets());
    // SAFETY: each arc has a place of its own.
    place(team, kept, |place, arc| unsafe {
        writer.write(place, targets.bits(arc) as u32, weights.bits(arc));
    })?;
    Ok(arrays)
}

/// For each arc of the copy, the arc that it came from.
pub(super) fn ids(team: &Team, kept: &Kept) -> Result<Indices> {
    let mut ids = Indices::zeroed(kept.arcs(), kept.graph.arcs())?;
    let writer = ids.writer();
    // SAFETY: each arc has a place of its own.
    place(team, kept, |place, arc| unsafe { writer.write(place, arc) })?;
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
