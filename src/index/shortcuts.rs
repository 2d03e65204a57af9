//! How many shortcuts each vertex would need if it were contracted now.
//!
//! A path of two arcs needs one unless an arc, or another such path, joins its ends as well. One
//! look at all the paths that leave a vertex settles this for all its neighbours at once. The
//! counts only order the vertices, so ends that share a slot of the table may pass for one.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::remaining::{Link, Remaining};
use crate::context::Team;
use crate::error::Result;
use crate::key::{Arithmetic, Key};
use crate::memory::at_least;

/// Slots for each arc of a row. More confuse fewer ends, and fit the cache worse.
const SLOTS_PER_ARC: usize = 64;
/// The low bits of a slot say which arc its path starts with, or 0 for a single arc. The others
/// order as its length does.
const ARC_BITS: u32 = 16;
const EMPTY: u64 = u64::MAX;

/// Sets `needed` for each vertex. A row of more than
/// `most_arcs` is not looked into, and all paths from it or through it count as needed.
pub(super) fn count<K: Key>(
    team: &Team,
    rows: &Remaining<K>,
    arithmetic: Arithmetic<K>,
    most_arcs: usize,
    needed: &[AtomicU32],
) -> Result<()> {
    // Relaxed: the counts are read only by later passes.
    rows.visit(team, |vertex, _| needed[vertex as usize].store(0, Relaxed))?;
    let add =
        |middle: u32, count: usize| _ = needed[middle as usize].fetch_add(count as _, Relaxed);
    let looks = rows.map(team, |block, table| {
        block
            .vertices
            .iter()
            .try_for_each(|&tail| from(rows, arithmetic, most_arcs, tail, table, add))
    });
    looks.map(drop)
}

/// About how many shortcuts are needed for each arc.
pub(super) fn for_each_arc<K: Key>(
    rows: &Remaining<K>,
    arithmetic: Arithmetic<K>,
    most_arcs: usize,
) -> Result<f64> {
    let (mut needed, mut arcs, mut table) = (0, 0, Vec::new());
    for tail in rows.sample() {
        from(rows, arithmetic, most_arcs, tail, &mut table, |_, count| needed += count)?;
        arcs += rows.row(tail).len();
    }
    Ok(needed as f64 / arcs.max(1) as f64)
}

/// Tells `add(middle, count)` of the shortcuts from `tail`. Every slot of `table` is empty before and after.
#[inline(always)]
fn from<K: Key>(
    rows: &Remaining<K>,
    arithmetic: Arithmetic<K>,
    most_arcs: usize,
    tail: u32,
    table: &mut Vec<u64>,
    mut add: impl FnMut(u32, usize),
) -> Result<()> {
    let row = rows.row(tail);
    if row.len() > most_arcs {
        row.iter().for_each(|first| add(first.vertex, rows.row(first.vertex).len()));
        return Ok(());
    }
    let table = at_least(table, (SLOTS_PER_ARC * row.len().max(1)).next_power_of_two(), EMPTY)?;
    let shift = u32::BITS - table.len().ilog2();
    let slot = |vertex: u32| (vertex.wrapping_mul(0x9e37_79b9) >> shift) as usize;
    let is_float = arithmetic.ty().is_float();
    let path = |length: K, arc: usize| {
        let order = if is_float { length.bits() >> ARC_BITS } else { length.bits() };
        order.min(EMPTY >> ARC_BITS) << ARC_BITS | arc as u64
    };
    let onward = |first: &Link<K>| Some(rows.row(first.vertex)).filter(|it| it.len() <= most_arcs);

    row.iter().for_each(|link| table[slot(link.vertex)] = path(link.weight, 0));
    table[slot(tail)] = 0;
    for (first, arc) in row.iter().zip(1..) {
        for second in onward(first).unwrap_or_default() {
            let best = &mut table[slot(second.vertex)];
            *best = path(arithmetic.add(first.weight, second.weight), arc).min(*best);
        }
    }
    for (first, arc) in row.iter().zip(1..) {
        let mut count = if onward(first).is_none() { rows.row(first.vertex).len() } else { 0 };
        for second in onward(first).unwrap_or_default() {
            let best = &mut table[slot(second.vertex)];
            let wins = *best as u16 == arc;
            *best |= u64::from(wins).wrapping_neg();
            count += usize::from(wins);
        }
        add(first.vertex, count);
    }
    row.iter().for_each(|link| table[slot(link.vertex)] = EMPTY);
    table[slot(tail)] = EMPTY;
    Ok(())
}
