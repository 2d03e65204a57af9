//! The search, one plateau after another.
//!
//! A plateau is taken breadth-first. An arc that stays on it settles its head at once. The other arcs
//! wait until the plateau ends, by when most of their heads are settled, so few reach the heap. A row is
//! prefetched as soon as its vertex is settled or queued.
//!
//! Once the search needs only one more target, the best offer to any target bounds the labels that can still
//! matter. Around a hub, that keeps most offers from ever waiting.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::AStar;
use super::sums::Sum;
use crate::context::{Blank, Team};
use crate::error::Result;
use crate::graph::{ArcReader, ValidCsr, VertexSet};
use crate::key::{Arithmetic, Key};
use crate::labpq::Entry;
use crate::memory::TryGrow;
use crate::params::{Promise, Statistics, check_potential};
use crate::search::dijkstra::Waiting;

/// Vertices and arcs between two chances to cancel. No arc is deferred for longer, which bounds their memory.
const REPORTED: usize = 1 << 12;

/// The last arc of a path to `vertex`. A source that keeps its start is its own tail.
#[derive(Clone, Copy)]
pub(super) struct Offer<S> {
    pub(super) distance: S,
    pub(super) arc: usize,
    pub(super) tail: u32,
    pub(super) vertex: u32,
}

/// What a context keeps for the next search, all of it empty.
#[derive(Default)]
pub(super) struct Scratch<S: Sum> {
    /// In the order in which they were settled.
    pub(super) settled: Vec<Offer<S>>,
    pub(super) is_settled: VertexSet,
    pub(super) is_target: VertexSet,
    pub(super) met_closed_vertex: bool,
    /// For the answer: the entry of each settled vertex.
    pub(super) places: Vec<u32>,
    deferred: Vec<Waiting<S::Label, Offer<S>>>,
    /// The places in `queued` of the offers that are still to be looked at.
    heap: BinaryHeap<Waiting<S::Label, usize>>,
    queued: Vec<Offer<S>>,
    /// The least distance that was queued for each vertex.
    least: Blank<S>,
    /// Whether any further target will end the search.
    needs_one_target: bool,
    /// The search ends on this plateau, if not before.
    last_plateau: S::Label,
}

impl<S: Sum> Scratch<S> {
    pub(super) fn reset(&mut self) {
        self.least.reset(self.queued.drain(..).map(|offer| offer.vertex));
        self.is_settled.clear();
        self.is_target.clear();
        self.settled.clear();
        self.met_closed_vertex = false;
        self.deferred.clear();
        self.heap.clear();
    }

    /// Moves to the heap those deferred offers that are the best so far.
    #[inline(always)]
    fn queue_deferred(&mut self, rows: ArcReader) -> Result<()> {
        for Waiting(label, offer) in self.deferred.drain(..) {
            let least = &mut self.least[offer.vertex as usize];
            // A sum of floats that overflows is an offer too, so that the overflow is seen.
            if label <= self.last_plateau
                && !self.is_settled.contains(offer.vertex)
                && (offer.distance < *least || *least == S::UNREACHED)
            {
                *least = offer.distance;
                if self.needs_one_target && self.is_target.contains(offer.vertex) {
                    self.last_plateau = label;
                }
                if self.heap.len() == self.heap.capacity() {
                    self.heap.try_reserve(1)?;
                }
                self.heap.push(Waiting(label, self.queued.len()));
                self.queued.try_push(offer)?;
                rows.prefetch(offer.vertex as usize);
            }
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn queue_early(&mut self, graph: &ValidCsr) -> Result<()> {
        self.queue_deferred(ArcReader::of(graph))
    }

    /// Settles all that waits with the least label, and returns that.
    #[inline(always)]
    fn begin_plateau(&mut self, rows: ArcReader) -> Result<Option<S::Label>> {
        self.queue_deferred(rows)?;
        let mut plateau = None;
        while let Some(&Waiting(label, place)) = self.heap.peek()
            && plateau.is_none_or(|plateau| plateau == label)
        {
            self.heap.pop();
            if self.is_settled.insert(self.queued[place].vertex) {
                self.settled.try_push(self.queued[place])?;
                plateau = Some(label);
            }
        }
        Ok(plateau)
    }
}

/// What the inner loop reads, by value, so that it stays in registers.
#[derive(Clone, Copy)]
struct Search<'a, K, S> {
    asked: &'a AStar<'a, K>,
    rows: ArcReader<'a>,
    potentials: &'a [K],
    arithmetic: Arithmetic<K>,
    promise: Promise,
    /// No greater distance is offered.
    limit: S,
}

impl<K: Key> AStar<'_, K> {
    /// Leaves the settled vertices in `scratch`. `None` if a number is too large for `S`.
    pub(super) fn search<S: Sum>(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        scratch: &mut Scratch<S>,
    ) -> Result<Option<Statistics>> {
        let Self { graph, request, potentials, .. } = *self;
        let (arithmetic, ty) = (request.arithmetic, request.arithmetic.ty());
        scratch.least.ready(graph.vertices(), S::UNREACHED)?;
        scratch.is_settled.grow(graph.vertices())?;
        scratch.is_target.grow(graph.vertices())?;
        // With a negative number, a path may come back from beyond the cutoff.
        let limit = if request.signed { S::UNREACHED } else { self.cutoff() };
        let (rows, promise) = (ArcReader::of(graph), Promise::new(graph, ty));
        let search = Search { asked: self, rows, potentials, arithmetic, promise, limit };
        if !search.start(sources, scratch)? {
            return Ok(None);
        }
        // The usual types get a loop of their own, in which they are constants.
        match rows.packed(S::TYPE).filter(|_| K::BITS == 64 && size_of::<S>() == 8 && ty == S::TYPE)
        {
            Some(rows) => {
                Search { rows, arithmetic: Arithmetic::new(S::TYPE), ..search }.run(team, scratch)
            }
            None => search.run(team, scratch),
        }
    }
}

impl<K: Key, S: Sum> Search<'_, K, S> {
    /// Returns whether the numbers were small enough.
    fn start(self, sources: &[Entry<K>], scratch: &mut Scratch<S>) -> Result<bool> {
        let read = |key: K| S::read_small(self.arithmetic.ty(), key.bits());
        for &Entry { vertex, key } in sources {
            let potential = self.potentials[vertex as usize];
            check_potential(vertex as usize, self.arithmetic.value(potential))?;
            if potential == self.arithmetic.unreachable() || key == self.arithmetic.unreachable() {
                continue;
            }
            let (Some(distance), Some(potential)) = (read(key), read(potential)) else {
                return Ok(false);
            };
            if distance <= self.limit {
                let offer = Offer { distance, arc: 0, tail: vertex, vertex };
                scratch.deferred.try_push(Waiting(distance.label(potential), offer))?;
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn run(self, team: &Team, scratch: &mut Scratch<S>) -> Result<Option<Statistics>> {
        let AStar { graph, request, .. } = self.asked;
        let targets = request.targets.iter().filter(|&&it| scratch.is_target.insert(it)).count();
        let needed = match request.nearest_targets {
            _ if targets == 0 => usize::MAX,
            0 => targets,
            count => count.min(targets),
        };
        let (mut found, mut last_target, mut done, mut arcs, mut due) = (0, 0, 0, 0, REPORTED);
        // A target beyond the cutoff does not count, and without a limit it gets offers.
        let all_count = self.limit <= self.asked.cutoff();
        (scratch.needs_one_target, scratch.last_plateau) =
            (all_count && needed == 1, S::LAST_LABEL);
        while found < needed
            && let Some(plateau) = scratch.begin_plateau(self.rows)?
        {
            // While any target is left it may tie with the last one needed, so the plateau is finished.
            while let Some(&tail) = scratch.settled.get(done) {
                if scratch.is_target.contains(tail.vertex) && tail.distance <= self.asked.cutoff() {
                    (found, last_target) = (found + 1, done);
                    scratch.needs_one_target = all_count && found + 1 >= needed;
                    if found == targets {
                        break;
                    }
                }
                let row = self.rows.row(tail.vertex as usize);
                (done, arcs) = (done + 1, arcs + row.len());
                if !(tail.distance.is_small() && self.relax(tail, row, plateau, scratch)?) {
                    return Ok(None);
                }
                if arcs + done >= due {
                    due = arcs + done + REPORTED;
                    team.report(arcs as u64, graph.arcs() as u64)?;
                    scratch.queue_early(self.asked.graph)?;
                }
            }
        }
        if found >= needed {
            // The rest of the plateau is of no use to the caller.
            scratch
                .settled
                .drain(last_target + 1..)
                .for_each(|offer| scratch.is_settled.remove(offer.vertex));
        }
        let (steps, arcs_relaxed) = (done as u64, arcs as u64);
        Ok(Some(Statistics {
            steps,
            vertices_relaxed: steps,
            arcs_relaxed,
            ..Statistics::default()
        }))
    }

    /// Settles the head of each arc that stays on the `plateau`, and defers the others. Returns whether
    /// the numbers were small enough.
    #[inline(always)]
    fn relax(
        self,
        tail: Offer<S>,
        mut row: Range<usize>,
        plateau: S::Label,
        scratch: &mut Scratch<S>,
    ) -> Result<bool> {
        let (Self { rows, potentials, arithmetic, .. }, ty) = (self, self.arithmetic.ty());
        let closed = arithmetic.unreachable();
        let from = S::read(ty, potentials[tail.vertex as usize].bits());
        while !row.is_empty() {
            let (first, mut open) = rows.take_open(&mut row);
            while open != 0 {
                let arc = first + open.trailing_zeros() as usize;
                let (head, weight) = rows.arc(arc);
                open &= open - 1;
                let (potential, is_settled) =
                    (potentials[head as usize], scratch.is_settled.contains(head));
                if is_settled
                    && S::read(rows.weight_type(), weight)
                        .surely_keeps(from, S::read(ty, potential.bits()))
                {
                    continue;
                }
                if potential == closed {
                    scratch.met_closed_vertex = true;
                    continue;
                }
                let (Some(weight), Some(to)) = (
                    S::read_small(rows.weight_type(), weight),
                    S::read_small(ty, potential.bits()),
                ) else {
                    return Ok(false);
                };
                if !weight.keeps(self.promise, from, to) {
                    return Err(self.asked.broken_promise(arc));
                }
                let offer = Offer {
                    distance: tail.distance.plus(weight, ty),
                    arc,
                    tail: tail.vertex,
                    vertex: head,
                };
                if is_settled || offer.distance > self.limit {
                    continue;
                }
                // Only rounding can put a label below the plateau's.
                let label = offer.distance.label(to);
                if label <= plateau {
                    scratch.is_settled.insert(head);
                    scratch.settled.try_push(offer)?;
                    rows.prefetch(head as usize);
                } else if label <= scratch.last_plateau {
                    scratch.deferred.try_push(Waiting(label, offer))?;
                }
            }
        }
        Ok(true)
    }
}
