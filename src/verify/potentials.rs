//! What potentials mean for a proof: some vertices are closed, and a search that has its targets may
//! stop at any distance + potential. That is sound only if every arc keeps the caller's promise.

use super::length::value_of;
use crate::context::{STREAM_GRAIN, Team};
use crate::error::Result;
use crate::handle::Graph;
use crate::number::{Number, Value};
use crate::params::{Promise, broken_promise, check_potential};

pub(super) struct Potentials<'a, D> {
    values: &'a [D],
    /// If the search may have stopped, the greatest distance + potential that it reported.
    last: Option<Value>,
}

fn sum(left: Value, right: Value) -> Value {
    match (left, right) {
        (Value::Integer(left), Value::Integer(right)) => Value::Integer(left + right),
        _ => Value::Float(left.to_f64() + right.to_f64()),
    }
}

impl<'a, D: Number> Potentials<'a, D> {
    /// `stopped` has the distances, if the search may have stopped.
    pub(super) fn new(
        team: &Team,
        handle: &Graph,
        values: &'a [D],
        stopped: Option<&[D]>,
    ) -> Result<Self> {
        let (graph, potential) = (&handle.csr, |vertex: usize| value_of(values[vertex]));
        (0..values.len()).try_for_each(|vertex| check_potential(vertex, potential(vertex)))?;
        let mut potentials = Self { values, last: None };
        let Some(distances) = stopped else { return Ok(potentials) };
        let promise = Promise::new(graph, D::TYPE);
        let breaks = |tail: usize, arc: usize| match (graph.weight(arc), graph.target(arc)) {
            (weight, head) if weight.to_f64() == f64::INFINITY || potentials.closes(head) => false,
            (weight, head) if D::TYPE.is_float() => {
                !promise.holds(weight.to_f64(), potential(tail).to_f64(), potential(head).to_f64())
            }
            (weight, head) => sum(weight, potential(head)) < potential(tail),
        };
        let broken = team.fold(graph.arcs(), STREAM_GRAIN, Option::default, |first, arcs| {
            let mut rows = graph.rows_within(arcs).filter(|row| !potentials.closes(row.0));
            *first = first
                .or_else(|| rows.find_map(|(tail, mut row)| row.find(|&arc| breaks(tail, arc))));
            Ok(())
        })?;
        if let Some(arc) = broken.into_iter().flatten().min() {
            return Err(broken_promise(graph, arc, handle.caller_arc(arc), potential));
        }
        let reported = (0..values.len()).filter(|&vertex| distances[vertex] != D::UNREACHABLE);
        let labels = reported.map(|vertex| sum(value_of(distances[vertex]), potential(vertex)));
        potentials.last = labels.reduce(|left, right| if right > left { right } else { left });
        Ok(potentials)
    }

    pub(super) fn closes(&self, vertex: usize) -> bool {
        self.values[vertex] == D::UNREACHABLE
    }

    /// Whether a vertex that is offered this distance need not have one.
    pub(super) fn excuses(&self, vertex: usize, offer: Value, tolerance: f64) -> bool {
        let (potential, label) =
            (value_of(self.values[vertex]), sum(offer, value_of(self.values[vertex])));
        let slack = tolerance * offer.to_f64().abs().max(potential.to_f64().abs());
        let label = if D::TYPE.is_float() { sum(label, Value::Float(slack)) } else { label };
        self.closes(vertex) || self.last.is_some_and(|last| label >= last)
    }
}
