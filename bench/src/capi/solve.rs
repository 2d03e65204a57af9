//! The queries that go through `sssp_solve`.

use std::ffi::c_void;

use anyhow::Result;

use super::raw::{SSSP_BATCH_AUTO, sssp_output, sssp_query, sssp_row, sssp_solve};
use super::{Engine, Number, check};

impl Engine<'_> {
    pub fn tree(&self, source: u32, distances: &mut [u32], arcs: &mut [u64]) -> Result<()> {
        assert!(distances.len() == self.vertices && arcs.len() == self.vertices);
        let output = sssp_output { parent_arcs: arcs.as_mut_ptr(), ..output(distances) };
        // SAFETY: both arrays have room for each vertex.
        unsafe { self.solve(&query(&[source.into()]), &output) }
    }

    /// A search from each source, into a row of `matrix`, and of the parent `arcs` if they are wanted.
    pub fn batch<D: Number>(
        &self,
        sources: &[u64],
        matrix: &mut [D],
        arcs: Option<&mut [u64]>,
    ) -> Result<()> {
        assert_eq!(matrix.len(), sources.len() * self.vertices);
        assert!(arcs.as_ref().is_none_or(|arcs| arcs.len() == matrix.len()));
        let query =
            sssp_query { batch: SSSP_BATCH_AUTO.into(), distance_type: D::TYPE, ..query(sources) };
        let parent_arcs = arcs.map_or(std::ptr::null_mut(), <[u64]>::as_mut_ptr);
        // SAFETY: each matrix has a row for each source.
        unsafe { self.solve(&query, &sssp_output { parent_arcs, ..output(matrix) }) }
    }

    /// The distance from each source to each target, into `matrix`.
    pub fn table(&self, sources: &[u64], targets: &[u64], matrix: &mut [u32]) -> Result<()> {
        assert_eq!(matrix.len(), sources.len() * targets.len());
        let (batch, num_targets) = (SSSP_BATCH_AUTO.into(), targets.len() as u64);
        let query = sssp_query { batch, targets: targets.as_ptr(), num_targets, ..query(sources) };
        // SAFETY: the matrix has an entry for each source and target.
        unsafe { self.solve(&query, &output(matrix)) }
    }

    /// A search from every vertex, with `double` distances, row by row to `take`.
    pub fn all_rows(&self, mut take: &mut dyn FnMut(&[f64])) -> Result<()> {
        unsafe extern "C" fn pass_on(take: *mut c_void, row: *const sssp_row) -> i32 {
            // SAFETY: the data is `take` below, and the row has that many distances of the type asked for.
            unsafe {
                (*take.cast::<&mut dyn FnMut(&[f64])>())(std::slice::from_raw_parts(
                    (*row).distances.cast(),
                    (*row).count as usize,
                ))
            };
            0
        }
        let sources: Vec<_> = (0..self.vertices as u64).collect();
        let query = sssp_query {
            batch: SSSP_BATCH_AUTO.into(),
            distance_type: f64::TYPE,
            ..query(&sources)
        };
        let output = sssp_output {
            row_callback: Some(pass_on),
            row_data: (&raw mut take).cast(),
            ..Default::default()
        };
        // SAFETY: the callback's data outlives the call.
        unsafe { self.solve(&query, &output) }
    }

    /// # Safety
    /// The pointers in both structs are as the header describes them.
    pub(super) unsafe fn solve(&self, query: &sssp_query, output: &sssp_output) -> Result<()> {
        // SAFETY: the handles are alive, and the caller vouches for the rest.
        check(unsafe { sssp_solve(self.graph, query, output, &self.context.options()) })
    }
}

fn query(sources: &[u64]) -> sssp_query {
    sssp_query {
        distance_type: u32::TYPE,
        sources: sources.as_ptr(),
        num_sources: sources.len() as u64,
        ..Default::default()
    }
}

fn output<D>(distances: &mut [D]) -> sssp_output {
    let distances = distances.as_mut_ptr().cast();
    sssp_output { distances, ..Default::default() }
}
