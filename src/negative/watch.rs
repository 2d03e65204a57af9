//! Bellman-Ford with a FinishCheck that looks for a negative cycle.
//!
//! Taking the nearest vertices first is much faster while few of them are lowered again, and can
//! take exponential time otherwise. So the default algorithm keeps that order only for a while.

use super::cycle;
use super::sums::{Sums, UNREACHED, rounding_error};
use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::ValidCsr;
use crate::key::Key;
use crate::labpq::LabPq;
use crate::params::{Algorithm, Settings};
use crate::relax::{SearchState, Work};
use crate::stepping::{self, Policy};

/// How much the work grows between two looks. More reports a cycle later, and wastes less on a
/// graph that has none.
const GROWTH: u64 = 4;
/// A look streams through the whole graph, so the first waits for this share of its size in work.
const FIRST_SHARE: u64 = 64;
/// A look costs as much as several passes, so it also waits for a sign of going round in circles:
/// vertices relaxed this many times each, or this many sizes of the graph in work.
const REPEATS: u64 = 3;
/// The work, in sizes of the graph, after which rounding is taken to wear the distances down for
/// ever, if it still makes a cycle look negative.
const PATIENCE: u64 = 64;
/// The work, in sizes of the graph, after which every step extracts the whole queue.
const ORDERED: u64 = 8;
/// The least size that a graph is taken to have.
const LEAST_SIZE: u64 = 1 << 12;

/// When to look for a cycle. Work is counted in vertices and arcs relaxed.
pub(super) struct Schedule {
    size: u64,
    work: u64,
    next: u64,
    relaxed: u64,
    reached: u64,
}

impl Schedule {
    pub(super) fn new(graph: &ValidCsr) -> Self {
        let size = LEAST_SIZE.max((graph.vertices() + graph.arcs()) as u64);
        Self { size, work: 0, next: size / FIRST_SHARE, relaxed: 0, reached: 0 }
    }

    pub(super) fn is_due(&mut self, step: &Work) -> bool {
        self.work += step.vertices + step.arcs;
        self.relaxed += step.vertices;
        self.reached += step.reached;
        let is_circling =
            self.relaxed / REPEATS >= self.reached || self.work / REPEATS >= self.size;
        let is_due = is_circling && self.work >= self.next;
        if is_due {
            self.next = self.work.saturating_mul(GROWTH);
        }
        is_due
    }

    /// Runs a look, during which progress stands still.
    pub(super) fn look<T>(&self, team: &Team, graph: &ValidCsr, look: impl FnOnce() -> T) -> T {
        team.with_fixed_progress(self.work, graph.arcs() as u64, look)
    }
}

pub(super) struct Watch<'a> {
    state: &'a SearchState<'a, u64>,
    sums: Sums,
    order: Box<dyn Policy<u64> + 'a>,
    schedule: Schedule,
    cycle: &'a mut Vec<u64>,
    /// Whether the search was given up, since it goes round a cycle that only rounding shortens.
    pub(super) is_eroding: bool,
}

impl<'a> Watch<'a> {
    pub(super) fn new(
        team: &Team,
        state: &'a SearchState<'a, u64>,
        (algorithm, settings): (Algorithm<'a>, Settings),
        sums: Sums,
        cycle: &'a mut Vec<u64>,
    ) -> Result<Self> {
        let (order, schedule) =
            (stepping::policy(team, state, algorithm, settings)?, Schedule::new(state.graph()));
        Ok(Self { state, sums, order, schedule, cycle, is_eroding: false })
    }
}

impl Policy<u64> for Watch<'_> {
    fn threshold(&mut self, team: &Team, queue: &mut dyn LabPq<u64>) -> Result<Option<u64>> {
        if self.schedule.work / ORDERED < self.schedule.size {
            return self.order.threshold(team, queue);
        }
        Ok((queue.len(team)? > 0 && !self.is_eroding).then_some(u64::MAX))
    }

    fn finish_check(&mut self, team: &Team, queue: &mut dyn LabPq<u64>, work: &Work) -> Result<()> {
        self.order.finish_check(team, queue, work)?;
        if queue.len(team)? == 0 || !self.schedule.is_due(work) {
            return Ok(());
        }
        let (graph, distances, sums) = (self.state.graph(), self.state.distances(), self.sums);
        let key = |vertex: usize| u64::load(&distances[vertex]);
        // Distances cancel only if they are finite.
        let is_finite = |vertex| sums.value(key(vertex)).is_some();
        let compare = |tail, arc| match sums.add(key(tail), graph.weight(arc)) {
            UNREACHED => std::cmp::Ordering::Greater,
            sum => sum.cmp(&key(graph.target(arc))),
        };
        let found =
            self.schedule.look(team, graph, || cycle::find(team, graph, is_finite, compare))?;
        let Some(arcs) = found else { return Ok(()) };
        if matches!(sums, Sums::Float { upward: false, .. }) && !is_negative(graph, &arcs) {
            self.is_eroding = self.schedule.work / PATIENCE > self.schedule.size;
            return Ok(());
        }
        report(graph, &arcs, self.cycle)
    }
}

/// Whether the weights add up to less than 0, in twice the precision of `f64`.
fn is_negative(graph: &ValidCsr, arcs: &[usize]) -> bool {
    let weights = arcs.iter().map(|&arc| graph.weight(arc).to_f64());
    let (sum, error) = weights.fold((0.0, 0.0), |(sum, error), weight| {
        (sum + weight, error + rounding_error(sum, weight))
    });
    sum + error < 0.0
}

/// Fails, and leaves the vertices of the cycle in `cycle`, the least of them first.
pub(super) fn report(graph: &ValidCsr, arcs: &[usize], cycle: &mut Vec<u64>) -> Result<()> {
    *cycle = crate::memory::collect(
        arcs.iter().map(|&arc| (graph.target(arc) + graph.index_base()) as u64),
    )?;
    let least = (0..cycle.len()).min_by_key(|&place| cycle[place]).unwrap_or(0);
    cycle.rotate_left(least);
    let (first, arcs) =
        (cycle[0], if arcs.len() == 1 { "1 arc".into() } else { format!("{} arcs", arcs.len()) });
    fail!(NegativeCycle, "a source reaches a negative cycle of {arcs} through vertex {first}")
}
