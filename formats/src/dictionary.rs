//! Numbers distinct ids or names as they arrive.
//!
//! Nearly every look-up misses the cache, so the table is laid out to miss once, at an address that
//! can be prefetched: it is probed linearly, and a number or a short name lies in the slot itself.

use std::hash::BuildHasher;

use foldhash::SharedSeed;
use foldhash::fast::SeedableRandomState;

use crate::MAX_VERTICES;
use crate::prefetch::{prefetch, with_lookahead};
use crate::prelude::*;

/// The longest name that a key holds.
const SHORT: usize = 11;
/// The `rest` of the key of any longer name.
const LONG: u32 = u32::MAX;
/// Look-ups between a prefetch and its use.
const AHEAD: usize = 32;
/// Keys that are looked up together. Their slots stay in the second-level cache.
const BATCH: usize = 1 << 12;
/// A table of fewer slots is at most a quarter full, and any other half. An emptier
/// table has more keys in their home slots, and takes more memory.
const ROOMY_SLOTS: usize = 1 << 21;

/// Keyed at random, once for the process.
fn hasher() -> SeedableRandomState {
    SeedableRandomState::with_seed(0, SharedSeed::global_random())
}

/// A number, with a `rest` of 0; a short name and its length; or the hash of a long name.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Key {
    pub(super) body: u64,
    pub(super) rest: u32,
}

impl Key {
    #[inline(always)]
    pub(super) fn of(name: &[u8]) -> Self {
        if let Some(body) = canonical_number(name) {
            return Self { body, rest: 0 };
        }
        if name.len() > SHORT {
            return Self { body: hasher().hash_one(name), rest: LONG };
        }
        let rest = packed(name.get(8..).unwrap_or_default()) as u32;
        Self { body: packed(name), rest: rest | (name.len() as u32 + 1) << 24 }
    }

    pub(super) fn is_long(self) -> bool {
        self.rest == LONG
    }
}

/// The parts of a key, and one more than its number; or all zeros.
type Slot = [u32; 4];

fn key_in([low, high, rest, _]: Slot) -> Key {
    Key { body: u64::from(low) | u64::from(high) << 32, rest }
}

/// Numbers distinct names in the order of their first appearance.
pub(super) struct Dictionary {
    pub(super) names: Texts,
    /// A power of two of them, at most half full; or none.
    slots: Vec<Slot>,
    hasher: SeedableRandomState,
}

impl Default for Dictionary {
    fn default() -> Self {
        Self { names: Texts::default(), slots: Vec::new(), hasher: hasher() }
    }
}

impl Dictionary {
    pub(super) fn find(&self, name: &[u8]) -> Option<u32> {
        self.probe(Key::of(name), Some(name))
    }

    /// The number of `name`, which is added if it is new.
    pub(super) fn number(&mut self, name: &[u8]) -> Result<u32> {
        self.number_key(Key::of(name), name)
    }

    /// Replaces the `bodies` of keys by their numbers. Any `rests` that are lacking are 0, and
    /// `long` has the long names in turn.
    pub(super) fn number_all(
        &mut self,
        bodies: &mut [u64],
        rests: &[u32],
        long: &Texts,
    ) -> Result<()> {
        let (mut long_names, mut rests) = (long.iter(), rests.iter().copied());
        for bodies in bodies.chunks_mut(BATCH) {
            let mut keys = memory::with_capacity(bodies.len())?;
            keys.extend(bodies.iter().map(|&body| Key { body, rest: rests.next().unwrap_or(0) }));
            let likely = self.likely_numbers(&keys)?;
            let likely = |at: usize| likely.get(at)?.checked_sub(1).map(|it| it as usize);
            for (at, (body, &key)) in bodies.iter_mut().zip(&keys).enumerate() {
                // A long name takes two more steps: to its place, and to its text.
                if long.len() > 0 {
                    likely(at + 2 * AHEAD).inspect(|&number| self.names.prefetch_place(number));
                    if let Some(name) = likely(at + AHEAD).map(|number| self.names.get(number)) {
                        prefetch(name.as_ptr());
                        prefetch(name.as_ptr_range().end);
                    }
                }
                let name = if key.is_long() { long_names.next().unwrap_or_default() } else { &[] };
                *body = match likely(at) {
                    Some(it) if !key.is_long() || self.names.get(it) == name => it as u64,
                    _ => self.number_key(key, name)?.into(),
                };
            }
        }
        Ok(())
    }

    /// One more than the number of each key, or 0 if it is new. Long names are told apart only by
    /// their hashes. Most keys lie in their home slots, which a first pass reads with no branch.
    fn likely_numbers(&self, keys: &[Key]) -> Result<Vec<u32>> {
        let (mut numbers, mut strays) =
            (memory::filled(keys.len(), 0)?, memory::filled(keys.len(), 0)?);
        let (mut homes, mut len) = (memory::with_capacity(keys.len())?, 0);
        homes.extend(keys.iter().map(|&key| self.home(key)));
        let ask = |slot: usize| prefetch(self.slots.as_ptr().wrapping_add(slot));
        let look = |at: usize, &home: &usize| {
            let slot = self.slots.get(home).copied().unwrap_or_default();
            let (found, key) = (key_in(slot), keys[at]);
            (numbers[at], strays[len]) = (slot[3], at);
            len += usize::from((found.body != key.body) | (found.rest != key.rest));
        };
        with_lookahead(&homes, |&home| ask(home), look);
        let look_on =
            |_, &at: &usize| numbers[at] = self.probe(keys[at], None).map_or(0, |it| it + 1);
        with_lookahead(&strays[..len], |&at| ask(homes[at].wrapping_add(2)), look_on);
        Ok(numbers)
    }

    #[inline(always)]
    fn home(&self, key: Key) -> usize {
        self.hasher.hash_one((key.body, key.rest)) as usize & self.slots.len().wrapping_sub(1)
    }

    /// The number of `key`. With no `name`, long ones are told apart only by their hashes.
    #[inline(always)]
    fn probe(&self, key: Key, name: Option<&[u8]>) -> Option<u32> {
        let mut at = self.home(key);
        while let Some(&slot @ [.., 1..=u32::MAX]) = self.slots.get(at) {
            let same = |name| self.names.get(slot[3] as usize - 1) == name;
            if key_in(slot) == key && (!key.is_long() || name.is_none_or(same)) {
                return Some(slot[3] - 1);
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
        None
    }

    /// `name` matters only if it is long.
    #[inline(always)]
    fn number_key(&mut self, key: Key, name: &[u8]) -> Result<u32> {
        self.probe(key, Some(name)).map_or_else(|| self.add(key, name), Ok)
    }

    fn add(&mut self, key: Key, name: &[u8]) -> Result<u32> {
        let number = self.names.len();
        if number as u64 == MAX_VERTICES {
            fail!(Limit, "there are more than {MAX_VERTICES} vertices");
        }
        let slots_each = if self.slots.len() < ROOMY_SLOTS { 4 } else { 2 };
        if slots_each * number >= self.slots.len() {
            let more = memory::zeroed((2 * self.slots.len()).max(16))?;
            let filled =
                std::mem::replace(&mut self.slots, more).into_iter().filter(|it| it[3] > 0);
            filled.for_each(|slot| self.insert(slot));
        }
        let bytes = (u128::from(key.body) | u128::from(key.rest) << 64).to_le_bytes();
        match key.rest {
            0 => self.names.add_number(key.body),
            LONG => self.names.add(name),
            _ => self.names.add(&bytes[..usize::from(bytes[SHORT]) - 1]),
        }?;
        self.insert([key.body as u32, (key.body >> 32) as u32, key.rest, number as u32 + 1]);
        Ok(number as u32)
    }

    fn insert(&mut self, slot: Slot) {
        let mut at = self.home(key_in(slot));
        while self.slots[at][3] > 0 {
            at = (at + 1) & (self.slots.len() - 1);
        }
        self.slots[at] = slot;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_of_every_length_that_differ_in_any_byte_stay_apart() {
        let mut names = vec![b"7".to_vec(), b"07".to_vec(), u64::MAX.to_string().into()];
        for len in 0..20 {
            names.push(vec![b'a'; len]);
            names.extend(
                (0..len).map(|at| [&vec![b'a'; at][..], &[0], &vec![b'a'; len - at - 1]].concat()),
            );
        }
        let mut dictionary = Dictionary::default();
        for (name, number) in names.iter().zip(0..).cycle().take(2 * names.len()) {
            assert_eq!(dictionary.number(name).unwrap(), number);
            assert_eq!(dictionary.names.get(number as usize), name);
        }
    }

    #[test]
    fn long_names_of_one_hash_stay_apart() {
        let (mut dictionary, key) = (Dictionary::default(), Key { body: 1, rest: LONG });
        let numbers =
            [b"one", b"two", b"one"].map(|name| dictionary.number_key(key, name).unwrap());
        assert_eq!(numbers, [0, 1, 0]);
        let (mut bodies, mut long) = ([key.body; 3], Texts::default());
        [b"two", b"six", b"one"].iter().for_each(|name| long.add(*name).unwrap());
        dictionary.number_all(&mut bodies, &[LONG; 3], &long).unwrap();
        assert_eq!(bodies, [1, 2, 0]);
    }
}
