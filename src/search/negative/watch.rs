//! Looking for a negative cycle now and then, while a search runs.

use std::cmp::Ordering;

use super::cycle;
use super::sums::{Sums, UNREACHED, rounding_error};
use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::ValidCsr;
use crate::number::{Type, Value};
use crate::search::relax::Work;

/// How much the work grows between two looks. More reports a cycle later, and wastes less on a
/// graph that has none.
const GROWTH: u64 = 4;
/// A look streams through the whole graph, so the first waits for this share of its size in work.
const FIRST_SHARE: u64 = 64;
/// A look costs as much as several passes, so it also waits for a sign of going round in circles:
/// vertices relaxed this many times each, or this many sizes of the graph in work.
const REPEATS: u64 = 3;
/// Nor is there a look while the steps shrink by one part in this many, which they can do for only so long.
const FADING: u64 = 8;
/// The least size that a graph is taken to have.
const LEAST_SIZE: u64 = 1 << 12;

/// When to look for a cycle. Work is counted in vertices and arcs relaxed.
pub(super) struct Schedule {
    size: u64,
    work: u64,
    next: u64,
    relaxed: u64,
    reached: u64,
    /// The work of the greatest step, less that part for each step since.
    peak: u64,
}

impl Schedule {
    pub(super) fn new(graph: &ValidCsr) -> Self {
        let size = LEAST_SIZE.max((graph.vertices() + graph.arcs()) as u64);
        Self { size, work: 0, next: size / FIRST_SHARE, relaxed: 0, reached: 0, peak: 0 }
    }

    pub(super) fn is_due(&mut self, step: &Work) -> bool {
        let work = step.vertices + step.arcs;
        self.work += work;
        self.peak = work.max(self.peak - self.peak.div_ceil(FADING));
        self.relaxed += step.vertices;
        self.reached += step.reached;
        let is_circling =
            self.relaxed / REPEATS >= self.reached || self.work / REPEATS >= self.size;
        let is_due = is_circling && work == self.peak && self.work >= self.next;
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

pub(super) struct CycleWatch<'a> {
    graph: &'a ValidCsr<'a>,
    sums: Sums,
    schedule: Schedule,
    cycle: &'a mut Vec<u64>,
    is_eroding: bool,
}

impl<'a> CycleWatch<'a> {
    pub(super) fn new(graph: &'a ValidCsr, sums: Sums, cycle: &'a mut Vec<u64>) -> Self {
        Self { graph, sums, schedule: Schedule::new(graph), cycle, is_eroding: false }
    }

    /// Whether the search is to be given up, since it goes round a cycle that only rounding shortens.
    pub(super) fn is_eroding(&self) -> bool {
        self.is_eroding
    }

    /// Takes note of work that left the search unfinished, and fails if the keys show a negative cycle.
    pub(super) fn check(
        &mut self,
        team: &Team,
        work: &Work,
        key: impl Fn(usize) -> u64 + Sync,
    ) -> Result<()> {
        let Self { graph, sums, .. } = *self;
        if graph.profile().negative_arc.is_none() || !self.schedule.is_due(work) {
            return Ok(());
        }
        // Distances cancel only if they are finite.
        let is_finite = |vertex| sums.value(key(vertex)).is_some();
        let compare = |tail, arc| match sums.add(key(tail), graph.weight(arc)) {
            UNREACHED => Ordering::Greater,
            sum => sum.cmp(&key(graph.target(arc))),
        };
        let found =
            self.schedule.look(team, graph, || cycle::find(team, graph, is_finite, compare))?;
        let Some(arcs) = found else { return Ok(()) };
        if !matches!(sums, Sums::Float { upward: false, .. }) || length(graph, &arcs) < 0.0 {
            return report(graph, &arcs, self.cycle);
        }
        self.is_eroding = true;
        Ok(())
    }
}

/// The sum of the weights, in twice the precision of `f64`.
fn length(graph: &ValidCsr, arcs: &[usize]) -> f64 {
    let weights = arcs.iter().map(|&arc| graph.weight(arc).to_f64());
    let (sum, error) = weights.fold((0.0, 0.0), |(sum, error), weight| {
        (sum + weight, error + rounding_error(sum, weight))
    });
    sum + error
}

/// The length for a message: exact for integers, and for floats marked if it is mere rounding.
fn length_in_words(graph: &ValidCsr, arcs: &[usize]) -> String {
    let weights = arcs.iter().map(|&arc| graph.weight(arc));
    let integer = |weight| if let Value::Integer(it) = weight { Some(it) } else { None };
    if let Some(sum) = weights.clone().map(integer).sum::<Option<i128>>() {
        return sum.to_string();
    }
    let epsilon = if graph.weight_type() == Type::F32 { f32::EPSILON.into() } else { f64::EPSILON };
    let rounding: f64 = weights.map(|weight| weight.to_f64().abs() * epsilon).sum();
    match length(graph, arcs) {
        length if length.abs() <= rounding => {
            format!("{length:.1e}, which is only the rounding of its weights")
        }
        length => format!("{length:?}"),
    }
}

/// Fails, and leaves the vertices of the cycle in `cycle`, the least of them first.
pub(super) fn report(graph: &ValidCsr, arcs: &[usize], cycle: &mut Vec<u64>) -> Result<()> {
    *cycle = crate::memory::collect(
        arcs.iter().map(|&arc| (graph.target(arc) + graph.index_base()) as u64),
    )?;
    let least = (0..cycle.len()).min_by_key(|&place| cycle[place]).unwrap_or(0);
    cycle.rotate_left(least);
    let (first, length) = (cycle[0], length_in_words(graph, arcs));
    let arcs = if arcs.len() == 1 { "1 arc".into() } else { format!("{} arcs", arcs.len()) };
    fail!(
        NegativeCycle,
        "a source reaches a negative cycle of {arcs} through vertex {first}, of length {length}"
    )
}
