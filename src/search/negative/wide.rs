//! Passes in numbers too wide to overflow. They decide what happened when a sum of the first search
//! left its range.

use std::cmp::Ordering;

use super::cycle;
use super::passes::Passes;
use super::sums::add_upward;
use super::watch::{Schedule, report};
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::memory;
use crate::number::Value;
use crate::params::Statistics;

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
            // A closed arc.
            Value::Float(_) => Self::UNREACHED,
        }
    }

    fn plus(self, other: Self) -> Self {
        if other == Self::UNREACHED { other } else { self + other }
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

fn find_cycle<W: Wide>(
    team: &Team,
    graph: &ValidCsr,
    distances: &[W],
) -> Result<Option<Vec<usize>>> {
    let compare = |tail: usize, arc| {
        let sum = distances[tail].plus(W::of(graph.weight(arc)));
        let order = sum.partial_cmp(&distances[graph.target(arc)]);
        order.filter(|_| sum < W::UNREACHED).unwrap_or(Ordering::Greater)
    };
    cycle::find(team, graph, |vertex| distances[vertex] < W::UNREACHED, compare)
}

/// The distances, unless a source reaches a negative cycle. The work is added to `statistics`.
pub(super) fn search<W: Wide>(
    team: &Team,
    graph: &ValidCsr,
    sources: &[(usize, Value)],
    statistics: &mut Statistics,
    cycle: &mut Vec<u64>,
) -> Result<Vec<W>> {
    let mut distances = memory::filled(graph.vertices(), W::UNREACHED)?;
    let (mut passes, mut schedule) = (Passes::new(graph)?, Schedule::new(graph));
    for &(source, start) in sources {
        passes.offer(&mut distances, source as u32, W::of(start))?;
    }
    while passes.pending() > 0 {
        let add = |distance: W, arc| distance.plus(W::of(graph.weight(arc)));
        if schedule.is_due(&passes.run(team, &mut distances, W::UNREACHED, add)?)
            && let Some(arcs) =
                schedule.look(team, graph, || find_cycle(team, graph, &distances))?
        {
            report(graph, &arcs, cycle)?;
        }
    }
    statistics.add(&passes.statistics());
    Ok(distances)
}
