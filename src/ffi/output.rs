//! Where the answer to a query goes.

use std::ffi::c_void;
use std::ops::Range;

use super::arguments::{Growing, check_apart, extent, required, required_mut, slice, slice_mut};
use super::graph::sssp_graph;
use super::options::answer;
use crate::error::{ErrorKind, Result, fail};
use crate::params::{Columns, Wanted};
use crate::query::entries_of;
use crate::{Number, Output, Query, Row, RowContents, Statistics};

/// In place of a vertex or an arc: there is none. As a signed integer it is -1.
pub const SSSP_NONE: u64 = u64::MAX;
const _: () = assert!(SSSP_NONE == crate::NONE);

/// What each `sssp_row` holds besides its distances: a sum of `SSSP_ROW_` constants.
pub type sssp_row_contents = i64;

/// Parents.
pub const SSSP_ROW_PARENTS: sssp_row_contents = 1;
/// Parent arcs.
pub const SSSP_ROW_PARENT_ARCS: sssp_row_contents = 2;
/// The row has an entry for each vertex that has a distance, and for no other.
pub const SSSP_ROW_SPARSE: sssp_row_contents = 4;
/// The order.
pub const SSSP_ROW_ORDER: sssp_row_contents = 8;

/// The answer for one source of a batch. It and its arrays belong to the library, and last until
/// the callback returns. An array that is empty, or was not asked for, is NULL.
#[repr(C)]
pub struct sssp_row {
    /// `sizeof(sssp_row)` in the library's release.
    pub struct_size: usize,
    /// The source's place among the query's sources, from 0.
    pub index: u64,
    /// Entries in each array: unless the row is sparse, one for each target, or for each vertex if
    /// there are no targets.
    pub count: u64,
    /// In a sparse row, the vertex that each entry is about, in rising order.
    pub vertices: *const u64,
    /// As in `sssp_output`.
    pub distances: *const c_void,
    /// As in `sssp_output`.
    pub parents: *const u64,
    /// As in `sssp_output`.
    pub parent_arcs: *const u64,
    /// As in `sssp_output`.
    pub order: *const u64,
}

/// Receives the rows of a batch, in the order of the sources and on the calling thread.
/// Return 0 to go on; anything else ends the call with `SSSP_ERR_CANCELLED`.
pub type sssp_row_callback =
    Option<unsafe extern "C" fn(data: *mut c_void, row: *const sssp_row) -> i32>;

/// Where the answer goes; leave NULL what is not wanted. Each of the first four arrays has an entry
/// for each vertex, unless the output is sparse or the query is a batch.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct sssp_output {
    /// `sizeof(sssp_output)`.
    pub struct_size: usize,
    /// Each vertex's distance; the type's maximum, or +infinity, if it has none.
    pub distances: *mut c_void,
    /// The vertex before each on a shortest path. A source at which paths start is its own parent,
    /// and a vertex with no distance has `SSSP_NONE`. Parents always form a tree.
    pub parents: *mut u64,
    /// The arc from each vertex's parent, as a place in the graph's arrays; else `SSSP_NONE`.
    pub parent_arcs: *mut u64,
    /// The source at which each vertex's path starts; `SSSP_NONE` if it has no distance.
    pub nearest_sources: *mut u64,
    /// In a sparse output, the vertices that have a distance, in rising order. Entry `i` of each
    /// array above is then about `vertices[i]`, and a small search costs only what it visits.
    pub vertices: *mut u64,
    /// In a sparse output, the room in `vertices` and in each array above.
    pub capacity: u64,
    /// Makes the output sparse, and gets the number of entries. If that is above `capacity`, the
    /// call returns `SSSP_ERR_BUFFER`.
    pub count: *mut u64,
    /// On `SSSP_ERR_NEGATIVE_CYCLE`, the vertices of one such cycle, as many as fit: each has an
    /// arc to the next, and the last to the first.
    pub cycle: *mut u64,
    /// The room in `cycle`. The number of vertices is always enough.
    pub cycle_capacity: u64,
    /// Gets the number of vertices in that cycle, or 0 on success. Needed with `cycle`.
    pub cycle_length: *mut u64,
    /// Receives a batch row by row, in place of any array and in bounded memory.
    pub row_callback: sssp_row_callback,
    /// Passed to `row_callback`.
    pub row_data: *mut c_void,
    /// What `row_callback` gets besides distances.
    pub row_contents: sssp_row_contents,
    /// The vertices that have a distance, each after its parent, and then `SSSP_NONE`. It is as long as
    /// the first four arrays. A sparse output writes that mark once, if there is room. A table has none.
    pub order: *mut u64,
}

// SAFETY: it starts with its size, and holds only integers and pointers that may be NULL.
unsafe impl Growing for sssp_output {
    const NAME: &str = "sssp_output";
    const LEAST_BYTES: usize = std::mem::offset_of!(Self, parents);
}

/// The name and the addresses of an argument.
pub(super) type Extent = (&'static str, Range<usize>);

/// Refuses an output that overlaps the graph, an input or another output.
pub(super) fn check_all_apart(
    graph: &sssp_graph,
    written: &[Extent],
    read: &[Extent],
) -> Result<()> {
    for (index, (name, extent)) in written.iter().enumerate() {
        if !extent.is_empty() {
            graph.check_apart(name, extent)?;
            let mut others = written[..index].iter().chain(read);
            others.try_for_each(|other| check_apart(name, extent, other.0, &other.1))?;
        }
    }
    Ok(())
}

pub(super) fn extent_if_given<T>(name: &'static str, pointer: *mut T, len: u64) -> Result<Extent> {
    Ok((name, extent(name, pointer, if pointer.is_null() { 0 } else { len })?))
}

/// # Safety
/// As for [`slice_mut`].
pub(super) unsafe fn column<'a, T>(
    name: &str,
    pointer: *mut T,
    len: u64,
) -> Result<Option<&'a mut [T]>> {
    // SAFETY: the pointer is to `len` writable items that nothing else uses.
    (!pointer.is_null()).then(|| unsafe { slice_mut(name, pointer, len) }).transpose()
}

impl sssp_output {
    /// Runs `solve` on this output.
    ///
    /// # Safety
    /// The pointers are as the header describes them.
    pub(super) unsafe fn receive<D: Number>(
        &self,
        graph: &sssp_graph,
        query: &Query<D>,
        inputs: &[Extent],
        solve: impl FnOnce(Output<D>) -> Result<Statistics>,
    ) -> Result<Statistics> {
        let sparse = self.is_sparse()?;
        let len = if sparse { self.capacity } else { entries_of(&graph.0, query) };
        check_all_apart(graph, &self.extents::<D>(len)?, inputs)?;
        let contents = self.contents()?;
        // SAFETY: each array has the answer's length, and none overlaps another or an input.
        unsafe {
            let mut callback = self.row_callback.map(|callback| {
                move |row: &Row<D>| answer(|| callback(self.row_data, &sssp_row::of(row)))
            });
            let mut cycle = Vec::new();
            let columns = Columns {
                distances: column("distances", self.distances.cast::<D>(), len)?,
                parents: column("parents", self.parents, len)?,
                arcs: column("parent_arcs", self.parent_arcs, len)?,
                nearest: column("nearest_sources", self.nearest_sources, len)?,
                order: column("order", self.order, len)?,
            };
            let mut output = Output { columns, ..Output::new() };
            if sparse {
                let vertices = slice_mut("vertices", self.vertices, len)?;
                output = output.sparse(vertices, required_mut("count", self.count)?);
            }
            if let Some(callback) = &mut callback {
                output = output.rows(contents, callback);
            }
            if self.cycle_length.is_null() {
                return solve(output);
            }
            let result = solve(output.negative_cycle(&mut cycle));
            if result.as_ref().err().is_none_or(|error| error.kind() == ErrorKind::NegativeCycle) {
                *self.cycle_length = cycle.len() as u64;
                let room = slice_mut("cycle", self.cycle, self.cycle_capacity)?;
                room.iter_mut().zip(cycle).for_each(|(slot, vertex)| *slot = vertex);
            }
            result
        }
    }

    /// Of an output that is filled: its vertices if it is sparse, and how many entries it has.
    ///
    /// # Safety
    /// The pointers are as the header describes them.
    pub(super) unsafe fn entries(&self, graph: &sssp_graph) -> Result<(Option<&[u64]>, u64)> {
        if !self.is_sparse()? {
            return Ok((None, graph.0.vertices() as u64));
        }
        // SAFETY: `count` is NULL or points to a number.
        let count = *unsafe { required("count", self.count) }?;
        if count > self.capacity {
            fail!(Argument, "count is {count}, and the capacity is only {}", self.capacity);
        }
        // SAFETY: `vertices` has `capacity` entries, and `count` is no more.
        Ok((Some(unsafe { slice("vertices", self.vertices, count) }?), count))
    }

    fn is_sparse(&self) -> Result<bool> {
        if self.count.is_null() && (!self.vertices.is_null() || self.capacity > 0) {
            fail!(Argument, "count is NULL, and a sparse output needs it");
        }
        Ok(!self.count.is_null())
    }

    fn extents<D>(&self, len: u64) -> Result<[Extent; 9]> {
        if self.cycle_length.is_null() && !self.cycle.is_null() {
            fail!(Argument, "cycle_length is NULL, and cycle needs it");
        }
        Ok([
            extent_if_given("distances", self.distances.cast::<D>(), len)?,
            extent_if_given("parents", self.parents, len)?,
            extent_if_given("parent_arcs", self.parent_arcs, len)?,
            extent_if_given("nearest_sources", self.nearest_sources, len)?,
            extent_if_given("order", self.order, len)?,
            extent_if_given("vertices", self.vertices, len)?,
            extent_if_given("count", self.count, 1)?,
            ("cycle", extent("cycle", self.cycle, self.cycle_capacity)?),
            extent_if_given("cycle_length", self.cycle_length, 1)?,
        ])
    }

    fn contents(&self) -> Result<RowContents> {
        let bits = self.row_contents;
        if bits & !(SSSP_ROW_PARENTS | SSSP_ROW_PARENT_ARCS | SSSP_ROW_SPARSE | SSSP_ROW_ORDER) != 0
        {
            fail!(Argument, "row_contents is {bits}, which is no sum of SSSP_ROW_ constants");
        }
        if bits != 0 && self.row_callback.is_none() {
            fail!(Argument, "row_contents is {bits}, and there is no row_callback");
        }
        Ok(RowContents(Wanted {
            parents: bits & SSSP_ROW_PARENTS != 0,
            arcs: bits & SSSP_ROW_PARENT_ARCS != 0,
            nearest: false,
            order: bits & SSSP_ROW_ORDER != 0,
            sparse: bits & SSSP_ROW_SPARSE != 0,
        }))
    }
}

impl sssp_row {
    fn of<D>(row: &Row<D>) -> Self {
        fn pointer<T>(items: &[T]) -> *const T {
            items.first().map_or(std::ptr::null(), |_| items.as_ptr())
        }
        Self {
            struct_size: size_of::<Self>(),
            index: row.index as u64,
            count: row.distances.len() as u64,
            vertices: pointer(row.vertices),
            distances: pointer(row.distances).cast(),
            parents: pointer(row.parents),
            parent_arcs: pointer(row.parent_arcs),
            order: pointer(row.order),
        }
    }
}
