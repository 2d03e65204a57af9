//! A cache line that holds one vertex's distances from a block of sources, each in its *lane*.

use bytemuck::{Pod, Zeroable};

use crate::context::Team;
use crate::error::Result;
use crate::key::{Key, add_floats};
use crate::prefetch::prefetch;

pub(crate) const LINE_BYTES: usize = size_of::<Line>();
/// Vertices whose lines are turned into pieces of rows together, in the first-level cache.
const TILE: usize = 128;
/// Tiles between two chances to cancel.
const TILES_PER_REPORT: usize = 256;

#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(crate) struct Line(pub(super) [u64; 8]);

// SAFETY: it is 64 bytes of integers.
unsafe impl Zeroable for Line {}
// SAFETY: it has no padding, and any bits are a value.
unsafe impl Pod for Line {}

impl Line {
    pub(crate) const fn lanes<T>() -> usize {
        size_of::<Self>() / size_of::<T>()
    }

    #[inline(always)]
    pub(crate) fn splat<T: Pod>(value: T) -> Self {
        let mut line = Self::zeroed();
        line.as_mut().fill(value);
        line
    }

    #[inline(always)]
    pub(crate) fn as_ref<T: Pod>(&self) -> &[T] {
        bytemuck::cast_slice(&self.0)
    }

    #[inline(always)]
    pub(crate) fn as_mut<T: Pod>(&mut self) -> &mut [T] {
        bytemuck::cast_slice_mut(&mut self.0)
    }

    #[inline(always)]
    pub(crate) fn zip<K: Key>(mut self, other: Self, combine: impl Fn(K, K) -> K) -> Self {
        self.as_mut()
            .iter_mut()
            .zip(other.as_ref())
            .for_each(|(own, &other)| *own = combine(*own, other));
        self
    }

    /// The lesser in each lane. Floats are compared as such, for which every CPU has an instruction.
    #[inline(always)]
    pub(crate) fn min<K: Key>(self, other: Self, float: bool) -> Self {
        let floats = |left: K, right: K| {
            let is_less = match K::BITS {
                32 => f32::from_bits(left.bits() as u32) < f32::from_bits(right.bits() as u32),
                _ => f64::from_bits(left.bits()) < f64::from_bits(right.bits()),
            };
            if is_less { left } else { right }
        };
        if float { self.zip(other, floats) } else { self.zip(other, K::min) }
    }

    /// The sum in each lane. Integers stop at the greatest key.
    #[inline(always)]
    pub(crate) fn add<K: Key>(self, other: Self, float: bool) -> Self {
        let integers = |left: K, right: K| {
            K::truncate(left.min(K::truncate(!right.bits())).bits().wrapping_add(right.bits()))
        };
        if float { self.zip(other, add_floats::<K>) } else { self.zip(other, integers) }
    }
}

/// Writes a row from each lane, in which a `T` stands for the distance `convert(lane, T)`. The line of
/// vertex `v` is at `place(v)`. Returns the greatest distance below `unreachable`.
#[inline(always)]
pub(crate) fn write_rows<T: Pod, K: Key>(
    team: &Team,
    lines: &[Line],
    place: impl Fn(usize) -> usize,
    rows: &mut [&mut [K]],
    unreachable: K,
    convert: impl Fn(usize, T) -> K,
) -> Result<K> {
    // The greatest is found with no branch, so that the loop vectorises: `unreachable` is subtracted from
    // each distance. That turns the mark itself into 0, and the others wrap round and keep their order.
    let (mut tile, mut most) = ([Line::zeroed(); TILE], K::ZERO);
    for first in (0..lines.len()).step_by(TILE) {
        if first.is_multiple_of(TILE * TILES_PER_REPORT) {
            team.report(0, 0)?;
        }
        let len = TILE.min(lines.len() - first);
        (first..first + len).zip(&mut tile).for_each(|(vertex, line)| *line = lines[place(vertex)]);
        (first + len..lines.len()).take(TILE).for_each(|vertex| prefetch(&lines[place(vertex)]));
        team.form().compiled_for(
            #[inline(always)]
            || {
                for (lane, row) in (0..Line::lanes::<T>()).zip(rows.iter_mut()) {
                    let (piece, later) = row[first..].split_at_mut(len);
                    later
                        .iter()
                        .take(TILE)
                        .step_by(Line::lanes::<K>())
                        .for_each(|key| prefetch(key));
                    piece
                        .iter_mut()
                        .zip(&tile)
                        .for_each(|(key, line)| *key = convert(lane, line.as_ref()[lane]));
                    most = piece.iter().fold(most, |most, key| {
                        most.max(K::truncate(key.bits().wrapping_sub(unreachable.bits())))
                    });
                }
            },
        );
    }
    Ok(if most == K::ZERO {
        most
    } else {
        K::truncate(most.bits().wrapping_add(unreachable.bits()))
    })
}
