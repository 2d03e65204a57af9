//! Attaches vertices level by level, where the distances alone do not rule out a cycle of tight arcs.

use super::{GRAIN, OPEN, Tree};
use crate::context::Team;
use crate::error::Result;
use crate::graph::ArcReader;
use crate::key::Key;
use crate::memory::{self, TryGrow};
use crate::params::NONE;

/// The tight arcs that are picked before any is offered. Which are tight cannot be foreseen.
const PICKED: usize = 64;
/// How many vertices ahead a row is prefetched.
const LOOKAHEAD: usize = 8;

/// The heads that one worker was the first to offer a link.
#[derive(Default)]
#[repr(align(128))]
struct Found(Vec<u32>);

impl Tree<'_> {
    /// Attaches all that tight arcs lead to from `level`, which is attached. Each vertex takes the first such arc
    /// from the earliest level. `is_tight(tail)(arc, head)` says which they are.
    pub(crate) fn spread<T: Fn(usize, usize) -> bool>(
        self,
        team: &Team,
        mut level: Vec<u32>,
        is_tight: impl Fn(usize) -> T + Sync,
    ) -> Result<()> {
        let mut all = memory::collect((0..team.workers()).map(|_| Found::default()))?;
        while !level.is_empty() {
            let all = &mut all[..team.workers().min(level.len().div_ceil(GRAIN))];
            team.ranges_with(all, level.len(), GRAIN, |found, places| {
                self.offer_rows(&level[places], &is_tight, &mut found.0)
            })?;
            level.clear();
            for Found(found) in all {
                level.try_extend(found)?;
                found.clear();
            }
            team.ranges(level.len(), 8 * GRAIN, |places| {
                level[places].iter().for_each(|&vertex| self.close(vertex as usize));
                Ok(())
            })?;
        }
        Ok(())
    }

    #[inline(always)]
    fn offer_rows<T: Fn(usize, usize) -> bool>(
        self,
        tails: &[u32],
        is_tight: impl Fn(usize) -> T,
        found: &mut Vec<u32>,
    ) -> Result<()> {
        let (rows, mut picked, mut len) = (ArcReader::of(self.graph), [(0, 0, 0); PICKED], 0);
        for (place, &tail) in tails.iter().enumerate() {
            tails.get(place + LOOKAHEAD).inspect(|&&later| rows.prefetch(later as usize));
            let is_tight = is_tight(tail as usize);
            for arc in rows.row(tail as usize) {
                let head = rows.arc(arc).0;
                picked[len] = (head, tail, arc);
                len += usize::from(is_tight(arc, head as usize));
                if len == PICKED {
                    self.offer(&picked, found)?;
                    len = 0;
                }
            }
        }
        self.offer(&picked[..len], found)
    }

    /// Offers each head that is not attached its tail and its arc, marked as [`OPEN`].
    /// The least arc has the least tail, so the two minima need not be taken together.
    fn offer(self, offers: &[(u32, u32, usize)], found: &mut Vec<u32>) -> Result<()> {
        for &(head, tail, arc) in offers.iter().filter(|offer| !self.has(offer.0 as usize)) {
            self.arcs.inspect(|arcs| _ = u64::write_min(&arcs[head as usize], self.id(arc) | OPEN));
            let link = self.link((tail as usize, arc)) | OPEN;
            if u64::write_min(&self.links[head as usize], link) == NONE {
                found.try_push(head)?;
            }
        }
        Ok(())
    }

    /// Makes the link of a vertex that has one final.
    #[inline(always)]
    fn close(self, vertex: usize) {
        for ids in self.columns() {
            u64::store(&ids[vertex], u64::load(&ids[vertex]) & !OPEN);
        }
    }
}
