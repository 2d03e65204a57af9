//! The kernel for any processor and any layout. The vector forms compute the same.

use super::reading::*;
use super::{Arcs, Candidates, Row};
use crate::key::{Key, add_floats};

/// Arcs handled together. A row's last group repeats its last arc, so that rows of up to this
/// many, which are most of a road network, take no branch on their length.
const GROUP: usize = 4;

/// # Safety
/// As for `Expand::expand`, and `READING` is right for the weights.
pub(super) unsafe fn expand<K: Key, const READING: u8, const FLOAT: bool>(
    arcs: &Arcs,
    rows: &[Row<K>],
    start: usize,
    limit: K,
    out: &mut Candidates<K>,
) -> usize {
    arcs.with_layout(
        #[inline(always)]
        |arcs, paired| {
            arcs.walk(
                paired,
                1,
                rows,
                start,
                out,
                #[inline(always)]
                // SAFETY: the row lies within the arcs, and `walk` leaves room for it.
                |rows, targets, keys| unsafe {
                    expand_row::<K, READING, FLOAT>(&arcs, &rows[0], limit, targets, keys)
                },
            )
        },
    )
}

/// Writes one row's candidates, and counts them.
///
/// # Safety
/// As for [`expand`]. `targets` and `keys` have room for a row and more.
#[inline(always)]
unsafe fn expand_row<K: Key, const READING: u8, const FLOAT: bool>(
    arcs: &Arcs,
    row: &Row<K>,
    limit: K,
    targets: *mut u32,
    keys: *mut K,
) -> usize {
    // Comparing an integer weight with the room left means that no sum overflows.
    let room = limit.bits().wrapping_sub(row.key.bits());
    let (len, mut kept, mut done) = (row.len as usize, 0, 0);
    while done < len {
        for index in done..done + GROUP {
            let arc = row.first + index.min(len - 1);
            // SAFETY: the arc is in the row, and the caller vouches for the room.
            unsafe {
                let weight = read_weight::<K>(READING, FLOAT, arcs, arc);
                let target = arcs.targets.add(arc * arcs.target_stride).cast::<u32>().read();
                let key = match FLOAT {
                    true => add_floats(row.key, weight),
                    false => K::truncate(row.key.bits().wrapping_add(weight.bits())),
                };
                let fits = if FLOAT { key <= limit } else { weight.bits() <= room };
                targets.add(kept).write(target - arcs.index_base);
                keys.add(kept).write(key);
                kept += usize::from(fits & (index < len));
            }
        }
        done += GROUP;
    }
    kept
}
