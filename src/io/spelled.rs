//! The arcs of one block of a file, with their ends as it spells them.

use super::ReadOptions;
use super::dictionary::{Keys, Texts};
use super::scan::canonical_number;
use super::weights::{Weight, Weights};
use crate::error::{Result, fail};
use crate::memory::TryGrow;

#[derive(Default)]
pub(super) struct Spelled {
    /// Tails and heads in turn, with 0 for each that is text.
    pub(super) numbers: Vec<u64>,
    /// The ends that are text: their places in `numbers`, and their names.
    pub(super) places: Vec<usize>,
    pub(super) texts: Texts,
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

    #[inline]
    pub(super) fn push(&mut self, name: &[u8]) -> Result<()> {
        let number = canonical_number(name);
        if number.is_none() {
            if name.is_empty() || name.contains(&0) {
                fail!(
                    Format,
                    "a name is empty or holds a zero byte, so the file is damaged or is not text"
                );
            }
            self.places.try_push(self.numbers.len())?;
            self.texts.add(name)?;
        }
        self.numbers.try_push(number.unwrap_or(0))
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
