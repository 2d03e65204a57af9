//! Where the answer to a query goes.

use std::fmt;
use std::ops::ControlFlow;

use super::{Columns, Statistics, Wanted};
use crate::error::{Result, fail};
use crate::number::Number;

/// In place of a vertex or an arc: there is none.
pub const NONE: u64 = u64::MAX;

pub(crate) type RowCallback<'a, D> = &'a mut dyn FnMut(&Row<D>) -> ControlFlow<()>;

/// Where the answer goes. Each array has an entry for each vertex, unless the output is
/// [sparse](Self::sparse) or the query is a [batch](crate::Query::batch).
#[derive(Default)]
pub struct Output<'a, D> {
    pub(crate) columns: Columns<'a, D>,
    pub(crate) sparse: Option<Sparse<'a>>,
    pub(crate) rows: Option<(RowContents, RowCallback<'a, D>)>,
    pub(crate) cycle: Option<&'a mut Vec<u64>>,
}

/// The list of a sparse output.
pub(crate) struct Sparse<'a> {
    pub(crate) vertices: &'a mut [u64],
    count: &'a mut u64,
}

impl Sparse<'_> {
    /// Sets the count, even if there is too little room.
    pub(crate) fn room_for(&mut self, needed: usize) -> Result<&mut [u64]> {
        let capacity = self.vertices.len();
        *self.count = needed as u64;
        if needed > capacity {
            fail!(Buffer, "{needed} vertices have a distance, and the capacity is {capacity}");
        }
        Ok(self.vertices)
    }
}

impl<'a, D: Number> Output<'a, D> {
    /// Nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Each vertex's distance; [`Number::UNREACHABLE`] if it has none.
    pub fn distances(mut self, distances: &'a mut [D]) -> Self {
        self.columns.distances = Some(distances);
        self
    }

    /// The vertex before each on a shortest path. A source at which paths start is its own parent,
    /// and a vertex with no distance has [`NONE`]. Parents always form a tree, the same in every run.
    pub fn parents(mut self, parents: &'a mut [u64]) -> Self {
        self.columns.parents = Some(parents);
        self
    }

    /// The arc from each vertex's parent, as a place in the graph's arrays; else [`NONE`].
    pub fn parent_arcs(mut self, arcs: &'a mut [u64]) -> Self {
        self.columns.arcs = Some(arcs);
        self
    }

    /// The source at which each vertex's path starts; [`NONE`] if it has no distance.
    pub fn nearest_sources(mut self, sources: &'a mut [u64]) -> Self {
        self.columns.nearest = Some(sources);
        self
    }

    /// The vertices that have a distance, each after its parent, and then [`NONE`]: to the end of the
    /// array, or in a [sparse](Self::sparse) output once, if there is room. It is the same in every run.
    pub fn order(mut self, order: &'a mut [u64]) -> Self {
        self.columns.order = Some(order);
        self
    }

    /// Lists the `count` vertices that have a distance, in rising order, so that a small search
    /// costs only what it visits. Every other array is as long as `vertices`, and its entry `i` is
    /// about `vertices[i]`. With too little room the query sets `count` and fails with
    /// [`ErrorKind::Buffer`](crate::ErrorKind::Buffer).
    pub fn sparse(self, vertices: &'a mut [u64], count: &'a mut u64) -> Self {
        Self { sparse: Some(Sparse { vertices, count }), ..self }
    }

    /// Hands the rows of a batch to `callback`, in place of any array: in the order of the sources,
    /// and on the calling thread. `Break` ends the call with
    /// [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    pub fn rows(
        self,
        contents: RowContents,
        callback: &'a mut dyn FnMut(&Row<D>) -> ControlFlow<()>,
    ) -> Self {
        Self { rows: Some((contents, callback)), ..self }
    }

    /// On [`ErrorKind::NegativeCycle`](crate::ErrorKind::NegativeCycle), the vertices of one such
    /// cycle: each has an arc to the next, and the last to the first. Empty after a success.
    pub fn negative_cycle(self, cycle: &'a mut Vec<u64>) -> Self {
        Self { cycle: Some(cycle), ..self }
    }
}

impl<D: Number> Output<'_, D> {
    /// What the answer, or each of its rows, is to have.
    pub(crate) fn wanted(&self) -> Wanted {
        let own = Wanted { sparse: self.sparse.is_some(), ..self.columns.wanted() };
        self.rows.as_ref().map_or(own, |rows| rows.0.0)
    }
}

impl<D> fmt::Debug for Output<'_, D> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Output").finish_non_exhaustive()
    }
}

/// What each [`Row`] holds besides its distances.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RowContents(pub(crate) Wanted);

impl RowContents {
    /// A distance for each target, or for each vertex if there are no targets.
    pub fn new() -> Self {
        Self::default()
    }

    /// Parents too.
    pub fn parents(self) -> Self {
        Self(Wanted { parents: true, ..self.0 })
    }

    /// Parent arcs too.
    pub fn parent_arcs(self) -> Self {
        Self(Wanted { arcs: true, ..self.0 })
    }

    /// The order too.
    pub fn order(self) -> Self {
        Self(Wanted { order: true, ..self.0 })
    }

    /// An entry for each vertex that has a distance, and for no other.
    pub fn sparse(self) -> Self {
        Self(Wanted { sparse: true, ..self.0 })
    }
}

/// The answer for one source of a batch. What [`RowContents`] did not ask for is empty.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Row<'a, D> {
    /// The source's place among the query's sources, from 0.
    pub index: usize,
    /// In a sparse row, the vertex that each entry is about, in rising order.
    pub vertices: &'a [u64],
    /// As [`Output::distances`].
    pub distances: &'a [D],
    /// As [`Output::parents`].
    pub parents: &'a [u64],
    /// As [`Output::parent_arcs`].
    pub parent_arcs: &'a [u64],
    /// As [`Output::order`].
    pub order: &'a [u64],
}

impl<'a, K: Number> Row<'a, K> {
    /// The same bits, as distances of another type of their width.
    pub(crate) fn cast<D: Number>(&self) -> Row<'a, D> {
        let Self { index, vertices, distances, parents, parent_arcs, order } = *self;
        Row {
            index,
            vertices,
            distances: bytemuck::cast_slice(distances),
            parents,
            parent_arcs,
            order,
        }
    }
}

/// One shortest path.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Route<D> {
    /// Its length; [`Number::UNREACHABLE`] if there is no path.
    pub distance: D,
    /// Its vertices, both ends included. Empty if there is no path.
    pub vertices: Vec<u64>,
    /// Its arcs, as places in the graph's arrays: one fewer than the vertices.
    pub arcs: Vec<u64>,
    /// The work that finding it took.
    pub statistics: Statistics,
}
