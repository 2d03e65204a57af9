//! Stepping on one list, for a graph so small that a queue and its steps would be most of the search.
//!
//! The vertices that wait lie in a list with no order, each once, so lowering a distance is all that it
//! takes to move one up. This is the paper's array LaB-PQ in its sparse form. A step reads the whole
//! list, and relaxes the vertices up to a sampled rank. While the list is very short, a step takes only
//! the nearest, as Dijkstra does. No branch depends on a distance.

mod waiting;

use std::hint::select_unpredictable;

use waiting::{Arrays, Waiting};

use super::{Outcome, Search};
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::Key;
use crate::memory;
use crate::params::{Algorithm, Method, Settings, Statistics};
use crate::search::relax::kernels::{Candidates, Chunks, ROWS, Scalar, pick};
use crate::search::relax::{SearchState, Tuning};
use crate::search::tree::{Trail, Tree};

/// Passes over the graph after which the search gives up. A queue keeps better order.
const PASSES: u64 = 3;
/// The longest list of which only the nearest is taken, where rows are short.
const SHORT: usize = 4;
/// The fewest keys that a threshold is chosen from. A step then takes about half of the list.
const LEAST_SAMPLES: usize = 3;

const ROOM: usize = Candidates::<u32>::ROOM;

struct Buffers<K> {
    chunks: Chunks<K>,
    candidates: Candidates<K>,
    /// For a tree, the link of each candidate.
    links: [u64; ROOM],
    picked: [u16; ROOM],
}

// SAFETY: the buffers hold only numbers and flags, and a list of zeros is empty.
unsafe impl<K: Key> bytemuck::Zeroable for Buffers<K> {}

/// The memory of one search, which serves the next.
#[derive(Default)]
struct Scratch<K> {
    buffers: Option<Box<Buffers<K>>>,
    arrays: Arrays,
    /// The vertices of a step, and their distances.
    taken: Vec<u32>,
    keys: Vec<K>,
}

struct Stepper<'a, K: Key> {
    state: &'a SearchState<'a, K>,
    rows: Scalar<'a, K>,
    /// The least and the greatest, closed arcs included.
    weights: (K, K),
    cutoff: K,
    waiting: Waiting<'a, K>,
    buffers: &'a mut Buffers<K>,
    work: Statistics,
    farthest: K,
}

/// Whether the graph is small enough, and the caller leaves the steps to the library.
pub(crate) fn suits(
    team: &Team,
    graph: &ValidCsr,
    algorithm: Algorithm,
    settings: Settings,
) -> bool {
    Tuning::new(team).is_small(graph)
        && graph.arcs() < u32::MAX as usize
        && [Algorithm::Auto, Algorithm::Rho(0), Algorithm::DeltaStar(0.0)].contains(&algorithm)
        && (settings.queue_for(algorithm), settings.local_search) == (None, None)
        && settings.bidirectional != Some(true)
        && team.trace().is_none()
}

/// Runs a search that has no targets and records no visits, on a graph that [`suits`], and finds its
/// `tree` on the way. If it gives up, the distances and the tree are blank again.
pub(crate) fn search<K: Key>(
    team: &Team,
    &Search { state, sources, cutoff, .. }: &Search<K>,
    tree: Option<Tree>,
) -> Result<Option<Outcome<K>>> {
    let (graph, trail) = (state.graph(), tree.map(Trail::new).transpose()?);
    team.report(0, graph.arcs() as u64)?;
    let mut scratch = team.scratch::<Scratch<K>>()?;
    let Scratch { buffers, arrays, taken, keys } = &mut *scratch;
    let buffers = match buffers {
        Some(buffers) => buffers,
        None => buffers.insert(memory::zeroed_box()?),
    };
    buffers.chunks.start(graph);
    let mut waiting = Waiting::new(state, arrays, trail)?;
    for source in sources.iter().filter(|source| { source.key } <= cutoff) {
        assert!((source.vertex as usize) < graph.vertices());
        // SAFETY: just checked.
        unsafe { waiting.offer(source.vertex, source.key, Trail::ROOT) };
    }
    let (rows, work, farthest) =
        (Scalar::new(graph, state.arithmetic()), Statistics::default(), K::ZERO);
    let (profile, arithmetic) = (graph.profile(), state.arithmetic());
    let heaviest = if profile.has_closed_arc {
        arithmetic.unreachable()
    } else {
        profile.heaviest_key(arithmetic)
    };
    let weights = (profile.lightest_key(arithmetic), heaviest);
    let mut stepper = Stepper { state, rows, weights, cutoff, waiting, buffers, work, farthest };
    let outcome = stepper.run(
        memory::at_least(taken, graph.vertices(), 0)?,
        memory::at_least(keys, graph.vertices(), K::ZERO)?,
    );
    if outcome.is_some() {
        trail.map(Trail::finish);
        team.keep_scratch(scratch);
    } else {
        trail.map(Trail::abandon);
        state.distances().iter().for_each(|cell| K::store(cell, state.arithmetic().unreachable()));
    }
    Ok(outcome)
}

impl<K: Key> Stepper<'_, K> {
    fn run(&mut self, taken: &mut [u32], keys: &mut [K]) -> Option<Outcome<K>> {
        let (shape, budget) =
            (self.state.graph().shape(), PASSES * self.state.graph().arcs() as u64);
        // A vertex that is relaxed too early costs its arcs again, so with longer rows a step takes fewer.
        let samples = ((2.0 * shape.median_degree().sqrt()) as usize).max(LEAST_SAMPLES);
        while self.waiting.len() > 0 {
            if self.work.arcs_relaxed > budget {
                return None;
            }
            if self.waiting.len() <= SHORT && shape.has_short_rows {
                self.relax_nearest(budget);
                continue;
            }
            let threshold = self.waiting.threshold(samples);
            let count = self.waiting.take_within(threshold, taken, keys);
            let is_plain = self.waiting.trail().is_some() && self.is_plain(threshold);
            for (tails, keys) in taken[..count].chunks(ROWS).zip(keys.chunks(ROWS)) {
                self.relax(tails, keys, is_plain);
            }
            self.count(count, threshold);
        }
        Some(Outcome::plain(self.cutoff, self.farthest, self.work.by_one_thread(Method::List)))
    }

    #[inline(always)]
    fn count(&mut self, vertices: usize, threshold: K) {
        self.work.steps += 1;
        self.work.vertices_relaxed += vertices as u64;
        self.farthest = self.farthest.max(threshold);
    }

    /// Whether every arc from a distance up to `threshold` leads farther, and stays within the cutoff.
    fn is_plain(&self, threshold: K) -> bool {
        // A weight that moves a float by more than one place moves any lesser float too.
        self.rows.add(threshold, self.weights.0)
            > threshold.plus(self.state.arithmetic().ty().is_float().into())
            && self.rows.add(threshold, self.weights.1) <= self.cutoff
    }

    /// Takes steps of one vertex for as long as the list is short.
    #[inline(never)]
    fn relax_nearest(&mut self, budget: u64) {
        self.rows.specialised(
            #[inline(always)]
            |rows| {
                while (1..=SHORT).contains(&self.waiting.len()) && self.work.arcs_relaxed <= budget
                {
                    let (tail, key) = self.waiting.take_nearest();
                    self.work.arcs_relaxed += rows.range(tail).len() as u64;
                    self.count(1, key);
                    for (arc, (head, weight)) in rows.range(tail).zip(rows.row(tail)) {
                        let sum = rows.add(key, weight);
                        let link = self
                            .waiting
                            .trail()
                            .map_or(0, |trail| trail.links(arc, key, [sum], Some(self.cutoff))[0]);
                        // SAFETY: an arc's head is a vertex.
                        unsafe {
                            self.waiting.offer(
                                head,
                                select_unpredictable(sum <= self.cutoff, sum, K::MAX),
                                link,
                            )
                        };
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn relax(&mut self, tails: &[u32], keys: &[K], is_plain: bool) {
        // SAFETY: the list holds only vertices.
        let arcs = unsafe { self.buffers.chunks.cut(self.state.graph(), tails, keys, K::MAX) };
        self.work.arcs_relaxed += arcs as u64;
        while let Some(mut span) = self.buffers.chunks.take_long() {
            while !self.buffers.chunks.add(&mut span) {
                self.flush(is_plain);
            }
        }
        self.flush(is_plain);
    }

    /// Relaxes the chunks, and empties their list.
    fn flush(&mut self, is_plain: bool) {
        let (Buffers { chunks, candidates, links, picked }, state, cutoff) =
            (&mut *self.buffers, self.state, self.cutoff);
        for some in chunks.bufferfuls() {
            candidates.clear();
            // SAFETY: the chunks are of the graph that the expander reads.
            unsafe { state.expander().expand(chunks, some.clone(), candidates) };
            if let Some(trail) = self.waiting.trail() {
                let cutoff = (!is_plain).then_some(cutoff);
                state.form().compiled_for(
                    #[inline(always)]
                    || trail.write_links(chunks, some, candidates.front::<ROOM>().1, cutoff, links),
                );
            }
            if cutoff < state.arithmetic().last() {
                candidates
                    .keys_mut()
                    .iter_mut()
                    .for_each(|sum| *sum = if *sum <= cutoff { *sum } else { K::MAX });
            }
            // Of a short row's arcs many improve their head, and of a long one's few.
            if state.graph().shape().has_short_rows {
                // SAFETY: the candidates are of the state's graph, and these are their places.
                unsafe {
                    self.waiting.offer_all(
                        candidates,
                        links,
                        (0..candidates.len()).map(|place| place % ROOM),
                    )
                };
                continue;
            }
            let places = state.form().compiled_for(
                #[inline(always)]
                || {
                    // SAFETY: the candidates are of the state's graph.
                    unsafe { candidates.load(state) };
                    let (_, sums, current) = candidates.front::<ROOM>();
                    pick(candidates.len(), picked, |place| sums[place] <= current[place])
                },
            );
            let places = places.iter().map(|&place| usize::from(place) % ROOM);
            // SAFETY: as above.
            unsafe { self.waiting.offer_all(candidates, links, places) };
        }
        chunks.clear();
    }
}
