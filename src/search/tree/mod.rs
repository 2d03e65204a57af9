//! The tree of shortest paths. It is found from the final distances, so that no race can show in it, unless
//! one thread keeps it up as it searches (see `trail`).
//!
//! An arc is *tight* if its tail's distance and its weight add up to its head's distance. A source
//! whose distance is the one that it started with is a *root*. Any other vertex takes the first
//! tight arc that comes from a nearer vertex (see `rising`); such arcs can form no cycle. What is
//! left is entered only by *flat* arcs, between equal distances, and is attached level by level (see `spread`).

mod far;
mod path;
mod rising;
mod spread;
#[cfg(test)]
mod tests;
mod trail;

use std::hint::select_unpredictable;
use std::sync::atomic::AtomicU64;

pub(crate) use path::path;
pub(crate) use trail::Trail;

use crate::context::{STREAM_GRAIN, Team};
use crate::error::{Result, fail};
use crate::graph::{Scope, ValidCsr, sort_vertices};
use crate::key::{Key, as_cells};
use crate::labpq::Entry;
use crate::params::{Columns, NONE};
use crate::prefetch::{prefetch, prefetch_to_write};
use crate::search::relax::SearchState;
use crate::search::relax::kernels::Scalar;

/// Vertices in one task.
const GRAIN: usize = 1 << 9;
/// How many vertices ahead a walk to the root is prefetched.
const LOOKAHEAD: usize = 32;
/// Marks a link that a lesser one of the same level may yet replace. [`NONE`] has it too.
const OPEN: u64 = 1 << 63;
/// The link of a root, until the tree is complete, if links are arcs.
const ROOT: u64 = OPEN - 1;

/// The output's ids, which are [`NONE`] at first. Methods take ids that count from 0.
#[derive(Clone, Copy)]
pub(crate) struct Tree<'a> {
    graph: &'a ValidCsr<'a>,
    index_base: usize,
    /// The parents; or the parent arcs, if nothing else is wanted and no weight is negative.
    links: &'a [AtomicU64],
    links_are_arcs: bool,
    /// The parent arcs, unless they are the links.
    arcs: Option<&'a [AtomicU64]>,
    nearest: Option<&'a [AtomicU64]>,
}

impl<'a> Tree<'a> {
    /// The distances of the columns, and their tree if they have parents or parent arcs.
    pub(crate) fn beside_distances<K>(
        graph: &'a ValidCsr,
        columns: &'a mut Columns<K>,
    ) -> (&'a mut [K], Option<Self>) {
        let Columns { distances, parents, arcs, nearest, .. } = columns;
        let [parents, mut arcs, nearest] =
            [parents, arcs, nearest].map(|ids| ids.as_deref_mut().map(as_cells));
        let tree = parents.or_else(|| arcs.take()).map(|links| Self {
            graph,
            index_base: graph.index_base(),
            links,
            links_are_arcs: parents.is_none(),
            arcs,
            nearest,
        });
        (distances.as_deref_mut().unwrap_or_default(), tree)
    }

    /// Finds the tree of a search with no negative weight, whose distances are at most `bound`.
    pub(crate) fn grow<K: Key>(
        self,
        team: &Team,
        state: &SearchState<K>,
        sources: &[Entry<K>],
        scope: Scope,
        bound: K,
    ) -> Result<()> {
        self.complete(team, state, sources, bound, rising::attach(team, self, state, scope, bound)?)
    }

    /// Adds the roots and the flat arcs to a tree that has the arcs from nearer vertices.
    fn complete<K: Key>(
        self,
        team: &Team,
        state: &SearchState<K>,
        sources: &[Entry<K>],
        bound: K,
        mut flat_tails: Vec<u32>,
    ) -> Result<()> {
        let (graph, arithmetic) = (self.graph, state.arithmetic());
        let distance = |vertex: usize| K::load(&state.distances()[vertex]);
        let is_root =
            |&&Entry { vertex, key }: &&_| key <= bound && key == distance(vertex as usize);
        let roots = sources.iter().filter(is_root).map(|root| root.vertex as usize);
        roots.clone().for_each(|root| self.set(root, None));
        flat_tails.retain(|&tail| self.has(tail as usize));
        // A hub may be named many times, and its row is to be read once.
        sort_vertices(team, graph.vertices(), &mut flat_tails)?;
        let rows = Scalar::new(graph, arithmetic);
        self.spread(team, flat_tails, |tail| {
            let key = distance(tail);
            move |arc, head| (distance(head) == key) & (rows.add(key, rows.arc(arc).1) == key)
        })?;
        roots.filter(|_| self.links_are_arcs).for_each(|root| u64::store(&self.links[root], NONE));
        Ok(())
    }

    /// For a search that keeps links of its own on the way, and then [resolves](Self::resolve) them.
    pub(crate) fn links(self) -> &'a [AtomicU64] {
        self.links
    }

    /// Makes a tree of links that are 0 at a root, and otherwise have a parent in their low half, below a count that
    /// is not 0. A parent arc is the first that `is_tight(tail, arc, head)`.
    pub(crate) fn resolve(
        self,
        team: &Team,
        is_tight: impl Fn(usize, usize, usize) -> bool + Sync,
    ) -> Result<()> {
        team.ranges(self.links.len(), STREAM_GRAIN, |heads| {
            for (head, cell) in heads.clone().zip(&self.links[heads]) {
                let link = u64::load(cell);
                let parent = if link == 0 { head } else { link as u32 as usize };
                u64::store(cell, if link == NONE { NONE } else { self.id(parent) });
            }
            Ok(())
        })?;
        let (graph, Some(arcs)) = (self.graph, self.arcs) else { return Ok(()) };
        team.ranges(graph.arcs(), STREAM_GRAIN, |some| {
            for (tail, row) in graph.rows_within(some) {
                for (arc, head) in row.map(|arc| (arc, graph.target(arc))) {
                    if u64::load(&self.links[head]) == self.id(tail) && is_tight(tail, arc, head) {
                        u64::write_min(&arcs[head], self.id(arc));
                    }
                }
            }
            Ok(())
        })
    }

    pub(crate) fn has(self, vertex: usize) -> bool {
        u64::load(&self.links[vertex]) < OPEN
    }

    /// Attaches `vertex` by an arc and its tail, or as a root.
    pub(crate) fn set(self, vertex: usize, link: Option<(usize, usize)>) {
        let root = if self.links_are_arcs { ROOT } else { self.id(vertex) };
        u64::store(&self.links[vertex], link.map_or(root, |link| self.link(link)));
        if let Some(arcs) = self.arcs {
            u64::store(&arcs[vertex], link.map_or(NONE, |(_, arc)| self.id(arc)));
        }
    }

    /// Gives each vertex its root, if that is wanted. A walk up the tree ends at the first vertex
    /// whose root is known, and tells all that it passed; workers that meet write the same values.
    pub(crate) fn find_nearest(self, team: &Team, scope: Scope) -> Result<()> {
        let Some(nearest) = self.nearest else { return Ok(()) };
        let parent = |vertex: usize| u64::load(&self.links[vertex]) as usize - self.index_base;
        team.ranges(scope.len(), 8 * GRAIN, |places| {
            let mut later = scope.vertices(places.clone()).skip(LOOKAHEAD);
            for start in scope.vertices(places) {
                if let Some(later) = later.next().filter(|&later| self.has(later)) {
                    [nearest, self.links]
                        .iter()
                        .for_each(|ids| prefetch(ids.as_ptr().wrapping_add(parent(later))));
                }
                if !self.has(start) {
                    continue;
                }
                let mut top = start;
                let root = loop {
                    match u64::load(&nearest[top]) {
                        NONE if !self.has(top) => fail!(Format, "a saved shortcut is no path"),
                        NONE if parent(top) == top => break self.id(top),
                        NONE => top = parent(top),
                        root => break root,
                    }
                };
                let mut vertex = start;
                while u64::load(&nearest[vertex]) == NONE {
                    u64::store(&nearest[vertex], root);
                    vertex = parent(vertex);
                }
            }
            Ok(())
        })
    }

    /// Lists the vertices of the tree in `order`, each after its parent.
    pub(crate) fn list(self, team: &Team, scope: Scope, order: &mut [u64]) -> Result<()> {
        let (base, mut len) = (self.index_base, 0);
        for first in (0..scope.len()).step_by(STREAM_GRAIN) {
            team.report(0, 0)?;
            for mut vertex in scope.vertices(first..scope.len().min(first + STREAM_GRAIN)) {
                // The way up to a vertex that is listed, each marked as open meanwhile, turned round.
                let start = len;
                while self.has(vertex) {
                    let parent = u64::load(&self.links[vertex]);
                    u64::store(&self.links[vertex], parent | OPEN);
                    (order[len], vertex, len) = (self.id(vertex), parent as usize - base, len + 1);
                }
                order[start..len].reverse();
            }
        }
        for cell in order[..len].iter().map(|&id| &self.links[id as usize - base]) {
            u64::store(cell, u64::load(cell) & !OPEN);
        }
        Ok(())
    }

    /// Offers each head its link from a nearer vertex. If the stores are `plain`, it returns by how much they
    /// lowered the ids in all.
    #[inline(always)]
    fn offer_all(
        self,
        offers: impl Iterator<Item = (usize, (usize, usize))> + Clone,
        plain: bool,
    ) -> u128 {
        let mut lowered = 0;
        let columns = [(self.links, self.links_are_arcs)].into_iter();
        for (ids, are_arcs) in columns.chain(self.arcs.map(|arcs| (arcs, true))) {
            for (head, _) in offers.clone() {
                prefetch_to_write(ids.as_ptr().wrapping_add(head));
            }
            for (head, (tail, arc)) in offers.clone() {
                let (cell, id) = (&ids[head], self.id(if are_arcs { arc } else { tail }));
                if plain {
                    let old = u64::load(cell);
                    let new = select_unpredictable(id < old, id, old);
                    u64::store(cell, new);
                    lowered += u128::from(old - new);
                } else {
                    u64::write_min(cell, id);
                }
            }
        }
        lowered
    }

    /// By how much the ids are below [`NONE`] in all.
    fn lowered(self, team: &Team) -> Result<u128> {
        let sums = team.fold(self.links.len(), STREAM_GRAIN, u128::default, |sum, vertices| {
            let ids = self.columns().map(|ids| ids[vertices.clone()].iter().map(u64::load));
            *sum += ids.flatten().map(|id| u128::from(NONE - id)).sum::<u128>();
            Ok(())
        })?;
        Ok(sums.iter().sum())
    }

    /// Replaces each parent arc with `renamed(arc)`.
    pub(crate) fn rename_arcs(
        self,
        team: &Team,
        scope: Scope,
        renamed: impl Fn(usize) -> usize + Sync,
    ) -> Result<()> {
        let Some(arcs) = self.parent_arcs() else { return Ok(()) };
        team.ranges(scope.len(), 8 * GRAIN, |places| {
            for cell in scope.vertices(places).map(|vertex| &arcs[vertex]) {
                if u64::load(cell) != NONE {
                    let arc = u64::load(cell) as usize - self.index_base;
                    u64::store(cell, self.id(renamed(arc)));
                }
            }
            Ok(())
        })
    }

    #[inline(always)]
    fn columns(self) -> impl Iterator<Item = &'a [AtomicU64]> {
        [self.links].into_iter().chain(self.arcs)
    }

    fn parent_arcs(self) -> Option<&'a [AtomicU64]> {
        if self.links_are_arcs { Some(self.links) } else { self.arcs }
    }

    #[inline(always)]
    fn link(self, (tail, arc): (usize, usize)) -> u64 {
        self.id(if self.links_are_arcs { arc } else { tail })
    }

    #[inline(always)]
    fn id(self, index: usize) -> u64 {
        (index + self.index_base) as u64
    }
}

/// The first pass alone, for parents that are [`NONE`]. Returns the tails of the flat arcs.
pub(crate) fn rising_parents<K: Key>(
    team: &Team,
    state: &SearchState<K>,
    parents: &[AtomicU64],
    bound: K,
) -> Result<Vec<u32>> {
    let (graph, index_base) = (state.graph(), state.graph().index_base());
    let tree = Tree {
        graph,
        index_base,
        links: parents,
        links_are_arcs: false,
        arcs: None,
        nearest: None,
    };
    rising::attach(team, tree, state, Scope::All(parents.len()), bound)
}
