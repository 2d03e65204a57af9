//! Flat arcs: tight ones between equal distances, as an arc of weight 0 is.
//!
//! Transport networks tie their zones to the roads with thousands of them, in chains of two or three. So
//! while they are few they are listed, and a pass over the list with no branch finds a level. What that
//! leaves is found from the rows of their tails.

use super::{OPEN, Tree};
use crate::error::Result;
use crate::key::Key;
use crate::memory::{self, TryGrow};
use crate::params::NONE;

/// The most arcs that are listed, and the most passes over them. One thread makes those.
const MOST_LISTED: usize = 1 << 14;
const MOST_PASSES: usize = 12;

#[derive(Clone, Copy, Default)]
pub(crate) struct Link {
    pub(crate) tail: u32,
    pub(crate) head: u32,
    pub(crate) arc: usize,
}

#[derive(Default)]
pub(crate) struct Flat {
    listed: Vec<Link>,
    /// The tails of those for which the list had no room.
    tails: Vec<u32>,
    /// Room for the arcs into one level.
    level: Vec<Link>,
}

impl Flat {
    pub(crate) fn add(&mut self, links: &[Link]) -> Result<()> {
        if self.listed.len() + links.len() <= MOST_LISTED {
            return self.listed.try_extend(links);
        }
        links.iter().try_for_each(|link| match self.tails.last() {
            Some(&last) if last == link.tail => Ok(()),
            _ => self.tails.try_push(link.tail),
        })
    }

    /// Takes over those of `other`.
    pub(super) fn append(&mut self, other: &mut Self) -> Result<()> {
        self.tails.try_extend(&std::mem::take(&mut other.tails))?;
        self.add(&other.listed).map(|()| other.listed.clear())
    }

    /// Attaches the first levels, if all arcs are listed.
    pub(super) fn attach_first(&mut self, tree: Tree) -> Result<()> {
        let link_of = |vertex: u32| u64::load(&tree.links[vertex as usize]);
        let Self { listed, tails, level } = self;
        for _ in 0..if tails.is_empty() && !listed.is_empty() { MOST_PASSES } else { 0 } {
            let level = memory::at_least(level, listed.len(), Link::default())?;
            let (mut ready, mut waiting) = (0, 0);
            for place in 0..listed.len() {
                let link = listed[place];
                let (has_tail, is_needed) =
                    (link_of(link.tail) != NONE, link_of(link.head) == NONE);
                (level[ready], listed[waiting]) = (link, link);
                ready += usize::from(is_needed & has_tail);
                waiting += usize::from(is_needed & !has_tail);
            }
            listed.truncate(if ready == 0 { 0 } else { waiting });
            // The arcs of one level may be in any order, so each is offered before any is closed.
            for &Link { tail, head, arc } in &level[..ready] {
                tree.offer(head as usize, (tail as usize, arc), OPEN, true);
            }
            level[..ready].iter().for_each(|link| tree.close(link.head as usize));
        }
        Ok(())
    }

    /// The tails of the arcs that are left, each once.
    pub(super) fn take_tails(&mut self) -> Result<Vec<u32>> {
        let mut tails = std::mem::take(&mut self.tails);
        self.listed.drain(..).try_for_each(|link| tails.try_push(link.tail))?;
        tails.sort_unstable();
        tails.dedup();
        Ok(tails)
    }
}
