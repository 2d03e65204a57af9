//! Vertices that improve no other once an arc has improved them: those with no arc, and in a
//! symmetric graph those whose one arc leads back. They are half of many web and social graphs.

use super::sample::spread;
use super::{Topology, ValidCsr};
use crate::context::Team;
use crate::error::Result;
use crate::memory;

/// A bitmap is kept if one arc in this many leads to such a vertex. With fewer, testing every
/// improvement costs more than it saves.
const ARC_SHARE: usize = 48;
const SAMPLE: usize = 1024;
/// Words of a bitmap in one task.
const GRAIN: usize = 1 << 10;

/// A bit for each vertex with no arc, and for each with at most one. Either may be empty.
#[derive(Default)]
pub(super) struct DeadEnds([Vec<u32>; 2]);

impl DeadEnds {
    pub(super) fn find(team: &Team, graph: &Topology, is_directed: bool) -> Result<Self> {
        let mut found = Self::default();
        // Only a directed graph has arcs to vertices with none.
        let degree = usize::from(!is_directed);
        let is_dead_end = |vertex: usize| graph.row(vertex).len() <= degree;
        let sample = spread(graph.arcs(), SAMPLE.min(graph.arcs()));
        if sample.clone().filter(|&arc| is_dead_end(graph.target(arc))).count() * ARC_SHARE
            > sample.len()
        {
            found.0[degree] = memory::zeroed(graph.vertices().div_ceil(32))?;
            team.chunks(&mut found.0[degree], GRAIN, |first, words| {
                for (word, first) in words.iter_mut().zip((32 * first..).step_by(32)) {
                    let vertices = first..graph.vertices().min(first + 32);
                    *word = vertices
                        .rfold(0, |bits, vertex| bits << 1 | u32::from(is_dead_end(vertex)));
                }
                Ok(())
            })?;
        }
        Ok(found)
    }
}

impl ValidCsr<'_> {
    /// A bit for each vertex that is a dead end, or nothing if few are or that is not yet known.
    pub(crate) fn dead_ends(&self) -> &[u32] {
        let [sinks, leaves] = &self.shape.dead_ends.0;
        let is_symmetric =
            || self.want_entering().is_some_and(|entering| std::ptr::eq(entering, self));
        if !leaves.is_empty() && is_symmetric() { leaves } else { sinks }
    }
}
