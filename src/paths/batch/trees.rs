//! The trees of a block of sources at once: each arc is tested for a whole line of distances.
//!
//! They are the trees that `search::tree` finds: each lane keeps the least link that it is offered.

use std::ops::Range;

use super::blocks::Block;
use super::line::{Line, write_rows};
use crate::context::Team;
use crate::error::Result;
use crate::handle::Graph;
use crate::key::{Arithmetic, Key};
use crate::memory::{self, TryGrow};
use crate::params::NONE;
use crate::prefetch::prefetch;
use crate::search::relax::kernels::Scalar;

/// Vertices between two chances to cancel.
const GRAIN: usize = 1 << 14;
/// How many arcs ahead the lines of heads are prefetched.
const LOOKAHEAD: usize = 32;
/// The most levels of flat arcs. Each takes a pass over them all.
const MOST_LEVELS: usize = 32;

/// The weights are integers, and so are the `sums`. The distances of a vertex are the line at its rank.
#[derive(Clone, Copy)]
pub(super) struct BlockTrees<'a, K> {
    pub(super) graph: &'a Graph<'a>,
    pub(super) sums: Arithmetic<K>,
    pub(super) ranks: &'a [u32],
    pub(super) lines: &'a [Line],
}

/// An arc of weight 0, and the link that it would give its head.
#[derive(Clone, Copy)]
struct Weightless<K> {
    tail: u32,
    head: u32,
    link: K,
}

/// A link is a parent, or a parent arc. This bit marks one that a lesser one of the same level may yet
/// replace. The greatest key, which is no link, has it too.
fn open<K: Key>() -> u64 {
    1 << (K::BITS - 1)
}

/// The link of a root, if links are arcs.
fn root<K: Key>() -> u64 {
    open::<K>() - 2
}

impl<K: Key> BlockTrees<'_, K> {
    /// Writes the parents and the parent arcs of the block's rows, unless the graph does not suit that.
    /// `links` has room for a line for each vertex.
    pub(super) fn find<D: Key>(
        self,
        team: &Team,
        block: &mut Block<D>,
        links: &mut [Line],
    ) -> Result<bool> {
        if self.graph.arcs().max(links.len()) as u64 >= root::<K>() {
            return Ok(false);
        }
        let base = self.graph.csr.index_base() as u64;
        for are_arcs in [false, true] {
            let columns = block
                .rows
                .iter_mut()
                .map(|row| if are_arcs { &mut row.arcs } else { &mut row.parents });
            let mut rows: Vec<_> = columns.filter_map(Option::as_deref_mut).collect();
            if rows.is_empty() {
                continue;
            }
            let Some(mut weightless) = self.attach_rising(team, are_arcs, links)? else {
                return Ok(false);
            };
            for (lane, source) in block.sources.iter().enumerate() {
                let link = if are_arcs { root::<K>() } else { source.vertex.into() };
                links[source.vertex as usize].as_mut()[lane] = K::truncate(link);
            }
            if !self.attach_flat(team, &mut weightless, links)? {
                return Ok(false);
            }
            // The caller's ids of the arcs need not rise, so the least arc is found before it is renamed.
            if are_arcs && self.graph.origins.is_some() {
                for link in links.iter_mut().flat_map(Line::as_mut::<K>) {
                    if link.bits() < root::<K>() {
                        *link = K::truncate(self.graph.caller_arc(link.bits() as usize) as u64);
                    }
                }
            }
            let id =
                move |_, link: K| if link.bits() < root::<K>() { link.bits() + base } else { NONE };
            write_rows(team, links, |vertex| vertex, &mut rows, NONE, id)?;
        }
        Ok(true)
    }

    #[inline(always)]
    fn distances(self, vertex: u32) -> Line {
        self.lines[self.ranks[vertex as usize] as usize]
    }

    /// Gives each lane the first tight arc from a nearer vertex, and returns the arcs that weigh nothing.
    /// It gives up if they are more than the vertices.
    fn attach_rising(
        self,
        team: &Team,
        are_arcs: bool,
        links: &mut [Line],
    ) -> Result<Option<Vec<Weightless<K>>>> {
        links.fill(Line::splat(K::MAX));
        let mut weightless = Vec::new();
        for first in (0..links.len()).step_by(GRAIN) {
            team.report(0, 0)?;
            let tails = first as u32..links.len().min(first + GRAIN) as u32;
            team.form().compiled_for(
                #[inline(always)]
                || {
                    Scalar::new(&self.graph.csr, self.sums).specialised(
                        #[inline(always)]
                        |rows| self.offer(rows, tails.clone(), are_arcs, links, &mut weightless),
                    )
                },
            )?;
        }
        Ok((weightless.len() <= links.len()).then_some(weightless))
    }

    #[inline(always)]
    fn offer(
        self,
        rows: Scalar<K>,
        tails: Range<u32>,
        are_arcs: bool,
        links: &mut [Line],
        weightless: &mut Vec<Weightless<K>>,
    ) -> Result<()> {
        let last = self.graph.csr.arcs().saturating_sub(1);
        for tail in tails {
            let from = self.distances(tail);
            for (arc, (head, weight)) in rows.range(tail).zip(rows.row(tail)) {
                let later = rows.head(last.min(arc + LOOKAHEAD)) as usize;
                prefetch(self.lines.as_ptr().wrapping_add(self.ranks[later] as usize));
                prefetch(links.as_ptr().wrapping_add(later));
                let link = K::truncate(if are_arcs { arc as u64 } else { tail.into() });
                if weight != K::ZERO {
                    let (sums, to) =
                        (from.add::<K>(Line::splat(weight), false), self.distances(head));
                    let (sums, to) = (sums.as_ref::<K>(), to.as_ref::<K>());
                    take(&mut links[head as usize], link, |lane| {
                        (sums[lane] == to[lane]) & (to[lane] != K::MAX)
                    });
                } else if weightless.len() <= links.len() {
                    weightless.try_push(Weightless { tail, head, link })?;
                }
            }
        }
        Ok(())
    }

    /// Attaches the rest level by level, unless there are too many levels.
    fn attach_flat(
        self,
        team: &Team,
        weightless: &mut Vec<Weightless<K>>,
        links: &mut [Line],
    ) -> Result<bool> {
        let mut heads = memory::zeroed(weightless.len())?;
        for _ in 0..MOST_LEVELS {
            team.report(0, 0)?;
            let is_done = team.form().compiled_for(
                #[inline(always)]
                || self.attach_level(weightless, &mut heads, links),
            );
            if is_done {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Keeps the arcs that a later level may need, and says whether there can be none.
    #[inline(always)]
    fn attach_level(
        self,
        weightless: &mut Vec<Weightless<K>>,
        heads: &mut [u32],
        links: &mut [Line],
    ) -> bool {
        let is_closed = |link: K| link.bits() < open::<K>();
        let (mut opened, mut kept) = (0, 0);
        for place in 0..weightless.len() {
            let arc @ Weightless { tail, head, link } = weightless[place];
            let lines = [
                self.distances(tail),
                self.distances(head),
                links[tail as usize],
                links[head as usize],
            ];
            let [from, to, above, own] = lines.each_ref().map(Line::as_ref::<K>);
            let is_wanted = |lane: usize| {
                (from[lane] == to[lane]) & (to[lane] != K::MAX) & !is_closed(own[lane])
            };
            let opens = |lane: usize| is_wanted(lane) & is_closed(above[lane]);
            take(&mut links[head as usize], K::truncate(link.bits() | open::<K>()), opens);
            (heads[opened], weightless[kept]) = (head, arc);
            opened += usize::from(any_lane::<K>(opens));
            kept += usize::from(any_lane::<K>(|lane| is_wanted(lane) & !is_closed(above[lane])));
        }
        weightless.truncate(kept);
        for &head in &heads[..opened] {
            // One is added first, so that the greatest key wraps round and comes back as it was.
            let close = |link: K, _| {
                K::truncate((link.bits().wrapping_add(1) & (open::<K>() - 1)).wrapping_sub(1))
            };
            let line = &mut links[head as usize];
            *line = line.zip(*line, close);
        }
        opened == 0 || kept == 0
    }
}

#[inline(always)]
fn any_lane<K: Key>(test: impl Fn(usize) -> bool) -> bool {
    let mut any = false;
    for lane in 0..Line::lanes::<K>() {
        any |= test(lane);
    }
    any
}

/// Offers `link` to each lane that passes `test`.
#[inline(always)]
fn take<K: Key>(line: &mut Line, link: K, test: impl Fn(usize) -> bool) {
    let mut offered = Line::splat(link);
    for (lane, link) in offered.as_mut::<K>().iter_mut().enumerate() {
        *link = K::truncate(link.bits() | u64::from(!test(lane)).wrapping_neg());
    }
    *line = line.zip(offered, K::min);
}
