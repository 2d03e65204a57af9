//! The arcs of one block of a file, with their ends as it spells them.

use super::ReadOptions;
use super::dictionary::Key;
use super::texts::Texts;
use super::weights::{Weight, Weights};
use crate::error::{Result, fail};
use crate::memory::TryGrow;

#[derive(Default)]
pub(super) struct Spelled {
    /// The keys of tails and heads in turn. `rests` stops after the last that is no number.
    pub(super) numbers: Vec<u64>,
    pub(super) rests: Vec<u32>,
    /// The names that are too long for their keys.
    pub(super) long: Texts,
    /// The pairs of ends that are vertices, but no arc.
    pub(super) withdrawn: Vec<usize>,
    pub(super) weights: Weights,
    /// What the arcs are called, if that is asked for.
    pub(super) names: Texts,
}

impl Spelled {
    /// The pairs of ends, whether or not they are arcs.
    pub(super) fn len(&self) -> usize {
        self.numbers.len() / 2
    }

    pub(super) fn arcs(&self) -> usize {
        self.len() - self.withdrawn.len()
    }

    #[inline(always)]
    pub(super) fn push_numbers(&mut self, tail: u64, head: u64) -> Result<()> {
        self.numbers.try_extend(&[tail, head])
    }

    pub(super) fn push_number(&mut self, number: u64) -> Result<()> {
        self.numbers.try_push(number)
    }

    pub(super) fn push(&mut self, name: &[u8]) -> Result<()> {
        if name.is_empty() || name.contains(&0) {
            fail!(
                Format,
                "a name is empty or holds a zero byte, so the file is damaged or is not text"
            );
        }
        self.push_sound(name)
    }

    /// Adds a name that is not empty and holds no zero byte.
    #[inline(always)]
    pub(super) fn push_sound(&mut self, name: &[u8]) -> Result<()> {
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

    pub(super) fn push_arc(&mut self, ends: [&[u8]; 2], weight: Option<Weight>) -> Result<()> {
        ends.into_iter().try_for_each(|end| self.push(end))?;
        weight.map_or(Ok(()), |weight| self.weights.push(weight))
    }

    /// Makes the last pair of ends no arc.
    pub(super) fn withdraw(&mut self) -> Result<()> {
        self.withdrawn.try_push(self.len() - 1)
    }

    /// Adds a vertex, which may have no arc.
    pub(super) fn mention(&mut self, name: &[u8]) -> Result<()> {
        self.push_arc([name; 2], None)?;
        self.withdraw()
    }

    /// Names the last arc.
    pub(super) fn name(&mut self, name: &[u8]) -> Result<()> {
        if name.contains(&0) || str::from_utf8(name).is_err() {
            fail!(Format, "the arc's id is not text in UTF-8; name the encoding with --encoding");
        }
        self.names.add(name)
    }

    /// Names the last arc by its line, if names are asked for.
    pub(super) fn name_by_line(&mut self, how: &ReadOptions, line: u64) -> Result<()> {
        if how.name_arcs { self.names.add_number(line) } else { Ok(()) }
    }
}
