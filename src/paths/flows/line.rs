//! A cache line that holds one vertex's distances or loads for a block of sources, each in its *lane*. A *link* tells
//! where a lane came from. The loops are over small arrays, which the compiler keeps in vector registers.

use std::array::from_fn;
use std::hint::select_unpredictable;

use bytemuck::{Pod, Zeroable};

/// The sources of a block.
pub(crate) const LANES: usize = 8;
/// In place of a source or a link.
pub(super) const NONE: u32 = u32::MAX;
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct Line(pub(super) [f64; LANES]);

// SAFETY: it is 64 bytes of floats.
unsafe impl Zeroable for Line {}
// SAFETY: it has no padding, and any bits are a value.
unsafe impl Pod for Line {}

pub(super) const FAR: Line = Line([f64::INFINITY; LANES]);

/// Lowers each lane of a line to that of `from` plus a `weight`, and gives those that it lowers the `link`.
#[inline(always)]
pub(super) fn lower(
    (line, links): (Line, [u32; LANES]),
    from: Line,
    weight: f64,
    link: u32,
) -> (Line, [u32; LANES]) {
    let sums: [f64; LANES] = from_fn(|lane| from.0[lane] + weight);
    let is_less = |lane: usize| sums[lane] < line.0[lane];
    (
        Line(from_fn(|lane| select_unpredictable(is_less(lane), sums[lane], line.0[lane]))),
        from_fn(|lane| select_unpredictable(is_less(lane), link, links[lane])),
    )
}

impl Line {
    /// The least of the `links` whose lanes have a load.
    #[inline(always)]
    pub(super) fn least_where_loaded(self, links: [u32; LANES]) -> Option<u32> {
        let loaded: [u32; LANES] =
            from_fn(|lane| select_unpredictable(self.0[lane] > 0.0, links[lane], NONE));
        Some(loaded.into_iter().fold(NONE, u32::min)).filter(|&link| link != NONE)
    }

    #[inline(always)]
    pub(super) fn raise_to_finite(&mut self, other: Self) {
        let is_greater =
            |lane: usize| (other.0[lane] > self.0[lane]) & (other.0[lane] < f64::INFINITY);
        *self = Self(from_fn(|lane| {
            select_unpredictable(is_greater(lane), other.0[lane], self.0[lane])
        }));
    }

    /// Moves the lanes that pass `test` to a line of their own.
    #[inline(always)]
    pub(super) fn take_where(&mut self, test: impl Fn(usize) -> bool) -> Self {
        let taken = Self(from_fn(|lane| select_unpredictable(test(lane), self.0[lane], 0.0)));
        *self = Self(from_fn(|lane| self.0[lane] - taken.0[lane]));
        taken
    }

    #[inline(always)]
    pub(super) fn add(&mut self, other: Self) {
        *self = Self(from_fn(|lane| self.0[lane] + other.0[lane]));
    }

    #[inline(always)]
    pub(super) fn sum(self) -> f64 {
        let halves: [f64; LANES / 2] = from_fn(|lane| self.0[lane] + self.0[lane + LANES / 2]);
        (halves[0] + halves[2]) + (halves[1] + halves[3])
    }
}
