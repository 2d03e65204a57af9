//! How far the ranks go between two exchanges.
//!
//! One step for each exchange would cost a road map a collective for less than a hop. So the ranks
//! take a *stride* of many steps. The price is *repair*: an update that arrives behind the place
//! that a rank has reached makes it relax those vertices again. The stride grows while repair is a
//! small share of all the ranks' work, and shrinks, down to one step, when it is not.

use crate::key::{Key, Scale};

/// The share of repair above which the stride shrinks. More saves exchanges, and wastes work.
const REPAIR_SHARE: f64 = 0.1;
const GROW: f64 = 1.25;
const SHRINK: f64 = 0.5;
/// The work of a lane, in arcs and vertices, after which a stride ends early. It bounds what a
/// stride that was too long can waste, and how long the other ranks wait for updates.
const LANE_WORK: u64 = 1 << 18;
/// A stride also ends after this share of a rank's arcs, or `LEAST_WORK` if that is more. Without
/// news from the others, a small rank would otherwise settle most of its rows wrongly at once.
const SHARE: u64 = 32;
const LEAST_WORK: u64 = 1 << 13;

/// The work after which a rank with that many lanes and arcs ends its stride.
pub(super) fn budget(lanes: usize, arcs: usize) -> u64 {
    (LANE_WORK * lanes as u64).min((arcs as u64 / SHARE).max(LEAST_WORK))
}

/// What one rank, or all, did in a stride.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress<K> {
    pub(super) work: u64,
    pub(super) repair: u64,
    /// The threshold of the last step.
    pub(super) reached: K,
}

/// Where the stride after `last` should end, if the one before it ended at `before`.
pub(super) fn next_end<K: Key>(scale: Scale<K>, before: K, last: Progress<K>) -> K {
    let factor = if last.repair as f64 > REPAIR_SHARE * last.work as f64 { SHRINK } else { GROW };
    let (before, reached) = (scale.to_f64(before), scale.to_f64(last.reached));
    let length = factor * (reached - before).max(0.0);
    // Rounding up lets a stride of a few whole units grow.
    let whole = !scale.ty().is_float() && factor > 1.0;
    scale.floor(reached + if whole { length.ceil() } else { length })
}
