//! A table by buckets (Knopp et al., 2007). Each target searches backward once, and leaves its
//! distance in the *bucket* of each vertex that it settles. Each source then searches forward, and
//! reads the buckets of the vertices that it labels.
//!
//! In a core, or with no hierarchy, a target searches at a set cost, and settles a *ball* around itself. A source goes on
//! until its own radius and each ball's add up to the best way to that target, or until so few
//! targets are left that it takes them pair by pair.

use super::half::{HalfSearch, with_half};
use super::{Ends, Network, Router, farthest, minus};
use crate::context::{Blank, Team, VectorForm};
use crate::error::Result;
use crate::index::Direction::{Backward, Forward};
use crate::index::either_width;
use crate::key::{Arithmetic, Key, add_floats};
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};
use crate::params::{Method, Statistics};

/// A bucket that holds one target in this many has a key for every target, and is read as vectors.
/// A higher number reads more keys that are infinity, and keeps them in memory.
const DENSE: usize = 8;

/// A hub has this many times the arcs that a ball may relax.
const HUB: f64 = 4.0;

/// Work, in arcs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sizes {
    /// That of each target's ball.
    pub(crate) ball: u64,
    /// What a source may do for each target that it has yet to meet. It is not 0.
    pub(crate) straggler: u64,
}

pub(crate) enum Table<'a> {
    Narrow(BucketTable<'a, u32>),
    Wide(BucketTable<'a, u64>),
}

impl<'a> Table<'a> {
    /// Searches from each target, at `most` so many at once.
    pub(crate) fn new(
        team: &Team,
        router: &'a Router,
        targets: &'a [u32],
        sizes: Sizes,
        most: usize,
        work: &mut Statistics,
    ) -> Result<Self> {
        Ok(match router {
            Router::Narrow(it) => {
                Self::Narrow(BucketTable::new(team, it, targets, sizes, most, work)?)
            }
            Router::Wide(it) => Self::Wide(BucketTable::new(team, it, targets, sizes, most, work)?),
        })
    }

    /// Writes the distance to each target, and says whether none is in doubt.
    pub(crate) fn row<D: Key>(
        &self,
        team: &Team,
        source: u32,
        asked: Arithmetic<D>,
        distances: &mut [D],
        work: &mut Statistics,
    ) -> Result<bool> {
        either_width!(Self, self, buckets => {
            // One thread's steps are the same in every run, and so then are the sums of floats.
            let found = team.alone(|team| buckets.row(team, source, work))?;
            let write = |(slot, key): (&mut D, _)| {
                buckets.network.convert(key, asked).map(|distance| *slot = distance).is_some()
            };
            Ok(found.is_some_and(|keys| distances.iter_mut().zip(keys).all(write)))
        })
    }

    pub(crate) fn recycle(self, team: &Team) {
        either_width!(Self, self, buckets => buckets.recycle(team));
    }
}

/// What a target's search found.
#[derive(Default)]
struct Space<K> {
    /// By rank.
    settled: Vec<Entry<K>>,
    /// All vertices of the core that are nearer than this are among those; `None` if all are.
    radius: Option<K>,
    farthest: K,
}

#[derive(Clone, Copy)]
struct Bucket {
    rank: u32,
    len: u32,
    /// In `dense` or in `sparse`.
    start: usize,
}

pub(crate) struct BucketTable<'a, K> {
    network: &'a Network<'a, K>,
    targets: &'a [u32],
    sizes: Sizes,
    /// For each rank, the number of its bucket from 1, or 0.
    numbers: Box<Blank<u32>>,
    buckets: Vec<Bucket>,
    dense: Vec<K>,
    /// Each entry's vertex is a column of the table.
    sparse: Vec<Entry<K>>,
    radii: Vec<Option<K>>,
    farthest: K,
}

impl<K: Key> Network<'_, K> {
    fn space(
        &self,
        team: &Team,
        target: u32,
        cost: u64,
        work: &mut Statistics,
    ) -> Result<Space<K>> {
        let mut settled = self.upward(team, target, Backward, |_| true, work)?;
        let (arithmetic, below, seeds) =
            (self.arithmetic, farthest(&settled), self.split_seeds(&mut settled)?);
        if seeds.is_empty() {
            return Ok(Space { settled, radius: None, farthest: below });
        }
        with_half(team, self.ground(Backward), &seeds, work, |half, _| {
            // A ball ends short of a hub that would cost far more than all of it.
            let is_hub = |degree: f64| degree > HUB * cost as f64;
            let (has_hubs, mut seen) = (
                self.backward.shape().degree_sample.last().is_some_and(|&it| is_hub(it)),
                half.log.len(),
            );
            while half.radius.is_some_and(|radius| radius <= half.ceiling) && half.work() < cost {
                half.step(team, arithmetic.last())?;
                let hubs = half.log[seen..].iter().filter(|it| {
                    has_hubs && is_hub(self.backward.row(it.vertex as usize).len() as f64)
                });
                half.ceiling = hubs.fold(half.ceiling, |least, hub| {
                    least.min(K::truncate(hub.key.bits().saturating_sub(1)))
                });
                seen = half.log.len();
            }
            // A label that no further arc could beat is final too.
            let lightest = self.forward.profile().lightest_key(arithmetic);
            let radius = half.radius.map(|it| arithmetic.add(it, lightest));
            let is_inside = |vertex| radius.is_none_or(|radius| half.label(vertex) < radius);
            let is_final =
                |it: &&Entry<K>| half.label(it.vertex) == { it.key } && is_inside(it.vertex);
            // A path may leave the core at any seed, however far from the target.
            let exits = seeds.iter().filter(|seed| !is_inside(seed.vertex));
            for &Entry { vertex, key } in half.log.iter().filter(is_final).chain(exits) {
                settled.try_push(Entry { vertex: vertex + self.first(), key })?;
            }
            Ok(Space { settled, radius, farthest: below.max(farthest(half.log)) })
        })
    }
}

impl<'a, K: Key> BucketTable<'a, K> {
    fn new(
        team: &Team,
        network: &'a Network<K>,
        targets: &'a [u32],
        sizes: Sizes,
        most: usize,
        work: &mut Statistics,
    ) -> Result<Self> {
        let states =
            team.jobs(targets.len(), most, |team, column, (found, work): &mut (Vec<_>, _)| {
                found.try_push((column, network.space(team, targets[column], sizes.ball, work)?))
            })?;
        let mut spaces = memory::collect(targets.iter().map(|_| Space::default()))?;
        for (found, done) in states {
            found.into_iter().for_each(|(column, space)| spaces[column] = space);
            work.add(&done);
        }
        let mut table = Self {
            network,
            targets,
            sizes,
            numbers: team.scratch()?,
            buckets: Vec::new(),
            dense: Vec::new(),
            sparse: Vec::new(),
            radii: memory::collect(spaces.iter().map(|space| space.radius))?,
            farthest: spaces.iter().fold(K::ZERO, |most, space| most.max(space.farthest)),
        };
        table.fill(team, &spaces)?;
        Ok(table)
    }

    /// A counting sort of all that the targets settled.
    fn fill(&mut self, team: &Team, spaces: &[Space<K>]) -> Result<()> {
        let numbers = self.numbers.ready(self.network.graph.vertices(), 0)?;
        for space in spaces {
            team.report(0, spaces.len() as u64)?;
            for &Entry { vertex: rank, .. } in &space.settled {
                let number = &mut numbers[rank as usize];
                if *number == 0 {
                    self.buckets.try_push(Bucket { rank, len: 0, start: 0 })?;
                    *number = self.buckets.len() as u32;
                }
                self.buckets[*number as usize - 1].len += 1;
            }
        }
        let (mut dense, mut sparse, width) = (0, 0, spaces.len());
        for bucket in &mut self.buckets {
            // A sparse bucket is filled from its end.
            (bucket.start, dense, sparse) = match bucket.is_dense(width) {
                true => (dense, dense + width, sparse),
                false => (sparse + bucket.len as usize, dense, sparse + bucket.len as usize),
            };
        }
        self.dense = memory::filled(dense, self.network.arithmetic.unreachable())?;
        self.sparse = memory::filled(sparse, Entry::default())?;
        for (column, space) in spaces.iter().enumerate() {
            team.report(column as u64, width as u64)?;
            for &Entry { vertex: rank, key } in &space.settled {
                let bucket = &mut self.buckets[numbers[rank as usize] as usize - 1];
                if bucket.is_dense(width) {
                    self.dense[bucket.start + column] = key;
                } else {
                    bucket.start -= 1;
                    self.sparse[bucket.start] = Entry { vertex: column as u32, key };
                }
            }
        }
        Ok(())
    }

    fn recycle(mut self, team: &Team) {
        self.numbers.reset(self.buckets.iter().map(|bucket| bucket.rank));
        team.keep_scratch(self.numbers);
    }

    /// `None` if a sum may have overflowed.
    fn row(&self, team: &Team, source: u32, work: &mut Statistics) -> Result<Option<Vec<K>>> {
        let (network, arithmetic) = (self.network, self.network.arithmetic);
        let mut best = memory::filled(self.radii.len(), arithmetic.unreachable())?;
        let mut reached = network.upward(team, source, Forward, |_| true, work)?;
        let (mut reach, seeds) = (farthest(&reached), network.split_seeds(&mut reached)?);
        self.read(team.form(), reached.into_iter(), &mut best);
        let mut stragglers = Vec::new();
        if !seeds.is_empty() {
            stragglers = with_half(team, network.ground(Forward), &seeds, work, |half, _| {
                let open = self.grow(team, half, &mut best);
                reach = reach.max(farthest(half.log));
                open
            })?;
        }
        for column in stragglers {
            let found = network.pair(
                team,
                Ends { source, target: self.targets[column] },
                None,
                u64::MAX,
                work,
            )?;
            let Some(distance) = found else { return Ok(None) };
            best[column] = distance;
        }
        work.method = Method::BucketTable;
        let in_doubt = network.may_overflow(arithmetic.add(reach, self.farthest));
        Ok((!in_doubt || !best.contains(&arithmetic.unreachable())).then_some(best))
    }

    /// Grows a source's search while targets are *open*: they may lie farther than its radius and
    /// their own. Returns those that are left once it is cheaper to take them pair by pair.
    fn grow(&self, team: &Team, half: &mut HalfSearch<K>, best: &mut [K]) -> Result<Vec<usize>> {
        let (arithmetic, first) = (self.network.arithmetic, self.network.first());
        let (mut open, mut seen) = (memory::collect(0..best.len())?, 0);
        loop {
            let ranked = |entry: &Entry<K>| Entry { vertex: entry.vertex + first, ..*entry };
            self.read(team.form(), half.log[seen..].iter().map(ranked), best);
            seen = half.log.len();
            open.retain(|&column| {
                let radii = half.radius.zip(self.radii[column]);
                radii.is_some_and(|(out, back)| arithmetic.add(out, back) < best[column])
            });
            match open.iter().map(|&column| best[column]).max() {
                Some(limit) if half.work() < self.sizes.straggler * open.len() as u64 => {
                    half.step(team, limit.min(arithmetic.last()))?;
                }
                _ => return Ok(open),
            }
        }
    }

    /// Lowers `best` by the buckets of these ranks.
    fn read(&self, form: VectorForm, labels: impl Iterator<Item = Entry<K>>, best: &mut [K]) {
        let arithmetic = self.network.arithmetic;
        for Entry { vertex: rank, key } in labels {
            let Some(index) = self.numbers[rank as usize].checked_sub(1) else { continue };
            let bucket = self.buckets[index as usize];
            if bucket.is_dense(best.len()) {
                let keys = &self.dense[bucket.start..][..best.len()];
                form.compiled_for(
                    #[inline(always)]
                    || lower(arithmetic, best, key, keys),
                );
                continue;
            }
            for entry in &self.sparse[bucket.start..][..bucket.len as usize] {
                let best = &mut best[entry.vertex as usize];
                *best = arithmetic.add(key, entry.key).min(*best);
            }
        }
    }
}

impl Bucket {
    fn is_dense(self, width: usize) -> bool {
        self.len as usize * DENSE >= width
    }
}

/// Lowers each of `best` to `key` plus the one of `keys` beside it. Infinity is the arithmetic's
/// greatest key.
#[inline(always)]
fn lower<K: Key>(arithmetic: Arithmetic<K>, best: &mut [K], key: K, keys: &[K]) {
    let pairs = best.iter_mut().zip(keys);
    if arithmetic.ty().is_float() {
        return pairs.for_each(|(best, &rest)| *best = add_floats(key, rest).min(*best));
    }
    // No sum can wrap, so it needs no wider lanes.
    let room = minus(arithmetic, K::MAX, key);
    pairs.for_each(|(best, &rest)| {
        *best = K::truncate(key.bits() + rest.min(room).bits()).min(*best)
    });
}
