//! The two halves of the proof.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use super::Flaw;
use super::Potentials;
use super::is_distance;
use super::length::{Offer, value_of};
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::handle::Graph;
use crate::memory::{self, TryGrow};
use crate::number::{Number, Value};
use crate::params::NONE;
use crate::prefetch::prefetch;

/// Arcs, or vertices, in one task.
const ARC_GRAIN: usize = 1 << 15;
const VERTEX_GRAIN: usize = 1 << 10;
/// How many arcs ahead a head's distance is prefetched.
const LOOKAHEAD: usize = 64;

/// A claim with an entry for each vertex. Indices count from 0, and ids from the index base.
/// All atomics here are relaxed flags, which the end of a parallel loop publishes.
pub(super) struct Proof<'a, D> {
    pub(super) handle: &'a Graph<'a>,
    /// The handle's arcs, of which a prepared graph has fewer than the caller.
    pub(super) graph: &'a ValidCsr<'a>,
    pub(super) sources: &'a [(usize, D)],
    pub(super) distances: &'a [D],
    pub(super) parents: Option<&'a [u64]>,
    pub(super) arcs: Option<&'a [u64]>,
    pub(super) nearest: Option<&'a [u64]>,
    /// No vertex may have a distance beyond this.
    pub(super) cutoff: Option<D>,
    /// A vertex beyond this need have no distance.
    pub(super) bound: Option<Value>,
    pub(super) potentials: Option<Potentials<'a, D>>,
    pub(super) tolerance: f64,
}

/// A vertex, and an offer that is less than it has.
type Better = Option<(usize, Value)>;

fn first(left: Better, right: Better) -> Better {
    if left.is_none() || (right.is_some() && right < left) { right } else { left }
}

impl<D: Number> Proof<'_, D> {
    /// One distance that is too low makes its neighbours look too high, and one that is too high
    /// takes the support from those behind it. So the flaw that is named is one that is certain.
    pub(super) fn first_flaw(&self, team: &Team) -> Result<Option<Flaw>> {
        let flaw = |vertex, reason| Ok(Some(Flaw { vertex: self.id(vertex), reason }));
        if let Some(vertex) = self.find(team, |vertex| self.misfit(vertex).is_some())? {
            return flaw(vertex, self.misfit(vertex).unwrap_or_default());
        }
        let (tight, better) = self.weigh_arcs(team, |_| true)?;
        let reached = self.walk(team, &tight, true)?;
        let stray = self.find(team, |vertex| self.has(vertex) && !reached[vertex].load(Relaxed))?;
        if better.is_none() && stray.is_none() {
            return Ok(None);
        }

        let reached = &self.walk(team, &tight, false)?;
        if let Some((vertex, sum)) = self.weigh_arcs(team, |tail| reached[tail].load(Relaxed))?.1 {
            let distance = self.distances[vertex];
            return match self.has(vertex) {
                true => flaw(
                    vertex,
                    format!("its distance is {distance:?}, and a path of length {sum} leads to it"),
                ),
                false => flaw(
                    vertex,
                    format!("it has no distance, and a path of length {sum} leads to it"),
                ),
            };
        }
        match self.first_too_low(reached)? {
            Some(vertex) => flaw(
                vertex,
                format!("its distance is {:?}, and no path is that short", self.distances[vertex]),
            ),
            None => {
                let reason =
                    "its parent, parent arc or nearest source lies on no shortest path to it";
                flaw(self.first_detached(team, &tight)?, reason.into())
            }
        }
    }

    /// The nearest vertex with a distance that was not `reached`. Behind a negative arc the nearest
    /// may only suffer from another's fault, so then one that no other such vertex holds up.
    fn first_too_low(&self, reached: &[AtomicBool]) -> Result<Option<usize>> {
        let (graph, distances) = (self.graph, self.distances);
        let strays = (0..distances.len())
            .filter(|&vertex| self.has(vertex) && !reached[vertex].load(Relaxed));
        let mut is_held = memory::filled(distances.len(), false)?;
        for tail in strays.clone().filter(|_| graph.profile().negative_arc.is_some()) {
            for arc in graph.row(tail) {
                let (offer, head) =
                    (Offer::over(distances[tail], graph.weight(arc)), graph.target(arc));
                is_held[head] |= head != tail && self.weigh(offer, head).is_le();
            }
        }
        let rank = |vertex: usize| (is_held[vertex], distances[vertex]);
        Ok(strays.reduce(|left, right| if rank(right) < rank(left) { right } else { left }))
    }

    /// Of the vertices that the claimed tree does not reach, the first with no detached parent.
    fn first_detached(&self, team: &Team, tight: &[AtomicU64]) -> Result<usize> {
        let (graph, reached) = (self.graph, self.walk(team, tight, true)?);
        let detached = (0..graph.vertices())
            .filter(|&vertex| self.has(vertex) && !reached[vertex].load(Relaxed));
        let mut follows = memory::filled(graph.vertices(), false)?;
        for tail in detached.clone() {
            for arc in members(tight, graph.row(tail)).filter(|&arc| self.is_link(tail, arc)) {
                follows[graph.target(arc)] = true;
            }
        }
        Ok(detached.min_by_key(|&vertex| follows[vertex]).unwrap_or(0))
    }

    fn id(&self, index: usize) -> u64 {
        (index + self.graph.index_base()) as u64
    }

    fn has(&self, vertex: usize) -> bool {
        self.distances[vertex] != D::UNREACHABLE
    }

    fn find(&self, team: &Team, is_wrong: impl Fn(usize) -> bool + Sync) -> Result<Option<usize>> {
        let found =
            team.fold(self.distances.len(), ARC_GRAIN, Option::default, |found, mut vertices| {
                *found = found.or_else(|| vertices.find(|&vertex| is_wrong(vertex)));
                Ok(())
            })?;
        Ok(found.into_iter().flatten().min())
    }

    /// What is wrong with a vertex's entries, whatever the graph.
    fn misfit(&self, vertex: usize) -> Option<String> {
        let distance = self.distances[vertex];
        if !self.has(vertex) {
            let mut ids = [self.parents, self.arcs, self.nearest].into_iter().flatten();
            return ids
                .any(|ids| ids[vertex] != NONE)
                .then(|| "it has no distance, and yet a path".into());
        }
        if !is_distance(distance) {
            return Some(format!("its distance is {distance:?}"));
        }
        if self.potentials.as_ref().is_some_and(|potentials| potentials.closes(vertex)) {
            return Some("its potential closes it, and yet it has a distance".into());
        }
        let cutoff = self.cutoff.filter(|&cutoff| distance > cutoff)?;
        Some(format!("its distance is {distance:?}, which is beyond the cutoff of {cutoff:?}"))
    }

    /// How an offer compares with what the vertex has; `Less` is a flaw.
    #[inline(always)]
    fn weigh(&self, offer: Offer, vertex: usize) -> Ordering {
        if self.has(vertex) {
            return offer.against(value_of(self.distances[vertex]), self.tolerance);
        }
        let is_excused = self.bound.is_some_and(|bound| {
            offer.sum > bound
                || (self.tolerance > 0.0
                    && D::TYPE.is_float()
                    && offer.against(bound, self.tolerance).is_eq())
        });
        let excuses = |it: &Potentials<D>| it.excuses(vertex, offer.sum, self.tolerance);
        if is_excused || self.potentials.as_ref().is_some_and(excuses) {
            Ordering::Greater
        } else {
            Ordering::Less
        }
    }

    /// A bit for each tight arc, and the first vertex that a source or an arc would improve. Only
    /// the arcs of tails that `counts` are looked at.
    fn weigh_arcs(
        &self,
        team: &Team,
        counts: impl Fn(usize) -> bool + Sync,
    ) -> Result<(Vec<AtomicU64>, Better)> {
        let graph = self.graph;
        let tight = memory::collect((0..graph.arcs().div_ceil(64)).map(|_| AtomicU64::new(0)))?;
        let found = team.fold(graph.arcs(), ARC_GRAIN, Better::default, |better, arcs| {
            for tail in (graph.tail(arcs.start)..=graph.tail(arcs.end - 1))
                .filter(|&tail| self.has(tail) && counts(tail))
            {
                let (row, distance) = (graph.row(tail), self.distances[tail]);
                for arc in row.start.max(arcs.start)..row.end.min(arcs.end) {
                    let later = graph.target((arc + LOOKAHEAD).min(arcs.end - 1));
                    prefetch(self.distances.as_ptr().wrapping_add(later));
                    let (weight, head) = (graph.weight(arc), graph.target(arc));
                    let offer = Offer::over(distance, weight);
                    match self.weigh(offer, head) {
                        Ordering::Greater => {}
                        _ if weight == Value::Float(f64::INFINITY) => {}
                        Ordering::Equal => _ = tight[arc / 64].fetch_or(1 << (arc % 64), Relaxed),
                        Ordering::Less => *better = first(*better, Some((head, offer.sum))),
                    }
                }
            }
            Ok(())
        })?;
        let starts = self.sources.iter().map(|&(source, start)| (source, value_of(start)));
        let starts =
            starts.filter(|&(source, start)| self.weigh(Offer::start(start), source).is_lt());
        Ok((tight, found.into_iter().chain(starts.map(Some)).fold(None, first)))
    }

    /// Whether the claimed parents and parent arcs allow this arc.
    fn is_link(&self, tail: usize, arc: usize) -> bool {
        let head = self.graph.target(arc);
        self.parents.is_none_or(|parents| parents[head] == self.id(tail))
            && self.arcs.is_none_or(|arcs| arcs[head] == self.id(self.handle.caller_arc(arc)))
    }

    /// Whether the nearest sources do too.
    fn agrees(&self, tail: usize, arc: usize) -> bool {
        self.is_link(tail, arc)
            && self.nearest.is_none_or(|nearest| nearest[self.graph.target(arc)] == nearest[tail])
    }

    /// Whether the claimed tree starts here.
    fn is_root(&self, vertex: usize) -> bool {
        [self.parents, self.nearest].into_iter().flatten().all(|ids| ids[vertex] == self.id(vertex))
            && self.arcs.is_none_or(|arcs| arcs[vertex] == NONE)
    }

    /// Which vertices the sources reach over tight arcs; with `in_tree`, only over the claimed ones.
    fn walk(&self, team: &Team, tight: &[AtomicU64], in_tree: bool) -> Result<Vec<AtomicBool>> {
        let (graph, vertices) = (self.graph, self.distances.len());
        let reached = memory::collect((0..vertices).map(|_| AtomicBool::new(false)))?;
        let enter =
            |vertex: usize| !reached[vertex].load(Relaxed) && !reached[vertex].swap(true, Relaxed);
        let roots = self.sources.iter().filter(|&&(source, start)| {
            self.weigh(Offer::start(value_of(start)), source).is_eq()
                && (!in_tree || self.is_root(source))
                && enter(source)
        });
        let (mut level, mut done) = (memory::collect(roots.map(|root| root.0))?, 0);
        while !level.is_empty() {
            let step = |next: &mut Vec<usize>, places: Range<usize>| {
                for &tail in &level[places] {
                    for arc in members(tight, graph.row(tail)) {
                        if (!in_tree || self.agrees(tail, arc)) && enter(graph.target(arc)) {
                            next.try_push(graph.target(arc))?;
                        }
                    }
                }
                Ok(())
            };
            let next = team.with_fixed_progress(done, vertices as u64, || {
                team.fold(level.len(), VERTEX_GRAIN, Vec::new, step)
            })?;
            done += level.len() as u64;
            level = memory::collect(next.into_iter().flatten())?;
        }
        Ok(reached)
    }
}

/// The numbers of a range whose bits are set.
fn members(bits: &[AtomicU64], mut range: Range<usize>) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        while !range.is_empty() {
            let (word, place) = (range.start / 64, range.start % 64);
            let zeros = (bits[word].load(Relaxed) >> place).trailing_zeros() as usize;
            range.start += zeros.min(64 - place);
            if zeros < 64 {
                return range.next();
            }
        }
        None
    })
}
