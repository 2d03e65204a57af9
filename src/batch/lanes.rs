//! One search that carries a distance for each source of a block, since a random read brings in a whole
//! cache line anyway.
//!
//! A vertex is queued by the least of its distances that changed, and relaxes all of them at once.

use super::blocks::{Block, BlockSearch, Pacer};
use super::hub::Hub;
use super::line::{self, Line, write_rows};
use crate::context::Team;

use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::{Arithmetic, Key, as_cells};
use crate::labpq::{Buckets, Entry, Frontier, LabPq};
use crate::memory::{self, TryGrow};
use crate::params::{Method, Statistics};
use crate::prefetch::prefetch;

use crate::relax::kernels::Scalar;

/// A step takes one entry of the queue in this many, and at least `LEAST_STEP`. Larger steps merge more
/// changes of a vertex, and relax more distances that are not final.
const STEP_SHARE: usize = 8;
const LEAST_STEP: usize = 32;
/// Arcs whose heads' lines are asked for together.
const BURST: usize = 128;
/// How many vertices ahead a row is prefetched.
const LOOKAHEAD: usize = 8;

pub(crate) struct Lanes<'a, K> {
    pub(crate) graph: &'a ValidCsr<'a>,
    pub(crate) arithmetic: Arithmetic<K>,
    /// `None` unless the graph is a small world.
    pub(crate) hub: Option<Hub<'a, K>>,
}

impl<K: Key> BlockSearch<K> for Lanes<'_, K> {
    fn lanes(&self) -> usize {
        Line::lanes::<K>()
    }

    fn wants_neighbours(&self) -> bool {
        self.hub.is_none()
    }

    fn search(
        &self,
        team: &Team,
        block: &mut Block<K>,
        lines: &mut Vec<Line>,
        pacer: &Pacer,
    ) -> Result<Option<(Statistics, K)>> {
        let (vertices, unreachable) = (self.graph.vertices(), self.arithmetic.unreachable());
        let (lines, mut keys) = (line::room(lines, vertices)?, memory::filled(vertices, K::MAX)?);
        let mut shifts = Line::splat(K::ZERO);
        if let Some(hub) = &self.hub {
            let delays = hub.delays(team, &block.sources)?;
            shifts
                .as_mut()
                .iter_mut()
                .zip(delays)
                .for_each(|(shift, delay)| *shift = self.arithmetic.floor(delay));
        }
        let float = self.arithmetic.ty().is_float();
        lines.fill(Line::splat(unreachable));
        let (rows, keys) = (Scalar::new(self.graph, self.arithmetic), as_cells(&mut keys));
        let (arcs, queued, statistics) = Default::default();
        let mut state = State { rows, lines, keys, shifts, arcs, queued, statistics };
        for (lane, &source) in block.sources.iter().enumerate() {
            state.lines[source as usize].as_mut()[lane] = K::ZERO;
            state.queue(source, shifts.as_ref()[lane])?;
        }
        let (mut queue, mut frontier) = (Buckets::new(team, keys)?, Frontier::new(team)?);
        loop {
            queue.update(0, &state.queued)?;
            state.queued.clear();
            let rank = LEAST_STEP.max(queue.len(team)? / STEP_SHARE);
            let Some(threshold) = queue.rank(team, rank)? else { break };
            team.report(0, 0)?;
            let clocks = |vertex: usize| state.lines[vertex].add::<K>(shifts, float);
            if pacer.is_behind(|vertex| {
                clocks(vertex).as_ref().iter().filter(|&&key: &&K| key <= threshold).count()
            }) {
                return Ok(None);
            }
            queue.extract(team, threshold, &mut frontier)?;
            let entries = &mut frontier.parts_mut(1)[0].entries;
            team.form().compiled_for(
                #[inline(always)]
                || match float {
                    true => state.relax(entries, true),
                    false => state.relax(entries, false),
                },
            )?;
            frontier.clear();
        }
        queue.recycle(team)?;
        frontier.recycle(team);
        let farthest = write_rows(
            team,
            (state.lines, |vertex| vertex),
            (&mut block.rows, unreachable),
            |_, key: K| key,
        )?;
        Ok(Some((state.statistics.by_one_thread(Method::Lanes), farthest)))
    }
}

struct State<'a, K: Key> {
    rows: Scalar<'a, K>,
    lines: &'a mut [Line],
    /// The key by which each vertex is queued; the greatest if it is not.
    keys: &'a [K::Cell],
    /// What is added to each source's distances to give keys of the queue.
    shifts: Line,
    /// Tails, heads and weights that wait to be relaxed, and entries that wait for the queue.
    arcs: Vec<(u32, u32, K)>,
    queued: Vec<Entry<K>>,

    statistics: Statistics,
}

impl<K: Key> State<'_, K> {
    #[inline(always)]
    fn queue(&mut self, vertex: u32, key: K) -> Result<()> {
        let (cell, key) = (&self.keys[vertex as usize], key.min(K::truncate(K::MAX.bits() - 1)));
        if key < K::load(cell) {
            K::store(cell, key);
            self.queued.try_push(Entry { vertex, key })?;
        }
        Ok(())
    }

    #[inline(always)]
    fn relax(&mut self, entries: &mut Vec<Entry<K>>, float: bool) -> Result<()> {
        let rows = self.rows;
        entries.retain(|entry| K::load(&self.keys[entry.vertex as usize]) == { entry.key });
        entries.iter().for_each(|entry| rows.prefetch_offset(entry.vertex));
        self.statistics.steps += 1;
        self.statistics.vertices_relaxed += entries.len() as u64;
        for (place, &Entry { vertex: tail, .. }) in entries.iter().enumerate() {
            if let Some(later) = entries.get(place + LOOKAHEAD) {
                rows.prefetch_row(later.vertex);
                prefetch(&self.lines[later.vertex as usize]);
            }
            K::store(&self.keys[tail as usize], K::MAX);
            let mut row = rows.row(tail);
            while row.len() > 0 {
                self.arcs.try_reserve(BURST)?;
                let lines = self.lines.as_ptr();
                self.arcs.extend(row.by_ref().take(BURST).map(|(head, weight)| {
                    prefetch(lines.wrapping_add(head as usize));
                    (tail, head, weight)
                }));
                if self.arcs.len() >= BURST {
                    self.flush(float)?;
                }
            }
        }
        self.flush(float)
    }

    #[inline(always)]
    fn flush(&mut self, float: bool) -> Result<()> {
        self.statistics.arcs_relaxed += self.arcs.len() as u64;
        for place in 0..self.arcs.len() {
            let (tail, head, weight) = self.arcs[place];
            let old = self.lines[head as usize];
            let new =
                self.lines[tail as usize].add::<K>(Line::splat(weight), float).zip(old, K::min);
            if old.0.iter().zip(new.0).fold(0, |any, (old, new)| any | (old ^ new)) == 0 {
                continue;
            }
            self.lines[head as usize] = new;
            let unchanged = old.zip(new, |old: K, new| if old == new { K::MAX } else { K::ZERO });
            let keys = new.add::<K>(self.shifts, float).zip(unchanged, K::max);
            self.queue(head, keys.as_ref().iter().copied().fold(K::MAX, K::min))?;
        }
        self.arcs.clear();
        Ok(())
    }
}
