//! A full search of a hierarchy, in the manner of PHAST (Delling et al., 2011): search upward from
//! the sources to the core, search the core with the engine, and sweep down through the layers.
//!
//! The sweep has no queue and no atomics, and streams its arcs, so a vertex costs it a small part
//! of what it costs a search.

use super::hierarchy::Hierarchy;
use super::upward::{Direction, UpwardSearch};
use super::{FullSearch, Width, either_width, trusted_below};
use crate::context::Team;
use crate::error::Result;
use crate::key::{Arithmetic, Key, as_cells};
use crate::labpq::Entry;
use crate::memory::{self, zeroed};
use crate::number::{Type, Value};
use crate::params::{Method, Request, Statistics};
use crate::prefetch::{prefetch, with_lookahead};
use crate::search::stepping::Outcome;

/// Distances in one task.
const GRAIN: usize = 1 << 14;
/// A search that reaches less than one part in this many is faster without a sweep.
const LEAST_PART: usize = 12;

/// What a sweep starts from.
pub(crate) struct Ascent<K> {
    /// The contracted vertices that rising arcs lead to, by rank.
    pub(crate) below: Vec<Entry<K>>,
    pub(crate) statistics: Statistics,
    /// Whether the search reaches enough of the graph to repay a sweep.
    pub(crate) reaches_far: bool,
}

/// Evaluates `$body` with `$convert` turning a sum of the arithmetic `$own` into a distance of `$asked`.
macro_rules! with_conversion {
    ($own:expr, $asked:expr, $convert:ident => $body:expr) => {{
        let (none, infinity, last) = ($own.unreachable(), $asked.unreachable(), $asked.last());
        // A distance too great for a float stays below infinity, so that the caller notices it.
        let float =
            |key: K, bits: u64| if key == none { infinity } else { D::truncate(bits).min(last) };
        match ($own.ty(), $asked.ty()) {
            (Type::F64, Type::F32) => {
                let $convert =
                    |key: K| float(key, (f64::from_bits(key.bits()) as f32).to_bits().into());
                $body
            }
            (Type::U64, Type::F64) => {
                let $convert = |key: K| float(key, (key.bits() as f64).to_bits());
                $body
            }
            _ => {
                let $convert = |key: K| D::truncate(key.bits().min(infinity.bits()));
                $body
            }
        }
    }};
}
pub(crate) use with_conversion;

/// Distances by rank, which a context keeps for the next query.
#[derive(Default)]
struct Scratch<K>(Vec<K>);

impl Width {
    /// Writes every distance, with sums of the type `ty`, or returns `None` if a search of the copy has
    /// to. `heaviest` is the copy's greatest weight.
    pub(crate) fn phast<D: Key>(
        &self,
        team: &Team,
        search: &FullSearch<D>,
        ty: Type,
        heaviest: f64,
        distances: &mut [D],
    ) -> Result<Option<Outcome<D>>> {
        either_width!(Self, self, it => {
            let outcome = match ty {
                Type::U32 => it.search_as::<u32, D>(team, ty, search, distances),
                _ => it.search_as::<u64, D>(team, ty, search, distances),
            }?;
            Ok(outcome.filter(|outcome| it.trusts(search.arithmetic, outcome.farthest, heaviest)))
        })
    }
}

impl<W: Key> Hierarchy<W> {
    /// The type in which PHAST can make the sums of a request, if there is one. For a `tree`, each
    /// distance must be exactly that of a neighbour plus an arc.
    pub(crate) fn type_of_sums<D: Key>(&self, request: &Request<D>, tree: bool) -> Option<Type> {
        let (asked, own) = (request.arithmetic, self.arithmetic.ty());
        let is_integer = |source: &Entry<D>| asked.to_f64(source.key).fract() == 0.0;
        match own {
            // The core sums in `F64`, and renumbering alone must not change how sums round.
            Type::F64 if tree || (asked.ty() == Type::F32 && self.layers.is_empty()) => None,
            Type::F64 => Some(own),
            _ if asked.ty().is_float() && !request.sources.iter().all(is_integer) => None,
            _ => Some(if D::BITS == 64 { Type::U64 } else { own }),
        }
    }

    /// Whether distances up to `farthest` are those that a search of the copy would find.
    pub(crate) fn trusts<D: Key>(&self, asked: Arithmetic<D>, farthest: D, heaviest: f64) -> bool {
        asked.to_f64(farthest) + heaviest < trusted_below(self.arithmetic.ty(), asked)
    }

    /// Makes the sums in the type `ty`, whose keys are `K`.
    fn search_as<K: Key, D: Key>(
        &self,
        team: &Team,
        ty: Type,
        search: &FullSearch<D>,
        distances: &mut [D],
    ) -> Result<Option<Outcome<D>>> {
        let (arithmetic, asked) = (Arithmetic::<K>::new(ty), search.arithmetic);
        let mut scratch = team.scratch::<Scratch<K>>()?;
        if scratch.0.len() < distances.len() {
            scratch.0 = zeroed(distances.len())?;
        }
        let by_rank = &mut scratch.0[..distances.len()];
        let Ascent { below, statistics, reaches_far } =
            self.ascend(team, arithmetic, search, &mut by_rank[self.contracted()..])?;
        let mut outcome = None;
        if reaches_far {
            let done = self.core.arcs() as u64;
            let farthest = team.with_fixed_progress(done, done, || {
                self.sweep(team, arithmetic, &below, by_rank)?;
                with_conversion!(arithmetic, asked, convert => {
                    self.gather(team, by_rank, distances, asked.unreachable(), convert)
                })
            })?;
            let statistics = Statistics { method: Method::Phast, ..statistics };
            outcome = Some(Outcome::plain(asked.last(), farthest, statistics));
        }
        team.keep_scratch(scratch);
        Ok(outcome)
    }

    /// Searches upward from the sources, and writes every distance of the `core`.
    pub(crate) fn ascend<K: Key, D: Key>(
        &self,
        team: &Team,
        arithmetic: Arithmetic<K>,
        search: &FullSearch<D>,
        core: &mut [K],
    ) -> Result<Ascent<K>> {
        let start = |source: &Entry<D>| Entry {
            vertex: self.ranks[source.vertex as usize],
            key: match search.arithmetic.value(source.key) {
                Value::Float(start) => arithmetic.floor(start),
                integer => arithmetic.weight(integer),
            },
        };
        let (mut upward, mut below) = (UpwardSearch::take(team, self, arithmetic)?, Vec::new());
        upward.reach(Direction::Forward, search.sources.iter().map(start), &mut below)?;
        upward.give_back(team);

        let first = self.contracted() as u32;
        let inside = below.drain(below.partition_point(|entry| entry.vertex < first)..);
        let sources =
            &memory::collect(inside.map(|entry| Entry { vertex: entry.vertex - first, ..entry }))?;
        let crossing = FullSearch {
            arithmetic,
            sources,
            algorithm: search.algorithm,
            settings: search.settings,
        };
        let statistics = crossing.run(team, &self.core, core)?.statistics;

        let is_reached = |&&rank: &&u32| match rank.checked_sub(first) {
            None => below.binary_search_by_key(&rank, |entry| entry.vertex).is_ok(),
            Some(vertex) => core[vertex as usize] < arithmetic.unreachable(),
        };
        let reaches_far =
            self.probes.iter().filter(is_reached).count() * LEAST_PART >= self.probes.len();
        Ok(Ascent { below, statistics, reaches_far })
    }

    fn sweep<K: Key>(
        &self,
        team: &Team,
        arithmetic: Arithmetic<K>,
        below: &[Entry<K>],
        by_rank: &mut [K],
    ) -> Result<()> {
        let mut below = below.iter().rev().peekable();
        for layer in self.layer_ranks().rev() {
            self.entering().sweep(team, layer.clone(), arithmetic, by_rank)?;
            while let Some(entry) = below.next_if(|entry| entry.vertex as usize >= layer.start) {
                let distance = &mut by_rank[entry.vertex as usize];
                *distance = entry.key.min(*distance);
            }
        }
        Ok(())
    }

    /// Writes the distances in the caller's order and type, and returns the greatest.
    fn gather<K: Key, D: Key>(
        &self,
        team: &Team,
        by_rank: &[K],
        distances: &mut [D],
        infinity: D,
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
                        most.max(if key < infinity { key } else { D::ZERO })
                    })
                },
            );
            D::store(&slots[first / GRAIN], greatest);
            Ok(())
        })?;
        Ok(farthest.into_iter().max().unwrap_or(D::ZERO))
    }
}
