//! The pass that gives each vertex its first tight arc from a nearer vertex.
//!
//! It sweeps over the arcs in blocks, and like the search it runs each stage over a whole block, so
//! that cache misses overlap and no branch depends on a distance.
//!
//! Where ids are local, two workers hardly ever offer one vertex a link at the same moment, so they store
//! links with no atomic minimum. Each adds up by how much it lowered them. If a store was overwritten, that is
//! more than the links have fallen, and the pass is made again with atomics.

use std::ops::Range;
use std::sync::atomic::AtomicU32;

use super::{Tree, far};
use crate::context::Team;
use crate::error::Result;
use crate::graph::Scope;
use crate::graph::sample::spread;
use crate::key::{Key, as_cells};
use crate::memory::{self, TryGrow};
use crate::search::relax::kernels::{Candidates, Scalar, pick};
use crate::search::relax::sweep::{BLOCK, Sweep};
use crate::search::relax::{SearchState, far_vertices};

/// Arcs, or vertices, in one task.
const ARC_GRAIN: usize = 1 << 15;
const VERTEX_GRAIN: usize = 1 << 11;
/// Where the context sets a worker's share, a task has at most so many.
const SHARES: usize = 64;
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
    far: Option<(K, &'a [AtomicU32])>,
    /// Whether links are stored with no atomic minimum.
    is_plain: bool,
}

/// One worker's room.
struct Buffers<K> {
    sweep: Sweep<K>,
    candidates: Candidates<K>,
    /// The places of a block's arcs that are still in question.
    picked: [u16; BLOCK],
}

// SAFETY: the buffers hold only numbers and flags, and a list of zeros is empty.
unsafe impl<K: Key> bytemuck::Zeroable for Buffers<K> {}

#[repr(align(128))]
struct Scanner<K> {
    buffers: Box<Buffers<K>>,
    flat_tails: Vec<u32>,
    /// By how much its plain stores have lowered the ids.
    lowered: u128,
}

/// How the pass is made. No value changes the tree.
#[derive(Clone, Copy)]
pub(super) struct Way<K> {
    /// Whether it sweeps over all arcs, or visits the rows of the vertices that have a distance.
    pub(super) is_swept: bool,
    pub(super) horizon: Option<K>,
    pub(super) workers: usize,
    /// Whether several workers first try plain stores.
    pub(super) is_hopeful: bool,
}

/// Runs the pass, and returns the tails of the flat arcs, some more than once.
pub(super) fn attach<K: Key>(
    team: &Team,
    tree: Tree,
    state: &SearchState<K>,
    scope: Scope,
    bound: K,
) -> Result<Vec<u32>> {
    let graph = state.graph();
    let has_distance = |&vertex: &usize| K::load(&state.distances()[vertex]) <= bound;
    let is_swept =
        SWEPT_SHARE * spread(graph.vertices(), SAMPLE).filter(has_distance).count() >= SAMPLE;
    let horizon =
        (is_swept && !state.is_cached).then(|| far::choose_horizon(state, bound)).flatten();
    let (len, grain) = extent(team, state, scope, is_swept);
    let workers = team.worthwhile((len / (2 * grain)).clamp(1, team.workers()));
    let is_hopeful = is_swept && graph.shape().has_local_ids;
    attach_by(team, tree, state, scope, bound, Way { is_swept, horizon, workers, is_hopeful })
}

/// The arcs or the vertices that the pass goes through, and how many are one task.
fn extent<K: Key>(
    team: &Team,
    state: &SearchState<K>,
    scope: Scope,
    is_swept: bool,
) -> (usize, usize) {
    let (len, grain) =
        if is_swept { (state.graph().arcs(), ARC_GRAIN) } else { (scope.len(), VERTEX_GRAIN) };
    (len, team.forced_share().map_or(grain, |share| grain.min(share.saturating_mul(SHARES))))
}

pub(super) fn attach_by<K: Key>(
    team: &Team,
    tree: Tree,
    state: &SearchState<K>,
    scope: Scope,
    bound: K,
    mut way: Way<K>,
) -> Result<Vec<u32>> {
    loop {
        match try_to_attach(team, tree, state, scope, bound, way)? {
            Some(flat_tails) => return Ok(flat_tails),
            None => way.is_hopeful = false,
        }
    }
}

/// `None` if a plain store was overwritten. Each link is then still a tight arc, but may not be the first.
pub(super) fn try_to_attach<K: Key>(
    team: &Team,
    tree: Tree,
    state: &SearchState<K>,
    scope: Scope,
    bound: K,
    Way { is_swept, horizon, workers, is_hopeful }: Way<K>,
) -> Result<Option<Vec<u32>>> {
    let mut far =
        horizon.map(|horizon| far_vertices(team, state.distances(), horizon)).transpose()?;
    let far = horizon.zip(far.as_deref_mut().map(as_cells));
    let pass = Pass { tree, state, bound, far, is_plain: workers == 1 || is_hopeful };
    let (len, grain) = extent(team, state, scope, is_swept);
    let mut scanners = team.scratch::<Vec<Scanner<K>>>()?;
    while scanners.len() < workers {
        scanners.try_push(Scanner {
            buffers: memory::zeroed_box()?,
            flat_tails: Vec::new(),
            lowered: 0,
        })?;
    }
    team.ranges_with(&mut scanners[..workers], len, grain, |scanner, range| match is_swept {
        true => scanner.sweep(&pass, range),
        false => scanner.visit(&pass, scope.vertices(range)),
    })?;
    let flat_tails =
        memory::collect(scanners.iter_mut().flat_map(|it| std::mem::take(&mut it.flat_tails)))?;
    let lowered: u128 = scanners.iter_mut().map(|it| std::mem::take(&mut it.lowered)).sum();
    team.keep_scratch(scanners);
    let has_raced = is_hopeful && workers > 1 && lowered != tree.lowered(team)?;
    Ok((!has_raced).then_some(flat_tails))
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
                    sum if sum == key => note(&mut self.flat_tails, tail)?,
                    _ => {
                        let offer = std::iter::once((head as usize, (tail as usize, arc)));
                        self.lowered += pass.tree.offer_all(offer, pass.is_plain);
                    }
                }
            }
        }
        Ok(())
    }

    fn sweep(&mut self, pass: &Pass<K>, arcs: Range<usize>) -> Result<()> {
        let (Buffers { sweep, candidates, picked }, state) = (&mut *self.buffers, pass.state);
        sweep.run(state, arcs, pass.bound, candidates, |sweep, first, candidates| {
            self.lowered += state.form().compiled_for(
                #[inline(always)]
                || pass.attach_block(sweep, first, candidates, picked, &mut self.flat_tails),
            )?;
            Ok(())
        })
    }
}

fn note(flat_tails: &mut Vec<u32>, tail: u32) -> Result<()> {
    if flat_tails.last() == Some(&tail) { Ok(()) } else { flat_tails.try_push(tail) }
}

impl<K: Key> Pass<'_, K> {
    /// Offers the tight arcs that rise, of the block from the arc `first` on, and notes the flat ones.
    /// Returns what [`Tree::offer_all`] does.
    #[inline(always)]
    fn attach_block(
        &self,
        sweep: &Sweep<K>,
        first: usize,
        candidates: &mut Candidates<K>,
        picked: &mut [u16; BLOCK],
        flat_tails: &mut Vec<u32>,
    ) -> Result<u128> {
        self.load(candidates, picked);
        let ((heads, sums, current), len) = (candidates.front::<BLOCK>(), candidates.len());
        let (tails, from, bound) = (&sweep.tails[..BLOCK], &sweep.tail_keys[..BLOCK], self.bound);
        let is_tight = |place: usize| (sums[place] == current[place]) & (sums[place] <= bound);
        let is_flat = |place: usize| sums[place] == from[place];
        let rising = if (0..len.min(BLOCK)).fold(false, |any, place| any | is_flat(place)) {
            for &place in &*pick(len, picked, |place| is_tight(place) & is_flat(place)) {
                note(flat_tails, tails[usize::from(place)])?;
            }
            pick(len, picked, |place| is_tight(place) & !is_flat(place))
        } else {
            pick(len, picked, is_tight)
        };
        let places = rising.iter().map(|&place| usize::from(place) % BLOCK);
        let offer = |place: usize| (heads[place] as usize, (tails[place] as usize, first + place));
        Ok(self.tree.offer_all(places.map(offer), self.is_plain))
    }

    /// Loads the distance of each head. Where the horizon shows that the arc is not tight, it may load 0.
    #[inline(always)]
    fn load(&self, candidates: &mut Candidates<K>, picked: &mut [u16; BLOCK]) {
        let Some((horizon, far)) = self.far else {
            // SAFETY: the sweep is of the state's graph.
            return unsafe { candidates.load_from(self.state.distances(), !self.state.is_cached) };
        };
        candidates.load_members(far);
        let (_, sums, is_far) = candidates.front::<BLOCK>();
        let is_open = |place: usize| (sums[place] <= horizon) | (is_far[place] != K::ZERO);
        let places = pick(candidates.len(), picked, is_open);
        candidates.load_some(self.state, places);
    }
}
