//! Pruning. An arc that is longer than the way from its tail to a hub and on to its head lies on
//! no shortest path. On a scale-free graph with varied weights, that is nearly every arc.
//!
//! An arc that only ties with the detour stays, so every shortest path survives.

use super::copy::turned;
use super::kept::Kept;
use super::{FullSearch, Reductions};
use crate::allowance::Mark;
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::graph::sample::{SAMPLE, share, spread};
use crate::key::{Arithmetic, Key};
use crate::labpq::Entry;
use crate::memory::{self, zeroed};
use crate::prefetch::prefetch;

/// The least share of the arcs that is worth dropping; the rest then need a map to their ids.
const LEAST_DROPPED: f64 = 0.15;
/// Components of a symmetric graph that get a hub, at most. Each costs a pass over the vertices.
const MOST_HUBS: usize = 8;
/// A float sum of up to 2^32 weights is off by less than this factor.
const ROUNDING: f64 = 1.0 + 1.0 / (1 << 19) as f64;
/// Arcs or vertices in one task.
const GRAIN: usize = 1 << 15;
/// How many arcs ahead the data of a head is prefetched.
const LOOKAHEAD: usize = 96;

/// Lengths of ways to a hub and from it. They last only as long as preparing does.
pub(super) struct Detours<K> {
    arithmetic: Arithmetic<K>,
    /// `None` if the graph is symmetric.
    to_hub: Option<Vec<K>>,
    from_hub: Vec<K>,
    /// By how much a detour of floats must win, besides the rounding of its own length.
    margin: f64,
}

impl<K: Key> Detours<K> {
    /// `None` if too few arcs would be dropped.
    pub(super) fn find(
        team: &Team,
        graph: &ValidCsr,
        arithmetic: Arithmetic<K>,
        plan: Reductions,
    ) -> Result<Option<Self>> {
        let profile = graph.profile();
        // A detour has two arcs, unless it starts or ends at the hub.
        if !plan.prune.unwrap_or(profile.heaviest() > 2.0 * profile.lightest()) {
            return Ok(None);
        }
        let Some(hub) = choose_hub(graph, |_| true)? else { return Ok(None) };
        let from_hub = distances_from(team, graph, arithmetic, hub)?;
        let mut detours = Self { arithmetic, to_hub: None, from_hub, margin: plan.margin };
        let pays = |dropped: &dyn Fn(usize) -> bool| {
            plan.prune.unwrap_or_else(|| share(graph.arcs(), dropped) >= LEAST_DROPPED)
        };
        if graph.is_symmetric(team)? {
            detours.cover_other_components(team, graph)?;
        } else if pays(&|arc| {
            weight_of(graph, arithmetic, arc) > detours.from_hub[graph.target(arc)]
        }) {
            let mark = Mark::now();
            let to_hub = detours.search_backwards(team, graph, hub)?;
            mark.holds(memory::bytes_of(&to_hub));
            detours.to_hub = Some(to_hub);
        } else {
            return Ok(None);
        }
        Ok(pays(&|arc| detours.beat_arc(graph, arc)).then_some(detours))
    }

    fn beat_arc(&self, graph: &ValidCsr, arc: usize) -> bool {
        self.beat(graph.tail(arc), graph.target(arc), weight_of(graph, self.arithmetic, arc))
    }

    /// Whether a detour is certainly shorter than this arc.
    #[inline(always)]
    pub(super) fn beat(&self, tail: usize, head: usize, weight: K) -> bool {
        let to_hub = self.to_hub.as_ref().unwrap_or(&self.from_hub)[tail];
        let detour = self.arithmetic.add(to_hub, self.from_hub[head]);
        match self.arithmetic.ty().is_float() {
            true => {
                f64::from_bits(weight.bits())
                    > f64::from_bits(detour.bits()) * ROUNDING + self.margin
            }
            false => weight > detour,
        }
    }

    /// The arcs that no detour beats.
    pub(super) fn prune<'a>(&self, team: &Team, graph: &'a ValidCsr) -> Result<Kept<'a>> {
        Kept::marked(team, graph, |arcs, words| {
            let (first, last) = (arcs.start, arcs.end - 1);
            for (tail, row) in graph.rows_within(arcs) {
                for arc in row {
                    prefetch(&self.from_hub[graph.target(last.min(arc + LOOKAHEAD))]);
                    let weight = weight_of(graph, self.arithmetic, arc);
                    let keep = !self.beat(tail, graph.target(arc), weight);
                    words[(arc - first) / 64] |= u64::from(keep) << (arc % 64);
                }
            }
        })
    }

    /// No arc of a symmetric graph leaves its component, so one array serves a hub in each.
    fn cover_other_components(&mut self, team: &Team, graph: &ValidCsr) -> Result<()> {
        // If a distance overflows, the ends of an arc could be measured from different hubs.
        let heaviest = graph.profile().heaviest_key(self.arithmetic);
        let mark = self.arithmetic.unreachable();
        let may_overflow = |&key: &K| key < mark && self.arithmetic.add(key, heaviest) == mark;
        for _ in 1..MOST_HUBS {
            let is_left = |vertex: usize| self.from_hub[vertex] == mark;
            if share(graph.arcs(), |arc| is_left(graph.target(arc))) < LEAST_DROPPED / 2.0
                || self.from_hub.iter().any(may_overflow)
            {
                break;
            }
            let Some(hub) = choose_hub(graph, is_left)? else { break };
            let found = distances_from(team, graph, self.arithmetic, hub)?;
            team.chunks(&mut self.from_hub, GRAIN, |first, piece| {
                piece.iter_mut().zip(&found[first..]).for_each(|(old, &new)| *old = new.min(*old));
                Ok(())
            })?;
            memory::free(found);
        }
        Ok(())
    }

    /// Lengths of ways to the hub. Any way will do, so only the light arcs are turned round.
    fn search_backwards(&self, team: &Team, graph: &ValidCsr, hub: usize) -> Result<Vec<K>> {
        let sample = spread(graph.vertices(), SAMPLE).map(|vertex| self.from_hub[vertex]);
        let mut sample =
            memory::collect(sample.filter(|&key| key < self.arithmetic.unreachable()))?;
        sample.sort_unstable();
        let heaviest = sample.get(sample.len() * 9 / 10).copied().unwrap_or(K::MAX);
        let light =
            Kept::those(team, graph, |_, arc| weight_of(graph, self.arithmetic, arc) <= heaviest)?;
        let weight = |arc| weight_of(graph, self.arithmetic, arc);
        let entering = turned(team, &light, self.arithmetic.ty(), weight)?.validate(team)?;
        distances_from(team, &entering, self.arithmetic, hub)
    }
}

#[inline(always)]
pub(super) fn weight_of<K: Key>(graph: &ValidCsr, arithmetic: Arithmetic<K>, arc: usize) -> K {
    match arithmetic.ty().is_float() {
        true => arithmetic.weight(graph.weight(arc)),
        false => K::ZERO.plus(graph.weights().bits(arc)),
    }
}

/// Of the heads of some arcs, the one with most arcs in and out.
fn choose_hub(graph: &ValidCsr, allowed: impl Fn(usize) -> bool) -> Result<Option<usize>> {
    let heads = spread(graph.arcs(), graph.arcs().min(8 * SAMPLE)).map(|arc| graph.target(arc));
    let mut heads = memory::collect(heads.filter(|&head| allowed(head)))?;
    heads.sort_unstable();
    let runs = heads.chunk_by(|left, right| left == right);
    Ok(runs.max_by_key(|run| run.len().saturating_mul(graph.row(run[0]).len())).map(|run| run[0]))
}

fn distances_from<K: Key>(
    team: &Team,
    graph: &ValidCsr,
    arithmetic: Arithmetic<K>,
    hub: usize,
) -> Result<Vec<K>> {
    let mut distances = zeroed(graph.vertices())?;
    let sources = &[Entry { vertex: hub as u32, key: K::ZERO }];
    FullSearch::new(arithmetic, sources).run(team, graph, &mut distances)?;
    Ok(distances)
}
