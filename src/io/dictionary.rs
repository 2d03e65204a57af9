//! Numbers distinct ids or names as they arrive.

use std::hash::BuildHasher;
use std::io::Write;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::error::{Error, ErrorKind, Result, fail};
use crate::graph::MAX_VERTICES;
use crate::memory::TryGrow;
use crate::prefetch::prefetch;

/// Look-ups whose cache misses overlap.
const BATCH: usize = 32;

/// A list that a [`Dictionary`] can index.
pub(super) trait Keys: Default {
    type Key: ?Sized + Eq + std::hash::Hash;
    fn len(&self) -> usize;
    fn get(&self, index: usize) -> &Self::Key;
    fn add(&mut self, key: &Self::Key) -> Result<()>;
}

impl Keys for Vec<u64> {
    type Key = u64;

    fn len(&self) -> usize {
        self.len()
    }

    fn get(&self, index: usize) -> &u64 {
        &self[index]
    }

    fn add(&mut self, key: &u64) -> Result<()> {
        self.try_push(*key)
    }
}

/// Strings, end to end.
#[derive(Default)]
pub(super) struct Texts {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Texts {
    pub(super) fn iter(&self) -> impl Iterator<Item = &[u8]> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    pub(super) fn add_number(&mut self, number: u64) -> Result<()> {
        self.add(digits(number, &mut [0; 20]))
    }

    /// Adds another copy of one of these.
    pub(super) fn repeat(&mut self, index: usize) -> Result<()> {
        let len = self.get(index).len();
        self.bytes.try_reserve(len)?;
        self.bytes.extend_from_within(self.ends[index] - len..self.ends[index]);
        self.ends.try_push(self.bytes.len())
    }

    /// Removes the last, if it is `expected`.
    pub(super) fn pop_if(&mut self, expected: &[u8]) -> bool {
        let found = self.len().checked_sub(1).is_some_and(|last| self.get(last) == expected);
        if found {
            self.ends.pop();
            self.bytes.truncate(self.bytes.len() - expected.len());
        }
        found
    }
}

/// A number as text. Twenty digits hold any.
pub(super) fn digits(number: u64, buffer: &mut [u8; 20]) -> &[u8] {
    let mut room = &mut buffer[..];
    let _ = write!(room, "{number}");
    let len = 20 - room.len();
    &buffer[..len]
}

impl Keys for Texts {
    type Key = [u8];

    fn len(&self) -> usize {
        self.ends.len()
    }

    fn get(&self, index: usize) -> &[u8] {
        &self.bytes[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }

    fn add(&mut self, key: &[u8]) -> Result<()> {
        self.bytes.try_extend(key)?;
        self.ends.try_push(self.bytes.len())
    }
}

/// Numbers distinct keys in the order of their first appearance. The hash is randomly keyed.
#[derive(Default)]
pub(super) struct Dictionary<K> {
    pub(super) keys: K,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl<K: Keys> Dictionary<K> {
    #[inline]
    pub(super) fn find(&self, key: &K::Key) -> Option<u32> {
        let same = |&index: &u32| self.keys.get(index as usize) == key;
        self.table.find(self.hasher.hash_one(key), same).copied()
    }

    /// The number of `key`, which is added if it is new.
    #[inline]
    pub(super) fn number(&mut self, key: &K::Key) -> Result<u32> {
        self.find(key).map_or_else(|| self.add(key), Ok)
    }

    /// Writes the number of `key(index)` to each `numbers[index]`.
    ///
    /// Each look-up misses the cache in the table and then among the keys. Touching those places
    /// for a whole batch first, in loops with nothing to wait for, lets the misses overlap.
    pub(super) fn number_all<'k>(
        &mut self,
        numbers: &mut [u64],
        key: impl Fn(usize) -> &'k K::Key,
    ) -> Result<()>
    where
        K::Key: 'k,
    {
        for (numbers, first) in numbers.chunks_mut(BATCH).zip((0..).step_by(BATCH)) {
            let batch = first..first + numbers.len();
            for (number, index) in numbers.iter_mut().zip(batch.clone()) {
                *number = self.hasher.hash_one(key(index));
            }
            let mut likely = [None; BATCH];
            for (likely, &hash) in likely.iter_mut().zip(&*numbers) {
                *likely = self.table.find(hash, |_| true);
            }
            let likely = likely.map(|entry| entry.map(|&entry| entry as usize));
            let found = likely.map(|entry| entry.map(|entry| self.keys.get(entry)));
            found.iter().flatten().for_each(|&key| prefetch(std::ptr::from_ref(key).cast::<u8>()));
            for ((number, index), likely) in numbers.iter_mut().zip(batch).zip(likely) {
                *number = match likely.filter(|&likely| self.keys.get(likely) == key(index)) {
                    Some(likely) => likely as u64,
                    None => self.number(key(index))?.into(),
                };
            }
        }
        Ok(())
    }

    fn add(&mut self, key: &K::Key) -> Result<u32> {
        let index = self.keys.len();
        if index as u64 == MAX_VERTICES {
            fail!(Limit, "there are more than {MAX_VERTICES} vertices");
        }
        self.keys.add(key)?;
        let hash = |&index: &u32| self.hasher.hash_one(self.keys.get(index as usize));
        let room = self.table.try_reserve(1, hash);
        room.map_err(|_| Error::new(ErrorKind::Memory, "out of memory"))?;
        self.table.insert_unique(self.hasher.hash_one(key), index as u32, hash);
        Ok(index as u32)
    }
}
