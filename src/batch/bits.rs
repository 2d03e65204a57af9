//! Breadth-first search from 64 sources at once, with a bit for each (Then et al., *The More the
//! Merrier*, 2014). It serves small worlds with equal weights, where most sources reach a vertex at one
//! of two or three levels.

use super::blocks::{Block, BlockSearch, Pacer};
use super::hub::Hub;
use super::line::{self, Line, write_rows};
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::{Arithmetic, Key};
use crate::memory::{self, TryGrow};
use crate::params::{Method, Statistics};
use crate::prefetch::prefetch;
use crate::relax::kernels::Scalar;

/// A level is a byte. This one stands for none, and a deeper search gives up.
const UNREACHED: u8 = u8::MAX;
/// The most levels by which a source is delayed.
const LATEST_START: u8 = 32;
/// A level is found bottom-up once the last has one arc in this many. Such a pass only reads at random,
/// and stops early in each row.
const BOTTOM_UP_SHARE: usize = 5;
/// How many vertices ahead a row is prefetched.
const LOOKAHEAD: usize = 8;
/// Vertices between two chances to cancel.
const GRAIN: usize = 1 << 12;

pub(crate) struct Bits<'a, K> {
    pub(crate) graph: &'a ValidCsr<'a>,
    pub(crate) arithmetic: Arithmetic<K>,
    pub(crate) hub: Hub<'a, K>,
}

/// For each vertex, the sources that have reached it, that did so at the last level, and at the next.
struct State {
    seen: Vec<u64>,
    last: Vec<u64>,
    next: Vec<u64>,
    /// The vertices with any bit in `last`, and in `next`.
    frontier: Vec<u32>,
    found: Vec<u32>,
    statistics: Statistics,
}

impl<K: Key> BlockSearch<K> for Bits<'_, K> {
    fn lanes(&self) -> usize {
        u64::BITS as usize
    }

    fn search(
        &self,
        team: &Team,
        block: &mut Block<K>,
        lines: &mut Vec<Line>,
        pacer: &Pacer,
    ) -> Result<Option<(Statistics, K)>> {
        let Self { graph, arithmetic, ref hub } = *self;
        let (levels, words) =
            (line::room(lines, graph.vertices())?, || memory::zeroed(graph.vertices()));
        levels.fill(Line::splat(UNREACHED));
        let (frontier, found, statistics) = Default::default();
        let mut state =
            State { seen: words()?, last: words()?, next: words()?, frontier, found, statistics };
        // Without the entering arcs there is no bottom-up to gain by, and delays would cost a search each.
        let (weight, mut starts) = (arithmetic.weight(graph.weight(0)), [0; u64::BITS as usize]);
        if hub.knows_distances() {
            let in_levels =
                |delay: f64| ((delay / arithmetic.to_f64(weight)).round() as u8).min(LATEST_START);
            starts
                .iter_mut()
                .zip(hub.delays(team, &block.sources)?)
                .for_each(|(start, delay)| *start = in_levels(delay));
        }
        for level in 0..UNREACHED {
            for (lane, &source) in
                block.sources.iter().enumerate().filter(|source| starts[source.0] == level)
            {
                state.offer(source, 1 << lane)?;
            }
            if state.found.is_empty() && starts.iter().all(|&start| start <= level) {
                // By a level less the source's start. `UNREACHED` less any start lies beyond the last level.
                let mut distances = [arithmetic.unreachable(); 1 << u8::BITS];
                let hops =
                    std::iter::successors(Some(K::ZERO), |&key| Some(arithmetic.add(key, weight)));
                distances
                    .iter_mut()
                    .zip(hops)
                    .take(level.into())
                    .for_each(|(distance, key)| *distance = key);
                if distances[usize::from(level.saturating_sub(1))] == arithmetic.unreachable()
                    || level > UNREACHED - LATEST_START
                {
                    break;
                }
                let rows = (&mut block.rows[..], arithmetic.unreachable());
                let convert = |lane: usize, level: u8| {
                    distances[usize::from(level.wrapping_sub(starts[lane]))]
                };
                let farthest = write_rows(team, (levels, |vertex| vertex), rows, convert)?;
                return Ok(Some((state.statistics.by_one_thread(Method::Bits), farthest)));
            }
            let arcs = team.form().compiled_for(
                #[inline(always)]
                || state.record(graph, levels, level),
            );
            if pacer.is_behind(|vertex| state.seen[vertex].count_ones() as usize) {
                break;
            }
            match graph.entering().filter(|_| arcs * BOTTOM_UP_SHARE > graph.arcs()) {
                Some(entering) => state.bottom_up(
                    team,
                    Scalar::new(entering, arithmetic),
                    u64::MAX >> (64 - block.sources.len()),
                )?,
                None => state.top_down(team, Scalar::new(graph, arithmetic))?,
            }
        }
        Ok(None)
    }
}

impl State {
    #[inline(always)]
    fn offer(&mut self, vertex: u32, bits: u64) -> Result<()> {
        let new = bits & !self.seen[vertex as usize];
        if new != 0 {
            self.seen[vertex as usize] |= new;
            if self.next[vertex as usize] == 0 {
                self.found.try_push(vertex)?;
            }
            self.next[vertex as usize] |= new;
        }
        Ok(())
    }

    /// Notes the level that was found, and makes it the last. Returns its arcs.
    #[inline(always)]
    fn record(&mut self, graph: &ValidCsr, levels: &mut [Line], level: u8) -> usize {
        self.frontier.drain(..).for_each(|vertex| self.last[vertex as usize] = 0);
        std::mem::swap(&mut self.frontier, &mut self.found);
        std::mem::swap(&mut self.last, &mut self.next);
        if self.frontier.len() * LOOKAHEAD > levels.len() {
            // Streaming through a large level in order beats jumping about in it.
            self.frontier.clear();
            self.frontier
                .extend((0..levels.len() as u32).filter(|&vertex| self.last[vertex as usize] != 0));
        }
        let mut arcs = 0;
        for (place, &vertex) in self.frontier.iter().enumerate() {
            self.frontier
                .get(place + 2 * LOOKAHEAD)
                .inspect(|&&later| prefetch(&levels[later as usize]));
            let bits = self.last[vertex as usize];
            for (word, byte) in levels[vertex as usize].0.iter_mut().zip(bits.to_le_bytes()) {
                *word ^= SPREAD[usize::from(byte)] & u64::from_ne_bytes([level ^ UNREACHED; 8]);
            }
            arcs += graph.row(vertex as usize).len();
        }
        self.statistics.steps += 1;
        self.statistics.vertices_relaxed += self.frontier.len() as u64;
        arcs
    }

    fn top_down<K: Key>(&mut self, team: &Team, rows: Scalar<K>) -> Result<()> {
        for place in 0..self.frontier.len() {
            if place.is_multiple_of(GRAIN) {
                team.report(0, 0)?;
            }
            if let Some(&later) = self.frontier.get(place + LOOKAHEAD) {
                rows.prefetch_head(rows.range(later).start);
            }
            let (mut row, bits) =
                (rows.row(self.frontier[place]), self.last[self.frontier[place] as usize]);
            self.statistics.arcs_relaxed += row.len() as u64;
            row.try_for_each(|(head, _)| self.offer(head, bits))?;
        }
        Ok(())
    }

    /// `all` has the bit of every source.
    fn bottom_up<K: Key>(&mut self, team: &Team, entering: Scalar<K>, all: u64) -> Result<()> {
        let vertices = self.seen.len() as u32;
        for head in 0..vertices {
            if (head as usize).is_multiple_of(GRAIN) {
                team.report(0, 0)?;
            }
            let later = head.saturating_add(2 * LOOKAHEAD as u32).min(vertices - 1);
            entering.prefetch_head(
                entering.range(if self.seen[later as usize] == all { head } else { later }).start,
            );
            let (mut bits, mut row) = (self.seen[head as usize], entering.row(head));
            let len = row.len();
            while bits != all
                && let Some((tail, _)) = row.next()
            {
                bits |= self.last[tail as usize];
            }
            self.statistics.arcs_relaxed += (len - row.len()) as u64;
            self.offer(head, bits)?;
        }
        Ok(())
    }
}

/// For each byte, a word whose bytes in memory are all ones where it has a bit.
static SPREAD: [u64; 256] = {
    let (mut table, mut place) = ([0; 256], 0);
    while place < 8 * 256 {
        let (byte, bit) = (place / 8, place % 8);
        table[byte] |= u64::from_le(((byte as u64 >> bit & 1) * 0xff) << (8 * bit));
        place += 1;
    }
    table
};
