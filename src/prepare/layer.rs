//! The vertices that one round contracts, and the arcs that they had at the time.
//!
//! They are sorted by their numbers of arcs, so rows need no offsets, and the loop over a row
//! has the same length for thousands of vertices on end.

use std::ops::Range;

use super::buffer::Scatter;
use super::rows::{Link, Rows, Sorted, Tile};
use crate::context::Team;
use crate::error::Result;
use crate::key::{Arithmetic, Key, add_floats};
use crate::memory::{self, zeroed};
use crate::prefetch::prefetch;

/// The most arcs that a contracted vertex has in either direction.
pub(super) const MOST_ARCS: usize = 14;
/// Vertices or links in one task.
const GRAIN: usize = 1 << 13;
/// How many links ahead of a sweep the distances of tails are prefetched.
const LOOKAHEAD: usize = 128;

/// The class of a vertex with this many arcs in and out.
pub(super) fn class_of(ins: usize, outs: usize) -> u8 {
    (ins << 4 | outs) as u8
}

/// The inverse of [`class_of`].
pub(super) fn degrees_of(class: u8) -> (usize, usize) {
    (usize::from(class >> 4), usize::from(class & 15))
}

/// The rows of one class, in one direction.
#[derive(Clone, Copy)]
struct Group {
    first_rank: usize,
    end_rank: usize,
    degree: usize,
    first_link: usize,
}

impl Group {
    #[inline(always)]
    fn links(&self, ranks: Range<usize>) -> Range<usize> {
        let at = |rank| self.first_link + (rank - self.first_rank) * self.degree;
        at(ranks.start)..at(ranks.end)
    }
}

/// A layer's arcs in one direction.
pub(super) struct Side<K> {
    /// One for each class.
    groups: Vec<Group>,
    pub(super) links: Vec<Link<K>>,
}

impl<K: Key> Side<K> {
    /// Room for the rows of vertices that are ranked from `first_rank` on.
    pub(super) fn new(first_rank: usize, sorted: &Sorted, degree: fn(u8) -> usize) -> Result<Self> {
        let (mut rank, mut link) = (first_rank, 0);
        let groups =
            memory::collect(sorted.counts.iter().zip(0..=u8::MAX).map(|(count, class)| {
                let (first_rank, first_link, degree) = (rank, link, degree(class));
                (rank, link) = (rank + count, link + count * degree);
                Group { first_rank, end_rank: rank, degree, first_link }
            }))?;
        Ok(Self { groups, links: zeroed(link)? })
    }

    /// The arcs that leave those vertices.
    pub(super) fn leaving(
        team: &Team,
        rows: &Rows<K>,
        first_rank: usize,
        sorted: &Sorted,
    ) -> Result<Self> {
        let mut side = Self::new(first_rank, sorted, |class| degrees_of(class).1)?;
        let (groups, links) = (&side.groups, Scatter::new(&mut side.links));
        team.ranges(sorted.vertices.len(), GRAIN, |range| {
            for (group, ranks) in cut(groups, first_rank + range.start..first_rank + range.end) {
                let vertices = &sorted.vertices[ranks.start - first_rank..ranks.end - first_rank];
                let found = vertices.iter().flat_map(|&vertex| rows.row(vertex));
                // SAFETY: the rows of different ranks do not overlap.
                found
                    .zip(group.links(ranks))
                    .for_each(|(&link, at)| unsafe { links.write(at, link) });
            }
            Ok(())
        })?;
        Ok(side)
    }

    /// Where in `links` the row of a vertex starts, given its class and rank.
    pub(super) fn writer(&mut self) -> (impl Fn(u8, usize) -> usize + Sync, Scatter<'_, Link<K>>) {
        let groups = &self.groups;
        let start = move |class, rank| groups[usize::from(class)].links(rank..rank).start;
        (start, Scatter::new(&mut self.links))
    }

    #[inline(always)]
    pub(super) fn row_in_class(&self, class: u8, rank: usize) -> &[Link<K>] {
        &self.links[self.groups[usize::from(class)].links(rank..rank + 1)]
    }

    pub(super) fn row(&self, rank: usize) -> &[Link<K>] {
        self.row_in_class(self.groups.partition_point(|group| group.end_rank <= rank) as u8, rank)
    }

    fn rename(&mut self, team: &Team, ranks: &[u32]) -> Result<()> {
        team.chunks(&mut self.links, GRAIN, |_, links| {
            links.iter_mut().for_each(|link| link.vertex = ranks[link.vertex as usize]);
            Ok(())
        })
    }
}

/// The parts of `ranks` that lie in each group.
fn cut(groups: &[Group], ranks: Range<usize>) -> impl Iterator<Item = (&Group, Range<usize>)> {
    let groups = &groups[groups.partition_point(|group| group.end_rank <= ranks.start)..];
    let met = groups.iter().take_while(move |group| group.first_rank < ranks.end);
    met.map(move |group| (group, group.first_rank.max(ranks.start)..group.end_rank.min(ranks.end)))
}

/// No arc joins two of its vertices; all lead to or from vertices of higher rank.
pub(super) struct Layer<K> {
    pub(super) ranks: Range<usize>,
    pub(super) tiles: Vec<Tile>,
    pub(super) leaving: Side<K>,
    /// `None` if the graph is symmetric.
    pub(super) entering: Option<Side<K>>,
}

impl<W: Key> Layer<W> {
    pub(super) fn entering(&self) -> &Side<W> {
        self.entering.as_ref().unwrap_or(&self.leaving)
    }

    pub(super) fn bytes(&self) -> usize {
        let sides = self.entering.iter().chain([&self.leaving]);
        sides.map(|side| size_of_val(&side.links[..])).sum()
    }

    /// Replaces the caller's vertex ids in the links by ranks.
    pub(super) fn rename(&mut self, team: &Team, ranks: &[u32]) -> Result<()> {
        let mut sides = self.entering.iter_mut().chain([&mut self.leaving]);
        sides.try_for_each(|side| side.rename(team, ranks))
    }

    /// Gives each vertex the least distance that its entering arcs offer. `distances` is indexed
    /// by rank, and is final above this layer. The arithmetic's mark must be its greatest key.
    pub(super) fn sweep<K: Key>(
        &self,
        team: &Team,
        arithmetic: Arithmetic<K>,
        distances: &mut [K],
    ) -> Result<()> {
        let (own, above) = distances[self.ranks.start..].split_at_mut(self.ranks.len());
        let (side, mark, above) = (self.entering(), arithmetic.unreachable(), &*above);
        let (own, first) = (Scatter::new(own), self.ranks.start);
        let tail = |link: &Link<W>| link.vertex as usize - self.ranks.end;
        let weight = |link: &Link<W>| K::truncate({ link.weight }.bits());
        let ask = |link: &Link<W>| prefetch(above.as_ptr().wrapping_add(tail(link)));
        let floats = |link: &Link<W>| add_floats(above[tail(link)], weight(link));
        let integers = |link: &Link<W>| {
            let sum = above[tail(link)].bits().saturating_add(weight(link).bits());
            K::truncate(sum.min(K::MAX.bits()))
        };
        // Vertices of nearby ids mostly have nearby tails, so all classes of a tile go together.
        team.ranges(self.tiles.len(), 1, |tile| {
            for (class, run) in &self.tiles[tile.start] {
                let group = &side.groups[usize::from(*class)];
                let links = &side.links[group.links(first + run.start..first + run.end)];
                // SAFETY: no two runs overlap.
                let own = unsafe { own.part(run.clone()) };
                match arithmetic.ty().is_float() {
                    true => least(own, links, mark, ask, floats),
                    false => least(own, links, mark, ask, integers),
                }
            }
            Ok(())
        })
    }
}

/// Sets each of `distances` to the least sum in its equal share of `links`. `ask` prefetches.
#[inline(always)]
fn least<K: Key, L>(
    distances: &mut [K],
    links: &[L],
    mark: K,
    ask: impl Fn(&L),
    sum: impl Fn(&L) -> K,
) {
    let (near, far) = links.split_at(LOOKAHEAD.min(links.len()));
    near.iter().for_each(&ask);
    macro_rules! rows {
        ($degree:expr) => {{
            let mut later = far.chunks_exact($degree);
            for (distance, row) in distances.iter_mut().zip(links.chunks_exact($degree)) {
                if let Some(later) = later.next() {
                    prefetch(later.as_ptr().wrapping_add(2 * LOOKAHEAD));
                    later.iter().for_each(&ask);
                }
                *distance = row.iter().fold(mark, |best, link| best.min(sum(link)));
            }
        }};
    }
    // A constant degree unrolls the inner loops.
    match links.len() / distances.len() {
        0 => distances.fill(mark),
        1 => rows!(1),
        2 => rows!(2),
        3 => rows!(3),
        4 => rows!(4),
        degree => rows!(degree),
    }
}
