//! The columns of a search that pays only for the entries that it touches.

use crate::context::Blank;
use crate::error::Result;
use crate::graph::Scope;
use crate::key::Key;
use crate::memory::{at_least, zeroed};
use crate::params::{Columns, NONE, Wanted};

#[derive(Default)]
pub(super) struct Workspace<K> {
    distances: Blank<K>,
    ids: [Blank<u64>; 3],
    order: Vec<u64>,
}

impl<K: Key> Workspace<K> {
    /// Blank distances, and the blank ids that are wanted or needed to find those.
    pub(super) fn columns(
        &mut self,
        len: usize,
        infinity: K,
        wanted: Wanted,
    ) -> Result<Columns<'_, K>> {
        fn column(ids: &mut Blank<u64>, len: usize, wanted: bool) -> Result<Option<&mut [u64]>> {
            Ok(wanted.then_some(ids.ready(if wanted { len } else { 0 }, NONE)?))
        }
        let [parents, arcs, nearest] = &mut self.ids;
        Ok(Columns {
            distances: Some(self.distances.ready(len, infinity)?),
            parents: column(parents, len, wanted.ids() > 0)?,
            arcs: column(arcs, len, wanted.arcs)?,
            nearest: column(nearest, len, wanted.nearest)?,
            order: wanted.order.then(|| at_least(&mut self.order, len, NONE)).transpose()?,
        })
    }

    pub(super) fn reset(&mut self, written: Scope) {
        let vertices = || written.vertices(0..written.len()).map(|vertex| vertex as u32);
        self.distances.reset(vertices());
        self.ids.iter_mut().for_each(|ids| ids.reset(vertices()));
    }
}

/// The vertices that have a distance, found with no branch.
pub(super) fn with_distance<K: Key>(distances: &[K], infinity: K) -> Result<Vec<u32>> {
    let (mut vertices, mut len) = (zeroed(distances.len())?, 0);
    for (&distance, vertex) in distances.iter().zip(0..) {
        vertices[len] = vertex;
        len += usize::from(distance != infinity);
    }
    vertices.truncate(len);
    Ok(vertices)
}
