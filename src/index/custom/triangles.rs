//! The weights of one row. An arc is as short as the graph's own between its ends, or as two arcs that meet in a
//! lower vertex, with which it forms a *lower triangle*.

use std::array::from_fn;
use std::hint::select_unpredictable;
use std::ops::Range;

use super::chains::Member;
use super::skeleton::Skeleton;
use crate::context::{Blank, Team};
use crate::error::Result;
use crate::index::unpack::NO_MIDDLE;
use crate::key::{Arithmetic, Key, add_keys, add_often_infinite};
use crate::memory;

/// The weight of an arc, and the vertex by which it has that. The least is the best. Of two that tie, that is an arc
/// of the graph or else the lower middle, so a route does not depend on the updates that led to the weights.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Way<W: Key>(W::Pair);

impl<W: Key> Way<W> {
    #[inline(always)]
    pub(super) fn new(weight: W, middle: u32) -> Self {
        Self(weight.pair(middle.wrapping_sub(NO_MIDDLE)))
    }

    #[inline(always)]
    pub(super) fn weight(self) -> W {
        W::unpair(self.0).0
    }

    #[inline(always)]
    pub(super) fn middle(self) -> u32 {
        W::unpair(self.0).1.wrapping_add(NO_MIDDLE)
    }

    #[inline(always)]
    pub(super) fn lower(&mut self, weight: W, middle: u32) {
        let offer = Self::new(weight, middle).0;
        self.0 = select_unpredictable(offer < self.0, offer, self.0);
    }
}

/// One thread's room for the ways of a row, which a context keeps. After a failure it is dropped.
#[derive(Default)]
pub(super) struct Room<W: Key> {
    best: Blank<[Way<W>; 2]>,
    offers: Vec<W>,
}

/// Finds rows. It holds plain slices, which a loop can keep in registers.
pub(super) struct Triangles<'a, W: Key> {
    skeleton: &'a Skeleton,
    heads: &'a [u32],
    depths: &'a [u32],
    /// For each depth, the best ways to and from the head that has it. Between rows there are none.
    best: &'a mut [[Way<W>; 2]],
    /// What one chain offers: four rows, of the weights and the middles in each direction.
    offers: &'a mut [W],
    infinity: W,
}

impl<W: Key> Room<W> {
    pub(super) fn take(
        team: &Team,
        skeleton: &Skeleton,
        arithmetic: Arithmetic<W>,
    ) -> Result<Box<Self>> {
        let mut room = team.scratch::<Self>()?;
        room.best
            .ready(skeleton.depth_count, [Way::new(arithmetic.unreachable(), NO_MIDDLE); 2])?;
        memory::at_least(&mut room.offers, 4 * skeleton.longest_row, W::ZERO)?;
        Ok(room)
    }

    /// About what one takes. With a large core that is much.
    pub(super) fn bytes(skeleton: &Skeleton) -> usize {
        size_of::<[Way<W>; 2]>() * skeleton.depth_count
    }
}

impl<'a, W: Key> Triangles<'a, W> {
    #[inline(always)]
    pub(super) fn new(
        skeleton: &'a Skeleton,
        arithmetic: Arithmetic<W>,
        room: &'a mut Room<W>,
    ) -> Self {
        let (heads, depths, Room { best, offers }) =
            (&skeleton.rows.heads[..], &skeleton.depths[..], room);
        Self { skeleton, heads, depths, best, offers, infinity: arithmetic.unreachable() }
    }

    /// Finds the ways of a row, which are then to be [taken](Self::take). `lower` reads the weights of lower rows in
    /// both directions, and `weight` that of an arc of the graph. Returns about how many triangles it has read.
    #[inline(always)]
    pub(super) fn find<'w, const FLOAT: bool>(
        &mut self,
        rank: usize,
        lower: impl Fn(Range<usize>) -> [&'w [W]; 2] + Copy,
        weight: impl Fn(usize) -> W,
    ) -> usize {
        let (skeleton, heads) = (self.skeleton, self.heads);
        let first = skeleton.rows.offsets[rank] as usize;
        for original in skeleton.originals(rank) {
            let (index, direction) = (original.at as usize / 2, original.at as usize % 2);
            self.ways(heads[first + index])[direction]
                .lower(weight(original.arc as usize), NO_MIDDLE);
        }
        let mut count = 1;
        for (members, above) in skeleton.chains.below(rank) {
            count += members.len() * above;
            match above {
                16.. if members.len() > 1 => {
                    self.lower_by_vectors::<FLOAT, 16>(members, above, lower)
                }
                4.. if members.len() > 1 => {
                    self.lower_by_vectors::<FLOAT, 4>(members, above, lower)
                }
                _ => {
                    for &Member { rank: middle, end } in members {
                        let places = end as usize - above - 1..end as usize;
                        let (heads, [up, down]) = (&heads[places.clone()], lower(places));
                        let (to_middle, from_middle) = (down[0], up[0]);
                        for index in 1..heads.len() {
                            let [leaving, entering] = self.ways(heads[index]);
                            leaving.lower(add_often_infinite(to_middle, up[index], FLOAT), middle);
                            entering
                                .lower(add_often_infinite(from_middle, down[index], FLOAT), middle);
                        }
                    }
                }
            }
        }
        count
    }

    /// The ways to and from a head of the row that was found last.
    #[inline(always)]
    pub(super) fn take(&mut self, head: u32) -> [Way<W>; 2] {
        let none = [Way::new(self.infinity, NO_MIDDLE); 2];
        std::mem::replace(self.ways(head), none)
    }

    #[inline(always)]
    fn ways(&mut self, head: u32) -> &mut [Way<W>; 2] {
        &mut self.best[self.depths[head as usize] as usize]
    }

    /// The triangles of the `members` of a chain with the last heads of their rows, `N` of those at a time.
    #[inline(always)]
    fn lower_by_vectors<'w, const FLOAT: bool, const N: usize>(
        &mut self,
        members: &[Member],
        above: usize,
        lower: impl Fn(Range<usize>) -> [&'w [W]; 2],
    ) {
        let [leaving, entering] = <[_; 2]>::from(self.offers[..4 * above].split_at_mut(2 * above));
        let (leaving, entering) = (leaving.split_at_mut(above), entering.split_at_mut(above));
        for done in (0..above).step_by(N) {
            // The last vector overlaps the one before.
            let first = done.min(above - N);
            let mut vectors = [Vector { weights: [self.infinity; N], middles: [W::MAX; N] }; 2];
            for &Member { rank, end } in members {
                let [up, down] = lower(end as usize - above - 1..end as usize);
                vectors[0].lower::<FLOAT>(down[0], &up[1 + first..][..N], rank);
                vectors[1].lower::<FLOAT>(up[0], &down[1 + first..][..N], rank);
            }
            leaving.0[first..][..N].copy_from_slice(&vectors[0].weights);
            leaving.1[first..][..N].copy_from_slice(&vectors[0].middles);
            entering.0[first..][..N].copy_from_slice(&vectors[1].weights);
            entering.1[first..][..N].copy_from_slice(&vectors[1].middles);
        }
        let heads = &self.heads[members[0].end as usize - above..][..above];
        for (index, &head) in heads.iter().enumerate() {
            let ways = &mut self.best[self.depths[head as usize] as usize];
            ways[0].lower(leaving.0[index], leaving.1[index].bits() as u32);
            ways[1].lower(entering.0[index], entering.1[index].bits() as u32);
        }
    }
}

/// Ways, laid out for vector instructions.
#[derive(Clone, Copy)]
struct Vector<W, const N: usize> {
    weights: [W; N],
    middles: [W; N],
}

impl<W: Key, const N: usize> Vector<W, N> {
    /// Offers each the sum of `own` and one of `others`, by a higher `middle` than any before.
    #[inline(always)]
    fn lower<const FLOAT: bool>(&mut self, own: W, others: &[W], middle: u32) {
        let (sums, middle): ([W; N], _) =
            (from_fn(|lane| add_keys(own, others[lane], FLOAT)), W::truncate(middle.into()));
        self.middles = from_fn(|lane| {
            select_unpredictable(sums[lane] < self.weights[lane], middle, self.middles[lane])
        });
        self.weights = from_fn(|lane| sums[lane].min(self.weights[lane]));
    }
}
