//! What one step extracted, in a part for each worker. A worker works through its own part, which its
//! cache holds, and then steals from the far end of the others.

use crossbeam_utils::CachePadded;

use super::Entry;
use super::concurrent::{Claims, claim};
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::memory::TryGrow;

/// The most bins of a sort. Their counts stay in the first-level cache.
const BINS: usize = 1024;

#[derive(Default)]
pub(crate) struct Part<K> {
    pub(crate) entries: Vec<Entry<K>>,
    claims: Claims,
    /// Room for sorting.
    spare: Vec<Entry<K>>,
}

impl<K: Key> Part<K> {
    fn sort_by_vertex(&mut self) -> Result<()> {
        let Self { entries, spare, .. } = self;
        let (low, high) = entries.iter().fold((u32::MAX, 0), |(low, high), entry| {
            (low.min(entry.vertex), high.max(entry.vertex))
        });
        let Some(range) = high.checked_sub(low) else { return Ok(()) };
        let bins = entries.len().next_power_of_two().clamp(2, BINS);
        let shift = (range | 1).ilog2().saturating_sub(bins.ilog2() - 1);
        let bin = |entry: &Entry<K>| ((entry.vertex - low) >> shift) as usize % BINS;
        let mut starts = [0; BINS];
        entries.iter().for_each(|entry| starts[bin(entry)] += 1);
        starts[..bins].iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        spare.try_grow(entries.len().saturating_sub(spare.len()))?;
        spare.resize(entries.len(), Entry::default());
        for entry in &*entries {
            spare[starts[bin(entry)]] = *entry;
            starts[bin(entry)] += 1;
        }
        std::mem::swap(spare, entries);
        Ok(())
    }
}

#[derive(Default)]
pub(crate) struct Frontier<K> {
    parts: Vec<CachePadded<Part<K>>>,
    /// The parts from here on are empty.
    used: usize,
}

impl<K: Key> Frontier<K> {
    /// An empty frontier, in the memory of an earlier one if the team has some.
    pub(crate) fn new(team: &Team) -> Result<Self> {
        let mut frontier = team.take_scratch::<Self>().map_or_else(Self::default, |kept| *kept);
        while frontier.parts.len() < team.workers() {
            frontier.parts.try_push(CachePadded::default())?;
        }
        Ok(frontier)
    }

    pub(crate) fn recycle(mut self, team: &Team) {
        self.clear();
        team.keep_scratch(Box::new(self));
    }

    /// The first `count` parts, to be filled.
    pub(crate) fn parts_mut(&mut self, count: usize) -> &mut [CachePadded<Part<K>>] {
        self.used = self.used.max(count);
        &mut self.parts[..count]
    }

    pub(crate) fn len(&self) -> usize {
        self.parts[..self.used].iter().map(|part| part.entries.len()).sum()
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = &Entry<K>> {
        self.parts[..self.used].iter().flat_map(|part| &part.entries)
    }

    pub(crate) fn clear(&mut self) {
        for part in &mut self.parts[..std::mem::take(&mut self.used)] {
            part.entries.clear();
            part.claims = Claims::default();
        }
    }

    /// Puts each part roughly in the order of its vertices, on up to `workers` workers. Where close ids
    /// are close in the graph, a claim is then one patch of the frontier, and a worker keeps to a region.
    pub(crate) fn sort_by_vertex(&mut self, team: &Team, workers: usize) -> Result<()> {
        let mut turns = self.parts[..self.used].chunks_mut(workers);
        turns.try_for_each(|parts| team.each(parts, |_, part| part.sort_by_vertex()))
    }

    /// Up to `count` entries that nobody has had. `visited` counts the parts that this worker has
    /// seen the end of, and starts at 0.
    #[inline]
    pub(crate) fn claim(&self, worker: usize, visited: &mut usize, count: usize) -> &[Entry<K>] {
        let part = |index: usize| (&self.parts[index].claims, self.parts[index].entries.len());
        let claimed = claim(self.used, part, worker, visited, count);
        claimed.map_or(&[], |(part, places)| &self.parts[part].entries[places])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;

    #[test]
    fn workers_that_steal_from_sorted_parts_get_each_entry_once() {
        let context = Context::new(4).unwrap();
        let (team, mut random) = (context.team(None).unwrap(), fastrand::Rng::with_seed(3));
        let mut frontier = Frontier::<u32>::new(&team).unwrap();
        for _ in 0..200 {
            let (spread, count, mut given) = (random.u32(..32), random.usize(1..70), Vec::new());
            for part in frontier.parts_mut(random.usize(1..=4)) {
                for _ in 0..random.usize(..3000) >> random.u32(..12) {
                    let (vertex, key) = (random.u32(..) >> spread, given.len() as u32);
                    part.entries.push(Entry { vertex, key });
                    given.push(Entry { vertex, key });
                }
            }
            frontier.sort_by_vertex(&team, random.usize(1..=4)).unwrap();
            let mut claims = vec![Vec::<Entry<u32>>::new(); 4];
            team.each(&mut claims, |worker, claims| {
                let mut visited = 0;
                while let claimed @ [_, ..] = frontier.claim(worker, &mut visited, count) {
                    claims.extend(claimed);
                }
                Ok(())
            })
            .unwrap();
            let mut claimed = claims.concat();
            claimed.sort_by_key(|entry| entry.key);
            assert_eq!(claimed, given);
            frontier.clear();
        }
    }
}
