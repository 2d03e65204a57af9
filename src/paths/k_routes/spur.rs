//! The shortest way on from the beginning of a route, by A* up to a limit.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Guide, Step};
use crate::context::{Blank, Team};
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::memory::{self, TryGrow};
use crate::params::Statistics;
use crate::search::relax::VERTEX_COST;
use crate::search::relax::kernels::Scalar;

/// Vertices between two chances to cancel.
const REPORTED: u64 = 1 << 10;

/// The memory of the searches, which a context keeps. Only the places must be blank for the next call.
#[derive(Default)]
pub(super) struct Scratch {
    /// For a vertex of the route that is marked, `u32::MAX` less its place; else 0.
    places: Blank<u32>,
    labels: Vec<Label>,
    /// Labels of another number are none.
    search: u64,
    /// From the top: a priority, a number that falls with each entry, and a vertex.
    heap: BinaryHeap<Reverse<u128>>,
}

#[derive(Clone, Copy, Default)]
struct Label {
    search: u64,
    length: u64,
    arc: usize,
    parent: u32,
    is_settled: bool,
}

// SAFETY: it holds integers and a flag, which is false when it is zero.
unsafe impl bytemuck::Zeroable for Label {}

/// Where a search starts: at a `place` of the marked route, which it may not leave by the arcs that are `taken`.
#[derive(Clone, Copy)]
pub(super) struct Start<'a> {
    pub(super) step: Step,
    pub(super) place: usize,
    /// In rising order.
    pub(super) taken: &'a [usize],
}

/// What a search has found of the shortest route from its start.
#[derive(Clone, Copy)]
pub(super) enum Outcome {
    Length(u64),
    /// It is beyond the limit, and no shorter than this.
    AtLeast(u64),
    NoRoute,
}

pub(super) struct Spurs<'a> {
    graph: &'a ValidCsr<'a>,
    target: u32,
    pub(super) scratch: Box<Scratch>,
    pub(super) work: Statistics,
    /// The part of the work, in arcs, that a better guide might have saved.
    pub(super) waste: u64,
}

/// Tells which arcs the routes from one start may take, and their bounds.
struct Scanner<'a> {
    graph: &'a ValidCsr<'a>,
    rows: Scalar<'a, u64>,
    guide: Guide<'a>,
    target: u32,
    places: &'a [u32],
    start: Start<'a>,
}

impl<'a> Scanner<'a> {
    #[inline(always)]
    fn new(
        graph: &'a ValidCsr<'a>,
        guide: &Guide<'a>,
        target: u32,
        places: &'a [u32],
        start: Start<'a>,
    ) -> Self {
        Self {
            graph,
            rows: Scalar::new(graph, guide.lengths.arithmetic()),
            guide: *guide,
            target,
            places,
            start,
        }
    }

    /// Gives `offer` each step from a `tail` at some `length` whose bound is within the `limit`, with that bound. Returns
    /// the least bound of the others.
    #[inline(always)]
    fn scan(
        &self,
        tail: u32,
        length: u64,
        limit: Option<u64>,
        mut offer: impl FnMut(Step, u64) -> Result<()>,
    ) -> Result<Option<u64>> {
        let (Self { graph, rows, guide, target, places, start }, mut least) = (self, None);
        let taken = if tail == start.step.vertex { start.taken } else { &[] };
        for (arc, (vertex, weight)) in rows.range(tail).zip(rows.row(tail)) {
            let Some(rest) = guide.rest(vertex) else { continue };
            let length = guide.lengths.add(length, weight);
            let bound = if vertex == *target { length } else { guide.lengths.bound(length, rest) };
            if least.is_some_and(|least| bound >= least)
                || places[vertex as usize] >= u32::MAX - start.place as u32
                || taken.binary_search(&arc).is_ok()
                || graph.profile().has_closed_arc && graph.weight(arc).to_f64().is_infinite()
            {
                continue;
            }
            match Some(bound) <= limit {
                true => offer(Step { vertex, arc, length }, bound)?,
                false => least = Some(bound),
            }
        }
        Ok(least)
    }
}

impl<'a> Spurs<'a> {
    pub(super) fn new(team: &Team, graph: &'a ValidCsr<'a>, target: u32) -> Result<Self> {
        let mut scratch = team.scratch::<Scratch>()?;
        scratch.places.ready(graph.vertices(), 0)?;
        memory::room(&mut scratch.labels, graph.vertices())?;
        Ok(Self { graph, target, scratch, work: Statistics::default(), waste: 0 })
    }

    /// Marks one route in place of another.
    pub(super) fn mark(&mut self, old: &[Step], new: &[Step]) {
        let places = &mut self.scratch.places[..];
        old.iter().for_each(|step| places[step.vertex as usize] = 0);
        new.iter()
            .zip(0..)
            .for_each(|(step, place)| places[step.vertex as usize] = u32::MAX - place);
    }

    /// The least bound of the arcs that a route can take from a `start`, if there are any.
    pub(super) fn first_bound(&mut self, guide: &Guide, start: Start) -> Result<Option<u64>> {
        let (Step { vertex, length, .. }, places) = (start.step, &self.scratch.places[..]);
        self.work.arcs_relaxed += self.graph.row(vertex as usize).len() as u64;
        Scanner::new(self.graph, guide, self.target, places, start).scan(
            vertex,
            length,
            None,
            |_, _| Ok(()),
        )
    }

    /// Looks for the shortest route from a `start`, up to the length `limit`. None is shorter than `least`.
    pub(super) fn shortest(
        &mut self,
        team: &Team,
        guide: &Guide,
        start: Start,
        least: u64,
        limit: u64,
    ) -> Result<Outcome> {
        let lengths = guide.lengths;
        let limit =
            match self.search(team, guide, start, limit, |_, bound| lengths.coarse(bound))? {
                outcome if !lengths.is_float() => return Ok(outcome),
                Outcome::Length(length) if length <= least => return Ok(Outcome::Length(length)),
                Outcome::Length(length) => length,
                _ => limit,
            };
        // Only Dijkstra's order is sure to find the least sum of floats. The bounds keep it to the routes that tie but for rounding.
        self.search(team, guide, start, limit, |length, _| length)
    }

    /// Takes vertices by the `priority` of their length and bound, and of equals the last one first.
    #[inline(always)]
    fn search(
        &mut self,
        team: &Team,
        guide: &Guide,
        start: Start,
        limit: u64,
        priority: impl Fn(u64, u64) -> u64,
    ) -> Result<Outcome> {
        let Scratch { places, labels, search, heap } = &mut *self.scratch;
        let (Step { vertex, length, .. }, mut beyond, mut number) = (start.step, None, u32::MAX);
        let scanner = Scanner::new(self.graph, guide, self.target, places, start);
        *search += 1;
        labels[vertex as usize] = Label { search: *search, length, ..Label::default() };
        heap.clear();
        let mut held = Some(u128::from(vertex));
        while let Some(tail) = take_least(&mut held, heap).map(|entry| entry as u32) {
            let label = &mut labels[tail as usize];
            if std::mem::replace(&mut label.is_settled, true) {
                continue;
            } else if tail == self.target {
                return Ok(Outcome::Length(label.length));
            }
            let arcs = scanner.rows.range(tail).len() as u64;
            self.work.vertices_relaxed += 1;
            self.work.arcs_relaxed += arcs;
            self.waste += if guide.is_tight(tail) { 0 } else { arcs + VERTEX_COST as u64 };
            if self.work.vertices_relaxed.is_multiple_of(REPORTED) {
                team.report(0, 0)?;
            }
            let least = scanner.scan(
                tail,
                label.length,
                Some(limit),
                |Step { vertex, arc, length }, bound| {
                    let label = &mut labels[vertex as usize];
                    if label.search != *search || length < label.length && !label.is_settled {
                        *label =
                            Label { search: *search, length, arc, parent: tail, is_settled: false };
                        number = number.saturating_sub(1);
                        let low = u64::from(number) << 32 | u64::from(vertex);
                        let entry = u128::from(priority(length, bound)) << 64 | u128::from(low);
                        if let Some(other) = held.replace(held.map_or(entry, |it| it.min(entry))) {
                            heap.try_reserve(1)?;
                            heap.push(Reverse(other.max(entry)));
                        }
                    }
                    Ok(())
                },
            )?;
            beyond = beyond.into_iter().chain(least).min();
        }
        Ok(beyond.map_or(Outcome::NoRoute, Outcome::AtLeast))
    }

    /// The `beginning` of a route, followed by the way that the last search has found from its end.
    pub(super) fn route(&self, beginning: &[Step]) -> Result<Vec<Step>> {
        let (labels, fork) = (&self.scratch.labels, beginning[beginning.len() - 1].vertex);
        let back = || {
            std::iter::successors(Some(self.target), |&it| Some(labels[it as usize].parent))
                .take_while(|&vertex| vertex != fork)
        };
        let mut steps = memory::with_capacity(beginning.len() + back().count())?;
        steps.try_extend(beginning)?;
        steps.extend(back().map(|vertex| {
            let Label { length, arc, .. } = labels[vertex as usize];
            Step { vertex, arc, length }
        }));
        steps[beginning.len()..].reverse();
        Ok(steps)
    }
}

/// Removes the least entry, from the `heap` or from `held`. The best arc of a vertex is held out of the heap, since it is
/// mostly the next.
#[inline(always)]
fn take_least(held: &mut Option<u128>, heap: &mut BinaryHeap<Reverse<u128>>) -> Option<u128> {
    let Some(held) = held.take() else { return heap.pop().map(|top| top.0) };
    match heap.peek_mut() {
        Some(mut top) if top.0 < held => Some(std::mem::replace(&mut top.0, held)),
        _ => Some(held),
    }
}
