//! Breadth-first search, for equal weights (Beamer, Asanović and Patterson, *Direction-Optimizing
//! Breadth-First Search*).
//!
//! A bit for each vertex says whether it is reached, so the random reads stay in cache and there is
//! no queue. A level is found top-down from the last one; or, when the last one holds a large share of
//! the arcs that are left, bottom-up: each vertex looks for an arc from a reached one, and stops at
//! the first. A search that turns out deep goes on in the engine, whose steps span many levels.

mod finder;
#[cfg(test)]
mod tests;

use finder::{Finder, Level};

use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::{Key, as_cells};
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};
use crate::params::{Algorithm, Method, Settings, Statistics};
use crate::search::engine::{self, Outcome, Search};
use crate::search::relax::{Tuning, VERTEX_COST};

/// Bottom-up is taken once a level has one in this many of the arcs that are left. More reads many
/// rows to their ends in vain; fewer takes a large level top-down.
const BOTTOM_UP_SHARE: usize = 14;
/// What looking at a vertex bottom-up costs, in arcs read top-down.
const LOOK_ARCS: usize = 3;
/// Vertices whose rows stand for those of their level.
const SAMPLE: usize = 1024;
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
        levels.advance(team, search, key)?;
    }
    Ok(Outcome::plain(search.cutoff, farthest, levels.statistics()))
}

struct Levels {
    /// A bit for each vertex that is reached, and room for the next such bitmap.
    seen: Vec<u64>,
    spare: Vec<u64>,
    frontier: Vec<u32>,
    finders: Vec<Finder>,
    worker_arcs: usize,
    reached: usize,
    /// The arcs of the vertices that are not reached, roughly.
    arcs_left: usize,
    /// The arcs that were read in vain for the last level that was found bottom-up, halved: the next
    /// would read about as many.
    bottom_up_arcs: usize,
    statistics: Statistics,
}

impl Levels {
    fn new<K: Key>(team: &Team, search: &Search<K>, tuning: Tuning) -> Result<Self> {
        let (graph, mut frontier) = (search.state.graph(), Vec::new());
        let mut seen = memory::zeroed::<u64>(graph.vertices().div_ceil(64))?;
        for &Entry { vertex, key } in search.sources {
            K::store(&search.state.distances()[vertex as usize], key);
            seen[vertex as usize / 64] |= 1 << (vertex % 64);
            frontier.try_push(vertex)?;
        }
        let finders = memory::collect((0..tuning.workers(team, graph)).map(|_| Finder::default()))?;
        let (spare, reached, statistics) = Default::default();
        Ok(Self {
            seen,
            spare,
            frontier,
            finders,
            worker_arcs: tuning.worker_arcs,
            reached,
            arcs_left: graph.arcs(),
            bottom_up_arcs: 0,
            statistics,
        })
    }

    /// Replaces the frontier with the next level, at the distance `key`.
    fn advance<K: Key>(&mut self, team: &Team, search: &Search<K>, key: K) -> Result<()> {
        let (state, graph, len) = (search.state, search.state.graph(), self.frontier.len());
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
                Some(entering) => {
                    memory::at_least(&mut self.spare, self.seen.len(), 0)?;
                    let level = Level::new(state, entering, as_cells(&mut self.seen), key, false);
                    let (next, symmetric) =
                        (as_cells(&mut self.spare), std::ptr::eq(entering, graph));
                    team.ranges_with(
                        &mut self.finders,
                        next.len(),
                        WORD_GRAIN,
                        |finder, words| finder.bottom_up(&level, words, next, symmetric),
                    )?;
                    std::mem::swap(&mut self.seen, &mut self.spare);
                    let in_vain =
                        self.finders.iter_mut().map(|finder| std::mem::take(&mut finder.in_vain));
                    self.bottom_up_arcs = in_vain.sum::<usize>() / 2;
                    Ok(())
                }
                None => {
                    let workers =
                        team.worthwhile((work / self.worker_arcs).clamp(1, self.finders.len()));
                    let level =
                        Level::new(state, graph, as_cells(&mut self.seen), key, workers == 1);
                    let grain = (len * 4 * self.worker_arcs / work).clamp(1, len.div_ceil(workers));
                    team.ranges_with(&mut self.finders[..workers], len, grain, |finder, places| {
                        finder.top_down(&level, &self.frontier[places])
                    })
                }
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

    fn statistics(&self) -> Statistics {
        let (vertices, busiest) =
            (self.reached as u64, self.finders.iter().map(|finder| finder.arcs).max());
        Statistics {
            vertices_extracted: vertices,
            vertices_relaxed: vertices,
            busiest_thread_arcs: busiest.unwrap_or(0),
            method: Method::BreadthFirst,
            ..self.statistics
        }
    }

    /// Has the engine search on from the frontier, which is at the distance `key`.
    fn hand_over<K: Key>(
        &self,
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
        let mut statistics = self.statistics();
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
