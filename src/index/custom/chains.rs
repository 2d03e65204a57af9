//! The lower neighbours of each rank, in groups that can be read as vectors.
//!
//! A *chain* (a supernode, in sparse linear algebra) is a path up the tree along which each row is the one before,
//! less its first head. A separator is usually one. All its rows end in the same heads, so their weights line up.

use crate::context::Team;
use crate::error::Result;
use crate::index::layer::UpwardRows;
use crate::memory::{self, bytes_of};

/// What a group costs beyond its triangles, and how many of those a vector takes in the time for one.
const GROUP_COST: usize = 6;
const SPEED_UP: usize = 8;

pub(super) struct Chains {
    /// Chain by chain, each from the bottom up.
    members: Vec<Member>,
    groups: Vec<Group>,
    /// For each rank, where its groups start.
    firsts: Vec<u32>,
    /// Of customizing all groups, in the time for one triangle.
    pub(super) cost: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Member {
    pub(super) rank: u32,
    /// Where its row ends.
    pub(super) end: u32,
}

/// The first members of a chain, whose rows all have some rank.
#[derive(Clone, Copy, Default)]
struct Group {
    first: u32,
    len: u16,
    /// How many heads follow that rank. It is not 0.
    above: u16,
}

impl Chains {
    /// No row of a contracted rank is longer than this, and so no chain is.
    pub(super) const LONGEST_ROW: usize = u16::MAX as usize;

    pub(super) fn new(team: &Team, rows: &UpwardRows, contracted: usize) -> Result<Self> {
        let (mut members, mut ends) =
            (memory::with_capacity(contracted)?, memory::with_capacity(contracted)?);
        let (mut is_taken, len) =
            (memory::filled(contracted, false)?, |rank| rows.places(rank).len());
        for bottom in 0..contracted {
            let mut next = Some(bottom);
            while let Some(rank) = next.filter(|&it| is_taken.get(it) == Some(&false)) {
                is_taken[rank] = true;
                members.push(Member { rank: rank as u32, end: rows.offsets[rank + 1] });
                next = rows.parent(rank).filter(|&parent| len(parent) + 1 == len(rank));
            }
            ends.extend((ends.last() != Some(&members.len())).then_some(members.len()));
        }
        let for_each_group = |visit: &mut dyn FnMut(usize, Group)| {
            let mut first = 0;
            for &end in &ends {
                let heads = rows.heads(members[first].rank as usize);
                for (index, &head) in heads.iter().enumerate().rev().skip(1) {
                    let (len, above) = ((index + 1).min(end - first), heads.len() - 1 - index);
                    visit(
                        head as usize,
                        Group { first: first as u32, len: len as u16, above: above as u16 },
                    );
                }
                first = end;
            }
            team.report(0, 0)
        };
        // A counting sort, which fills each rank's groups from their end.
        let (mut firsts, mut cost) = (memory::zeroed::<u32>(rows.len() + 1)?, 0);
        for_each_group(&mut |rank, group| {
            firsts[rank] += 1;
            cost += group.cost();
        })?;
        (1..firsts.len()).for_each(|rank| firsts[rank] += firsts[rank - 1]);
        let mut groups = memory::filled(firsts[rows.len()] as usize, Group::default())?;
        for_each_group(&mut |rank, group| {
            firsts[rank] -= 1;
            groups[firsts[rank] as usize] = group;
        })?;
        Ok(Self { members, groups, firsts, cost })
    }

    /// The lower neighbours of a rank that have higher ones too. Those of a group have the same, and the number says
    /// how many.
    #[inline(always)]
    pub(super) fn below(&self, rank: usize) -> impl Iterator<Item = (&[Member], usize)> {
        let groups = &self.groups[self.firsts[rank] as usize..self.firsts[rank + 1] as usize];
        groups
            .iter()
            .map(|it| (&self.members[it.first as usize..][..it.len.into()], it.above.into()))
    }

    pub(super) fn bytes(&self) -> usize {
        bytes_of(&self.members) + bytes_of(&self.groups) + bytes_of(&self.firsts)
    }
}

impl Group {
    fn cost(self) -> usize {
        let (len, above) = (usize::from(self.len), usize::from(self.above));
        GROUP_COST + above + (len - 1) * above.div_ceil(SPEED_UP)
    }
}
