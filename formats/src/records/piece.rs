//! The arcs of one block of a file, with their ends as it spells them.

use super::account::{Account, Doubt};
use crate::dictionary::Key;
use crate::prelude::*;

#[derive(Default)]
pub(crate) struct Piece {
    /// The keys of tails and heads in turn. `rests` stops after the last that is no number.
    pub(super) numbers: Vec<u64>,
    pub(super) rests: Vec<u32>,
    /// The names that are too long for their keys.
    pub(super) long: Texts,
    /// The pairs of ends that are vertices, but no arc.
    pub(super) withdrawn: Vec<usize>,
    pub(crate) weights: Weights,
    /// What the arcs are called, if that is asked for.
    pub(crate) names: Texts,
    pub(crate) account: Account,
}

impl Piece {
    pub(super) fn arcs(&self) -> usize {
        self.numbers.len() / 2 - self.withdrawn.len()
    }

    /// Notes a doubt about the last line.
    pub(crate) fn doubt(&mut self, kind: Doubt, doubt: impl FnOnce() -> String) {
        self.account.doubt(kind, doubt);
    }

    #[inline(always)]
    pub(crate) fn push_numbers(&mut self, numbers: &[u64]) -> Result<()> {
        self.numbers.try_extend(numbers)
    }

    pub(super) fn push(&mut self, name: &[u8]) -> Result<()> {
        let is_sound = !name.is_empty() && memchr::memchr(0, name).is_none();
        ensure!(is_sound, "a name is empty or holds a zero byte, as in a damaged or binary file");
        self.push_sound(name)
    }

    /// Adds a name that is not empty and holds no zero byte.
    #[inline(always)]
    pub(crate) fn push_sound(&mut self, name: &[u8]) -> Result<()> {
        let key = Key::of(name);
        if key.rest != 0 {
            self.rests.try_reserve(self.numbers.len() + 1 - self.rests.len())?;
            self.rests.resize(self.numbers.len(), 0);
            self.rests.push(key.rest);
        }
        if key.is_long() {
            self.long.add(name)?;
        }
        self.numbers.try_push(key.body)
    }

    /// Makes the last pair of ends no arc.
    pub(super) fn withdraw(&mut self) -> Result<()> {
        self.withdrawn.try_push(self.numbers.len() / 2 - 1)
    }
}
