//! The tree of shortest paths, found from the final distances, so that no race can show in it.
//!
//! An arc is *tight* if its tail's distance and its weight add up to its head's distance. A source
//! whose distance is the one that it started with is a *root*. Any other vertex takes the first
//! tight arc that comes from a nearer vertex (see `rising`); such arcs can form no cycle. What is
//! left is entered only by *flat* arcs, between equal distances, and is attached level by level.

mod far;
mod path;
mod pulling;
mod rising;

use std::sync::atomic::AtomicU64;

pub(crate) use path::path;

use crate::context::{STREAM_GRAIN, Team};
use crate::error::{Result, fail};
use crate::graph::{Scope, ValidCsr};
use crate::key::{Key, as_cells};
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};
use crate::params::{Columns, NONE};
use crate::prefetch::prefetch;
use crate::search::relax::SearchState;

/// Vertices in one task.
const GRAIN: usize = 1 << 9;
/// How many vertices ahead a walk to the root is prefetched.
const LOOKAHEAD: usize = 32;
/// Marks a parent that a lesser one of the same level may yet replace. [`NONE`] has it too.
const OPEN: u64 = 1 << 63;

/// The output's ids, which are [`NONE`] at first. Methods take ids that count from 0.
#[derive(Clone, Copy)]
pub(crate) struct Tree<'a> {
    graph: &'a ValidCsr<'a>,
    parents: &'a [AtomicU64],
    arcs: Option<&'a [AtomicU64]>,
    nearest: Option<&'a [AtomicU64]>,
}

impl<'a> Tree<'a> {
    /// The distances of the columns, and their tree if they have parents.
    pub(crate) fn beside_distances<K>(
        graph: &'a ValidCsr,
        columns: &'a mut Columns<K>,
    ) -> (&'a mut [K], Option<Self>) {
        let Columns { distances, parents, arcs, nearest, .. } = columns;
        let [parents, arcs, nearest] =
            [parents, arcs, nearest].map(|ids| ids.as_deref_mut().map(as_cells));
        let tree = parents.map(|parents| Self { graph, parents, arcs, nearest });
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
        let (graph, arithmetic) = (self.graph, state.arithmetic());
        let distance = |vertex: usize| K::load(&state.distances()[vertex]);
        let mut flat_tails = rising::attach(team, self, state, scope, bound)?;
        for &Entry { vertex, key } in sources {
            if key <= bound && key == distance(vertex as usize) {
                self.set(vertex as usize, None);
            }
        }
        flat_tails.retain(|&tail| self.has(tail as usize));
        // A hub may be named many times, and its row is to be read once.
        flat_tails.sort_unstable();
        flat_tails.dedup();
        self.spread(team, flat_tails, |tail, arc, head| {
            let key = distance(tail);
            distance(head) == key
                && arithmetic.add(key, arithmetic.weight(graph.weight(arc))) == key
        })?;
        self.find_nearest(team, scope)
    }

    pub(crate) fn has(self, vertex: usize) -> bool {
        u64::load(&self.parents[vertex]) < OPEN
    }

    /// Attaches `vertex` by an arc and its tail, or as a root.
    pub(crate) fn set(self, vertex: usize, link: Option<(usize, usize)>) {
        let (tail, arc) = link.map_or((vertex, NONE), |(tail, arc)| (tail, self.id(arc)));
        u64::store(&self.parents[vertex], self.id(tail));
        if let Some(arcs) = self.arcs {
            u64::store(&arcs[vertex], arc);
        }
    }

    /// Attaches all that `is_tight(tail, arc, head)` leads to from `level`, which is attached. Each
    /// vertex takes the first such arc from the earliest level.
    pub(crate) fn spread(
        self,
        team: &Team,
        mut level: Vec<u32>,
        is_tight: impl Fn(usize, usize, usize) -> bool + Sync,
    ) -> Result<()> {
        let graph = self.graph;
        while !level.is_empty() {
            let found = team.fold(level.len(), GRAIN, Vec::new, |found, places| {
                for tail in Scope::Listed(&level).vertices(places) {
                    for arc in graph.row(tail) {
                        let head = graph.target(arc);
                        if self.has(head) || !is_tight(tail, arc, head) {
                            continue;
                        }
                        if u64::write_min(&self.parents[head], self.id(tail) | OPEN) == NONE {
                            found.try_push(head as u32)?;
                        }
                        self.offer_arc(head, arc);
                    }
                }
                Ok(())
            })?;
            level = memory::collect(found.into_iter().flatten())?;
            team.ranges(level.len(), 8 * GRAIN, |places| {
                for cell in level[places].iter().map(|&vertex| &self.parents[vertex as usize]) {
                    u64::store(cell, u64::load(cell) & !OPEN);
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    /// Gives each vertex its root, if that is wanted. A walk up the tree ends at the first vertex
    /// whose root is known, and tells all that it passed; workers that meet write the same values.
    pub(crate) fn find_nearest(self, team: &Team, scope: Scope) -> Result<()> {
        let Some(nearest) = self.nearest else { return Ok(()) };
        let parent =
            |vertex: usize| u64::load(&self.parents[vertex]) as usize - self.graph.index_base();
        team.ranges(scope.len(), 8 * GRAIN, |places| {
            let mut later = scope.vertices(places.clone()).skip(LOOKAHEAD);
            for start in scope.vertices(places) {
                if let Some(later) = later.next().filter(|&later| self.has(later)) {
                    [nearest, self.parents]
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
        let (base, mut len) = (self.graph.index_base(), 0);
        for first in (0..scope.len()).step_by(STREAM_GRAIN) {
            team.report(0, 0)?;
            for mut vertex in scope.vertices(first..scope.len().min(first + STREAM_GRAIN)) {
                // The way up to a vertex that is listed, each marked as open meanwhile, turned round.
                let start = len;
                while self.has(vertex) {
                    let parent = u64::load(&self.parents[vertex]);
                    u64::store(&self.parents[vertex], parent | OPEN);
                    (order[len], vertex, len) = (self.id(vertex), parent as usize - base, len + 1);
                }
                order[start..len].reverse();
            }
        }
        for cell in order[..len].iter().map(|&id| &self.parents[id as usize - base]) {
            u64::store(cell, u64::load(cell) & !OPEN);
        }
        Ok(())
    }

    fn offer_parent(self, head: usize, tail: usize) {
        u64::write_min(&self.parents[head], self.id(tail));
    }

    /// Replaces each parent arc with `renamed(arc)`.
    pub(crate) fn rename_arcs(
        self,
        team: &Team,
        scope: Scope,
        renamed: impl Fn(usize) -> usize + Sync,
    ) -> Result<()> {
        let Some(arcs) = self.arcs else {
            return Ok(());
        };
        team.ranges(scope.len(), 8 * GRAIN, |places| {
            for cell in scope.vertices(places).map(|vertex| &arcs[vertex]) {
                if u64::load(cell) != NONE {
                    let arc = u64::load(cell) as usize - self.graph.index_base();
                    u64::store(cell, self.id(renamed(arc)));
                }
            }
            Ok(())
        })
    }

    /// The least arc has the least tail, so the two minima need not be taken together.
    fn offer_arc(self, head: usize, arc: usize) {
        if let Some(arcs) = self.arcs {
            u64::write_min(&arcs[head], self.id(arc));
        }
    }

    fn id(self, index: usize) -> u64 {
        (index + self.graph.index_base()) as u64
    }
}

/// The first pass alone, for parents that are [`NONE`]. Returns the tails of the flat arcs.
pub(crate) fn rising_parents<K: Key>(
    team: &Team,
    state: &SearchState<K>,
    parents: &[AtomicU64],
    bound: K,
) -> Result<Vec<u32>> {
    let tree = Tree { graph: state.graph(), parents, arcs: None, nearest: None };
    rising::attach(team, tree, state, Scope::All(parents.len()), bound)
}
