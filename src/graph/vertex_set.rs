//! A set of vertices that gives them back in rising order, at a cost that follows their number.

use crate::context::Team;
use crate::error::Result;
use crate::memory::at_least;

/// A list is sorted by comparing unless it has one vertex in this many, and more than a few. The set
/// reads a word for every 4,096 vertices.
const SPARSE: usize = 1 << 14;
const FEW: usize = 32;

/// A bit for each vertex, and a bit for each word of those that may not be zero.
#[derive(Default)]
pub(crate) struct VertexSet {
    words: Vec<u64>,
    summary: Vec<u64>,
}

impl VertexSet {
    pub(crate) fn grow(&mut self, vertices: usize) -> Result<()> {
        at_least(&mut self.words, vertices.div_ceil(64), 0)?;
        at_least(&mut self.summary, vertices.div_ceil(64 * 64), 0).map(drop)
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, vertex: u32) {
        let word = vertex as usize / 64;
        self.words[word] |= 1 << (vertex % 64);
        self.summary[word / 64] |= 1 << (word % 64);
    }

    /// Takes away the lowest member, which lies in the word `word` or a later one. Start that at 0.
    #[inline(always)]
    pub(crate) fn take_lowest(&mut self, word: &mut usize) -> Option<u32> {
        if *self.words.get(*word)? == 0 {
            let first = *word / 64;
            self.summary[first] &= !(1 << (*word % 64));
            let next = first + self.summary[first..].iter().position(|&bits| bits != 0)?;
            *word = 64 * next + self.summary[next].trailing_zeros() as usize;
        }
        let bits = &mut self.words[*word];
        let vertex = 64 * *word as u32 + bits.trailing_zeros();
        *bits &= *bits - 1;
        Some(vertex)
    }
}

/// Puts different vertices of a graph that has so many in rising order.
pub(crate) fn sort_vertices(team: &Team, vertices: usize, list: &mut [u32]) -> Result<()> {
    if list.len() < FEW + vertices / SPARSE {
        list.sort_unstable();
        return Ok(());
    }
    let (mut set, mut word, mut slots) = (team.scratch::<VertexSet>()?, 0, 0..);
    set.grow(vertices)?;
    list.iter().for_each(|&vertex| set.insert(vertex));
    while let Some((vertex, slot)) = set.take_lowest(&mut word).zip(slots.next()) {
        list[slot] = vertex;
    }
    team.keep_scratch(set);
    Ok(())
}
