//! Breadth-first search from 64 sources at once, with a bit for each (Then et al., *The More the
//! Merrier*, 2014). It serves small worlds with equal weights, where most sources reach a vertex at one
//! of two or three levels. They do so more if each starts just in time to reach one hub with the others.

use super::blocks::{Block, BlockSearch};
use super::line::{Line, write_rows};
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::graph::sample::spread;
use crate::key::{Arithmetic, Key};
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};
use crate::params::{Method, Settings, Statistics};
use crate::prefetch::prefetch;
use crate::search::engine::Search;
use crate::search::levels;
use crate::search::relax::SearchState;
use crate::search::relax::kernels::Scalar;

/// A level is a byte. This one stands for none, and a deeper search gives up.
const UNREACHED: u8 = u8::MAX;
/// The most levels by which a source is delayed.
const LATEST_START: u8 = 32;
/// A level is found bottom-up once the last has one arc in this many. Such a pass only reads at random,
/// and stops early in each row.
const BOTTOM_UP_SHARE: usize = 5;
/// How many vertices ahead a row is prefetched.
const LOOKAHEAD: usize = 8;
/// Entering arcs that are read with no branch between them. More overlap their reads, and stop later.
const GROUP: usize = 4;
/// What an arc costs here, over what it costs in an ordinary search; and the ordinary rows by which a
/// block may fall behind. More gives a slow start its chance, and wastes more where sharing does not pay.
const ARC_COST: f64 = 2.0;
const LEAD: f64 = 4.0;
/// Vertices whose bits tell how far a block is.
const PROBES: usize = 64;
/// Vertices between two chances to cancel.
const GRAIN: usize = 1 << 12;

pub(crate) struct BlockBreadthFirst<'a, K> {
    graph: &'a ValidCsr<'a>,
    arithmetic: Arithmetic<K>,
    /// Each vertex's distance to the one with most arcs. Empty without the entering arcs, since there is
    /// then no bottom-up to gain by.
    to_hub: Vec<K>,
}

impl<'a, K: Key> BlockBreadthFirst<'a, K> {
    pub(crate) fn new(team: &Team, graph: &'a ValidCsr, arithmetic: Arithmetic<K>) -> Result<Self> {
        let mut to_hub = Vec::new();
        if let Some(entering) = graph.find_entering(team)? {
            let hub = (0..graph.vertices()).max_by_key(|&vertex| graph.row(vertex).len());
            to_hub = memory::filled(graph.vertices(), arithmetic.unreachable())?;
            let state = &SearchState::new(entering, &mut to_hub, arithmetic, team.form());
            let sources = &[Entry { vertex: hub.unwrap_or(0) as u32, key: K::ZERO }];
            levels::search(team, &Search::whole(state, sources), Settings::default())?;
        }
        Ok(Self { graph, arithmetic, to_hub })
    }

    /// The level at which each source starts. One that does not reach the hub starts last.
    fn starts(&self, sources: &[Entry<K>], weight: K) -> [u8; u64::BITS as usize] {
        let arithmetic = self.arithmetic;
        let hops = |source: &Entry<K>| {
            let key = self
                .to_hub
                .get(source.vertex as usize)
                .filter(|&&key| key < arithmetic.unreachable());
            key.map_or(0, |&key| (arithmetic.to_f64(key) / arithmetic.to_f64(weight)).round() as u8)
        };
        let latest = sources.iter().map(hops).max().unwrap_or(0).min(LATEST_START);
        std::array::from_fn(|lane| {
            sources.get(lane).map_or(0, |it| latest.saturating_sub(hops(it)))
        })
    }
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

impl<K: Key> BlockSearch<K> for BlockBreadthFirst<'_, K> {
    fn lanes(&self) -> usize {
        u64::BITS as usize
    }

    fn search(
        &self,
        team: &Team,
        block: &mut Block<K>,
        lines: &mut Vec<Line>,
    ) -> Result<Option<(Statistics, K)>> {
        let Self { graph, arithmetic, .. } = *self;
        let (levels, words) =
            (memory::room(lines, graph.vertices())?, || memory::zeroed(graph.vertices()));
        levels.fill(Line::splat(UNREACHED));
        let (frontier, found, statistics) = Default::default();
        let mut state =
            State { seen: words()?, last: words()?, next: words()?, frontier, found, statistics };
        let weight = arithmetic.weight(graph.weight(0));
        let probes: Vec<_> =
            spread(graph.arcs(), PROBES.min(graph.arcs())).map(|arc| graph.tail(arc)).collect();
        let starts = self.starts(block.sources, weight);
        for level in 0..UNREACHED {
            for (lane, &source) in
                block.sources.iter().enumerate().filter(|source| starts[source.0] == level)
            {
                state.offer(source.vertex, 1 << lane)?;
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
                let convert = |lane: usize, level: u8| {
                    distances[usize::from(level.wrapping_sub(starts[lane]))]
                };
                let farthest = write_rows(
                    team,
                    levels,
                    |vertex| vertex,
                    &mut block.distances(),
                    arithmetic.unreachable(),
                    convert,
                )?;
                return Ok(Some((
                    state.statistics.by_one_thread(Method::BlockBreadthFirst),
                    farthest,
                )));
            }
            let arcs = team.form().compiled_for(
                #[inline(always)]
                || state.record(graph, levels, level),
            );
            if state.is_behind(graph, &probes) {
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
    /// Whether separate searches would be further by now, as the `probes` tell.
    fn is_behind(&self, graph: &ValidCsr, probes: &[usize]) -> bool {
        let reached: u32 = probes.iter().map(|&vertex| self.seen[vertex].count_ones()).sum();
        let rows = f64::from(reached) / probes.len() as f64;
        ARC_COST * self.statistics.arcs_relaxed as f64 > (LEAD + rows) * graph.arcs() as f64
    }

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
            let (row, bits) =
                (rows.row(self.frontier[place]), self.last[self.frontier[place] as usize]);
            self.statistics.arcs_relaxed += row.len() as u64;
            for (head, _) in row {
                self.offer(head, bits)?;
            }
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
            let (mut bits, mut row) = (self.seen[head as usize], entering.range(head));
            let first = row.start;
            while bits != all && !row.is_empty() {
                let group =
                    (0..GROUP).map(|place| entering.head((row.start + place).min(row.end - 1)));
                bits = group.fold(bits, |bits, tail| bits | self.last[tail as usize]);
                row.start = row.end.min(row.start + GROUP);
            }
            self.statistics.arcs_relaxed += (row.start - first) as u64;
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
