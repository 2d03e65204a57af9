//! From the arcs of a file to a validated CSR.
//!
//! Arcs that come in the order of their tails are the CSR already. Others are sorted in two
//! passes that need no atomics, stay in cache and keep each row in the file's order: each chunk of
//! arcs is grouped by ranges of tails, and then each range gathers its groups into its rows.

use std::ops::Range;

use super::names::ArcNames;
use super::texts::Texts;
use super::weights::{Weights, with_weights};
use crate::context::Team;
use crate::error::{Error, ErrorKind, Result};
use crate::graph::{OwnedArray, OwnedCsr, ValidCsr};
use crate::memory::{self, TryGrow, zeroed};
use crate::{Csr, Graph, Number};

/// Items in one task of a simple loop.
pub(super) const GRAIN: usize = 1 << 16;
/// About 2^this ranges of tails: few enough to group by at cache speed, and plenty to share out.
const RANGE_BITS: u32 = 9;
/// The arcs of a chunk for each range. More make the table of groups smaller.
const ARCS_PER_GROUP: usize = 128;

/// Arcs in any order, between vertices that count from 0.
#[derive(Default)]
pub(super) struct Arcs {
    pub(super) tails: Vec<u32>,
    pub(super) heads: Vec<u32>,
    pub(super) weights: Weights,
    /// Empty, unless the caller asked for them.
    pub(super) names: Texts,
}

impl Arcs {
    /// Adds the reverse of each of these arcs that is no loop.
    pub(super) fn mirror(&mut self, arcs: impl ExactSizeIterator<Item = usize>) -> Result<()> {
        let Self { tails, heads, weights, names } = self;
        let (weighted, named) = (!weights.is_empty(), names.len() > 0);
        tails.try_reserve_exact(arcs.len())?;
        heads.try_reserve_exact(arcs.len())?;
        with_weights!(weights, weights => {
            weights.try_reserve_exact(if weighted { arcs.len() } else { 0 })?;
            for arc in arcs {
                if tails[arc] != heads[arc] {
                    tails.push(heads[arc]);
                    heads.push(tails[arc]);
                    if weighted {
                        weights.push(weights[arc]);
                    }
                    if named {
                        names.repeat(arc)?;
                    }
                }
            }
        });
        Ok(())
    }

    /// Takes the names, and finds where the sort into rows will put each.
    pub(super) fn take_names(&mut self, vertices: usize) -> Result<ArcNames> {
        let (mut next, mut places) = (zeroed(vertices)?, zeroed(self.tails.len())?);
        self.tails.iter().for_each(|&tail| next[tail as usize] += 1);
        counts_to_starts(&mut next, 0);
        for (place, &tail) in self.tails.iter().enumerate() {
            places[next[tail as usize] as usize] = place;
            next[tail as usize] += 1;
        }
        Ok(ArcNames { texts: std::mem::take(&mut self.names), places })
    }
}

/// A CSR that has not been checked.
pub(super) struct Rows {
    pub(super) offsets: Vec<u64>,
    pub(super) targets: Vec<u32>,
    pub(super) weights: Weights,
}

pub(super) enum Body {
    Arcs(Arcs),
    Rows(Rows),
}

impl Body {
    pub(super) fn arcs(&self) -> usize {
        match self {
            Self::Arcs(arcs) => arcs.heads.len(),
            Self::Rows(rows) => rows.targets.len(),
        }
    }

    pub(super) fn drop_weights(&mut self) {
        let (Self::Arcs(Arcs { weights, .. }) | Self::Rows(Rows { weights, .. })) = self;
        *weights = Weights::default();
    }

    /// Gives each arc but a loop its reverse. Rows that are symmetric already stay as they are.
    pub(super) fn both_ways(self, team: &Team) -> Result<Self> {
        let mut arcs = match self {
            Self::Rows(rows) if rows.is_symmetric(team)? => return Ok(Self::Rows(rows)),
            Self::Rows(rows) => rows.into_arcs()?,
            Self::Arcs(arcs) => arcs,
        };
        arcs.mirror(0..arcs.tails.len())?;
        Ok(Self::Arcs(arcs))
    }

    pub(super) fn into_graph(
        self,
        team: &Team,
        vertices: usize,
        base: u64,
    ) -> Result<Graph<'static>> {
        let csr = match self {
            Self::Rows(Rows { offsets, targets, weights }) => {
                with_weights!(weights, weights => owned(team, base, (offsets, targets, weights))?)
            }
            Self::Arcs(Arcs { tails, heads, weights, .. }) => {
                with_weights!(weights, weights => {
                    owned(team, base, sort(team, vertices, tails, heads, weights)?)?
                })
            }
        };
        ValidCsr::from_owned(team, csr).map(Graph::new).map_err(of_the_file)
    }
}

/// Arrays that describe no graph are the fault of the file, not of the caller.
fn of_the_file(error: Error) -> Error {
    match error.kind() {
        ErrorKind::Graph | ErrorKind::Weight => Error::new(ErrorKind::Format, error.to_string()),
        _ => error,
    }
}

/// Offsets, targets and weights, which count from 0.
type Arrays<W> = (Vec<u64>, Vec<u32>, Vec<W>);

fn owned<W: Number>(team: &Team, index_base: u64, arrays: Arrays<W>) -> Result<OwnedCsr> {
    fn fitted<T: Number>(mut items: Vec<T>) -> OwnedArray {
        items.shrink_to_fit();
        items.into()
    }
    let (mut offsets, mut targets, weights) = arrays;
    if index_base == 1 {
        // A number that wraps was out of range, and stays so.
        team.chunks(&mut offsets, GRAIN, |_, piece| {
            piece.iter_mut().for_each(|offset| *offset = offset.wrapping_add(1));
            Ok(())
        })?;
        team.chunks(&mut targets, GRAIN, |_, piece| {
            piece.iter_mut().for_each(|target| *target = target.wrapping_add(1));
            Ok(())
        })?;
    }
    let weights = (!weights.is_empty()).then(|| fitted(weights));
    Ok(OwnedCsr { offsets: fitted(offsets), targets: fitted(targets), weights, index_base })
}

impl Rows {
    fn is_symmetric(&self, team: &Team) -> Result<bool> {
        let mut csr = Csr::new(&self.offsets, &self.targets);
        if !self.weights.is_empty() {
            csr = with_weights!(&self.weights, weights => csr.with_weights(weights));
        }
        ValidCsr::new(team, &csr).map_err(of_the_file)?.is_symmetric(team)
    }

    /// The rows must have been checked.
    fn into_arcs(self) -> Result<Arcs> {
        let mut tails = memory::with_capacity(self.targets.len())?;
        for (tail, &end) in self.offsets[1..].iter().enumerate() {
            tails.resize(end as usize, tail as u32);
        }
        Ok(Arcs { tails, heads: self.targets, weights: self.weights, names: Texts::default() })
    }
}

fn sort<W: Number + bytemuck::Zeroable>(
    team: &Team,
    vertices: usize,
    tails: Vec<u32>,
    mut heads: Vec<u32>,
    mut weights: Vec<W>,
) -> Result<Arrays<W>> {
    if tails.is_sorted() {
        return Ok((offsets_of_sorted(team, vertices, &tails)?, heads, weights));
    }
    if weights.is_empty() {
        let mut none = vec![(); heads.len()];
        let groups = Groups::new(team, vertices, tails, &mut heads, &mut none)?;
        let (offsets, targets, _) = groups.gather(team, &heads, &none)?;
        return Ok((offsets, targets, weights));
    }
    let groups = Groups::new(team, vertices, tails, &mut heads, &mut weights)?;
    groups.gather(team, &heads, &weights)
}

fn offsets_of_sorted(team: &Team, vertices: usize, tails: &[u32]) -> Result<Vec<u64>> {
    let mut offsets = zeroed(vertices + 1)?;
    team.chunks(&mut offsets, GRAIN, |first, offsets: &mut [u64]| {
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
    fn new<W: Copy + Send>(
        team: &Team,
        vertices: usize,
        tails: Vec<u32>,
        heads: &mut [u32],
        weights: &mut [W],
    ) -> Result<Self> {
        let shift = vertices.ilog2().saturating_sub(RANGE_BITS).min(u16::BITS);
        let ranges = vertices.div_ceil(1 << shift);
        let chunk = ARCS_PER_GROUP * ranges.max(1 << RANGE_BITS);
        let starts = zeroed(tails.len().div_ceil(chunk) * (ranges + 1))?;
        let mut groups = Self { vertices, shift, ranges, tails: zeroed(tails.len())?, starts };
        let ends = groups.tails.chunks_mut(chunk).zip(heads.chunks_mut(chunk));
        let parts = ends.zip(weights.chunks_mut(chunk)).zip(groups.starts.chunks_mut(ranges + 1));
        team.chunks(&mut memory::collect(parts)?, 1, |index, part| {
            let (((within, heads), weights), starts) = &mut part[0];
            let first = index * chunk;
            let tails = &tails[first..][..heads.len()];
            tails.iter().for_each(|&tail| starts[(tail >> shift) as usize] += 1);
            counts_to_starts(starts, first as u64);
            let (mut next, old_heads, old_weights) = (copy(starts)?, copy(heads)?, copy(weights)?);
            for ((&tail, head), weight) in tails.iter().zip(old_heads).zip(old_weights) {
                let next = &mut next[(tail >> shift) as usize];
                let arc = std::mem::replace(next, *next + 1) as usize - first;
                (within[arc], heads[arc]) = ((tail & ((1 << shift) - 1)) as u16, head);
                weights[arc] = weight;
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

    fn gather<W: Copy + Send + Sync + bytemuck::Zeroable>(
        &self,
        team: &Team,
        heads: &[u32],
        weights: &[W],
    ) -> Result<(Vec<u64>, Vec<u32>, Vec<W>)> {
        let mut csr = (zeroed(self.vertices + 1)?, zeroed(heads.len())?, zeroed(heads.len())?);
        let (mut targets_left, mut weights_left) = (&mut csr.1[..], &mut csr.2[..]);
        let (mut parts, mut first) = (Vec::new(), 0);
        for (range, offsets) in csr.0[..self.vertices].chunks_mut(1 << self.shift).enumerate() {
            let len = self.of(range).map(|group| group.len()).sum();
            let (targets, sorted);
            (targets, targets_left) = targets_left.split_at_mut(len);
            (sorted, weights_left) = weights_left.split_at_mut(len);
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
                for ((&tail, &head), &weight) in ends.zip(&weights[group]) {
                    let next = &mut next[usize::from(tail)];
                    let arc = (std::mem::replace(next, *next + 1) - *first) as usize;
                    (targets[arc], sorted[arc]) = (head, weight);
                }
            }
            Ok(())
        })?;
        csr.0[self.vertices] = first;
        Ok(csr)
    }
}

pub(super) fn copy<T: Copy>(items: &[T]) -> Result<Vec<T>> {
    let mut copy = Vec::new();
    copy.try_extend(items)?;
    Ok(copy)
}
