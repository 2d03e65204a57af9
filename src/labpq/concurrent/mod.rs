//! All that is touched by concurrent updates of the tree and array queues, and by claims on a frontier.
//! `tests/loom` compiles the same
//! files over a model checker's atomics.
//!
//! Every operation is relaxed. An update publishes nothing but these flags and slots, and whatever
//! ends a batch of updates (a join, a barrier) orders it before the reads that follow.

mod claims;
mod marks;
mod members;
mod scatter;

use std::sync::atomic;

pub(super) use claims::{Claims, claim};
pub(super) use marks::Marks;
pub(super) use members::{Members, ids};
pub(super) use scatter::Scatter;
