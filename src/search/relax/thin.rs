//! A step of a thin frontier, as on a path, a strip or a deep tree: Dijkstra, on one thread.
//!
//! A batch of one vertex would pay for every stage of the pipeline. Here the vertices under the
//! threshold wait in a short list with no order, and the nearest is found by reading their distances.
//! So lowering a distance is all that it takes to move a vertex up, and none is relaxed too early. When
//! the list or a row grows too long, what is left goes back to the queue.

use std::hint::select_unpredictable;

use super::kernels::Scalar;
use super::pipeline::Pipeline;
use super::{Relaxer, Round, Work};
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::{Entry, Frontier, LabPq};
use crate::memory::TryGrow;

/// The most vertices that may wait. Beyond them, reading the list costs more than a batch does.
const MOST_WAITING: usize = 40;
/// A thin step is tried on so few entries, and after batches of so few vertices: the second number if
/// they relaxed some twice. With more, thin steps would take over from batches that are faster.
const FEW_ENTRIES: usize = 8;
const SMALL_BATCH: [u64; 2] = [8, 20];
/// The longest row that a thin step relaxes.
const ROW_ARCS: usize = 64;
/// Room for those and one more row. As a power of two, it needs no check of an index.
const ROOM: usize = (MOST_WAITING + ROW_ARCS).next_power_of_two();

/// Relaxed vertices of which the queue is told at a time.
const BYPASSED: usize = 64;

struct Thin<K> {
    /// Every vertex up to the threshold that is still to be relaxed.
    waiting: [u32; ROOM],
    len: usize,
    threshold: K,
    /// A vertex up to this distance may have been passed by an earlier step, and so not be waiting.
    passed: K,
    budget: u64,
}

impl<K: Key> Relaxer<'_, K> {
    pub(super) fn may_be_thin(&self, entries: usize) -> bool {
        self.tuning.thin && (entries <= FEW_ENTRIES || self.batches_are_small)
    }

    /// Learns from a step that was not thin.
    pub(super) fn note_batches(&mut self, step: &Work) {
        if let Some(batch) = step.vertices.checked_div(step.batches) {
            self.batches_are_small = batch < SMALL_BATCH[usize::from(step.repeats > 0)];
        }
    }

    /// Relaxes the frontier and empties it, unless it has too many vertices or its nearest has too long a
    /// row. It ends after about `budget` arcs and vertices.
    pub(super) fn relax_thin(
        &mut self,
        team: &Team,
        queue: &dyn LabPq<K>,
        frontier: &mut Frontier<K>,
        threshold: K,
        limit: K,
        budget: u64,
    ) -> Result<Option<Work>> {
        let (round, state) = (self.round(team, queue, limit, 1)?, self.state);
        let passed = if self.has_gaps { K::MAX } else { K::truncate(self.total.farthest) };
        let mut thin =
            Thin { waiting: [0; ROOM], len: 0, threshold: threshold.min(limit), passed, budget };
        for &Entry { vertex, key } in frontier.entries() {
            thin.waiting[thin.len] = vertex;
            thin.len += usize::from(key == K::load(&state.distances[vertex as usize]));
            if thin.len > MOST_WAITING {
                return Ok(None);
            }
        }
        let (extracted, pipeline) = (thin.len as u64, &mut self.pipelines[0]);
        let rows = Scalar::new(state.graph, state.arithmetic);
        let work = rows.specialised(
            #[inline(always)]
            |rows| thin.run(rows, &round, pipeline),
        )?;
        if work.vertices == 0 {
            return Ok(None);
        }
        for &vertex in &thin.waiting[..thin.len] {
            pipeline
                .deferred
                .try_push(Entry { vertex, key: K::load(&state.distances[vertex as usize]) })?;
        }
        queue.update(0, &pipeline.deferred)?;
        pipeline.deferred.clear();
        pipeline.work = Work { extracted: extracted.min(work.vertices), ..work };
        let mut step =
            Work { entries: frontier.len() as u64, widened: work.widened, ..Work::default() };
        self.collect_work(&mut step);
        frontier.clear();
        (self.depth, self.batches_are_small) = (1.0, !step.widened);
        team.report(self.total.arcs, state.graph.arcs() as u64)?;
        Ok(Some(step))
    }
}

impl<K: Key> Thin<K> {
    #[inline(always)]
    fn run(
        &mut self,
        rows: Scalar<K>,
        round: &Round<K>,
        pipeline: &mut Pipeline<K>,
    ) -> Result<Work> {
        let Self { mut len, threshold, passed, budget, .. } = *self;

        let (distances, unreachable) = (round.state.distances, round.state.unreachable);
        // SAFETY: each vertex here was checked on entry or is an arc's head, so it has a distance.
        let cell = |vertex: u32| unsafe { distances.get_unchecked(vertex as usize) };
        let (waiting, mut work) = (&mut self.waiting, Work::default());
        let (mut vertices, mut arcs, mut reached, mut farthest) = (0, 0, 0, K::ZERO);
        // A copy of the last that waits: on a path, the next row then waits for no store.
        let mut last = waiting[len.wrapping_sub(1) % ROOM];
        let (mut tails, mut keys) = ([0; BYPASSED], [K::ZERO; BYPASSED]);
        while len > 0 && arcs + vertices < budget {
            let (tail, key) =
                nearest(last, &mut waiting[..len - 1], |vertex| K::load(cell(vertex)));
            let row = rows.row(tail);
            if len > MOST_WAITING || row.len() > ROW_ARCS {
                (waiting[len - 1], work.widened) = (tail, true);
                break;
            }
            let place = vertices as usize % BYPASSED;
            (tails[place], keys[place]) = (tail, key);
            if place + 1 == BYPASSED {
                round.queue.bypass(0, &tails, &keys)?;
            }
            (len, vertices, arcs, farthest) = (len - 1, vertices + 1, arcs + row.len() as u64, key);
            last = waiting[len.wrapping_sub(1) % ROOM];
            for (head, weight) in row {
                let (sum, old) = (rows.add(key, weight), K::load(cell(head)));
                if old <= threshold {
                    K::store(cell(head), select_unpredictable(sum < old, sum, old));
                    if old <= passed && sum < old && !is_waiting(&waiting[..len], head) {
                        (waiting[len % ROOM], last, len) = (head, head, len + 1);
                    }
                } else if sum <= threshold && !round.record_visits {
                    K::store(cell(head), sum);
                    rows.prefetch_row(head);
                    reached += u64::from(old == unreachable);
                    (waiting[len % ROOM], last, len) = (head, head, len + 1);
                } else if sum < old && sum <= round.limit {
                    K::store(cell(head), sum);
                    reached += u64::from(old == unreachable);
                    pipeline.note(
                        round,
                        Entry { vertex: head, key: sum },
                        old == unreachable,
                        sum > threshold,
                    )?;
                    if sum <= threshold {
                        (waiting[len % ROOM], last, len) = (head, head, len + 1);
                    }
                }
            }
        }
        let left = vertices as usize % BYPASSED;
        round.queue.bypass(0, &tails[..left], &keys[..left])?;
        self.len = len;
        Ok(Work { vertices, arcs, reached, farthest: farthest.bits(), ..work })
    }
}

impl<K: Key> Pipeline<K> {
    /// Notes an improvement: as a visit if it is the vertex's first, and for the queue if it is `far`.
    #[inline(never)]
    fn note(&mut self, round: &Round<K>, entry: Entry<K>, first: bool, far: bool) -> Result<()> {
        if first && round.record_visits {
            self.visited.try_push(entry.vertex)?;
        }
        if far { self.deferred.try_push(entry) } else { Ok(()) }
    }
}

#[inline(never)]
fn is_waiting(waiting: &[u32], vertex: u32) -> bool {
    waiting.contains(&vertex)
}

/// The nearest of `best` and `others`, and its distance. The rest end up in `others`.
#[inline(always)]
fn nearest<K: Key>(mut best: u32, others: &mut [u32], distance: impl Fn(u32) -> K) -> (u32, K) {
    let mut least = distance(best);
    for other in others {
        let (vertex, key) = (*other, distance(*other));
        *other = select_unpredictable(key < least, best, vertex);
        best = select_unpredictable(key < least, vertex, best);
        least = select_unpredictable(key < least, key, least);
    }
    (best, least)
}
