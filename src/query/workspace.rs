//! Arrays with an entry for each vertex that the context keeps blank between searches, so that a
//! search pays only for the entries that it touches.

use crate::context::Team;
use crate::error::Result;
use crate::key::{Arithmetic, Key};
use crate::memory::{self, at_least};
use crate::params::{Columns, NONE, Wanted};

/// With more than one entry in this many to blank, streaming through all of them is faster.
const SCATTER_COST: usize = 16;

/// After a failed search it is dropped, since nobody knows what was written.
pub(super) struct Workspace<K> {
    infinity: K,
    distances: Vec<K>,
    ids: [Vec<u64>; 3],
}

/// Arcs and nearest sources are found from parents.
fn with_parents([parents, arcs, nearest]: Wanted) -> Wanted {
    [parents | arcs | nearest, arcs, nearest]
}

impl<K: Key> Workspace<K> {
    pub(super) fn take(team: &Team, arithmetic: Arithmetic<K>) -> Result<Box<Self>> {
        let infinity = arithmetic.unreachable();
        let fresh =
            || memory::boxed(Self { infinity, distances: Vec::new(), ids: Default::default() });
        let mut workspace = team.take_scratch::<Self>().map_or_else(fresh, Ok)?;
        if workspace.infinity != infinity {
            workspace.infinity = infinity;
            workspace.distances.clear();
        }
        Ok(workspace)
    }

    /// Blank distances, and the blank ids that are wanted or needed to find those.
    pub(super) fn columns(&mut self, vertices: usize, wanted: Wanted) -> Result<Columns<'_, K>> {
        let mut columns = [None, None, None];
        for ((column, ids), wanted) in
            columns.iter_mut().zip(&mut self.ids).zip(with_parents(wanted))
        {
            *column = wanted.then(|| at_least(ids, vertices, NONE)).transpose()?;
        }
        let [parents, arcs, nearest] = columns;
        let distances = Some(at_least(&mut self.distances, vertices, self.infinity)?);
        Ok(Columns { distances, parents, arcs, nearest })
    }

    /// Blanks what was written to those columns, and leaves them to the next search.
    pub(super) fn give_back(
        mut self: Box<Self>,
        team: &Team,
        vertices: usize,
        wanted: Wanted,
        written: &[u32],
    ) {
        blank(&mut self.distances[..vertices], written, self.infinity);
        for (ids, _) in self.ids.iter_mut().zip(with_parents(wanted)).filter(|column| column.1) {
            blank(&mut ids[..vertices], written, NONE);
        }
        team.keep_scratch(self);
    }
}

fn blank<T: Copy>(items: &mut [T], written: &[u32], value: T) {
    match written.len() > items.len() / SCATTER_COST {
        true => items.fill(value),
        false => written.iter().for_each(|&vertex| items[vertex as usize] = value),
    }
}
