//! Stepping on one list, for a graph so small that a queue and its steps would be most of the search.
//!
//! The vertices that wait lie in a list with no order, each once, so lowering a distance is all that it
//! takes to move one up. This is the paper's array LaB-PQ in its sparse form. A step reads the whole
//! list, and relaxes the vertices up to a sampled rank. While the list is very short, a step takes only
//! the nearest, as Dijkstra does. No branch depends on a distance.

use std::hint::select_unpredictable;

use super::{Outcome, Search};
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::Key;
use crate::memory;
use crate::params::{Algorithm, Method, Settings, Statistics};
use crate::search::relax::kernels::{Room, Scalar};
use crate::search::relax::{SearchState, Tuning};

/// Passes over the graph after which the search gives up. A queue keeps better order.
const PASSES: u64 = 3;
/// The longest list of which only the nearest is taken, where rows are short.
const SHORT: usize = 4;
/// The fewest keys that a threshold is chosen from. A step then takes about half of the list.
const LEAST_SAMPLES: usize = 3;

/// The memory of one search, which serves the next.
#[derive(Default)]
struct Scratch<K> {
    room: Option<Box<Room<K>>>,
    vertices: Vec<u32>,
    taken: Vec<u32>,
    /// All false between searches.
    is_waiting: Vec<bool>,
}

/// The vertices that wait. Each array has a place for every vertex of the graph, and one more.
struct List<'a, K: Key> {
    distances: &'a [K::Cell],
    vertices: &'a mut [u32],
    len: usize,
    is_waiting: &'a mut [bool],
}

/// Whether the graph is small enough, and the caller leaves the steps to the library.
pub(crate) fn suits(
    team: &Team,
    graph: &ValidCsr,
    algorithm: Algorithm,
    settings: Settings,
) -> bool {
    Tuning::new(team).is_small(graph)
        && [Algorithm::Auto, Algorithm::Rho(0), Algorithm::DeltaStar(0.0)].contains(&algorithm)
        && (settings.queue_for(algorithm), settings.local_search) == (None, None)
        && settings.bidirectional != Some(true)
        && team.trace().is_none()
}

/// Runs a search that has no targets and records no visits. If it gives up, the distances are blank again.
pub(crate) fn search<K: Key>(team: &Team, search: &Search<K>) -> Result<Option<Outcome<K>>> {
    let (state, graph) = (search.state, search.state.graph());
    team.report(0, graph.arcs() as u64)?;
    let (mut scratch, places) = (team.scratch::<Scratch<K>>()?, graph.vertices() + 1);
    let Scratch { room, vertices, taken, is_waiting } = &mut *scratch;
    let room = match room {
        Some(room) => room,
        None => room.insert(memory::zeroed_box()?),
    };
    room.chunks.start(graph);
    let mut list = List {
        distances: state.distances(),
        vertices: memory::at_least(vertices, places, 0)?,
        len: 0,
        is_waiting: memory::at_least(is_waiting, places, false)?,
    };
    for source in search.sources.iter().filter(|source| { source.key } <= search.cutoff) {
        assert!((source.vertex as usize) < graph.vertices());
        // SAFETY: just checked.
        unsafe { list.offer(source.vertex, source.key) };
    }
    let taken = memory::at_least(taken, places, 0)?;
    let outcome = state.form().compiled_for(
        #[inline(always)]
        || run(state, list, taken, room, search.cutoff),
    );
    match outcome {
        Some(_) => team.keep_scratch(scratch),
        None => state
            .distances()
            .iter()
            .for_each(|cell| K::store(cell, state.arithmetic().unreachable())),
    }
    Ok(outcome)
}

#[inline(always)]
fn run<K: Key>(
    state: &SearchState<K>,
    mut list: List<K>,
    taken: &mut [u32],
    room: &mut Room<K>,
    cutoff: K,
) -> Option<Outcome<K>> {
    let graph = state.graph();
    let rows = Scalar::new(graph, state.arithmetic());
    // A vertex that is relaxed too early costs its arcs again, so with longer rows a step takes fewer.
    let samples = ((2.0 * graph.shape().median_degree().sqrt()) as usize).max(LEAST_SAMPLES);
    let short = if graph.shape().has_short_rows { SHORT } else { 0 };
    let (mut work, mut farthest) = (Statistics::default(), K::ZERO);
    while list.len > 0 {
        if work.arcs_relaxed > PASSES * graph.arcs() as u64 {
            return None;
        }
        if list.len <= short {
            rows.specialised(
                #[inline(always)]
                |rows| {
                    while (1..=short).contains(&list.len) {
                        let (tail, key) = list.take_nearest();
                        let row = rows.row(tail);
                        work.steps += 1;
                        work.vertices_relaxed += 1;
                        work.arcs_relaxed += row.len() as u64;
                        farthest = farthest.max(key);
                        for (head, weight) in row {
                            let sum = rows.add(key, weight);
                            // SAFETY: an arc's head is a vertex.
                            unsafe {
                                list.offer(head, select_unpredictable(sum <= cutoff, sum, K::MAX))
                            };
                        }
                    }
                },
            );
            continue;
        }
        let threshold = list.threshold(samples);
        let count = list.take_within(threshold, taken);
        work.steps += 1;
        work.vertices_relaxed += count as u64;
        work.arcs_relaxed += relax(state, rows, &mut list, &taken[..count], room, cutoff);
        farthest = farthest.max(threshold);
    }
    Some(Outcome::plain(cutoff, farthest, work.by_one_thread(Method::List)))
}

/// Relaxes the rows of `tails`, and counts their arcs.
#[inline(always)]
fn relax<K: Key>(
    state: &SearchState<K>,
    rows: Scalar<K>,
    list: &mut List<K>,
    tails: &[u32],
    Room { chunks, candidates }: &mut Room<K>,
    cutoff: K,
) -> u64 {
    let mut tails = tails.iter();
    let (mut arcs, mut rest, mut key) = (0, 0..0, K::ZERO);
    while tails.len() > 0 || !rest.is_empty() {
        chunks.clear();
        chunks.write(
            #[inline(always)]
            |chunks| {
                // SAFETY: these are rows of the graph.
                while unsafe { chunks.add(&mut rest, key) }
                    && let Some(&tail) = tails.next()
                {
                    (rest, key) = (rows.range(tail), list.distance(tail));
                    list.is_waiting[tail as usize] = false;
                    arcs += rest.len() as u64;
                }
            },
        );
        for some in chunks.bufferfuls() {
            candidates.clear();
            // SAFETY: the chunks are of the graph that the expander reads.
            unsafe { state.expander().expand(chunks, some, candidates) };
            if cutoff < state.arithmetic().last() {
                candidates.drop_above(cutoff, 0, state.form());
            }
            if !state.graph().shape().has_short_rows {
                // SAFETY: the state has a distance for each vertex.
                unsafe { candidates.load(state) };
                candidates.keep_improvements(state.form());
            }
            for (&head, &sum) in candidates.targets().iter().zip(candidates.keys()) {
                // SAFETY: a candidate's target is a vertex.
                unsafe { list.offer(head, sum) };
            }
        }
    }
    arcs
}

impl<K: Key> List<'_, K> {
    /// That of a vertex that waits, or did.
    #[inline(always)]
    fn distance(&self, vertex: u32) -> K {
        // SAFETY: only vertices are offered.
        K::load(unsafe { self.distances.get_unchecked(vertex as usize) })
    }

    /// Writes one place past the list's end, and keeps it if the vertex is lowered and not waiting.
    ///
    /// # Safety
    /// `vertex` is one of the graph's.
    #[inline(always)]
    unsafe fn offer(&mut self, vertex: u32, key: K) {
        // SAFETY: no vertex is in the list twice, so there is a place after its end.
        let (cell, is_waiting, place) = unsafe {
            (
                self.distances.get_unchecked(vertex as usize),
                self.is_waiting.get_unchecked_mut(vertex as usize),
                self.vertices.get_unchecked_mut(self.len),
            )
        };
        let old = K::load(cell);
        K::store(cell, select_unpredictable(key < old, key, old));
        self.len += usize::from((key < old) & !*is_waiting);
        (*place, *is_waiting) = (vertex, *is_waiting | (key < old));
    }

    /// The second least of so many keys, spread over the list.
    #[inline(always)]
    fn threshold(&self, samples: usize) -> K {
        let (mut least, mut second) = (K::MAX, K::MAX);
        let (step, mut place) = ((self.len << 8) / samples, 0);
        for _ in 0..samples {
            let key = self.distance(self.vertices[(place + step / 2) >> 8]);
            (least, second) = (least.min(key), second.min(least.max(key)));
            place += step;
        }
        second
    }

    /// Moves the vertices up to `threshold` to `taken`, and counts them. They still count as waiting.
    #[inline(always)]
    fn take_within(&mut self, threshold: K, taken: &mut [u32]) -> usize {
        assert!(self.len <= taken.len().min(self.vertices.len()));
        let mut count = 0;
        for place in 0..self.len {
            let vertex = self.vertices[place];
            // SAFETY: no more were taken than there are places before this one.
            unsafe {
                *self.vertices.get_unchecked_mut(place - count) = vertex;
                *taken.get_unchecked_mut(count) = vertex;
            }
            count += usize::from(self.distance(vertex) <= threshold);
        }
        self.len -= count;
        count
    }

    /// Takes the nearest vertex out of a list that is not empty.
    #[inline(always)]
    fn take_nearest(&mut self) -> (u32, K) {
        self.len -= 1;
        let mut best = self.vertices[self.len];
        let mut least = self.distance(best);
        for place in 0..self.len {
            let vertex = self.vertices[place];
            let key = self.distance(vertex);
            self.vertices[place] = select_unpredictable(key < least, best, vertex);
            (best, least) = select_unpredictable(key < least, (vertex, key), (best, least));
        }
        self.is_waiting[best as usize] = false;
        (best, least)
    }
}
