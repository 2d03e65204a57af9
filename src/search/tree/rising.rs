//! The pass that gives each vertex its first tight arc from a nearer vertex.
//!
//! It sweeps over the arcs in blocks, and like the search it runs each stage over a whole block, so
//! that cache misses overlap and no branch depends on a distance.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::{Flat, Link, Tree, far};
use crate::context::Team;
use crate::error::Result;
use crate::graph::Scope;
use crate::graph::sample::spread;
use crate::key::Key;
use crate::memory::{self, TryGrow};
use crate::params::NONE;
use crate::prefetch::prefetch;
use crate::search::relax::kernels::{Candidates, Scalar};
use crate::search::relax::sweep::{BLOCK, Sweep};
use crate::search::relax::{SearchState, far_vertices};

/// Arcs, or vertices, in one task.
const ARC_GRAIN: usize = 1 << 15;
const VERTEX_GRAIN: usize = 1 << 11;
/// All arcs are swept if one vertex in this many has a distance, by a sample of so many.
const SWEPT_SHARE: usize = 8;
const SAMPLE: usize = 64;

/// What all workers share.
struct Pass<'a, K: Key> {
    tree: Tree<'a>,
    state: &'a SearchState<'a, K>,
    /// No distance is above this.
    bound: K,
    /// A horizon, and a bit for each vertex beyond it.
    far: Option<(K, Vec<u32>)>,
    /// Whether only one worker runs, so that the tree needs no atomic minimum.
    alone: bool,
}

/// One worker's room.
struct Buffers<K> {
    sweep: Sweep<K>,
    candidates: Candidates<K>,
    /// The places of a block's arcs that are still in question.
    picked: [u16; BLOCK],
    flat: [Link; BLOCK],
}

// SAFETY: the buffers hold only numbers and flags, and a list of zeros is empty.
unsafe impl<K: Key> bytemuck::Zeroable for Buffers<K> {}

#[repr(align(128))]
struct Scanner<K> {
    buffers: Box<Buffers<K>>,
    flat: Flat,
}

/// Runs the pass, and has `finish` take the flat arcs.
pub(super) fn attach<K: Key, T>(
    team: &Team,
    tree: Tree,
    state: &SearchState<K>,
    scope: Scope,
    bound: K,
    finish: impl FnOnce(&mut Flat) -> Result<T>,
) -> Result<T> {
    let graph = state.graph();
    let has_distance = |&vertex: &usize| K::load(&state.distances()[vertex]) <= bound;
    let is_swept =
        SWEPT_SHARE * spread(graph.vertices(), SAMPLE).filter(has_distance).count() >= SAMPLE;
    let (len, grain) =
        if is_swept { (graph.arcs(), ARC_GRAIN) } else { (scope.len(), VERTEX_GRAIN) };
    let grain = team.forced_share().map_or(grain, |share| grain.min(64 * share));
    let workers = team.worthwhile((len / (2 * grain)).clamp(1, team.workers()));
    let far =
        match (is_swept && !state.is_cached).then(|| far::choose_horizon(state, bound)).flatten() {
            Some(horizon) => Some((horizon, far_vertices(team, state.distances(), horizon)?)),
            None => None,
        };
    let pass = Pass { tree, state, bound, far, alone: workers == 1 };
    let mut scanners = team.scratch::<Vec<Scanner<K>>>()?;
    while scanners.len() < workers {
        scanners.try_push(Scanner { buffers: memory::zeroed_box()?, flat: Flat::default() })?;
    }
    team.ranges_with(&mut scanners[..workers], len, grain, |scanner, range| match is_swept {
        true => scanner.sweep(&pass, range),
        false => scanner.visit(&pass, scope.vertices(range)),
    })?;
    let (first, others) = scanners[..workers].split_at_mut(1);
    others.iter_mut().try_for_each(|other| first[0].flat.append(&mut other.flat))?;
    let result = finish(&mut first[0].flat)?;
    team.keep_scratch(scanners);
    Ok(result)
}

impl<K: Key> Scanner<K> {
    /// Goes through the rows of those `tails` that have a distance, which are few.
    fn visit(&mut self, pass: &Pass<K>, tails: impl Iterator<Item = usize>) -> Result<()> {
        let rows = Scalar::new(pass.state.graph(), pass.state.arithmetic());
        let distance = |vertex: u32| K::load(&pass.state.distances()[vertex as usize]);
        for tail in tails.map(|tail| tail as u32).filter(|&tail| distance(tail) <= pass.bound) {
            let key = distance(tail);
            for (arc, (head, weight)) in rows.range(tail).zip(rows.row(tail)) {
                match rows.add(key, weight) {
                    sum if sum > pass.bound || sum != distance(head) => {}
                    sum if sum == key => self.flat.add(&[Link { tail, head, arc }])?,
                    _ => _ = pass.tree.offer(head as usize, (tail as usize, arc), 0, pass.alone),
                }
            }
        }
        Ok(())
    }

    fn sweep(&mut self, pass: &Pass<K>, arcs: Range<usize>) -> Result<()> {
        let (Buffers { sweep, candidates, picked, flat }, state) = (&mut *self.buffers, pass.state);
        sweep.run(state, arcs, pass.bound, candidates, |sweep, first, candidates| {
            let tight = state.form().compiled_for(
                #[inline(always)]
                || pass.pick_tight(candidates, picked),
            );
            let block = Block { sweep, first, candidates, tight: &picked[..tight] };
            let has_flat = match (pass.alone, pass.tree.arcs) {
                (true, None) => block.offer(Tree { arcs: None, ..pass.tree }, true),
                _ => block.offer(pass.tree, pass.alone),
            };
            if has_flat { self.flat.add(block.flat(flat)) } else { Ok(()) }
        })
    }
}

impl<K: Key> Pass<'_, K> {
    /// Puts the places of the tight candidates first in `picked`, and counts them.
    #[inline(always)]
    fn pick_tight(&self, candidates: &mut Candidates<K>, picked: &mut [u16; BLOCK]) -> usize {
        let (bound, distances) = (self.bound, self.state.distances());
        let is_tight = move |sum: K, current: K| (sum == current) & (sum <= bound);
        let Some(&(horizon, ref far)) = self.far.as_ref() else {
            // SAFETY: the sweep is of the state's graph.
            unsafe { candidates.load(self.state) };
            return candidates.pick(picked, is_tight);
        };
        candidates.load_members(far);
        let count = candidates.pick(picked, |sum, is_far| (sum <= horizon) | (is_far != K::ZERO));
        let cell = |place: u16| &distances[candidates.targets()[usize::from(place)] as usize];
        picked[..count].iter().for_each(|&place| prefetch(cell(place)));
        let mut tight = 0;
        for index in 0..count {
            let place = picked[index];
            picked[tight] = place;
            tight +=
                usize::from(is_tight(candidates.keys()[usize::from(place)], K::load(cell(place))));
        }
        tight
    }
}

/// The arcs from `first` on, and the places of those that are tight.
#[derive(Clone, Copy)]
struct Block<'a, K> {
    sweep: &'a Sweep<K>,
    first: usize,
    candidates: &'a Candidates<K>,
    tight: &'a [u16],
}

impl<K: Key> Block<'_, K> {
    /// Each tight arc, and whether it is flat.
    #[inline(always)]
    fn links(self) -> impl Iterator<Item = (Link, bool)> {
        let (heads, sums) = self.candidates.front::<BLOCK>();
        self.tight.iter().map(|&place| usize::from(place) % BLOCK).map(move |place| {
            let link =
                Link { tail: self.sweep.tails[place], head: heads[place], arc: self.first + place };
            (link, sums[place] == self.sweep.tail_keys[place])
        })
    }

    /// Offers the arcs that rise, and says whether any is flat.
    #[inline(always)]
    fn offer(self, tree: Tree, alone: bool) -> bool {
        if !alone {
            self.links().for_each(|(link, _)| tree.prefetch(link.head as usize));
        }
        let mut has_flat = false;
        for (Link { tail, head, arc }, is_flat) in self.links() {
            tree.offer(
                head as usize,
                (tail as usize, arc),
                select_unpredictable(is_flat, NONE, 0),
                alone,
            );
            has_flat |= is_flat;
        }
        has_flat
    }

    fn flat(self, room: &mut [Link; BLOCK]) -> &[Link] {
        let mut len = 0;
        for (link, is_flat) in self.links() {
            room[len % BLOCK] = link;
            len += usize::from(is_flat);
        }
        &room[..len]
    }
}
