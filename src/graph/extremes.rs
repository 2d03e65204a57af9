//! The least and the greatest weights, in a tree over blocks of arcs. When a weight changes, what is
//! known of all of them follows from its block and the few nodes above that.

use std::ops::Range;

use bytemuck::Zeroable;

use super::Array;
use crate::context::{Team, VectorForm};
use crate::error::Result;
use crate::key::Key;
use crate::memory::{self, TryGrow};
use crate::number::Type;

/// Arcs in a block, and children of a node. More make the tree smaller, and an update slower.
const BLOCK: usize = 128;
const FAN_OUT: usize = 16;
/// Blocks in one task.
const GRAIN: usize = 1 << 8;
/// Blocks that are prefetched together, while as many are read. It divides `GRAIN`.
const RUN: usize = 4;

/// Maps the bits of a number to an unsigned rank that orders as the numbers do.
#[derive(Clone, Copy)]
pub(super) struct Order {
    sign: u64,
    /// The bits that a negative number has flipped as well: a float's magnitude.
    magnitude: u64,
}

impl Order {
    pub(super) fn of(ty: Type) -> Self {
        let unsigned = matches!(ty, Type::U32 | Type::U64);
        let sign = if unsigned { 0 } else { 1 << (8 * ty.size() - 1) };
        Self { sign, magnitude: if ty.is_float() { sign - 1 } else { 0 } }
    }

    #[inline(always)]
    pub(super) fn rank(self, bits: u64) -> u64 {
        bits ^ self.sign ^ if bits & self.sign == 0 { 0 } else { self.magnitude }
    }

    /// The same in the number's own width, of which a register holds more.
    #[inline(always)]
    fn rank_in<T: Key>(self, bits: T) -> T {
        let flipped = if bits > T::truncate(T::MAX.bits() >> 1) {
            self.sign | self.magnitude
        } else {
            self.sign
        };
        T::truncate(bits.bits() ^ T::truncate(flipped).bits())
    }

    pub(super) fn bits(self, rank: u64) -> u64 {
        rank ^ self.sign ^ if rank & self.sign == 0 { self.magnitude } else { 0 }
    }
}

/// Of some weights, as ranks.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Extremes {
    pub(super) least: u64,
    pub(super) greatest: u64,
    /// The greatest but for the *top* of the type, which is its maximum or +infinity.
    pub(super) below_top: u64,
}

// SAFETY: it holds only numbers.
unsafe impl Zeroable for Extremes {}

impl Extremes {
    const NONE: Self = Self { least: u64::MAX, greatest: 0, below_top: 0 };

    /// Most blocks have neither the top nor a negative float, and need only a quicker pass. With
    /// `expects_top` that is not tried.
    #[inline(always)]
    fn of(weights: Array, arcs: Range<usize>, expects_top: bool) -> Self {
        match weights.element_type().size() {
            _ if weights.stride() == 0 => {
                Self::of_one(Order::of(weights.element_type()).rank(weights.bits(0)))
            }
            4 => Self::in_width::<u32>(weights, arcs, expects_top),
            _ => Self::in_width::<u64>(weights, arcs, expects_top),
        }
    }

    #[inline(always)]
    fn in_width<T: Key>(weights: Array, arcs: Range<usize>, expects_top: bool) -> Self {
        let order = Order::of(weights.element_type());
        let (top, sign) =
            (T::truncate(order.rank(top_of(weights.element_type()))), T::truncate(order.sign));
        if !expects_top {
            let (mut least, mut greatest) = (T::MAX, T::ZERO);
            weights.for_each_bits(
                arcs.clone(),
                #[inline(always)]
                |bits: T| {
                    let rank = T::truncate(bits.bits() ^ sign.bits());
                    (least, greatest) = (least.min(rank), greatest.max(rank));
                },
            );
            if greatest < top && (order.magnitude == 0 || least >= sign) {
                return Self { least: least.bits(), ..Self::of_one(greatest.bits()) };
            }
        }
        let (mut least, mut greatest, mut below_top) = (T::MAX, T::ZERO, T::ZERO);
        weights.for_each_bits(
            arcs,
            #[inline(always)]
            |bits: T| {
                let rank = order.rank_in(bits);
                (least, greatest) = (least.min(rank), greatest.max(rank));
                below_top = below_top.max(if rank == top { T::ZERO } else { rank });
            },
        );
        Self { least: least.bits(), greatest: greatest.bits(), below_top: below_top.bits() }
    }

    /// That it may be the top is left out of account.
    fn of_one(rank: u64) -> Self {
        Self { least: rank, greatest: rank, below_top: rank }
    }

    fn of_all(children: &[Self]) -> Self {
        children.iter().fold(Self::NONE, |all, next| Self {
            least: all.least.min(next.least),
            greatest: all.greatest.max(next.greatest),
            below_top: all.below_top.max(next.below_top),
        })
    }
}

/// The bits of a type's maximum, or of its +infinity.
pub(super) fn top_of(ty: Type) -> u64 {
    match ty.size() {
        4 => crate::key::Arithmetic::<u32>::new(ty).unreachable().bits(),
        _ => crate::key::Arithmetic::<u64>::new(ty).unreachable(),
    }
}

/// The levels of the tree, from the blocks up to one of at most `FAN_OUT` nodes.
pub(super) struct ExtremesTree(Vec<Vec<Extremes>>);

impl ExtremesTree {
    /// Room for so many arcs, to be [filled](Self::fill).
    pub(super) fn new(arcs: usize) -> Result<Self> {
        let up = |&len: &usize| (len > FAN_OUT).then(|| len.div_ceil(FAN_OUT));
        let mut levels = Vec::new();
        for len in std::iter::successors(Some(arcs.div_ceil(BLOCK)), up) {
            levels.try_push(memory::zeroed(len)?)?;
        }
        Ok(Self(levels))
    }

    /// Reads all the weights, and lets `beside` look at each run of arcs in the same pass.
    pub(super) fn fill(
        &mut self,
        team: &Team,
        weights: Array,
        beside: impl Fn(Range<usize>) + Sync,
    ) -> Result<()> {
        let form = team.form();
        team.chunks(&mut self.0[0], GRAIN, |first, nodes| {
            form.compiled_for(
                #[inline(always)]
                || {
                    let mut expects_top = false;
                    for (node, block) in nodes.iter_mut().zip(first..) {
                        if block % RUN == 0 {
                            let run = block * BLOCK..weights.len().min((block + RUN) * BLOCK);
                            weights.prefetch(run.end..run.end + run.len());
                            beside(run);
                        }
                        *node = Extremes::of(weights, arcs_of(weights, block), expects_top);
                        expects_top = node.greatest != node.below_top;
                    }
                },
            );
            Ok(())
        })?;
        for level in 1..self.0.len() {
            for node in 0..self.0[level].len() {
                self.0[level][node] = Extremes::of_all(self.children(level, node));
            }
        }
        Ok(())
    }

    /// Reads the blocks of these arcs again. It sorts them, so that each block is read once.
    pub(super) fn refresh(&mut self, form: VectorForm, weights: Array, arcs: &mut [usize]) {
        arcs.sort_unstable();
        let mut blocks = arcs
            .chunk_by(|left, right| left / BLOCK == right / BLOCK)
            .map(|run| run[0] / BLOCK)
            .peekable();
        while let Some(mut node) = blocks.next() {
            blocks.peek().into_iter().for_each(|&next| weights.prefetch(arcs_of(weights, next)));
            let mut new = form.compiled_for(
                #[inline(always)]
                || Extremes::of(weights, arcs_of(weights, node), true),
            );
            for level in 0..self.0.len() {
                if std::mem::replace(&mut self.0[level][node], new) == new {
                    break;
                }
                node /= FAN_OUT;
                new = Extremes::of_all(self.children(level + 1, node));
            }
        }
    }

    pub(super) fn root(&self) -> Extremes {
        Extremes::of_all(self.children(self.0.len(), 0))
    }

    /// The first arc whose weight passes `test`, as each node above it must.
    pub(super) fn first(&self, weights: Array, test: impl Fn(Extremes) -> bool) -> Option<usize> {
        let block = (1..=self.0.len()).rev().try_fold(0, |node, level| {
            let child = self.children(level, node).iter().position(|&child| test(child))?;
            Some(node * FAN_OUT + child)
        })?;
        let order = Order::of(weights.element_type());
        arcs_of(weights, block).find(|&arc| test(Extremes::of_one(order.rank(weights.bits(arc)))))
    }

    fn children(&self, level: usize, node: usize) -> &[Extremes] {
        self.0[level - 1].chunks(FAN_OUT).nth(node).unwrap_or_default()
    }
}

#[inline(always)]
fn arcs_of(weights: Array, block: usize) -> Range<usize> {
    block * BLOCK..weights.len().min((block + 1) * BLOCK)
}
