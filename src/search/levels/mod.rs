//! Breadth-first search, for equal weights (Beamer, Asanović and Patterson, *Direction-Optimizing
//! Breadth-First Search*).
//!
//! There is no queue, and where the distances do not fit the cache, most random reads go to a bitmap that
//! does. A level is found top-down from the last one; or, when the last one holds a large share of
//! the arcs that are left, bottom-up: each vertex looks for an arc from a reached one, and stops at
//! the first. A search that turns out deep goes on in the engine, whose steps span many levels.

mod bottom_up;
#[cfg(test)]
mod tests;
mod top_down;

use std::sync::atomic::AtomicU32;

use bottom_up::Entering;

use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::{Key, as_cells};
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};
use crate::params::{Algorithm, Method, Settings, Statistics};
use crate::search::engine::{self, Outcome, Search};
use crate::search::relax::kernels::{Room, Scalar};
use crate::search::relax::{SearchState, Tuning, VERTEX_COST, far_vertices};

/// Bottom-up is taken once a level has one in this many of the arcs that are left. More reads many
/// rows to their ends in vain; fewer takes a large level top-down.
const BOTTOM_UP_SHARE: usize = 14;
/// What looking at a vertex bottom-up costs, in arcs read top-down.
const LOOK_ARCS: usize = 3;
/// Vertices whose rows stand for those of their level.
const SAMPLE: usize = 256;
/// Levels after which the engine takes over, if most vertices are still to be reached.
const DEEP: u64 = 24;
/// Words of the bitmap in one task.
const WORD_GRAIN: usize = 1 << 6;

/// Runs a search whose sources start at 0, with no cutoff, target or record of visits.
pub(crate) fn search<K: Key>(
    team: &Team,
    search: &Search<K>,
    settings: Settings,
) -> Result<Outcome<K>> {
    let (state, tuning) = (search.state, Tuning::new(team));
    let (graph, arithmetic) = (state.graph(), state.arithmetic());
    graph.prove_if_missed(team)?;
    let weight = arithmetic.weight(graph.weight(0));
    let mut levels = Levels::new(team, search, tuning)?;
    let (mut key, mut farthest) = (K::ZERO, K::ZERO);
    while !levels.frontier.is_empty() {
        if levels.statistics.steps >= DEEP.min(tuning.worker_arcs as u64)
            && 2 * levels.reached < graph.vertices()
        {
            return levels.hand_over(team, search, key, settings);
        }
        (farthest, key) = (key, arithmetic.add(key, weight));
        if key > search.cutoff {
            break;
        }
        levels.advance(team, state, farthest, key)?;
    }
    Ok(Outcome::plain(search.cutoff, farthest, levels.finish(team)))
}

/// What all workers share while they find one level.
struct Level<'a, K: Key> {
    state: &'a SearchState<'a, K>,
    unreached: &'a [AtomicU32],
}

/// One worker's share of finding a level.
#[repr(align(128))]
struct Finder<K> {
    found: Vec<u32>,
    /// The arcs that it has read in the whole search.
    arcs: u64,
    /// Those of them, since this was last taken, that belong to vertices that bottom-up did not find.
    in_vain: usize,
    /// Room for top-down, and for bottom-up.
    room: Box<Room<K>>,
    lists: Vec<u32>,
}

struct Levels<K> {
    /// A bit for each vertex that is not reached, and room for the next such bitmap. Unless it is exact,
    /// others may have a bit too, and where the distances are cached there may be no bitmap.
    unreached: Vec<u32>,
    spare: Vec<u32>,
    is_exact: bool,
    frontier: Vec<u32>,
    /// The first `workers` take part.
    finders: Vec<Finder<K>>,
    workers: usize,
    worker_arcs: usize,
    reached: usize,
    /// The arcs of the vertices that are not reached, roughly.
    arcs_left: usize,
    /// The arcs that were read in vain for the last level that was found bottom-up, halved: the next
    /// would read about as many.
    bottom_up_arcs: usize,
    statistics: Statistics,
}

impl<K: Key> Levels<K> {
    fn new(team: &Team, search: &Search<K>, tuning: Tuning) -> Result<Self> {
        let (state, graph) = (search.state, search.state.graph());
        for &Entry { vertex, key } in search.sources {
            K::store(&state.distances()[vertex as usize], key);
        }
        let (mut finders, workers) =
            (*team.scratch::<Vec<Finder<K>>>()?, tuning.workers(team, graph));
        while finders.len() < workers {
            let (found, arcs, in_vain, lists) = Default::default();
            finders.try_push(Finder {
                found,
                arcs,
                in_vain,
                room: memory::zeroed_box()?,
                lists,
            })?;
        }
        finders[..workers].iter_mut().for_each(|finder| finder.room.chunks.start(graph));
        let words = if state.is_cached { 0 } else { graph.vertices().div_ceil(32) };
        Ok(Self {
            unreached: memory::filled(words, u32::MAX)?,
            spare: Vec::new(),
            is_exact: false,
            frontier: memory::collect(search.sources.iter().map(|source| source.vertex))?,
            finders,
            workers,
            worker_arcs: tuning.worker_arcs,
            reached: 0,
            arcs_left: graph.arcs(),
            bottom_up_arcs: 0,
            statistics: Statistics::default(),
        })
    }

    /// Replaces the frontier, which is at the distance `from`, with the next level, at `key`.
    fn advance(&mut self, team: &Team, state: &SearchState<K>, from: K, key: K) -> Result<()> {
        let (graph, len) = (state.graph(), self.frontier.len());
        let arcs = arcs_of(graph, &self.frontier);
        (self.reached, self.arcs_left) = (self.reached + len, self.arcs_left.saturating_sub(arcs));
        let vertices_left = graph.vertices().saturating_sub(self.reached);
        let work = arcs + VERTEX_COST * len;
        let reads = (self.arcs_left / BOTTOM_UP_SHARE).max(self.bottom_up_arcs.min(self.arcs_left));
        let pays = work > reads + LOOK_ARCS * vertices_left;
        let done = self.statistics.arcs_relaxed;
        team.report(done, graph.arcs() as u64)?;
        team.with_fixed_progress(done, graph.arcs() as u64, || {
            match pays.then(|| graph.want_entering()).flatten() {
                Some(entering) => self.bottom_up(team, state, entering, key),
                None => self.top_down(team, state, work, from),
            }
        })?;
        self.frontier.clear();
        for finder in &mut self.finders {
            self.frontier.try_extend(&finder.found)?;
            finder.found.clear();
        }
        self.statistics.steps += 1;
        self.statistics.arcs_relaxed = self.finders.iter().map(|finder| finder.arcs).sum();
        Ok(())
    }

    /// The frontier is worth `work` arcs.
    fn top_down(
        &mut self,
        team: &Team,
        state: &SearchState<K>,
        work: usize,
        from: K,
    ) -> Result<()> {
        let (workers, len) = (
            team.worthwhile((work / self.worker_arcs).clamp(1, self.workers)),
            self.frontier.len(),
        );
        let level = Level { state, unreached: as_cells(&mut self.unreached) };
        let grain = (len * 4 * self.worker_arcs / work).clamp(1, len.div_ceil(workers));
        self.is_exact = false;
        team.ranges_with(&mut self.finders[..workers], len, grain, |finder, places| {
            finder.top_down(&level, &self.frontier[places], from)
        })
    }

    fn bottom_up(
        &mut self,
        team: &Team,
        state: &SearchState<K>,
        entering: &ValidCsr,
        key: K,
    ) -> Result<()> {
        if !std::mem::replace(&mut self.is_exact, true) {
            self.unreached = far_vertices(team, state.distances(), state.arithmetic().last())?;
        }
        let next = as_cells(memory::at_least(&mut self.spare, self.unreached.len(), 0)?);
        let level = Level { state, unreached: as_cells(&mut self.unreached) };
        let entering = Entering {
            rows: Scalar::new(entering, state.arithmetic()),
            empty: entering.empty_rows(team)?,
            is_prefetched: !entering.fits_cache(),
        };
        let finders = &mut self.finders[..team.worthwhile(self.workers)];
        team.ranges_with(finders, next.len(), WORD_GRAIN, |finder, words| {
            state.form().compiled_for(
                #[inline(always)]
                || finder.bottom_up(&level, entering, words, key, next),
            )
        })?;
        self.bottom_up_arcs =
            finders.iter_mut().map(|it| std::mem::take(&mut it.in_vain)).sum::<usize>() / 2;
        std::mem::swap(&mut self.unreached, &mut self.spare);
        Ok(())
    }

    /// Leaves the workers' memory to the next search.
    fn finish(&mut self, team: &Team) -> Statistics {
        let busiest = self.finders.iter_mut().map(|finder| std::mem::take(&mut finder.arcs)).max();
        team.keep_scratch(Box::new(std::mem::take(&mut self.finders)));
        Statistics {
            vertices_extracted: self.reached as u64,
            vertices_relaxed: self.reached as u64,
            busiest_thread_arcs: busiest.unwrap_or(0),
            method: Method::BreadthFirst,
            ..self.statistics
        }
    }

    /// Has the engine search on from the frontier, which is at the distance `key`.
    fn hand_over(
        &mut self,
        team: &Team,
        search: &Search<K>,
        key: K,
        settings: Settings,
    ) -> Result<Outcome<K>> {
        let (distances, unreachable) =
            (search.state.distances(), search.state.arithmetic().unreachable());
        self.frontier.iter().for_each(|&vertex| K::store(&distances[vertex as usize], unreachable));
        let sources = &memory::collect(self.frontier.iter().map(|&vertex| Entry { vertex, key }))?;
        let outcome =
            engine::search(team, &Search { sources, ..*search }, Algorithm::Auto, settings)?;
        let mut statistics = self.finish(team);
        statistics.add(&outcome.statistics);
        Ok(Outcome { statistics, ..outcome })
    }
}

/// About how many arcs leave these vertices.
fn arcs_of(graph: &ValidCsr, vertices: &[u32]) -> usize {
    let step = vertices.len().div_ceil(SAMPLE);
    step * vertices
        .iter()
        .step_by(step)
        .map(|&vertex| graph.row(vertex as usize).len())
        .sum::<usize>()
}
