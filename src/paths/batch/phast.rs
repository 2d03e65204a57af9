//! PHAST for a block of sources at once: each arc is read once for a cache line of
//! distances. Each source still searches upward, and crosses the core, by itself.

use super::blocks::{Block, BlockSearch};
use super::line::{Line, write_rows};
use super::trees::BlockTrees;
use crate::context::Team;
use crate::error::Result;
use crate::handle::Graph;
use crate::index::{FullSearch, Hierarchy, Width, either_width, with_conversion};
use crate::key::{Arithmetic, Key};
use crate::memory::{self, TryGrow};
use crate::number::Type;
use crate::params::{Method, Statistics};
use crate::prefetch::prefetch;

/// How many arcs ahead the lines of tails are prefetched.
const LOOKAHEAD: usize = 32;
/// Vertices between two chances to cancel.
const GRAIN: usize = 1 << 14;

/// The graph has a hierarchy, which can make its `sums` for distances of the type `asked`.
pub(crate) struct BlockPhast<'a, D> {
    pub(crate) graph: &'a Graph<'a>,
    pub(crate) asked: Arithmetic<D>,
    pub(crate) sums: Type,
}

impl<D: Key> BlockPhast<'_, D> {
    fn search_in<K: Key, W: Key>(
        &self,
        team: &Team,
        hierarchy: &Hierarchy<W>,
        block: &mut Block<D>,
        lines: &mut Vec<Line>,
    ) -> Result<Option<(Statistics, D)>> {
        let (arithmetic, asked, first) =
            (Arithmetic::<K>::new(self.sums), self.asked, hierarchy.contracted());
        let (all, has_trees) = (hierarchy.ranks.len(), block.rows[0].wanted().ids() > 0);
        let (lines, links) = memory::room(lines, all << usize::from(has_trees))?.split_at_mut(all);
        let vertices = hierarchy.core.vertices();
        let (mut cores, mut below) = (memory::zeroed(vertices * block.sources.len())?, Vec::new());
        let mut statistics = Statistics::default();
        for (lane, source) in block.sources.iter().enumerate() {
            let search = FullSearch::new(asked, std::slice::from_ref(source));
            let core = &mut cores[lane * vertices..][..vertices];
            let ascent = hierarchy.ascend(team, arithmetic, &search, core)?;
            // By itself such a source would search the copy, where floats round otherwise.
            if !ascent.reaches_far && self.sums.is_float() {
                return Ok(None);
            }
            statistics.add(&ascent.statistics);
            ascent
                .below
                .iter()
                .try_for_each(|entry| below.try_push((entry.vertex, lane, entry.key)))?;
        }
        for (vertex, line) in lines[first..].iter_mut().enumerate() {
            *line = Line::splat(arithmetic.unreachable());
            line.as_mut()
                .iter_mut()
                .zip(cores[vertex..].iter().step_by(vertices))
                .for_each(|(lane, &key)| *lane = key);
        }
        below.sort_unstable();
        for end in (1..=first).rev().step_by(GRAIN) {
            team.report(0, 0)?;
            let ranks = end.saturating_sub(GRAIN)..end;
            team.form().compiled_for(
                #[inline(always)]
                || match self.sums.is_float() {
                    true => hierarchy.sweep_lines(ranks, lines, &mut below, arithmetic, true),
                    false => hierarchy.sweep_lines(ranks, lines, &mut below, arithmetic, false),
                },
            );
        }
        let (place, rows) =
            (|vertex: usize| hierarchy.ranks[vertex] as usize, &mut block.distances());
        let farthest = with_conversion!(arithmetic, asked, convert => {
            write_rows(team, lines, place, rows, asked.unreachable(), |_, key| convert(key))
        })?;
        let statistics = Statistics { method: Method::BlockPhast, ..statistics };
        let trees =
            BlockTrees { graph: self.graph, sums: arithmetic, ranks: &hierarchy.ranks, lines };
        let is_found = hierarchy.trusts(asked, farthest, self.graph.csr.profile().heaviest())
            && (!has_trees || trees.find(team, block, links)?);
        Ok(is_found.then_some((statistics, farthest)))
    }
}

impl<D: Key> BlockSearch<D> for BlockPhast<'_, D> {
    fn lanes(&self) -> usize {
        size_of::<Line>() / self.sums.size()
    }

    fn search(
        &self,
        team: &Team,
        block: &mut Block<D>,
        lines: &mut Vec<Line>,
    ) -> Result<Option<(Statistics, D)>> {
        match (self.graph.hierarchy(), self.sums) {
            (None, _) => Ok(None),
            (Some(Width::Narrow(hierarchy)), Type::U32) => {
                self.search_in::<u32, _>(team, hierarchy, block, lines)
            }
            (Some(width), _) => {
                either_width!(Width, width, it => self.search_in::<u64, _>(team, it, block, lines))
            }
        }
    }
}

impl<W: Key> Hierarchy<W> {
    /// Gives each of `ranks` its line, from the top down. `below` has the rank, the lane and the key
    /// of what is left of the ways up, in rising order.
    #[inline(always)]
    fn sweep_lines<K: Key>(
        &self,
        ranks: std::ops::Range<usize>,
        lines: &mut [Line],
        below: &mut Vec<(u32, usize, K)>,
        arithmetic: Arithmetic<K>,
        float: bool,
    ) {
        let (upward, blank) = (self.entering(), Line::splat(arithmetic.unreachable()));
        let (heads, widen) = (&upward.rows.heads[..], upward.widen::<K>());
        for rank in ranks.rev() {
            let mut best = blank;
            for place in upward.rows.places(rank) {
                prefetch(
                    lines.as_ptr().wrapping_add(heads[place.saturating_sub(LOOKAHEAD)] as usize),
                );
                let weight = Line::splat(widen(upward.weights[place]));
                best = lines[heads[place] as usize].add::<K>(weight, float).zip(best, K::min);
            }
            lines[rank] = best;
            while let Some((_, lane, key)) = below.pop_if(|way| way.0 as usize == rank) {
                let own = &mut lines[rank].as_mut::<K>()[lane];
                *own = key.min(*own);
            }
        }
    }
}
