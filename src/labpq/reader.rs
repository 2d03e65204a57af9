//! Everything that reads the keys of a tree or an array: Extract, size, minimum, rank and Reduce.
//!
//! Keys go in and out as the bits of a number of the keys' type.

use crossbeam_utils::CachePadded;

use super::dynamic::{Form, Queue};
use super::records::Records;
use crate::context::Team;
use crate::error::{Result, fail};
use crate::memory::{self, TryGrow};

/// Samples that are expected below the key that is sought. With 64, the estimate is off by a factor
/// of two less than once in a million times.
const SAMPLES_BELOW: usize = 64;
/// What drawing a sample costs, in members read in order.
const SAMPLE_COST: usize = 4;

/// A queue that has taken in its updates, with its keys. No key changes while it lives.
pub(crate) struct Reader<'a> {
    team: &'a Team<'a>,
    queue: &'a mut Queue,
    records: Records<'a>,
}

impl<'a> Reader<'a> {
    /// The records cover the queue's universe.
    pub(crate) fn new(team: &'a Team, queue: &'a mut Queue, records: Records<'a>) -> Result<Self> {
        let mut reader = Self { team, queue, records };
        reader.sync()?;
        Ok(reader)
    }

    fn sync(&mut self) -> Result<()> {
        match &mut self.queue.form {
            Form::Tree(tree) => tree.sync(self.team, &self.records),
            Form::Array(array) => array.sync(self.team),
        }
    }

    pub(crate) fn records(&self) -> Records<'a> {
        self.records
    }

    pub(crate) fn len(&self) -> usize {
        match &self.queue.form {
            Form::Tree(tree) => tree.root().0 as usize,
            Form::Array(array) => array.len(),
        }
    }

    /// Takes out each member whose key is at most `threshold`, or with `None` all, and gives it to
    /// `put` with the state of some worker. After a failure, some of those put may still be members.
    pub(super) fn extract_with<S: Send>(
        &mut self,
        threshold: Option<u64>,
        states: &mut [S],
        put: impl Fn(&mut S, u32) -> Result<()> + Sync,
    ) -> Result<()> {
        let (team, records) = (self.team, &self.records);
        let threshold = threshold.map_or(u64::MAX, |bits| records.encode(bits));
        if records.is_nan(threshold) {
            fail!(Argument, "the threshold is NaN");
        }
        match &mut self.queue.form {
            Form::Tree(tree) => tree.extract(team, records, threshold, states, put),
            Form::Array(array) => array.extract(team, records, threshold, states, put),
        }
    }

    /// The paper's Extract. `accept` gets the ids, in parts; if it or anything else fails, the
    /// queue keeps them.
    pub(crate) fn extract(
        mut self,
        threshold: Option<u64>,
        accept: impl FnOnce(&[CachePadded<Vec<u32>>]) -> Result<()>,
    ) -> Result<()> {
        let records = self.records;
        let mut parts = memory::filled(self.team.workers(), CachePadded::new(Vec::new()))?;
        let outcome = self.extract_with(threshold, &mut parts, |part, id| {
            check_key(&records, id)?;
            part.try_push(id)
        });
        outcome.and_then(|()| accept(&parts)).inspect_err(|_| {
            parts.iter().flat_map(|part| part.iter()).for_each(|&id| self.queue.update(id));
        })
    }

    /// Runs `task` on each member, with a state for each worker, and returns the states.
    fn fold<S: Clone + Send>(
        &mut self,
        fresh: S,
        task: impl Fn(&mut S, u32) -> Result<()> + Sync,
    ) -> Result<impl Iterator<Item = S>> {
        let mut states = memory::filled(self.team.workers(), CachePadded::new(fresh))?;
        let task = |state: &mut CachePadded<S>, id| task(state, id);
        match &mut self.queue.form {
            Form::Tree(tree) => tree.visit(self.team, &mut states, task),
            Form::Array(array) => array.visit(self.team, &mut states, task),
        }?;
        Ok(states.into_iter().map(CachePadded::into_inner))
    }

    /// The least of `code` over the members.
    fn least(&mut self, code: impl Fn(u32) -> u64 + Sync) -> Result<u64> {
        let lower = |least: &mut u64, id| {
            *least = code(id).min(*least);
            Ok(())
        };
        Ok(self.fold(u64::MAX, lower)?.fold(u64::MAX, u64::min))
    }

    fn gather<T: Copy + Send>(&mut self, item: impl Fn(u32) -> Result<T> + Sync) -> Result<Vec<T>> {
        let mut items = memory::with_capacity(self.len())?;
        let mut parts = self.fold(Vec::new(), |part, id| part.try_push(item(id)?))?;
        parts.try_for_each(|part| items.try_extend(&part))?;
        Ok(items)
    }

    /// Each member and its key, in no order.
    pub(crate) fn members(&mut self) -> Result<Vec<(u32, u64)>> {
        let records = self.records;
        self.gather(|id| check_key(&records, id).map(|()| (id, records.bits(id))))
    }

    pub(crate) fn minimum(&mut self) -> Result<Option<u64>> {
        let records = self.records;
        self.checked(|reader| match &reader.queue.form {
            Form::Tree(tree) => Ok(tree.root().1),
            Form::Array(_) => reader.least(|id| records.key(id)),
        })
    }

    /// The built-in Reduce: the least key + value.
    pub(crate) fn least_sum(&mut self) -> Result<Option<u64>> {
        let records = self.records;
        self.checked(|reader| match &reader.queue.form {
            Form::Tree(tree) => Ok(tree.root().2),
            Form::Array(_) => reader.least(|id| records.sum(id)),
        })
    }

    /// The `rank`-th least key, from 1, or the greatest if there are fewer. If `sampled`, and that
    /// is quicker, it is the key of a member whose rank is close to that.
    pub(crate) fn rank(&mut self, rank: usize, sampled: bool) -> Result<Option<u64>> {
        let (records, len) = (self.records, self.len());
        if rank <= 1 || len == 0 {
            return self.minimum();
        }
        let samples = SAMPLES_BELOW * (len / rank + len.ilog2() as usize);
        self.checked(|reader| {
            let (mut keys, place) = match &reader.queue.form {
                _ if rank >= len => return Ok(!reader.least(|id| !records.key(id))?),
                Form::Tree(tree) if rank < samples => (tree.least_keys(&records, rank)?, rank - 1),
                _ if sampled && samples * SAMPLE_COST < len => {
                    (reader.sample(samples)?, (rank as u64 * samples as u64 / len as u64) as usize)
                }
                _ => (reader.gather(|id| Ok(records.key(id)))?, rank - 1),
            };
            Ok(*keys.select_nth_unstable(place).1)
        })
    }

    /// The keys of `count` members, each drawn evenly.
    fn sample(&mut self, count: usize) -> Result<Vec<u64>> {
        let (len, mut keys) = (self.len(), memory::with_capacity(count)?);
        let Queue { form, random, .. } = &mut *self.queue;
        while keys.len() < count {
            let member = match form {
                Form::Tree(tree) => tree.member(random.u32(..len as u32)),
                Form::Array(array) => array.guess_member(|bound| random.usize(..bound)),
            };
            keys.extend(member.map(|id| self.records.key(id)));
        }
        Ok(keys)
    }

    /// The key whose code `find` gives, or an error that names a NaN; `None` if the queue is empty.
    fn checked(&mut self, find: impl Fn(&mut Self) -> Result<u64>) -> Result<Option<u64>> {
        if self.len() == 0 {
            return Ok(None);
        }
        let (records, mut code) = (self.records, find(self)?);
        if records.is_nan(code) {
            self.queue.scan().try_for_each(|id| check_key(&records, id))?;
            if let Some(id) = self.queue.scan().find(|&id| records.is_nan(records.sum(id))) {
                fail!(Weight, "keys[{id}] + values[{id}] is NaN, which has no place in an order");
            }
            // The tree remembers a NaN that has since been mended.
            self.queue.renew();
            self.sync()?;
            code = find(self)?;
        }
        Ok(Some(records.decode(code)))
    }
}

#[inline(always)]
fn check_key(records: &Records, id: u32) -> Result<()> {
    if records.is_nan(records.key(id)) {
        fail!(Weight, "keys[{id}] is NaN, which has no place in an order; change it or remove it");
    }
    Ok(())
}
