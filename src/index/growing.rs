//! The upward arcs while contraction still adds rows to them.

use std::ops::Range;

use super::layer::UpwardArcs;
use super::remaining::Link;
use crate::context::{Scatter, Team};
use crate::error::Result;
use crate::key::Key;
use crate::memory::{self, bytes_of, zeroed};

/// Vertices in one task.
const GRAIN: usize = 1 << 13;

/// A row for each rank so far. Its links name vertices by the caller's ids.
pub(super) struct GrowingArcs<W> {
    /// Where each row starts in `links`, and where the last one ends.
    pub(super) offsets: Vec<u32>,
    pub(super) links: Vec<Link<W>>,
}

impl<W: Key> GrowingArcs<W> {
    /// No rows yet.
    pub(super) fn with_room(vertices: usize, links: usize) -> Result<Self> {
        Ok(Self { offsets: zeroed(vertices + 1)?, links: zeroed(links)? })
    }

    /// Gives `vertices` rows from the rank `first` on, unless that makes more than `most` links. Says whether it did.
    pub(super) fn add_rows(
        &mut self,
        team: &Team,
        first: usize,
        vertices: &[u32],
        most: usize,
        degree: impl Fn(u32) -> usize + Sync,
    ) -> Result<bool> {
        let mut end = self.offsets[first] as usize;
        let ends = &mut self.offsets[first + 1..][..vertices.len()];
        team.chunks(ends, GRAIN, |start, piece| {
            let degrees = vertices[start..].iter().map(|&vertex| degree(vertex) as u32);
            piece.iter_mut().zip(degrees).for_each(|(slot, degree)| *slot = degree);
            Ok(())
        })?;
        for slot in ends {
            end += *slot as usize;
            *slot = end as u32;
        }
        if end > most {
            return Ok(false);
        }
        if end > self.links.len() {
            let (mut links, used) =
                (zeroed(most.min(end + end / 2))?, self.offsets[first] as usize);
            links[..used].copy_from_slice(&self.links[..used]);
            memory::free(std::mem::replace(&mut self.links, links));
        }
        Ok(true)
    }

    /// Calls `change(rank, its row)` for each of `ranks`, in parallel.
    pub(super) fn change_rows(
        &mut self,
        team: &Team,
        ranks: Range<usize>,
        change: impl Fn(usize, &mut [Link<W>]) + Sync,
    ) -> Result<()> {
        let (offsets, links) = (&self.offsets, Scatter::new(&mut self.links));
        team.ranges(ranks.len(), GRAIN, |piece| {
            for rank in ranks.start + piece.start..ranks.start + piece.end {
                // SAFETY: offsets rise, so no two rows overlap, and each rank is in one piece.
                change(rank, unsafe { links.part(offsets[rank] as usize..offsets[rank + 1] as _) });
            }
            Ok(())
        })
    }

    #[inline(always)]
    pub(super) fn row(&self, rank: usize) -> &[Link<W>] {
        &self.links[self.offsets[rank] as usize..self.offsets[rank + 1] as usize]
    }

    pub(super) fn bytes(&self) -> usize {
        bytes_of(&self.offsets) + bytes_of(&self.links)
    }

    /// Gives back the room beyond the first `rows` rows.
    pub(super) fn truncate(&mut self, rows: usize) {
        self.offsets.truncate(rows + 1);
        memory::shrink_to(&mut self.offsets, 0);
        self.links.truncate(self.offsets[rows] as usize);
        memory::shrink_to(&mut self.links, 0);
    }

    /// The same arcs, which name vertices by their `ranks`, and are `sorted` by those if that is asked.
    pub(super) fn finish(
        mut self,
        team: &Team,
        ranks: &[u32],
        sorted: bool,
    ) -> Result<UpwardArcs<W>> {
        self.change_rows(team, 0..self.offsets.len() - 1, |_, row| {
            row.iter_mut().for_each(|link| link.vertex = ranks[link.vertex as usize]);
            if sorted {
                row.sort_unstable_by_key(|link| link.vertex);
            }
        })?;
        UpwardArcs::new(team, self.offsets, self.links)
    }
}
