//! Johnson's reweighting, for a batch with negative integer weights.
//!
//! One search from all the sources gives each vertex a *potential*. Adding its tail's potential to
//! a weight and taking off its head's leaves no weight negative and every shortest path shortest. Each
//! row is then an ordinary search, whose distances are shifted back.

use std::sync::atomic::{AtomicBool, Ordering};

use super::Signed;
use super::sums::{Sums, UNREACHED};
use crate::context::{STREAM_GRAIN, Team};
use crate::error::{ErrorKind, Result};
use crate::graph::ValidCsr;
use crate::key::{Arithmetic, Key};
use crate::labpq::Entry;
use crate::memory;
use crate::number::{Type, Value};
use crate::params::{Algorithm, Method, Request, Statistics};
use crate::search::engine::{self, Search};
use crate::search::relax::SearchState;

/// Weights, potentials and starts must be smaller than this, so that their sums fit an `i64`.
const LARGE: i128 = 1 << 60;
/// Integers smaller than this add up exactly in an `f64`.
const EXACT: u64 = 1 << (f64::MANTISSA_DIGITS - 1);

pub(crate) struct Reweighted<'a> {
    potentials: Vec<i64>,
    /// Its greatest key is no arc, and the one below stands for a weight that does not fit.
    graph: ValidCsr<'a>,
    /// The greatest magnitude of an original weight.
    heaviest: u64,
}

/// The integer that a value is, if it is small enough.
fn small(value: Value) -> Option<i64> {
    let integer = match value {
        Value::Integer(integer) => integer,
        Value::Float(float) => (float.fract() == 0.0).then_some(float as i128)?,
    };
    (-LARGE..LARGE).contains(&integer).then_some(integer as i64)
}

#[inline(always)]
fn key_of<K: Key>(asked: Arithmetic<K>, distance: i64) -> K {
    K::truncate(if asked.ty() == Type::F64 { (distance as f64).to_bits() } else { distance as u64 })
}

fn heaviest(graph: &ValidCsr) -> Option<u64> {
    let (least, greatest) = graph.profile().weight_range?;
    Some(small(least)?.unsigned_abs().max(small(greatest)?.unsigned_abs()))
}

impl<'a> Reweighted<'a> {
    /// `None` if a source reaches a negative cycle, so that the batch fails at that source, or if the
    /// numbers are too large. The `work` counts even so.
    pub(crate) fn find<K: Key>(
        team: &Team,
        graph: &ValidCsr<'a>,
        request: &Request<K>,
        work: &mut Statistics,
    ) -> Result<Option<Self>> {
        let sources =
            request.sources.iter().map(|source| (source.vertex as usize, Value::Integer(0)));
        let mut signed = Signed::new(graph, memory::collect(sources)?, Sums::Integer);
        let (algorithm, settings, mut cycle) = Default::default();
        let found = signed.search(team, Method::GoldbergRadzik, algorithm, settings, &mut cycle);
        work.add(&signed.statistics);
        match found {
            Err(error) if error.kind() == ErrorKind::NegativeCycle => return Ok(None),
            other => other?,
        }
        let potential = |&key: &u64| Sums::Integer.value(key).and_then(small);
        let are_small = signed.keys.iter().all(|key| *key == UNREACHED || potential(key).is_some());
        let Some(heaviest) = heaviest(graph).filter(|_| are_small) else { return Ok(None) };
        let potentials =
            memory::collect(signed.keys.iter().map(|key| potential(key).unwrap_or(0)))?;
        memory::free(signed.keys);
        let mut weights = memory::zeroed::<K>(graph.arcs())?;
        team.chunks(&mut weights, STREAM_GRAIN, |first, weights| {
            for (tail, row) in graph.rows_within(first..first + weights.len()) {
                for arc in row {
                    // Only an arc that no source reaches can still be negative.
                    let shift = potentials[tail] - potentials[graph.target(arc)];
                    let reduced =
                        |weight: i64| ((weight + shift).max(0) as u64).min(K::MAX.bits() - 1);
                    weights[arc - first] =
                        small(graph.weight(arc)).map(reduced).map_or(K::MAX, K::truncate);
                }
            }
            Ok(())
        })?;
        Ok(Some(Self {
            potentials,
            graph: graph.with_own_weights(team, weights.into())?,
            heaviest,
        }))
    }

    /// The graph of the new weights.
    pub(crate) fn graph(&self) -> &ValidCsr<'a> {
        &self.graph
    }

    /// The magnitude from which a distance of this type may not be the one that a plain search finds.
    fn room<K: Key>(&self, asked: Arithmetic<K>) -> u64 {
        match asked.ty() {
            Type::F64 => EXACT.saturating_sub(self.heaviest),
            _ => asked.unreachable().bits(),
        }
    }

    /// Turns a `key`, the distance of a pair in the new weights, into that in the old. Says whether it fits.
    pub(crate) fn shift_back<K: Key>(
        &self,
        asked: Arithmetic<K>,
        source: u32,
        target: u32,
        key: &mut K,
    ) -> bool {
        let (reduced, shift) =
            (*key, self.potentials[target as usize] - self.potentials[source as usize]);
        let distance = (reduced.bits() as i64).wrapping_add(shift);
        *key = if reduced == K::MAX { asked.unreachable() } else { key_of(asked, distance) };
        reduced == K::MAX
            || reduced.bits() < (K::MAX.bits() - 1).min(LARGE as u64)
                && distance.unsigned_abs() < self.room(asked)
    }

    /// Fills in blank distances from one of the batch's sources, and says so. If some sum may not fit,
    /// it leaves them blank.
    pub(super) fn search<K: Key>(
        &self,
        team: &Team,
        request: &Request<K>,
        source: usize,
        start: Value,
        distances: &mut [K],
        statistics: &mut Statistics,
    ) -> Result<bool> {
        let (asked, graph) = (request.arithmetic, &self.graph);
        let (Some(start), own) = (small(start), Arithmetic::<K>::new(K::TYPE)) else {
            return Ok(false);
        };
        team.with_fixed_progress(0, graph.arcs() as u64, || team.fill(distances, K::MAX))?;
        let outcome = {
            let state = &SearchState::new(graph, distances, own, team.form());
            let sources = &[Entry { vertex: source as u32, key: K::ZERO }];
            engine::search(team, &Search::whole(state, sources), Algorithm::Auto, request.settings)?
        };
        *statistics = Statistics { method: Method::Johnson, ..outcome.statistics };
        let reach = outcome.farthest.plus(graph.profile().heaviest_key(own).bits());
        let room = self.room(asked);
        let cutoff = request.cutoff.map_or(i64::MAX, |cutoff| match asked.value(cutoff) {
            Value::Integer(cutoff) => cutoff as i64,
            Value::Float(cutoff) => cutoff.floor() as i64,
        });
        let (shift, misfit) = (
            start - self.potentials[source],
            AtomicBool::new(reach.plus(1) == K::MAX || reach.bits() >= LARGE as u64),
        );
        let done = graph.arcs() as u64;
        team.with_fixed_progress(done, done, || {
            team.chunks(distances, STREAM_GRAIN, |first, piece| {
                let mut fits = true;
                for (key, potential) in piece.iter_mut().zip(&self.potentials[first..]) {
                    let distance = (key.bits() as i64).wrapping_add(potential + shift);
                    fits &= (*key == K::MAX) | (distance.unsigned_abs() < room);
                    *key = if (*key == K::MAX) | (distance > cutoff) {
                        asked.unreachable()
                    } else {
                        key_of(asked, distance)
                    };
                }
                // Relaxed: the end of the round publishes it.
                misfit.fetch_or(!fits, Ordering::Relaxed);
                Ok(())
            })?;
            match misfit.into_inner() {
                true => team.fill(distances, asked.unreachable()).map(|()| false),
                false => Ok(true),
            }
        })
    }
}
