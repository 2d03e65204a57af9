//! Drops each arc that is longer than a path of two arcs, its *witness*. Without this, shortcuts
//! soon leave no vertex of low degree.
//!
//! The two arcs are lighter, and either stay or have witnesses of their own, so all can go at once.
//! The rule reads the same from both ends of an edge, so a symmetric graph stays symmetric.

use super::remaining::{Link, Remaining};
use crate::context::Team;
use crate::error::Result;
use crate::key::{Arithmetic, Key};
use crate::memory::{TryGrow, at_least};

/// The arcs of a row that are judged together, each by a bit of one word.
const PIECE: usize = u64::BITS as usize;
/// Their table has this many slots times their number squared, so that most hashes suit it.
const SPARSENESS: usize = 2;

/// Where witnesses are sought.
#[derive(Clone, Copy)]
pub(super) struct Witnesses<K> {
    pub(super) arithmetic: Arithmetic<K>,
    /// Only vertices with at most this many arcs take part; each costs the square of its degree.
    pub(super) most_arcs: usize,
    /// Whether a path of the same length will do. With many equal weights that drops far more.
    pub(super) ties: bool,
}

impl<K: Key> Witnesses<K> {
    /// About what share of the arcs `prune` would drop.
    pub(super) fn share(self, rows: &Remaining<K>) -> Result<f64> {
        let (mut masks, mut table, mut arcs) = (Vec::new(), Vec::new(), 0);
        for row in rows.sample().map(|vertex| rows.row(vertex)) {
            self.judge(rows, row, &mut table, &mut masks)?;
            arcs += row.len();
        }
        Ok(masks.iter().map(|mask| f64::from(mask.count_ones())).sum::<f64>() / arcs.max(1) as f64)
    }

    pub(super) fn prune(self, team: &Team, rows: &mut Remaining<K>) -> Result<()> {
        let masks = rows.map(team, |block, table| {
            let mut masks = Vec::new();
            for &vertex in &block.vertices {
                self.judge(rows, block.row(vertex), table, &mut masks)?;
            }
            Ok(masks)
        })?;
        rows.change(team, |index, block, room| {
            let mut masks = masks[index].iter();
            block.rewrite(room, |_, row, out| {
                row.chunks(PIECE).zip(&mut masks).try_for_each(|(piece, &mask)| {
                    let mut kept = piece.iter().enumerate().filter(|(at, _)| mask >> at & 1 == 0);
                    match mask {
                        0 => out.try_extend(piece),
                        _ => kept.try_for_each(|(_, &link)| out.try_push(link)),
                    }
                })
            })
        })
    }

    /// Appends to `masks` a word for each piece of `row`, with a bit for each arc that has a witness.
    #[inline(always)]
    fn judge(
        self,
        rows: &Remaining<K>,
        row: &[Link<K>],
        table: &mut Vec<u8>,
        masks: &mut Vec<u64>,
    ) -> Result<()> {
        for piece in row.chunks(PIECE) {
            if !(2..=self.most_arcs).contains(&row.len()) {
                masks.try_push(0)?;
                continue;
            }
            let slots = (SPARSENESS * piece.len() * piece.len()).next_power_of_two().max(1 << 8);
            let guess = index_heads(piece, at_least(table, slots, 0)?);
            let mut mask = match self.ties {
                true => self.two_steps::<true>(rows, row, piece, guess),
                false => self.two_steps::<false>(rows, row, piece, guess),
            };
            let mut left = mask;
            while left != 0 {
                let index = left.trailing_zeros();
                let is_hub = rows.row(piece[index as usize].vertex).len() > self.most_arcs;
                (mask, left) = (mask ^ u64::from(is_hub) << index, left & (left - 1));
            }
            masks.try_push(mask)?;
        }
        Ok(())
    }

    /// `guess(head)` is the index of `head` in `piece`, if it is there.
    #[inline(always)]
    fn two_steps<const TIES: bool>(
        self,
        rows: &Remaining<K>,
        row: &[Link<K>],
        piece: &[Link<K>],
        guess: impl Fn(u32) -> usize,
    ) -> u64 {
        let (mut mask, last) = (0, self.arithmetic.last());
        for first in row {
            let onward = rows.row(first.vertex);
            for second in if onward.len() <= self.most_arcs { onward } else { &[] } {
                let index = guess(second.vertex).min(piece.len() - 1);
                let Link { vertex, weight } = piece[index];
                let length = self.arithmetic.add(first.weight, second.weight);
                // A sum of infinity may stand for any greater one.
                let wins = match TIES {
                    true => {
                        (length <= weight.min(last)) & (first.weight.max(second.weight) < weight)
                    }
                    false => length < weight,
                };
                mask |= u64::from((vertex == second.vertex) & wins) << index;
            }
        }
        mask
    }
}

/// A function that gives the index in `piece` of each of its heads, and anything for other vertices.
/// It tries hashes until one gives each head a slot of its own, so `table` may hold anything.
#[inline(always)]
fn index_heads<K: Key>(piece: &[Link<K>], table: &mut [u8]) -> impl Fn(u32) -> usize {
    let (shift, mut random) = (u32::BITS - table.len().ilog2(), fastrand::Rng::with_seed(0));
    // The golden ratio spreads close ids best.
    let mut factor = 0x9e37_79b9;
    loop {
        let slot = move |vertex: u32| (vertex.wrapping_mul(factor) >> shift) as usize;
        piece.iter().zip(0..).for_each(|(link, index)| table[slot(link.vertex)] = index);
        if piece.iter().zip(0..).all(|(link, index)| table[slot(link.vertex)] == index) {
            return move |vertex| table[slot(vertex)].into();
        }
        factor = random.u32(..) | 1;
    }
}
