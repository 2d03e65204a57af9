//! Scratch memory with an entry for each vertex, of which a search pays only for what it touches.

use std::ops::{Deref, DerefMut};

use crate::error::Result;
use crate::memory::at_least;

/// With more than one entry in this many to reset, streaming through all of them is faster.
const SCATTER_COST: usize = 16;
/// A debug build checks each reset of so few entries.
const CHECKED: usize = 1 << 10;

/// An array that is blank between uses. After a failure it is dropped, since nobody knows what was
/// written.
#[derive(Default)]
pub(crate) struct Blank<T> {
    items: Vec<T>,
    blank: T,
    /// The entries in use.
    len: usize,
}

impl<T: Copy + PartialEq> Blank<T> {
    /// `len` entries that are all `blank`.
    pub(crate) fn ready(&mut self, len: usize, blank: T) -> Result<&mut [T]> {
        if std::mem::replace(&mut self.blank, blank) != blank {
            self.items.clear();
        }
        self.len = len;
        at_least(&mut self.items, len, blank)
    }

    /// Blanks the entries that were `written`.
    pub(crate) fn reset(&mut self, written: impl ExactSizeIterator<Item = u32>) {
        let (items, blank) = (&mut self.items[..self.len], self.blank);
        match items.len() {
            0 => {}
            len if written.len() > len / SCATTER_COST && len > CHECKED => items.fill(blank),
            _ => written.for_each(|vertex| items[vertex as usize] = blank),
        }
        debug_assert!(items.len() > CHECKED || items.iter().all(|&item| item == blank));
    }
}

impl<T> Deref for Blank<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for Blank<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}
