//! A graph's arcs as they are stored, with weights of either sign, for a loop that is to cost little more
//! than one on plain slices. The stepping engine's readers, in `search/relax`, turn weights into keys instead.

use std::ops::Range;

use super::extremes::top_of;
use super::{Array, ValidCsr};
use crate::number::Type;

/// The arcs that are read at once: all of a crossing's, with their twins.
const LANES: usize = 8;

/// Copies of all that it takes to read an arc, which the compiler can keep in registers. An arc comes as
/// its head and the bits of its weight.
#[derive(Clone, Copy)]
pub(crate) struct ArcReader<'a> {
    offsets: Array<'a>,
    /// The low 32 bits of each target, which are all of it.
    targets: Array<'a>,
    weights: Array<'a>,
    base: usize,
    top: u64,
    has_closed_arc: bool,
}

impl<'a> ArcReader<'a> {
    pub(crate) fn of(graph: &'a ValidCsr) -> Self {
        Self {
            offsets: graph.offsets(),
            targets: graph.targets().low_halves(),
            weights: graph.weights(),
            base: graph.index_base(),
            top: top_of(graph.weight_type()),
            has_closed_arc: graph.profile().has_closed_arc,
        }
    }

    /// The same, if the weights are packed and of this type, and the offsets need only 32 bits. The compiler then knows that.
    #[inline(always)]
    pub(crate) fn packed(self, ty: Type) -> Option<Self> {
        let weights = self.weights.packed(ty).filter(|it| it.len() < u32::MAX as usize)?;
        Some(Self { offsets: self.offsets.low_halves(), weights, ..self })
    }

    #[inline(always)]
    pub(crate) fn weight_type(self) -> Type {
        self.weights.element_type()
    }

    #[inline(always)]
    pub(crate) fn row(self, vertex: usize) -> Range<usize> {
        self.offsets.bits(vertex) as usize - self.base
            ..self.offsets.bits(vertex + 1) as usize - self.base
    }

    #[inline(always)]
    pub(crate) fn arc(self, arc: usize) -> (u32, u64) {
        (self.targets.bits(arc) as u32 - self.base as u32, self.weights.bits(arc))
    }

    /// Takes some arcs from the front of `row`. Returns the first, and a bit for each that is open, from
    /// the lowest. Which are closed is hard to predict, so this reads a fixed number with no branch.
    #[inline(always)]
    pub(crate) fn take_open(self, row: &mut Range<usize>) -> (usize, u32) {
        let (first, count, mut open) = (row.start, (row.end - row.start).min(LANES), 0);
        if !self.has_closed_arc {
            open = u32::MAX;
        } else if let Some(weights) = self.weights.chunk::<LANES>(first) {
            for weight in weights.into_iter().rev() {
                open = 2 * open + u32::from(weight != self.top);
            }
        } else {
            for lane in 0..count {
                open |= u32::from(self.weights.bits(first + lane) != self.top) << lane;
            }
        }
        row.start += count;
        (first, open & ((1 << count) - 1))
    }

    #[inline(always)]
    pub(crate) fn prefetch(self, vertex: usize) {
        let first = self.offsets.bits(vertex) as usize;
        self.targets.prefetch_at(first);
        self.weights.prefetch_at(first);
        self.weights.prefetch_at(first + LANES - 1);
    }
}
