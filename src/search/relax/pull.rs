//! Relaxing backwards, in a round whose graph has in each row the arcs that enter a vertex.

use std::ops::Range;

use super::Round;
use super::kernels::{Chunks, Span};
use super::pipeline::{BATCH, Buffers, Pipeline};
use crate::error::Result;
use crate::key::Key;
use crate::labpq::Entry;
use crate::memory::TryGrow;

/// What the neighbours of one vertex have to offer.
#[derive(Clone, Copy, Default)]
struct Offer<K> {
    /// The least sum of a neighbour's distance and the arc between them.
    best: K,
    /// The greatest distance of a neighbour. At or beyond it, the vertex can improve none of them.
    farthest: K,
}

impl<K: Key> Pipeline<K> {
    /// Lowers each of up to `BATCH` vertices to what its neighbours offer, and queues those that
    /// may in turn improve a neighbour. In a `symmetric` graph that leaves out every leaf.
    pub(super) fn pull(
        &mut self,
        round: &Round<K>,
        entries: &mut [Entry<K>],
        symmetric: bool,
    ) -> Result<()> {
        let offers = self.gather_offers(round, entries.len(), |_, index| entries[index].vertex)?;
        let mut queued = 0;
        for index in 0..entries.len() {
            let (vertex, Offer { best, farthest }) = (entries[index].vertex, offers[index]);
            if best < { entries[index].key } && best <= round.limit {
                // Only this worker writes this vertex during a pull.
                K::store(&round.state.distances[vertex as usize], best);
                if round.record_visits && { entries[index].key } == round.state.unreachable {
                    self.visited.try_push(vertex)?;
                }
                entries[queued] = Entry { vertex, key: best };
                queued += usize::from(best < farthest || !symmetric);
            }
        }
        round.queue.update(self.worker, &entries[..queued])
    }

    /// The paper's bidirectional relaxation: lowers these entries of the batch to what their
    /// neighbours offer. They are about to be relaxed, so they need not be queued again.
    pub(super) fn pull_before_push(
        &mut self,
        round: &Round<K>,
        places: Range<usize>,
    ) -> Result<()> {
        let vertex =
            |pipeline: &Self, index| pipeline.buffers.batch.targets()[places.start + index];
        let offers = self.gather_offers(round, places.len(), vertex)?;
        let batch = &mut self.buffers.batch;
        for (place, Offer { best, .. }) in places.zip(offers) {
            let cell = &round.state.distances[batch.targets()[place] as usize];
            if best < batch.keys()[place] && K::write_min(cell, best) > best {
                batch.keys_mut()[place] = best;
            }
        }
        Ok(())
    }

    /// The offers to `count` vertices, which `vertex` names.
    fn gather_offers(
        &mut self,
        round: &Round<K>,
        count: usize,
        vertex: impl Fn(&Self, usize) -> u32,
    ) -> Result<[Offer<K>; BATCH]> {
        let mut offers = [Offer { best: round.state.unreachable, farthest: K::ZERO }; BATCH];
        let mut owners = [0; Chunks::<u32>::CAPACITY];
        self.buffers.chunks.clear();
        for index in 0..count {
            let arcs = round.state.graph.row(vertex(self, index) as usize);
            let mut span = Span::new(round.state.graph, arcs, K::ZERO);
            loop {
                let chunks = &mut self.buffers.chunks;
                let (before, is_added) = (chunks.len(), chunks.add(&mut span));
                owners[before..chunks.len()].fill(index as u16);
                if is_added {
                    break;
                }
                self.weigh_chunks(round, &owners, &mut offers);
            }
        }
        self.weigh_chunks(round, &owners, &mut offers);
        Ok(offers)
    }

    /// Adds the chunks to the offers of their `owners`, and empties their list. With a key of 0, a chunk
    /// expands to its weights.
    fn weigh_chunks(&mut self, round: &Round<K>, owners: &[u16], offers: &mut [Offer<K>]) {
        let (Buffers { chunks, candidates, .. }, state) = (&mut *self.buffers, round.state);
        for some in chunks.bufferfuls() {
            candidates.clear();
            // SAFETY: the chunks are of spans of the graph that the expander reads, and the state has a
            // distance for each vertex.
            unsafe {
                state.expander.expand(chunks, some.clone(), candidates);
                candidates.load(state);
            }
            let mut arcs = candidates.current().iter().zip(candidates.keys());
            for index in some {
                let Offer { best, farthest } = &mut offers[usize::from(owners[index])];
                for (&distance, &weight) in arcs.by_ref().take(chunks.get(index).0.len()) {
                    *best = state.arithmetic.add(distance, weight).min(*best);
                    *farthest = distance.max(*farthest);
                }
            }
        }
        chunks.clear();
    }
}
