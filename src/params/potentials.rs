//! What a caller promises of potentials h: that each arc has weight + h(head) - h(tail) >= 0.

use crate::error::{Error, ErrorKind, Result, fail};
use crate::graph::ValidCsr;
use crate::number::{Type, Value};

/// The share of a `double` potential that rounding may have cost it: some thousands of roundings, since
/// a host adds to its potentials after every search.
const OF_POTENTIALS: f64 = 1e-12;
/// The same of a weight, which also covers potentials that are small by cancellation.
const OF_WEIGHTS: f64 = 1e-9;
/// Either, of a `float`.
const OF_SINGLES: f64 = 1e-5;

/// How far floats may fall short of the promise.
#[derive(Clone, Copy)]
pub(crate) struct Promise {
    of_potentials: f64,
    of_weights: f64,
    /// A weight counts as at least this large.
    unit: f64,
}

impl Promise {
    pub(crate) fn new(graph: &ValidCsr, distances: Type) -> Self {
        let share = |ty, of_doubles| if ty == Type::F32 { OF_SINGLES } else { of_doubles };
        Self {
            of_potentials: share(distances, OF_POTENTIALS),
            of_weights: share(graph.weight_type(), OF_WEIGHTS),
            unit: graph.profile().heaviest().max(-graph.profile().lightest()).min(1.0),
        }
    }

    /// Whether an arc of this weight between these potentials keeps it.
    #[inline(always)]
    pub(crate) fn holds(self, weight: f64, tail: f64, head: f64) -> bool {
        let margin = || {
            self.of_potentials * tail.abs().max(head.abs())
                + self.of_weights * weight.abs().max(self.unit)
        };
        let reduced = weight + (head - tail);
        reduced >= 0.0 || (reduced.is_finite() && -reduced <= margin())
    }
}

/// Refuses NaN and -infinity.
pub(crate) fn check_potential(vertex: usize, potential: Value) -> Result<()> {
    if potential.to_f64() > f64::NEG_INFINITY {
        return Ok(());
    }
    fail!(Weight, "potentials[{vertex}] is {potential}; use +infinity to close a vertex")
}

/// The error for an arc that breaks the promise. `id` is its place in the caller's weights.
#[cold]
pub(crate) fn broken_promise(
    graph: &ValidCsr,
    arc: usize,
    id: usize,
    potential: impl Fn(usize) -> Value,
) -> Error {
    let (tail, head, weight) = (graph.tail(arc), graph.target(arc), graph.weight(arc));
    let (from, to) = (potential(tail), potential(head));
    let bad = check_potential(tail, from).and(check_potential(head, to)).err();
    let message = format!(
        "weights[{id}] is {weight}, potentials[{tail}] is {from} and potentials[{head}] is {to}, so \
         that arc has weight + potential of its head - potential of its tail < 0"
    );
    bad.unwrap_or_else(|| Error::new(ErrorKind::Weight, message))
}
