//! Drops each arc that is longer than a path of two arcs, its *witness*. Without this, shortcuts
//! soon leave no vertex of low degree.
//!
//! The rule reads the same from both ends of an edge, so a symmetric graph stays symmetric.

use super::rows::{Link, Rows};
use crate::context::Team;
use crate::error::Result;
use crate::key::{Arithmetic, Key};
use crate::memory::TryGrow;

/// Only vertices with at most this many arcs take part; each costs the square of its degree.
const MOST_ARCS: usize = 32;
/// Slots in the table of one row's heads.
const SLOTS: usize = 256;

/// About what share of the arcs `prune` would drop.
pub(super) fn share<K: Key>(rows: &Rows<K>, arithmetic: Arithmetic<K>) -> f64 {
    let (mut dropped, mut arcs, mut table) = (0, 0, [0; SLOTS]);
    for row in rows.sample().map(|vertex| rows.row(vertex)) {
        dropped += witnessed(rows, arithmetic, row, &mut table).count_ones() as usize;
        arcs += row.len();
    }
    dropped as f64 / arcs.max(1) as f64
}

pub(super) fn prune<K: Key>(
    team: &Team,
    rows: &mut Rows<K>,
    arithmetic: Arithmetic<K>,
) -> Result<()> {
    let masks = rows.map(team, |block| {
        let (mut masks, mut table) = (Vec::new(), [0; SLOTS]);
        for &vertex in &block.vertices {
            masks.try_push(witnessed(rows, arithmetic, block.row(vertex), &mut table))?;
        }
        Ok(masks)
    })?;
    rows.change(team, |index, block, room| {
        let mut masks = masks[index].iter();
        block.rewrite(room, |_, row, out| match masks.next() {
            None | Some(0) => out.try_extend(row),
            Some(mask) => {
                let mut kept = row.iter().enumerate().filter(|(index, _)| mask >> index & 1 == 0);
                kept.try_for_each(|(_, &link)| out.try_push(link))
            }
        })
    })
}

/// A bit for each arc of `row` that has a witness. `table` may hold anything.
#[inline(always)]
fn witnessed<K: Key>(
    rows: &Rows<K>,
    arithmetic: Arithmetic<K>,
    row: &[Link<K>],
    table: &mut [u8; SLOTS],
) -> u32 {
    if !(2..=MOST_ARCS).contains(&row.len()) {
        return 0;
    }
    let slot = |vertex: u32| (vertex.wrapping_mul(0x9e37_79b9) >> 24) as usize;
    row.iter().enumerate().for_each(|(index, link)| table[slot(link.vertex)] = index as u8);
    let is_found = |(index, link): (usize, &Link<K>)| table[slot(link.vertex)] == index as u8;
    let mut mask = match row.iter().enumerate().all(is_found) {
        true => two_steps(rows, arithmetic, row, |head| table[slot(head)].into()),
        false => {
            two_steps(rows, arithmetic, row, |head| row.partition_point(|link| link.vertex < head))
        }
    };
    let mut left = mask;
    while left != 0 {
        let index = left.trailing_zeros();
        mask ^= u32::from(rows.row(row[index as usize].vertex).len() > MOST_ARCS) << index;
        left &= left - 1;
    }
    mask
}

/// `guess(head)` is the index of `head` in `row`, if it is there.
#[inline(always)]
fn two_steps<K: Key>(
    rows: &Rows<K>,
    arithmetic: Arithmetic<K>,
    row: &[Link<K>],
    guess: impl Fn(u32) -> usize,
) -> u32 {
    let mut mask = 0;
    for first in row {
        let onward = rows.row(first.vertex);
        for second in if onward.len() <= MOST_ARCS { onward } else { &[] } {
            let index = guess(second.vertex).min(row.len() - 1);
            let Link { vertex, weight } = row[index];
            let shorter = arithmetic.add(first.weight, second.weight) < weight;
            mask |= u32::from((vertex == second.vertex) & shorter) << index;
        }
    }
    mask
}
