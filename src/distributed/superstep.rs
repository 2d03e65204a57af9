//! How far the ranks go between two exchanges.
//!
//! One step for each exchange would cost a road network a collective for less than a hop. So the ranks
//! take a *superstep* of many steps. The price is *repair*: an update that arrives behind the place
//! that a rank has reached makes it relax those vertices again. The superstep grows while repair is a
//! small share of all the ranks' work, and shrinks, down to one step, when it is not.

use crate::key::{Arithmetic, Key};

/// The share of repair above which the superstep shrinks. More saves exchanges, and wastes work.
const REPAIR_SHARE: f64 = 0.1;
const GROW: f64 = 1.25;
const SHRINK: f64 = 0.5;
/// The work of a worker, in arcs and vertices, after which a superstep ends early. It bounds what a
/// superstep that was too long can waste, and how long the other ranks wait for updates.
const WORKER_WORK: u64 = 1 << 18;
/// A superstep also ends after this share of a rank's arcs, or `LEAST_WORK` if that is more. Without
/// news from the others, a small rank would otherwise settle most of its rows wrongly at once.
const SHARE: u64 = 32;
const LEAST_WORK: u64 = 1 << 13;

/// The work after which a rank with that many workers and arcs ends its superstep.
pub(super) fn budget(workers: usize, arcs: usize) -> u64 {
    (WORKER_WORK * workers as u64).min((arcs as u64 / SHARE).max(LEAST_WORK))
}

/// What one rank, or all, did in a superstep.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress<K> {
    pub(super) work: u64,
    pub(super) repair: u64,
    /// The threshold of the last step.
    pub(super) reached: K,
}

/// Where the superstep after `last` should end, if the one before it ended at `before`.
pub(super) fn next_end<K: Key>(arithmetic: Arithmetic<K>, before: K, last: Progress<K>) -> K {
    let factor = if last.repair as f64 > REPAIR_SHARE * last.work as f64 { SHRINK } else { GROW };
    let (before, reached) = (arithmetic.to_f64(before), arithmetic.to_f64(last.reached));
    let length = factor * (reached - before).max(0.0);
    // Rounding up lets a superstep of a few whole units grow.
    let whole = !arithmetic.ty().is_float() && factor > 1.0;
    arithmetic.floor(reached + if whole { length.ceil() } else { length })
}
