//! Graphs that preparing builds, in the layout that the kernels read fastest: narrow offsets, and
//! each 32-bit weight beside its target, so that a short row is one cache line.

use super::scatter::Scatter;
use crate::context::Team;
use crate::error::Result;
use crate::graph::{Array, Csr, ValidCsr};
use crate::memory::zeroed;
use crate::number::Type;

/// Numbers in one task.
const GRAIN: usize = 1 << 15;

/// Rising numbers, in 32 bits if they fit.
pub(crate) enum Indices {
    Narrow(Vec<u32>),
    Wide(Vec<u64>),
}

impl Indices {
    /// `len` zeros, with room for numbers up to `most`.
    pub(super) fn zeroed(len: usize, most: usize) -> Result<Self> {
        Ok(match u32::try_from(most) {
            Ok(_) => Self::Narrow(zeroed(len)?),
            Err(_) => Self::Wide(zeroed(len)?),
        })
    }

    pub(crate) fn from_fn(
        team: &Team,
        len: usize,
        most: usize,
        number: impl Fn(usize) -> usize + Sync,
    ) -> Result<Self> {
        let mut indices = Self::zeroed(len, most)?;
        let writer = indices.writer();
        team.ranges(len, GRAIN, |range| {
            // SAFETY: the ranges are disjoint.
            range.for_each(|index| unsafe { writer.write(index, number(index)) });
            Ok(())
        })?;
        Ok(indices)
    }

    /// The offsets of rows of these lengths, the last of which is 0. `degrees` becomes them too.
    pub(super) fn from_degrees(team: &Team, degrees: &mut [u64]) -> Result<Self> {
        degrees.iter_mut().fold(0, |first, degree| first + std::mem::replace(degree, first));
        let last = degrees.last().map_or(0, |&last| last as usize);
        Self::from_fn(team, degrees.len(), last, |vertex| degrees[vertex] as usize)
    }

    pub(super) fn writer(&mut self) -> IndexWriter<'_> {
        match self {
            Self::Narrow(items) => IndexWriter::Narrow(Scatter::new(items)),
            Self::Wide(items) => IndexWriter::Wide(Scatter::new(items)),
        }
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> usize {
        match self {
            Self::Narrow(items) => items[index] as usize,
            Self::Wide(items) => items[index] as usize,
        }
    }

    pub(crate) fn view(&self) -> Array<'_> {
        match self {
            Self::Narrow(items) => items.into(),
            Self::Wide(items) => items.into(),
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.view().extent().len()
    }
}

pub(super) enum IndexWriter<'a> {
    Narrow(Scatter<'a, u32>),
    Wide(Scatter<'a, u64>),
}

impl IndexWriter<'_> {
    /// # Safety
    /// No other thread writes this index.
    #[inline(always)]
    pub(super) unsafe fn write(&self, index: usize, number: usize) {
        // SAFETY: as the caller promises.
        unsafe {
            match self {
                Self::Narrow(items) => items.write(index, number as u32),
                Self::Wide(items) => items.write(index, number as u64),
            }
        }
    }
}

/// The arrays of one graph.
pub(super) struct Arrays {
    offsets: Indices,
    /// `step` words for each arc: its target, then its weight if that has 32 bits.
    words: Vec<u32>,
    step: usize,
    /// The weights, if they have 64 bits.
    wide: Vec<u64>,
    weight_type: Type,
}

impl Arrays {
    /// Room for the arcs that `offsets` counts. If not `weighted`, each weighs 1.
    pub(super) fn new(offsets: Indices, weight_type: Type, weighted: bool) -> Result<Self> {
        let arcs = offsets.get(offsets.view().len() - 1) - offsets.get(0);
        let step = if weighted && weight_type.size() == 4 { 2 } else { 1 };
        let wide = zeroed(if weighted && step == 1 { arcs } else { 0 })?;
        Ok(Self { offsets, words: zeroed(step * arcs)?, step, wide, weight_type })
    }

    pub(super) fn writer(&mut self) -> ArcWriter<'_> {
        let wide = (!self.wide.is_empty()).then(|| Scatter::new(&mut self.wide));
        let words = Scatter::new(&mut self.words);
        ArcWriter { words, paired: self.step == 2, wide }
    }

    /// The graph in these arrays, which counts from the first offset.
    pub(super) fn into_graph(self, team: &Team) -> Result<ValidCsr<'static>> {
        let (arcs, ty, stride) = (self.words.len() / self.step, self.weight_type, 4 * self.step);
        let (offsets, words) = (self.offsets.view(), self.words.as_ptr());
        // SAFETY: each view lies within a vector, whose items stay in place when it is moved into
        // the graph below, which never writes it.
        let csr = unsafe {
            let weights = match self.step {
                2 => Array::from_raw(words.wrapping_add(1).cast(), arcs, stride, ty),
                _ if self.wide.is_empty() => Array::ones(ty, arcs),
                _ => Array::from_raw(self.wide.as_ptr().cast(), arcs, 8, ty),
            };
            let (len, offset_type) = (offsets.len(), offsets.element_type());
            let offsets = Array::from_raw(offsets.data(), len, offsets.stride(), offset_type);
            Csr::new(offsets, Array::from_raw(words.cast(), arcs, stride, Type::U32))
                .with_weights(weights)
        };
        let graph = ValidCsr::new(team, &csr.with_index_base(self.offsets.get(0) as u64))?;
        graph.find_entering(team)?;
        Ok(graph.owning(self))
    }
}

pub(super) struct ArcWriter<'a> {
    words: Scatter<'a, u32>,
    paired: bool,
    wide: Option<Scatter<'a, u64>>,
}

impl ArcWriter<'_> {
    /// `weight` is the bits of the weight.
    ///
    /// # Safety
    /// No other thread writes this arc.
    #[inline(always)]
    pub(super) unsafe fn write(&self, arc: usize, target: u32, weight: u64) {
        // SAFETY: as the caller promises.
        unsafe {
            self.words.write(arc << usize::from(self.paired), target);
            if self.paired {
                self.words.write(2 * arc + 1, weight as u32);
            } else if let Some(wide) = &self.wide {
                wide.write(arc, weight);
            }
        }
    }
}
