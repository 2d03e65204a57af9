//! Preprocessing that makes repeated queries of one graph faster. It turns one graph into two,
//! both of which the engine searches like any other.
//!
//! The *copy* has the caller's vertex ids and order of arcs, less the arcs that `detours` shows to
//! lie on no shortest path. Every kind of query works on it unchanged. The *hierarchy*, where it
//! pays, has a renumbered core and layers of contracted vertices, and serves the searches that are
//! to reach every vertex (see `sweep`).

mod arrays;
mod buffer;
mod contract;
mod copy;
mod detours;
mod handle;
mod hierarchy;
mod kept;
mod layer;
mod rows;
mod sample;
mod search;
mod summary;
mod sweep;
#[cfg(test)]
mod tests;
mod witness;

use arrays::{Arrays, Indices};
use detours::Detours;
pub use handle::Graph;
use hierarchy::Hierarchy;
use kept::Kept;
pub(crate) use search::FullSearch;
pub use summary::Preparation;

use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::{Arithmetic, Key};
use crate::number::{Type, Value};
use crate::params::Settings;
use crate::stepping::Outcome;

/// What a prepared graph holds besides the view of its copy.
pub(crate) struct Prepared {
    /// What that view points into.
    _copy: Arrays,
    /// The caller's id of each arc of the copy, if any arc was dropped.
    origins: Option<Indices>,
    hierarchy: Option<Width>,
    /// Whether the caller's graph is symmetric; pruning may make a directed graph so.
    pub(crate) symmetric: bool,
    pub(crate) summary: Preparation,
}

/// A hierarchy, by the width of its weights.
enum Width {
    Narrow(Hierarchy<u32>),
    Wide(Hierarchy<u64>),
}

/// The methods to use. With `None`, a method is used if it pays. Every plan gives right answers.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reductions {
    prune: Option<bool>,
    contract: Option<bool>,
    renumber: Option<bool>,
}

pub(crate) fn prepare(team: &Team, graph: &Graph, plan: Reductions) -> Result<Graph<'static>> {
    let (csr, mut summary) = (&graph.csr, Preparation::default());
    let profile = csr.profile();
    // Shortcuts of floats have 64 bits, so that they serve both types of distance.
    let (kept, hierarchy) = match profile.weight_range.filter(|_| profile.negative_arc.is_none()) {
        None => (Kept::all(csr), None),
        Some((_, Value::Float(_))) => {
            reduce(team, csr, Type::F64, plan, Width::Wide, &mut summary)?
        }
        Some((_, Value::Integer(heaviest))) if heaviest > u32::MAX.into() => {
            reduce(team, csr, Type::U64, plan, Width::Wide, &mut summary)?
        }
        Some(_) => reduce(team, csr, Type::U32, plan, Width::Narrow, &mut summary)?,
    };
    stage(team, 0.9, || {
        let copy = copy::copy(team, &kept)?;
        let origins = (kept.arcs() < graph.arcs())
            .then(|| copy::origins(team, &kept, graph.arcs(), |arc| graph.caller_arc(arc)))
            .transpose()?;
        summary.arcs_dropped = (graph.arcs() - kept.arcs()) as u64;
        summary.core_vertices = graph.vertices() as u64 - summary.vertices_contracted;
        summary.bytes += (copy.bytes() + origins.as_ref().map_or(0, Indices::bytes)) as u64;
        if hierarchy.is_none() {
            summary.core_arcs = kept.arcs() as u64;
        }
        // SAFETY: the view and the arrays go into one graph, which never writes or replaces them.
        let csr = unsafe { copy.validate(team) }?;
        let symmetric = graph.is_symmetric();
        let prepared = Prepared { _copy: copy, origins, hierarchy, symmetric, summary };
        Ok(Graph { csr, prepared: Some(Box::new(prepared)) })
    })
}

/// Prunes, and builds the hierarchy, with weights of the type `ty`.
fn reduce<'a, W: Key>(
    team: &Team,
    graph: &'a ValidCsr,
    ty: Type,
    plan: Reductions,
    width: fn(Hierarchy<W>) -> Width,
    summary: &mut Preparation,
) -> Result<(Kept<'a>, Option<Width>)> {
    let arithmetic = Arithmetic::new(ty);
    let detours = stage(team, 0.0, || Detours::find(team, graph, arithmetic, plan))?;
    let kept = match &detours {
        Some(detours) => stage(team, 0.15, || detours.prune(team, graph))?,
        None => Kept::all(graph),
    };
    let hierarchy = Hierarchy::build(team, &kept, arithmetic, detours, plan)?;
    if let Some(hierarchy) = &hierarchy {
        summary.renumbered = true;
        summary.vertices_contracted = hierarchy.contracted() as u64;
        summary.core_arcs = hierarchy.core.arcs() as u64;
        summary.bytes = hierarchy.bytes() as u64;
    }
    Ok((kept, hierarchy.map(width)))
}

/// Runs `work`, which starts when about the share `done` of preparing is behind.
fn stage<T>(team: &Team, done: f64, work: impl FnOnce() -> T) -> T {
    team.with_fixed_progress((1000.0 * done) as u64, 1000, work)
}

impl Graph<'_> {
    /// The caller's id of an arc of `self.csr`. Both count from 0.
    #[inline]
    pub(crate) fn caller_arc(&self, arc: usize) -> usize {
        let origins = self.prepared.as_ref().and_then(|prepared| prepared.origins.as_ref());
        origins.map_or(arc, |origins| origins.get(arc))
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
        let Some(prepared) = &self.prepared else { return Ok(None) };
        let Some((_, heaviest)) = self.csr.profile().weight_range else { return Ok(None) };
        match &prepared.hierarchy {
            Some(Width::Narrow(narrow)) => {
                narrow.search(team, search, heaviest, distances, settings)
            }
            Some(Width::Wide(wide)) => wide.search(team, search, heaviest, distances, settings),
            None => Ok(None),
        }
    }
}
