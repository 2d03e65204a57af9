//! The arcs that contracted vertices had when they were taken out. All lead to or from a vertex of
//! a later layer or of the core, so a sweep can give a whole layer its distances at once.
//!
//! Within a layer, vertices of nearby ids are sorted by their numbers of entering arcs, so the loop
//! over a row has the same length for thousands of vertices on end.

use std::ops::Range;
use std::sync::Arc;

use super::remaining::Link;
use crate::context::{STREAM_GRAIN, Team};
use crate::error::{Result, fail};
use crate::key::{Arithmetic, Key, add_floats};
use crate::memory::{self, bytes_of, zeroed};
use crate::prefetch::prefetch;

/// Vertices in one task.
const GRAIN: usize = 1 << 13;
/// How many arcs ahead of a sweep the distances of tails are prefetched.
const LOOKAHEAD: usize = 128;
/// The most heads that are compared at once.
const SHORT_ROW: usize = 8;

/// A row for each of the first ranks, of the higher ranks that it has arcs with.
pub(crate) struct UpwardRows {
    /// Where each row starts in `heads`, and where the last one ends.
    pub(crate) offsets: Vec<u32>,
    pub(crate) heads: Vec<u32>,
}

/// The arcs of the contracted vertices in one direction.
pub(crate) struct UpwardArcs<W> {
    /// If the hierarchy is customizable, both directions and all sets of weights have the same.
    pub(crate) rows: Arc<UpwardRows>,
    pub(crate) weights: Vec<W>,
    /// Whether the greatest weight means that there is no arc.
    pub(super) has_gaps: bool,
}

/// The same as plain slices, which a loop can keep in registers.
#[derive(Clone, Copy)]
pub(crate) struct UpwardView<'a, W> {
    offsets: &'a [u32],
    heads: &'a [u32],
    weights: &'a [W],
}

impl<'a, W> UpwardView<'a, W> {
    /// The heads and the weights of a contracted vertex.
    #[inline(always)]
    pub(crate) fn row(self, rank: u32) -> (&'a [u32], &'a [W]) {
        let places = self.offsets[rank as usize] as usize..self.offsets[rank as usize + 1] as usize;
        (&self.heads[places.clone()], &self.weights[places])
    }

    /// Asks for the start of a row, which need not exist.
    #[inline(always)]
    pub(super) fn prefetch(self, rank: u32) {
        let start = self.offsets.get(rank as usize).map_or(0, |&start| start as usize);
        prefetch(self.heads.as_ptr().wrapping_add(start));
        prefetch(self.weights.as_ptr().wrapping_add(start));
    }
}

impl UpwardRows {
    pub(super) fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    /// Where a row lies.
    #[inline(always)]
    pub(crate) fn places(&self, rank: usize) -> Range<usize> {
        self.offsets[rank] as usize..self.offsets[rank + 1] as usize
    }

    #[inline(always)]
    pub(crate) fn heads(&self, rank: usize) -> &[u32] {
        &self.heads[self.places(rank)]
    }

    /// The first head of a row.
    pub(super) fn parent(&self, rank: usize) -> Option<usize> {
        self.heads(rank).first().map(|&head| head as usize)
    }

    /// The place of `head` in a sorted row.
    #[inline(always)]
    pub(crate) fn find(&self, rank: usize, head: u32) -> Option<usize> {
        let places = self.places(rank);
        // The length of a row cannot be foreseen, so a short one is read with no branch, and on beyond its end.
        let index = match self.heads[places.start..].first_chunk::<SHORT_ROW>() {
            Some(heads) if places.len() <= SHORT_ROW => {
                let matches =
                    (0..SHORT_ROW).fold(0, |bits, at| bits | u32::from(heads[at] == head) << at);
                matches.trailing_zeros() as usize
            }
            _ => self.heads[places.clone()].binary_search(&head).ok()?,
        };
        (index < places.len()).then_some(places.start + index)
    }

    pub(super) fn bytes(&self) -> usize {
        bytes_of(&self.offsets) + bytes_of(&self.heads)
    }
}

impl<W: Key> UpwardArcs<W> {
    pub(crate) fn new(team: &Team, offsets: Vec<u32>, links: Vec<Link<W>>) -> Result<Self> {
        let (mut heads, mut weights) = (zeroed(links.len())?, zeroed(links.len())?);
        let pieces = heads.chunks_mut(STREAM_GRAIN).zip(weights.chunks_mut(STREAM_GRAIN));
        team.chunks(
            &mut memory::collect(pieces.zip(links.chunks(STREAM_GRAIN)))?,
            1,
            |_, piece| {
                let ((heads, weights), links) = &mut piece[0];
                heads.iter_mut().zip(*links).for_each(|(head, link)| *head = link.vertex);
                weights.iter_mut().zip(*links).for_each(|(weight, link)| *weight = link.weight);
                Ok(())
            },
        )?;
        memory::free(links);
        Ok(Self { rows: Arc::new(UpwardRows { offsets, heads }), weights, has_gaps: false })
    }

    #[inline(always)]
    pub(crate) fn view(&self) -> UpwardView<'_, W> {
        UpwardView { offsets: &self.rows.offsets, heads: &self.rows.heads, weights: &self.weights }
    }

    /// What turns a weight into a key that is at least as wide.
    #[inline(always)]
    pub(crate) fn widen<K: Key>(&self) -> impl Fn(W) -> K + Copy + use<K, W> {
        let has_gaps = self.has_gaps && K::BITS > W::BITS;
        move |weight| if has_gaps && weight == W::MAX { K::MAX } else { K::truncate(weight.bits()) }
    }

    /// Checks that the rows of a layer lead above it, and returns their greatest weight.
    pub(super) fn check(&self, team: &Team, layer: Range<usize>, vertices: usize) -> Result<W> {
        let heaviest = team.fold(layer.len(), GRAIN, W::default, |heaviest, piece| {
            let offsets = &self.rows.offsets[layer.start + piece.start..=layer.start + piece.end];
            let places = offsets[0] as usize..offsets[piece.len()] as usize;
            let Some(heads) = self.rows.heads.get(places.clone()).filter(|_| offsets.is_sorted())
            else {
                fail!(Format, "the rows of the ranks {layer:?} are out of order");
            };
            let (lowest, highest) =
                heads.iter().fold((u32::MAX, 0), |(low, high), &it| (low.min(it), high.max(it)));
            if (lowest as usize) < layer.end || highest as usize >= vertices {
                fail!(Format, "an arc of the ranks {layer:?} leads to no higher rank");
            }
            *heaviest = self.weights[places].iter().copied().fold(*heaviest, W::max);
            Ok(())
        })?;
        Ok(heaviest.into_iter().max().unwrap_or_default())
    }

    /// Gives each vertex of a layer the least distance that these, its entering arcs, offer.
    /// `distances` is indexed by rank, and is final above the layer. Infinity must be the
    /// arithmetic's greatest key.
    pub(super) fn sweep<K: Key>(
        &self,
        team: &Team,
        layer: Range<usize>,
        arithmetic: Arithmetic<K>,
        distances: &mut [K],
    ) -> Result<()> {
        let (own, above) = distances[layer.start..].split_at_mut(layer.len());
        let (infinity, above) = (arithmetic.unreachable(), &*above);
        let (tail, widen) = (|head: u32| head as usize - layer.end, self.widen::<K>());
        let ask = |&head: &u32| prefetch(above.as_ptr().wrapping_add(tail(head)));
        // Sums of 32 bits need no test for overflow in 64, and such a test would be a branch that gaps make random.
        let sum = |float| {
            move |head, weight| match (above[tail(head)], widen(weight)) {
                (key, weight) if float => add_floats(key, weight).bits(),
                (key, weight) => key.bits().saturating_add(weight.bits()),
            }
        };
        team.chunks(own, GRAIN, |first, mut own| {
            let mut offsets = &self.rows.offsets[layer.start + first..][..=own.len()];
            let arcs = (&self.rows.heads[..offsets[own.len()] as usize], &self.weights[..]);
            arcs.0[offsets[0] as usize..].iter().take(LOOKAHEAD).for_each(ask);
            while !own.is_empty() {
                let done = match arithmetic.ty().is_float() {
                    true => sweep_run(own, offsets, arcs, infinity, ask, sum(true)),
                    false => sweep_run(own, offsets, arcs, infinity, ask, sum(false)),
                };
                (own, offsets) = (&mut own[done..], &offsets[done..]);
            }
            Ok(())
        })
    }
}

/// Sets the first of `distances` to the least sum in their rows, for as long as those have one
/// length, and returns how many it set. `ask` prefetches.
#[inline(always)]
fn sweep_run<K: Key, W: Key>(
    distances: &mut [K],
    offsets: &[u32],
    (heads, weights): (&[u32], &[W]),
    infinity: K,
    ask: impl Fn(&u32),
    sum: impl Fn(u32, W) -> u64,
) -> usize {
    let (start, degree) = (offsets[0] as usize, offsets[1] - offsets[0]);
    let (heads, weights) = (&heads[start..], &weights[start..]);
    macro_rules! rows {
        ($degree:expr) => {{
            let mut later = heads.get(LOOKAHEAD..).unwrap_or_default().chunks_exact($degree);
            let rows = heads.chunks_exact($degree).zip(weights.chunks_exact($degree));
            let mut done = 0;
            for ((distance, (heads, weights)), &end) in
                distances.iter_mut().zip(rows).zip(&offsets[1..])
            {
                if end as usize != start + (done + 1) * $degree {
                    break;
                }
                if let Some(later) = later.next() {
                    prefetch(later.as_ptr().wrapping_add(2 * LOOKAHEAD));
                    prefetch(weights.as_ptr().wrapping_add(3 * LOOKAHEAD));
                    later.iter().for_each(&ask);
                }
                let sums = heads.iter().zip(weights).map(|(&head, &weight)| sum(head, weight));
                *distance = K::truncate(sums.fold(infinity.bits(), u64::min));
                done += 1;
            }
            done
        }};
    }
    // A constant degree unrolls the inner loops.
    match degree as usize {
        0 => {
            let done = offsets[1..].iter().take_while(|&&end| end == offsets[0]).count();
            distances[..done].fill(infinity);
            done
        }
        1 => rows!(1),
        2 => rows!(2),
        3 => rows!(3),
        4 => rows!(4),
        degree => rows!(degree),
    }
}
