//! A tree or an array as the queue of a search. Unlike the buckets it holds no stale entry.

use super::QueueKind;
use super::dynamic::{Form, Queue};
use super::reader::Reader;
use super::records::Records;
use super::{Entry, Frontier, LabPq};
use crate::context::Team;
use crate::error::Result;
use crate::graph::Array;
use crate::key::{Arithmetic, Key};
use crate::memory::TryGrow;

pub(crate) struct Exact<'a, K: Key> {
    queue: Box<Queue>,
    keys: &'a [K::Cell],
    arithmetic: Arithmetic<K>,
    values: Option<Array<'a>>,
    /// Whether a rank may be estimated from a sample.
    sampled: bool,
}

impl<'a, K: Key> Exact<'a, K> {
    /// An empty queue, which is that of an earlier search if the team has one that fits.
    pub(crate) fn new(
        team: &Team,
        kind: QueueKind,
        keys: &'a [K::Cell],
        arithmetic: Arithmetic<K>,
        values: Option<Array<'a>>,
        sampled: bool,
    ) -> Result<Self> {
        let fits = |kept: &Queue| kept.kind() == kind && kept.universe() == keys.len();
        let mut queue = match team.take_scratch::<Queue>() {
            Some(kept) if fits(&kept) => kept,
            _ => Box::new(Queue::new(kind, keys.len() as u64)?),
        };
        queue.random.seed(0);
        Ok(Self { queue, keys, arithmetic, values, sampled })
    }

    /// Leaves the memory to the next search. After a failure the queue is simply dropped.
    pub(crate) fn recycle(mut self, team: &Team) -> Result<()> {
        self.read(team)?.extract_with(None, &mut [()], |(), _| Ok(()))?;
        team.keep_scratch(self.queue);
        Ok(())
    }

    fn read<'r>(&'r mut self, team: &'r Team) -> Result<Reader<'r>> {
        let (start, len) = (self.keys.as_ptr().cast(), self.keys.len());
        // SAFETY: a cell has the layout of a distance, and a search writes distances only in rounds
        // that borrow its queue, which the reader rules out.
        let keys = unsafe { Array::from_raw(start, len, size_of::<K>(), self.arithmetic.ty()) };
        Reader::new(team, &mut self.queue, Records::new(keys, self.values))
    }
}

impl<K: Key> LabPq<K> for Exact<'_, K> {
    fn update(&self, _: usize, entries: &[Entry<K>]) -> Result<()> {
        entries.iter().for_each(|entry| self.queue.update(entry.vertex));
        Ok(())
    }

    /// A member whose key falls stays one, and the tree must hear of that to know its minimum.
    fn bypass(&self, _: usize, vertices: &[u32], _: &[K]) -> Result<()> {
        if let Form::Tree(tree) = &self.queue.form {
            let ids = vertices.iter().copied();
            ids.filter(|&id| tree.members().contains(id)).for_each(|id| tree.update(id));
        }
        Ok(())
    }

    fn extract(&mut self, team: &Team, threshold: K, frontier: &mut Frontier<K>) -> Result<()> {
        let (keys, threshold) = (self.keys, threshold.min(self.arithmetic.unreachable()));
        let parts = frontier.parts_mut(team.workers());
        self.read(team)?.extract_with(Some(threshold.bits()), parts, |part, vertex| {
            part.entries.try_push(Entry { vertex, key: K::load(&keys[vertex as usize]) })
        })
    }

    fn len(&mut self, team: &Team) -> Result<usize> {
        Ok(self.read(team)?.len())
    }

    fn minimum(&mut self, team: &Team, floor: K) -> Result<Option<K>> {
        Ok(self.read(team)?.minimum()?.map(|least| K::truncate(least).max(floor)))
    }

    fn rank(&mut self, team: &Team, rank: usize) -> Result<Option<K>> {
        let sampled = self.sampled;
        Ok(self.read(team)?.rank(rank, sampled)?.map(K::truncate))
    }

    fn reader<'r>(&'r mut self, team: &'r Team) -> Result<Reader<'r>> {
        self.read(team)
    }
}
