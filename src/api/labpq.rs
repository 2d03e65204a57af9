//! The lazy-batched priority queue on its own.

use std::fmt;

use crate::context::{Team, WeakContext};
use crate::error::{Result, fail};
use crate::graph::Array;
use crate::key::{key_of, number_of};
use crate::labpq::{Queue, QueueKind, Reader, Records};
use crate::memory;
use crate::number::Number;
use crate::params::Options;

/// A lazy-batched priority queue of ids from 0 up to a universe.
///
/// The keys stay with the caller, who passes them to each call that reads them, and calls
/// [`Self::update`] for each member whose key has changed since. A NaN among the keys that a call
/// meets is an error, and leaves the queue as it was.
pub struct LabPq {
    pub(crate) queue: Queue,
    context: WeakContext,
}

impl LabPq {
    /// An empty queue. It uses the threads of the options' context for as long as that lives.
    pub fn new(kind: QueueKind, universe: u64, options: &Options) -> Result<Self> {
        let queue = Queue::new(kind, universe)?;
        Ok(Self { queue, context: options.chosen_context()?.downgrade() })
    }

    /// Says that the key of `id` has changed, and makes it a member. Any threads may call it at once.
    #[inline]
    pub fn update(&self, id: u32) -> Result<()> {
        self.check_id(&"the id", id.into()).map(|id| self.queue.update(id))
    }

    /// Updates each id, in parallel if there are many. If one is out of range, it updates none.
    pub fn update_batch(&self, ids: &[u32]) -> Result<()> {
        const GRAIN: usize = 1 << 13;
        self.check_ids(ids)?;
        let update = |ids: &[u32]| ids.iter().for_each(|&id| self.queue.update(id));
        if ids.len() <= GRAIN {
            update(ids);
            return Ok(());
        }
        with_team(&self.context, |team| {
            team.ranges(ids.len(), GRAIN, |range| {
                update(&ids[range]);
                Ok(())
            })
        })
    }

    /// Takes out those of `ids` that are members. If one is out of range, it takes out none.
    pub fn remove(&mut self, ids: &[u32]) -> Result<()> {
        self.check_ids(ids)?;
        ids.iter().for_each(|&id| self.queue.remove(id));
        Ok(())
    }

    /// Widens the universe. The members stay.
    pub fn grow(&mut self, universe: u64) -> Result<()> {
        self.queue.grow(universe)
    }

    /// Takes out and returns the members whose keys are at most `threshold`, in no order.
    pub fn extract<T: Number>(&mut self, keys: &[T], threshold: T) -> Result<Vec<u32>> {
        let mut ids = Vec::new();
        self.read(Records::new(keys.into(), None), |reader| {
            reader.extract(Some(bits_of(threshold)), |parts| {
                ids = memory::with_capacity(parts.iter().map(|part| part.len()).sum())?;
                parts.iter().for_each(|part| ids.extend_from_slice(part));
                Ok(())
            })
        })?;
        Ok(ids)
    }

    /// The number of members.
    pub fn size<T: Number>(&mut self, keys: &[T]) -> Result<usize> {
        self.read(Records::new(keys.into(), None), |reader| Ok(reader.len()))
    }

    /// The least key, if there is a member.
    pub fn minimum<T: Number>(&mut self, keys: &[T]) -> Result<Option<T>> {
        self.rank(keys, 1)
    }

    /// The `rho`-th least key, from 1, or the greatest if there are fewer. In a large queue it is
    /// estimated from a sample, and its rank is within a factor of two of `rho` all but once in a
    /// million times.
    pub fn rank<T: Number>(&mut self, keys: &[T], rho: usize) -> Result<Option<T>> {
        let key =
            self.read(Records::new(keys.into(), None), |mut reader| reader.rank(rho, true))?;
        Ok(key
            .map(|bits| if size_of::<T>() == 4 { number_of(bits as u32) } else { number_of(bits) }))
    }

    /// Takes in the updates, and lends the queue to `work`.
    pub(crate) fn read<T>(
        &mut self,
        records: Records,
        work: impl FnOnce(Reader) -> Result<T>,
    ) -> Result<T> {
        let (keys, universe): (Array, _) = (records.keys(), self.queue.universe());
        if keys.len() < universe {
            fail!(Argument, "there are {} keys for a universe of {universe}", keys.len());
        }
        with_team(&self.context, |team| work(Reader::new(team, &mut self.queue, records)?))
    }

    #[inline]
    pub(crate) fn check_id(&self, name: &dyn fmt::Display, id: u64) -> Result<u32> {
        let universe = self.queue.universe();
        if id >= universe as u64 {
            fail!(Argument, "{name} is {id}, and the queue's {universe} ids count from 0");
        }
        Ok(id as u32)
    }

    fn check_ids(&self, ids: &[u32]) -> Result<()> {
        match ids.iter().position(|&id| id as usize >= self.queue.universe()) {
            Some(index) => {
                self.check_id(&format_args!("ids[{index}]"), ids[index].into()).map(drop)
            }
            None => Ok(()),
        }
    }
}

fn with_team<T>(context: &WeakContext, work: impl FnOnce(&Team) -> Result<T>) -> Result<T> {
    match context.upgrade() {
        Some(context) => work(&context.team(None)?),
        None => work(&Team::serial()),
    }
}

fn bits_of<T: Number>(key: T) -> u64 {
    if size_of::<T>() == 4 { key_of::<u32, T>(key).into() } else { key_of(key) }
}

impl fmt::Debug for LabPq {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("LabPq");
        fields.field("kind", &self.queue.kind()).field("universe", &self.queue.universe());
        fields.finish_non_exhaustive()
    }
}
