//! From the algorithm that a caller names to its policy.

use super::Policy;
use super::adaptive::AdaptiveStep;
use super::bellman_ford::BellmanFord;
use super::custom::Custom;
use super::delta_star::DeltaStar;
use super::dijkstra::Dijkstra;
use super::radius::Radius;
use super::ranked::Ranked;
use super::rho::Rho;
use super::shi_spencer::ShiSpencer;
use super::substeps::Substeps;
use crate::context::Team;
use crate::error::{Result, fail};
use crate::key::Key;
use crate::params::{Algorithm, Settings};
use crate::search::relax::{SearchState, Tuning};

/// The policy of an algorithm that has passed its check and has its [`Tables`](super::Tables).
pub(crate) fn policy<'a, K: Key>(
    team: &Team,
    state: &'a SearchState<K>,
    algorithm: Algorithm<'a>,
    settings: Settings,
) -> Result<Box<dyn Policy<K> + 'a>> {
    let (graph, arithmetic) = (state.graph(), state.arithmetic());
    let adaptive = AdaptiveStep::new(Tuning::new(team).workers(team, graph), graph.arcs());
    let ranked = |rho| Ranked::new(rho, graph.vertices(), settings.sampled == Some(true));
    let is_exact = settings.queue_for(algorithm).is_some();
    Ok(match algorithm {
        Algorithm::Auto if is_exact => Box::new(ranked(0)),
        Algorithm::Rho(rho) if is_exact => Box::new(ranked(rho)),
        Algorithm::Auto | Algorithm::Rho(0) | Algorithm::DeltaStar(0.0) => Box::new(adaptive),
        Algorithm::Rho(rho) => Box::new(Rho::new(rho)),
        Algorithm::DeltaStar(delta) => Box::new(DeltaStar::new(arithmetic, delta)),
        Algorithm::BellmanFord => Box::new(BellmanFord),
        Algorithm::Dijkstra => Box::new(Dijkstra),
        Algorithm::Delta(0.0) => Box::new(Substeps::new(adaptive)),
        Algorithm::Delta(delta) => Box::new(Substeps::new(DeltaStar::new(arithmetic, delta))),
        Algorithm::RadiusWith(_) => Box::new(Substeps::new(Radius)),
        Algorithm::ShiSpencerWith(shortcuts) => Box::new(ShiSpencer::new(team, state, shortcuts)?),
        Algorithm::Custom(caller) => Box::new(Custom::new(caller, arithmetic)),
        Algorithm::Radius(_) | Algorithm::ShiSpencer(_) => {
            fail!(Internal, "{} has no tables", algorithm.name())
        }
    })
}
