//! Drops each arc that is no shorter than a path of two lighter arcs, its *witness*. Without this,
//! shortcuts soon leave no vertex of low degree.
//!
//! The lighter arcs either stay or have witnesses of their own, so all can go at once. The rule
//! reads the same from both ends of an edge, so a symmetric graph stays symmetric.

use super::rows::{Link, Rows};
use crate::context::Team;
use crate::error::Result;
use crate::key::{Arithmetic, Key};
use crate::memory::{TryGrow, at_least};

/// A row's table has this many slots times its length squared, so that most hashes suit it...
const SPARSENESS: usize = 4;
/// ...and at most this many.
const MOST_SLOTS: usize = 1 << 17;

/// About what share of the arcs `prune` would drop.
pub(super) fn share<K: Key>(
    rows: &Rows<K>,
    arithmetic: Arithmetic<K>,
    most_arcs: usize,
) -> Result<f64> {
    let (mut dropped, mut table) = (Vec::new(), Vec::new());
    for vertex in rows.sample() {
        mark(rows, arithmetic, most_arcs, rows.row(vertex), &mut table, &mut dropped)?;
    }
    Ok(dropped.iter().filter(|&&dropped| dropped).count() as f64 / dropped.len().max(1) as f64)
}

/// Only vertices with at most `most_arcs` take part.
pub(super) fn prune<K: Key>(
    team: &Team,
    rows: &mut Rows<K>,
    arithmetic: Arithmetic<K>,
    most_arcs: usize,
) -> Result<()> {
    let dropped = rows.map(team, |block, table| {
        let mut dropped = Vec::new();
        for &vertex in &block.vertices {
            mark(rows, arithmetic, most_arcs, block.row(vertex), table, &mut dropped)?;
        }
        Ok(dropped)
    })?;
    rows.change(team, |index, block, room| {
        let mut dropped = dropped[index].iter();
        block.rewrite(room, |_, row, out| {
            let mut kept = row.iter().zip(&mut dropped).filter(|(_, dropped)| !**dropped);
            kept.try_for_each(|(&link, _)| out.try_push(link))
        })
    })
}

/// Appends to `dropped` whether each arc of `row` has a witness.
#[inline(always)]
fn mark<K: Key>(
    rows: &Rows<K>,
    arithmetic: Arithmetic<K>,
    most_arcs: usize,
    row: &[Link<K>],
    table: &mut Vec<u16>,
    dropped: &mut Vec<bool>,
) -> Result<()> {
    let start = dropped.len();
    dropped.try_reserve(row.len())?;
    dropped.resize(start + row.len(), false);
    if !(2..=most_arcs).contains(&row.len()) {
        return Ok(());
    }
    let slots = (SPARSENESS * row.len() * row.len()).next_power_of_two().min(MOST_SLOTS);
    let (guess, dropped) = (index_heads(row, at_least(table, slots, 0)?), &mut dropped[start..]);
    for first in row {
        let onward = rows.row(first.vertex);
        for second in if onward.len() <= most_arcs { onward } else { &[] } {
            let index = guess(second.vertex).min(row.len() - 1);
            let Link { vertex, weight } = row[index];
            let length = arithmetic.add(first.weight, second.weight);
            // A sum of infinity may stand for any greater one.
            let fits = (length <= weight) & (length < arithmetic.unreachable());
            let lighter = first.weight.max(second.weight) < weight;
            dropped[index] |= (vertex == second.vertex) & fits & lighter;
        }
    }
    for (dropped, link) in dropped.iter_mut().zip(row).filter(|(dropped, _)| **dropped) {
        *dropped = rows.row(link.vertex).len() <= most_arcs;
    }
    Ok(())
}

/// A function that gives the index in `row` of each of its heads, and anything for other vertices.
/// It tries hashes until one gives each head a slot of its own, so `table` may hold anything.
#[inline(always)]
fn index_heads<K: Key>(row: &[Link<K>], table: &mut [u16]) -> impl Fn(u32) -> usize {
    let (shift, mut random) = (u32::BITS - table.len().ilog2(), fastrand::Rng::with_seed(0));
    loop {
        let factor = random.u32(..) | 1;
        let slot = move |vertex: u32| (vertex.wrapping_mul(factor) >> shift) as usize;
        row.iter().zip(0..).for_each(|(link, index)| table[slot(link.vertex)] = index);
        if row.iter().zip(0..).all(|(link, index)| table[slot(link.vertex)] == index) {
            return move |vertex| table[slot(vertex)].into();
        }
    }
}
