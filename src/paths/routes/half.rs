//! Half of a bidirectional search: one end's, which its owner takes a step at a time.
//!
//! Most such searches end after a few thousand arcs, so a young search takes small steps: each a
//! share of all that it has done. Once it is large, or thin like a road network, it takes the
//! engine's own.

use std::sync::{Mutex, PoisonError};

use crossbeam_utils::CachePadded;

use crate::context::{Blank, Team};
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::{Arithmetic, Key};
use crate::labpq::{Buckets, Entry, Frontier, LabPq};
use crate::memory::TryGrow;
use crate::params::{Algorithm, Settings, Statistics};
use crate::search::engine;
use crate::search::relax::{SearchState, Tuning, VERTEX_COST};
use crate::search::stepping::{self, Policy, Stepper};

/// A young search's step takes one vertex for this many that it has relaxed. More overshoot the
/// meeting less, and take more steps.
const STEP_SHARE: usize = 3;
/// A search is young until it has done this much work, in arcs...
const YOUNG_WORK: u64 = 1 << 19;
/// ...or has relaxed this many vertices for each that waits, and more than a few.
const THIN: usize = 2;
const FEW: usize = 64;

type Fresh<K> = CachePadded<Mutex<Vec<Entry<K>>>>;

/// Where a search runs.
pub(super) struct Ground<'a, K> {
    pub(super) graph: &'a ValidCsr<'a>,
    pub(super) arithmetic: Arithmetic<K>,
    pub(super) settings: Settings,
}

/// What a context keeps for the next search, with the lists empty.
#[derive(Default)]
struct Scratch<K> {
    labels: Blank<K>,
    log: Vec<Entry<K>>,
    fresh: Vec<Fresh<K>>,
}

pub(super) struct HalfSearch<'a, K: Key> {
    state: &'a SearchState<'a, K>,
    stepper: Stepper<'a, K>,
    queue: Queue<'a, K>,
    policy: Box<dyn Policy<K> + 'a>,
    is_young: bool,
    /// Whether it may take thin steps once it is old. The small steps of youth are faster in batches.
    may_be_thin: bool,
    threshold: K,
    /// No step takes a vertex from the queue that is farther than this.
    pub(super) ceiling: K,
    /// Every label that a vertex was given, in the order of the steps.
    pub(super) log: &'a mut Vec<Entry<K>>,
    /// Every vertex that is nearer than this has been relaxed; `None` once all have.
    pub(super) radius: Option<K>,
}

/// Lends `grow` a search whose `seeds` are labelled, and adds what it does to `work`.
pub(super) fn with_half<K: Key, T>(
    team: &Team,
    Ground { graph, arithmetic, settings }: Ground<K>,
    seeds: &[Entry<K>],
    work: &mut Statistics,
    grow: impl FnOnce(&mut HalfSearch<K>, &mut Statistics) -> Result<T>,
) -> Result<T> {
    let mut scratch = team.scratch::<Scratch<K>>()?;
    let Scratch { labels, log, fresh } = &mut *scratch;
    while fresh.len() < team.workers() {
        fresh.try_push(Fresh::default())?;
    }
    let result = {
        let labels = labels.ready(graph.vertices(), arithmetic.unreachable())?;
        let state = &SearchState::new(graph, labels, arithmetic, team.form());
        let mut half = HalfSearch::new(team, state, settings, log, &mut fresh[..team.workers()])?;
        half.stepper.relaxer.offer(team, &half.queue, seeds, arithmetic.last())?;
        half.take_stock(team)?;
        let result = grow(&mut half, work)?;
        let HalfSearch { stepper, queue, .. } = half;
        let statistics = stepper.finish(team, K::ZERO)?.statistics;
        work.add(&Statistics { method: work.method, ..statistics });
        queue.buckets.recycle(team)?;
        result
    };
    labels.reset(log.drain(..).map(|entry| entry.vertex));
    team.keep_scratch(scratch);
    Ok(result)
}

impl<'a, K: Key> HalfSearch<'a, K> {
    fn new(
        team: &Team,
        state: &'a SearchState<'a, K>,
        settings: Settings,
        log: &'a mut Vec<Entry<K>>,
        fresh: &'a mut [Fresh<K>],
    ) -> Result<Self> {
        let buckets = Buckets::new(team, state.distances())?;
        let tuning = engine::tuning(team, Algorithm::Auto, settings);
        let young = Tuning { stores_plainly: true, thin: false, ..tuning };
        let mut stepper = Stepper::new(team, state, young, false)?;
        stepper.relaxer.has_gaps = true;
        Ok(Self {
            state,
            stepper,
            queue: Queue { buckets, fresh, held: Vec::new(), least_held: K::ZERO, most: 0 },
            policy: stepping::policy(team, state, Algorithm::Auto, settings)?,
            is_young: true,
            may_be_thin: tuning.thin,
            threshold: K::ZERO,
            ceiling: K::MAX,
            log,
            radius: None,
        })
    }

    pub(super) fn graph(&self) -> &'a ValidCsr<'a> {
        self.state.graph()
    }

    #[inline(always)]
    pub(super) fn label(&self, vertex: u32) -> K {
        K::load(&self.state.distances()[vertex as usize])
    }

    /// Changes a label from outside the search, which can then not go on. Unless the key is
    /// infinity, the vertex must be in the log.
    pub(super) fn set_label(&self, vertex: u32, key: K) {
        K::store(&self.state.distances()[vertex as usize], key);
    }

    pub(super) fn vertices_relaxed(&self) -> u64 {
        self.stepper.relaxer.total().vertices
    }

    /// What it has cost, in arcs.
    pub(super) fn work(&self) -> u64 {
        self.stepper.relaxer.total().arcs + VERTEX_COST as u64 * self.vertices_relaxed()
    }

    /// Relaxes some of the nearest vertices that wait. Candidates above `limit` are dropped.
    pub(super) fn step(&mut self, team: &Team, limit: K) -> Result<()> {
        let done = self.vertices_relaxed() as usize;
        let share = 1 + done / STEP_SHARE;
        if self.queue.held.is_empty() {
            let is_thin = done > FEW + THIN * self.queue.len(team)?;
            self.is_young &= self.work() < YOUNG_WORK && !is_thin;
            self.stepper.relaxer.tuning.thin = self.may_be_thin && !self.is_young;
            let threshold = match self.is_young {
                true => self.queue.rank(team, share)?,
                false => self.policy.threshold(team, &mut self.queue.buckets)?,
            };
            self.threshold = threshold.unwrap_or(K::MAX);
        }
        self.queue.most = if self.is_young { 2 * share } else { usize::MAX };
        let (queue, policy) = (&mut self.queue, &mut *self.policy);
        let work =
            self.stepper.step(team, queue, policy, self.threshold.min(self.ceiling), limit)?;
        if !self.is_young {
            policy.finish_check(team, queue, &work)?;
        }
        self.take_stock(team)
    }

    fn take_stock(&mut self, team: &Team) -> Result<()> {
        for fresh in &mut *self.queue.fresh {
            let fresh = fresh.get_mut().unwrap_or_else(PoisonError::into_inner);
            self.log.try_extend(fresh)?;
            fresh.clear();
        }
        self.radius = self.queue.minimum(team, K::ZERO)?;
        Ok(())
    }
}

/// The engine's queue, which also notes each improvement, and hands out a large tie in pieces.
struct Queue<'a, K: Key> {
    buckets: Buckets<'a, K>,
    /// Only its own worker locks each list.
    fresh: &'a mut [Fresh<K>],
    /// Entries that were extracted and not yet handed out, and the least key that they had.
    held: Vec<Entry<K>>,
    least_held: K,
    /// The most entries to hand out at once.
    most: usize,
}

impl<K: Key> Queue<'_, K> {
    fn note(&self, worker: usize, entries: impl ExactSizeIterator<Item = Entry<K>>) -> Result<()> {
        let mut fresh = self.fresh[worker].lock().unwrap_or_else(PoisonError::into_inner);
        fresh.try_grow(entries.len())?;
        fresh.extend(entries);
        Ok(())
    }
}

impl<K: Key> LabPq<K> for Queue<'_, K> {
    fn update(&self, worker: usize, entries: &[Entry<K>]) -> Result<()> {
        self.note(worker, entries.iter().copied())?;
        self.buckets.update(worker, entries)
    }

    fn bypass(&self, worker: usize, vertices: &[u32], keys: &[K]) -> Result<()> {
        self.note(worker, vertices.iter().zip(keys).map(|(&vertex, &key)| Entry { vertex, key }))
    }

    fn extract(&mut self, team: &Team, threshold: K, frontier: &mut Frontier<K>) -> Result<()> {
        if self.held.is_empty() {
            self.buckets.extract(team, threshold, frontier)?;
            if frontier.len() <= self.most {
                return Ok(());
            }
            for part in frontier.parts_mut(team.workers()) {
                self.held.try_extend(&part.entries)?;
            }
            frontier.clear();
            self.least_held = self.held.iter().fold(K::MAX, |least, entry| least.min(entry.key));
        }
        let left = self.held.len().saturating_sub(self.most);
        frontier.parts_mut(1)[0].entries.try_extend(&self.held[left..])?;
        self.held.truncate(left);
        Ok(())
    }

    fn len(&mut self, team: &Team) -> Result<usize> {
        Ok(self.held.len() + self.buckets.len(team)?)
    }

    fn minimum(&mut self, team: &Team, floor: K) -> Result<Option<K>> {
        let held = (!self.held.is_empty()).then(|| self.least_held.max(floor));
        Ok(self.buckets.minimum(team, floor)?.into_iter().chain(held).min())
    }

    fn rank(&mut self, team: &Team, rank: usize) -> Result<Option<K>> {
        self.buckets.rank(team, rank)
    }
}
