//! Turns arcs round, in two passes that stay in the cache and need no atomics: each chunk of arcs
//! is grouped by ranges of heads, and then each range gathers its groups into its rows. Every row
//! lists its arcs in the order of their old ids, at any thread count.

use std::mem::replace;

use bytemuck::Zeroable;

use super::arrays::{Arrays, IndexWriter, Indices};
use super::kept::Kept;
use super::scatter::Scatter;
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::Key;
use crate::memory::{self, zeroed};

/// Arcs in a chunk, each of which is known by 16 bits.
const CHUNK: usize = 1 << u16::BITS;
/// About 2^this ranges of heads: few enough to group by at cache speed, and plenty to share out.
const RANGE_BITS: u32 = 8;

/// An arc between the two passes. `W` has the width of its weight.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Turned<W> {
    /// Within its range and its chunk.
    head: u16,
    arc: u16,
    tail: u32,
    weight: W,
}

// SAFETY: it holds only numbers.
unsafe impl<W: Key> Zeroable for Turned<W> {}

struct Groups<W> {
    /// A range has 2^this heads.
    shift: u32,
    ranges: usize,
    arcs: Vec<Turned<W>>,
    /// For each chunk, where in `arcs` each of its groups starts, and where the last one ends.
    starts: Vec<usize>,
}

/// Where to write the id that each arc had, and what to make of it first.
pub(super) type Origins<'a> = (IndexWriter<'a>, &'a (dyn Fn(usize) -> usize + Sync));

/// The kept arcs, turned round, with the same index base.
pub(super) fn reverse(
    team: &Team,
    kept: &Kept,
    origins: Option<Origins>,
) -> Result<ValidCsr<'static>> {
    let arrays = match kept.graph.weight_type().size() {
        4 => Groups::<u32>::new(team, kept)?.gather(team, kept.graph, origins),
        _ => Groups::<u64>::new(team, kept)?.gather(team, kept.graph, origins),
    };
    arrays?.into_graph(team)
}

impl<W: Key> Groups<W> {
    fn new(team: &Team, kept: &Kept) -> Result<Self> {
        let graph = kept.graph;
        let shift = graph.vertices().max(1).ilog2().saturating_sub(RANGE_BITS).min(u16::BITS);
        let ranges = graph.vertices().div_ceil(1 << shift);
        let mut starts = zeroed(graph.arcs().div_ceil(CHUNK) * (ranges + 1))?;
        let mut arcs = zeroed(kept.arcs())?;
        let turned = Scatter::new(&mut arcs);
        team.chunks(&mut starts, ranges + 1, |index, starts: &mut [usize]| {
            let first = index / (ranges + 1) * CHUNK;
            let chunk = first..graph.arcs().min(first + CHUNK);
            // Each group's start is counted up to its end, which is the next one's start.
            let next = &mut starts[1..];
            kept.for_each(chunk.clone(), |arc| next[graph.target(arc) >> shift] += 1);
            next.iter_mut().fold(kept.count_before(first), |at, count| at + replace(count, at));
            for (tail, row) in graph.rows_within(chunk) {
                kept.for_each(row, |arc| {
                    let (head, weight) =
                        (graph.target(arc), W::truncate(graph.weights().bits(arc)));
                    let (next, head) = (&mut next[head >> shift], (head % (1 << shift)) as u16);
                    let item = Turned { head, arc: arc as u16, tail: tail as u32, weight };
                    // SAFETY: the groups of a chunk fill the places of its own kept arcs.
                    unsafe { turned.write(replace(next, *next + 1), item) };
                });
            }
            starts[0] = kept.count_before(first);
            Ok(())
        })?;
        Ok(Self { shift, ranges, arcs, starts })
    }

    /// The arcs into one range: a group of each chunk.
    fn of(&self, range: usize) -> impl Iterator<Item = &[Turned<W>]> {
        self.starts.chunks(self.ranges + 1).map(move |at| &self.arcs[at[range]..at[range + 1]])
    }

    fn gather(self, team: &Team, graph: &ValidCsr, origins: Option<Origins>) -> Result<Arrays> {
        let (vertices, base) = (graph.vertices(), graph.index_base());
        let mut firsts = memory::filled(self.ranges, 0)?;
        team.chunks(&mut firsts, 1, |range, len| {
            len[0] = self.of(range).map(<[_]>::len).sum();
            Ok(())
        })?;
        firsts.iter_mut().fold(0, |first, len| first + replace(len, first));
        let mut next = zeroed::<usize>(vertices)?;
        team.chunks(&mut next, 1 << self.shift, |first, next| {
            let range = first >> self.shift;
            self.of(range).flatten().for_each(|arc| next[usize::from(arc.head)] += 1);
            next.iter_mut().fold(firsts[range], |first, count| first + replace(count, first));
            Ok(())
        })?;
        let offset = |vertex| next.get(vertex).unwrap_or(&self.arcs.len()) + base;
        let offsets = Indices::from_fn(team, vertices + 1, offset(vertices), offset)?;
        let mut arrays = Arrays::new(offsets, graph.weight_type(), graph.weights().stride() != 0)?;
        let writer = arrays.writer();
        team.chunks(&mut next, 1 << self.shift, |first, next| {
            for (group, chunk) in self.of(first >> self.shift).zip((0..).step_by(CHUNK)) {
                for &Turned { head, arc, tail, weight } in group {
                    let next = &mut next[usize::from(head)];
                    let place = replace(next, *next + 1);
                    // SAFETY: the count of the arcs into a head hands out each place once.
                    unsafe {
                        writer.write(place, tail + base as u32, weight.bits());
                        if let Some((ids, origin)) = &origins {
                            ids.write(place, origin(chunk + usize::from(arc)));
                        }
                    }
                }
            }
            Ok(())
        })?;
        Ok(arrays)
    }
}
