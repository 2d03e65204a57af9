//! Numbers distinct ids or names as they arrive.
//!
//! Nearly every look-up misses the cache, so the table is laid out to miss once, at an address that
//! can be prefetched: it is probed linearly, and a number or a short name lies in the slot itself.

use std::hash::BuildHasher;

use foldhash::SharedSeed;
use foldhash::fast::SeedableRandomState;

use super::scan::canonical_number;
use super::texts::Texts;
use crate::error::{Result, fail};
use crate::graph::MAX_VERTICES;
use crate::memory;
use crate::prefetch::prefetch;

/// The longest name that a key holds.
const SHORT: usize = 11;
/// The `rest` of the key of any longer name.
const LONG: u32 = u32::MAX;
/// Look-ups between a prefetch and its use.
const AHEAD: usize = 32;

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
        // Loads of a fixed size, which may overlap, are far quicker than a copy of any size.
        let len = name.len();
        let word = |at: usize| name[at..].first_chunk().map_or(0, |it| u32::from_le_bytes(*it));
        let (body, rest) = match len {
            ..4 => (name.iter().rfold(0, |body, &byte| body << 8 | u64::from(byte)), 0),
            4..=8 => (u64::from(word(0)) | u64::from(word(len - 4)) << (8 * (len - 4)), 0),
            9..=SHORT => {
                (u64::from(word(0)) | u64::from(word(4)) << 32, word(len - 4) >> (8 * (12 - len)))
            }
            _ => return Self { body: hasher().hash_one(name), rest: LONG },
        };
        Self { body, rest: rest | (len as u32 + 1) << 24 }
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
        let mut long_names = long.iter();
        for at in 0..bodies.len() {
            let key = |at| {
                Some(Key { body: *bodies.get(at)?, rest: rests.get(at).copied().unwrap_or(0) })
            };
            if let Some(key) = key(at + 3 * AHEAD) {
                prefetch(self.slots.as_ptr().wrapping_add(self.home(key)));
            }
            // A long name takes two more steps: to its place, and to its text.
            if long.len() > 0 {
                let likely = |at| self.probe(key(at).filter(|key| key.is_long())?, None);
                likely(at + 2 * AHEAD).inspect(|&it| self.names.prefetch_place(it as usize));
                if let Some(name) = likely(at + AHEAD).map(|it| self.names.get(it as usize)) {
                    prefetch(name.as_ptr());
                    prefetch(&name[name.len() - 1]);
                }
            }
            let Some(key) = key(at) else { break };
            let name = if key.is_long() { long_names.next().unwrap_or_default() } else { &[] };
            bodies[at] = self.number_key(key, name)?.into();
        }
        Ok(())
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
        if 2 * number >= self.slots.len() {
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
    }
}
