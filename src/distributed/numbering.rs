//! From 64-bit global targets to 32-bit local ones: own vertices first, then the ghosts in order.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::Csr;
use crate::memory::{self, TryGrow};
use crate::number::MAX_VERTICES;
use crate::number::Value;

/// Arcs in one task.
const GRAIN: usize = 1 << 15;
/// A bit for each global vertex is far faster than sorting, and is used while it takes no more
/// memory than the rank's targets do: up to this many vertices for each arc.
const VERTICES_PER_ARC: u64 = 16;

pub(super) struct Numbering {
    /// A local id for each arc.
    pub(super) targets: Vec<u32>,
    /// The global ids of the ghosts, from 0 and in rising order.
    pub(super) ghosts: Vec<u64>,
}

/// One rank's arcs, as global ids that count from 0.
struct Targets<'a> {
    csr: &'a Csr<'a>,
    own: Range<u64>,
    vertices: u64,
}

/// Which of 64 consecutive global ids are ghosts, and how many ghosts come before them.
#[derive(Default)]
struct Word {
    /// Relaxed: the bits are only gathered, and read after the round.
    bits: AtomicU64,
    before: usize,
}

impl Numbering {
    /// Checks the targets of a rank that owns the vertices `own`, of `vertices` in all.
    pub(super) fn new(team: &Team, csr: &Csr, own: Range<u64>, vertices: u64) -> Result<Self> {
        let targets = Targets { csr, own, vertices };
        targets.check(team)?;
        match vertices / VERTICES_PER_ARC <= csr.targets.len() as u64 {
            true => targets.by_bitmap(team),
            false => targets.by_sorting(team),
        }
    }
}

impl Targets<'_> {
    fn check(&self, team: &Team) -> Result<()> {
        let (targets, base, vertices) = (self.csr.targets, self.csr.index_base, self.vertices);
        let ids = i128::from(base)..i128::from(base + vertices);
        let is_bad =
            |&arc: &usize| !matches!(targets.value(arc), Value::Integer(id) if ids.contains(&id));
        let found = team.fold(
            targets.len(),
            GRAIN,
            || None,
            |first: &mut Option<usize>, mut arcs| {
                *first = first.or_else(|| arcs.find(is_bad));
                Ok(())
            },
        )?;
        let Some(arc) = found.into_iter().flatten().min() else { return Ok(()) };
        let target = targets.value(arc);
        fail!(
            Graph,
            "targets[{arc}] is {target}, and all ranks' {vertices} vertices count from {base}"
        )
    }

    #[inline]
    fn of(&self, arcs: Range<usize>) -> impl Iterator<Item = u64> {
        arcs.map(|arc| self.csr.targets.bits(arc) - self.csr.index_base)
    }

    fn by_bitmap(&self, team: &Team) -> Result<Numbering> {
        let mut words = memory::collect((0..self.vertices.div_ceil(64)).map(|_| Word::default()))?;
        team.ranges(self.csr.targets.len(), GRAIN, |arcs| {
            for id in self.of(arcs) {
                let bits = &words[(id / 64) as usize].bits;
                let bit = u64::from(!self.own.contains(&id)) << (id % 64);
                if bit & !bits.load(Ordering::Relaxed) != 0 {
                    bits.fetch_or(bit, Ordering::Relaxed);
                }
            }
            Ok(())
        })?;
        let mut ghosts = Vec::new();
        for (word, first) in words.iter_mut().zip((0..).step_by(64)) {
            word.before = ghosts.len();
            let mut bits = *word.bits.get_mut();
            while bits != 0 {
                ghosts.try_push(first + u64::from(bits.trailing_zeros()))?;
                bits &= bits - 1;
            }
        }
        let targets = self.renumber(team, ghosts.len(), |id| {
            let word = &words[(id / 64) as usize];
            let below = word.bits.load(Ordering::Relaxed) & !(u64::MAX << (id % 64));
            word.before + below.count_ones() as usize
        })?;
        Ok(Numbering { targets, ghosts })
    }

    fn by_sorting(&self, team: &Team) -> Result<Numbering> {
        let settle = |ids: &mut Vec<u64>| {
            ids.sort_unstable();
            ids.dedup();
        };
        let mut workers = team.fold(self.csr.targets.len(), GRAIN, Vec::new, |ids, arcs| {
            self.of(arcs).filter(|id| !self.own.contains(id)).try_for_each(|id| ids.try_push(id))
        })?;
        team.each(&mut workers, |_, ids| {
            settle(ids);
            Ok(())
        })?;
        let mut ghosts = memory::collect(workers.into_iter().flatten())?;
        settle(&mut ghosts);
        let place = |id| ghosts.partition_point(|&ghost| ghost < id);
        Ok(Numbering { targets: self.renumber(team, ghosts.len(), place)?, ghosts })
    }

    /// `place` says how many of the `ghosts` come before a global id.
    fn renumber(
        &self,
        team: &Team,
        ghosts: usize,
        place: impl Fn(u64) -> usize + Sync,
    ) -> Result<Vec<u32>> {
        let owned = self.own.end - self.own.start;
        if owned + ghosts as u64 > MAX_VERTICES {
            fail!(
                Limit,
                "its {owned} vertices lead to {ghosts} of other ranks, and the most for the two \
                 together is {MAX_VERTICES}; use more ranks"
            );
        }
        let mut targets = memory::filled(self.csr.targets.len(), 0)?;
        team.chunks(&mut targets, GRAIN, |first, piece| {
            for (id, target) in self.of(first..first + piece.len()).zip(piece) {
                let (own, ghost) = (id.wrapping_sub(self.own.start), owned + place(id) as u64);
                *target = std::hint::select_unpredictable(own < owned, own, ghost) as u32;
            }
            Ok(())
        })?;
        Ok(targets)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_beyond_32_bits_cost_no_memory_for_the_vertices_between() {
        let first = 5 << 40;
        let targets: [u64; 6] = [first + 1, 7 << 40, 3, first, 7 << 40, first + 2];
        let csr = Csr::new(&[0, 6, 6], &targets);
        let numbering = Numbering::new(&Team::serial(), &csr, first..first + 2, 1 << 50).unwrap();
        assert_eq!(numbering.ghosts, [3, first + 2, 7 << 40]);
        assert_eq!(numbering.targets, [1, 4, 2, 0, 4, 3]);
    }
}
