//! The search, one plateau after another.
//!
//! A plateau is taken breadth-first, a batch of rows at a time. A loop with no branch picks the arcs
//! that lead to a vertex which is not settled. Those that stay on the plateau settle their heads at
//! once, and the rows of those are prefetched. The others wait until the plateau ends, by when most of
//! their heads are settled, so few reach the heap.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::AStar;
use super::sums::Sum;
use crate::context::{Blank, Team};
use crate::error::Result;
use crate::graph::VertexSet;
use crate::key::Key;
use crate::labpq::Entry;
use crate::memory::{TryGrow, at_least};
use crate::params::{Promise, Statistics, broken_promise, check_potential};
use crate::search::dijkstra::Waiting;

/// The arcs that a batch picks. More hide a longer wait for memory, and use more of the cache.
const BATCH: usize = 64;
/// The most arcs that wait for the end of a plateau. More keep more out of the heap.
const DEFERRED: usize = 1 << 10;
/// Vertices and arcs between two chances to cancel.
const REPORTED: usize = 1 << 12;

/// The last arc of a path to `vertex`. A source that keeps its start is its own tail.
#[derive(Clone, Copy)]
pub(super) struct Offer<S> {
    pub(super) distance: S,
    pub(super) arc: usize,
    pub(super) tail: u32,
    pub(super) vertex: u32,
}

/// An arc, and its tail's place among the settled vertices.
#[derive(Clone, Copy, Default)]
struct Picked {
    arc: usize,
    tail: u32,
}

/// What a context keeps for the next search, all of it empty.
#[derive(Default)]
pub(super) struct Scratch<S: Sum> {
    /// In the order in which they were settled.
    pub(super) settled: Vec<Offer<S>>,
    pub(super) is_settled: VertexSet,
    pub(super) is_target: VertexSet,
    picked: Vec<Picked>,
    deferred: Vec<Waiting<S::Label, Offer<S>>>,
    /// The places in `queued` of the offers that are still to be looked at.
    heap: BinaryHeap<Waiting<S::Label, usize>>,
    queued: Vec<Offer<S>>,
    /// The least distance that was queued for each vertex.
    least: Blank<S>,
}

impl<S: Sum> Scratch<S> {
    pub(super) fn reset(&mut self) {
        self.least.reset(self.queued.drain(..).map(|offer| offer.vertex));
        self.is_settled.clear();
        self.is_target.clear();
        self.settled.clear();
        self.deferred.clear();
        self.heap.clear();
    }

    /// Moves to the heap those deferred offers that are the best so far.
    #[inline(always)]
    fn queue_deferred(&mut self) -> Result<()> {
        for Waiting(label, offer) in self.deferred.drain(..) {
            let least = &mut self.least[offer.vertex as usize];
            // A sum of floats that overflows is an offer too, so that the overflow is seen.
            if !self.is_settled.contains(offer.vertex)
                && (offer.distance < *least || *least == S::UNREACHED)
            {
                *least = offer.distance;
                if self.heap.len() == self.heap.capacity() {
                    self.heap.try_reserve(1)?;
                }
                self.heap.push(Waiting(label, self.queued.len()));
                self.queued.try_push(offer)?;
            }
        }
        Ok(())
    }
}

pub(super) struct Search<'a, K, S: Sum> {
    asked: &'a AStar<'a, K>,
    scratch: &'a mut Scratch<S>,
    promise: Promise,
    /// No greater distance is offered.
    limit: S,
    /// The targets whose rows have not been come to.
    open_targets: usize,
    /// The settled vertices whose rows have been begun, and what is left of the last of those.
    begun: usize,
    rest: Range<usize>,
    arcs: usize,
}

impl<'a, K: Key, S: Sum> Search<'a, K, S> {
    pub(super) fn new(asked: &'a AStar<'a, K>, scratch: &'a mut Scratch<S>) -> Result<Self> {
        let (graph, request, ty) = (asked.graph, asked.request, asked.request.arithmetic.ty());
        scratch.least.ready(graph.vertices(), S::UNREACHED)?;
        scratch.is_settled.grow(graph.vertices())?;
        scratch.is_target.grow(graph.vertices())?;
        at_least(&mut scratch.picked, 2 * BATCH, Picked::default())?;
        let open_targets =
            request.targets.iter().filter(|&&it| scratch.is_target.insert(it)).count();
        // With a negative number, a path may come back from beyond the cutoff.
        let cutoff = request.cutoff.filter(|_| !request.signed);
        let limit = cutoff.map_or(S::UNREACHED, |cutoff| S::read_limit(ty, cutoff.bits()));
        let promise = Promise::new(graph, ty);
        Ok(Self { asked, scratch, promise, limit, open_targets, begun: 0, rest: 0..0, arcs: 0 })
    }

    /// `None` if a number is too large for `S`.
    pub(super) fn run(mut self, team: &Team, sources: &[Entry<K>]) -> Result<Option<Statistics>> {
        let request = self.asked.request;
        // Without targets nothing stops the search. With them it ends its plateau if some are left, since
        // those may tie with the last one needed.
        let spare_targets = match request.nearest_targets {
            0 => 0,
            count => self.open_targets.saturating_sub(count),
        };
        self.open_targets += usize::from(request.targets.is_empty());
        let (mut is_small, mut due) = (self.start(sources)?, REPORTED);
        while is_small && self.open_targets > spare_targets {
            let Some(label) = self.begin_plateau()? else { break };
            while is_small && (self.begun < self.scratch.settled.len() || !self.rest.is_empty()) {
                let count = self.pick_arcs();
                if self.open_targets == 0 {
                    break;
                }
                is_small = self.follow_arcs(count, label)?;
                if self.arcs + self.begun >= due {
                    due = self.arcs + self.begun + REPORTED;
                    team.report(self.arcs as u64, self.asked.graph.arcs() as u64)?;
                }
            }
        }
        let (vertices_relaxed, arcs_relaxed) = (self.begun as u64, self.arcs as u64);
        let work = Statistics {
            steps: vertices_relaxed,
            vertices_relaxed,
            arcs_relaxed,
            ..Statistics::default()
        };
        Ok(is_small.then_some(work))
    }

    /// Returns whether the numbers were small enough.
    fn start(&mut self, sources: &[Entry<K>]) -> Result<bool> {
        let arithmetic = self.asked.request.arithmetic;
        let read = |key: K| S::read_small(arithmetic.ty(), key.bits());
        for &Entry { vertex, key } in sources {
            let potential = self.asked.potentials[vertex as usize];
            check_potential(vertex as usize, arithmetic.value(potential))?;
            if potential == arithmetic.unreachable() || key == arithmetic.unreachable() {
                continue;
            }
            let (Some(distance), Some(potential)) = (read(key), read(potential)) else {
                return Ok(false);
            };
            if distance <= self.limit {
                let offer = Offer { distance, arc: 0, tail: vertex, vertex };
                self.scratch.deferred.try_push(Waiting(distance.label(potential), offer))?;
            }
        }
        Ok(true)
    }

    /// Settles all that waits with the least label, and returns that.
    #[inline(always)]
    fn begin_plateau(&mut self) -> Result<Option<S::Label>> {
        self.scratch.queue_deferred()?;
        let Scratch { heap, queued, settled, is_settled, .. } = self.scratch;
        let mut plateau = None;
        while let Some(&Waiting(label, place)) = heap.peek()
            && plateau.is_none_or(|plateau| plateau == label)
        {
            heap.pop();
            if is_settled.insert(queued[place].vertex) {
                settled.try_push(queued[place])?;
                plateau = Some(label);
            }
        }
        Ok(plateau)
    }

    /// Reads the next rows, and returns how many of their arcs it picked: the open ones that lead to a
    /// vertex which is not settled, or that may break the promise.
    #[inline(always)]
    fn pick_arcs(&mut self) -> usize {
        let AStar { graph, request, potentials, .. } = *self.asked;
        let (weight_type, ty, closed) =
            (graph.weight_type(), request.arithmetic.ty(), graph.closed_weight());
        let Scratch { settled, is_settled, is_target, picked, .. } = self.scratch;
        let (picked, mut count) = (&mut picked[..2 * BATCH], 0);
        let (mut begun, mut rest) = (self.begun, self.rest.clone());
        for _ in 0..BATCH {
            if rest.is_empty() {
                let Some(&Offer { vertex, .. }) = settled.get(begun) else { break };
                (begun, rest) = (begun + 1, graph.row(vertex as usize));
                self.open_targets -= usize::from(is_target.contains(vertex));
            }
            let (tail, arcs) = (begun as u32 - 1, rest.start..rest.end.min(rest.start + BATCH));
            let from = S::read(ty, potentials[settled[tail as usize].vertex as usize].bits());
            (rest.start, self.arcs) = (arcs.end, self.arcs + arcs.len());
            for (arc, (head, bits)) in
                arcs.clone().zip(graph.heads(arcs.clone()).zip(graph.weights().iter_bits(arcs)))
            {
                let to = S::read(ty, potentials[head as usize].bits());
                let matters =
                    !is_settled.contains(head) | S::read(weight_type, bits).may_break(from, to);
                picked[count % (2 * BATCH)] = Picked { arc, tail };
                count += usize::from(matters & (Some(bits) != closed));
            }
            if count >= BATCH {
                break;
            }
        }
        (self.begun, self.rest) = (begun, rest);
        count
    }

    /// Settles the head of each picked arc that stays on the `plateau`, and defers the others. Returns
    /// whether the numbers were small enough.
    #[inline(always)]
    fn follow_arcs(&mut self, count: usize, plateau: S::Label) -> Result<bool> {
        let AStar { graph, request, potentials, .. } = *self.asked;
        let (ty, closed) = (request.arithmetic.ty(), request.arithmetic.unreachable());
        let Scratch { settled, is_settled, picked, deferred, .. } = self.scratch;
        for &Picked { arc, tail } in &picked[..count] {
            let (Offer { distance, vertex: tail, .. }, head) =
                (settled[tail as usize], graph.target(arc));
            if potentials[head] == closed {
                continue;
            }
            let weight = S::read_small(graph.weight_type(), graph.weights().bits(arc));
            let to = S::read_small(ty, potentials[head].bits());
            let (Some(weight), Some(to), true) = (weight, to, distance.is_small()) else {
                return Ok(false);
            };
            if !weight.keeps(self.promise, S::read(ty, potentials[tail as usize].bits()), to) {
                let potential = |vertex: usize| request.arithmetic.value(potentials[vertex]);
                return Err(broken_promise(graph, arc, self.asked.caller_arc(arc), potential));
            }
            let offer =
                Offer { distance: distance.plus(weight, ty), arc, tail, vertex: head as u32 };
            match offer.distance.label(to) {
                _ if offer.distance > self.limit => {}
                label if label > plateau => deferred.try_push(Waiting(label, offer))?,
                // Only rounding can put a label below the plateau's.
                _ if is_settled.insert(offer.vertex) => {
                    settled.try_push(offer)?;
                    graph.prefetch_start(graph.first_arc(head));
                }
                _ => {}
            }
        }
        if deferred.len() >= DEFERRED {
            self.scratch.queue_deferred()?;
        }
        Ok(true)
    }
}
