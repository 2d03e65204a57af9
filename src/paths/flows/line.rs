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

/// The links of a line, each one more than it stands for, or 0 for [`NONE`]. As doubles they fill a line too, so that
/// vector instructions need not change their width.
#[derive(Clone, Copy)]
pub(super) struct Links(Line);

/// Lowers each lane of a line to that of `from` plus a `weight`, and gives those that it lowers the `link`.
#[inline(always)]
pub(super) fn lower<L: Copy>(
    (line, links): (Line, [L; LANES]),
    from: Line,
    weight: f64,
    link: L,
) -> (Line, [L; LANES]) {
    let sums: [f64; LANES] = from_fn(|lane| from.0[lane] + weight);
    let is_less = |lane: usize| sums[lane] < line.0[lane];
    (
        Line(from_fn(|lane| select_unpredictable(is_less(lane), sums[lane], line.0[lane]))),
        from_fn(|lane| select_unpredictable(is_less(lane), link, links[lane])),
    )
}

impl Links {
    #[inline(always)]
    pub(super) fn of(links: [u32; LANES]) -> Self {
        Self(Line(from_fn(|lane| links[lane].wrapping_add(1).into())))
    }
}

impl Line {
    /// Takes out the loads that have one of the `links` in common, and returns that with them.
    #[inline(always)]
    pub(super) fn take_some(&mut self, Links(links): Links) -> Option<(u32, Self)> {
        let max = |left: f64, right: f64| if left > right { left } else { right };
        let link = links.only(|lane| self.0[lane] > 0.0).reduce(max);
        let taken = self.only(|lane| links.0[lane] == link);
        if link == 0.0 {
            return None;
        }
        *self = Self(from_fn(|lane| self.0[lane] - taken.0[lane]));
        Some((link as u32 - 1, taken))
    }

    /// The lanes that pass `test`, and 0 in the others.
    #[inline(always)]
    pub(super) fn only(self, test: impl Fn(usize) -> bool) -> Self {
        Self(from_fn(|lane| select_unpredictable(test(lane), self.0[lane], 0.0)))
    }

    #[inline(always)]
    pub(super) fn raise_to_finite(&mut self, other: Self) {
        let finite = other.only(|lane| other.0[lane] < f64::INFINITY).0;
        *self = Self(from_fn(|lane| {
            select_unpredictable(finite[lane] > self.0[lane], finite[lane], self.0[lane])
        }));
    }

    #[inline(always)]
    pub(super) fn add(&mut self, other: Self) {
        *self = Self(from_fn(|lane| self.0[lane] + other.0[lane]));
    }

    #[inline(always)]
    pub(super) fn sum(self) -> f64 {
        self.reduce(|left, right| left + right)
    }

    /// In one order, whatever the processor.
    #[inline(always)]
    fn reduce(self, join: impl Fn(f64, f64) -> f64) -> f64 {
        let halves: [f64; LANES / 2] = from_fn(|lane| join(self.0[lane], self.0[lane + LANES / 2]));
        join(join(halves[0], halves[2]), join(halves[1], halves[3]))
    }
}
