//! Stepping on one list, for a graph so small that a queue and its steps would be most of the search.
//!
//! The vertices that wait lie in a list with no order, each once, so lowering a distance is all that it
//! takes to move one up. This is the paper's array LaB-PQ in its sparse form. A step reads the whole
//! list, and relaxes the vertices up to a sampled rank. While the list is very short, a step takes only
//! the nearest, as Dijkstra does. No branch depends on a distance. Where that order proves too rough, the
//! search gives up, and leaves the graph to the queue.

mod share;
mod waiting;

use share::Share;
use waiting::{Arrays, Waiting};

use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::Key;
use crate::memory;
use crate::params::{Algorithm, Method, Settings, Statistics};
use crate::search::engine::{Outcome, Search};
use crate::search::relax::kernels::{Candidates, Chunks, ROWS, Scalar, pick};
use crate::search::relax::{SearchState, Tuning};
use crate::search::tree::{Trail, Tree};

/// Passes over the graph after which the search gives up, as a few hubs may make it.
const PASSES: u64 = 3;
/// Steps of one vertex between two looks at the waste.
const SINGLE_STEPS: usize = 256;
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
    waiting.keep_out(&graph.shape().dead_ends);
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
    if let Some(trail) = trail {
        if outcome.is_some() { trail.finish() } else { trail.abandon() }
    }
    if outcome.is_none() {
        state.distances().iter().for_each(|cell| K::store(cell, state.arithmetic().unreachable()));
    }
    team.keep_scratch(scratch);
    Ok(outcome)
}

impl<K: Key> Stepper<'_, K> {
    fn run(&mut self, taken: &mut [u32], keys: &mut [K]) -> Option<Outcome<K>> {
        let (mut share, budget) =
            (Share::new(self.state.graph()), PASSES * self.state.graph().arcs() as u64);
        let (mut samples, mut short) = (share.samples, share.short());
        while self.waiting.len() > 0 {
            let before = self.work.vertices_relaxed;
            if self.waiting.len() <= short {
                self.relax_nearest(short);
            } else {
                self.step(samples, taken, keys);
            }
            let vertices = (self.work.vertices_relaxed - before) as usize;
            if !share.adapt(vertices, self.waiting.take_repeats(), self.waiting.len())
                || self.work.arcs_relaxed > budget
            {
                return None;
            }
            if samples != share.samples {
                (samples, short) = (share.samples, share.short());
            }
        }
        Some(Outcome::plain(self.cutoff, self.farthest, self.work.by_one_thread(Method::List)))
    }

    /// Relaxes the vertices up to a threshold that is chosen from so many `samples`.
    #[inline(always)]
    fn step(&mut self, samples: usize, taken: &mut [u32], keys: &mut [K]) {
        let threshold = self.waiting.threshold(samples);
        let count = self.waiting.take_within(threshold, taken, keys);
        let is_plain = self.waiting.trail().is_some() && self.is_plain(threshold);
        for (tails, keys) in taken[..count].chunks(ROWS).zip(keys.chunks(ROWS)) {
            self.relax(tails, keys, is_plain);
        }
        self.work.steps += 1;
        self.work.vertices_relaxed += count as u64;
        self.farthest = self.farthest.max(threshold);
    }

    /// Whether every arc from a distance up to `threshold` leads farther, and stays within the cutoff.
    fn is_plain(&self, threshold: K) -> bool {
        // A weight that moves a float by more than one place moves any lesser float too.
        self.rows.add(threshold, self.weights.0)
            > threshold.plus(self.state.arithmetic().ty().is_float().into())
            && self.rows.add(threshold, self.weights.1) <= self.cutoff
    }

    /// Takes some steps of one vertex, for as long as the list is `short`.
    #[inline(never)]
    fn relax_nearest(&mut self, short: usize) {
        let (cutoff, mut farthest, mut vertices, mut arcs) = (self.cutoff, self.farthest, 0, 0);
        self.rows.specialised(
            #[inline(always)]
            |rows| {
                self.waiting.in_registers(
                    #[inline(always)]
                    |waiting| {
                        while (1..=short).contains(&waiting.len()) && vertices < SINGLE_STEPS {
                            let (tail, key) = waiting.take_nearest();
                            (farthest, vertices, arcs) =
                                (farthest.max(key), vertices + 1, arcs + rows.range(tail).len());
                            waiting.offer_row(rows, tail, key, cutoff);
                        }
                    },
                )
            },
        );
        self.work.steps += vertices as u64;
        self.work.vertices_relaxed += vertices as u64;
        self.work.arcs_relaxed += arcs as u64;
        self.farthest = farthest;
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
