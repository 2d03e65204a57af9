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
    /// For [`Self::ranks`]: the members before each word that is not zero.
    before: Vec<u32>,
}

impl VertexSet {
    pub(crate) fn grow(&mut self, vertices: usize) -> Result<()> {
        at_least(&mut self.words, vertices.div_ceil(64), 0)?;
        at_least(&mut self.summary, vertices.div_ceil(64 * 64), 0).map(drop)
    }

    #[inline(always)]
    pub(crate) fn contains(&self, vertex: u32) -> bool {
        self.words[vertex as usize / 64] >> (vertex % 64) & 1 != 0
    }

    /// Returns whether it is new.
    #[inline(always)]
    pub(crate) fn insert(&mut self, vertex: u32) -> bool {
        let (word, is_new) = (vertex as usize / 64, !self.contains(vertex));
        self.words[word] |= 1 << (vertex % 64);
        self.summary[word / 64] |= 1 << (word % 64);
        is_new
    }

    #[inline(always)]
    pub(crate) fn remove(&mut self, vertex: u32) {
        self.words[vertex as usize / 64] &= !(1 << (vertex % 64));
    }

    pub(crate) fn clear(&mut self) {
        marked(&self.summary).for_each(|word| self.words[word] = 0);
        self.summary.fill(0);
    }

    /// Finds the place that each member has among the members, in rising order.
    pub(crate) fn ranks(&mut self) -> Result<impl Fn(u32) -> u32> {
        let (words, mut count) = (&self.words[..], 0);
        let before = at_least(&mut self.before, words.len(), 0)?;
        for word in marked(&self.summary) {
            (before[word], count) = (count, count + words[word].count_ones());
        }
        Ok(move |member: u32| {
            let word = member as usize / 64;
            before[word] + (words[word] & ((1 << (member % 64)) - 1)).count_ones()
        })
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

/// The places of the bits that are set.
fn marked(words: &[u64]) -> impl Iterator<Item = usize> {
    let some = |bits: u64| (bits != 0).then_some(bits);
    words.iter().enumerate().flat_map(move |(word, &bits)| {
        std::iter::successors(some(bits), move |bits| some(bits & (bits - 1)))
            .map(move |bits| 64 * word + bits.trailing_zeros() as usize)
    })
}

/// Puts vertices of a graph that has so many in rising order, each once.
pub(crate) fn sort_vertices(team: &Team, vertices: usize, list: &mut Vec<u32>) -> Result<()> {
    if list.len() < FEW + vertices / SPARSE {
        list.sort_unstable();
        list.dedup();
        return Ok(());
    }
    let mut set = team.scratch::<VertexSet>()?;
    set.grow(vertices)?;
    list.retain(|&vertex| set.insert(vertex));
    let mut word = 0;
    list.fill_with(|| set.take_lowest(&mut word).unwrap_or_default());
    set.clear();
    team.keep_scratch(set);
    Ok(())
}
