//! An edge list's columns: numbering their names, and putting them in CSR order.

use std::collections::HashMap;
use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;
use pyo3::types::PyString;
use sssp_base::memory;

use crate::run::exception;

/// Gives each item the place at which it first occurs, several times as fast as a `dict` does. Returns false, and leaves that
/// to a `dict`, unless all are plain strings, since only those can be compared without running Python code.
///
/// Each pass waits for one kind of random read, so that many are under way at once: the strings are matched by their
/// hashes, and only then compared. Two that differ and have one hash also give false.
#[pyfunction]
pub fn number_texts(
    items: PyReadonlyArray1<Py<PyAny>>,
    mut firsts: PyReadwriteArray1<i64>,
) -> PyResult<bool> {
    let (py, items, firsts) = (items.py(), items.as_slice()?, firsts.as_slice_mut()?);
    let mut texts = memory::with_capacity(items.len()).map_err(exception)?;
    let text = |at: usize| items[at].bind(py).cast_exact::<PyString>().ok()?.to_str().ok();
    texts.extend((0..items.len()).map_while(text));
    if texts.len() < items.len() {
        return Ok(false);
    }
    let hasher = RandomState::default();
    for (text, hash) in texts.iter().zip(&mut *firsts) {
        *hash = hasher.hash_one(text) as i64;
    }
    let mut places = HashMap::with_hasher(hasher);
    for (place, first) in (0..).zip(&mut *firsts) {
        places.try_reserve(1).map_err(|error| exception(error.into()))?;
        *first = *places.entry(*first).or_insert(place);
    }
    Ok(texts.iter().zip(&*firsts).all(|(text, &first)| *text == texts[first as usize]))
}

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
