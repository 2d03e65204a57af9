//! The arcs that contracted vertices had when they were taken out. All lead to or from a vertex of
//! a later layer or of the core, so a sweep can give a whole layer its distances at once.
//!
//! Within a layer, vertices of nearby ids are sorted by their numbers of entering arcs, so the loop
//! over a row has the same length for thousands of vertices on end.

use std::ops::Range;

use super::remaining::Link;
use crate::context::Scatter;
use crate::context::Team;
use crate::error::{Result, fail};
use crate::key::{Arithmetic, Key, add_floats};
use crate::memory::{self, bytes_of, zeroed};
use crate::prefetch::prefetch;

/// Vertices in one task.
const GRAIN: usize = 1 << 13;
/// How many links ahead of a sweep the distances of tails are prefetched.
const LOOKAHEAD: usize = 128;

/// The arcs of the contracted vertices in one direction: a row for each rank.
pub(crate) struct UpwardArcs<W> {
    /// Where each row starts in `links`, and where the last one ends.
    pub(crate) offsets: Vec<u32>,
    pub(crate) links: Vec<Link<W>>,
}

impl<W: Key> UpwardArcs<W> {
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

    /// Gives back the room beyond the first `rows` rows.
    pub(super) fn truncate(&mut self, rows: usize) {
        self.offsets.truncate(rows + 1);
        memory::shrink_to(&mut self.offsets, 0);
        self.links.truncate(self.offsets[rows] as usize);
        memory::shrink_to(&mut self.links, 0);
    }

    /// Where in `links` the row of a contracted vertex lies.
    #[inline(always)]
    pub(crate) fn places(&self, rank: usize) -> Range<usize> {
        self.offsets[rank] as usize..self.offsets[rank + 1] as usize
    }

    /// Empty for a vertex of the core.
    #[inline(always)]
    pub(super) fn row(&self, rank: usize) -> &[Link<W>] {
        if rank + 1 < self.offsets.len() { &self.links[self.places(rank)] } else { &[] }
    }

    pub(super) fn bytes(&self) -> usize {
        bytes_of(&self.offsets) + bytes_of(&self.links)
    }

    /// Checks that the rows of a layer lead above it, and returns their greatest weight.
    pub(super) fn check(&self, team: &Team, layer: Range<usize>, vertices: usize) -> Result<W> {
        let heaviest = team.fold(layer.len(), GRAIN, W::default, |heaviest, piece| {
            let offsets = &self.offsets[layer.start + piece.start..=layer.start + piece.end];
            let places = offsets[0] as usize..offsets[piece.len()] as usize;
            let Some(links) = self.links.get(places).filter(|_| offsets.is_sorted()) else {
                fail!(Format, "the rows of the ranks {layer:?} are out of order");
            };
            let (mut lowest, mut highest) = (u32::MAX, 0);
            for &Link { vertex, weight } in links {
                (lowest, highest) = (lowest.min(vertex), highest.max(vertex));
                *heaviest = weight.max(*heaviest);
            }
            if (lowest as usize) < layer.end || highest as usize >= vertices {
                fail!(Format, "an arc of the ranks {layer:?} leads to no higher rank");
            }
            Ok(())
        })?;
        Ok(heaviest.into_iter().max().unwrap_or_default())
    }

    /// Gives each vertex of a layer the least distance that these, its entering arcs, offer.
    /// `distances` is indexed by rank, and is final above the layer. Infinity must be the
    /// arithmetic's greatest key.
    pub(super) fn sweep<K: Key>(
        &self,
        team: &Team,
        layer: Range<usize>,
        arithmetic: Arithmetic<K>,
        distances: &mut [K],
    ) -> Result<()> {
        let (own, above) = distances[layer.start..].split_at_mut(layer.len());
        let (infinity, above) = (arithmetic.unreachable(), &*above);
        let tail = |link: &Link<W>| link.vertex as usize - layer.end;
        let weight = |link: &Link<W>| K::truncate({ link.weight }.bits());
        let ask = |link: &Link<W>| prefetch(above.as_ptr().wrapping_add(tail(link)));
        let floats = |link: &Link<W>| add_floats(above[tail(link)], weight(link));
        let integers = |link: &Link<W>| above[tail(link)].plus(weight(link).bits());
        team.chunks(own, GRAIN, |first, mut own| {
            let mut offsets = &self.offsets[layer.start + first..][..=own.len()];
            let links = &self.links[..offsets[own.len()] as usize];
            links[offsets[0] as usize..].iter().take(LOOKAHEAD).for_each(ask);
            while !own.is_empty() {
                let done = match arithmetic.ty().is_float() {
                    true => sweep_run(own, offsets, links, infinity, ask, floats),
                    false => sweep_run(own, offsets, links, infinity, ask, integers),
                };
                (own, offsets) = (&mut own[done..], &offsets[done..]);
            }
            Ok(())
        })
    }
}

/// Sets the first of `distances` to the least sum in their rows, for as long as those have one
/// length, and returns how many it set. `ask` prefetches.
#[inline(always)]
fn sweep_run<K: Key, L>(
    distances: &mut [K],
    offsets: &[u32],
    links: &[L],
    infinity: K,
    ask: impl Fn(&L),
    sum: impl Fn(&L) -> K,
) -> usize {
    let (links, degree) = (&links[offsets[0] as usize..], offsets[1] - offsets[0]);
    macro_rules! rows {
        ($degree:expr) => {{
            let mut later = links.get(LOOKAHEAD..).unwrap_or_default().chunks_exact($degree);
            let rows = distances.iter_mut().zip(links.chunks_exact($degree));
            let mut done = 0;
            for ((distance, row), &end) in rows.zip(&offsets[1..]) {
                if end as usize != offsets[0] as usize + (done + 1) * $degree {
                    break;
                }
                if let Some(later) = later.next() {
                    prefetch(later.as_ptr().wrapping_add(2 * LOOKAHEAD));
                    later.iter().for_each(&ask);
                }
                *distance = row.iter().fold(infinity, |best, link| best.min(sum(link)));
                done += 1;
            }
            done
        }};
    }
    // A constant degree unrolls the inner loops.
    match degree as usize {
        0 => {
            let done = offsets[1..].iter().take_while(|&&end| end == offsets[0]).count();
            distances[..done].fill(infinity);
            done
        }
        1 => rows!(1),
        2 => rows!(2),
        3 => rows!(3),
        4 => rows!(4),
        degree => rows!(degree),
    }
}
