//! Preprocessing that makes repeated queries of one graph faster. It turns one graph into two,
//! both of which the engine searches like any other.
//!
//! The *copy* has the caller's vertex ids and order of arcs, less the arcs that `detours` shows to
//! lie on no shortest path. Every kind of query works on it unchanged. The *hierarchy*, where it
//! pays, has a renumbered core and layers of contracted vertices. It serves the searches that are
//! to reach every vertex (see `phast`), and those of `paths::routes`, for which it is built deeper.

mod budget;
mod build;
mod contract;
mod copy;
mod custom;
mod detours;
mod growing;
mod hierarchy;
mod kept;
mod layer;
mod order;
mod phast;
mod remaining;
mod rounds;
mod search;
mod shortcuts;
mod unpack;
mod unpack_flows;
mod upward;
mod witness;

use std::sync::Arc;

pub(crate) use custom::Skeleton;
use detours::Detours;
pub(crate) use hierarchy::Hierarchy;
use kept::Kept;
pub(crate) use layer::UpwardArcs;
#[cfg(all(test, feature = "io"))]
pub(crate) use order::Adjacency;
pub(crate) use phast::with_conversion;
pub(crate) use search::FullSearch;
pub(crate) use upward::{Direction, UpwardSearch};
#[cfg(feature = "io")]
pub(crate) use {hierarchy::Parts, order::Order, remaining::Link};

use crate::allowance::Mark;
use crate::context::Team;
use crate::error::Result;
use crate::graph::{OwnedArray, ValidCsr};
use crate::key::{Arithmetic, Key};
use crate::number::{Type, Value};

/// A long path is taken to have this many times the root of the number of vertices as arcs, as on
/// a road network. More sums more graphs in 64 bits that would have fitted in 32.
const LONG_PATH: f64 = 4.0;

/// What a prepared graph holds besides its copy.
pub(crate) struct Index {
    pub(crate) hierarchy: Option<Width>,
    pub(crate) purpose: Purpose,
}

/// What a graph was prepared for.
#[derive(Clone)]
pub(crate) enum Purpose {
    Rows,
    Routes,
    /// Routes, and weights that change. The copy has all arcs.
    Topology(Option<Arc<Skeleton>>),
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
    pub(crate) prune: Option<bool>,
    pub(crate) contract: Option<bool>,
    pub(crate) renumber: Option<bool>,
    pub(crate) routes: bool,
    /// If the graph is prepared for the length of one call, the searches of it that must repay that. It then
    /// goes as far as they do.
    pub(crate) searches: Option<f64>,
    /// By how much a detour of floats must beat an arc.
    pub(crate) margin: f64,
}

impl Reductions {
    pub(crate) fn for_routes() -> Self {
        Self { routes: true, ..Self::default() }
    }

    /// Those that change no bit of a search from a source at 0, whose distances have the type `ty`.
    pub(crate) fn for_one_call(graph: &ValidCsr, ty: Type, routes: bool, searches: f64) -> Self {
        let free = Self { routes, searches: Some(searches), ..Self::default() };
        if !graph.weight_type().is_float() {
            return free;
        }
        // A detour has at most 2n arcs, each of which rounds a sum of at most n + 1 weights by half an epsilon.
        let epsilon = if ty == Type::F32 { f32::EPSILON.into() } else { f64::EPSILON };
        let vertices = graph.vertices() as f64;
        let margin = 4.0 * epsilon * vertices * vertices * graph.profile().heaviest();
        Self { margin, ..free }.only_pruning()
    }

    pub(crate) fn only_pruning(self) -> Self {
        Self { contract: Some(false), renumber: Some(false), routes: false, ..self }
    }
}

impl Index {
    pub(crate) fn new(
        team: &Team,
        copy: &ValidCsr,
        hierarchy: Option<Width>,
        purpose: Purpose,
    ) -> Result<Self> {
        let index = Self { hierarchy, purpose };
        let core = index.core(copy);
        let has_two_ends =
            !matches!(index.purpose, Purpose::Rows) && core.profile().negative_arc.is_none();
        if has_two_ends && core.find_entering(team)?.is_none() {
            core.build_entering(team)?;
        }
        Ok(index)
    }

    pub(crate) fn skeleton(&self) -> Option<&Arc<Skeleton>> {
        if let Purpose::Topology(skeleton) = &self.purpose { skeleton.as_ref() } else { None }
    }

    /// What is left to search: the hierarchy's core, or else the whole copy.
    pub(crate) fn core<'a>(&'a self, copy: &'a ValidCsr<'a>) -> &'a ValidCsr<'a> {
        self.hierarchy.as_ref().map_or(copy, |width| either_width!(Width, width, it => &it.core))
    }
}

/// What preparing makes of a graph.
pub(crate) struct Prepared<'a> {
    pub(crate) copy: ValidCsr<'a>,
    /// For each arc of the copy, its id in the graph; `None` if no arc was dropped.
    pub(crate) ids: Option<OwnedArray>,
    pub(crate) index: Index,
}

/// If no arc is dropped, `lender` stands in for the copy. It is `csr` itself, where that outlives the result.
pub(crate) fn prepare<'a>(
    team: &Team,
    csr: &ValidCsr,
    plan: Reductions,
    lender: Option<&'a ValidCsr<'a>>,
) -> Result<Prepared<'a>> {
    if csr.closed_bits().is_some() {
        let open = Kept::those(team, csr, |_, arc| csr.weight(arc).to_f64().is_finite())?;
        let prepared = prepare(team, &copy::copy(team, &open)?.validate(team)?, plan, None)?;
        let ids = OwnedArray::gather(team, copy::ids(team, &open)?.view(), prepared.ids.as_ref())?;
        return Ok(Prepared { ids: Some(ids), ..prepared });
    }
    let profile = csr.profile();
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
        let copy = match lender.filter(|_| kept.is_all()) {
            Some(lender) => lender.view()?,
            None => copy::copy(team, &kept)?.finish(team)?,
        };
        let ids = (!kept.is_all()).then(|| copy::ids(team, &kept)).transpose()?;
        // A call builds the entering arcs for itself, if it needs them.
        let purpose =
            if plan.routes && plan.searches.is_none() { Purpose::Routes } else { Purpose::Rows };
        Ok(Prepared { index: Index::new(team, &copy, hierarchy, purpose)?, copy, ids })
    })
}

/// Prepares a graph for any weights.
pub(crate) fn prepare_topology(team: &Team, csr: &ValidCsr) -> Result<Prepared<'static>> {
    let skeleton = Skeleton::find(team, csr)?;
    stage(team, 0.9, || {
        let copy = copy::whole(team, csr)?;
        Ok(Prepared { index: Index::for_topology(team, &copy, skeleton)?, copy, ids: None })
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
    let mark = Mark::now();
    let kept = match &detours {
        Some(detours) => stage(team, 0.15, || detours.prune(team, graph))?,
        None => Kept::all(graph),
    };
    let hierarchy = build::hierarchy(team, &kept, arithmetic, detours, plan)?;
    mark.holds(kept.bytes() + hierarchy.as_ref().map_or(0, Hierarchy::bytes));
    Ok((kept, hierarchy.map(width)))
}

/// The rank of each vertex from the vertex of each rank, or the other way round.
pub(crate) fn inverse(permutation: &[u32]) -> Result<Vec<u32>> {
    let mut inverse = crate::memory::zeroed(permutation.len())?;
    permutation.iter().zip(0..).for_each(|(&to, from)| inverse[to as usize] = from);
    Ok(inverse)
}

/// Runs `work`, which starts when about the share `done` of preparing is behind.
fn stage<T>(team: &Team, done: f64, work: impl FnOnce() -> T) -> T {
    team.with_fixed_progress((1000.0 * done) as u64, 1000, work)
}

/// Whether two long paths of these integer weights are likely to overflow 32 bits.
pub(crate) fn needs_64_bits(graph: &ValidCsr) -> bool {
    let (profile, arcs) = (graph.profile(), LONG_PATH * (graph.vertices() as f64).sqrt());
    let long = arcs * graph.mean_weight() + profile.heaviest();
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
