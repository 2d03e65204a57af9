//! A sequential Bellman-Ford in numbers too wide to overflow. It decides what happened when a sum
//! of the parallel search left its range.

use std::cmp::Ordering;
use std::collections::VecDeque;

use super::cycle;
use super::sums::add_upward;
use super::watch::{Schedule, report};
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::memory;
use crate::number::Value;
use crate::relax::Work;

/// Vertices relaxed between two chances to cancel.
const VERTICES_PER_REPORT: u64 = 1 << 10;
/// Floats are scaled by this, so that no search can make enough steps to overflow them.
const SHRINK: f64 = 1.0 / (1u128 << 64) as f64;

pub(super) trait Wide: Copy + PartialOrd + Sync {
    const UNREACHED: Self;
    fn of(value: Value) -> Self;
    fn plus(self, other: Self) -> Self;
}

impl Wide for i128 {
    const UNREACHED: Self = i128::MAX;

    fn of(value: Value) -> Self {
        match value {
            Value::Integer(integer) => integer,
            Value::Float(_) => unreachable!("integer distances need integer weights"),
        }
    }

    fn plus(self, other: Self) -> Self {
        self + other
    }
}

/// These sums round upward, so they tell of cycles, and are not the distances that a caller gets.
impl Wide for f64 {
    const UNREACHED: Self = f64::INFINITY;

    fn of(value: Value) -> Self {
        let (value, small) = (value.to_f64(), value.to_f64() * SHRINK);
        if small / SHRINK < value { small.next_up() } else { small }
    }

    fn plus(self, other: Self) -> Self {
        add_upward(self, other)
    }
}

struct Search<W> {
    distances: Vec<W>,
    queued: Vec<bool>,
    /// It has room for every vertex.
    queue: VecDeque<u32>,
}

impl<W: Wide> Search<W> {
    fn offer(&mut self, vertex: usize, distance: W) {
        if distance < self.distances[vertex] {
            self.distances[vertex] = distance;
            if !std::mem::replace(&mut self.queued[vertex], true) {
                self.queue.push_back(vertex as u32);
            }
        }
    }

    fn find_cycle(&self, team: &Team, graph: &ValidCsr) -> Result<Option<Vec<usize>>> {
        let distances = &self.distances;
        let compare = |tail: usize, arc| {
            let sum = distances[tail].plus(W::of(graph.weight(arc)));
            let order = sum.partial_cmp(&distances[graph.target(arc)]);
            order.filter(|_| sum < W::UNREACHED).unwrap_or(Ordering::Greater)
        };
        cycle::find(team, graph, |vertex| distances[vertex] < W::UNREACHED, compare)
    }
}

/// The distances, unless a source reaches a negative cycle.
pub(super) fn search<W: Wide>(
    team: &Team,
    graph: &ValidCsr,
    sources: &[(usize, Value)],
    cycle: &mut Vec<u64>,
) -> Result<Vec<W>> {
    let mut search = Search {
        distances: memory::filled(graph.vertices(), W::UNREACHED)?,
        queued: memory::filled(graph.vertices(), false)?,
        queue: memory::with_capacity(graph.vertices())?.into(),
    };
    sources.iter().for_each(|&(source, start)| search.offer(source, W::of(start)));
    let (mut schedule, mut relaxed) = (Schedule::new(graph), 0);
    while let Some(tail) = search.queue.pop_front().map(|tail| tail as usize) {
        search.queued[tail] = false;
        let distance = search.distances[tail];
        for arc in graph.row(tail) {
            search.offer(graph.target(arc), distance.plus(W::of(graph.weight(arc))));
        }
        relaxed += 1;
        if relaxed % VERTICES_PER_REPORT == 0 {
            team.report(relaxed, graph.vertices() as u64)?;
        }
        if schedule.is_due(&Work {
            vertices: 1,
            arcs: graph.row(tail).len() as u64,
            ..Work::default()
        }) && let Some(arcs) = schedule.look(team, graph, || search.find_cycle(team, graph))?
        {
            report(graph, &arcs, cycle)?;
        }
    }
    Ok(search.distances)
}
