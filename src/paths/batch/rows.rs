//! Rows on their way from a search to the caller.

use std::ops::Range;

use bytemuck::Zeroable;

use crate::error::{Error, Result, fail};
use crate::key::Key;
use crate::memory::{self, TryGrow};
use crate::params::{Columns, Row, RowCallback, RowContents, Statistics, Wanted};

/// Rows, one after another. Its memory serves again and again.
#[derive(Default)]
pub(crate) struct RowBuffer<K> {
    len: usize,
    vertices: Vec<u64>,
    distances: Vec<K>,
    parents: Vec<u64>,
    arcs: Vec<u64>,
    order: Vec<u64>,
}

/// The `places` of a column, after entries that are kept.
fn part<T: Copy + Zeroable>(column: &mut Vec<T>, places: Range<usize>) -> Result<&mut [T]> {
    if places.start > 0 && places.end > column.len() {
        column.try_grow(places.end - column.len())?;
        column.resize(places.end, T::zeroed());
    }
    Ok(&mut memory::room(column, places.end)?[places])
}

impl<K: Key> RowBuffer<K> {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Room for `len` entries, in place of all that it has.
    pub(crate) fn columns(&mut self, wanted: Wanted, len: usize) -> Result<Columns<'_, K>> {
        self.len = 0;
        self.append(wanted, len)
    }

    /// The same, after those.
    pub(super) fn append(&mut self, wanted: Wanted, len: usize) -> Result<Columns<'_, K>> {
        let (start, end) = (self.len, self.len + len);
        self.len = end;
        Ok(Columns {
            distances: Some(part(&mut self.distances, start..end)?),
            parents: wanted.parents.then(|| part(&mut self.parents, start..end)).transpose()?,
            arcs: wanted.arcs.then(|| part(&mut self.arcs, start..end)).transpose()?,
            nearest: None,
            order: wanted.order.then(|| part(&mut self.order, start..end)).transpose()?,
        })
    }

    /// Room for the vertices of the sparse row that is appended next.
    pub(super) fn vertices(&mut self, len: usize) -> Result<&mut [u64]> {
        part(&mut self.vertices, self.len..self.len + len)
    }
}

/// What one thread found for consecutive sources, for the calling thread. Rows of a matrix have no entries here.
#[derive(Default)]
pub(super) struct Group<K> {
    pub(super) first: usize,
    pub(super) buffer: RowBuffer<K>,
    /// Where each row that was found ends.
    pub(super) ends: Vec<usize>,
    pub(super) work: Statistics,
    /// That of the row after those, and the negative cycle that it met.
    pub(super) failure: Option<Error>,
    pub(super) cycle: Vec<u64>,
}

impl<K: Key> Group<K> {
    pub(super) fn start(&mut self, first: usize) {
        (self.first, self.buffer.len, self.work, self.failure) =
            (first, 0, Statistics::default(), None);
        self.ends.clear();
        self.cycle.clear();
    }

    /// Says whether the row was found.
    pub(super) fn end_row(&mut self, result: Result<Statistics>) -> bool {
        self.failure = result
            .map(|work| self.work.add(&work))
            .and_then(|()| self.ends.try_push(self.buffer.len))
            .err();
        self.failure.is_none()
    }
}

/// The calling thread's end of a batch.
pub(super) struct Receiver<'a, K> {
    /// What each row holds; `None` if the rows go to a matrix.
    pub(super) contents: Option<RowContents>,
    pub(super) deliver: Option<RowCallback<'a, K>>,
    pub(super) cycle: Option<&'a mut Vec<u64>>,
    pub(super) total: Statistics,
}

impl<K: Key> Receiver<'_, K> {
    /// Takes the groups in order, so that a batch fails where a loop of calls would.
    pub(super) fn receive(&mut self, group: &mut Group<K>) -> Result<()> {
        self.total.add(&group.work);
        let (RowBuffer { vertices, distances, parents, arcs, order, .. }, mut start) =
            (&group.buffer, 0);
        let Wanted { sparse, parents: has_parents, arcs: has_arcs, order: has_order, .. } =
            self.contents.unwrap_or_default().0;
        for (&end, index) in group.ends.iter().zip(group.first..) {
            let entries = |is_wanted: bool| if is_wanted { start..end } else { 0..0 };
            self.deliver(&Row {
                index,
                vertices: &vertices[entries(sparse)],
                distances: &distances[start..end],
                parents: &parents[entries(has_parents)],
                parent_arcs: &arcs[entries(has_arcs)],
                order: &order[entries(has_order)],
            })?;
            start = end;
        }
        self.cycle.iter_mut().for_each(|cycle| std::mem::swap(*cycle, &mut group.cycle));
        group.failure.take().map_or(Ok(()), Err)
    }

    pub(super) fn receive_dense(&mut self, index: usize, row: &Columns<K>) -> Result<()> {
        self.deliver(&Row {
            index,
            vertices: &[],
            distances: row.distances.as_deref().unwrap_or_default(),
            parents: row.parents.as_deref().unwrap_or_default(),
            parent_arcs: row.arcs.as_deref().unwrap_or_default(),
            order: &[],
        })
    }

    fn deliver(&mut self, row: &Row<K>) -> Result<()> {
        if self.deliver.as_mut().is_some_and(|deliver| deliver(row).is_break()) {
            fail!(Cancelled, "the row callback stopped the call at row {}", row.index);
        }
        Ok(())
    }
}
