//! Sorts arcs into rows, in two passes that need no atomics and stay in the cache: each chunk of
//! arcs is grouped by ranges of tails, and then each range gathers its groups into its rows. Every
//! row keeps the order in which its arcs came, at any thread count.

use std::ops::Range;

use bytemuck::Zeroable;

use crate::context::{STREAM_GRAIN, Team};
use crate::error::Result;
use crate::memory::{self, TryGrow, copy, zeroed};

/// About 2^this ranges of tails: few enough to group by at cache speed, and plenty to share out.
const RANGE_BITS: u32 = 9;
/// The arcs of a chunk for each range. More make the table of groups smaller.
const ARCS_PER_GROUP: usize = 128;

/// Rows that count from 0.
pub(crate) struct Sorted<V> {
    pub(crate) offsets: Vec<u64>,
    pub(crate) heads: Vec<u32>,
    pub(crate) values: Vec<V>,
}

/// Each arc has a value, such as its weight or its id; or none has.
pub(crate) fn sort_arcs<V: Copy + Send + Sync + Zeroable>(
    team: &Team,
    vertices: usize,
    tails: Vec<u32>,
    mut heads: Vec<u32>,
    mut values: Vec<V>,
) -> Result<Sorted<V>> {
    if tails.is_sorted() {
        return Ok(Sorted { offsets: offsets_of_sorted(team, vertices, &tails)?, heads, values });
    }
    if values.is_empty() {
        let mut none = vec![(); heads.len()];
        let groups = Groups::new(team, vertices, tails, &mut heads, &mut none)?;
        let Sorted { offsets, heads, .. } = groups.gather(team, &heads, &none)?;
        return Ok(Sorted { offsets, heads, values });
    }
    Groups::new(team, vertices, tails, &mut heads, &mut values)?.gather(team, &heads, &values)
}

fn offsets_of_sorted(team: &Team, vertices: usize, tails: &[u32]) -> Result<Vec<u64>> {
    let mut offsets = zeroed(vertices + 1)?;
    team.chunks(&mut offsets, STREAM_GRAIN, |first, offsets: &mut [u64]| {
        let arc_of = |vertex| tails.partition_point(|&tail| (tail as usize) < vertex);
        let start = arc_of(first);
        for &tail in &tails[start..arc_of(first + offsets.len())] {
            offsets[tail as usize - first] += 1;
        }
        counts_to_starts(offsets, start as u64);
        Ok(())
    })?;
    Ok(offsets)
}

fn counts_to_starts(counts: &mut [u64], mut start: u64) {
    for count in counts {
        start += std::mem::replace(count, start);
    }
}

/// Arcs whose chunks have each been grouped by ranges of 2^`shift` tails.
struct Groups {
    vertices: usize,
    shift: u32,
    ranges: usize,
    /// Each arc's tail within its range: half the size, which keeps the peak of memory low.
    tails: Vec<u16>,
    /// For each chunk, the arc at which each of its groups starts, and then its end.
    starts: Vec<u64>,
}

impl Groups {
    fn new<V: Copy + Send>(
        team: &Team,
        vertices: usize,
        tails: Vec<u32>,
        heads: &mut [u32],
        values: &mut [V],
    ) -> Result<Self> {
        let shift = vertices.ilog2().saturating_sub(RANGE_BITS).min(u16::BITS);
        let ranges = vertices.div_ceil(1 << shift);
        let chunk = ARCS_PER_GROUP * ranges.max(1 << RANGE_BITS);
        let starts = zeroed(tails.len().div_ceil(chunk) * (ranges + 1))?;
        let mut groups = Self { vertices, shift, ranges, tails: zeroed(tails.len())?, starts };
        let ends = groups.tails.chunks_mut(chunk).zip(heads.chunks_mut(chunk));
        let parts = ends.zip(values.chunks_mut(chunk)).zip(groups.starts.chunks_mut(ranges + 1));
        team.chunks(&mut memory::collect(parts)?, 1, |index, part| {
            let (((within, heads), values), starts) = &mut part[0];
            let first = index * chunk;
            let tails = &tails[first..][..heads.len()];
            tails.iter().for_each(|&tail| starts[(tail >> shift) as usize] += 1);
            counts_to_starts(starts, first as u64);
            let (mut next, old_heads, old_values) = (copy(starts)?, copy(heads)?, copy(values)?);
            for ((&tail, head), value) in tails.iter().zip(old_heads).zip(old_values) {
                let next = &mut next[(tail >> shift) as usize];
                let arc = std::mem::replace(next, *next + 1) as usize - first;
                (within[arc], heads[arc]) = ((tail & ((1 << shift) - 1)) as u16, head);
                values[arc] = value;
            }
            Ok(())
        })?;
        Ok(groups)
    }

    /// The arcs of one range of tails: a group of each chunk.
    fn of(&self, range: usize) -> impl Iterator<Item = Range<usize>> {
        let chunks = self.starts.chunks(self.ranges + 1);
        chunks.map(move |starts| starts[range] as usize..starts[range + 1] as usize)
    }

    fn gather<V: Copy + Send + Sync + Zeroable>(
        &self,
        team: &Team,
        heads: &[u32],
        values: &[V],
    ) -> Result<Sorted<V>> {
        let (offsets, len) = (zeroed(self.vertices + 1)?, heads.len());
        let mut csr = Sorted { offsets, heads: zeroed(len)?, values: zeroed(len)? };
        let (mut targets_left, mut values_left) = (&mut csr.heads[..], &mut csr.values[..]);
        let (mut parts, mut first) = (Vec::new(), 0);
        for (range, offsets) in csr.offsets[..self.vertices].chunks_mut(1 << self.shift).enumerate()
        {
            let len = self.of(range).map(|group| group.len()).sum();
            let (targets, sorted);
            (targets, targets_left) = targets_left.split_at_mut(len);
            (sorted, values_left) = values_left.split_at_mut(len);
            parts.try_push((first, offsets, targets, sorted))?;
            first += len as u64;
        }
        team.chunks(&mut parts, 1, |range, part| {
            let (first, offsets, targets, sorted) = &mut part[0];
            for group in self.of(range) {
                self.tails[group].iter().for_each(|&tail| offsets[usize::from(tail)] += 1);
            }
            counts_to_starts(offsets, *first);
            let mut next = copy(offsets)?;
            for group in self.of(range) {
                let ends = self.tails[group.clone()].iter().zip(&heads[group.clone()]);
                for ((&tail, &head), &value) in ends.zip(&values[group]) {
                    let next = &mut next[usize::from(tail)];
                    let arc = (std::mem::replace(next, *next + 1) - *first) as usize;
                    (targets[arc], sorted[arc]) = (head, value);
                }
            }
            Ok(())
        })?;
        csr.offsets[self.vertices] = first;
        Ok(csr)
    }
}
