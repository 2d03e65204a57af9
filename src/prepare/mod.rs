//! Preprocessing that makes repeated queries of one graph faster. It turns one graph into two,
//! both of which the engine searches like any other.
//!
//! The *copy* has the caller's vertex ids and order of arcs, less the arcs that `detours` shows to
//! lie on no shortest path. Every kind of query works on it unchanged. The *hierarchy*, where it
//! pays, has a renumbered core and layers of contracted vertices. It serves the searches that are
//! to reach every vertex (see `sweep`), and those of `routes`, for which it is built deeper.

mod arrays;
mod block_sweep;
mod build;
mod climb;
mod contract;
mod copy;
mod detours;
mod handle;
mod hierarchy;
mod kept;
mod layer;
mod reverse;
mod rounds;
mod rows;
mod sample;
mod scatter;
mod search;
mod shortcuts;
mod summary;
mod sweep;
#[cfg(test)]
mod tests;
mod unpack;
mod witness;

pub(crate) use arrays::Indices;
pub(crate) use block_sweep::BlockSweep;
pub(crate) use climb::{Climber, Direction};
use detours::Detours;
pub(crate) use detours::weight_of;
pub use handle::Graph;
pub(crate) use handle::Origins;
pub(crate) use hierarchy::Hierarchy;
use kept::Kept;
pub(crate) use sample::spread;
pub(crate) use search::FullSearch;
pub use summary::Preparation;
#[cfg(feature = "io")]
pub(crate) use {hierarchy::Parts, layer::Side, rows::Link};

use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::{Arithmetic, Key};
use crate::number::{Type, Value};
use crate::params::Settings;
use crate::stepping::Outcome;

/// A long path is taken to have this many times the root of the number of vertices as arcs, as on
/// a road network. More sums more graphs in 64 bits that would have fitted in 32.
const LONG_PATH: f64 = 4.0;

/// What a prepared graph holds besides its copy.
pub(crate) struct Prepared {
    pub(crate) hierarchy: Option<Width>,
    /// Whether it was prepared for routes.
    pub(crate) routes: bool,
    /// For routes, the [core](Self::core) with its arcs turned round, unless it is symmetric.
    pub(crate) entering: Option<ValidCsr<'static>>,
}

/// A hierarchy, by the width of its weights.
pub(crate) enum Width {
    Narrow(Hierarchy<u32>),
    Wide(Hierarchy<u64>),
}

/// Evaluates `$body` with `$name` bound to what either variant of a `Narrow` or `Wide` value holds.
macro_rules! either_width {
    ($enum:ident, $value:expr, $name:ident => $body:expr) => {
        match $value {
            $enum::Narrow($name) => $body,
            $enum::Wide($name) => $body,
        }
    };
}
pub(crate) use either_width;

/// The methods to use. With `None`, a method is used if it pays. Every plan gives right answers.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reductions {
    prune: Option<bool>,
    contract: Option<bool>,
    renumber: Option<bool>,
    routes: bool,
}

impl Reductions {
    pub(crate) fn for_routes() -> Self {
        Self { routes: true, ..Self::default() }
    }
}

impl Prepared {
    pub(crate) fn new(
        team: &Team,
        copy: &ValidCsr,
        hierarchy: Option<Width>,
        routes: bool,
    ) -> Result<Self> {
        let mut prepared = Self { hierarchy, routes, entering: None };
        let core = prepared.core(copy);
        if routes && core.profile().negative_arc.is_none() && !core.is_symmetric(team)? {
            prepared.entering = Some(entering(team, core)?);
        }
        Ok(prepared)
    }

    /// What is left to search: the hierarchy's core, or else the whole copy.
    pub(crate) fn core<'a>(&'a self, copy: &'a ValidCsr<'a>) -> &'a ValidCsr<'a> {
        self.hierarchy.as_ref().map_or(copy, |width| either_width!(Width, width, it => &it.core))
    }
}

pub(crate) fn prepare(team: &Team, graph: &Graph, plan: Reductions) -> Result<Graph<'static>> {
    let (csr, profile) = (&graph.csr, graph.csr.profile());
    // Shortcuts of floats have 64 bits, so that they serve both types of distance.
    let (kept, hierarchy) = match profile.weight_range.filter(|_| profile.negative_arc.is_none()) {
        None => (Kept::all(csr), None),
        Some((_, Value::Float(_))) => reduce(team, csr, Type::F64, plan, Width::Wide)?,
        Some((_, Value::Integer(heaviest)))
            if heaviest > u32::MAX.into() || plan.routes && needs_64_bits(csr) =>
        {
            reduce(team, csr, Type::U64, plan, Width::Wide)?
        }
        Some(_) => reduce(team, csr, Type::U32, plan, Width::Narrow)?,
    };
    stage(team, 0.9, || {
        let copy = copy::copy(team, &kept)?.into_graph(team)?;
        let origins = (!kept.is_all() || graph.origins.is_some())
            .then(|| copy::origins(team, &kept, graph.arcs(), |arc| graph.caller_arc(arc)))
            .transpose()?;
        let prepared = Some(Box::new(Prepared::new(team, &copy, hierarchy, plan.routes)?));
        Ok(Graph {
            csr: copy,
            origins: origins.map(|ids| Origins::of(team, graph, ids)).transpose()?,
            prepared,
        })
    })
}

/// Prunes, and builds the hierarchy, with weights of the type `ty`.
fn reduce<'a, W: Key>(
    team: &Team,
    graph: &'a ValidCsr,
    ty: Type,
    plan: Reductions,
    width: fn(Hierarchy<W>) -> Width,
) -> Result<(Kept<'a>, Option<Width>)> {
    let arithmetic = Arithmetic::new(ty);
    let detours = stage(team, 0.0, || Detours::find(team, graph, arithmetic, plan))?;
    let kept = match &detours {
        Some(detours) => stage(team, 0.15, || detours.prune(team, graph))?,
        None => Kept::all(graph),
    };
    let hierarchy = build::hierarchy(team, &kept, arithmetic, detours, plan)?;
    Ok((kept, hierarchy.map(width)))
}

/// About what share of the arcs of a graph with integer weights pruning would drop.
pub(crate) fn prunable_share(team: &Team, graph: &ValidCsr) -> Result<f64> {
    match graph.profile().heaviest() > u32::MAX.into() {
        true => Detours::<u64>::foresee(team, graph, Arithmetic::new(Type::U64)),
        false => Detours::<u32>::foresee(team, graph, Arithmetic::new(Type::U32)),
    }
}

/// Runs `work`, which starts when about the share `done` of preparing is behind.
fn stage<T>(team: &Team, done: f64, work: impl FnOnce() -> T) -> T {
    team.with_fixed_progress((1000.0 * done) as u64, 1000, work)
}

/// Every arc turned round, each with the caller's id.
pub(crate) fn reversed(team: &Team, graph: &Graph) -> Result<Graph<'static>> {
    let mut ids = Indices::zeroed(graph.csr.arcs(), graph.arcs())?;
    let origins = (ids.writer(), &(|arc| graph.caller_arc(arc)) as _);
    let csr = reverse::reverse(team, &Kept::all(&graph.csr), Some(origins))?;
    Ok(Graph { csr, origins: Some(Origins::of(team, graph, ids)?), prepared: None })
}

/// The arcs that enter each vertex, as a graph.
pub(crate) fn entering(team: &Team, graph: &ValidCsr) -> Result<ValidCsr<'static>> {
    reverse::reverse(team, &Kept::all(graph), None)
}

/// Whether two long paths of these integer weights are likely to overflow 32 bits.
pub(crate) fn needs_64_bits(graph: &ValidCsr) -> bool {
    let sample = &graph.profile().weight_sample;
    let mean = sample.iter().sum::<f64>() / sample.len().max(1) as f64;
    let long = LONG_PATH * (graph.vertices() as f64).sqrt() * mean + graph.profile().heaviest();
    2.0 * long >= u32::MAX.into()
}

/// Where a distance that was summed in the type `own` stops being one that the type `asked` would
/// have given: the order of a float sum could decide whether it overflows, or round an integer.
pub(crate) fn trusted_below<D: Key>(own: Type, asked: Arithmetic<D>) -> f64 {
    match (own.is_float(), asked.ty().is_float()) {
        (true, _) => asked.to_f64(asked.last()) / 2.0,
        (false, true) => (1u64 << f64::MANTISSA_DIGITS) as f64,
        (false, false) => f64::INFINITY,
    }
}

impl Graph<'_> {
    pub(crate) fn is_for_routes(&self) -> bool {
        self.prepared.as_ref().is_some_and(|prepared| prepared.routes)
    }

    pub(crate) fn hierarchy(&self) -> Option<&Width> {
        self.prepared.as_ref()?.hierarchy.as_ref()
    }

    /// Writes every distance, as a search of `self.csr` with no cutoff would, if preparing left a
    /// faster way to do so. With `None` the distances are unspecified.
    pub(crate) fn search_prepared<K: Key>(
        &self,
        team: &Team,
        search: &FullSearch<K>,
        distances: &mut [K],
        settings: Settings,
    ) -> Result<Option<Outcome<K>>> {
        let Some((width, (_, heaviest))) = self.hierarchy().zip(self.csr.profile().weight_range)
        else {
            return Ok(None);
        };
        either_width!(Width, width, it => it.search(team, search, heaviest, distances, settings))
    }
}
