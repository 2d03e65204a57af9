//! A full search of a hierarchy, in the manner of PHAST (Delling et al., 2011): climb from the
//! sources to the core, search the core with the engine, and sweep down through the layers.
//!
//! The sweep has no queue and no atomics, and streams its arcs, so a vertex costs it a small part
//! of what it costs a search.

use super::climb::{Climber, Direction};
use super::hierarchy::Hierarchy;
use super::{FullSearch, trusted_below};
use crate::context::Team;
use crate::error::Result;
use crate::key::{Arithmetic, Key, as_cells};
use crate::labpq::Entry;
use crate::memory::{self, zeroed};
use crate::number::{Type, Value};
use crate::params::Settings;
use crate::prefetch::{prefetch, with_lookahead};
use crate::stepping::Outcome;

/// Distances in one task.
const GRAIN: usize = 1 << 14;
/// One thread climbs, so it takes no more sources than a few, and one for this many vertices.
const FEW_SOURCES: usize = 16;
const VERTICES_PER_SOURCE: usize = 1 << 12;
/// A search that reaches less than one part in this many is faster without a sweep.
const LEAST_PART: usize = 12;

/// Distances by rank, which a context keeps for the next query.
struct Scratch<K>(Vec<K>);

impl<W: Key> Hierarchy<W> {
    /// Writes every distance, or returns `None` if a search of the copy has to. `heaviest` is the
    /// copy's greatest weight.
    pub(super) fn search<D: Key>(
        &self,
        team: &Team,
        search: &FullSearch<D>,
        heaviest: Value,
        distances: &mut [D],
        settings: Settings,
    ) -> Result<Option<Outcome<D>>> {
        let (asked, own) = (search.arithmetic, self.arithmetic.ty());
        let is_whole = |source: &Entry<D>| asked.to_f64(source.key).fract() == 0.0;
        let unsuited = match own.is_float() {
            // The core sums in `F64`, and renumbering alone must not change how sums round.
            true => search.tight || (asked.ty() == Type::F32 && self.layers.is_empty()),
            false => asked.ty().is_float() && !search.sources.iter().all(is_whole),
        };
        if unsuited || search.sources.len() > FEW_SOURCES + self.ranks.len() / VERTICES_PER_SOURCE {
            return Ok(None);
        }
        let outcome = match own {
            Type::U32 if D::BITS == 32 => {
                self.search_as::<u32, D>(team, own, search, distances, settings)
            }
            Type::F64 => self.search_as::<u64, D>(team, own, search, distances, settings),
            _ => self.search_as::<u64, D>(team, Type::U64, search, distances, settings),
        }?;
        let safe = trusted_below(own, asked);
        Ok(outcome.filter(|outcome| asked.to_f64(outcome.farthest) + heaviest.to_f64() < safe))
    }

    /// Makes the sums in the type `ty`, whose keys are `K`.
    fn search_as<K: Key, D: Key>(
        &self,
        team: &Team,
        ty: Type,
        search: &FullSearch<D>,
        distances: &mut [D],
        settings: Settings,
    ) -> Result<Option<Outcome<D>>> {
        let (arithmetic, asked) = (Arithmetic::<K>::new(ty), search.arithmetic);
        let start = |source: &Entry<D>| Entry {
            vertex: self.ranks[source.vertex as usize],
            key: match asked.value(source.key) {
                Value::Float(start) => arithmetic.floor(start),
                whole => arithmetic.weight(whole),
            },
        };
        let (mut climber, mut climbed) = (Climber::take(team, self, arithmetic)?, Vec::new());
        climber.climb(Direction::Forward, search.sources.iter().map(start), &mut climbed)?;
        climber.give_back(team);
        let mut scratch = match team.take_scratch::<Scratch<K>>() {
            Some(scratch) if scratch.0.len() >= distances.len() => scratch,
            _ => Box::new(Scratch(zeroed(distances.len())?)),
        };
        let by_rank = &mut scratch.0[..distances.len()];

        let first = self.contracted() as u32;
        let (below, inside) =
            climbed.split_at(climbed.partition_point(|entry| entry.vertex < first));
        let sources = inside.iter().map(|&entry| Entry { vertex: entry.vertex - first, ..entry });
        let sources = &memory::collect(sources)?;
        let core = FullSearch { arithmetic, sources, algorithm: search.algorithm, tight: false };
        let Outcome { statistics, visited, .. } =
            core.run(team, &self.core, &mut by_rank[first as usize..], settings)?;

        let is_reached = |&&rank: &&u32| match rank < first {
            true => below.binary_search_by_key(&rank, |entry| entry.vertex).is_ok(),
            false => by_rank[rank as usize] < arithmetic.unreachable(),
        };
        let mut outcome = None;
        if self.probes.iter().filter(is_reached).count() * LEAST_PART >= self.probes.len() {
            let done = self.core.arcs() as u64;
            let farthest = team.with_fixed_progress(done, done, || {
                self.sweep(team, arithmetic, below, by_rank)?;
                self.report(team, (arithmetic, by_rank), (asked, distances))
            })?;
            outcome = Some(Outcome { settled: asked.last(), farthest, visited, statistics });
        }
        team.keep_scratch(scratch);
        Ok(outcome)
    }

    fn sweep<K: Key>(
        &self,
        team: &Team,
        arithmetic: Arithmetic<K>,
        climbed: &[Entry<K>],
        by_rank: &mut [K],
    ) -> Result<()> {
        let mut climbed = climbed.iter().rev().peekable();
        for layer in self.layer_ranks().rev() {
            self.entering().sweep(team, layer.clone(), arithmetic, by_rank)?;
            while let Some(entry) = climbed.next_if(|entry| entry.vertex as usize >= layer.start) {
                let distance = &mut by_rank[entry.vertex as usize];
                *distance = entry.key.min(*distance);
            }
        }
        Ok(())
    }

    /// Writes the distances in the caller's order and type, and returns the greatest.
    fn report<K: Key, D: Key>(
        &self,
        team: &Team,
        (arithmetic, by_rank): (Arithmetic<K>, &[K]),
        (asked, distances): (Arithmetic<D>, &mut [D]),
    ) -> Result<D> {
        let (none, mark) = (arithmetic.unreachable(), asked.unreachable());
        // A distance too great for a float stays below infinity, so that the caller notices it.
        let float = |key: K, bits: u64| {
            if key == none { mark } else { D::truncate(bits).min(asked.last()) }
        };
        match (arithmetic.ty(), asked.ty()) {
            (Type::F64, Type::F32) => self.gather(team, by_rank, distances, mark, |key| {
                float(key, (f64::from_bits(key.bits()) as f32).to_bits().into())
            }),
            (Type::U64, Type::F64) => self.gather(team, by_rank, distances, mark, |key| {
                float(key, (key.bits() as f64).to_bits())
            }),
            _ => self.gather(team, by_rank, distances, mark, |key| {
                D::truncate(key.bits().min(mark.bits()))
            }),
        }
    }

    fn gather<K: Key, D: Key>(
        &self,
        team: &Team,
        by_rank: &[K],
        distances: &mut [D],
        mark: D,
        convert: impl Fn(K) -> D + Sync,
    ) -> Result<D> {
        let mut farthest = memory::filled(distances.len().div_ceil(GRAIN), D::ZERO)?;
        let (slots, form) = (as_cells(&mut farthest), team.form());
        team.chunks(distances, GRAIN, |first, piece| {
            with_lookahead(
                &self.ranks[first..first + piece.len()],
                |&rank| prefetch(by_rank.as_ptr().wrapping_add(rank as usize)),
                |index, &rank| piece[index] = convert(by_rank[rank as usize]),
            );
            let greatest = form.compiled_for(
                #[inline(always)]
                || {
                    piece.iter().fold(D::ZERO, |most, &key| {
                        most.max(if key < mark { key } else { D::ZERO })
                    })
                },
            );
            D::store(&slots[first / GRAIN], greatest);
            Ok(())
        })?;
        Ok(farthest.into_iter().max().unwrap_or(D::ZERO))
    }
}
