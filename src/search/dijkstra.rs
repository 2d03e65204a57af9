//! Dijkstra's algorithm on a heap and one thread, for labels of any kind.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::context::Team;
use crate::error::Result;

/// Vertices between two chances to cancel.
const REPORTED: usize = 1 << 10;

/// The vertices that wait, each with a label. A vertex may wait more than once.
pub(crate) struct Queue<L>(BinaryHeap<Waiting<L, u32>>);

/// An item of a heap, which is ordered by its label alone.
pub(super) struct Waiting<L, T>(pub(super) L, pub(super) T);

impl<L: Ord + Copy> Queue<L> {
    pub(crate) fn new() -> Self {
        Self(BinaryHeap::new())
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, label: L, vertex: u32) -> Result<()> {
        self.0.try_reserve(1)?;
        self.0.push(Waiting(label, vertex));
        Ok(())
    }

    /// Gives `visit` the least label and its vertex, until it answers `false` or none is left.
    #[inline(always)]
    pub(crate) fn run(
        mut self,
        team: &Team,
        mut visit: impl FnMut(L, u32, &mut Self) -> Result<bool>,
    ) -> Result<()> {
        for done in 1.. {
            let Some(Waiting(label, vertex)) = self.0.pop() else { break };
            if !visit(label, vertex, &mut self)? {
                break;
            }
            if done % REPORTED == 0 {
                team.report(0, 0)?;
            }
        }
        Ok(())
    }
}

/// The least label is the greatest, for a heap that has its greatest on top.
impl<L: Ord, T> Ord for Waiting<L, T> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.cmp(&self.0)
    }
}

impl<L: Ord, T> PartialOrd for Waiting<L, T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<L: Ord, T> PartialEq for Waiting<L, T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<L: Ord, T> Eq for Waiting<L, T> {}
