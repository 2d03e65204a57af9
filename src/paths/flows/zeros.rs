//! Weights of 0 in a hierarchy. A way through shortcuts could go round a cycle of them for nothing, and its flow would
//! follow. So sweeps get a graph in which every cycle has a length that rounding cannot hide.

use crate::context::Team;
use crate::error::Result;
use crate::graph::{OwnedArray, ValidCsr};
use crate::number::{Type, Value};

/// Where a weight of 0 is raised, paths may be this many times as long as the least other weight. More raises it more.
const RANGE: f64 = (1 << 20) as f64;

/// The share of its length by which a way through a hierarchy of so many `layers` may be off. It goes up and down, over
/// shortcuts that are nested at most as deep.
pub(super) fn rounding(layers: usize) -> f64 {
    1.5 * f64::EPSILON * layers as f64
}

/// The graph with each weight of 0 raised a little, for a hierarchy of so many `layers`. Integers are multiplied by
/// more than the zeros of a path can add, so their shortest paths stay shortest; `None` if that leaves no room for the sums.
pub(crate) fn without_zeros<'a>(
    team: &Team,
    graph: &ValidCsr<'a>,
    layers: usize,
) -> Result<Option<ValidCsr<'a>>> {
    let (mut zeros, mut least) = (0, f64::MAX);
    for weight in (0..graph.arcs()).map(|arc| graph.weight(arc).to_f64()) {
        zeros += usize::from(weight == 0.0);
        least = if weight > 0.0 { least.min(weight) } else { least };
    }
    let factor = 1 + zeros.min(graph.vertices()) as u64;
    let little = least.min(graph.profile().heaviest().max(1.0))
        * (RANGE * rounding(layers)).min(1.0 / RANGE);
    let longest = graph.profile().heaviest() * factor as f64 * graph.vertices() as f64;
    let (ty, is_possible) = match graph.weight_type().is_float() {
        true => (Type::F64, little > 0.0),
        false => (Type::U64, longest < i64::MAX as f64),
    };
    let raised = |arc| match graph.weight(arc) {
        Value::Integer(weight) => (weight as u64 * factor).max(1),
        Value::Float(weight) if ty == Type::F64 => weight.max(little).to_bits(),
        Value::Float(_) => u64::MAX,
    };
    let make =
        || graph.with_own_weights(team, OwnedArray::from_fn(team, ty, graph.arcs(), raised)?);
    is_possible.then(make).transpose()
}
