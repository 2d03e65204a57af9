//! Each vertex's rho nearest: the radii of Radius-stepping, the shortcuts of Shi-Spencer, and the
//! number of hops that it takes to reach them.

mod hops;
mod light;
mod neighbourhood;

use neighbourhood::Neighbourhood;

pub(crate) use hops::estimate_hops;
use light::LightArcs;

use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::ValidCsr;
use crate::memory;
use crate::params::{Algorithm, Hop, Radii, Settings, Shortcuts};

/// The rho of a caller who names none. More saves steps, and costs time and memory in proportion.
const DEFAULT_RHO: u64 = 32;
/// Members of neighbourhoods in one task.
const GRAIN: usize = 1 << 12;

/// A rho of at least 1, and no greater than makes a difference.
fn effective_rho(graph: &ValidCsr, rho: u64) -> usize {
    (if rho == 0 { DEFAULT_RHO } else { rho }).min(graph.vertices().max(1) as u64) as usize
}

/// Refuses a job that cannot be done, or that may need more than the limit.
fn check_job(graph: &ValidCsr, job: &str, bytes: u128, settings: Settings) -> Result<()> {
    graph.check_weights()?;
    if let Some(arc) = graph.profile().negative_arc {
        fail!(Weight, "weights[{arc}] is {}, and {job} need weights >= 0", graph.weight(arc));
    }
    let limit = settings.memory_limit();
    if bytes > limit.into() {
        fail!(
            Limit,
            "{job} may need {bytes} bytes of memory, and the limit is {limit}; lower rho or raise the memory limit"
        );
    }
    Ok(())
}

/// Fills `width` items for each vertex from its neighbourhood.
fn for_each_neighbourhood<T: Clone + Send>(
    team: &Team,
    graph: &ValidCsr,
    rho: usize,
    width: usize,
    blank: T,
    fill: impl Fn(&Neighbourhood, &mut [T]) + Sync,
) -> Result<Vec<T>> {
    let mut items = memory::filled(graph.vertices().saturating_mul(width), blank)?;
    let light = LightArcs::new(team, graph, rho)?;
    team.chunks(&mut items, width * GRAIN.div_ceil(rho), |first, piece| {
        let mut neighbourhood = Neighbourhood::new(rho)?;
        for (vertex, items) in (first / width..).zip(piece.chunks_mut(width)) {
            neighbourhood.grow(&light, vertex as u32);
            fill(&neighbourhood, items);
        }
        Ok(())
    })?;
    Ok(items)
}

/// The most that [`for_each_neighbourhood`] takes, with `bytes` for each vertex.
fn bytes_needed(team: &Team, graph: &ValidCsr, rho: usize, bytes: usize) -> u128 {
    let neighbourhoods = team.workers() as u128 * Neighbourhood::bytes(rho);
    graph.vertices() as u128 * bytes as u128 + LightArcs::bytes(graph, rho) + neighbourhoods
}

pub(crate) fn radii(team: &Team, graph: &ValidCsr, rho: u64, settings: Settings) -> Result<Radii> {
    let rho = effective_rho(graph, rho);
    let bytes = bytes_needed(team, graph, rho, size_of::<f64>());
    check_job(graph, &format!("radii for a rho of {rho}"), bytes, settings)?;
    let stamped = |radii| Radii { radii, version: graph.version() };
    if rho >= graph.vertices() {
        return memory::filled(graph.vertices(), f64::INFINITY).map(stamped);
    }
    for_each_neighbourhood(team, graph, rho, 1, 0.0, |neighbourhood, radius| {
        radius[0] = neighbourhood.radius()
    })
    .map(stamped)
}

pub(crate) fn shortcuts(
    team: &Team,
    graph: &ValidCsr,
    rho: u64,
    settings: Settings,
) -> Result<Shortcuts> {
    let rho = effective_rho(graph, rho);
    let bytes = bytes_needed(team, graph, rho, rho.saturating_mul(size_of::<Hop>()));
    check_job(graph, &format!("shortcuts for a rho of {rho}"), bytes, settings)?;
    let fill = |neighbourhood: &Neighbourhood, hops: &mut [Hop]| {
        hops[..neighbourhood.hops().len()].copy_from_slice(neighbourhood.hops())
    };
    Ok(Shortcuts {
        rho,
        version: graph.version(),
        hops: for_each_neighbourhood(team, graph, rho, rho, Hop::NONE, fill)?,
    })
}

/// What an algorithm needs worked out before its searches, if the caller has not brought it.
pub(crate) enum Tables {
    None,
    Radii(Radii),
    Shortcuts(Shortcuts),
}

impl Tables {
    /// Also refuses what the caller brought if it does not fit the graph.
    pub(crate) fn new(
        team: &Team,
        graph: &ValidCsr,
        algorithm: Algorithm,
        settings: Settings,
    ) -> Result<Self> {
        let (name, len, version) = match algorithm {
            Algorithm::Radius(rho) => return radii(team, graph, rho, settings).map(Self::Radii),
            Algorithm::ShiSpencer(rho) => {
                return shortcuts(team, graph, rho, settings).map(Self::Shortcuts);
            }
            Algorithm::RadiusWith(radii) => ("radii", radii.radii.len(), radii.version),
            Algorithm::ShiSpencerWith(given) => {
                ("shortcuts", given.hops.len() / given.rho, given.version)
            }
            Algorithm::Custom(policy) => match policy.values(graph.vertices())? {
                Some(values) => ("policy's values", values.len(), graph.version()),
                None => return Ok(Self::None),
            },
            _ => return Ok(Self::None),
        };
        if len != graph.vertices() {
            fail!(
                Argument,
                "the {name} are for {len} vertices, and the graph has {}",
                graph.vertices()
            );
        }
        if version != graph.version() {
            fail!(Argument, "the {name} are for other weights than the graph has; make them again");
        }
        Ok(Self::None)
    }

    /// The algorithm that these were made for, using them.
    pub(crate) fn apply<'a>(&'a self, algorithm: Algorithm<'a>) -> Algorithm<'a> {
        match self {
            Self::None => algorithm,
            Self::Radii(radii) => Algorithm::RadiusWith(radii),
            Self::Shortcuts(shortcuts) => Algorithm::ShiSpencerWith(shortcuts),
        }
    }
}
