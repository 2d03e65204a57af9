//! Many short strings in two allocations.

use std::io::Write;

use crate::prefetch::prefetch;
use crate::prelude::*;

/// Strings, end to end.
#[derive(Default)]
pub(super) struct Texts {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Texts {
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> &[u8] {
        &self.bytes[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }

    #[inline]
    pub(super) fn add(&mut self, text: &[u8]) -> Result<()> {
        self.bytes.try_extend(text)?;
        self.ends.try_push(self.bytes.len())
    }

    /// Makes the last one longer, and returns its length.
    pub(super) fn extend_last(&mut self, more: &[u8]) -> Result<usize> {
        self.ends.pop();
        self.add(more).map(|()| self.get(self.len() - 1).len())
    }

    pub(super) fn clear(&mut self) {
        self.bytes.clear();
        self.ends.clear();
    }

    /// Asks for the memory that says where one of these is.
    pub(super) fn prefetch_place(&self, index: usize) {
        prefetch(&self.ends[index.saturating_sub(1)]);
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[u8]> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    pub(super) fn add_number(&mut self, number: u64) -> Result<()> {
        self.bytes.try_reserve(20)?;
        // Twenty digits hold any number, so this cannot fail.
        let _ = write!(self.bytes, "{number}");
        self.ends.try_push(self.bytes.len())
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
