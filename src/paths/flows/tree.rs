//! Loading the demand of one source on its tree of shortest paths.
//!
//! A first pass goes up from all targets at once, and counts the children that each vertex has on the way. A second
//! hands each vertex's load to its parent once those children have handed it theirs. Both keep a queue with no branch.

use std::mem::{replace, take};

use super::totals::{Totals, add};
use super::{Distances, GRAIN, Row};
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::memory;

/// Between sources it is all zeros.
#[derive(Clone, Copy, Default)]
struct Vertex {
    /// The demand that ends here or passes through.
    load: f64,
    /// Those that are still to hand it their load.
    children: u32,
    is_seen: bool,
}

/// One thread's memory, which serves its next source.
#[derive(Default)]
pub(super) struct TreeLoader {
    vertices: Vec<Vertex>,
    queue: Vec<u32>,
}

impl TreeLoader {
    /// About the memory that it takes for each vertex.
    pub(super) const BYTES: usize = size_of::<Vertex>() + size_of::<u32>();

    /// The `parents` and the parent `arcs` are as a query reports them.
    pub(super) fn load<K: Key>(
        &mut self,
        team: &Team,
        found: Distances<K>,
        [parents, arcs]: [&[u64]; 2],
        row: Row,
        totals: &mut Totals,
    ) -> Result<()> {
        let (base, source) = (found.state.graph().index_base(), row.source as usize);
        let vertices = memory::at_least(&mut self.vertices, parents.len(), Vertex::default())?;
        let (queue, mut targets) = (memory::room(&mut self.queue, parents.len() + 1)?, 0);
        // The source is never queued.
        vertices[source] = Vertex { load: 0.0, children: 1, is_seen: true };
        totals.unrouted += row.place(found, |target, amount| {
            let vertex = &mut vertices[target as usize];
            vertex.load += amount;
            targets += vertex.enter(target, &mut queue[targets]);
            Ok(())
        })?;
        let (mut next, mut end) = (0, targets);
        while next < end {
            let parent = parents[queue[next] as usize] as usize - base;
            vertices[parent].children += 1;
            (next, end) = (next + 1, end + vertices[parent].enter(parent as u32, &mut queue[end]));
        }
        (next, end) = (0, 0);
        for place in 0..targets {
            queue[end] = queue[place];
            end += usize::from(vertices[queue[place] as usize].children == 0);
        }
        let (of_arcs, of_vertices, format) =
            (&mut totals.arcs[..], &mut totals.vertices[..], row.band.format);
        while next < end {
            if next % GRAIN == 0 {
                team.report(0, 0)?;
            }
            let vertex = queue[next] as usize;
            let (load, parent) =
                (take(&mut vertices[vertex]).load, parents[vertex] as usize - base);
            let (above, term) = (&mut vertices[parent], format.of(load));
            (above.load, above.children) = (above.load + load, above.children - 1);
            queue[end] = parent as u32;
            (next, end) = (next + 1, end + usize::from(above.children == 0));
            add(of_arcs, arcs[vertex] as usize - base, term);
            if parent != source {
                add(of_vertices, parent, term);
            }
        }
        vertices[source] = Vertex::default();
        Ok(())
    }
}

impl Vertex {
    /// Writes its `id` to the `slot` after a queue, and returns 1 if it is new and is to stay there.
    #[inline(always)]
    fn enter(&mut self, id: u32, slot: &mut u32) -> usize {
        *slot = id;
        usize::from(!replace(&mut self.is_seen, true))
    }
}
