//! The pass of `rising`, from the other end: each vertex looks among the arcs that enter it.
//!
//! It needs no atomic operation and writes the parents in order, but reads a distance for every arc.
//! So it suits a graph whose neighbours' distances are in cache.

use std::hint::select_unpredictable;

use super::Tree;
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::Key;
use crate::memory::{self, TryGrow};
use crate::search::relax::SearchState;
use crate::search::relax::kernels::Scalar;

/// Vertices in one task.
const GRAIN: usize = 1 << 12;
const NO_TAIL: u32 = u32::MAX;

/// Runs the pass, and returns the tails of the flat arcs into vertices that it gave no parent.
pub(super) fn attach<K: Key>(
    team: &Team,
    tree: Tree,
    state: &SearchState<K>,
    entering: &ValidCsr,
    bound: K,
) -> Result<Vec<u32>> {
    let (distances, rows) = (state.distances(), Scalar::new(entering, state.arithmetic()));
    let distance = |vertex: u32| K::load(&distances[vertex as usize]);
    let flat_tails = team.fold(distances.len(), GRAIN, Vec::new, |flat_tails, heads| {
        rows.specialised(
            #[inline(always)]
            |rows| {
                for head in heads.start as u32..heads.end as u32 {
                    let (key, mut parent) = (distance(head), NO_TAIL);
                    if key > bound {
                        continue;
                    }
                    rows.visit_in_groups(
                        head,
                        #[inline(always)]
                        |tail, weight| {
                            let from = distance(tail);
                            let rises = (from < key) & (rows.add(from, weight) == key);
                            parent = parent.min(select_unpredictable(rises, tail, NO_TAIL));
                        },
                    );
                    if parent != NO_TAIL {
                        u64::store(&tree.parents[head as usize], tree.id(parent as usize));
                        continue;
                    }
                    let mut tight = rows
                        .row(head)
                        .filter(|&(tail, weight)| rows.add(distance(tail), weight) == key);
                    tight.try_for_each(|(tail, _)| flat_tails.try_push(tail))?;
                }
                Ok(())
            },
        )
    })?;
    memory::collect(flat_tails.into_iter().flatten())
}
