//! From here to there: pairs, routes and tables, by searching from both ends.
//!
//! Each end first searches upward in the hierarchy, if there is one, and then searches what is left: the
//! core, or the whole graph. On roads that were prepared for routes nothing is left. An answer that
//! overflow or rounding puts in doubt is not given, and the caller searches forward instead.

mod corridor;
mod half;
mod meet;
mod pair;
mod table;
mod trials;

use half::Ground;
pub(crate) use table::{Sizes, Table};
pub(crate) use trials::{Costs, plain_cost, search_cost};

use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::ValidCsr;
use crate::handle::Graph;
use crate::index::{self, Direction, Hierarchy, UpwardSearch, Width, either_width};
use crate::key::{Arithmetic, Key};
use crate::labpq::Entry;
use crate::memory::TryGrow;
use crate::number::{Type, Value};
use crate::params::{Method, Request, Settings, Statistics};

/// A graph that can be searched from both ends, by the width of its sums.
pub(crate) enum Router<'a> {
    Narrow(Network<'a, u32>),
    Wide(Network<'a, u64>),
}

pub(crate) struct Network<'a, K> {
    graph: &'a Graph<'a>,
    hierarchy: Option<&'a Hierarchy<K>>,
    /// The core or the whole graph, and the same with its arcs turned round.
    forward: &'a ValidCsr<'a>,
    backward: &'a ValidCsr<'a>,
    arithmetic: Arithmetic<K>,
    settings: Settings,
}

/// The two ends of a pair.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Ends {
    pub(crate) source: u32,
    pub(crate) target: u32,
}

impl Ends {
    /// A number that orders by source, and then by target.
    pub(crate) fn key(self) -> u64 {
        u64::from(self.source) << 32 | u64::from(self.target)
    }
}

impl<'a> Router<'a> {
    /// The entering arcs of the hierarchy's core, or with none of the graph, are at hand. No weight
    /// is negative.
    pub(crate) fn new<D: Key>(
        graph: &'a Graph<'a>,
        hierarchy: Option<&'a Width>,
        request: &Request<D>,
    ) -> Result<Self> {
        let forward = hierarchy.map_or(&graph.csr, |_| graph.core());
        let Some(backward) = forward.entering() else { fail!(Internal, "no arcs enter") };
        let sums = match hierarchy {
            Some(width) => either_width!(Width, width, it => it.arithmetic.ty()),
            None if graph.weight_type().is_float() && graph.is_for_routes() => Type::F64,
            None if graph.weight_type().is_float() => request.arithmetic.ty(),
            None if index::needs_64_bits(forward) => Type::U64,
            None => Type::U32,
        };
        let settings = request.settings;
        macro_rules! of_width {
            ($width:ident) => {{
                let hierarchy =
                    if let Some(Width::$width(it)) = hierarchy { Some(it) } else { None };
                let arithmetic = Arithmetic::new(sums);
                Self::$width(Network { graph, hierarchy, forward, backward, arithmetic, settings })
            }};
        }
        Ok(if sums.size() == 4 { of_width!(Narrow) } else { of_width!(Wide) })
    }

    /// The distance between the `ends`, unless it is in doubt. A `path`, if
    /// given, gets its vertices.
    pub(crate) fn pair<D: Key>(
        &self,
        team: &Team,
        ends: Ends,
        asked: Arithmetic<D>,
        path: Option<&mut Vec<u32>>,
        work: &mut Statistics,
    ) -> Result<Option<D>> {
        either_width!(Self, self, network => {
            let found = network.pair(team, ends, path, u64::MAX, work)?;
            Ok(found.and_then(|key| network.convert(key, asked)))
        })
    }
}

impl<K: Key> Network<'_, K> {
    fn method(&self) -> Method {
        if self.hierarchy.is_some() { Method::Hierarchy } else { Method::Bidirectional }
    }

    fn ground(&self, direction: Direction) -> Ground<'_, K> {
        let graph = if direction == Direction::Forward { self.forward } else { self.backward };
        Ground { graph, arithmetic: self.arithmetic, settings: self.settings }
    }

    /// The rank of the core's vertex 0.
    fn first(&self) -> u32 {
        self.hierarchy.map_or(0, |hierarchy| hierarchy.contracted() as u32)
    }

    /// Lists by rank what an upward search from `end` reaches, less what `wanted` refuses. With no hierarchy that is
    /// `end` itself.
    fn upward(
        &self,
        team: &Team,
        end: u32,
        direction: Direction,
        wanted: impl FnMut(Entry<K>) -> bool,
        work: &mut Statistics,
    ) -> Result<Vec<Entry<K>>> {
        let mut reached = Vec::new();
        let Some(hierarchy) = self.hierarchy else {
            return reached.try_push(Entry { vertex: end, key: K::ZERO }).map(|()| reached);
        };
        let start = Entry { vertex: hierarchy.ranks[end as usize], key: K::ZERO };
        let mut upward = UpwardSearch::take(team, hierarchy, self.arithmetic)?;
        upward.reach_while(direction, [start], &mut reached, wanted)?;
        let (vertices, arcs) = upward.work;
        work.vertices_extracted += vertices;
        work.vertices_relaxed += reached.len() as u64;
        work.arcs_relaxed += arcs;
        work.busiest_thread_arcs += arcs;
        upward.give_back(team);
        Ok(reached)
    }

    /// Takes from `reached` the vertices of the core, by its own ids.
    fn split_seeds(&self, reached: &mut Vec<Entry<K>>) -> Result<Vec<Entry<K>>> {
        let first = self.first();
        let inside = reached.drain(reached.partition_point(|entry| entry.vertex < first)..);
        crate::memory::collect(inside.map(|entry| Entry { vertex: entry.vertex - first, ..entry }))
    }

    /// Whether searches whose greatest keys add up to `farthest` may have lost a sum to overflow.
    fn may_overflow(&self, farthest: K) -> bool {
        let in_graph = self.forward.profile().heaviest_key(self.arithmetic);
        let heaviest = self.hierarchy.map_or(in_graph, |it| it.longest_arc(&self.graph.csr));
        self.arithmetic.add(farthest, heaviest) >= self.arithmetic.unreachable()
    }

    /// A distance in the type that was asked for, unless that type might have given another.
    #[inline]
    fn convert<D: Key>(&self, key: K, asked: Arithmetic<D>) -> Option<D> {
        let own = self.arithmetic;
        if key == own.unreachable() {
            return Some(asked.unreachable());
        }
        if !asked.ty().is_float() || asked.ty() == own.ty() {
            return (key.bits() < asked.unreachable().bits()).then(|| D::truncate(key.bits()));
        }
        let distance = own.to_f64(key);
        (distance < index::trusted_below(own.ty(), asked))
            .then(|| asked.weight(Value::Float(distance)))
    }
}

/// The greatest key of some entries.
fn farthest<K: Key>(entries: &[Entry<K>]) -> K {
    entries.iter().fold(K::ZERO, |most, entry| most.max(entry.key))
}

/// What is left of the distance `whole` after `part`, or 0. Floats round up.
fn minus<K: Key>(arithmetic: Arithmetic<K>, whole: K, part: K) -> K {
    match arithmetic.ty().is_float() {
        true if whole >= arithmetic.last() => whole,
        true => arithmetic.floor(arithmetic.to_f64(whole) - arithmetic.to_f64(part)).plus(1),
        false => K::truncate(whole.bits().saturating_sub(part.bits())),
    }
}
