//! The trees of a block of sources at once: each arc is tested for a whole line of distances.
//!
//! They are the trees that `search::tree` finds. The arcs are taken from the last to the first, so the
//! tight one that is written last is the first.

use super::blocks::Block;
use super::line::{Line, write_rows};
use crate::context::Team;
use crate::error::Result;
use crate::handle::Graph;
use crate::key::{Arithmetic, Key, as_cells};
use crate::memory::{self, TryGrow};
use crate::params::NONE;
use crate::search::relax::kernels::Scalar;
use crate::search::tree::{Flat, Link, Tree};

/// Vertices between two chances to cancel.
const GRAIN: usize = 1 << 14;

/// The weights are integers, and so are the `sums`. The distances of a vertex are the line at its rank.
#[derive(Clone, Copy)]
pub(super) struct BlockTrees<'a, K> {
    pub(super) graph: &'a Graph<'a>,
    pub(super) sums: Arithmetic<K>,
    pub(super) ranks: &'a [u32],
    pub(super) lines: &'a [Line],
}

impl<K: Key> BlockTrees<'_, K> {
    /// Writes the parents and the parent arcs of rows that have their distances, unless the graph does
    /// not suit that. `links` has room for a line for each vertex.
    pub(super) fn find<D: Key>(
        self,
        team: &Team,
        block: &mut Block<D>,
        asked: Arithmetic<D>,
        links: &mut [Line],
    ) -> Result<bool> {
        let (graph, mut weightless) = (self.graph, Vec::new());
        if graph.arcs() as u64 >= K::MAX.bits() {
            return Ok(false);
        }
        let base = graph.csr.index_base() as u64;
        let id = move |_, link: K| if link == K::MAX { NONE } else { link.bits() + base };
        let wanted = block.rows[0].wanted();
        for are_arcs in
            [false, true].into_iter().filter(|&it| if it { wanted.arcs } else { wanted.parents })
        {
            if !self.find_rising(team, are_arcs, links, &mut weightless)? {
                return Ok(false);
            }
            let columns = block
                .rows
                .iter_mut()
                .map(|row| if are_arcs { &mut row.arcs } else { &mut row.parents });
            let mut rows: Vec<_> = columns.filter_map(Option::as_deref_mut).collect();
            write_rows(team, links, |vertex| vertex, &mut rows, NONE, id)?;
        }
        let (mut flat, mut tight) =
            (Flat::default(), memory::filled(weightless.len(), Link::default())?);
        for (row, &source) in block.rows.iter_mut().zip(block.sources) {
            let (distances, Some(tree)) = Tree::beside_distances(&graph.csr, row) else { continue };
            let mut len = 0;
            for &link in &weightless {
                let key = distances[link.tail as usize];
                tight[len] = link;
                len += usize::from(
                    (key == distances[link.head as usize]) & (key != asked.unreachable()),
                );
            }
            flat.add(&tight[..len])?;
            let tree = tree.with_ids(graph.origins.as_ref().map(|origins| &origins.ids));
            tree.complete(team, as_cells(distances), asked, &[source], &mut flat)?;
        }
        Ok(true)
    }

    /// Gives each lane of `links` the first tight arc from a nearer vertex, or its tail, and lists the
    /// arcs that weigh nothing. It gives up if they are more than the vertices.
    fn find_rising(
        self,
        team: &Team,
        are_arcs: bool,
        links: &mut [Line],
        weightless: &mut Vec<Link>,
    ) -> Result<bool> {
        links.fill(Line::splat(K::MAX));
        weightless.clear();
        for end in (1..=links.len()).rev().step_by(GRAIN) {
            team.report(0, 0)?;
            let tails = end.saturating_sub(GRAIN) as u32..end as u32;
            let is_done = team.form().compiled_for(
                #[inline(always)]
                || self.offer(tails, are_arcs, links, weightless),
            )?;
            if !is_done {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn offer(
        self,
        tails: std::ops::Range<u32>,
        are_arcs: bool,
        links: &mut [Line],
        weightless: &mut Vec<Link>,
    ) -> Result<bool> {
        let rows = Scalar::new(&self.graph.csr, self.sums);
        let line = |vertex: u32| self.lines[self.ranks[vertex as usize] as usize];
        for tail in tails.rev() {
            let from = line(tail);
            for (arc, (head, weight)) in rows.range(tail).zip(rows.row(tail)).rev() {
                if weight == K::ZERO {
                    if weightless.len() == links.len() {
                        return Ok(false);
                    }
                    weightless.try_push(Link { tail, head, arc })?;
                    continue;
                }
                let id = K::truncate(if are_arcs {
                    self.graph.caller_arc(arc) as u64
                } else {
                    tail.into()
                });
                let (sums, to, mut link) =
                    (from.add::<K>(Line::splat(weight), false), line(head), links[head as usize]);
                for lane in 0..Line::lanes::<K>() {
                    let (sum, old) = (sums.as_ref::<K>()[lane], link.as_ref::<K>()[lane]);
                    let is_tight = (sum == to.as_ref::<K>()[lane]) & (sum != K::MAX);
                    link.as_mut()[lane] = if is_tight { id } else { old };
                }
                links[head as usize] = link;
            }
        }
        Ok(true)
    }
}
