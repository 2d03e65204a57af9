//! An edge list's columns, put in CSR order.

use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;

/// A stable counting sort by tail, which NumPy lacks. `offsets` comes as zeros, one for each vertex
/// and one more. `rows` gets each arc's place in the columns. With `both_ways` an edge is two arcs.
#[pyfunction]
pub fn sort_edges(
    tails: PyReadonlyArray1<u32>,
    heads: PyReadonlyArray1<u32>,
    both_ways: bool,
    mut offsets: PyReadwriteArray1<i64>,
    mut targets: PyReadwriteArray1<u32>,
    mut rows: PyReadwriteArray1<i64>,
) -> PyResult<()> {
    let (py, tails, heads) = (tails.py(), tails.as_slice()?, heads.as_slice()?);
    let (offsets, targets) = (offsets.as_slice_mut()?, targets.as_slice_mut()?);
    let rows = rows.as_slice_mut()?;
    let ways = &[(tails, heads), (heads, tails)][..1 + usize::from(both_ways)];
    py.detach(|| {
        ways.iter().flat_map(|way| way.0).for_each(|&tail| offsets[tail as usize] += 1);
        for vertex in 1..offsets.len() {
            offsets[vertex] += offsets[vertex - 1];
        }
        // Each row is filled from its end, which leaves its offset at its start.
        for (tails, heads) in ways.iter().rev() {
            for (row, (&tail, &head)) in tails.iter().zip(*heads).enumerate().rev() {
                offsets[tail as usize] -= 1;
                let arc = offsets[tail as usize] as usize;
                (targets[arc], rows[arc]) = (head, row as i64);
            }
        }
    });
    Ok(())
}
