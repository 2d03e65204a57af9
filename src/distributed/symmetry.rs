//! Whether the whole graph is symmetric: the ranks' fingerprints under one key, multiplied.

use super::part::Part;
use super::ranks::{Plain, Ranks};
use crate::context::Team;
use crate::error::Result;
use crate::graph::Fingerprint;
use crate::number::MAX_VERTICES;

// SAFETY: it holds nothing but `u64`s.
unsafe impl Plain for Fingerprint {}

/// A graph whose ids are too wide for the fingerprint counts as directed, which is always safe.
pub(super) fn is_symmetric(ranks: &Ranks, team: &Team, part: &Part) -> Result<bool> {
    if part.all_vertices > MAX_VERTICES {
        return Ok(false);
    }
    let empty = ranks.gather(Fingerprint::new())?.swap_remove(0);
    let ends = |tail, head| (part.global_id(tail as usize), head);
    let own = empty.of(team, &part.graph, part.given.targets, ends)?;
    Ok(empty.product_of(&ranks.gather(own)?).is_symmetric())
}
